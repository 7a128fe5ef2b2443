"""Floors for the bundled models."""

import subprocess
import sys
from pathlib import Path

import pytest

import depparse
from depparse.evaluation.metrics import expected_calibration_error
from depparse.tokenizer.training import running_text
from tests.helpers import REPOSITORY, arcs

LAS = {"en": {"en_ewt": 84.8, "gum": 84.5}, "en-accurate": {"en_ewt": 88.3, "gum": 88.2}}
PLAIN_SENTENCES = {"en": 97, "en-accurate": 96}
SPLITTING = {"en_ewt": (99.2, 89), "gum": (99.45, 94)}


@pytest.fixture(scope="module", params=LAS)
def name(request):
    return request.param


@pytest.fixture(scope="module")
def model(name):
    return depparse.load(name)


def triples(model, text):
    return sorted(str(each)[1:-1] for sentence in model.parse(text) for each in sentence.triples())


def test_it_is_small_and_says_what_it_learned_from(name, model):
    assert (REPOSITORY / f"models/{name}.model").stat().st_size < 20_000_000
    first = [model.info, *model.info.get("ancestors", ())][-1]
    assert first["silver"]["words"] > 3_000_000 and "model-labelled" in model.info["credit"]


def test_plain_sentences(name, model):
    lines = Path(__file__).with_name("plain_sentences.txt").read_text("utf-8").splitlines()
    rows = [line.split(" =") for line in lines if line and line[0] != "#"]
    cases = {text: sorted(filter(None, found.strip().split("; "))) for text, found in rows}
    wrong = [text for text, expected in cases.items() if triples(model, text) != expected]
    assert len(cases) == 100 and 100 - len(wrong) >= PLAIN_SENTENCES[name], wrong


@pytest.mark.parametrize(
    "words",
    [
        *("government raised taxes", "storm destroyed homes"),
        *("court rejected appeals", "city planted trees"),
    ],
)
def test_a_past_tense_is_no_participle(model, words):
    assert triples(model, f"The {words}.") == [words.replace(" ", ", ")]


@pytest.mark.parametrize("person", ["Ada", "Nils", "Priya"])
def test_a_name_at_the_start(model, person):
    word = model.parse(f"{person} wrote the notes.")[0].words[0]
    assert (word.upos, word.lemma, word.deprel) == ("PROPN", person, "nsubj")


@pytest.mark.parametrize("text", ["This is hard to tell.", "That was easy to miss."])
def test_one_subject(model, text):
    (sentence,) = model.parse(text)
    assert sum(word.relation in ("nsubj", "csubj") for word in sentence) == 1


def test_doubtful_tags_are_settled_in_every_search(model, sample):
    jumbled = [[word.form for word in sentence][::-1] for sentence in sample]
    lists = model.nbest(jumbled, 3)
    for parsed in [*model.parse(jumbled), *(each for parses in lists for each in parses)]:
        assert all("_" not in (word.upos, word.xpos, word.lemma) for word in parsed)


@pytest.mark.parametrize("treebank", SPLITTING)
def test_raw_text(corpora, tmp_path, name, model, treebank):
    gold = list(depparse.read(corpora / treebank / "test.conllu"))
    path = corpora / treebank / "test.txt"
    parsed = model.parse(path.read_text("utf-8") if path.exists() else running_text(gold)[0])
    scores = depparse.evaluate(gold, parsed).summary()
    words, sentences = SPLITTING[treebank]
    assert scores["words"] >= words and scores["sentences"] >= sentences
    assert scores["las"] >= LAS[name][treebank]
    depparse.write(parsed, tmp_path / "parsed.conllu")
    validator = [Path(sys.executable).with_name("udvalidate"), "--lang", "en", "--level", "3"]
    result = subprocess.run(
        [*validator, "--max-err", "0", tmp_path / "parsed.conllu"], capture_output=True, text=True
    )
    errors = [line for line in result.stderr.splitlines() if "]: [L" in line]
    errors = [line for line in errors if " WARNING " not in line]
    assert len(errors) <= 5 and bool(errors) == bool(result.returncode), result.stderr


@pytest.mark.parametrize("treebank", SPLITTING)
def test_gold_words(corpora, model, treebank):
    gold = list(depparse.read(corpora / treebank / "test.conllu"))
    parsed = model.parse(gold, retag=True, confidence=True)
    assert expected_calibration_error(gold, parsed) < 0.03
    assert depparse.evaluate(gold, parsed).summary()["lemmas"] > 97.3
    assert list(map(arcs, parsed[:100])) == list(map(arcs, model.parse(gold[:100], retag=True)))
