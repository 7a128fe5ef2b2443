import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

import depparse
from depparse import InputWarning
from depparse.corpus.reader import parse_lines
from depparse.corpus.word import item_value
from depparse.tokenizer import passages, windows
from depparse.tokenizer.multiwords import Expansion, choices_among
from tests.helpers import arcs, assert_ud_tree

AWKWARD = "ab.?'’ \t\r\n\xa0\u2028\u200b\u200d\ufeff\xad\x01\x85\u0301中😀|\\#_"


def tokens(sentences):
    return [[token.form for token in sentence.tokens()] for sentence in sentences]


def test_sentences_words_and_multiwords(en):
    first, second = en.parse("Ada didn't write\nthe notes. Babbage's friend did!")
    assert [word.form for word in first] == ["Ada", "did", "n't", "write", "the", "notes", "."]
    assert (first.text, second.text) == ("Ada didn't write the notes.", "Babbage's friend did!")


@pytest.mark.parametrize("gap", ["\n\n", "\r\n \r\n", "\r\r", "\u2029"])
def test_a_blank_line_ends_a_paragraph_and_a_lone_line_end_does_not(en, gap):
    sentences = en.tokenize(f"She read\r\nthe{gap}notes")
    assert tokens(sentences) == [["She", "read", "the"], ["notes"]]
    assert all("# newpar" in sentence.comments for sentence in sentences)


def test_lines_and_tokens(en):
    text = "I don't. He does.\n\nNo more"
    assert tokens(en.tokenize(text, kind="lines"))[0] == ["I", "don't", ".", "He", "does", "."]
    words = [[word.form for word in sentence] for sentence in en.parse(text, kind="tokens")]
    assert words == [["I", "don't.", "He", "does."], ["No", "more"]]


@pytest.mark.parametrize(
    "token",
    [
        *("https://example.org/a_(b)?c=1&d=2", "example.com", "first.last+x@mail.example.org"),
        *("3.14", "1,000", "Dr.", "U.S.", "👩\u200d👩\u200d👧", "👍🏽", "🇸🇪"),
    ],
)
def test_not_cut_inside(en, token):
    assert tokens(en.tokenize(f"We asked {token} Smith about it.")) == [
        ["We", "asked", token, "Smith", "about", "it", "."]
    ]


def test_typography_changes_the_forms_but_not_the_tree(en):
    straight = "Zoë didn't say \"café\" to André's fiancée."
    typed = unicodedata.normalize("NFD", "Zoë didn’t say “café” to André’s fiancée.")
    (expected,), (found,) = en.parse(straight), en.parse(typed)
    assert arcs(found) == arcs(expected) and found.text == typed
    assert [word.lemma for word in found] == [word.lemma for word in expected]


@pytest.mark.parametrize("change", [str.upper, str.lower, lambda text: text[:-1]])
def test_capitals_and_punctuation_are_not_needed(en, change):
    text = "The committee approved the new budget."
    assert arcs(en.parse(change(text))[0])[:6] == arcs(en.parse(text)[0])[:6]


@given(st.text(AWKWARD, max_size=40) | st.text(max_size=20), st.sampled_from(["text", "tokens"]))
def test_any_text_gives_valid_output_that_points_back_to_it(en, text, kind):
    sentences = en.parse(text, kind=kind)
    conllu = "".join(sentence.to_conllu() for sentence in sentences)
    assert list(parse_lines(conllu.split("\n"))) == sentences
    assert depparse.original_text(sentences) == text or not sentences
    assert sentences or not any(character.isalnum() for character in text)
    for sentence in sentences:
        assert_ud_tree(sentence)
        for token in sentence.tokens():
            start, end = map(int, item_value(token.misc, "TokenRange").split(":"))
            assert text[start:end] == token.form and token.form.split() == [token.form]


def test_a_long_text_is_the_same_in_small_windows(en, sample, monkeypatch):
    text = "\n\n".join(" ".join(s.text for s in sample[i : i + 3]) for i in range(0, 40, 3))
    whole = en.tokenize(text)
    monkeypatch.setattr(windows, "SIZE", 200)
    assert en.tokenize(text) == whole
    assert (
        depparse.original_text(en.tokenize(text.replace("\n\n", " " * 300))).split() == text.split()
    )


@pytest.mark.parametrize("piece", ["and ", "abc"])
def test_endless_text_is_split_with_one_warning(en, piece):
    with pytest.warns(InputWarning, match="split at the limit") as warnings:
        sentences = en.tokenize(piece * 30_000)
    assert len(warnings) == 1 and max(map(len, sentences)) <= passages.MAX_SENTENCE_LENGTH
    assert depparse.original_text(sentences) == piece * 30_000


def test_expansions_follow_the_case_of_the_token():
    rule = Expansion.between("du", ["de", "le"])
    assert (rule.apply("Du"), rule.apply("DU")) == (["De", "le"], ["DE", "LE"])
    assert [choices_among([rule])[token] for token in ("Du", "perdu")] == [(1,), ()]
    assert Expansion.between("Don't", ["Do", "n't"]).apply("ISN’T") == ["IS", "N’T"]
