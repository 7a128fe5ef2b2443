"""Writes plain sentences that show which pronouns go with each name and noun, as text to count.

python -m scripts.english.genders CORPORA ENCODER NAMES OUTPUT

A masked language model gives the shares, so the sentences are model-labelled. NAMES is a folder of
IOB2 files, whose people add to the names that the model has as whole words.
"""

import random
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from transformers import AutoModelForMaskedLM, AutoTokenizer

import depparse
from depparse.corpus.iob import read_iob
from depparse.files.writing import write_text
from depparse.neural.pretrained.quantised import quantise

_PRONOUNS = ("his", "her", "its", "their")
# The model makes little of a text's first word, so the subject comes second.
_FRAMES = ("But {} lost {} place.", "Today {} is known for {} past.")
_SURNAMES = ("Miller", "Novak", "Khan", "Silva", "Weber", "Clarke", "Moreno", "Sato")
_NOUNS, _NOUN_SENTENCES, _LONE_SENTENCES = 6000, 5, 4
_PERSON = 0.8  # the least share of `his` and `her` for a capitalised word to be a person's name
_BATCH = 64


class Cloze:
    """Asks a masked language model which possessive follows a subject."""

    def __init__(self, encoder: str) -> None:
        self.pieces = AutoTokenizer.from_pretrained(encoder)
        self._network = AutoModelForMaskedLM.from_pretrained(encoder).eval().requires_grad_(False)
        self._pronouns = [self.pieces.encode(f" {each}")[1] for each in _PRONOUNS]
        self._network.lm_head.decoder = _rows_of(self._network.lm_head.decoder, self._pronouns)
        sample = ["the judge", "Ada Novak", "Rome", "the bridge", "the police", "Tom"]
        quantise(self._network.base_model, lambda: self.shares(sample, _FRAMES))

    def shares(self, subjects: Sequence[str], frames: Sequence[str]) -> NDArray[np.float32]:
        """A row for each subject, with each pronoun's probability, averaged over the frames."""
        texts = [f.format(each, self.pieces.mask_token) for each in subjects for f in frames]
        order, found = np.argsort(list(map(len, self.pieces(texts).input_ids))), []
        for start in range(0, len(texts), _BATCH):
            chosen = [texts[number] for number in order[start : start + _BATCH]]
            given = self.pieces(chosen, padding=True, return_tensors="pt")
            scores = self._network(**given).logits[given.input_ids == self.pieces.mask_token_id]
            found.append(scores.softmax(dim=1).numpy())
        shares = np.concatenate(found)[np.argsort(order)]
        return np.asarray(shares.reshape(len(subjects), len(frames), -1).mean(axis=1))


def _rows_of(layer: torch.nn.Linear, rows: list[int]) -> torch.nn.Linear:
    small = torch.nn.Linear(layer.in_features, len(rows)).requires_grad_(False)
    small.load_state_dict({name: each[rows] for name, each in layer.state_dict().items()})
    return small


def _sentences(subjects: Sequence[str], shares: NDArray[np.float32]) -> Iterator[str]:
    """A sentence for each subject, with the pronouns in proportion to their shares."""
    quantiles = (np.arange(len(subjects)) + 0.5) / len(subjects)
    for subject, pronoun in zip(subjects, np.searchsorted(shares.cumsum(), quantiles), strict=True):
        yield _FRAMES[0].format(subject, _PRONOUNS[pronoun])


def sentences(corpora: Path, cloze: Cloze, names: Path) -> Iterator[str]:
    nouns = Counter(
        word.form
        for genre in ("wikipedia", "news")
        for sentence in depparse.load("en").parse_file(corpora / f"en_text/{genre}.txt.gz")
        for word in sentence
        if word.xpos == "NN" and word.form.isalpha() and word.form.islower()
    )
    phrases = [f"the {noun}" for noun, _ in nouns.most_common(_NOUNS)]
    for phrase, shares in zip(phrases, cloze.shares(phrases, _FRAMES), strict=True):
        yield from _sentences([phrase] * _NOUN_SENTENCES, shares)

    words = {cloze.pieces.decode(number) for number in range(len(cloze.pieces))}
    words = {word[1:] for word in words if word[0] == " " and word[1:].lower() not in nouns}
    first_names = {
        sentence.words[name.first - 1].form
        for path in names.glob("*.iob2")
        for sentence, own in read_iob(path)
        for name in own
        if name.type == "PER" and name.first < name.last
    }
    lone = sorted(w for w in words | first_names if w.isalpha() and w.istitle() and len(w) > 2)
    people = []
    for word, shares in zip(lone, cloze.shares(lone, _FRAMES[:1]), strict=True):
        if shares[:2].sum() >= _PERSON:
            people.append(word)
            yield from _sentences([word] * _LONE_SENTENCES, shares)
    whole = cloze.shares([f"{word} {_SURNAMES[0]}" for word in people], _FRAMES[:1])
    for word, shares in zip(people, whole, strict=True):
        yield from _sentences([f"{word} {surname}" for surname in _SURNAMES], shares)


def main(corpora: str, encoder: str, names: str, output: str) -> None:
    found = list(sentences(Path(corpora), Cloze(encoder), Path(names)))
    random.Random(0).shuffle(found)  # since a name is counted once in each stretch of text
    write_text((f"{sentence}\n\n" for sentence in found), output)


if __name__ == "__main__":
    main(*sys.argv[1:])
