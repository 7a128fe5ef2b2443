"""Links the pronouns of unlabelled text with a teacher, and writes the chains as CoNLL-U.

python -m scripts.english.pronouns CORPORA ENCODER OUTPUT

Some of a transformer's attention heads follow coreference (Clark, Khandelwal, Levy and Manning
2019). The teacher is a small classifier over all of them, which votes with the bundled ranker.
Most pronouns are easy, so more passages are drawn for the ambiguous ones alone.
"""

import random
import re
import sys
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from transformers import AutoModel, AutoTokenizer

import depparse
from depparse import Model, Sentence
from depparse.batch.column import Flags, Rows
from depparse.corpus.corefud import read_mentions
from depparse.entities.candidates import GROUP, NAME, PRONOUN, SPEAKER, SUBJECTS, TRAITS, Table
from depparse.entities.discourse import NO_NAMES
from depparse.entities.pairs import Pairs, pair_features, pairs_of
from depparse.entities.recognizer import NameRecognizer
from depparse.entities.resolver import Resolver
from depparse.entities.resolver_training import GoldChains
from depparse.files.reading import read_lines
from depparse.neural.pretrained.pieces import PieceCutter
from depparse.neural.pretrained.quantised import quantise
from depparse.training.entities import parsed_anew

from .coreference import Marks, gap, marked_document

_PEOPLE = re.compile(r"\b(?:he|him|his|she|her)\b", re.IGNORECASE)
_THINGS = re.compile(r"\b(?:it|its|they|them|their)\b", re.IGNORECASE)
# Each draw's file, the pronouns that it should be rich in, and its passages.
_DRAWS = (("news", _PEOPLE, 200), ("news", _THINGS, 250), ("wikipedia", _PEOPLE, 1200),
          ("wikipedia", _THINGS, 450))  # fmt: skip
_AMBIGUOUS_DRAWS = {"wikipedia": 4_000, "news": 400, "textbooks": 500, "fiction": 700}  # paragraphs
_PASSAGE_WORDS, _LEAST_PRONOUNS = 130, 3
_WINDOW, _BEFORE, _AFTER = 330, 130, 30  # pieces, and the least of them around a pronoun
_TEACHER_VOTE, _RANKER_VOTE = 0.7, 0.4
_EMPTY, _LINKED = 0.1, 0.4  # probabilities


class Reading:
    """Parsed documents, with the pairs of their third-person pronouns."""

    def __init__(self, sentences: Sequence[Sentence], model: Model) -> None:
        pipeline = model._pipeline
        resolver = pipeline[Resolver]
        batches = list(map(pipeline[NameRecognizer], parsed_anew(pipeline, sentences)))
        mentions = list(map(read_mentions, sentences))
        self.gold = GoldChains.of(batches, mentions, resolver.classes, resolver.agreement)
        table, self.forms = self.gold.table, [word.form for each in sentences for word in each]
        self.starts = np.cumsum([0, *map(len, sentences)])
        self.firsts, self.lasts = table["id"] // 2, table["id"] // 2
        offsets = np.cumsum([0, *(len(batch.forms) for batch in batches)])
        names = [(batch.names or NO_NAMES, n) for batch, n in zip(batches, offsets, strict=False)]
        self.firsts[table["kind"] == NAME] = np.concatenate([own.firsts + n for own, n in names])
        self.lasts[table["kind"] == NAME] = np.concatenate([own.lasts + n for own, n in names])
        is_asked = table["is_anaphor"] & (table["class"] > SPEAKER) & self.gold.is_known
        self.pairs = pairs_of(table, np.flatnonzero(is_asked))
        assert resolver.ranker
        features = pair_features(table, self.pairs, resolver.agreement)
        self.log_odds = resolver.ranker.log_odds(features, self.pairs.anaphors)

    def keep_ambiguous(self) -> None:
        """Keeps each `he` or `she` with two people to choose from, and no pronoun to settle it."""
        table, (own, other) = self.gold.table, self.pairs
        is_person = (table["kind"] == NAME) & (table["traits"][:, TRAITS.index("type")] == 1)
        kept = np.zeros(len(own), bool)
        for pronoun in np.unique(own).tolist():
            near = other[own == pronoun]
            near = near[table["sentence"][pronoun] - table["sentence"][near] <= 2]
            since = near[table["kind"][near] == PRONOUN].max(initial=-1)
            people = set(table["entity"][near[is_person[near] & (near > since)]].tolist())
            if len(people) > 1 and _PEOPLE.fullmatch(self.forms[self.firsts[pronoun]]):
                kept |= own == pronoun
        self.pairs, self.log_odds = Pairs(own[kept], other[kept]), self.log_odds[kept]


class Attention:
    """Describes a pair by what each of a transformer's heads and layers makes of its two ends."""

    def __init__(self, encoder: str, sample: str) -> None:
        pieces = AutoTokenizer.from_pretrained(encoder)
        self._cutter = PieceCutter(pieces.backend_tokenizer.to_str(), pieces.mask_token_id)
        self._network = AutoModel.from_pretrained(encoder, attn_implementation="eager")
        given = pieces(sample, return_tensors="pt", truncation=True)
        quantise(self._network.eval().requires_grad_(False), lambda: self._network(**given))

    def features(self, reading: Reading) -> tuple[NDArray[np.float32], Flags]:
        """The features of the pairs that fit in a window, and which those are."""
        table, (own, other), cut = reading.gold.table, reading.pairs, self._cutter(reading.forms)
        pieces, edges = [n for word in cut for n in word], np.cumsum([0, *map(len, cut)])
        firsts, stops, starts = (
            edges[reading.firsts],
            edges[reading.lasts + 1],
            edges[reading.starts],
        )
        documents, sentences = table["document"], table["sentence"]
        found, fits, done = [], np.zeros(len(own), bool), 0
        while done < len(own):
            rows = np.searchsorted(documents, documents[own[done]] + np.arange(2))
            start = max(starts[sentences[rows[0]]], firsts[own[done]] - _BEFORE)
            stop = min(end := starts[sentences[rows[1] - 1] + 1], start + _WINDOW)
            pairs = np.arange(done, np.searchsorted(firsts[own], stop - _AFTER * (stop < end)))
            stop, done = min(stop, starts[sentences[own[pairs[-1]]] + 1]), pairs[-1] + 1
            pairs = pairs[(start <= firsts[other[pairs]]) & (stops[other[pairs]] <= stop)]
            places = firsts[own[pairs]], firsts[other[pairs]], stops[other[pairs]]
            shift, fits[pairs] = len(self._cutter.opening) - start, True
            found.append(self._read(pieces[start:stop], *(each + shift for each in places)))
        own, other = own[fits], other[fits]
        plain = (
            np.eye(PRONOUN + 1)[table["kind"][other]],
            np.log1p(abs(table["top"][own] - table["top"][other])),
            np.minimum(sentences[own] - sentences[other], 3),
            other > own,
            table["function"][other] < SUBJECTS,
        )
        return np.column_stack([np.concatenate(found), *plain]).astype(np.float32), fits

    def _read(self, pieces: list[int], own: Rows, firsts: Rows, stops: Rows) -> NDArray[np.float32]:
        given = torch.tensor([[*self._cutter.opening, *pieces, *self._cutter.closing]])
        read = self._network(given, output_attentions=True, output_hidden_states=True)
        heads, layers = torch.cat(read.attentions, dim=1)[0], torch.cat(read.hidden_states)
        layers = torch.nn.functional.normalize(layers - layers[:, 1:-1].mean(1, True), dim=2)
        pronouns, rows = np.unique(own, return_inverse=True)

        def sums(values: torch.Tensor) -> NDArray[np.float64]:
            running = torch.nn.functional.pad(values.double().cumsum(dim=2), (1, 0)).numpy()
            return np.asarray(running[:, rows, stops] - running[:, rows, firsts])

        lengths = stops - firsts
        parts = (
            np.log(sums(heads[:, pronouns]) + 1e-4),
            np.log(sums(heads[:, :, pronouns].mT) / lengths + 1e-4),
            sums(layers[:, pronouns] @ layers.mT) / lengths,
        )
        return np.concatenate(parts, dtype=np.float32).T


def passages(corpora: Path) -> list[str]:
    """Runs of paragraphs that have several pronouns."""
    chance, found = random.Random(0), dict[str, None]()
    for genre, pronouns, count in _DRAWS:
        runs = [""]
        for paragraph in read_lines(corpora / f"en_text/{genre}.txt.gz"):
            runs += [""] * (len(runs[-1].split()) >= _PASSAGE_WORDS)
            runs[-1] += f"{paragraph}\n\n"
        rich = [r for r in runs if r not in found and len(pronouns.findall(r)) >= _LEAST_PRONOUNS]
        found |= dict.fromkeys(chance.sample(rich, min(count, len(rich))))
    return list(found)


def readings(corpora: Path, model: Model) -> Iterator[tuple[list[Sentence], Reading]]:
    """The passages with all their pronouns, and then other paragraphs with their ambiguous ones."""
    for text in (texts := passages(corpora)):
        yield (sentences := model.parse(text)), Reading(sentences, model)
    used = {paragraph for text in texts for paragraph in text.split("\n\n")}
    for genre, count in _AMBIGUOUS_DRAWS.items():
        lines = read_lines(corpora / f"en_text/{genre}.txt.gz")
        paragraphs = [each for each in lines if each not in used and _PEOPLE.search(each)]
        random.Random(0).shuffle(paragraphs)
        for sentences in map(model.parse, paragraphs):
            (reading := Reading(sentences, model)).keep_ambiguous()
            if len(reading.log_odds):
                yield sentences, reading
                if not (count := count - 1):
                    break


def links(table: Table, own: Rows, other: Rows, odds: NDArray[np.float64]) -> dict[int, int]:
    """The number of the entity of each mention that is to be marked.

    Names and nouns that look alike are one entity, or each would count against the others.
    """
    is_pronoun, rows = table["kind"] == PRONOUN, np.arange(len(table))
    _, alike = np.unique(np.where(is_pronoun, -1 - rows, table["entity"]), return_inverse=True)
    entities, probabilities = dict[int, int](), 1 / (1 + np.exp(-odds))
    for pronoun, group in groupby(range(len(own)), own.tolist().__getitem__):
        best = max(group, key=probabilities.__getitem__)
        if probabilities[best] < _EMPTY:
            entities.setdefault(pronoun, alike[pronoun])
        elif probabilities[best] >= _LINKED:
            entities[pronoun] = entities.setdefault(int(other[best]), alike[other[best]])
    return entities


def marks(reading: Reading, entities: dict[int, int]) -> Marks:
    table, found = reading.gold.table, []
    for row, entity in entities.items():
        number, is_group = int(table["sentence"][row]), table["kind"][row] == GROUP
        span = reading.firsts[row], table["last"][row] if is_group else reading.lasts[row]
        first, last = (int(each - reading.starts[number]) + 1 for each in span)
        found.append((number, first, last, f"e{entity}"))
    return found


def labelled(corpora: Path, encoder: str) -> Iterator[Sentence]:
    model, texts = depparse.load("en-accurate"), passages(corpora)
    attention = Attention(encoder, "".join(texts[::100]))
    gold = [*gap(corpora / "gap/development.tsv.xz"), *depparse.read(corpora / "gum/train.conllu")]
    features, fits = attention.features(reading := Reading(gold, model))
    own, other = (reading.gold.entities[rows[fits]] for rows in reading.pairs)
    is_known = reading.gold.is_known[reading.pairs.candidates[fits]]
    network = MLPClassifier((128,), alpha=0.05, max_iter=8, batch_size=256, random_state=0)
    teacher = make_pipeline(StandardScaler(), network)
    teacher.fit(features[is_known], ((own == other) & (own > 0))[is_known])
    for number, (sentences, reading) in enumerate(readings(corpora, model), 1):
        if len(reading.log_odds):
            features, fits = attention.features(reading)
            chances = teacher.predict_proba(features)[:, 1].clip(1e-6, 1 - 1e-6)
            odds = _TEACHER_VOTE * np.log(chances / (1 - chances))
            odds += _RANKER_VOTE * reading.log_odds[fits]
            own, other = (rows[fits] for rows in reading.pairs)
            entities = links(reading.gold.table, own, other, odds)
            yield from marked_document(f"p{number}", sentences, marks(reading, entities))


def main(corpora: str, encoder: str, output: str) -> None:
    depparse.write(labelled(Path(corpora), encoder), output)


if __name__ == "__main__":
    main(*sys.argv[1:])
