"""The comments that CoNLL-U requires, and those that place a sentence in its document."""

from collections.abc import Iterable, Iterator

from depparse.corpus.sentence import Sentence

_OPENINGS = ("newdoc", "newpar")


def opens(comments: Iterable[str], unit: str) -> bool:
    """Whether a sentence's comments start a `newdoc` or a `newpar`, with or without an id."""
    for comment in comments:  # noqa: SIM110 (a generator takes twice as long)
        if unit in comment and _keyword(comment) == unit:
            return True
    return False


def supply_comments(sentence: Sentence, name: object) -> None:
    """Gives `sent_id` and `text` to a sentence that has no comments at all."""
    if not sentence.comments:
        sentence.comments = [f"# sent_id = {name}", f"# text = {sentence.joined_tokens()}"]


def in_documents(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Gives each sentence the id of the last `newdoc` comment."""
    document = None
    for sentence in sentences:
        if opens(sentence.comments, "newdoc"):
            document = sentence.metadata("newdoc id") or None
        sentence.document = sentence.document or document
        yield sentence


def without_openings(comments: Iterable[str]) -> list[str]:
    """The comments other than those that start a document or a paragraph."""
    return [comment for comment in comments if _keyword(comment) not in _OPENINGS]


def _keyword(comment: str) -> str:
    return comment[1:].lstrip().partition(" ")[0].rstrip()
