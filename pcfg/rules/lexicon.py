"""P(word | tag) for a learned grammar, smoothed so that every word has some tags."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping

from depparse.batch.column import Memo
from depparse.features.spelling import plain, shape

CONTEXT = "^"  # what follows it in a label describes the node's surroundings, not its word

_RARE = 3  # words this rare stand in for the unknown ones
_CLASS_WEIGHT = 5  # each weight is the number of occurrences that a backed-off estimate is worth
_UNSEEN_TAG_WEIGHT = 0.4
_UNSEEN_CONTEXT_WEIGHT = 4
_NEGLIGIBLE = 1e-3


class Lexicon:
    """The probabilities of words given tags.

    `counts[word][tag]` is all that is stored. The smoothing is part of the file format.
    """

    def __init__(self, counts: Mapping[str, Mapping[str, int]]) -> None:
        self.counts = counts
        self._tags: Counter[str] = Counter()
        self._classes: dict[str, Counter[str]] = defaultdict(Counter)
        for word, tags in counts.items():
            if not word or not tags or not all(0 < count < 1e15 for count in tags.values()):
                raise ValueError("a word has impossible counts")
            classes = word_classes(word) if sum(tags.values()) <= _RARE else []
            for tag, count in tags.items():
                self._tags[tag] += count
                for name in classes:
                    self._classes[name][_bare(tag)] += count
        self._contexts: dict[str, Counter[str]] = defaultdict(Counter)
        for tag, count in self._tags.items():
            self._contexts[_bare(tag)][tag] = count
        total = self._tags.total()
        self._prior = {bare: tags.total() / total for bare, tags in self._contexts.items()}
        if not total:
            raise ValueError("the lexicon is empty")
        self._class_shares = Memo(self._shares_in_classes, capacity=10_000)

    def log_probabilities(self, word: str, *, is_first: bool = False) -> dict[str, float]:
        """log P(word | tag) for each tag.

        By Bayes' rule from P(bare tag | word) and P(context | bare tag, word).
        """
        seen = self._frequencies(plain(word), is_first)
        bare_seen, shares = self._bare_shares(plain(word), seen)
        scores, floor = {}, _NEGLIGIBLE * max(shares.values())
        for bare, share in shares.items():
            if share < floor and not bare_seen[bare]:
                continue
            contexts = self._contexts[bare]
            weight = _UNSEEN_CONTEXT_WEIGHT / contexts.total()
            for tag, count in contexts.items():
                within = (seen[tag] + weight * count) / (bare_seen[bare] + _UNSEEN_CONTEXT_WEIGHT)
                scores[tag] = min(math.log(share * within * max(seen.total(), 1) / count), 0.0)
        return scores

    def likeliest_tag(self, word: str) -> str:
        _, shares = self._bare_shares(plain(word), self._frequencies(plain(word), False))
        return max(shares, key=shares.__getitem__)

    def _frequencies(self, word: str, is_first: bool) -> Counter[str]:
        seen = Counter(self.counts.get(word, {}))
        if word != word.lower() and (is_first or not seen):
            seen.update(self.counts.get(word.lower(), {}))
        return seen

    def _bare_shares(self, word: str, seen: Counter[str]) -> tuple[Counter[str], dict[str, float]]:
        shares = self._class_shares[tuple(word_classes(word))]
        bare_seen: Counter[str] = Counter()
        for tag, count in seen.items():
            bare_seen[_bare(tag)] += count
        return bare_seen, _refine(shares, bare_seen, _UNSEEN_TAG_WEIGHT)

    def _shares_in_classes(self, names: tuple[str, ...]) -> dict[str, float]:
        if not names:
            return self._prior
        wider, counts = self._class_shares[names[:-1]], self._classes.get(names[-1])
        return _refine(wider, counts, _CLASS_WEIGHT) if counts else wider


def word_classes(word: str) -> list[str]:
    """A word's classes, from wide to narrow: any word, its shape, then longer endings."""
    outline, lower = shape(word)[:4], word.lower()
    return ["", outline, *(f"{outline[:1]} {lower[-n:]}" for n in (1, 2, 3, 4) if n < len(word))]


def _refine(shares: dict[str, float], counts: Counter[str], weight: float) -> dict[str, float]:
    total = counts.total() + weight
    return {tag: (counts.get(tag, 0) + weight * share) / total for tag, share in shares.items()}


def _bare(tag: str) -> str:
    return tag.partition(CONTEXT)[0]
