import shutil
import subprocess

import pytest

WORDS = r"50% of a_b & c\d {x} #1 $2 ~ ^ [ ] , = -- <|> é"


@pytest.fixture
def documents(cli, pcfg_cli):
    options = "--from", "tokens", "-t", f"{WORDS}\nAda ran .", "--to", "latex"
    return cli("parse", *options).stdout, pcfg_cli("parse", *options).stdout


def test_words_are_escaped(documents):
    for document, environment in zip(documents, ["dependency", "forest"], strict=True):
        assert document.count(rf"\begin{{{environment}}}") == 2
        for word in r"{50\%}", r"{a\_b}", r"{\symbol{38}}", r"{c\textbackslash{}d}", "{[}":
            assert word in document
    assert r"\depedge[edge height=3ex]{2}{1}{nsubj}" in documents[0]
    assert "[{NNP} [{Ada}]]" in documents[1]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX, with its pictures' packages")
def test_it_compiles(documents, tmp_path):
    for document in documents:
        (tmp_path / "trees.tex").write_text(document, "utf-8")
        command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "trees.tex"]
        result = subprocess.run(
            command, cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True
        )
        assert b"(2 pages" in result.stdout, result.stdout.decode(errors="replace")
