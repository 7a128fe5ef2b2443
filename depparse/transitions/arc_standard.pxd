from depparse.transitions.configuration cimport Configuration


cdef class ArcStandard(Configuration):
    pass
