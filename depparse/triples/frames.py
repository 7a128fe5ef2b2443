"""What every fact of a clause must say: its verb group, and the complements that it needs."""

from itertools import filterfalse
from typing import NamedTuple

from depparse.triples import morphology
from depparse.triples.clause import Argument, Clause, is_stranded
from depparse.triples.negation import is_negative_argument, is_negator, is_not_only
from depparse.triples.nodes import Node
from depparse.triples.phrases import PhraseReader, is_measure
from depparse.triples.roles import AUXILIARIES, SUBJECTS, Role


class Frame(NamedTuple):
    """A clause's valency frame: its verb group, and the complements that it needs.

    `expletive` is the `there` or `it` that stands in the subject's place.
    """

    verb: list[int]
    needed: list[Argument]
    expletive: Node | None
    is_negative: bool


class FrameReader:
    """Finds the valency frame of each clause."""

    def __init__(self, phrases: PhraseReader) -> None:
        self.phrases, self.tree, self.words = phrases, phrases.tree, phrases.words
        self._known: dict[Clause, Frame] = {}

    def frame(self, clause: Clause) -> Frame:
        if clause not in self._known:
            expletive, is_negative = self._expletive(clause), self._is_negative(clause)
            needed = self._complements(clause)
            if expletive:
                needed += [*clause.subjects, *map(Argument, clause.having(Role.CLAUSAL_SUBJECT))]
            needed += self._needed_adjuncts(clause, needed, is_negative)
            verb = self._verb_group(clause, expletive)
            self._known[clause] = Frame(verb, needed, expletive, is_negative)
        return self._known[clause]

    def obliques(self, clause: Clause) -> list[Argument]:
        return [each for each in clause.obliques if each.gap or not is_measure(each.node, clause)]

    def adverbials(self, clause: Clause) -> list[Argument]:
        """Adverbial clauses, each with the word that opens it."""
        return [
            Argument(node, preposition=_opener(node))
            for node in clause.having(Role.ADVERBIAL_CLAUSE)
            if not node.word.deprel.endswith("relcl")
        ]

    def _expletive(self, clause: Clause) -> Node | None:
        late = clause.having(*SUBJECTS, Role.CLAUSAL_SUBJECT)
        if not late or any(each.id < clause.verb.id for each in late):
            return None
        head = clause.head
        is_fronted = clause.copula and head.id == clause.verb.id - 1
        if is_fronted and head.word.upos in ("ADV", "RB"):  # `Here are two`
            return None if morphology.is_relative(head, self.words) else head
        return next(iter(clause.having(Role.EXPLETIVE)), None)

    def _is_negative(self, clause: Clause) -> bool:
        """Whether the clause denies or restricts, and so needs its time and place."""
        arguments = [each.node for each in (*clause.subjects, *clause.objects) if not each.gap]
        return (
            clause.negated
            or any(is_negative_argument(node, self.tree, self.words) for node in arguments)
            or any(self.words.restrictors.has(each.word) for each in self._adverbs(clause))
        )

    def _complements(self, clause: Clause) -> list[Argument]:
        head = clause.head
        if clause.is_outer:
            return [Argument(head, head)]
        found = [*clause.objects]
        if clause.copula:
            case = next((each for each in head[Role.CASE] if each.id < head.id), None)
            found.append(Argument(head, head, case))
        roles = Role.PREDICATIVE, Role.OPEN_CLAUSE, Role.CLAUSE, Role.MAIN_VERB
        return found + [Argument(node) for node in clause.having(*roles)]

    def _needed_adjuncts(
        self, clause: Clause, complements: list[Argument], is_negative: bool
    ) -> list[Argument]:
        head, verb = clause.head, clause.verb
        adjuncts = [*self.obliques(clause), *clause.agents, *self.adverbials(clause)]
        adjuncts += map(Argument, self._adverbs(clause) if not clause.copula else ())
        later = [each for each in adjuncts if each.node.id > max(head.id, verb.id) or each.gap]
        if is_negative and self.tree.is_caseless:  # the time and place may stand before the verb
            later = list(dict.fromkeys([*later, *self.obliques(clause)]))
        later = [each for each in later if each.gap or not self.tree.is_set_off(_top(each))]
        later.sort(key=lambda each: each.node.id)
        later = [each for each in later if not self._is_in_verb_group(each.node, clause)]
        if is_negative:
            end = min((each.id for each in clause.having(Role.CLAUSE)), default=clause.last)
            return [*clause.recipients, *(e for e in later if e.gap or e.node.id < end)]
        for each in later:
            if self._is_bound(head, each):
                return [each]
        if not later or len(complements) > bool(clause.copula):
            return []
        first, preposition = later[0], later[0].preposition
        if _top(first).first != head.id + 1 + len(head[Role.PARTICLE]):
            return []
        if clause.copula:
            is_finite_clause = first.node.having(*SUBJECTS) and preposition
            is_setting = preposition and self.words.times.has(preposition.word)
            is_idiom = head.word.upos == "ADV" or self._is_bare_phrase(head)  # `up to`, `at odds`
            is_open = (morphology.is_adjective(head) or is_idiom) and not is_setting
            return [first] if is_open and not (is_finite_clause and self._is_free(first)) else []
        if first.node.role is Role.ADVERB or not preposition:
            return [first] if first.node.role is not Role.ADVERBIAL_CLAUSE else []
        if len(later) > 1 and self._is_bare_phrase(first.node):
            return [first]  # `fell in love with`
        is_complete = self.words.intransitives.has(head.word) or first.node.having(*SUBJECTS)
        is_free = self.words.settings.has(preposition.word) or first in clause.agents
        return [] if is_complete or is_free else [first]

    def _is_bare_phrase(self, noun: Node) -> bool:
        """A preposition and a common noun, with nothing between them."""
        cases = noun[Role.CASE]
        is_bare = bool(cases) and cases[-1].id + 1 == noun.id and not noun[Role.MODIFIER]
        return is_bare and morphology.is_noun(noun)

    def _is_free(self, adverbial: Argument) -> bool:
        """Whether an adverbial clause is optional, unlike that of `so big that`."""
        parent = adverbial.node.parent
        return not (parent and (parent[Role.ADVERB] or "Degree=Cmp" in parent.word.feats))

    def _is_bound(self, verb: Node, adjunct: Argument) -> bool:
        link = adjunct.preposition.word.form if adjunct.preposition else ""
        if adjunct.node.role is Role.ADVERBIAL_CLAUSE and adjunct.node.having(*SUBJECTS):
            return f"{verb.word.lemma} {link}".lower() in self.words.bound_prepositions
        if self.words.circumstances.has(adjunct.node.word) or adjunct.node.word.upos == "NUM":
            return False
        return self.words.binds(verb.word, link)

    def _adverbs(self, clause: Clause) -> list[Node]:
        return [
            adverb
            for adverb in clause.having(Role.ADVERB, Role.NEGATION)
            if not is_not_only(adverb, self.tree, self.words)
            if not self._is_connective(adverb) or self._is_pro_form(adverb, clause)
        ]

    def _is_connective(self, adverb: Node) -> bool:
        listed, word = self.words.connectives, adverb.word
        parts = adverb[Role.NAME_PART]
        is_listed = listed.has(word) or self.words.distributives.has(word)
        return is_listed or any(listed.has_pair(word, each.word.form) for each in parts)

    def _is_pro_form(self, adverb: Node, clause: Clause) -> bool:
        return adverb.id == clause.verb.id + 1 and self.words.pro_forms.has(adverb.word)

    def _is_in_verb_group(self, adverb: Node, clause: Clause) -> bool:
        if adverb.role not in (Role.ADVERB, Role.NEGATION) or adverb.parent is not clause.head:
            return False
        words, word = self.words, adverb.word
        has_predicate = clause.copula and not clause.is_outer
        if has_predicate and not self.phrases.is_of_the_verb(adverb, clause):
            return False
        if any(is_negator(each, words) for each in [adverb, *adverb.dependents()]):
            return True
        lists = words.hedges, words.hearsay, words.possibilities, words.distant_restrictors
        if words.hedges.has(word) and any(e.node.id < adverb.id for e in _later_objects(clause)):
            return False
        if any(each.has(word) for each in lists):
            return True
        if adverb.id > clause.head.id:
            return words.directions.has(word) and not adverb.has_dependents
        if morphology.is_relative(adverb, words) or self.tree.is_set_off(adverb):
            return False
        subjects = clause.having(*SUBJECTS)
        return adverb.id > subjects[0].id if subjects else adverb.last + 1 == clause.verb.id

    def _verb_group(self, clause: Clause, expletive: Node | None) -> list[int]:
        nodes = [*clause.borrowed, *clause.having(*AUXILIARIES, Role.PARTICLE, Role.COPULA)]
        nodes += [each for each in self._adverbs(clause) if self._is_in_verb_group(each, clause)]
        nodes += [each for each in clause.having(Role.EXPLETIVE) if each is not expletive]
        if not clause.antecedent:
            nodes += filter(is_stranded, clause.having(Role.OBLIQUE, Role.PREPOSITION))
        start = 0 if clause.above else max((s.id for s in clause.having(*SUBJECTS)), default=None)
        if start is not None and not clause.is_outer:  # the `to` of an infinitive
            markers = clause.having(Role.MARKER)
            nodes += markers if all(start < each.id for each in markers) else []  # not `for Ada to`
        nodes += [cc for cc in clause.having(Role.CONJUNCTION) if is_negator(cc, self.words)]
        if not clause.copula:
            nodes += [each for each in clause.head[Role.NAME_PART] if not clause.is_outer]
        found = {word for node in nodes for word in self.phrases.subtree(node)}
        return sorted({clause.verb.id, *filterfalse(self.phrases.is_punctuation, found)})


def _later_objects(clause: Clause) -> list[Argument]:
    return [each for each in clause.objects if each.node.id > clause.head.id]


def _opener(clause: Node) -> Node | None:
    markers = [each for each in clause[Role.MARKER] if each.id < clause.id]
    markers += [each for each in clause[Role.ADVERB] if each.word.xpos == "WRB"]
    return min(markers, key=lambda node: node.id, default=None)


def _top(argument: Argument) -> Node:
    """The node that has all of the argument's words below it."""
    preposition = argument.preposition
    return preposition if preposition and preposition.role is Role.PREPOSITION else argument.node
