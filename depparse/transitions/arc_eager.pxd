from depparse.transitions.configuration cimport Configuration


cdef class Oracle:
    cdef int[::1] gold

    cdef int cost(self, Configuration state, int move) noexcept
    cdef int _queued_dependents(self, Configuration state, int head) noexcept
    cdef int _stacked_dependents(self, Configuration state, int head) noexcept
    cdef bint _has_arc_below_top(self, Configuration state) noexcept
    cdef check(self, Configuration state)
