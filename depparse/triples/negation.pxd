from depparse.triples.nodes cimport Node, NodeTree

cdef list negators(Node node, NodeTree tree, words)
cdef bint is_negative_verb(Node node, words) except -1
cpdef bint is_negative_argument(Node node, NodeTree tree, words) except -1
cpdef bint is_negator(Node node, words) except -1
cpdef bint is_not_only(Node node, NodeTree tree, words) except -1
