"""A sentence as CoNLL-U sees it. Columns keep their text, with `_` for an empty one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, overload

from depparse.corpus.entities import MentionSpan
from depparse.corpus.word import Word, without_confidence
from depparse.errors import InputError

if TYPE_CHECKING:
    from conllu import TokenList

    from depparse.triples.triple import Triple

EMPTY = "_"
TRACE_COMMENTS = ("# move = ", "#   over ")
_RANKING = ("# rank = ", "# logprob = ", *TRACE_COMMENTS)


@dataclass(slots=True)
class MultiwordToken:
    """A token such as French `du`, which stands for the words `first` to `last`."""

    first: int
    last: int
    form: str
    misc: str = EMPTY
    middle_columns: tuple[str, ...] = (EMPTY,) * 7  # LEMMA to DEPS

    def copy(self) -> MultiwordToken:
        return MultiwordToken(self.first, self.last, self.form, self.misc, self.middle_columns)


@dataclass(slots=True)
class EmptyNode:
    """An elided word of the enhanced graph, kept as its line."""

    after: int
    line: str


@dataclass(slots=True)
class Sentence:
    """Words with their comment lines. `source`, `line` and `number` say where it was read.

    `document` is the id of the last `# newdoc` comment up to this sentence, if that has one.
    `mentions` is None unless the sentence was parsed with `entities`.
    """

    words: list[Word]
    comments: list[str] = field(default_factory=list)
    multiwords: list[MultiwordToken] = field(default_factory=list)
    empty_nodes: list[EmptyNode] = field(default_factory=list)
    source: str | None = field(default=None, compare=False)
    line: int | None = field(default=None, compare=False)
    number: int | None = field(default=None, compare=False, kw_only=True)
    document: str | None = field(default=None, compare=False, kw_only=True)
    mentions: Sequence[MentionSpan] | None = field(
        default=None, compare=False, repr=False, kw_only=True
    )

    @classmethod
    def from_words(cls, forms: Iterable[str]) -> Sentence:
        if isinstance(forms, str):
            raise TypeError(f"expected a list of words, not the string {forms[:40]!r}")
        words = [Word(number, form) for number, form in enumerate(forms, 1)]
        if not all(word.form and not set("\t\n\r") & set(word.form) for word in words):
            raise InputError("a word is empty, or holds a tab or a line break")
        return cls(words)

    @classmethod
    def from_tokenlist(cls, tokens: TokenList) -> Sentence:
        from depparse.corpus.tokenlists import from_tokenlist

        return from_tokenlist(tokens)

    def __len__(self) -> int:
        return len(self.words)

    def __iter__(self) -> Iterator[Word]:
        return iter(self.words)

    @overload
    def __getitem__(self, index: int) -> Word: ...
    @overload
    def __getitem__(self, index: slice) -> list[Word]: ...
    def __getitem__(self, index: int | slice) -> Word | list[Word]:
        """A word or words, counted from 0 as in a list. So the word with ID n is at n - 1."""
        return self.words[index]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """Keeps a sentence one item for NumPy, which unpacks whatever can be indexed."""
        import numpy as np

        (array := np.empty((), object))[()] = self
        return array

    @property
    def root(self) -> Word | None:
        """The first word whose HEAD is 0. An unparsed sentence has none."""
        return next((word for word in self.words if word.head == 0), None)

    def head(self, word: Word) -> Word | None:
        return self.words[word.head - 1] if word.head else None

    def children(self, word: Word, *labels: str) -> list[Word]:
        """A word's dependents, or those with one of these labels or relations."""
        found = (each for each in self.words if each.head == word.id)
        return [e for e in found if not labels or e.deprel in labels or e.relation in labels]

    def ancestors(self, word: Word) -> list[Word]:
        """The words above a word, from its head up to the root."""
        found = [word]
        while len(found) <= len(self.words) and (head := self.head(found[-1])):
            found.append(head)
        return found[1:]

    def subtree(self, word: Word) -> list[Word]:
        """A word and all those below it, in the sentence's order."""
        from depparse.corpus.trees import dependents, tree_heads

        below, found = dependents(tree_heads(self)), [word.id]
        for each in found:
            found += below[each]
        return [self.words[each - 1] for each in sorted(found)]

    @property
    def id(self) -> str | None:
        return self.metadata("sent_id")

    @property
    def text(self) -> str:
        """The `text` comment, or else the tokens joined as `SpaceAfter` says."""
        return self.metadata("text") or self.joined_tokens()

    @property
    def logprob(self) -> float | None:
        """The tree's score, in an n-best list."""
        try:
            return float(self.metadata("logprob") or "")
        except ValueError:
            return None

    @property
    def title(self) -> str:
        """The text, with the tree's place in an n-best list if it has one."""
        rank, logprob = self.metadata("rank"), self.metadata("logprob")
        return f"{self.text}  [rank {rank}, logprob {logprob}]" if rank and logprob else self.text

    def joined_tokens(self) -> str:
        return "".join(token.form + " " * space_after(token) for token in self.tokens()).rstrip(" ")

    def metadata(self, key: str) -> str | None:
        """The value of a `# key = value` comment, which is "" for a bare `# key`."""
        for comment in self.comments:
            name, _, value = comment[1:].partition("=")
            if name.strip() == key:
                return value.strip()
        return None

    def tokens(self) -> list[Word | MultiwordToken]:
        """The units of the written text: multiword tokens, and the words outside them."""
        tokens: list[Word | MultiwordToken] = list(self.words)
        for token in reversed(self.multiwords):
            tokens[token.first - 1 : token.last] = [token]
        return tokens

    def copy(self) -> Sentence:
        return replace(
            self,
            words=[Word(*word.columns()) for word in self.words],
            comments=list(self.comments),
            multiwords=list(map(MultiwordToken.copy, self.multiwords)),
            empty_nodes=[replace(node) for node in self.empty_nodes],
        )

    def without_tree(self) -> Sentence:
        """A copy with no HEAD or DEPREL, nor the DEPS and empty nodes that depend on them."""
        words = [Word(*w.columns()[:6], misc=without_confidence(w.misc)) for w in self.words]
        multiwords = list(map(MultiwordToken.copy, self.multiwords))
        bare = Sentence(
            words, without_ranking(self.comments), multiwords, [], self.source, self.line
        )
        bare.number, bare.document = self.number, self.document
        return bare

    def error(self, cause: str, word: Word | None = None) -> InputError:
        """An error that points at this sentence, or at one of its words."""
        line = self.line
        if line is not None and word is not None:
            line += len(self.comments) + word.id - 1
            line += sum(token.first <= word.id for token in self.multiwords)
            line += sum(node.after < word.id for node in self.empty_nodes)
        return InputError(f"{cause} (sentence {self.id})" if self.id else cause, self.source, line)

    # The rest are conveniences. Their modules need this one, so they import when called.

    def to_conllu(self) -> str:
        from depparse.corpus.formatting import to_conllu

        return to_conllu(self)

    def to_conllx(self) -> str:
        from depparse.corpus.formatting import to_conllx

        return to_conllx(self)

    def to_rows(self) -> list[dict[str, Any]]:
        """A dict for each word, as `pandas.DataFrame` takes them."""
        from depparse.corpus.formatting import word_record

        return [{"sentence_id": self.id, **word_record(word)} for word in self.words]

    def triples(
        self,
        kinds: str | Iterable[str] = ("object", "passive"),
        *,
        plain: bool = False,
        subjects: Sequence[str] = (),
        objects: Sequence[str] = (),
        language: str | None = None,
        min_confidence: float = 0.0,
        only_asserted: bool = False,
    ) -> list[Triple]:
        """The subject-verb-object triples of the tree. `kinds` may be "all".

        `subjects` and `objects` name other labels, and `language` one language's word lists.
        """
        from depparse.triples.extraction import TripleExtractor

        options = plain, subjects, objects, language, min_confidence, only_asserted
        return TripleExtractor(kinds, *options).triples(self)

    def noun_chunks(self) -> list[list[Word]]:
        """Each noun or pronoun with its determiners, adjectives and name parts, by UD's labels."""
        from depparse.corpus.chunks import chunk_spans
        from depparse.corpus.trees import tree_heads

        tags = ["" if word.upos == EMPTY else word.upos for word in self.words]
        spans = chunk_spans(tags, [word.deprel for word in self.words], tree_heads(self))
        return [self.words[start:stop] for start, stop in spans]

    def enhanced(self) -> Sentence:
        """A copy with the enhanced graph of its tree in DEPS."""
        from depparse.batch.batch import Batch
        from depparse.enhanced.graph import with_enhanced

        return with_enhanced(Batch.of([self])).sentences()[0]

    def draw(self) -> str:
        """The tree as text, for a terminal."""
        from depparse.drawing.terminal import to_tree

        return to_tree(self)

    def to_svg(self) -> str:
        from depparse.drawing.diagram import to_svg

        return to_svg(self)

    _repr_svg_ = to_svg

    def to_tokenlist(self) -> TokenList:
        from depparse.corpus.tokenlists import to_tokenlist

        return to_tokenlist(self)


def is_ranked(comments: Iterable[str]) -> bool:
    for line in comments:  # noqa: SIM110 (`any` takes twice the time)
        if line.startswith(_RANKING):
            return True
    return False


def without_ranking(comments: Iterable[str]) -> list[str]:
    """The comments other than those that place a tree in an n-best list, or trace its parse."""
    return [line for line in comments if not line.startswith(_RANKING)]


def space_after(token: Word | MultiwordToken) -> bool:
    return "SpaceAfter=No" not in token.misc
