"""The arcs that bring one treebank's way of marking a construction to the usual one."""

from collections.abc import Iterator

from depparse.triples import morphology
from depparse.triples.nodes import Node
from depparse.triples.roles import SUBJECTS, Role
from depparse.triples.tree import Tree
from depparse.triples.wordlists import WordLists

Arc = tuple[Node, Node | None, str]  # a word, its new head, and its new label
_CLAUSE_LABELS = {"advmod": "advcl", "obj": "ccomp"}
_COMPLEMENTS = (Role.OBJECT, Role.CLAUSE, Role.OPEN_CLAUSE, Role.EXPLETIVE)
_PASSIVE = (Role.PASSIVE_SUBJECT, Role.PASSIVE_AUXILIARY)


def may_be_passive(verb: Node, words: WordLists) -> bool:
    """Whether it is a participle or, in a language that has none, has an agent."""
    cases = (case for oblique in verb[Role.OBLIQUE] for case in oblique[Role.CASE])
    return morphology.is_participle(verb) or (
        verb.word.feats == "_" and any(morphology.is_among(c, words.agent_markers) for c in cases)
    )


def marked_object(noun: Node, tree: Tree, words: WordLists) -> Iterator[Arc]:
    """An object that looks like an oblique: `vio al ladrón`, `boit du lait`, `把门打开`."""
    verb = noun.parent
    if noun.role is not Role.OBLIQUE or not verb or verb.has(*_COMPLEMENTS, *_PASSIVE):
        return
    if noun.id < verb.id:
        is_object = tree.is_caseless and not verb.has(Role.INDIRECT_OBJECT)  # the marker suffices
    else:
        between = (each for each in verb.dependents() if verb.id < each.id < noun.first)
        is_determined = noun.has(Role.DETERMINER, Role.POSSESSOR) and morphology.is_noun(noun)
        is_object = (
            words.verbs_with_marked_objects.has(verb.word)
            and all(each.role is Role.ADVERB for each in between)
            and (is_determined or morphology.is_name(noun))
        )
    if is_object and not words.circumstances.has(noun.word):
        yield noun, verb, "obj"


def has_relative_pronoun(clause: Node) -> bool:
    """Whether it is a relative clause, for which a treebank may have no label of its own."""
    # After a marker it would open a question: `doubt as to who came`.
    limit = min(each.id for each in (clause, *clause.having(Role.MARKER, Role.CASE)))
    pronouns = (each for each in clause.having(*SUBJECTS, Role.OBJECT) if each.id < limit)
    return any("Rel" in (each.word.feature("PronType") or "") for each in pronouns)


def is_controlled(clause: Node, words: WordLists) -> bool:
    """Whether a complement shares its verb's subject, though labelled as a clause of its own."""
    verb, lists = clause.parent, (words.modals, words.subject_control, words.refusals)
    if not verb or clause.has(*SUBJECTS, Role.CLAUSAL_SUBJECT) or clause.id < verb.id:
        return False
    person = clause.word.feature("Person")
    is_subjunctive = "Mood=Sub" in clause.word.feats and person == (
        verb.word.feature("Person") or person
    )
    is_bound = is_subjunctive or "VerbForm=Inf" in clause.word.feats
    return is_bound and any(each.has(verb.word) for each in lists)


def bare_agent(auxiliary: Node) -> Iterator[Arc]:
    """In a Chinese passive the agent follows the auxiliary, and is labelled as a second subject."""
    if (verb := auxiliary.parent) and verb.has(Role.PASSIVE_SUBJECT):
        for noun in verb[Role.SUBJECT]:
            if auxiliary.id < noun.id < verb.id:
                yield noun, verb, "obl:agent"


def negated_clause(negation: Node, words: WordLists) -> Iterator[Arc]:
    """A negation that heads its clause gives way to the verb: `没有人买`, `売りたくない`."""
    for verb in negation.having(Role.CLAUSE, Role.OPEN_CLAUSE, Role.ADVERBIAL_CLAUSE):
        if verb.role is Role.ADVERBIAL_CLAUSE:
            last = verb[Role.AUXILIARY][-1:]
            is_bound = any(e.id + 1 == negation.id and words.modals.has(e.word) for e in last)
        else:
            is_bound = verb.first == negation.id + 1
        if is_bound:
            subjects = [each for each in verb[Role.SUBJECT] if each.id > negation.id]
            yield verb, negation.parent, negation.word.deprel
            yield (negation, subjects[0], "det") if subjects else (negation, verb, "aux")
            for each in negation.dependents():
                if each is not verb:
                    is_topic = subjects and each.role in SUBJECTS
                    yield each, verb, "dislocated" if is_topic else each.word.deprel
            return


def subordinate_clause(head: Node) -> Iterator[Arc]:
    """Some treebanks, such as Danish-DDT, label a clause as they would an adverb or a noun."""
    if label := _CLAUSE_LABELS.get(head.word.deprel):
        yield head, head.parent, label


def topic(noun: Node, words: WordLists) -> Iterator[Arc]:
    """A noun with a topic marker is the subject of a clause that has no other."""
    stem, *suffixes = noun.word.lemma.split("+")
    is_topic = suffixes and suffixes[-1] in words.topic_markers
    is_setting = stem in words.circumstances or not words.settings.isdisjoint(suffixes)
    if is_topic and not is_setting and noun.parent and not noun.parent.having(*SUBJECTS):
        yield noun, noun.parent, "nsubj"
