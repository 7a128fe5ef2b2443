# Saved models hold keys made by these functions: changing them needs a new format version.
from libc.stdint cimport uint32_t, uint64_t

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define PREFETCH(address) __builtin_prefetch(address)
    #else
    #define PREFETCH(address) ((void)0)
    #endif
    """
    void PREFETCH(const void* address) nogil

cdef enum:
    LINE = 64  # bytes in a cache line

# The cache lines of the table in which keys will be looked up. All zeros will do for no table.
cdef struct Lines:
    const char* first
    uint64_t count

# Each template is a row of `stride` numbers in `parts`: how many atoms it has, and then which.
cdef struct Templates:
    const int* parts
    const uint32_t* seeds
    int count, stride


cdef inline uint64_t mix(uint64_t state, uint32_t value) noexcept nogil:
    state = (state + value + 1) * 0x9E3779B97F4A7C15ULL
    return state ^ (state >> 29)


cdef inline uint32_t finish(uint64_t state) noexcept nogil:
    """A feature's key. It is never 0, which marks a free slot in a table."""
    cdef uint32_t key = state >> 32
    return key + (key == 0)


cdef inline const char* line_of(Lines lines, uint32_t key) noexcept nogil:
    return lines.first + (key * lines.count >> 32) * <int>LINE


cdef inline void make_keys(
    Templates templates, const uint32_t* atoms, uint32_t salt, Lines lines, uint32_t* keys
) noexcept nogil:
    """Each key's line is requested at once, and arrives while the next keys are hashed."""
    cdef const int* parts = templates.parts
    cdef const uint32_t* seed = templates.seeds
    cdef const uint32_t* end = seed + templates.count
    cdef uint64_t state
    cdef int part
    while seed < end:
        state = mix(<uint64_t>(seed[0] + salt) << 32, atoms[parts[1]])
        if parts[0] > 1:
            state = mix(state, atoms[parts[2]])
            if parts[0] > 2:
                state = mix(state, atoms[parts[3]])
                for part in range(4, parts[0] + 1):
                    state = mix(state, atoms[parts[part]])
        keys[0] = finish(state)
        PREFETCH(line_of(lines, keys[0]))
        parts, seed, keys = parts + templates.stride, seed + 1, keys + 1
