from dataclasses import replace

import conllu
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.base import clone
from sklearn.dummy import DummyClassifier
from sklearn.exceptions import NotFittedError
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV, cross_val_score
from sklearn.naive_bayes import GaussianNB
from sklearn.svm import SVC

import depparse
from depparse import ArcEagerParser
from depparse.batch.component import annotate
from depparse.learning.linear import LinearClassifier
from tests.helpers import SAMPLE, arcs, assert_ud_tree, tree

TAGS = st.lists(st.sampled_from(["NOUN", "VERB", "DET", "PUNCT", "NEW"]), min_size=1, max_size=30)


class Wrapped:
    """Hides that a scorer is linear, and counts the calls to it."""

    def __init__(self, classifier):
        self.classifier, self.calls = classifier, 0

    def scores(self, keys):
        self.calls += 1
        return self.classifier.scores(keys)


@pytest.fixture(scope="module")
def fitted():
    return ArcEagerParser().fit(depparse.read(SAMPLE))


def tagged(tags):
    return tree(" ".join(f"w/{tag}/0/_" for tag in tags))


@given(TAGS, st.integers(0, 10**6))
def test_random_weights_give_a_tree(fitted, tags, seed):
    random = np.random.default_rng(seed)

    def scramble(classifier):
        keys, bias, weights, *rest = classifier.arrays
        noise = random.integers(-999, 999, len(weights), np.int16)
        return LinearClassifier([keys, random.permutation(bias), noise, *rest], 1.0)

    parser, sentence = fitted.parser_, tagged(tags)
    moves, labels = scramble(parser.model.moves), scramble(parser.model.labels)
    scrambled = replace(parser, model=replace(parser.model, moves=moves, labels=labels))
    assert_ud_tree(*annotate(scrambled, [sentence]))


@pytest.mark.parametrize("strategy", ["uniform", "stratified", "most_frequent"])
def test_random_and_stubborn_classifiers_give_a_tree(sample, strategy):
    parser = ArcEagerParser("pos1", DummyClassifier(strategy=strategy)).fit(sample)

    @given(TAGS)
    def check(tags):
        assert_ud_tree(parser.predict([tagged(tags)])[0])

    check()


def test_both_loops_agree_and_sentences_share_their_calls(fitted, sample):
    backwards = [tagged([word.upos for word in sentence][::-1]) for sentence in sample] + sample
    parser, expected = fitted.parser_, fitted.predict(backwards)
    moves = Wrapped(parser.model.moves)
    in_lockstep = replace(parser, model=replace(parser.model, moves=moves))
    assert annotate(in_lockstep, backwards) == expected
    assert moves.calls <= 3 * max(map(len, sample))


@pytest.mark.parametrize("classifier", [LogisticRegression(), SVC(), GaussianNB()], ids=repr)
def test_any_classifier_learns(sample, classifier):
    assert ArcEagerParser("pos2", classifier).fit(sample).score(sample) > 0.5


def test_it_is_a_proper_estimator(sample):
    parser = ArcEagerParser("pos1", LogisticRegression())
    with pytest.raises(NotFittedError):
        clone(parser).predict(sample)
    assert cross_val_score(parser, sample, cv=2).min() > 0.3
    search = GridSearchCV(parser, {"classifier__C": [1e-6, 10]}, cv=2, n_jobs=2).fit(sample)
    assert search.best_params_ == {"classifier__C": 10}


def test_tokenlists_come_back_and_input_is_untouched(fitted, sample):
    (parsed,) = fitted.predict([sample[0].without_tree().to_tokenlist()])
    assert isinstance(parsed, conllu.TokenList) and parsed == sample[0].to_tokenlist()
    bare = sample[0].without_tree()
    fitted.predict([bare])
    assert bare.words[0].head is None


@pytest.mark.parametrize(
    "text",
    [
        "a/_/2/SS b/_/0/TOP",
        "a/N/0/ROOT b/V/0/ROOT c/N/2/OO",
        "a/N/2/nsubj b/V/0/root c/A/2/obl d/V/1/acl",
        "a/N/0/root",
    ],
    ids=["no tags", "several roots", "non-projective", "one word"],
)
def test_output_follows_the_treebank(text):
    parser = ArcEagerParser().fit([tree(text)] * 10)
    assert arcs(parser.predict([tree(text)])[0]) == arcs(tree(text))


def test_retraining_on_mistakes_helps_on_real_data(corpora):
    train, dev = (list(depparse.read(corpora / f"vi_vtb/{n}.conllu")) for n in ("train", "dev"))
    static, dynamic = (ArcEagerParser(rounds=n).fit(train).score(dev) for n in (0, 1))
    assert 0.55 < static < dynamic


def test_the_lean_set_carries_over_to_french(corpora):
    train, dev = (list(depparse.read(corpora / f"fr_sequoia/{n}.conllu")) for n in ("train", "dev"))
    model = depparse.train(train, only="parser", features="lean", jobs=1)
    assert depparse.evaluate(dev, model.parse(dev)).summary()["las"] > 89.6  # which `rich` has


@pytest.mark.parametrize("system", ["arc-eager", "arc-standard", "swap"])
def test_sentences_parsed_side_by_side_get_the_trees_that_they_get_alone(sample, system):
    model, random = depparse.train(sample, only="parser", system=system), np.random.default_rng(0)
    sentences = [each.copy() for each in sample * (100 // len(sample) + 1)]
    for sentence in sentences:
        for word, other in zip(sentence, random.permutation(len(sentence)), strict=True):
            word.upos = sentence.words[other].upos
    together = model.parse(sentences)
    assert together == [model.parse([each])[0] for each in sentences]
    assert len({tuple(word.head for word in each) for each in together}) > len(sample)
