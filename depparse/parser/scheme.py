"""A parser's scheme: its labels, those of roots, how many roots a tree has, and its moves."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from depparse.corpus.sentence import EMPTY
from depparse.errors import InputError
from depparse.files.archive import State, column_values
from depparse.startup import light_dataclass
from depparse.transitions.configuration import Configuration
from depparse.transitions.projectivity import LIFTED, Arcs, unlifted
from depparse.transitions.systems import ARC_EAGER, System, find_system

MAX_LABELS = 500
_MAX_LIFTED_LABELS = 100
_MIN_LIFTS = 5


@light_dataclass
class Scheme:
    """The labels that a parser may give. `labels` has the commonest first, and lifted ones.

    `system` names the transition system, on which it depends whether any are lifted.
    """

    labels: list[str]
    root_labels: list[str]
    word_labels: list[str]
    single_root: bool
    system: str = ARC_EAGER

    @classmethod
    def learn(
        cls, trees: Sequence[Arcs], known: "Scheme | None" = None, system: str = ARC_EAGER
    ) -> "Scheme":
        """The scheme of some trees, from which it first strips lift marks too rare to learn.

        A `known` scheme is extended: its labels stay, with their numbers.
        """
        lifts = Counter(label for tree in trees for label in tree.labels if LIFTED in label)
        for label in [label for label in lifts if EMPTY in label.split(LIFTED)]:
            del lifts[label]
        marked = {label for label, n in lifts.most_common(_MAX_LIFTED_LABELS) if n >= _MIN_LIFTS}
        known = known or cls([], [], [], single_root=True, system=system)
        marked.update(known.labels)
        counts = Counter(dict.fromkeys(known.labels, 0))
        of_roots, of_words = set(known.root_labels), set(known.word_labels)
        for heads, labels in trees:
            labels[:] = [label if label in marked else unlifted(label) for label in labels]
            counts.update(labels)
            for head, label in zip(heads, labels, strict=True):
                (of_words if head else of_roots).add(label)
        if len(counts) > 1 and EMPTY in counts:  # a gap in the annotation, and no relation
            del counts[EMPTY]
            of_roots, of_words = of_roots - {EMPTY} or set(counts), of_words - {EMPTY}
        if len(counts) > MAX_LABELS:
            raise InputError(
                f"the treebank has {len(counts):,} different DEPREL values, and the limit is "
                f"{MAX_LABELS}; is column 8 really the relation?"
            )
        single_root = known.single_root and all(tree.heads.count(0) == 1 for tree in trees)
        if single_root and of_roots == {"root"}:
            of_words -= of_roots  # UD's rule, even if the data breaks it
        if not of_words:  # one-word sentences only
            of_words, counts["dep"] = {"dep"}, 0
        ranked = list(dict.fromkeys([*known.labels, *dict(counts.most_common())]))
        return cls(ranked, sorted(of_roots), sorted(of_words), single_root, known.system)

    @classmethod
    def from_state(cls, state: State) -> "Scheme":
        lists = [column_values(state[name]) for name in ("labels", "root_labels", "word_labels")]
        scheme = cls(
            lists[0],
            lists[1],
            lists[2],
            bool(state["single_root"]),
            find_system(state.get("system", ARC_EAGER)).name,
        )
        if not scheme.allowed_labels.any(axis=1).all():
            raise ValueError("some arcs have no label to take")
        return scheme

    @cached_property
    def transitions(self) -> System:
        return find_system(self.system)

    @cached_property
    def label_ids(self) -> dict[str, int]:
        return {label: number for number, label in enumerate(self.labels)}

    @cached_property
    def allowed_labels(self) -> NDArray[np.uint8]:
        """(2, labels) flags: for arcs from a word, and for arcs from the root."""
        kinds = set(self.word_labels), set(self.root_labels)
        return np.array([[label in kind for label in self.labels] for kind in kinds], np.uint8)

    def start(self, lengths: Iterable[int], *, gold: bool = False) -> list[Configuration]:
        """The initial configuration of each sentence.

        `gold` configurations can reach any tree, even one with more roots than training had.
        """
        single_root, rows = self.single_root and not gold, accumulate(lengths, initial=0)
        make, root_last = self.transitions.configuration, self.system == ARC_EAGER
        return [make(stop - row, root_last, single_root, row) for row, stop in pairwise(rows)]
