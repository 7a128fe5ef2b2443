import shutil
from dataclasses import replace

import numpy as np
import pytest

import depparse
from depparse import InputError
from depparse.batch.batch import Batch
from depparse.learning.vectors import read_vectors
from depparse.neural.embeddings import embeddings
from depparse.neural.encoder import Encoder
from depparse.neural.parser.head_probabilities import HeadProbabilities
from depparse.neural.parser.models import NetworkModel
from depparse.neural.tagger import NeuralTagger
from depparse.parser.parser import Parser
from depparse.parser.search import parse_greedily
from depparse.transitions.arc_eager import Oracle
from depparse.transitions.derivation import gold_arcs
from tests.helpers import SAMPLE, SAVED, assert_ud_tree, program


@pytest.fixture
def torch():
    return pytest.importorskip("torch")


def test_parsing_computes_what_pytorch_does(torch, sample):
    from depparse.neural.training.dataset import Dataset
    from depparse.neural.training.network import Network
    from depparse.neural.training.recipes import GOLD_ALONE

    torch.manual_seed(0)
    dataset = Dataset(sample)
    network = Network(
        GOLD_ALONE, dataset.words.vocabulary, dataset.tags, len(dataset.scheme.labels)
    )
    for parameter in network.requires_grad_(False).parameters():
        parameter.copy_((parameter + 0.05 * torch.randn_like(parameter)).half())
    for name, table in (("words", network.words.weight), ("parts", network.parts.weight)):
        stored = embeddings(network.export(), name, np.arange(len(table)))
        assert 0 < np.abs(stored - table.numpy()).max() < 0.005 * table.abs().max()
        table.copy_(torch.tensor(stored))
    rows = dataset.words.vocabulary.rows([word.form for sentence in sample for word in sentence])
    vectors = network.encode(*map(torch.tensor, (*rows, list(map(len, sample)))))
    encoder, batch = Encoder(dataset.words.vocabulary, network.export()), Batch.of(sample)
    np.testing.assert_allclose(encoder.encode(batch), vectors, atol=1e-4)
    is_int8 = network.compiled(network.export()).encode(batch)
    assert 0 < np.abs(is_int8 - vectors.numpy()).mean() < 0.02 * vectors.abs().mean()
    tags = network.tag_scores(vectors)
    tagger = NeuralTagger(encoder, dataset.tags)
    np.testing.assert_allclose(tagger.output(encoder.encode(batch)), tags, atol=1e-2)

    scorer, (projected, ends) = (
        NetworkModel(encoder).scorer(batch, dataset.scheme),
        network.project(vectors),
    )
    scorer.head_probabilities = None
    for sentence, state in zip(sample, dataset.scheme.start(map(len, sample)), strict=True):
        oracle = Oracle(gold_arcs(sentence).heads)
        while not state.is_final():
            choice, _ = scorer.explore([state.copy()], [oracle], np.zeros(1), False)
            if len(state.legal_moves()) > 1:
                (theirs,) = network.move_scores(projected, torch.tensor(choice).long())
                np.testing.assert_allclose(scorer.scores(state), theirs, atol=1e-3)
            state.apply(oracle.static_move(state))

    parse_greedily(states := dataset.scheme.start(map(len, sample)), scorer)
    heads = [head and state.first_row + head + 1 for state in states for head in state.heads()]
    allowed = dataset.scheme.allowed_labels[[int(head == 0) for head in heads]]
    best = np.where(allowed, network.label_scores(ends, torch.tensor(heads)), -np.inf).argmax(
        axis=1
    )
    assert [label for state in states for label in state.labels()] == best.tolist()


def test_certain_beliefs_cost_what_the_dynamic_oracle_says(sample):
    parser = depparse.load(SAVED / "neural-1.model")._pipeline[Parser]
    random = np.random.default_rng(0)
    for sentence in sample:
        heads, identity = gold_arcs(sentence).heads, 30 * np.eye(16, dtype=np.float32)
        chosen = [(head or word) - 1 for word, head in enumerate(heads, 1)]
        bare, steered = (
            parser.model.network.scorer(Batch.of([sentence]), parser.scheme) for _ in range(2)
        )
        bare.head_probabilities = None
        steered.head_probabilities = HeadProbabilities(
            np.stack([identity[chosen], identity[: len(heads)]], axis=1)
        )
        (state,) = parser.scheme.start([len(sentence)])
        while not state.is_final():
            if len(costs := Oracle(heads).costs(state)) > 1:
                lost = np.subtract(bare.scores(state), steered.scores(state))
                assert {move: lost[move] / 2 for move in costs} == pytest.approx(costs, abs=1e-3)
            state.apply(random.choice(state.legal_moves()))


def test_it_learns_and_an_interrupted_run_ends_the_same(torch, cli, tmp_path, interrupted_after):
    def train(name, *options, code=0):
        arguments = "--classifier", "neural", "--epochs", 20, "--dev", SAMPLE, "--jobs", 1
        return cli("train", SAMPLE, *arguments, *options, "-o", tmp_path / name, code=code).stderr

    train("whole")
    assert depparse.load(tmp_path / "whole").info["dev_scores"]["las"] > 70
    with interrupted_after(3):
        train("resumed", "--seed", 1, code=130)
        assert "other data or options" in train("resumed", code=130)
    assert "after epoch 3" in train("resumed")
    assert (tmp_path / "resumed").read_bytes() == (tmp_path / "whole").read_bytes()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["resumed", "whole"]


def test_pretrained_vectors_give_unseen_words_a_row(torch, sample, file):
    path = file("3 2\nstorm 1 0.5\nGale 1 0.4\nthe -1 2\n")
    model = depparse.train(sample, classifier="neural", epochs=1, vectors=path, only="parser")
    encoder = model._pipeline[Parser].model.network.encoder
    (storm, gale, the, unseen), _ = encoder.vocabulary.rows(["storm", "gale", "the", "zzz"])
    table = encoder.weights["words.weight"].astype(float)
    assert gale and not unseen and table[gale] @ table[storm] > table[gale] @ table[the]
    with pytest.raises(InputError, match="line 2: expected a word and 2 numbers"):
        read_vectors(file("a 1 2\nb 1 x\n"), [], 4)


def test_without_pytorch_parsing_works_and_training_says_what_to_install(file, tmp_path):
    file("raise ImportError", "torch.py")
    env = {"PYTHONPATH": str(tmp_path)}
    assert (
        b"nsubj"
        in program("depparse", "parse", "-m", "en-accurate", "-t", "I ran.", env=env).stdout
    )
    result = program(
        "depparse", "train", SAMPLE, "--classifier", "neural", "-o", tmp_path / "m", env=env
    )
    assert (
        result.returncode == 1
        and b".[neural]" in result.stderr
        and b"Traceback" not in result.stderr
    )


@pytest.mark.parametrize("name", ["en", "en-accurate"])
def test_a_parse_does_not_depend_on_its_batch(sample, name):
    model, words = depparse.load(name), [[word.form for word in s][::-1] for s in sample]
    together = model.parse(words, confidence=True)
    alone = [model.parse([each], confidence=True)[0] for each in words]
    assert [each.words for each in together] == [each.words for each in alone]
    for sentence in together:
        assert_ud_tree(sentence)


def test_a_checkpoint_of_the_first_format_resumes(torch, sample, tmp_path, monkeypatch, caplog):
    from depparse.neural.training import recipes

    sizes = dict.fromkeys(["move_width", "label_width", "arc_width"], 16)
    tiny = replace(recipes.GOLD_ALONE, word_width=4, part_width=4, state_width=8, layers=1, **sizes)
    monkeypatch.setattr(recipes, "GOLD_ALONE", tiny)
    monkeypatch.setattr("depparse.files.archive.MAX_SIZE", 1_000)  # which binds no checkpoint
    checkpoint = shutil.copy(SAVED / "epoch-2.checkpoint-1", tmp_path)
    with caplog.at_level("INFO", "depparse"):
        model = depparse.train(sample[:10], classifier="neural", epochs=3, checkpoint=checkpoint)
    assert "after epoch 2" in caplog.text and len(model.parse("Ada left.")) == 1


@pytest.mark.parametrize("shape", [(8, 30), (30, 8)])
def test_muons_step_has_the_gradients_axes_and_even_lengths(torch, shape):
    from depparse.neural.training.muon import orthogonalised

    gradient = np.random.default_rng(0).normal(size=shape) * np.geomspace(1, 20, shape[1])
    left, _, right = np.linalg.svd(gradient, full_matrices=False)
    values = left.T @ orthogonalised(torch.tensor(gradient)).numpy() @ right.T
    assert np.allclose(values, np.diag(values.diagonal()))
    assert values.diagonal().min() > 0.6 and values.max() < 1.3


def test_a_run_with_muon_learns_and_resumes(torch, sample, tmp_path, monkeypatch):
    from depparse.neural.training import recipes
    from depparse.neural.training.loop import _Run

    def train(name):
        options = {"classifier": "neural", "epochs": 12, "checkpoint": tmp_path / name}
        return depparse.train(sample, **options).parse(sample, retag=True)

    def interrupted(run, epoch, real=_Run.train_epoch):
        if epoch == 2:
            raise KeyboardInterrupt
        real(run, epoch)
        assert run.optimizer.state[run.task.network.arcs.weight]["momentum"].any()

    recipe = replace(recipes.GOLD_ALONE, state_width=32, layers=1, matrix_rate=0.02)
    monkeypatch.setattr(recipes, "GOLD_ALONE", recipe)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(_Run, "train_epoch", interrupted)
        train("resumed")
    assert train("resumed") == (whole := train("whole"))
    assert depparse.evaluate(sample, whole).summary()["las"] > 50
