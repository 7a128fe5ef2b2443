"""Lemmas by analogy: a word changes as the known words with its longest ending do.

It serves a language whose words have too many kinds of ending for a classifier to have a class for
each, as when every chain of suffixes is spelt out in the lemma.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable

from depparse.batch.batch import Tag

Endings = dict[str, str]  # from an ending and a tag, parted by a tab, to the lemma's ending

_LONGEST = 8  # characters


def by_analogy(endings: Endings, form: str, tag: Tag) -> str:
    """The lemma that the form's longest known ending gives, or "" if it has none."""
    for kind in _kinds(tag):
        for cut in _cuts(form):
            if (new := endings.get(f"{form[cut:]}\t{kind}")) is not None:
                return form[:cut] + new
    return ""


def learn_endings(examples: Iterable[tuple[str, Tag, str]]) -> Endings:
    """Learns from distinct forms with their tags and lemmas.

    An ending is kept if it is right for more words than the shorter ones are.
    """
    groups = defaultdict[tuple[int, int, str], list[tuple[str, Tag, str]]](list)
    for form, tag, lemma in examples:
        for rank, kind in enumerate(_kinds(tag)):
            for cut in _cuts(form):
                groups[-rank, len(form) - cut, f"{form[cut:]}\t{kind}"].append((form, tag, lemma))
    endings: Endings = {}
    for (_, size, key), own in sorted(groups.items()):
        changes = Counter(
            lemma[cut:]
            for form, _, lemma in own
            if lemma[: (cut := len(form) - size)] == form[:cut]
        )
        for new, count in changes.most_common(1):
            if count > sum(by_analogy(endings, form, tag) == lemma for form, tag, lemma in own):
                endings[key] = new
    return endings


def _kinds(tag: Tag) -> tuple[str, ...]:
    """The whole tag, which is asked first, and no tag at all."""
    return f"{tag.upos} {tag.xpos}", ""


def _cuts(form: str) -> range:
    return range(max(1, len(form) - _LONGEST), len(form) + 1)
