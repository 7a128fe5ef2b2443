"""Reads any kind of input as parts that can be analysed one by one."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, count
from typing import NamedTuple

from depparse.batch.batch import Batch, batches
from depparse.batch.conll import TidyChunk, conll_batch, read_conll_chunks
from depparse.corpus.comments import supply_comments
from depparse.corpus.reader import ConllChunk, parse_lines
from depparse.corpus.sentence import Sentence
from depparse.files.delimited import read_delimited
from depparse.files.jsonlines import read_json_lines
from depparse.files.reading import StrPath, expand_folders, read_chunks, source_name, split_lines
from depparse.files.records import NO_COLUMNS, Columns, Faults
from depparse.inputs.documents import Records, batched, document_passages
from depparse.inputs.kinds import INPUT_KINDS, TABLE_KINDS, detect_kind
from depparse.inputs.language_check import LanguageCheck, Vocabulary
from depparse.startup import light_dataclass
from depparse.tokenizer.batching import token_batch
from depparse.tokenizer.passages import Origin, Passage, passages
from depparse.tokenizer.splitter import Splitter
from depparse.tokenizer.windows import Split, Window, split
from depparse.workers.outcomes import attempts
from depparse.workers.streams import Preparation

Part = Passage | TidyChunk | ConllChunk | list[Sentence]  # cheap to send to another process


def batch_of(part: Part) -> Batch:
    """The batch of a passage of text, a chunk of a CoNLL file, or a list of sentences."""
    if isinstance(part, Passage):
        return token_batch(part)
    return Batch.of(part) if isinstance(part, list) else conll_batch(part)


@light_dataclass
class InputReader:
    """Reads files or a text, and cuts them into parts.

    `splitter` and `vocabulary` are called only if there is text to split.

    With `columns`, input is a table, and the kinds `lines` and `tokens` describe its cells. Unless
    text is to be read `clean`, its markup is taken for words.
    """

    splitter: Callable[[], Splitter]
    kind: str = "auto"
    encoding: str | None = None
    skip_invalid: bool = False
    columns: Columns = NO_COLUMNS
    vocabulary: Callable[[], Vocabulary | None] = lambda: None
    check_trees: bool = False
    clean: bool = True

    def __post_init__(self) -> None:
        if self.kind not in INPUT_KINDS:
            raise ValueError(f"unknown kind {self.kind!r}; choose from {', '.join(INPUT_KINDS)}")
        if self.kind == "conll" and self.columns.are_named:
            raise ValueError("columns are named for tables of texts, not for CoNLL")
        splitter_for = partial(_splitter_for, self.splitter, self.clean)
        self.preparation = Preparation(partial(_prepare, splitter_for))  # workers can take it over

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
        chunks, kind, has_columns = filter(None, chunks), self.kind, self.columns.are_named
        if not (start := next(chunks, "")):
            return
        chunks = chain([start], chunks)
        if kind == "auto" or (has_columns and kind not in TABLE_KINDS):
            kind = detect_kind(start, origin.source, has_columns)
        if kind == "conll":
            yield from self._conll(chunks, origin)
        elif kind in TABLE_KINDS:
            yield from self._table(chunks, kind, origin.source, rows)
        else:
            yield from passages(chunks, kind, self.splitter_for(kind), origin, self.preparation)

    def _conll(self, chunks: Iterable[str], origin: Origin) -> Iterator[Part]:
        source, check = origin.source, self.check_trees
        prefix = f"{origin.document}-" if origin.document else ""
        if self.skip_invalid:  # which counts its skips over the whole file
            sentences = parse_lines(
                split_lines(chunks, source), source, skip_invalid=True, check_trees=check
            )
            yield from batches(_numbered(sentences, prefix))
        else:
            yield from read_conll_chunks(chunks, source, check, prefix)

    def _table(
        self, chunks: Iterable[str], kind: str, source: str | None, rows: Iterator[int]
    ) -> Iterator[Part]:
        read = read_json_lines if kind == "jsonl" else partial(read_delimited, is_tsv=kind == "tsv")
        mode = self.kind if self.kind in ("lines", "tokens") else "text"
        faults = Faults(source, self.skip_invalid)
        groups = batched(read(chunks, self.columns, faults), rows)
        self.splitter_for(mode)  # so that it is loaded once, before the workers start
        for outcome in self.preparation.outcomes(attempts(_Rows(g, mode, source) for g in groups)):
            yield from outcome.unwrap() or ()
        faults.report()

    def splitter_for(self, mode: str) -> Splitter | None:
        return _splitter_for(self.splitter, self.clean, mode)


class _Rows(NamedTuple):
    """Some documents of a table, which are yet to be split."""

    records: Records
    mode: str
    source: str | None


def _splitter_for(load: Callable[[], Splitter], clean: bool, mode: str) -> Splitter | None:
    if mode == "tokens":
        return None
    return load() if clean else load().without_cleaning()


def _prepare(
    splitter_for: Callable[[str], Splitter | None], item: Window | _Rows
) -> Split | list[Passage]:
    if isinstance(item, Window):
        return split(item, splitter_for(item.mode))
    return list(document_passages(item.records, item.mode, splitter_for(item.mode), item.source))


def _numbered(sentences: Iterable[Sentence], prefix: str) -> Iterator[Sentence]:
    for number, sentence in enumerate(sentences, 1):
        supply_comments(sentence, f"{prefix}{number}")
        yield sentence
