# distutils: language = c++
"""Bottom-up chart parsing with an agenda. It weighs nothing: it packs every parse in a forest."""

import numpy as np

from pcfg.parsers.base cimport NONE, Chart, Item, Link, Lists

from pcfg.parsers.base import ChartOverflow

cdef enum:
    MAX_WAYS = 64_000_000  # a gigabyte


cdef class ChartParser(Chart):
    """A bottom-up chart parser.

    A passive edge is a finished constituent; an active edge is a rule with a dot in it.
    """

    def run(self):
        self.active, self.passive = Lists(self), Lists(self)
        self.own_scores = np.concatenate([[0.0], self.ending_scores, self.word_scores])
        cdef int position, index, number, first_word = 1 + self.ending_scores.shape[0]
        with nogil:
            for position in range(self.length, -1, -1):
                for index in range(self.empty_rules.shape[0]):
                    number = self.symbols + self.empty_rules[index]
                    self.add(number, position, position, NONE, NONE, 0)
                if position:
                    for index in range(
                        self.word_offsets[position - 1], self.word_offsets[position]
                    ):
                        number = self.word_symbols[index]
                        self.add(number, position - 1, position, NONE, NONE, first_word + index)
            while not self.agenda.empty():
                number = self.agenda.back()
                self.agenda.pop_back()
                if self.items[number].state < self.symbols:
                    self.introduce_passive(number)
                else:
                    self.introduce_active(number)
        self.goal = self.find(self.start_symbol, 0, self.length)

    cdef int introduce_passive(self, int number) except -1 nogil:
        cdef Item edge = self.items[number]
        cdef int index, state, place = self.active.first(edge.start, edge.state)
        cdef Link link
        self.passive.add(edge.start, edge.state, number, NONE)
        for index in range(self.opening_offsets[edge.state], self.opening_offsets[edge.state + 1]):
            state = self.symbols + self.opening_nodes[index]  # the bottom-up rule
            self.add(state, edge.start, edge.end, NONE, number, 0)
        while place != NONE:
            link = self.active.links[place]
            self.fundamental_rule(link.item, number, link.next_state)
            place = link.following
        return 0

    cdef int introduce_active(self, int number) except -1 nogil:
        cdef Item edge = self.items[number]
        cdef int index, symbol, state, place, node = edge.state - self.symbols
        for index in range(self.ending_offsets[node], self.ending_offsets[node + 1]):
            self.add(self.ending_symbols[index], edge.start, edge.end, number, NONE, 1 + index)
        if edge.right == NONE:  # an empty rule; the bottom-up rule starts the root's others
            return 0
        for index in range(self.edge_offsets[node], self.edge_offsets[node + 1]):
            symbol, state = self.edge_symbols[index], self.symbols + self.edge_nodes[index]
            self.active.add(edge.end, symbol, number, state)
            place = self.passive.first(edge.end, symbol)
            while place != NONE:
                self.fundamental_rule(number, self.passive.links[place].item, state)
                place = self.passive.links[place].following
        return 0

    cdef int fundamental_rule(self, int active, int passive, int state) except -1 nogil:
        """A -> x . B y over i..j and B over j..k give A -> x B . y over i..k."""
        return self.add(
            state, self.items[active].start, self.items[passive].end, active, passive, 0
        )

    cdef int add(self, int state, int start, int end, int left, int right, int own) except -1 nogil:
        """Adds an edge to the agenda, or another way to build one that exists."""
        cdef int number = self.find(state, start, end)
        if number == NONE:
            number = self.offer(state, start, end, left, right, 0)
            self.first_way.push_back(NONE)
            self.agenda.push_back(number)
        if self.ways.size() == <size_t>MAX_WAYS:
            with gil:
                raise ChartOverflow
        self.ways.push_back(Way(left, right, self.first_way[number], own))
        self.first_way[number] = self.ways.size() - 1
        return 0
