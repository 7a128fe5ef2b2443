"""The loops that go between a batch's columns and Words or text."""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Realloc
from cpython.number cimport PyIndex_Check
from cpython.object cimport PyObject
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND, PyUnicode_READ
from libc.stdint cimport uint8_t, uint16_t
from libc.string cimport memcpy

from depparse.corpus.word cimport Word, new_word

cdef extern from "Python.h":
    str PyUnicode_New(Py_ssize_t size, Py_UCS4 largest)
    Py_UCS4 PyUnicode_MAX_CHAR_VALUE(object text)
    void PyUnicode_WRITE(int width, void* data, Py_ssize_t place, Py_UCS4 character)

cdef list _NUMERALS = [str(number) for number in range(256)]


@cython.final
cdef class _Cells:
    """A Column whose codes have been checked."""

    cdef list values
    cdef const Py_ssize_t[:] codes

    def __cinit__(self, column, Py_ssize_t size):
        self.values, self.codes = column.values, column.codes
        cdef Py_ssize_t row, count = len(self.values)
        if len(self.codes) != size:
            raise ValueError("the columns do not fit the sentences")
        for row in range(size):
            if not 0 <= self.codes[row] < count:
                raise IndexError("a code has no value")

    cdef inline at(self, Py_ssize_t row):
        return self.values[self.codes[row]]


@cython.final
cdef class _Pieces:
    """Strings to be joined. It does not own them, so each must outlive `joined`."""

    cdef PyObject** pieces
    cdef Py_ssize_t count, room, length
    cdef Py_UCS4 largest

    def __dealloc__(self):
        PyMem_Free(self.pieces)

    cdef inline int add(self, str piece) except -1:
        if self.count == self.room:
            self._grow()
        self.length += len(piece)
        self.largest = max(self.largest, PyUnicode_MAX_CHAR_VALUE(piece))
        self.pieces[self.count] = <PyObject*>piece
        self.count += 1
        return 0

    cdef _grow(self):
        cdef Py_ssize_t room = 2 * self.room + 512
        cdef void* grown = PyMem_Realloc(self.pieces, room * sizeof(PyObject*))
        if not grown:
            raise MemoryError
        self.pieces, self.room = <PyObject**>grown, room

    cdef str joined(self):
        """The text so far. The next one starts empty."""
        cdef str text = PyUnicode_New(self.length, self.largest)
        cdef void* data = PyUnicode_DATA(text)
        cdef const void* source
        cdef Py_ssize_t index, place, size, done = 0
        cdef int width = PyUnicode_KIND(text), own
        for index in range(self.count):
            piece = <str>self.pieces[index]
            source, own, size = PyUnicode_DATA(piece), PyUnicode_KIND(piece), len(piece)
            if width == 1:
                memcpy(<char*>data + done, source, size)
            elif width == 2 and own == 1:  # as after one curly quote
                for place in range(size):
                    (<uint16_t*>data)[done + place] = (<const uint8_t*>source)[place]
            else:
                for place in range(size):
                    PyUnicode_WRITE(width, data, done + place, PyUnicode_READ(own, source, place))
            done += size
        self.count = self.length = 0
        self.largest = 0
        return text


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


def make_words(batch):
    """A list of Words for each sentence. A negative head becomes None."""
    cdef list miscs = batch.miscs, lengths = _lengths(batch), sentences = [], words
    cdef const Py_ssize_t[:] heads = batch.heads
    cdef Py_ssize_t row = 0, number, length, size = len(miscs)
    cdef _Cells forms = _Cells(batch.forms, size), lemmas = _Cells(batch.lemmas, size)
    cdef _Cells tags = _Cells(batch.tags.map(tuple), size), labels = _Cells(batch.labels, size)
    cdef _Cells deps = _Cells(batch.deps, size)
    cdef Word word
    for length in lengths:
        sentences.append(words := [])
        for number in range(1, length + 1):
            word = new_word(number, forms.at(row), miscs[row])
            word.upos, word.xpos, word.feats = tags.at(row)
            word.lemma, word.deprel, word.deps = lemmas.at(row), labels.at(row), deps.at(row)
            word.head = None if heads[row] < 0 else heads[row]
            words.append(word)
            row += 1
    return sentences


def conllu_texts(batch, openings, dict range_lines not None, tag_texts, label_texts):
    """Each sentence's opening, and the lines of the words that `make_words` would make.

    `range_lines` go before the rows that they are listed under. The two columns of texts have all
    that stands between the cells around a tag or a label, so that there are fewer pieces to join.
    """
    cdef list miscs = batch.miscs, lengths = _lengths(batch), texts = []
    cdef const Py_ssize_t[:] heads = batch.heads
    cdef Py_ssize_t row = 0, number, length, size = len(miscs)
    cdef _Cells forms = _Cells(batch.forms, size), lemmas = _Cells(batch.lemmas, size)
    cdef _Cells tags = _Cells(tag_texts, size), labels = _Cells(label_texts, size)
    cdef _Pieces pieces = _Pieces()
    cdef list made = [], waiting = sorted(range_lines, reverse=True)
    cdef Py_ssize_t ranged = waiting.pop() if waiting else -1
    for length, opening in zip(lengths, openings):
        pieces.add(opening)
        for number in range(1, length + 1):
            if row == ranged:
                pieces.add(range_lines[row])
                ranged = waiting.pop() if waiting else -1
            pieces.add(_numeral(number, made))
            pieces.add("\t")
            pieces.add(forms.at(row))
            pieces.add("\t")
            pieces.add(lemmas.at(row))
            pieces.add(tags.at(row))
            pieces.add(_numeral(heads[row], made))
            pieces.add(labels.at(row))
            pieces.add(miscs[row])
            pieces.add("\n")
            row += 1
        pieces.add("\n")
        texts.append(pieces.joined())
    return texts


def sentence_texts(const Py_ssize_t[:] lasts not None, form_column, gap_column):
    """The text up to each of these rows, with a space after each form that has any gap."""
    cdef Py_ssize_t row = 0, index, size = len(form_column)
    cdef _Cells forms = _Cells(form_column, size), gaps = _Cells(gap_column, size)
    cdef _Pieces pieces = _Pieces()
    cdef list texts = []
    for index in range(len(lasts)):
        while row <= min(lasts[index], size - 1):
            pieces.add(forms.at(row))
            pieces.add(" " if <str?>gaps.at(row) else "")
            row += 1
        texts.append(pieces.joined())
    return texts


cdef inline str _numeral(Py_ssize_t number, list made):
    """A new string is kept alive in `made`."""
    if number < len(_NUMERALS):
        return "_" if number < 0 else _NUMERALS[number]
    made.append(text := str(number))
    return text


cdef list _lengths(batch):
    cdef list lengths = batch.lengths.tolist()
    if min(lengths, default=0) < 0 or not sum(lengths) == len(batch.miscs) == len(batch.heads):
        raise ValueError("the columns do not fit the sentences")
    return lengths
