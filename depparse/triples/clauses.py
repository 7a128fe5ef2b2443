"""Finds each predicate's arguments, including those that it shares or leaves unsaid."""

from dataclasses import dataclass, field
from typing import NamedTuple

from depparse.triples.negation import is_negated
from depparse.triples.nodes import Node
from depparse.triples.roles import Role
from depparse.triples.tree import Tree
from depparse.triples.wordlists import WordLists

_SUBJECTS = (Role.SUBJECT, Role.PASSIVE_SUBJECT)
_AUXILIARIES = (Role.AUXILIARY, Role.PASSIVE_AUXILIARY)
_SIGNS_OF_A_CLAUSE = frozenset([*_SUBJECTS, Role.COPULA, Role.OBJECT])
_COMPLEMENTS = (Role.OBJECT, Role.INDIRECT_OBJECT, Role.CLAUSE, Role.OPEN_CLAUSE)


class Argument(NamedTuple):
    """`gap` is the clause below the node that it is an argument of, if there is one."""

    node: Node
    gap: Node | None = None
    preposition: Node | None = None


@dataclass(slots=True)
class Clause:
    head: Node
    subjects: list[Argument] = field(default_factory=list)
    objects: list[Argument] = field(default_factory=list)
    agents: list[Argument] = field(default_factory=list)
    modals: list[Node] = field(default_factory=list)
    antecedent: Argument | None = None  # what a relative pronoun stands for
    governor: Node | None = None
    passive: bool = False
    negated: bool = False


class ClauseReader:
    def __init__(self, tree: Tree, words: WordLists) -> None:
        self.tree, self.words = tree, words
        self.clauses: dict[Node | None, Clause] = {}
        for node in tree.top_down:
            if node.children and (node.is_verb or not _SIGNS_OF_A_CLAUSE.isdisjoint(node.children)):
                self.clauses[node] = self._read(node)

    def obliques(self, clause: Clause) -> list[Argument]:
        agents = {agent.node for agent in clause.agents}
        found = self._prepositional(clause, Role.OBLIQUE, Role.PREPOSITION)
        return [each for each in found if each.preposition and each.node not in agents]

    def _read(self, node: Node) -> Clause:
        above, role = self.clauses.get(node.parent), node.role
        clause = Clause(node, negated=is_negated(node, self.tree, self.words))
        if role is Role.RELATIVE_CLAUSE and node.parent:
            clause.antecedent = Argument(node.parent, gap=node)
        elif above and role in (Role.CONJUNCT, Role.OPEN_CLAUSE, Role.MAIN_VERB):
            clause.antecedent = above.antecedent
        clause.subjects = self._arguments(clause, *_SUBJECTS)
        clause.objects = self._arguments(clause, Role.OBJECT)
        clause.objects = clause.objects or self._arguments(clause, Role.INDIRECT_OBJECT)
        clause.modals = [aux for aux in node[Role.AUXILIARY] if self._is_modal(aux)]
        clause.passive = "Voice=Pass" in node.word.feats or bool(
            node.having(Role.PASSIVE_SUBJECT, Role.PASSIVE_AUXILIARY, Role.AGENT)
        )
        if not clause.subjects and not node[Role.CLAUSAL_SUBJECT]:
            self._inherit(clause, above)
        elif role is Role.RELATIVE_CLAUSE and clause.antecedent and self._lacks_object(clause):
            clause.objects = [clause.antecedent]
        if clause.passive:
            clause.agents = self._agents(clause)
        if above and role is Role.CONJUNCT and not node.having(*_SUBJECTS):
            self._share_complements(above, clause)
        return clause

    def _inherit(self, clause: Clause, above: Clause | None) -> None:
        """Give a clause with no subject of its own the one that is understood."""
        node, role = clause.head, clause.head.role
        if role is Role.NOUN_CLAUSE and node.parent:
            if not node.having(Role.MARKER, *_AUXILIARIES) and _is_participle(node):
                clause.subjects = [Argument(node.parent, gap=node)]
                clause.passive |= _is_past_participle(node) and not clause.objects
        elif above is None:
            return
        elif role is Role.CONJUNCT:
            clause.subjects, clause.governor = above.subjects, above.governor
            if not node.having(*_AUXILIARIES, Role.COPULA) and not _is_finite(node):
                contrast = any(self.words.contrasts.has(cc.word) for cc in node[Role.CONJUNCTION])
                clause.modals = above.modals
                clause.negated |= above.negated and not contrast
                clause.passive |= above.passive and not clause.objects
        elif role is Role.MAIN_VERB:
            clause.subjects, clause.governor = above.subjects, above.governor
            clause.modals = above.modals + [above.head] * self._is_modal(above.head)
            clause.negated |= above.negated
        elif role is Role.OPEN_CLAUSE:
            by_object = above.objects and not self.words.subject_control.has(above.head.word)
            own = [each for each in above.objects if each != above.antecedent]
            clause.subjects = own if by_object and own else above.subjects
            clause.governor, clause.modals = above.head, above.modals + clause.modals
            clause.negated |= above.negated

    def _share_complements(self, first: Clause, second: Clause) -> None:
        """In `wrote and published the notes`, either verb may hold the object of both."""
        start, end = first.head.id, second.head.id
        if not second.objects:
            second.objects = [each for each in first.objects if each.node.id > end or each.gap]
        if second.passive and not second.agents:
            second.agents = [each for each in first.agents if each.node.id > end]
        adjacent = end - start <= 3 and all(
            node.role in (Role.CONJUNCTION, Role.PUNCTUATION)
            for node in self.tree.nodes[start : end - 1]
        )
        if adjacent and first.passive and second.passive:
            first.agents = first.agents or second.agents
        elif adjacent and first.head.is_verb and not first.passive and not first.objects:
            takes_object = not self.words.intransitives.has(first.head.word)
            if takes_object and not first.head.having(*_COMPLEMENTS):
                first.objects = second.objects

    def _lacks_object(self, clause: Clause) -> bool:
        """Whether this is a relative clause like `the book she wrote`."""
        node, noun = clause.head, clause.head.parent
        if clause.passive or not node.is_verb or node.having(*_COMPLEMENTS, Role.MAIN_VERB):
            return False
        if noun is None or self.words.circumstances.has(noun.word):
            return False
        stranded = any(
            not c.children
            for c in node.having(Role.PREPOSITION, Role.OBLIQUE)
            if c.word.upos in ("ADP", "IN")
        )
        opening = self.tree.nodes[node.first - 1 : min(node.id - 1, node.first + 3)]
        has_pronoun = any(self._is_relative(n) and n.role is not Role.MARKER for n in opening)
        return not (stranded or has_pronoun or self.words.intransitives.has(node.word))

    def _agents(self, clause: Clause) -> list[Argument]:
        return self._prepositional(clause, Role.AGENT) or [
            each
            for each in self._prepositional(clause, Role.OBLIQUE, Role.PREPOSITION)
            if each.preposition and self.words.agent_markers.has(each.preposition.word)
            if each.node.word.upos != "NUM" and not self.words.circumstances.has(each.node.word)
        ]

    def _arguments(self, clause: Clause, *roles: Role) -> list[Argument]:
        nodes = clause.head.having(*roles)
        return [self._resolve(clause, node) for node in nodes] if nodes else []

    def _prepositional(self, clause: Clause, *roles: Role) -> list[Argument]:
        found = []
        for node in clause.head.having(*roles):
            pairs = [(noun, node) for noun in node[Role.PREPOSITION_OBJECT]]
            if not pairs and node.role is not Role.PREPOSITION:
                found.append(
                    self._resolve(clause, node)._replace(
                        preposition=next(iter(node[Role.CASE]), None)
                    )
                )
            found += [self._resolve(clause, noun)._replace(preposition=p) for noun, p in pairs]
        return found

    def _resolve(self, clause: Clause, node: Node) -> Argument:
        return (
            clause.antecedent if clause.antecedent and self._is_relative(node) else Argument(node)
        )

    def _is_relative(self, node: Node) -> bool:
        word = node.word
        if pronoun_type := word.feature("PronType"):
            return "Rel" in pronoun_type or "Int" in pronoun_type
        return word.xpos in ("WP", "WDT", "WP$", "WRB") or self.words.relatives.has(word)

    def _is_modal(self, node: Node) -> bool:
        return node.word.xpos == "MD" or self.words.modals.has(node.word)


def _is_finite(node: Node) -> bool:
    return "VerbForm=Fin" in node.word.feats or node.word.xpos in ("VBD", "VBP", "VBZ")


def _is_participle(node: Node) -> bool:
    return node.word.feature("VerbForm") in ("Part", "Ger") or node.word.xpos in ("VBG", "VBN")


def _is_past_participle(node: Node) -> bool:
    return "Tense=Past" in node.word.feats or node.word.xpos == "VBN"
