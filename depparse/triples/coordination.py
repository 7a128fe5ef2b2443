"""Takes a coordinated argument apart."""

from collections.abc import Mapping
from typing import NamedTuple

from depparse.triples.clause import SUBJECTS, Argument
from depparse.triples.morphology import is_adjective, is_name, is_noun, is_plural
from depparse.triples.negation import is_negative_argument, is_negator
from depparse.triples.nodes import Node
from depparse.triples.roles import Role
from depparse.triples.tree import QUOTES, Tree, conjuncts
from depparse.triples.wordlists import WordLists

_BETWEEN_ITEMS = (Role.CONJUNCT, Role.CONJUNCTION, Role.PUNCTUATION)
_TRAILING = (Role.MODIFIER, Role.PREPOSITION, Role.NOUN_CLAUSE, Role.RELATIVE_CLAUSE)


class Conjunct(NamedTuple):
    """One conjunct of an argument. `shared` are the first one's dependents that it has too.

    `omitted` are the IDs of those of its modifiers that `respectively` pairs with something else.
    """

    argument: Argument
    node: Node
    negated: bool = False
    coordinated: bool = False
    contrasted: bool = False  # after `but`
    alternative: bool = False  # in a list with `or`
    shared: tuple[Node, ...] = ()
    omitted: frozenset[int] = frozenset()

    @property
    def preposition(self) -> Node | None:
        if self.node is not self.argument.node and self.argument.preposition:
            shared = None if self.node.word.upos == "ADV" else self.argument.preposition
            return next(iter(self.node[Role.CASE]), shared)
        return self.argument.preposition


def items(argument: Argument, tree: Tree, words: WordLists) -> list[Conjunct]:
    first = argument.node
    # A clause on the first conjunct is about that one alone, and `no book that she wrote`
    # denies no writing.
    if argument.gap and argument.gap is not first:
        return [Conjunct(argument, first)]
    denied = not argument.gap and is_negative_argument(first, tree, words)
    if not first[Role.CONJUNCT]:
        return [Conjunct(argument, first, denied)]
    members = _members(argument)
    links = [cc for each in members for cc in each[Role.CONJUNCTION]]
    links = [cc for cc in links if first.id < cc.id < members[-1].id]
    turn = min((cc.id for cc in links if words.contrasts.has(cc.word)), default=len(tree.nodes))
    is_choice = any(words.alternatives.has(cc.word) for cc in links)
    trailing = [each for each in first.having(*_TRAILING) if each.id > members[-1].id]
    trailing = trailing if len(members) > 1 else []
    members = [each for each in members if each is first or not _is_filler(each, words)]
    rejections = [cc.id for cc in links if is_rejection(cc, words)]
    is_list = len(members) > 1
    members = [each for each in members if not rejections or each.id < min(rejections)]
    found = [Conjunct(argument, first, denied, is_list, False, is_choice)]
    for node in members[1:] if members[0] is first else [n for n in members if n is not first]:
        contrasted = node.id > turn
        negated = (denied and not contrasted) or is_negative_argument(node, tree, words)
        shared = (*([] if contrasted else _shared_openers(first, node, words)), *trailing)
        found.append(Conjunct(argument, node, negated, True, contrasted, is_choice, shared))
    return found


def with_one_modifier(item: Conjunct, places: Mapping[int, int]) -> Conjunct:
    """`40 units` or `55 units` for `40 and 55 units`. `places` has a choice for each length."""
    for first in item.node.having(Role.MODIFIER, Role.NAME_PART):
        if len(members := conjuncts(first)) in places and len(members) > 1:
            chosen = members[places[len(members)]]
            kept = [each for each in chosen.dependents() if each.role not in _BETWEEN_ITEMS]
            words = {word for each in kept for word in range(each.first, each.last + 1)}
            omitted = frozenset(range(first.first, first.last + 1)) - words - {chosen.id}
            return item._replace(omitted=omitted)
    return item


def is_rejection(conjunction: Node, words: WordLists) -> bool:
    """Whether it is `rather than` or the like, after which nothing is claimed."""
    return words.denials.has(conjunction.word) and bool(conjunction[Role.NAME_PART])


def is_one_thing(first: Node, tree: Tree, words: WordLists) -> bool:
    """Whether a pair means nothing apart: `hit and miss`, `a big or a small dog`, or a title."""
    if len(first[Role.CONJUNCT]) != 1:
        return False
    (second,) = first[Role.CONJUNCT]
    if words.set_pairs.has_pair(first.word, second.word.form):
        return True
    if is_adjective(first) and first[Role.DETERMINER] and is_noun(second):
        return any(map(is_adjective, second[Role.MODIFIER]))
    around = tree.nodes[max(first.first - 2, 0) : second.last + 1]
    quotes = [each.id for each in around if each.word.form in QUOTES]
    is_quoted = len(quotes) == 2 and quotes[0] < first.id and second.id < quotes[1]
    return is_quoted and first.word.form.istitle() and second.word.form.istitle()


def _members(argument: Argument) -> list[Node]:
    """The conjuncts that are of the first one's sort, and not clauses beside it."""
    first = argument.node
    if first.role is Role.CLAUSE and not argument.gap:
        return [each for each in conjuncts(first) if each is first or each.having(*SUBJECTS)]
    signs = (*SUBJECTS, Role.COPULA, *[Role.OBJECT] * (not first.is_verb))
    return [
        each
        for each in (
            [first, *first[Role.CONJUNCT]] if argument.gap else conjuncts(first)  # a predicate
        )
        if each is first or (each.is_verb == first.is_verb and not each.having(*signs))
    ]


def _is_filler(node: Node, words: WordLists) -> bool:
    """Whether a conjunct is no real item, as in `useful or not` and `pens, paper, etc.`"""
    return node.first >= node.id - 2 and node.last <= node.id + 1 and words.fillers.has(node.word)


def _shared_openers(first: Node, later: Node, words: WordLists) -> list[Node]:
    """The first conjunct's determiners and markers that a later one shares.

    `no cats or dogs` denies both, and in `her pens and books` both are hers.
    """
    openers = first.having(Role.CONJUNCTION, *[Role.ADVERB] * is_noun(first))
    found = [each for each in openers if each.id < first.id and is_negator(each, words)]
    if any(is_negator(each, words) for each in later[Role.ADVERB]):  # it has its own
        found = [each for each in found if each.role is not Role.ADVERB]
    if first.role is Role.OPEN_CLAUSE and later.is_verb and not later[Role.MARKER]:
        found += first[Role.MARKER]  # `to sing and dance`
    if any(is_negator(cc, words) for cc in later[Role.CONJUNCTION]) or is_name(later):
        found += [each for each in first[Role.DETERMINER] if is_negator(each, words)]
    if is_noun(later) and not later.having(Role.DETERMINER, Role.POSSESSOR, Role.CASE):
        is_counted = any(each.word.relation == "nummod" for each in later[Role.MODIFIER])
        for opener in [] if is_counted else first.having(Role.DETERMINER, Role.POSSESSOR):
            fits = opener.role is Role.POSSESSOR or is_plural(first) == is_plural(later)
            found += [opener] * (fits or is_negator(opener, words))
        if not is_counted and is_plural(first) == is_plural(later):
            found += _shared_adjectives(first, later, words)
    return found


def _shared_adjectives(first: Node, later: Node, words: WordLists) -> list[Node]:
    """Without its adjective, `all large towns and villages` would claim too much of villages."""
    adjectives = [e for e in first[Role.MODIFIER] if e.id < first.id and is_adjective(e)]
    listed = [
        adjective
        for adjective in adjectives
        if any(
            words.shared_modifiers.has(each.word) for each in [adjective, *adjective[Role.ADVERB]]
        )
    ]
    is_general = any(words.quantifiers.has(each.word) for each in first[Role.DETERMINER])
    is_bare = not any(each.id < later.id for each in later[Role.MODIFIER])
    return adjectives if is_bare and (is_general or listed) else listed
