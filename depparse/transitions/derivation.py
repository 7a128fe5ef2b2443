"""The static oracle's way from a sentence to its gold tree."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from depparse.corpus.sentence import Sentence
from depparse.corpus.tokenlists import SentenceLike, as_sentence
from depparse.corpus.trees import tree_heads
from depparse.transitions.arc_eager import MOVE_NAMES, Configuration, Move
from depparse.transitions.oracles import Oracle
from depparse.transitions.projectivity import Arcs, lift, unlifted

LEFT_ARC, RIGHT_ARC = int(Move.LEFT_ARC), int(Move.RIGHT_ARC)


class Transition(NamedTuple):
    """A move (`sh`, `re`, `la` or `ra`) and, if it makes an arc, the arc's label."""

    move: str
    label: str | None = None

    def __str__(self) -> str:
        return self.move if self.label is None else f"{self.move}.{self.label}"


def oracle(sentence: SentenceLike, *, root_last: bool = False) -> list[Transition]:
    """The transitions that build the sentence's tree, lifted first if it is non-projective."""
    arcs = gold_arcs(as_sentence(sentence))
    state = Configuration(len(arcs.heads), root_last)
    return [Transition(MOVE_NAMES[move], label) for move, label in follow_oracle(state, arcs)]


def gold_arcs(sentence: Sentence) -> Arcs:
    return lift(tree_heads(sentence), [word.deprel for word in sentence.words])


def follow_oracle(
    state: Configuration, arcs: Arcs, label_ids: Mapping[str, int] | None = None
) -> Iterator[tuple[int, str | None]]:
    """Yield each gold move and label while `state` is still the configuration before it."""
    oracle = Oracle(arcs.heads)
    while not state.is_final():
        move = oracle.static_move(state)
        dependent = state.top if move == LEFT_ARC else state.front if move == RIGHT_ARC else 0
        label = arcs.labels[dependent - 1] if dependent else None
        yield move, label
        state.apply(move, label_ids[label] if label_ids and label is not None else 0)


def gold_choices(
    state: Configuration, sentence: Sentence, known_labels: Mapping[str, int]
) -> Iterator[tuple[int, list[int]]]:
    """The gold move and the legal ones, wherever there is a choice, on a held-out sentence."""
    arcs = gold_arcs(sentence)
    ids = {
        name: known_labels.get(name, known_labels.get(unlifted(name), 0)) for name in arcs.labels
    }
    for move, _ in follow_oracle(state, arcs, ids):
        if len(legal := state.legal_moves()) > 1:
            yield move, legal
