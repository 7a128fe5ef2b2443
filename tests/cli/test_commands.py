import json
import signal
import subprocess
import sys

import pytest

import depparse
from tests.helpers import SAMPLE, program


def test_train_parse_evaluate_info(cli, tmp_path):
    model, parsed = tmp_path / "m", tmp_path / "parsed"
    assert not cli("train", SAMPLE, "--only", "parser", "-o", model, "--seed", 7).stdout
    cli("parse", SAMPLE, "-m", model, "-o", parsed)
    scores = json.loads(cli("evaluate", SAMPLE, parsed, "--json").stdout)
    keys = "tokens sentences words upos xpos feats lemmas uas las clas mlas blex"
    assert " ".join(scores) == keys and scores["las"] > 95
    assert "nsubj" in cli("evaluate", SAMPLE, parsed, "--by", "relation").stdout
    info = json.loads(cli("info", model, "--json").stdout)
    assert (info["files"], info["sentences"], info["seed"]) == (["sample.conllu"], 40, 7)
    assert "sample.conllu" in cli("info", model).stdout


def test_parse_keeps_what_it_was_given_and_ignores_the_old_tree(cli, parser_model):
    text = (
        "# note\n1\tAda\tL\tPROPN\tNNP\tNumber=Sing\t{}\tKeep\n"
        "{}2\twrote\tL\tVERB\tVBD\t_\t{}\t_\n\n"
    )
    given = text.format("1\tloop\t2:x", "1.1" + "\t_" * 9 + "\n", "junk\t_\t_")
    expected = text.format("2\tnsubj\t_", "", "0\troot\t_")
    assert cli("parse", "-m", parser_model, stdin=given).stdout == expected


def test_output_may_name_the_input(cli, parser_model, file):
    path = file(SAMPLE.read_bytes())
    cli("parse", path, "-m", parser_model, "-o", path, "--to", "json")
    records = [json.loads(line) for line in path.read_text("utf-8").splitlines()]
    assert len(records) == 40 and records[0]["words"][0]["head"] == 2


def test_oracle_and_trace(cli):
    assert cli("oracle", SAMPLE).stdout.startswith("sh la.nsubj ra.root sh la.det ra.obj re ra.")
    lines = cli("oracle", SAMPLE, "--trace").stdout.splitlines()
    assert lines[4].split() == ["ROOT", "Ada", "wrote", "the", "notes", ".", "la.nsubj"]


def test_empty_input(cli, parser_model, file, tmp_path):
    empty = file("")
    for command in (["oracle"], ["features"], ["parse", "-m", parser_model], ["evaluate", empty]):
        assert cli(*command, empty).stdout == ""
    assert "no sentences" in cli("train", empty, "-o", tmp_path / "m", code=1).stderr


def test_exit_codes(cli, file):
    assert "missing: cannot be read" in cli("oracle", "missing", code=1).stderr
    assert "cannot be written" in cli("train", SAMPLE, "-o", "no/such/folder", code=1).stderr
    assert "No such option" in cli("oracle", "--wrong", code=2).stderr
    path = file(SAMPLE.read_bytes() + b"1\tshort\n")
    assert "skipped 1" in cli("oracle", path, "--skip-invalid").stderr


def test_output_is_utf8_in_the_c_locale(file):
    env = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    result = program("depparse", "oracle", file("été\tN\t0\troot\n"), "--trace", env=env)
    assert "été".encode() in result.stdout


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("stop", ["close", "interrupt"])
def test_a_closed_pipe_and_ctrl_c_are_quiet(file, stop):
    path = file(SAMPLE.read_bytes() * 200)
    with subprocess.Popen(
        [sys.executable, "-m", "depparse", "features", path],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdout.readline()
        if stop == "close":
            process.stdout.close()
        else:
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        assert process.stderr.read() == b""
        assert process.wait() == (0 if stop == "close" else 130)


def test_a_conllx_model_parses_six_columns(cli, corpora, tmp_path):
    gold, model = corpora / "sv_talbanken05/test.conll", tmp_path / "m"
    cli("train", gold, "--only", "parser", "-o", model)
    cli("parse", gold.with_stem("test_blind"), "-m", model, "--to", "conllx", "-o", tmp_path / "p")
    assert depparse.evaluate(depparse.read(gold), depparse.read(tmp_path / "p"))["las"].f1 > 90
