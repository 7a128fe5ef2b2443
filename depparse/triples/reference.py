"""What the words of a triple refer to, in a sentence whose mentions are known."""

from depparse.corpus.entities import NAME, NOUN, PRONOUN, MentionSpan, Referent
from depparse.triples.nodes import Node
from depparse.triples.roles import Role
from depparse.triples.tree import Tree
from depparse.triples.wordlists import likeliest_lists

_SURE = 0.6  # a fact shows no confidence of a link, and a wrong name is worse than a pronoun


def referent_of(node: Node | None, tree: Tree) -> Referent | None:
    """The entity that a noun or pronoun stands for. A title stands for the name below it."""
    if node is None:
        return None
    parts = [each for each in node[Role.NAME_PART] if each.word.relation == "flat"]
    for word in node, *parts:
        for mention in _sure_mentions(tree):
            if mention.first <= word.id <= mention.last and _stands_for(word, mention):
                return mention.entity
    return None


def _sure_mentions(tree: Tree) -> list[MentionSpan]:
    mentions = tree.sentence.mentions or ()
    return [each for each in mentions if each.kind != PRONOUN or each.confidence >= _SURE]


def _stands_for(node: Node, mention: MentionSpan) -> bool:
    is_group = mention.kind == NOUN and any(e.id <= mention.last for e in node[Role.CONJUNCT])
    return mention.kind == NAME or (mention.head == node.id and not is_group)


def substitutes(tree: Tree, language: str | None) -> dict[int, str]:
    """The name to put in for each resolved pronoun, by its ID.

    A reflexive stays, as does a possessive in a language that lists no possessive ending.
    """
    found = {}
    for mention in _sure_mentions(tree):
        node = tree.nodes[mention.head - 1]
        if mention.kind != PRONOUN or "Reflex=Yes" in node.word.feats:
            continue
        if "Poss=Yes" not in node.word.feats and node.role is not Role.POSSESSOR:
            found[node.id] = mention.entity.name
        elif endings := likeliest_lists(tree.sentence.words, language).possessive_ending:
            found[node.id] = mention.entity.name + min(endings)
    return found
