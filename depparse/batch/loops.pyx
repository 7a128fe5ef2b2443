"""The loops that go between columns and lists, Words or text."""

from cpython.dict cimport PyDict_GetItemWithError
from cpython.object cimport PyObject
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND, PyUnicode_READ

from depparse.corpus.word cimport Word, new_word, without_confidence

import numpy as np

cdef list _NUMERALS = [str(number) for number in range(256)]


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


def renumbered(const Py_ssize_t[::1] numbers not None):
    """The same for an array of numbers."""
    cdef Py_ssize_t index, count = 0
    cdef size_t slot, mask = (2 << int(numbers.shape[0]).bit_length()) - 1
    result = np.empty((2, numbers.shape[0]), np.intp)
    cdef Py_ssize_t[::1] distinct = result[0], codes = result[1], slots
    slots = np.full(mask + 1, -1, np.intp)
    for index in range(numbers.shape[0]):
        slot = <size_t>numbers[index] * 0x9E3779B97F4A7C15ULL >> 32 & mask
        while slots[slot] >= 0 and distinct[slots[slot]] != numbers[index]:
            slot = (slot + 1) & mask
        if slots[slot] < 0:
            slots[slot], distinct[count] = count, numbers[index]
            count += 1
        codes[index] = slots[slot]
    return result[0, :count], result[1]


def decoded(list values not None, const Py_ssize_t[:] codes not None):
    cdef Py_ssize_t index
    for index in range(codes.shape[0]):
        if not 0 <= codes[index] < len(values):
            raise IndexError("a code has no value")
    return [values[codes[index]] for index in range(codes.shape[0])]


def columns_of(sentences):
    """Each word's form, lemma, three tag columns and MISC."""
    cdef list forms = [], lemmas = [], tags = [], miscs = []
    cdef Word word
    for sentence in sentences:
        for item in sentence.words:
            word = <Word?>item
            forms.append(word.form)
            lemmas.append(word.lemma)
            tags.append((word.upos, word.xpos, word.feats))
            miscs.append(without_confidence(word.misc))
    return forms, lemmas, tags, miscs


def add_cells(
    str text not None,
    list forms not None,
    list lemmas not None,
    list tags not None,
    list miscs not None,
):
    """The same from a sentence in CoNLL-U, where a tag is its three columns' text.

    Gives the number of words, and each line that is no tidy word after the count of those before.
    """
    cdef Py_ssize_t start = 0, end, count = 0
    cdef Py_ssize_t[11] edges
    cdef list others = []
    while start < len(text):
        if (end := text.find("\n", start)) < 0:
            end = len(text)
        if _find_cells(text, start, end, edges) and text[start:edges[1]] == _numeral(count + 1):
            count += 1
            forms.append(text[edges[1] + 1:edges[2]])
            lemmas.append(text[edges[2] + 1:edges[3]])
            tags.append(text[edges[3] + 1:edges[6]])
            miscs.append(without_confidence(text[edges[9] + 1:end]))
        else:
            others.append((count, text[start:end]))
        start = end + 1
    return count, others


cdef bint _find_cells(str text, Py_ssize_t start, Py_ssize_t end, Py_ssize_t* edges):
    """Whether the line has ten cells, none empty or padded. Each lies between two `edges`."""
    cdef int kind = PyUnicode_KIND(text), count = 0
    cdef void* data = PyUnicode_DATA(text)
    cdef Py_ssize_t at
    edges[0] = start - 1
    for at in range(start, end + 1):
        if at < end and PyUnicode_READ(kind, data, at) != "\t":
            continue
        if count == 10 or at == edges[count] + 1:
            return False
        if text[edges[count] + 1] == " " or text[at - 1] == " ":
            return False
        count += 1
        edges[count] = at
    return count == 10


def make_words(lengths, list forms, list lemmas, list tags, list heads, list labels, list miscs):
    """A negative head is none."""
    _check_sizes(lengths, [forms, lemmas, tags, heads, labels, miscs])
    cdef list words = []
    cdef Py_ssize_t row = 0, number, length
    cdef Word word
    for length in lengths:
        for number in range(1, length + 1):
            word = new_word(number, forms[row], miscs[row])
            word.upos, word.xpos, word.feats = tags[row]
            word.lemma, word.deprel = lemmas[row], labels[row]
            word.head = None if <Py_ssize_t>heads[row] < 0 else heads[row]
            words.append(word)
            row += 1
    return words


def conllu_rows(lengths, list forms, list lemmas, list tags, list heads, list labels, list miscs):
    """The lines of the words that `make_words` would make. A tag is its three columns' text."""
    _check_sizes(lengths, [forms, lemmas, tags, heads, labels, miscs])
    cdef list lines = [], cells = ["_"] * 8
    cdef Py_ssize_t row = 0, number, length
    for length in lengths:
        for number in range(1, length + 1):
            cells[0], cells[1], cells[2] = _numeral(number), forms[row], lemmas[row]
            cells[3], cells[4], cells[5] = tags[row], _numeral(heads[row]), labels[row]
            cells[7] = miscs[row]
            lines.append("\t".join(cells))
            row += 1
    return lines


cdef inline str _numeral(Py_ssize_t number):
    if number < 0:
        return "_"
    return _NUMERALS[number] if number < len(_NUMERALS) else str(number)


cdef _check_sizes(lengths, list columns):
    if min(lengths, default=0) < 0 or set(map(len, columns)) != {sum(lengths)}:
        raise ValueError("the columns do not fit the sentences")
