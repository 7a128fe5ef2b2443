"""The bundled models on constructions that parsers misread."""

import re
from pathlib import Path

import pytest

import depparse

_, *PARTS = re.split(
    r"(?m)^\[(.*)\]\n", Path(__file__).with_name("constructions.txt").read_text("utf-8")
)
KINDS = {
    kind: [line.split(" | ") for line in lines.splitlines() if line]
    for kind, lines in zip(PARTS[::2], PARTS[1::2], strict=True)
}
SHARES = {"en": 0.8, "en-accurate": 0.9}


def holds(sentences, check):
    """Whether `word:relation`, `word:UPOS:relation` or `word>head` is true."""
    return any(
        check in (f"{w.form}:{w.deprel}", f"{w.form}:{w.upos}:{w.deprel}")
        or (w.head and check == f"{w.form}>{each.head(w).form}")
        for each in sentences
        for w in each
    )


def misread(model, kind):
    cases = ((text, model.parse(text), checks) for text, checks in KINDS[kind])
    return [
        text for text, trees, checks in cases if not all(holds(trees, c) for c in checks.split())
    ]


@pytest.mark.parametrize("name", SHARES)
def test_no_more_are_misread(name):
    model, kinds = depparse.load(name), [kind for kind in KINDS if kind != "gapping"]
    wrong = [text for kind in kinds for text in misread(model, kind)]
    assert all(len(KINDS[kind]) == 20 for kind in KINDS)
    assert len(wrong) <= round((1 - SHARES[name]) * 20 * len(kinds)), wrong


@pytest.mark.parametrize("name", ["en", "en-accurate"])
def test_gapping_asserts_no_false_fact(name):
    model, false = depparse.load(name), []
    for text, checks in KINDS["gapping"]:
        second_half = [check.partition(":")[0] for check in checks.split()]
        for triple in model.parse(text)[0].triples("all", only_asserted=True):
            false += [str(triple.fact)] * any(word in str(triple.fact) for word in second_half)
    assert {fact.split()[0] for fact in false} <= {"Lena"}  # `Hugo German` reads as well as a name


@pytest.mark.parametrize(
    ("text", "objects"),
    [("Anna bought a bike and Dutch cheese.", 2), ("Anna thanked the cook and Ben Hill.", 2)],
)
def test_a_list_of_objects_is_no_gapping(en, text, objects):
    assert len(en.parse(text)[0].triples()) == objects
