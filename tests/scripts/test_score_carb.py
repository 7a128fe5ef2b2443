import runpy

import pytest

from tests.helpers import REPOSITORY


@pytest.fixture(scope="module")
def carb():
    return runpy.run_path(str(REPOSITORY / "scripts/score_carb.py"))


def test_the_figures_of_carbs_own_scorer(carb, corpora):
    gold = carb["read_gold"](corpora / "carb/dev.tsv")
    found = carb["score"](gold, carb["read_extractions"](corpora / "carb/openie5.tsv"))
    assert [round(100 * each, 1) for each in (*found, found.f1)] == [52.5, 40.6, 45.8]


def test_one_gold_tuple_pays_for_one_extraction(carb, file):
    gold = carb["read_gold"](file("s\tsold\tAda\told maps\tin Rome\tC: Bob said\n", "gold.tsv"))
    given = carb["read_extractions"](file("s\tAda\tsold\tmaps\ns\tAda\tsold\told maps\n", "x.tsv"))
    assert carb["score"](gold, given) == (1 / 2, 4 / 6)
