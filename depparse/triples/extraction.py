"""From clauses to triples."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice, product
from typing import Any

from depparse.corpus.sentence import Sentence
from depparse.errors import warn
from depparse.triples.claims import Claims
from depparse.triples.clause import Argument, Clause
from depparse.triples.clauses import ClauseReader
from depparse.triples.coordination import Item
from depparse.triples.facts import FactWriter
from depparse.triples.frames import FrameReader
from depparse.triples.kinds import Relation, RelationFinder
from depparse.triples.mentions import Mention, argument_mention, lemma_of, verb_mention
from depparse.triples.nodes import Node
from depparse.triples.phrases import PhraseReader
from depparse.triples.roles import Role, Roles
from depparse.triples.tree import Tree
from depparse.triples.triple import DEFAULT_KINDS, KINDS, Fact, Parts, Triple
from depparse.triples.wordlists import WordLists, load_word_lists, supplied_copula

MAX_TRIPLES = 10_000  # for one sentence
# A sentence with none of these has no object or agent, so its clauses need not be read.
_SIGNS_OF_A_TRIPLE = frozenset(
    [
        *(Role.OBJECT, Role.INDIRECT_OBJECT, Role.RELATIVE_CLAUSE, Role.NOUN_CLAUSE),
        *(Role.AGENT, Role.OBLIQUE, Role.PREPOSITION),
    ]
)
_NOTHING = (None,) * len(Mention._fields)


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
        tree = Tree(sentence, self.roles)
        if self.kinds.issubset(DEFAULT_KINDS) and _SIGNS_OF_A_TRIPLE.isdisjoint(
            [node.role for node in tree.nodes]
        ):
            return []
        builder = _Builder(tree, self.words, self.language)
        found = builder.plain() if self.plain else builder.read(self.kinds)
        triples = list(islice(found, MAX_TRIPLES))
        if next(found, None):
            cause = f"only the first {MAX_TRIPLES:,} triples of the sentence are given"
            warn(cause, sentence.source, sentence.line)
        if self.min_confidence and any(triple.confidence is None for triple in triples):
            raise sentence.error("the tree has no confidences to filter by; parse it with them")
        triples = [
            triple
            for triple in triples
            if (triple.confidence or 0) >= self.min_confidence
            if triple.asserted or not self.only_asserted
        ]
        triples = triples if self.plain else _each_fact_once(triples)
        return sorted(triples, key=lambda triple: triple.ids.verb or triple.ids.object or 0)

    def pairs(self, sentence: Sentence) -> list[tuple[str, str]]:
        """Each subject with its head, as written."""
        return [
            (node.word.form, node.parent.word.form)
            for node in Tree(sentence, self.roles).nodes
            if node.parent and _is_plain_subject(node)
        ]


class _Builder:
    def __init__(self, tree: Tree, words: WordLists, language: str | None) -> None:
        self.tree, self.words, self.language = tree, words, language
        self.clauses = ClauseReader(tree, words).clauses
        self.frames = FrameReader(PhraseReader(tree, words, self.clauses))
        self.writer, self.claims = FactWriter(self.frames), Claims(tree, words, self.clauses)
        self._mentions: dict[Item, Mention] = {}

    def plain(self) -> Iterator[Triple]:
        for head in self.tree.nodes:
            if not (objects := head[Role.OBJECT]):
                continue
            clause, bare, seen = self.clauses[head], Clause(head), set()
            verb = verb_mention(self.tree, self.words, bare, head)._replace(word=head.word.form)
            for pair in product(filter(_is_plain_subject, head.dependents()), objects):
                subject, object_ = (Item(Argument(node), node) for node in pair)
                first, last = (argument_mention(self.tree, n, True) for n in (subject, object_))
                fact = self.writer.fact(clause, subject.argument, [object_.argument], {})
                if (first.phrase, last.phrase) not in seen:
                    seen.add((first.phrase, last.phrase))
                    relation = Relation("object", bare, subject, object_)
                    yield self._triple(relation, (first, verb, last), fact, self.claims.of(clause))

    def read(self, kinds: set[str]) -> Iterator[Triple]:
        finder = RelationFinder(self.frames, kinds)
        for relation in finder.of_clauses():
            clause, ends = relation.clause, (relation.subject, relation.object)
            chosen = {item.argument: item for item in (*ends, relation.topic) if item}
            topic = relation.topic or relation.subject
            assert topic
            fact = self.writer.fact(clause, topic.argument, list(relation.focus), chosen)
            verb = verb_mention(self.tree, self.words, clause, clause.verb, relation.preposition)
            is_choice = not relation.negated and any(item.alternative for item in chosen.values())
            context = self.claims.of(clause, is_choice)
            mentions = self._mention(relation.subject), verb, self._mention(relation.object)
            yield self._triple(relation, mentions, fact, context)
        for noun, other in finder.appositions():
            if copula := supplied_copula(self.tree.sentence.words, self.language):
                supplied = (copula, copula, copula, copula, None, None, None)
                yield self._triple(
                    Relation("apposition", Clause(noun.node), noun, other),
                    (self._mention(noun), supplied, self._mention(other)),
                    self.writer.equation(noun, copula, other),
                    self.claims.of_apposition(other.node),
                )

    def _mention(self, item: Item | None) -> Sequence[Any]:
        if item and item not in self._mentions:
            self._mentions[item] = argument_mention(self.tree, item)
        return self._mentions[item] if item else _NOTHING

    def _triple(
        self,
        relation: Relation,
        mentions: Sequence[Sequence[Any]],
        fact: Fact,
        context: tuple[str, ...],
    ) -> Triple:
        parts: list[Parts[Any]] = list(map(Parts, *mentions))
        (subject, verb, object_), lemmas, names, phrases, ids, offsets, phrase_offsets = parts
        clause = relation.clause
        return Triple(
            subject,
            verb or "",
            object_,
            relation.kind,
            relation.negated,
            any(item.coordinated for item in (relation.subject, relation.object) if item),
            clause.governor.word.form if clause.governor else None,
            tuple([lemma_of(modal) for modal in clause.modals]),
            self.tree.confidence([word for word in ids if word]),
            *(lemmas, names, phrases, ids, offsets, phrase_offsets),
            *self._place,
            *(fact, not context, context),
        )

    @cached_property
    def _place(self) -> tuple[str | None, str | None, str, str | None]:
        sentence = self.tree.sentence
        return sentence.source, sentence.id, sentence.text, sentence.document


def _each_fact_once(triples: list[Triple]) -> list[Triple]:
    """Of triples with one fact, that of a default kind stays, or else one with both ends.

    The other kinds also give way to the same words cut in other places.
    """
    if len(triples) < 2:
        return triples
    kept: dict[Fact, Triple] = {}
    sentences = set()
    for triple in sorted(triples, key=_precedence):
        subject, relation, object_ = triple.fact
        fact = Fact(subject.lower(), relation.lower(), object_ and object_.lower())
        if triple.kind in DEFAULT_KINDS or str(fact) not in sentences:
            kept.setdefault(fact, triple)
            sentences.add(str(fact))
    chosen = set(map(id, kept.values()))
    return [triple for triple in triples if id(triple) in chosen]


def _precedence(triple: Triple) -> tuple[bool, bool, bool]:
    is_whole = triple.subject is not None and triple.object is not None
    return triple.kind not in DEFAULT_KINDS, not is_whole, not triple.asserted


def _is_plain_subject(node: Node) -> bool:
    return node.role in (Role.SUBJECT, Role.PASSIVE_SUBJECT) or (
        node.role is Role.OUTER_SUBJECT and node.word.relation == "nsubj"
    )
