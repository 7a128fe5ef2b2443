import subprocess
import sys
import tarfile
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

from tests.helpers import REPOSITORY, SAMPLE


@pytest.fixture
def archive(tmp_path):
    path = tmp_path / "site/UD_Toy-Sample/archive/refs/tags/r2.18.tar.gz"
    path.parent.mkdir(parents=True)
    with tarfile.open(path, "w:gz") as tar:
        for name in ("top/toy-ud-train.conllu", "top/LICENSE.txt", "top/../../escape.conllu"):
            tar.add(SAMPLE, name)
    return path


@pytest.fixture
def download(tmp_path, archive):
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path / "site")
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        command = [sys.executable, REPOSITORY / "scripts/download_treebank.py"]
        command += ["-o", tmp_path / "out", "--base-url", f"http://127.0.0.1:{server.server_port}"]
        yield lambda name: subprocess.run([*command, name], capture_output=True, text=True)
        server.shutdown()


def test_data_and_licence_arrive_and_nothing_else(download, tmp_path):
    assert download("Toy-Sample").returncode == 0
    folder = tmp_path / "out/UD_Toy-Sample"
    assert sorted(path.name for path in folder.iterdir()) == ["LICENSE.txt", "toy-ud-train.conllu"]
    assert (folder / "toy-ud-train.conllu").read_bytes() == SAMPLE.read_bytes()
    assert not list(tmp_path.rglob("escape*"))


@pytest.mark.parametrize("name", ["Toy-Sample", "No-Such"])
def test_a_failed_download_leaves_nothing(download, archive, tmp_path, name):
    archive.write_bytes(archive.read_bytes()[:900])
    result = download(name)
    assert result.returncode == 1 and "cannot download" in result.stderr
    assert not list((tmp_path / "out").iterdir())
