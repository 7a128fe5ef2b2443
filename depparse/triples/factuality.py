"""Whether a sentence claims what one of its clauses says, and if not, why."""

from collections.abc import Mapping
from functools import cache
from operator import attrgetter

from depparse.triples import morphology
from depparse.triples.clause import AUXILIARIES, SUBJECTS, Argument, Clause
from depparse.triples.clauses import is_source
from depparse.triples.coordination import is_rejection
from depparse.triples.negation import is_negative_argument
from depparse.triples.nodes import Node, WordList
from depparse.triples.roles import Role
from depparse.triples.tree import QUOTES, Tree
from depparse.triples.wordlists import WordLists

CONTEXTS = ("question", "condition", "reported", "governed", "modal", "command")
_QUESTION_MARKS = frozenset("?？؟")
_HELPERS = (*AUXILIARIES, Role.COPULA)
_PARTICLES = (Role.AUXILIARY, Role.MARKER)
_ID = attrgetter("id")
_NONE: frozenset[str] = frozenset()
_SPEECH = frozenset(["reported"])
_CONDITION = frozenset(["condition"])
_LASTING = frozenset(["reported", "condition"])  # these reach into `because` and `although`
_UNREAL = frozenset(["condition", "governed", "modal", "command"])


class Factuality:
    """Finds the contexts, such as a question or a report, in which a clause is not asserted.

    A clause's context is what reaches it from above, and what its own words add.
    """

    def __init__(self, tree: Tree, words: WordLists, clauses: Mapping[Node | None, Clause]) -> None:
        self.tree, self.words, self.clauses = tree, words, clauses
        self._reaching: dict[Node, frozenset[str]] = {}
        self._whole: dict[Node, frozenset[str]] = {}
        self._quoted: set[Node] = set()

    def of(self, clause: Clause, is_alternative: bool = False) -> tuple[str, ...]:
        head = clause.head
        self._settle(head)
        found = self._reaching[head] | self._own(clause) if clause.is_outer else self._whole[head]
        if is_alternative and not found:
            found = frozenset(["modal"])
        return _in_order(found)

    def of_apposition(self, node: Node) -> tuple[str, ...]:
        self._settle(node)
        return ("reported",) if node in self._quoted else ()

    def _settle(self, node: Node | None) -> None:
        path = []
        while node and node not in self._whole:
            path.append(node)
            node = node.parent
        for node in reversed(path):
            if node.parent in self._quoted or self._is_quotation(node):
                self._quoted.add(node)
            found = self._reaching[node] = self._from_above(node)
            if clause := self.clauses.get(node):
                found |= self._own(clause)
                if outer := clause.outer:
                    found |= self._own(outer) | self._content_of(outer.subjects[:1], outer)
            self._whole[node] = found

    def _from_above(self, node: Node) -> frozenset[str]:
        if (parent := node.parent) is None:
            return _CONDITION if self._is_lone_condition(node) else _NONE
        above, role = self._whole[parent], node.role
        if role is Role.CONJUNCT and parent in self.clauses:
            return self._beside(node, parent)
        if role is Role.OPEN_CLAUSE:
            is_modal = morphology.is_modal(parent, self.words)
            return above | {"governed", *["modal"] * is_modal}
        if role is Role.ADVERBIAL_CLAUSE:
            return self._adverbial(node, above)
        if role is Role.PARATAXIS and self._opens_with(node, self.words.questions):
            return above & _LASTING | {"question"}
        if role is Role.PARATAXIS:
            is_quote = self.words.reporting.has(parent.word) and not parent[Role.CLAUSE]
            is_quote &= not parent[Role.OBJECT] and node.id > parent.id
            lasting = _LASTING if parent.parent is None else _SPEECH
            return self._reaching[parent] & lasting | (_SPEECH if is_quote else _NONE)
        is_content = role is Role.NOUN_CLAUSE and node.having(Role.MARKER, *SUBJECTS)
        if role in (Role.CLAUSE, Role.CLAUSAL_SUBJECT) or is_content:
            return self._content(node, parent, above)
        if role in (Role.RELATIVE_CLAUSE, Role.NOUN_CLAUSE):
            return self._describing(node, parent, above)
        return above

    def _beside(self, node: Node, first: Node) -> frozenset[str]:
        found, own = self._reaching[first], self._whole[first] - self._reaching[first]
        links = node[Role.CONJUNCTION]
        if any(is_rejection(cc, self.words) for cc in links):
            return found | own & _LASTING | {"governed"}
        clause, outer = self.clauses.get(node), self.clauses[first].outer
        if clause and outer and clause.subjects is outer.subjects:  # it is no part of the content
            own = self._own(outer)
        if clause and node.having(*SUBJECTS):
            if any(self.words.contrasts.has(cc.word) for cc in links):
                return found | (own & _SPEECH)
            is_fronted = any(
                e.id < first.id and not self._is_conceded(e) for e in self._conditions(first)
            )
            return found | (own & {"reported", "question", *["condition"] * is_fronted})
        if clause and not clause.borrowed and "Mood=Imp" not in node.word.feats:
            own -= {"modal"}
        return found | own

    def _adverbial(self, node: Node, above: frozenset[str]) -> frozenset[str]:
        if self._is_condition(node):
            return above & _LASTING | {"condition"}
        if self._opens_with(node, self.words.semblances) and node.having(*SUBJECTS):
            return above & _LASTING | _SPEECH
        if self._is_forestalled(node):
            return above & _LASTING | {"governed"}
        clause = self.clauses.get(node)
        if clause and clause.participial:
            return above & _LASTING if morphology.is_past(node) else above
        if self._is_infinitive(node) or self._opens_with(node, self.words.denials):
            return above & _LASTING | {"governed"}
        if node[Role.MARKER] and "PronType=Int" in self._start(node).word.feats:
            return above & _LASTING | {"question"}
        if self._opens_with(node, self.words.times) and not morphology.is_past(_tensed(node)):
            is_past = node.parent and morphology.is_past(_tensed(node.parent))
            is_open = any(morphology.is_relative(each, self.words) for each in node[Role.ADVERB])
            if above & _UNREAL or (is_open and not is_past):  # `when it rains`
                return above & _LASTING | {"condition"}
        return above & _LASTING

    def _is_forestalled(self, node: Node) -> bool:
        """`died before completing it` denies its clause, and `ate before leaving` does not."""
        if not node.parent or not self._opens_with(node, self.words.precedence):
            return False
        if any(morphology.is_noun(e) or morphology.is_name(e) for e in node.having(*SUBJECTS)):
            return False  # `died before the war ended`
        return self.words.endings.has(node.parent.word) or self.words.completions.has(node.word)

    def _content(self, node: Node, holder: Node, above: frozenset[str]) -> frozenset[str]:
        """The contexts of a complement clause, which says what is said or thought."""
        opening = self._start(node)
        asks = opening.role is not Role.MARKER and "PronType=Int" in opening.word.feats
        if asks or self._opens_with(node, self.words.questions):
            return above & _LASTING | {"question"}
        if self._is_infinitive(node) or morphology.is_participle(_tensed(node)):
            return above | {"governed"}
        if self.words.possibilities.has(holder.word):
            return above | {"modal"}
        clause = self.clauses.get(holder)
        if self.words.certainties.has(holder.word) and not (clause and clause.negated):
            return above
        return above & {"question", "condition"} | _SPEECH

    def _content_of(self, subjects: list[Argument], outer: Clause) -> frozenset[str]:
        """The contexts of a clause after a copula.

        `The fact is that` claims its clause, and `the rumour is that` does not.
        """
        is_certain = any(self.words.certainties.has(each.node.word) for each in subjects)
        return _NONE if is_certain and not outer.negated else _SPEECH

    def _describing(self, node: Node, noun: Node, above: frozenset[str]) -> frozenset[str]:
        """The contexts of a clause on a noun.

        What is said of a known thing holds even in a question: `Did the man who left call?`
        """
        quoted = _SPEECH if node in self._quoted else _NONE
        if self.tree.is_set_off(node):
            return quoted
        openers = noun[Role.DETERMINER]
        is_general = any(self.words.quantifiers.has(each.word) for each in [noun, *openers])
        is_denied = is_negative_argument(noun, self.tree, self.words) and noun not in self.clauses
        if is_denied or (is_general and not morphology.is_past(_tensed(node))):
            return above & _SPEECH | {"condition"}
        is_known = any(self.words.definites.has(each.word) for each in openers)
        if is_known or noun[Role.POSSESSOR] or morphology.is_name(noun):
            return quoted
        owner = self.clauses.get(noun) or self.clauses.get(noun.parent)
        if owner and owner.negated and noun.role not in SUBJECTS:
            return above | {"condition"}
        return above if not morphology.is_past(_tensed(node)) else above & _LASTING

    def _own(self, clause: Clause) -> frozenset[str]:
        head, words = clause.head, self.words
        found = {"question"} if self._is_question(clause) else set()
        if head[Role.ADVERBIAL_CLAUSE] and not all(map(self._is_conceded, self._conditions(head))):
            found.add("condition")
        for adverb in clause.having(Role.ADVERB):
            if words.hearsay.has(adverb.word):
                found.add("reported")
            if words.possibilities.has(adverb.word):
                found.add("modal")
        for oblique in clause.obliques:
            if is_source(oblique, words):
                found.add("reported")
        if not head.word.form.isascii():  # as in the languages that end a clause with such signs
            signs = words.question_particles, words.hearsay, words.possibilities, words.prohibitions
            closing = zip(("question", "reported", "modal", "modal"), signs, strict=True)
            found.update(name for name, own in closing if _closes_with(head, own))
        for other in clause.having(Role.PARATAXIS, Role.CAUSATIVE):
            if other.role is Role.CAUSATIVE:
                found.add("governed")
            elif self.is_speech_tag(other):
                found.add("reported")
        for verb in clause.verb, *clause.having(*AUXILIARIES):
            if clause.modals or "Mood=Cnd" in verb.word.feats or "Tense=Fut" in verb.word.feats:
                found.add("modal")
        if self._is_command(clause):
            found.add("command")
        return frozenset(found)

    def _is_question(self, clause: Clause) -> bool:
        head = clause.head
        if head.role not in (Role.OTHER, Role.CONJUNCT, Role.PARATAXIS, Role.CLAUSE):
            return False
        marks = head.having(Role.PUNCTUATION) + self.tree.nodes[head.last - 1 : head.last + 1]
        for each in marks:
            if each.role is Role.PUNCTUATION and not _QUESTION_MARKS.isdisjoint(each.word.form):
                break
        else:
            is_inverted = head.parent is None and self._is_inverted(head)
            return is_inverted and _tensed(head) is self.tree.opening
        later = [each for each in head.having(Role.CONJUNCT, Role.PARATAXIS) if each.id > head.id]
        asking = [each for each in later if self._is_inverted(each) and each.word.upos != "AUX"]
        asking += [e for e in later if "PronType=Int" in e.word.feats + self._start(e).word.feats]
        asking += [e for e in later if any(e.id + 1 == it.id for it in e[Role.EXPLETIVE])]
        asking += [each for each in head[Role.CLAUSE] if each in self._quotations(head)]
        return self._is_inverted(head) or not asking

    def _start(self, node: Node) -> Node:
        """The first word that is neither punctuation nor a conjunction or preposition."""
        skipped = Role.PUNCTUATION, Role.CONJUNCTION, Role.CASE
        opening = self.tree.nodes[node.first - 1 : node.first + 2]
        return next((each for each in opening if each.role not in skipped), node)

    def _quotations(self, head: Node) -> list[Node]:
        return list(filter(self._is_quotation, head[Role.CLAUSE]))

    def _is_inverted(self, head: Node, opening: Node | None = None) -> bool:
        """Whether an auxiliary, or that one, stands before the subject."""
        if (verb := _tensed(head)) is head or not (subjects := head.having(*SUBJECTS)):
            return False
        if "Mood=Imp" in verb.word.feats:
            return False
        return verb.id < subjects[0].id < head.id and opening in (None, verb)

    def _is_command(self, clause: Clause) -> bool:
        head = clause.head
        if "Mood=Imp" in head.word.feats or "Mood=Imp" in _tensed(head).word.feats:
            # A tagger takes `Ada put it there` for one, but then the tree knows better.
            subjects = clause.having(*SUBJECTS)
            return not any(
                morphology.is_name(each) or morphology.is_noun(each) for each in subjects
            )
        if head.parent or clause.having(*SUBJECTS, Role.CLAUSAL_SUBJECT, Role.EXPLETIVE):
            return False
        if self.tree.is_caseless:  # where a subject often goes unsaid, and features show no tense
            return False
        verb = _tensed(head)
        return not (clause.outer or morphology.is_finite(verb) or morphology.is_participle(verb))

    def _conditions(self, head: Node) -> list[Node]:
        """The conditions on a clause. `as if` compares, and is none."""
        return [
            each
            for each in head[Role.ADVERBIAL_CLAUSE]
            if self._is_condition(each) and not self._is_comparison(each)
        ]

    def _is_comparison(self, node: Node) -> bool:
        markers = self._markers(node)
        return len(markers) == 2 and self.words.questions.has(markers[1].word)

    def _is_condition(self, node: Node) -> bool:
        """Whether a clause is a condition: `if she signs`, or `had she signed`."""
        signs = self.words.conditions
        if self._opens_with(node, signs) or _closes_with(node, signs):
            return True
        return self._is_inverted(node, self.tree.nodes[node.first - 1])

    def _is_lone_condition(self, root: Node) -> bool:
        """Whether a parser has taken the `if` clause for the main one, or there is no other."""
        if not (markers := root[Role.MARKER]) or not self.words.conditions.has(markers[0].word):
            return False
        return markers[0].id < min(each.id for each in (root, *root[Role.COPULA]))

    def _is_conceded(self, node: Node) -> bool:
        return self._opens_with(node, self.words.concessions)

    def is_speech_tag(self, node: Node) -> bool:
        """Whether a clause is a tag like the `she said` of `It works, she said`."""
        has_content = node.having(Role.CLAUSE, Role.OBJECT, Role.OPEN_CLAUSE)
        if has_content or not node.having(*SUBJECTS):
            return False
        return self.words.reporting.has(node.word)

    def _is_quotation(self, node: Node) -> bool:
        if node.role is not Role.CLAUSE:
            return False
        opening = self.tree.nodes[max(node.first - 2, 0) : node.first + 1]
        return any(each.word.form in QUOTES for each in opening)

    def _is_infinitive(self, node: Node) -> bool:
        verb = _tensed(node)
        return morphology.is_infinitive(verb) or verb.word.xpos == "TO"

    def _opens_with(self, node: Node, words: WordList) -> bool:
        adverbs = [each for each in node[Role.ADVERB] if each.id <= node.first + 1]
        return any(words.has(each.word) for each in [*self._markers(node), *adverbs])

    def _markers(self, node: Node) -> list[Node]:
        return [part for each in node[Role.MARKER] for part in [each, *each[Role.NAME_PART]]]


@cache
def _in_order(contexts: frozenset[str]) -> tuple[str, ...]:
    return tuple(name for name in CONTEXTS if name in contexts)


def _closes_with(head: Node, signs: WordList) -> bool:
    """Whether its ending, or a particle or an auxiliary after it, is one of these."""
    after = (each for each in head.having(*_PARTICLES) if each.id > head.id)
    is_marked = any(morphology.is_among(each, signs) for each in after)
    return is_marked or morphology.has_ending(head, signs)


def _tensed(node: Node) -> Node:
    """The first verb of a clause, which has its tense and mood."""
    return min(helpers, key=_ID) if (helpers := node.having(*_HELPERS)) else node
