"""Pairs the words of two files that tokenise the same text, as the CoNLL 2018 scorer does."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import zip_longest

from depparse.corpus.sentence import MultiwordToken, Sentence
from depparse.corpus.trees import tree_heads
from depparse.corpus.word import Word

Span = tuple[int, int]

_SPACES = re.compile("[ \xa0\u1680\u2000-\u200a\u202f\u205f\u3000]")  # Unicode's category Zs


@dataclass(slots=True, eq=False)
class Node:
    """A word with the span of its token among the file's characters, spaces left out."""

    word: Word
    sentence: Sentence
    start: int
    end: int
    in_multiword: bool
    parent: "Node | None" = None
    children: list["Node"] = field(default_factory=list)
    partner: "Node | None" = None
    relation: str = ""  # as it is scored, with or without its subtype


class Document:
    """The words, tokens and sentences of one file, as spans of its characters."""

    def __init__(self, sentences: Iterable[Sentence], subtypes: bool = False) -> None:
        self.nodes: list[Node] = []
        self.tokens: set[Span] = set()
        self.sentences: set[Span] = set()
        pieces, end = [], 0
        for sentence in sentences:
            nodes, first = [], end
            for token in sentence.tokens():
                pieces.append(_SPACES.sub("", token.form))
                start, end = end, end + len(pieces[-1])
                self.tokens.add((start, end))
                if isinstance(token, MultiwordToken):
                    words = sentence.words[token.first - 1 : token.last]
                    nodes += [Node(word, sentence, start, end, True) for word in words]
                else:
                    nodes.append(Node(token, sentence, start, end, False))
            for node, head in zip(nodes, tree_heads(sentence), strict=True):
                node.relation = node.word.deprel if subtypes else node.word.relation
                if head:
                    node.parent = nodes[head - 1]
                    node.parent.children.append(node)
            self.nodes += nodes
            self.sentences.add((first, end))
        self.text = "".join(pieces)


def align(gold: Document, system: Document) -> None:
    """Set the `partner` of each word that has one."""
    _require_same_text(gold, system)
    golds, systems = gold.nodes, system.nodes
    g = s = 0
    while g < len(golds) and s < len(systems):
        ours, theirs = golds[g], systems[s]
        if ours.in_multiword or theirs.in_multiword:
            g, s = _align_multiword_region(golds, systems, g, s)
        elif (ours.start, ours.end) == (theirs.start, theirs.end):
            ours.partner, theirs.partner = theirs, ours
            g, s = g + 1, s + 1
        elif ours.start <= theirs.start:
            g += 1
        else:
            s += 1


def _align_multiword_region(
    golds: list[Node], systems: list[Node], g: int, s: int
) -> tuple[int, int]:
    """Words inside a multiword token have no spans of their own, so they pair by spelling."""
    opener = golds[g] if golds[g].in_multiword else systems[s]
    g += not golds[g].in_multiword and golds[g].start < opener.start
    s += not systems[s].in_multiword and systems[s].start < opener.start
    first_gold, first_system, end = g, s, opener.end

    def inside(nodes: list[Node], index: int) -> bool:
        if index == len(nodes):
            return False
        node = nodes[index]
        return node.start < end if node.in_multiword else node.end <= end

    while inside(golds, g) or inside(systems, s):
        if g < len(golds) and (s == len(systems) or golds[g].start <= systems[s].start):
            taken, g = golds[g], g + 1
        else:
            taken, s = systems[s], s + 1
        if taken.in_multiword:
            end = max(end, taken.end)
    _pair_common_subsequence(golds[first_gold:g], systems[first_system:s])
    return (g, s) if (g, s) != (first_gold, first_system) else (g + 1, s)


def _pair_common_subsequence(golds: list[Node], systems: list[Node]) -> None:
    ours, theirs = ([_spelling(node) for node in nodes] for nodes in (golds, systems))
    longest = [[0] * (len(theirs) + 1) for _ in range(len(ours) + 1)]  # of the two suffixes
    for g in range(len(ours) - 1, -1, -1):
        for s in range(len(theirs) - 1, -1, -1):
            skipping = max(longest[g + 1][s], longest[g][s + 1])
            longest[g][s] = longest[g + 1][s + 1] + 1 if ours[g] == theirs[s] else skipping
    g = s = 0
    while g < len(ours) and s < len(theirs):
        if ours[g] == theirs[s]:
            golds[g].partner, systems[s].partner = systems[s], golds[g]
            g, s = g + 1, s + 1
        elif longest[g][s] == longest[g + 1][s]:
            g += 1
        else:
            s += 1


def _spelling(node: Node) -> str:
    form = node.word.form
    return (form if node.in_multiword else _SPACES.sub("", form)).lower()


def _require_same_text(gold: Document, system: Document) -> None:
    if gold.text == system.text:
        return
    pairs = enumerate(zip_longest(gold.text, system.text))
    offset = next(index for index, (a, b) in pairs if a != b)
    ours, theirs = (
        next((node for node in document.nodes if node.end > offset), None)
        for document in (gold, system)
    )
    if ours and theirs:
        there = ours.sentence.error(_excerpt(ours), ours.word)
        against = str(there).removesuffix(f" (sentence {theirs.sentence.id})")  # which follows
        cause = f"the text differs from the gold text: {_excerpt(theirs)} against {against}"
        raise theirs.sentence.error(cause, theirs.word)
    longer, other = (ours, "system") if ours else (theirs, "gold")
    assert longer
    cause = f"the text differs: the {other} file ends before {_excerpt(longer)}"
    raise longer.sentence.error(cause, longer.word)


def _excerpt(node: Node) -> str:
    return repr(" ".join(word.form for word in node.sentence.words[node.word.id - 1 :][:5]))
