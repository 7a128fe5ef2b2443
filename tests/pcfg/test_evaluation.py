import json

import pytest

import pcfg
from depparse import InputError
from pcfg import Tree

GOLD = """\
( (S (NP-SBJ (N a)) (VP (V b) (NP (-NONE- *))) (. .)))
(ROOT (S (NP (N a)) (PRT (RP b)) (: -)))
(TOP (S (NP (N-1 a) (N b)) (VP=2 (V c))))
(ROOT (NP (N a)))
(ROOT (X (. !)))
(ROOT (S (NP (NP (N a))) (PRT (RP b))))
"""
SYSTEM = """\
(ROOT (S (NP (N a)) (VP (V b)) (. .)))
(ROOT (S (NP (N a)) (PRT (RP b)) (HYPH -)))
(ROOT (S (N a) (VP (N b) (V c))))

(ROOT (X (. !)))
(ROOT (S (NP (N a)) (ADVP (RB b))))
"""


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


def test_evalb_counts_one_more_bracket_for_each_root(corpora):
    gold, system = (list(pcfg.read_trees(corpora / f"scoring/{n}.mrg")) for n in ("gold", "system"))
    ours, stock = pcfg.evaluate(gold, system), pcfg.evaluate(gold, system, evalb=True)
    for count in ("matched", "gold", "system"):
        assert getattr(stock, count) == getattr(ours, count) + len(gold)


def test_evalb_counts_the_top_and_drops_sentences_for_their_punctuation(pcfg_cli, file):
    """By EVALB's rules with COLLINS.prm, line 2 is an error and lines 4 and 5 are skipped.

    In the others 3 + 1 + 4 brackets match, of 4 + 3 + 5 in the gold and 4 + 3 + 4 in the parses.
    """
    result = pcfg_cli("evaluate", file(GOLD, "gold"), file(SYSTEM), "--evalb", "--json")
    figures = [6, 1, 2, 3, 66.67, 72.73, 69.57, 0, 0.33, 66.67, 100, 71.43]
    assert list(json.loads(result.stdout).values()) == figures
    assert "punctuation tags" in result.stderr
    gold, system = (Tree.from_string(text.splitlines()[1]) for text in (GOLD, SYSTEM))
    assert pcfg.evaluate([gold], [system], evalb=True).errors == 1
    assert pcfg.evaluate([gold], [system]).summary()["f1"] == 100
