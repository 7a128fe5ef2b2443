"""The kinds of triple: which arguments of a clause each one pairs."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from depparse.errors import warn
from depparse.triples import morphology
from depparse.triples.clause import Argument, Clause, is_source, is_stranded
from depparse.triples.coordination import Conjunct
from depparse.triples.frames import FrameReader
from depparse.triples.negation import is_negative_argument
from depparse.triples.nodes import Node
from depparse.triples.phrases import is_address
from depparse.triples.relations import ArgumentSplitter, Relation
from depparse.triples.respective import has_respectively, respective
from depparse.triples.roles import SUBJECTS, Role
from depparse.triples.triple import DEFAULT_KINDS

MAX_CLAUSE_WORDS = 500
_WITH_PREPOSITION = ("copula", "oblique", "adverbial")


class RelationFinder:
    """Finds the relations of the wanted kinds among a tree's clauses."""

    def __init__(self, frames: FrameReader, kinds: set[str]) -> None:
        self.frames, self.tree, self.words, self.kinds = frames, frames.tree, frames.words, kinds
        self.clauses = frames.phrases.clauses
        self._has_warned = False
        self._splitter = ArgumentSplitter(self.tree, self.words)
        self._split, self._combine = self._splitter.split, self._splitter.combine

    def of_clauses(self) -> Iterator[Relation]:
        wants_more = not self.kinds.issubset(DEFAULT_KINDS)
        may_be_paired = self.words.distributives.has_any_form(self.tree.sentence.words)
        for clause in self._splitter.complete(self.clauses.values(), not wants_more):
            if clause.head.last >= MAX_CLAUSE_WORDS and self._is_overlong(clause):
                continue
            relations = self._of_clause(clause, wants_more)
            if may_be_paired and has_respectively(clause, self.words):
                arguments = *clause.subjects, *self.frames.frame(clause).needed, *clause.obliques
                lists = [self._split([each]) for each in (*arguments, *clause.agents)]
                relations = respective(relations, lists)
            yield from relations

    def _of_clause(self, clause: Clause, wants_more: bool) -> Iterable[Relation]:
        if not clause.subjects:
            return self._with_clause_as_subject(clause)
        found = self._passives(clause) if clause.passive else self._objects(clause)
        if wants_more and _has_own_verb(clause):
            return chain(found, self._complements(clause), self._adjuncts(clause))
        return found

    def _is_overlong(self, clause: Clause) -> bool:
        """Each fact repeats the clauses within it, so a chain of them would take quadratic time."""
        if all(each.last - each.first < MAX_CLAUSE_WORDS for each in clause.head[Role.CLAUSE]):
            return False
        if not self._has_warned:
            self._has_warned, sentence = True, self.tree.sentence
            cause = f"a verb whose clause has over {MAX_CLAUSE_WORDS} words gives no triple"
            warn(cause, sentence.source, sentence.line)
        return True

    def appositions(self) -> Iterator[tuple[Conjunct, Conjunct]]:
        """Each noun with what it is said to be."""
        for node in self.tree.nodes:
            if not (noun := node.parent) or node.role not in (Role.APPOSITION, Role.TITLE):
                continue
            if self._is_description(node, noun):
                named, others = Conjunct(Argument(noun, node), noun), self._split([Argument(node)])
                is_close = node.role is Role.APPOSITION and not self.tree.is_set_off(node)
                if morphology.is_plural(noun) and not morphology.is_name(noun):
                    continue  # `is` does not fit `two cities, Rome and Pisa`
                for other in others:  # `the poet Byron` says what Byron is
                    yield (other, named) if is_close else (named, other)

    def _is_description(self, node: Node, noun: Node) -> bool:
        is_of_a_list = any(noun.id < each.id < node.id for each in noun[Role.CONJUNCT])
        is_owner = any(each.id > noun.id for each in noun[Role.CASE])
        if is_of_a_list or is_owner or is_negative_argument(noun, self.tree, self.words):
            return False
        if node.role is Role.TITLE:
            is_address_form = self.words.honorifics.has(node.word) or node.word.form[-1] == "."
            return node.id < noun.id and not is_address_form
        are_nouns = all(morphology.is_noun(n) or morphology.is_name(n) for n in (node, noun))
        is_filler = self.words.fillers.has(node.word) or any(
            self.words.examples.has(each.word) for each in node.dependents()
        )
        if not are_nouns or node in self.clauses or node[Role.CASE] or is_filler:
            return False
        if not self.clauses and not node.having(Role.DETERMINER, Role.POSSESSOR):
            return False  # a heading, a signature or a form
        return not (is_address(node, noun, self.tree) or self.words.honorifics.has(node.word))

    def _objects(self, clause: Clause) -> list[Relation]:
        if clause.copula:
            return []
        found = self._pairs("object", clause, clause.objects)
        return found + self._pairs("recipient", clause, clause.recipients)

    def _passives(self, clause: Clause) -> Iterator[Relation]:
        """The relations of a passive clause.

        In `Bob was given books`, the books are given, and Bob receives them.
        """
        kind = "passive" if clause.agents else "agentless"
        if self._wants(kind, clause) and (clause.agents or not self._is_told_better(clause)):
            agents: Sequence[Conjunct | None] = self._split(clause.agents) or [None]
            subjects = self._split(clause.subjects)
            extra = [] if clause.agents else self._first_adjunct(clause)
            for agent, patient in self._combine(agents, self._split(clause.objects) or subjects):
                for topic in subjects if clause.objects else [patient]:
                    focus = [agent.argument] if agent else extra
                    yield Relation(self._name(kind, clause), clause, agent, patient, focus, topic)
        if clause.objects and self._wants("recipient", clause):
            givers: Sequence[Conjunct | None] = self._split(clause.agents)[:1] or [None]
            for giver, topic in self._combine(givers, self._split(clause.subjects)):
                yield Relation(self._name("recipient", clause), clause, giver, topic, (), topic)

    def _is_told_better(self, clause: Clause) -> bool:
        """Whether an agentless passive would only repeat its other facts, or its noun."""
        if clause.objects:
            return False
        obliques = [each for each in self._obliques(clause) if self._wants("oblique", clause)]
        needed = self.frames.frame(clause).needed
        if any(each.node[Role.CONJUNCT] and self._is_predicative(each) for each in needed):
            return self._wants("complement", clause)
        is_bare = clause.head.role is Role.NOUN_CLAUSE and not self._has_arguments(clause)
        is_bare |= self._has_loose_gap(clause) and not self._has_arguments(clause)
        return is_bare or bool(obliques and set(needed) <= set(obliques))

    def _is_predicative(self, argument: Argument) -> bool:
        node = argument.node
        return node.role is Role.OPEN_CLAUSE and not (node.is_verb or node in self.clauses)

    def _has_loose_gap(self, clause: Clause) -> bool:
        """Whether a relative clause needs its noun, as `where it is based` does."""
        return bool(clause.antecedent) and clause.antecedent not in clause.subjects

    def _first_adjunct(self, clause: Clause) -> list[Argument]:
        """An adjunct for a bare passive: `was born in Rome` says more than `was born`."""
        if self.frames.frame(clause).needed:
            return []
        adjuncts = self._obliques(clause) or self._adverbials(clause)
        return [each for each in adjuncts if each.node.id > clause.head.id][:1] or adjuncts[:1]

    def _complements(self, clause: Clause) -> Iterator[Relation]:
        head, frame = clause.head, self.frames.frame(clause)
        for argument in frame.needed:
            node = argument.node
            if node is head or (node.role is Role.PREDICATIVE and not argument.gap):
                if not morphology.is_relative(node, self.words) or clause.is_outer:
                    yield from self._pairs("copula", clause, [argument])
            elif argument.gap or node.parent is not head or node.word.upos == "PART":
                continue
            elif node.role is Role.CLAUSE:
                yield from self._pairs("clause", clause, [argument])
            elif node.role is Role.OPEN_CLAUSE and not (clause.copula or self._says_more(node)):
                yield from self._pairs(
                    "clause" if node.is_verb else "complement", clause, [argument]
                )
        if self._is_intransitive(clause) and self._wants("intransitive", clause):
            for subject in self._split(clause.subjects):
                yield Relation(self._name("intransitive", clause), clause, subject, None)

    def _says_more(self, node: Node) -> bool:
        """Whether an infinitive has triples of its own, whose facts include its governor."""
        if not (clause := self.clauses.get(node)) or not (node.is_verb or clause.copula):
            return False
        return bool(clause.passive or self._has_arguments(clause))

    def _has_arguments(self, clause: Clause) -> bool:
        needed = self.frames.frame(clause).needed
        said = [e for e in needed if e.node.role is not Role.ADVERB and e not in clause.subjects]
        return bool(said or clause.copula or self._obliques(clause) or self._adverbials(clause))

    def _is_intransitive(self, clause: Clause) -> bool:
        head = clause.head
        if clause.passive or clause.above or not head.is_verb or self._has_arguments(clause):
            return False
        if self.frames.frame(clause).needed:
            return True
        lists = self.words.transitives, self.words.reporting
        is_cut_short = head.word.upos == "AUX" or any(each.has(head.word) for each in lists)
        is_aside = head.role in (Role.NOUN_CLAUSE, Role.PARATAXIS, Role.ASIDE) or clause.participial
        is_cut_short |= any(map(is_stranded, clause.having(Role.OBLIQUE, Role.PREPOSITION)))
        return not (is_cut_short or is_aside or self._has_loose_gap(clause))

    def _adjuncts(self, clause: Clause) -> Iterator[Relation]:
        needed = self.frames.frame(clause).needed
        if clause.copula and any(e.node.role is Role.ADVERBIAL_CLAUSE for e in needed):
            return  # nothing reads well after `was so tired that she left`
        if clause.copula:  # its own triple has these already
            obliques = [each for each in self._obliques(clause) if each not in needed]
        else:
            obliques = self._obliques(clause)
        yield from self._pairs("oblique", clause, obliques)
        yield from self._pairs("adverbial", clause, self._adverbials(clause))

    def _obliques(self, clause: Clause) -> list[Argument]:
        return [each for each in self.frames.obliques(clause) if self._is_informative(each, clause)]

    def _is_informative(self, oblique: Argument, clause: Clause) -> bool:
        """Whether an oblique adds content, unlike `of course` or `according to Ada`."""
        words, noun = self.words, oblique.node.word
        if not oblique.preposition:
            return oblique.node.id > clause.head.id or words.circumstances.has(noun)
        link = oblique.preposition.word
        if any(words.connectives.has_pair(link, each) for each in (noun.form, noun.lemma)):
            return False
        is_aside = words.false_participles.has(link) and self.tree.is_set_off(oblique.node)
        return not (is_aside or is_source(oblique, words))

    def _adverbials(self, clause: Clause) -> list[Argument]:
        """Purposes and means, and the clauses that a verb needs."""
        needed = self.frames.frame(clause).needed
        return [
            each
            for each in self.frames.adverbials(clause)
            if each in needed or self._is_purpose_or_means(each)
        ]

    def _is_purpose_or_means(self, adverbial: Argument) -> bool:
        inner, link = self.clauses.get(adverbial.node), adverbial.preposition
        has_subject = adverbial.node.having(*SUBJECTS, Role.OUTER_SUBJECT)
        if not link or has_subject or (inner and inner.participial):
            return False
        is_elliptic = morphology.is_past(adverbial.node) or not adverbial.node.is_verb  # `as seen`
        return not (is_elliptic or self.words.conditions.has(link.word))

    def _with_clause_as_subject(self, clause: Clause) -> Iterator[Relation]:
        if "clause" not in self.kinds:
            return
        for node in clause.having(Role.CLAUSAL_SUBJECT)[:1]:
            subject = Conjunct(Argument(node), node)
            ends = [each for each in self.frames.frame(clause).needed if each.node is not node]
            for object_ in self._split(ends[:1]):
                focus = [*clause.recipients, object_.argument]
                yield Relation("clause", clause, subject, object_, focus)

    def _pairs(self, kind: str, clause: Clause, ends: list[Argument]) -> list[Relation]:
        if not ends or (name := self._name(kind, clause)) not in self.kinds:
            return []
        return self._splitter.relations(name, clause, ends, kind in _WITH_PREPOSITION)

    def _name(self, kind: str, clause: Clause) -> str:
        return "participle" if clause.participial else kind

    def _wants(self, kind: str, clause: Clause) -> bool:
        return self._name(kind, clause) in self.kinds


def _has_own_verb(clause: Clause) -> bool:
    """Whether a clause has a verb to state it.

    Not `with prices high`, nor an infinitive whose governor has no subject.
    """
    if clause.above:
        return bool(clause.above.subjects)
    head = clause.head
    is_nominal = morphology.is_adjective(head) or morphology.is_noun(head)
    return bool(clause.copula or clause.borrowed or not is_nominal)
