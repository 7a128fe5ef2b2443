"""splitting text that is all markup, or all pieces of it: ten times the length against once"""

import warnings
from functools import partial

import depparse
from benchmarks.timing import Setup, one_core, report, seconds

_PIECES = [
    *("<", "&", "-", "a-\n", "<b>a", "<a b=", "&amp;", "&#", "\n>", "> a\n", "ﬁ", "a: b\n", ":-)"),
    *("Cal. ", "'", "\\a", "1\n00:00:01,000 --> 00:00:02,000\na\n\n", "\n\nNOTE -->"),
]
_CHARACTERS = 300_000  # more than one window, which is split at a lower cost


def run(setup: Setup) -> None:
    model = depparse.load()
    with one_core(), warnings.catch_warnings(action="ignore"):
        for piece in _PIECES:
            texts = (piece * (times * _CHARACTERS // len(piece)) + "end" for times in (1, 10))
            try:
                short, long = (seconds(partial(model.tokenize, text)) for text in texts)
            except depparse.InputError as error:  # markup with no word between has a limit
                print(f"  {piece[:12]!r} is refused: {error}")
                continue
            report(f"{piece[:12]!r}, which takes {long:.1f} s", long / short, "times")
