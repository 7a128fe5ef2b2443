import os
import time

import pytest

from depparse import InputError, InputWarning
from depparse.errors import WorkerError, warn
from depparse.workers.streams import Workers
from tests.helpers import REPOSITORY, SAMPLE, program


def slow_start(number):
    time.sleep(0.05 * (number == 1))
    warn(f"warning {number}")
    if number == 5:
        raise InputError("five")
    return number


def die(number):
    os._exit(1)


@pytest.fixture
def corpus(tmp_path, sample, file):
    (tmp_path / "in/deep").mkdir(parents=True)
    file("\n\n".join(sentence.text for sentence in sample * 80), "in/long.txt")
    file(SAMPLE.read_bytes() * 40, "in/deep/trees.conllu")
    file("Café owners sell tea.".encode("cp1252"), "in/old.txt")
    return tmp_path / "in"


@pytest.mark.parametrize("jobs", [1, 2])
def test_results_warnings_and_errors_come_in_order(jobs):
    results = []
    with pytest.warns(InputWarning) as warnings, pytest.raises(InputError, match="five"):
        results.extend(Workers(jobs).map(slow_start, range(1, 99)))
    assert results == [1, 2, 3, 4]
    assert [str(each.message) for each in warnings] == [f"warning {n}" for n in range(1, 6)]


def test_the_input_is_not_read_far_ahead():
    numbers = iter(range(6, 10_000))
    with pytest.warns(InputWarning):
        next(Workers(2).map(slow_start, numbers))
    assert next(numbers) < 20


def test_a_dead_worker_is_an_error():
    with pytest.raises(WorkerError, match="died"):
        list(Workers(2).map(die, [1]))


@pytest.mark.parametrize(
    "command",
    [["parse"], ["parse", "--to", "html"], ["triples", "--count"], ["triples", "--to", "csv"]],
)
def test_two_jobs_give_what_one_does(corpus, command):
    one, two = (
        program("depparse", *command, corpus, "--jobs", jobs, check=True) for jobs in (1, 2)
    )
    assert (one.stdout, one.stderr) == (two.stdout, two.stderr) and b"Windows-1252" in one.stderr


def test_two_pcfg_jobs_give_what_one_does(file):
    path = file("Ada saw the comet\nAda saw Bob\nAda saw Ada with a telescope\n" * 30)
    options = "pcfg", "parse", "-g", REPOSITORY / "corpora/toy.gr", path, "--jobs"
    one, two = (program(*options, jobs, check=True) for jobs in (1, 2))
    assert (one.stdout, one.stderr) == (two.stdout, two.stderr) and one.stdout.count(b"\n") == 90


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_folder_of_results_lists_failures_and_resumes(cli, corpus, file, jobs):
    file(bytes(range(256)), "in/binary")
    broken = file(
        SAMPLE.read_bytes() * 20 + b"1\tshort\n\n" + SAMPLE.read_bytes() * 20, "in/cut.conllu"
    )
    results, command = corpus / "results", ("parse", corpus, "--jobs", jobs, "--output-dir")
    log = cli(*command, results, code=1).stderr
    assert "3 written, 0 already finished, 2 failed" in log and "cut.conllu, line" in log
    names = sorted(path.relative_to(results).as_posix() for path in results.rglob("[!.]*.*"))
    assert names == ["deep/trees.conllu.conllu", "long.txt.conllu", "old.txt.conllu"]
    assert (results / "long.txt.conllu").read_text("utf-8") == cli(
        "parse", corpus / "long.txt"
    ).stdout
    broken.write_bytes(SAMPLE.read_bytes())
    (corpus / "binary").unlink()
    assert "1 written, 3 already finished, 0 failed" in cli(*command, results).stderr


def test_two_inputs_may_not_share_a_result(cli, corpus, file, tmp_path):
    twin = file("Text.", "long.txt")
    assert "both" in cli("parse", corpus, twin, "--output-dir", tmp_path / "out", code=1).stderr
