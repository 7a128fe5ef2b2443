# cython: boundscheck=True, nonecheck=True
"""Finds each predicate's arguments, including those that it shares or leaves unsaid."""

cimport cython

from depparse.triples.clause cimport Argument, Clause, has_gap, is_stranded
from depparse.triples.morphology cimport (
    is_among, is_finite, is_modal, is_noun, is_participle, is_past, is_plural, is_relative
)
from depparse.triples.negation cimport is_negative_argument, is_negative_verb, negators
from depparse.triples.nodes cimport AUXILIARIES, SUBJECTS, Node, NodeTree, Role, RoleSet

cdef RoleSet _SIGNS_OF_A_CLAUSE = SUBJECTS | Role.COPULA | Role.OBJECT
cdef RoleSet _OBJECTS = Role.OBJECT | Role.INDIRECT_OBJECT
cdef RoleSet _OBLIQUES = Role.OBLIQUE | Role.PREPOSITION
cdef RoleSet _HELPERS = AUXILIARIES | Role.COPULA
cdef RoleSet _SHARING = Role.CONJUNCT | Role.OPEN_CLAUSE | Role.MAIN_VERB  # with the clause above
cdef RoleSet _COMPLEMENTS = _OBJECTS | Role.CLAUSE | Role.OPEN_CLAUSE | Role.PREDICATIVE


@cython.final
cdef class ClauseReader:
    """Finds the clauses of a tree."""

    cdef NodeTree tree
    cdef object words
    cdef readonly dict clauses

    def __cinit__(self, NodeTree tree not None, words, bint only_transitive=False):
        """Reads the tree. `only_transitive` skips clauses that lead to no object or agent."""
        cdef Node node
        self.tree, self.words, self.clauses = tree, words, {}
        heads = [
            node
            for node in tree.top_down
            if node.below and (node.is_verb or node.has_child(_SIGNS_OF_A_CLAUSE))
        ]
        cdef set wanted = self._over_objects(heads) if only_transitive else set(heads)
        for node in heads:
            if node in wanted or (node.plays(_SHARING) and node.parent in self.clauses):
                self.clauses[node] = self._read(node)

    cdef set _over_objects(self, list heads):
        """The heads that may have an object or an agent, and all the nodes above them."""
        cdef set found = set()
        cdef Node node
        for node in heads:
            if self._may_be_transitive(node):
                while node is not None and node not in found:
                    found.add(node)
                    node = node.parent
        return found

    cdef bint _may_be_transitive(self, Node head) except -1:
        cdef Node oblique
        if head.plays(Role.RELATIVE_CLAUSE) or head.has_child(_OBJECTS | Role.AGENT):
            return True
        for oblique in head.children(_OBLIQUES):
            if oblique.has_child(Role.CASE) and not oblique.has_child(Role.PREPOSITION_OBJECT):
                oblique = oblique.first_child(Role.CASE)
            if is_among(oblique, self.words.agent_markers):
                return True
        return False

    cdef Clause _read(self, Node node):
        cdef Clause above = self.clauses.get(node.parent), clause = Clause(node)
        cdef Clause outer = self._outer_clause(node)
        cdef Argument each
        if node.plays(Role.RELATIVE_CLAUSE) and node.parent is not None:
            clause.antecedent = Argument(node.parent, node)
        elif above is not None and node.plays(_SHARING):
            clause.antecedent = above.antecedent
        if outer is not None:
            outer.antecedent, clause.outer, clause.first = clause.antecedent, outer, outer.last + 1
            self._read_own(outer)
        self._read_own(clause)
        if not clause.subjects and not node.has_child(Role.CLAUSAL_SUBJECT) and outer is None:
            self._inherit(clause, above)
        if clause.antecedent is not None and self._lacks_object(clause):
            clause.objects = [clause.antecedent]
        if clause.passive:
            clause.agents = self._agents(clause)
            agents = {each.node for each in clause.agents}
            clause.obliques = [each for each in clause.obliques if each.node not in agents]
        if above is not None and node.plays(Role.CONJUNCT):
            if not node.has_child(SUBJECTS):
                self._share_complements(above, clause)
            elif self._shares_gap(clause):
                clause.objects = [each for each in above.objects if each.gap is not None]
        return clause

    cdef Clause _outer_clause(self, Node node):
        """The clause of the first copula, if a whole clause stands after it."""
        cdef Node each, copula = node.first_child(Role.COPULA)
        if copula is None or copula.id > node.id:
            return None
        has_both = node.has_child_between(SUBJECTS, 0, copula.id) and node.has_child_between(
            SUBJECTS | Role.MARKER * node.is_verb, copula.id, node.id
        )
        if not (has_both or node.has_child(Role.OUTER_SUBJECT)):
            return None
        openers = node.children_between(SUBJECTS | Role.MARKER, copula.id, node.last + 1)
        cdef int start = node.id if openers else copula.id
        for each in openers:
            start = min(start, each.first)
        return Clause(node, max(copula.id, start - 1))

    cdef _read_own(self, Clause clause):
        cdef Node each, node = clause.head
        clause.negated = node.is_verb and is_negative_verb(node, self.words)
        for each in negators(node, self.tree, self.words):
            clause.negated |= clause.first <= each.id <= clause.last
        self._add_arguments(clause.subjects, clause, SUBJECTS | Role.OUTER_SUBJECT)
        self._add_arguments(clause.objects, clause, Role.OBJECT)
        indirect = clause.recipients if clause.objects else clause.objects
        self._add_arguments(indirect, clause, Role.INDIRECT_OBJECT)
        if node.has_child(_OBLIQUES):
            self._read_obliques(clause)
        for each in clause.children(Role.AUXILIARY | Role.COPULA | Role.CAUSATIVE):
            if each.plays(Role.COPULA):
                clause.copula = clause.copula or each
            elif each.plays(Role.CAUSATIVE):
                clause.governor = clause.governor or each
            elif is_modal(each, self.words):
                clause.modals.append(each)
        has_both = node.has_child(Role.SUBJECT) and node.has_child(Role.OBJECT)
        clause.passive = clause.has_child(
            Role.PASSIVE_SUBJECT | Role.PASSIVE_AUXILIARY | Role.AGENT
        ) or ("Voice=Pass" in node.word.feats and not (clause.is_outer or has_both))

    cdef _read_obliques(self, Clause clause):
        cdef Argument oblique
        for oblique in self._prepositional(clause, _OBLIQUES):
            if oblique.node.id <= clause.head.id and self._denies(oblique.node, clause):
                clause.borrowed.append(oblique.node)
                clause.negated = True
            else:
                clause.obliques.append(oblique)

    cdef bint _denies(self, Node oblique, Clause clause) except -1:
        """Whether a fronted oblique negates: `at no point did he`, but not `in no time he`."""
        cdef Node subject
        if not is_negative_argument(oblique, self.tree, self.words):
            return False
        for subject in clause.children(SUBJECTS | Role.EXPLETIVE):
            if clause.head.has_child_between(
                _HELPERS, max(oblique.id, clause.first - 1), subject.id
            ) or (subject.id < oblique.id and not self.tree.is_set_off(oblique)):
                return True
        return False

    cdef _inherit(self, Clause clause, Clause above):
        """Give a clause with no subject of its own the one that is understood."""
        cdef Node node = clause.head
        if node.plays(Role.NOUN_CLAUSE) and node.parent is not None:
            if not node.has_child(Role.MARKER | AUXILIARIES) and is_participle(node):
                clause.subjects = [Argument(node.parent, node)]
                clause.passive |= is_past(node) and not clause.objects
        elif node.parent is None:
            if "Mood=Imp" in node.word.feats or not is_finite(node):
                self._add_arguments(clause.subjects, clause, Role.VOCATIVE)
        elif above is None:
            return
        elif node.plays(Role.CONJUNCT):
            # `The plan is to sell and has failed`, but not `The plan is to sell and move`.
            is_outer = above.outer is not None and not above.subjects and _has_tense(node)
            self._continue(above.outer if is_outer else above, clause)
        elif node.plays(Role.MAIN_VERB):
            clause.subjects, clause.governor, clause.above = above.subjects, above.governor, above
            clause.modals = above.modals + [above.head] * is_modal(above.head, self.words)
            clause.negated |= above.negated
        elif node.plays(Role.OPEN_CLAUSE):
            clause.subjects, clause.above = self._controllers(above, node), above
            clause.governor, clause.modals = above.head, above.modals + clause.modals
            clause.negated |= above.negated and not above.head.is_in(self.words.refusals)
            clause.participial = above.participial
        elif node.plays(Role.ADVERBIAL_CLAUSE) and self._is_about_the_subject(clause, above):
            clause.subjects, clause.participial = above.subjects, True
            is_bare = not (clause.objects or clause.copula or node.has_child(AUXILIARIES))
            clause.passive |= is_past(node) and is_bare

    cdef _continue(self, Clause first, Clause clause):
        """Gives a later conjunct the first one's subject, and any auxiliaries that it needs."""
        cdef Node each, node = clause.head
        clause.subjects, clause.governor = first.subjects, clause.governor or first.governor
        if _has_tense(node) or self.tree.is_caseless:  # where features seldom show a tense
            return
        clause.above, clause.participial = first.above, first.participial
        helpers = first.borrowed + first.children(_HELPERS)
        if node.has_child(_HELPERS):  # `will sign and be paid`
            helpers = first.modals
        elif clause.objects:
            helpers = [each for each in helpers if not each.plays(Role.PASSIVE_AUXILIARY)]
        else:
            clause.passive |= first.passive
        if first.above is not None and not node.has_child(Role.MARKER):
            helpers = helpers + first.children(Role.MARKER)
        clause.modals = first.modals + clause.modals
        if self._is_contrast(first.head, node):
            helpers = [each for each in helpers if not each.plays(Role.ADVERB | Role.NEGATION)]
        elif first.negated and not clause.negated:
            clause.negated = True
            helpers = helpers + negators(first.head, self.tree, self.words)
        clause.borrowed = list(dict.fromkeys(helpers))

    cdef bint _is_contrast(self, Node first, Node second) except -1:
        cdef Node link
        for link in first.children_between(Role.CONJUNCTION, first.id, second.id):
            if link.is_in(self.words.contrasts):
                return True
        return second.has_child_in(Role.CONJUNCTION, self.words.contrasts)

    cdef list _controllers(self, Clause above, Node infinitive):
        """The controllers of an infinitive: those who are to do what it says."""
        cdef Node verb = above.head
        cdef Argument each
        if verb.is_in(self.words.subject_control):
            return above.subjects
        objects = [
            each
            for each in above.objects
            if each != above.antecedent and not self._is_idiom(verb, each.node)
        ]
        if objects:
            return objects
        if verb.is_in(self.words.oblique_control) and not above.passive:
            for each in above.obliques:
                if each.preposition is not None and verb.id < each.node.id < infinitive.id:
                    is_setting = each.preposition.is_in(self.words.settings)
                    if self._is_bound(verb, each) or not is_setting:
                        return [each]
        return above.subjects

    cdef bint _is_bound(self, Node verb, Argument oblique) except -1:
        cdef Node link = oblique.preposition
        return link is not None and self.words.binds(verb.word, link.word.form)

    cdef bint _is_idiom(self, Node verb, Node noun) except -1:
        """Whether the noun is part of a light-verb idiom, as in `take care`."""
        is_bare = not (noun.has_child(Role.DETERMINER | Role.POSSESSOR) or is_plural(noun))
        return is_bare and is_noun(noun) and verb.is_in(self.words.light_verbs)

    cdef bint _is_about_the_subject(self, Clause clause, Clause above) except -1:
        """Whether a participle shares the main clause's subject.

        `She left, slamming the door`, but not `It rained, judging by the road`.
        """
        cdef Node node = clause.head, helper = node.first_child(_HELPERS)
        verb = helper if helper is not None and helper.id < node.id else node
        if not is_participle(verb) or above.head.has_child(Role.EXPLETIVE) or above.above:
            return False
        if node.has_child(Role.MARKER):
            return node.first_child(Role.MARKER).is_in(self.words.times)
        return not node.is_in(self.words.false_participles)

    cdef _share_complements(self, Clause first, Clause second):
        """Shares objects and obliques between coordinated verbs.

        In `wrote and published the notes`, either verb may hold the object of both.
        """
        cdef int start = first.head.id, end = second.head.id
        cdef Argument each
        cdef Node node
        if not (second.objects or second.copula or second.head.has_child(_COMPLEMENTS)):
            second.objects = [each for each in first.objects if each.node.id > end or each.gap]
        if second.passive and not second.agents:
            second.agents = [each for each in first.agents if each.node.id > end]
        second.obliques += [each for each in first.obliques if each.node.id > end]
        if end - start > 3 or first.head.has_child(_COMPLEMENTS):
            return
        for node in self.tree.between(start, end):
            if not node.plays(Role.CONJUNCTION | Role.PUNCTUATION):
                return
        if first.passive and second.passive:
            first.agents = first.agents or second.agents
            first.obliques = first.obliques or [
                each for each in second.obliques[:1] if not self._is_bound(second.head, each)
            ]
        elif not first.passive and first.head.is_in(self.words.transitives):
            first.objects = first.objects or second.objects

    cdef bint _shares_gap(self, Clause clause) except -1:
        """Whether a conjunct has the first one's gap.

        The second clause does in `the book that Ada wrote and Bob found dull`.
        """
        cdef Node each, node = clause.head
        if clause.objects or clause.passive or not node.is_verb or node.has_child(Role.CLAUSE):
            return False
        if has_gap(clause.subjects) or has_gap(clause.obliques):
            return False
        for each in node.children(Role.OPEN_CLAUSE):
            if each.is_verb:
                return False
        return not node.is_in(self.words.intransitives)

    cdef bint _lacks_object(self, Clause clause) except -1:
        """Whether this is a relative clause like `the book she wrote` or `wanted to write`."""
        cdef Node each, node = clause.head
        cdef Node top = node if clause.above is None else clause.above.head
        if not (top.plays(Role.RELATIVE_CLAUSE) and top.has_child(SUBJECTS)):
            return False
        if clause.passive or not node.is_verb or node.has_child(_COMPLEMENTS | Role.MAIN_VERB):
            return False
        if top.parent is None or top.parent.is_in(self.words.circumstances):
            return False
        for each in self.tree.between(top.first - 1, min(top.id, top.first + 4)):
            if is_relative(each, self.words) and not each.plays(Role.MARKER):
                return False
        return not (has_gap(clause.obliques) or node.is_in(self.words.intransitives))

    cdef list _agents(self, Clause clause):
        cdef Argument each
        return self._prepositional(clause, Role.AGENT) or [
            each
            for each in clause.obliques
            if each.preposition is not None and is_among(each.preposition, self.words.agent_markers)
            if each.node.word.upos != "NUM" and not each.node.is_in(self.words.circumstances)
            if not each.node.is_verb
        ]

    cdef _add_arguments(self, list found, Clause clause, RoleSet roles):
        if clause.has_child(roles):
            for node in clause.children(roles):
                found.append(self._resolve(clause, node, None))

    cdef list _prepositional(self, Clause clause, RoleSet roles):
        cdef list found = []
        cdef Node node
        for node in clause.children(roles):
            nouns = node.children(Role.PREPOSITION_OBJECT)
            while len(nouns) == 1 and (<Node>nouns[0]).has_child(Role.PREPOSITION_OBJECT):
                nouns = (<Node>nouns[0]).children(Role.PREPOSITION_OBJECT)  # `because of`
            for noun in nouns:
                found.append(self._resolve(clause, noun, node))
            if is_stranded(node):
                if clause.antecedent is not None and clause.antecedent not in clause.subjects:
                    found.append(clause.antecedent.after(node))
            elif not nouns and not node.plays(Role.PREPOSITION):
                found.append(self._resolve(clause, node, node.first_child(Role.CASE)))
        return found

    cdef Argument _resolve(self, Clause clause, Node node, Node preposition):
        if clause.antecedent is not None and node.id < clause.head.id:
            if is_relative(node, self.words):
                return clause.antecedent.after(preposition)
        return Argument(node, None, preposition)


cdef bint _has_tense(Node node) except -1:
    for helper in node.children(_HELPERS):
        if is_finite(helper):
            return True
    return is_finite(node)
