"""The enhanced graph of a tree. It has no empty nodes, so `orphan` stays as it is."""

from dataclasses import replace

from depparse.batch.batch import Batch
from depparse.batch.column import Column
from depparse.corpus.sentence import EMPTY, Sentence
from depparse.enhanced.markers import marked_label
from depparse.triples.clause import Clause
from depparse.triples.clauses import ClauseReader
from depparse.triples.morphology import is_relative
from depparse.triples.nodes import Node
from depparse.triples.roles import AUXILIARIES, SUBJECTS, Role, Roles
from depparse.triples.tree import Tree
from depparse.triples.wordlists import word_lists_for

_MAX_SHARED = 50  # heads that a conjunct takes over, so that long lists stay linear
_ROLES = Roles()
_UNSHARED_LABELS = ("root", "conj", "parataxis", "punct", "list", "orphan", "flat", "ref")


def with_enhanced(trees: Batch) -> Batch:
    """The batch with DEPS filled from its trees, in place of any graphs and empty nodes."""
    deps = [cell for sentence in trees.sentences() for cell in enhanced_deps(sentence)]
    info = [each._replace(empty_nodes=()) if each.empty_nodes else each for each in trees.info]
    return replace(trees, info=info, deps=Column.of(deps))


def enhanced_deps(sentence: Sentence) -> list[str]:
    """The DEPS of each word."""
    graph = _Graph(Tree(sentence, _ROLES))
    return [
        "|".join(f"{head}:{label}" for head, label in sorted(own.items()) if label != EMPTY)
        or EMPTY
        for own in graph.heads[1:]
    ]


class _Graph:
    """`heads` has, for each word's ID, the label of the edge from each of its heads."""

    def __init__(self, tree: Tree) -> None:
        self.tree, self.words = tree, word_lists_for(tree.sentence.words, None)
        self.clauses = ClauseReader(tree, self.words).clauses
        self.heads: list[dict[int, str]] = [{} for _ in range(len(tree.nodes) + 1)]
        self.subjects: dict[Node, list[Node]] = {}
        for node in tree.nodes:
            self._add(node.parent, node, node.word.deprel)
        for node in tree.top_down:
            if node.role is Role.RELATIVE_CLAUSE and node.parent:
                self._link_antecedent(node, node.parent)
        for node in tree.top_down:
            if node.has_dependents or node.role in (Role.CONJUNCT, Role.OPEN_CLAUSE):
                self._link_subjects(node)
        for node in tree.top_down:
            if node.role is Role.CONJUNCT and node.parent:
                self._share_heads(node, node.parent)

    def _add(
        self, head: Node | None, dependent: Node, label: str, case: Node | None = None
    ) -> None:
        """Adds an edge, whose marker is that of `case` if the dependent stands in for that word."""
        if head is not dependent:
            marked = marked_label(label, case or dependent, self.words)
            self.heads[dependent.id].setdefault(head.id if head else 0, marked)

    def _link_antecedent(self, verb: Node, noun: Node) -> None:
        """The noun takes the place of its relative pronoun, or of the gap."""
        if pronoun := self._relative_word(verb):
            self.heads[pronoun.id] = {noun.id: "ref"}
            if pronoun is verb:  # `the man that he is`
                for child in verb.having(*SUBJECTS):
                    self._add(noun, child, child.word.deprel)
                self.heads[verb.id][noun.id] = verb.word.deprel
            else:
                label = "obl" if pronoun.role is Role.ADVERB else pronoun.word.deprel
                self._add(pronoun.parent, noun, label, pronoun)
            return
        clauses = [verb]
        for node in clauses:
            clauses += node.having(Role.OPEN_CLAUSE, Role.CONJUNCT)
            if clause := self.clauses.get(node):
                self._fill_gap(clause, noun)

    def _fill_gap(self, clause: Clause, noun: Node) -> None:
        if any(each.gap and each.node is noun for each in clause.objects):
            self._add(clause.head, noun, "obj")

    def _relative_word(self, verb: Node) -> Node | None:
        for node in self.tree.nodes[verb.first - 1 : verb.id]:
            if is_relative(node, self.words) and node.role is not Role.MARKER:
                return None if node.role is Role.DETERMINER else node
        return None

    def _own_subjects(self, node: Node) -> list[Node]:
        """A word's subjects in the tree, with the antecedent for a relative pronoun."""
        return [self._referent(e) for e in node.having(*SUBJECTS, Role.CLAUSAL_SUBJECT)]

    def _referent(self, node: Node) -> Node:
        nouns = [head for head, label in self.heads[node.id].items() if label == "ref"]
        return self.tree.nodes[nouns[0] - 1] if nouns else node

    def _link_subjects(self, node: Node) -> None:
        """Gives a conjunct the first one's subject, and an infinitive its controller."""
        subjects, parent = self._own_subjects(node), node.parent
        self.subjects[node] = subjects
        if subjects or parent is None or node[Role.EXPLETIVE]:
            return
        if node.role is Role.OPEN_CLAUSE:
            subjects, subtype = self._controllers(parent, node), ":xsubj"
        elif node.role is Role.CONJUNCT and self._is_predicate(node):
            subjects = self.subjects.get(parent, [])
            subtype = ":xsubj" * (parent.role is Role.OPEN_CLAUSE)
        else:
            return
        self.subjects[node], clause = subjects, self.clauses.get(node)
        is_passive = clause.passive if clause else "Voice=Pass" in node.word.feats
        for subject in subjects:
            relation = "csubj" if subject.role is Role.CLAUSAL_SUBJECT else "nsubj"
            self._add(node, subject, relation + (subtype or ":pass" * is_passive))

    def _is_predicate(self, conjunct: Node) -> bool:
        first = conjunct.parent
        is_nominal = not (conjunct.is_verb or conjunct.having(Role.COPULA, *AUXILIARIES))
        return not (is_nominal and first and first.is_verb and conjunct.word.upos != "ADJ")

    def _controllers(self, verb: Node, node: Node) -> list[Node]:
        """The triples' rules know the controller, unless it is a subject that was shared here."""
        clause, infinitive = self.clauses.get(verb), self.clauses.get(node)
        if clause and infinitive and infinitive.subjects is not clause.subjects:
            return [each.node for each in infinitive.subjects]
        objects = verb[Role.INDIRECT_OBJECT] or verb[Role.OBJECT]
        if objects and not infinitive:  # a predicative, as in `made it red`
            return list(map(self._referent, objects))
        return self.subjects.get(verb, [])

    def _share_heads(self, conjunct: Node, first: Node) -> None:
        for head, label in list(self.heads[first.id].items())[:_MAX_SHARED]:
            is_own, is_below = head == first.word.head, first.first <= head <= first.last
            is_shared = label.partition(":")[0] not in _UNSHARED_LABELS
            if head and is_shared and (is_own or not is_below):
                unmarked = first.word.deprel if is_own else label
                self._add(self.tree.nodes[head - 1], conjunct, unmarked)
