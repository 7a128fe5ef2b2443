from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import depparse
from depparse import InputError, InputWarning, Sentence, Word
from depparse.batch.batch import Batch
from depparse.tagger.hmm import train_hmm_tagger
from depparse.tagger.loops import CERTAIN, best_path, draft_table, uncertain_places
from depparse.tagger.training import train_linear_tagger


@given(st.integers(1, 4), st.integers(1, 4), st.integers(0, 10**6))
def test_viterbi_agrees_with_brute_force(words, states, seed):
    random = np.random.default_rng(seed)
    transitions = -random.random((states + 1, states + 1), np.float32)
    emissions = -random.random((words, states), np.float32)
    emissions[:, 1:][random.random((words, states - 1)) < 0.3] = -np.inf

    def score(path):
        moves = sum(transitions[pair] for pair in pairwise([states, *path, states]))
        return moves + sum(emissions[word, state] for word, state in enumerate(path))

    best = max(map(score, product(range(states), repeat=words)))
    assert score(best_path(transitions, emissions)) == pytest.approx(best)


@pytest.mark.parametrize("train", [train_hmm_tagger, train_linear_tagger])
def test_jackknifed_tags_are_worse_than_those_on_seen_sentences(sample, train):
    tagger, held_out = train(sample)
    seen = tagger.predict(
        Batch.of([Sentence.from_words(w.form for w in s) for s in sample])
    ).tolist()
    gold = [word.upos for sentence in sample for word in sentence]
    right = [
        np.mean([t.upos == g for t, g in zip(tags, gold, strict=True)]) for tags in (held_out, seen)
    ]
    assert 0.6 < right[0] < right[1] - 0.05


@pytest.mark.parametrize("tagger", ["svm", "hmm"])
def test_given_columns_are_kept_and_guide_the_missing_ones(sample, tagger):
    model = depparse.train(sample, tagger=tagger)
    given = Sentence([Word(1, "Ada", lemma="mine"), Word(2, "notes", upos="VERB")])
    ada, notes = model.parse(given)[0]
    assert (ada.lemma, ada.upos, notes.upos, notes.xpos[:2]) == ("mine", "PROPN", "VERB", "VB")
    ada, notes = model.parse(given, retag=True)[0]
    assert (ada.lemma, notes.upos) == ("Ada", "NOUN")


def test_countless_xpos_values_are_capped_or_refused(monkeypatch):
    monkeypatch.setattr("depparse.tagger.training.MAX_TAGS_IN_GROUP", 10)
    treebank = [Sentence([Word(1, "w", upos="X", xpos=f"t{n}", head=0)]) for n in range(20_000)]
    with pytest.warns(InputWarning, match="19,990 rarer"):
        assert len(train_linear_tagger(treebank)[0].tags) == 10
    for sentence in treebank:
        sentence.words[0].upos = "_"
    with pytest.raises(InputError, match=r"20,000 parts of speech.*--only parser"):
        depparse.train(treebank)


def test_the_drafts_are_those_of_a_stable_sort():
    random = np.random.default_rng(0)
    scores, words = random.integers(-5, 5, (200, 7), np.int32), np.arange(1, 201, dtype=np.uint32)
    segments, is_verb = np.sort(random.integers(0, 30, 200, np.int32)), np.arange(7) < 2
    best, second, bucket, before, after = draft_table(scores, 0.4, is_verb, words, segments)
    ranked = np.argsort(-scores, kind="stable") + 1
    assert (bucket == np.minimum(np.diff(np.sort(scores))[:, -1], CERTAIN)).all()
    assert (best == ranked[:, 0]).all() and (second == ranked[:, 1] * (bucket < CERTAIN)).all()
    for row in range(200):
        verbs = np.flatnonzero((segments == segments[row]) & (best <= 2))
        assert before[row] == [0, *words[verbs[verbs < row]]][-1]
        assert after[row] == [*best[verbs[verbs > row]], 0][0]


def test_a_word_is_uncertain_if_it_is_open_and_its_candidates_differ_in_part_of_speech():
    rows, pos = np.array([0, 0, 1, 1, 1, 2, 3, 3, 4, 4]), np.array([5, 5, 5, 6, 5, 7, 1, 2, 1, 2])
    is_open = np.array([True, True, True, False, True])
    assert uncertain_places(rows, pos, is_open).tolist() == [2, 3, 4, 8, 9]
    with pytest.raises(IndexError):
        uncertain_places(rows, pos, is_open[:4])
