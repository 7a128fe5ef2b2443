"""Writes a file whole or not at all."""

import bz2
import errno
import gzip
import lzma
import os
import re
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any, BinaryIO

from depparse.errors import InputError, WorkerError
from depparse.files.reading import STANDARD_STREAM, StrPath

_BUFFER = 1 << 17
_LARGE_FOLDER = 1_000  # files
_partial_files: dict[Path, list[str]] = {}  # of large folders, which are listed only once
_COMPRESSORS: dict[str, Callable[[BinaryIO], Any]] = {
    ".gz": lambda stream: gzip.GzipFile("", "wb", fileobj=stream, mtime=0),
    ".bz2": lambda stream: bz2.open(stream, "wb"),  # noqa: SIM115
    ".xz": lambda stream: lzma.open(stream, "wb"),  # noqa: SIM115
}


def encoded(text: str) -> bytes:
    """UTF-8, with any byte that could not be decoded as it was."""
    return text.encode("utf-8", "surrogateescape")


def write_text(pieces: Iterable[str | bytes], path: StrPath = STANDARD_STREAM) -> None:
    """Write UTF-8 with LF line ends in any locale, compressed if the name asks for it."""
    data = (encoded(piece) if isinstance(piece, str) else piece for piece in pieces)
    if path == STANDARD_STREAM:
        _print(data)
        return
    compressed = _COMPRESSORS.get(Path(path).suffix, nullcontext)
    with replacing(path) as raw, compressed(raw) as stream:
        stream.writelines(data)


def _print(data: Iterable[bytes]) -> None:
    try:
        sys.stdout.flush()
        sys.stdout.buffer.writelines(data)
        sys.stdout.buffer.flush()
    except OSError as error:
        if sys.platform == "win32" and error.errno == errno.EINVAL:  # its word for a closed pipe
            raise BrokenPipeError from error
        raise


def check_writable(path: StrPath) -> None:
    """Fail before a long job instead of after it."""
    folder = Path(path).resolve().parent
    if os.path.isdir(path):
        raise InputError("cannot be written: it is a folder", os.fspath(path))
    if not os.path.exists(path) and not (folder.is_dir() and os.access(folder, os.W_OK)):
        raise InputError("cannot be written: its folder is missing or read-only", os.fspath(path))


@contextmanager
def replacing(path: StrPath) -> Iterator[BinaryIO]:
    """A stream to a file beside `path`, which takes its place only once it is complete."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as stream:  # a device or a pipe must not be renamed over
                yield stream
            return
        target = Path(path).resolve()
        partial = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.part")
        _remove_abandoned(target)
        try:
            with open(partial, "xb", _BUFFER) as stream:
                _lock(stream)
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, partial)
            os.replace(partial, target)
        finally:
            partial.unlink(missing_ok=True)
    except (BrokenPipeError, WorkerError):
        raise
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", os.fspath(path)) from error


def _remove_abandoned(target: Path) -> None:
    """Removes the partial files that killed runs have left. A live run holds a lock on its own."""
    with suppress(OSError):
        if (names := _partial_files.get(target.parent)) is None:
            listed = os.listdir(target.parent)
            names = [name for name in listed if name.endswith(".part")]
            if len(listed) > _LARGE_FOLDER:
                _partial_files[target.parent] = names
        for name in names:
            if re.fullmatch(rf"\.{re.escape(target.name[:100])}\.[\da-f]{{8}}\.part", name):
                with open(path := target.with_name(name), "rb") as stream:
                    is_abandoned = _lock(stream)
                if is_abandoned:
                    path.unlink()


def _lock(stream: BinaryIO) -> bool:
    """Takes a file's lock, if it is free. Windows needs none: it refuses to remove an open file."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            return False
    return True
