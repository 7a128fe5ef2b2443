"""How a verb or an argument is written out: head word, lemma, short name and phrase."""

from typing import NamedTuple

from depparse.triples.clause import Clause
from depparse.triples.coordination import Conjunct
from depparse.triples.facts import uncapitalized
from depparse.triples.morphology import is_name, lemma_of
from depparse.triples.negation import is_not_only
from depparse.triples.nodes import Node
from depparse.triples.roles import AUXILIARIES, Role
from depparse.triples.tree import Span, Tree
from depparse.triples.wordlists import WordLists

_LINKS = (Role.CASE, Role.CONJUNCTION, Role.MARKER)
_CLAUSE_PARTS = (
    *(Role.SUBJECT, Role.CLAUSAL_SUBJECT, Role.COPULA, Role.AUXILIARY),
    *(Role.MARKER, Role.CASE, Role.ASIDE, Role.OUTER_SUBJECT, Role.ADVERBIAL_CLAUSE),
    *(Role.PARATAXIS, Role.VOCATIVE, Role.EXPLETIVE),
)


class Mention(NamedTuple):
    """One part of a triple, in each of the ways that it is written out."""

    word: str
    lemma: str
    name: str
    phrase: str
    id: int
    offsets: tuple[int, int]
    phrase_offsets: tuple[int, int]


def argument_mention(tree: Tree, words: WordLists, item: Conjunct, whole: bool = False) -> Mention:
    """The mention of a conjunct. Its phrase is its own, unless the `whole` list is wanted."""
    node, gap = item.node, item.argument.gap
    without: set[Role | Node] = {link for link in node.having(*_LINKS) if link.id < node.id}
    if whole or not item.coordinated:
        without -= {cc for cc in node[Role.CONJUNCTION] if node.role is not Role.CONJUNCT}
    else:
        without |= {Role.CONJUNCT, Role.CONJUNCTION}
    if gap and gap is not node:
        without.add(gap)
    if gap is node and node.is_verb:  # the clause after a copula
        without |= {Role.OUTER_SUBJECT, *node[Role.COPULA][:1]}
    elif node[Role.COPULA] and (gap or item.argument.node.role is not Role.CLAUSE):
        without |= {*_CLAUSE_PARTS, Role.CONJUNCT, *_negative_adverbs(node)}
    phrase = tree.phrase(node, without)
    return Mention(
        node.word.form,
        lemma_of(node),
        tree.text(_short_name(tree, words, node)) if node.has_dependents else node.word.form,
        tree.text(phrase),
        node.id,
        tree.offsets((node.id, node.id)),
        tree.offsets(phrase),
    )


def _short_name(tree: Tree, words: WordLists, node: Node) -> Span:
    """A name goes on through a link to another: `Department of Health and Human Services`."""
    first, last = tree.name(node)
    while is_name(node):
        link = tree.nodes[last] if last < len(tree.nodes) else None
        if not (link and link.role is Role.CASE and words.name_links.has(link.word)):
            break
        rest = link.parent
        if not (
            rest
            and rest.parent
            and first <= rest.parent.id <= last < link.id < rest.id
            and is_name(rest)
        ):
            break
        node = [rest, *filter(is_name, rest[Role.CONJUNCT])][-1]
        last = max(tree.name(node)[1], rest.id)
    return first, last


def verb_mention(
    tree: Tree, words: WordLists, clause: Clause, verb: Node, preposition: Node | None = None
) -> Mention:
    """The verb with its particle and preposition; the phrase adds auxiliaries and negation."""
    parts, links = [verb, *verb[Role.PARTICLE]], _links(preposition)
    adverbs = [each for each in clause.having(Role.ADVERB) if "=Neg" in each.word.feats]
    helpers = [*clause.having(*AUXILIARIES, Role.NEGATION), *adverbs]
    group = [*parts, *(each for each in helpers if not is_not_only(each, tree, words))]
    group = sorted(group, key=lambda node: node.id) + links
    ids, written = [node.id for node in group], written_verb(tree, verb, preposition)
    return Mention(
        written,
        tree.space.join(map(lemma_of, parts + links)),
        written,
        _spelled(tree, group, links),
        verb.id,
        tree.offsets((verb.id, verb.id)),
        tree.offsets((min(ids), max(ids))),
    )


def written_verb(tree: Tree, verb: Node, preposition: Node | None) -> str:
    if not (preposition or verb[Role.PARTICLE]):
        return verb.word.form
    links = _links(preposition)
    return _spelled(tree, [verb, *verb[Role.PARTICLE], *links], links)


def _links(preposition: Node | None) -> list[Node]:
    return [preposition, *preposition[Role.NAME_PART]] if preposition else []


def _spelled(tree: Tree, nodes: list[Node], links: list[Node]) -> str:
    moved = tree.opening if links and tree.opening in links else None
    forms = [uncapitalized(node) if node is moved else node.word.form for node in nodes]
    return tree.space.join(forms)


def _negative_adverbs(node: Node) -> list[Node]:
    return [adverb for adverb in node[Role.ADVERB] if "=Neg" in adverb.word.feats]
