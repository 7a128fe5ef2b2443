"""Pairs the items of lists under `respectively`."""

from collections.abc import Iterable, Iterator, Mapping

from depparse.triples.clause import Clause
from depparse.triples.coordination import Conjunct
from depparse.triples.nodes import conjuncts
from depparse.triples.relations import Relation
from depparse.triples.roles import Role
from depparse.triples.wordlists import WordLists

_BETWEEN_ITEMS = (Role.CONJUNCT, Role.CONJUNCTION, Role.PUNCTUATION)


def has_respectively(clause: Clause, words: WordLists) -> bool:
    head = clause.head
    nouns = head.having(Role.OBJECT, Role.OBLIQUE, Role.AGENT, Role.OPEN_CLAUSE)
    lasts = [each for first in (head, *nouns) for each in first[Role.CONJUNCT][-1:]]
    hosts = [head, *nouns, *(each for each in lasts if not each.is_verb)]
    return any(words.distributives.has(each.word) for host in hosts for each in host[Role.ADVERB])


def respective(relations: Iterable[Relation], lists: list[list[Conjunct]]) -> Iterator[Relation]:
    """The relations that pair the first items of lists of one length, the second, and so on."""
    singles = [own[0] for own in lists if len(own) == 1]
    for relation in relations:
        ends = relation.subject, relation.object
        places = {
            (len(own), own.index(end))
            for own in lists
            for end in ends
            if len(own) > 1 and end and end in own
        }
        if len(chosen := dict(places)) == len(places):
            aligned = [own[chosen[len(own)]] for own in lists if len(own) in chosen]
            narrowed = {each: _with_one_modifier(each, chosen) for each in singles}
            relation.subject, relation.object = (end and narrowed.get(end, end) for end in ends)
            relation.aligned = [*aligned, *narrowed.values()]
            yield relation


def _with_one_modifier(item: Conjunct, places: Mapping[int, int]) -> Conjunct:
    """`40 units` or `55 units` for `40 and 55 units`. `places` has a choice for each length."""
    for first in item.node.having(Role.MODIFIER, Role.NAME_PART):
        if len(members := conjuncts(first)) in places and len(members) > 1:
            chosen = members[places[len(members)]]
            kept = [each for each in chosen.dependents() if each.role not in _BETWEEN_ITEMS]
            words = {word for each in kept for word in range(each.first, each.last + 1)}
            return item.without(frozenset(range(first.first, first.last + 1)) - words - {chosen.id})
    return item
