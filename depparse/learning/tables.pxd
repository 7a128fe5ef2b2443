from libc.stdint cimport int16_t, int32_t, uint16_t, uint32_t, uint64_t

cdef enum:
    NARROW = 4  # this many weights fit in the slot itself

cdef struct Span:
    uint32_t start, count

cdef union Payload:
    int16_t weights[NARROW]
    Span span

cdef struct Slot:
    uint32_t key
    Payload payload


cdef class KeyTable:
    cdef object memory
    cdef Slot* slots
    cdef Slot* last
    cdef uint64_t capacity

    cdef _allocate(self, Py_ssize_t keys)
    cdef Slot* _insert(self, uint32_t key) noexcept nogil


cdef class WeightTable(KeyTable):
    cdef const int32_t[::1] bias
    cdef const int16_t[::1] weights
    cdef const uint16_t[::1] classes
    cdef readonly int width

    cdef void score(self, const uint32_t* keys, int count, int32_t* scores) noexcept nogil
