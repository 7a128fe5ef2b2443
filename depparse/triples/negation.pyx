# cython: boundscheck=True, nonecheck=True
"""Whether a clause or an argument is negated."""

from depparse.corpus.word cimport item_value
from depparse.triples.morphology cimport is_among
from depparse.triples.nodes cimport Node, NodeTree, Role, RoleSet

cdef RoleSet _MODIFIERS = (
    Role.NEGATION | Role.ADVERB | Role.DETERMINER | Role.CONJUNCTION | Role.CASE
)
cdef RoleSet _CARRIERS = Role.ADVERB | Role.AUXILIARY | Role.COPULA  # as in "no longer"
cdef RoleSet _HELPERS = Role.AUXILIARY | Role.PASSIVE_AUXILIARY | Role.COPULA | Role.MARKER
cdef int _RESTRICTOR_REACH = 4


cdef list negators(Node node, NodeTree tree, words):
    cdef list found = []
    cdef Node each
    if not node.has_child(_MODIFIERS | _HELPERS):
        return found
    modifiers = node.children(_MODIFIERS)
    if node.has_child(_CARRIERS):
        for each in node.children(_CARRIERS):
            modifiers += each.children(_MODIFIERS)
    for each in modifiers:
        if is_negator(each, words) and not _is_restricted(each, tree, words):
            found.append(each)
    if not (node.has_child(_HELPERS) or tree.is_caseless):
        return found
    helpers = node.children(_HELPERS)
    if node.is_verb and tree.is_caseless:  # where a fixed expression may be taken for a compound
        helpers += node.children_between(Role.NAME_PART, node.id, node.last + 1)
    for each in helpers:
        if _is_negative_helper(each, tree, words):
            found.append(each)
    for each in helpers:
        if each.plays(Role.MARKER) and is_among(each, words.prohibitions):
            return [] if found else [each]  # after a negation it says "must"
    return found


cdef bint _is_negative_helper(Node helper, NodeTree tree, words) except -1:
    """Whether an auxiliary or a part of it negates its verb, as in Japanese, Korean and Finnish."""
    cdef Node part
    parts = helper.children(Role.NAME_PART)
    if parts and (helper.plays(Role.MARKER) or helper.is_in(words.restrictors)):
        parts = []
    parts.append(helper)
    for part in parts:
        if is_negator(part, words) or is_negative_verb(part, words):
            if not is_not_only(part, tree, words):
                return True
    return False


cdef bint is_negative_verb(Node node, words) except -1:
    """Whether its own form negates it. A lemma may list its morphemes."""
    if "Polarity=Neg" in node.word.feats:
        return True
    stems = words.negative_stems
    return stems and node.word.lemma.partition("+")[0] in stems


cpdef bint is_negative_argument(Node node, NodeTree tree, words) except -1:
    """Whether an argument is negated, as `nobody`, `no plan` and `not pears` are."""
    if item_value(node.word.feats, "PronType") == "Neg":
        return True
    is_pronoun = node.word.upos != "NOUN"  # French `personne` is also a noun
    return (is_pronoun and node.is_in(words.negative_pronouns)) or negators(node, tree, words)


cpdef bint is_negator(Node node, words) except -1:
    return node.plays(Role.NEGATION) or "=Neg" in node.word.feats or node.is_in(words.negations)


cpdef bint is_not_only(Node node, NodeTree tree, words) except -1:
    """Whether this is either word of `not only`, which together say nothing of one conjunct."""
    cdef int first = node.id - node.is_in(words.restrictors)
    if not 0 < first < len(tree.nodes):
        return False
    cdef Node second = tree.nodes[first]
    return second.is_in(words.restrictors) and is_negator(tree.nodes[first - 1], words)


cdef bint _is_restricted(Node negator, NodeTree tree, words) except -1:
    """Whether a negator is part of `not only` or `ne ... que`, which affirm."""
    cdef Node node
    for node in tree.between(negator.id - 1, negator.id + _RESTRICTOR_REACH + 1):
        if node.plays(Role.ADVERB) and node.is_in(words.distant_restrictors):
            return True
    return is_not_only(negator, tree, words)
