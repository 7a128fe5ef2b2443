"""Gives each pronoun an entity, from the scores of its pairs and the links made before it."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import itemgetter, mul
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.entities.agreement import MAX_CLASSES
from depparse.entities.aliases import Chain
from depparse.entities.candidates import SPEAKER, VAGUE, Table
from depparse.entities.pairs import Pairs

EVIDENCE = 2 * 12  # numbers that speak for or against an entity
WEIGHTS = EVIDENCE + 1 + MAX_CLASSES  # and an intercept for each class of pronoun
_FLOOR = -4.5  # the log odds below which a pair is not worth a look
_RIVALS = 3


class Link(NamedTuple):
    """A mention's entity, and the probability that this is right."""

    chain: Chain
    confidence: float


class Choice(NamedTuple):
    """A pronoun's likeliest antecedents: each an entity, or the id of a noun that has none yet."""

    anaphor: int
    pronoun_class: int
    options: list[tuple[Chain | int, list[float]]]

    def best(self, weights: Sequence[float]) -> tuple[Chain | int, float]:
        """The option that logistic regression over the evidence prefers, and its probability."""
        scores = [sum(map(mul, weights, evidence)) for _, evidence in self.options]
        log_odds = max(scores) + weights[EVIDENCE + self.pronoun_class - SPEAKER]
        return self.options[scores.index(max(scores))][0], 1 / (1 + math.exp(min(-log_odds, 30)))

    def threshold(self, option: Chain | int) -> float:
        """The least confidence at which the pronoun is linked to this option.

        It is lower for a named person, where the doubt is mostly between two people, and the
        likelier is still the best reading. Speakers are the hardest to tell.
        """
        if self.pronoun_class == SPEAKER:
            return 0.6
        return 0.25 if isinstance(option, Chain) and option.type == "PER" else 0.5

    def settle(self, option: Chain | int, confidence: float, links: dict[int, Link]) -> Chain:
        """Links the pronoun to an option. A noun then becomes an entity."""
        if not isinstance(option, Chain):
            links[option] = Link(Chain(option, None), 1.0)
            option = links[option].chain
        if self.pronoun_class != SPEAKER:
            option.pronoun = self.pronoun_class
        links[self.anaphor] = Link(option, confidence)
        return option


def choices(
    table: Table, pairs: Pairs, log_odds: NDArray[np.float64], links: dict[int, Link]
) -> Iterator[Choice]:
    """The choice for each pronoun in turn. The caller adds to `links` before it takes the next.

    In a sentence `I` comes last, since its speaker may be a `she said` further on.
    """
    kept = np.flatnonzero(log_odds > _FLOOR)
    own, other = pairs.anaphors[kept], pairs.candidates[kept]
    order = np.lexsort((table["class"][own] == SPEAKER, table["sentence"][own]))
    own, referents = own[order], table["referent"][other[order]]
    is_noun = table["kind"][np.searchsorted(table["id"], referents)] < VAGUE
    probabilities = 1 / (1 + np.exp(-log_odds[kept[order]]))
    columns = (
        table["id"][own],
        table["class"][own],
        table["disjoint"][own],
        referents,
        is_noun,
        probabilities,
        other[order] < own,
    )
    rows = zip(*(column.tolist() for column in columns), strict=True)
    for (anaphor, pronoun_class, disjoint), group in groupby(rows, itemgetter(0, 1, 2)):
        # For each option: its best name or noun, its best pronoun, and the sum of all.
        support: dict[Chain | int, list[float]] = {}
        unresolved, continues = 0.0, False
        for _, _, _, referent, names_it, probability, is_before in group:
            continues = not names_it if is_before else continues
            link = links.get(referent)
            if not (link or names_it):
                unresolved = max(unresolved, probability)
                continue
            found = support.setdefault(link.chain if link else referent, [0.0, 0.0, 0.0])
            if link and not names_it:
                probability *= link.confidence
            found[not names_it] = max(found[not names_it], probability)
            found[2] += probability
        support.pop(links[disjoint].chain if disjoint in links else disjoint, None)
        if support:
            yield Choice(
                anaphor, pronoun_class, _options(support, unresolved, pronoun_class, continues)
            )


def _strength(item: tuple[Chain | int, list[float]]) -> float:
    return max(item[1][:2])


def _options(
    support: dict[Chain | int, list[float]], unresolved: float, pronoun_class: int, continues: bool
) -> list[tuple[Chain | int, list[float]]]:
    """The likeliest options with their evidence.

    If the last candidate is a pronoun, a chain `continues` and the evidence has a second weight.
    """
    ranked = sorted(support.items(), key=_strength, reverse=True)[:_RIVALS]
    options = []
    for option, (direct, indirect, total) in ranked:
        rivals = [each for other, each in ranked if other is not option] or [[0.0] * 3]
        rival_direct, rival_indirect, rival_total = map(max, zip(*rivals, strict=True))
        best, whole = min(max(direct, indirect), 0.999), min(total, 0.999)
        is_known = isinstance(option, Chain) and pronoun_class != SPEAKER
        earlier = option.pronoun if is_known else 0  # type: ignore[union-attr]
        evidence = [
            math.log(best / (1 - best)),
            direct,
            indirect,
            min(total - best, 2.0),
            rival_direct,
            rival_indirect,
            unresolved,
            earlier == pronoun_class,
            earlier not in (0, pronoun_class),
            isinstance(option, Chain) and bool(option.type),
            math.log(whole / (1 - whole)),
            rival_total,
        ]
        options.append((option, evidence + [each * continues for each in evidence]))
    return options
