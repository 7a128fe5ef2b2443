import io
import json
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from udtools import udeval

import depparse
from depparse import InputError, Sentence, Word
from depparse.corpus.sentence import MultiwordToken
from tests.helpers import tree


def assert_equal_to_udeval(gold, system):
    files = [io.StringIO("".join(s.to_conllu() for s in side)) for side in (gold, system)]
    theirs = udeval.evaluate(*(udeval.load_conllu(file, "file", {}) for file in files))
    theirs = {name.lower().replace("ufeats", "feats"): score for name, score in theirs.items()}
    for name, ours in depparse.evaluate(gold, system).items():
        score = theirs[name]
        counts = score.correct, score.gold_total, score.system_total
        assert (ours.correct, ours.gold, ours.system) == counts, name
        assert ours.f1 == 100 * score.f1


@st.composite
def analyses(draw, text):
    def cut(items):
        cuts = [0, *(i for i in range(1, len(items)) if draw(st.booleans())), len(items)]
        return [items[start:end] for start, end in pairwise(cuts)]

    def pick(*values):
        return draw(st.sampled_from(values))

    sentences = []
    for tokens in cut(cut(text)):
        sentence = Sentence([])
        for token in tokens:
            forms, first = pick([token], [token], ["a", "B"], [token, "a", "b"]), len(sentence) + 1
            if len(forms) > 1:
                sentence.multiwords.append(MultiwordToken(first, first + len(forms) - 1, token))
            for number, form in enumerate(forms, first):
                tags = pick("_", "x", "y"), pick("X", "X", "NOUN"), pick("_", "x")
                feats, label = pick("_", "Typo=Yes", "Case=Nom"), pick("det", "obj", "obj:sub")
                sentence.words.append(Word(number, form, *tags, feats, pick(*range(number)), label))
        for word in sentence.words[1:]:
            word.head = word.head or 1
        sentences.append(sentence)
    return sentences


@given(st.text("ab", min_size=1, max_size=10), st.data())
def test_random_tokenisations_score_as_in_udeval(text, data):
    assert_equal_to_udeval(data.draw(analyses(text)), data.draw(analyses(text)))


def test_real_parses_score_as_in_udeval(corpora, parser_model):
    gold = list(depparse.read(corpora / "fr_sequoia/dev.conllu"))
    assert_equal_to_udeval(gold, depparse.load(parser_model).parse(gold))


def test_punctuation_and_breakdowns():
    gold = [tree("a/N/2/nsubj b/V/0/root c/N/2/obj !/P/2/punct")]
    system = [tree("a/N/2/nsubj b/V/0/root c/N/2/nsubj !/P/3/punct")]
    scores = depparse.evaluate(gold, system)
    assert (scores["uas"].f1, scores["las"].f1) == (75, 50)
    assert depparse.evaluate(gold, system, punctuation=False).summary()["las"] == 66.67
    subjects = scores.by("relation")["nsubj"]["las"]
    assert (subjects.precision, subjects.recall) == (50, 100)
    distances = {name: group["uas"].recall for name, group in scores.by("distance").items()}
    assert distances == {"root": 100, "1": 100, "2": 0}
    assert scores.by("length")["1-10"]["las"] == scores["las"]


def test_different_text_is_shown(sample):
    system = [sentence.copy() for sentence in sample]
    system[1].words[1].form = "stork"
    with pytest.raises(InputError, match=r"line 12: .*'stork broke.*line 12: 'storm broke"):
        depparse.evaluate(sample, system)
    with pytest.raises(InputError, match="system file ends before 'The storm"):
        depparse.evaluate(sample, sample[:1])


def test_a_legacy_gold_file_is_scored_against_utf8_output(cli, file):
    text = tree("Мир/N/2/nsubj спит/V/0/root").to_conllu()
    gold = file(text.encode("cp1251"))
    result = cli("evaluate", gold, "-", "--encoding", "cp1251", "--json", stdin=text.encode())
    assert json.loads(result.stdout)["las"] == 100


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ("nsubj:pass root obj", ""),
        ("SS ROOT OO", "clas mlas blex"),
        ("nsubj root pobj", "clas mlas blex"),
        ("_ _ _", "las clas mlas blex"),
    ],
)
def test_metrics_that_need_uds_relations_are_marked(cli, file, labels, expected):
    path = file(tree("a/N/2/{} b/V/0/{} c/N/2/{}".format(*labels.split())).to_conllu())
    rows = map(str.split, cli("evaluate", path, path).stdout.lower().splitlines())
    assert [row[0] for row in rows if row[1:] == ["n/a"] * 3] == expected.split()
    report = json.loads(cli("evaluate", path, path, "--json").stdout)
    assert report.get("not_applicable", []) == expected.split()
