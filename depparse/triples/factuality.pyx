# cython: boundscheck=True, nonecheck=True
"""Whether a sentence claims what one of its clauses says, and if not, why."""

cimport cython

from depparse.triples.clause cimport Argument, Clause, is_source
from depparse.triples.coordination cimport is_rejection
from depparse.triples.morphology cimport (
    has_ending, is_among, is_finite, is_infinitive, is_modal, is_name, is_noun, is_participle,
    is_past, is_relative,
)
from depparse.triples.negation cimport is_negative_argument
from depparse.triples.nodes cimport AUXILIARIES, SUBJECTS, Node, NodeTree, Role

from depparse.triples.nodes import QUOTES

CONTEXTS = ("question", "condition", "reported", "governed", "modal", "command")

cdef enum:  # a set of contexts has a bit for each
    QUESTION = 1, CONDITION = 2, REPORTED = 4, GOVERNED = 8, MODAL = 16, COMMAND = 32
    LASTING = REPORTED | CONDITION  # these reach into `because` and `although`
    UNREAL = CONDITION | GOVERNED | MODAL | COMMAND

cdef list _NAMES = [
    tuple([name for place, name in enumerate(CONTEXTS) if bits >> place & 1])
    for bits in range(1 << len(CONTEXTS))
]


@cython.final
cdef class Factuality:
    """Finds the contexts, such as a question or a report, in which a clause is not asserted.

    A clause's context is what reaches it from above, and what its own words add.
    """

    cdef NodeTree tree
    cdef readonly object words
    cdef readonly dict clauses
    cdef dict _reaching, _whole
    cdef set _quoted

    def __cinit__(self, NodeTree tree not None, words, dict clauses not None):
        self.tree, self.words, self.clauses = tree, words, clauses
        self._reaching, self._whole, self._quoted = {}, {}, set()

    def of(self, Clause clause not None, bint is_alternative=False):
        self._settle(clause.head)
        cdef int found = self._whole[clause.head]
        if clause.is_outer:
            found = <int>self._reaching[clause.head] | self._own(clause)
        return _NAMES[MODAL if is_alternative and not found else found]

    def of_apposition(self, Node node not None):
        self._settle(node)
        return _NAMES[REPORTED if node in self._quoted else 0]

    cdef _settle(self, Node node):
        cdef list path = []
        cdef Clause clause
        cdef int found
        while node is not None and node not in self._whole:
            path.append(node)
            node = node.parent
        for node in reversed(path):
            if node.parent in self._quoted or self._is_quotation(node):
                self._quoted.add(node)
            self._reaching[node] = found = self._from_above(node)
            if (clause := self.clauses.get(node)) is not None:
                found |= self._own(clause)
                if clause.outer is not None:
                    found |= self._own(clause.outer) | self._content_of(clause.outer)
            self._whole[node] = found

    cdef int _from_above(self, Node node) except -1:
        cdef Node parent = node.parent
        if parent is None:
            return CONDITION if self._is_lone_condition(node) else 0
        cdef int above = self._whole[parent]
        if node.plays(Role.CONJUNCT) and parent in self.clauses:
            return self._beside(node, parent)
        if node.plays(Role.OPEN_CLAUSE):
            return above | GOVERNED | (MODAL if is_modal(parent, self.words) else 0)
        if node.plays(Role.ADVERBIAL_CLAUSE):
            return self._adverbial(node, above)
        if node.plays(Role.PARATAXIS) and _opens_with(node, self.words.questions):
            return above & LASTING | QUESTION
        if node.plays(Role.PARATAXIS):
            is_quote = node.id > parent.id and not parent.has_child(Role.CLAUSE | Role.OBJECT)
            above = <int>self._reaching[parent] & (LASTING if parent.parent is None else REPORTED)
            return above | (REPORTED if is_quote and parent.is_in(self.words.reporting) else 0)
        is_content = node.plays(Role.NOUN_CLAUSE) and node.has_child(Role.MARKER | SUBJECTS)
        if node.plays(Role.CLAUSE | Role.CLAUSAL_SUBJECT) or is_content:
            return self._content(node, parent, above)
        if node.plays(Role.RELATIVE_CLAUSE | Role.NOUN_CLAUSE):
            return self._describing(node, parent, above)
        return above

    cdef int _beside(self, Node node, Node first) except -1:
        cdef int found = self._reaching[first], own = <int>self._whole[first] & ~found
        cdef Clause clause = self.clauses.get(node), outer = (<Clause>self.clauses[first]).outer
        for link in node.children(Role.CONJUNCTION):
            if is_rejection(link, self.words):
                return found | own & LASTING | GOVERNED
        if clause is None:
            return found | own
        if outer is not None and clause.subjects is outer.subjects:  # it is no part of the content
            own = self._own(outer)
        if node.has_child(SUBJECTS):
            if node.has_child_in(Role.CONJUNCTION, self.words.contrasts):
                return found | own & REPORTED
            is_fronted = self._has_condition(first, before=first.id)
            return found | own & (REPORTED | QUESTION | (CONDITION if is_fronted else 0))
        if not clause.borrowed and "Mood=Imp" not in node.word.feats:
            own &= ~MODAL
        return found | own

    cdef int _adverbial(self, Node node, int above) except -1:
        cdef Clause clause = self.clauses.get(node)
        if self._is_condition(node):
            return above & LASTING | CONDITION
        if _opens_with(node, self.words.semblances) and node.has_child(SUBJECTS):
            return above & LASTING | REPORTED
        if self._is_forestalled(node):
            return above & LASTING | GOVERNED
        if clause is not None and clause.participial:
            return above & LASTING if is_past(node) else above
        if _is_infinitival(node) or _opens_with(node, self.words.denials):
            return above & LASTING | GOVERNED
        if node.has_child(Role.MARKER) and _asks(self._start(node)):
            return above & LASTING | QUESTION
        if _opens_with(node, self.words.times) and not is_past(_tensed(node)):
            is_open = any([is_relative(each, self.words) for each in node.children(Role.ADVERB)])
            if above & UNREAL or (is_open and not is_past(_tensed(node.parent))):  # `when it rains`
                return above & LASTING | CONDITION
        return above & LASTING

    cdef bint _is_forestalled(self, Node node) except -1:
        """`died before completing it` denies its clause, and `ate before leaving` does not."""
        if not _opens_with(node, self.words.precedence):
            return False
        if _has_noun(node.children(SUBJECTS)):
            return False  # `died before the war ended`
        return node.parent.is_in(self.words.endings) or node.is_in(self.words.completions)

    cdef int _content(self, Node node, Node holder, int above) except -1:
        """The contexts of a complement clause, which says what is said or thought."""
        cdef Node opening = self._start(node)
        cdef Clause clause = self.clauses.get(holder)
        asks = not opening.plays(Role.MARKER) and _asks(opening)
        if asks or _opens_with(node, self.words.questions):
            return above & LASTING | QUESTION
        if _is_infinitival(node) or is_participle(_tensed(node)):
            return above | GOVERNED
        if holder.is_in(self.words.possibilities):
            return above | MODAL
        if holder.is_in(self.words.certainties) and not (clause is not None and clause.negated):
            return above
        return above & (QUESTION | CONDITION) | REPORTED

    cdef int _content_of(self, Clause outer) except -1:
        """The contexts of a clause after a copula.

        `The fact is that` claims its clause, and `the rumour is that` does not.
        """
        if outer.negated or not outer.subjects:
            return REPORTED
        return 0 if (<Argument>outer.subjects[0]).node.is_in(self.words.certainties) else REPORTED

    cdef int _describing(self, Node node, Node noun, int above) except -1:
        """The contexts of a clause on a noun.

        What is said of a known thing holds even in a question: `Did the man who left call?`
        """
        cdef int quoted = REPORTED if node in self._quoted else 0
        if self.tree.is_set_off(node):
            return quoted
        quantifiers = self.words.quantifiers
        is_general = noun.is_in(quantifiers) or noun.has_child_in(Role.DETERMINER, quantifiers)
        is_denied = is_negative_argument(noun, self.tree, self.words) and noun not in self.clauses
        if is_denied or (is_general and not is_past(_tensed(node))):
            return above & REPORTED | CONDITION
        is_known = noun.has_child_in(Role.DETERMINER, self.words.definites)
        if is_known or noun.has_child(Role.POSSESSOR) or is_name(noun):
            return quoted
        cdef Clause owner = self.clauses.get(noun) or self.clauses.get(noun.parent)
        if owner is not None and owner.negated and not noun.plays(SUBJECTS):
            return above | CONDITION
        return above & LASTING if is_past(_tensed(node)) else above

    cdef int _own(self, Clause clause) except -1:
        cdef Node each, head = clause.head
        cdef int found = QUESTION if self._is_question(head) else 0
        words = self.words
        found |= CONDITION if self._has_condition(head, before=head.last + 1) else 0
        for each in clause.children(Role.ADVERB):
            found |= REPORTED if each.is_in(words.hearsay) else 0
            found |= MODAL if each.is_in(words.possibilities) else 0
        for oblique in clause.obliques:
            found |= REPORTED if is_source(oblique, words) else 0
        if not head.word.form.isascii():  # as in the languages that end a clause with such signs
            found |= QUESTION if _closes_with(head, words.question_particles) else 0
            found |= REPORTED if _closes_with(head, words.hearsay) else 0
            found |= MODAL if _closes_with(head, words.possibilities) else 0
            found |= MODAL if _closes_with(head, words.prohibitions) else 0
        found |= GOVERNED if clause.has_child(Role.CAUSATIVE) else 0
        for each in clause.children(Role.PARATAXIS):
            found |= REPORTED if self.is_speech_tag(each) else 0
        for each in [clause.copula or head] + clause.children(AUXILIARIES):
            if clause.modals or "Mood=Cnd" in each.word.feats or "Tense=Fut" in each.word.feats:
                found |= MODAL
        return found | (COMMAND if self._is_command(clause) else 0)

    cdef bint _is_question(self, Node head) except -1:
        cdef Node each
        if not head.plays(Role.OTHER | Role.CONJUNCT | Role.PARATAXIS | Role.CLAUSE):
            return False
        if not self._has_question_mark(head):
            is_inverted = head.parent is None and _is_inverted(head)
            return is_inverted and _tensed(head) is self.tree.opening
        if _is_inverted(head):
            return True
        # The mark may belong to a later clause, or to a quotation.
        for each in head.children_between(Role.CONJUNCT | Role.PARATAXIS, head.id, head.last + 1):
            if _is_inverted(each) and each.word.upos != "AUX":
                return False
            if _asks(each) or _asks(self._start(each)):
                return False
            if each.has_child_between(Role.EXPLETIVE, each.id, each.id + 2):
                return False
        return not any([self._is_quotation(each) for each in head.children(Role.CLAUSE)])

    cdef bint _has_question_mark(self, Node head) except -1:
        cdef Node each
        cdef Py_UCS4 mark
        ending = self.tree.between(head.last - 1, head.last + 2)
        for each in head.children(Role.PUNCTUATION) + ending:
            for mark in each.word.form if each.plays(Role.PUNCTUATION) else "":
                if mark in "?？؟":
                    return True
        return False

    cdef Node _start(self, Node node):
        """The first word that is neither punctuation nor a conjunction or preposition."""
        cdef Node each
        for each in self.tree.between(node.first - 1, node.first + 3):
            if not each.plays(Role.PUNCTUATION | Role.CONJUNCTION | Role.CASE):
                return each
        return node

    cdef bint _is_command(self, Clause clause) except -1:
        cdef Node head = clause.head, verb = _tensed(head)
        if "Mood=Imp" in head.word.feats or "Mood=Imp" in verb.word.feats:
            # A tagger takes `Ada put it there` for one, but then the tree knows better.
            return not _has_noun(clause.children(SUBJECTS))
        if head.parent or clause.has_child(SUBJECTS | Role.CLAUSAL_SUBJECT | Role.EXPLETIVE):
            return False
        if self.tree.is_caseless:  # where a subject often goes unsaid, and features show no tense
            return False
        return not (clause.outer or is_finite(verb) or is_participle(verb))

    cdef bint _has_condition(self, Node head, int before) except -1:
        """Whether a condition stands before that ID. `as if` compares, and `even if` concedes."""
        for each in head.children_between(Role.ADVERBIAL_CLAUSE, 0, before):
            if self._is_condition(each) and not _opens_with(each, self.words.concessions):
                markers = _markers(each)
                if not (len(markers) == 2 and (<Node>markers[1]).is_in(self.words.questions)):
                    return True
        return False

    cdef bint _is_condition(self, Node node) except -1:
        """Whether a clause is a condition: `if she signs`, or `had she signed`."""
        signs = self.words.conditions
        if _opens_with(node, signs) or _closes_with(node, signs):
            return True
        return _is_inverted(node) and _tensed(node).id == node.first

    cdef bint _is_lone_condition(self, Node root) except -1:
        """Whether a parser has taken the `if` clause for the main one, or there is no other."""
        cdef Node marker = root.first_child(Role.MARKER)
        if marker is None or marker.id > root.id or not marker.is_in(self.words.conditions):
            return False
        return not root.has_child_between(Role.COPULA, 0, marker.id)

    cpdef bint is_speech_tag(self, Node node) except -1:
        """Whether a clause is a tag like the `she said` of `It works, she said`."""
        has_content = node.has_child(Role.CLAUSE | Role.OBJECT | Role.OPEN_CLAUSE)
        return not has_content and node.has_child(SUBJECTS) and node.is_in(self.words.reporting)

    cdef bint _is_quotation(self, Node node) except -1:
        cdef Node each
        if node.plays(Role.CLAUSE):
            for each in self.tree.between(node.first - 2, node.first + 2):
                if each.word.form in QUOTES:
                    return True
        return False


cdef bint _asks(Node node) except -1:
    return "PronType=Int" in node.word.feats


cdef bint _has_noun(list nodes) except -1:
    return any([is_noun(each) or is_name(each) for each in nodes])


cdef bint _is_inverted(Node head) except -1:
    """Whether an auxiliary stands before the subject."""
    cdef Node verb = _tensed(head)
    if verb is head or not head.has_child(SUBJECTS) or "Mood=Imp" in verb.word.feats:
        return False
    return verb.id < (<Node>head.children(SUBJECTS)[0]).id < head.id


cdef bint _is_infinitival(Node node) except -1:
    cdef Node verb = _tensed(node)
    return is_infinitive(verb) or verb.word.xpos == "TO"


cdef bint _opens_with(Node node, signs) except -1:
    cdef Node each
    if node.has_child(Role.MARKER | Role.ADVERB):
        for each in _markers(node) + node.children_between(Role.ADVERB, 0, node.first + 2):
            if each.is_in(signs):
                return True
    return False


cdef list _markers(Node node):
    cdef list found = []
    cdef Node marker
    for marker in node.children(Role.MARKER):
        found.append(marker)
        found += marker.children(Role.NAME_PART)
    return found


cdef bint _closes_with(Node head, signs) except -1:
    """Whether its ending, or a particle or an auxiliary after it, is one of these."""
    for each in head.children_between(Role.AUXILIARY | Role.MARKER, head.id, head.last + 1):
        if is_among(each, signs):
            return True
    return has_ending(head, signs)


cdef Node _tensed(Node node):
    """The first verb of a clause, which has its tense and mood."""
    return node.first_child(AUXILIARIES | Role.COPULA) or node
