"""Reads any kind of input as parts that can be analysed one by one."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, count

from depparse.batch.batch import Batch
from depparse.batch.conll import tidy_batch
from depparse.corpus.batches import batches
from depparse.corpus.comments import supply_comments
from depparse.corpus.reader import ConllBatch, conll_batches, parse_lines
from depparse.corpus.sentence import Sentence
from depparse.files.delimited import read_delimited
from depparse.files.jsonlines import read_json_lines
from depparse.files.reading import StrPath, expand_folders, read_chunks, source_name, split_lines
from depparse.files.records import NO_COLUMNS, Columns, Faults
from depparse.model.documents import batched, document_passages
from depparse.model.kinds import INPUT_KINDS, TABLE_KINDS, detect_kind
from depparse.model.language_check import LanguageCheck, Vocabulary
from depparse.startup import holder
from depparse.tokenizer.batching import token_batch
from depparse.tokenizer.passages import Origin, Passage, passages
from depparse.tokenizer.splitter import Splitter


@holder
class NumberedBatch:
    """CoNLL, whose sentences get an id and a text if they have no comments."""

    batch: ConllBatch
    origin: Origin

    def sentences(self) -> list[Sentence]:
        first = self.batch.blocks[0][0]
        return list(_numbered(self.batch.sentences(), self.origin, first))


Part = Passage | NumberedBatch | ConllBatch | list[Sentence]


def sentences_of(part: Part) -> list[Sentence]:
    """Those of a passage have a word for each token."""
    if isinstance(part, Passage):
        return token_batch(part).sentences()
    return part if isinstance(part, list) else part.sentences()


def batch_of(part: Part) -> Batch:
    """The same words, by the shortest way."""
    if isinstance(part, Passage):
        return token_batch(part)
    tidy = tidy_batch(part.batch) if isinstance(part, NumberedBatch) else None
    return tidy or Batch.of(sentences_of(part))


@holder
class InputReader:
    """`splitter` and `vocabulary` are called only if there is text to split.

    With `columns`, input is a table, and the kinds `lines` and `tokens` describe its cells.
    """

    splitter: Callable[[], Splitter]
    kind: str = "auto"
    encoding: str | None = None
    skip_invalid: bool = False
    check_trees: bool = False
    columns: Columns = NO_COLUMNS
    vocabulary: Callable[[], Vocabulary | None] = lambda: None

    def __post_init__(self) -> None:
        if self.kind not in INPUT_KINDS:
            raise ValueError(f"unknown kind {self.kind!r}; choose from {', '.join(INPUT_KINDS)}")
        if self.kind == "conll" and any(self.columns):
            raise ValueError("columns are named for tables of texts, not for CoNLL")

    def read(self, paths: Iterable[StrPath], text: str | None = None) -> Iterator[Part]:
        """The parts of `text` if there is one, else of the files."""
        check, rows = LanguageCheck(self.vocabulary), count(1)
        for chunks, origin in self._inputs(paths) if text is None else [([text], Origin())]:
            for part in self._parts(chunks, origin, rows):
                yield check.passage(part) if isinstance(part, Passage) else part

    def _inputs(self, paths: Iterable[StrPath]) -> Iterator[tuple[Iterable[str], Origin]]:
        files = list(expand_folders(paths))
        for number, file in enumerate(files, 1):
            origin = Origin(source_name(file), number if len(files) > 1 else None)
            yield read_chunks(file, self.encoding), origin

    def _parts(self, chunks: Iterable[str], origin: Origin, rows: Iterator[int]) -> Iterator[Part]:
        chunks, kind, has_columns = filter(None, chunks), self.kind, any(self.columns)
        if not (start := next(chunks, "")):
            return
        chunks = chain([start], chunks)
        if kind == "auto" or (has_columns and kind not in TABLE_KINDS):
            kind = detect_kind(start, origin.source, has_columns)
        if kind == "conll":
            yield from self._conll(split_lines(chunks, origin.source), origin)
        elif kind in TABLE_KINDS:
            yield from self._table(chunks, kind, origin.source, rows)
        else:
            yield from passages(chunks, kind, self._splitter_for(kind), origin)

    def _conll(self, lines: Iterable[str], origin: Origin) -> Iterator[Part]:
        source, check = origin.source, self.check_trees
        if self.skip_invalid:  # which counts its skips over the whole file
            sentences = parse_lines(lines, source, skip_invalid=True, check_trees=check)
            yield from batches(_numbered(sentences, origin, 1))
        else:
            yield from (NumberedBatch(each, origin) for each in conll_batches(lines, source, check))

    def _table(
        self, chunks: Iterable[str], kind: str, source: str | None, rows: Iterator[int]
    ) -> Iterator[Part]:
        read = read_json_lines if kind == "jsonl" else read_delimited
        mode = self.kind if self.kind in ("lines", "tokens") else "text"
        faults = Faults(source, self.skip_invalid)
        for batch in batched(read(chunks, self.columns, faults), rows):
            yield from document_passages(batch, mode, self._splitter_for(mode), source)
        faults.report()

    def _splitter_for(self, mode: str) -> Splitter | None:
        return None if mode == "tokens" else self.splitter()


def _numbered(sentences: Iterable[Sentence], origin: Origin, first: int) -> Iterator[Sentence]:
    prefix = f"{origin.document}-" if origin.document else ""
    for number, sentence in enumerate(sentences, first):
        supply_comments(sentence, f"{prefix}{number}")
        yield sentence
