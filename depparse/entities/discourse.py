"""The discourse model: the entities that a stream has had so far, and the mentions of each."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np

from depparse.batch.batch import Batch, Names, SentenceInfo
from depparse.batch.column import Rows
from depparse.corpus import corefud, entities
from depparse.corpus.entities import MentionSpan, Referent
from depparse.entities.agreement import Agreement
from depparse.entities.aliases import Chain, NameMention, NameTable
from depparse.entities.candidates import (
    FUNCTIONS,
    KEYS,
    NAME,
    OWN_KEYS,
    TITLE,
    TRAITS,
    CandidateFinder,
    Table,
)
from depparse.entities.linking import Choice, Link
from depparse.entities.wording import noun_phrase, text_of

LOOKAHEAD = 200  # sentences, within which a fuller name still names the mentions before it
NO_NAMES = Names(np.empty(0, np.intp), np.empty(0, np.intp), [], np.empty(0))
_TYPE, _BRACKETED, _LENGTH, _FUNCTION = map(
    TRAITS.index, ["type", "bracketed", "length", "function"]
)
_NAME_KEYS = list(map(KEYS.index, ["medium", "fine", "word"]))


class _Held(NamedTuple):
    """A batch that may yet change, with its first word's and sentence's places in the stream.

    `shown` has the first row, last row and kind of each mention to be given out, by its id.
    """

    batch: Batch
    word: int
    sentence: int
    documents: Rows
    shown: dict[int, tuple[int, int, str]]


class Discourse:
    """Takes a stream's batches, and gives each back with its mentions once they are settled.

    `links` has the entity of each mention that has one, by the mention's id. `numbers` has the
    number of each document, with which the ids of its entities start.
    """

    def __init__(
        self, classes: Sequence[str], agreement: Agreement, numbers: Iterator[int] | None = None
    ) -> None:
        self.links: dict[int, Link] = {}
        self._finder, self._agreement = CandidateFinder(classes, agreement.clusters), agreement
        self._classes = classes
        self._held: deque[_Held] = deque()
        self._names, self._document_read = NameTable(), 0
        self._numbers, self._document_given, self._ids = numbers or count(1), 0, iter([""])

    def read(self, batch: Batch) -> Table:
        """The candidates of the next batch, whose names are now linked."""
        word, sentence, names = self._finder.words, self._finder.sentences, batch.names or NO_NAMES
        table, documents = self._finder.read(batch, names)
        self._held.append(held := _Held(batch, word, sentence, documents, {}))
        self._link_names(table, names, held)
        referents = np.searchsorted(table["id"], table["referent"])
        table["entity"], table["gender"] = table["entity"][referents], table["gender"][referents]
        is_named = table["is_apposition"] & (table["kind"][referents] == NAME)
        for noun, name in table[["id", "referent"]][is_named].tolist():
            self.links[noun] = self.links[name]
            self._show_noun(noun)
        return table

    def refer(self, choice: Choice, option: Chain | int, confidence: float) -> None:
        """Links a pronoun of the last batch to one of its options."""
        chain = choice.settle(option, confidence, self.links)
        if not isinstance(option, Chain):
            chain.names.append((0, self._show_noun(option)))
        row = choice.anaphor // 2 - self._held[-1].word
        self._held[-1].shown[choice.anaphor] = row, row, entities.PRONOUN

    def settled(self, is_finished: bool = False) -> Iterator[Batch]:
        """The batches that nothing further on can change."""
        while self._held:
            first, last = self._held[0], self._held[-1]
            is_far = self._finder.sentences >= first.sentence + len(first.documents) + LOOKAHEAD
            if not (is_finished or is_far or first.documents[-1] < last.documents[-1]):
                return
            yield self._marked(self._held.popleft())

    def _link_names(self, table: Table, names: Names, held: _Held) -> None:
        own = table[rows := np.flatnonzero(table["kind"] == NAME)]
        keys, genders = own["keys"].tolist(), self._genders(own)
        places = own[["id", "sentence", "document"]].tolist()
        # `(UN)` stands two words after the name that it abbreviates.
        is_aside = (own["traits"][:, _BRACKETED] > 0) & (
            names.firsts - np.roll(names.lasts, 1) == 2
        )
        is_aside &= own["traits"][:, _BRACKETED] > np.roll(own["traits"][:, _BRACKETED], 1)
        asides = (is_aside & (own["sentence"] == np.roll(own["sentence"], 1))).tolist()
        are_arguments = (own["traits"][:, _FUNCTION] < FUNCTIONS.index("nmod")).tolist()
        spans = zip(names.firsts.tolist(), names.lasts.tolist(), names.types, strict=True)
        chain: Chain | None = None
        numbers, confidences = [], names.confidences.tolist()
        for index, (first, last, type_) in enumerate(spans):
            mention, sentence, document = places[index]
            if document != self._document_read:
                self._names, self._document_read = NameTable(), document
            text = text_of(held.batch, sentence - held.sentence, first, last)
            before = chain if asides[index] and chain and chain.type == type_ == "ORG" else None
            chain = self._names.chain(
                NameMention(
                    text,
                    type_,
                    confidences[index],
                    sentence,
                    mention,
                    genders[index],
                    before,
                    are_arguments[index],
                )
            )
            # A surname has the first name and the title that came with an earlier mention.
            if not chain.keys:
                chain.keys = keys[index][:OWN_KEYS]
            elif keys[index][TITLE] and not chain.keys[TITLE]:
                chain.keys = [old or new for old, new in zip(chain.keys, keys[index], strict=False)]
            keys[index][:OWN_KEYS] = chain.keys
            if sentence <= chain.names[0][0] + LOOKAHEAD:  # later, its type has been given out
                chain.votes[type_] = chain.votes.get(type_, 0) + confidences[index] ** 2
            numbers.append(chain.number)
            genders[index] = chain.gender
            self.links[mention] = Link(chain, confidences[index])
            held.shown[mention] = first, last, entities.NAME
        if numbers:
            table["keys"][rows], table["entity"][rows] = keys, numbers
            table["gender"][rows] = genders

    def _genders(self, names: Table) -> list[int]:
        """A lone name may be a surname, which says nothing."""
        keys, traits = names["keys"], names["traits"]
        first_names = keys[:, _NAME_KEYS] * (traits[:, [_LENGTH]] > 1)
        found = self._agreement.genders(self._classes, first_names, keys[:, TITLE])
        return list((found * (traits[:, _TYPE] == 1)).tolist())

    def _show_noun(self, mention: int) -> str:
        """Makes a mention of the noun with this id, and gives its text."""
        held = next(each for each in reversed(self._held) if each.word <= mention // 2)
        first, last = noun_phrase(held.batch, head := mention // 2 - held.word, bool(mention % 2))
        held.shown[mention] = first, last, entities.NOUN
        return text_of(held.batch, int(held.batch.segments[head]), first, last)

    def _marked(self, held: _Held) -> Batch:
        """The batch with its mentions, also in CorefUD's notation, in place of any that it had."""
        batch, info = held.batch, []
        miscs = list(batch.miscs)
        if "Entity=" in "".join(miscs):
            miscs = list(map(corefud.without_brackets, miscs))
        shown = sorted(held.shown.items(), reverse=True)
        columns = batch.info, batch.starts.tolist(), batch.lengths.tolist(), held.documents.tolist()
        for number, (own, start, length, document) in enumerate(zip(*columns, strict=True)):
            comments = own.comments
            if document != self._document_given or "global.Entity" in "".join(comments):
                comments = corefud.with_header(comments, document != self._document_given)
            if document != self._document_given:
                self._document_given = document
                self._ids = map(f"d{next(self._numbers)}e{{}}".format, count(1))
            mentions = []
            while shown and shown[-1][0] // 2 - held.word < start + length:
                mention, (first, last, kind) = shown.pop()
                chain, confidence = self.links.pop(mention)
                ids = first - start + 1, last - start + 1, mention // 2 - held.word - start + 1
                entity = self._referent(chain, held.sentence + number)
                mentions.append(MentionSpan(*ids, kind, round(confidence, 3), entity))
            for word, value in corefud.brackets(mentions).items() if mentions else ():
                miscs[start + word - 1] = corefud.with_brackets(miscs[start + word - 1], value)
            info.append(SentenceInfo(comments, *own[1:-1], mentions))
        return replace(batch, info=info, miscs=miscs, names=None)

    def _referent(self, chain: Chain, sentence: int) -> Referent:
        name = next(name for since, name in reversed(chain.names) if since <= sentence + LOOKAHEAD)
        if not chain.referent:
            type_ = max(chain.votes, key=chain.votes.__getitem__, default=None)
            chain.referent = Referent(next(self._ids), name, type_)
        elif chain.referent.name is not name:
            chain.referent = chain.referent._replace(name=name)
        return chain.referent
