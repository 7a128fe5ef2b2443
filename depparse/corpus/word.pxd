cdef class Word:
    cdef public int id
    cdef public str form, lemma, upos, xpos, feats, deprel, deps, misc
    cdef public object head


cdef Word new_word(int id, str form, str misc)
cpdef bint has_confidence(str misc)
cpdef str without_confidence(str misc)
cpdef item_value(str column, str name)


cdef inline bint is_empty(str column) except -1:
    return column == "_"


cdef inline str pos_of(Word word):
    return word.xpos if is_empty(word.upos) else word.upos
