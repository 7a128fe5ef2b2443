"""Writes sentences to a file as they come."""

from collections.abc import Iterable

from depparse.corpus.formatting import FORMATS
from depparse.corpus.tokenlists import SentenceLike, as_sentence
from depparse.files.reading import StrPath
from depparse.files.writing import write_text


def write(sentences: Iterable[SentenceLike], path: StrPath, *, to: str = "conllu") -> None:
    """Write `conllu`, `conllx` or `json`. An earlier file stays intact until the last sentence."""
    if to not in FORMATS:
        raise ValueError(f"unknown format {to!r}; choose from {', '.join(FORMATS)}")
    write_text((FORMATS[to](as_sentence(sentence)) for sentence in sentences), path)
