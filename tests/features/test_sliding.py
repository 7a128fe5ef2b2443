import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from depparse.features.sliding import FeatureColumns
from depparse.features.window import Window
from depparse.learning.classifier import WindowClassifier
from depparse.learning.linear import LinearClassifier

WINDOW = Window(
    "lower, suffix1 + lower, lower@-1 + lower, lower@2, tag@-2 + tag", ["lower", "suffix1", "tag"]
)
ROWS = st.lists(st.tuples(st.integers(1, 4), st.integers(1, 3), st.booleans()), min_size=1)


def columns_and_segments(rows):
    words, tags, opens = np.array(rows).T
    columns = {"lower": words, "suffix1": words % 2 + 1, "tag": tags}
    return columns, np.cumsum(opens, dtype=np.int32)


@given(ROWS)
def test_a_row_sees_its_own_segment_alone(rows):
    columns, segments = columns_and_segments(rows)
    together = WINDOW.keys(columns, segments)
    for number in set(segments):
        own = segments == number
        alone = WINDOW.keys({name: each[own] for name, each in columns.items()}, segments[own])
        assert together[own].tolist() == alone.tolist()


@given(ROWS)
def test_columns_in_one_table_read_as_separate_ones_do(rows):
    columns, segments = columns_and_segments(rows)
    joined = FeatureColumns(len(rows))
    joined["tag"] = np.zeros(len(rows))
    joined.add(["suffix1", "lower"], np.array([columns["suffix1"], columns["lower"]]))
    joined["tag"] = columns["tag"]
    assert all(np.array_equal(joined[name], column) for name, column in columns.items())
    assert WINDOW.keys(joined, segments).tolist() == WINDOW.keys(columns, segments).tolist()
    with pytest.raises(ValueError, match="differ in length"):
        WINDOW.keys(joined, np.append(segments, segments))


@given(ROWS, st.booleans())
def test_sliding_scores_are_those_of_the_keys(rows, by_type):
    columns, segments = columns_and_segments(rows)
    keys = WINDOW.keys(columns, segments)
    known = np.unique(keys)
    weights = np.random.default_rng(0).normal(size=(len(known), 6))
    scorer = LinearClassifier.from_weights(known, weights, np.zeros(6), np.arange(6), 6)
    types = columns["lower"].astype(np.intp) if by_type else None
    found = WindowClassifier(WINDOW, scorer).scores(columns, segments, types=types)
    assert found.tolist() == scorer.scores(keys).tolist()
