from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

import depparse
from depparse.corpus.trees import find_cycle
from depparse.transitions.arc_eager import ArcEager, Oracle
from depparse.transitions.configuration import Move
from depparse.transitions.projectivity import is_projective
from depparse.transitions.systems import find_system
from tests.helpers import arcs, from_heads, heads, tree


def replay(transitions, size):
    """The textbook system, written apart from the product's."""
    stack, queue, built = [0], list(range(size, 0, -1)), {}
    for move, label in transitions:
        if move == "la":
            assert stack[-1] != 0 and stack[-1] not in built
            built[stack.pop()] = (queue[-1], label)
        elif move == "re":
            assert stack.pop() in built
        else:
            if move == "ra":
                built[queue[-1]] = (stack[-1], label)
            stack.append(queue.pop())
    assert not queue
    return [built[word] for word in range(1, size + 1)]


def test_the_textbook_derivation():
    sentence = tree("Ada/N/2/nsubj wrote/V/0/root the/D/4/det notes/N/2/obj ./P/2/punct")
    expected = "sh la.nsubj ra.root sh la.det ra.obj re ra.punct"
    assert " ".join(map(str, depparse.oracle(sentence))) == expected


def test_illegal_moves_are_refused():
    state = ArcEager(2)
    for move in (Move.LEFT_ARC, Move.REDUCE, 9):
        with pytest.raises(ValueError, match="not legal"):
            state.apply(move)


@given(heads(projective=True, single_root=False))
def test_the_oracle_rebuilds_random_trees_with_the_root_at_either_end(gold):
    sentence = from_heads(gold)
    assert replay(depparse.oracle(sentence), len(gold)) == arcs(sentence)
    state = ArcEager(len(gold), root_last=True, single_root=gold.count(0) == 1)
    for move, _ in depparse.oracle(sentence, root_last=True):
        state.apply(find_system("arc-eager").moves.index(move))
    assert state.is_final() and state.heads() == gold


def test_the_oracle_rebuilds_every_projective_reference_tree(corpora):
    rebuilt = 0
    for path in corpora.glob("*/*.conll*"):
        for sentence in depparse.read(path) if "blind" not in path.name else ():
            if is_projective([word.head for word in sentence]):
                assert replay(depparse.oracle(sentence), len(sentence)) == arcs(sentence)
                rebuilt += 1
    assert rebuilt


@given(heads(max_size=5, projective=True, single_root=False), st.booleans())
def test_dynamic_costs_agree_with_brute_force_in_every_configuration(gold, root_last):
    oracle = Oracle(gold)

    @cache
    def most_correct_arcs(moves):
        state = ArcEager(len(gold), root_last)
        for move in moves:
            state.apply(move)
        if state.is_final():
            return sum(ours == theirs for ours, theirs in zip(state.heads(), gold, strict=True))
        after = {move: most_correct_arcs((*moves, move)) for move in state.legal_moves()}
        best = max(after.values())
        assert oracle.costs(state) == {move: best - count for move, count in after.items()}
        return best

    assert most_correct_arcs(()) == len(gold)


@given(st.integers(1, 20), st.randoms(use_true_random=False))
def test_any_legal_moves_end_in_a_tree_with_one_root(size, random):
    state = ArcEager(size, root_last=True, single_root=True)
    while not state.is_final():
        state.apply(random.choice(state.legal_moves()))
    assert min(state.heads()) == 0 and state.heads().count(0) == 1
    assert not find_cycle(state.heads()) and is_projective(state.heads())
