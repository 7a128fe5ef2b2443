"""Undoes the quoting that a spreadsheet adds when it saves a CoNLL file."""

from depparse.startup import lazy_pattern

# A spreadsheet quotes a cell that holds a quote or a comma. Anything else in quotes is a word.
_QUOTED = lazy_pattern(r'"((?:[^"]|"")*)"')


def unquoted(line: str) -> str:
    if not line.endswith('"') and '"\t' not in line:
        return line
    cells = line.split("\t")
    quoted = [_QUOTED.fullmatch(cell) for cell in cells]
    if any('"' in cell and not match for cell, match in zip(cells, quoted, strict=True)):
        return line  # a spreadsheet leaves no quote bare
    count, numbers = sum(map(bool, quoted)), sum(map(str.isdigit, cells))
    # R and others quote every cell but the numbers, which shows even in a narrow row.
    quotes_all = (bool(quoted[0]) and count > 3) or (count > 1 and count + numbers == len(cells))
    return "\t".join(
        match[1].replace('""', '"')
        if match and (quotes_all or cell.startswith('"#') or set(match[1]) & set('",;'))
        else cell
        for cell, match in zip(cells, quoted, strict=True)
    )
