"""What holds of every transition system, and of the parsers that are trained with each."""

import json
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.base import clone

import depparse
from depparse.corpus.trees import find_cycle
from depparse.transitions.projectivity import is_projective
from depparse.transitions.systems import SYSTEM_NAMES, find_system
from tests.helpers import SAMPLE, arcs, assert_ud_tree, from_heads, heads, tree

NEW_SYSTEMS = SYSTEM_NAMES[1:]
# Nivre's example, with one arc that crosses two others.
HEARING = tree(
    "A/D/2/det hearing/N/3/sbj is/V/0/root scheduled/V/3/vg on/P/2/nmod the/D/7/det "
    "issue/N/5/pc today/A/4/adv ./P/3/p"
)


def replay(transitions, size):
    """Arc-standard with swap, written apart from the product's."""
    stack, queue, built = [0], list(range(1, size + 1)), {}
    for move, label in transitions:
        if move == "sh":
            stack.append(queue.pop(0))
        elif move == "sw":
            assert 0 < stack[-2] < stack[-1]
            queue.insert(0, stack.pop(-2))
        else:
            dependent = stack.pop(-2 if move == "la" else -1)
            built[dependent] = (stack[-1], label)
    assert (stack, queue) == ([0], [])
    return [built[word] for word in range(1, size + 1)]


def test_the_textbook_derivations():
    sentence = tree("Ada/N/2/nsubj wrote/V/0/root the/D/4/det notes/N/2/obj")
    expected = "sh sh la.nsubj sh sh la.det ra.obj ra.root"
    assert " ".join(map(str, depparse.oracle(sentence, system="arc-standard"))) == expected
    # The eager oracle needs six swaps here, and the lazy one two.
    assert Counter(each.move for each in depparse.oracle(HEARING, system="swap"))["sw"] == 2


@given(heads(single_root=False))
def test_swap_rebuilds_any_tree_and_swaps_only_for_crossing_arcs(gold):
    transitions = depparse.oracle(sentence := from_heads(gold), system="swap")
    assert replay(transitions, len(gold)) == arcs(sentence)
    if is_projective(gold):
        assert transitions == depparse.oracle(sentence, system="arc-standard")


def test_the_oracles_rebuild_latin(corpora):
    trees = list(depparse.read(corpora / "la_perseus/train.conllu"))
    assert len(trees) == 1_334
    for each in trees:
        for system in NEW_SYSTEMS if is_projective([w.head for w in each]) else ["swap"]:
            assert replay(depparse.oracle(each, system=system), len(each)) == arcs(each)


@given(st.sampled_from(SYSTEM_NAMES), st.integers(0, 12), st.booleans(), st.randoms())
def test_any_run_of_legal_moves_ends_in_a_tree(name, size, single_root, random):
    state = find_system(name).configuration(size, name == "arc-eager", single_root)
    for _ in range(size * (size + 3)):
        if not state.is_final():
            state.apply(random.choice(state.legal_moves()))
    found = state.heads()
    assert state.is_final() and not find_cycle(found)
    assert all(0 <= head <= size for head in found)
    assert not (single_root and size) or found.count(0) == 1
    assert name == "swap" or is_projective(found)


@pytest.mark.parametrize("system", NEW_SYSTEMS)
def test_a_model_keeps_its_system_and_has_beams_lists_and_confidences(
    cli, tmp_path, sample, system
):
    depparse.write(sample[::3], dev := tmp_path / "dev.conllu")
    depparse.write(trees := [*sample[1::3], *sample[2::3]], train := tmp_path / "train.conllu")
    cli("train", train, "--system", system, "--dev", dev, "--jobs", 1, "-o", tmp_path / "m")
    model = depparse.load(tmp_path / "m")
    assert model.info["system"] == system
    assert depparse.evaluate(trees, model.parse(trees))["las"].f1 > 90
    for parses in model.nbest(sample[:9], 3, beam=6, confidence=True):
        assert len({tuple(w.head for w in each) for each in parses}) == len(parses) > 1
        for each in parses:
            assert_ud_tree(each)
    assert depparse.train(sample, start_from=model).info["system"] == system


@pytest.mark.parametrize("classifier", ["svm", "tree", "logreg"])
def test_swap_learns_crossing_arcs_with_any_classifier(classifier):
    parser = clone(depparse.TransitionParser("rich", classifier, system="swap"))
    assert arcs(parser.fit([HEARING] * 60).predict([HEARING])[0]) == arcs(HEARING)


def test_the_named_features_read_the_words_that_an_arc_joins(cli):
    output = cli("features", SAMPLE, "--features", "pos1", "--system", "swap").stdout
    assert output.startswith("s1.pos,s0.pos,transition\nnil,ROOT,sh\n")
    assert "ra.root" in cli("oracle", SAMPLE, "--system", "arc-standard", "--trace").stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["train", "-o", "m", "--classifier", "neural"], "neural tier has only the arc-eager"),
        (["train", "-o", "m", "--rounds", 1], "dynamic oracle"),
        (["compare", "--folds", 2, "--rounds", 1], "dynamic oracle"),
        (["oracle", "--root-last"], "root last"),
        (["train", "-o", "m", "--start-from", "en"], "does not go with --start-from"),
    ],
)
def test_an_option_that_needs_arc_eager_says_so(cli, arguments, cause):
    assert cause in cli(*arguments, SAMPLE, "--system", "swap", code=2).stderr


def test_compare_has_an_axis_of_systems_and_the_recall_of_crossing_arcs(cli, tmp_path):
    depparse.write([HEARING] * 4, path := tmp_path / "crossing.conllu")
    options = "--features", "pos2+form", "--classifier", "tree", "--no-cache", "--jobs", 1
    command = "compare", path, path, "--system", "arc-standard,swap", *options
    rows = json.loads(cli(*command, "--json").stdout)
    recalls = [(row["system"], row["crossing_recall"]) for row in rows]
    assert recalls == [("arc-standard", 0), ("swap", 100)]
    assert "Crossing" in cli(*command, "--report", tmp_path / "grid.html").stdout
