"""Varies silver names as people type them: in lower case, in capitals, and in bare lists.

python -m scripts.english.name_variations FOLDER OUTPUT
"""

import random
import sys
from collections.abc import Iterator
from pathlib import Path

from depparse.corpus.iob import read_iob
from depparse.files.writing import write_text

Tagged = list[tuple[str, str]]  # a sentence's words, each with its IOB2 tag

_LOWER_SHARE, _UPPER_SHARE = 0.14, 0.01
_MAX_LENGTH = 28  # words; who writes in lower case writes short sentences
_LISTS = 400


def _tagged(folder: Path) -> Iterator[Tagged]:
    for path in sorted(folder.glob("*.iob2")):
        for sentence, names in read_iob(path):
            tags = ["O"] * len(sentence)
            for first, last, type_ in names:
                tags[first - 1 : last] = [f"B-{type_}", *[f"I-{type_}"] * (last - first)]
            yield [(word.form, tag) for word, tag in zip(sentence, tags, strict=True)]


def variations(sentences: list[Tagged], chance: random.Random) -> Iterator[Tagged]:
    for sentence in sentences:
        if len(sentence) <= _MAX_LENGTH and (draw := chance.random()) < _LOWER_SHARE + _UPPER_SHARE:
            recase = str.lower if draw < _LOWER_SHARE else str.upper
            yield [(recase(form), tag) for form, tag in sentence]
    people = [
        sentence[start : start + 2]
        for sentence in sentences
        for start in range(len(sentence) - 2)
        if [tag for _, tag in sentence[start : start + 3]] == ["B-PER", "I-PER", "O"]
    ]
    for _ in range(_LISTS):
        yield [word for name in chance.sample(people, chance.randint(2, 4)) for word in name]


def main(folder: str, output: str) -> None:
    varied = variations(list(_tagged(Path(folder))), random.Random(0))
    write_text(("".join(f"{form}\t{tag}\n" for form, tag in s) + "\n" for s in varied), output)


if __name__ == "__main__":
    main(*sys.argv[1:])
