import json
import shutil

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import depparse
import pcfg
from depparse.files.bundled import MODEL_FORMAT
from depparse.tagger.tagger import Tagger
from tests.helpers import REPOSITORY, SAMPLE, TINY_BERT_WINDOW, assert_ud_tree, program

transformers = pytest.importorskip("transformers")


@pytest.fixture(scope="module")
def teacher(tiny_bert, tmp_path_factory):
    """Trained on a copy of the folder, which is gone by the time that it is loaded."""
    home, sample = tmp_path_factory.mktemp("teacher"), list(depparse.read(SAMPLE))
    copy = shutil.copytree(tiny_bert, home / "tiny")
    model = depparse.train(sample, dev=sample, classifier="neural", encoder=copy, epochs=10)
    model.save(home / "teacher.model")
    shutil.rmtree(copy)
    return home / "teacher.model"


def test_the_model_file_holds_all_that_it_needs(teacher, sample, cli):
    model = depparse.load(teacher)
    assert model.info["encoder"] == "tiny"
    assert str(teacher.parent).encode() not in teacher.read_bytes()
    las = depparse.evaluate(sample, model.parse(sample, retag=True)).summary()["las"]
    assert las == model.info["dev_scores"]["las"] > 50
    assert "Confidence=" in cli("parse", "-m", teacher, "--confidence", "-t", "I ran.").stdout


@pytest.mark.parametrize("part", ["parts.weight", "transformer.spelling", "window"])
def test_a_misfit_in_the_model_file_shows_on_loading(teacher, tmp_path, part):
    state = MODEL_FORMAT.load(teacher, dict)
    if part == "window":
        state["scorers"]["transformer"]["window"] = 2 * TINY_BERT_WINDOW
    else:
        array = state["scorers"]["weights"][part]
        state["scorers"]["weights"][part] = array[:, 1:] if part == "parts.weight" else array[1:]
    MODEL_FORMAT.save(state, tmp_path / "spoiled")
    with pytest.raises(depparse.ModelError, match="transformer"):
        depparse.load(tmp_path / "spoiled")


@given(st.integers(0, 9), st.integers(1, 200), st.integers(1, 40))
def test_windows_keep_each_piece_once_and_with_context(start, length, size):
    from depparse.neural.pretrained.pieces import windows

    found = list(windows(start, start + length, size))
    assert [p for w in found for p in range(w.first, w.last)] == list(range(start, start + length))
    for window in found:
        assert window.stop - window.start == min(size, length)
        assert window.start <= max(start, window.first - size // 4)
        assert window.stop >= min(start + length, window.last + size // 4)


def test_a_sentence_longer_than_the_window_is_read_to_its_end(teacher):
    import torch

    model, words = depparse.load(teacher), ["the", "baker", "zzzzzzzz", "\u200b"] * TINY_BERT_WINDOW
    assert_ud_tree(model.parse([words])[0])
    read, blank = model._pipeline[Tagger].encoder._transformer, torch.zeros(len(words), 96)
    before, after = (read(w, [len(w)], blank).detach() for w in (words, [*words[:-1], "bread"]))
    assert np.array_equal(before[:4], after[:4]) and not np.array_equal(before[-2], after[-2])


def test_an_interrupted_run_ends_the_same_on_any_number_of_jobs(tiny_bert, whole_and_resumed):
    whole, resumed = whole_and_resumed("--encoder", tiny_bert, "--epochs", 2, "--only", "parser")
    assert resumed == whole


def test_it_can_go_on_learning(teacher, sample):
    child = depparse.train(sample[:5], start_from=teacher, epochs=1)
    assert depparse.evaluate(sample, child.parse(sample, retag=True)).summary()["las"] > 50


def test_bfloat16_is_used_on_request_and_changes_little(teacher, monkeypatch):
    import torch

    from depparse.neural.precision import has_bfloat16

    if not has_bfloat16(torch.device("cpu")):
        pytest.skip("the processor has no bfloat16")
    read = depparse.load(teacher)._pipeline[Tagger].encoder._transformer
    monkeypatch.delenv("DEPPARSE_BFLOAT16", raising=False)
    exact = read(["the", "baker"], [2], torch.zeros(2, 96)).detach()
    monkeypatch.setenv("DEPPARSE_BFLOAT16", "1")
    rough = read(["the", "baker"], [2], torch.zeros(2, 96)).detach()
    assert 0 < (exact - rough).abs().max() < 0.05


def test_a_span_model_can_have_one_too(tiny_bert, pcfg_cli, tmp_path):
    path, output = REPOSITORY / "corpora/sample.mrg", tmp_path / "spans.grammar"
    options = "train", path, "--neural", "-o", output, "--encoder"
    assert "no such folder" in pcfg_cli(*options, tmp_path / "none", code=1).stderr
    assert "does not go with" in pcfg_cli(*options, tiny_bert, "--start-from", "en", code=2).stderr
    pcfg_cli(*options, copy := shutil.copytree(tiny_bert, tmp_path / "tiny"), "--epochs", 30)
    shutil.rmtree(copy)
    assert pcfg.load(output).info["encoder"] == "tiny"
    pcfg_cli("parse", path, "--from", "trees", "-g", output, "-o", parsed := tmp_path / "parsed")
    assert pcfg.evaluate(pcfg.read_trees(path), pcfg.read_trees(parsed)).summary()["f1"] > 50


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (shutil.rmtree, "no such folder"),
        (lambda path: (path / "config.json").unlink(), "no config.json"),
        (lambda path: (path / "config.json").write_text("{"), "not an encoder that can be used"),
        (lambda path: (path / "model.safetensors").unlink(), "not an encoder that can be used"),
        (lambda path: (path / "config.json").write_text('{"model_type": "gpt2"}'), "like BERT"),
    ],
)
def test_a_bad_folder_is_named_before_training(tiny_bert, cli, tmp_path, spoil, cause):
    spoil(copy := shutil.copytree(tiny_bert, tmp_path / "spoilt"))
    options = "--classifier", "neural", "--encoder", copy, "-o", tmp_path / "m"
    message = cli("train", SAMPLE, *options, code=1).stderr
    assert f"{copy}: " in message and cause in message and "epoch" not in message


def test_code_in_the_folder_is_not_run(tiny_bert, cli, tmp_path):
    copy, mark = shutil.copytree(tiny_bert, tmp_path / "custom"), tmp_path / "ran"
    (copy / "custom.py").write_text(f"open({str(mark)!r}, 'w')\n")
    own_code = {"AutoConfig": "custom.Config", "AutoModel": "custom.Model"}
    config = {"model_type": "custom", "auto_map": own_code}
    (copy / "config.json").write_text(json.dumps(config))
    cli("train", SAMPLE, "--classifier", "neural", "--encoder", copy, "-o", tmp_path / "m", code=1)
    assert not mark.exists()


def test_an_unknown_device_is_named(cli, tmp_path):
    options = "--classifier", "neural", "--device", "abacus", "-o", tmp_path / "m"
    assert "cannot use the device 'abacus'" in cli("train", SAMPLE, *options, code=1).stderr


def test_without_the_extra_the_error_says_how_to_install_it(teacher, file, tmp_path):
    file("raise ImportError", "torch.py")
    result = program(
        "depparse", "parse", "-m", teacher, "-t", "Hi", env={"PYTHONPATH": str(tmp_path)}
    )
    assert result.returncode == 1 and b".[encoder]" in result.stderr
    assert b"Traceback" not in result.stderr


@pytest.fixture(scope="module")
def adapted(tiny_bert):
    sample = list(depparse.read(SAMPLE))
    return depparse.train(
        sample, dev=sample, classifier="neural", encoder=tiny_bert, lora=4, epochs=8
    )


def test_adapters_learn_and_are_merged_into_the_saved_layers(adapted, tiny_bert):
    from safetensors.numpy import load_file

    weights, name = adapted._pipeline[Tagger].encoder.weights, "encoder.layer.0.output.dense.weight"
    change = weights[f"transformer.model.{name}"] - load_file(tiny_bert / "model.safetensors")[name]
    values = np.linalg.svd(change.astype(float), compute_uv=False)
    assert values[3] > 10 * values[4]
    assert not any(each.endswith((".up", ".down")) for each in weights)
    assert adapted.info["lora"] == 4 and adapted.info["dev_scores"]["las"] > 50


def test_an_int8_layer_and_its_gradient_are_near_the_floats_despite_an_outlier():
    import torch

    from depparse.neural.pretrained.quantised import quantise

    torch.manual_seed(0)
    model, inputs = torch.nn.Sequential(torch.nn.Linear(64, 48)), torch.randn(30, 64)
    inputs[:, 7] += 200
    quantise(model, lambda: model(inputs))
    model[0].add_adapter(4)
    torch.nn.init.normal_(model[0].up, std=0.01)
    merged, inputs, pull = model[0].merged(), inputs.requires_grad_(), torch.randn(30, 48)
    found, exact = model(inputs), inputs @ merged["weight"].T + merged["bias"]
    assert 0 < (found - exact).norm() < 0.03 * (exact - exact.mean(dim=0)).norm()
    ours, true = (torch.autograd.grad(each, inputs, pull)[0] for each in (found, exact))
    assert (ours - true).norm() < 0.03 * true.norm()


def test_attention_has_the_dropout_that_is_configured(tiny_bert, tmp_path):
    import torch

    from depparse.neural.dropout import seeded_dropout
    from depparse.neural.pretrained.loading import from_pretrained

    config = json.loads((tiny_bert / "config.json").read_text()) | {"hidden_dropout_prob": 0}
    copy, pieces = shutil.copytree(tiny_bert, tmp_path / "tiny"), torch.arange(5, 15)[None]
    for rate in 0, 0.5:
        (copy / "config.json").write_text(
            json.dumps(config | {"attention_probs_dropout_prob": rate})
        )
        model = from_pretrained(copy, 4).model
        with seeded_dropout(0, pieces.device):
            dropped = model(pieces)[0]
        assert torch.equal(dropped, model(pieces)[0]) == (not rate)
        theirs = transformers.AutoModel.from_pretrained(copy)(pieces)[0]
        assert torch.allclose(model(pieces)[0], theirs, atol=1e-5)


def test_an_encoder_is_fetched_by_name_and_cut_to_its_first_layers(
    tiny_bert, monkeypatch, tmp_path
):
    from depparse.neural.pretrained import loading

    config = transformers.BertConfig.from_pretrained(tiny_bert, num_hidden_layers=3)
    transformers.BertModel(config).save_pretrained(
        copy := shutil.copytree(tiny_bert, tmp_path / "a")
    )
    monkeypatch.setattr(loading, "snapshot_download", lambda name, **_: {"some/tiny": copy}[name])
    assert len(loading.from_pretrained("some/tiny", 4, layers=2).model.encoder.layer) == 2
    with pytest.raises(depparse.InputError, match="4 layers were asked for, and it has 3"):
        loading.from_pretrained("some/tiny", 4, layers=4)
    with pytest.raises(depparse.InputError, match=r"some/other: .* cannot be fetched"):
        loading.from_pretrained("some/other", 4)


def test_a_student_learns_a_teachers_hints(teacher, sample, cli, tmp_path, monkeypatch):
    from depparse.neural.hints import STEP, read_hints
    from depparse.neural.training.dataset import Dataset

    cli("parse", SAMPLE, "-m", teacher, "--retag", "--hints", "-o", path := tmp_path / "a.conllu")
    rows, hints = read_hints(silver := list(depparse.read(path)))
    assert rows.tolist() == list(range(sum(map(len, sample)))) and hints.shape[1] == 96
    assert 0.8 < (hints * STEP).std() < 1.2
    errors, real = [], Dataset._hint_loss

    def recorded(dataset, network, vectors, rows):
        loss = real(dataset, network, vectors, rows)
        if count := (dataset._hint_rows[rows] >= 0).sum():
            errors.append(loss.item() / count)
        return loss

    monkeypatch.setattr(Dataset, "_hint_loss", recorded)
    student = depparse.train(sample[:5], silver=silver * 9, classifier="neural", epochs=4, jobs=1)
    assert np.mean(errors[-3:]) < 0.7 * errors[0]
    assert not any("hint" in name for name in student._pipeline[Tagger].encoder.weights)
    for damaged in "Hint=abc", "Hint=" + "?" * 96:
        silver[10].words[2].misc = damaged
        with pytest.raises(depparse.InputError, match=r"a.conllu.*hint of word 3 is damaged"):
            depparse.train(sample[:5], silver=silver, classifier="neural")


@pytest.mark.parametrize("model", ["en", "en-accurate"])
def test_other_models_have_no_hints(cli, model):
    assert "--encoder" in cli("parse", "-m", model, "--hints", "-t", "Hi", code=1).stderr


@pytest.mark.parametrize("size", ["num_hidden_layers", "vocab_size", "intermediate_size"])
def test_a_damaged_size_is_refused_before_it_is_built(teacher, tmp_path, size):
    state = MODEL_FORMAT.load(teacher, dict)
    state["scorers"]["transformer"]["config"][size] = 1 << 34
    MODEL_FORMAT.save(state, tmp_path / "spoiled")
    with pytest.raises(depparse.ModelError, match="do not fit its configuration"):
        depparse.load(tmp_path / "spoiled")
