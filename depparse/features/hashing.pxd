# Saved models hold keys made by these functions: changing them needs a new format version.
from libc.stdint cimport uint32_t, uint64_t


cdef inline uint64_t mix(uint64_t state, uint32_t value) noexcept nogil:
    state = (state + value + 1) * 0x9E3779B97F4A7C15ULL
    return state ^ (state >> 29)


cdef inline uint32_t finish(uint64_t state) noexcept nogil:
    """A feature's key. It is never 0, which marks a free slot in a table."""
    cdef uint32_t key = state >> 32
    return key + (key == 0)
