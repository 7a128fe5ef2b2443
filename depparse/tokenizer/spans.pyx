"""The loops over a text's tokens, which are spans of it."""

cimport cython
from cpython.unicode cimport PyUnicode_DATA
from libc.stdint cimport int8_t, uint8_t, uint32_t
from libc.string cimport memcpy

from depparse.features.spelling cimport hash_text, lowered, plain

import numpy as np

cdef extern from "Python.h":
    str PyUnicode_New(Py_ssize_t size, Py_UCS4 largest)


cdef enum:
    FAR = 26  # tokens. Greater distances are all alike

cdef uint8_t[FAR + 1] BUCKETS = np.searchsorted([0, 1, 2, 3, 5, 8, 14, 25], range(FAR + 1)).tolist()
cdef const uint32_t[::1] STOPS = np.array([hash_text(stop) for stop in ".!?…。！？؟।"], np.uint32)


@cython.final
cdef class FormFilter:
    """Picks forms by their plain lower-case spelling: `words`, `endings`, or a `mark` within."""

    cdef frozenset words
    cdef dict endings  # by their last character
    cdef str mark

    def __cinit__(self, endings, words=(), str mark not None=""):
        self.words, self.endings, self.mark = frozenset(words), {}, mark
        for ending in endings:
            self.endings[ending[len(ending) - 1:]] = (
                self.endings.get(ending[len(ending) - 1:], ()) + (ending,)
            )

    def __reduce__(self):
        return FormFilter, (sum(self.endings.values(), ()), self.words, self.mark)

    def rows(self, forms):
        """The rows of a column that have such a form, as a list."""
        cdef bytes fits = bytes([self._fits(form) for form in forms.values])
        if b"\1" not in fits:
            return []
        cdef const Py_ssize_t[:] codes = forms.codes
        cdef Py_ssize_t row
        cdef list found = []
        for row in range(len(codes)):
            if not 0 <= codes[row] < len(fits):
                raise IndexError("a code has no value")
            if (<const char*>fits)[codes[row]]:
                found.append(row)
        return found

    cdef bint _fits(self, str form) except -1:
        cdef str lower = lowered(plain(form))
        if (self.words and lower in self.words) or (self.mark and self.mark in lower):
            return True
        endings = self.endings.get(lower[len(lower) - 1]) if lower else None
        return endings is not None and lower.endswith(endings)


def last_in_segments(const int[:] segments not None):
    """Whether each token is the last of its segment."""
    result = np.empty(len(segments), bool)
    cdef uint8_t[::1] flags = result
    cdef Py_ssize_t row, size = len(segments)
    for row in range(size):
        flags[row] = row + 1 == size or segments[row + 1] != segments[row]
    return result


def pair_hashes(const uint32_t[::1] hashes not None, uint32_t factor):
    """A hash of each row and the next one. The first follows the last."""
    result = np.empty(len(hashes), np.uint32)
    cdef uint32_t[::1] pairs = result
    cdef Py_ssize_t row, size = len(hashes)
    for row in range(size):
        pairs[row] = hashes[row] * factor + hashes[row + 1 if row + 1 < size else 0]
    return result


def open_ends(
    const Py_ssize_t[:] ends not None,
    const int8_t[::1] decisions not None,
    const uint32_t[::1] pairs not None,
    const uint32_t[::1] running_pairs not None,
):
    """The tokens that a decision at their end makes a sentence's last, and those left open.

    A token is not open if it and the next are one of the `running_pairs`.
    """
    result = np.empty((2, len(ends)), bool)
    cdef uint8_t[:, ::1] flags = result
    cdef Py_ssize_t row
    for row in range(len(ends)):
        if not (0 <= ends[row] < len(decisions) and row < len(pairs)):
            raise ValueError("the arrays do not fit together")
        flags[0, row] = decisions[ends[row]] > 0
        flags[1, row] = not (decisions[ends[row]] or _is_among(pairs[row], running_pairs))
    return result[0], result[1]


cdef inline bint _is_among(uint32_t wanted, const uint32_t[::1] few) noexcept:
    cdef Py_ssize_t index
    cdef bint is_found = False
    for index in range(few.shape[0]):
        is_found |= few[index] == wanted
    return is_found


def places_between_stops(
    const Py_ssize_t[:] starts not None,
    const Py_ssize_t[:] ends not None,
    const int[:] segments not None,
    const uint32_t[::1] last_characters not None,
    const uint32_t[::1] words not None,
    const uint32_t[::1] shapes not None,
):
    """Five columns of the tokens, where the end of a segment is a stop too.

    They are whether a space follows, the distances from the last stop and to the next, the word
    after the last, and the shape of the next.
    """
    cdef Py_ssize_t row, own, first = 0, size = len(starts)
    if {len(ends), len(segments), len(last_characters), len(words), len(shapes)} != {size}:
        raise ValueError("the arrays do not fit together")
    result = np.empty((5, size), np.uint32)
    cdef uint32_t[:, ::1] columns = result
    cdef bint is_last
    for row in range(size):
        is_last = row + 1 == size or segments[row + 1] != segments[row]
        columns[0, row] = is_last or starts[row + 1] > ends[row]
        if is_last or _is_among(last_characters[row], STOPS):
            for own in range(first, row + 1):
                columns[1, own] = BUCKETS[min(own - first, <Py_ssize_t>FAR)]
                columns[2, own] = BUCKETS[min(row - own, <Py_ssize_t>FAR)]
                columns[3, own], columns[4, own] = words[first], shapes[row]
            first = row + 1
    return result


def with_ranges(
    list miscs not None,
    const Py_ssize_t[:] starts not None,
    const Py_ssize_t[:] ends not None,
    list origins not None,
):
    """Each start of a MISC column, followed by its TokenRange.

    `origins` has pairs of a row, and the offset from which the rows up to that one are counted.
    """
    cdef char[64] buffer
    cdef char* stop = buffer + sizeof(buffer)
    cdef char* first
    cdef Py_ssize_t row, last, origin, size = min(len(miscs), len(starts), len(ends))
    cdef list completed = []
    for last, origin in origins:
        for row in range(len(completed), min(last, size)):
            first = _prepend_number(ends[row] - origin, stop) - 1
            first[0] = b":"
            first = _prepend_number(starts[row] - origin, first) - 11
            memcpy(first, b"TokenRange=", 11)
            item = PyUnicode_New(stop - first, 127)
            memcpy(PyUnicode_DATA(item), first, stop - first)
            completed.append(<str?>miscs[row] + item)
    return completed


cdef inline char* _prepend_number(size_t number, char* first) noexcept:
    while True:
        first -= 1
        first[0], number = <char>(48 + number % 10), number // 10
        if not number:
            return first


def log_odds_bound(
    str text not None,
    const Py_ssize_t[:] starts not None,
    const Py_ssize_t[:] ends not None,
    odds,
    str letters not None,
    Py_ssize_t longest,
    double for_word,
    double for_letter,
):
    """An upper bound on the summed `odds` of the distinct tokens, with no long one looked up.

    One of more than `longest` characters counts `for_word`, and `for_letter` for each that is not
    among the `letters`. Names and what starts with no letter are taken to add nothing.
    """
    cdef Py_ssize_t row, place, start, end
    cdef double total = 0
    cdef set seen = set()
    for row in range(min(len(starts), len(ends))):
        start, end = starts[row], ends[row]
        if not 0 <= start < end <= len(text):
            raise IndexError("a span lies outside the text")
        if not text[start].isalpha():
            continue
        if end - start <= longest:
            if (word := text[start:end]) not in seen:
                seen.add(word)
                total += <double>odds[word]
        elif not "A" <= text[start] <= "Z":
            total += for_word
            for place in range(start, end):
                total += for_letter * (text[place] not in letters)
    return total
