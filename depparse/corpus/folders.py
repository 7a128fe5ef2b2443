"""Finds the treebank files in a folder, and tells training data from held-out data by name."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from depparse.corpus.layouts import CONLL_NAME, looks_like_conll
from depparse.errors import InputError, collecting_warnings, warn
from depparse.files.decoding import BinaryFileError, Encoding
from depparse.files.reading import STANDARD_STREAM, StrPath, expand_folders, read_chunks
from depparse.progress import logger
from depparse.startup import lazy_pattern

_ROLES = {
    **dict.fromkeys(["train", "training"], "train"),
    **dict.fromkeys(["dev", "devel", "development", "val", "valid", "validation"], "dev"),
    **dict.fromkeys(["test", "testing", "eval", "evaluation"], "test"),
}
_UD_NAME = lazy_pattern(r"-ud-(train|dev|test)\b")
_UD_WORKING_FOLDER = "not-to-release"
_MAX_LISTED = 6


@dataclass
class FolderContents:
    """The files of a folder, by the use that their names suggest."""

    train: list[Path] = field(default_factory=list)
    dev: list[Path] = field(default_factory=list)
    test: list[Path] = field(default_factory=list)
    ignored: list[Path] = field(default_factory=list)


def sort_folder(folder: StrPath, encoding: Encoding = None) -> FolderContents:
    """Sorts a folder's files by their use.

    A treebank file whose name gives no role is for training, except beside UD's own files.
    """
    files = list(map(Path, expand_folders([folder])))
    roles = {
        file: _role(file.relative_to(folder))
        for file in files
        if _UD_WORKING_FOLDER not in file.relative_to(folder).parts and _is_treebank(file, encoding)
    }
    usual_role = "ignored" if any(_UD_NAME.search(file.name) for file in roles) else "train"
    contents = FolderContents()
    for file in files:
        getattr(contents, roles.get(file, "ignored") or usual_role).append(file)
    return contents


def training_files(
    paths: Iterable[StrPath], dev: StrPath | None = None, encoding: Encoding = None
) -> tuple[list[str], list[str]]:
    """The files to learn from and those to score on. A note says what became of each folder."""
    train: list[StrPath] = []
    held_out: list[StrPath] = []
    if dev is not None:
        held_out += (_is_folder(dev) and sort_folder(dev, encoding).dev) or [dev]
    paths = list(paths)
    named = {os.path.realpath(path) for path in [*paths, *expand_folders(held_out)]}

    def unnamed(files: list[Path]) -> list[Path]:
        """A file that the user named has the role given there."""
        return [file for file in files if os.path.realpath(file) not in named]

    for path in paths:
        if not _is_folder(path):
            train.append(path)
            continue
        found = sort_folder(path, encoding)
        found.train = unnamed(found.train) or found.train
        found.dev, found.test, found.ignored = map(unnamed, (found.dev, found.test, found.ignored))
        if not found.train:
            raise InputError(_no_training_file(found, path), os.fspath(path))
        used, unused = (found.dev, found.test) if dev is None else ([], found.dev + found.test)
        train += found.train
        held_out += used
        actions = {
            "learning from {}": found.train,
            "taking {} as --dev": used,
            "leaving {} alone": unused,
            "ignoring {}": found.ignored,
        }
        done = [text.format(_listed(files, path)) for text, files in actions.items() if files]
        logger.info("%s: %s", os.fspath(path), "; ".join(done))
    return [os.fspath(path) for path in train], [os.fspath(path) for path in held_out]


def treebank_files(path: StrPath, encoding: Encoding = None) -> Iterator[StrPath]:
    """A file as it is; of a folder, the files that hold a treebank, with a warning for the rest."""
    skipped = []
    for file in expand_folders([path]):
        if not _is_folder(path) or _is_treebank(Path(file), encoding):
            yield file
        else:
            skipped.append(Path(file))
    if skipped:
        warn(f"skipped what is not a treebank: {_listed(skipped, path)}", os.fspath(path))


def _is_folder(path: StrPath) -> bool:
    return path != STANDARD_STREAM and os.path.isdir(path)


def _is_treebank(file: Path, encoding: Encoding) -> bool:
    if CONLL_NAME.search(file.name):
        return True
    try:
        with collecting_warnings():  # which come again if the file is read
            start = next(filter(None, read_chunks(file, encoding)), "")
    except BinaryFileError:
        return False
    except InputError:
        if encoding == "latin-1":
            raise
        return _is_treebank(file, "latin-1")  # a licence need not be in the treebank's encoding
    return looks_like_conll(re.split("\r\n?|\n", start))


def _role(file: Path) -> str | None:
    """The last word of the path that names one: `test_suite/en-ud-train-a.conllu` is `train`."""
    words = re.findall("[a-z]+", file.as_posix().lower())
    return next((_ROLES[word] for word in reversed(words) if word in _ROLES), None)


def _no_training_file(found: FolderContents, folder: StrPath) -> str:
    if held_out := found.dev + found.test:
        return (
            f"there is no training file, only {_listed(held_out, folder)}; "
            "to learn from such a file, name it in place of the folder"
        )
    others = f", only {_listed(found.ignored, folder)}" if found.ignored else ""
    return f"there are no sentences to train on: the folder has no CoNLL file{others}"


def _listed(files: Sequence[Path], folder: StrPath) -> str:
    names = ", ".join(str(file.relative_to(folder)) for file in files[:_MAX_LISTED])
    return f"{names} and {len(files) - _MAX_LISTED:,} more" if len(files) > _MAX_LISTED else names
