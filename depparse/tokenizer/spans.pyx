"""The loops over a text's tokens, which are spans of it."""

from libc.string cimport memcpy

cdef extern from "Python.h":
    str PyUnicode_DecodeASCII(const char*, Py_ssize_t, const char*)


def with_ranges(list miscs not None, const Py_ssize_t[:] starts, const Py_ssize_t[:] ends):
    """Each start of a MISC column, followed by its TokenRange."""
    cdef char[64] buffer
    cdef char* stop = buffer + sizeof(buffer)
    cdef char* first
    cdef Py_ssize_t index
    cdef list completed = []
    for index in range(min(len(miscs), len(starts), len(ends))):
        first = _prepend_number(ends[index], stop) - 1
        first[0] = b":"
        first = _prepend_number(starts[index], first) - 11
        memcpy(first, b"TokenRange=", 11)
        completed.append(<str?>miscs[index] + PyUnicode_DecodeASCII(first, stop - first, NULL))
    return completed


cdef inline char* _prepend_number(size_t number, char* first) noexcept:
    while True:
        first -= 1
        first[0], number = <char>(48 + number % 10), number // 10
        if not number:
            return first
