import json
from xml.etree import ElementTree

import nltk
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


def test_brackets_markup_and_nltk():
    tree = Tree("S", [Tree("A", ["f(x)"]), Tree("B", ["<b>"]), "bare"])
    assert str(tree) == "(S (A f-LRB-x-RRB-) (B <b>) bare)"
    assert Tree.from_string(str(tree)).words() == tree.words()
    assert tree.to_nltk() == nltk.Tree(
        "S", [nltk.Tree("A", ["f(x)"]), nltk.Tree("B", ["<b>"]), "bare"]
    )
    assert Tree.from_nltk(tree.to_nltk()) == tree
    assert "<b>" in "".join(ElementTree.fromstring(tree._repr_svg_()).itertext())
    assert tree.draw() == "S\n├─ A f(x)\n├─ B <b>\n└─ bare\n"


def test_evalb_figures(pcfg_cli, corpora):
    files = corpora / "scoring/gold.mrg", corpora / "scoring/system.mrg"
    scores = json.loads(pcfg_cli("evaluate", *files, "--json").stdout)
    names = "recall precision f1 complete_match average_crossing no_crossing tagging_accuracy"
    assert [scores[n] for n in names.split()] == [81.29, 81.81, 81.55, 27.87, 1.31, 55.96, 94.30]


def test_punctuation_goes_by_the_gold_tags_and_words_must_match():
    gold = Tree.from_string("(TOP (S (NP (N a)) (PRT (R b) (, -))))")
    system = Tree.from_string("(ROOT (S (NP (N a)) (ADVP (R b)) (N -)))")
    scores = pcfg.evaluate([gold, gold], [system, None]).summary()
    assert (scores["f1"], scores["tagging_accuracy"], scores["skipped_sentences"]) == (100, 100, 1)
    assert pcfg.evaluate([gold], [system], max_length=2).sentences == 0
    with pytest.raises(InputError, match="words differ: 'z'"):
        pcfg.evaluate([gold], [Tree.from_string("(S (N z))")])
    with pytest.raises(InputError, match="parses end"):
        pcfg.evaluate([gold], [])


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
