import re
import subprocess
import sys

import pytest

from tests.helpers import SAVED


@pytest.fixture(scope="session")
def server():
    """The address of a real `depparse serve` on loopback."""
    pytest.importorskip("starlette")
    pytest.importorskip("uvicorn")
    command = [sys.executable, "-m", "depparse", "serve", "--port", "0", "-m", "en"]
    command += ["-m", f"small-ud={SAVED / 'linear-1.model'}"]
    command += ["--max-bytes", "100000", "--max-waiting", "2"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            greeting = process.stderr.readline()
            address = re.search(r"http://127\.0\.0\.1:\d+", greeting)
            assert address, greeting
            yield address[0]
        finally:
            process.terminate()
        assert process.stderr.read() == ""
