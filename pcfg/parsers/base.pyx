# distutils: language = c++
"""What the parsers share: the grammar's tables, the sentence, and the store of items."""

cimport cython
from libc.stdint cimport uint64_t

import numpy as np

cdef enum:
    MAX_ENTRIES = 32_000_000  # of items, or of list links: under a gigabyte


class ChartOverflow(Exception):
    """The sentence needs more memory than a chart may take."""


@cython.final
cdef class Lists:
    """A linked list of items for each position and symbol, newest first."""

    def __cinit__(self, Chart chart not None):
        self.symbols = chart.symbols
        self.heads.assign((chart.length + 1) * self.symbols, NONE)

    cdef int first(self, int position, int symbol) noexcept nogil:
        return self.heads[position * self.symbols + symbol]

    cdef int add(self, int position, int symbol, int item, int next_state) except -1 nogil:
        if self.links.size() == <size_t>MAX_ENTRIES:
            with gil:
                raise ChartOverflow
        self.links.push_back(Link(item, next_state, self.first(position, symbol)))
        self.heads[position * self.symbols + symbol] = self.links.size() - 1
        return 0


cdef class Chart:
    """One sentence's items. `words` lists, for each position, (terminal, log probability)."""

    def __init__(self, trie, words, int start_symbol):
        self.edge_offsets, self.edge_symbols, self.edge_nodes = trie.edges
        self.ending_offsets, self.ending_symbols, self.ending_scores = trie.endings
        self.root_offsets, self.root_nodes = trie.roots
        self.opening_offsets, self.opening_nodes = trie.openings
        self.empty_rules = trie.empty_rules
        self.symbols, self.nonterminals, self.nodes = trie.symbols, trie.nonterminals, trie.nodes
        readings = [reading for word in words for reading in word]
        terminals = np.array([terminal for terminal, _ in readings], np.int32)
        if ((terminals < self.nonterminals) | (terminals >= self.symbols)).any():
            raise ValueError("a word is not a terminal of the grammar")
        if not 0 <= start_symbol < self.nonterminals or len(words) >= 1 << 15:
            raise ValueError("the start symbol or the sentence's length is out of range")
        self.word_offsets = np.cumsum([0, *map(len, words)], dtype=np.int32)
        self.word_symbols = terminals
        self.word_scores = np.array([score for _, score in readings], np.float64)
        self.length, self.start_symbol, self.goal = len(words), start_symbol, NONE
        self.index_bits = 10
        self.index.assign(1 << self.index_bits, NONE)

    cdef int append(self, Item item) except -1 nogil:
        if self.items.size() == <size_t>MAX_ENTRIES:
            with gil:
                raise ChartOverflow
        self.items.push_back(item)
        return self.items.size() - 1

    cdef int find(self, int state, int start, int end) noexcept nogil:
        return self.index[self._slot(state, start, end)]

    cdef int offer(
        self, int state, int start, int end, int left, int right, double score
    ) except -2 nogil:
        """Keep the better derivation, in constant time. Gives the item if it is new or improved."""
        cdef int slot = self._slot(state, start, end)
        cdef int item = self.index[slot]
        if item == NONE:
            item = self.append(Item(state, start, end, left, right, score))
            self.index[slot] = item
            if 2 * self.items.size() > self.index.size():
                self._grow_index()
        elif score > self.items[item].score:
            self.items[item] = Item(state, start, end, left, right, score)
        else:
            return NONE
        return item

    cdef int _slot(self, int state, int start, int end) noexcept nogil:
        cdef uint64_t key = <uint64_t>state << 32 | start << 16 | end
        cdef int slot = key * 0x9E3779B97F4A7C15ULL >> (64 - self.index_bits)
        cdef Item* item
        while self.index[slot] != NONE:
            item = &self.items[self.index[slot]]
            if item.state == state and item.start == start and item.end == end:
                break
            slot = (slot + 1) & (self.index.size() - 1)
        return slot

    cdef int _grow_index(self) except -1 nogil:
        self.index_bits += 1
        self.index.assign(1 << self.index_bits, NONE)
        cdef size_t number
        cdef Item item
        for number in range(self.items.size()):
            item = self.items[number]
            self.index[self._slot(item.state, item.start, item.end)] = number
        return 0

    def __len__(self):
        return self.items.size()

    def item(self, size_t number):
        """(state, start, end, left, right, score)"""
        cdef Item item = self.items.at(number)
        return item.state, item.start, item.end, item.left, item.right, item.score
