"""Rules as people write them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from depparse.errors import InputError, warn

NUMBER = re.compile(r"[-+]?([0-9]*[.,]?[0-9]+|[0-9]+\.)(e[-+]?[0-9]+)?|[-+]?(nan|inf)", re.I)
FEATURE_GRAMMAR = "feature grammars are not supported: a symbol is a plain name, such as NP_sg"
_USUAL_STARTS = ("ROOT", "TOP", "S")
_TOLERANCE = 0.01


class Terminal(NamedTuple):
    """A word in a rule, as opposed to a nonterminal, which is a plain string."""

    word: str


Symbol = str | Terminal


class Rule(NamedTuple):
    """A rule of a grammar, with its probability."""

    lhs: str
    rhs: tuple[Symbol, ...]
    probability: float


def read_probability(text: str) -> float:
    if not NUMBER.fullmatch(text):
        raise ValueError(f"expected a probability, or a rule with ->, but found {text[:40]!r}")
    probability = float(text.replace(",", "."))
    if not 0 <= probability <= 1:
        raise ValueError(f"the probability {text} is not between 0 and 1")
    return probability


def equally_likely(rules: Iterable[Rule]) -> list[Rule]:
    """The rules with each symbol's probability shared evenly, for a grammar that has none."""
    distinct = dict.fromkeys((rule.lhs, rule.rhs) for rule in rules)
    choices = Counter(lhs for lhs, _ in distinct)
    return [Rule(lhs, rhs, 1 / choices[lhs]) for lhs, rhs in distinct]


def checked_rules(rules: Iterable[Rule], source: str | None = None) -> list[Rule]:
    """The rules without repeats or those of probability 0. One warning covers all oddities."""
    best: dict[tuple[str, tuple[Symbol, ...]], float] = {}
    repeated = []
    for lhs, rhs, probability in rules:
        if not 0 <= probability <= 1:
            raise InputError(f"a rule for {lhs} has the probability {probability}", source)
        if (key := (lhs, tuple(rhs))) in best:
            repeated.append(lhs)
        best[key] = max(probability, best.get(key, 0))
    sums: dict[str, float] = defaultdict(float)
    for (lhs, _), probability in best.items():
        sums[lhs] += probability
    oddities = []
    if off := [lhs for lhs, total in sums.items() if abs(total - 1) > _TOLERANCE]:
        oddities.append(f"probabilities do not sum to 1 for {_some(off)}, and are used as given")
    if repeated:
        oddities.append(f"of a rule given twice, for {_some(repeated)}, the likelier is used")
    if oddities:
        warn("; ".join(oddities), source)
    return [Rule(lhs, rhs, p) for (lhs, rhs), p in best.items() if p > 0]


def usual_start(rules: Sequence[Rule]) -> str:
    defined = {rule.lhs for rule in rules}
    return next((name for name in _USUAL_STARTS if name in defined), rules[0].lhs)


def _some(names: list[str]) -> str:
    return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")
