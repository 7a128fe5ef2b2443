# cython: boundscheck=True, nonecheck=True
"""Relations, which are triples before they are worded, and what can stand at their ends."""

cimport cython

from depparse.corpus.word cimport item_value
from depparse.triples.clause cimport Argument, Clause
from depparse.triples.coordination cimport Conjunct, items
from depparse.triples.morphology cimport (
    has_superlative, is_past, is_preposition, is_relative, lemma_of, needs_noun
)
from depparse.triples.nodes cimport SUBJECTS, Node, NodeTree, Role

from itertools import product

from depparse.errors import warn
from depparse.triples.triple import HeadTriple

MAX_COMBINATIONS = 400  # for one verb


@cython.final
cdef class Relation:
    """A triple before it is worded.

    Its fact tells of the `focus`, and starts from `topic` if that is not the triple's subject.
    `aligned` are the conjuncts of other lists that `respectively` pairs with its own.
    """

    cdef readonly str kind
    cdef readonly Clause clause
    cdef public Conjunct subject, object, topic
    cdef public object focus, aligned
    cdef readonly Node preposition

    def __cinit__(
        self, str kind, Clause clause not None, Conjunct subject, Conjunct object, focus=(),
        Conjunct topic=None, Node preposition=None,
    ):
        self.kind, self.clause, self.subject, self.object = kind, clause, subject, object
        self.focus, self.topic, self.preposition, self.aligned = focus, topic, preposition, ()

    cpdef dict chosen(self):
        """The conjunct that stands for each list."""
        cdef Conjunct item
        ends = [*self.aligned, self.subject, self.object, self.topic]
        return {item.argument: item for item in ends if item is not None}

    @property
    def is_choice(self):
        """Whether it is one of several, of which the sentence claims only some."""
        cdef Conjunct item
        for item in self.chosen().values():
            if item.alternative:
                return not self._is_negated()
        return False

    cdef bint _is_negated(self) except -1:
        cdef bint is_negated = self.clause.negated
        cdef Conjunct item, end = self.object
        if end is not None and end.node.plays(Role.CLAUSE) and end.argument.gap is None:
            end = None  # to say that it does not work is still to say something
        if end is not None and end.node.plays(Role.OBLIQUE) and end.node.id < self.clause.head.id:
            end = None  # `in no time`; one that denies has already negated its clause
        for item in (self.subject, end):
            if item is not None and item.negated:
                return True
            is_negated &= item is None or not item.contrasted
        return is_negated

    def heads(self, str written, Node verb, tuple context):
        """Its HeadTriple. A verb that is supplied has no node."""
        cdef Conjunct first = self.subject, last = self.object
        cdef Node subject = first and first.node, object_ = last and last.node
        fields = (
            subject and subject.word.form,
            written,
            object_ and object_.word.form,
            self.kind,
            self._is_negated(),
            (first is not None and first.coordinated) or (last is not None and last.coordinated),
            self.clause.governor and self.clause.governor.word.form,
            tuple([lemma_of(modal) for modal in self.clause.modals]),
            _confidence([node for node in (subject, verb, object_) if node is not None]),
            not context,
            context,
        )
        return tuple.__new__(HeadTriple, fields)


cdef _confidence(list nodes):
    """The product of the confidences of the arcs that link these nodes, if they have any."""
    cdef Node node = nodes[len(nodes) - 1]
    cdef double joint = 1
    if node.word.confidence is None:
        return None
    paths = []
    for node in nodes:
        paths.append(path := {})
        while node.parent is not None:
            path[node.id], node = node, node.parent
    links = {id: node for path in paths for id, node in path.items()}
    for id in sorted(links):
        if not all([id in path for path in paths]):
            joint *= links[id].word.confidence or 0
    return round(joint, 3)


@cython.final
cdef class ArgumentSplitter:
    """Finds the things that a tree's arguments name, and the clauses that can state a relation."""

    cdef NodeTree tree
    cdef object words
    cdef dict _items

    def __cinit__(self, NodeTree tree not None, words):
        self.tree, self.words, self._items = tree, words, {}

    cpdef list split(self, list arguments):
        """The conjuncts of all these."""
        cdef list own, found = []
        for argument in arguments:
            if (own := self._items.get(argument)) is None:
                is_named = not self._is_unresolved(argument)
                own = items(argument, self.tree, self.words) if is_named else []
                self._items[argument] = own
            found += own
        return found

    cpdef list combine(self, subjects, objects):
        """Each pair of a subject and an object, unless there would be too many."""
        if len(subjects) * len(objects) <= max(MAX_COMBINATIONS, len(subjects) + len(objects)):
            return [(subject, end) for subject in subjects for end in objects]
        cause = "two long lists share a verb, so each is paired with the other's first item"
        warn(cause, self.tree.sentence.source, self.tree.sentence.line)
        return [*product(subjects[:1], objects), *product(subjects[1:], objects[:1])]

    def relations(self, str kind, Clause clause not None, list ends, bint with_preposition):
        """Those between each of the clause's subjects and each of these arguments."""
        cdef list found = []
        cdef Conjunct end
        for subject, end in self.combine(self.split(clause.subjects), self.split(ends)):
            focus = self._range_start(clause, end) + [end.argument]
            link = end.preposition if with_preposition else None
            found.append(Relation(kind, clause, subject, end, focus, None, link))
        return found

    cdef list _range_start(self, Clause clause, Conjunct end):
        """The start of a range: `lasted to 1990` needs its `from 1980`."""
        cdef Argument each
        if end.node.word.upos != "NUM" or (link := end.preposition) is None:
            return []
        return [
            each
            for each in clause.obliques
            if each.preposition is not None and each.node.last + 1 == end.node.first
            if self.words.ranges.has_pair(each.preposition.word, link.word.form)
        ]

    def complete(self, clauses, bint only_transitive):
        """Those that can stand alone, each after its outer clause."""
        cdef Clause inner, clause
        return [
            clause
            for inner in clauses
            for clause in (inner.outer, inner)
            if clause is not None and (clause.objects or clause.agents or not only_transitive)
            if not self._is_fragment(clause)
        ]

    cdef bint _is_fragment(self, Clause clause) except -1:
        """Whether a clause cannot stand alone.

        `I know what they need` and `Let me see it` have an inner clause that is no sentence.
        """
        cdef Clause top = clause
        cdef Node head = clause.head
        cdef Argument each
        while top.above is not None:
            top = top.above
        if top is not clause and not top.subjects:
            return "Acc" in [item_value(each.node.word.feats, "Case") for each in clause.subjects]
        for each in clause.objects:
            if each.gap is not None and self._is_unresolved(each):
                return True
        for each in clause.subjects:
            if each.gap is not None and each.node.is_in(self.words.quantifiers):
                if is_past(clause.copula or head):
                    return True  # `all who came` does not say that all came
        if not top.head.plays(Role.CLAUSE | Role.NOUN_CLAUSE | Role.ADVERBIAL_CLAUSE):
            return False
        ends = [each.node for each in clause.objects if each.gap is None]
        if clause.copula is not None and not clause.is_outer:
            ends += [head] + head.children_between(Role.ADVERB, head.id - 2, head.id)  # `how big`
        return any([is_relative(end, self.words) for end in ends])

    cdef bint _is_unresolved(self, Argument argument) except -1:
        """Whether an argument names nothing.

        The `what` of `I like what you wrote`, or a `which` that stands for a clause.
        """
        cdef Node node = argument.node, gap = argument.gap
        if gap is not None and gap is not node:
            if is_relative(node, self.words) and node.word.xpos != "DT":
                return True
            has_subject = not all([is_relative(e, self.words) for e in gap.children(SUBJECTS)])
            return has_subject and self._is_range(node)
        if node.plays(SUBJECTS | Role.OBJECT) and needs_noun(node):
            return True  # `your quitting`, or a phrase that was broken off
        if gap is node and node.plays(Role.RELATIVE_CLAUSE) and is_preposition(node):
            return True  # `the best I have been to`
        is_loose = node.parent is not None and node.parent.word.deprel == "advcl:relcl"
        return is_loose and is_relative(node, self.words)

    cdef bint _is_range(self, Node noun) except -1:
        """Whether a clause on the noun only limits a choice: `any book that I have read`."""
        for signs in (self.words.quantifiers, self.words.restrictors):
            if noun.is_in(signs) or noun.has_child_in(Role.DETERMINER | Role.MODIFIER, signs):
                return True
        return has_superlative(noun)
