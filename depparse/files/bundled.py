"""Finds the models that ship with the package."""

import os
from pathlib import Path

from depparse.errors import ModelError
from depparse.files.reading import StrPath

_PACKAGE = Path(__file__).parents[1]
# A wheel has them inside the package, and a checkout beside it.
_FOLDER = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent / "models"


def locate(name: StrPath, suffix: str) -> StrPath:
    """A bundled name wins over a file called the same, which `./name` reaches."""
    bundled = {path.stem: path for path in sorted(_FOLDER.glob(f"*{suffix}"))}
    if isinstance(name, str) and name in bundled:
        return bundled[name]
    if not os.path.exists(name):
        raise ModelError(
            f"no such file, and not the name of a bundled one ({', '.join(bundled)})",
            os.fspath(name),
        )
    return name
