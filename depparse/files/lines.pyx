"""Counts line ends, which every byte of input is searched for."""

from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND
from libc.stdint cimport uint8_t, uint16_t


def count_line_ends(str text not None):
    """As `text.count("\\n")`, in a loop that the compiler turns into vector instructions."""
    cdef const uint8_t* narrow = <const uint8_t*>PyUnicode_DATA(text)
    cdef const uint16_t* wide = <const uint16_t*>narrow
    cdef Py_ssize_t at, size = len(text)
    cdef unsigned count = 0
    if PyUnicode_KIND(text) == 4 or size >= 1 << 31:
        return text.count("\n")
    if PyUnicode_KIND(text) == 1:
        for at in range(size):
            count += narrow[at] == 10
    else:
        for at in range(size):
            count += wide[at] == 10
    return count
