import csv
import io
import json

import numpy as np
import pytest
from scipy import stats
from sklearn.linear_model import LogisticRegression

import depparse
from depparse.evaluation.statistics import bootstrap_interval, paired_p_value
from depparse.experiments import comparison, grid
from tests.helpers import SAMPLE


@pytest.fixture
def halves(sample, tmp_path):
    paths = tmp_path / "train", tmp_path / "test"
    depparse.write(sample[:25], paths[0])
    depparse.write(sample[25:], paths[1])
    return paths


@pytest.fixture
def calls(monkeypatch):
    """The feature sets that were extracted."""
    seen, real = [], comparison.TrainingSet
    monkeypatch.setattr(
        comparison, "TrainingSet", lambda s, f, **more: seen.append(f.name) or real(s, f, **more)
    )
    return seen


def test_statistics_agree_with_scipy():
    random = np.random.default_rng(0)
    first, second = random.binomial(20, 0.8, 200), random.binomial(20, 0.79, 200)
    theirs = stats.permutation_test(
        (first, second), lambda a, b: a.sum() - b.sum(), permutation_type="samples", rng=0
    )
    assert paired_p_value(first, second, 0) == pytest.approx(theirs.pvalue, abs=0.04)
    assert paired_p_value(first, first, 0) == 1
    interval = stats.bootstrap(
        (first * 5,), np.mean, method="percentile", rng=0
    ).confidence_interval
    assert bootstrap_interval(first, [20] * 200, 0) == pytest.approx(interval, abs=0.15)


def test_each_row_equals_train_parse_and_evaluate(cli, halves, tmp_path):
    rows = json.loads(cli("compare", *halves, "--json", "--no-cache").stdout)
    assert len(rows) == 8 and [row["p_value"] for row in rows].count(None) == 1
    for row in rows:
        options = "--features", row["features"], "--classifier", row["classifier"], "--jobs", 1
        cli("train", halves[0], "--only", "parser", *options, "-o", tmp_path / "m")
        parsed = cli("parse", halves[1], "-m", tmp_path / "m").stdout
        scores = json.loads(cli("evaluate", halves[1], "-", "--json", stdin=parsed).stdout)
        assert (row["uas"], row["las"]) == (scores["uas"], scores["las"])
        assert row["las_low"] <= row["las"] <= row["las_high"]


def test_the_cache_serves_only_what_is_unchanged(sample, file, tmp_path, calls):
    mine = file("s0.pos + q0.pos", "mine")

    def run(**options):
        calls.clear()
        options = {"features": ["pos1", mine], "cache": tmp_path / "cache", **options}
        return depparse.compare(sample[:25], sample[25:], **options)

    first = run()
    assert calls == ["pos1", "mine"]
    assert run() == first and not calls
    mine.write_text("s0.form")
    run()
    assert calls == ["mine"]
    for entry in (tmp_path / "cache").iterdir():
        entry.write_bytes(entry.read_bytes().replace(b"[", b"[1", 1))
    for change in (lambda: None, lambda: setattr(sample[30].words[0], "upos", "X")):
        change()
        run()
        assert len(calls) == 2
    run(seed=1)
    assert len(calls) == 2


def test_a_failing_cell_is_reported_and_the_others_go_on(sample):
    classifiers = [LogisticRegression(C=-1), "svm"]
    bad, good = depparse.compare(sample, folds=2, features=["pos1"], classifiers=classifiers)
    assert "'C' parameter" in bad["error"] and bad["las"] is None
    assert good["error"] is None and good["las"] > 30


def test_folds_test_every_sentence_once(sample):
    splits = grid.cross_validation(sample, 3)
    assert [s for split in splits for s in split.test] == sample
    assert all(len(s.train) + len(s.test) == 40 and s.test[0] not in s.train for s in splits)


def test_ablation_curve_and_report(cli, halves, tmp_path):
    options = "--features", "pos1+form", "--classifier", "svm", "--no-cache", "--jobs", 1
    result = cli(
        "compare", *halves, *options, "--ablate", "--curve", "--csv", "--report", tmp_path / "r"
    )
    rows = list(csv.DictReader(io.StringIO(result.stdout)))
    assert [row["features"] for row in rows[::4]] == [
        "pos1+form",
        "pos1+form - pos",
        "pos1+form - form",
    ]
    assert [row["share"] for row in rows[:4]] == ["0.125", "0.25", "0.5", "1.0"]
    assert float(rows[0]["las"]) < float(rows[3]["las"]) > float(rows[7]["las"])
    page = (tmp_path / "r").read_text("utf-8")
    assert page.count("<svg") == 3 and "Confusion" in page and "src=" not in page
    assert f"Trained on {halves[0]} (" in page and "words a second (log scale)" in page


def test_a_slow_default_pair_is_left_out_with_a_note(cli, halves, monkeypatch):
    monkeypatch.setattr(grid, "_MAX_TREE_WORK", 5_000)
    result = cli("compare", *halves, "--no-cache", "--jobs", 1)
    assert "rich with tree is left out" in result.stderr and len(result.stdout.splitlines()) == 9
    cli("compare", SAMPLE, code=2)
