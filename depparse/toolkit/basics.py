"""Errors, progress, files and spelling."""

from depparse.batch.column import Rows
from depparse.batch.memo import Memo
from depparse.corpus.batches import batches
from depparse.corpus.formatting import json_line
from depparse.corpus.trees import dependents, find_cycle, tree_heads
from depparse.errors import InputError, ModelError, collecting_warnings, warn
from depparse.evaluation.metrics import Score, length_group
from depparse.features.spelling import hash_text, plain, shape
from depparse.files.archive import ArchiveFormat, State, column_values
from depparse.files.bundled import locate
from depparse.files.reading import (
    STANDARD_STREAM,
    StrPath,
    expand_folders,
    read_chunks,
    read_lines,
    source_name,
    split_lines,
)
from depparse.files.writing import write_text
from depparse.progress import logger, track

__all__ = [
    "STANDARD_STREAM",
    "ArchiveFormat",
    "InputError",
    "Memo",
    "ModelError",
    "Rows",
    "Score",
    "State",
    "StrPath",
    "batches",
    "collecting_warnings",
    "column_values",
    "dependents",
    "expand_folders",
    "find_cycle",
    "hash_text",
    "json_line",
    "length_group",
    "locate",
    "logger",
    "plain",
    "read_chunks",
    "read_lines",
    "shape",
    "source_name",
    "split_lines",
    "track",
    "tree_heads",
    "warn",
    "write_text",
]
