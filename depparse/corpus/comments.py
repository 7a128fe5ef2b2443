"""The comments that CoNLL-U requires, and those that place a sentence in its document."""

from collections.abc import Iterable, Iterator

from depparse.corpus.sentence import Sentence

_OPENINGS = ("newdoc", "newpar")


def opens(sentence: Sentence, unit: str) -> bool:
    """Whether the sentence starts a `newdoc` or a `newpar`, with or without an id."""
    return any(_keyword(comment) == unit for comment in sentence.comments)


def supply_comments(sentence: Sentence, name: object) -> None:
    """A sentence with comments of its own is CoNLL-U already, and stays as it is."""
    if not sentence.comments:
        sentence.comments = [f"# sent_id = {name}", f"# text = {sentence.joined_tokens()}"]


def in_documents(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Gives each sentence the id of the last `newdoc` comment."""
    document = None
    for sentence in sentences:
        if opens(sentence, "newdoc"):
            document = sentence.metadata("newdoc id") or None
        sentence.document = sentence.document or document
        yield sentence


def opened_once(parses: list[Sentence]) -> list[Sentence]:
    """In an n-best list, only the first tree of a sentence opens its paragraph and document."""
    for sentence in parses:
        if sentence.metadata("rank") not in (None, "1"):
            sentence.comments = [c for c in sentence.comments if _keyword(c) not in _OPENINGS]
    return parses


def _keyword(comment: str) -> str:
    return comment[1:].lstrip().partition(" ")[0].rstrip()
