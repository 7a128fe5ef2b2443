from depparse.transitions.configuration cimport Configuration

cdef extern from "scoring.h" nogil:
    enum:
        SUM_LANES

    void add_scaled_rows(const float**, const float*, Py_ssize_t count, Py_ssize_t size, float*)
    void score_rectified(const float*, const float*, Py_ssize_t count, Py_ssize_t size, float*)

cdef enum:
    GATHERED = 64  # rows that are added at a time
    PADDING = 32  # `add_scaled_rows` is fastest on a multiple of this


cdef class HeadProbabilities:
    cdef const float[:, :, ::1] vectors
    cdef const float[:, :] distances
    cdef float[:, ::1] probabilities
    cdef float[:, ::1] as_heads
    cdef int first_row, size

    cdef load(self, Configuration state)
    cdef void _add_products(self, const float* dependent, Py_ssize_t size, float* sums) noexcept
    cdef void subtract_costs(self, Configuration state, float* scores) noexcept nogil
