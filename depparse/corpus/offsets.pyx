"""Where each word stands in its sentence's text. A place is the word's start and end, and its
token's MISC, start and end."""

from depparse.corpus.word cimport Word


def lay_out(list tokens not None, list words not None):
    """The text, and each word's place."""
    cdef list pieces = [], places = []
    cdef Py_ssize_t start = 0, end, within
    cdef str form, misc
    for token in tokens:
        form, misc = token.form, token.misc
        end = start + len(form)
        if isinstance(token, Word):
            places.append((start, end, misc, start, end))
        else:
            parts, within = [word.form for word in words[token.first - 1:token.last]], start
            if "".join(parts) != form:  # `du` does not spell its words, so each gets all of it
                places += [(start, end, misc, start, end)] * len(parts)
            else:
                for part in parts:
                    places.append((within, within + len(part), misc, start, end))
                    within += len(part)
        pieces.append(form if "SpaceAfter=No" in misc else form + " ")
        start += len(pieces[len(pieces) - 1])
    return "".join(pieces), places


def typed_span(list places not None, Py_ssize_t first, Py_ssize_t last):
    """The offsets of the words with these IDs: into the parsed text if they have a TokenRange."""
    if not 0 < first <= len(places) or not 0 < last <= len(places):
        raise IndexError("the sentence has no such word")
    return _offset(places[first - 1], False), _offset(places[last - 1], True)


cdef _offset(tuple place, bint is_end):
    """A token that was broken over lines is longer than its form, so the end counts back."""
    start, _, end = (<str?>place[2]).partition("TokenRange=")[2].partition("|")[0].partition(":")
    if not (start.isdecimal() and len(start) < 20):
        return place[is_end]
    if "SpacesInToken=" in place[2] and end.isdecimal() and len(end) < 20:
        if place[is_end] != place[3]:
            return int(end) - (place[4] - place[is_end])
    return int(start) + place[is_end] - place[3]
