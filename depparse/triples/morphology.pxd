from depparse.triples.nodes cimport Node

cpdef bint is_finite(Node node) except -1
cpdef bint is_infinitive(Node node) except -1
cpdef bint is_participle(Node node) except -1
cpdef bint is_past(Node node) except -1
cpdef bint is_plural(Node node) except -1
cpdef bint is_name(Node node) except -1
cpdef bint is_noun(Node node) except -1
cpdef bint needs_noun(Node node) except -1
cpdef bint is_adjective(Node node) except -1
cpdef bint is_preposition(Node node) except -1
cpdef bint has_superlative(Node noun) except -1
cpdef bint has_ending(Node node, endings) except -1
cpdef bint is_among(Node particle, words) except -1
cpdef bint is_relative(Node node, words) except -1
cpdef bint is_modal(Node node, words) except -1
cpdef str lemma_of(Node node)
