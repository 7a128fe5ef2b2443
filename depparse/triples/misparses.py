"""The arcs that correct attachments which parsers often get wrong."""

from collections.abc import Iterator

from depparse.triples import morphology
from depparse.triples.conventions import Arc
from depparse.triples.nodes import Node
from depparse.triples.roles import SUBJECTS, Role
from depparse.triples.tree import Tree
from depparse.triples.wordlists import WordLists

_CORE = (*SUBJECTS, Role.OBJECT)


def condition(clause: Node, words: WordLists) -> list[Arc]:
    """A supposed complement is a condition if it has a sign of one that cannot open a question."""
    if clause.parent is None or clause.id > clause.parent.id:
        return []
    signs = [each.word for each in clause.having(Role.MARKER, Role.CASE) if each.id < clause.id]
    is_marked = any(words.conditions.has(w) and not words.questions.has(w) for w in signs)
    if not (is_marked or morphology.has_ending(clause, words.conditions)):
        return []
    return [(clause, clause.parent, "advcl"), *((e, clause, "mark") for e in clause[Role.CASE])]


def stray_negation(node: Node, words: WordLists) -> Iterator[Arc]:
    """A lone negation is no subject or clause. It denies the subject after it, or else its head."""
    is_compound = node.role is Role.NAME_PART and words.negative_heads.has(node.word)
    is_stray = is_compound or node.role in (*SUBJECTS, Role.ADVERBIAL_CLAUSE)
    if is_stray and (head := node.parent) and node.id < head.id:
        nouns = [each for each in head.having(*SUBJECTS) if each.first == node.id + 1]
        yield (node, [*nouns, head][0], "det" if nouns or is_compound else "advmod")


def source(phrase: Node) -> Iterator[Arc]:
    """A phrase like `according to reports` is no complement, even if its head is a verb."""
    is_complement = phrase.role in (Role.CLAUSE, Role.OPEN_CLAUSE)
    if is_complement and phrase.parent and phrase.id < phrase.parent.id:
        yield phrase, phrase.parent, "obl"


def exception(link: Node, tree: Tree, words: WordLists) -> Iterator[Arc]:
    """`everybody but Leo` is one phrase, and not a list."""
    start = link.id + 1 + len(link[Role.NAME_PART])
    if link.id == 1 or start > len(tree.nodes) or link.role not in (Role.CASE, Role.CONJUNCTION):
        return
    other, whole = tree.nodes[start - 1], tree.nodes[link.id - 2]
    whole = tree.nodes[link.id - 3] if whole.role is Role.PUNCTUATION and link.id > 2 else whole
    while other.parent and other.parent.id > link.id and other.parent.first >= whole.id + 1:
        other = other.parent
    while not _is_universal(whole, words):
        if not whole.parent or whole.parent.id > link.id or whole.parent.is_verb:
            return
        whole = whole.parent
    if other.is_verb or other.having(*SUBJECTS, Role.COPULA) or morphology.is_adjective(other):
        return
    if other.role in _CORE and other.parent is whole.parent:
        yield whole, whole.parent, other.word.deprel
    yield other, whole, "nmod"
    yield link, other, "case"


def _is_universal(noun: Node, words: WordLists) -> bool:
    return any(words.universals.has(each.word) for each in [noun, *noun[Role.DETERMINER]])


def gapping(link: Node, tree: Tree) -> Iterator[Arc]:
    """`Anna ordered tea and Ben coffee` has two clauses, of which the second lacks its verb.

    A name is the subject, the object is none, and another name and a bare phrase end the sentence.
    """
    verb, rest = (
        tree.top_down[0],
        [n for n in tree.nodes[link.id :] if n.role is not Role.PUNCTUATION],
    )
    subjects, objects = (
        verb[Role.SUBJECT],
        [n for n in verb[Role.OBJECT] if verb.id < n.id < link.id],
    )
    if not objects and link.id == verb.id + 2:  # `tea and Ben coffee` was taken for one phrase
        objects = [tree.nodes[verb.id]]
    if not (len(rest) > 1 and len(subjects) == len(objects) == 1 and verb.is_verb):
        return
    name, *middle, last = rest
    tags = [each.word.upos for each in (subjects[0], name, objects[0], *middle)]
    is_parallel = tags[:3] == ["PROPN", "PROPN", "NOUN"] and set(tags[3:]) <= {"DET", "ADJ", "NUM"}
    is_bare = objects[0].id == verb.id + 1  # or else `Ben coffee` is no match for it
    is_noun = (
        last.word.upos in ("NOUN", "PROPN") and last.word.form.islower() and (middle or is_bare)
    )
    is_unbroken = last.id - name.id == len(middle) + 1 and link.id - objects[0].id < 3
    if is_parallel and is_unbroken and (is_noun or last.word.upos == "NUM"):
        yield objects[0], verb, "obj"
        yield from [(name, verb, "conj"), (link, name, "cc"), (last, name, "orphan")]
        yield from ((each, last, each.word.deprel) for each in middle)


def indirect_question(adverb: Node) -> Iterator[Arc]:
    """In `explains how he felt`, `how` is no object."""
    for clause in adverb.having(Role.ADVERBIAL_CLAUSE, Role.RELATIVE_CLAUSE)[:1]:
        yield clause, adverb.parent, "ccomp"
        yield adverb, clause, "advmod"


def grounds(verb: Node, words: WordLists) -> Iterator[Arc]:
    """In `accused by police of stealing`, the last phrase is the verb's, and not the noun's."""

    def is_grounds(node: Node) -> bool:
        links = node.having(Role.CASE, Role.MARKER)
        return any(words.grounds.has_pair(verb.word, each.word.form) for each in links)

    if any(map(is_grounds, verb.having(Role.OBLIQUE, Role.ADVERBIAL_CLAUSE))):
        return
    nouns = [each for each in verb.having(Role.OBJECT, Role.AGENT) if each.id > verb.id]
    for noun in nouns:
        nouns += noun.having(Role.MODIFIER, Role.CONJUNCT)
    phrases = [each for noun in nouns for each in noun.having(Role.NOUN_CLAUSE, Role.MODIFIER)]
    phrases = [each for each in phrases if is_grounds(each) and not morphology.is_name(each)]
    # A clause is the likelier. Of nouns the last is, as in `the head of the firm of fraud`.
    if last := max(phrases, key=lambda each: (each.is_verb, each.id), default=None):
        yield last, verb, "advcl" if last.is_verb else "obl"
