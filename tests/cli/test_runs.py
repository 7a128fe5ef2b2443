"""What a run keeps, and what it leaves behind when it is stopped."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

import depparse
from depparse.cli.ledger import LEDGER_NAME
from depparse.files.writing import replacing, write_text
from tests.helpers import SAVED

needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="it finds processes in /proc")


@pytest.fixture
def run(cli, tmp_path):
    for name, text in ("a", "Ada ran."), ("b", "Bo sat."):
        (tmp_path / name).mkdir()
        (tmp_path / name / "x.txt").write_text(text)

    def run(command, name, *options):
        return cli(command, tmp_path / name, "--output-dir", tmp_path / "r", *options).stderr

    return run


def test_a_result_is_kept_only_for_the_same_input(run, tmp_path):
    assert "1 written" in run("parse", "a")
    assert "1 already finished" in run("parse", "a", "--jobs", 2)
    assert "1 written" in run("parse", "b")
    assert "Bo sat." in (tmp_path / "r/x.txt.conllu").read_text()
    (tmp_path / "b/x.txt").write_text("Cy sat.")
    os.utime(tmp_path / "b/x.txt", (0, 0))
    assert "1 written" in run("parse", "b")
    (tmp_path / "r/x.txt.conllu").write_text("spoiled")
    assert "1 written" in run("parse", "b")


def test_a_result_is_kept_only_for_the_same_command_options_and_model(run, tmp_path):
    model = tmp_path / "my.model"
    works = [("parse",), ("parse", "--confidence"), ("triples",), ("triples", "--kinds", "all")]
    for command, *options in works:
        assert "1 written" in run(command, "a", "--to", "json", *options)
        assert "1 already" in run(command, "a", "--to", "json", *options)
    for saved in "linear-1.model", "linear-2.model":
        model.write_bytes((SAVED / saved).read_bytes())
        assert "1 written" in run("parse", "a", "-m", model)


@pytest.mark.parametrize("ledger", [None, '{"result": "x.t'])
def test_results_with_no_record_are_done_again_with_one_warning(run, tmp_path, ledger):
    (tmp_path / "r").mkdir()
    for name in "x", "y":
        (tmp_path / f"a/{name}.txt").write_text("Ada ran.")
        (tmp_path / f"r/{name}.txt.conllu").write_text("older")
    if ledger:
        (tmp_path / "r" / LEDGER_NAME).write_text(ledger)
    first, second = run("parse", "a"), run("parse", "a")
    assert first.count("cannot be checked") == 1 and "2 written" in first
    assert "cannot be checked" not in second and "2 already finished" in second


def start(*arguments, **options):
    command = [sys.executable, "-m", "depparse", *map(str, arguments)]
    return subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True, **options)


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


@needs_proc
@pytest.mark.parametrize("name", ["SIGHUP", "SIGKILL"])
def test_no_partial_file_outlives_the_next_run(cli, tmp_path, name):
    def as_in_a_terminal():
        signal.signal(signal.SIGHUP, signal.SIG_DFL)

    output = tmp_path / "out.conllu"
    with start(
        "parse", "-o", output, stdin=subprocess.PIPE, preexec_fn=as_in_a_terminal
    ) as process:
        wait_for(lambda: list(tmp_path.iterdir()))
        process.send_signal(getattr(signal, name))
        process.wait()
    assert len(list(tmp_path.iterdir())) == (name == "SIGKILL")
    cli("parse", "-t", "Ada ran.", "-o", output)
    assert list(tmp_path.iterdir()) == [output]


def test_the_partial_file_of_a_live_run_stays(tmp_path):
    with replacing(tmp_path / "out") as stream:
        stream.write(b"slow")
        write_text(["quick"], tmp_path / "out")
    assert (tmp_path / "out").read_text() == "slow"


def members(session):
    """The command line of each live process in a session, by its id."""
    found = {}
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            state, _, _, own = (folder / "stat").read_text().rpartition(")")[2].split()[:4]
            if int(own) == session and state != "Z":
                found[int(folder.name)] = (folder / "cmdline").read_bytes()
    return found


@needs_proc
@pytest.mark.parametrize("event", ["Ctrl-C", "a killed worker", "a killed run"])
def test_training_stops_in_one_line_and_leaves_no_process(sample, tmp_path, event):
    def as_in_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    depparse.write(sample * 20, tmp_path / "train.conllu")
    command = "train", tmp_path / "train.conllu", "-o", tmp_path / "my.model", "--jobs", 2
    with start(*command, preexec_fn=as_in_a_terminal) as run:
        workers = wait_for(lambda: [n for n, c in members(run.pid).items() if b"LokyProc" in c])
        if event == "Ctrl-C":
            os.killpg(run.pid, signal.SIGINT)
        else:
            os.kill(workers[0] if event == "a killed worker" else run.pid, signal.SIGKILL)
        wait_for(lambda: not members(run.pid))
        said = run.stderr.read().decode()
    if event != "a killed run":
        assert "Traceback" not in said
        assert said.splitlines()[-1].startswith(
            "Interrupted" if event == "Ctrl-C" else "Error: a worker"
        ), said
