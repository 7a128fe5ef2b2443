"""Runs the docs' examples: each `console` block's commands, and each `python` block."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers import REPOSITORY

FOLDERS = (REPOSITORY / name for name in ("corpora", "docs", "models"))
PAGES = [REPOSITORY / "README.md", *sorted(page for each in FOLDERS for page in each.glob("*.md"))]
BLOCK = re.compile(r"^```(console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\((?!https?:)([^)#]+)")


@pytest.mark.skipif(sys.platform == "win32", reason="the examples are for a POSIX shell")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(REPOSITORY)))
def test_examples_work_as_printed_and_links_lead_somewhere(page, tmp_path):
    shutil.copytree(
        REPOSITORY / "corpora", tmp_path / "corpora", ignore=shutil.ignore_patterns("UD_*")
    )
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    env, text = (
        {**os.environ, "PATH": path, "XDG_CACHE_HOME": str(tmp_path)},
        page.read_text("utf-8"),
    )

    def run(*command):
        result = subprocess.run(
            command, cwd=tmp_path, env=env, capture_output=True, encoding="utf-8"
        )
        assert result.returncode == 0, (command, result.stderr)
        return result.stdout

    for kind, block in BLOCK.findall(text):
        if kind == "python":
            run(sys.executable, "-c", block)
        for example in re.split(r"(?m)^\$ ", block)[1:] if kind == "console" else ():
            command, _, expected = example.partition("\n")
            printed = run("sh", "-c", command.removeprefix("scripts/run "))
            assert not expected.strip() or printed.strip("\n") == expected.strip("\n")
    assert [link for link in LINK.findall(text) if not (page.parent / link).exists()] == []
