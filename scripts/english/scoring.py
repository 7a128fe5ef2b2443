"""Scores a model's names and pronouns from raw text. docs/results.md describes the measures.

python -m scripts.english.scoring CORPORA MODEL [dev|test]
"""

import sys
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path

import depparse
from depparse import Document, Entity, Model, Sentence
from depparse.corpus.corefud import read_mentions
from depparse.corpus.iob import read_iob
from depparse.corpus.offsets import lay_out

from .coreference import gap_rows, gap_span

_SUBJECTS = ("he", "she", "it", "they")


def f1(right: int, found: int, wanted: int) -> str:
    shares = right / max(found, 1), right / wanted, 2 * right / (found + wanted)
    return "precision {:.1%}, recall {:.1%}, F1 {:.1%}".format(*shares)


def entity_at(document: Document, start: int) -> Entity | None:
    """The entity of the pronoun that starts there."""
    for entity in document.entities:
        if any(each.start == start and each.kind == "pronoun" for each in entity.mentions):
            return entity
    return None


def gap(model: Model, path: Path) -> str:
    """A candidate counts as chosen if a name or noun of the pronoun's entity ends within it."""
    rows, counts = gap_rows(path), Counter[tuple[bool, bool]]()
    documents = model.parse_documents([row["Text"] for row in rows], entities=True)
    for row, document in zip(rows, documents, strict=True):
        entity = entity_at(document, int(row["Pronoun-offset"]))
        for name in "AB":
            span = gap_span(row, name)
            is_chosen = bool(entity and any(each.end - 1 in span for each in entity.mentions))
            counts[is_chosen, row[f"{name}-coref"] == "TRUE"] += 1
    right = counts[True, True]
    return f1(right, right + counts[True, False], right + counts[False, True])


def names(model: Model, path: Path, treebank: Path) -> str:
    """Exact spans and types, on the running text of the treebank that the names were marked in."""
    marked = {}  # by their sentences' letters, as the files differ in order and in tokens
    for sentence, own in read_iob(path):
        edges = [0, *accumulate(len(word.form) for word in sentence)]
        marked["".join(w.form for w in sentence)] = [(edges[a - 1], edges[b], t) for a, b, t in own]
    wanted, texts = set(), []
    for number, (text, sentences) in enumerate(documents_of(treebank)):
        texts.append(text)
        for sentence, places in sentences:
            offsets = [n for start, end in places for n in range(start, end)]
            for start, end, kind in marked["".join(word.form for word in sentence)]:
                wanted.add((number, offsets[start], offsets[end - 1] + 1, kind))
    found = {
        (number, mention.start, mention.end, entity.type)
        for number, document in enumerate(model.parse_documents(texts, entities=True))
        for entity in document.entities
        for mention in entity.mentions
        if mention.kind == "name"
    }
    return f1(len(found & wanted), len(found), len(wanted))


def subjects(model: Model, treebank: Path) -> str:
    """Of the facts about he, she, it or they: how many are resolved, and how many of those rightly.

    A link is right if the entity's last name or noun before the pronoun, or else its first after,
    ends in a gold mention of the pronoun's chain, which starts there too but for a title.
    """
    gold, counts = list(documents_of(treebank)), Counter[str]()
    parsed = model.parse_documents([text for text, _ in gold], entities=True)
    for (_, sentences), document in zip(gold, parsed, strict=True):
        spans = [
            (places[each.first - 1][0], places[each.last - 1][1], each.entity)
            for sentence, places in sentences
            for each in read_mentions(sentence)
        ]
        for start, end, is_resolved in _pronoun_subjects(document):
            counts["all"] += 1
            if is_resolved and (entity := entity_at(document, start)):
                named = [each for each in entity.mentions if each.kind != "pronoun"]
                nearest = [*named[:1], *(each for each in named if each.start < start)][-1]
                chains = {chain for *span, chain in spans if span == [start, end]}
                around = [s for s in spans if s[0] <= nearest.end - 1 < s[1]]
                counts["resolved"] += 1
                counts["right"] += any(
                    chain in chains and -20 < first - nearest.start < 6
                    for first, _, chain in around
                )
    shares = counts["resolved"] / counts["all"], counts["right"] / counts["resolved"]
    return "{:.1%} of {} resolved, {:.1%} of those rightly".format(
        shares[0], counts["all"], shares[1]
    )


def _pronoun_subjects(document: Document) -> Iterator[tuple[int, int, bool]]:
    for triple in document.triples("all"):
        subject, resolved = triple.fact.subject, triple.resolved or triple.fact
        for span in filter(None, (triple.offsets.subject, triple.offsets.object)):
            if subject.lower() in _SUBJECTS and document.text[slice(*span)] == subject:
                yield *span, resolved.subject != subject
                break


Placed = tuple[Sentence, list[tuple[int, int]]]


def documents_of(treebank: Path) -> Iterator[tuple[str, list[Placed]]]:
    """Each document's running text, and its sentences with the offsets of their words."""
    text, placed = "", list[Placed]()
    for sentence in depparse.read(treebank):
        if placed and sentence.metadata("newdoc id") is not None:
            yield text, placed
            text, placed = "", []
        text += "\n\n" * any(each.startswith("# newpar") for each in sentence.comments)
        own, places = lay_out(sentence.tokens(), sentence.words)
        placed.append((sentence, [(len(text) + a, len(text) + b) for a, b, *_ in places]))
        text += own
    yield text, placed


def main(folder: str, name: str, part: str = "dev") -> None:
    corpora, model = Path(folder), depparse.load(name)
    print("GAP:", gap(model, corpora / "gap/validation.tsv.xz"))
    uner, ewt = corpora / f"uner/{part}.iob2.xz", corpora / f"en_ewt/{part}.conllu"
    print("Names:", names(model, uner, ewt))
    print("GUM's subjects:", subjects(model, corpora / f"gum/{part}.conllu"))


if __name__ == "__main__":
    main(*sys.argv[1:])
