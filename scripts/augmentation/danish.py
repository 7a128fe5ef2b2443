"""Respells Norwegian (Bokmål) as Danish, which it descends from, and back, for want of text.

The result is rough. It shows a student many more words than its own treebank has.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from itertools import chain
from pathlib import Path

from depparse import Sentence, Word

_VOWEL = "[aeiouyæøå]"
# Changes that nearly always hold, and so are made in a word that the Danish treebank lacks.
_REGULAR = {
    r"ksjon": "ktion",
    r"(?<=[aiu])sjon": "tion",
    r"sjon": "sion",
    r"øy": "øj",
    r"ei": "ej",
    r"(?<=[gk])je": "e",
    r"(?<=[gk])j(?=[æø])": "",
    r"het(?=(s.*|e[nr]\w*)?$)": "hed",
    r"skap": "skab",
    r"^opp": "op",
    r"^ut(?!ro)": "ud",
    r"^inn(?=[^e])": "ind",
    r"(?<=gr|mf)unn": "und",
    r"^av": "af",
    r"^etter": "efter",
    r"([bdfgklmnprst])\1(?![aeiouyæøå])": r"\1",
    r"(?<=\w{3})ene(?=s?$)": "erne",
    r"(?<=\w{3})erte$": "erede",
    r"(?<=\w{3})ert$": "eret",
}
# Changes that hold at times, and count only if they lead to a known word.
_OCCASIONAL = {
    rf"(?<={_VOWEL})p(?!p)": "b",
    rf"(?<={_VOWEL})t(?!t)": "d",
    rf"(?<={_VOWEL})k(?!k)": "g",
    r"e": "æ",
    r"nn?": "nd",
    r"ll?": "ld",
    r"s": "c",
    r"ss|tt": "ds",
    r"k(?=t)": "g",
    r"a$": "en",
    r"er$": "e",
    r"[ae]t?$|te$": "ede",
    r"t$": "et",
    r"erne$": "ene",
}
_MAX_CHANGES = 2


class Respelling:
    """Maps a Norwegian word to its Danish one. `danish` is the text whose words are known."""

    def __init__(self, danish: Iterable[Sentence]) -> None:
        self._known = Counter(
            (word.form.lower(), word.upos) for word in chain.from_iterable(danish)
        )
        lines = Path(__file__).with_name("danish.txt").read_text("utf-8").splitlines()
        pairs = " ".join(line for line in lines if not line.startswith("#")).split()
        self._listed = dict(pair.split(">") for pair in pairs)
        self._guess = cache(self._guessed)

    def __call__(self, word: Word) -> str:
        lower = word.form.lower()
        return _spelled(word, self._listed.get(lower) or self._guess(lower, word.upos))

    def _guessed(self, form: str, upos: str) -> str:
        """The nearest known word with this tag, or else the regular spelling."""
        if self._known[form, upos] or not form.isalpha():
            return form
        for pattern, replacement in _REGULAR.items():
            form = re.sub(pattern, replacement, form)
        candidates = {form}
        for _ in range(_MAX_CHANGES + 1):
            count, best = max((self._known[each, upos], each) for each in candidates)
            if count:
                return best
            candidates |= {
                each[: match.start()] + replacement + each[match.end() :]
                for each in candidates
                for pattern, replacement in _OCCASIONAL.items()
                for match in re.finditer(pattern, each)
            }
        return form


def inverse(respelling: Respelling, norwegian: Iterable[Sentence]) -> Callable[[Word], str]:
    """Maps a Danish word to the commonest word of `norwegian` that is respelled as it, if any."""
    counts = Counter(
        (respelling(word).lower(), word.upos, word.form.lower())
        for word in chain.from_iterable(norwegian)
    )
    tagged, untagged = {}, {}
    for (danish, upos, form), _ in reversed(counts.most_common()):
        tagged[danish, upos] = untagged[danish] = form

    def respelled(word: Word) -> str:
        lower = word.form.lower()
        return _spelled(word, tagged.get((lower, word.upos)) or untagged.get(lower, lower))

    return respelled


def _spelled(word: Word, form: str) -> str:
    """The lower-case `form` with the word's capital. A name keeps its own spelling."""
    if form == word.form.lower() or word.upos == "PROPN":
        return word.form
    return form.capitalize() if word.form[0].isupper() else form
