"""The loops that go between a batch's columns and Words or text."""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Realloc
from cpython.number cimport PyIndex_Check
from cpython.unicode cimport PyUnicode_AsEncodedString, PyUnicode_DATA, PyUnicode_DecodeUTF8
from libc.string cimport memcpy

from depparse.corpus.word cimport Word, new_word

cdef extern from "Python.h":
    bint PyUnicode_IS_ASCII(object text)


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
cdef class _Buffer:
    """A text that grows, in UTF-8. `errors` says how a lone surrogate is written."""

    cdef char* data
    cdef Py_ssize_t size, room
    cdef bytes errors

    def __cinit__(self, bytes errors):
        self.errors = errors
        self._grow(0)

    def __dealloc__(self):
        PyMem_Free(self.data)

    cdef inline int add(self, str piece) except -1:
        cdef Py_ssize_t size = len(piece)
        if PyUnicode_IS_ASCII(piece):
            return self._add_bytes(<const char*>PyUnicode_DATA(piece), size)
        cdef bytes encoded = PyUnicode_AsEncodedString(piece, "utf-8", self.errors)
        return self._add_bytes(encoded, len(encoded))

    cdef inline int add_byte(self, char byte) except -1:
        return self._add_bytes(&byte, 1)

    cdef int add_number(self, Py_ssize_t number) except -1:
        """A negative number stands for an empty column."""
        if number >= 10:
            self.add_number(number // 10)
        return self.add_byte(c"_" if number < 0 else c"0" + number % 10)

    cdef inline int _add_bytes(self, const char* piece, Py_ssize_t size) except -1:
        if self.size + size > self.room:
            self._grow(size)
        memcpy(self.data + self.size, piece, size)
        self.size += size
        return 0

    cdef _grow(self, Py_ssize_t more):
        cdef Py_ssize_t room = 2 * self.room + more + 256
        cdef void* grown = PyMem_Realloc(self.data, room)
        if not grown:
            raise MemoryError
        self.data, self.room = <char*>grown, room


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
    """Yields a list of Words for each sentence. A negative head becomes None."""
    cdef list miscs = batch.miscs, lengths = _lengths(batch), words
    cdef const Py_ssize_t[:] heads = batch.heads
    cdef Py_ssize_t row = 0, number, length, size = len(miscs)
    cdef _Cells forms = _Cells(batch.forms, size), lemmas = _Cells(batch.lemmas, size)
    cdef _Cells tags = _Cells(batch.tags, size), labels = _Cells(batch.labels, size)
    cdef _Cells deps = _Cells(batch.deps, size)
    cdef list columns = [tuple(tag) for tag in tags.values]  # which unpack sooner than Tags
    cdef Word word
    for length in lengths:
        words = []
        for number in range(1, length + 1):
            word = new_word(number, forms.at(row), miscs[row])
            word.upos, word.xpos, word.feats = columns[tags.codes[row]]
            word.lemma, word.deprel, word.deps = lemmas.at(row), labels.at(row), deps.at(row)
            word.head = None if heads[row] < 0 else heads[row]
            words.append(word)
            row += 1
        yield words


def conllu_bytes(batch, openings, dict range_lines not None, tag_texts, label_texts):
    """Each sentence's opening, and the lines of the words that `make_words` would make.

    `range_lines` go before the rows that they are listed under. The two columns of texts have all
    that stands between the cells around a tag or a label, so that there are fewer pieces to join.
    """
    cdef list miscs = batch.miscs, lengths = _lengths(batch), texts = []
    cdef const Py_ssize_t[:] heads = batch.heads
    cdef Py_ssize_t row = 0, number, length, size = len(miscs)
    cdef _Cells forms = _Cells(batch.forms, size), lemmas = _Cells(batch.lemmas, size)
    cdef _Cells tags = _Cells(tag_texts, size), labels = _Cells(label_texts, size)
    cdef _Buffer text = _Buffer(b"surrogateescape")
    cdef list waiting = sorted(range_lines, reverse=True)
    cdef Py_ssize_t ranged = waiting.pop() if waiting else -1
    for length, opening in zip(lengths, openings):
        text.size = 0
        text.add(opening)
        for number in range(1, length + 1):
            if row == ranged:
                text.add(range_lines[row])
                ranged = waiting.pop() if waiting else -1
            text.add_number(number)
            text.add_byte(c"\t")
            text.add(forms.at(row))
            text.add_byte(c"\t")
            text.add(lemmas.at(row))
            text.add(tags.at(row))
            text.add_number(heads[row])
            text.add(labels.at(row))
            text.add(miscs[row])
            text.add_byte(c"\n")
            row += 1
        text.add_byte(c"\n")
        texts.append(text.data[:text.size])
    return texts


def sentence_texts(const Py_ssize_t[:] lasts not None, form_column, gap_column):
    """The text up to each of these rows, with a space for any gap between two forms."""
    cdef Py_ssize_t row = 0, index, size = len(form_column)
    cdef _Cells forms = _Cells(form_column, size), gaps = _Cells(gap_column, size)
    cdef _Buffer text = _Buffer(b"surrogatepass")
    cdef list texts = []
    for index in range(len(lasts)):
        text.size = 0
        while row <= min(lasts[index], size - 1):
            text.add(forms.at(row))
            if <str?>gaps.at(row):
                text.add_byte(c" ")
            row += 1
        while text.size and text.data[text.size - 1] == c" ":
            text.size -= 1
        texts.append(PyUnicode_DecodeUTF8(text.data, text.size, text.errors))
    return texts


cdef list _lengths(batch):
    cdef list lengths = batch.lengths.tolist()
    if min(lengths, default=0) < 0 or not sum(lengths) == len(batch.miscs) == len(batch.heads):
        raise ValueError("the columns do not fit the sentences")
    return lengths
