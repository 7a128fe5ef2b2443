import json
import re
from xml.etree import ElementTree

import pytest

import pcfg
from depparse import InputError
from pcfg import Tree
from pcfg.trees.normalise import normalise
from tests.helpers import REPOSITORY

TOY = REPOSITORY / "corpora/toy.gr"
AMBIGUOUS = "Ada saw the comet with a telescope"


def test_treebank_trees_are_read_and_normalised(file):
    text = "( (S (NP-SBJ-1 (-NONE- *))\n  (VP=2 (VB Go) (-LRB- -LRB-)))\n (. !) )\n(X (Y z))"
    first, second = pcfg.read_trees(file(text))
    assert str(normalise(first)) == "(ROOT (S (VP (VB Go) (-LRB- -LRB-))) (. !))"
    assert (normalise(first).words(), second.line) == (["Go", "(", "!"], 4)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(S (A a)\n(B b)\n(S (A a))", "never closed"),
        ("(S (A a)\n(B b)))", "too many"),
        ("word (S a)", "outside any tree"),
        ("(S " * 5000, "deeper than the limit"),
    ],
    ids=["open", "closed", "stray", "deep"],
)
def test_faults_are_reported_at_the_first_line_of_the_tree(file, text, cause):
    with pytest.raises(InputError, match=f"input, line 2: .*{cause}"):
        list(pcfg.read_trees(file(f"(S (A a))\n{text}")))


def test_brackets_and_markup():
    tree = Tree("S", [Tree("A", ["f(x)"]), Tree("B", ["<b>"]), "bare"])
    assert str(tree) == "(S (A f-LRB-x-RRB-) (B <b>) bare)"
    assert Tree.from_string(str(tree)).words() == tree.words()
    assert "<b>" in "".join(ElementTree.fromstring(tree._repr_svg_()).itertext())
    assert tree.draw() == "S\n├─ A f(x)\n├─ B <b>\n└─ bare\n"


def test_the_branches_of_a_wide_node_hang_from_a_bar():
    def top_branches(size):
        picture = Tree("NP", [Tree("NN", ["telescope"])] * size).to_svg()
        return re.search(r'<path d="([^"]*)"', picture)[1]

    assert top_branches(3).count("L") == 3
    assert [top_branches(20).count(command) for command in "LHV"] == [0, 1, 21]


def test_weights_none_and_unknown_words(pcfg_cli):
    text = "Ada saw Bob\n\nAda saw\nAda saw Ada\n"
    result = pcfg_cli("parse", "-g", TOY, "--weights", stdin=text)
    assert result.stdout == "NONE\nNONE\n(S (NP Ada) (VP (V saw) (NP Ada)))\n4.21090\n"
    assert "line 1" in result.stderr and "'Bob'" in result.stderr
    record = json.loads(pcfg_cli("parse", "-g", TOY, "-t", "Ada", "--to", "json").stdout)
    assert record["tree"] is record["logprob"] is record["weight"] is None


def test_nbest_totals_and_pictures(pcfg_cli):
    def run(*options):
        return pcfg_cli("parse", "-g", TOY, "-t", AMBIGUOUS, "--nbest", 5, *options).stdout

    record = json.loads(run("--totals", "--to", "json"))
    assert record["parses"] == len(record["nbest"]) == 2
    assert record["nbest"][1]["weight"] == pytest.approx(record["weight"] + 1)
    assert run("--to", "html").count("<svg") == 2 and ElementTree.fromstring(run("--to", "svg"))[1:]


@pytest.mark.parametrize("algorithm", ["cky", "chart", "left-corner", "earley", "best-first"])
def test_the_trace_shows_dotted_rules_by_span(pcfg_cli, algorithm):
    trace = pcfg_cli(
        "parse", "-g", TOY, "-t", "Ada saw Ada", "--trace", "--algorithm", algorithm
    ).stdout
    assert "[0, 1] Ada\n" in trace and "S → NP • VP\n" in trace and "S → NP VP •" in trace
    assert "S → NP VP •  [4.21090]" in trace
    assert ("S → • NP VP" in trace) == (algorithm in ("earley", "best-first"))


def test_train_parse_evaluate(pcfg_cli, tmp_path, file):
    trees, grammar, parsed = REPOSITORY / "corpora/sample.mrg", tmp_path / "g", tmp_path / "p"
    pcfg_cli("train", trees, "-o", grammar)
    pcfg_cli("parse", trees, "--from", "trees", "-g", grammar, "--weights", "-o", parsed)
    assert json.loads(pcfg_cli("evaluate", trees, parsed, "--json").stdout)["f1"] > 95
    assert "15\t1.0\tROOT\tS\n" in pcfg_cli("train", trees, "--plain", "--counts").stdout
    assert "no trees" in pcfg_cli("train", file(""), "-o", grammar, code=1).stderr
    assert pcfg_cli("parse", "-g", grammar, file("")).stdout == ""


def test_raw_text_under_the_bundled_grammar(pcfg_cli):
    lines = pcfg_cli("parse", "-t", "She didn't read it. We did.").stdout.splitlines()
    assert len(lines) == 2 and lines[0].startswith("(ROOT (S (NP (PRP She)) (VP (VBD did) (RB n't)")
