"""The loops that go between columns and lists, Words or text."""

from cpython.dict cimport PyDict_GetItemWithError
from cpython.number cimport PyIndex_Check
from cpython.object cimport PyObject
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND
from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memcmp, memcpy

from depparse.corpus.word cimport Word, new_word

from types import GenericAlias

import numpy as np

cdef uint64_t _SCATTER = 0x9E3779B97F4A7C15ULL
cdef list _NUMERALS = [str(number) for number in range(256)]
cdef list _LINE = ["ID", "\t", "FORM", "\t", "LEMMA", "tag", "HEAD", "label", "MISC", "\n"]


cdef class Cache(dict):
    """What `column.Memo` does, compiled."""

    cdef readonly object function
    cdef readonly Py_ssize_t capacity

    def __init__(self, function, Py_ssize_t capacity):
        self.function, self.capacity = function, capacity

    @classmethod
    def __class_getitem__(cls, types):
        return GenericAlias(cls, types)

    def __missing__(self, key):
        if len(self) >= self.capacity:
            self.clear()
        value = self[key] = self.function(key)
        return value


def rows_with(list texts not None, str piece not None):
    """The places of the texts that contain this piece."""
    cdef Py_ssize_t row
    cdef Py_UCS4 first = piece[0]
    cdef list rows = []
    cdef str text
    for row in range(len(texts)):
        text = texts[row]
        if first in text and piece in text:  # the first test is far cheaper
            rows.append(row)
    return rows


def numbered(list items not None):
    """The distinct items in order of appearance, and each item's place among them."""
    result = np.empty(len(items), np.intp)
    cdef Py_ssize_t[::1] codes = result
    cdef dict numbers = {}
    cdef PyObject* known
    cdef Py_ssize_t index
    for index in range(codes.shape[0]):
        if known := PyDict_GetItemWithError(numbers, items[index]):
            codes[index] = <object>known
        else:
            codes[index] = len(numbers)
            numbers[items[index]] = codes[index]
    return list(numbers), result


def numbered_pairs(
    list firsts not None, const Py_ssize_t[:] first_codes not None,
    list seconds not None, const Py_ssize_t[:] second_codes not None,
):
    """The distinct pairs of two columns in order of appearance, and each row's place among them."""
    cdef Py_ssize_t row, other, first, second, count = len(first_codes)
    _check_codes(firsts, first_codes)
    _check_codes(seconds, second_codes)
    if len(second_codes) != count:
        raise ValueError("the columns differ in length")
    cdef size_t slot, mask = (2 << int(count).bit_length()) - 1
    result = np.empty(count, np.intp)
    cdef Py_ssize_t[::1] codes = result, seen = np.zeros(mask + 1, np.intp)  # a row, plus one
    cdef list pairs = []
    for row in range(count):
        first, second = first_codes[row], second_codes[row]
        slot = <size_t>(first * len(seconds) + second) * _SCATTER >> 32 & mask
        while (other := seen[slot] - 1) >= 0 and (
            first_codes[other] != first or second_codes[other] != second
        ):
            slot = (slot + 1) & mask
        if other < 0:
            seen[slot], codes[row] = row + 1, len(pairs)
            pairs.append((firsts[first], seconds[second]))
        else:
            codes[row] = codes[other]
    return pairs, result


def used_values(list values not None, const Py_ssize_t[:] codes not None):
    """The values that some code stands for, and each code's place among those."""
    _check_codes(values, codes)
    result = np.empty(len(codes), np.intp)
    cdef Py_ssize_t[::1] renumbered = result, places = np.zeros(len(values), np.intp)
    cdef Py_ssize_t index
    cdef list used = []
    for index in range(len(codes)):
        places[codes[index]] = 1
    for index in range(len(values)):
        if places[index]:
            places[index] = len(used)
            used.append(values[index])
    for index in range(len(codes)):
        renumbered[index] = places[codes[index]]
    return used, result


def nearest_flagged(const uint8_t[:] flags not None, const int[:] segments not None):
    """For each row, the nearest flagged row of its segment before it, and after it; or -1."""
    if len(flags) != len(segments):
        raise ValueError("the columns differ in length")
    result = np.empty((2, len(flags)), np.intp)
    cdef Py_ssize_t[:, ::1] rows = result
    cdef Py_ssize_t way, turn, row, last
    for way in range(2):
        last = -1
        for turn in range(len(flags)):
            row = len(flags) - 1 - turn if way else turn
            rows[way, row] = last if last >= 0 and segments[last] == segments[row] else -1
            last = row if flags[row] else last
    return result


def numbered_spans(str text not None, const Py_ssize_t[:] starts, const Py_ssize_t[:] ends):
    """The distinct texts of these spans, and each span's place among them."""
    cdef Py_ssize_t index, other, size, count = min(len(starts), len(ends))
    cdef size_t slot, mask = (2 << int(count).bit_length()) - 1
    result = np.empty(count, np.intp)
    cdef Py_ssize_t[::1] codes = result, firsts = np.empty(mask + 1, np.intp)
    cdef const uint8_t* data = <uint8_t*>PyUnicode_DATA(text)
    cdef int width = PyUnicode_KIND(text)  # in bytes
    cdef list values = []
    firsts[:] = -1
    for index in range(count):
        if not 0 <= starts[index] <= ends[index] <= len(text):
            raise IndexError("a span lies outside the text")
        size = ends[index] - starts[index]
        slot = _hash_bytes(data + starts[index] * width, size * width) & mask
        while (other := firsts[slot]) >= 0 and (
            ends[other] - starts[other] != size
            or memcmp(data + starts[index] * width, data + starts[other] * width, size * width)
        ):
            slot = (slot + 1) & mask
        if other < 0:
            firsts[slot], codes[index] = index, len(values)
            values.append(text[starts[index]:ends[index]])
        else:
            codes[index] = codes[other]
    return values, result


cdef inline size_t _hash_bytes(const uint8_t* data, Py_ssize_t size) noexcept:
    cdef uint64_t eight, state = 0
    cdef Py_ssize_t place
    while size >= 8:
        memcpy(&eight, data, 8)
        state = (state ^ state >> 32 ^ eight) * _SCATTER
        data, size = data + 8, size - 8
    eight = 0
    for place in range(size):
        eight = eight << 8 | data[place]
    state = (state ^ state >> 32 ^ eight) * _SCATTER
    return (state ^ state >> 32) * _SCATTER >> 32


def joined_bytes(rows, keys, Py_ssize_t size):
    """The row of each key, end to end. All are of that size."""
    cdef list listed = list(keys)
    cdef bytearray result = bytearray(len(listed) * size)
    cdef char* end = result
    cdef bytes row
    for key in listed:
        if len(row := rows[key]) != size:
            raise ValueError("the rows differ in size")
        memcpy(end, <const char*>row, size)
        end += size
    return result


def decoded(list values not None, const Py_ssize_t[:] codes not None):
    cdef Py_ssize_t index
    _check_codes(values, codes)
    return [values[codes[index]] for index in range(codes.shape[0])]


cdef _check_codes(list values, const Py_ssize_t[:] codes):
    cdef Py_ssize_t index
    for index in range(codes.shape[0]):
        if not 0 <= codes[index] < len(values):
            raise IndexError("a code has no value")


def columns_of(sentences):
    """A list for each column of a Batch. A head that is no word's number becomes -1."""
    cdef list forms = [], lemmas = [], tags = [], heads = [], labels = [], deps = [], miscs = []
    cdef Word word
    for sentence in sentences:
        for item in sentence.words:
            word = <Word?>item
            forms.append(word.form)
            lemmas.append(word.lemma)
            tags.append((word.upos, word.xpos, word.feats))
            heads.append(word.head if PyIndex_Check(word.head) and 0 <= word.head < 2**30 else -1)
            labels.append(word.deprel)
            deps.append(word.deps)
            miscs.append(word.misc)
    return forms, lemmas, tags, heads, labels, deps, miscs


def make_words(
    lengths, list forms, list lemmas, list tags, list heads, list labels, list deps, list miscs
):
    """The Words of all the sentences, one after another. A negative head becomes None."""
    _check_sizes(lengths, [forms, lemmas, tags, heads, labels, deps, miscs])
    cdef list words = []
    cdef Py_ssize_t row = 0, number, length
    cdef Word word
    for length in lengths:
        for number in range(1, length + 1):
            word = new_word(number, forms[row], miscs[row])
            word.upos, word.xpos, word.feats = tags[row]
            word.lemma, word.deprel, word.deps = lemmas[row], labels[row], deps[row]
            word.head = None if <Py_ssize_t>heads[row] < 0 else heads[row]
            words.append(word)
            row += 1
    return words


def conllu_texts(
    lengths, openings, dict range_lines not None,
    list forms, list lemmas, list tags, list heads, list labels, list miscs,
):
    """Each sentence's opening, and the lines of the words that `make_words` would make.

    `range_lines` go before the rows that they are listed under. A tag or label is all the text
    between the cells around it, so that there are fewer pieces to join.
    """
    _check_sizes(lengths, [forms, lemmas, tags, heads, labels, miscs])
    cdef list texts = [], pieces
    cdef Py_ssize_t row = 0, number, length, at
    waiting = sorted(range_lines, reverse=True)
    cdef Py_ssize_t ranged = waiting.pop() if waiting else -1
    for length, opening in zip(lengths, openings):
        pieces = _LINE * length
        for number in range(length):
            at = number * len(_LINE)
            pieces[at], pieces[at + 2] = _numeral(number + 1), forms[row]
            pieces[at + 4], pieces[at + 5] = lemmas[row], tags[row]
            pieces[at + 6], pieces[at + 7] = _numeral(heads[row]), labels[row]
            pieces[at + 8] = miscs[row]
            if row == ranged:
                pieces[at] = range_lines[row] + pieces[at]
                ranged = waiting.pop() if waiting else -1
            row += 1
        pieces.insert(0, opening)
        pieces.append("\n")
        texts.append("".join(pieces))
    return texts


cdef inline str _numeral(Py_ssize_t number):
    if number < 0:
        return "_"
    return _NUMERALS[number] if number < len(_NUMERALS) else str(number)


cdef _check_sizes(lengths, list columns):
    if min(lengths, default=0) < 0 or set(map(len, columns)) != {sum(lengths)}:
        raise ValueError("the columns do not fit the sentences")
