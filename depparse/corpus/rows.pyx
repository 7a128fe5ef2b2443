"""The loops over a sentence's words: reading, writing and copying their rows."""

import re

from depparse.corpus.word cimport Word, new_word, without_confidence

from depparse.corpus.spreadsheets import unquoted

# Where files were joined, a byte-order mark starts a line, or follows a row that had no line end.
_SEAM = re.compile(r"\ufeff+|([0-9](?:[^\t]*\t){9}[^\t\ufeff]*)\ufeff+(?=#|1[\t-])")


def runs_of_lines(lines, Py_ssize_t longest):
    """Each run of non-blank lines, trimmed, after its first line's number. A run that is longer
    than `longest` is given as soon as that shows."""
    cdef list run = []
    cdef Py_ssize_t number = 0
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


def read_plain_rows(list lines not None, Py_ssize_t start, list words not None):
    """Add a word for each line from `start` that is exactly as CoNLL-U wants it.

    Gives the index of the first line that is not, for the careful reader to look at.
    """
    cdef Py_ssize_t index
    cdef str line, head
    cdef list columns
    cdef Word word
    for index in range(max(start, 0), len(lines)):
        line = lines[index]
        columns = line.split("\t")
        if len(columns) != 10 or " " in line or "" in columns or columns[0] != str(len(words) + 1):
            return index
        word, head = new_word(len(words) + 1, columns[1], columns[9]), columns[6]
        if head.isdecimal() and len(head) < 10:
            word.head = int(head)
        elif head != "_":
            return index
        word.lemma, word.upos, word.xpos = columns[2], columns[3], columns[4]
        word.feats, word.deprel, word.deps = columns[5], columns[7], columns[8]
        words.append(word)
    return len(lines)


def word_lines(words, bint conllx=False):
    """For CoNLL-X, the last two columns stay only where they are a PHEAD and a PDEPREL."""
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


def unattached_copies(words):
    """Without what describes a tree: HEAD, DEPREL, DEPS, and the confidence in MISC."""
    cdef list copies = []
    cdef Word old, new
    for item in words:
        old = <Word?>item
        new = new_word(old.id, old.form, without_confidence(old.misc))
        new.lemma, new.upos, new.xpos, new.feats = old.lemma, old.upos, old.xpos, old.feats
        copies.append(new)
    return copies


def attach(words, heads, labels):
    cdef Word word
    for item, head, label in zip(words, heads, labels):
        word = <Word?>item
        word.head, word.deprel = head, label
