# distutils: language = c++
"""CKY over the prefix trie, which binarises rules of any length as it goes."""

cimport cython
from libc.math cimport INFINITY
from libcpp.vector cimport vector

from pcfg.parsers.base cimport NONE, Chart, Item

# The best derivation so far of a state in the cell being filled. A part that lies in this same
# cell has no item yet, and is written as `in_cell(its state)`.
cdef struct Draft:
    int left, right, item
    bint queued

cdef struct Active:
    double score
    int node, item


cdef inline int in_cell(int state) noexcept nogil:
    return -2 - state


@cython.final
cdef class CkyParser(Chart):
    """Fills the cells that end at each word in turn, from the shortest to the longest.

    A cell is worked out in dense arrays; only what survives it becomes an item.
    """

    cdef vector[double] scores
    cdef vector[Draft] drafts
    cdef vector[int] touched, queue
    cdef vector[vector[Active]] actives  # by span
    cdef vector[double] column_scores  # of the constituents that end here, by start and symbol
    cdef vector[int] column_items, column_filled
    cdef const double[::1] priors
    cdef double beam, floor
    cdef bint keep_all

    def run(self, priors=None, double beam=INFINITY, bint keep_all=False):
        """Fills the chart.

        With `priors`, keep the constituents whose score plus prior is within `beam` of the best
        in their cell. `keep_all` also keeps the dotted rules that led nowhere, for a trace.
        """
        if beam < INFINITY and len(priors) != self.symbols:
            raise ValueError("pruning needs a prior for each symbol")
        self.priors, self.beam, self.keep_all = priors, beam, keep_all
        self.scores.assign(self.symbols + self.nodes, -INFINITY)
        self.drafts.resize(self.symbols + self.nodes)
        self.actives.resize((self.length + 1) * (self.length + 1))
        self.column_scores.assign(<size_t>(self.length + 1) * self.symbols, -INFINITY)
        self.column_items.resize(self.column_scores.size())
        cdef int start, end, split, place
        with nogil:
            for end in range(self.length + 1):
                for place in self.column_filled:
                    self.column_scores[place] = -INFINITY
                self.column_filled.clear()
                for start in range(end, -1, -1):
                    self.seed(start, end)
                    for split in range(start + 1, end):
                        self.combine(start, split, end)
                    self.close(start, end)
                    self.commit(start, end)
        if self.column_scores[self.start_symbol] > -INFINITY:
            self.goal = self.column_items[self.start_symbol]

    cdef int seed(self, int start, int end) except -1 nogil:
        cdef int index
        if start == end:
            for index in range(self.empty_rules.shape[0]):
                self.relax(self.symbols + self.empty_rules[index], 0, NONE, NONE)
        elif start + 1 == end:
            for index in range(self.word_offsets[start], self.word_offsets[end]):
                self.relax(self.word_symbols[index], self.word_scores[index], NONE, NONE)
        return 0

    cdef int combine(self, int start, int split, int end) except -1 nogil:
        """Move each dot over start..split across each constituent over split..end."""
        cdef const double* right = &self.column_scores[split * self.symbols]
        cdef const int* items = &self.column_items[split * self.symbols]
        cdef const int* symbols = &self.edge_symbols[0]
        cdef const int* nodes = &self.edge_nodes[0]
        cdef const double* best = &self.scores[self.symbols]
        cdef int possible = self.symbols if split + 1 == end else self.nonterminals
        cdef int index, symbol
        cdef double score
        cdef Active left
        for left in self.actives[start * (self.length + 1) + split]:
            for index in range(self.edge_offsets[left.node], self.edge_offsets[left.node + 1]):
                symbol = symbols[index]
                if symbol >= possible:
                    break
                score = left.score + right[symbol]
                if score > best[nodes[index]]:
                    self.relax(self.symbols + nodes[index], score, left.item, items[symbol])
        return 0

    cdef int close(self, int start, int end) except -1 nogil:
        """Apply all that adds no word: finishing a rule, beginning one, and empty constituents."""
        cdef size_t turn = 0
        cdef int state, index, node, opened, symbol
        cdef double score, total
        cdef bint prunes = self.beam < INFINITY and 1 < end - start < self.length
        self.floor = -INFINITY
        while turn < self.queue.size():
            state, turn = self.queue[turn], turn + 1
            self.drafts[state].queued = False
            score, node = self.scores[state], state - self.symbols
            if node < 0:
                for index in range(self.opening_offsets[state], self.opening_offsets[state + 1]):
                    opened = self.symbols + self.opening_nodes[index]
                    self.relax(opened, score, NONE, in_cell(state))
            else:
                for index in range(self.ending_offsets[node], self.ending_offsets[node + 1]):
                    symbol, total = self.ending_symbols[index], score + self.ending_scores[index]
                    if prunes:
                        if total + self.priors[symbol] < self.floor:
                            continue
                        self.floor = max(self.floor, total + self.priors[symbol] - self.beam)
                    self.relax(symbol, total, in_cell(state), NONE)
            if self.empty_rules.shape[0]:
                self.cross_empty(state, start, end)
        self.queue.clear()
        return 0

    cdef int cross_empty(self, int state, int start, int end) except -1 nogil:
        """Join a state of this cell with an empty part to its left or right."""
        cdef size_t index
        cdef int other
        cdef Active left
        if state >= self.symbols:
            self.extend(state - self.symbols, self.scores[state], in_cell(state), end, start == end)
        elif start < end:
            for left in self.actives[start * (self.length + 2)]:
                self.extend(left.node, left.score, left.item, end, True)
        else:
            for index in range(self.touched.size()):
                other = self.touched[index]
                if other >= self.symbols:
                    self.extend(other - self.symbols, self.scores[other], in_cell(other), end, True)
        return 0

    cdef int extend(self, int node, double score, int left, int end, bint here) except -1 nogil:
        """Move a dot across the constituents of this cell, or else the empty ones at `end`."""
        cdef int index, symbol, state, place
        for index in range(self.edge_offsets[node], self.edge_offsets[node + 1]):
            symbol, state = self.edge_symbols[index], self.symbols + self.edge_nodes[index]
            place = end * self.symbols + symbol
            if here:
                self.relax(state, score + self.scores[symbol], left, in_cell(symbol))
            else:
                self.relax(state, score + self.column_scores[place], left, self.column_items[place])
        return 0

    cdef inline int relax(self, int state, double score, int left, int right) except -1 nogil:
        if score > self.scores[state]:
            if self.scores[state] == -INFINITY:
                self.touched.push_back(state)
            if not self.drafts[state].queued:
                self.queue.push_back(state)
            self.scores[state], self.drafts[state] = score, Draft(left, right, NONE, True)
        return 0

    cdef int commit(self, int start, int end) except -1 nogil:
        cdef int state, node, place, right
        for state in self.touched:
            node, right = state - self.symbols, self.drafts[state].right
            if node < 0 and self.survives(state):
                place = start * self.symbols + state
                self.column_scores[place] = self.scores[state]
                self.column_items[place] = self.item_of(in_cell(state), start, end)
                self.column_filled.push_back(place)
            elif node >= 0 and self.edge_offsets[node] < self.edge_offsets[node + 1]:
                if right >= 0 or (right != NONE and self.survives(in_cell(right))):
                    self.actives[start * (self.length + 1) + end].push_back(
                        Active(self.scores[state], node, self.item_of(in_cell(state), start, end))
                    )
            elif self.keep_all:
                self.item_of(in_cell(state), start, end)
        for state in self.touched:
            self.scores[state] = -INFINITY
        self.touched.clear()
        return 0

    cdef inline bint survives(self, int symbol) noexcept nogil:
        return self.floor == -INFINITY or self.scores[symbol] + self.priors[symbol] >= self.floor

    cdef int item_of(self, int part, int start, int end) except -2 nogil:
        """Make items of a draft and of the drafts that it is built from."""
        if part >= NONE:
            return part
        cdef int state = in_cell(part)
        cdef Draft* draft = &self.drafts[state]
        cdef int left, right
        if draft.item == NONE:
            left = self.item_of(draft.left, start, end)
            right = self.item_of(draft.right, start, end)
            draft.item = self.append(Item(state, start, end, left, right, self.scores[state]))
        return draft.item
