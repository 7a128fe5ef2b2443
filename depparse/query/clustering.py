"""The value that each clustering key has for each match."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from depparse.query.planning import Matches
from depparse.query.request import Key, Request

UNDEFINED = "__undefined__"


def key_values(key: Key, request: Request, matches: Matches) -> list[str]:
    if key.kind == "whether":
        answers = matches.rows[:, len(request.slots) + key.slots[0]]
        return ["Yes" if answer else "No" for answer in answers.tolist()]
    held = matches.rows[:, key.slots]
    if key.kind == "order":
        names = [request.slots[slot].name for slot in key.slots]
        orders = np.argsort(held, axis=1, kind="stable").tolist()
        return [" << ".join(names[place] for place in order) for order in orders]
    if key.kind in ("->", "<->"):
        return list(_relations(held.tolist(), matches, both_ways=key.kind == "<->"))
    if key.kind == "feature":
        is_edge = request.slots[key.slots[0]].is_edge
        columns = [matches.graph.values(each, is_edge).select(held[:, 0]) for each in key.features]
        choices = zip(*(column.tolist() for column in columns), strict=True)
        values = [next((v for v in own if v is not None), UNDEFINED) for own in choices]
    else:
        deltas = held[:, 1] - held[:, 0]
        values = list(map(str, (deltas if key.kind == "delta" else abs(deltas)).tolist()))
    return [_bin(value, *key.bins) for value in values] if key.bins else values


def _relations(pairs: list[list[int]], matches: Matches, both_ways: bool) -> Iterator[str]:
    graph, labels = matches.graph, defaultdict(list)
    ends = graph.heads.tolist(), graph.dependents.tolist()
    for head, dependent, label in zip(*ends, graph.labels.tolist(), strict=True):
        labels[head, dependent].append(label)
        labels[dependent, head] += [f"-{label}"] * both_ways
    for first, second in pairs:
        found = labels.get((first, second))
        yield "__none__" if not found else "__multi__" if len(found) > 1 else found[0]


def _bin(value: str, gap: float, least: float | None, most: float | None) -> str:
    try:
        number, origin = float(value), least or 0
        start = origin + gap * math.floor(round((number - origin) / gap, 9))
    except (ValueError, OverflowError):
        return UNDEFINED
    if least is not None and number < least:
        return f"]-∞, {least:g}["
    if most is not None and number >= most:
        return f"[{most:g}, +∞["
    return f"[{start:g}, {start + gap if most is None else min(start + gap, most):g}["
