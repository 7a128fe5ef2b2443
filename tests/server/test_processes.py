import os
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import pytest

from tests.server.conftest import serving

REQUESTS = [
    ("/process", b"tokenizer&tagger&parser&data=She wrote the notes."),
    ("/", b"data=Ada left."),
    ("/process", b"model=none&data=x"),
]


def fetch(address, path, body):
    try:
        with build_opener(ProxyHandler({})).open(address + path, body, 120) as response:
            return response.status, response.headers["content-type"], response.read()
    except HTTPError as error:
        with error:
            return error.code, error.headers["content-type"], error.read()


def test_two_jobs_answer_as_one_does(server):
    expected = [fetch(server, *request) for request in REQUESTS]
    with serving("--jobs", "2") as (address, _), ThreadPoolExecutor(3) as clients:
        assert list(clients.map(lambda request: fetch(address, *request), REQUESTS)) == expected
    assert [status for status, *_ in expected] == [200, 200, 400]


def test_the_server_stops_when_a_worker_dies():
    with serving("--jobs", "2") as (address, process):
        if not (children := Path(f"/proc/{process.pid}/task/{process.pid}/children")).exists():
            pytest.skip("only Linux lists a process's children so")
        fetch(address, *REQUESTS[0])
        for child in children.read_text().split():
            os.kill(int(child), signal.SIGKILL)
        assert fetch(address, *REQUESTS[0])[0] == 500
        assert process.wait(60) == 1 and "a worker process died" in process.stderr.read()
