"""Runs a template program on a configuration: one hashed key for each template."""

cimport cython
from libc.stdint cimport uint32_t, uint64_t

import numpy as np

from depparse.features.hashing cimport finish, mix
from depparse.transitions.arc_eager cimport (
    LEFT_ARC, NOTHING, REDUCE, ROOT, Configuration, Node
)

cdef enum:
    STACK, QUEUE, HEAD, LEFT, LEFT2, RIGHT, RIGHT2, PREV, NEXT

cdef enum:
    LABEL, LVALENCY, RVALENCY, LLABELS, RLABELS, DISTANCE, CAN_LA, CAN_RE, FIRST_COLUMN

cdef uint32_t no_value = <uint32_t>NOTHING, root_value = no_value - 1
NO_VALUE, ROOT_VALUE = no_value, root_value


@cython.final
cdef class Extractor:
    """A program bound to the encoded words of one batch of sentences."""

    def __init__(self, program, words):
        if words.shape[1] != program.width:
            raise ValueError("the words were encoded for another program")
        self.positions, self.readers = program.positions, program.readers
        self.parts, self.seeds, self.words = program.parts, program.seeds, words
        self.size = len(program.seeds)
        self.located = np.empty(len(program.positions), np.int32)
        self.values = np.empty(len(program.readers), np.uint32)
        self.keys = np.empty(self.size, np.uint32)

    cdef const uint32_t* extract(self, Configuration state, uint32_t salt) noexcept nogil:
        """The keys, valid until the next call. Another `salt` gives other keys."""
        self.read_atoms(state)
        cdef const uint32_t* values = &self.values[0]
        cdef const int* parts
        cdef uint64_t key
        cdef int template, part
        for template in range(self.size):
            parts = &self.parts[template, 0]
            key = <uint64_t>(self.seeds[template] + salt) << 32
            for part in range(1, parts[0] + 1):
                key = mix(key, values[parts[part]])
            self.keys[template] = finish(key)
        return &self.keys[0]

    cdef void read_atoms(self, Configuration state) noexcept nogil:
        cdef int index, locator, argument, word, reader
        for index in range(self.positions.shape[0]):
            locator, argument = self.positions[index, 0], self.positions[index, 1]
            if locator == STACK:
                self.located[index] = state.stack_word(argument)
            elif locator == QUEUE:
                self.located[index] = state.queue_word(argument)
            else:
                self.located[index] = _step(state, self.located[argument], locator)
        for index in range(self.readers.shape[0]):
            word, reader = self.located[self.readers[index, 0]], self.readers[index, 1]
            if reader < FIRST_COLUMN:
                self.values[index] = _read_state(state, word, reader)
            elif word > ROOT:
                self.values[index] = self.words[state.first_row + word - 1, reader - FIRST_COLUMN]
            else:
                self.values[index] = root_value if word == ROOT else no_value

    cdef check(self, Configuration state):
        if state is None or <Py_ssize_t>state.first_row + state.size > self.words.shape[0]:
            raise ValueError("the configuration lies outside this batch")

    def packed_keys(self, Configuration state, uint32_t salt=0):
        self.check(state)
        return (<const char*>self.extract(state, salt))[:self.size * sizeof(uint32_t)]

    def atom_values(self, Configuration state):
        """The value of each of the program's atoms, before they are hashed together."""
        self.check(state)
        self.read_atoms(state)
        return np.asarray(self.values).tolist()


cdef inline int _step(Configuration state, int word, int step) noexcept nogil:
    if word == NOTHING:
        return NOTHING
    cdef Node* node = &state.nodes[word]
    if step == HEAD:
        return node.head
    if step == LEFT:
        return node.left.outermost
    if step == LEFT2:
        return node.left.second
    if step == RIGHT:
        return node.right.outermost
    if step == RIGHT2:
        return node.right.second
    if step == PREV:
        return word - 1 if word > 1 else NOTHING
    return word + 1 if ROOT < word < state.size else NOTHING


cdef inline uint32_t _read_state(Configuration state, int word, int reader) noexcept nogil:
    if reader == DISTANCE:
        return _distance(state.top, state.front)
    if reader == CAN_LA:
        return state.allows(LEFT_ARC)
    if reader == CAN_RE:
        return state.allows(REDUCE)
    if word == NOTHING:
        return no_value
    cdef Node* node = &state.nodes[word]
    if reader == LABEL:
        return <uint32_t>node.label
    if reader == LVALENCY:
        return node.left.count
    if reader == RVALENCY:
        return node.right.count
    return node.left.labels if reader == LLABELS else node.right.labels


cdef inline uint32_t _distance(int top, int front) noexcept nogil:
    """1 to 4, 5 for 5 to 9, and 10 for the rest."""
    if top <= ROOT or front <= ROOT:
        return no_value
    return 10 if front - top >= 10 else min(front - top, 5)
