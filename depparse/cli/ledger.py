"""The record of what made each result in an `--output-dir`, so that only the same work is kept."""

import hashlib
import json
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from depparse.errors import ModelError
from depparse.files.bundled import locate
from depparse.files.reading import StrPath
from depparse.version import __version__

LEDGER_NAME = ".depparse-results"
# The options that name a file, each with the suffix of the bundled ones.
_FILE_OPTIONS = {
    "model": ".model",
    "tokenizer": ".model",
    "grammar": ".grammar",
    "lexicon": ".lexicon",
    "language": ".toml",
}


class Ledger:
    """A hidden file in the folder with a line of JSON for each result, of which the last counts."""

    def __init__(self, folder: Path, command: str, settings: Mapping[str, object]) -> None:
        self._folder, self._path = folder, folder / LEDGER_NAME
        chosen = {name: _identity(name, value) for name, value in settings.items()}
        self._work = json.loads(json.dumps([__version__, command, chosen]))
        self._records = {}
        with suppress(FileNotFoundError, NotADirectoryError), self._path.open("rb") as lines:
            for line in lines:
                with suppress(ValueError, TypeError, KeyError):  # a run was killed as it wrote
                    record = json.loads(line)
                    self._records[record["result"]] = record

    def is_unknown(self, target: Path) -> bool:
        return target.exists() and self._name(target) not in self._records

    def is_done(self, target: Path, source: Path) -> bool:
        """Whether this work made the result, of this input as it is now."""
        if (
            not (record := self._records.get(self._name(target)))
            or record.get("work") != self._work
        ):
            return False
        return bool(record == self._record(target, self.fingerprint(source)))

    @staticmethod
    def fingerprint(source: Path) -> list[str | None]:
        """An input's name, which results mention, and its digest."""
        return [str(source), _digest(source)]

    def add(self, target: Path, fingerprint: list[str | None]) -> None:
        if None not in fingerprint:
            with self._path.open("a", encoding="ascii") as lines:
                lines.write(f"\n{json.dumps(self._record(target, fingerprint))}")

    def _record(self, target: Path, fingerprint: list[str | None]) -> dict[str, object]:
        name, digest = self._name(target), _digest(target)
        return {"result": name, "sha256": digest, "input": fingerprint, "work": self._work}

    def _name(self, target: Path) -> str:
        return target.relative_to(self._folder).as_posix()


def _identity(name: str, value: object) -> object:
    """An option's value, or the digest of the file that it names."""
    if name in _FILE_OPTIONS and isinstance(value, str):
        with suppress(ModelError):
            return _digest(locate(value, _FILE_OPTIONS[name])) or value
    return value


def _digest(path: StrPath) -> str | None:
    with suppress(OSError):
        if os.path.isfile(path):  # a pipe must not lose its contents
            with open(path, "rb") as stream:
                return hashlib.file_digest(stream, "sha256").hexdigest()
    return None
