# cython: boundscheck=True, nonecheck=True
"""A word among its dependents, and in word lists: what the rules ask of every word.

Rules in Python name roles one by one: `node.having(Role.OBJECT, Role.AGENT)`. Compiled ones join
them into a number: `node.children(Role.OBJECT | Role.AGENT)`.
"""

cimport cython
from cpython.dict cimport PyDict_GetItemWithError
from cpython.object cimport PyObject
from cpython.pyport cimport PY_SSIZE_T_MAX
from cpython.set cimport PySet_Contains
from libc.stdint cimport uint64_t
from libc.string cimport memset

from depparse.corpus.word cimport Word
from depparse.features.spelling cimport lowered, plain

from operator import attrgetter

from depparse.triples import roles as named

cdef extern from "Python.h":
    Py_ssize_t PyNumber_AsSsize_t(object number, PyObject* error) except? -1  # NULL: it clips

Role = vars(named.Role).copy()
SUBJECTS, AUXILIARIES = role_set(named.SUBJECTS), role_set(named.AUXILIARIES)

PAIRS = dict(map(str.split, "( ), [ ], “ ”, ‘ ’, « », \" \", ' ', `` '', ` '".split(",")))
QUOTES = frozenset([*PAIRS, *PAIRS.values()]).difference("()[]")
cdef frozenset _NO_BREAKS = QUOTES.union(")]")


cdef RoleSet role_set(tuple roles) except? 0:
    cdef RoleSet bits = 0
    for role in roles:
        bits |= <RoleSet>role
    return bits


@cython.final
@cython.no_gc
@cython.freelist(128)
cdef class Node:
    """A word with its parent and children. `first` and `last` are the IDs at its subtree's ends.

    Children are listed role by role, and within a role in the sentence's order.
    """

    def __getitem__(self, RoleSet role):
        return self.children(role) if self.below & role else ()

    @property
    def has_dependents(self):
        return self.below != 0

    def has(self, *roles):
        return self.has_child(role_set(roles))

    def having(self, *roles):
        cdef list found = []
        cdef RoleSet role
        for role in roles:
            if self.below & role:
                found += self.children(role)
        return found

    cdef list children(self, RoleSet roles):
        return self.children_between(roles, 0, PY_SSIZE_T_MAX)

    cdef list children_between(self, RoleSet roles, Py_ssize_t after, Py_ssize_t before):
        cdef list found = []
        cdef Node child
        roles &= self.below
        while roles:
            child = self.child
            while child is not None:
                if child.bit == roles & (0 - roles) and after < child.id < before:
                    found.append(child)
                child = child.sibling
            roles &= roles - 1
        return found

    cdef bint has_child_between(self, RoleSet roles, Py_ssize_t after, Py_ssize_t before) noexcept:
        cdef Node child = self.child if self.below & roles else None
        while child is not None and not (child.bit & roles and after < child.id):
            child = child.sibling
        return child is not None and child.id < before

    cdef Node first_child(self, RoleSet roles):
        """The leftmost child in any of these roles, or None."""
        cdef Node child = self.child if self.below & roles else None
        while child is not None and not child.bit & roles:
            child = child.sibling
        return child

    cdef bint has_child_in(self, RoleSet roles, words) except -1:
        """Whether a WordList has any child in these roles."""
        cdef Node child = self.child if self.below & roles else None
        while child is not None and not (child.bit & roles and child.is_in(words)):
            child = child.sibling
        return child is not None

    cdef bint is_in(self, words) except -1:
        return (<WordList?>words).has(self.word)

    def dependents(self):
        """The children by role, with the roles in the order of their first."""
        cdef list found = []
        self.add_dependents(found)
        return found

    cdef add_dependents(self, list found):
        cdef RoleSet waiting = self.below
        cdef Node other, child = self.child
        while waiting and child is not None:
            other = child if waiting & child.bit else None
            waiting &= ~child.bit
            while other is not None:
                if other.bit == child.bit:
                    found.append(other)
                other = other.sibling
            child = child.sibling


cdef class NodeTree:
    """The `nodes` of some words in their order, and again `top_down`, each after its parent.

    If the heads form no tree, the second list is the shorter. It `is_caseless` if the root is in a
    script without capitals, such as Chinese or Korean. A node is of use only while its tree lives.
    """

    def __init__(self, list words not None, roles):
        cdef Node node, parent
        cdef Py_ssize_t index, head, size = len(words)
        self.nodes = [_new_node(words[index], index + 1, roles) for index in range(size)]
        self.top_down = []
        for node in reversed(self.nodes):
            head = _head_of(node.word)
            if head == 0:
                self.top_down.append(node)
            elif 0 < head <= size:
                node.parent = parent = self.nodes[head - 1]
                node.sibling, parent.child = parent.child, node
                parent.below |= node.bit
        self.top_down.reverse()
        for node in self.top_down:
            if node.below:
                node.add_dependents(self.top_down)
        for node in reversed(self.top_down):
            if (parent := node.parent) is not None:
                parent.first = min(parent.first, node.first)
                parent.last = max(parent.last, node.last)
        if self.top_down:
            self.is_caseless = _is_caseless((<Node>self.top_down[0]).word.form)

    def __del__(self):
        """Breaks the nodes' cycles, which the cycle collector does not see."""
        cdef Node node
        for node in self.nodes or []:
            node.parent = node.child = node.sibling = None
            node.below = 0

    cdef list between(self, Py_ssize_t after, Py_ssize_t before):
        """The nodes whose IDs lie between these two, which need not be in the sentence."""
        return self.nodes[max(after, 0):max(before - 1, 0)]

    cpdef bint is_set_off(self, Node node) except -1:
        """Whether punctuation, other than a quote or a closing bracket, opens the node's phrase."""
        cdef Node each
        for each in self.between(node.first - 2, node.first + 1):
            if each.plays(Role.PUNCTUATION) and each.word.form not in _NO_BREAKS:
                return True
        return False

    @property
    def opening(self):
        """The first word that is not punctuation."""
        cdef Node node
        for node in self.nodes:
            if not node.plays(Role.PUNCTUATION):
                return node
        return self.nodes[0]


cdef Py_ssize_t _head_of(Word word) except? -1:
    return -1 if word.head is None else PyNumber_AsSsize_t(word.head, NULL)


cdef Node _new_node(Word word, int id, roles):
    cdef Node node = Node.__new__(Node)
    cdef PyObject* known = PyDict_GetItemWithError(roles, word.deprel)  # sooner, in a subclass
    node.word, node.role = word, <object>known if known else roles[word.deprel]
    node.id = node.first = node.last = id
    node.bit, node.is_verb = node.role, _is_verb(word)
    return node


cdef bint _is_verb(Word word) except -1:
    if word.upos == "VERB" or word.upos == "AUX":
        return True
    if len(word.xpos) > 1 and word.xpos[0] == "V" and word.xpos[1] == "B":
        return True
    return len(word.upos) == 2 and word.upos[1] == "V" and word.upos == word.xpos  # Talbanken


cdef bint _is_caseless(str form) except -1:
    return not form.isascii() and form.lower() == form.upper() and any(map(str.isalpha, form))


cpdef list conjuncts(Node first):
    """A node and those coordinated with it, whether they fan out or form a chain."""
    cdef list found = [first]
    cdef Node node
    for node in found:
        found += node.children(Role.CONJUNCT)
    if len(found) > 2:
        found.sort(key=attrgetter("id"))
    return found


@cython.final
cdef class WordList(frozenset):
    """A set of lower-case words, matched by lemma or by form."""

    cpdef bint has(self, Word word) except -1:
        if not len(self):
            return False
        if PySet_Contains(self, lowered(word.lemma)):
            return True
        return PySet_Contains(self, lowered(plain(word.form)))

    def has_any_form(self, list words not None):
        """Whether it lists the form of any of the words, in its own letter case."""
        cdef Word word
        for word in words if len(self) else []:
            if PySet_Contains(self, word.form):
                return True
        return False

    def has_pair(self, Word first not None, str second not None):
        """Whether it lists a pair such as `rely on`. A star stands for any word."""
        for start in [first.lemma.lower(), first.form.lower(), "*"]:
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
        bits, choice = 0 if word.upos in silent else voters.get(lowered(word.form), 0), 0
        while bits:
            counts[choice] += bits & 1
            most, choice, bits = max(most, counts[choice]), choice + 1, bits >> 1
    for choice in range(64):
        best |= <uint64_t>(counts[choice] == most) << choice
    return best
