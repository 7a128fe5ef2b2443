"""A word of a sentence. It is compiled because every step touches every word."""

cimport cython

COLUMNS = ("id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc")


@cython.no_gc
cdef class Word:
    """A node of the tree. `id` counts from 1; `head` is 0 for a root and None if unparsed."""

    def __init__(
        self,
        int id,
        str form not None,
        str lemma not None = "_",
        str upos not None = "_",
        str xpos not None = "_",
        str feats not None = "_",
        head=None,
        str deprel not None = "_",
        str deps not None = "_",
        str misc not None = "_",
    ):
        self.id, self.form, self.lemma, self.upos, self.xpos = id, form, lemma, upos, xpos
        self.feats, self.head, self.deprel, self.deps, self.misc = feats, head, deprel, deps, misc

    @property
    def pos(self):
        """Column 4, or column 5 where that is empty."""
        return pos_of(self)

    @property
    def relation(self):
        """DEPREL without its subtype."""
        return self.deprel.partition(":")[0]

    @property
    def confidence(self):
        """The probability that HEAD and the relation are right, if MISC has one."""
        try:
            return None if (value := item_value(self.misc, "Confidence")) is None else float(value)
        except ValueError:
            return None

    def feature(self, name):
        """The value of one morphological feature, such as `Number`."""
        return item_value(self.feats, name)

    def columns(self):
        return (
            self.id, self.form, self.lemma, self.upos, self.xpos,
            self.feats, self.head, self.deprel, self.deps, self.misc,
        )

    def __eq__(self, other):
        return self.columns() == other.columns() if isinstance(other, Word) else NotImplemented

    def __reduce__(self):
        return Word, self.columns()

    def __repr__(self):
        items = [f"{name}={value!r}" for name, value in zip(COLUMNS, self.columns())]
        return f"Word({', '.join(items)})"


cdef Word new_word(int id, str form, str misc):
    cdef Word word = Word.__new__(Word)
    word.id, word.form, word.misc = id, form, misc
    word.lemma = word.upos = word.xpos = word.feats = word.deprel = word.deps = "_"
    return word


cdef tuple _ESTIMATES = ("Confidence=", "HeadProbs=", "LabelProbs=")


cpdef bint has_confidence(str misc):
    """Whether MISC says how sure a parser was of its tree."""
    return "Confidence=" in misc or "Probs=" in misc


cpdef str without_confidence(str misc):
    if not has_confidence(misc):
        return misc
    return "|".join([item for item in misc.split("|") if not item.startswith(_ESTIMATES)]) or "_"


cpdef item_value(str column, str name):
    """The value of `name` in a column of `Name=Value|...` items."""
    cdef Py_ssize_t stop, start = column.find(name), size = len(column)
    while start >= 0:
        stop = start + len(name)
        if start == 0 or column[start - 1] == "|":
            if stop == size or column[stop] == "|":
                return ""
            if column[stop] == "=":
                start = column.find("|", stop)
                return column[stop + 1 : size if start < 0 else start]
        start = column.find(name, start + 1)
    return None


def has_item(list words not None, str name not None):
    """Whether the MISC of any of these Words has this text."""
    cdef Py_UCS4 first = name[0]
    for word in words:
        if first in (<Word?>word).misc and name in (<Word>word).misc:  # the first test is cheaper
            return True
    return False
