"""NLTK's notation against NLTK's own reader, and its objects."""

import math
import random

import nltk
import pytest

import pcfg
from depparse import InputError, InputWarning
from pcfg import Forest, Grammar, Rule, Terminal, Tree
from tests.helpers import REPOSITORY

TREES = REPOSITORY / "corpora/sample.mrg"
NAMES = ["S", "1", "1e5", "nan", "NP/PP", "A->B", "X^<Y>", "_é-", "/"]
WORDS = ["'a'", '"it\'s"', "'#'", "'|'", "'->'", "'N[x=1]'", "'a b'", "'\\'", "'\"'", "'S'", "'%'"]
UNWEIGHTED = "S -> S S | 'x' | 'y' | 'z'"


def random_text(generator, weighted):
    def gap():
        return generator.choice([" ", " ", "\t", "  ", " \\\n   "])

    lines = [generator.choice(["%start ", "% start ", " %\tstart \\\n"]) + generator.choice(NAMES)]
    for lhs in NAMES:
        sides = {tuple(generator.choices(NAMES + WORDS, k=generator.randint(0, 3))) for _ in "ab"}
        sides -= {(lhs,)}  # alone, that is read as a tag spelled like its word
        weight = [f"[{1 / len(sides)}]"] * weighted
        texts = [gap().join([*side, *weight]) for side in sorted(sides)]
        lines.append(f"{lhs}{gap()}->{gap()}" + generator.choice(["|", " | "]).join(texts))
        lines += generator.choice([[], [""], ["# N[x=1] -> a \\"]])
    return "\n".join(generator.sample(lines, len(lines))) + "\n\n"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", [nltk.PCFG, nltk.CFG])
def test_the_notation_is_read_as_nltk_reads_it(file, kind):
    generator = random.Random(0)
    for _ in range(40):
        text = random_text(generator, weighted=kind is nltk.PCFG)
        ours, theirs = pcfg.load(file(text)), Grammar.from_nltk(kind.fromstring(text))
        assert (ours.rules, ours.start) == (theirs.rules, theirs.start), text


def test_a_backslash_is_a_word_after_a_probability(file):
    assert pcfg.load(file("1 S A \\\n1 A a")).rules[0].rhs == ("A", Terminal("\\"))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("S -> NP[NUM=?n] VP[NUM=?n]", "feature grammars are not supported"),
        ("Det[NUM=sg, PER=3] -> 'this'", "feature grammars"),
        ("S -> \\\n V[+AUX] S", "feature grammars"),
        ("S/?x -> NP VP/?x", "feature grammars"),
        ("S -> NP[0.5x]", "expected a probability"),
        ("0.5 -> 'a'", "no left-hand side"),
        ("%include other.cfg", "the only directive"),
    ],
)
def test_what_is_not_supported_is_named(file, line, cause):
    with pytest.raises(InputError, match=f"line 3: .*{cause}"):
        pcfg.load(file(f"A -> \\\n'a'\n{line}"))


@pytest.mark.filterwarnings("error")
def test_rules_without_probabilities_are_equally_likely(file):
    for grammar in (pcfg.load(file(UNWEIGHTED)), nltk.CFG.fromstring(UNWEIGHTED)):
        forest = Forest(grammar, list("xyz"))
        assert forest.count() == 2
        assert forest.total_logprob() == pytest.approx(math.log(2 / 4**5))


def test_a_treebank_grammar_is_renamed_so_that_nltk_loads_it(pcfg_cli):
    result = pcfg_cli("train", TREES, "--plain", "--nltk")
    assert "# FULL_STOP stands for .\n" in result.stdout and "renamed" in result.stderr
    words = "Ada wrote the notes .".split()
    (theirs,) = nltk.ViterbiParser(nltk.PCFG.fromstring(result.stdout)).parse(words)
    ours = pcfg.parse(Grammar.from_trees(pcfg.read_trees(TREES), plain=True), words)
    assert ours.weight == pytest.approx(-theirs.logprob())


def test_renamed_symbols_stay_distinct(tmp_path):
    tags = [*". FULL_STOP PRP$ PRP_DOLLAR_SIGN -LRB- _-LRB- '' `` # a|b ² \\ \x01".split(), "a b"]
    rules = [Rule("$", tuple(tags), 1), *(Rule(tag, (Terminal("'\""),), 1) for tag in tags)]
    with pytest.warns(InputWarning, match="renamed"):
        Grammar(rules).save(tmp_path / "saved", nltk=True)
    theirs = Grammar.from_nltk(nltk.PCFG.fromstring((tmp_path / "saved").read_text("utf-8")))
    assert len({rule.lhs for rule in theirs.rules}) == len(rules)
    assert theirs.rules == pcfg.load(tmp_path / "saved").rules and theirs.start == "DOLLAR_SIGN"


def test_nltks_trees_are_taken_wherever_ours_are():
    ours = list(pcfg.read_trees(TREES))
    theirs = [nltk.ParentedTree.fromstring(str(tree)) for tree in ours]
    assert Grammar.from_trees(theirs).rules == Grammar.from_trees(ours).rules
    assert Grammar.from_trees(theirs[0]).rules == Grammar.from_trees(ours[:1]).rules
    assert pcfg.evaluate(theirs, ours) == pcfg.evaluate(ours, theirs) == pcfg.evaluate(ours, ours)
    with pytest.raises(TypeError, match="from_string"):
        Grammar.from_trees(["(S a)"])


def test_nltks_grammars_are_taken_wherever_ours_are():
    grammar = nltk.PCFG.fromstring("T -> S 'S' [1.0]\nS -> 'a' [0.25] | 'a' S [0.75]")
    (theirs,) = nltk.ViterbiParser(grammar).parse(list("aaS"))
    ours = pcfg.parse(grammar, list("aaS"))
    assert ours.tree == Tree.from_nltk(theirs) and ours.weight == pytest.approx(-theirs.logprob())
    with pytest.raises(InputError, match="feature grammars"):
        pcfg.parse(nltk.grammar.FeatureGrammar.fromstring("S[N=1] -> 'a'"), ["a"])
    with pytest.raises(TypeError, match=r"pcfg\.load"):
        pcfg.parse("toy.gr", ["a"])


def test_a_bracket_reads_back_through_nltk():
    tree = Tree("S", [Tree("-LRB-", ["("]), Tree("A", ["f(x)"]), "bare"])
    theirs = tree.to_nltk()
    assert nltk.Tree.fromstring(str(theirs)) == theirs
    assert Tree.from_nltk(theirs).tagged_words() == tree.tagged_words()


def test_word_and_tag_leaves_become_tags_over_words():
    chunked = nltk.Tree("S", [nltk.Tree("NP", [("the", "DT"), ("dog", "NN")]), ("ran", "VBD")])
    assert str(Tree.from_nltk(chunked)) == "(S (NP (DT the) (NN dog)) (VBD ran))"
    assert str(Tree.from_nltk(nltk.Tree("NN", [("dog", "NN")]))) == "(NN dog)"
