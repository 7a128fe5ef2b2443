"""The look-up of lemmas in a dictionary. Every new word of a text comes through here."""

cimport cython

from depparse.corpus.word cimport is_empty
from depparse.features.spelling cimport plain

ANY_FEATURES = "*"


cpdef str short_entry(str form, str pos):
    return f"{plain(form)}\t{pos}"


cpdef str long_entry(str entry, tag):
    return f"{entry}\t{tag.xpos}\t{tag.feats}"


cpdef bint is_address(str form) except -1:
    """Whether the form is a mail or web address."""
    return len(form) > 1 and ("@" in form or "://" in form or form.startswith("www."))


@cython.final
cdef class LemmaTable:
    """A lemmatizer's dictionary, with the keys of its `contractions`.

    With `keeps_names`, an unknown word that is an address or has one of the `name_tags` is its own
    lemma.
    """

    cdef dict entries, contractions
    cdef set irregular  # the entries that have exceptions for some tags
    cdef frozenset name_tags
    cdef bint keeps_names

    def __cinit__(self, dict entries not None, contractions, name_tags, bint keeps_names):
        self.entries, self.name_tags, self.contractions = entries, frozenset(name_tags), {}
        self.keeps_names = keeps_names
        self.irregular = {key[:_second_tab(key)] for key in entries if _second_tab(key) > 0}
        for key in contractions:
            form, _, pos = key.partition("\t")
            self.contractions[f"{form.upper()}\t{pos}"] = key
        self.contractions.update(zip(contractions, contractions))

    def look_up(self, list types not None, dict guesses not None):
        """Each word type's lemma or contraction's key, and the places of the types with none.

        `guesses` has lemmas for types that the dictionary lacks.
        """
        cdef list lemmas = [], unknown = []
        for word_type in types:
            form, tag, is_first = word_type
            if not (lemma := self._lemma(form, tag, is_first)):
                lemma = guesses.get(word_type)
            if not lemma:
                unknown.append(len(lemmas))
            lemmas.append(lemma)
        return lemmas, unknown

    cdef _lemma(self, str form, tag, bint is_first):
        cdef str entry, pos = tag.upos
        pos = tag.xpos if is_empty(pos) else pos
        entry = short_entry(form, pos)
        if key := self.contractions.get(entry):
            return key
        lemma = self.entries.get(entry)
        if not lemma and pos not in self.name_tags and (is_first or form.isupper()):
            lemma = self.entries.get(entry := f"{plain(form).lower()}\t{pos}")
        if lemma and entry in self.irregular:
            lemma = self.entries.get(f"{entry}\t{tag.xpos}\t{ANY_FEATURES}", lemma)
            return self.entries.get(long_entry(entry, tag), lemma)
        if lemma or not self.keeps_names:
            return lemma
        form = plain(form)
        return form if (pos in self.name_tags or is_address(form)) and not form.isdigit() else None


cdef Py_ssize_t _second_tab(str entry) except -2:
    return entry.find("\t", entry.find("\t") + 1)
