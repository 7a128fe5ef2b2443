"""Trains and scores a grid of parsers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from depparse.corpus.tokenlists import SentenceLike, checked_trees
from depparse.errors import InputError
from depparse.experiments import grid
from depparse.experiments.cache import Cache, cell_key
from depparse.experiments.cell import Measurement, measure
from depparse.experiments.rows import DETAILS, FIGURES, Row, figures, pooled
from depparse.features.templates import FeatureSet, load_features
from depparse.files.reading import StrPath
from depparse.learning.estimators import make_estimator
from depparse.parser.examples import TrainingSet
from depparse.progress import logger, track
from depparse.training.provenance import describe_classifier
from depparse.transitions.systems import ARC_EAGER, find_system, needs_arc_eager
from depparse.workers.streams import Workers
from depparse.workers.tasks import run_tasks

Outcomes = dict[str, Measurement | str]  # by cell key; a string says why the cell failed
_NEWER_KEYS = ("system", "crossing_recall")


@dataclass(frozen=True)
class _Job:
    """The classifiers that share one extraction of features, by cell key."""

    system: str
    features: FeatureSet
    split: grid.Split
    classifiers: dict[str, Any]


def compare(
    train: Iterable[SentenceLike],
    test: Iterable[SentenceLike] | None = None,
    *,
    features: Sequence[StrPath] | None = None,
    classifiers: Sequence[Any] | None = None,
    systems: Sequence[str] | None = None,
    folds: int | None = None,
    ablate: bool = False,
    curve: bool = False,
    rounds: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: StrPath | None = None,
) -> list[Row]:
    """A row for each system, feature set and classifier, scored on `test` or by `folds`.

    Finished cells are kept in the folder `cache`. A cell that fails has its cause under `error`.
    """
    splits = _splits(train, test, folds)
    words, choices = sum(map(len, splits[0].train)), []
    for system in systems or [ARC_EAGER]:
        if fault := needs_arc_eager(find_system(system).name, rounds=rounds):
            raise ValueError(fault)
        choices += [
            (system, *pair) for pair in _pairs(features, classifiers, ablate, words, system)
        ]
    shares = {
        s: [split.with_share(s) for split in splits] for s in grid.CURVE_SHARES if curve or s == 1
    }
    store = Cache(Path(cache) if cache else None)
    store.prepare()
    outcomes: Outcomes = {}
    pending: dict[tuple[str, FeatureSet, str], _Job] = {}
    cells = []
    for (system, templates, classifier), (share, parts) in product(choices, shares.items()):
        name = describe_classifier(classifier)
        settings = repr(sorted(make_estimator(classifier, seed).get_params().items()))
        inputs = system, templates.lines(), name, settings, rounds, seed
        keys = [cell_key(part.digest, *inputs) for part in parts]
        names = {"features": templates.name, "classifier": name, "share": share}
        cells.append((names | {"system": system}, keys))
        for key, part in zip(keys, parts, strict=True):
            if kept := store.get(key):
                outcomes[key] = kept
            else:
                new = _Job(system, templates, part, {})
                job = pending.setdefault((system, templates, part.digest), new)
                job.classifiers[key] = classifier
    if outcomes:
        logger.info("%d cells come from the cache", len(outcomes))
    queue = sorted(pending.values(), key=lambda j: -len(j.features.templates) * len(j.split.train))
    # Local workers keep each cell as they finish it. A cluster's may not see the folder.
    work = partial(_run, store=Cache(None) if scheduler else store, rounds=rounds, seed=seed)
    results = Workers(1, scheduler).map(work, queue) if scheduler else run_tasks(work, queue, jobs)
    for finished in track(results, "Training", len(queue)):
        outcomes |= finished
        for key, outcome in finished.items() if scheduler else ():
            if not isinstance(outcome, str):
                store.put(key, outcome)
    return _rows(cells, outcomes, seed)


def _splits(
    train: Iterable[SentenceLike], test: Iterable[SentenceLike] | None, folds: int | None
) -> list[grid.Split]:
    if (test is None) == (folds is None):
        raise ValueError("give either test sentences or a number of folds")
    sentences = checked_trees(train)
    if folds is not None:
        return grid.cross_validation(sentences, folds)
    if not (split := grid.Split(sentences, checked_trees(test or ()))).test or not sentences:
        raise InputError("there are no sentences to train on, or none to test on")
    return [split]


def _pairs(
    features: Sequence[StrPath] | None,
    classifiers: Sequence[Any] | None,
    ablate: bool,
    words: int,
    system: str,
) -> list[tuple[FeatureSet, Any]]:
    """The feature sets and classifiers to try. A pair that was named is never left out."""
    sets = [
        load_features(name, system)
        for name in features or (["rich"] if ablate else grid.DEFAULT_FEATURES)
    ]
    sets = [each for whole in sets for each in grid.ablations(whole)] if ablate else sets
    pairs = []
    for templates, classifier in product(sets, classifiers or grid.DEFAULT_CLASSIFIERS):
        if not (features and classifiers) and grid.is_too_slow(templates, classifier, words):
            logger.info(
                "Note: %s with %s is left out, as it would take very long; name both to include it",
                *(templates.name, classifier),
            )
        else:
            pairs.append((templates, classifier))
    return pairs


def _run(job: _Job, store: Cache, rounds: int | None, seed: int) -> Outcomes:
    outcomes: Outcomes = {}
    data = None
    for key, classifier in job.classifiers.items():
        try:
            data = data or TrainingSet(job.split.train, job.features, system=job.system)
            outcomes[key] = measurement = measure(data, job.split.test, classifier, rounds, seed)
        except Exception as error:  # whatever a classifier raises, the other cells go on
            outcomes[key] = f"{type(error).__name__}: {error}"
        else:
            store.put(key, measurement)
    return outcomes


def _rows(cells: list[tuple[Row, list[str]]], outcomes: Outcomes, seed: int) -> list[Row]:
    results = [_combined([outcomes[key] for key in keys]) for _, keys in cells]
    scored = [result for result in results if not isinstance(result, str)]
    best, rows = max(scored, key=lambda cell: sum(cell["labelled"]), default={}), []
    for (names, _), result in zip(cells, results, strict=True):
        if isinstance(result, str):
            row = {**names, **dict.fromkeys([*FIGURES, *DETAILS]), "error": result}
        else:
            moves = find_system(names["system"]).moves
            row = {**names, **figures(result, best, seed, moves), "error": None}
        # The newer keys come last, so that each column of CSV keeps its place.
        rows.append(dict(sorted(row.items(), key=lambda item: item[0] in _NEWER_KEYS)))
    return rows


def _combined(folds: list[Measurement | str]) -> Measurement | str:
    errors = [fold for fold in folds if isinstance(fold, str)]
    return errors[0] if errors else pooled([fold for fold in folds if not isinstance(fold, str)])
