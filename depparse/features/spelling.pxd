from libc.stdint cimport uint32_t

cpdef uint32_t hash_text(str text) except? 0
cpdef str plain(str form)


cdef inline str lowered(str text):
    """As `lower`, but with no copy of a text that it would not change."""
    cdef Py_UCS4 character
    for character in text:
        if character > 127 or "A" <= character <= "Z":
            return text.lower()
    return text
