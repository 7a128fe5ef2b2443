"""A word's spelling as text and as hashes. Every new word of a text comes through here."""

from cpython.unicode cimport PyUnicode_FromKindAndData
from libc.stdint cimport uint32_t

import unicodedata

from depparse.startup import lazy_pattern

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
    cdef uint32_t code, crc = 0xFFFFFFFEu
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


cpdef str plain(str form):
    if form.isascii() and "`" not in form:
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


cdef list _LENGTHS = [hash_text(str(length)) for length in range(13)]


def spelling_hashes(str form not None):
    """The packed hash of each of SPELLING."""
    cdef uint32_t[14] row
    cdef int size
    form = plain(form)
    cdef str lower = form.lower(), outline = shape(form)
    row[0], row[1], row[2] = hash_text(form), hash_text(lower), hash_text(outline)
    row[3], row[4] = _hash_part(outline, 0, 1), _LENGTHS[min(len(form), 12)]
    for size in range(1, 5):
        row[4 + size] = _hash_part(lower, 0, size)
    for size in range(1, 6):
        row[8 + size] = _hash_part(lower, len(lower) - size, len(lower))
    return (<char*>row)[:sizeof(row)]
