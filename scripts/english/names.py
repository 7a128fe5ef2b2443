"""Labels the names in unlabelled text with a pretrained tagger, as IOB2 files.

python -m scripts.english.names CORPORA TAGGER FOLDER

The parts that FOLDER already has are kept, so the same command goes on after an interruption.
"""

import random
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar

import torch
from transformers import AutoModelForTokenClassification, AutoTokenizer

import depparse
from depparse import Sentence, Word
from depparse.files.reading import read_lines

# The most words that each file gives. Names are densest, and most asked for, in the first two.
_WORDS = {
    "news": 150_000,
    "wikipedia": 330_000,
    "textbooks": 30_000,
    "government": 25_000,
    "forum": 25_000,
    "fiction": 15_000,
    "court": 15_000,
    "dialogue": 10_000,
}
_MORE_WORDS = {"wikipedia": 480_000, "textbooks": 40_000, "forum": 30_000, "speeches": 20_000}
_WEB_WORDS = 110_000  # from the web text of the treebank
_MAX_LENGTH, _MAX_SIGHTINGS, _NAMELESS_SHARE = 60, 2, 0.03
_PART_SENTENCES, _BATCH_SENTENCES = 1000, 16
_MAX_ACRONYM = 4  # letters
_NEW_ITEMS = ("list", "conj", "parataxis", "vocative", "root")
T = TypeVar("T")


def _groups(items: list[T], size: int) -> Iterator[list[T]]:
    return (items[start : start + size] for start in range(0, len(items), size))


def sample(corpora: Path) -> Iterator[list[Sentence]]:
    """The sentences of each part, from two draws. Nearly all have a proper noun that is new."""
    chance, model, sightings = random.Random(0), depparse.load("en"), Counter[str]()

    def novel(sentences: Iterator[Sentence], words: int) -> Iterator[Sentence]:
        for sentence in sentences:
            proper = [word.form for word in sentence if word.upos == "PROPN"]
            is_new = any(sightings[form] < _MAX_SIGHTINGS for form in proper)
            if len(sentence) <= _MAX_LENGTH and (is_new or chance.random() < _NAMELESS_SHARE):
                sightings.update(proper)
                yield sentence
                if (words := words - len(sentence)) <= 0:
                    return

    taken: set[tuple[str, ...]] = set()
    found = list(novel(depparse.read(corpora / "en_ewt/train.conllu"), _WEB_WORDS))
    for draw in _WORDS, _MORE_WORDS:
        for name, words in draw.items():
            lines = list(read_lines(corpora / f"en_text/{name}.txt.gz"))
            chance.shuffle(lines)
            parsed = (s for part in _groups(lines, 500) for s in model.parse("\n\n".join(part)))
            found += novel((s for s in parsed if _forms(s) not in taken), words)
        chance.shuffle(found)
        yield from _groups(found, _PART_SENTENCES)
        taken, found = set(map(_forms, found)), []


def _forms(sentence: Sentence) -> tuple[str, ...]:
    return tuple(word.form for word in sentence)


def _truecased(word: Word) -> str:
    """The teacher finds few names in lower case or in capitals, so it is shown them mended."""
    is_miscased = word.form.islower() or (word.form.isupper() and len(word.form) > _MAX_ACRONYM)
    return word.form.capitalize() if is_miscased and word.upos == "PROPN" else word.form


def _cut_by_tree(tags: list[str], sentence: Sentence) -> Iterator[str]:
    """The teacher runs a list of people together. A name ends where the tree starts a new item."""
    for word, tag in zip(sentence, tags, strict=True):
        yield "B-PER" if tag == "I-PER" and word.relation in _NEW_ITEMS else tag


class Teacher:
    """A transformer that tags word pieces; a word takes the tag of its first piece."""

    def __init__(self, folder: str) -> None:
        self._pieces = AutoTokenizer.from_pretrained(folder)
        network = AutoModelForTokenClassification.from_pretrained(folder).eval()
        self._tags = network.config.id2label
        linear = {torch.nn.Linear: torch.ao.quantization.per_channel_dynamic_qconfig}
        quantize: Any = torch.ao.quantization.quantize_dynamic
        self._network = quantize(network, linear)

    @torch.inference_mode()
    def tags(self, sentences: list[list[str]]) -> Iterator[list[str]]:
        pieces = self._pieces(
            sentences, is_split_into_words=True, padding=True, truncation=True, return_tensors="pt"
        )
        for row, best in enumerate(self._network(**pieces).logits.argmax(2).tolist()):
            firsts = dict(reversed(list(zip(pieces.word_ids(row), best, strict=True))))
            yield [self._tags[firsts.get(word, 0)] for word in range(len(sentences[row]))]


def main(corpora: str, tagger: str, folder: str) -> None:
    teacher = Teacher(tagger)
    Path(folder).mkdir(exist_ok=True)
    for number, part in enumerate(sample(Path(corpora)), 1):
        if (path := Path(folder, f"{number:02}.iob2")).exists():
            continue
        lines: list[str] = []
        for group in _groups(sorted(part, key=len), _BATCH_SENTENCES):
            shown = [list(map(_truecased, sentence)) for sentence in group]
            for sentence, tags in zip(group, teacher.tags(shown), strict=True):
                lines += map("{}\t{}\n".format, _forms(sentence), _cut_by_tree(tags, sentence))
                lines.append("\n")
        (unfinished := path.with_suffix(".part")).write_text("".join(lines), "utf-8")
        unfinished.rename(path)


if __name__ == "__main__":
    main(*sys.argv[1:])
