"""The compiled loops that read and write the rows of a sentence."""

from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND, PyUnicode_READ

from depparse.corpus.word cimport Word, new_word

from depparse.corpus.spreadsheets import unquoted
from depparse.startup import lazy_pattern

cdef enum:
    EDGES = 11  # around ten cells

# Where files were joined, a byte-order mark starts a line, or follows a row that had no line end.
_SEAM = lazy_pattern(r"\ufeff+|([0-9](?:[^\t]*\t){9}[^\t\ufeff]*)\ufeff+(?=#|1[\t-])")


def runs_of_lines(lines, Py_ssize_t longest, Py_ssize_t number=0):
    """Each run of non-blank lines, trimmed, after its first line's number. A run that is longer
    than `longest` is given as soon as that shows. `number` is that of the line before."""
    cdef list run = []
    cdef str line
    for line in lines:
        number += 1
        while "\ufeff" in line and (seam := _SEAM.match(line)):
            if seam[1]:
                run.append(seam[1])
            if run:
                yield number + bool(seam[1]) - len(run), run
            run, line = [], line[seam.end():]
        if line and not line.isspace():
            if line[0] in " \t" or line[len(line) - 1] in " \t":
                line = line.strip(" \t")
            run.append((unquoted(line) or line) if '"' in line else line)
            if len(run) > longest:
                break
        elif run:
            yield number - len(run), run
            run = []
    if run:
        yield number + 1 - len(run), run


def read_tidy_rows(list lines not None, Py_ssize_t start, list words not None):
    """Add a word for each tidy line from `start` that has a HEAD or `_`.

    Gives the index of the first other line, for the careful reader to look at.
    """
    cdef Py_ssize_t index
    cdef Py_ssize_t[EDGES] edges
    cdef str line, head
    cdef Word word
    for index in range(max(start, 0), len(lines)):
        line = lines[index]
        if not _is_tidy(line, 0, len(line), len(words) + 1, edges):
            return index
        word = new_word(len(words) + 1, _cell(line, edges, 1), _cell(line, edges, 9))
        if (head := _cell(line, edges, 6)).isdecimal() and len(head) < 10:
            word.head = int(head)
        elif head != "_":
            return index
        word.lemma, word.upos = _cell(line, edges, 2), _cell(line, edges, 3)
        word.xpos, word.feats = _cell(line, edges, 4), _cell(line, edges, 5)
        word.deprel, word.deps = _cell(line, edges, 7), _cell(line, edges, 8)
        words.append(word)
    return len(lines)


cdef bint _is_tidy(
    str text, Py_ssize_t start, Py_ssize_t end, Py_ssize_t number, Py_ssize_t* edges
) except -1:
    """Whether the line is the word with that number, in ten cells that are neither empty nor
    padded. Each cell then lies between two `edges`."""
    cdef int kind = PyUnicode_KIND(text), count = 1
    cdef void* data = PyUnicode_DATA(text)
    cdef Py_ssize_t at, first, last
    for at in range(start, end):  # with no branch, since no cell's length can be foreseen
        edges[min(count, EDGES - 1)] = at
        count += PyUnicode_READ(kind, data, at) == "\t"
    if count != EDGES - 1:
        return False
    edges[0], edges[count] = start - 1, end
    for at in range(count):
        first, last = edges[at] + 1, edges[at + 1] - 1
        if first > last or text[first] == " " or text[last] == " ":
            return False
    for at in reversed(range(start, edges[1])):
        if not number or PyUnicode_READ(kind, data, at) != 48 + number % 10:
            return False
        number //= 10
    return not number


cdef inline str _cell(str text, const Py_ssize_t* edges, int column):
    return text[edges[column] + 1:edges[column + 1]]


def word_lines(words, bint conllx=False):
    """The line of each word.

    For CoNLL-X, the last two columns stay only where they are a PHEAD and a PDEPREL.
    """
    cdef list lines = []
    cdef Word w
    cdef bint blank
    for item in words:
        w = <Word?>item
        blank, head = conllx and not w.deps.isdigit(), "_" if w.head is None else str(w.head)
        lines.append(
            f"{w.id}\t{w.form}\t{w.lemma}\t{w.upos}\t{w.xpos}\t{w.feats}\t{head}\t{w.deprel}\t"
            f"{'_' if blank else w.deps}\t{'_' if blank else w.misc}"
        )
    return lines
