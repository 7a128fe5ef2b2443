"""Named-entity recognition: a linear classifier gives IOB2 tags, from spelling and the tree."""

import math
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import Batch, Names
from depparse.batch.column import Flags, Rows
from depparse.batch.component import DEFAULTS, Component, Options
from depparse.entities.clusters import WordClusters
from depparse.entities.loops import best_tags
from depparse.entities.syntax import Syntax
from depparse.features.attributes import WordEncoder
from depparse.features.spelling import SPELLING, hash_text
from depparse.files.archive import State, column_values
from depparse.learning.classifier import WindowClassifier
from depparse.startup import light_dataclass

MISCELLANEOUS = "MISC"  # a type that is learned, so as to tell it from the others, but not given
_LEAST_CONFIDENCE = 0.3
_WORD_COLUMNS = ("lemma", "upos", "xpos")
COLUMNS = (
    *(*SPELLING, *_WORD_COLUMNS, "label", "casing", "head", "head_pos"),
    *("run", "run_first", "run_last", "run_suffix", "run_length", "before", "after"),
    *("phrase_head", "role", "governor", "case", "determiner", "apposition", "conjunct"),
    *("coarse", "medium", "fine", "as_lower", "as_name", "first_cluster", "last_cluster"),
    *("governor_cluster", "head_cluster", "apposition_cluster", "conjunct_cluster"),
)
_ENCODER = WordEncoder(_WORD_COLUMNS)


@light_dataclass
class NameRecognizer(Component):
    """The component that finds and types names.

    `transitions` adds to the scores of a word's tags, in the row of the tag before it.
    `calibration` is the slope and intercept that turn a name's margin into log odds.
    `gazetteer` has the label of each listed name and title.
    """

    name = "names"
    needs, fills, on_request = ("tags", "lemmas", "heads", "labels"), ("names",), True

    types: list[str]
    clusters: WordClusters
    classifier: WindowClassifier
    transitions: NDArray[np.int32]
    calibration: tuple[float, float]
    gazetteer: dict[str, str]

    def __call__(self, batch: Batch, options: Options = DEFAULTS) -> Batch:
        return replace(batch, names=self.names(Syntax(batch)))

    @cached_property
    def openings(self) -> frozenset[str]:
        """Every prefix of a name in the gazetteer."""
        return frozenset(name[: stop + 1] for name in self.gazetteer for stop in range(len(name)))

    def names(self, syntax: Syntax) -> Names:
        batch, (columns, is_open) = syntax.batch, word_columns(syntax, self.clusters)
        scores = self.classifier.scores(columns, batch.segments, is_open, batch.forms.codes)
        firsts, lasts, types, margins = decode(
            scores, self.transitions, np.flatnonzero(is_open), batch.segments
        )
        slope, intercept = self.calibration
        log_odds = slope * margins * self.classifier.linear.scale + intercept
        confidences = 1 / (1 + np.exp(-log_odds.clip(-30, 30)))
        kept = np.array([each != MISCELLANEOUS for each in self.types])[types]
        kept &= confidences >= _LEAST_CONFIDENCE
        return Names(
            firsts[kept],
            lasts[kept],
            [self.types[each] for each in types[kept].tolist()],
            confidences[kept],
        )

    @classmethod
    def from_state(cls, state: State) -> "NameRecognizer":
        types, (slope, intercept) = column_values(state["types"]), state["calibration"]
        if not types or not math.isfinite(slope + intercept):
            raise ValueError("the names have no types, or no calibration")
        classifier = WindowClassifier.from_state(state["tags"], COLUMNS, 2 * len(types) + 1)
        clusters, transitions = WordClusters.from_state(state["clusters"]), state["transitions"]
        best_tags(transitions, transitions, np.zeros(2 * len(types) + 1, np.uint8))  # checks them
        listed = state.get("gazetteer", {})
        gazetteer = dict(
            zip(column_values(list(listed)), column_values(list(listed.values())), strict=True)
        )
        return cls(types, clusters, classifier, transitions, (slope, intercept), gazetteer)

    def to_state(self) -> State:
        return {
            "types": self.types,
            "clusters": self.clusters.to_state(),
            "tags": self.classifier.to_state(),
            "transitions": self.transitions,
            "calibration": self.calibration,
            "gazetteer": self.gazetteer,
        }


def decode(
    scores: NDArray[np.int32],
    transitions: NDArray[np.int32],
    rows: Rows,
    segments: NDArray[np.int32],
) -> tuple[Rows, Rows, Rows, NDArray[np.float64]]:
    """The first row, last row, type and margin of each name, from the scores of these rows.

    A margin is the mean lead of the name's tags over their rivals, averaged with the least one.
    """
    follows = np.zeros(len(rows), np.uint8)
    follows[1:] = (np.diff(rows) == 1) & (np.diff(segments[rows]) == 0)
    tags = best_tags(np.ascontiguousarray(scores), transitions, follows)
    inside = np.flatnonzero(tags)
    scores = scores + transitions[np.roll(tags, 1) * follows]
    rivals, own = scores[inside].astype(np.float64), (np.arange(len(inside)), tags[inside])
    leads = rivals[own]
    rivals[own] = -np.inf
    leads -= rivals.max(axis=1)
    starts = np.flatnonzero(tags[inside] % 2)
    lengths, firsts = np.diff(starts, append=len(inside)), rows[inside[starts]]
    margins = (np.add.reduceat(leads, starts) / lengths + np.minimum.reduceat(leads, starts)) / 2
    return firsts, firsts + lengths - 1, tags[inside[starts]] // 2, margins


def word_columns(syntax: Syntax, clusters: WordClusters) -> tuple[dict[str, NDArray[Any]], Flags]:
    """The COLUMNS, and whether each word is near enough to a capital or proper noun to be tagged.

    A run is a series of such words. Each of them sees the whole run, and the place that its
    phrase has in the tree.
    """
    batch, heads = syntax.batch, syntax.heads
    columns: dict[str, NDArray[Any]] = dict(syntax.spelling)
    columns |= zip(_WORD_COLUMNS, _ENCODER.encode(batch).T, strict=True)
    lower, labels = columns["lower"], batch.labels.array(hash_text, np.uint32)
    has_capital = columns["form"] != lower
    is_marked = syntax.is_tagged("PROPN") | (
        has_capital & (syntax.follows(lower == lower) | syntax.is_tagged("NOUN", "ADJ", "X"))
    )
    coarse, medium, fine = clusters.in_any_case(columns["form"], lower).T
    as_lower, as_name = clusters.as_written(lower)[:, 0], clusters.capitalised(lower)[:, 1]
    is_open = is_marked | has_capital | ((as_name > 0) & (as_lower == 0))
    is_open |= syntax.follows(is_marked | syntax.follows(is_marked))
    opens_run = ~(is_marked & syntax.follows(is_marked))
    starts, runs = np.flatnonzero(opens_run), np.cumsum(opens_run) - 1
    ends = np.append(starts[1:], len(runs))[: len(starts)] - 1
    firsts, lasts = starts[runs], ends[runs]
    tops = syntax.climb(
        syntax.rows, is_marked[heads] & syntax.has_label("flat", "compound", "amod")
    )
    phrases = syntax.climb(tops, syntax.has_label("flat"))
    words, edge = np.append(lower, np.uint32(0)), np.append(batch.segments, -1)

    def beside(rows: Rows) -> NDArray[Any]:
        return np.where(edge[rows] == batch.segments, words[rows], 0)

    def dependent(*wanted: str) -> Rows:
        return syntax.dependent(syntax.has_label(*wanted))[phrases]

    appositions, conjuncts = dependent("appos", "nmod:desc"), dependent("conj")
    is_later = syntax.has_label("conj", "appos")[phrases]

    capitals = batch.count(has_capital)
    columns |= {
        "label": labels,
        "casing": np.ceil(2 * capitals / batch.lengths.clip(1))[batch.segments],
        "head": lower[heads],
        "head_pos": columns["xpos"][heads] + np.sign(heads - syntax.rows).clip(0),
        "run": np.add.reduceat(lower, starts, dtype=np.uint32)[runs],
        "run_first": lower[firsts],
        "run_last": lower[lasts],
        "run_suffix": columns["suffix3"][lasts],
        "run_length": 2 * (lasts - firsts).clip(max=4) + opens_run,
        "before": beside(firsts - 1),
        "after": beside(lasts + 1),
        "phrase_head": lower[phrases],
        "role": labels[phrases],
        "governor": columns["lemma"][heads[phrases]],
        "case": words[dependent("case")],
        "determiner": words[dependent("det")],
        "apposition": words[appositions],
        "conjunct": words[conjuncts],
        "coarse": coarse,
        "medium": medium,
        "fine": fine,
        "as_lower": as_lower,
        "as_name": as_name,
        "first_cluster": medium[firsts],
        "last_cluster": medium[lasts],
        "head_cluster": medium[heads],
        "governor_cluster": medium[heads[phrases]],
        "apposition_cluster": np.append(medium, 0)[appositions],
        "conjunct_cluster": np.append(medium, 0)[np.where(is_later, heads[phrases], conjuncts)],
    }
    return columns, is_open
