"""Draws the sentences that the teacher will label, as CoNLL-U files of words alone.

python -m scripts.english.sampling CORPORA MODEL SEED FOLDER
"""

import random
import sys
from collections.abc import Iterator
from pathlib import Path

import depparse
from depparse import Model, Sentence
from depparse.batch.batch import batches
from depparse.files.reading import read_lines

# The share of each file's paragraphs that is taken: more of the small ones and the everyday ones.
_SHARES = {
    "academic": 0.19,
    "fiction": 0.3,
    "forum": 0.27,
    "government": 0.13,
    "handbook": 0.4,
    "news": 1.0,
    "recipes": 1.0,
    "speeches": 0.16,
    "technical": 0.25,
    "wikipedia": 0.27,
}
_LONG, _TOO_LONG = 40, 70  # words; long sentences cost the most and are the least often right
_PART_WORDS = 100_000


def sample(corpora: Path, model: Model, seed: int) -> Iterator[Sentence]:
    chance, seen = random.Random(seed), set()
    for name, share in _SHARES.items():
        lines = read_lines(corpora / f"en_text/{name}.txt.gz")
        text = "\n\n".join(line for line in lines if chance.random() < share)
        for sentence in model.tokenize(text):
            forms = tuple(word.form for word in sentence)
            if forms not in seen and len(forms) <= chance.uniform(_LONG, _TOO_LONG):
                seen.add(forms)
                yield Sentence.from_words(forms)


def main(corpora: str, model: str, seed: str, folder: str) -> None:
    parts = batches(sample(Path(corpora), depparse.load(model), int(seed)), _PART_WORDS)
    for number, part in enumerate(parts, 1):
        depparse.write(part, Path(folder, f"{number:02}.conllu"))


if __name__ == "__main__":
    main(*sys.argv[1:])
