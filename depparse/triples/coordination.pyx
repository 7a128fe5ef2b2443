# cython: boundscheck=True, nonecheck=True
"""Takes a coordinated argument apart."""

cimport cython

from depparse.triples.clause cimport Argument
from depparse.triples.morphology cimport is_adjective, is_name, is_noun, is_plural
from depparse.triples.negation cimport is_negative_argument, is_negator
from depparse.triples.nodes cimport SUBJECTS, Node, NodeTree, Role, RoleSet, conjuncts

cdef RoleSet _TRAILING = Role.MODIFIER | Role.PREPOSITION | Role.NOUN_CLAUSE | Role.RELATIVE_CLAUSE
cdef frozenset _NO_IDS = frozenset()


@cython.final
@cython.no_gc
cdef class Conjunct:
    """One conjunct of an argument. `shared` are the first one's dependents that it has too.

    It is `contrasted` after `but`, and an `alternative` in a list with `or`. `omitted` are the IDs
    of those of its modifiers that `respectively` pairs with something else.
    """

    def __cinit__(self, Argument argument not None, Node node not None):
        self.argument, self.node, self.shared, self.omitted = argument, node, (), _NO_IDS

    @property
    def preposition(self):
        if self.node is self.argument.node or self.argument.preposition is None:
            return self.argument.preposition
        shared = None if self.node.word.upos == "ADV" else self.argument.preposition
        return self.node.first_child(Role.CASE) or shared

    def without(self, frozenset omitted not None):
        cdef Conjunct copy = Conjunct(self.argument, self.node)
        copy.negated, copy.coordinated, copy.shared = self.negated, self.coordinated, self.shared
        copy.contrasted, copy.alternative, copy.omitted = self.contrasted, self.alternative, omitted
        return copy


cdef list items(Argument argument, NodeTree tree, words):
    cdef Node node, first = argument.node
    cdef Conjunct item, opener = Conjunct(argument, first)
    cdef list found = [opener]
    # A clause on the first conjunct is about that one alone, and `no book that she wrote`
    # denies no writing.
    if argument.gap is not None and argument.gap is not first:
        return found
    opener.negated = argument.gap is None and is_negative_argument(first, tree, words)
    if not first.has_child(Role.CONJUNCT):
        return found
    members = _members(argument)
    cdef int end = (<Node>members[len(members) - 1]).id, turn = len(tree.nodes), limit = turn + 1
    trailing = first.children_between(_TRAILING, end, first.last + 1)
    for member in members:
        for node in (<Node>member).children_between(Role.CONJUNCTION, first.id, end):
            opener.alternative |= node.is_in(words.alternatives)
            turn = min(turn, node.id) if node.is_in(words.contrasts) else turn
            limit = min(limit, node.id) if is_rejection(node, words) else limit
    later = [node for node in members if node is not first and not _is_filler(node, words)]
    opener.coordinated = len(later) > 0
    for node in later:
        if node.id < limit:
            found.append(item := Conjunct(argument, node))
            item.coordinated, item.alternative = True, opener.alternative
            item.contrasted = node.id > turn
            is_denied = opener.negated and not item.contrasted
            item.negated = is_denied or is_negative_argument(node, tree, words)
            openers = [] if item.contrasted else _shared_openers(first, node, words)
            item.shared = tuple(openers + trailing)
    return found


cdef bint is_rejection(Node conjunction, words) except -1:
    """Whether it is `rather than` or the like, after which nothing is claimed."""
    return conjunction.has_child(Role.NAME_PART) and conjunction.is_in(words.denials)


cdef list _members(Argument argument):
    """The conjuncts that are of the first one's sort, and not clauses beside it."""
    cdef Node each, first = argument.node
    if first.plays(Role.CLAUSE) and argument.gap is None:
        return [each for each in conjuncts(first) if each is first or each.has_child(SUBJECTS)]
    cdef RoleSet signs = SUBJECTS | Role.COPULA | Role.OBJECT * (not first.is_verb)
    is_predicate = argument.gap is not None
    return [
        each
        for each in ([first] + first.children(Role.CONJUNCT) if is_predicate else conjuncts(first))
        if each is first or (each.is_verb == first.is_verb and not each.has_child(signs))
    ]


cdef bint _is_filler(Node node, words) except -1:
    """Whether a conjunct is no real item, as in `useful or not` and `pens, paper, etc.`"""
    return node.first >= node.id - 2 and node.last <= node.id + 1 and node.is_in(words.fillers)


cdef list _shared_openers(Node first, Node later, words):
    """The first conjunct's determiners and markers that a later one shares.

    `no cats or dogs` denies both, and in `her pens and books` both are hers.
    """
    cdef Node each
    shares_adverbs = is_noun(first) and not _negators(later.children(Role.ADVERB), words)
    openers = first.children_between(Role.CONJUNCTION | Role.ADVERB * shares_adverbs, 0, first.id)
    found = _negators(openers, words)
    if first.plays(Role.OPEN_CLAUSE) and later.is_verb and not later.has_child(Role.MARKER):
        found += first.children(Role.MARKER)  # `to sing and dance`
    if _negators(later.children(Role.CONJUNCTION), words) or is_name(later):
        found += _negators(first.children(Role.DETERMINER), words)
    if not is_noun(later) or later.has_child(Role.DETERMINER | Role.POSSESSOR | Role.CASE):
        return found
    for each in later.children(Role.MODIFIER):
        if each.word.relation == "nummod":
            return found
    agrees = is_plural(first) == is_plural(later)
    for each in first.children(Role.DETERMINER | Role.POSSESSOR):
        if agrees or each.plays(Role.POSSESSOR) or is_negator(each, words):
            found.append(each)
    return found + _shared_adjectives(first, later, words) if agrees else found


cdef list _negators(list nodes, words):
    return [each for each in nodes if is_negator(each, words)]


cdef list _shared_adjectives(Node first, Node later, words):
    """Without its adjective, `all large towns and villages` would claim too much of villages."""
    cdef Node each
    modifiers = first.children_between(Role.MODIFIER, 0, first.id)
    adjectives, shared = [each for each in modifiers if is_adjective(each)], words.shared_modifiers
    listed = [
        each for each in adjectives if each.is_in(shared) or each.has_child_in(Role.ADVERB, shared)
    ]
    is_general = first.has_child_in(Role.DETERMINER, words.quantifiers)
    is_bare = not later.has_child_between(Role.MODIFIER, 0, later.id)
    return adjectives if is_bare and (is_general or listed) else listed
