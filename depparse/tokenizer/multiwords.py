"""Expands tokens such as `du` and `don't` into the words that the treebank gives them."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import Batch
from depparse.batch.column import Column, Memo, filled, flagged
from depparse.batch.loops import decoded, rows_with
from depparse.batch.readings import swap_readings
from depparse.corpus.sentence import EMPTY, MultiwordToken
from depparse.corpus.spacing import with_clean_form
from depparse.features.attributes import spelling_columns
from depparse.features.spelling import SPELLING, plain
from depparse.files.archive import State, column_values
from depparse.learning.classifier import WindowClassifier
from depparse.startup import light_dataclass
from depparse.tokenizer.affixes import AffixGuesser
from depparse.tokenizer.spans import FormFilter

MAX_CLITICS = 5


class Expansion(NamedTuple):
    """Replaces the whole token `pattern` with `words`; if that is "", cuts `words` off the end."""

    pattern: str
    words: tuple[str, ...]

    @classmethod
    def between(cls, token: str, words: Sequence[str]) -> "Expansion":
        token, words = plain(token).lower(), tuple(plain(word).lower() for word in words)
        return cls("", words[1:]) if "".join(words) == token else cls(token, words)

    def apply(self, token: str) -> list[str]:
        if self.pattern:
            if token.isupper() and len(token) > 1:
                return [word.upper() for word in self.words]
            first, *rest = self.words
            return [first.capitalize() if token[0].isupper() else first, *rest]
        parts: list[str] = []
        for word in reversed(self.words):  # cut from the token as typed
            cuts = range(len(token) - 1, 0, -1)
            if not (cut := next((c for c in cuts if plain(token[c:]).lower() == word), 0)):
                break
            token, parts = token[:cut], [token[cut:], *parts]
        return [token, *parts]


@light_dataclass
class MultiwordExpander:
    """Splits multiword tokens into their words, by the expansion that a classifier picks.

    Class 0 leaves a token whole, and class i + 1 is expansion i. What is left of a contraction
    may be one too, as in `I'd've`, and is cut again while there are under `clitic_limit` words.
    A `guesser` decides for the tokens that training did not show.
    """

    expansions: list[Expansion]
    classifier: WindowClassifier
    clitic_limit: int
    guesser: AffixGuesser | None = None

    @cached_property
    def _choices(self) -> Memo[str, tuple[int, ...]]:
        return choices_among(self.expansions)

    def expand(self, batch: Batch) -> Batch:
        """Takes a batch with a row for each token, and gives one with a row for each word."""
        read = swap_readings(batch)
        if not (cuts := self._cuts(read)):
            return batch
        rows, counts = np.array(list(cuts)), filled(len(batch.forms), 1)
        counts[rows] = list(map(len, cuts.values()))
        tokens, firsts = np.arange(len(counts)).repeat(counts), counts.cumsum() - counts
        miscs, numbers = decoded(batch.miscs, tokens), batch.segments[rows]
        ids = firsts[rows] - firsts[batch.starts[numbers]] + 1
        places = np.array([numbers, firsts[rows], ids, counts[rows]]).T.tolist()
        found, info = defaultdict(list), list(batch.info)
        forms_of_cuts = batch.forms.select(rows).tolist()
        for row, form, place in zip(list(cuts), forms_of_cuts, places, strict=True):
            number, start, first, count = place
            found[number].append(MultiwordToken(first, first + count - 1, form, miscs[start]))
            miscs[start : start + count] = [EMPTY] * count
            if read is not batch and form != (clean := read.forms.at(row)):
                words, cuts[row] = cuts[row], _as_typed(cuts[row], form, clean)
                miscs[start : start + count] = [
                    EMPTY if word == typed else with_clean_form(EMPTY, word)
                    for word, typed in zip(words, cuts[row], strict=True)
                ]
        for number, multiwords in found.items():
            info[number] = info[number]._replace(multiwords=multiwords)
        pieces = Column.of(chain.from_iterable(cuts.values()))
        forms = batch.forms.select(tokens).replaced(counts[tokens] > 1, pieces)
        lengths = np.bincount(batch.segments[tokens], minlength=len(info))
        return Batch.of_forms(info, lengths, forms, miscs)

    def _cuts(self, batch: Batch) -> dict[int, list[str]]:
        """The words of each token that has several, by its row."""
        cuts = self._classified(forms := batch.forms, batch.segments)
        if not self.guesser:
            return cuts
        guesses = forms.map(self.guesser.guesses.__getitem__)  # type: ignore[type-var]
        cuts = {row: words for row, words in cuts.items() if guesses.at(row) is None}
        rows = flagged(guesses.flags(lambda words: len(words or ()) > 1))
        return dict(sorted((cuts | {row: guesses.at(row) or [] for row in rows.tolist()}).items()))

    def _classified(self, forms: Column[str], segments: NDArray[np.int32]) -> dict[int, list[str]]:
        cuts: dict[int, list[str]] = {}
        if not (listed := self._may_expand.rows(forms)):
            return cuts
        rows = np.array(listed, np.intp)
        scores = self.classifier.scores_at(rows, spelling_columns(forms), segments, forms.codes)
        tokens = decoded(forms.values, forms.codes[rows])
        with_apostrophes = rows_with(list(map(plain, tokens)), "'")
        for place in sorted({*flagged(scores.argmax(axis=1)).tolist(), *with_apostrophes}):
            row, form = listed[place], tokens[place]
            best = max([0, *self._choices[form]], key=scores[place].item)
            if (best or self._is_double[form]) and len(words := self._words[form, best]) > 1:
                cuts[row] = words
        return cuts

    @cached_property
    def _may_expand(self) -> FormFilter:
        return FormFilter(pattern or "".join(words) for pattern, words in self.expansions)

    @cached_property
    def _is_double(self) -> Memo[str, bool]:
        return Memo(lambda form: "'" in plain(form) and len(self._words[form, 0]) > 2)

    @cached_property
    def _words(self) -> Memo[tuple[str, int], list[str]]:
        """The words for each pair of a token and its class."""

        def words(case: tuple[str, int]) -> list[str]:
            form, best = case
            parts = self.expansions[best - 1].apply(form) if best else [form]
            return self._cut_clitics(parts)

        return Memo(words)

    def _cut_clitics(self, parts: list[str]) -> list[str]:
        """Cuts off further clitics, the longest first. Treebanks have too few to learn from."""
        while "'" in plain(parts[0])[1:] and len(parts) < self.clitic_limit:
            fitting = [self.expansions[number - 1] for number in self._choices[parts[0]]]
            clitics = [rule for rule in fitting if not rule.pattern and "'" in rule.words[0][:-1]]
            if not clitics:
                break
            longest = max(clitics, key=lambda rule: len("".join(rule.words)))
            if len(cut := longest.apply(parts[0])) == 1:
                break
            parts = cut + parts[1:]
        return parts

    @classmethod
    def from_state(cls, state: State) -> "MultiwordExpander":
        expansions = [
            Expansion(str(old), (*column_values(new),)) for old, new in state["expansions"]
        ]
        if not all(expansion.words for expansion in expansions):
            raise ValueError("a multiword token has no words")
        classifier = WindowClassifier.from_state(state["stage"], SPELLING, len(expansions) + 1)
        guesser = AffixGuesser.from_state(state["guesser"]) if state.get("guesser") else None
        return cls(expansions, classifier, MAX_CLITICS if state["repeats"] else 0, guesser)

    def to_state(self) -> State:
        return {
            "expansions": self.expansions,
            "stage": self.classifier.to_state(),
            "repeats": self.clitic_limit > 0,
            "guesser": self.guesser and self.guesser.to_state(),
        }


def _as_typed(words: list[str], typed: str, clean: str) -> list[str]:
    """The piece of a token as typed that each of its words was read from, if they spell it."""
    if "".join(words) != clean:
        return words
    from difflib import SequenceMatcher  # which clean text need not wait for

    ends = dict.fromkeys(range(len(clean) + 1), 0)
    for _, start, stop, first, last in SequenceMatcher(None, clean, typed, False).get_opcodes():
        for offset in range(start + 1, stop + 1):
            ends[offset] = last if offset == stop else min(first + offset - start, last)
    edges = [0, *(ends[edge] for edge in accumulate(map(len, words[:-1]))), len(typed)]
    pieces = [typed[start:end] for start, end in pairwise(edges)]
    return pieces if all(pieces) else words


def choices_among(expansions: Sequence[Expansion]) -> Memo[str, tuple[int, ...]]:
    """For a token, the classes of the expansions that fit it."""
    wholes: dict[str, list[int]] = {}
    endings: dict[str, list[int]] = {}
    for number, (pattern, words) in enumerate(expansions, 1):
        (wholes if pattern else endings).setdefault(pattern or "".join(words), []).append(number)
    any_ending, lengths = tuple(endings), sorted(set(map(len, endings)))

    def choices(token: str) -> tuple[int, ...]:
        found = [*wholes.get(token := plain(token).lower(), ())]
        for length in lengths if token.endswith(any_ending) and " " not in token else ():
            if length < len(token) and (ending := token[-length:]) in endings:
                found += endings[ending]
        return tuple(found)

    return Memo(choices)
