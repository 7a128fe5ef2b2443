# cython: nonecheck=True
"""What a word's form says, from UD features or else from its Penn tag."""

from depparse.corpus.word cimport is_empty, item_value
from depparse.features.spelling cimport plain
from depparse.triples.nodes cimport Node, Role


cpdef bint is_finite(Node node) except -1:
    return "VerbForm=Fin" in node.word.feats or node.word.xpos in ("VBD", "VBP", "VBZ", "MD")


cpdef bint is_infinitive(Node node) except -1:
    return "VerbForm=Inf" in node.word.feats or (node.word.xpos == "VB" and not is_finite(node))


cpdef bint is_participle(Node node) except -1:
    form = item_value(node.word.feats, "VerbForm")
    return form in ("Part", "Ger") or node.word.xpos in ("VBG", "VBN")


cpdef bint is_past(Node node) except -1:
    tense = item_value(node.word.feats, "Tense")
    return tense in ("Past", "Imp") or node.word.xpos in ("VBD", "VBN")


cpdef bint is_plural(Node node) except -1:
    return "Number=Plur" in node.word.feats or node.word.xpos in ("NNS", "NNPS")


cpdef bint is_name(Node node) except -1:
    return node.word.upos == "PROPN" or node.word.xpos in ("NNP", "NNPS")


cpdef bint is_noun(Node node) except -1:
    """Whether it is a common noun."""
    return node.word.upos == "NOUN" or node.word.xpos in ("NN", "NNS")


cpdef bint needs_noun(Node node) except -1:
    """Whether it is an article, or a possessive such as `your`."""
    return node.word.xpos == "PRP$" or item_value(node.word.feats, "PronType") == "Art"


cpdef bint is_adjective(Node node) except -1:
    return node.word.upos == "ADJ" or node.word.xpos.startswith("JJ")


cpdef bint is_preposition(Node node) except -1:
    return node.word.upos in ("ADP", "IN")


cpdef bint has_superlative(Node noun) except -1:
    """Whether it is one, or its adjective or an adverb of either is."""
    cdef Node each
    for each in [noun] + noun.children(Role.MODIFIER):
        if any([_is_superlative(node) for node in [each] + each.children(Role.ADVERB)]):
            return True
    return False


cdef bint _is_superlative(Node node) except -1:
    word = node.word
    return "Degree=Sup" in word.feats or "NumType=Ord" in word.feats or word.xpos == "JJS"


cpdef bint has_ending(Node node, endings) except -1:
    """Whether a lemma that lists its morphemes, as Korean `읽+으면` does, ends in one of these."""
    ending = node.word.lemma
    while ending := ending.partition("+")[2]:
        if ending in endings:
            return True
    return False


cpdef bint is_among(Node particle, words) except -1:
    """Whether it is listed. With its fixed parts it is one word: Japanese `に` `よる` `と`."""
    if not particle.has_child(Role.NAME_PART) or particle.word.form.isascii():
        return particle.is_in(words)
    parts = [particle] + particle.children(Role.NAME_PART)
    return "".join([each.word.form for each in parts]) in words


cpdef bint is_relative(Node node, words) except -1:
    """Whether it is a relative or interrogative word."""
    if pronoun_type := item_value(node.word.feats, "PronType"):
        return "Rel" in pronoun_type or "Int" in pronoun_type
    return node.word.xpos in ("WP", "WDT", "WP$", "WRB") or node.is_in(words.relatives)


cpdef bint is_modal(Node node, words) except -1:
    """Whether it is a modal verb.

    A contraction goes by its lemma, since a tagger may take `'d` for a modal where it is not.
    """
    word = node.word
    is_resolved_contraction = plain(word.form).startswith("'") and word.lemma.isalpha()
    return (word.xpos == "MD" and not is_resolved_contraction) or node.is_in(words.modals)


cpdef str lemma_of(Node node):
    return node.word.form if is_empty(node.word.lemma) else node.word.lemma
