import warnings
from itertools import count, islice

import conllu
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse
from depparse import InputWarning
from tests.helpers import SAMPLE

TEXTS = ["She wrote the notes. He read them", " They sold\nthe house. "]
PIECES = [
    *"Ada wrote notes Dr. Mrs. it . ? , don't 1. 2. a) [5] # - * ``` ( ) \" “ ” etc.".split(),
    *[" "] * 8,
    *["\n", "\n\n", "\r", "\t", "\u200b", "\x1b[0m"],
]


def analysis(sentences):
    return [[word.columns() for word in sentence] for sentence in sentences]


@pytest.mark.parametrize(
    ("texts", "ids"),
    [
        (TEXTS, ["1", "2"]),
        ([("007", TEXTS[0]), [0, TEXTS[1]]], ["007", "0"]),
        (dict(zip("ab", TEXTS, strict=True)), ["a", "b"]),
        ([("same", text) for text in TEXTS], ["same", "same"]),
    ],
)
def test_each_collection_gives_documents(en, texts, ids):
    documents = list(en.parse_documents(texts))
    assert [(each.id, each.text) for each in documents] == list(zip(ids, TEXTS, strict=True))
    assert [len(each.sentences) for each in documents] == [2, 1]
    (triple,) = documents[1].triples()
    assert triple.document == ids[1] and TEXTS[1][slice(*triple.offsets.object)] == "house"


def test_a_series_with_gaps_keeps_every_row(en):
    pandas = pytest.importorskip("pandas")
    values = [None, "It rained.", "", float("nan"), pandas.NA, " \n"]
    for dtype in (object, "string"):
        documents = en.parse_documents(pandas.Series(values, list("abcdef"), dtype))
        assert {each.id: len(each.sentences) for each in documents} == {
            name: int(name == "b") for name in "abcdef"
        }
    for call in (en.parse, en.parse_documents):
        with pytest.raises(TypeError, match="set_index"):
            call(pandas.DataFrame({"text": TEXTS}))
    with pytest.raises(TypeError, match="parse_documents"):
        en.parse(pandas.Series(TEXTS))


@pytest.mark.filterwarnings("ignore::depparse.InputWarning")
@settings(max_examples=40)
@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=10).map("".join), max_size=5))
def test_a_document_is_parsed_as_it_would_be_alone(en, texts):
    for text, document in zip(texts, en.parse_documents(texts), strict=True):
        assert analysis(document.sentences) == analysis(en.parse(text))


def test_an_endless_stream_is_read_as_needed_and_jobs_change_nothing(en):
    def start(jobs):
        texts = (f"We saw {number} cats." + " " * 5_000 for number in count())
        return list(islice(en.parse_documents(texts, jobs=jobs), 12))

    assert start(2) == start(1) and start(1)[-1].sentences[0].text == "We saw 11 cats."


def test_a_warning_names_its_document(en):
    with pytest.warns(InputWarning, match="in document b, .*limit"):
        documents = list(en.parse_documents({"a": "Hi", "b": "the " * 501}, kind="tokens"))
    assert [len(each.sentences) for each in documents] == [1, 2]


@pytest.mark.parametrize(
    "wrong",
    [
        TEXTS,
        zip("ab", ["Great", "Poor"], strict=True),
        {"a": "Great"},
        {"a": "Great"}.items(),
        [("a", "Great film")],
        [["a", TEXTS[0]]],
        [(1, "Great")],
        [{"id": "a", "text": "Great"}],
        [TEXTS],
    ],
)
def test_parse_shows_the_call_for_many_texts(en, wrong):
    with pytest.raises(TypeError, match=r"model\.parse_documents\("):
        en.parse(wrong)


@pytest.mark.parametrize(
    ("wrong", "hint"), [("One text.", r"model\.parse\("), ([{"a": 1}], "row"), ([3], "item 1")]
)
def test_parse_documents_shows_the_right_call(en, wrong, hint):
    with pytest.raises(TypeError, match=hint):
        list(en.parse_documents(wrong))


def test_word_lists_and_a_sentence_list_are_parsed(en):
    assert list(map(len, en.parse([("Birds", "sing"), ["in", "New York"]]))) == [2, 2]
    given = conllu.parse(SAMPLE.read_text("utf-8"))[:3]
    assert [len(each) for each in en.parse(given)] == [len(each) for each in given]


def test_word_lists_are_written_with_both_comments(en, tmp_path):
    words = ["Birds", "sing"]
    for sentences in (en.parse([words]), [depparse.Sentence.from_words(words)]):
        depparse.write(sentences, tmp_path / "out")
        assert (tmp_path / "out").read_text().startswith("# sent_id = 1\n# text = Birds sing\n1\t")


def test_only_the_best_tree_opens_a_paragraph(en, cli):
    text = "I saw the man with a telescope"
    (parses,) = en.nbest(text, 3)
    assert ["# newpar" in each.comments for each in parses] == [True, False, False]
    assert cli("parse", "-t", text, "--nbest", 3).stdout.count("# newpar") == 1


@pytest.mark.parametrize(
    "text",
    [
        "Die Regierung hat die Steuern erhöht, und das ist nicht gut.",
        "Léa aurait volé le vélo.",
        "El gobierno subió los impuestos.",
        "Собака вчера укусила человека.",
        "كتب الولد رسالة إلى صديقه.",
    ],
)
def test_another_language_gets_one_warning(en, text):
    for call in (lambda: en.parse(text), lambda: list(en.parse_documents([text] * 3))):
        with pytest.warns(InputWarning, match="the model's language") as caught:
            call()
        assert len(caught) == 1


def test_the_command_warns_once_for_all_its_files(cli, file):
    files = [file("Léa aurait volé le vélo.", name) for name in "ab"]
    assert cli("triples", *files, "--language", "fr").stderr.count("model's language") == 1


def test_rare_words_and_names_get_no_warning(en):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert en.parse("Kinases phosphorylate cytosolic tyrosine residues.")
        assert en.parse("Zoë met José Müller at a café in São Paulo.")


def test_the_language_check_on_real_sentences(en, corpora):
    known = en._pipeline.vocabulary

    def share(name):
        sentences = [each for each in islice(depparse.read(corpora / name), 400) if len(each) > 9]
        verdicts = [known.looks_foreign(w.form for w in each) for each in sentences]
        return sum(verdicts) / len(verdicts)

    assert share("en_ewt/dev.conllu") < 0.01 and share("fr_sequoia/dev.conllu") > 0.85
