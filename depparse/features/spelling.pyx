"""A word's spelling as text and as hashes. Every new word of a text comes through here."""

from libc.stdint cimport uint32_t

import re
import unicodedata

# Typography that should not change a parse: quotes are straightened, invisible marks dropped.
PLAIN_CHARACTERS = str.maketrans(
    "‘’‚‛ʼ“”„‟", "'''''\"\"\"\"", "\xad\u200b\u200e\u200f\u2060\ufeff"
)
# An accent, prime or backtick that is typed for an apostrophe: within a word, or starting a clitic.
APOSTROPHE_LOOK_ALIKE = re.compile(
    r"[´`′‵ʹ＇](?:(?<=[^\W\d_].)(?=[^\W\d_])|(?<=[^\W\d_][´＇])|(?<=\d.)(?=[^\W\d_]\b))"
)
_LOOK_ALIKE_CLITIC = re.compile(r"^(?:[´＇]|[`′‵ʹ](?=[^\W\d_]{1,2}$))")
cdef object _LOOK_ALIKES = frozenset("´`′‵ʹ＇")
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
    cdef uint32_t crc = 0xFFFFFFFEu
    cdef unsigned char byte
    cdef bytes encoded = text.encode("utf-8", "surrogatepass")
    for byte in encoded:
        crc = crc_table[(crc ^ byte) & 0xFF] ^ crc >> 8
    return ~crc


cpdef str plain(str form):
    if form.isascii() and "`" not in form:
        return form
    if not _LOOK_ALIKES.isdisjoint(form):
        form = _LOOK_ALIKE_CLITIC.sub("'", APOSTROPHE_LOOK_ALIKE.sub("'", form))
    return unicodedata.normalize("NFC", form.translate(PLAIN_CHARACTERS)) or form


cpdef Py_UCS4 character_shape(Py_UCS4 character) noexcept:
    if not character.isalpha():
        return "9" if character.isdigit() else character
    if character.isupper():
        return "X"
    return "x" if character.islower() else "o"


cpdef str shape(str form):
    """`Xx-9` for `Covid-19`."""
    cdef str outline = ""
    cdef Py_UCS4 character, kind, last = 0
    for character in form:
        kind = character_shape(character)
        if (kind != last or not outline) and len(outline) < 8:
            outline += kind
        last = kind
    return outline


def spelling_hashes(str form not None):
    """The packed hash of each of SPELLING."""
    cdef uint32_t[14] row
    cdef int size
    form = plain(form)
    cdef str lower = form.lower(), outline = shape(form)
    row[0], row[1], row[2] = hash_text(form), hash_text(lower), hash_text(outline)
    row[3], row[4] = hash_text(outline[:1]), hash_text(str(min(len(form), 12)))
    for size in range(1, 5):
        row[4 + size] = hash_text(lower[:size])
    for size in range(1, 6):
        row[8 + size] = hash_text(lower[max(len(lower) - size, 0):])
    return (<char*>row)[:sizeof(row)]
