"""The loops that touch each word of a text: making it, tagging it, and looking up its lemma."""

from depparse.corpus.word cimport Word, is_empty, new_word, pos_of

import re

from depparse.corpus.spacing import escape_spaces
from depparse.features.spelling import plain
from depparse.text.typography import without_terminal_codes

ANY_FEATURES = "*"
_SPACE = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")


def token_forms(str text not None, const Py_ssize_t[:] starts, const Py_ssize_t[:] ends):
    cdef Py_ssize_t index
    return [text[starts[index]:ends[index]] for index in range(min(len(starts), len(ends)))]


def make_words(str text not None, list starts not None, list ends not None, Py_ssize_t offset):
    """The words of one sentence, and its text. `starts` also has the start of what follows."""
    cdef list words = [], written = []
    cdef Py_ssize_t start, end, following
    cdef str form, typed, gap, misc
    for start, end, following in zip(starts, ends, starts[1:]):
        form, gap = text[start:end], text[end:following]
        if gap == " ":
            misc = ""
        else:
            misc = f"SpacesAfter={escape_spaces(gap)}|" if gap else "SpaceAfter=No|"
        if end - start > 1 and not form.isalnum() and _SPACE.search(form):
            typed, form = form, _SPACE.sub(" ", without_terminal_codes(form))
            if form != typed:
                misc = f"{misc}SpacesInToken={escape_spaces(typed)}|"
        misc = f"{misc}TokenRange={offset + start}:{offset + end}"
        words.append(new_word(len(words) + 1, form, misc))
        written.append(form)
        if gap:
            written.append(" ")
    return words, "".join(written).rstrip(" ")


def lacks_tags(words, bint upos, bint xpos, bint feats):
    """Whether one of the named columns has a gap. For FEATS that takes the whole sentence."""
    cdef Word word
    for item in words:
        word = <Word?>item
        if (upos and is_empty(word.upos)) or (xpos and is_empty(word.xpos)):
            return True
        feats = feats and is_empty(word.feats)
    return feats


def apply_tags(sentences, tags):
    """An empty FEATS is a value, not a gap, on a tagged word in a sentence that has features."""
    cdef Word word
    cdef bint featureless
    remaining = iter(tags)
    for sentence in sentences:
        featureless = lacks_tags(sentence.words, False, False, True)
        for word, tag in zip(sentence.words, remaining):
            if is_empty(word.feats) and (featureless or is_empty(pos_of(word))):
                word.feats = tag[2]
            if is_empty(word.upos):
                word.upos = tag[0]
            if is_empty(word.xpos):
                word.xpos = tag[1]


def given_tags(sentences):
    """The row numbers of the words that come with a tag, by (UPOS, XPOS)."""
    cdef dict given = {}
    cdef Py_ssize_t row = 0
    cdef Word word
    for sentence in sentences:
        for item in sentence.words:
            word = <Word?>item
            if not is_empty(pos_of(word)):
                given.setdefault((word.upos, word.xpos), []).append(row)
            row += 1
    return given


cpdef str short_entry(Word word):
    return f"{plain(word.form)}\t{pos_of(word)}"


cpdef str long_entry(str entry, Word word):
    return f"{entry}\t{word.xpos}\t{word.feats}"


def look_up_lemmas(
    sentences,
    dict dictionary not None,
    set has_exceptions not None,
    frozenset name_tags not None,
    dict contractions not None,
):
    """Fill in the missing lemmas that the dictionary has.

    Gives the words that remain, and by their entries the sentence and index of contractions.
    """
    cdef list unknown = []
    cdef dict contracted = {}
    cdef Py_ssize_t index
    cdef Word word
    for sentence in sentences:
        for index, item in enumerate(sentence.words):
            word = <Word?>item
            if not is_empty(word.lemma):
                continue
            if (entry := short_entry(word)) in contractions:
                contracted.setdefault(entry, []).append((sentence, index))
                continue
            lemma = dictionary.get(entry)
            if lemma is None and pos_of(word) not in name_tags and (
                word.id == 1 or word.form.isupper()
            ):
                lemma = dictionary.get(entry := f"{plain(word.form).lower()}\t{pos_of(word)}")
            if lemma is None:
                unknown.append(word)
            elif entry in has_exceptions:
                lemma = dictionary.get(f"{entry}\t{word.xpos}\t{ANY_FEATURES}", lemma)
                word.lemma = dictionary.get(long_entry(entry, word), lemma)
            else:
                word.lemma = lemma
    return unknown, contracted
