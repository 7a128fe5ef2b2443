"""The loops over a text's characters: joining them into rows, finding marks, and hashing runs."""

from cpython.unicode cimport PyUnicode_DATA, PyUnicode_FindChar, PyUnicode_KIND, PyUnicode_READ
from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memset

import numpy as np

cpdef enum Role:
    SPACE, BASE, MARK, INVISIBLE, FLAG_HALF

cdef enum:
    JOINER = 0x200D
    PLACES = 64
    MAX_CHUNK = 200
    KNOWN = 1024  # characters whose description is at hand

cdef uint32_t[KNOWN][4] known  # a code point, and its description
for _slot in range(KNOWN):
    known[_slot][0] = _slot + 1  # which belongs in another slot


def rows_of(str text not None, describe):
    """Each row's offset (and then the text's end), whether it is space, its value and its kind.

    `describe` gives a code point's role, value and kind, and must always give the same.
    """
    cdef Py_ssize_t place, count = 0
    arrays = [np.empty(len(text) + 1, each) for each in (np.intp, np.uint8, np.uint32, np.uint32)]
    cdef Py_ssize_t[::1] offsets = arrays[0]
    cdef uint8_t[::1] spaces = arrays[1]
    cdef uint32_t[::1] values = arrays[2], kinds = arrays[3]
    cdef uint32_t* entry
    cdef uint32_t code, previous = 0
    cdef bint is_space = True, is_second_half = False, awaits_half = False, joins
    cdef uint32_t role, value, kind
    for place in range(len(text)):
        code = <Py_UCS4>text[place]
        entry = known[code % KNOWN]
        if entry[0] != code:
            role, value, kind = describe(code)
            entry[0], entry[1], entry[2], entry[3] = code, role, value, kind
        is_space = is_space if entry[1] == INVISIBLE else entry[1] == SPACE
        is_second_half = awaits_half and entry[1] == FLAG_HALF
        awaits_half = entry[1] == FLAG_HALF and not is_second_half
        joins = entry[1] == MARK or entry[1] == INVISIBLE or is_second_half or previous == JOINER
        if count and spaces[count - 1] == is_space and (is_space or joins):
            values[count - 1] += 0 if is_space else entry[2]
        else:
            offsets[count], spaces[count] = place, is_space
            values[count], kinds[count] = 1 if is_space else entry[2], 1 if is_space else entry[3]
            count += 1
        previous = code
    offsets[count] = len(text)
    return arrays[0][:count + 1], arrays[1][:count].view(bool), arrays[2][:count], arrays[3][:count]


def symbol_places(str text not None, str symbols not None, str not_before="", bint inner=True):
    """For each of these symbols in the text, where its chunk starts, and its own offset.

    Left out are those that one of `not_before` follows, and unless `inner` those between letters.
    """
    cdef uint8_t[256] may_be_symbol  # by a character's last byte
    cdef Py_ssize_t place, start, size = len(text)
    cdef const void* data = PyUnicode_DATA(text)
    cdef int kind = PyUnicode_KIND(text)
    cdef Py_UCS4 character, following
    cdef list found = []
    memset(may_be_symbol, 0, 256)
    for character in symbols:
        may_be_symbol[<uint8_t>character] = True
    for place in range(size):
        character = PyUnicode_READ(kind, data, place)
        if not (may_be_symbol[<uint8_t>character] and character in symbols):
            continue
        following = text[place + 1] if place + 1 < size else " "
        if following in not_before:
            continue
        if inner or not (place and following.isalpha() and text[place - 1].isalpha()):
            start = place
            while start > max(place - MAX_CHUNK, 0) and PyUnicode_READ(kind, data, start - 1) > 32:
                start -= 1
            found.append((start, place))
    return found


def stopped_words(str text not None, Py_ssize_t longest, listed):
    """The spans of the capitalised or `listed` words, with any inner stops, that a stop follows."""
    cdef Py_ssize_t start, size = len(text), stop = -1
    cdef Py_UCS4 character
    cdef list found = []
    while (stop := PyUnicode_FindChar(text, ".", stop + 1, size, 1)) >= 0:
        if stop + 1 < size and text[stop + 1].isalpha():
            continue
        start = stop
        while start and stop - start <= longest:
            character = text[start - 1]
            is_inner_stop = character == "." and text[start].isalpha()
            if not (character.isalpha() or character == "'" or is_inner_stop):
                break
            start -= 1
        if 0 < stop - start <= longest and (text[start].isupper() or text[start:stop] in listed):
            found.append((start, stop))
    return found


def has_any(str text not None, characters):
    """Whether the text has one of a few characters. A pattern's search is far slower."""
    cdef Py_UCS4 character
    for character in characters:
        if PyUnicode_FindChar(text, character, 0, len(text), 1) >= 0:
            return True
    return False


def among(const uint32_t[::1] hashes not None, const uint32_t[::1] few not None):
    """Whether each hash is one of a few. `np.isin` takes several times as long."""
    result = np.zeros(len(hashes), np.uint8)
    cdef uint8_t[::1] found = result
    cdef Py_ssize_t row, index
    cdef uint32_t wanted
    cdef uint8_t* flags = &found[0] if len(hashes) else NULL
    cdef const uint32_t* own = &hashes[0] if len(hashes) else NULL
    cdef Py_ssize_t size = len(hashes)
    for index in range(len(few)):
        wanted = few[index]
        for row in range(size):
            flags[row] |= own[row] == wanted
    return result.view(bool)


def pair_hashes(const uint32_t[::1] hashes not None, uint32_t factor):
    """A hash of each row and the next one. The first follows the last."""
    result = np.empty(len(hashes), np.uint32)
    cdef uint32_t[::1] pairs = result
    cdef Py_ssize_t row, size = len(hashes)
    for row in range(size):
        pairs[row] = hashes[row] * factor + hashes[row + 1 if row + 1 < size else 0]
    return result


def marked_chunks(
    const Py_ssize_t[::1] offsets not None,
    const uint8_t[::1] is_space not None,
    const uint8_t[::1] is_mark not None,
):
    """The spans of the chunks between spaces that have a mark before their last row."""
    cdef Py_ssize_t row, first = 0, size = len(is_space)
    if (len(offsets), len(is_mark)) != (size + 1, size):
        raise ValueError("the arrays do not fit together")
    cdef bint has_mark = False
    cdef list spans = []
    for row in range(size + 1):
        if row == size or is_space[row]:
            if has_mark:
                spans.append((offsets[first], offsets[row]))
            first, has_mark = row + 1, False
        elif row > first:
            has_mark |= is_mark[row - 1]
    return spans


def hash_runs(
    const uint32_t[::1] values not None,
    const uint32_t[::1] classes not None,
    const uint32_t[::1] weights not None,
    bint skip_repeats=False,
):
    """For each row, a hash of its whole run of rows with one class, and its place in that run."""
    cdef Py_ssize_t row, other, first = 0, size = values.shape[0]
    if classes.shape[0] != size or weights.shape[0] != PLACES:
        raise ValueError("the arrays do not fit together")
    result = np.empty((2, size), np.uint32)
    cdef uint32_t[:, ::1] columns = result
    cdef uint32_t total = 0, place = 0
    for row in range(size):
        columns[1, row] = place
        if not (skip_repeats and row > first and values[row] == values[row - 1]):
            total += values[row] * weights[place % PLACES]
            place += 1
        if row + 1 == size or classes[row + 1] != classes[row]:
            for other in range(first, row + 1):
                columns[0, other] = total
            first, total, place = row + 1, 0, 0
    return result[0], result[1]
