"""The baseline tagger: a bigram hidden Markov model over joint tags, trained by counting."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import chain, compress, pairwise

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import NO_TAG, Batch, Tag, batches
from depparse.batch.column import Column, Memo
from depparse.corpus.sentence import Sentence
from depparse.features.spelling import plain
from depparse.files.archive import State
from depparse.tagger.loops import best_path
from depparse.tagger.tagger import (
    MAX_JOINT_TAGS,
    Tagger,
    commonest_tags,
    fold_numbers,
    forms_to_tag,
    given_parts,
    load_tags,
)

_FOLDS = 5
_RARE = 3  # words this rare stand in for the unknown ones
_LONGEST_SUFFIX = 4
_UNKNOWN_WORD_STATES = 15

Counts = dict[str, list[tuple[int, int]]]  # for a word, its states with their counts


class HmmTagger(Tagger):
    """A bigram HMM tagger.

    `bigrams` counts each pair of states, with the sentence's edge as the last state.
    """

    def __init__(self, tags: list[Tag], bigrams: NDArray[np.int32], lexicon: Counts) -> None:
        if not 0 < len(tags) <= MAX_JOINT_TAGS or bigrams.shape != (len(tags) + 1,) * 2:
            raise ValueError("the bigram table does not fit the tags")
        self.tags, self._bigrams, self._lexicon = tags, bigrams, lexicon
        totals = bigrams.clip(0).sum(axis=0) + 0.1
        self._prior = totals[:-1] / totals.sum()
        smoothed = bigrams.clip(0) + 5 * totals / totals.sum()
        self._transitions = np.log(smoothed / smoothed.sum(axis=1, keepdims=True), dtype=np.float32)
        self._endings: dict[tuple[bool, str], list[tuple[int, int]]] = defaultdict(list)
        for form, counts in lexicon.items():
            if not counts or not all(0 <= state < len(tags) and n > 0 for state, n in counts):
                raise ValueError("a word has impossible counts")
            if sum(count for _, count in counts) <= _RARE:
                for ending in _endings(form):
                    self._endings[ending] += counts
        self._ending_counts = Memo(self._count_ending, capacity=10_000)
        self._emissions = Memo(self._emission, capacity=10_000)

    @classmethod
    def count(cls, sentences: Sequence[Sentence], tags: list[Tag]) -> "HmmTagger":
        states, edge = {tag: state for state, tag in enumerate(tags)}, len(tags)
        bigrams = np.zeros((edge + 1, edge + 1), np.int32)
        lexicon: dict[str, Counter[int]] = defaultdict(Counter)
        for sentence in sentences:
            known = [(w.form, states[tag]) for w in sentence if (tag := Tag.of(w)) in states]
            for form, state in known:
                lexicon[plain(form)][state] += 1
            for pair in pairwise([edge, *(state for _, state in known), edge]):
                bigrams[pair] += 1
        return cls(tags, bigrams, {form: list(counts.items()) for form, counts in lexicon.items()})

    def predict(self, batch: Batch) -> Column[Tag]:
        words = forms_to_tag(batch).paired(given_parts(batch))
        emissions = words.array(self._emissions.__getitem__, np.float32)
        sentences = filter(len, np.split(emissions, batch.starts[1:]))
        states = [state for each in sentences for state in best_path(self._transitions, each)]
        return Column.chosen(self.tags, np.array(states, np.intp))

    def _emission(self, word: tuple[str, Tag]) -> NDArray[np.float32]:
        """log P(tag | word) / P(tag), which is log P(word | tag) up to a constant."""
        form, given = plain(word[0]), word[1]
        if counts := self._lexicon.get(form) or self._lexicon.get(form.lower()):
            shares = self._dense(counts)
        else:
            shares = self._prior
            for ending in _endings(form):  # each longer suffix refines the estimate of the last
                seen = self._ending_counts[ending]
                shares = (seen + 5 * shares) / (seen.sum() + 5)
            shares[np.argsort(-shares, kind="stable")[_UNKNOWN_WORD_STATES:]] = 0
        if given != NO_TAG and any(allowed := [tag.agrees_with(given) for tag in self.tags]):
            shares = (shares + 1e-3 * self._prior) * allowed
        with np.errstate(divide="ignore"):
            return np.asarray(np.log(shares / shares.sum() / self._prior), np.float32)

    def _count_ending(self, ending: tuple[bool, str]) -> NDArray[np.float64]:
        return self._dense(self._endings.get(ending, []))

    def _dense(self, counts: list[tuple[int, int]]) -> NDArray[np.float64]:
        states, numbers = np.array(counts, np.intp).reshape(-1, 2).T
        return np.bincount(states, numbers, len(self.tags)).astype(np.float64)

    @classmethod
    def from_state(cls, state: State) -> "HmmTagger":
        return cls(load_tags(state["tags"]), state["bigrams"], state["lexicon"])

    def to_state(self) -> State:
        return {
            "kind": "hmm",
            "tags": self.tags,
            "bigrams": self._bigrams,
            "lexicon": self._lexicon,
        }


def train_hmm_tagger(sentences: Sequence[Sentence]) -> tuple[HmmTagger, list[Tag]]:
    """The tagger, and the jack-knifed tag of every word."""
    tags = commonest_tags(sentences)
    word_folds = fold_numbers(sentences, _FOLDS)
    folds = word_folds[np.cumsum([len(sentence) for sentence in sentences]) - 1]
    guesses = []
    for fold in range(_FOLDS):
        tagger = HmmTagger.count(list(compress(sentences, folds != fold)), tags)
        bare = [Sentence.from_words(w.form for w in s) for s in compress(sentences, folds == fold)]
        parts = [tagger.predict(Batch.of(part)).tolist() for part in batches(bare)]
        guesses.append(chain.from_iterable(parts))
    return HmmTagger.count(sentences, tags), [next(guesses[fold]) for fold in word_folds.tolist()]


def _endings(form: str) -> list[tuple[bool, str]]:
    lengths = range(min(len(form), _LONGEST_SUFFIX) + 1)
    return [(form[0].isupper(), form[len(form) - length :].lower()) for length in lengths]
