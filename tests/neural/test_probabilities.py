"""A teacher's probabilities, from its output to a student's loss."""

import numpy as np
import pytest

import depparse
from depparse.batch.batch import Tag
from depparse.neural.probabilities import read_item, tag_of, tag_text
from tests.helpers import tree

TEXT = (
    "I saw her duck near the bank with a telescope. Time flies like an arrow. Fruit flies like rot."
)


@pytest.fixture
def labelled(cli):
    output = cli("parse", "-m", "en-accurate", "--probabilities", "-t", TEXT).stdout
    return depparse.load("en-accurate"), output


def test_probabilities_change_no_tree_and_mostly_favour_it(labelled, file):
    model, output = labelled
    sentences = list(depparse.read(file(output)))
    assert [[w.columns()[:8] for w in s] for s in sentences] == [
        [w.columns()[:8] for w in s] for s in model.parse(TEXT)
    ]
    words = [word for sentence in sentences for word in sentence]
    for item, chosen in ("HeadProbs", lambda w: str(w.head)), ("LabelProbs", lambda w: w.deprel):
        listed = [(chosen(w), dict(read_item(w.misc, item))) for w in words if item in w.misc]
        assert listed and np.mean([shares.get(own, 0) for own, shares in listed]) > 0.5
    assert any("TagProbs" in word.misc for word in words)
    assert not any("HeadProbs" in word.misc for each in model.parse(sentences) for word in each)


def test_a_linear_model_has_none(cli):
    assert "linear" in cli("parse", "--probabilities", "-t", TEXT, code=1).stderr


def test_any_tag_can_be_written():
    tag = Tag("PUNCT", ",/:%", "A=b,c|D=e")
    assert [(tag_of(t), p) for t, p in read_item(f"T={tag_text(tag)}:0.5|U=1", "T")] == [(tag, 0.5)]


def test_the_loss_is_least_at_the_teachers_distribution():
    torch = pytest.importorskip("torch")
    from depparse.neural.training.soft_targets import IGNORED, SoftTargets

    sentence = tree("a/X/0/root b/X/1/dep c/X/1/dep")
    sentence.words[0].misc = "P=0:0.6,2:0.4"
    targets = SoftTargets(np.array([0, 1, IGNORED]), [sentence], "P", lambda text, *_: int(text))
    scores = torch.zeros(3, 3, requires_grad=True)
    targets.loss(scores, np.arange(3)).backward()
    expected = [[0.7, 0, 0.3], [0, 1, 0], [1 / 3] * 3]  # a quarter stays with the tree's own value
    assert np.allclose(1 / 3 - scores.grad, expected, atol=1e-6)


@pytest.mark.parametrize(
    "misc",
    [
        "HeadProbs=7:0.5",
        "HeadProbs=2:0.5",
        "HeadProbs=1:0.9,0:0.9",
        "LabelProbs=obj",
        "TagProbs=X:1",
    ],
)
def test_probabilities_that_do_not_fit_are_named_before_training(sample, file, misc):
    pytest.importorskip("torch")
    silver = tree("Birds/NOUN/0/root sing/VERB/1/acl")
    silver.words[1].misc = misc
    trees = depparse.read(file(silver.to_conllu(), "silver.conllu"))
    with pytest.raises(depparse.InputError, match=r"silver.conllu, line 1: .* word 2 do not fit"):
        depparse.train(sample, silver=trees, classifier="neural")
