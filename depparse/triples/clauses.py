"""Finds each predicate's arguments, including those that it shares or leaves unsaid."""

from depparse.triples import morphology
from depparse.triples.clause import AUXILIARIES, SUBJECTS, Argument, Clause
from depparse.triples.morphology import is_finite, is_modal, is_participle, is_relative
from depparse.triples.negation import is_negative_argument, is_negative_verb, negators
from depparse.triples.nodes import Node, heads_of_clauses
from depparse.triples.roles import Role
from depparse.triples.tree import Tree
from depparse.triples.wordlists import WordLists

_SIGNS_OF_A_CLAUSE = (*SUBJECTS, Role.COPULA, Role.OBJECT)
_SECOND_ENDS = (Role.OBJECT, Role.INDIRECT_OBJECT, Role.AGENT)
_ALL_SUBJECTS = (*SUBJECTS, Role.OUTER_SUBJECT)
_SHARING = (Role.CONJUNCT, Role.OPEN_CLAUSE, Role.MAIN_VERB)  # with the clause above
_COMPLEMENTS = (Role.OBJECT, Role.INDIRECT_OBJECT, Role.CLAUSE, Role.OPEN_CLAUSE, Role.PREDICATIVE)


class ClauseReader:
    """Finds the clauses of a tree."""

    def __init__(self, tree: Tree, words: WordLists, only_transitive: bool = False) -> None:
        """Reads the tree. `only_transitive` skips clauses that lead to no object or agent."""
        self.tree, self.words = tree, words
        self.clauses: dict[Node | None, Clause] = {}
        heads = heads_of_clauses(tree.top_down, _SIGNS_OF_A_CLAUSE)
        wanted = self._over_objects(heads) if only_transitive else set(heads)
        for node in heads:
            if node in wanted or (node.role in _SHARING and node.parent in self.clauses):
                self.clauses[node] = self._read(node)

    def _over_objects(self, heads: list[Node]) -> set[Node]:
        """The heads that may have an object or an agent, and all the nodes above them."""
        found: set[Node] = set()
        for head in filter(self._may_be_transitive, heads):
            node: Node | None = head
            while node and node not in found:
                found.add(node)
                node = node.parent
        return found

    def _may_be_transitive(self, head: Node) -> bool:
        if head.role is Role.RELATIVE_CLAUSE or head.has(*_SECOND_ENDS):
            return True
        for oblique in head.having(Role.OBLIQUE, Role.PREPOSITION):
            cases = () if oblique[Role.PREPOSITION_OBJECT] else oblique[Role.CASE]
            if morphology.is_among(cases[0] if cases else oblique, self.words.agent_markers):
                return True
        return False

    def _read(self, node: Node) -> Clause:
        above, role, clause = self.clauses.get(node.parent), node.role, Clause(node)
        if role is Role.RELATIVE_CLAUSE and node.parent:
            clause.antecedent = Argument(node.parent, gap=node)
        elif above and role in _SHARING:
            clause.antecedent = above.antecedent
        if outer := self._outer_clause(node) if node.has(Role.COPULA) else None:
            outer.antecedent, clause.outer, clause.first = clause.antecedent, outer, outer.last + 1
            self._read_own(outer)
        self._read_own(clause)
        if not clause.subjects and not node[Role.CLAUSAL_SUBJECT] and not outer:
            self._inherit(clause, above)
        if clause.antecedent and self._lacks_object(clause):
            clause.objects = [clause.antecedent]
        if clause.passive:
            clause.agents = self._agents(clause)
            agents = {agent.node for agent in clause.agents}
            clause.obliques = [each for each in clause.obliques if each.node not in agents]
        if above and role is Role.CONJUNCT and not node.having(*SUBJECTS):
            self._share_complements(above, clause)
        elif above and role is Role.CONJUNCT and self._shares_gap(clause):
            clause.objects = [each for each in above.objects if each.gap]
        return clause

    def _outer_clause(self, node: Node) -> Clause | None:
        """The clause of the first copula, if a whole clause stands after it."""
        if (last := node[Role.COPULA][0].id) > node.id:
            return None
        openers = node.having(*SUBJECTS, *[Role.MARKER] * node.is_verb)
        has_both = any(each.id < last for each in node.having(*SUBJECTS)) and any(
            last < each.id < node.id for each in openers
        )
        if not (has_both or node[Role.OUTER_SUBJECT]):
            return None
        starts = [each.first for each in node.having(*SUBJECTS, Role.MARKER) if each.id > last]
        return Clause(node, last=max(last, min([*starts, node.id]) - 1 if starts else last))

    def _read_own(self, clause: Clause) -> None:
        node = clause.head
        clause.negated = node.is_verb and is_negative_verb(node, self.words)
        for denial in negators(node, self.tree, self.words):
            clause.negated |= clause.first <= denial.id <= clause.last
        for subject in clause.having(*_ALL_SUBJECTS):
            clause.subjects.append(self._resolve(clause, subject))
        if clause.having(Role.OBJECT, Role.INDIRECT_OBJECT):
            clause.objects = self._arguments(clause, Role.OBJECT)
            if node.has(Role.INDIRECT_OBJECT):
                clause.recipients = self._arguments(clause, Role.INDIRECT_OBJECT)
            if not clause.objects:
                clause.objects, clause.recipients = clause.recipients, []
        if node.has(Role.OBLIQUE, Role.PREPOSITION):
            self._read_obliques(clause)
        for helper in clause.having(Role.AUXILIARY, Role.COPULA, Role.CAUSATIVE):
            if helper.role is Role.COPULA:
                clause.copula = clause.copula or helper
            elif helper.role is Role.CAUSATIVE:
                clause.governor = clause.governor or helper
            elif is_modal(helper, self.words):
                clause.modals.append(helper)
        looks_active = clause.is_outer or (node[Role.SUBJECT] and node[Role.OBJECT])
        clause.passive = ("Voice=Pass" in node.word.feats and not looks_active) or bool(
            clause.having(Role.PASSIVE_SUBJECT, Role.PASSIVE_AUXILIARY, Role.AGENT)
        )

    def _read_obliques(self, clause: Clause) -> None:
        for oblique in self._prepositional(clause, Role.OBLIQUE, Role.PREPOSITION):
            if oblique.node.id <= clause.head.id and self._denies(oblique.node, clause):
                clause.borrowed.append(oblique.node)
                clause.negated = True
            else:
                clause.obliques.append(oblique)

    def _denies(self, oblique: Node, clause: Clause) -> bool:
        """Whether a fronted oblique negates: `at no point did he`, but not `in no time he`."""
        if not is_negative_argument(oblique, self.tree, self.words):
            return False
        helpers = clause.having(*AUXILIARIES, Role.COPULA)
        return any(
            any(oblique.id < helper.id < subject.id for helper in helpers)
            or (subject.id < oblique.id and not self.tree.is_set_off(oblique))
            for subject in clause.having(*SUBJECTS, Role.EXPLETIVE)
        )

    def _inherit(self, clause: Clause, above: Clause | None) -> None:
        """Give a clause with no subject of its own the one that is understood."""
        node, role = clause.head, clause.head.role
        if role is Role.NOUN_CLAUSE and node.parent:
            if not node.having(Role.MARKER, *AUXILIARIES) and is_participle(node):
                clause.subjects = [Argument(node.parent, gap=node)]
                clause.passive |= morphology.is_past(node) and not clause.objects
        elif node.parent is None:
            if "Mood=Imp" in node.word.feats or not is_finite(node):
                clause.subjects = self._arguments(clause, Role.VOCATIVE)
        elif above is None:
            return
        elif role is Role.CONJUNCT:
            # `The plan is to sell and has failed`, but not `The plan is to sell and move`.
            outer = above.outer if not above.subjects and _has_tense(node) else None
            self._continue(outer or above, clause)
        elif role is Role.MAIN_VERB:
            clause.subjects, clause.governor, clause.above = above.subjects, above.governor, above
            clause.modals = above.modals + [above.head] * is_modal(above.head, self.words)
            clause.negated |= above.negated
        elif role is Role.OPEN_CLAUSE:
            clause.subjects, clause.above = self._controllers(above, node), above
            clause.governor, clause.modals = above.head, above.modals + clause.modals
            clause.negated |= above.negated and not self.words.refusals.has(above.head.word)
            clause.participial = above.participial
        elif role is Role.ADVERBIAL_CLAUSE and self._is_about_the_subject(clause, above):
            clause.subjects, clause.participial = above.subjects, True
            is_bare = not (clause.objects or clause.copula or node.having(*AUXILIARIES))
            clause.passive |= morphology.is_past(node) and is_bare

    def _continue(self, first: Clause, clause: Clause) -> None:
        """Gives a later conjunct the first one's subject, and any auxiliaries that it needs."""
        node = clause.head
        clause.subjects, clause.governor = first.subjects, clause.governor or first.governor
        if _has_tense(node) or self.tree.is_caseless:  # where features seldom show a tense
            return
        clause.above, clause.participial = first.above, first.participial
        helpers = [*first.borrowed, *first.having(*AUXILIARIES, Role.COPULA)]
        if node.having(*AUXILIARIES, Role.COPULA):  # `will sign and be paid`
            helpers = first.modals
        elif clause.objects:
            helpers = [each for each in helpers if each.role is not Role.PASSIVE_AUXILIARY]
        else:
            clause.passive |= first.passive
        if first.above and not node[Role.MARKER]:
            helpers = [*helpers, *first.having(Role.MARKER)]
        clause.modals = first.modals + clause.modals
        if any(self.words.contrasts.has(cc.word) for cc in self._conjunctions(first.head, node)):
            helpers = [each for each in helpers if each.role not in (Role.ADVERB, Role.NEGATION)]
        elif first.negated and not clause.negated:
            clause.negated = True
            helpers = [*helpers, *negators(first.head, self.tree, self.words)]
        clause.borrowed = list(dict.fromkeys(helpers))

    def _conjunctions(self, first: Node, second: Node) -> list[Node]:
        between = [cc for cc in first[Role.CONJUNCTION] if first.id < cc.id < second.id]
        return [*second[Role.CONJUNCTION], *between]

    def _controllers(self, above: Clause, infinitive: Node) -> list[Argument]:
        """The controllers of an infinitive: those who are to do what it says."""
        verb = above.head
        if self.words.subject_control.has(verb.word):
            return above.subjects
        objects = [each for each in above.objects if each != above.antecedent]
        if objects := [each for each in objects if not self._is_idiom(verb, each.node)]:
            return objects
        if self.words.oblique_control.has(verb.word) and not above.passive:
            for oblique in above.obliques:
                if (link := oblique.preposition) and verb.id < oblique.node.id < infinitive.id:
                    is_setting = self.words.settings.has(link.word)
                    if self._is_bound(verb, oblique) or not is_setting:
                        return [oblique]
        return above.subjects

    def _is_bound(self, verb: Node, oblique: Argument) -> bool:
        link = oblique.preposition
        return bool(link and self.words.binds(verb.word, link.word.form))

    def _is_idiom(self, verb: Node, noun: Node) -> bool:
        """Whether the noun is part of a light-verb idiom, as in `take care`."""
        is_bare = not (noun.having(Role.DETERMINER, Role.POSSESSOR) or morphology.is_plural(noun))
        return is_bare and morphology.is_noun(noun) and self.words.light_verbs.has(verb.word)

    def _is_about_the_subject(self, clause: Clause, above: Clause) -> bool:
        """Whether a participle shares the main clause's subject.

        `She left, slamming the door`, but not `It rained, judging by the road`.
        """
        node, markers = clause.head, clause.head[Role.MARKER]
        verb = min([node, *node.having(*AUXILIARIES, Role.COPULA)], key=lambda each: each.id)
        if not is_participle(verb) or above.head[Role.EXPLETIVE] or above.above:
            return False
        if markers:
            return self.words.times.has(markers[0].word)
        return not self.words.false_participles.has(node.word)

    def _share_complements(self, first: Clause, second: Clause) -> None:
        """Shares objects and obliques between coordinated verbs.

        In `wrote and published the notes`, either verb may hold the object of both.
        """
        start, end = first.head.id, second.head.id
        if not (second.objects or second.copula or second.head.having(*_COMPLEMENTS)):
            second.objects = [each for each in first.objects if each.node.id > end or each.gap]
        if second.passive and not second.agents:
            second.agents = [each for each in first.agents if each.node.id > end]
        second.obliques += [each for each in first.obliques if each.node.id > end]
        adjacent = end - start <= 3 and all(
            node.role in (Role.CONJUNCTION, Role.PUNCTUATION)
            for node in self.tree.nodes[start : end - 1]
        )
        if not adjacent or first.head.having(*_COMPLEMENTS):
            return
        if first.passive and second.passive:
            first.agents = first.agents or second.agents
            first.obliques = first.obliques or [
                each for each in second.obliques[:1] if not self._is_bound(second.head, each)
            ]
        elif not first.passive and self.words.transitives.has(first.head.word):
            first.objects = first.objects or second.objects

    def _shares_gap(self, clause: Clause) -> bool:
        """Whether a conjunct has the first one's gap.

        The second clause does in `the book that Ada wrote and Bob found dull`.
        """
        node = clause.head
        if clause.objects or clause.passive or not node.is_verb or node[Role.CLAUSE]:
            return False
        if any(each.gap for each in (*clause.subjects, *clause.obliques)):
            return False
        if any(each.is_verb for each in node[Role.OPEN_CLAUSE]):
            return False
        return not self.words.intransitives.has(node.word)

    def _lacks_object(self, clause: Clause) -> bool:
        """Whether this is a relative clause like `the book she wrote` or `wanted to write`."""
        node, top = clause.head, clause.above or clause
        noun = top.head.parent
        if top.head.role is not Role.RELATIVE_CLAUSE or not top.head.having(*SUBJECTS):
            return False
        if clause.passive or not node.is_verb or node.having(*_COMPLEMENTS, Role.MAIN_VERB):
            return False
        if noun is None or self.words.circumstances.has(noun.word):
            return False
        if any(each.gap for each in clause.obliques):
            return False
        first = top.head.first
        opening = self.tree.nodes[first - 1 : min(top.head.id - 1, first + 3)]
        has_pronoun = any(is_relative(n, self.words) and n.role is not Role.MARKER for n in opening)
        return not (has_pronoun or self.words.intransitives.has(node.word))

    def _agents(self, clause: Clause) -> list[Argument]:
        return self._prepositional(clause, Role.AGENT) or [
            each
            for each in clause.obliques
            if each.preposition and morphology.is_among(each.preposition, self.words.agent_markers)
            if each.node.word.upos != "NUM" and not self.words.circumstances.has(each.node.word)
            if not each.node.is_verb
        ]

    def _arguments(self, clause: Clause, *roles: Role) -> list[Argument]:
        return [self._resolve(clause, node) for node in clause.having(*roles)]

    def _prepositional(self, clause: Clause, *roles: Role) -> list[Argument]:
        found = []
        for node in clause.having(*roles):
            nouns = node[Role.PREPOSITION_OBJECT]
            while len(nouns) == 1 and nouns[0][Role.PREPOSITION_OBJECT]:  # `because of`
                nouns = nouns[0][Role.PREPOSITION_OBJECT]
            for noun in nouns:
                found.append(self._resolve(clause, noun, node))
            if is_stranded(node):
                if clause.antecedent and clause.antecedent not in clause.subjects:
                    found.append(clause.antecedent._replace(preposition=node))
            elif not nouns and node.role is not Role.PREPOSITION:
                preposition = cases[0] if (cases := node[Role.CASE]) else None
                found.append(self._resolve(clause, node, preposition))
        return found

    def _resolve(self, clause: Clause, node: Node, preposition: Node | None = None) -> Argument:
        if clause.antecedent and node.id < clause.head.id and is_relative(node, self.words):
            return clause.antecedent._replace(preposition=preposition)
        return Argument(node, None, preposition)


def _has_tense(node: Node) -> bool:
    return is_finite(node) or any(map(is_finite, node.having(*AUXILIARIES, Role.COPULA)))


def is_source(oblique: Argument, words: WordLists) -> bool:
    """Whether it says who reports the clause: `according to the police`."""
    return bool(oblique.preposition and morphology.is_among(oblique.preposition, words.hearsay))


def is_stranded(node: Node) -> bool:
    """A preposition whose noun stands elsewhere."""
    return not node.has_dependents and morphology.is_preposition(node)
