"""Streams the text of a file, however it was compressed and encoded."""

import bz2
import gzip
import lzma
import os
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from io import BufferedIOBase, BufferedReader
from itertools import chain
from pathlib import Path
from typing import Any, cast

from depparse.errors import InputError
from depparse.files.decoding import Encoding, decode

StrPath = str | os.PathLike[str]

STANDARD_STREAM = "-"
MAX_LINE_LENGTH = 1_000_000
_BLOCK_SIZE = 1 << 16
_DECOMPRESSORS: dict[bytes, Callable[[Any], BufferedIOBase]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\x00": lzma.open,
    **{b"BZh%d1AY&SY" % level: bz2.open for level in range(1, 10)},
    b"BZh9\x17rE8P": bz2.open,  # an empty stream
}


def source_name(path: StrPath) -> str:
    return "<stdin>" if path == STANDARD_STREAM else os.fspath(path)


def expand_folders(paths: Iterable[StrPath]) -> Iterator[StrPath]:
    """Replace each folder with the files below it, in name order, hidden ones left out."""
    for path in paths:
        if path == STANDARD_STREAM or not os.path.isdir(path):
            yield path
            continue
        for child in sorted(Path(path).rglob("*")):
            hidden = any(part.startswith(".") for part in child.relative_to(path).parts)
            if not hidden and not child.is_dir():
                yield child


def read_chunks(path: StrPath, encoding: Encoding = None) -> Iterator[str]:
    """The file's text in pieces of any length, with its line ends as they are."""
    return decode(_read_blocks(path), source_name(path), encoding)


def read_lines(path: StrPath, encoding: Encoding = None) -> Iterator[str]:
    """The file's lines, without the byte-order marks that joining files leaves in them."""
    lines = split_lines(read_chunks(path, encoding), source_name(path))
    return (line.lstrip("\ufeff") for line in lines)


def split_lines(
    chunks: Iterable[str], source: str | None = None, skipped: int = 0
) -> Iterator[str]:
    """Split at LF, CRLF and CR alone: U+0085 and U+2028 may stand inside a word.

    `skipped` counts the file's lines before these.
    """
    return chain.from_iterable(_lines_by_chunk(chunks, source, skipped))


def _lines_by_chunk(chunks: Iterable[str], source: str | None, count: int) -> Iterator[list[str]]:
    rest, after_cr = "", False
    for chunk in filter(None, chunks):
        if after_cr:
            chunk = chunk.removeprefix("\n")
        after_cr = chunk.endswith("\r")
        if "\r" in chunk:
            chunk = chunk.replace("\r\n", "\n").replace("\r", "\n")
        lines = (rest + chunk).split("\n")
        if len(lines[0]) > MAX_LINE_LENGTH:
            raise InputError(
                f"the line is longer than the limit of {MAX_LINE_LENGTH:,} characters",
                source,
                count + 1,
            )
        rest = lines.pop()
        count += len(lines)
        yield lines
    if rest:
        yield [rest]


def _read_blocks(path: StrPath) -> Iterator[bytes]:
    try:
        with ExitStack() as stack:
            raw = cast(
                BufferedReader,
                sys.stdin.buffer
                if path == STANDARD_STREAM
                else stack.enter_context(open(path, "rb")),
            )
            stream = _decompressed(raw if hasattr(raw, "peek") else BufferedReader(raw))
            while block := stream.read(_BLOCK_SIZE):
                yield block
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or f"the compressed data is damaged ({error})"
        raise InputError(f"cannot be read: {cause}", source_name(path)) from error


def _decompressed(stream: BufferedReader) -> BufferedIOBase:
    start = stream.peek(10)
    for signature, decompressor in _DECOMPRESSORS.items():
        if start.startswith(signature):
            return decompressor(stream)
    return stream
