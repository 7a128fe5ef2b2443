import json

import numpy as np
import pytest
from scipy.special import logsumexp

import depparse
from depparse import InputError, ModelError
from depparse.batch.batch import Batch
from depparse.evaluation.metrics import expected_calibration_error
from depparse.parser.parser import Parser
from depparse.parser.search import search
from tests.helpers import SAMPLE, arcs, assert_ud_tree

TELESCOPE = "I saw the man in the park with a telescope"
MODELS = ["en", "en-accurate"]


def test_a_wide_beam_finds_what_exhaustive_search_does():
    parser = depparse.load("en-accurate")._pipeline[Parser]
    sentences = [depparse.Sentence.from_words(["time", "flies", "like", "arrows"])]
    scorer = parser.model.scorer(Batch.of(sentences), parser.scheme)  # which reads no labels
    (start,), best = parser.scheme.start([4]), {}

    def visit(state, logprob):
        if state.is_final():
            best[tuple(state.heads())] = max(logprob, best.get(tuple(state.heads()), -np.inf))
            return
        scores = parser.inverse_temperature * np.array(scorer.scores(state))
        for move in (legal := state.legal_moves()):
            (successor := state.copy()).apply(move)
            visit(successor, logprob + scores[move] - logsumexp(scores[legal]))

    visit(start, 0)
    found = [logprob for logprob, _ in search(start, scorer, 1000, parser.inverse_temperature)]
    assert found == pytest.approx(sorted(best.values(), reverse=True), abs=1e-4)


def test_scores_that_are_not_numbers_give_no_parse_and_no_crash(parser_model, sample):
    parser = depparse.load(parser_model)._pipeline[Parser]
    assert search(parser.scheme.start([3])[0], parser.scorer(Batch.of(sample)), 2, np.nan) == []


@pytest.mark.parametrize("name", MODELS)
def test_the_nbest_list_shows_the_rival_attachments(name):
    model = depparse.load(name)
    (parses,) = model.nbest(TELESCOPE, 8)
    scores = [sentence.logprob for sentence in parses]
    assert len({tuple(arcs(s)) for s in parses}) == 8 and scores == sorted(scores, reverse=True)
    assert {s.words[9].head for s in parses} >= {2, 7} and {s.words[6].head for s in parses} >= {
        2,
        4,
    }
    assert arcs(model.parse(TELESCOPE, beam=16)[0]) == arcs(parses[0])
    for sentence in parses:
        assert_ud_tree(sentence)


def test_calibration_error_of_a_known_case(sample):
    (sure := sample[0].copy()).words[0].deprel = "wrong"
    for word in sure:
        word.misc = "Confidence=0.9"
    assert expected_calibration_error(sample[:1], [sure]) == pytest.approx(0.1)


def test_confidence_in_every_output_and_gone_after_a_plain_parse(cli):
    conllu = cli("parse", "-t", TELESCOPE, "--confidence", "--nbest", 2).stdout
    assert conllu.count("Confidence=") == 20 and "# rank = 2" in conllu
    again = cli("parse", stdin=conllu).stdout
    assert "Confidence" not in again and "rank" not in again
    record = json.loads(cli("parse", "-t", TELESCOPE, "--confidence", "--to", "json").stdout)
    assert record["words"][0]["confidence"] > record["words"][9]["confidence"] > 0


def test_triples_inherit_confidence(cli, en, sample):
    (sentence,) = en.parse("Ada wrote the notes.", confidence=True)
    (triple,) = sentence.triples()
    ada, _, _, notes, _ = sentence
    assert triple.confidence == pytest.approx(ada.confidence * notes.confidence, abs=1e-3)
    for limit, found in ((0.5, True), (1, False)):
        assert (
            "Ada" in cli("triples", "-t", sentence.text, "--min-confidence", limit).stdout
        ) == found
    with pytest.raises(InputError, match="no confidences"):
        sample[0].triples(min_confidence=0.5)


def test_a_model_says_what_it_cannot_search(parser_model, sample):
    with pytest.raises(ModelError, match="--dev"):
        depparse.load(parser_model).parse(sample, confidence=True)
    tree = depparse.train(depparse.read(SAMPLE), only="parser", features="pos1", classifier="tree")
    with pytest.raises(ModelError, match="linear or neural"):
        tree.parse(sample, beam=2)
