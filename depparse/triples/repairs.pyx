# cython: nonecheck=True
"""Corrects a tree before its clauses are read.

A few attachments that parsers often get wrong would give false facts, and some treebanks have
conventions of their own. This picks the words that may call for a repair of either sort.
"""

from depparse.triples.morphology cimport is_finite
from depparse.triples.nodes cimport SUBJECTS, Node, NodeTree, Role, RoleSet

from depparse.errors import InputError
from depparse.triples import conventions, misparses
from depparse.triples.tree import Tree

cdef RoleSet _SUSPECTS = (
    Role.MARKER | Role.OBJECT | Role.CONJUNCTION | Role.CASE | Role.ASIDE | Role.CLAUSE
    | Role.PASSIVE_AUXILIARY | Role.NOUN_CLAUSE
)
cdef int _MAX_REMNANTS = 6  # words after the conjunction of a clause with no verb


def repaired(NodeTree tree not None, roles, words):
    """The tree itself, or that of a corrected copy of its sentence."""
    cdef list arcs = []
    cdef Node node
    cdef frozenset verbs = words.verbs_to_repair
    for node in tree.nodes:
        if node.plays(_SUSPECTS) or (node.is_verb and node.word.lemma in verbs):
            arcs += _new_arcs(node, tree, words)
    for node in tree.nodes if tree.is_caseless and words.negative_heads else []:
        if node.below and node.is_in(words.negative_heads):
            arcs += conventions.negated_clause(node, words)
        elif not node.below and node.is_in(words.negations):
            arcs += misparses.stray_negation(node, words)
    if not arcs:
        return tree
    sentence = tree.typed.copy()
    for node, head, label in arcs:
        word = sentence.words[node.id - 1]
        word.head, word.deprel = head.id if head else 0, label
    try:
        return Tree(sentence, roles)
    except InputError:  # two corrections of one phrase have made a cycle
        return tree


cdef _new_arcs(Node node, NodeTree tree, words):
    cdef Node parent = node.parent
    word = node.word
    if word.form in words.exceptives:
        return misparses.exception(node, tree, words)
    if node.plays(Role.CASE):
        if parent is not None and word.form in words.hearsay:
            return misparses.source(parent)
        if parent is not None and word.form in words.object_markers:
            return conventions.marked_object(parent, tree, words)
    elif node.plays(Role.CLAUSE):
        if word.form in words.hearsay:
            return [(node, parent, "advmod")]
        if arcs := misparses.condition(node, words):
            return arcs
        if conventions.is_controlled(node, words):
            return [(node, parent, "xcomp")]
    elif word.deprel == "dislocated":
        return conventions.topic(node, words)
    elif node.plays(Role.CONJUNCTION):
        return misparses.gapping(node, tree) if len(tree.nodes) - node.id <= _MAX_REMNANTS else ()
    elif node.plays(Role.MARKER) and is_finite(node):
        return () if node.is_in(words.conditions) else [(node, parent, "aux")]
    elif node.plays(Role.MARKER) and parent is not None:
        return conventions.subordinate_clause(parent) if parent.has_child(SUBJECTS) else ()
    elif node.plays(Role.AUXILIARY) and word.lemma in words.passive_auxiliaries:
        is_passive = parent is not None and conventions.may_be_passive(parent, words)
        return [(node, parent, "aux:pass")] if is_passive else ()
    elif node.plays(Role.PASSIVE_AUXILIARY):
        return conventions.bare_agent(node)
    elif node.plays(Role.NOUN_CLAUSE) and conventions.has_relative_pronoun(node):
        return [(node, parent, "acl:relcl")]
    elif node.plays(Role.OBJECT) and word.xpos == "WRB":
        return misparses.indirect_question(node)
    if node.is_verb and word.lemma in words.verbs_with_grounds:
        return misparses.grounds(node, words)
    return ()
