"""CorefUD's notation: mentions as brackets in MISC, such as `Entity=(e1-person-2` and `e1)`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from depparse.corpus.entities import MentionSpan
from depparse.corpus.sentence import EMPTY, Sentence
from depparse.corpus.word import Word, item_value
from depparse.startup import lazy_pattern

HEADER = "# global.Entity = eid-etype-head-other"
ETYPES = {"PER": "person", "ORG": "organization", "LOC": "place"}
# These name the entities of an Entity= item, and mean nothing without it.
_ITEMS = ("Entity=", "Bridge=", "SplitAnte=", "Split=")
_BRACKET = r"\(([^()]+)(\))?|([^()]+)\)"
_ONE_BRACKET, _BRACKETS = lazy_pattern(_BRACKET), lazy_pattern(f"(?>{_BRACKET})+")


class GoldMention(NamedTuple):
    """A mention that a treebank marks: its entity's id and type, and its first and last word."""

    entity: str
    etype: str
    first: int
    last: int


def read_mentions(sentence: Sentence) -> list[GoldMention]:
    """The mentions of a sentence. Those made of empty nodes alone are left out."""
    found: list[GoldMention] = []
    waiting: dict[str, list[tuple[str, int, Word]]] = defaultdict(list)
    for value, word, first, last in _values(sentence):
        if not _BRACKETS.fullmatch(value):
            raise sentence.error(f"Entity={value} is not a series of `(id-type` and `id)`", word)
        for opening, closes, closing in _ONE_BRACKET.findall(value):
            entity, etype = f"{opening or closing}-".split("-")[:2]
            if opening:
                waiting[entity].append((etype, first, word))
            if not waiting[entity]:
                raise sentence.error(f"Entity= closes {entity}, which is not open", word)
            if closes or closing:
                etype, start, _word = waiting[entity].pop()
                found.append(GoldMention(entity.partition("[")[0], etype, start, last))
    for entity, opened in waiting.items():
        if opened:
            cause = f"Entity= opens {entity}, which the sentence does not close"
            raise sentence.error(cause, opened[0][2])
    return [each for each in found if each.first <= each.last]


def _values(sentence: Sentence) -> Iterator[tuple[str, Word, int, int]]:
    """Each Entity= value with its word, and the IDs at which a mention there starts and ends."""
    items = [(word.misc, word, word.id, word.id) for word in sentence.words]
    for node in sentence.empty_nodes:
        word = sentence.words[max(node.after - 1, 0)]
        items.append((node.line.rpartition("\t")[2], word, node.after + 1, node.after))
    for misc, *place in sorted(items, key=lambda item: item[2] + item[3]):
        if "Entity=" in misc and (value := item_value(misc, "Entity")) is not None:
            yield value, *place  # type: ignore[misc]


def brackets(mentions: Sequence[MentionSpan]) -> dict[int, str]:
    """The value of Entity= for each word ID at which a mention starts or ends."""
    values: dict[int, str] = defaultdict(str)
    singles = []
    for first, last, head, _, confidence, entity in sorted(mentions, key=_outer_first):
        etype = ETYPES.get(entity.type or "", entity.type or "")
        opening = f"({entity.id}-{etype}-{head - first + 1}-confidence:{confidence:.2f}"
        if first == last:
            singles.append((first, f"{opening})"))
        else:
            values[first] += opening
            values[last] = f"{entity.id}){values[last]}"
    for word, single in singles:
        values[word] = values[word] + single if "(" in values[word] else single + values[word]
    return values


def _outer_first(mention: MentionSpan) -> tuple[int, int]:
    return mention.first, -mention.last


def with_brackets(misc: str, value: str) -> str:
    return f"Entity={value}" if misc == EMPTY else f"Entity={value}|{misc}"


def without_brackets(misc: str) -> str:
    return "|".join(item for item in misc.split("|") if not item.startswith(_ITEMS)) or EMPTY


def with_header(comments: Sequence[str], opens_document: bool) -> list[str]:
    """The comments with no header of another notation, and with HEADER if a document starts."""
    kept = [comment for comment in comments if not comment.startswith("# global.Entity")]
    if opens_document:
        kept.insert(sum(each.startswith(("# newdoc", "# global.")) for each in kept), HEADER)
    return kept
