import json
import math
import tracemalloc
from itertools import combinations, pairwise, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pcfg
from depparse import ModelError
from depparse.neural.embeddings import embeddings
from depparse.neural.encoder import Encoder
from pcfg import SpanModel, Tree
from pcfg.parsers.parsing import span_parses
from pcfg.spans.brackets import all_spans, build_tree, chains_of, span_number
from pcfg.spans.decoding import SpanChart
from pcfg.spans.model import SPANS_FORMAT
from pcfg.trees.normalise import normalise
from tests.helpers import REPOSITORY, SAVED, program

TREES = REPOSITORY / "corpora/sample.mrg"
MODEL = SAVED / "spans-1.grammar"
WORDS = "Ada saw the comet with a telescope .".split()


@pytest.fixture(scope="module")
def trees():
    return list(map(normalise, pcfg.read_trees(TREES)))


@pytest.fixture(scope="module")
def model():
    return pcfg.load(MODEL)


@pytest.fixture
def torch():
    return pytest.importorskip("torch", reason="needs the neural extra")


def every_tree(start, end, labels):
    """As sets of brackets."""
    if end - start == 1:
        return [frozenset(), *(frozenset([(start, end, label)]) for label in range(1, labels))]
    return [
        frozenset([(start, end, label)]).union(*children)
        for label in range(1, labels)
        for size in range(1, end - start)
        for cuts in combinations(range(start + 1, end), size)
        for children in product(*(every_tree(*s, labels) for s in pairwise([start, *cuts, end])))
    ]


@settings(max_examples=40)
@given(st.integers(1, 4), st.integers(2, 3), st.booleans(), st.integers(0, 10**6))
def test_the_decoder_agrees_with_brute_force(length, labels, has_ties, seed):
    scores = np.random.default_rng(seed).normal(size=(len(all_spans(length)[0]), labels))
    scores = (scores.round() if has_ties else scores).astype(np.float32)
    scores[:, 0] = 0

    def score(brackets):
        return sum(float(scores[span_number(i, j, length), label]) for i, j, label in brackets)

    expected = sorted(map(score, every_tree(0, length, labels)), reverse=True)
    for wanted in (1, 7, 300):
        found = list(SpanChart(scores, length).best(wanted))
        assert [total for total, _ in found] == pytest.approx(expected[:wanted], abs=1e-4)
        assert [score(each) for _, each in found] == pytest.approx(expected[:wanted], abs=1e-4)
        assert len({frozenset(each) for _, each in found}) == len(found)


def test_trees_survive_being_spans(trees):
    chained = Tree.from_string("(ROOT (S (VP (VB Go) (NP (NP (NN home))))))")
    for tree in [*trees, chained]:
        brackets = sorted(chains_of(tree).items(), key=lambda item: (item[0][0], -item[0][1]))
        leaves = [Tree(tag, [word]) for word, tag in tree.tagged_words()]
        assert build_tree([(*span, chain) for span, chain in brackets], leaves) == tree


def test_parsing_computes_what_pytorch_does(torch, trees):
    from pcfg.spans.network import SpanTask
    from pcfg.training import _FROM_NOTHING, _inventory

    torch.manual_seed(0)
    task = SpanTask(trees, inventory := _inventory(trees), _FROM_NOTHING, None, len)
    network, lengths = task.network.requires_grad_(False), task.words.lengths
    for parameter in network.parameters():
        parameter.copy_((parameter + 0.05 * torch.randn_like(parameter)).half())
    for name, table in (("words", network.words.weight), ("parts", network.parts.weight)):
        table.copy_(torch.tensor(embeddings(network.export(), name, np.arange(len(table)))))
    rows = network.vocabulary.rows(task.words.forms)
    vectors = network.encode(*map(torch.tensor, (*rows, lengths)))
    compiled = SpanModel(Encoder(network.vocabulary, network.export()), inventory, {})
    tags, spans = zip(*compiled._scores([tree.words() for tree in trees]), strict=True)
    np.testing.assert_allclose(np.vstack(tags), network.tags(vectors), atol=1e-3)
    np.testing.assert_allclose(np.vstack(spans), network.span_scores(vectors, lengths), atol=1e-3)


def test_it_learns_from_a_parent_and_an_interrupted_run_ends_the_same(
    torch, pcfg_cli, trees, tmp_path, interrupted_after
):
    def train(name, code=0):
        options = "--start-from", SAVED / "neural-1.model", "--epochs", 4, "--dev", TREES
        return pcfg_cli("train", TREES, "--neural", *options, "-o", tmp_path / name, code=code)

    train("whole")
    with interrupted_after(2):
        train("resumed", code=130)
    assert "after epoch 2" in train("resumed").stderr
    assert (tmp_path / "resumed").read_bytes() == (tmp_path / "whole").read_bytes()
    child = pcfg.train_span_model(trees, start_from=tmp_path / "whole", epochs=30)
    assert [each["model"] for each in child.info["ancestors"]] == ["whole", "neural-1.model"]
    parses = [pcfg.parse(child, tree.words()).tree for tree in trees]
    assert pcfg.evaluate(trees, parses).summary()["f1"] > 50


def test_silver_trees_teach_but_add_no_label_and_never_overrule_gold(torch, pcfg_cli, file):
    gold = file("(ROOT (S (NP (N cats)) (V sleep)))" * 20, "gold.mrg")
    first = file("(ROOT (S (V sleep) (NP (N cats))))" * 40, "a.mrg")
    second = file("(ROOT (S (V cats) (N sleep))) (ROOT (NEW (Z go) (Z on)))", "b.mrg")
    options = "--start-from", SAVED / "neural-1.model", "--epochs", 30
    output = gold.with_name("out")
    pcfg_cli("train", gold, "--neural", "--silver", first, second, *options, "-o", output)
    model = pcfg.load(output)
    assert (model.info["trees"], model.info["silver"]) == (20, {"trees": 41})
    assert str(pcfg.parse(model, ["sleep", "cats"]).tree) == "(ROOT (S (V sleep) (NP (N cats))))"
    assert "Z" not in str(pcfg.parse(model, ["go", "on"]).tree)
    empty = file("", "empty.mrg")
    result = pcfg_cli("train", gold, "--neural", "--silver", empty, "-o", output, code=1)
    assert "empty.mrg: there are no trees" in result.stderr


def test_a_linear_model_is_no_parent(torch, pcfg_cli, tmp_path):
    options = "--neural", "--start-from", SAVED / "linear-1.model", "-o", tmp_path / "out"
    assert "linear-1.model: a linear model" in pcfg_cli("train", TREES, *options, code=1).stderr


def test_a_tree_does_not_depend_on_its_batch(model, trees):
    sentences = [tree.words() for tree in trees]
    together = [best for (best,) in span_parses(model, sentences)]
    assert together == [pcfg.parse(model, words) for words in sentences]


def test_the_nbest_list(model, pcfg_cli):
    parses = pcfg.nbest(model, WORDS, 20)
    logprobs = [each.logprob for each in parses]
    assert len({str(each.tree) for each in parses}) == 20 and parses[0] == pcfg.parse(model, WORDS)
    assert logprobs == sorted(logprobs, reverse=True) and sum(map(math.exp, logprobs)) <= 1
    assert all(each.tree.words() == WORDS and each.tree.label == "ROOT" for each in parses)
    printed = pcfg_cli("parse", "-g", MODEL, "-t", " ".join(WORDS), "--nbest", 20, "--to", "json")
    assert [each["logprob"] for each in json.loads(printed.stdout)["nbest"]] == logprobs


def test_too_long_a_sentence_keeps_the_output_aligned_on_any_jobs(file):
    path = file(f"Ada left .\n{'and ' * 251}\n( Go )\n")
    one, two = (program("pcfg", "parse", path, "-g", MODEL, "--jobs", n, text=True) for n in (1, 2))
    trees = list(map(Tree.from_string, one.stdout.splitlines()))
    assert one.stdout == two.stdout and [len(tree.words()) for tree in trees] == [3, 251, 3]
    assert "NOPARSE" in str(trees[1]) and "line 2: no parse: 251 words" in one.stderr


def test_the_longest_sentence_takes_little_memory_and_none_has_no_tree(model):
    tracemalloc.start()
    try:
        assert len(pcfg.parse(model, (WORDS * 32)[:250]).tree.words()) == 250
        assert tracemalloc.get_traced_memory()[1] < 200e6
    finally:
        tracemalloc.stop()
    assert pcfg.parse(model, []).tree is None


@pytest.mark.parametrize("option", ["--algorithm=earley", "--trace", "--totals", "--exact"])
def test_options_that_need_rules_say_so(pcfg_cli, model, option):
    assert "has no rules" in pcfg_cli("parse", "-g", MODEL, "-t", "Go", option, code=2).stderr
    with pytest.raises(ValueError, match="has no rules"):
        pcfg.parse(model, WORDS, "earley")
    with pytest.raises(TypeError, match="has no rules"):
        pcfg.Forest(model, WORDS)


def shorten(name):
    return lambda state: (weights := state["encoder"]["weights"]).update({name: weights[name][1:]})


@pytest.mark.parametrize(
    "spoil",
    [
        *map(shorten, ["edges.weight", "margins", "chains.bias", "forwards.0.weight_hh_l0"]),
        lambda state: state["encoder"]["weights"].update(margins=np.full((2, 16), np.nan)),
        lambda state: state["chains"].pop(),
        lambda state: state["chains"].reverse(),
        lambda state: state.update(tops=0),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, spoil):
    spoil(state := SPANS_FORMAT.load(MODEL, dict))
    SPANS_FORMAT.save(state, tmp_path / "bad")
    with pytest.raises(ModelError, match="bad: the span model has invalid contents"):
        pcfg.load(tmp_path / "bad")


def test_parsing_imports_neither_pytorch_nor_scikit_learn():
    log = program("pcfg", "parse", "-g", MODEL, "-t", "Go", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert b"pcfg.spans.model" in log.stderr and log.stdout
    assert b" torch" not in log.stderr and b"sklearn" not in log.stderr
