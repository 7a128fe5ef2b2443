import numpy as np
import pytest

import depparse
from depparse.batch.batch import Batch
from depparse.neural.embeddings import with_float_layers, with_int8_layers
from depparse.neural.parser.models import NetworkModel
from depparse.parser.parser import Parser
from tests.helpers import SAMPLE, assert_ud_tree

pytest.importorskip("torch")


def attachment(model, sample):
    pairs = zip(Batch.of(model.parse(sample)).heads, Batch.of(sample).heads, strict=True)
    return np.mean([found == gold for found, gold in pairs])


def test_layers_lose_little_as_bytes():
    random = np.random.default_rng(0)
    weights = {"a.weight": random.normal(size=(200, 64)) * random.random((200, 1)), "b": np.ones(9)}
    stored = with_int8_layers(weights)
    restored = with_float_layers(stored)
    assert stored["a.weight"].dtype == np.int8 and restored.keys() == weights.keys()
    errors = np.abs(restored["a.weight"] - weights["a.weight"]).max(axis=1)
    assert (errors < np.abs(weights["a.weight"]).max(axis=1) / 250).all()


@pytest.mark.parametrize("bfloat16", ["0", "1"])
def test_a_compact_model_learns_alone_and_is_saved_as_bytes(
    sample, tmp_path, monkeypatch, bfloat16
):
    monkeypatch.setenv("DEPPARSE_BFLOAT16", bfloat16)
    few, path = sample[:12], tmp_path / "compact.model"
    model = depparse.train(few, classifier="neural", compact=True, epochs=40)
    model.save(path)
    loaded = depparse.load(path)
    assert isinstance(loaded._pipeline[Parser].model, NetworkModel) and loaded.info["compact"]
    assert loaded.parse(sample) == model.parse(sample) and attachment(loaded, few) > 0.6
    assert path.stat().st_size < 2_100_000
    for sentence in loaded.parse(sample):
        assert_ud_tree(sentence)


def test_it_goes_with_no_other_size(cli, sample, tmp_path):
    command = "train", SAMPLE, "-o", tmp_path / "m", "--compact"
    assert "--classifier svm" in cli(*command, code=2).stderr
    assert "with --large" in cli(*command, "--classifier", "neural", "--large", code=2).stderr
    with pytest.raises(ValueError, match="does not go with"):
        depparse.train(sample, classifier="neural", compact=True, large=True)


@pytest.mark.filterwarnings("ignore:.*label scheme")
def test_a_child_is_saved_as_bytes_if_asked(sample, tmp_path):
    sizes = []
    for compact in False, True:
        child = depparse.train(sample, start_from="ja", compact=compact, epochs=1, only="parser")
        child.save(tmp_path / "child.model")
        sizes.append((tmp_path / "child.model").stat().st_size)
    assert sizes[1] < sizes[0] - 1_000_000
    with pytest.raises(depparse.ModelError, match="only a network can be made compact"):
        depparse.train(sample, start_from="en", compact=True)
