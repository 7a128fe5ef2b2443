"""How well the arcs' confidences match how often the arcs are right."""

from collections.abc import Iterable

from depparse.corpus.sentence import Sentence

_BINS = 15


def expected_calibration_error(gold: Iterable[Sentence], parsed: Iterable[Sentence]) -> float:
    """The gap between confidence and accuracy in equal-width bins, averaged over the words."""
    gaps, words = [0.0] * _BINS, 0
    for ours, theirs in zip(gold, parsed, strict=True):
        for wanted, found in zip(ours, theirs, strict=True):
            if (confidence := found.confidence) is None:
                raise theirs.error("the word has no confidence", found)
            is_right = (wanted.head, wanted.relation) == (found.head, found.relation)
            gaps[min(int(confidence * _BINS), _BINS - 1)] += confidence - is_right
            words += 1
    return sum(map(abs, gaps)) / max(words, 1)
