"""What a search has to warn of: sentences that met a limit, and tests that nothing could pass."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from depparse.errors import warn
from depparse.query.graph import ENHANCED
from depparse.query.planning import MAX_MATCHES, MAX_WORK, Matches
from depparse.query.request import Request, Test

_CLOSED_SETS = {"label": "label", "1": "relation", "upos": "upos", "xpos": "xpos"}
_NOT_FEATURES = {"deprel": "an edge, as in `* -[obj]-> X`", "pos": "upos", "tag": "xpos"}
_MAX_VALUES = 2_000


@dataclass
class Diagnosis:
    """`seen` has the tested features that occur, each with its values if it has only a few.

    `abandoned` counts the sentences that met a limit, and `first` is the file and line of one.
    """

    seen: dict[str, set[str]] = field(default_factory=dict)
    sentences: int = 0
    abandoned: int = 0
    first: tuple[str | None, int | None] = None, None

    @classmethod
    def of(cls, request: Request, matches: Matches) -> "Diagnosis":
        graph, found = matches.graph, cls(abandoned=len(matches.abandoned))
        for test, is_edge in _tests(request):
            if values := set(filter(None, graph.values(test.feature, is_edge).values)):
                found.seen[test.feature] = values if test.feature in _CLOSED_SETS else set()
        for number in matches.abandoned[:1]:
            found.first = graph.batch.info[number].source, graph.batch.info[number].line
        found.sentences = len(graph.anchors)
        return found

    def add(self, other: "Diagnosis") -> None:
        for feature, values in other.seen.items():
            if len(known := self.seen.setdefault(feature, set())) < _MAX_VALUES:
                known |= values
        self.first = self.first if self.abandoned else other.first
        self.sentences += other.sentences
        self.abandoned += other.abandoned

    def report(self, request: Request) -> None:
        if count := self.abandoned:
            others = f"and {count - 1:,} more are" if count > 1 else "is"
            cause = (
                f"the request has over {MAX_MATCHES:,} matches, or takes over {MAX_WORK:,} steps"
            )
            warn(
                f"this sentence {others} left out: {cause}. Connect its nodes by edges", *self.first
            )
        hints = (hint for test, _ in _tests(request) for hint in self._hints(test))
        for hint in dict.fromkeys(hints) if self.sentences else ():
            warn(hint)

    def _hints(self, test: Test) -> Iterator[str]:
        from difflib import get_close_matches

        if (known := self.seen.get(test.feature)) is None:
            other = _NOT_FEATURES.get(test.feature)
            yield f"{test.feature} never occurs in the input" + f"; use {other}" * bool(other)
        elif test.feature in _CLOSED_SETS and len(known) < _MAX_VALUES:
            for value in sorted(test.values - known):
                close = get_close_matches(value, known, 1) or sorted(known & {value.upper()})
                advice = f"; did you mean {close[0]}?" if close else ""
                if value.startswith(ENHANCED) and not any(e.startswith(ENHANCED) for e in known):
                    advice = "; --enhanced adds such edges"
                yield f"the {_CLOSED_SETS[test.feature]} {value} never occurs in the input{advice}"


def _tests(request: Request) -> Iterator[tuple[Test, bool]]:
    """The tests that want something to be there, each with whether it is an edge's."""
    for pattern in request.patterns:
        lists = [(each.tests, True) for each in pattern.some_edges]
        for slot, alternatives in pattern.conditions:
            lists += [(tests, request.slots[slot].is_edge) for tests in alternatives]
        for constraint in pattern.constraints:
            ends = zip(constraint[1:3], constraint.features, strict=False)
            lists += [([Test(feature)], request.slots[slot].is_edge) for slot, feature in ends]
        for tests, is_edge in lists:
            wanted = [test for test in tests if test.values or test.regex or not test.negated]
            yield from ((test, is_edge) for test in wanted if "global." not in test.feature)
    for key in request.keys:
        yield from ((Test(each), request.slots[key.slots[0]].is_edge) for each in key.features[:1])
