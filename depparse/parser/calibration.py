"""Fits a trained parser's scores to probabilities."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import logsumexp
from sklearn.linear_model import LogisticRegression
from threadpoolctl import threadpool_limits

from depparse.batch.batch import Batch, batches
from depparse.corpus.sentence import Sentence
from depparse.parser.confidence import EVIDENCE, Calibration, evidence
from depparse.parser.parser import Parser
from depparse.parser.search import replay, search
from depparse.parser.state_scorer import StateScorer
from depparse.transitions.derivation import gold_choices

_DIGITS = 4  # the optimisers' last digits vary between machines


def fit_temperature(parser: Parser, gold: Sequence[Sentence], given: Sequence[Sentence]) -> Parser:
    """Fits the inverse temperature under which the oracle's moves are likeliest.

    `given` is `gold` as the parser would get it, with predicted tags.
    """
    scorer, scheme = parser.model.scorer(Batch.of(given), parser.scheme), parser.scheme
    if not isinstance(scorer, StateScorer):
        return parser
    margins = []
    for sentence, state in zip(gold, scheme.start(map(len, gold), gold=True), strict=True):
        for move, legal in gold_choices(scheme.transitions, state, sentence, scheme.label_ids):
            scores = scorer.scores(state)
            margins.append(
                [s - scores[move] if m in legal else -1e30 for m, s in enumerate(scores)]
            )
    table = np.array(margins).reshape(-1, 4)
    spread = np.abs(table[table > -1e30]).mean() if len(table) else 0
    if not spread:
        return parser
    best = minimize_scalar(
        lambda factor: logsumexp(factor / spread * table, axis=1).sum(), bounds=(0.1, 10)
    )
    return replace(parser, inverse_temperature=float(f"{best.x / spread:.{_DIGITS}g}"))


def fit_confidence(parser: Parser, gold: Sequence[Sentence], given: Sequence[Sentence]) -> Parser:
    """Learns from the parser's right and wrong arcs on held-out sentences, if it makes both."""
    rows, labels, arcs = [], [], list[tuple[int, str]]()
    for batch in map(Batch.of, batches(given)):
        scorer = parser.scorer(batch)
        if not isinstance(scorer, StateScorer):
            return parser
        for state in (states := parser.scheme.start(batch.lengths.tolist())):
            moves = search(state, scorer, 1, parser.inverse_temperature)[0][1]
            rows.append(evidence(state, replay(state, scorer, moves, parser.inverse_temperature)))
            labels += state.labels()
        trees = parser.with_arcs(batch, states)
        arcs += zip(trees.heads.tolist(), trees.labels.tolist(), strict=True)
    words = (word for sentence in gold for word in sentence)
    correct = [
        (word.head, word.relation) == (head, label.partition(":")[0])
        for word, (head, label) in zip(words, arcs, strict=True)
    ]
    if len(set(correct)) < 2:
        return parser
    features = np.hstack([np.vstack(rows), np.eye(len(parser.scheme.labels))[labels]])
    with threadpool_limits(1):
        fitted = LogisticRegression(solver="newton-cholesky").fit(features, correct)
    weights, biases = np.split(fitted.coef_[0], [EVIDENCE])
    calibration = Calibration(weights.round(_DIGITS), (biases + fitted.intercept_).round(_DIGITS))
    return replace(parser, calibration=calibration)
