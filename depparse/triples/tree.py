"""A sentence's tree, indexed by role, and the stretches of text that its nodes stand for."""

import math
from collections.abc import Collection, Sequence
from functools import cached_property

from depparse.corpus.sentence import Sentence
from depparse.corpus.trees import tree_heads
from depparse.triples.layout import lay_out, shift
from depparse.triples.nodes import Node, link_nodes
from depparse.triples.roles import Role, Roles

Place = tuple[int, int, str, int]
Span = tuple[int, int]  # the IDs of a first and a last word


def conjuncts(first: Node) -> list[Node]:
    """A node and those coordinated with it, whether they fan out or form a chain."""
    found = [first]
    for node in found:
        found += node[Role.CONJUNCT]
    return sorted(found, key=lambda node: node.id) if len(found) > 2 else found


class Tree:
    """`top_down` has each node after its parent."""

    def __init__(self, sentence: Sentence, roles: Roles) -> None:
        self.sentence = sentence
        self.nodes, self.top_down = link_nodes(sentence.words, roles)
        if len(self.top_down) < len(self.nodes):
            tree_heads(sentence)  # which says what is wrong

    def phrase(self, node: Node, without: Collection[Role | Node] = ()) -> Span:
        """The node's subtree, up to the nearest dependent left out on each side."""
        first, last = node.first, node.last
        for child in node.dependents():
            if child.role in without or child in without:
                if child.id < node.id:
                    first = max(first, min(child.last + 1, node.id))
                else:
                    last = min(last, max(child.first - 1, node.id))
        while first < node.id and self._is_loose_punctuation(first, first, last):
            first += 1
        while last > node.id and self._is_loose_punctuation(last, first, last):
            last -= 1
        return first, last

    def name(self, node: Node) -> Span:
        """The word with the compounds and name parts next to it: `New York`, `steam engine`."""
        parts = [node]
        for part in parts:
            parts += part[Role.NAME_PART]
            if part.word.upos == "PROPN":
                parts += (child for child in part[Role.OTHER] if _is_proper_adjective(child))
        return min(part.id for part in parts), max(part.id for part in parts)

    def confidence(self, words: Sequence[int]) -> float | None:
        """The product of the confidences of the arcs that link these words, if they have any."""
        if self.nodes[words[-1] - 1].word.confidence is None:
            return None
        paths = []
        for word in words:
            path, node = set(), self.nodes[word - 1]
            while node.parent:
                path.add(node.id)
                node = node.parent
            paths.append(path)
        links = sorted(set.union(*paths) - set.intersection(*paths))
        return round(math.prod(self.nodes[link - 1].word.confidence or 0.0 for link in links), 3)

    def text(self, span: Span) -> str:
        text, places = self._layout
        return text[places[span[0] - 1][0] : places[span[1] - 1][1]]

    def offsets(self, span: Span) -> tuple[int, int]:
        """Into the parsed text if the tokens have a TokenRange, else into the sentence's."""
        places = self._layout[1]
        first, last = places[span[0] - 1], places[span[1] - 1]
        return first[0] + shift(first), last[1] + shift(last)

    @cached_property
    def _layout(self) -> tuple[str, list[Place]]:
        return lay_out(self.sentence.tokens(), self.sentence.words)

    def _is_loose_punctuation(self, word: int, first: int, last: int) -> bool:
        """A bracket or quote stays if its partner is inside the phrase."""
        node = self.nodes[word - 1]
        if node.role is not Role.PUNCTUATION:
            return False
        partner = _PARTNERS.get(node.word.form)
        inside = self.nodes[first : last - 1] if partner else []
        return not any(other.word.form == partner for other in inside)


_PARTNERS = dict(zip('()[]“”«»"', ')(][”“»«"', strict=True))


def _is_proper_adjective(node: Node) -> bool:
    return node.word.relation == "amod" and node.word.xpos == "NNP"
