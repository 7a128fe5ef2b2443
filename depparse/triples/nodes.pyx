"""A word among its dependents, indexed by role. Every word gets one, so it is compiled."""

cimport cython

from depparse.corpus.word cimport Word


@cython.final
cdef class Node:
    """`first` and `last` are the IDs at the ends of its subtree."""

    cdef readonly Word word
    cdef readonly object role
    cdef readonly Node parent
    cdef readonly dict children
    cdef readonly int id, first, last
    cdef readonly bint is_verb

    def __getitem__(self, role):
        return self.children.get(role, ())

    def having(self, *roles):
        cdef list found = []
        if self.children:
            for role in roles:
                found += self.children.get(role, ())
        return found

    def dependents(self):
        return [child for children in self.children.values() for child in children]


def link_nodes(list words not None, roles):
    """The nodes in the sentence's order, and again with each after its parent.

    If the heads form no tree, the second list is the shorter.
    """
    cdef list nodes = [], top_down = []
    cdef Node node, parent
    cdef Word word
    for item in words:
        word, node = <Word?>item, Node.__new__(Node)
        node.word, node.role, node.children = word, roles[word.deprel], {}
        node.id = node.first = node.last = len(nodes) + 1
        node.is_verb = _is_verb(word)
        nodes.append(node)
    for node in nodes:
        head = node.word.head
        if head == 0:
            top_down.append(node)
        elif head is not None and 0 < head <= len(nodes):
            node.parent = nodes[head - 1]
            node.parent.children.setdefault(node.role, []).append(node)
    for node in top_down:
        for children in node.children.values():
            top_down += children
    for node in reversed(top_down):
        if (parent := node.parent) is not None:
            parent.first, parent.last = min(parent.first, node.first), max(parent.last, node.last)
    return nodes, top_down


cdef bint _is_verb(Word word) except -1:
    if word.upos == "VERB" or word.upos == "AUX" or word.xpos.startswith("VB"):
        return True
    return word.upos == word.xpos and word.upos[1:2] == "V" and len(word.upos) == 2  # Talbanken
