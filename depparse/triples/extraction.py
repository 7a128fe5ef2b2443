"""From clauses to triples."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from depparse.corpus.sentence import Sentence
from depparse.errors import warn
from depparse.triples.clauses import Argument, Clause, ClauseReader
from depparse.triples.mentions import (
    Mention,
    argument_mentions,
    lemma_of,
    predicate_mentions,
    verb_mention,
)
from depparse.triples.negation import is_negative_argument
from depparse.triples.nodes import Node
from depparse.triples.roles import Role, Roles
from depparse.triples.tree import Tree, conjuncts
from depparse.triples.triple import DEFAULT_KINDS, KINDS, Parts, Triple
from depparse.triples.wordlists import WordLists, load_word_lists

MAX_COMBINATIONS = 400  # for one verb
MAX_TRIPLES = 10_000  # for one sentence
# A sentence with none of these has no object or agent, so its clauses need not be read.
_SIGNS_OF_A_TRIPLE = frozenset(
    [
        *(Role.OBJECT, Role.INDIRECT_OBJECT, Role.RELATIVE_CLAUSE, Role.NOUN_CLAUSE),
        *(Role.AGENT, Role.OBLIQUE, Role.PREPOSITION),
    ]
)


class Filler(NamedTuple):
    """One conjunct of an argument."""

    mention: Mention | None
    negated: bool = False
    coordinated: bool = False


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
    ) -> None:
        named = set(kinds.split(",") if isinstance(kinds, str) else kinds)
        if unknown := named.difference(KINDS, ["all"]):
            raise ValueError(f"unknown kind {min(unknown)!r}; choose from {', '.join(KINDS)}, all")
        self.kinds, self.plain = set(KINDS) if "all" in named else named, plain
        self.roles, self.words = Roles(subjects, objects), load_word_lists(language)
        self.min_confidence = min_confidence

    def triples(self, sentence: Sentence) -> list[Triple]:
        builder = _Builder(Tree(sentence, self.roles), self.words)
        triples: list[Triple] = []
        for triple in builder.plain() if self.plain else builder.read(self.kinds):
            if len(triples) == MAX_TRIPLES:
                builder.warn(f"only the first {MAX_TRIPLES:,} triples of the sentence are given")
                break
            if self.min_confidence and triple.confidence is None:
                raise sentence.error("the tree has no confidences to filter by; parse it with them")
            if (triple.confidence or 0) >= self.min_confidence:
                triples.append(triple)
        return sorted(triples, key=lambda triple: triple.ids.verb)

    def pairs(self, sentence: Sentence) -> list[tuple[str, str]]:
        """Each subject with its head, as written."""
        return [
            (node.word.form, node.parent.word.form)
            for node in Tree(sentence, self.roles).nodes
            if node.parent and _is_plain_subject(node)
        ]


class _Builder:
    def __init__(self, tree: Tree, words: WordLists) -> None:
        self.tree, self.words = tree, words
        self._fillers: dict[Argument, list[Filler]] = {}

    def plain(self) -> Iterator[Triple]:
        for head in self.tree.nodes:
            if objects := head[Role.OBJECT]:
                subjects = list(filter(_is_plain_subject, head.dependents()))
                ends = [
                    [Filler(argument_mentions(self.tree, Argument(n), [n])[0]) for n in nodes]
                    for nodes in (subjects, objects)
                ]
                verb = verb_mention(self.tree, head)._replace(word=head.word.form)
                for subject, object_ in product(*ends):
                    yield self._triple(Clause(head), "object", subject, verb, object_)

    def read(self, kinds: set[str]) -> Iterator[Triple]:
        if kinds.issubset(DEFAULT_KINDS) and _SIGNS_OF_A_TRIPLE.isdisjoint(
            [node.role for node in self.tree.nodes]
        ):
            return
        reader = ClauseReader(self.tree, self.words)
        for clause in reader.clauses.values():
            head, subjects, objects = clause.head, clause.subjects, clause.objects
            if clause.passive:
                kind = "passive" if clause.agents else "agentless"
                if kind in kinds:
                    agents = self._fill(clause.agents) or [Filler(None)]
                    yield from self._combine(clause, kind, agents, self._fill(subjects + objects))
            if not subjects:
                continue
            if "object" in kinds and objects and not clause.passive and not head[Role.COPULA]:
                yield from self._combine(
                    clause, "object", self._fill(subjects), self._fill(objects)
                )
            if "copula" in kinds:
                yield from self._copulas(clause, reader)
            if "oblique" in kinds and not head[Role.COPULA]:
                for oblique in reader.obliques(clause):
                    ends = self._fill(subjects), self._fill([oblique])
                    yield from self._combine(clause, "oblique", *ends, head, oblique.preposition)
            if "clause" in kinds and not clause.passive:
                said = [Argument(node) for node in head[Role.CLAUSE]]
                fillers = [
                    Filler(each.mention, False, each.coordinated) for each in self._fill(said)
                ]
                yield from self._combine(clause, "clause", self._fill(subjects), fillers)

    def _copulas(self, clause: Clause, reader: ClauseReader) -> Iterator[Triple]:
        head, subjects = clause.head, self._fill(clause.subjects)
        if predicatives := [Argument(node) for node in head[Role.PREDICATIVE]]:
            yield from self._combine(clause, "copula", subjects, self._fill(predicatives))
        for copula in head[Role.COPULA][:1]:
            others = [node for node in head[Role.CONJUNCT] if node not in reader.clauses]
            mentions = predicate_mentions(self.tree, head, [head, *others])
            fillers = [
                Filler(mention, self._is_negative(node), bool(others))
                for node, mention in zip([head, *others], mentions, strict=True)
            ]
            preposition = next(iter(head[Role.CASE]), None)
            yield from self._combine(clause, "copula", subjects, fillers, copula, preposition)

    def _fill(self, arguments: list[Argument]) -> list[Filler]:
        for argument in arguments:
            if argument not in self._fillers:
                node = argument.node
                # A clause on the first conjunct is about that conjunct alone.
                nodes = [node] if argument.gap else conjuncts(node)
                nodes = [each for each in nodes if each is node or each.is_verb == node.is_verb]
                # "no cats or dogs" denies both, but "no book that she wrote" denies no writing.
                denied = not argument.gap and self._is_negative(node)
                self._fillers[argument] = [
                    Filler(
                        mention,
                        denied or (each is not node and self._is_negative(each)),
                        len(nodes) > 1,
                    )
                    for each, mention in zip(
                        nodes, argument_mentions(self.tree, argument, nodes), strict=True
                    )
                ]
        return [filler for argument in arguments for filler in self._fillers[argument]]

    def _is_negative(self, node: Node) -> bool:
        return is_negative_argument(node, self.tree, self.words)

    def _combine(
        self,
        clause: Clause,
        kind: str,
        subjects: list[Filler],
        objects: list[Filler],
        verb: Node | None = None,
        preposition: Node | None = None,
    ) -> Iterator[Triple]:
        pairs: Iterable[tuple[Filler, Filler]] = product(subjects, objects)
        if len(subjects) * len(objects) > max(MAX_COMBINATIONS, len(subjects) + len(objects)):
            self.warn("two long lists share a verb, so each is paired with the other's first item")
            pairs = [*product(subjects[:1], objects), *product(subjects[1:], objects[:1])]
        if subjects and objects:
            mention = verb_mention(self.tree, verb or clause.head, preposition)
            for subject, object_ in pairs:
                yield self._triple(clause, kind, subject, mention, object_)

    def _triple(
        self, clause: Clause, kind: str, subject: Filler, verb: Mention, object_: Filler
    ) -> Triple:
        first: Sequence[Any] = subject.mention or [None] * len(verb)
        parts: list[Parts[Any]] = list(map(Parts, first, verb, object_.mention or ()))
        words, lemmas, names, phrases, ids, offsets, phrase_offsets = parts
        return Triple(
            *words,
            kind,
            clause.negated or subject.negated or object_.negated,
            subject.coordinated or object_.coordinated,
            clause.governor.word.form if clause.governor else None,
            tuple([lemma_of(modal) for modal in clause.modals]),
            self.tree.confidence([word for word in ids if word]),
            *(lemmas, names, phrases, ids, offsets, phrase_offsets),
            *self._place,
        )

    @cached_property
    def _place(self) -> tuple[str | None, str | None, str, str | None]:
        sentence = self.tree.sentence
        return sentence.source, sentence.id, sentence.text, sentence.document

    def warn(self, cause: str) -> None:
        warn(cause, self.tree.sentence.source, self.tree.sentence.line)


def _is_plain_subject(node: Node) -> bool:
    return node.role in (Role.SUBJECT, Role.PASSIVE_SUBJECT) or (
        node.role is Role.CLAUSAL_SUBJECT and node.word.relation == "nsubj"
    )
