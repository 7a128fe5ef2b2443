"""Finished cells on disk, under a digest of everything that they depend on."""

import hashlib
import json
import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import sklearn

from depparse.errors import InputError
from depparse.experiments.cell import Measurement
from depparse.files.writing import write_text

_SOURCES = (".py", ".so", ".pyd")


def default_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "depparse/compare")


def cell_key(*inputs: object) -> str:
    return _digest(json.dumps([*inputs, _code_digest(), sklearn.__version__]).encode())


@dataclass(frozen=True)
class Cache:
    """A folder of finished measurements. With no folder, nothing is kept."""

    folder: Path | None

    def prepare(self) -> None:
        try:
            if self.folder:
                self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            cause = f"cannot hold the cache: {error.strerror}; use --cache or --no-cache"
            raise InputError(cause, str(self.folder)) from error

    def get(self, key: str) -> Measurement | None:
        """The measurement under this key, or None if it is missing or damaged."""
        if not self.folder:
            return None
        try:
            check, text = (self.folder / key).read_bytes().split(b"\n")
        except (OSError, ValueError):
            return None
        return dict(json.loads(text)) if check == _digest(text).encode() else None

    def put(self, key: str, measurement: Measurement) -> None:
        if self.folder:
            text = json.dumps(measurement)
            write_text([_digest(text.encode()), "\n", text], self.folder / key)


@cache
def _code_digest() -> str:
    """A digest of depparse's code, since the version stays while someone edits a checkout."""
    files = sorted(path for path in Path(__file__).parents[1].rglob("*") if path.suffix in _SOURCES)
    return _digest(b"".join(path.read_bytes() for path in files))


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
