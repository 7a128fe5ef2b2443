"""What a word's form says, from UD features or else from its Penn tag."""

from depparse.features.spelling import plain
from depparse.triples.nodes import Node, WordList
from depparse.triples.roles import Role
from depparse.triples.wordlists import WordLists


def is_finite(node: Node) -> bool:
    return "VerbForm=Fin" in node.word.feats or node.word.xpos in ("VBD", "VBP", "VBZ", "MD")


def is_infinitive(node: Node) -> bool:
    return "VerbForm=Inf" in node.word.feats or (node.word.xpos == "VB" and not is_finite(node))


def is_participle(node: Node) -> bool:
    return node.word.feature("VerbForm") in ("Part", "Ger") or node.word.xpos in ("VBG", "VBN")


def is_past(node: Node) -> bool:
    return node.word.feature("Tense") in ("Past", "Imp") or node.word.xpos in ("VBD", "VBN")


def is_plural(node: Node) -> bool:
    return "Number=Plur" in node.word.feats or node.word.xpos in ("NNS", "NNPS")


def is_name(node: Node) -> bool:
    return node.word.upos == "PROPN" or node.word.xpos in ("NNP", "NNPS")


def is_noun(node: Node) -> bool:
    """Whether it is a common noun."""
    return node.word.upos == "NOUN" or node.word.xpos in ("NN", "NNS")


def needs_noun(node: Node) -> bool:
    """Whether it is an article, or a possessive such as `your`."""
    return node.word.xpos == "PRP$" or node.word.feature("PronType") == "Art"


def is_adjective(node: Node) -> bool:
    return node.word.upos == "ADJ" or node.word.xpos.startswith("JJ")


def is_preposition(node: Node) -> bool:
    return node.word.upos in ("ADP", "IN")


def is_superlative(node: Node) -> bool:
    word = node.word
    return "Degree=Sup" in word.feats or "NumType=Ord" in word.feats or word.xpos == "JJS"


def has_ending(node: Node, endings: WordList) -> bool:
    """Whether a lemma that lists its morphemes, as Korean `읽+으면` does, ends in one of these."""
    ending = node.word.lemma
    while ending := ending.partition("+")[2]:
        if ending in endings:
            return True
    return False


def is_among(particle: Node, words: WordList) -> bool:
    """Whether it is listed. With its fixed parts it is one word: Japanese `に` `よる` `と`."""
    if particle.word.form.isascii() or not (parts := particle[Role.NAME_PART]):
        return words.has(particle.word)
    return "".join(each.word.form for each in [particle, *parts]) in words


def is_relative(node: Node, words: WordLists) -> bool:
    """Whether it is a relative or interrogative word."""
    if pronoun_type := node.word.feature("PronType"):
        return "Rel" in pronoun_type or "Int" in pronoun_type
    return node.word.xpos in ("WP", "WDT", "WP$", "WRB") or words.relatives.has(node.word)


def is_modal(node: Node, words: WordLists) -> bool:
    """Whether it is a modal verb.

    A contraction goes by its lemma, since a tagger may take `'d` for a modal where it is not.
    """
    word = node.word
    is_resolved_contraction = plain(word.form).startswith("'") and word.lemma.isalpha()
    return (word.xpos == "MD" and not is_resolved_contraction) or words.modals.has(word)
