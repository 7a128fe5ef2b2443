"""Which words of an argument a fact needs."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from depparse.triples import morphology
from depparse.triples.clause import Argument, Clause
from depparse.triples.coordination import Conjunct
from depparse.triples.morphology import has_superlative, is_relative
from depparse.triples.negation import is_negator, is_not_only
from depparse.triples.nodes import Node
from depparse.triples.roles import AUXILIARIES, SUBJECTS, Role
from depparse.triples.tree import Tree
from depparse.triples.wordlists import WordLists

CLAUSES = (Role.CLAUSE, Role.OPEN_CLAUSE, Role.ADVERBIAL_CLAUSE, Role.CLAUSAL_SUBJECT)
_ASIDES = (Role.ASIDE, Role.PARATAXIS, Role.VOCATIVE)
_NOT_OF_THE_PREDICATE = frozenset(
    [
        *(*SUBJECTS, *AUXILIARIES, *CLAUSES, Role.OUTER_SUBJECT, Role.EXPLETIVE, Role.COPULA),
        *(Role.MARKER, Role.OBLIQUE, Role.NEGATION, Role.OBJECT, Role.INDIRECT_OBJECT),
    ]
)


class Phrase(NamedTuple):
    """The word IDs of an argument. The `link` is its preposition, and all before that."""

    link: list[int]
    words: list[int]


class PhraseReader:
    """Chooses the words of each argument."""

    def __init__(self, tree: Tree, words: WordLists, clauses: Mapping[Node | None, Clause]) -> None:
        self.tree, self.words, self.clauses = tree, words, clauses
        self._known: dict[tuple[Argument, object, bool], Phrase] = {}

    def phrase(
        self, argument: Argument, item: Conjunct | None = None, full: bool = False
    ) -> Phrase:
        """One conjunct, or else the whole list. A `full` phrase keeps every restriction."""
        key = argument, item and (item.node, item.omitted), full
        if key not in self._known:
            self._known[key] = self._read(argument, item, full)
        return self._known[key]

    def subtree(self, top: Node, without: Collection[Node] = (), full: bool = True) -> list[int]:
        found = [top]
        for node in found:
            for child in node.dependents() if node.has_dependents else ():
                if child not in without and not self._is_dispensable(child, node, full):
                    found.append(child)
        return sorted([node.id for node in found])

    def _read(self, argument: Argument, item: Conjunct | None, full: bool) -> Phrase:
        node, gap = item.node if item else argument.node, argument.gap
        full |= not gap and argument.node.role in CLAUSES
        words = self.subtree(node, self._left_out(node, argument, item), full)
        for shared in item.shared if item else ():
            if not self._is_dispensable(shared, argument.node, full):
                words += self.subtree(shared, (), full)
        kept = set(words) - item.omitted if item else set(words)
        words = self.tree.without_loose_punctuation(sorted(kept))
        cases = [part for each in node[Role.CASE] for part in [each, *each[Role.NAME_PART]]]
        cases = [each for each in cases if each.id < node.id]
        preposition = item.preposition if item else argument.preposition
        if preposition and node.role is Role.ADVERBIAL_CLAUSE and not gap:
            cases += [
                preposition,
                *preposition[Role.NAME_PART],
                *self._verb_before_object(node, preposition),
            ]
        end = max((each.id for each in cases), default=0)
        link: list[int] = []
        is_noun = gap and gap is not argument.node  # whose own preposition is another clause's
        if preposition or is_noun:
            link = [w for w in words if w <= end and not self.is_punctuation(w) and not is_noun]
            words = [word for word in words if word > end]
        if preposition and not link and preposition.id not in words:
            link = self._preposition(preposition, argument.node)
        while link and len(words) > 1 and self.tree.is_fused(words[0]):
            link.append(words.pop(0))
        return Phrase(link, self.tree.without_loose_punctuation(words) or [node.id])

    def _verb_before_object(self, clause: Node, link: Node) -> list[Node]:
        """The verb of an adverbial clause, if it should join the relation.

        `went out to buy`, `bread` reads better than `went out to`, `buy bread`.
        """
        if (
            clause.parent
            and morphology.is_participle(clause)
            and self.words.binds(clause.parent.word, link.word.form)
        ):
            return []  # `accused him of`, `stealing it`
        has_object = any(each.id > clause.id for each in clause[Role.OBJECT])
        if not has_object or clause.having(*SUBJECTS, Role.CONJUNCT):
            return []
        return [clause, *(each for each in clause[Role.PARTICLE] if each.id == clause.id + 1)]

    def is_punctuation(self, word: int) -> bool:
        node = self.tree.nodes[word - 1]
        return node.role is Role.PUNCTUATION and node.word.xpos != "HYPH"

    def _preposition(self, preposition: Node, noun: Node) -> list[int]:
        """The IDs of a preposition and its other words, such as the `of` in `because of`."""
        others = preposition.having(Role.NAME_PART, Role.ADVERB, Role.MODIFIER)
        others += [noun.parent] if noun.parent and noun.parent.parent is preposition else []
        return sorted({preposition.id, *(each.id for each in others)})

    def _left_out(self, node: Node, argument: Argument, item: Conjunct | None) -> set[Node]:
        """The dependents that belong to the clause or the list around a phrase."""
        if not node.has_dependents:
            return set()
        gap, top = argument.gap, argument.node
        is_predicative = top.role is Role.OPEN_CLAUSE and not (top.is_verb or top[Role.COPULA])
        is_clause = top.role in CLAUSES and not gap and not is_predicative
        found = {gap} if gap else set()
        for cc in node[Role.CONJUNCTION]:
            if cc.id < node.id and not gap and is_negator(cc, self.words):
                found |= {cc} if node is not argument.node else set()
            elif item or gap or (cc.id < node.id and node.role is Role.CONJUNCT):
                found |= {cc} if not is_clause or cc.id < node.id else set()
        if item or gap:
            conjuncts = node[Role.CONJUNCT]
            found.update(each for each in conjuncts if not is_clause or each.having(*SUBJECTS))
        if gap is node and not item:
            found -= {each for each in node[Role.CONJUNCT] if each not in self.clauses}
        if item and item.coordinated:
            found.update(filter(self._is_correlative, node.having(Role.ADVERB, Role.NEGATION)))
        if gap and (clause := self.clauses.get(node)) and clause.copula:
            for child in node.dependents():
                is_adverb = child.role is Role.ADVERB and self.is_of_the_verb(child, clause)
                if is_adverb or child.role in _NOT_OF_THE_PREDICATE:
                    found.add(child)
            found -= {each for each in node[Role.OBLIQUE] if is_measure(each, clause)}
        return found

    def is_of_the_verb(self, adverb: Node, clause: Clause) -> bool:
        """Whether an adverb belongs to the copula and not to the predicate.

        In `is not always very kind`, only the last adverb is the predicate's.
        """
        head = clause.head
        if is_negator(adverb, self.words) or self._is_correlative(adverb):
            return True
        if any(each.has(adverb.word) for each in (self.words.hedges, self.words.possibilities)):
            return True
        if adverb.id > head.id:
            return self.tree.is_set_off(adverb)
        openers = head.having(Role.DETERMINER, Role.CASE, Role.POSSESSOR)
        if adverb.id < clause.verb.id < head.id or any(adverb.id < each.id for each in openers):
            return True
        return any(is_negator(each, self.words) for each in adverb.dependents()) or any(
            adverb.id < each.id < head.id and is_negator(each, self.words)
            for each in head[Role.ADVERB]
        )

    def _is_correlative(self, adverb: Node) -> bool:
        is_degree = adverb.parent and morphology.is_adjective(adverb.parent)
        if is_degree and adverb.parent and adverb.id + 1 == adverb.parent.id:  # `too kind`
            return is_not_only(adverb, self.tree, self.words)
        return self.words.connectives.has(adverb.word) or is_not_only(adverb, self.tree, self.words)

    def _is_dispensable(self, node: Node, parent: Node, full: bool) -> bool:
        role = node.role
        if role is Role.OTHER and node.word.upos == "NUM" and node.last > node.first:
            return self.tree.is_set_off(node)  # a citation: `[3], [4]`
        if role is Role.ADVERB and self.words.distributives.has(node.word):
            return parent.role is Role.CONJUNCT and not parent.is_verb and not full
        if role in _ASIDES:
            return role is not Role.PARATAXIS or not self._is_quoted_on(node, parent)
        if role is Role.APPOSITION:
            return self.tree.is_set_off(node) and not is_address(node, parent, self.tree)
        if role is Role.RELATIVE_CLAUSE:
            if self.tree.is_set_off(node):
                return True
            return not (full or self._needs_restriction(parent) or not self._has_fact(node))
        if role in (Role.NOUN_CLAUSE, Role.ADVERBIAL_CLAUSE):
            is_relative_clause = node.word.deprel.endswith("relcl")
            is_loose = node.id < parent.id or self.tree.is_set_off(node)
            return is_loose and (role is Role.NOUN_CLAUSE or is_relative_clause)
        if role is Role.MODIFIER and node[Role.CASE] and not full:  # `Ada, in her best hat,`
            is_exception = self.words.exceptives.has(node[Role.CASE][0].word)
            return node.first > parent.id and self.tree.is_set_off(node) and not is_exception
        is_core = role in SUBJECTS or role is Role.OBJECT  # which an editor has supplied
        return node.first > parent.id and not is_core and self._is_bracketed(node)

    def _is_quoted_on(self, node: Node, parent: Node) -> bool:
        """Whether a clause goes on with its parent's quotation."""
        return parent.role is Role.CLAUSE and node.id > parent.id and not self._is_bracketed(node)

    def _is_bracketed(self, node: Node) -> bool:
        ends = self.tree.nodes[node.first - 1].word.form, self.tree.nodes[node.last - 1].word.form
        return ends in (("(", ")"), ("[", "]"))

    def _has_fact(self, node: Node) -> bool:
        """Whether a relative clause says something of its noun that a fact can repeat."""
        if not (clause := self.clauses.get(node)):
            return False
        if any(is_relative(each, self.words) for each in node[Role.ADVERB]):
            return False
        if node.having(Role.OPEN_CLAUSE, Role.MAIN_VERB) or not node.having(*SUBJECTS):
            return bool(clause.subjects)
        arguments = (*clause.subjects, *clause.objects, *clause.obliques, *clause.agents)
        return any(each.gap for each in arguments) or any(
            each.having(Role.POSSESSOR) for each in node.having(*SUBJECTS)
        )

    def _needs_restriction(self, noun: Node) -> bool:
        """Whether a noun means more without its relative clause, as in `every dog that`."""
        words = self.words
        if noun.word.upos in ("PRON", "DET", "ADV") or is_relative(noun, words):
            return True
        if words.vague_nouns.has(noun.word) or words.circumstances.has(noun.word):
            return True
        return any(
            words.quantifiers.has(each.word) or words.restrictors.has(each.word)
            for each in [noun, *noun.having(Role.DETERMINER, Role.MODIFIER, Role.ADVERB)]
        ) or has_superlative(noun)


def is_address(apposition: Node, noun: Node, tree: Tree) -> bool:
    """Whether an apposition only completes a name, as in `Paris, Texas` or `May 4, 1990`."""
    if tree.nodes[apposition.first - 1].word.form in "([" or apposition[Role.DETERMINER]:
        return False
    if apposition.word.upos == "NUM":
        return noun.word.upos == "NUM"
    is_plain = not apposition.having(Role.MODIFIER, Role.POSSESSOR, Role.PREPOSITION)
    are_names = morphology.is_name(apposition) and morphology.is_name(noun)
    return is_plain and are_names and not noun.having(Role.DETERMINER, Role.POSSESSOR)


def is_measure(oblique: Node, clause: Clause) -> bool:
    """Whether an oblique is a measure, like the `five years` of `is five years old`."""
    return clause.verb.id < oblique.id < clause.head.id and not oblique[Role.CASE]
