"""Training examples: the configurations on the way to the gold trees, and those off it."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from depparse.corpus.sentence import Sentence
from depparse.errors import InputError
from depparse.features.attributes import Hashes
from depparse.features.templates import FeatureSet
from depparse.learning.scorer import Scorer
from depparse.parser.lockstep import Lockstep, unpack
from depparse.parser.scheme import Scheme
from depparse.parser.scorers import ParserFeatures
from depparse.transitions.arc_eager import Configuration
from depparse.transitions.derivation import follow_oracle, gold_arcs
from depparse.transitions.oracles import Oracle

Example = tuple[bytes, int, int]  # packed keys, class, the number of its sentence


@dataclass(frozen=True)
class Examples:
    keys: Hashes
    targets: NDArray[np.int32]
    sentences: NDArray[np.int32]

    @classmethod
    def collect(cls, examples: Sequence[Example], templates: int) -> "Examples":
        numbers = np.array([example[1:] for example in examples], np.int32).reshape(-1, 2)
        return cls(unpack([example[0] for example in examples], templates), *numbers.T)

    def select(self, chosen: NDArray[np.bool_]) -> "Examples":
        return Examples(self.keys[chosen], self.targets[chosen], self.sentences[chosen])

    def extended(self, more: "Examples") -> "Examples":
        """With those of `more` whose sentence has no example with the same keys yet."""
        fresh = more.select(~np.isin(more._fingerprints(), self._fingerprints()))
        return Examples(
            np.concatenate([self.keys, fresh.keys]),
            np.concatenate([self.targets, fresh.targets]),
            np.concatenate([self.sentences, fresh.sentences]),
        )

    def _fingerprints(self) -> NDArray[np.int64]:
        sums: NDArray[np.int64] = self.keys.sum(axis=1, dtype=np.int64)
        return sums + (self.sentences.astype(np.int64) << 42)


class TrainingSet:
    """A treebank under one feature set, with the static oracle's examples."""

    def __init__(self, sentences: Sequence[Sentence], templates: FeatureSet) -> None:
        start = time.process_time()
        self.sentences = [sentence for sentence in sentences if sentence.words]
        if not self.sentences:
            raise InputError("there are no sentences to train on")
        self.trees = [gold_arcs(sentence) for sentence in self.sentences]
        self.scheme = Scheme.learn(self.trees)
        self.features = ParserFeatures(templates)
        self.moves, self.labels = self._follow_gold()
        self.seconds = time.process_time() - start

    def explore(self, numbers: Sequence[int], moves: Scorer, labels: Scorer) -> Examples:
        """Parse these sentences, and note the dynamic oracle's move wherever the parser goes."""
        sentences = [self.sentences[number] for number in numbers]
        states = self.scheme.start(sentences)
        oracles = {
            state: (Oracle(self.trees[number].heads), number)
            for state, number in zip(states, numbers, strict=True)
        }
        found: list[Example] = []

        def observe(state: Configuration, keys: bytes, scores: list[float]) -> None:
            oracle, number = oracles[state]
            costs = oracle.costs(state)
            found.append((keys, min(costs, key=lambda move: (costs[move], -scores[move])), number))

        for_moves, for_labels = self.features.extractors(sentences)
        allowed = self.scheme.allowed_labels
        Lockstep(allowed, for_moves, moves, for_labels, labels).parse(states, observe)
        return Examples.collect(found, for_moves.size)

    def _follow_gold(self) -> tuple[Examples, Examples]:
        for_moves, for_labels = self.features.extractors(self.sentences)
        label_ids = self.scheme.label_ids
        moves: list[Example] = []
        labels: list[Example] = []
        for number, state in enumerate(self.scheme.start(self.sentences)):
            for move, label in follow_oracle(state, self.trees[number], label_ids):
                if len(state.legal_moves()) > 1:
                    moves.append((for_moves.packed_keys(state), move, number))
                if label is not None:
                    labels.append((for_labels.packed_keys(state, move), label_ids[label], number))
        return Examples.collect(moves, for_moves.size), Examples.collect(labels, for_labels.size)
