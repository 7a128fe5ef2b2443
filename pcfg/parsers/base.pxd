from libcpp.vector cimport vector

cdef enum:
    NONE = -1

# A state below `symbols` is a finished constituent, whose `left` is the item that ended its rule.
# Any other is `symbols` plus a trie node: `left` is the item before the dot moved over `right`.
cdef struct Item:
    int state
    short start, end
    int left, right
    double score

# In a list of customers, `next_state` is what the item becomes once it has its symbol.
cdef struct Link:
    int item, next_state, following


cdef class Lists:
    cdef vector[int] heads
    cdef vector[Link] links
    cdef Py_ssize_t symbols

    cdef int first(self, int position, int symbol) noexcept nogil
    cdef int add(self, int position, int symbol, int item, int next_state) except -1 nogil


cdef class Chart:
    cdef const int[::1] edge_offsets, edge_symbols, edge_nodes
    cdef const int[::1] ending_offsets, ending_symbols
    cdef const double[::1] ending_scores
    cdef const int[::1] root_offsets, root_nodes, opening_offsets, opening_nodes, empty_rules
    cdef const int[::1] word_offsets, word_symbols
    cdef const double[::1] word_scores
    cdef readonly int symbols, nonterminals, nodes, length, start_symbol, goal

    cdef vector[Item] items
    cdef vector[int] index
    cdef int index_bits

    cdef int append(self, Item item) except -1 nogil
    cdef int find(self, int state, int start, int end) noexcept nogil
    cdef int offer(
        self, int state, int start, int end, int left, int right, double score
    ) except -2 nogil
    cdef int _slot(self, int state, int start, int end) noexcept nogil
    cdef int _grow_index(self) except -1 nogil
