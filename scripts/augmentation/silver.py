"""Draws sentences of a language, and has a teacher label them.

They are from its novels. Danish and Norwegian have none, and take each other's text, respelled.
Norwegian and Chinese also take their own treebank's sentences, with some words replaced.

python -m scripts.augmentation.silver CORPORA CODE TEACHER WORDS FOLDER

The parts that FOLDER already has are kept, so the same command goes on after an interruption.
"""

import random
import sys
from collections.abc import Iterable, Iterator
from itertools import chain, cycle, islice
from pathlib import Path

import depparse
from depparse import Model, Sentence
from depparse.batch.batch import batches
from depparse.batch.component import Options, annotate
from depparse.corpus.spacing import as_read
from depparse.files.reading import read_lines

from .danish import Respelling, inverse
from .substitution import Substitution

_SHORT, _LONG, _TOO_LONG = 4, 40, 70  # words
_PART_WORDS, _PARAGRAPHS = 100_000, 200
_REPLACED = 0.1, 0.5  # the least and the greatest share of a sentence's content words
_FOR_A_STUDENT = Options(probabilities=True, hints=True)


def _novels(path: Path, model: Model, chance: random.Random) -> Iterator[Sentence]:
    paragraphs = list(read_lines(path))
    chance.shuffle(paragraphs)
    for start in range(0, len(paragraphs), _PARAGRAPHS):
        for sentence in model.tokenize("\n\n".join(paragraphs[start : start + _PARAGRAPHS])):
            if _SHORT <= len(sentence) <= chance.uniform(_LONG, _TOO_LONG):
                yield sentence


def _treebank(folder: Path) -> list[Sentence]:
    return [
        each for part in ("dev", "train") for each in depparse.read(folder / f"{part}.conllu.xz")
    ]


def _drawn(folder: Path, gold: list[Sentence], model: Model) -> Iterator[Iterable[str]]:
    """The words of each sentence. Other treebanks have other conventions, so their trees go."""
    chance, novels = random.Random(0), folder / "novels.txt.xz"
    if folder.name == "da":
        as_danish = Respelling(gold)
        yield from (map(as_danish, each) for each in _treebank(folder.with_name("nb")))
        return
    if folder.name == "nb":
        danish = _treebank(folder.with_name("da"))
        as_norwegian = inverse(Respelling(danish), gold)
        yield from (map(as_norwegian, each) for each in danish)
    sentences: Iterable[Sentence]
    if novels.exists():
        others = chain.from_iterable(map(depparse.read, sorted(folder.glob("more-*.conllu.xz"))))
        sentences = chain(others, _novels(novels, model, chance))
    else:
        substitution = Substitution(gold, chance)
        sentences = (substitution(each, chance.uniform(*_REPLACED)) for each in cycle(gold))
    yield from ((word.form for word in as_read(each)) for each in sentences)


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
