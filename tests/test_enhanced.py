import pytest
from hypothesis import given
from hypothesis import strategies as st

import depparse
from tests.helpers import from_heads, heads
from tests.triples.test_facts import sentence

# A tree, and the DEPS of each word that has more than the tree's own edge.
CASES = {
    "left/VBD/0/root because/IN/4/case of/IN/2/fixed rain/NN/1/obl": {"rain": "1:obl:because_of"},
    "Ada/NNP/2/nsubj sang/VBD/0/root and/CC/5/cc was/VBD/5/aux:pass paid/VBN/2/conj": {
        "Ada": "2:nsubj|5:nsubj:pass",
        "paid": "2:conj:and",
    },
    "go/VB/0/root to/IN/3/case Rome/NNP/1/obl Pisa/NNP/3/conj &/CC/6/cc Bari/NNP/3/conj": {
        "Rome": "1:obl:to",
        "Pisa": "1:obl:to|3:conj:and",
        "Bari": "1:obl:to|3:conj:and",
    },
    "Ada/NNP/2/nsubj told/VBD/0/root Bob/NNP/2/iobj to/TO/5/mark go/VB/2/xcomp": {
        "Bob": "2:iobj|5:nsubj:xsubj"
    },
    "Ada/NNP/2/nsubj promised/VBD/0/root/promise Bob/NNP/2/iobj to/TO/5/mark go/VB/2/xcomp": {
        "Ada": "2:nsubj|5:nsubj:xsubj"
    },
    "men/NNS/0/root who/WP/3/nsubj want/VBP/1/acl:relcl to/TO/5/mark go/VB/3/xcomp": {
        "men": "0:root|3:nsubj|5:nsubj:xsubj",
        "who": "1:ref",
    },
    "house/NN/0/root in/IN/3/case which/WDT/5/obl I/PRP/5/nsubj live/VBP/1/acl:relcl": {
        "house": "0:root|5:obl:in",
        "which": "1:ref",
    },
    "book/NN/0/root Ada/NNP/3/nsubj wrote/VBD/1/acl:relcl": {"book": "0:root|3:obj"},
    "pay/VB/0/root %/IN/3/case x/NN/1/obl": {},
}


@pytest.mark.parametrize("text", CASES)
def test_graphs(text):
    words = sentence(text).enhanced()
    assert {w.form: w.deps for w in words if w.deps != f"{w.head}:{w.deprel}"} == CASES[text]


@given(heads(), st.randoms(use_true_random=False))
def test_any_tree_gives_a_connected_graph_with_no_loop(tree, chance):
    basic = from_heads(tree)
    for word in basic:
        word.xpos = chance.choice(["VBD", "NN", "WP"])
        labels = "nsubj obj conj xcomp acl:relcl obl case cc".split()
        word.deprel = chance.choice(labels) if word.head else "root"
    above = {w.id: [int(a.split(":")[0]) for a in w.deps.split("|")] for w in basic.enhanced()}
    reached = {0}
    for _ in tree:
        reached |= {word for word, own in above.items() if reached.intersection(own)}
    assert len(reached) == len(tree) + 1
    assert all(word not in own and own == sorted(set(own)) for word, own in above.items())


def test_parse_and_convert_agree(cli):
    plain = cli("parse", "-t", text := "Ada sang and danced in Rome.").stdout
    enhanced = cli("convert", "-", "--enhanced", stdin=plain).stdout
    assert cli("parse", "-t", text, "--enhanced").stdout == enhanced and "2:conj:and" in enhanced


@pytest.mark.parametrize(("name", "least"), [("en_ewt", 0.98), ("gum", 0.97)])
def test_gold_trees_give_nearly_the_gold_graphs(corpora, name, least):
    def edges(sentences):
        return {(n, w.id, a) for n, s in enumerate(sentences) for w in s for a in w.deps.split("|")}

    gold = list(depparse.read(corpora / name / "dev.conllu"))
    ours, theirs = edges(each.enhanced() for each in gold), edges(gold)
    assert 2 * len(ours & theirs) / (len(ours) + len(theirs)) > least
