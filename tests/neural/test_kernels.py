import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse
from depparse.neural.kernels import arithmetic
from depparse.neural.layers import Int8Linear, Linear
from depparse.neural.lstm import schedules

SIZES = st.integers(1, 110), st.integers(1, 70), st.integers(1, 70)


def at_each_level(work):
    """From the portable kernels up to the widest that this processor has."""
    try:
        return [arithmetic.use_level(level) or work() for level in range(len(arithmetic.LEVELS))]
    finally:
        arithmetic.use_level(len(arithmetic.LEVELS) - 1)


@pytest.mark.parametrize(("kind", "tolerance"), [(Linear, 1e-5), (Int8Linear, 0.02)])
@settings(max_examples=50)
@given(*SIZES)
def test_products_agree_with_numpy_and_rows_do_not_depend_on_their_place(
    kind, tolerance, rows, depth, outputs
):
    random = np.random.default_rng(rows)
    inputs = random.uniform(-1, 1, (rows, depth)).astype(np.float32)
    weight, bias = random.uniform(-1, 1, (outputs, depth)), random.random(outputs)
    layer, expected = kind(weight, bias), inputs @ weight.T + bias
    for together, alone in at_each_level(lambda: (layer(inputs), layer(inputs[-1:]))):
        np.testing.assert_allclose(together, expected, atol=2 * tolerance * depth**0.5)
        assert (together[-1] == alone[0]).all()


@settings(max_examples=50)
@given(*SIZES, st.sampled_from([-1, 0, 0.99]))
def test_bytes_give_the_same_bits_at_every_level(rows, depth, outputs, low):
    """Values that are all near their limit would overflow a careless 16-bit sum."""
    random = np.random.default_rng(depth)
    inputs = random.uniform(low, 1, (rows, depth)).astype(np.float32)
    layer = Int8Linear(random.uniform(low, 1, (outputs, depth)), 0.5)
    assert len({each.tobytes() for each in at_each_level(lambda: layer(inputs))}) == 1


@settings(max_examples=15, deadline=None)
@given(st.lists(st.integers(1, 9), min_size=1, max_size=150), st.sampled_from([0.3, 12]))
def test_an_lstm_agrees_with_its_definition_in_the_same_bits_at_every_level(lengths, spread):
    random, lengths = np.random.default_rng(len(lengths)), np.array(lengths)
    gates = random.normal(0, spread, (lengths.sum(), 64)).astype(np.float32)
    recurrent, starts = Int8Linear(np.zeros((64, 16)), 0.0).product, lengths.cumsum() - lengths

    def run():
        result = np.empty((len(gates), 32), np.float32)
        for rows, edges in schedules(lengths, starts):
            for backwards in False, True:
                arithmetic.run_lstm(None, recurrent, gates, rows, edges, backwards, result, rows)
        return result

    (i, f, _, o), g = np.split(1 / (1 + np.exp(-gates)), 4, axis=1), np.tanh(gates[:, 32:48])
    expected = np.empty((len(gates), 2, 16))
    for start, length in zip(starts, lengths, strict=True):
        for way, step in enumerate([1, -1]):
            memory = 0
            for row in range(start, start + length)[::step]:
                memory = f[row] * memory + i[row] * g[row]
                expected[row, way] = o[row] * np.tanh(memory)
    found = at_each_level(run)
    np.testing.assert_allclose(found[0], expected.reshape(-1, 32), atol=1e-3)
    assert len({each.tobytes() for each in found}) == 1


def run_small_lstm(edges, places):
    """The forward half of a layer whose states are all 0, on rows of 1, 2 and 3."""
    incoming, recurrent = (Int8Linear(np.zeros((32, size)), 0.0).product for size in (16, 8))
    inputs = np.float32([[1], [2], [3]]).repeat(16, axis=1)
    outputs, edges, places = np.zeros((3, 16), np.float32), np.array(edges), np.array(places)
    arithmetic.run_lstm(incoming, recurrent, inputs, None, edges, False, outputs, places)
    return outputs


@pytest.mark.parametrize("edges", [[0, 1, 3], [0, 2], [1, 3], [0, 2, 2, 3], [3]])
def test_steps_that_do_not_fit_their_rows_are_refused(edges):
    with pytest.raises(ValueError, match="step"):
        run_small_lstm(edges, [0, 1, 2])


@pytest.mark.parametrize("places", [[0, 1, 3], [0, -1, 2]])
def test_places_outside_the_outputs_are_refused(places):
    with pytest.raises(ValueError, match="do not fit"):
        run_small_lstm([0, 2, 3], places)


def test_a_layer_adds_its_inputs_and_writes_to_the_given_places():
    outputs = run_small_lstm([0, 2, 3], [2, 0, 1])
    assert outputs.tolist() == [[value] * 8 + [0] * 8 for value in (2, 3, 1)]


def test_the_portable_kernels_give_the_same_trees(sample):
    model, words = depparse.load("en-accurate"), [[word.form for word in s][::-1] for s in sample]
    portable, *others = at_each_level(lambda: model.parse(words, confidence=True))
    assert all(each == portable for each in others) and len(portable) == len(sample)


@pytest.mark.parametrize("kind", [np.int8, np.float32])
@given(st.integers(0, 12), st.integers(1, 5), st.integers(1, 70))
def test_sums_of_embeddings_agree_with_numpy(kind, count, parts, width):
    random = np.random.default_rng(width)
    table, scales = random.integers(-127, 128, (9, width)).astype(kind), random.random(9, "f")
    rows, vectors = random.integers(0, 9, (count, parts)), np.ones((count, width + 3), "f")
    arithmetic.sum_embeddings(table, scales, rows, vectors, 2)
    expected = sum((table * scales[:, None])[column] for column in rows.T)
    assert (vectors[:, 2:-1] == expected).all()
    assert (vectors[:, [0, 1, -1]] == 1).all()


@pytest.mark.parametrize(("row", "column"), [(-1, 0), (9, 0), (0, 1), (0, -1)])
def test_embeddings_are_neither_read_nor_written_out_of_bounds(row, column):
    table, scales, vectors = np.ones((9, 4), np.int8), np.ones(9, "f"), np.ones((1, 4), "f")
    with pytest.raises((IndexError, ValueError), match="embeddings"):
        arithmetic.sum_embeddings(table, scales, np.array([[row]]), vectors, column)
