from collections.abc import Iterable, Iterator
from typing import Any

from depparse.batch.batch import Batch
from depparse.batch.column import Column, Rows
from depparse.corpus.sentence import Sentence
from depparse.corpus.word import Word

def columns_of(sentences: Iterable[Sentence]) -> tuple[list[Any], ...]: ...
def make_words(batch: Batch) -> Iterator[list[Word]]: ...
def conllu_bytes(
    batch: Batch,
    openings: list[str],
    range_lines: dict[int, str],
    tag_texts: Column[str],
    label_texts: Column[str],
) -> list[bytes]: ...
def sentence_texts(lasts: Rows, form_column: Column[str], gap_column: Column[str]) -> list[str]: ...
