"""CoNLL-U Plus: a header names a file's columns, which may be any, in any order."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, AnyStr

from depparse.corpus import formatting
from depparse.corpus.sentence import EMPTY, Sentence
from depparse.corpus.word import COLUMNS
from depparse.startup import lazy_pattern

STANDARD_NAMES = tuple(name.upper() for name in COLUMNS)
_POSITIONS = {name: i for i, name in enumerate(STANDARD_NAMES)} | {"UPOSTAG": 3, "XPOSTAG": 4}
_HEADER = lazy_pattern(r"#\s*global\.columns\s*=(.*)")


def declared_names(line: str) -> tuple[str, ...] | None:
    """The names in a `# global.columns` line, or None for any other line."""
    match = _HEADER.match(line)
    return tuple(match[1].split()) if match else None


def standard_positions(names: Iterable[str]) -> list[int | None]:
    """Each column's place among CoNLL-U's ten, or None if it is a project's own."""
    return [_POSITIONS.get(name.upper()) for name in names]


def is_standard(names: Iterable[str]) -> bool:
    return standard_positions(names) == list(range(len(COLUMNS)))


@dataclass(slots=True)
class PlusSentence(Sentence):
    """A sentence of CoNLL-U Plus. `own_cells` holds the extra columns, by the row's ID."""

    column_names: tuple[str, ...] = STANDARD_NAMES
    own_cells: dict[str, dict[str, str]] = field(default_factory=dict)
    has_header: bool = field(default=False, compare=False)

    def column(self, name: str) -> list[str]:
        """Each word's value in one of the project's own columns, such as `PARSEME:MWE`."""
        if name not in (known := _own_names(self.column_names)):
            raise KeyError(f"no column {name!r} among {', '.join(known) or 'none'}")
        return [self.own_cells.get(str(word.id), {}).get(name, EMPTY) for word in self.words]

    def to_conllu(self) -> str:
        """The text as in its file, where only the first sentence has the header."""
        return self._text(self.has_header)

    def without_tree(self) -> Sentence:
        """A copy with no tree, and with all ten columns, since a parse fills them."""
        bare, names = Sentence.without_tree(self), _with_all_ten(self.column_names)
        if is_standard(names):
            return bare
        shared: dict[str, Any] = {each.name: getattr(bare, each.name) for each in fields(bare)}
        return PlusSentence(
            **shared, column_names=names, own_cells=self.own_cells, has_header=self.has_header
        )

    def _text(self, with_header: bool) -> str:
        lines = formatting.to_conllu(self).split("\n")[:-2]
        comments = [line for line in lines if line.startswith("#")]
        rows = [line.split("\t") for line in lines if not line.startswith("#")]
        needed = {i for row in rows for i, cell in enumerate(row) if i and cell != EMPTY}
        if self.multiwords or self.empty_nodes:
            needed.add(0)
        names = self.column_names
        if not needed.issubset(standard_positions(names)):  # annotated since it was read
            names, with_header = _with_all_ten(names), True
        places = list(zip(names, standard_positions(names), strict=True))
        lines = [_header(names), *comments] if with_header else comments
        for row in rows:
            own = self.own_cells.get(row[0], {})
            lines.append("\t".join(own.get(n, EMPTY) if i is None else row[i] for n, i in places))
        return "\n".join([*lines, "\n"])


def standalone_conllu(sentence: Sentence) -> str:
    """CoNLL-U, or CoNLL-U Plus under its header, wherever the sentence stood in its file."""
    return sentence._text(True) if isinstance(sentence, PlusSentence) else sentence.to_conllu()


def join_conllu(texts: Iterable[AnyStr]) -> Iterator[AnyStr | str]:
    """Makes a file of `standalone_conllu` texts, with a header only where the columns change."""
    current = None
    for text in texts:
        if isinstance(text, bytes):
            end = text.find(b"\n") + 1
            names = declared_names(text[:end].decode(errors="replace"))
        else:
            end, names = text.find("\n") + 1, declared_names(text)
        if names is None and current:
            yield f"{_header(STANDARD_NAMES)}\n"
        yield text[end:] if names and names == current else text
        current = None if names is None or is_standard(names) else names


def _header(names: Iterable[str]) -> str:
    return f"# global.columns = {' '.join(names)}"


def _own_names(names: Iterable[str]) -> list[str]:
    return [name for name in names if name.upper() not in _POSITIONS]


def _with_all_ten(names: Sequence[str]) -> tuple[str, ...]:
    own = _own_names(names)
    return tuple(names) if len(names) - len(own) == len(COLUMNS) else (*STANDARD_NAMES, *own)
