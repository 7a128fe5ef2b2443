# distutils: language = c++
"""Earley's algorithm with weights: predict, scan and complete, a column at a time."""

cimport cython

import numpy as np

from pcfg.parsers.agenda cimport AgendaChart
from pcfg.parsers.base cimport NONE, Item, Link


cdef class EarleyRules(AgendaChart):
    """The inference rules, which the best-first parser applies in another order."""

    cdef int process(self, int number) except -1 nogil:
        cdef Item item = self.items[number]
        cdef bint is_first_turn = not self.listed[number]
        self.listed[number] = True
        if item.state < self.symbols:
            if is_first_turn:
                self.constituents.add(item.start, item.state, number, NONE)
            return self.complete(number)
        cdef int index, symbol, state, place, node = item.state - self.symbols
        for index in range(self.ending_offsets[node], self.ending_offsets[node + 1]):
            symbol = self.ending_symbols[index]
            self.add(
                symbol, item.start, item.end, number, NONE, item.score + self.ending_scores[index]
            )
        for index in range(self.edge_offsets[node], self.edge_offsets[node + 1]):
            symbol, state = self.edge_symbols[index], self.symbols + self.edge_nodes[index]
            if is_first_turn:
                self.customers.add(item.end, symbol, number, state)
                if symbol < self.nonterminals:
                    self.predict(symbol, item.end)
            place = self.constituents.first(item.end, symbol)  # those that had their turn earlier
            while place != NONE:
                self.attach(number, self.constituents.links[place].item, state)
                place = self.constituents.links[place].following
        return 0

    cdef int predict(self, int symbol, int position) except -1 nogil:
        """A -> x . B y ending at j gives B -> . z over j..j."""
        cdef Py_ssize_t flag = <Py_ssize_t>position * self.nonterminals + symbol
        if self.predict_once and self.predicted[flag]:
            return 0
        self.predicted[flag] = True
        cdef int index
        for index in range(self.root_offsets[symbol], self.root_offsets[symbol + 1]):
            if self.live[self.root_nodes[index]]:
                self.add(self.symbols + self.root_nodes[index], position, position, NONE, NONE, 0)
        return 0

    cdef int scan(self, int position) except -1 nogil:
        """The word is a constituent over j..j+1, which `complete` hands to its customers."""
        cdef int index, symbol
        for index in range(self.word_offsets[position], self.word_offsets[position + 1]):
            symbol = self.word_symbols[index]
            self.add(symbol, position, position + 1, NONE, NONE, self.word_scores[index])
        return 0

    cdef int complete(self, int number) except -1 nogil:
        """A -> x . B y over i..j and B over j..k give A -> x B . y over i..k."""
        cdef int place = self.customers.first(self.items[number].start, self.items[number].state)
        cdef Link link
        while place != NONE:
            link = self.customers.links[place]
            self.attach(link.item, number, link.next_state)
            place = link.following
        return 0

    cdef prepare(self, bint predict_once, bint filter_grammar):
        self.predict_once = predict_once
        self.predicted.assign(<size_t>(self.length + 1) * self.nonterminals, False)
        self.live.assign(self.nodes, True)
        if filter_grammar:
            self._keep_rules_for_the_words()

    cdef _keep_rules_for_the_words(self):
        """Drop each edge and node that leads only to rules with a word that the sentence lacks."""
        usable = np.arange(self.symbols) < self.nonterminals
        usable[self.word_symbols] = True
        kept = usable[self.edge_symbols].view(np.uint8)
        cdef unsigned char[::1] keep = kept
        cdef int node, index
        for node in range(self.nodes - 1, -1, -1):
            self.live[node] = self.ending_offsets[node] < self.ending_offsets[node + 1]
            for index in range(self.edge_offsets[node], self.edge_offsets[node + 1]):
                keep[index] &= self.live[self.edge_nodes[index]]
                self.live[node] |= keep[index]
        edges = np.flatnonzero(kept)
        self.edge_offsets = np.searchsorted(edges, self.edge_offsets).astype(np.int32)
        self.edge_symbols = np.asarray(self.edge_symbols)[edges]
        self.edge_nodes = np.asarray(self.edge_nodes)[edges]


@cython.final
cdef class EarleyParser(EarleyRules):
    """Earley's parser, which works from left to right and predicts from the top."""

    def run(self, bint predict_once=True, bint filter_grammar=True):
        self.prepare(predict_once, filter_grammar)
        cdef int column
        with nogil:
            self.predict(self.start_symbol, 0)
            for column in range(self.length + 1):
                if column:
                    self.scan(column - 1)
                self.empty_agenda()
        self.goal = self.find(self.start_symbol, 0, self.length)
