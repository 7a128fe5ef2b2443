from itertools import islice

import nltk
import pytest

import pcfg
from depparse import InputError, InputWarning, ModelError
from pcfg import Grammar, Rule, Terminal, Tree
from pcfg.learning.annotation import annotate, unannotate
from pcfg.trees.normalise import normalise
from tests.helpers import REPOSITORY, SAVED

TREES = REPOSITORY / "corpora/sample.mrg"
RULES = [
    Rule("A", (Terminal("#"), Terminal("x")), 0.25),
    Rule("A", (), 0.75),
    Rule("S", ("A", Terminal("and"), "A"), 1.0),
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        "0.25\tA\t# x\n0.75\tA\n1\tS\tA and A\n",
        "# comment\n\n2.5e-1 A # x\n0,75 A \n0 A never\n1.0 S A and A  # why not\n",
        "A -> '#' \"x\" [0.25] | [0.75]  # comment\nS -> A 'and' A [1.0]",
    ],
)
def test_notations_read_alike(file, text):
    grammar = pcfg.load(file(text))
    assert (grammar.rules, grammar.start) == (RULES, "S")


def test_the_start_symbol(file):
    assert pcfg.load(file("1 S a\n1 TOP S\n1 ROOT TOP")).start == "ROOT"
    assert pcfg.load(file("1 X Y\n1 Y a")).start == "X"
    assert pcfg.load(file("1 S Y\n1 Y a"), start="Y").start == "Y"
    with pytest.raises(InputError, match="'Z' has no rules"):
        pcfg.load(file("1 S a"), start="Z")


@pytest.mark.parametrize("line", ["-0.1 S b", "1.5 S b", "nan S b", "S b", "1", "S -> 'b [1]"])
def test_a_bad_rule_is_located(file, line):
    with pytest.raises(InputError, match="input, line 2"):
        pcfg.load(file(f"1 S a\n{line}\n"))


def test_odd_probabilities_are_used_with_one_warning(file):
    with pytest.warns(InputWarning, match="do not sum to 1.*given twice") as warnings:
        grammar = pcfg.load(file("0.25 S a\n0.5 S a\n0.125 S b"))
    assert len(warnings) == 1 and pcfg.parse(grammar, ["a"]).weight == 1


def test_relative_frequencies(corpora):
    grammar = Grammar.from_trees(pcfg.read_trees(corpora / "grammars/frodo.mrg"), plain=True)
    found = {
        " ".join(line.split()[1:]): float(line.split()[0]) for line in grammar.lines(grammar.rules)
    }
    halves = dict.fromkeys(["VP VBD NP PP", "VP VBD NP NP", "NNP Frodo", "NNP Sam"], 1 / 2)
    ones = dict.fromkeys(["S NP VP", "PP P NP", "VBD gave", "DT the", "NN ring", "P to"], 1)
    assert found == {"NP NNP": 2 / 3, "NP DT NN": 1 / 3, **halves, **ones}


@pytest.mark.parametrize("plain", [True, False])
def test_words_and_tags_spelled_alike_stay_distinct(tmp_path, plain):
    tree = Tree.from_string("""(S (, ,) (, S) (# #) ('' ") (X "a") (X ->) (-LRB- -LRB-))""")
    grammar = Grammar.from_trees([tree], plain=plain)
    grammar.save(tmp_path / "saved")
    loaded = pcfg.load(tmp_path / "saved")
    assert loaded.rules == grammar.rules and pcfg.parse(loaded, tree.words()).tree == tree


def test_writing_a_lexicon_apart_and_for_nltk(tmp_path):
    grammar = pcfg.load(REPOSITORY / "corpora/toy.gr")
    grammar.save(tmp_path / "rules", lexicon=tmp_path / "words")
    assert "comet" not in (tmp_path / "rules").read_text()
    assert set(pcfg.load(tmp_path / "rules", lexicon=tmp_path / "words").rules) == set(
        grammar.rules
    )
    grammar.save(tmp_path / "nltk", nltk=True)
    assert pcfg.load(tmp_path / "nltk").rules == grammar.rules
    words = "Ada saw the comet with a telescope".split()
    (theirs,) = nltk.ViterbiParser(nltk.PCFG.fromstring((tmp_path / "nltk").read_text())).parse(
        words
    )
    ours = pcfg.parse(grammar, words)
    assert ours.tree == Tree.from_nltk(theirs) and ours.weight == pytest.approx(-theirs.logprob())


def test_annotation_is_undone():
    for tree in pcfg.read_trees(TREES):
        annotated = annotate(tree, 3)
        assert annotated != tree and unannotate(annotated) == tree


def test_a_learned_grammar_takes_unknown_words_and_falls_back_to_a_flat_tree():
    grammar = Grammar.from_trees(pcfg.read_trees(TREES))
    best = pcfg.parse(grammar, "The gale shattered the looms .".split())
    assert [node.label for node in best.tree.subtrees()][:6] == [
        "ROOT",
        "S",
        "NP",
        "DT",
        "NN",
        "VP",
    ]
    flat = pcfg.parse(grammar, ["the"])
    assert not flat and str(flat.tree) == "(ROOT (NOPARSE (DT the)))"


@pytest.mark.parametrize("path", sorted(SAVED.glob("*.grammar")), ids=lambda path: path.name)
def test_files_of_every_format_version_parse_as_when_they_were_saved(pcfg_cli, path):
    weights = ["--weights"] * ("spans" not in path.name)  # its last digits vary with the processor
    text = "The storm broke the plan .\nAda sighed ."
    result = pcfg_cli("parse", "-g", path, "-t", text, *weights)
    assert result.stdout == path.with_suffix(".parses").read_text()


def test_a_grammar_saved_with_its_lexicon_apart_opens_whole():
    apart = pcfg.load(SAVED / "apart-1.rules", lexicon=SAVED / "apart-1.lexicon")
    whole = pcfg.load(SAVED / "plain-1.grammar")
    assert (set(apart.rules), apart.start) == (set(whole.rules), whole.start)


def test_spoiled_and_newer_files_are_refused(file):
    with pytest.raises(ModelError, match="cut short"):
        pcfg.load(file((SAVED / "learned-1.grammar").read_bytes()[:-9]))
    with pytest.raises(ModelError, match="newer format"):
        pcfg.load(file("# pcfg grammar, format 99, start S\n1 S a"))


def test_a_mark_that_the_treebank_lacks_is_tagged_like_a_common_one():
    priced = Tree.from_string("(S (NP ($ $) (CD 5)) (VP (VBD left)))")
    plain = [Tree.from_string(f"(S (NP (NN {w}) (CD 5)) (VP (VBD left)))") for w in "abcdefgh" * 3]
    for copies, tag in ((100, "$"), (5, "NN")):
        grammar = Grammar.from_trees([priced] * copies + plain)
        assert pcfg.parse(grammar, ["€", "5", "left"]).tree.tagged_words()[0] == ("€", tag)


@pytest.mark.parametrize(("name", "floor"), [("en", 78), ("en-accurate", 89)])
def test_the_bundled_grammars_on_a_sample_of_gold_trees(corpora, name, floor):
    trees = map(normalise, islice(pcfg.read_trees(corpora / "masc/dev.mrg.gz"), 0, None, 8))
    gold, grammar = [tree for tree in trees if len(tree.words()) <= 25], pcfg.load(name)
    parses = [pcfg.parse(grammar, tree.words()).tree for tree in gold]
    assert pcfg.evaluate(gold, parses).summary()["f1"] >= floor
