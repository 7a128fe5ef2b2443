import json
from operator import eq

import pytest

import depparse
import pcfg
from depparse import InputError
from pcfg import Tree
from pcfg.versus.heads import HeadRules
from pcfg.versus.parallel import pair_up
from pcfg.versus.scores import subtree_spans
from tests.helpers import REPOSITORY, assert_ud_tree, from_heads, tree

TREES = REPOSITORY / "corpora/sample.mrg"
LIST = Tree.from_string("(NP (NN a) (, ,) (NN b) (CC and) (NN c))")


@pytest.mark.parametrize("heads", [[0, 3, 1, 5, 1], [0, 1, 1, 3, 3]], ids=["UD", "ClearNLP"])
def test_head_rules_learn_either_convention(heads):
    sentence = from_heads(heads)
    for word, form in zip(sentence, LIST.words(), strict=True):
        word.form = form
    rules = HeadRules.learn(pair_up([LIST] * 3, [sentence] * 3))
    assert rules.convert(LIST) == heads
    assert_ud_tree(from_heads(rules.convert(Tree("NEW", LIST.children * 20))))


def test_subtree_spans():
    assert sorted(subtree_spans([2, 0, 4, 2])) == [(0, 1), (0, 4), (2, 3), (2, 4)]


def test_escapes_and_traces_line_up_and_real_differences_do_not(sample):
    escaped = Tree.from_string("( (S (NP (-NONE- *)) (NN f-LRB-x-RRB-) (-LRB- -LSB-)) )")
    assert pair_up([escaped], [tree("f(x)/N/0/root [/P/1/punct")])
    with pytest.raises(InputError, match=r"sample.mrg, line 3: sentence 3 .*'The' .*sample-4"):
        pair_up(pcfg.read_trees(TREES), sample[:2] + sample[3:])
    with pytest.raises(InputError, match="trees end before sentence 16"):
        pair_up(pcfg.read_trees(TREES), sample)


def test_the_command(pcfg_cli, sample, tmp_path):
    depparse.write(sample[:15], deps := tmp_path / "deps")
    options = [
        "--train-trees",
        TREES,
        "--train-deps",
        deps,
        "--test-trees",
        TREES,
        "--test-deps",
        deps,
    ]
    result = pcfg_cli("versus", *options, "--json", "--report", tmp_path / "r", "--jobs", 1)
    summary = json.loads(result.stdout)
    assert all(summary[side]["uas"] > 85 for side in ("dependency", "constituency", "ceiling"))
    assert summary["constituency"]["coverage"] == 100 and summary["by_length"][0]["sentences"] == 15
    assert "Where they disagree most" in (tmp_path / "r").read_text("utf-8")


def test_the_conversion_ceiling_on_gum(corpora):
    train, dev = (
        pair_up(
            pcfg.read_trees(corpora / f"gum/{n}.mrg"), depparse.read(corpora / f"gum/{n}.conllu")
        )
        for n in ("train", "dev")
    )
    rules = HeadRules.learn(train)
    right = [same for pair in dev for same in map(eq, rules.convert(pair.tree), pair.heads)]
    assert sum(right) / len(right) >= 0.88
