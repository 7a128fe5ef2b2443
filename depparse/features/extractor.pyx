"""The compiled feature extractor: a hashed key for each template, from a configuration."""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from depparse.features.hashing cimport Lines, make_keys
from depparse.transitions.configuration cimport (
    LEFT_ARC, NOTHING, REDUCE, RIGHT_ARC, ROOT, Arc, Configuration, Node, if_present
)

cdef enum:
    STACK, QUEUE, HEAD, LEFT, LEFT2, RIGHT, RIGHT2, PREV, NEXT

cdef enum:
    LABEL, LVALENCY, RVALENCY, LLABELS, RLABELS, DISTANCE, CAN_LA, CAN_RE, FIRST_COLUMN

cdef uint32_t no_value = <uint32_t>NOTHING, root_value = no_value - 1
NO_VALUE, ROOT_VALUE = no_value, root_value


@cython.final
cdef class Extractor:
    """Compiled templates, bound to the encoded words of one batch of sentences.

    Its own `words` start with a row for no word and one for the root, which saves two branches.
    """

    def __cinit__(self, program, const uint32_t[:, ::1] words not None):
        if words.shape[1] != program.width:
            raise ValueError("the words were encoded for another program")
        self.positions, self.readers = program.positions, program.readers
        self.groups, self.word_atoms = program.groups, program.word_atoms
        self.size, self.word_count, self.width = len(program.templates), len(words), words.shape[1]
        cdef Py_ssize_t column, cells = self.word_count * self.width
        cdef Py_ssize_t scratch = 2 * len(self.positions) + len(self.readers) + self.size
        self.words = <uint32_t*>PyMem_Malloc(4 * (2 * self.width + cells + scratch))
        if not self.words:
            raise MemoryError
        for column in range(self.width):
            self.words[column], self.words[self.width + column] = no_value, root_value
        if cells:
            memcpy(self.words + 2 * self.width, &words[0, 0], 4 * cells)
        self.values = self.words + 2 * self.width + cells
        self.keys = self.values + len(self.readers)
        self.located = <int*>self.keys + self.size
        self.rows = self.located + len(self.positions)

    def __dealloc__(self):
        PyMem_Free(self.words)

    cdef const uint32_t* extract(
        self, Configuration state, uint32_t salt, Lines lines
    ) noexcept nogil:
        """The keys, valid until the next call. Another `salt` gives other keys."""
        self.read_atoms(state)
        cdef const uint32_t* groups = &self.groups[0]
        cdef const uint32_t* end = groups + self.groups.shape[0]
        make_keys(groups, end, self.values, salt, lines, self.keys)
        return self.keys

    cdef void read_atoms(self, Configuration state) noexcept nogil:
        cdef const int* positions = &self.positions[0, 0]
        cdef const int* readers = &self.readers[0, 0]
        cdef int* located = self.located
        cdef int* rows = self.rows
        cdef uint32_t* values = self.values
        cdef const uint32_t* words = self.words
        cdef Py_ssize_t index, width = self.width
        cdef int locator, argument, word
        for index in range(self.positions.shape[0]):
            locator, argument = positions[2 * index], positions[2 * index + 1]
            if locator == STACK:
                word = state.stack_word(argument)
            elif locator == QUEUE:
                word = state.queue_word(argument)
            else:
                word = _step(state, located[argument], locator)
            located[index], rows[index] = word, word + 1 + state.first_row * (word > ROOT)
        for index in range(self.word_atoms):
            word = rows[readers[2 * index]]
            values[index] = words[word * width + readers[2 * index + 1] - FIRST_COLUMN]
        for index in range(self.word_atoms, self.readers.shape[0]):
            values[index] = _read_state(state, located[readers[2 * index]], readers[2 * index + 1])

    cdef check(self, Configuration state):
        if state is None or <Py_ssize_t>state.first_row + state.size > self.word_count:
            raise ValueError("the configuration lies outside this batch")

    def packed_keys(self, Configuration state, uint32_t salt=0):
        self.check(state)
        cdef const uint32_t* keys = self.extract(state, salt, Lines(NULL, 0))
        return (<const char*>keys)[:self.size * sizeof(uint32_t)]

    def atom_values(self, Configuration state):
        """The value of each of the program's atoms, before they are hashed together."""
        self.check(state)
        self.read_atoms(state)
        return [self.values[atom] for atom in range(len(self.readers))]


cdef inline int _step(Configuration state, int word, int step) noexcept nogil:
    cdef Node* node = state.node_or_root(word)
    cdef int found
    if step == HEAD:
        found = node.head
    elif step == LEFT:
        found = node.left.outermost
    elif step == LEFT2:
        found = node.left.second
    elif step == RIGHT:
        found = node.right.outermost
    elif step == RIGHT2:
        found = node.right.second
    elif step == PREV:
        found = (word - 1) | -(word <= 1)
    else:
        found = (word + 1) | -((word <= ROOT) | (word >= state.size))
    return if_present(word, found)


cdef inline uint32_t _read_state(Configuration state, int word, int reader) noexcept nogil:
    if reader == DISTANCE:
        return _distance(state.arc(RIGHT_ARC))
    if reader == CAN_LA:
        return state.allows(LEFT_ARC)
    if reader == CAN_RE:
        return state.allows(REDUCE)
    cdef Node* node = state.node_or_root(word)
    cdef int found
    if reader == LABEL:
        found = node.label
    elif reader == LVALENCY:
        found = node.left.count
    elif reader == RVALENCY:
        found = node.right.count
    else:
        found = node.left.labels if reader == LLABELS else node.right.labels
    return if_present(word, found)


cdef inline uint32_t _distance(Arc arc) noexcept nogil:
    """1 to 4, 5 for 5 to 9, and 10 for the rest; and 100 more if the two words were swapped."""
    if arc.head <= ROOT or arc.word <= ROOT:
        return no_value
    cdef int length = max(arc.word - arc.head, arc.head - arc.word)
    return (10 if length >= 10 else min(length, 5)) + 100 * (arc.word < arc.head)
