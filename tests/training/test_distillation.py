import json
import logging

import pytest

import depparse
from depparse import progress
from depparse.learning import stages
from tests.helpers import SAMPLE, arcs, tree

NEW = "Zorp/INTJ/2/discourse blicks/VERB/0/root {}/SYM/2/vocative"
CONTESTED = "Wug/{}/2/{} daxed/VERB/0/root {}/PUNCT/2/punct"


def silver_file(file, name="silver.conllu"):
    return file("".join(tree(NEW.format("%" * n)).to_conllu() for n in range(1, 31)), name)


@pytest.mark.parametrize("tier", [{}, {"tagger": "hmm"}, {"classifier": "neural", "epochs": 6}])
def test_the_tagger_and_the_parser_learn_from_silver(sample, file, tier):
    if "epochs" in tier:
        pytest.importorskip("torch")
    model = depparse.train(sample, silver=depparse.read(silver_file(file)), **tier)
    (parsed,) = model.parse([["Zorp", "blicks", "%%"]])
    assert [word.upos for word in parsed] == ["INTJ", "VERB", "SYM"]
    assert arcs(parsed) == arcs(tree(NEW.format("%%")))
    assert "confidence" not in model.info["components"]


def test_gold_outweighs_as_much_silver(sample):
    gold = [tree(CONTESTED.format("NOUN", "nsubj", "!" * n)) for n in range(1, 13)]
    silver = [tree(CONTESTED.format("ADV", "advmod", "?" * n)) for n in range(1, 13)]
    (parsed,) = depparse.train(sample + gold, silver=silver).parse([["Wug", "daxed", "."]])
    assert (parsed.words[0].upos, parsed.words[0].deprel) == ("NOUN", "nsubj")


def test_silver_that_repeats_gold_or_dev_is_left_out(sample):
    silver = [*sample, tree(NEW.format("%"))]
    info = depparse.train(sample[5:], dev=sample[:5], silver=silver, only="parser").info
    assert info["silver"]["sentences"] == 1


def test_info_shows_gold_and_silver_apart(cli, file, tmp_path, sample):
    files, model = [silver_file(file, name) for name in "ab"], tmp_path / "m"
    cli("train", SAMPLE, "--silver", *files, "--only", "parser", "-o", model)
    info = json.loads(cli("info", model, "--json").stdout)
    assert (info["files"], info["sentences"]) == (["sample.conllu"], len(sample))
    assert (info["silver"]["files"], info["silver"]["words"]) == (["a", "b"], 180)
    assert "silver words" in cli("info", model).stdout


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no silver trees"),
        ("1\tHi\t_\t_\t_\t_\t_\t_\t_\t_\n", "line 1"),
        ("Plain text, not yet parsed.\n", "line 1"),
    ],
)
def test_a_bad_silver_file_is_named_before_training(cli, file, tmp_path, content, cause):
    bad = file(content, "bad.conllu")
    message = cli("train", SAMPLE, "--silver", bad, "-o", tmp_path / "m", code=1).stderr
    assert "bad.conllu" in message and cause in message and "Tagger" not in message


@pytest.mark.parametrize("classifier", ["svm", "tree"])
def test_a_large_treebank_is_learned_in_stages(sample, file, monkeypatch, caplog, classifier):
    monkeypatch.setattr(stages, "ONE_STAGE_WORDS", sum(map(len, sample)) // 4)
    caplog.set_level(logging.INFO, "depparse")
    silver = depparse.read(silver_file(file))
    model = depparse.train(sample, silver=silver, classifier=classifier)
    assert "Parser: stage 3 of 3" in caplog.text
    model.save(path := file(""))
    gold = [*sample, tree(NEW.format("%%"))]
    parsed = depparse.load(path).parse(gold, retag=True)
    assert parsed == model.parse(gold, retag=True)
    assert [word.upos for word in parsed[-1]] == ["INTJ", "VERB", "SYM"]
    assert classifier != "svm" or arcs(parsed[-1]) == arcs(gold[-1])
    assert depparse.evaluate(gold, parsed).summary()["upos"] > 90


def test_a_log_gets_the_time_left(monkeypatch, caplog):
    clock = iter(range(0, 6000, 120))
    monkeypatch.setattr(progress, "monotonic", lambda: next(clock))
    caplog.set_level(logging.INFO, "depparse")
    assert list(progress.track("abcd", "Work", 4, repeats=1)) == list("abcd")
    assert "Work: 50%, about 12 min left" in caplog.messages
