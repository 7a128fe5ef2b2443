"""The bundled models for other languages than English. Their sentences are model-labelled."""

import subprocess
import sys
from pathlib import Path

import pytest

import depparse
from depparse import InputWarning
from depparse.evaluation.metrics import expected_calibration_error
from tests.helpers import REPOSITORY

LAS = {"ja": 85.0}
# A sentence, its triple's head words, and whether that is negated.
PLAIN_SENTENCES = {
    "ja": [
        ("猫が魚を食べた。", "猫 食べ 魚", False),
        ("学生は本を読んだ。", "学生 読ん 本", False),
        ("母が手紙を書いた。", "母 書い 手紙", False),
        ("会社は工場を建てました。", "会社 建て 工場", False),
        ("子供たちが窓を開けた。", "たち 開け 窓", False),
        ("犬は肉を食べなかった。", "犬 食べ 肉", True),
        ("父は酒を飲まない。", "父 飲ま 酒", True),
        ("政府は計画を認めていない。", "政府 認め 計画", True),
        ("先生は車を買いませんでした。", "先生 買い 車", True),
        ("彼女は答えを知らない。", "彼女 知ら 答え", True),
    ]
}


@pytest.fixture(scope="module", params=LAS)
def code(request):
    return request.param


@pytest.fixture(scope="module")
def model(code):
    return depparse.load(code)


def test_it_is_small_and_names_its_language(code, model):
    assert (REPOSITORY / f"models/{code}.model").stat().st_size <= 7_000_000
    assert model.info["language"] == code and model.info["credit"]


def test_plain_sentences(code, model):
    sentences = model.parse("".join(text for text, *_ in PLAIN_SENTENCES[code]))
    for sentence, (text, words, is_negated) in zip(sentences, PLAIN_SENTENCES[code], strict=True):
        (triple,) = sentence.triples()
        assert [triple.subject, triple.verb, triple.object] == words.split()
        assert (triple.negated, str(triple.fact)) == (is_negated, text[:-1])


def test_a_warning_names_the_model_that_fits(code, model, en):
    with pytest.warns(InputWarning, match=f"try the model {code}$"):
        en.parse("".join(text for text, *_ in PLAIN_SENTENCES[code]))
    with pytest.warns(InputWarning, match="looks like English, so try the model en$"):
        model.parse("The children opened the window, and the cat ate all of the fish.")


def test_raw_text(corpora, tmp_path, code, model):
    folder = corpora / "languages" / code
    gold = list(depparse.read(folder / "test.conllu.xz"))
    parsed = model.parse((folder / "test.txt").read_text("utf-8"))
    scores = depparse.evaluate(gold, parsed).summary()
    assert scores["las"] >= LAS[code] and scores["sentences"] >= 95
    assert expected_calibration_error(gold, model.parse(gold, retag=True, confidence=True)) < 0.03
    depparse.write(parsed, path := tmp_path / "parsed.conllu")
    validator = Path(sys.executable).with_name("udvalidate")
    subprocess.run([validator, "--lang", code, "--level", "2", path], check=True)
