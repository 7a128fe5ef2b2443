"""The static oracle's way from a sentence to its gold tree."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from depparse.corpus.sentence import Sentence
from depparse.corpus.tokenlists import SentenceLike, as_sentence
from depparse.corpus.trees import tree_heads
from depparse.transitions.configuration import Configuration
from depparse.transitions.projectivity import Arcs, lift, unlifted
from depparse.transitions.systems import ARC_EAGER, System, find_system


class Transition(NamedTuple):
    """A move (`sh`, `re`, `sw`, `la` or `ra`) and, if it makes an arc, the arc's label."""

    move: str
    label: str | None = None

    def __str__(self) -> str:
        return self.move if self.label is None else f"{self.move}.{self.label}"


def oracle(
    sentence: SentenceLike, *, root_last: bool = False, system: str = ARC_EAGER
) -> list[Transition]:
    """The transitions that build the sentence's tree, lifted first if the system needs that."""
    arcs = gold_arcs(as_sentence(sentence), chosen := find_system(system))
    state = chosen.configuration(len(arcs.heads), root_last)
    return [Transition(chosen.moves[m], label) for m, label in follow_oracle(chosen, state, arcs)]


def gold_arcs(sentence: Sentence, system: System | None = None) -> Arcs:
    """The tree as the system can build it, or with none the projective one."""
    arcs = Arcs(tree_heads(sentence), [word.deprel for word in sentence.words])
    return lift(*arcs) if system is None or system.is_projective else arcs


def follow_oracle(
    system: System, state: Configuration, arcs: Arcs, label_ids: Mapping[str, int] | None = None
) -> Iterator[tuple[int, str | None]]:
    """Yield each gold move and label while `state` is still the configuration before it."""
    oracle = system.oracle(arcs.heads)
    while not state.is_final():
        dependent = state.dependent(move := oracle.static_move(state))
        label = arcs.labels[dependent - 1] if dependent else None
        yield move, label
        state.apply(move, label_ids[label] if label_ids and label is not None else 0)


def gold_choices(
    system: System, state: Configuration, sentence: Sentence, known_labels: Mapping[str, int]
) -> Iterator[tuple[int, list[int]]]:
    """The gold move and the legal ones, wherever there is a choice, on a held-out sentence."""
    arcs = gold_arcs(sentence, system)
    ids = {
        name: known_labels.get(name, known_labels.get(unlifted(name), 0)) for name in arcs.labels
    }
    for move, _ in follow_oracle(system, state, arcs, ids):
        if len(legal := state.legal_moves()) > 1:
            yield move, legal
