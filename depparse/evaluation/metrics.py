"""The metrics of the CoNLL 2018 shared task."""

import unicodedata
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from depparse.corpus.sentence import EMPTY, Sentence
from depparse.corpus.tokenlists import SentenceLike, as_sentence
from depparse.evaluation.alignment import Document, Node, align

_CONTENT_RELATIONS = frozenset(
    """
    acl advcl advmod amod appos ccomp compound conj csubj dep discourse dislocated expl fixed
    flat goeswith iobj list nmod nsubj nummod obj obl orphan parataxis reparandum root vocative
    xcomp
    """.split()
)
_FUNCTION_RELATIONS = frozenset(["aux", "case", "cc", "clf", "cop", "det", "mark"])
_UD_RELATIONS = _CONTENT_RELATIONS | _FUNCTION_RELATIONS | {"punct"}
_MAX_FOREIGN_SHARE = 0.05  # of the labels: a few slips do not make another scheme
_UNIVERSAL_FEATURES = frozenset(
    """
    Abbr Animacy Aspect Case Definite Degree Evident Foreign Gender Mood NumType Number Person
    Polarity Polite Poss PronType Reflex Tense VerbForm Voice
    """.split()
)

Agreement = Callable[[Node, Node], bool]


@dataclass(frozen=True)
class Score:
    """Counts, and the percentages that follow from them."""

    correct: int
    gold: int
    system: int

    @property
    def precision(self) -> float:
        return 100 * (self.correct / self.system) if self.system else 0.0

    @property
    def recall(self) -> float:
        return 100 * (self.correct / self.gold) if self.gold else 0.0

    @property
    def f1(self) -> float:
        return 100 * (2 * self.correct / (self.gold + self.system)) if self.correct else 0.0


class SentenceScore(NamedTuple):
    """A gold sentence with its scored words, and the system's words for the same text."""

    sentence: Sentence
    gold: list[Node]
    system: list[Node]

    @property
    def correct(self) -> int:
        """The gold words that have the right head and relation."""
        return sum(_same_arc(node, node.partner) for node in self.gold if node.partner)

    def wrong_words(self) -> list[Node]:
        return [n for n in self.system if not (n.partner and _same_arc(n.partner, n))]


class Evaluation(dict[str, Score]):
    """A Score for each metric: `evaluation["las"].f1`."""

    def __init__(self, gold: Document, system: Document, punctuation: bool) -> None:
        align(gold, system)
        self._all_gold = gold.nodes
        self._gold, self._system = (
            [node for node in document.nodes if punctuation or not _is_punctuation(node)]
            for document in (gold, system)
        )
        for name, ours, theirs in (
            ("tokens", gold.tokens, system.tokens),
            ("sentences", gold.sentences, system.sentences),
        ):
            self[name] = Score(len(ours & theirs), len(ours), len(theirs))
        for name, agree in _WORD_METRICS.items():
            self[name] = _score(self._gold, self._system, agree)
        content = [
            [node for node in nodes if node.word.relation in _CONTENT_RELATIONS]
            for nodes in (self._gold, self._system)
        ]
        for name, agree in _CONTENT_METRICS.items():
            self[name] = _score(content[0], content[1], agree)

    def summary(self) -> dict[str, float]:
        """Each metric's F1, from 0 to 100, to two decimals."""
        return {name: round(score.f1, 2) for name, score in self.items()}

    def inapplicable(self) -> list[str]:
        """The metrics that mean nothing, because the gold relations are missing or not UD's."""
        labels = [node.word.relation for node in self._gold if node.word.deprel != EMPTY]
        if self._gold and not labels:
            return ["las", *_CONTENT_METRICS]
        foreign = sum(label not in _UD_RELATIONS for label in labels)
        return list(_CONTENT_METRICS) if foreign > _MAX_FOREIGN_SHARE * len(labels) else []

    def confusion(self) -> dict[tuple[str, str], int]:
        """How often each gold relation was taken for each other one, the commonest first."""
        pairs = ((node.relation, node.partner.relation) for node in self._gold if node.partner)
        return dict(Counter(pair for pair in pairs if pair[0] != pair[1]).most_common())

    def _by_sentence(self) -> list["SentenceScore"]:
        """The result for each gold sentence. A system's word counts in the one where it starts."""
        firsts = [node for node in self._all_gold if node.word.id == 1]
        starts = [node.start for node in firsts]
        found = [SentenceScore(node.sentence, [], []) for node in firsts]
        for node in self._gold:
            found[bisect_right(starts, node.start) - 1].gold.append(node)
        for node in self._system:
            found[bisect_right(starts, node.start) - 1].system.append(node)
        return found

    def by(self, grouping: str) -> dict[str, dict[str, Score]]:
        """UAS and LAS for each `relation`, sentence `length` or arc `distance`."""
        group_of = GROUPINGS[grouping]
        gold, system = (Counter(map(group_of, nodes)) for nodes in (self._gold, self._system))
        # A correct word counts in its gold group, so system totals must follow it there.
        if grouping != "relation":
            for node in self._gold:
                if node.partner and (grouping == "length" or _same_head(node, node.partner)):
                    system[group_of(node.partner)] -= 1
                    system[group_of(node)] += 1
        correct = {
            name: Counter(
                group_of(node)
                for node in self._gold
                if node.partner and _WORD_METRICS[name](node, node.partner)
            )
            for name in ("uas", "las")
        }
        return {
            group[1]: {
                name: Score(n[group], gold[group], system[group]) for name, n in correct.items()
            }
            for group in sorted(gold + system)
        }


def evaluate(
    gold: Iterable[SentenceLike],
    system: Iterable[SentenceLike],
    *,
    punctuation: bool = True,
    subtypes: bool = False,
) -> Evaluation:
    """Score two analyses of the same text, however each splits it into sentences and words.

    Without `punctuation`, words made only of punctuation marks are not scored, as in CoNLL-X.
    With `subtypes`, a relation is right only if its subtype is.
    """
    ours, theirs = (Document(map(as_sentence, each), subtypes) for each in (gold, system))
    return Evaluation(ours, theirs, punctuation)


def length_group(words: int) -> tuple[int, str]:
    low = min(max(words - 1, 0) // 10 * 10, 50) + 1
    return low, f"{low}-{low + 9}" if low < 50 else f"{low}+"


def _distance_group(node: Node) -> tuple[int, str]:
    distance = abs(node.word.id - node.parent.word.id) if node.parent else 0
    if distance > 5:
        return (6, "6-9") if distance < 10 else (10, "10+")
    return distance, str(distance or "root")


GROUPINGS: dict[str, Callable[[Node], tuple[int, str]]] = {
    "relation": lambda node: (0, node.relation),
    "length": lambda node: length_group(len(node.sentence)),
    "distance": _distance_group,
}


def _score(gold: list[Node], system: list[Node], agree: Agreement) -> Score:
    correct = sum(agree(node, node.partner) for node in gold if node.partner)
    return Score(correct, len(gold), len(system))


def _is_punctuation(node: Node) -> bool:
    return all(unicodedata.category(character)[0] == "P" for character in node.word.form)


@lru_cache(maxsize=10_000)
def _universal(feats: str) -> list[str]:
    return sorted(item for item in feats.split("|") if item.split("=")[0] in _UNIVERSAL_FEATURES)


def _same_feats(gold: Node, system: Node) -> bool:
    return _universal(gold.word.feats) == _universal(system.word.feats)


def _same_lemma(gold: Node, system: Node) -> bool:
    return gold.word.lemma in ("_", system.word.lemma)


def _same_head(gold: Node, system: Node) -> bool:
    if gold.parent is None or system.parent is None:
        return gold.parent is system.parent
    return gold.parent.partner is system.parent


def _same_arc(gold: Node, system: Node) -> bool:
    return _same_head(gold, system) and gold.relation == system.relation


def _same_arc_and_tags(gold: Node, system: Node) -> bool:
    same_tags = gold.word.upos == system.word.upos and _same_feats(gold, system)
    return same_tags and _same_arc(gold, system)


def _same_morphosyntax(gold: Node, system: Node) -> bool:
    ours, theirs = (
        [child for child in node.children if child.word.relation in _FUNCTION_RELATIONS]
        for node in (gold, system)
    )
    return [child.partner for child in ours] == theirs and all(
        map(_same_arc_and_tags, [gold, *ours], [system, *theirs])
    )


_WORD_METRICS: dict[str, Agreement] = {
    "words": lambda gold, system: True,
    "upos": lambda gold, system: gold.word.upos == system.word.upos,
    "xpos": lambda gold, system: gold.word.xpos == system.word.xpos,
    "feats": _same_feats,
    "lemmas": _same_lemma,
    "uas": _same_head,
    "las": _same_arc,
}
_CONTENT_METRICS: dict[str, Agreement] = {
    "clas": _same_arc,
    "mlas": _same_morphosyntax,
    "blex": lambda gold, system: _same_arc(gold, system) and _same_lemma(gold, system),
}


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
