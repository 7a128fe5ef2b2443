# distutils: language = c++
"""Earley's items on one heap, as in Dijkstra's algorithm: each is final when it is popped."""

cimport cython
from libcpp.pair cimport pair
from libcpp.queue cimport priority_queue

from pcfg.parsers.base cimport NONE
from pcfg.parsers.earley cimport EarleyRules


@cython.final
cdef class BestFirstParser(EarleyRules):
    """Earley's rules in best-first order.

    No rule raises a score, so nothing popped later can improve on an item popped now.
    """

    cdef priority_queue[pair[double, int]] heap

    def run(self):
        self.prepare(predict_once=True, filter_grammar=True)
        cdef int position, number
        with nogil:
            self.predict(self.start_symbol, 0)
            for position in range(self.length):
                self.scan(position)
            while not self.heap.empty() and self.goal == NONE:
                number = self.heap.top().second
                self.heap.pop()
                if self.listed[number]:
                    continue  # an entry left behind by an improvement
                if self._is_goal(number):
                    self.goal = number
                else:
                    self.process(number)

    cdef int schedule(self, int number) except -1 nogil:
        self.heap.push(pair[double, int](self.items[number].score, number))
        return 0

    cdef bint _is_goal(self, int number) noexcept nogil:
        return (
            self.items[number].state == self.start_symbol
            and self.items[number].end - self.items[number].start == self.length
        )
