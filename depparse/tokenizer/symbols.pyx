"""Searches of a text for the symbols at which the splitting rules may apply."""

from cpython.bytearray cimport PyByteArray_FromStringAndSize
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_FindChar, PyUnicode_KIND, PyUnicode_READ
from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memset

cdef enum:
    MAX_CHUNK = 200

cdef struct Symbol:
    uint32_t place, code

cdef uint8_t[256] IS_SYMBOL = [c > 127 or not (c == 32 or chr(c).isalnum()) for c in range(256)]
cdef tuple last_index = ("", bytearray())  # many rules search the same text


cdef inline uint8_t _slot(uint32_t code) noexcept:
    """An ASCII character has a slot of its own."""
    return code | (code > 127) << 7


cdef bytearray _index(str text):
    """A Symbol for each character but ASCII letters, digits and spaces, which most are."""
    global last_index
    if last_index[0] is text:
        return last_index[1]
    cdef Py_ssize_t place, count = 0
    cdef const void* data = PyUnicode_DATA(text)
    cdef int kind = PyUnicode_KIND(text)
    if len(text) >> 32:
        raise ValueError("the text is too long")
    cdef bytearray index = PyByteArray_FromStringAndSize(NULL, (len(text) + 1) * sizeof(Symbol))
    cdef Symbol* symbols = <Symbol*><char*>index
    cdef uint32_t code
    for place in range(len(text)):
        code = PyUnicode_READ(kind, data, place)
        symbols[count].place, symbols[count].code = place, code
        count += IS_SYMBOL[_slot(code)]
    del index[count * sizeof(Symbol):]
    last_index = text, index
    return index


cdef list _places(str text, str wanted):
    """The offsets of these symbols, none of which is an ASCII letter, digit or space."""
    cdef uint8_t[256] may_be_wanted
    cdef Py_UCS4 character
    memset(may_be_wanted, 0, 256)
    for character in wanted:
        may_be_wanted[_slot(character)] = True
    cdef bytearray index = _index(text)
    cdef const Symbol* symbols = <const Symbol*><char*>index
    cdef size_t number
    return [
        symbols[number].place
        for number in range(len(index) // sizeof(Symbol))
        if may_be_wanted[_slot(symbols[number].code)] and <Py_UCS4>symbols[number].code in wanted
    ]


def matches_at(pattern, str text not None, str symbols not None):
    """As `finditer`, but sooner, for a pattern that starts with one of these symbols."""
    cdef list found = []
    cdef Py_ssize_t done = 0
    for place in _places(text, symbols):
        if <Py_ssize_t>place >= done and (match := pattern.match(text, place)) is not None:
            found.append(match)
            done = match.end()
    return found


def symbol_places(str text not None, str symbols not None, str not_before="", bint inner=True):
    """For each of these symbols in the text, where its chunk starts, and its own offset.

    Left out are those that one of `not_before` follows, and unless `inner` those between letters.
    """
    cdef Py_ssize_t start, place
    cdef Py_UCS4 following
    cdef list found = []
    for place in _places(text, symbols):
        following = text[place + 1] if place + 1 < len(text) else " "
        if following in not_before:
            continue
        if inner or not (place and following.isalpha() and text[place - 1].isalpha()):
            start = place
            while start > max(place - MAX_CHUNK, 0) and text[start - 1] > " ":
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
