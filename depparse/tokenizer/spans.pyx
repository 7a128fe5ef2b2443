"""The loops over a text's tokens, which are spans of it."""

from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memcpy

import numpy as np

cdef extern from "Python.h":
    str PyUnicode_DecodeASCII(const char*, Py_ssize_t, const char*)


cdef enum:
    FAR = 26  # tokens. Greater distances are all alike

cdef uint8_t[FAR + 1] BUCKETS = np.searchsorted([0, 1, 2, 3, 5, 8, 14, 25], range(FAR + 1)).tolist()


def cut_tokens(
    const Py_ssize_t[::1] offsets not None,
    const uint8_t[::1] is_space not None,
    const int[::1] segments not None,
    const uint8_t[::1] is_end not None,
    Py_ssize_t longest,
):
    """The start, end and segment of each token, from the rows after which one ends.

    A token also ends after the `longest` number of visible rows.
    """
    cdef Py_ssize_t row, visible = 0, count = 0, size = len(is_space)
    if (len(offsets), len(segments), len(is_end)) != (size + 1, size, size):
        raise ValueError("the arrays do not fit together")
    arrays = np.empty(size, np.intp), np.empty(size, np.intp), np.empty(size, np.int32)
    cdef Py_ssize_t[::1] starts = arrays[0], ends = arrays[1]
    cdef int[::1] own = arrays[2]
    for row in range(size):
        if is_space[row]:
            continue
        if not visible:
            starts[count], own[count] = offsets[row], segments[row]
        visible += 1
        if is_end[row] or visible == longest:
            ends[count], count, visible = offsets[row + 1], count + 1, 0
    return arrays[0][:count], arrays[1][:count], arrays[2][:count]


def places_between_stops(
    const Py_ssize_t[:] starts not None,
    const Py_ssize_t[:] ends not None,
    const int[:] segments not None,
    const uint8_t[::1] is_stop not None,
    const uint32_t[::1] words not None,
    const uint32_t[::1] shapes not None,
):
    """Five columns of the tokens, where the end of a segment is a stop too.

    They are whether a space follows, the distances from the last stop and to the next, the word
    after the last, and the shape of the next.
    """
    cdef Py_ssize_t row, own, first = 0, size = len(starts)
    if {len(ends), len(segments), len(is_stop), len(words), len(shapes)} != {size}:
        raise ValueError("the arrays do not fit together")
    result = np.empty((5, size), np.uint32)
    cdef uint32_t[:, ::1] columns = result
    cdef bint is_last
    for row in range(size):
        is_last = row + 1 == size or segments[row + 1] != segments[row]
        columns[0, row] = is_last or starts[row + 1] > ends[row]
        if is_last or is_stop[row]:
            for own in range(first, row + 1):
                columns[1, own] = BUCKETS[min(own - first, <Py_ssize_t>FAR)]
                columns[2, own] = BUCKETS[min(row - own, <Py_ssize_t>FAR)]
                columns[3, own], columns[4, own] = words[first], shapes[row]
            first = row + 1
    return result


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
