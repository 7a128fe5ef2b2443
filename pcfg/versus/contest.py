"""Trains both kinds of parser on the same sentences, and runs them on the same words."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import depparse
from depparse import Sentence
from depparse.corpus.trees import tree_heads
from depparse.files.archive import State
from depparse.progress import track
from depparse.workers.tasks import run_tasks
from pcfg.grammar.grammar import Grammar
from pcfg.parsers.parsing import parse, span_parses
from pcfg.parsers.result import Parse
from pcfg.training import train_span_model
from pcfg.trees.tree import Tree
from pcfg.versus.heads import HeadRules
from pcfg.versus.parallel import Pair, pair_up

_BEAM = 8.0  # wider than the default, so that pruning takes little from the grammar's scores


@dataclass(frozen=True)
class Outcome:
    """One test sentence. The last two are heads converted from the parse and from the gold tree."""

    gold: Pair
    dependency: Sentence
    constituency: Parse
    converted: list[int]
    ceiling: list[int]

    @property
    def heads(self) -> list[int]:
        return tree_heads(self.dependency)


@dataclass(frozen=True)
class Timing:
    """The times to train and to parse, in seconds of one processor."""

    training: float
    parsing: float


@dataclass(frozen=True)
class Contest:
    """The results of both parsers."""

    outcomes: list[Outcome]
    dependency: Timing
    constituency: Timing


def run_contest(
    train: tuple[Iterable[Tree], Iterable[Sentence]],
    test: tuple[Iterable[Tree], Iterable[Sentence]],
    *,
    max_length: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
    neural: bool = False,
    start_from: str | None = None,
    epochs: int | None = None,
) -> Contest:
    """Trains both parsers, and gives each the test words alone.

    `start_from` and `epochs` are for `neural`.
    """
    network = {"start_from": start_from, "epochs": epochs} if neural else None
    training, held_out = pair_up(*train), pair_up(*test)
    held_out = [pair for pair in held_out if not max_length or len(pair.sentence) <= max_length]
    if not held_out:
        raise depparse.InputError(f"no test sentence has {max_length} words or fewer")
    tasks: list[Callable[[], Any]] = [
        partial(_dependency_side, training, held_out, seed, network),
        partial(_constituency_side, training, held_out, seed, network),
    ]
    first, second = track(
        run_tasks(lambda task: task(), tasks, jobs), "Training and parsing", len(tasks)
    )
    outcomes = [
        Outcome(gold, sentence, *rest)
        for gold, sentence, rest in zip(held_out, first[0], second[0], strict=True)
    ]
    return Contest(outcomes, first[1], second[1])


def _dependency_side(
    train: list[Pair], test: list[Pair], seed: int, network: State | None
) -> tuple[list[Sentence], Timing]:
    start = time.process_time()
    settings = {"classifier": "neural", **network} if network else {}
    sentences = [_for_parsing(pair.sentence) for pair in train]
    model = depparse.train(sentences, seed=seed, jobs=1, **settings)
    trained = time.process_time()
    parsed = model.parse([[word.form for word in pair.sentence] for pair in test])
    return parsed, Timing(trained - start, time.process_time() - trained)


def _for_parsing(sentence: Sentence) -> Sentence:
    """A copy with no lemmas or spacing, so that no lemmatizer or tokenizer is trained."""
    words = sentence.copy().words
    for word in words:
        word.lemma = word.misc = "_"
    return Sentence(words)


def _constituency_side(
    train: list[Pair], test: list[Pair], seed: int, network: State | None
) -> tuple[list[tuple[Parse, list[int], list[int]]], Timing]:
    start = time.process_time()
    trees, words = [pair.original for pair in train], [pair.tree.words() for pair in test]
    grammar = (
        train_span_model(trees, seed=seed, **network) if network else Grammar.from_trees(trees)
    )
    trained = time.process_time()
    parses = (
        [parse(grammar, each, beam=_BEAM) for each in words]
        if isinstance(grammar, Grammar)
        else [best for (best,) in span_parses(grammar, words)]
    )
    timing = Timing(trained - start, time.process_time() - trained)
    rules = HeadRules.learn(train, seed)
    return [
        (found, rules.convert(found.tree) if found.tree else [], rules.convert(pair.tree))
        for found, pair in zip(parses, test, strict=True)
    ], timing
