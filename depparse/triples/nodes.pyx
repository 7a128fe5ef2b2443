"""A word among its dependents, and in word lists. Every word is asked, so this is compiled."""

cimport cython
from cpython.pyport cimport PY_SSIZE_T_MAX

from depparse.corpus.word cimport Word

from depparse.features.spelling import plain

cdef dict CHILDLESS = {}


@cython.final
cdef class Node:
    """A word with its parent and children. `first` and `last` are the IDs at its subtree's ends."""

    cdef readonly Word word
    cdef readonly object role
    cdef readonly Node parent
    cdef readonly dict children
    cdef readonly int id, first, last
    cdef readonly bint is_verb

    def __getitem__(self, role):
        return self.children.get(role, ())

    def having(self, *roles):
        return self.within(roles, 0, self.last)

    cdef list within(self, tuple roles, Py_ssize_t first, Py_ssize_t last):
        cdef list found = []
        cdef Node child
        for role in roles if self.children else ():
            if (children := self.children.get(role)) is not None:
                for child in <list?>children:
                    if first <= child.id <= last:
                        found.append(child)
        return found

    def dependents(self):
        return [child for children in self.children.values() for child in children]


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
    for item in words:
        word, node = <Word?>item, Node.__new__(Node)
        node.word, node.role, node.children = word, roles[word.deprel], CHILDLESS
        node.id = node.first = node.last = len(nodes) + 1
        node.is_verb = _is_verb(word)
        nodes.append(node)
    for node in nodes:
        head = node.word.head
        if head == 0:
            top_down.append(node)
        elif head is not None and 0 < head <= len(nodes):
            node.parent = nodes[head - 1]
            if node.parent.children is CHILDLESS:
                node.parent.children = {}
            if (siblings := node.parent.children.get(node.role)) is None:
                node.parent.children[node.role] = [node]
            else:
                (<list>siblings).append(node)
    for node in top_down:
        for children in node.children.values():
            top_down.extend(children)
    for node in reversed(top_down):
        if (parent := node.parent) is not None:
            parent.first, parent.last = min(parent.first, node.first), max(parent.last, node.last)
    return nodes, top_down


def unlink_nodes(list nodes not None):
    """Breaks the nodes' cycles, so that they need not wait for the slow cycle collector."""
    cdef Node node
    for node in nodes:
        if node is not None:
            node.children = CHILDLESS


def heads_of_clauses(list top_down not None, frozenset signs not None):
    """The verbs that have a dependent, and the other words that have one in such a role."""
    cdef Node node
    return [
        node
        for node in top_down
        if node is not None and node.children and (node.is_verb or _has_any(node, signs))
    ]


cdef bint _has_any(Node node, frozenset roles) except -1:
    for role in node.children:
        if role in roles:
            return True
    return False


cdef bint _is_verb(Word word) except -1:
    if word.upos == "VERB" or word.upos == "AUX" or word.xpos.startswith("VB"):
        return True
    return word.upos == word.xpos and word.upos[1:2] == "V" and len(word.upos) == 2  # Talbanken


cdef class WordList(frozenset):
    """A set of lower-case words, matched by lemma or by form."""

    def has(self, Word word not None):
        if not len(self):
            return False
        return _lowered(word.lemma) in self or _lowered(plain(word.form)) in self

    def has_pair(self, Word first not None, str second not None):
        """Whether it lists a pair such as `rely on`. A star stands for any word."""
        for start in first.lemma.lower(), first.form.lower(), "*":
            if f"{start} {second.lower()}" in self or f"{start} *" in self:
                return True
        return False


def votes(words, dict voters not None, frozenset silent not None):
    """How often each choice is among those that `voters` lists for the words' lower-case forms.

    Words with a `silent` UPOS have no vote.
    """
    cdef dict counts = {}
    cdef Word word
    for item in words:
        word = <Word?>item
        for choice in () if word.upos in silent else voters.get(_lowered(word.form), ()):
            counts[choice] = counts.get(choice, 0) + 1
    return counts


cdef inline str _lowered(str text):
    cdef Py_UCS4 character
    for character in text:
        if character > 127 or "A" <= character <= "Z":
            return text.lower()
    return text
