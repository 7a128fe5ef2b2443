"""A sentence's tree, indexed by role, and the stretches of text that its nodes stand for."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property

from depparse.corpus.offsets import lay_out, typed_span
from depparse.corpus.sentence import Sentence
from depparse.corpus.spacing import as_read
from depparse.corpus.trees import tree_heads
from depparse.triples.nodes import PAIRS, QUOTES, Node, NodeTree
from depparse.triples.roles import Role, Roles

Place = tuple[int, int, str, int, int]
Span = tuple[int, int]  # the IDs of a first and a last word

_PARTNERS = PAIRS | {closing: opening for opening, closing in PAIRS.items()}
_UNSPACED = 0.3  # a script has no spaces if a smaller share of its words has one after it


class Tree(NodeTree):
    """A sentence's nodes, and the text that they stand for.

    `sentence` has the clean reading of each word, and `typed` the forms that offsets go by.
    """

    def __init__(self, sentence: Sentence, roles: Roles) -> None:
        self.typed, self.sentence = sentence, as_read(sentence)
        super().__init__(self.sentence.words, roles)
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
                parts += (child for child in part[Role.MODIFIER] if _is_proper_adjective(child))
        return min(part.id for part in parts), max(part.id for part in parts)

    def text(self, span: Span) -> str:
        text, places = self._layout
        return text[places[span[0] - 1][0] : places[span[1] - 1][1]]

    def spell(self, words: Sequence[int], substitutes: Mapping[int, str] | None = None) -> str:
        """The text of words in any order. Neighbours keep the spacing of the sentence.

        `substitutes` has other text for some of them.
        """
        text, places = self._layout
        pieces: list[str] = []
        start = 0
        for end, word in enumerate(words, 1):
            if end < len(words) and words[end] == word + 1:
                continue
            first, start = words[start], end
            while first <= word and self.is_fused(first):
                pieces.append(self.nodes[first - 1].word.form)
                first += 1
            if first <= word:
                offset = places[first - 1][0]
                piece = text[offset : places[word - 1][1]]
                for other in sorted(substitutes, reverse=True) if substitutes else ():
                    if substitutes and first <= other <= word:
                        left, right = (edge - offset for edge in places[other - 1][:2])
                        piece = piece[:left] + substitutes[other] + piece[right:]
                pieces.append(piece)
        return self.space.join(pieces) if len(pieces) > 1 else "".join(pieces)

    def is_fused(self, word: int) -> bool:
        """Whether it has no letters apart from the word before it, like the `le` in `du`."""
        places = self._layout[1]
        return 1 < word <= len(places) and places[word - 1][:2] == places[word - 2][:2]

    def are_joined(self, left: Sequence[int], right: Sequence[int]) -> bool:
        """Whether the second words follow the first with no space, as in `I've` and `j'ai`."""
        if not (left and right and left[-1] + 1 == right[0]):
            return False
        places = self._layout[1]
        return places[left[-1]][0] <= places[left[-1] - 1][1]

    def without_loose_punctuation(self, words: list[int]) -> list[int]:
        """Drops the marks at the ends and beside gaps, but for pairs of brackets or quotes."""
        marks = [word for word in words if self.nodes[word - 1].role is Role.PUNCTUATION]
        if not marks:
            return words
        kept, paired = set(words), set()
        for opening, closing in self._pairs(marks):
            is_around = (opening, closing) == (words[0], words[-1])
            is_aside = is_around and self.nodes[opening - 1].word.form not in QUOTES
            if opening + 1 in kept and closing - 1 in kept and not is_aside:
                paired |= {opening, closing}
            else:
                kept -= {opening, closing}
        for step, ordered in ((-1, marks), (1, marks[::-1])):
            for mark in ordered:
                if mark + step not in kept and mark not in paired:
                    kept.discard(mark)
        return [word for word in words if word in kept] or words

    def quoted(self, words: list[int]) -> set[int]:
        """The IDs that stand between two quotation marks among these words."""
        marks = [word for word in words if self.nodes[word - 1].word.form in QUOTES]
        marks = [word for word in marks if self.nodes[word - 1].role is Role.PUNCTUATION]
        return {word for pair in self._pairs(marks) for word in range(*pair)}

    def _pairs(self, marks: list[int]) -> Iterator[Span]:
        waiting: dict[str, list[int]] = {}
        for mark in marks:
            form = self.nodes[mark - 1].word.form
            if waiting.get(form):
                yield waiting[form].pop(), mark
            elif form in PAIRS:
                waiting.setdefault(PAIRS[form], []).append(mark)

    def offsets(self, span: Span) -> tuple[int, int]:
        """A span's offsets: into the parsed text if there are TokenRanges, else the sentence's."""
        return typed_span(self._typed_places, *span)

    @cached_property
    def origin(self) -> tuple[str | None, str | None, str, str | None]:
        """The sentence's file, id, text and document."""
        sentence = self.typed
        return sentence.source, sentence.id, sentence.text, sentence.document

    @cached_property
    def space(self) -> str:
        """What stands between two words: nothing, in a script without spaces."""
        is_unspaced = self.is_caseless and self._layout[0].count(" ") < _UNSPACED * len(self.nodes)
        return "" if is_unspaced else " "

    @cached_property
    def _layout(self) -> tuple[str, list[Place]]:
        return lay_out(self.sentence.tokens(), self.sentence.words)

    @cached_property
    def _typed_places(self) -> list[Place]:
        typed = self.typed
        return (self._layout if typed is self.sentence else lay_out(typed.tokens(), typed.words))[1]

    def _is_loose_punctuation(self, word: int, first: int, last: int) -> bool:
        """Whether a word is punctuation with no partner inside the phrase."""
        node = self.nodes[word - 1]
        if node.role is not Role.PUNCTUATION:
            return False
        partner = _PARTNERS.get(node.word.form)
        inside = self.nodes[first : last - 1] if partner else []
        return not any(other.word.form == partner for other in inside)


def _is_proper_adjective(node: Node) -> bool:
    return node.word.relation == "amod" and node.word.xpos == "NNP"
