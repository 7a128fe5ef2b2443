import re
import subprocess
import sys
from contextlib import contextmanager

import pytest

from tests.helpers import SAVED


@contextmanager
def serving(*options):
    """The address and the process of a real `depparse serve` on loopback."""
    pytest.importorskip("starlette")
    pytest.importorskip("uvicorn")
    command = [sys.executable, "-m", "depparse", "serve", "--port", "0", "-m", "en"]
    command += ["-m", f"small-ud={SAVED / 'linear-1.model'}"]
    command += ["--max-bytes", "100000", "--max-waiting", "2", *options]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            greeting = process.stderr.readline()
            address = re.search(r"http://127\.0\.0\.1:\d+", greeting)
            assert address, greeting
            yield address[0], process
        finally:
            process.terminate()


@pytest.fixture(scope="session")
def server():
    with serving() as (address, process):
        yield address
        process.terminate()
        assert process.stderr.read() == ""
