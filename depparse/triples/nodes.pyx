"""A word among its dependents, and in word lists. Every word is asked, so this is compiled."""

cimport cython
from cpython.pyport cimport PY_SSIZE_T_MAX
from libc.stdint cimport uint64_t
from libc.string cimport memset

from depparse.corpus.word cimport Word

from depparse.features.spelling import plain


cdef class Bit:
    """A constant that is one of at most 64, so that a set of them is one number."""

    cdef uint64_t bit

    def __init__(self, int number):
        if not 0 <= number < 64:
            raise ValueError("there are too many constants")
        self.bit = <uint64_t>1 << number


cdef inline uint64_t _bits(roles) except? 0:
    cdef uint64_t bits = 0
    for role in <tuple?>roles:
        bits |= (<Bit?>role).bit
    return bits


@cython.final
@cython.no_gc
cdef class Node:
    """A word with its parent and children. `first` and `last` are the IDs at its subtree's ends.

    Only `unlink_nodes` frees it.
    """

    cdef readonly Word word
    cdef readonly Bit role
    cdef readonly Node parent
    cdef readonly int id, first, last
    cdef readonly bint is_verb
    cdef Node child, sibling  # its first child, and its parent's next one
    cdef uint64_t below  # the children's roles

    def __getitem__(self, Bit role not None):
        return self.within((role,), 0, self.last) if self.below & role.bit else ()

    @property
    def has_dependents(self):
        return self.below != 0

    def has(self, *roles):
        return self.below & _bits(roles) != 0

    def having(self, *roles):
        return self.within(roles, 0, self.last)

    cdef list within(self, tuple roles, Py_ssize_t first, Py_ssize_t last):
        cdef list found = []
        cdef Node child
        for role in roles:
            child = self.child if self.below & (<Bit?>role).bit else None
            while child is not None:
                if child.role is role and first <= child.id <= last:
                    found.append(child)
                child = child.sibling
        return found

    def dependents(self):
        """The children by role, with the roles in the order of their first."""
        cdef list found = []
        self.add_dependents(found)
        return found

    cdef add_dependents(self, list found):
        cdef uint64_t waiting = self.below
        cdef Node other, child = self.child
        while waiting and child is not None:
            other = child if waiting & child.role.bit else None
            waiting &= ~child.role.bit
            while other is not None:
                if other.role is child.role:
                    found.append(other)
                other = other.sibling
            child = child.sibling


cdef class HeadSpan:
    """A node with those of its dependents that have IDs from `first` to `last`."""

    cdef readonly Node head
    cdef public Py_ssize_t first
    cdef readonly Py_ssize_t last
    cdef readonly bint is_outer

    def __cinit__(self, Node head not None, Py_ssize_t last=PY_SSIZE_T_MAX):
        self.head, self.last, self.is_outer = head, last, last < head.id

    def having(self, *roles):
        return self.head.within(roles, self.first, self.last)


def link_nodes(list words not None, roles):
    """The nodes in the sentence's order, and again with each after its parent.

    If the heads form no tree, the second list is the shorter.
    """
    cdef list nodes = [], top_down = []
    cdef Node node, parent
    cdef Word word
    cdef Py_ssize_t index
    for item in words:
        word, node = <Word?>item, Node.__new__(Node)
        node.word, node.role = word, <Bit?>roles[word.deprel]
        node.id = node.first = node.last = len(nodes) + 1
        node.is_verb = _is_verb(word)
        nodes.append(node)
    for node in reversed(nodes):
        head = node.word.head
        if head == 0:
            top_down.append(node)
        elif head is not None and 0 < head <= len(nodes):
            node.parent = parent = nodes[head - 1]
            node.sibling, parent.child = parent.child, node
            parent.below |= node.role.bit
    top_down.reverse()
    for node in top_down:
        node.add_dependents(top_down)
    for index in range(len(top_down) - 1, -1, -1):
        node = top_down[index]
        if (parent := node.parent) is not None:
            parent.first, parent.last = min(parent.first, node.first), max(parent.last, node.last)
    return nodes, top_down


def unlink_nodes(list nodes not None):
    """Breaks the nodes' cycles, which the cycle collector does not see."""
    cdef Node node
    for node in nodes:
        if node is not None:
            node.parent = node.child = node.sibling = None
            node.below = 0


def heads_of_clauses(list top_down not None, tuple signs not None):
    """The verbs that have a dependent, and the other words that have one in such a role."""
    cdef Node node
    cdef uint64_t bits = _bits(signs)
    return [
        node
        for node in top_down
        if node is not None and node.below and (node.is_verb or node.below & bits)
    ]


def nodes_among(list nodes not None, tuple roles not None, frozenset lemmas not None):
    """The nodes that have one of these roles, and the verbs that have one of these lemmas."""
    cdef Node node
    cdef uint64_t bits = _bits(roles)
    return [
        node
        for node in nodes
        if node is not None and (node.role.bit & bits or node.is_verb and node.word.lemma in lemmas)
    ]


cdef bint _is_verb(Word word) except -1:
    if word.upos == "VERB" or word.upos == "AUX":
        return True
    if len(word.xpos) > 1 and word.xpos[0] == "V" and word.xpos[1] == "B":
        return True
    return word.upos == word.xpos and word.upos[1:2] == "V" and len(word.upos) == 2  # Talbanken


cdef class WordList(frozenset):
    """A set of lower-case words, matched by lemma or by form."""

    def has(self, Word word not None):
        if not len(self):
            return False
        if _lowered(word.lemma) in self:
            return True
        return _lowered(plain(word.form)) in self

    def has_any_form(self, list words not None):
        """Whether it lists the form of any of the words, in its own letter case."""
        for word in words if len(self) else ():
            if (<Word?>word).form in self:
                return True
        return False

    def has_pair(self, Word first not None, str second not None):
        """Whether it lists a pair such as `rely on`. A star stands for any word."""
        for start in first.lemma.lower(), first.form.lower(), "*":
            if f"{start} {second.lower()}" in self or f"{start} *" in self:
                return True
        return False


def most_voted(words, dict voters not None, frozenset silent not None):
    """The choices that most words vote for, as bits. `voters` has the bits of each lower-case form.

    Words with a `silent` UPOS have no vote. With no votes, all bits are set.
    """
    cdef int[64] counts
    cdef uint64_t bits, best = 0
    cdef int choice, most = 0
    cdef Word word
    memset(counts, 0, sizeof(counts))
    for item in words:
        word = <Word?>item
        bits, choice = 0 if word.upos in silent else voters.get(_lowered(word.form), 0), 0
        while bits:
            counts[choice] += bits & 1
            most, choice, bits = max(most, counts[choice]), choice + 1, bits >> 1
    for choice in range(64):
        best |= <uint64_t>(counts[choice] == most) << choice
    return best


cdef inline str _lowered(str text):
    cdef Py_UCS4 character
    for character in text:
        if character > 127 or "A" <= character <= "Z":
            return text.lower()
    return text
