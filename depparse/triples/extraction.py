"""Gives a sentence's triples, as far as the options want them, and each fact once."""

from collections.abc import Iterable, Sequence
from itertools import islice
from operator import attrgetter

from depparse.corpus.sentence import Sentence
from depparse.errors import warn
from depparse.triples.candidates import Candidate, CandidateBuilder, are_apart, is_plain_subject
from depparse.triples.clauses import ClauseReader
from depparse.triples.repairs import repaired
from depparse.triples.roles import Roles
from depparse.triples.tree import Tree
from depparse.triples.triple import DEFAULT_KINDS, KINDS, Fact, HeadTriple, Triple
from depparse.triples.wordlists import word_lists_for

MAX_TRIPLES = 10_000  # for one sentence
_LAYOUT_MARKS = "#*+>•-"  # of a heading or list item, which a parser may take for a noun


class TripleExtractor:
    """Extracts triples under the options of `Sentence.triples`, which it checks once."""

    def __init__(
        self,
        kinds: str | Iterable[str] = DEFAULT_KINDS,
        plain: bool = False,
        subjects: Sequence[str] = (),
        objects: Sequence[str] = (),
        language: str | None = None,
        min_confidence: float = 0.0,
        only_asserted: bool = False,
    ) -> None:
        named = set(kinds.split(",") if isinstance(kinds, str) else kinds)
        if unknown := named.difference(KINDS, ["all"]):
            raise ValueError(f"unknown kind {min(unknown)!r}; choose from {', '.join(KINDS)}, all")
        self.kinds, self.plain = set(KINDS) if "all" in named else named, plain
        word_lists_for([], language)  # so that a wrong name shows at once
        self.roles = Roles(subjects, objects)
        self.language, self.min_confidence = language, min_confidence
        self.only_asserted = only_asserted
        self._only_transitive = plain or self.kinds.issubset(DEFAULT_KINDS)

    def triples(self, sentence: Sentence) -> list[Triple]:
        return [candidate.triple() for candidate in self._candidates(sentence)]

    def head_triples(self, sentence: Sentence) -> list[HeadTriple]:
        """The same triples as `triples`, with their head words alone."""
        return [candidate.heads for candidate in self._candidates(sentence)]

    def _candidates(self, sentence: Sentence) -> list[Candidate]:
        tree, words = Tree(sentence, self.roles), word_lists_for(sentence.words, self.language)
        tree = tree if self.plain else repaired(tree, self.roles, words)
        clauses = ClauseReader(tree, words, self._only_transitive).clauses
        if self._only_transitive and not clauses:
            return []
        builder = CandidateBuilder(tree, words, clauses, self.language)
        found = builder.plain() if self.plain else builder.read(self.kinds)
        candidates = list(islice(found, MAX_TRIPLES))
        if next(found, None):
            cause = f"only the first {MAX_TRIPLES:,} triples of the sentence are given"
            warn(cause, sentence.source, sentence.line)
        if candidates and not (mark := sentence.words[0].form).strip(_LAYOUT_MARKS):
            candidates = [d for d in candidates if mark not in (d.fact.subject, d.fact.object)]
        if self.min_confidence:
            if any(each.heads.confidence is None for each in candidates):
                raise sentence.error("the tree has no confidences to filter by; parse it with them")
            candidates = [d for d in candidates if (d.heads.confidence or 0) >= self.min_confidence]
        if self.only_asserted:
            candidates = [each for each in candidates if each.heads.asserted]
        if len(candidates) < 2:
            return candidates
        return sorted(
            candidates if self.plain else _each_fact_once(candidates), key=attrgetter("place")
        )

    def pairs(self, sentence: Sentence) -> list[tuple[str, str]]:
        """Each subject with its head, as written."""
        tree = Tree(sentence, self.roles)
        return [
            (node.word.form, node.parent.word.form)
            for node in tree.nodes
            if node.parent and is_plain_subject(node)
        ]


def _each_fact_once(candidates: list[Candidate]) -> list[Candidate]:
    """Drops repeated facts. A default kind is preferred, then a triple with both ends.

    The other kinds also give way to the same words cut in other places.
    """
    rivals = candidates
    if all(each.heads.kind in DEFAULT_KINDS for each in candidates):
        alike: dict[str, list[Candidate]] = {}
        for each in candidates:
            alike.setdefault(each.outline(), []).append(each)
        rivals = [each for own in alike.values() if own[1:] and not are_apart(own) for each in own]
        if not rivals:
            return candidates
    kept: dict[Fact, Candidate] = {}
    sentences = set()
    for candidate in sorted(rivals, key=_precedence):
        subject, relation, object_ = candidate.fact
        fact = Fact(subject.lower(), relation.lower(), object_ and object_.lower())
        if candidate.heads.kind in DEFAULT_KINDS or str(fact) not in sentences:
            kept.setdefault(fact, candidate)
            sentences.add(str(fact))
    repeats = set(rivals).difference(kept.values())
    return [candidate for candidate in candidates if candidate not in repeats]


def _precedence(candidate: Candidate) -> tuple[bool, bool, bool]:
    triple = candidate.heads
    is_whole = triple.subject is not None and triple.object is not None
    return triple.kind not in DEFAULT_KINDS, not is_whole, not triple.asserted
