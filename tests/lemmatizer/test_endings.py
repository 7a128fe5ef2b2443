import random

import depparse
from depparse import Sentence, Word
from depparse.batch.batch import Tag
from depparse.batch.component import RETAG, annotate
from depparse.lemmatizer.endings import by_analogy, learn_endings
from depparse.lemmatizer.lemmatizer import Lemmatizer
from depparse.lemmatizer.training import train_lemmatizer

NOUN, VERB = Tag("NOUN", "n+j", "_"), Tag("VERB", "v+e", "_")


def test_the_longest_ending_under_the_same_tag_decides():
    endings = learn_endings(
        [
            ("학교는", NOUN, "학교+는"),
            ("나무는", NOUN, "나무+는"),
            ("집에는", NOUN, "집+에+는"),
            ("산에는", NOUN, "산+에+는"),
            ("바다는", NOUN, "바다+는"),
            ("노는", VERB, "노+ㄴ+는"),
        ]
    )
    assert by_analogy(endings, "강에는", NOUN) == "강+에+는"
    assert by_analogy(endings, "고래는", NOUN) == "고래+는"
    assert by_analogy(endings, "사는", VERB) == "사+ㄴ+는"
    assert by_analogy(endings, "고래", NOUN) == ""


def test_a_language_with_more_endings_than_rules_keeps_every_lemma_in_a_smaller_dictionary(
    monkeypatch,
):
    monkeypatch.setattr("depparse.lemmatizer.training._MANY_ENTRIES", 1_000)
    chance, letters = random.Random(0), [chr(0xAC00 + 28 * n) for n in range(399)]

    def sentence():
        stem, ending = "".join(chance.choices(letters, k=3)), chance.choice(letters)
        return Sentence([Word(1, stem + ending, f"{stem}+{ending}", "NOUN")])

    known, new = [sentence() for _ in range(4000)], [sentence() for _ in range(200)]
    lemmatizer = Lemmatizer.from_state(train_lemmatizer(known).to_state())
    assert annotate(lemmatizer, known + new, RETAG) == known + new
    assert len(lemmatizer.dictionary) < 100


def test_korean(corpora):
    train, other = (
        list(depparse.read(corpora / f"languages/ko/{part}.conllu.xz")) for part in ("dev", "test")
    )
    guessed = annotate(train_lemmatizer(train), other, RETAG)
    right = [
        a.lemma == b.lemma
        for s, t in zip(other, guessed, strict=True)
        for a, b in zip(s, t, strict=True)
    ]
    assert sum(right) / len(right) > 0.85
