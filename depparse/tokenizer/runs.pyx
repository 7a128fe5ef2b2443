"""The loops over a text's characters: joining them into rows, and hashing runs of rows."""

from libc.stdint cimport uint8_t, uint32_t

import numpy as np

cpdef enum Role:
    SPACE, BASE, MARK, INVISIBLE, FLAG_HALF

cdef enum:
    JOINER = 0x200D
    PLACES = 64
    KNOWN = 1024  # characters whose description is at hand


def rows_of(str text not None, describe):
    """Each row's offset (and then the text's end), whether it is space, its value and its kind.

    `describe` gives a code point's role, value and kind.
    """
    cdef Py_ssize_t place, count = 0
    arrays = [np.empty(len(text) + 1, kind) for kind in (np.intp, np.uint8, np.uint32, np.uint32)]
    cdef Py_ssize_t[::1] offsets = arrays[0]
    cdef uint8_t[::1] spaces = arrays[1]
    cdef uint32_t[::1] values = arrays[2], kinds = arrays[3]
    cdef uint32_t[KNOWN][4] known
    cdef uint32_t* entry
    cdef uint32_t code, previous = 0
    cdef bint is_space = True, is_second_half = False, awaits_half = False, joins
    for place in range(KNOWN):
        known[place][0] = place + 1  # which belongs in another slot
    for place in range(len(text)):
        code = <Py_UCS4>text[place]
        entry = known[code % KNOWN]
        if entry[0] != code:
            entry[0], (entry[1], entry[2], entry[3]) = code, describe(code)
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


def symbol_places(str text not None, str symbols not None, bint spaced=True):
    """For each of these symbols in the text, where its chunk starts, and its own offset.

    Unless `spaced`, those that a space follows are left out.
    """
    cdef uint8_t[128] is_symbol
    cdef Py_ssize_t place, start = 0, size = len(text)
    cdef Py_UCS4 character
    cdef list found = []
    for place in range(128):
        is_symbol[place] = chr(place) in symbols
    for place in range(size):
        character = text[place]
        if character <= 32:
            start = place + 1
        elif is_symbol[<int>character] if character < 128 else character in symbols:
            if spaced or (place + 1 < size and text[place + 1] > " "):
                found.append((max(start, place - 200), place))
    return found


def stopped_words(str text not None, Py_ssize_t longest, listed):
    """The spans of the capitalised or `listed` words, with any inner stops, that a stop follows."""
    cdef Py_ssize_t place, start = 0, size = len(text)
    cdef Py_UCS4 character
    cdef list found = []
    for place in range(size):
        character = text[place]
        if character == "." and not (place + 1 < size and text[place + 1].isalpha()):
            if 0 < place - start <= longest:
                if text[start].isupper() or text[start:place] in listed:
                    found.append((start, place))
            start = place + 1
        elif not ("a" <= character <= "z" or character.isalpha() or character in ".'"):
            start = place + 1
    return found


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
    return result
