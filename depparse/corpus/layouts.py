"""The ways in which treebanks arrange their columns, and how to tell which a file has."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, groupby, islice

from depparse.corpus.plus import declared_names, is_standard, standard_positions
from depparse.corpus.sentence import EMPTY
from depparse.corpus.spreadsheets import unquoted
from depparse.corpus.trees import find_cycle
from depparse.startup import lazy_pattern

CONLL_NAME = lazy_pattern(r"\.(conll([ux]|up|(20)?09)?|cupt)(\.gz|\.bz2|\.xz)?$", re.IGNORECASE)
_SPACES = lazy_pattern(" +")
_CSV_ROW = lazy_pattern(r"[0-9]+([,;])(?:[^\t ,;]*\1){4}.*_")
_FIRST_WORD = lazy_pattern(r"(1|1-[0-9]+|0\.1)[\t ]")
_UNKNOWN = (EMPTY, "-1")  # Mate's tools write -1 for a missing head
_SAMPLED_LINES = 1_000


@dataclass(frozen=True)
class Layout:
    """CoNLL-U, or CoNLL-X with its first `width` columns. The subclasses are the others."""

    width: int

    def is_comment(self, line: str) -> bool:
        return line[0] == "#"

    def cells(self, line: str) -> list[str]:
        cells = [cell.strip(" ") or EMPTY for cell in self._split(line)]
        if not self._fits(cells):
            found = f"found {len(cells)}: {line[:60]!r}{self._hint(line)}"
            raise ValueError(f"expected {self.width} columns but {found}")
        return cells

    def ten_columns(self, cells: list[str], word_id: int) -> list[str]:
        return cells + [EMPTY] * (10 - len(cells))

    def _split(self, line: str) -> list[str]:
        return _split(line)

    def _fits(self, cells: Sequence[str]) -> bool:
        return len(cells) == self.width

    def _hint(self, line: str) -> str:
        if _CSV_ROW.match(line):
            return "; save it with tabs between the columns"
        if line.startswith("1\t"):
            return "; a first line such as `# global.columns = ID FORM HEAD` names other columns"
        return ""


class MaltTab(Layout):
    """Malt-TAB: word, tag and head, with or without the relation."""

    def is_comment(self, line: str) -> bool:
        cells = _split(line)
        is_row = len(cells) == self.width and ("\t" in line or cells[2].isdigit())
        return line[0] == "#" and not is_row

    def ten_columns(self, cells: list[str], word_id: int) -> list[str]:
        form, tag, head, deprel = [*cells, EMPTY][:4]
        return [str(word_id), form, EMPTY, tag, tag, EMPTY, head, deprel, EMPTY, EMPTY]


class Conll2009(Layout):
    """CoNLL-2009.

    ID, FORM, five pairs of a gold and a predicted column, then any number of semantic ones.
    """

    def ten_columns(self, cells: list[str], word_id: int) -> list[str]:
        lemma, tag, feats, deprel = (
            cells[gold + 1] if cells[gold] == EMPTY else cells[gold] for gold in (2, 4, 6, 10)
        )
        head = next((cell for cell in cells[8:10] if cell not in _UNKNOWN), EMPTY)
        return [cells[0], cells[1], lemma, tag, tag, feats, head, deprel, EMPTY, EMPTY]

    def _fits(self, cells: Sequence[str]) -> bool:
        return len(cells) >= self.width


@dataclass(frozen=True)
class Declared(Layout):
    """CoNLL-U Plus. `positions` gives each column's place among the ten, if it has one."""

    names: tuple[str, ...]
    positions: tuple[int | None, ...]

    def is_comment(self, line: str) -> bool:
        if line[0] != "#" or self.positions[0] == 0:
            return line[0] == "#"
        # With no ID in front, a row too may start with `#`.
        return line.count("\t") != self.width - 1 if self.width > 1 else line.startswith("# ")

    def ten_columns(self, cells: list[str], word_id: int) -> list[str]:
        columns = [str(word_id), *[EMPTY] * 9]
        for position, cell in zip(self.positions, cells, strict=True):
            if position is not None:
                columns[position] = cell
        return columns

    def own_cells(self, cells: list[str]) -> dict[str, str]:
        columns = zip(self.names, self.positions, cells, strict=True)
        return {name: cell for name, position, cell in columns if position is None}

    def _split(self, line: str) -> list[str]:
        return _split(line) if self.width > 1 else line.split("\t")

    def _hint(self, line: str) -> str:
        return f"; the header names {' '.join(self.names)}"


CONLLU = Layout(10)
CONLL_2009 = Conll2009(12)
_BY_WIDTH = {3: MaltTab(3), 4: MaltTab(4), 6: Layout(6), 8: Layout(8), 10: CONLLU}


def declared_layout(names: tuple[str, ...]) -> Layout:
    positions = tuple(standard_positions(names))
    keys = [name if place is None else place for name, place in zip(names, positions, strict=True)]
    if not names:
        raise ValueError("global.columns names no columns")
    if len(set(keys)) < len(keys):
        repeated = Counter(keys).most_common(1)[0][0]
        raise ValueError(f"global.columns names the column {names[keys.index(repeated)]} twice")
    return CONLLU if is_standard(names) else Declared(len(names), names, positions)


def is_comment(line: str) -> bool:
    """Whether a line is a comment, in a file whose layout is not known yet."""
    return line[0] == "#" and not ("\t" in line and _is_malt_row(line.split("\t"), 3, 4))


def usual_layout(block: Sequence[str]) -> Layout:
    """The layout of most of a sentence's rows."""
    rows = [_split(line) for line in block if not is_comment(line)]
    numbered = len(rows) > 1 and all(row[0] == str(i) for i, row in enumerate(rows, 1))
    counts: Counter[Layout] = Counter()
    for row in rows:
        if _is_2009_row(row):
            counts[CONLL_2009] += 1
        elif len(row) in _BY_WIDTH and (len(row) > 3 or (row[2].isdigit() and not numbered)):
            counts[_BY_WIDTH[len(row)]] += 1
    return max(counts, key=lambda layout: (counts[layout], layout.width), default=CONLLU)


def looks_like_conll(lines: Iterable[str]) -> bool:
    """Whether a file that starts with these lines is a table of words, not running text."""
    lines = (unquoted(line.strip(" \t\ufeff")) for line in lines)
    for line in lines:
        if _is_malt_row(line.split("\t"), 4) or _CSV_ROW.match(line) or declared_names(line):
            return True
        if line.strip() and not is_comment(line):
            columns = _split(line.strip())
            if _is_malt_row(columns, 3, 4) and _has_malt_tree(chain([line], lines), len(columns)):
                return True
            if not _FIRST_WORD.match(line.lstrip()):
                return len(columns) == 10 and "\t" in line and columns[0].isdigit()
            has_head = len(columns) > 6 and columns[6].isdigit()
            if "\t" in line:  # or else a table of texts with no header
                is_wordlike = len(columns) > 5 and not any(cell.count(" ") > 1 for cell in columns)
                return len(columns) >= 4 and (EMPTY in columns or has_head or is_wordlike)
            if _is_2009_row(columns):
                return EMPTY in columns
            goes_on = has_head and (columns[6] == "0" or next(lines, "").startswith("2 "))
            return len(columns) in (6, 8, 10) and (EMPTY in columns or goes_on)
    return False


def _split(line: str) -> list[str]:
    return line.split("\t") if "\t" in line else _SPACES.split(line)


def _is_malt_row(cells: Sequence[str], *widths: int) -> bool:
    return len(cells) in widths and cells[2].isdecimal() and len(cells[2]) < 10


def _is_2009_row(cells: Sequence[str]) -> bool:
    """Whether a row is CoNLL-2009.

    A number in column 7 is the HEAD of CoNLL-U with more columns and no header.
    """
    if len(cells) < CONLL_2009.width or cells[6].isdigit():
        return False
    return all(cell.isdigit() or cell in _UNKNOWN for cell in cells[8:10])


def _has_malt_tree(lines: Iterable[str], width: int) -> bool:
    """Whether column 3 forms a tree. Many tables have a number there that does not."""
    for filled, run in groupby(islice(lines, _SAMPLED_LINES), lambda line: bool(line.strip())):
        rows = [_split(line) for line in run if filled and not is_comment(line)]
        heads = [int(row[2]) for row in rows if _is_malt_row(row, width)]
        is_whole = len(heads) == len(rows) and 0 < max(heads, default=0) <= len(heads)
        if is_whole and not find_cycle(heads):
            return True
    return False
