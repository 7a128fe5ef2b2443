"""`evaluate GOLD A B`, the confusion of relations, and the report."""

import json
from itertools import product

import numpy as np
import pytest
from udtools import udeval

import depparse
from depparse.evaluation.statistics import paired_f1_p_value
from tests.helpers import SAMPLE, SAVED, tree


@pytest.fixture
def outputs(en, sample, tmp_path):
    """One parse of the gold words, and one that splits the text in its own way."""
    text = " ".join(each.text for each in sample).replace(". The", ".The").replace(" a ", "a ")
    depparse.write(en.parse(sample, retag=True), tmp_path / "a")
    depparse.write(depparse.load(SAVED / "linear-1.model").parse(text), tmp_path / "b")
    return tmp_path / "a", tmp_path / "b"


def test_both_scores_are_those_of_udeval(cli, outputs):
    found = json.loads(cli("evaluate", SAMPLE, *outputs, "--json").stdout)
    for path, ours in zip(outputs, found["systems"], strict=True):
        theirs = udeval.evaluate(*(udeval.load_conllu_file(str(each)) for each in (SAMPLE, path)))
        assert ours["las"] == round(100 * theirs["LAS"].f1, 2)
        assert ours["words"] == round(100 * theirs["Words"].f1, 2)
        assert ours["las_low"] <= ours["las"] <= ours["las_high"]
    assert found["systems"][1]["words"] < 100 and found["p_value"] < 0.01
    assert "p = 1.0000" in cli("evaluate", SAMPLE, outputs[0], outputs[0], "--by", "length").stdout


def test_the_test_of_f1_agrees_with_trying_every_swap():
    first, second = [(3, 4), (5, 5.5), (1, 3), (4, 4)], [(2, 4.5), (3, 6), (2, 3), (1, 5)]

    def gap(swaps):
        pairs = [
            (b, a) if swap else (a, b) for a, b, swap in zip(first, second, swaps, strict=True)
        ]
        (a, b), (c, d) = np.sum(pairs, axis=0)
        return abs(a / b - c / d)

    exact = np.mean([gap(swaps) >= gap([0] * 4) - 1e-9 for swaps in product([0, 1], repeat=4)])
    assert paired_f1_p_value(first, second, 0) == pytest.approx(exact, abs=0.03)


def test_other_text_gets_the_usual_error(cli, outputs, file):
    other = file(tree("Hello/X/0/root").to_conllu(), "other")
    assert "text differs" in cli("evaluate", SAMPLE, outputs[0], other, code=1).stderr


def test_confusion_and_subtypes(cli, file):
    gold = file(tree("a/X/2/nsubj:pass b/X/0/root c/X/2/obj").to_conllu(), "gold")
    found = file(tree("a/X/2/nsubj b/X/0/root c/X/2/iobj").to_conllu(), "found")
    plain = json.loads(cli("evaluate", gold, found, "--confusion", "--json").stdout)
    assert plain["confusion"] == [{"gold": "obj", "system": "iobj", "words": 1}]
    kept = cli("evaluate", gold, found, gold, "--confusion", "--subtypes").stdout
    assert ["LAS", "33.33", "100.00", "66.67"] in map(str.split, kept.split("\n"))
    assert ["nsubj:pass", "nsubj", "1", "0"] in map(str.split, kept.split("\n"))


@pytest.mark.parametrize("systems", [1, 2])
def test_the_report_marks_just_the_wrong_arcs(cli, file, tmp_path, systems):
    gold = file(tree("<a>/X/2/nsubj b/X/0/root c/X/2/obj").to_conllu(), "gold")
    found = file(tree("<a>/X/2/nsubj b/X/0/root c/X/2/iobj").to_conllu(), "found")
    cli("evaluate", gold, *[found, gold][:systems], "--report", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text()
    assert page.count("<svg") == 1 + systems and "<a>" not in page
    assert page.count('stroke="#c2362b"') == 1 and 'fill="#c2362b">iobj<' in page
