"""The transition systems by name, with what the rest of the parser needs to know of each."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from depparse.transitions import arc_eager
from depparse.transitions.configuration import Configuration

ARC_EAGER, ARC_STANDARD, SWAP = SYSTEM_NAMES = "arc-eager", "arc-standard", "swap"
MOVES = 4  # the width of a classifier of moves, in any system


class StaticOracle(Protocol):
    def static_move(self, state: Configuration) -> int:
        """The move towards the gold tree, in a configuration that the oracle has led to."""


class System(NamedTuple):
    """A transition system. `moves` names them by number, with "" for a number that it leaves free.

    One that `is_projective` learns a tree with crossing arcs only after it is lifted.
    """

    name: str
    configuration: type[Configuration]
    oracle: Callable[[Sequence[int]], StaticOracle]
    moves: tuple[str, ...]
    is_projective: bool = True


def find_system(name: str) -> System:
    if name == ARC_EAGER:
        return System(name, arc_eager.ArcEager, arc_eager.Oracle, ("sh", "re", "la", "ra"))
    from depparse.transitions import arc_standard, swap  # which the bundled models need not load

    if name == ARC_STANDARD:
        return System(name, arc_standard.ArcStandard, arc_standard.Oracle, ("sh", "", "la", "ra"))
    if name == SWAP:
        return System(name, swap.Swap, swap.Oracle, ("sh", "sw", "la", "ra"), is_projective=False)
    raise ValueError(f"unknown system {name!r}; choose from {', '.join(SYSTEM_NAMES)}")


def needs_arc_eager(system: str, **options: object) -> str | None:
    """What is wrong if another system is asked for with one of these options, which are its own."""
    reasons = {
        "neural": "the neural tier has only the arc-eager system",
        "rounds": "rounds of retraining need a dynamic oracle, which only arc-eager has",
        "root_last": "only the arc-eager system can have its root last",
    }
    given = [reasons[name] for name, value in options.items() if value and system != ARC_EAGER]
    return f"{given[0]}, and {system} was asked for" if given else None
