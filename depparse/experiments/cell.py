"""One parser, trained and measured. Results are plain JSON values, so they can be cached."""

import tempfile
import time
from collections import Counter
from collections.abc import Sequence
from itertools import chain
from pathlib import Path
from typing import Any, cast

import numpy as np

from depparse.batch.batch import Batch, batches
from depparse.batch.component import annotate
from depparse.corpus.sentence import Sentence
from depparse.corpus.trees import tree_heads
from depparse.evaluation.metrics import evaluate
from depparse.learning.estimators import ClassifierSpec
from depparse.parser.examples import TrainingSet
from depparse.parser.feature_model import FeatureModel
from depparse.parser.lockstep import unpack
from depparse.parser.parser import Parser
from depparse.parser.training import train_parser, with_constraints
from depparse.pipeline.model import Model
from depparse.pipeline.pipeline import Pipeline
from depparse.transitions.derivation import gold_choices
from depparse.transitions.projectivity import non_projective_words
from depparse.transitions.systems import MOVES

Measurement = dict[str, Any]


def measure(
    data: TrainingSet,
    test: Sequence[Sentence],
    classifier: ClassifierSpec,
    rounds: int | None,
    seed: int,
) -> Measurement:
    """Trains and scores one parser. Times are the processor's, not the clock's."""
    start = time.process_time()
    parser = train_parser(data, classifier, rounds, seed, jobs=1)
    parser = with_constraints(parser, data.sentences, guesses_tags=False)
    trained = time.process_time()
    parsed = annotate(parser, test)
    finished = time.process_time()
    pairs = [list(zip(a.words, b.words, strict=True)) for a, b in zip(test, parsed, strict=True)]
    attached = [[(a, b) for a, b in words if a.head == b.head] for words in pairs]
    scores = evaluate(test, parsed)
    return {
        "words": list(map(len, pairs)),
        "attached": list(map(len, attached)),
        "labelled": [sum(a.relation == b.relation for a, b in words) for words in attached],
        "crossing": list(chain(*map(_crossing, test, parsed))),
        "confusion": _confusion(parser, test),
        "training_seconds": [data.seconds + trained - start],
        "parsing_seconds": [finished - trained],
        "model_bytes": [_saved_size(parser)],
        **{
            by: [
                [name, each["las"].correct, each["las"].gold]
                for name, each in scores.by(by).items()
            ]
            for by in ("relation", "distance")
        },
    }


def _crossing(gold: Sentence, parsed: Sentence) -> list[bool]:
    """For each non-projective arc of the gold tree, whether the parse has it, with its relation."""
    pairs = [(gold[n - 1], parsed[n - 1]) for n in non_projective_words(tree_heads(gold))]
    return [(a.head, a.relation) == (b.head, b.relation) for a, b in pairs]


def _confusion(parser: Parser, test: Sequence[Sentence]) -> list[list[int]]:
    """(oracle's move, classifier's move, count), wherever the gold path leaves a choice."""
    counts: Counter[tuple[int, int]] = Counter()
    model = cast(FeatureModel, parser.model)
    for batch in batches(test):
        extractor, _ = model.features.extractors(Batch.of(batch))
        rows, gold, legal = [], [], []
        states = parser.scheme.start(map(len, batch), gold=True)
        for sentence, state in zip(batch, states, strict=True):
            for move, moves in gold_choices(
                parser.scheme.transitions, state, sentence, parser.scheme.label_ids
            ):
                rows.append(extractor.packed_keys(state))
                gold.append(move)
                legal.append([each in moves for each in range(MOVES)])
        if rows:
            scores = np.where(legal, model.moves.scores(unpack(rows, extractor.size)), -np.inf)
            counts.update(zip(gold, scores.argmax(axis=1).tolist(), strict=True))
    return [[*moves, count] for moves, count in sorted(counts.items())]


def _saved_size(parser: Parser) -> int:
    with tempfile.TemporaryDirectory() as folder:
        Model(Pipeline([parser]), {}).save(path := Path(folder, "model"))
        return path.stat().st_size
