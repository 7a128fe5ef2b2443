"""Where each word stands in its sentence's text. A place is the word's start and end, and its
token's MISC and start."""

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
            places.append((start, end, misc, start))
        else:
            parts, within = [word.form for word in words[token.first - 1:token.last]], start
            if "".join(parts) != form:  # `du` does not spell its words, so each gets all of it
                places += [(start, end, misc, start)] * len(parts)
            else:
                for part in parts:
                    places.append((within, within + len(part), misc, start))
                    within += len(part)
        pieces.append(form if "SpaceAfter=No" in misc else form + " ")
        start += len(pieces[len(pieces) - 1])
    return "".join(pieces), places


def shift(tuple place not None):
    """From the sentence's text to the parsed one, or 0 if the token has no TokenRange."""
    cdef str start = (<str?>place[2]).partition("TokenRange=")[2].partition(":")[0]
    return int(start) - place[3] if start.isdecimal() and len(start) < 20 else 0
