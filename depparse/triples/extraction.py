"""Gives a sentence's triples, as far as the options want them, and each fact once."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice
from operator import attrgetter

from depparse.corpus.sentence import Sentence
from depparse.errors import warn
from depparse.triples.clauses import ClauseReader
from depparse.triples.drafts import Draft, Drafter, is_plain_subject
from depparse.triples.roles import Roles
from depparse.triples.tree import Tree
from depparse.triples.triple import DEFAULT_KINDS, KINDS, Fact, Outline, Triple
from depparse.triples.wordlists import load_word_lists

MAX_TRIPLES = 10_000  # for one sentence
_LAYOUT_MARKS = "#*+>•-"  # of a heading or list item, which a parser may take for a noun


class TripleExtractor:
    """Holds the options of `Sentence.triples`, checked once."""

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
        self.roles, self.words = Roles(subjects, objects), load_word_lists(language)
        self.language, self.min_confidence = language, min_confidence
        self.only_asserted = only_asserted

    def triples(self, sentence: Sentence) -> list[Triple]:
        return [draft.triple() for draft in self._drafts(sentence)]

    def outlines(self, sentence: Sentence) -> list[Outline]:
        """Of the same triples."""
        return [draft.outline for draft in self._drafts(sentence)]

    def _drafts(self, sentence: Sentence) -> list[Draft]:
        tree = Tree(sentence, self.roles)
        only_transitive = self.plain or self.kinds.issubset(DEFAULT_KINDS)
        clauses = ClauseReader(tree, self.words, only_transitive).clauses
        if only_transitive and not clauses:
            return []
        drafter = Drafter(tree, self.words, clauses, self.language)
        found = drafter.plain() if self.plain else drafter.read(self.kinds)
        drafts = list(islice(found, MAX_TRIPLES))
        if next(found, None):
            cause = f"only the first {MAX_TRIPLES:,} triples of the sentence are given"
            warn(cause, sentence.source, sentence.line)
        if drafts and not (mark := sentence.words[0].form).strip(_LAYOUT_MARKS):
            drafts = [d for d in drafts if mark not in (d.fact.subject, d.fact.object)]
        if self.min_confidence:
            if any(each.outline.confidence is None for each in drafts):
                raise sentence.error("the tree has no confidences to filter by; parse it with them")
            drafts = [d for d in drafts if (d.outline.confidence or 0) >= self.min_confidence]
        if self.only_asserted:
            drafts = [each for each in drafts if each.outline.asserted]
        if len(drafts) < 2:
            return drafts
        return sorted(drafts if self.plain else _each_fact_once(drafts), key=attrgetter("place"))

    def pairs(self, sentence: Sentence) -> list[tuple[str, str]]:
        """Each subject with its head, as written."""
        return [
            (node.word.form, node.parent.word.form)
            for node in Tree(sentence, self.roles).nodes
            if node.parent and is_plain_subject(node)
        ]


def _each_fact_once(drafts: list[Draft]) -> list[Draft]:
    """Of triples with one fact, that of a default kind stays, or else one with both ends.

    The other kinds also give way to the same words cut in other places.
    """
    rivals = drafts
    if all(each.outline.kind in DEFAULT_KINDS for each in drafts):
        # Facts with other verbs differ, and need not be worded to see that.
        verbs = [each.outline.verb.lower().partition(" ")[0] for each in drafts]
        if len(set(verbs)) == len(verbs):
            return drafts
        counts = Counter(verbs)
        rivals = [each for each, verb in zip(drafts, verbs, strict=True) if counts[verb] > 1]
    kept: dict[Fact, Draft] = {}
    sentences = set()
    for draft in sorted(rivals, key=_precedence):
        subject, relation, object_ = draft.fact
        fact = Fact(subject.lower(), relation.lower(), object_ and object_.lower())
        if draft.outline.kind in DEFAULT_KINDS or str(fact) not in sentences:
            kept.setdefault(fact, draft)
            sentences.add(str(fact))
    repeats = set(rivals).difference(kept.values())
    return [draft for draft in drafts if draft not in repeats]


def _precedence(draft: Draft) -> tuple[bool, bool, bool]:
    triple = draft.outline
    is_whole = triple.subject is not None and triple.object is not None
    return triple.kind not in DEFAULT_KINDS, not is_whole, not triple.asserted
