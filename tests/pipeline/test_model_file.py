import struct

import numpy as np
import pytest

import depparse
from depparse import ModelError
from depparse.files.bundled import MODEL_FORMAT
from depparse.learning.boosting import BoostedTrees
from depparse.learning.estimators import CLASSIFIER_NAMES
from tests.helpers import SAMPLE, SAVED, assert_ud_tree, program

SAVED_TEXT = "The storm didn't break the window. Ada's friend wrote 3 notes."


@pytest.mark.parametrize("classifier", CLASSIFIER_NAMES)
def test_models_reload_and_do_not_depend_on_jobs(sample, tmp_path, classifier):
    for jobs in (1, 2):
        model = depparse.train(sample, classifier=classifier, jobs=jobs)
        model.save(tmp_path / str(jobs))
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()
    parsed = depparse.load(tmp_path / "1").parse(sample)
    assert parsed == model.parse(sample)
    for sentence in parsed:
        assert_ud_tree(sentence)


@pytest.mark.parametrize(
    ("message", "spoil"),
    [
        ("cut short", lambda data: data[:-1]),
        ("cut short", lambda data: data[:20]),
        ("altered", lambda data: data[:500] + bytes([data[500] ^ 1]) + data[501:]),
        ("altered", lambda data: data + b"more"),
        ("not a depparse model", lambda data: b"some text"),
        ("not a depparse model", lambda data: b""),
        ("newer format 99", lambda data: data[:16] + struct.pack("<I", 99) + data[20:]),
    ],
)
def test_a_bad_file_says_which_fault_it_has(parser_model, file, message, spoil):
    with pytest.raises(ModelError, match=f"input: .*{message}"):
        depparse.load(file(spoil(parser_model.read_bytes())))


@pytest.mark.parametrize(
    "spoil",
    [
        lambda state: state["scheme"]["labels"].pop(),
        lambda state: state["scheme"]["root_labels"].clear(),
        lambda state: state["scorers"]["templates"].append("s99.pos"),
        lambda state: state["scorers"].update(moves=state["scorers"]["labels"]),
        lambda state: state.pop("scorers"),
        lambda state: state.update(sharpness=float("nan")),
    ],
)
def test_a_good_checksum_does_not_vouch_for_the_contents(parser_model, tmp_path, spoil):
    state = MODEL_FORMAT.load(parser_model, dict)
    spoil(state)
    MODEL_FORMAT.save(state, tmp_path / "spoiled")
    with pytest.raises(ModelError, match="invalid contents"):
        depparse.load(tmp_path / "spoiled")


def test_the_parts_for_entities_are_checked_when_they_are_first_used(tmp_path):
    state = MODEL_FORMAT.load(SAVED / "entities-5.model", dict)
    state["coreference"]["weights"].pop()
    MODEL_FORMAT.save(state, tmp_path / "spoiled")
    model = depparse.load(tmp_path / "spoiled")
    assert model.parse(SAVED_TEXT)
    with pytest.raises(ModelError, match=r"spoiled: .*invalid contents"):
        model.parse(SAVED_TEXT, entities=True)


def test_the_boosted_trees_of_an_older_file_must_fit_their_examples():
    state = MODEL_FORMAT.load(SAVED / "entities-5.model", dict)["coreference"]["ranker"]
    with pytest.raises(ValueError, match="do not fit"):
        BoostedTrees.from_state(state, 1)


@pytest.mark.parametrize("path", sorted(SAVED.glob("*.model")), ids=lambda path: path.name)
def test_files_of_every_format_version_parse_as_when_they_were_saved(path):
    if path.name.startswith("encoder"):
        pytest.importorskip("transformers", reason="needs the encoder extra")
    parsed = depparse.load(path).parse(SAVED_TEXT)
    expected = path.with_suffix(".conllu").read_text("utf-8")
    assert "".join(sentence.to_conllu() for sentence in parsed) == expected


def test_parsing_with_a_linear_model_imports_no_scikit_learn(parser_model):
    env = {"PYTHONPROFILEIMPORTTIME": "1"}
    imports = program("depparse", "parse", SAMPLE, "-m", parser_model, env=env, check=True).stderr
    assert b"numpy" in imports and b"sklearn" not in imports and b"scipy" not in imports


@pytest.mark.parametrize("name", ["solid_pairs", "running_pairs", "even_marks"])
def test_a_list_of_hashes_may_have_lost_its_axis(tmp_path, name):
    state = MODEL_FORMAT.load(SAVED / "neural-3.model", dict)
    state["tokenizer"]["splitter"][name] = np.array(7, np.uint32)
    MODEL_FORMAT.save(state, tmp_path / "spoiled")
    assert len(depparse.load(tmp_path / "spoiled").parse("Ada left")[0]) == 2


def test_scores_that_are_not_numbers_lose_no_sentence_in_silence(tmp_path):
    state = MODEL_FORMAT.load(SAVED / "neural-3.model", dict)
    state["scorers"]["move_weight"] = float("nan")
    MODEL_FORMAT.save(state, tmp_path / "spoiled")
    with pytest.raises(ModelError, match="not numbers"):
        depparse.load(tmp_path / "spoiled").parse("Ada wrote the notes.", beam=2)


def test_a_transformer_needs_all_its_weights(tmp_path):
    state = MODEL_FORMAT.load(SAVED / "encoder-2.model", dict)
    state["scorers"]["weights"]["transformer.mix"] = None
    MODEL_FORMAT.save(state, tmp_path / "spoiled")
    with pytest.raises(ModelError, match="invalid contents"):
        depparse.load(tmp_path / "spoiled")
