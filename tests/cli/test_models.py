import json

import pytest

from depparse import InputWarning
from tests.helpers import REPOSITORY

FILES = {path.stem: path for path in (REPOSITORY / "models").glob("*.model")}


def test_every_bundled_model_is_listed(cli):
    listed = {each["name"]: each for each in json.loads(cli("models", "--json").stdout)}
    assert listed.keys() == FILES.keys() and listed["en"]["language"] == "English"
    for name, each in listed.items():
        assert each["megabytes"] == pytest.approx(FILES[name].stat().st_size / 1e6, abs=0.01)
        assert 50 < each["dev_las"] < 100 and each["licence"] in FILES[name].with_suffix(
            ".md"
        ).read_text("utf-8")
    assert cli("models").stdout.splitlines()[2].split()[:2] == [
        min(listed),
        listed[min(listed)]["language"],
    ]


def test_the_warning_names_no_model_for_a_language_that_has_none(en):
    text = "Der Hund hat den Knochen nicht gefunden, weil er unter dem Tisch lag."
    with pytest.warns(InputWarning, match="use a model that was trained on the text's language"):
        en.parse(text)
