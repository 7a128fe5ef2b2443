from libc.stdint cimport uint32_t, uint64_t

cdef extern from "hashing.h" nogil:
    enum:
        LINE, LANES

    ctypedef struct Lines:
        const char* first
        uint64_t count

    bint HAS_AVX2
    const uint32_t* NO_SALTS
    void PREFETCH(const void* address)
    uint64_t mix(uint64_t state, uint32_t value)
    const char* line_of(Lines lines, uint32_t key)
    void make_keys(
        const uint32_t* templates, const uint32_t* end, const uint32_t* values,
        uint32_t salt, Lines lines, uint32_t* keys,
    )
    void make_lanes_of_keys(
        const uint32_t* templates, const uint32_t* end, const uint32_t* values,
        const uint32_t* salts, int lanes, uint32_t* keys,
    )
