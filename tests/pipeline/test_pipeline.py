import json
import subprocess
import sys
from pathlib import Path

import conllu
import pytest

import depparse
from depparse import InputError, ModelError
from depparse.tokenizer.training import train_tokenizer
from depparse.training.development import DevelopmentSet
from tests.helpers import SAMPLE, arcs, tree


def test_every_kind_of_input(en, sample):
    expected = arcs(sample[0])
    forms = [word.form for word in sample[0]]
    for source in (sample[0].text, sample[0], [sample[0]], [forms]):
        assert [arcs(sentence) for sentence in en.parse(source)] == [expected]
    assert isinstance(en.parse(sample[0].to_tokenlist())[0], conllu.TokenList)
    assert len(list(en.parse_file(SAMPLE))) == len(sample)
    with pytest.raises(TypeError, match="list of words"):
        en.parse(forms)


def test_components_without_data_are_left_out():
    model = depparse.train([tree("a/N/2/SS b/V/0/ROOT")])
    assert model.info["components"] == ["tagger", "parser"]
    assert arcs(model.parse("a b", kind="tokens")[0]) == [(2, "SS"), (0, "ROOT")]
    with pytest.raises(ModelError, match="no tokenizer"):
        model.parse("a b")
    assert depparse.train([tree("a/_/2/SS b/_/0/ROOT")]).info["components"] == ["parser"]


def test_a_lone_parser_says_that_it_cannot_tag(parser_model, sample):
    model = depparse.load(parser_model)
    with pytest.raises(ModelError, match="no tagger"):
        model.parse(sample, retag=True)
    with pytest.raises(InputError, match="no tagger"):
        model.parse([["Ada", "wrote"]])


def test_dev_scores_are_reported_and_kept(cli, tmp_path):
    log = cli("train", SAMPLE, "--dev", SAMPLE, "--tagger", "hmm", "-o", tmp_path / "m").stderr
    scores = json.loads(cli("info", tmp_path / "m", "--json").stdout)["dev_scores"]
    assert all(f"{name} {scores[name]:.2f}" in log for name in ("words", "upos", "lemmas", "las"))


def test_output_of_several_untidy_files_passes_the_ud_validator(cli, file, tmp_path):
    texts = ["\ufeff It isn't\tlate,\r\nis it?\xa0\xa0No.\n\nA\x01b\u200b c\u2028d", "The end."]
    paths = [file(text, f"text {number}") for number, text in enumerate(texts)]
    cli("parse", *paths, "-o", tmp_path / "out")
    validator = [Path(sys.executable).with_name("udvalidate"), "--lang", "en", "--level", "2"]
    result = subprocess.run([*validator, tmp_path / "out"], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize(
    ("name", "least"), [("fr_sequoia", 97), ("zh_gsdsimp", 75), ("vi_vtb", 80)]
)
def test_other_languages_learn_their_own_words(corpora, name, least):
    sentences = list(depparse.read(corpora / name / "dev.conllu"))
    held_out = DevelopmentSet(sentences[:60])
    held_out.score_tokenizer(train_tokenizer(sentences[60:]))
    assert held_out.scores["words"] > least
