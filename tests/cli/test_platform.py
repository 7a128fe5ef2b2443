"""The progress bar, and the habits of Windows, which are played here on any system."""

import errno
import io
import sys

import pytest

import depparse.cli
from depparse.cli.bars import progress_bar
from depparse.files.writing import write_text
from depparse.workers.processes import capped


def test_the_bar_shows_the_time_left_however_slow_the_steps(capsys):
    now = [0.0]
    steps = progress_bar(range(5), "Epochs", None, lambda: now[0])
    for seconds in (600, 600, 100):
        next(steps)
        now[0] += seconds
    steps.close()
    assert capsys.readouterr().err.split()[-4:] == ["2/5", "0:21:40", "0:28:20", "left"]


def test_windows_expands_paths_but_not_texts(monkeypatch, tmp_path):
    for name in ("b.txt", "a.txt"):
        (tmp_path / name).touch()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("KIND", "txt")
    texts = ["-t", "$KIND *", "--text", "*", "--text=$KIND", "--column", "*"]
    expanded = depparse.cli.application.expand_like_a_shell(["*.$KIND", "none*", *texts])
    assert list(expanded) == ["a.txt", "b.txt", "none*", *texts]


def test_a_closed_pipe_on_windows_is_a_broken_pipe(monkeypatch):
    class Closed(io.BytesIO):
        def writelines(self, lines):
            raise OSError(errno.EINVAL, "Invalid argument")

    with monkeypatch.context() as patch, pytest.raises(BrokenPipeError):
        patch.setattr(sys, "stdout", io.TextIOWrapper(Closed()))
        patch.setattr(sys, "platform", "win32")
        write_text(["text"])


@pytest.mark.parametrize(("platform", "most"), [("win32", 60), ("linux", 128)])
def test_jobs_are_capped_on_windows(monkeypatch, platform, most):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        assert (capped(2), capped(128)) == (2, most)
