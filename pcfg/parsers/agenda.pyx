# distutils: language = c++
"""The bookkeeping of the parsers that keep each item's best score and give it a turn."""

from libcpp.vector cimport vector

from pcfg.parsers.base cimport NONE, Chart, Lists


cdef class AgendaChart(Chart):
    """A chart with an agenda of the items that are yet to be processed.

    An item whose score improves after its turn goes back on the agenda.

    Short spans go first, so that only a unary chain can make that happen.
    """

    def __init__(self, trie, words, int start_symbol):
        super().__init__(trie, words, start_symbol)
        self.customers, self.constituents = Lists(self), Lists(self)
        self.agenda.resize(self.length + 1)

    cdef int attach(self, int left, int right, int state) except -1 nogil:
        cdef double score = self.items[left].score + self.items[right].score
        return self.add(state, self.items[left].start, self.items[right].end, left, right, score)

    cdef int add(
        self, int state, int start, int end, int left, int right, double score
    ) except -1 nogil:
        cdef int number = self.offer(state, start, end, left, right, score)
        if number == <int>self.listed.size():
            self.listed.push_back(False)
            self.queued.push_back(False)
        return 0 if number == NONE else self.schedule(number)

    cdef int schedule(self, int number) except -1 nogil:
        if not self.queued[number]:
            self.queued[number] = True
            self.agenda[self.items[number].start].push_back(number)
            self.latest_start = max(self.latest_start, self.items[number].start)
        return 0

    cdef int empty_agenda(self) except -1 nogil:
        cdef vector[int] turn
        cdef int number
        while self.latest_start >= 0:
            if self.agenda[self.latest_start].empty():
                self.latest_start -= 1
                continue
            turn.clear()
            turn.swap(self.agenda[self.latest_start])
            for number in turn:
                self.queued[number] = False
                self.process(number)
        return 0

    cdef int process(self, int number) except -1 nogil:
        with gil:
            raise NotImplementedError
