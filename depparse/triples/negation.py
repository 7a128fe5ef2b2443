"""Whether a clause or an argument is negated."""

from depparse.triples.morphology import is_among
from depparse.triples.nodes import Node
from depparse.triples.roles import Role
from depparse.triples.tree import Tree
from depparse.triples.wordlists import WordLists

_MODIFIERS = (Role.NEGATION, Role.ADVERB, Role.DETERMINER, Role.CONJUNCTION, Role.CASE)
_CARRIERS = (Role.ADVERB, Role.AUXILIARY, Role.COPULA)  # as in "no longer"
_HELPERS = (Role.AUXILIARY, Role.PASSIVE_AUXILIARY, Role.COPULA, Role.MARKER)
_POSSIBLE_NEGATORS = _MODIFIERS + _HELPERS
_RESTRICTOR_REACH = 4


def negators(node: Node, tree: Tree, words: WordLists) -> list[Node]:
    if not node.has(*_POSSIBLE_NEGATORS):
        return []
    found, modifiers = [], node.having(*_MODIFIERS)
    for carrier in node.having(*_CARRIERS):
        if carrier.has_dependents:
            modifiers += carrier.having(*_MODIFIERS)
    for modifier in modifiers:
        if is_negator(modifier, words) and not _is_restricted(modifier, tree, words):
            found.append(modifier)
    helpers = node.having(*_HELPERS)
    if node.is_verb and tree.is_caseless:  # where a fixed expression may be taken for a compound
        helpers += [each for each in node[Role.NAME_PART] if each.id > node.id]
    for helper in helpers:
        parts = helper[Role.NAME_PART] if helper.role is not Role.MARKER else ()
        for each in (
            (helper, *parts) if parts and not words.restrictors.has(helper.word) else [helper]
        ):
            if _is_negative_helper(each, tree, words):
                found.append(helper)
    for marker in node[Role.MARKER] if words.prohibitions else ():
        if is_among(marker, words.prohibitions):  # after a negation it says "must"
            return [] if found else [marker]
    return found


def _is_negative_helper(node: Node, tree: Tree, words: WordLists) -> bool:
    """Whether an auxiliary negates its verb, as in Japanese, Korean and Finnish."""
    is_negative = is_negator(node, words) or is_negative_verb(node, words)
    return is_negative and not is_not_only(node, tree, words)


def is_negative_verb(node: Node, words: WordLists) -> bool:
    """Whether its own form negates it. A lemma may list its morphemes."""
    word = node.word
    return "Polarity=Neg" in word.feats or word.lemma.partition("+")[0] in words.negative_stems


def is_negative_argument(node: Node, tree: Tree, words: WordLists) -> bool:
    """Whether an argument is negated, as `nobody`, `no plan` and `not pears` are."""
    is_pronoun = node.word.upos != "NOUN"  # French `personne` is also a noun
    if node.word.feature("PronType") == "Neg" or (
        is_pronoun and words.negative_pronouns.has(node.word)
    ):
        return True
    return bool(negators(node, tree, words))


def is_negator(node: Node, words: WordLists) -> bool:
    word = node.word
    return node.role is Role.NEGATION or "=Neg" in word.feats or words.negations.has(word)


def is_not_only(node: Node, tree: Tree, words: WordLists) -> bool:
    """Whether this is either word of `not only`, which together say nothing of one conjunct."""
    start = node.id - 1 - words.restrictors.has(node.word)
    pair = tree.nodes[max(start, 0) : start + 2]
    return len(pair) == 2 and words.restrictors.has(pair[1].word) and is_negator(pair[0], words)


def _is_restricted(negator: Node, tree: Tree, words: WordLists) -> bool:
    """Whether a negator is part of `not only` or `ne ... que`, which affirm."""
    following = tree.nodes[negator.id - 1 : negator.id + _RESTRICTOR_REACH]
    return is_not_only(negator, tree, words) or any(
        node.role is Role.ADVERB and words.distant_restrictors.has(node.word) for node in following
    )
