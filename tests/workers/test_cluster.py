import json
import socket
import subprocess
import sys
import time

import pytest

from tests.helpers import REPOSITORY, SAMPLE

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """A real scheduler and two workers on loopback, started in a folder with no model in it."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = str(probe.getsockname()[1])
    address, dask = f"tcp://127.0.0.1:{port}", [sys.executable, "-m", "dask"]
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    commands = [[*dask, "scheduler", "--port", port, *local]]
    commands += [[*dask, "worker", address, "--nthreads", "1", "--no-nanny", *local]] * 2
    folder = tmp_path_factory.mktemp("cluster")
    processes = [subprocess.Popen(c, cwd=folder, stderr=subprocess.DEVNULL) for c in commands]
    try:
        with distributed.Client(address, timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_grid_triples_and_pcfg_run_on_the_cluster(cli, pcfg_cli, cluster, tmp_path):
    grid = "compare", SAMPLE, "--folds", 2, "--features", "pos1,pos2", "--json", "--jobs", 1
    there = json.loads(cli(*grid, "--scheduler", cluster[0], "--cache", tmp_path).stdout)
    here = json.loads(cli(*grid, "--no-cache").stdout)
    assert [row["las"] for row in there] == [row["las"] for row in here]
    assert len(list(tmp_path.iterdir())) == 8
    for run, command in ((cli, "triples"), (pcfg_cli, "parse")):
        arguments = command, "-t", "Ada wrote the notes."
        assert run(*arguments, "--scheduler", cluster[0]).stdout == run(*arguments).stdout != ""


def test_a_malformed_address_is_an_error(cli):
    assert (
        "cannot reach"
        in cli("parse", "-t", "Hi", "--scheduler", "odd://127.0.0.1:1", code=1).stderr
    )


def test_killing_a_worker_midway_loses_and_doubles_nothing(cli, cluster, sample, file, tmp_path):
    (tmp_path / "in").mkdir()
    for number in range(40):
        file(f"Text {number}. " + " ".join(each.text for each in sample * 8), f"in/{number}")
    file((REPOSITORY / "models/en.model").read_bytes(), "only-here.model")
    command = [sys.executable, "-m", "depparse", "parse", "in", "-m", "only-here.model"]
    command += ["--output-dir", "there", "--scheduler", cluster[0]]
    with subprocess.Popen(command, cwd=tmp_path) as client:
        while len(list(tmp_path.glob("there/[0-9]*"))) < 3 and client.poll() is None:
            time.sleep(0.01)
        cluster[1][0].kill()
        assert len(list(tmp_path.glob("there/[0-9]*"))) < 40
        assert client.wait(timeout=300) == 0
    cli("parse", tmp_path / "in", "--output-dir", tmp_path / "here")
    here, there = (
        {p.name: p.read_bytes() for p in (tmp_path / n).glob("[0-9]*")} for n in ("here", "there")
    )
    assert len(here) == 40 and here == there
