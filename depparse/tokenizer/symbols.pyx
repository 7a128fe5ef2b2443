"""Searches of a text for the symbols at which the splitting rules may apply."""

from cpython.unicode cimport PyUnicode_DATA, PyUnicode_FindChar, PyUnicode_KIND, PyUnicode_READ
from libc.stdint cimport uint8_t
from libc.string cimport memset

cdef enum:
    MAX_CHUNK = 200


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


def has_any(str text not None, str characters not None):
    """Whether the text has one of a few characters. A pattern's search is far slower."""
    cdef Py_UCS4 character
    for character in characters:
        if PyUnicode_FindChar(text, character, 0, len(text), 1) >= 0:
            return True
    return False
