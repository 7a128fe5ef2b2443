"""What a treebank shows too little of, kept as a data file for each language."""

from dataclasses import fields
from pathlib import Path

from depparse.errors import InputError
from depparse.files.reading import StrPath, read_lines
from depparse.startup import holder

_BUNDLED = Path(__file__).parent / "languages"


@holder
class Language:
    """docs/splitting.md explains each list. Abbreviations are kept without their last stop."""

    abbreviations: frozenset[str] = frozenset()
    leading_abbreviations: frozenset[str] = frozenset()
    closing_abbreviations: frozenset[str] = frozenset()
    number_abbreviations: frozenset[str] = frozenset()
    not_abbreviations: frozenset[str] = frozenset()
    lettered_nouns: frozenset[str] = frozenset()
    speech_verbs: frozenset[str] = frozenset()
    prefixes: frozenset[str] = frozenset()
    lemma_lists: tuple[Path, ...] = ()

    def word_lists(self) -> dict[str, list[str]]:
        return {name: sorted(getattr(self, name)) for name in _WORD_LISTS}

    @classmethod
    def of(cls, lists: dict[str, list[str]], lemma_lists: tuple[Path, ...] = ()) -> "Language":
        words = {name: frozenset(w.removesuffix(".") for w in lists[name]) for name in lists}
        return cls(**words, lemma_lists=lemma_lists)


_NAMES = [field.name for field in fields(Language)]
_WORD_LISTS = [name for name in _NAMES if name != "lemma_lists"]


def load_language(name: StrPath | None) -> Language:
    """For the code of a bundled language or a TOML file's path. None has empty lists."""
    if name is None:
        return Language()
    bundled = {path.stem: path for path in sorted(_BUNDLED.glob("*.toml"))}
    path = bundled.get(str(name), Path(name))
    if not path.exists():
        raise InputError(f"neither a file nor a bundled language ({', '.join(bundled)})", str(name))
    import tomllib  # which parsing need not wait for

    try:
        table = tomllib.loads("\n".join(read_lines(path)))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"not valid TOML: {error}", str(path)) from None
    lists = {key: _words(key, value, path) for key, value in table.items()}
    return Language.of(lists, tuple(path.parent / file for file in lists.pop("lemma_lists", [])))


def _words(key: str, value: object, path: Path) -> list[str]:
    if key not in _NAMES:
        raise InputError(f"{key!r} is not one of the lists {', '.join(_NAMES)}", str(path))
    if isinstance(value, str):
        return value.split()
    if isinstance(value, list) and all(isinstance(word, str) for word in value):
        return value
    raise InputError(f"{key!r} must be a list of strings, or one string of words", str(path))
