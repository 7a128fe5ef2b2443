"""The loops over a text's tokens, which are spans of it."""

from libc.stdint cimport uint32_t
from libc.string cimport memcpy

import numpy as np

cdef extern from "Python.h":
    str PyUnicode_DecodeASCII(const char*, Py_ssize_t, const char*)


def numbered_spans(str text not None, const Py_ssize_t[:] starts, const Py_ssize_t[:] ends):
    """The distinct texts of the spans, and each span's place among them. A repeat is not copied."""
    cdef Py_ssize_t index, place, other, count = min(len(starts), len(ends))
    cdef size_t slot, mask = (2 << int(count).bit_length()) - 1
    result = np.empty(count, np.intp)
    cdef Py_ssize_t[::1] codes = result, firsts = np.full(mask + 1, -1, np.intp)
    cdef list values = []
    cdef uint32_t key
    for index in range(count):
        if not 0 <= starts[index] <= ends[index] <= len(text):
            raise IndexError("a span lies outside the text")
        key = 0
        for place in range(starts[index], ends[index]):
            key = (key ^ <uint32_t><Py_UCS4>text[place]) * 0x01000193u
        slot = (key ^ key >> 15) & mask
        while (other := firsts[slot]) >= 0 and not _are_equal(
            text, starts[index], ends[index], starts[other], ends[other]
        ):
            slot = (slot + 1) & mask
        if other < 0:
            firsts[slot], codes[index] = index, len(values)
            values.append(text[starts[index]:ends[index]])
        else:
            codes[index] = codes[other]
    return values, result


cdef inline bint _are_equal(
    str text, Py_ssize_t start, Py_ssize_t end, Py_ssize_t other, Py_ssize_t other_end
) except -1:
    cdef Py_ssize_t place
    if end - start != other_end - other:
        return False
    for place in range(end - start):
        if <Py_UCS4>text[start + place] != <Py_UCS4>text[other + place]:
            return False
    return True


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
