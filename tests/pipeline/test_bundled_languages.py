"""The bundled models for other languages than English. Their sentences are model-labelled."""

import subprocess
import sys
from pathlib import Path

import pytest

import depparse
from depparse import InputWarning
from depparse.evaluation.metrics import expected_calibration_error
from tests.helpers import REPOSITORY

LAS = {
    "da": 81.5, "es": 83.5, "fr": 89.5, "ja": 85.0, "ko": 82.0, "nb": 88.0, "pt": 86.0, "ro": 84.5,
    "sv": 85.5, "zh": 64.0,
}  # fmt: skip
UNSPACED = ("ja", "zh")
CASELESS = (*UNSPACED, "ko")


def plain_sentences(code):
    """Each sentence, its triple's head words, and whether that is negated."""
    lines = Path(__file__).with_name("plain_sentences_by_language.txt").read_text("utf-8")
    rows = (line.split(" | ") for line in lines.splitlines() if line.startswith(f"{code} | "))
    return [(text, heads.split(), marks == ["NOT"]) for _, text, heads, *marks in rows]


def plain_text(code):
    return ("" if code in UNSPACED else " ").join(text for text, *_ in plain_sentences(code))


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
    expected, sentences = plain_sentences(code), model.parse(plain_text(code))
    assert [is_negated for *_, is_negated in expected].count(True) == 5 == len(expected) / 2
    for sentence, (text, heads, is_negated) in zip(sentences, expected, strict=True):
        (triple,) = sentence.triples()
        assert [triple.subject, triple.verb, triple.object, triple.negated] == [*heads, is_negated]
        assert code not in CASELESS or str(triple.fact) == text[:-1]
        assert code not in UNSPACED or " " not in triple.phrases.verb


@pytest.mark.parametrize(
    ("name", "text", "context"),
    [
        ("da", "Hvis du vinder løbet, får du en præmie.", "condition"),
        ("da", "Politiet siger, at manden stjal bilen.", "reported"),
        ("en", "If you have a cat.", "condition"),
        ("es", "Si Ana gana la carrera, Luis paga la cena.", "condition"),
        ("fr", "Si Anne gagne la course, Luc paie le dîner.", "condition"),
        ("ja", "太郎が本を読んだら、先生が賞を与える。", "condition"),
        ("ko", "철수가 책을 읽으면 선생님이 상을 준다.", "condition"),
        ("ja", "報道によれば、会社が工場を買った。", "reported"),
        ("ja", "会社が工場を買ったそうだ。", "reported"),
        ("ja", "太郎は本を読みましたか。", "question"),
        ("ja", "太郎は本を読むかもしれない。", "modal"),
        ("ko", "회사가 공장을 세운다고 밝혔다.", "reported"),
        ("ko", "경찰에 따르면 그 남자가 차를 훔쳤다.", "reported"),
        ("ko", "철수가 책을 읽었습니까.", "question"),
        ("ja", "彼は薬を飲まなければならない。", "modal"),
        ("ko", "그는 책을 읽어야 한다.", "modal"),
        ("ko", "그는 책을 읽을 수 있다.", "modal"),
        ("zh", "据报道，公司收购了工厂。", "reported"),
        ("nb", "Hvis du vinner løpet, får du en premie.", "condition"),
        ("pt", "Se a Ana ganhar a corrida, o Luís paga o jantar.", "condition"),
        ("ro", "Dacă Ana câștigă cursa, Ion plătește cina.", "condition"),
        ("sv", "Om du vinner loppet får du ett pris.", "condition"),
        ("zh", "如果他赢得比赛，我们就举行晚会。", "condition"),
    ],
)
def test_what_is_not_claimed_has_its_context(name, text, context):
    (sentence,) = depparse.load(name).parse(text)
    assert {context in triple.context for triple in sentence.triples()} == {True}


@pytest.mark.parametrize(
    ("name", "text", "facts"),
    [
        ("da", "Broen blev bygget af et tysk firma.", ["Broen blev bygget af et tysk firma"]),
        ("es", "El perro mordió al cartero.", ["El perro mordió al cartero"]),
        ("fr", "Les enfants boivent du lait.", ["Les enfants boivent du lait"]),
        ("es", "Luis no la ha visto.", ["Luis no la ha visto"]),
        ("fr", "Anne l'a acheté.", ["Anne l'a acheté"]),
        ("fr", "J'ai vu le film.", ["J'ai vu le film"]),
        ("pt", "O Luís nem sequer abriu a carta.", ["O Luís nem sequer abriu a carta"]),
        ("sv", "Han dricker sällan kaffe.", ["Han dricker sällan kaffe"]),
        ("pt", "A Ana comprou-o.", ["A Ana comprou-o"]),
        ("en", "They're selling cars.", ["They're selling cars"]),
        ("ja", "その橋は政府によって建てられた。", ["その橋は政府によって建てられた"]),
        (
            "da",
            "Hun købte hverken brød eller mælk.",
            ["Hun købte hverken brød", "Hun købte hverken mælk"],
        ),
        (
            "sv",
            "Hon köpte varken bröd eller mjölk.",
            ["Hon köpte varken bröd", "Hon köpte varken mjölk"],
        ),
    ],
)
def test_a_fact_reads_as_its_sentence_does(name, text, facts):
    (sentence,) = depparse.load(name).parse(text)
    assert [str(triple.fact) for triple in sentence.triples()] == facts


def test_the_source_of_a_report_gives_no_fact_of_its_own():
    (sentence,) = depparse.load("ja").parse("警察によると、男が車を盗んだ。")
    assert [str(triple.fact) for triple in sentence.triples("all")] == ["男が車を盗んだ"]


def test_a_french_clitic_that_the_treebank_lacks_is_cut_off():
    (sentence,) = depparse.load("fr").parse("Aimes-tu cette start-up ?")
    assert [word.form for word in sentence] == ["Aimes", "-tu", "cette", "start-up", "?"]


def test_a_warning_names_the_model_that_fits(code, model, en):
    with pytest.warns(InputWarning, match=f"try the model {code}$"):
        en.parse(plain_text(code))
    with pytest.warns(InputWarning, match="looks like English, so try the model en$"):
        model.parse("The children opened the window. Then our cat came in and ate all their fish.")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", ["El gato vio al ratón.", "El niño no come verduras."])
def test_a_short_sentence_of_rare_words_draws_no_warning(text):
    assert depparse.load("es").parse(text)


def test_raw_text(corpora, tmp_path, code, model):
    folder = corpora / "languages" / code
    gold = list(depparse.read(folder / "test.conllu.xz"))
    parsed = model.parse((folder / "test.txt").read_text("utf-8"))
    scores = depparse.evaluate(gold, parsed).summary()
    assert scores["las"] >= LAS[code]
    assert code not in CASELESS or scores["sentences"] >= 95
    assert expected_calibration_error(gold, model.parse(gold, retag=True, confidence=True)) < 0.03
    depparse.write(parsed, path := tmp_path / "parsed.conllu")
    validator = Path(sys.executable).with_name("udvalidate")
    subprocess.run([validator, "--lang", code, "--level", "2", path], check=True)
