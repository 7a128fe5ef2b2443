"""Each kind has the examples that it was mended on, and then others."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import depparse
from depparse import InputError, Sentence, Word
from depparse.batch.component import annotate
from depparse.language.lists import read_lemma_lists
from depparse.lemmatizer.lemmatizer import EditRule, Lemmatizer
from depparse.lemmatizer.training import train_lemmatizer

LEMMAS = {
    "names": {"We thanked Amanda for the cake.": "Amanda", "Ada wrote the notes.": "Ada"},
    "other names": {"We invited Sara to lunch.": "Sara", "They hired Okonkwo today.": "Okonkwo"},
    "names that look plural": {
        "Prof. Okafor met Gov. Reyes on Tuesday.": "Reyes",
        "I spoke with Maria Yates.": "Yates",
    },
    "corrections": {"It has a mellow taste.": "mellow", "They bare their teeth.": "bare"},
    "other corrections": {
        "The screw is loose.": "loose",
        "We bought new stationery.": "stationery",
    },
    "contractions": {"It's been raining.": "'s=have", "It's raining.": "'s=be"},
    "other contractions": {
        "She's got a plan.": "'s=have",
        "They'd already left.": "'d=have",
        "They'd like some tea.": "'d=would",
    },
    "contractions before a rare participle": {
        "She'd swum across the lake.": "'d=have",
        "He'd sown the field.": "'d=have",
        "I'd lay the table first.": "'d=would",
        "I'd've stayed.": "'d=would",
    },
    "irregular": {
        "She sang a song.": "sang=sing",
        "The ship sank.": "sank=sink",
        "They dug a hole.": "dug=dig",
        "He slid down the hill.": "slid=slide",
        "The geese flew south.": "geese=goose",
        "We tested two hypotheses.": "hypotheses=hypothesis",
    },
    "other irregular": {
        "She wove a basket.": "wove=weave",
        "The bee stung him.": "stung=sting",
        "The oxen pulled the cart.": "oxen=ox",
        "These larvae eat leaves.": "larvae=larva",
    },
}


@pytest.fixture(scope="module", params=["en", "en-accurate"])
def model(request):
    return depparse.load(request.param)


@pytest.mark.parametrize("kind", LEMMAS)
def test_lemmas(model, kind):
    for text, expected in LEMMAS[kind].items():
        form, _, lemma = expected.partition("=")
        assert {w.form: w.lemma for w in model.parse(text)[0]}[form] == (lemma or form), text


def test_no_bundled_lemma_is_an_address_or_a_full_name(model):
    lemmas = model._pipeline[Lemmatizer].dictionary
    assert len(lemmas) > 10_000
    assert not [each for each in lemmas.values() if " " in each or "@" in each[1:]]
    assert not [e for e, lemma in lemmas.items() if lemma[0].isupper() and len(lemma) > len(e) + 4]


def lemma_of(lemmatizer, form, tag):
    (sentence,) = annotate(lemmatizer, [Sentence([Word(1, form, upos=tag)])])
    return sentence.words[0].lemma


def test_an_unknown_name_is_its_own_lemma_though_tagged_as_plural(model):
    names = ["Hodges", "Fuentes", "Barnes", "Menzies"]
    words = [Word(n, name, upos="PROPN", xpos="NNPS") for n, name in enumerate(names, 1)]
    for word in words:
        word.feats = "Number=Plur"
    (sentence,) = annotate(model._pipeline[Lemmatizer], [Sentence(words)])
    assert [word.lemma for word in sentence] == names


def test_a_correction_teaches_no_lemma(sample):
    typo = Sentence([Word(1, "pairs", "pear", "NOUN", feats="Typo=Yes", head=0)])
    head = Word(1, "note", "notebook", "NOUN", head=0)
    broken = Sentence([head, Word(2, "book", upos="X", head=1, deprel="goeswith")])
    lemmatizer = train_lemmatizer([*sample, *[typo, broken] * 5])
    assert [lemma_of(lemmatizer, form, "NOUN") for form in ("pairs", "note")] == ["pair", "note"]


def test_a_list_of_lemmas_overrules_the_treebank(file, sample):
    listed = read_lemma_lists([file("# mine\nNOUN cow kine\nVERB\tpen down\twrote\n")])
    lemmatizer = train_lemmatizer(sample, listed=listed)
    assert lemma_of(lemmatizer, "kine", "NOUN") == "cow"
    assert lemma_of(lemmatizer, "wrote", "VERB") == "pen down"
    with pytest.raises(InputError, match=r"input.*2.*a tag, a lemma and its forms"):
        read_lemma_lists([file("NOUN cow kine\nNOUN cow\n")])


@given(st.text("abAB", min_size=1, max_size=6), st.text("abAB", min_size=1, max_size=6))
def test_an_edit_rule_makes_the_lemma_that_it_came_from(form, lemma):
    assert EditRule.between(f"{form}cc", f"{lemma}cc").apply(f"{form}cc") == f"{lemma}cc"


def test_rules_carry_over_to_unknown_words(en):
    assert EditRule.between("gespielt", "spielen").apply("gelernt") == "lernen"
    (sentence,) = en.parse("The children were blorking two snarfs.")
    assert [word.lemma for word in sentence][:6] == ["the", "child", "be", "blork", "two", "snarf"]
