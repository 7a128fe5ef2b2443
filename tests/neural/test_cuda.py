"""Training on a GPU. Each model is then used on the CPU."""

import pytest

import depparse
import pcfg
from tests.helpers import REPOSITORY, SAMPLE

torch = pytest.importorskip("torch")
pytestmark = [
    pytest.mark.skipif(not torch.cuda.is_available(), reason="needs a GPU with CUDA"),
    pytest.mark.filterwarnings("error::UserWarning:(depparse|pcfg|torch)"),
]

DEVICE = "cuda"
TREES = REPOSITORY / "corpora/sample.mrg"


@pytest.fixture(params=["0", "1"], ids=["float32", "bfloat16"], autouse=True)
def precision(request, monkeypatch):
    monkeypatch.setenv("DEPPARSE_BFLOAT16", request.param)


def trained(sample, **options):
    torch.cuda.reset_peak_memory_stats()
    before = torch.cuda.memory_allocated()
    model = depparse.train(sample, classifier="neural", device=DEVICE, **options)
    assert torch.cuda.max_memory_allocated() > before + 1_000_000
    assert not torch.are_deterministic_algorithms_enabled()
    return model


def las(model, sample):
    return depparse.evaluate(sample, model.parse(sample, retag=True)).summary()["las"]


@pytest.mark.parametrize("options", [{}, {"compact": True}], ids=["plain", "compact"])
def test_a_network_learns(sample, options):
    assert las(trained(sample, dev=sample, epochs=30, **options), sample) > 70


def test_a_network_is_slimmed_and_goes_on_learning(sample):
    slim = trained(sample, start_from=trained(sample, epochs=20), slim=0.4, epochs=1)
    assert las(trained(sample, start_from=slim, epochs=1), sample) > 70


@pytest.mark.parametrize("lora", [None, 4])
def test_a_teacher_learns_and_teaches(sample, tiny_bert, lora, cli, tmp_path):
    teacher = trained(sample, encoder=tiny_bert, lora=lora, epochs=15)
    assert las(teacher, sample) > 50
    teacher.save(path := tmp_path / "teacher.model")
    options = "--retag", "--probabilities", "--hints"
    cli("parse", SAMPLE, "-m", path, *options, "-o", silver := tmp_path / "silver.conllu")
    student = trained(sample[:5], silver=list(depparse.read(silver)), large=True, epochs=20)
    assert las(student, sample[5:]) > 40


@pytest.mark.parametrize("has_encoder", [False, True])
def test_a_span_model_learns(tiny_bert, has_encoder, pcfg_cli, tmp_path):
    options = "--epochs", 30, "--device", DEVICE, *(("--encoder", tiny_bert) if has_encoder else ())
    pcfg_cli("train", TREES, "--neural", *options, "-o", grammar := tmp_path / "spans.grammar")
    pcfg_cli("parse", TREES, "--from", "trees", "-g", grammar, "-o", parsed := tmp_path / "parsed")
    assert pcfg.evaluate(pcfg.read_trees(TREES), pcfg.read_trees(parsed)).summary()["f1"] > 50


@pytest.mark.parametrize("has_encoder", [False, True])
def test_an_interrupted_run_ends_the_same(tiny_bert, has_encoder, whole_and_resumed):
    kind = ("--encoder", tiny_bert) if has_encoder else ("--compact",)
    whole, resumed = whole_and_resumed(*kind, "--epochs", 3, "--device", DEVICE)
    assert resumed == whole
