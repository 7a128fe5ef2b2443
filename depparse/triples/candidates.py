"""From clauses to triples, which are put into words only when those are wanted."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import product
from operator import methodcaller
from typing import Any

from depparse.triples.clause import Argument, Clause
from depparse.triples.coordination import Conjunct
from depparse.triples.facts import FactWriter
from depparse.triples.factuality import Factuality
from depparse.triples.frames import FrameReader
from depparse.triples.kinds import RelationFinder
from depparse.triples.mentions import (
    Mention,
    argument_mention,
    verb_mention,
    written_verb,
)
from depparse.triples.nodes import Node
from depparse.triples.phrases import PhraseReader
from depparse.triples.reference import referent_of, substitutes
from depparse.triples.relations import Relation
from depparse.triples.roles import Role
from depparse.triples.speakers import SpeakerFinder
from depparse.triples.tree import Tree
from depparse.triples.triple import Fact, HeadTriple, Parts, Referents, Triple
from depparse.triples.wordlists import WordLists, likeliest_lists

Mentions = Sequence[Sequence[object]]  # the fields of a Mention for subject, verb and object
_NOTHING = (None,) * len(Mention._fields)


@dataclass(eq=False)
class Candidate:
    """A triple whose wording is yet to be made. `place` orders it in its sentence.

    `node` is the word whose context the triple has.
    """

    builder: "CandidateBuilder"
    relation: Relation
    heads: HeadTriple
    node: Node
    place: int
    write_fact: Callable[[FactWriter], Fact]
    write_mentions: Callable[[], Mentions]

    @cached_property
    def fact(self) -> Fact:
        return self.write_fact(self.builder.writer)

    def outline(self) -> str:
        """What equal facts of the default kinds share, and that needs no wording."""
        verb, subject = self.heads.verb.partition(" ")[0], self.relation.subject
        if subject and self.relation.kind == "object" and not self.relation.clause.above:
            return f"{subject.argument.node.word.form} {verb}".lower()
        return verb.lower()

    def triple(self) -> Triple:
        builder, tree = self.builder, self.builder.tree
        parts: list[Parts[Any]] = list(map(Parts, *self.write_mentions()))
        *qualified, asserted, context = self.heads
        fields: list[Any] = [*qualified, *parts[1:], *tree.origin]
        fields += self.fact, asserted, context
        fields.append(builder.speaker(self.node) if "reported" in context else None)
        if tree.sentence.mentions is not None:
            ends = (word and tree.nodes[word - 1] for word in parts[4][::2])
            fields.append(Referents(*(referent_of(end, tree) for end in ends)))
            writer = builder.resolving_writer
            fields.append(self.write_fact(writer) if writer.substitutes else self.fact)
        return Triple(*fields)


class CandidateBuilder:
    """Makes the candidate triples of one tree."""

    def __init__(
        self, tree: Tree, words: WordLists, clauses: dict[Node | None, Clause], language: str | None
    ) -> None:
        self.tree, self.words, self.language = tree, words, language
        self.clauses = clauses
        self.frames = FrameReader(PhraseReader(tree, words, self.clauses))
        self.factuality = Factuality(tree, words, self.clauses)
        self._mentions: dict[Conjunct, Mention] = {}

    @cached_property
    def writer(self) -> FactWriter:
        return FactWriter(self.frames)

    @cached_property
    def resolving_writer(self) -> FactWriter:
        return FactWriter(self.frames, substitutes(self.tree, self.language))

    @cached_property
    def _speakers(self) -> SpeakerFinder:
        return SpeakerFinder(self.factuality)

    def speaker(self, node: Node) -> str | None:
        if not (source := self._speakers.speaker(node)):
            return None
        return self.resolving_writer.spell(self.frames.phrases.phrase(source).words)

    def plain(self) -> Iterator[Candidate]:
        for head in self.tree.nodes:
            if not (objects := head[Role.OBJECT]):
                continue
            clause, bare, seen, form = self.clauses[head], Clause(head), set(), head.word.form
            verb = verb_mention(self.tree, self.words, bare, head)._replace(word=form)
            for pair in product(filter(is_plain_subject, head.dependents()), objects):
                subject, object_ = (Conjunct(Argument(node), node) for node in pair)
                first, last = (
                    argument_mention(self.tree, self.words, n, True) for n in (subject, object_)
                )
                fact = methodcaller("fact", clause, subject.argument, [object_.argument], {})
                if (first.phrase, last.phrase) not in seen:
                    seen.add((first.phrase, last.phrase))
                    relation = Relation("object", bare, subject, object_)
                    heads = relation.heads(form, head, self.factuality.of(clause))
                    mentions: Callable[[], Mentions] = partial(list, (first, verb, last))
                    yield Candidate(self, relation, heads, head, head.id, fact, mentions)

    def read(self, kinds: set[str]) -> Iterator[Candidate]:
        finder = RelationFinder(self.frames, kinds)
        yield from map(self._of_clause, finder.of_clauses())
        for noun, other in finder.appositions() if "apposition" in kinds else ():
            copulas = likeliest_lists(self.tree.sentence.words, self.language).supplied_copula
            if copula := min(copulas, default=None):
                relation = Relation("apposition", Clause(noun.node), noun, other)
                yield Candidate(
                    self,
                    relation,
                    relation.heads(copula, None, self.factuality.of_apposition(other.node)),
                    other.node,
                    other.node.id,
                    methodcaller("equation", noun, copula, other),
                    partial(self._mentions_of, relation, copula),
                )

    def _of_clause(self, relation: Relation) -> Candidate:
        clause = relation.clause
        # Of `called X or Y`, both names hold.
        is_choice = relation.is_choice and not self.words.naming.has(clause.head.word)
        verb, context = clause.verb, self.factuality.of(clause, is_choice)
        heads = relation.heads(written_verb(self.tree, verb, relation.preposition), verb, context)
        fact, mentions = partial(_fact_of, relation), partial(self._mentions_of, relation)
        return Candidate(self, relation, heads, clause.head, verb.id, fact, mentions)

    def _mentions_of(self, relation: Relation, supplied: str | None = None) -> Mentions:
        clause = relation.clause
        verb = (
            (supplied, supplied, supplied, supplied, None, None, None)
            if supplied
            else verb_mention(self.tree, self.words, clause, clause.verb, relation.preposition)
        )
        return self._mention(relation.subject), verb, self._mention(relation.object)

    def _mention(self, item: Conjunct | None) -> Sequence[object]:
        if item and item not in self._mentions:
            self._mentions[item] = argument_mention(self.tree, self.words, item)
        return self._mentions[item] if item else _NOTHING


def are_apart(candidates: list[Candidate]) -> bool:
    """Whether they are sure to give different facts, as a verb's separate conjuncts do."""
    clause, head = candidates[0].relation.clause, candidates[0].builder.writer.sure_head
    ends = {
        (head(clause, own.subject, False), head(clause, own.object, own.kind == "object"))
        for each in candidates
        if (own := each.relation).clause is clause
    }
    # An end that may not show cannot tell one fact from another.
    subjects, objects = zip(*ends, strict=True)
    sure = zip(*(own for own in (subjects, objects) if None not in own), strict=True)
    return len(set(sure)) == len(candidates)


def _fact_of(relation: Relation, writer: FactWriter) -> Fact:
    topic = relation.topic or relation.subject
    assert topic
    return writer.fact(relation.clause, topic.argument, list(relation.focus), relation.chosen())


def is_plain_subject(node: Node) -> bool:
    return node.role in (Role.SUBJECT, Role.PASSIVE_SUBJECT) or (
        node.role is Role.OUTER_SUBJECT and node.word.relation == "nsubj"
    )
