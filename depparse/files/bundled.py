"""The models and grammars that come with the package."""

import os
from collections.abc import Iterator
from pathlib import Path

from depparse.errors import ModelError
from depparse.files.archive import ArchiveFormat, State
from depparse.files.reading import StrPath

MODEL_FORMAT = ArchiveFormat("depparse model", version=8)

_PACKAGE = Path(__file__).parents[1]
# A wheel has them inside the package, and a checkout beside it.
_FOLDER = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent / "models"


def bundled_paths(suffix: str) -> dict[str, Path]:
    return dict(sorted((path.stem, path) for path in _FOLDER.glob(f"*{suffix}")))


def bundled_models() -> Iterator[tuple[str, State]]:
    """Each bundled model's name and contents, with no component built."""
    return ((name, MODEL_FORMAT.load(path, dict)) for name, path in bundled_paths(".model").items())


def locate(name: StrPath, suffix: str) -> StrPath:
    """The path of a bundled model, or else of a file. `./name` reaches a file with such a name."""
    bundled = bundled_paths(suffix)
    if isinstance(name, str) and name in bundled:
        return bundled[name]
    if not os.path.exists(name):
        raise ModelError(
            f"no such file, and not the name of a bundled one ({', '.join(bundled)})",
            os.fspath(name),
        )
    return name
