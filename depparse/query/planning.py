"""Turns a request into the steps of a search over one graph, and runs them.

Tests are made once for each distinct value, and become masks. The search starts from the rarest
node, follows edges from there, and checks each constraint as soon as its slots are bound.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from depparse.batch.batch import Batch
from depparse.batch.column import Flags, Memo, Rows
from depparse.query.graph import ENHANCED, Graph
from depparse.query.matching import Matcher
from depparse.query.request import SENTENCE, Constraint, Edge, Pattern, Relation, Request, Test

MAX_WORK, MAX_MATCHES = 2_000_000, 20_000  # for one sentence
# The kinds of step beside the constraints. A step is its kind and four numbers:
(
    _TEST,  # a slot, unused, a mask
    _ANY_NODE,  # the slot to bind, unused, its mask
    _TO_DEPENDENT,  # a bound slot, the other end's (~slot if it is bound), the edge's, its mask
    _TO_HEAD,
    _WITH,  # the filter's first step
    _WITHOUT,
    _WHETHER,  # the same, and the slot for the answer
    _FOUND,  # the end of the pattern
    _EXISTS,  # the end of a filter
) = range(len(Relation), len(Relation) + 9)
_FILTERS = {"with": _WITH, "without": _WITHOUT, "whether": _WHETHER}


class Matches(NamedTuple):
    """A row of slots for each match, and the sentences that met a limit.

    After the request's slots comes one for each of its patterns: whether that one holds.
    """

    graph: Graph
    rows: Rows
    abandoned: list[int]

    def in_order(self, request: Request) -> "Matches":
        """The matches in the order of their words, which the search's own is not."""
        main = request.patterns[0]
        slots = [SENTENCE, *main.nodes, *(edge.slot for edge in main.edges)]
        return self._replace(rows=self.rows[np.lexsort(self.rows[:, slots[::-1]].T)])


def find_matches(request: Request, trees: Batch) -> Matches:
    graph = Graph(trees, _may_match_enhanced(request))
    matcher = _Planner(request, graph).matcher()
    return Matches(graph, *matcher.matches(graph.anchors, MAX_WORK, MAX_MATCHES))


def _may_match_enhanced(request: Request) -> bool:
    tests = [each.tests for pattern in request.patterns for each in pattern.some_edges]
    for pattern in request.patterns:
        own = {edge.slot for edge in pattern.edges}
        first = {slot: tests for slot, (tests, *_) in reversed(pattern.conditions) if slot in own}
        tests += first.values()
    is_asked = any(key.kind in ("->", "<->") for key in request.keys)
    return is_asked or not all(any(map(_excludes_enhanced, each)) for each in tests)


def _excludes_enhanced(test: Test) -> bool:
    is_list = test.feature == "label" and bool(test.values) and not test.negated
    return is_list and not any(label.startswith(ENHANCED) for label in test.values)


class _Planner:
    def __init__(self, request: Request, graph: Graph) -> None:
        self.request, self.graph = request, graph
        self.width = max(graph.size, len(graph.heads))
        self.masks: list[Flags] = []
        self.values: list[Rows] = []
        self.steps: list[list[int]] = []

    def matcher(self) -> Matcher:
        slots, (main, *filters), graph = self.request.slots, self.request.patterns, self.graph
        bound = self._plan(main, {SENTENCE})
        calls = [
            self._add(_FILTERS[each.kind], 0, len(slots) + n) for n, each in enumerate(filters, 1)
        ]
        self._add(_FOUND)
        for call, pattern in zip(calls, filters, strict=True):
            call[1] = len(self.steps)
            self._plan(pattern, set(bound))
            self._add(_EXISTS)
        is_exclusive = np.zeros(len(slots) + len(filters) + 1, np.uint8)
        is_exclusive[: len(slots)] = [not (s.is_edge or s.name.endswith("$")) for s in slots]
        masks, values = (
            np.zeros((len(rows), self.width), kind)
            for rows, kind in ((self.masks, np.uint8), (self.values, np.intp))
        )
        for table, rows in (masks, self.masks), (values, self.values):
            for target, row in zip(table, rows, strict=True):
                target[: len(row)] = row
        steps = np.array(self.steps, np.intp)
        return Matcher(
            steps, masks, values, is_exclusive, graph.parents, graph.heads, graph.dependents
        )

    def _add(self, kind: int, *numbers: int) -> list[int]:
        self.steps.append([kind, *numbers, *[0] * (4 - len(numbers))])
        return self.steps[-1]

    def _plan(self, pattern: Pattern, bound: set[int]) -> set[int]:
        """Adds the steps that bind the pattern's slots, and gives all that are then bound."""
        masks, edges, constraints = self._masks(pattern), list(pattern.edges), pattern.constraints
        counts = {slot: np.count_nonzero(mask) for slot, mask in masks.items()}
        while True:
            for slot in bound.intersection(masks):
                self._add(_TEST, slot, slot, self._row(masks.pop(slot)))
            for constraint in constraints:
                if bound.issuperset(constraint[1:3]):
                    self._check(constraint)
            constraints = [each for each in constraints if not bound.issuperset(each[1:3])]
            if near := [edge for edge in edges if not bound.isdisjoint(edge[1:])]:
                edges.remove(edge := min(near, key=lambda each: counts[each.slot]))
                self._follow(edge, bound, masks.pop(edge.slot))
                bound.update(edge)
            elif free := [slot for slot in pattern.nodes if slot not in bound]:
                slot = min(free, key=lambda each: counts.get(each, self.width))
                self._add(_ANY_NODE, slot, slot, self._row(masks.pop(slot, self._every_node)))
                bound.add(slot)
            else:
                return bound

    def _follow(self, edge: Edge, bound: set[int], mask: Flags) -> None:
        is_up = edge.dependent in bound
        start, end = (edge.dependent, edge.head) if is_up else (edge.head, edge.dependent)
        end = ~end if end in bound else end
        self._add(_TO_HEAD if is_up else _TO_DEPENDENT, start, end, edge.slot, self._row(mask))

    def _check(self, constraint: Constraint) -> None:
        relation, first, second, least, most, features = constraint
        numbers: dict[str | None, int] = {None: 0}
        for slot, feature in zip((first, second), features, strict=False):
            values = self.graph.values(feature, self.request.slots[slot].is_edge)
            self.values.append(values.array(lambda v: numbers.setdefault(v, len(numbers)), np.intp))
            least, most = len(self.values) - 2, len(self.values) - 1
        self._add(relation, first, second, least, most)

    def _row(self, mask: Flags) -> int:
        self.masks.append(mask)
        return len(self.masks) - 1

    @cached_property
    def _every_node(self) -> Flags:
        return np.ones(self.graph.size, bool)

    def _masks(self, pattern: Pattern) -> dict[int, Flags]:
        """What each slot may hold, if the pattern restricts it. An edge restricts its ends too."""
        graph = self.graph
        masks: dict[int, Flags] = {}

        def restrict(slot: int, mask: Flags) -> None:
            masks[slot] = masks[slot] & mask if slot in masks else mask

        def restrict_to_ends(slot: int, ends: Rows, edges: Flags) -> None:
            (mask := np.zeros(graph.size, bool))[ends.take(np.flatnonzero(edges))] = True
            restrict(slot, mask)

        for slot, alternatives in pattern.conditions:
            is_edge = self.request.slots[slot].is_edge
            restrict(slot, np.any([self._passing(tests, is_edge) for tests in alternatives], 0))
        for slot, is_incoming, tests in pattern.some_edges:
            ends = graph.dependents if is_incoming else graph.heads
            restrict_to_ends(slot, ends, self._passing(tests, True))
        for edge in pattern.edges:
            restrict_to_ends(edge.head, graph.heads, masks[edge.slot])
            restrict_to_ends(edge.dependent, graph.dependents, masks[edge.slot])
        return masks

    def _passing(self, tests: Sequence[Test], of_edges: bool) -> Flags:
        mask = np.ones(len(self.graph.heads) if of_edges else self.graph.size, bool)
        for test in tests:
            mask &= self.graph.values(test.feature, of_edges).flags(Memo(test.passes).__getitem__)
        return mask
