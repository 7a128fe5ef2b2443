import csv
import io

import pytest
from scipy.io import arff
from sklearn.datasets import load_svmlight_file

import depparse
from depparse import InputError
from depparse.features.export import oracle_examples
from depparse.features.templates import load_features
from tests.helpers import SAMPLE, tree


def test_named_sets():
    names = [str(template) for template in load_features("pos2").templates]
    assert names == ["s0.pos", "s1.pos", "q0.pos", "q1.pos"]
    names = [str(template) for template in load_features("pos1+form+legal").templates]
    assert names == ["s0.pos", "q0.pos", "s0.form", "q0.form", "can_la", "can_re"]
    rich, lean = map(load_features, ["rich", "lean"])
    assert lean.name == "lean" and len(lean.templates) <= 0.6 * len(rich.templates)


def test_a_file_called_lean_is_still_read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lean").write_text("q3.shape\n")
    assert list(map(str, load_features("lean").templates)) == ["q3.shape"]


def test_every_kind_of_atom_reads_what_it_says(file):
    sentence = tree("The/D/3/det old/A/3/amod Men/N/4/nsubj ate/V/0/root it/P/4/obj ./X/4/punct")
    sentence.words[3].feats = "Tense=Past"
    sentence.words[4].upos, sentence.words[4].xpos = "_", "PRP"
    expected = {
        "s0.form + q0.pos": "ate + X",
        "s1.form": "ROOT",
        "s2.form + q1.form": "nil + nil",
        "s0.left.lower + s0.left.shape + s0.left.suffix2": "men + Xx + en",
        "s0.left.left.form + s0.left.left2.form": "The + old",
        "s0.right.pos + s0.right.label + s0.right2.form": "PRP + obj + nil",
        "s0.right.head.prefix1 + s0.prev.form + s0.next.form": "a + Men + it",
        "s0.left.llabels + s0.rlabels": "{amod det} + {obj}",
        "s0.left.lvalency + s0.rvalency": "2 + 1",
        "s0.Tense + s0.Case": "Past + _",
        "distance + can_la + can_re": "2 + false + true",
        "transition": "ra",
    }
    table = oracle_examples([sentence], load_features(file("\n".join(list(expected)[:-1]))))
    assert dict(zip(table.names, list(table.rows)[-1], strict=True)) == expected


@pytest.mark.parametrize(
    ("line", "cause"),
    [("s0.colour", "attribute"), ("s0.up.pos", "step"), ("x0.pos", "position"), ("s0.pos +", "''")],
)
def test_a_bad_template_is_located(file, line, cause):
    with pytest.raises(InputError, match=f"input, line 3: .*{cause}"):
        load_features(file(f"# mine\nq0.pos\n{line}\n"))


def test_exports_load_in_other_tools(cli):
    def export(kind, features="pos2+form"):
        return cli("features", SAMPLE, "--features", features, "--to", kind).stdout

    moves = [step.move for s in depparse.read(SAMPLE) for step in depparse.oracle(s)]
    rows = list(csv.DictReader(io.StringIO(export("csv"))))
    assert [row["transition"] for row in rows] == moves
    assert "," in {row["q0.form"] for row in rows}
    matrix, classes = load_svmlight_file(io.BytesIO(export("svmlight").encode()))
    assert matrix.nnz == 8 * len(moves)
    assert [("sh", "re", "la", "ra")[int(number)] for number in classes] == moves
    data, _ = arff.loadarff(io.StringIO(export("arff", "pos2+legal")))
    assert [move.decode() for move in data["transition"]] == moves
    assert "'n\\'t'" in export("arff")


def test_svmlight_names_in_a_file_of_their_own(cli, tmp_path):
    command = ["features", SAMPLE, "--features", "pos1+form", "--to", "svmlight"]
    lines = cli(*command).stdout.splitlines()
    bare = cli(*command, "--names", tmp_path / "names").stdout.splitlines()
    assert bare == [line for line in lines if line[0] != "#"]
    names = (tmp_path / "names").read_text("utf-8").splitlines()
    assert [name.split("\t") for name in names] == [
        line.split(" ", 3)[1:] for line in lines if line[0] == "#"
    ]
    assert "svmlight" in cli("features", SAMPLE, "--names", tmp_path / "names", code=2).stderr
