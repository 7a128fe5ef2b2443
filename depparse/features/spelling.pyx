"""A word's spelling as text and as hashes. Every new word of a text comes through here."""

from cpython.unicode cimport PyUnicode_DATA, PyUnicode_FromKindAndData
from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memchr, memcpy

import unicodedata

import numpy as np

from depparse.startup import lazy_pattern

cdef extern from "Python.h":
    bint PyUnicode_IS_ASCII(object text)

# Typography that should not change a parse: quotes are straightened, invisible marks dropped.
PLAIN_CHARACTERS = str.maketrans(
    "‘’‚‛ʼ“”„‟", "'''''\"\"\"\"", "\xad\u200b\u200e\u200f\u2060\ufeff"
)
# An accent, prime or backtick that is typed for an apostrophe: within a word, or starting a clitic.
APOSTROPHE_LOOK_ALIKE = lazy_pattern(
    r"[´`′‵ʹ＇](?:(?<=[^\W\d_].)(?=[^\W\d_])|(?<=[^\W\d_][´＇])|(?<=\d.)(?=[^\W\d_]\b))"
)
_LOOK_ALIKE_CLITIC = lazy_pattern(r"^(?:[´＇]|[`′‵ʹ](?=[^\W\d_]{1,2}$))")
LOOK_ALIKES = frozenset("´`′‵ʹ＇")
SPELLING = (
    "form", "lower", "shape", "initial", "length", "prefix1", "prefix2", "prefix3", "prefix4",
    "suffix1", "suffix2", "suffix3", "suffix4", "suffix5",
)

cdef uint32_t START = 0xFFFFFFFEu
cdef uint32_t[256] crc_table
cdef uint32_t _byte, _remainder
for _byte in range(256):
    _remainder = _byte
    for _ in range(8):
        _remainder = _remainder >> 1 ^ (0xEDB88320u if _remainder & 1 else 0)
    crc_table[_byte] = _remainder


cpdef uint32_t hash_text(str text) except? 0:
    """The CRC-32 of the text in UTF-8, continued from 1."""
    return _hash_part(text, 0, len(text))


cdef uint32_t _hash_part(str text, Py_ssize_t start, Py_ssize_t stop) except? 0:
    cdef uint32_t code, crc = START
    cdef Py_ssize_t place
    cdef int tail
    for place in range(max(start, 0), min(stop, len(text))):
        code = <Py_UCS4>text[place]
        if code < 0x80:
            crc = _with_byte(crc, code)
            continue
        tail = 1 + (code >= 0x800) + (code >= 0x10000)  # the bytes after the first
        crc = _with_byte(crc, 0xFF80u >> tail | code >> 6 * tail)
        while tail:
            tail -= 1
            crc = _with_byte(crc, 0x80 | code >> 6 * tail & 0x3F)
    return ~crc


cdef inline uint32_t _with_byte(uint32_t crc, uint32_t byte) noexcept:
    return crc_table[(crc ^ byte) & 0xFF] ^ crc >> 8


cdef inline bint _is_plain_ascii(str form) except -1:
    cdef Py_ssize_t length = len(form)
    return PyUnicode_IS_ASCII(form) and not memchr(PyUnicode_DATA(form), c"`", length)


cpdef str plain(str form):
    if _is_plain_ascii(form):
        return form
    if not LOOK_ALIKES.isdisjoint(form):
        form = _LOOK_ALIKE_CLITIC.sub("'", APOSTROPHE_LOOK_ALIKE.sub("'", form))
    return unicodedata.normalize("NFC", form.translate(PLAIN_CHARACTERS)) or form


cpdef Py_UCS4 character_shape(Py_UCS4 character) noexcept:
    if not character.isalpha():
        return "9" if character.isdigit() else character
    if character.isupper():
        return "X"
    return "x" if character.islower() else "o"


cpdef str shape(str form):
    """A word's shape: `Xx-9` for `Covid-19`."""
    cdef Py_UCS4[8] outline
    cdef Py_UCS4 character, kind
    cdef int size = 0
    for character in form:
        kind = character_shape(character)
        if size < 8 and (not size or kind != outline[size - 1]):
            outline[size] = kind
            size += 1
    return PyUnicode_FromKindAndData(sizeof(Py_UCS4), outline, size)


cdef enum:
    WIDTH = 14
    LONGEST = 12  # letters. Greater lengths are all alike
    CAPACITY = 50_000

cdef uint32_t[LONGEST + 1] LENGTHS = [hash_text(str(length)) for length in range(LONGEST + 1)]
cdef char[128] ASCII_SHAPES = [ord(character_shape(chr(code))) for code in range(128)]
cdef dict known_spellings = {}  # of words beyond ASCII, which take longer to hash than to look up


def spelling_rows(list forms not None):
    """For each form, the hashes of SPELLING."""
    result = np.empty((len(forms), WIDTH), np.uint32)
    cdef uint32_t[:, ::1] rows = result
    cdef Py_ssize_t index
    for index in range(rows.shape[0]):
        _spell(forms[index], &rows[index, 0])
    return result


def spelling_table(list forms not None, const Py_ssize_t[:] codes not None):
    """For each of SPELLING, the hash of each code's form."""
    cdef const uint32_t[:, ::1] rows = spelling_rows(forms)
    result = np.empty((WIDTH, len(codes)), np.uint32)
    cdef uint32_t[:, ::1] table = result
    cdef Py_ssize_t index, column
    for index in range(len(codes)):
        if not 0 <= codes[index] < rows.shape[0]:
            raise IndexError("a code has no value")
        for column in range(WIDTH):
            table[column, index] = rows[codes[index], column]
    return result


def plain_hashes(list texts not None):
    """The hash of each text's plain form, as a column."""
    result = np.empty((len(texts), 1), np.uint32)
    cdef uint32_t[:, ::1] hashes = result
    cdef Py_ssize_t index
    for index in range(hashes.shape[0]):
        hashes[index, 0] = hash_text(plain(texts[index]))
    return result


cdef int _spell(str form, uint32_t* row) except -1:
    if _is_plain_ascii(form):
        _spell_ascii(<const uint8_t*>PyUnicode_DATA(form), len(form), row)
    elif (known := known_spellings.get(form)) is not None:
        memcpy(row, <const char*><bytes>known, WIDTH * sizeof(uint32_t))
    else:
        _spell_any(plain(form), row)
        if len(known_spellings) >= CAPACITY:
            known_spellings.clear()
        known_spellings[form] = (<char*>row)[:WIDTH * sizeof(uint32_t)]
    return 0


cdef _spell_any(str form, uint32_t* row):
    cdef int size
    cdef str lower = form.lower(), outline = shape(form)
    row[0], row[1], row[2] = hash_text(form), hash_text(lower), hash_text(outline)
    row[3], row[4] = _hash_part(outline, 0, 1), LENGTHS[min(len(form), <Py_ssize_t>LONGEST)]
    for size in range(1, 5):
        row[4 + size] = _hash_part(lower, 0, size)
    for size in range(1, 6):
        row[8 + size] = _hash_part(lower, len(lower) - size, len(lower))


cdef void _spell_ascii(const uint8_t* form, Py_ssize_t length, uint32_t* row) noexcept:
    """The same in one pass, with no string made."""
    cdef uint32_t typed = START, lower = START, outline = START, small
    cdef uint32_t[5] suffixes = [START, START, START, START, START]
    cdef Py_ssize_t place, size
    cdef int kinds = 0
    row[3], row[4] = ~START, LENGTHS[min(length, <Py_ssize_t>LONGEST)]
    for place in range(length):
        small = form[place] + 32 * (ASCII_SHAPES[form[place]] == c"X")
        typed, lower = _with_byte(typed, form[place]), _with_byte(lower, small)
        if kinds < 8 and (not place or ASCII_SHAPES[form[place]] != ASCII_SHAPES[form[place - 1]]):
            outline, kinds = _with_byte(outline, ASCII_SHAPES[form[place]]), kinds + 1
        if not place:
            row[3] = ~outline
        if place < 4:
            row[5 + place] = ~lower
        for size in range(length - place - 1, 5):
            suffixes[size] = _with_byte(suffixes[size], small)
    row[0], row[1], row[2] = ~typed, ~lower, ~outline
    for place in range(length, 4):
        row[5 + place] = ~lower
    for size in range(5):
        row[9 + size] = ~suffixes[size]
