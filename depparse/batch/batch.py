"""Sentences as arrays: the unit of work that passes through the pipeline."""

from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from dataclasses import fields, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Column, Flags, Rows, filled, ranges
from depparse.batch.loops import counts_in_runs, decoded, starts_and_segments
from depparse.batch.words import columns_of, conllu_bytes, make_words
from depparse.corpus.comments import opens
from depparse.corpus.entities import MentionSpan
from depparse.corpus.formatting import range_line
from depparse.corpus.plus import standalone_conllu
from depparse.corpus.sentence import EMPTY, EmptyNode, MultiwordToken, Sentence, is_ranked
from depparse.corpus.word import Word, has_confidence, without_confidence
from depparse.files.writing import encoded
from depparse.startup import light_dataclass

Item = TypeVar("Item", bound=Sized)

BATCH_WORDS = 5_000
NO_HEAD = -1


class Tag(NamedTuple):
    """A joint tag: the three columns that a tagger fills, as one value."""

    upos: str
    xpos: str
    feats: str

    @classmethod
    def of(cls, word: Word) -> "Tag":
        return cls(word.upos, word.xpos, word.feats)

    @property
    def pos(self) -> str:
        return self.xpos if self.upos == EMPTY else self.upos

    def agrees_with(self, given: "Tag") -> bool:
        return all(theirs in (EMPTY, ours) for ours, theirs in zip(self, given, strict=True))


NO_TAG = Tag(EMPTY, EMPTY, EMPTY)


class TagCandidates(NamedTuple):
    """The likely tags of words whose part of speech is uncertain.

    A word's row stands in `rows` once for each of its `tags`, with the best tag first.
    """

    rows: Rows
    tags: Column[Tag]


class Names(NamedTuple):
    """The names of a batch, in order: the first and last row of each, its type and confidence."""

    firsts: Rows
    lasts: Rows
    types: list[str]
    confidences: NDArray[np.float64]


class SentenceInfo(NamedTuple):
    """All that a sentence has beside its words. The fields are those of `Sentence`.

    `original` is the sentence itself if it is of a subclass, such as one with extra columns.
    `rank` is the place of its tree in an n-best list. `kept` has other cells of its table row.
    """

    comments: Sequence[str] = ()
    multiwords: Sequence[MultiwordToken] = ()
    empty_nodes: Sequence[EmptyNode] = ()
    source: str | None = None
    line: int | None = None
    number: int | None = None
    document: str | None = None
    original: Sentence | None = None
    rank: int = 1
    kept: tuple[str, ...] = ()
    mentions: Sequence[MentionSpan] | None = None

    @classmethod
    def of(cls, sentence: Sentence) -> "SentenceInfo":
        return cls(
            sentence.comments, sentence.multiwords, sentence.empty_nodes, sentence.source,
            sentence.line, sentence.number, sentence.document,
            None if type(sentence) is Sentence else sentence,
        )  # fmt: skip

    def sentence(self, words: list[Word]) -> Sentence:
        """A sentence of these words, which shares no list with this one."""
        if self.original is None:
            sentence = Sentence(words, [], [], [], self.source, self.line)
        else:
            sentence = replace(self.original, words=words)
        sentence.comments = list(self.comments)
        sentence.multiwords = list(map(MultiwordToken.copy, self.multiwords))
        sentence.empty_nodes = list(map(replace, self.empty_nodes))
        sentence.number, sentence.document = self.number, self.document
        sentence.mentions = self.mentions
        return sentence

    def without_tree(self) -> "SentenceInfo":
        if not is_ranked(self.comments) and not self.empty_nodes and self.original is None:
            return self
        return SentenceInfo.of(self.sentence([]).without_tree())


@light_dataclass
class Batch:
    """Some thousands of words, with every CoNLL-U column as an array.

    `info` and `lengths` have an item for each sentence, and the columns one for each word.
    A head is a word's ID within its sentence, 0 for the root, or NO_HEAD. `labels` is DEPREL.
    An `unexpanded` batch has a row for each token of a text, so `don't` is still one row.
    An `unparsed` one came from text, so no comment or MISC item tells of a tree either.
    A tagger may leave `tag_candidates` for the parser to choose among, and the name recognizer
    `names` for the resolver to link. `selected_from` is another batch with these words in those
    rows, whose encoding serves this one too.
    """

    info: list[SentenceInfo]
    lengths: Rows
    forms: Column[str]
    lemmas: Column[str]
    tags: Column[Tag]
    heads: Rows
    labels: Column[str]
    deps: Column[str]
    miscs: list[str]
    unexpanded: bool = False
    unparsed: bool = False
    tag_candidates: TagCandidates | None = None
    names: Names | None = None
    selected_from: "tuple[Batch, Rows] | None" = None

    @classmethod
    def of(cls, sentences: Sequence[Sentence]) -> "Batch":
        forms, lemmas, tags, heads, labels, deps, miscs = columns_of(sentences)
        return cls(
            info=list(map(SentenceInfo.of, sentences)),
            lengths=np.array([len(sentence.words) for sentence in sentences], np.intp),
            forms=Column.of(forms),
            lemmas=Column.of(lemmas),
            tags=Column.of(tags).map(Tag._make),
            heads=np.array(heads, np.intp),
            labels=Column.of(labels),
            deps=Column.of(deps),
            miscs=miscs,
        )

    @classmethod
    def of_forms(
        cls,
        info: list[SentenceInfo],
        lengths: Rows,
        forms: Column[str],
        miscs: list[str],
        unexpanded: bool = False,
    ) -> "Batch":
        """A batch of a text that is yet to be analysed: all its other columns are empty."""
        empty, heads = Column.filled(EMPTY, len(miscs)), filled(len(miscs), NO_HEAD)
        tags = Column([NO_TAG], empty.codes)
        return cls(info, lengths, forms, empty, tags, heads, empty, empty, miscs, unexpanded, True)

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def changed(self, **columns: Any) -> "Batch":
        """A copy with other values in some fields, but the same sentences' lengths."""
        batch = object.__new__(Batch)
        batch.__dict__ = self.__dict__ | columns
        return batch

    @property
    def starts(self) -> Rows:
        """The row of each sentence's first word."""
        return self._layout()[0]

    @property
    def segments(self) -> NDArray[np.int32]:
        """The number of each word's sentence."""
        return self._layout()[1]

    def _layout(self) -> tuple[Rows, NDArray[np.int32]]:
        if (layout := self.__dict__.get("layout")) is None:
            layout = self.__dict__["layout"] = starts_and_segments(self.lengths)
        return layout

    def head_rows(self) -> Rows:
        """The row of each word's head. A word with no word for a head gets its own row."""
        rows = (self.starts - 1).repeat(self.lengths) + self.heads
        return np.where(self.heads > 0, rows, np.arange(len(rows)))

    def opens_document(self) -> Flags:
        """Whether each sentence has a `newdoc` comment. A document may span several batches."""
        return np.array([opens(each.comments, "newdoc") for each in self.info], bool)

    def count(self, flags: Flags) -> Rows:
        """The number of flagged words in each sentence."""
        return counts_in_runs(flags, self.lengths)

    def rows(self, sentences: Rows) -> Rows:
        return ranges(self.starts[sentences], self.lengths[sentences])

    def select(self, sentences: Rows) -> "Batch":
        """The sentences with these numbers, which may come in any order and more than once."""
        rows = self.rows(sentences)
        return Batch(
            decoded(self.info, sentences),
            self.lengths[sentences],
            self.forms.select(rows),
            self.lemmas.select(rows),
            self.tags.select(rows),
            self.heads[rows],
            self.labels.select(rows),
            self.deps.select(rows),
            decoded(self.miscs, rows),
            self.unexpanded,
        )

    def followed_by(self, other: "Batch") -> "Batch":
        return Batch(
            self.info + other.info,
            np.append(self.lengths, other.lengths),
            self.forms.followed_by(other.forms),
            self.lemmas.followed_by(other.lemmas),
            self.tags.followed_by(other.tags),
            np.append(self.heads, other.heads),
            self.labels.followed_by(other.labels),
            self.deps.followed_by(other.deps),
            self.miscs + other.miscs,
            self.unexpanded,
        )

    def without_trees(self) -> "Batch":
        """A copy with nothing that describes a tree, as `Sentence.without_tree` gives."""
        if self.unparsed:
            return self
        info, miscs = list(map(SentenceInfo.without_tree, self.info)), self.miscs
        if has_confidence("".join(miscs)):
            miscs = list(map(without_confidence, miscs))
        heads, empty = filled(len(miscs), NO_HEAD), Column.filled(EMPTY, len(miscs))
        return self.changed(info=info, heads=heads, labels=empty, deps=empty, miscs=miscs)

    def sentences(self) -> list[Sentence]:
        return list(self.each_sentence())

    def each_sentence(self) -> Iterator[Sentence]:
        """The sentences one by one, so that each can be used while it is in the cache."""
        return map(SentenceInfo.sentence, self.info, make_words(self))

    def conllu(self) -> list[bytes]:
        """Each sentence as CoNLL-U in UTF-8. Ordinary ones are written with no Word made."""
        if any(each.empty_nodes or each.original is not None for each in self.info):
            return [encoded(standalone_conllu(each)) for each in self.sentences()]
        openings = ["\n".join([*each.comments, ""]) for each in self.info]
        range_lines = {
            start + token.first - 1: f"{range_line(token)}\n"
            for each, start in zip(self.info, self.starts.tolist(), strict=True)
            for token in each.multiwords
        }
        tags, labels = (
            self.tags.map(_between_tabs),
            self.labels.paired(self.deps).map(_between_tabs),
        )
        return conllu_bytes(self, openings, range_lines, tags, labels)


class DeferredBatch(Batch):
    """A batch in which each field is made when it is first read."""

    @classmethod
    def made_by(cls, **makers: Callable[[], Any]) -> Batch:
        batch = cls.__new__(cls)
        vars(batch)["_makers"] = makers
        return batch

    def __getattr__(self, name: str) -> Any:
        if name not in (makers := vars(self).get("_makers", ())):
            raise AttributeError(f"a batch has no attribute {name!r}")
        return vars(self).setdefault(name, makers.pop(name)())

    def changed(self, **columns: Any) -> Batch:
        return replace(self, **columns)


def batches(sentences: Iterable[Item], words: int = BATCH_WORDS) -> Iterator[list[Item]]:
    """Groups a stream of sentences into lists that are large enough for array work to pay off."""
    batch: list[Item] = []
    size = 0
    for sentence in sentences:
        batch.append(sentence)
        size += len(sentence)
        if size >= words:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _between_tabs(cells: Sequence[str]) -> str:
    return "\t".join(["", *cells, ""])
