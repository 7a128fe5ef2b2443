"""Writes sentences to a file as they come."""

import re
from collections.abc import Iterable, Iterator
from copy import copy
from itertools import chain, pairwise

from depparse.corpus.comments import opens, supply_comments
from depparse.corpus.formatting import FORMATS
from depparse.corpus.plus import join_conllu, standalone_conllu
from depparse.corpus.sentence import EMPTY, Sentence
from depparse.corpus.tokenlists import SentenceLike, as_sentence
from depparse.files.reading import StrPath
from depparse.files.writing import write_text
from depparse.startup import lazy_pattern

_CONLLX_NAME = lazy_pattern(r"\.(conllx?|tab|dp)(\.gz|\.bz2|\.xz)?$", re.IGNORECASE)


def write(sentences: Iterable[SentenceLike], path: StrPath, *, to: str = "conllu") -> None:
    """Write `conllu`, `conllx` or `json`. An earlier file stays intact until the last sentence."""
    if to not in FORMATS:
        raise ValueError(f"unknown format {to!r}; choose from {', '.join(FORMATS)}")
    given = map(as_sentence, sentences)
    if to == "conllu":
        write_text(join_conllu(map(standalone_conllu, _as_valid_conllu(given))), path)
    else:
        write_text(map(FORMATS[to], given), path)


def without_projective_heads(sentence: Sentence) -> Sentence:
    """The sentence without CoNLL-X's PHEAD and PDEPREL, which stand in DEPS and MISC."""
    if any(word.deps.isdigit() for word in sentence.words):
        sentence = sentence.copy()
        for word in sentence.words:
            word.deps = word.misc = EMPTY
    return sentence


def _as_valid_conllu(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Adds what CoNLL-U requires. What may have been read from it is left as it was."""
    for number, (sentence, following) in enumerate(pairwise(chain(sentences, [Sentence([])])), 1):
        is_foreign = sentence.line is None or _CONLLX_NAME.search(sentence.source or "")
        if is_foreign and not sentence.comments:
            supply_comments(sentence := copy(without_projective_heads(sentence)), number)
        if sentence.source is None and sentence.document and opens(following.comments, "newdoc"):
            last = (sentence := sentence.copy()).tokens()[-1]  # UD wants a space between documents
            last.misc = last.misc.replace("SpaceAfter=No|TokenRange", "TokenRange")
        yield sentence
