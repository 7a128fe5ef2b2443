"""Draws sentences of a language, and has a teacher label them.

They are from its novels, or for Danish, which has none, from respelled Norwegian.

python -m scripts.languages.silver CORPORA CODE TEACHER WORDS FOLDER

The parts that FOLDER already has are kept, so the same command goes on after an interruption.
"""

import random
import sys
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

import depparse
from depparse import Model, Sentence
from depparse.batch.batch import batches
from depparse.batch.component import Options, annotate
from depparse.corpus.spacing import as_read
from depparse.files.reading import read_lines

from .danish import Respelling

_SHORT, _LONG, _TOO_LONG = 4, 40, 70  # words
_PART_WORDS, _PARAGRAPHS = 100_000, 200
_FOR_A_STUDENT = Options(probabilities=True, hints=True)


def _novels(path: Path, model: Model, chance: random.Random) -> Iterator[Sentence]:
    paragraphs = list(read_lines(path))
    chance.shuffle(paragraphs)
    for start in range(0, len(paragraphs), _PARAGRAPHS):
        for sentence in model.tokenize("\n\n".join(paragraphs[start : start + _PARAGRAPHS])):
            if _SHORT <= len(sentence) <= chance.uniform(_LONG, _TOO_LONG):
                yield sentence


def _drawn(folder: Path, gold: list[Sentence], model: Model) -> Iterator[Iterable[str]]:
    """The words of each sentence. Other treebanks have other conventions, so their trees go."""
    if folder.name == "da":
        respelled, norwegian = Respelling(gold), folder.parent.glob("nb/*.conllu.xz")
        for path in sorted(path for path in norwegian if not path.name.startswith("test")):
            yield from (map(respelled, each) for each in depparse.read(path))
        return
    others = chain.from_iterable(map(depparse.read, sorted(folder.glob("more-*.conllu.xz"))))
    for each in chain(others, _novels(folder / "novels.txt.xz", model, random.Random(0))):
        yield (word.form for word in as_read(each))


def _annotations(sentences: Iterable[Sentence]) -> set[str]:
    words = chain.from_iterable(sentences)
    return {each for word in words for each in (word.deprel, word.xpos, *word.feats.split("|"))}


def main(corpora: str, code: str, teacher: str, words: str, output: str) -> None:
    folder = Path(corpora, "languages", code)
    gold = list(depparse.read(folder / "train.conllu.xz"))
    model = depparse.train(gold, start_from=teacher, only="words", language=code)
    bare = map(Sentence.from_words, _drawn(folder, gold, model))
    parts, known = batches(bare, _PART_WORDS), _annotations(gold)
    Path(output).mkdir(exist_ok=True)
    for number, part in enumerate(islice(parts, int(words) // _PART_WORDS), 1):
        if not (path := Path(output, f"{number:02}.conllu")).exists():
            labelled = annotate(model._pipeline, sorted(part, key=len), _FOR_A_STUDENT)
            # The teacher may slip into the labels of another of its languages.
            depparse.write((each for each in labelled if _annotations([each]) <= known), path)


if __name__ == "__main__":
    main(*sys.argv[1:])
