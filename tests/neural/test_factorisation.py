import numpy as np
import pytest

import depparse
from depparse import InputError, ModelError
from depparse.batch.batch import Batch
from depparse.files.bundled import MODEL_FORMAT
from depparse.neural.encoder import Encoder
from depparse.neural.parser.models import encoder_of
from depparse.parser.parser import Parser
from depparse.tagger.tagger import Tagger
from tests.helpers import SAMPLE, SAVED

torch = pytest.importorskip("torch")

FULL_COST = 1_511_424  # of the default sizes, for each word, less that of the tags


def encoder(model):
    return encoder_of(model._pipeline[Parser].model)


def shapes_of_bases(model):
    return {name: each.shape for name, each in encoder(model).weights.items() if "basis" in name}


def cost(model):
    layers = ("forwards", "backwards", "positions", "ends", "arcs", "tags")
    return sum(
        array.size
        for name, array in encoder(model).weights.items()
        if name.startswith(layers) and array.ndim == 2 and ".0.weight_ih" not in name
    )


@pytest.fixture(scope="module")
def full():
    return depparse.train(depparse.read(SAMPLE), classifier="neural", epochs=12, jobs=1)


@pytest.fixture(scope="module")
def slim(full):
    return depparse.train(depparse.read(SAMPLE), start_from=full, slim=0.4, epochs=1, jobs=1)


def test_a_slim_network_costs_its_share_and_parses_like_its_parent(full, slim, sample):
    assert cost(full) == FULL_COST + 288 * len(full._pipeline[Tagger].tags)
    assert 0.35 < cost(slim) / cost(full) <= 0.4 == slim.info["slim"]
    before, after = (encoder(model).encode(Batch.of(sample)) for model in (full, slim))
    assert np.abs(after - before).mean() < 0.15 * np.abs(before).mean()
    agreement = depparse.evaluate(full.parse(sample, retag=True), slim.parse(sample, retag=True))
    assert agreement.summary()["las"] > 85


def test_slimming_does_not_depend_on_jobs(full, slim, cli, tmp_path):
    full.save(parent := tmp_path / "full")
    options = "--slim", 0.4, "--epochs", 1, "--jobs", 2
    cli("train", SAMPLE, "--start-from", parent, *options, "-o", tmp_path / "slim")
    weights = encoder(depparse.load(tmp_path / "slim")).weights
    np.testing.assert_equal(weights, encoder(slim).weights)


def test_a_slim_network_stays_slim_unless_it_is_cut_again(slim, sample):
    assert shapes_of_bases(depparse.train(sample, start_from=slim, epochs=1)) == shapes_of_bases(
        slim
    )
    least = depparse.train(sample, start_from=slim, slim=0.01, epochs=1)
    assert {rank for rank, _ in shapes_of_bases(least).values()} == {32}


@pytest.mark.parametrize("stays_slim", [True, False])
def test_parsing_through_bases_computes_what_pytorch_does(sample, stays_slim):
    from depparse.neural.training.dataset import Dataset
    from depparse.neural.training.inheritance import Parent
    from depparse.neural.training.network import Network

    pipeline = depparse.load(SAVED / "slim-4.model")._pipeline
    saved, batch = pipeline[Tagger].encoder, Batch.of(sample)
    parent = Parent(saved, pipeline[Tagger].tags, pipeline[Parser].scheme)
    dataset = Dataset(sample, parent=parent)
    vocabulary, labels = dataset.words.vocabulary, dataset.scheme.labels
    network = Network(parent.recipe(1, 0), vocabulary, dataset.tags, len(labels))
    if stays_slim:
        parent.initialise(network, dataset.tags, labels)
    else:
        network.inherit(saved)  # as a span model does
    assert any("basis" in name for name in network.export()) == stays_slim
    rows = vocabulary.rows([word.form for sentence in sample for word in sentence])
    in_floats = Encoder(saved.vocabulary, saved.weights)
    with torch.no_grad():
        vectors = network.encode(*map(torch.tensor, (*rows, list(map(len, sample)))))
        np.testing.assert_allclose(ours := in_floats.encode(batch), vectors, atol=1e-3)
        heads = {"tags": network.tag_scores, "positions": network.positions} if stays_slim else {}
        for name, layer in heads.items():
            np.testing.assert_allclose(in_floats.output(name)(ours), layer(vectors), atol=1e-2)


def test_what_cannot_be_slimmed_says_why(full, sample, cli, tmp_path):
    with pytest.raises(ModelError, match="only a network"):
        depparse.train(sample, start_from=SAVED / "linear-2.model", slim=0.5)
    with pytest.raises(InputError, match="slimming needs trees"):
        depparse.train([each.without_tree() for each in sample], start_from=full, slim=0.5)
    for options in ({"slim": 0.5}, {"slim": 0, "start_from": full}):
        with pytest.raises(ValueError, match="`slim` is between 0 and 1, and needs `start_from`"):
            depparse.train(sample, **options)
    result = cli("train", SAMPLE, "--slim", 0.5, "-o", tmp_path / "m", code=2)
    assert "--slim needs --start-from" in result.stderr
    for share in ("0", "1", "nan"):
        options = "--start-from", SAVED / "slim-4.model", "--slim", share
        assert "--slim" in cli("train", SAMPLE, *options, "-o", tmp_path / "m", code=2).stderr


@pytest.mark.parametrize(
    "name", ["forwards.1.basis_hh_l0", "backwards.1.basis_ih_l0", "tags.basis"]
)
@pytest.mark.parametrize("cut", [np.s_[:-1], np.s_[:, :-1]], ids=["rank", "inputs"])
def test_a_basis_must_fit_its_layer(tmp_path, name, cut):
    state = MODEL_FORMAT.load(SAVED / "slim-4.model", dict)
    weights = state["scorers"]["weights"]
    weights[name] = weights[name][cut]
    MODEL_FORMAT.save(state, tmp_path / "spoiled")
    with pytest.raises(ModelError, match="invalid contents"):
        depparse.load(tmp_path / "spoiled")
