"""How a verb or an argument is written out: head word, lemma, short name and phrase."""

from typing import NamedTuple

from depparse.corpus.sentence import EMPTY
from depparse.triples.clauses import Argument
from depparse.triples.nodes import Node
from depparse.triples.roles import Role
from depparse.triples.tree import Span, Tree

_LINKS = (Role.CASE, Role.CONJUNCTION, Role.MARKER)
_CLAUSE_PARTS = (
    *(Role.SUBJECT, Role.CLAUSAL_SUBJECT, Role.COPULA, Role.AUXILIARY),
    *(Role.MARKER, Role.CASE, Role.ASIDE),
)
_VERB_GROUP = (Role.AUXILIARY, Role.PASSIVE_AUXILIARY, Role.NEGATION)


class Mention(NamedTuple):
    word: str
    lemma: str
    name: str
    phrase: str
    id: int
    offsets: tuple[int, int]
    phrase_offsets: tuple[int, int]


def argument_mentions(tree: Tree, argument: Argument, conjuncts: list[Node]) -> list[Mention]:
    """One for each conjunct. They share the phrase of the whole coordination."""
    node = argument.node
    without: set[Role | Node] = {link for link in node.having(*_LINKS) if link.id < node.id}
    without -= {cc for cc in node[Role.CONJUNCTION] if node.role is not Role.CONJUNCT}
    if argument.gap:
        without.add(argument.gap)
    if node[Role.COPULA] and node.role is not Role.CLAUSE:
        without |= _rest_of_clause(node, conjuncts)
    return _mentions(tree, conjuncts, tree.phrase(node, without))


def predicate_mentions(tree: Tree, node: Node, conjuncts: list[Node]) -> list[Mention]:
    """For the word that a copula hangs from, without the rest of its clause."""
    return _mentions(tree, conjuncts, tree.phrase(node, _rest_of_clause(node, conjuncts)))


def verb_mention(tree: Tree, verb: Node, preposition: Node | None = None) -> Mention:
    """The verb with its particle and preposition; the phrase adds auxiliaries and negation."""
    parts = [verb, *verb[Role.PARTICLE]]
    if preposition:
        parts += [preposition, *preposition[Role.NAME_PART]]
    head = verb.parent if verb.role is Role.COPULA and verb.parent else verb
    group = [*parts, *head.having(*_VERB_GROUP)]
    group += _negative_adverbs(head)
    group.sort(key=lambda node: node.id)
    written = " ".join([part.word.form for part in parts])
    return Mention(
        written,
        " ".join(map(lemma_of, parts)),
        written,
        " ".join([node.word.form for node in group]),
        verb.id,
        tree.offsets((verb.id, verb.id)),
        tree.offsets((group[0].id, group[-1].id)),
    )


def _rest_of_clause(predicate: Node, conjuncts: list[Node]) -> set[Role | Node]:
    clauses = set(predicate[Role.CONJUNCT]).difference(conjuncts)
    return {*_CLAUSE_PARTS, *clauses, *_negative_adverbs(predicate)}


def _negative_adverbs(node: Node) -> list[Node]:
    return [adverb for adverb in node[Role.ADVERB] if "=Neg" in adverb.word.feats]


def _mentions(tree: Tree, nodes: list[Node], phrase: Span) -> list[Mention]:
    text, offsets = tree.text(phrase), tree.offsets(phrase)
    return [
        Mention(
            node.word.form,
            lemma_of(node),
            tree.text(tree.name(node)) if node.children else node.word.form,
            text,
            node.id,
            tree.offsets((node.id, node.id)),
            offsets,
        )
        for node in nodes
    ]


def lemma_of(node: Node) -> str:
    return node.word.form if node.word.lemma == EMPTY else node.word.lemma
