"""Constraints on trees: what a treebank never does, such as giving a verb two subjects."""

from collections.abc import Sequence
from functools import cached_property
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import Batch, Tag
from depparse.batch.column import Column, Flags, Memo, Rows
from depparse.corpus.word import item_value
from depparse.files.archive import State
from depparse.parser.mask import RELATIONS, ConstraintMask, suiting_classes
from depparse.parser.scheme import Scheme
from depparse.startup import light_dataclass
from depparse.transitions.projectivity import LIFTED, Arcs, unlifted

TAG = attrgetter("pos", "feats")


@light_dataclass
class Constraints:
    """Tables of the relations that are barred in each context.

    Each table's last axis is a bit for each of `relations`, set where it is barred.

    An unlisted class or relation takes the number after the listed ones.
    `as_dependent` is by the word's class and side, `under` by the head's class and relation (or
    none, last), and `beside` by another relation of the same head.
    """

    classes: list[str]
    relations: list[str]
    as_dependent: NDArray[np.uint8]
    under: NDArray[np.uint8]
    beside: NDArray[np.uint8]

    def _classes_of(self, tags: Column[Tag]) -> NDArray[np.uint8]:
        return tags.array(self._classes.__getitem__, np.uint8)

    def mask(self, tags: Column[Tag], scheme: Scheme) -> ConstraintMask:
        return self._mask_for[scheme].over(self._classes_of(tags))

    @cached_property
    def _mask_for(self) -> Memo[Scheme, ConstraintMask]:
        return Memo(self._new_mask, capacity=1)

    def _new_mask(self, scheme: Scheme) -> ConstraintMask:
        relations = [self._relations[unlifted(label)] for label in scheme.labels]
        lifted = [LIFTED in label for label in scheme.labels]
        labels = np.array([relations, lifted, scheme.allowed_labels[0]], np.uint8)
        return ConstraintMask(labels, *self._masks)

    def admits(self, tags: Sequence[Tag], arcs: Arcs, word: int, head: int) -> bool:
        """Whether a lifted word may have this head, in a tree that is otherwise finished."""
        as_dependent, under, _, beside = self._masks
        relations = [self._relations[label] for label in arcs.labels]
        own, heads = self._classes[tags[word - 1]], self._classes[tags[head - 1]]
        barred = int(as_dependent[own, int(word < head)] | under[heads, relations[head - 1]])
        for other, relation in enumerate(relations, 1):
            if other != word and arcs.heads[other - 1] == head:
                barred |= int(beside[relation])
        return not barred >> relations[word - 1] & 1

    def suiting(self, parsed: Batch, rows: Rows, tags: Column[Tag]) -> Flags:
        """Whether each tag would go with the relation of the word in its row, and with those of
        that word's dependents."""
        as_dependent, under, *_ = self._masks
        relations = parsed.labels.array(self._relations.__getitem__, np.uint8)
        classes = self._classes_of(tags)
        return suiting_classes(as_dependent, under, relations, parsed.head_rows(), rows, classes)

    @cached_property
    def _classes(self) -> Memo[Tag, int]:
        numbers = {name: number for number, name in enumerate(self.classes)}
        return Memo(lambda tag: numbers.get(word_class((tag.pos, tag.feats)), len(numbers)))

    @cached_property
    def _relations(self) -> Memo[str, int]:
        numbers = {name: number for number, name in enumerate(self.relations)}
        return Memo(lambda label: numbers.get(label, len(numbers)))

    @cached_property
    def _masks(self) -> list[NDArray[np.uint64]]:
        """The tables as 64-bit masks.

        With `above`: by a word's class and the relation of a dependent that it has.
        """
        under = np.unpackbits(self.under[:, :-1], axis=2, bitorder="little")
        tables = self.as_dependent, self.under, packed(under.swapaxes(1, 2) == 1), self.beside
        return [table.copy().view("<u8")[..., 0].astype(np.uint64) for table in tables]

    def __getstate__(self) -> State:
        return self.to_state()

    @classmethod
    def from_state(cls, state: State) -> "Constraints":
        if len(state["relations"]) >= RELATIONS or len(state["classes"]) + 1 != len(state["under"]):
            raise ValueError("the constraints do not fit their names")
        return cls(**state)

    def to_state(self) -> State:
        return {name: getattr(self, name) for name in self.__dataclass_fields__}


def word_class(tag: tuple[str, str]) -> str:
    """A word's class: its part of speech, and that of any fixed expression that it starts."""
    outer = item_value(tag[1], "ExtPos")
    return f"{tag[0]} as {outer}" if outer else tag[0]


def packed(table: NDArray[np.bool_]) -> NDArray[np.uint8]:
    return np.ascontiguousarray(np.packbits(table, axis=-1, bitorder="little"))
