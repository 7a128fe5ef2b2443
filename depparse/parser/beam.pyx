"""Beam search over the guide's moves, and the replay of a found derivation."""

from libc.math cimport INFINITY, exp, log
from libc.stdint cimport uint8_t, uint64_t

import numpy as np

from depparse.features.hashing cimport mix
from depparse.parser.guide cimport Guide
from depparse.transitions.arc_eager cimport (
    LEFT_ARC, MOVES, NOTHING, RIGHT_ARC, ROOT, Configuration
)

cdef enum:
    ATTACHING, LABELLING, ON_TOP, IN_FRONT, DOUBT_KINDS


def search(Configuration start not None, Guide guide not None, int width, double sharpness):
    """Up to `width` pairs of log probability and moves, best first, each for other heads.

    A move's probability is the softmax of the legal moves' scores times `sharpness`. A parse that
    had to break a limit at a dead end gives way to any that broke fewer.
    """
    guide.prepare(start)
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
            _move_logprobs(guide, state, sharpness, logprobs)
            for move in range(MOVES):
                if logprobs[move] > -INFINITY:
                    fault = faults[index] + (not guide.permits(state, move))
                    candidates.append((fault, -scores[index] - logprobs[move], index, move))
        candidates.sort()
        seen, scores, faults, kept = set(), [], [], []
        for fault, loss, index, move in candidates:
            successor = spare[len(kept)]
            successor.assign(beam[index])
            if move != NOTHING:
                successor.perform(move, guide.best_label(successor, move))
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


def replay(Configuration state not None, Guide guide not None, moves, double sharpness):
    """Make the moves, and give each word's doubts, as negative log probabilities: of the move that
    attached it, of its label, and of all moves while it topped the stack or fronted the queue."""
    guide.prepare(state)
    result = np.zeros((state.size + 1, DOUBT_KINDS))
    cdef double[:, ::1] doubts = result
    cdef double[MOVES] logprobs
    cdef int move, label, word
    for move in moves:
        if not state.allows(move):
            raise ValueError("the moves do not fit the configuration")
        _move_logprobs(guide, state, sharpness, logprobs)
        doubts[max(state.top, 0), <int>ON_TOP] -= logprobs[move]
        doubts[state.front, <int>IN_FRONT] -= logprobs[move]
        label = guide.best_label(state, move)
        if move == LEFT_ARC or move == RIGHT_ARC:
            word = state.top if move == LEFT_ARC else state.front
            doubts[word, <int>ATTACHING] = -logprobs[move]
            doubts[word, <int>LABELLING] = _label_doubt(guide, state, label, sharpness)
        state.perform(move, label)
    return result[1:]


cdef void _move_logprobs(
    Guide guide, Configuration state, double sharpness, double* logprobs
) noexcept:
    cdef int move, best = guide.best_move(state)
    cdef double total = 0
    cdef bint is_dead_end = not guide.permits(state, best)
    for move in range(MOVES):
        if move == best or not (state.allows(move) if is_dead_end else guide.permits(state, move)):
            logprobs[move] = 0 if move == best else -INFINITY
        else:
            logprobs[move] = sharpness * (guide.move_scores[move] - guide.move_scores[best])
        total += exp(logprobs[move])
    for move in range(MOVES):
        logprobs[move] -= log(total)


cdef double _label_doubt(Guide guide, Configuration state, int best, double sharpness) noexcept:
    cdef const uint8_t* allowed = &guide.allowed_labels[<int>(state.front == ROOT), 0]
    cdef double total = 0
    cdef int label
    for label in range(guide.label_scores.shape[0]):
        if allowed[label]:
            total += exp(sharpness * (guide.label_scores[label] - guide.label_scores[best]))
    return log(total)


cdef uint64_t _signature(Configuration state) noexcept:
    """Equal for two ways to the same arcs, stack and queue."""
    cdef uint64_t key = mix(mix(0, state.top), state.front)
    cdef int word
    for word in range(1, state.size + 1):
        key = mix(mix(key, state.nodes[word].head), state.nodes[word].stacked)
    return key


cdef list _unwind(history):
    moves = []
    while history is not None:
        history, move = history
        moves.append(move)
    moves.reverse()
    return moves
