"""Marks that running text has and a treebank may lack, such as `[` or `€`."""

from collections import Counter

# A mark that treebanks have plenty of, and those that behave like it.
_ALIKE = {
    "(": "[ { -LSB- -LCB-",
    ")": "] } -RSB- -RCB-",
    '"': "`` '' « »",
    "$": "£ € ¥ ₹",
    "-": "\N{EN DASH} \N{HYPHEN} \N{NON-BREAKING HYPHEN}",
    "--": "\N{EM DASH} \N{HORIZONTAL BAR}",
    "...": "…",
}
_COMMON = 100
_LENT = 20  # counts: enough to outweigh a guess from the shape, too few to shift a tag's total


def lend_counts(words: dict[str, Counter[str]]) -> None:
    """Give each rare mark the tags of the common one that it is like. Else it would be a noun."""
    for common, marks in _ALIKE.items():
        tags = words.get(common, Counter())
        if tags.total() < _COMMON:
            continue
        loan = +Counter({tag: round(_LENT * count / tags.total()) for tag, count in tags.items()})
        for mark in marks.split():
            own = words.get(mark, Counter())
            if loan and own.total() < _LENT:
                words[mark] = own + loan
