#!/usr/bin/env python3
"""Feeds the readers and loaders damaged files. Anything but a result or an InputError is a find."""

import argparse
import sys
import tempfile
import time
import traceback
import warnings
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

import numpy as np

import depparse
import pcfg
from depparse.features.export import oracle_examples
from depparse.features.sets import load_features
from depparse.files.archive import ArchiveFormat
from depparse.model.model import MODEL_FORMAT
from pcfg.grammar.grammar import GRAMMAR_FORMAT
from pcfg.parsers.parsing import ALGORITHMS

ROOT = Path(__file__).parents[1]
SAVED = ROOT / "tests/saved"
PIECES = [
    *"\t\n\r #()[]|\"'_-.+=0 19\0\u2028\u200d\u0301\ufeff²",
    "\n\n",
    "->",
    "9" * 30,
    "1-2",
    "nan",
]
VALUES: list[Any] = [None, -1, 0, 1, 2**40, 0.5, float("nan"), "", "x", "a\tb", [], [[]], {}, True]
TEXT = "The storm didn't break Ada's 3 windows. Du é!"


def damage_bytes(source: Path, target: Path, random: Random) -> None:
    data = bytearray(source.read_bytes()[: random.choice([300, 1500])].rpartition(b"\n")[0])
    for _ in range(random.randint(1, 4)):
        start, other = random.randint(0, len(data)), random.randint(0, len(data))
        choices = [random.choice(PIECES).encode()] * 5 + [b"", random.randbytes(2)]
        data[start : start + random.choice([0, 1, 1, 9])] = random.choice(
            [*choices, data[other:][:60]]
        )
    target.write_bytes(data)


def damage_archive(kind: ArchiveFormat, source: Path, target: Path, random: Random) -> None:
    """Changes one value, and saves with a good checksum so that the loader has to look inside."""
    state = kind.load(source, dict)
    holder: Any = state
    while True:
        key = random.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not (isinstance(holder[key], dict | list) and holder[key] and random.random() < 0.9):
            break
        holder = holder[key]
    holder[key] = _damaged(holder[key], random)
    kind.save(state, target)


def _damaged(value: Any, random: Random) -> Any:
    if isinstance(value, np.ndarray) and value.size:
        noisy = value.copy()
        noisy.view(np.uint8).flat[random.randrange(value.nbytes)] = random.randrange(256)
        shapes = [value[:-1], value[:0], value[..., :1], value[None], value.ravel()[:1].reshape(())]
        return random.choice([noisy, noisy, noisy, *shapes, value.view(np.uint8), None])
    if isinstance(value, list | str) and value and random.random() < 0.6:
        return random.choice([value[:-1], value[1:], value * 2])
    return random.choice(VALUES)


def use_treebank(path: Path) -> None:
    for sentence in depparse.read(path):
        sentence.to_conllu(), sentence.to_svg(), sentence.draw(), sentence.triples("all")
        depparse.oracle(sentence)


def use_input(model: depparse.Model, path: Path) -> None:
    for sentence in model.parse_file(path):
        sentence.to_conllu(), sentence.triples("all")


def use_templates(sentence: depparse.Sentence, path: Path) -> None:
    list(oracle_examples([sentence], load_features(path)).rows)


def use_trees(path: Path) -> None:
    trees = list(pcfg.read_trees(path))
    pcfg.evaluate(trees, trees), [tree.to_svg() for tree in trees]
    for plain in (True, False):
        pcfg.parse(pcfg.Grammar.from_trees(trees, plain=plain), trees[0].words())


def use_grammar(path: Path) -> None:
    grammar = pcfg.load(path)
    for words in (["Ada", "saw", "the", "comet"], ["Ada", "wrote", "the", "notes", "."], []):
        for algorithm in ALGORITHMS:
            str(pcfg.parse(grammar, words, algorithm).tree)
        pcfg.Forest(grammar, words).best(3)


def use_model(path: Path) -> None:
    model = depparse.load(path)
    for sentence in [*model.parse(TEXT), *model.nbest(TEXT, 2, confidence=True)[0]]:
        sentence.to_conllu()


def targets() -> dict[str, tuple[Callable[[Path, Random], None], Callable[[Path], None]]]:
    sample, model = ROOT / "corpora/sample.conllu", depparse.load(SAVED / "linear-1.model")
    texts: dict[str, tuple[Path, Callable[[Path], None]]] = {
        "treebank": (sample, use_treebank),
        "conll input": (sample, partial(use_input, model)),
        "text": (ROOT / "README.md", partial(use_input, model)),
        "templates": (
            ROOT / "depparse/features/rich.features",
            partial(use_templates, next(depparse.read(sample))),
        ),
        "trees": (ROOT / "corpora/sample.mrg", use_trees),
        "rules": (ROOT / "corpora/toy.gr", use_grammar),
    }
    grammar = partial(damage_archive, GRAMMAR_FORMAT, SAVED / "learned-1.grammar")
    return {
        **{name: (partial(damage_bytes, source), use) for name, (source, use) in texts.items()},
        **{
            p.name: (partial(damage_archive, MODEL_FORMAT, p), use_model)
            for p in SAVED.glob("*.model")
        },
        "learned grammar": (grammar, use_grammar),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    # A bounds check that fails in a function which may not raise ends up here.
    unraised: list[BaseException | None] = []
    sys.unraisablehook = lambda report: unraised.append(report.exc_value)
    folder, random, finds = Path(tempfile.mkdtemp()), Random(arguments.seed), set()
    runs: Counter[str] = Counter()
    everything, deadline = sorted(targets().items()), time.monotonic() + arguments.seconds
    while time.monotonic() < deadline:
        name, (damage, use) = random.choice(everything)
        damage(path := folder / "current", random)
        runs[name] += 1
        try:
            use(path)
            if unraised:
                raise IndexError(unraised.pop())
        except depparse.InputError:
            pass
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            if (find := (name, place.filename, place.lineno)) not in finds:
                finds.add(find)
                print(
                    *find,
                    repr(error)[:200],
                    path.replace(folder / f"find-{len(finds)}"),
                    flush=True,
                )
        unraised.clear()
    print(f"{runs.total():,} files, {len(finds)} finds")
    sys.exit(bool(finds))


if __name__ == "__main__":
    main()
