"""The compiled feature extractor: a hashed key for each template, from a configuration."""

cimport cython
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from cpython.object cimport PyObject
from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from depparse.features.hashing cimport LANES, Lines, make_keys, make_lanes_of_keys
from depparse.transitions.configuration cimport (
    LEFT_ARC, NOTHING, REDUCE, RIGHT_ARC, ROOT, Arc, Configuration, Node, if_present
)

cdef enum:
    STACK, QUEUE, HEAD, LEFT, LEFT2, RIGHT, RIGHT2, PREV, NEXT

cdef enum:
    LABEL, LVALENCY, RVALENCY, LLABELS, RLABELS, DISTANCE, CAN_LA, CAN_RE, FIRST_COLUMN

# Where a node has what each step from HEAD on, and each reader before DISTANCE, looks up.
cdef Node node
cdef Py_ssize_t[5] STEP_FIELDS = [
    _field(&node.head), _field(&node.left.outermost), _field(&node.left.second),
    _field(&node.right.outermost), _field(&node.right.second),
]
cdef Py_ssize_t[5] READER_FIELDS = [
    _field(&node.label), _field(&node.left.count), _field(&node.right.count),
    _field(&node.left.labels), _field(&node.right.labels),
]

cdef uint32_t no_value = <uint32_t>NOTHING, root_value = no_value - 1
NO_VALUE, ROOT_VALUE = no_value, root_value


cdef Py_ssize_t _field(const void* member) noexcept:
    return <const int*>member - <const int*>&node


@cython.final
cdef class Extractor:
    """Compiled templates, bound to the encoded words of one batch of sentences.

    Its own `words` start with a row for no word and one for the root, which saves two branches.
    """

    def __cinit__(self, program, const uint32_t[:, ::1] words not None):
        if words.shape[1] != program.width:
            raise ValueError("the words were encoded for another program")
        self.positions, self.readers = program.positions, program.readers
        self.packed, self.word_atoms = program.packed, program.word_atoms
        self.size, self.word_count, self.width = len(program.templates), len(words), words.shape[1]
        cdef Py_ssize_t column, cells = self.word_count * self.width
        cdef Py_ssize_t scratch = (2 * len(self.positions) + len(self.readers) + self.size) * LANES
        self.words = <uint32_t*>PyMem_Calloc(2 * self.width + cells + scratch, 4)
        if not self.words:
            raise MemoryError
        for column in range(self.width):
            self.words[column], self.words[self.width + column] = no_value, root_value
        if cells:
            memcpy(self.words + 2 * self.width, &words[0, 0], 4 * cells)
        self.values = self.words + 2 * self.width + cells
        self.keys = self.values + len(self.readers) * LANES
        self.located = <int*>self.keys + self.size * LANES
        self.rows = self.located + len(self.positions) * LANES

    def __dealloc__(self):
        PyMem_Free(self.words)

    cdef const uint32_t* extract(
        self, Configuration state, uint32_t salt, Lines lines
    ) noexcept nogil:
        """The keys, valid until the next call. Another `salt` gives other keys."""
        self.read_atoms(state)
        cdef const uint32_t* first = &self.packed[0]
        make_keys(first, first + self.packed.shape[0], self.values, salt, lines, self.keys)
        return self.keys

    cdef void read_atoms(self, Configuration state) noexcept nogil:
        cdef PyObject* only = <PyObject*>state
        _read_atoms(self, &only, 1, 1)

    cdef const uint32_t* extract_lanes(
        self, PyObject** states, const uint32_t* salts, int lanes
    ) noexcept nogil:
        """The keys of up to LANES states, as [templates][LANES]. There are LANES `salts`."""
        _read_atoms(self, states, lanes, LANES)
        cdef const uint32_t* first = &self.packed[0]
        make_lanes_of_keys(
            first, first + self.packed.shape[0], self.values, salts, lanes, self.keys
        )
        return self.keys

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


cdef inline void _read_atoms(
    Extractor own, PyObject** states, int lanes, int stride
) noexcept nogil:
    """Fills the extractor's `values` as [atoms][stride], with a lane for each state."""
    cdef const int* readers = &own.readers[0, 0]
    cdef const Node* nodes[LANES]
    cdef const uint32_t* column
    cdef const int* source
    cdef uint32_t* values
    cdef Py_ssize_t index
    cdef int lane, reader
    for lane in range(lanes):
        nodes[lane] = (<Configuration>states[lane]).nodes
    _locate(own, states, nodes, lanes, stride)
    for index in range(own.word_atoms):
        source, values = own.rows + readers[2 * index] * stride, own.values + index * stride
        column = own.words + readers[2 * index + 1] - FIRST_COLUMN
        for lane in range(lanes):
            values[lane] = column[<size_t>source[lane] * own.width]
    for index in range(own.word_atoms, own.readers.shape[0]):
        source, values = own.located + readers[2 * index] * stride, own.values + index * stride
        if (reader := readers[2 * index + 1]) < DISTANCE:
            _read_field(nodes, source, READER_FIELDS[reader], lanes, <int*>values)
        else:
            for lane in range(lanes):
                values[lane] = _read_state(<Configuration>states[lane], reader)


cdef inline void _locate(
    Extractor own, PyObject** states, const Node** nodes, int lanes, int stride
) noexcept nogil:
    """Finds the word at each position, and its row in `words`."""
    cdef const int* positions = &own.positions[0, 0]
    cdef int[LANES] first_rows
    cdef int* located
    cdef int* rows
    cdef const int* source
    cdef Py_ssize_t index
    cdef int lane, locator, argument, word
    for lane in range(lanes):
        first_rows[lane] = (<Configuration>states[lane]).first_row
    for index in range(own.positions.shape[0]):
        locator, argument = positions[2 * index], positions[2 * index + 1]
        located, rows = own.located + index * stride, own.rows + index * stride
        source = own.located + argument * stride
        if locator == STACK:
            for lane in range(lanes):
                located[lane] = (<Configuration>states[lane]).stack_word(argument)
        elif locator == QUEUE:
            for lane in range(lanes):
                located[lane] = (<Configuration>states[lane]).queue_word(argument)
        elif locator == PREV:
            for lane in range(lanes):
                located[lane] = (source[lane] - 1) | -(source[lane] <= 1)
        elif locator == NEXT:
            for lane in range(lanes):
                word = source[lane]
                located[lane] = (word + 1) | -(
                    (word <= ROOT) | (word >= (<Configuration>states[lane]).size)
                )
        else:
            _read_field(nodes, source, STEP_FIELDS[locator - HEAD], lanes, located)
        for lane in range(lanes):
            rows[lane] = located[lane] + 1 + (first_rows[lane] & -(located[lane] > ROOT))


cdef inline void _read_field(
    const Node** nodes, const int* words, Py_ssize_t field, int lanes, int* found
) noexcept nogil:
    """That field of each lane's word, or NOTHING for a word that is not there."""
    cdef int lane, word
    for lane in range(lanes):
        word = words[lane]
        found[lane] = if_present(word, (<const int*>&nodes[lane][max(word, <int>ROOT)])[field])


cdef inline uint32_t _read_state(Configuration state, int reader) noexcept nogil:
    if reader == DISTANCE:
        return _distance(state.arc(RIGHT_ARC))
    return state.allows(LEFT_ARC if reader == CAN_LA else REDUCE)


cdef inline uint32_t _distance(Arc arc) noexcept nogil:
    """1 to 4, 5 for 5 to 9, and 10 for the rest; and 100 more if the two words were swapped."""
    if arc.head <= ROOT or arc.word <= ROOT:
        return no_value
    cdef int length = max(arc.word - arc.head, arc.head - arc.word)
    return (10 if length >= 10 else min(length, 5)) + 100 * (arc.word < arc.head)
