# distutils: language = c++
"""Left-corner parsing: a finished constituent predicts the rules that begin with it."""

cimport cython

from pcfg.parsers.agenda cimport AgendaChart
from pcfg.parsers.base cimport NONE, Item, Link


@cython.final
cdef class LeftCornerParser(AgendaChart):
    """A parser that predicts a rule once its first symbol is found."""

    def run(self):
        cdef int end, index
        with nogil:
            for end in range(self.length + 1):
                for index in range(self.empty_rules.shape[0]):
                    self.add(self.symbols + self.empty_rules[index], end, end, NONE, NONE, 0)
                if end:
                    self.scan(end)
                self.empty_agenda()
        self.goal = self.find(self.start_symbol, 0, self.length)

    cdef int process(self, int number) except -1 nogil:
        if self.items[number].state < self.symbols:
            self.predict(number)
            self.complete(number)
        else:
            self.advance(number)
        self.listed[number] = True
        return 0

    cdef int scan(self, int end) except -1 nogil:
        cdef int index
        for index in range(self.word_offsets[end - 1], self.word_offsets[end]):
            self.add(self.word_symbols[index], end - 1, end, NONE, NONE, self.word_scores[index])
        return 0

    cdef int predict(self, int number) except -1 nogil:
        """B over i..j gives A -> B . C over i..j."""
        cdef Item corner = self.items[number]
        cdef int index, state
        for index in range(
            self.opening_offsets[corner.state], self.opening_offsets[corner.state + 1]
        ):
            state = self.symbols + self.opening_nodes[index]
            self.add(state, corner.start, corner.end, NONE, number, corner.score)
        return 0

    cdef int complete(self, int number) except -1 nogil:
        """A -> B . C over i..j and C over j..k give A -> B C . over i..k."""
        cdef Item found = self.items[number]
        cdef int place = self.customers.first(found.start, found.state)
        cdef Link link
        while place != NONE:
            link = self.customers.links[place]
            self.attach(link.item, number, link.next_state)
            place = link.following
        if found.start == found.end and not self.listed[number]:
            self.constituents.add(found.start, found.state, number, NONE)
        return 0

    cdef int advance(self, int number) except -1 nogil:
        """Finish the rules that end at this dot, and wait for what the others need."""
        cdef Item item = self.items[number]
        cdef int index, symbol, state, place, node = item.state - self.symbols
        for index in range(self.ending_offsets[node], self.ending_offsets[node + 1]):
            symbol = self.ending_symbols[index]
            self.add(
                symbol, item.start, item.end, number, NONE, item.score + self.ending_scores[index]
            )
        if item.right == NONE:  # an empty rule; the root's other rules are predicted
            return 0
        for index in range(self.edge_offsets[node], self.edge_offsets[node + 1]):
            symbol, state = self.edge_symbols[index], self.symbols + self.edge_nodes[index]
            if not self.listed[number]:
                self.customers.add(item.end, symbol, number, state)
            place = self.constituents.first(item.end, symbol)  # an empty one, already finished
            if place != NONE:
                self.attach(number, self.constituents.links[place].item, state)
        return 0
