"""Finds the cells of faultless CoNLL-U without making a string for any line."""

from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND
from libc.stdint cimport uint8_t, uint16_t, uint32_t

from depparse.corpus.spreadsheets import unquoted

cdef extern from "edges.h":
    enum:
        SPARE_EDGES

    int* edges_in_blocks(const char* data, int width, ptrdiff_t size, int* edges, ptrdiff_t* done)

ctypedef fused Character:
    uint8_t
    uint16_t
    uint32_t

cdef enum:
    TAB = 9
    LINE_END = 10
    CELLS = 10


def scan(str text not None, Py_ssize_t longest):
    """The arrays of a `Scan`, or None unless the text is whole, tidy sentences.

    Each has comments, then rows of ten cells that are neither empty nor padded nor quoted, and
    then one empty line. It has at most `longest` lines.
    """
    cdef void* data = PyUnicode_DATA(text)
    if len(text) >= 1 << 30 or not text.endswith("\n\n"):
        return None
    if PyUnicode_KIND(text) == 1:
        return _scan(text, <const uint8_t*>data, longest)
    if PyUnicode_KIND(text) == 2:
        return _scan(text, <const uint16_t*>data, longest)
    return _scan(text, <const uint32_t*>data, longest)


cdef _scan(str text, const Character* data, Py_ssize_t longest):
    import numpy as np  # which reading Sentences need not wait for

    cdef Py_ssize_t at, count, size = len(text)
    cdef ptrdiff_t done
    edge_array = np.empty(size + 2 + SPARE_EDGES, np.int32)
    cdef int[::1] edges = edge_array
    edges[0] = -1
    cdef int* free = edges_in_blocks(<const char*>data, sizeof(Character), size, &edges[1], &done)
    count = free - &edges[0]
    for at in range(done, size):  # with no branch, since no cell's length can be foreseen
        edges[count] = at
        count += data[at] <= LINE_END
    row_array = np.empty((2, count // CELLS + 1), np.intp)
    other_array, length_array = np.empty((count, 4), np.intp), np.empty((2, count), np.intp)
    cdef Py_ssize_t[:, ::1] rows = row_array, others = other_array, lengths = length_array
    cdef Py_ssize_t edge = 0, row = 0, other = 0, sentence = 0, words = 0, lines = 0, covered = 0
    cdef Py_ssize_t start, end, number, last
    while edge < count - 1:
        start, end = edges[edge] + 1, edges[edge + 1]
        if data[start] == LINE_END:
            if not words or covered > words or lines > longest:
                return None
            lengths[0, sentence], lengths[1, sentence] = words, lines + 1
            edge, sentence, words, lines, covered = edge + 1, sentence + 1, 0, 0, 0
            continue
        if data[start] == 35:  # a comment, of which the first line must be one
            if words or data[end] != LINE_END or data[end - 1] == 32:
                return None
            edge += 1
        else:
            if not lines or edge + CELLS >= count or not _is_tidy(text, data, &edges[edge]):
                return None
            at = _digits_end(data, start, end, &number)
            if at == end and number == words + 1 and data[start] != 48:
                rows[0, row], rows[1, row] = edge, _head(data, edges[edge + 6] + 1, edges[edge + 7])
                edge, row, words, lines = edge + CELLS, row + 1, words + 1, lines + 1
                continue
            if not start < at < end - 1 or _digits_end(data, at + 1, end, &last) != end:
                return None
            if data[at] == 45 and covered < number == words + 1 <= last:  # a multiword token
                covered = last
            elif data[at] != 46 or number != words:  # an empty node
                return None
            edge += CELLS
        others[other, 0], others[other, 1] = sentence, words
        others[other, 2], others[other, 3] = start, edges[edge]
        other, lines = other + 1, lines + 1
    return edge_array[:count], *row_array[:, :row], *length_array[:, :sentence], other_array[:other]


cdef inline bint _is_tidy(str text, const Character* data, const int* edges) except -1:
    cdef bint is_tidy = True, has_quote = False
    cdef int cell, first, stop
    for cell in range(CELLS):
        first, stop = edges[cell] + 1, edges[cell + 1]
        is_tidy &= (data[stop] == TAB + (cell == CELLS - 1)) & (data[first] > 32)
        is_tidy &= data[max(stop - 1, 0)] != 32
        has_quote |= (data[first] == 34) & (stop > first + 1)
    if is_tidy and has_quote:
        line = text[edges[0] + 1:edges[CELLS]]
        return unquoted(line) == line
    return is_tidy


cdef inline Py_ssize_t _head(const Character* data, Py_ssize_t start, Py_ssize_t end) noexcept:
    cdef Py_ssize_t number
    if _digits_end(data, start, end, &number) == end:
        return number
    for number in range(start, end):
        if data[number] > 127:
            return -3
    return -1 if end == start + 1 and data[start] == 95 else -2


cdef inline Py_ssize_t _digits_end(
    const Character* data, Py_ssize_t start, Py_ssize_t end, Py_ssize_t* number
) noexcept:
    """Reads up to nine digits into `number`."""
    number[0], end = 0, min(end, start + 9)
    while start < end and 48 <= data[start] <= 57:
        number[0] = 10 * number[0] + data[start] - 48
        start += 1
    return start
