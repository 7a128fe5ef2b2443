import json

import pytest

from depparse.drawing.output import OUTPUTS
from tests.helpers import SAMPLE

CONLLX = "1\tBirds\t_\tN\tN\t_\t2\tSS\t2\tSS\n2\tsing\t_\tV\tV\t_\t0\tROOT\t0\tROOT\n\n"


@pytest.mark.parametrize("to", OUTPUTS)
def test_every_format_is_that_of_parse(cli, file, to):
    text = "She wrote the notes. He can't read them."
    parsed = file(cli("parse", "-t", text).stdout)
    assert cli("convert", parsed, "--to", to).stdout == cli("parse", "-t", text, "--to", to).stdout


def test_trees_stay_as_they_are_and_a_readme_is_passed_over(cli, file, tmp_path):
    file(SAMPLE.read_bytes(), "sample.conllu")
    file("About this treebank.", "README.md")
    assert cli("convert", tmp_path).stdout == SAMPLE.read_text("utf-8")


def test_conllx_becomes_valid_conllu(cli, file):
    printed = cli("convert", file(CONLLX * 2)).stdout
    assert printed.split("\n\n")[1].splitlines()[:3] == [
        "# sent_id = 2",
        "# text = Birds sing",
        "1\tBirds\t_\tN\tN\t_\t2\tSS\t_\t_",
    ]
    assert cli("parse", file(CONLLX)).stdout.startswith("# sent_id = 1\n# text = Birds sing\n")


def test_words_without_a_tree_are_not_parsed(cli, file):
    path = file(CONLLX.replace("\t2\tSS", "\t_\t_").replace("\t0\tROOT", "\t_\t_"))
    words = json.loads(cli("convert", path, "--to", "json").stdout)["words"]
    assert [word["head"] for word in words] == [None, None]
    assert all("Birds" in cli("convert", path, "--to", to).stdout for to in ("tree", "html"))


def test_prose_is_refused(cli, file):
    assert "line 1" in cli("convert", file("It rained all day."), code=1).stderr


@pytest.mark.parametrize("to", ["tree", "svg", "html"])
def test_a_huge_sentence_is_not_drawn(cli, file, to):
    rows = (f"{n}\tw\t_\tX\t_\t_\t{int(n > 1)}\tdep\t_\t_\n" for n in range(1, 5001))
    result = cli("convert", file("".join(rows) + "\n" + CONLLX), "--to", to)
    assert "limit of 500" in result.stderr and "Birds" in result.stdout
    assert len(result.stdout) < 50_000
