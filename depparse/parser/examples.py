"""Training examples: the configurations on the way to the gold trees, and those off it."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import Batch
from depparse.corpus.sentence import EMPTY, Sentence
from depparse.errors import InputError
from depparse.features.attributes import Hashes
from depparse.features.templates import FeatureSet
from depparse.learning.classifier import Classifier
from depparse.learning.stages import TrainingStages
from depparse.parser.feature_model import ParserFeatures
from depparse.parser.lockstep import Lockstep, unpack
from depparse.parser.scheme import Scheme
from depparse.parser.state_scorer import GivenScores
from depparse.transitions.arc_eager import Oracle
from depparse.transitions.configuration import Configuration
from depparse.transitions.derivation import follow_oracle, gold_arcs
from depparse.transitions.systems import ARC_EAGER, find_system

Example = tuple[bytes, int, int]  # packed keys, class, the number of its sentence


@dataclass(frozen=True)
class Examples:
    """Training examples: (examples, templates) keys, with a class and a sentence for each."""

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
        """These examples, and those of `more` that their sentences do not have yet."""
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
    """A treebank under one feature set, with the static oracle's examples for its first stage."""

    def __init__(
        self,
        sentences: Sequence[Sentence] | TrainingStages,
        templates: FeatureSet,
        known: Scheme | None = None,
        system: str = ARC_EAGER,
    ) -> None:
        """Extracts the examples. A `known` scheme keeps its system, and its labels' numbers."""
        start = time.process_time()
        whole = sentences if isinstance(sentences, TrainingStages) else TrainingStages.of(sentences)
        self.stages = whole.where([bool(sentence.words) for sentence in whole.sentences])
        self.sentences = self.stages.sentences
        if not self.sentences:
            raise InputError("there are no sentences to train on")
        transitions = find_system(known.system if known else system)
        self.trees = [gold_arcs(sentence, transitions) for sentence in self.sentences]
        self.scheme = Scheme.learn(self.trees, known, transitions.name)
        self.features = ParserFeatures(templates)
        self.first_stage, *self.later_stages = self.stages.spans()
        self.moves, self.labels = self.follow_gold(self.first_stage)
        self.seconds = time.process_time() - start

    @property
    def lacks_labels(self) -> bool:
        is_gap = EMPTY not in self.scheme.label_ids
        return is_gap and any(EMPTY in tree.labels for tree in self.trees)

    def weights(self, examples: Examples) -> NDArray[np.float32]:
        return self.stages.weights[examples.sentences]

    def explore(self, numbers: Sequence[int], moves: Classifier, labels: Classifier) -> Examples:
        """Parse these sentences, and note the dynamic oracle's move wherever the parser goes."""
        sentences = [self.sentences[number] for number in numbers]
        states = self.scheme.start(map(len, sentences))
        oracles = {
            state: (Oracle(self.trees[number].heads), number)
            for state, number in zip(states, numbers, strict=True)
        }
        found: list[Example] = []

        def observe(state: Configuration, keys: bytes, scores: list[float]) -> None:
            oracle, number = oracles[state]
            costs = oracle.costs(state)
            found.append((keys, min(costs, key=lambda move: (costs[move], -scores[move])), number))

        for_moves, for_labels = self.features.extractors(Batch.of(sentences))
        chooser = GivenScores(self.scheme.allowed_labels)
        Lockstep(chooser, for_moves, moves, for_labels, labels).parse(states, observe)
        return Examples.collect(found, for_moves.size)

    def follow_gold(
        self, numbers: Sequence[int], labeller: Classifier | None = None
    ) -> tuple[Examples, Examples]:
        """Examples of moves and of labels. Later features read the `labeller`'s guess at a gap."""
        sentences = [self.sentences[number] for number in numbers]
        for_moves, for_labels = self.features.extractors(Batch.of(sentences))
        label_ids = self.scheme.label_ids
        moves: list[Example] = []
        labels: list[Example] = []
        for number, state in zip(numbers, self.scheme.start(map(len, sentences)), strict=True):
            ids = {**label_ids, EMPTY: 0} if EMPTY in self.trees[number].labels else label_ids
            for move, label in follow_oracle(
                self.scheme.transitions, state, self.trees[number], ids
            ):
                if len(state.legal_moves()) > 1:
                    moves.append((for_moves.packed_keys(state), move, number))
                if label in label_ids:
                    labels.append((for_labels.packed_keys(state, move), label_ids[label], number))
                elif label and labeller:
                    keys = unpack([for_labels.packed_keys(state, move)], for_labels.size)
                    ids[label] = int(labeller.scores(keys).argmax())
        return Examples.collect(moves, for_moves.size), Examples.collect(labels, for_labels.size)
