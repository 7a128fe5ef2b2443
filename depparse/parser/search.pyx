"""Greedy and beam search over a state scorer's moves, and the replay of a derivation."""

from cpython.object cimport PyObject
from libc.math cimport INFINITY, exp, log
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from operator import attrgetter

import numpy as np

from depparse.features.hashing cimport LANES, mix
from depparse.parser.state_scorer cimport LinearStateScorer, StateScorer
from depparse.transitions.configuration cimport (
    MOVES, NOTHING, RIGHT_ARC, ROOT, Arc, Configuration, Node, makes_arc
)

cdef enum:
    ATTACHING, LABELLING, AS_FIRST, AS_SECOND, LOGPROB_KINDS

cdef Py_ssize_t FEW_STATES = 3  # which are parsed sooner one by one


def parse_greedily(states, StateScorer scorer not None, observe=None):
    """Makes the best move until each parse is finished. `observe` sees each move before that."""
    cdef Configuration state
    cdef int move, label
    if isinstance(scorer, LinearStateScorer) and observe is None and len(states) > FEW_STATES:
        return _parse_side_by_side(list(states), scorer)
    for state in states:
        scorer.prepare(state)
        with nogil:
            while not state.finished():
                move = scorer.best_move(state)
                label = scorer.best_label(state, move)
                if observe is not None:
                    with gil:
                        observe(state, move, label)
                state.perform(move, label)


cdef _parse_side_by_side(list states, LinearStateScorer scorer):
    """The same parses, a move at a time for LANES states, whose features are hashed in vectors."""
    for item in states:
        scorer.prepare(<Configuration?>item)
    # The longest start first, so that none is left to finish alone.
    states.sort(key=attrgetter("size"))
    cdef PyObject* running[LANES]
    cdef int lane, kept, lanes = 0
    cdef Py_ssize_t waiting = len(states)
    while lanes or waiting:
        while lanes < LANES and waiting:
            waiting -= 1
            running[lanes] = <PyObject*>states[waiting]
            lanes += not (<Configuration>running[lanes]).finished()
        with nogil:
            _step_all(scorer, running, lanes)
        kept = 0
        for lane in range(lanes):
            running[kept] = running[lane]
            kept += not (<Configuration>running[lane]).finished()
        lanes = kept


cdef void _step_all(LinearStateScorer scorer, PyObject** states, int lanes) noexcept nogil:
    """Makes the best move in each state."""
    cdef PyObject* chosen[LANES]
    cdef uint32_t[LANES] moves, arcs
    cdef int[LANES] forced, labels
    cdef int lane, move, count = 0, taken = 0
    for lane in range(lanes):
        chosen[count], forced[lane] = states[lane], (<Configuration>states[lane]).forced_move()
        count += forced[lane] == NOTHING
    scorer.best_moves(chosen, count, moves)
    memset(arcs, 0, sizeof(arcs))
    count = 0
    for lane in range(lanes):
        move = forced[lane]
        if move == NOTHING:
            move, taken = moves[taken], taken + 1
        if makes_arc(move):
            chosen[count], arcs[count], count = states[lane], move, count + 1
        else:
            (<Configuration>states[lane]).perform(move, 0)
    scorer.best_labels(chosen, arcs, count, labels)
    for lane in range(count):
        (<Configuration>chosen[lane]).perform(arcs[lane], labels[lane])


def arcs_of(list states not None):
    """A row of heads and a row of labels, for the words of one state after another."""
    cdef Configuration state
    result = np.empty((2, sum([item.size for item in states])), np.intp)
    cdef Py_ssize_t[:, ::1] arcs = result
    cdef Py_ssize_t row = 0
    cdef int word
    for state in states:
        for word in range(1, state.size + 1):
            arcs[0, row], arcs[1, row] = state.nodes[word].head, state.nodes[word].label
            row += 1
    return result


def search(Configuration start not None, StateScorer scorer not None, int width, double scale):
    """Up to `width` pairs of log probability and moves, best first, each for other heads.

    A move's probability is the softmax of the legal moves' scores times `scale`, the inverse
    temperature. A parse that had to break a constraint gives way to any that broke fewer.
    """
    scorer.prepare(start)
    cdef list beam = [start.copy() for _ in range(width)]
    cdef list spare = [start.copy() for _ in range(width)]
    cdef list scores = [0.0], faults = [0]
    cdef list histories = [None]  # a history is (its past, its last move)
    cdef double[MOVES] logprobs
    cdef Configuration state, successor
    cdef int index, move
    while not all([(<Configuration>beam[index]).finished() for index in range(len(scores))]):
        candidates = []
        for index in range(len(scores)):
            state = beam[index]
            if state.finished():
                candidates.append((faults[index], -scores[index], index, NOTHING))
                continue
            _move_logprobs(scorer, state, scale, logprobs)
            for move in range(MOVES):
                if logprobs[move] > -INFINITY:
                    fault = faults[index] + (not scorer.permits(state, move))
                    candidates.append((fault, -scores[index] - logprobs[move], index, move))
        candidates.sort()
        seen, scores, faults, kept = set(), [], [], []
        for fault, loss, index, move in candidates:
            successor = spare[len(kept)]
            successor.assign(beam[index])
            if move != NOTHING:
                successor.perform(move, scorer.best_label(successor, move))
            if (signature := _signature(successor)) not in seen:
                seen.add(signature)
                scores.append(-loss)
                faults.append(fault)
                kept.append(histories[index] if move == NOTHING else (histories[index], move))
                if len(kept) == width:
                    break
        beam, spare, histories = spare, beam, kept
    fewest = histories[:faults.count(min(faults, default=0))]  # none, if scores are not numbers
    return [(score, _unwind(history)) for score, history in zip(scores, fewest)]


def replay(
    Configuration state not None, StateScorer scorer not None, moves, double scale, observe=None
):
    """Makes the moves, and gives (words, 4) negative log probabilities.

    They are those of the move that attached a word, of its label, and of all the moves while it was
    the first, and the second, of the two words that an arc would join.
    """
    scorer.prepare(state)
    result = np.zeros((state.size + 1, LOGPROB_KINDS))
    cdef double[:, ::1] neg_logprobs = result
    cdef double[MOVES] logprobs
    cdef int move, label, word
    cdef Arc pair
    for move in moves:
        if not state.allows(move):
            raise ValueError("the moves do not fit the configuration")
        _move_logprobs(scorer, state, scale, logprobs)
        pair = state.arc(RIGHT_ARC)
        neg_logprobs[max(pair.head, 0), <int>AS_FIRST] -= logprobs[move]
        neg_logprobs[max(pair.word, 0), <int>AS_SECOND] -= logprobs[move]
        label = scorer.best_label(state, move)
        if makes_arc(move):
            word, is_root = state.arc(move).word, state.arc(move).head == ROOT
            neg_logprobs[word, <int>ATTACHING] = -logprobs[move]
            neg_logprobs[word, <int>LABELLING] = _label_neg_logprob(scorer, is_root, label, scale)
        if observe is not None:
            observe(state, move, label)
        state.perform(move, label)
    return result[1:]


cdef void _move_logprobs(
    StateScorer scorer, Configuration state, double scale, double* logprobs
) noexcept:
    cdef int move, best = scorer.best_move(state)
    cdef double total = 0
    cdef bint is_dead_end = not scorer.permits(state, best)
    for move in range(MOVES):
        if move == best or not (state.allows(move) if is_dead_end else scorer.permits(state, move)):
            logprobs[move] = 0 if move == best else -INFINITY
        else:
            logprobs[move] = scale * (scorer.move_scores[move] - scorer.move_scores[best])
        total += exp(logprobs[move])
    for move in range(MOVES):
        logprobs[move] -= log(total)


cdef double _label_neg_logprob(StateScorer scorer, bint is_root, int best, double scale) noexcept:
    cdef const uint8_t* allowed = &scorer.allowed_labels[<int>is_root, 0]
    cdef double total = 0
    cdef int label
    for label in range(scorer.label_scores.shape[0]):
        if allowed[label]:
            total += exp(scale * (scorer.label_scores[label] - scorer.label_scores[best]))
    return log(total)


cdef uint64_t _signature(Configuration state) noexcept:
    """A hash that is equal for two ways to the same arcs, stack and queue."""
    cdef uint64_t key = mix(mix(0, state.top), state.front)
    cdef int word
    cdef Node* node
    for word in range(1, state.size + 1):
        node = &state.nodes[word]
        key = mix(mix(key, node.head), node.stacked)
        if node.stacked or node.head == NOTHING:  # a swap may have changed its place
            key = mix(key, node.below if node.stacked else node.next)
    return key


cdef list _unwind(history):
    moves = []
    while history is not None:
        history, move = history
        moves.append(move)
    moves.reverse()
    return moves
