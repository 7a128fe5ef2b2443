"""Every download here is from a server that the test starts on loopback."""

import gzip
import io
import shlex
import socket
import tarfile
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

import depparse
from depparse.corpus import releases
from tests.helpers import SAMPLE, assert_ud_tree

SENTENCES = [f"{text}\n\n" for text in SAMPLE.read_text("utf-8").strip().split("\n\n")]
FILES = {
    "LICENSE.txt": "Terms of use\n",
    "README.md": "# Summary\n\n=== Machine-readable metadata ===\nLicense: CC BY-NC-SA 4.0\n",
    "toy_abc-ud-dev.conllu": "".join(SENTENCES[:3]),
    "toy_abc-ud-test.conllu": "".join(SENTENCES[3:5]),
    "toy_abc-ud-train.conllu": "".join(SENTENCES[5:17]),
}
TRAIN = "toy_abc-ud-train.conllu"


def packed(files):
    """As the archive of a tag: the files are in a folder named for the repository and the tag."""
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w") as archive:
        for name, text in files.items():
            member = tarfile.TarInfo(name if name[0] in "./" else f"UD_Old_Toy-ABC-r2.18/{name}")
            if text is None:
                member.type, member.linkname, text = tarfile.SYMTYPE, "../../elsewhere", ""
            member.size = len(text.encode())
            archive.addfile(member, io.BytesIO(text.encode()))
    return gzip.compress(data.getvalue())


ARCHIVE = packed(FILES)


class Site(BaseHTTPRequestHandler):
    def do_GET(self):
        status, headers, body = self.server.answer
        if self.server.fold(self.path) == self.server.fold(self.server.path):
            status, headers, body = 302, {"Location": "/archive"}, b""
        elif self.path != "/archive":
            status, headers, body = 404, {}, b""
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def site(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("no_proxy", "*")
    with HTTPServer(("127.0.0.1", 0), Site) as server:
        server.url = f"http://127.0.0.1:{server.server_port}"
        server.path, server.fold = "/UD_Old_Toy-ABC/archive/refs/tags/r2.18.tar.gz", str.lower
        server.answer = 200, {}, ARCHIVE
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def download(cli, site):
    def run(name="Old_Toy-ABC", *options, code=0):
        return cli("download", "--base-url", site.url, name, *options, code=code)

    return run


def contents(folder):
    files = (path for path in folder.rglob("*") if not path.is_dir())
    return {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in files}


def test_from_a_name_through_training_to_a_parse(cli, download):
    printed = download("old toy-abc", "-o", "my treebanks").stdout
    assert "CC BY-NC-SA 4.0, which allows no commercial use" in printed
    program, *arguments = shlex.split(printed.splitlines()[-1])
    assert program == "depparse"
    note = cli(*arguments, "--jobs", 1).stderr
    assert f"learning from {TRAIN}" in note and "toy_abc-ud-test.conllu alone" in note
    info = depparse.load(arguments[-1]).info
    assert (info["files"], info["sentences"]) == ([TRAIN], 12) and info["dev_scores"]
    cli("parse", "-m", arguments[-1], "-t", "Ada wrote the notes.", "-o", "parsed")
    (sentence,) = depparse.read("parsed")
    assert [word.form for word in sentence] == ["Ada", "wrote", "the", "notes", "."]
    assert_ud_tree(sentence)


@pytest.mark.parametrize("fold", [str.lower, str], ids=["any case", "exact case"])
@pytest.mark.parametrize("name", ["UD_Old_Toy-ABC/", "ud_old_toy-abc", "OLD TOY ABC"])
def test_names_as_people_write_them(download, site, tmp_path, name, fold):
    site.fold = fold
    download(name, "--release", "v2.18")
    assert [path.name for path in tmp_path.iterdir()] == ["UD_Old_Toy-ABC"]
    assert contents(tmp_path / "UD_Old_Toy-ABC") == FILES


def test_only_plain_wanted_files_are_written_and_only_in_the_folder(download, site, tmp_path):
    others = ["../up.conllu", "x/../../../up.conllu", "not-to-release/a.conllu", "stats.xml"]
    site.answer = 200, {}, packed({**FILES, **dict.fromkeys(others, "x"), "link.conllu": None})
    download("Old_Toy-ABC", "-o", "a/b")
    assert contents(tmp_path) == {f"a/b/UD_Old_Toy-ABC/{name}": FILES[name] for name in FILES}


FAILURES = {
    "no such treebank": (404, {}, b""),
    "rate limit was reached; try again in 90 seconds": (429, {"Retry-After": "90"}, b""),
    "rate limit was reached; try again later": (403, {"X-RateLimit-Remaining": "0"}, b""),
    "503 Service Unavailable": (503, {}, b""),
    "cut short at 900 of": (200, {"Content-Length": len(ARCHIVE)}, ARCHIVE[:900]),
    "cut short;": (200, {}, ARCHIVE[:-4]),
    "cut short (": (200, {"Transfer-Encoding": "chunked"}, b"ff\r\nabc"),
    "damaged": (200, {}, ARCHIVE[:-8] + bytes(8)),
    "not a .tar.gz": (200, {}, b"<html>Log in to this network</html>"),
    "too large": (200, {"Content-Length": 1 << 40}, b""),
    "no .conllu file": (200, {}, packed({"README.md": "Soon."})),
}


@pytest.mark.parametrize("message", FAILURES)
def test_a_failure_is_named_and_leaves_nothing(download, site, tmp_path, message):
    site.answer = FAILURES[message]
    assert message in download(code=1).stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("limit", ["MAX_ARCHIVE_SIZE", "MAX_UNPACKED_SIZE", "MAX_FILE_SIZE"])
def test_each_size_is_limited(download, tmp_path, monkeypatch, limit):
    monkeypatch.setattr(releases, limit, 1000)
    assert "too large" in download(code=1).stderr
    assert not list(tmp_path.iterdir())


def test_no_network(download, site):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        site.url = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        assert "check the network" in download(code=1).stderr


def test_wrong_calls(download):
    for name in ("French", "UD_French", "../a-b"):
        assert "Language-Corpus" in download(name, code=2).stderr
    assert "a number" in download("Old_Toy-ABC", "--release", "../1", code=2).stderr
    assert "no such treebank" in download("Old_Toy-ABC", "--release", "2.1", code=1).stderr


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({TRAIN: "1\t_\t_\tX\t_\t_\t0\troot\t_\t_\n"}, "ships without its words"),
        ({"toy_abc-ud-test.conllu": SENTENCES[0]}, "has no training file"),
    ],
)
def test_a_treebank_that_cannot_be_trained_on_is_reported(download, site, files, message):
    site.answer = 200, {}, packed({**files, "LICENSE.txt": "\nLGPL-LR\n\nTerms"})
    printed = download().stdout
    assert message in printed and "Licence: LGPL-LR" in printed and "depparse train" not in printed


def test_downloading_again_keeps_other_files_and_a_failure_keeps_all(download, site, tmp_path):
    download()
    folder, own = tmp_path / "UD_Old_Toy-ABC", {TRAIN: "edited", "a-ud-train-b.conllu": "mine"}
    for name, text in own.items():
        (folder / name).write_text(text)
    site.answer = 200, {}, ARCHIVE[:-4]
    download(code=1)
    assert contents(folder) == {**FILES, **own}
    site.answer = 200, {}, ARCHIVE
    assert "not part of this release: a-ud-train-b.conllu" in download().stderr
    assert contents(folder) == {**own, **FILES}
