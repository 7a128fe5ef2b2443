from depparse.transitions.configuration cimport Configuration

cdef enum:
    LANES = 16


cdef class HeadProbabilities:
    cdef const float[:, :, ::1] vectors
    cdef const float[:, :] distances
    cdef float[:, ::1] probabilities
    cdef int first_row, size

    cdef load(self, Configuration state)
    cdef void subtract_costs(self, Configuration state, float* scores) noexcept nogil


cdef inline float dot(const float* first, const float* second, Py_ssize_t size) noexcept nogil:
    """Separate sums let the compiler use vectors without reordering the additions."""
    cdef float[LANES] sums
    cdef float total = 0
    cdef Py_ssize_t block, lane
    for lane in range(LANES):
        sums[lane] = 0
    for block in range(size // LANES):
        for lane in range(LANES):
            sums[lane] += first[block * LANES + lane] * second[block * LANES + lane]
    for lane in range(LANES):
        total += sums[lane]
    return total
