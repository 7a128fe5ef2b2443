from collections import Counter

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import depparse
from depparse import Sentence, Word
from depparse.batch.batch import Batch
from depparse.parser.constraints_training import learn_constraints, relaxed
from depparse.parser.mask import suiting_classes
from depparse.parser.scheme import Scheme
from depparse.parser.state_scorer import GivenScores
from depparse.transitions.derivation import follow_oracle, gold_arcs
from tests.helpers import assert_ud_tree, tree

# No label here is UD's, so the limits can only have been learned.
SHAPES = [
    "a/D/2/DT cat/N/3/SS saw/V/0/root it/N/3/OO ./P/3/IP",
    "cats/N/2/SS see/V/0/root a/D/4/DT dog/N/2/OO there/A/2/AA ./P/2/IP",
    "there/A/3/AA cats/N/3/SS sleep/V/0/root now/A/3/AA ./P/3/IP",
    "cats/N/4/SS dogs/N/1/ET ,/P/1/IP see/V/0/root birds/N/4/OO fish/N/5/ET now/A/4/AA",
    "-/P/4/IP -/P/4/IP today/N/4/TA see/V/0/root noon/N/4/TA go/V/4/MS go/V/4/MS ./P/4/IP",
]
TREEBANK = [tree(shape) for shape in SHAPES] * 60


@pytest.fixture(scope="module", params=["svm", "tree"])
def model(request):
    features = "lean" if request.param == "svm" else "pos2"  # tags alone lead into dead ends
    return depparse.train(TREEBANK, only="parser", classifier=request.param, features=features)


def broken_constraints(constraints, sentences):
    trees, faults = [gold_arcs(sentence) for sentence in sentences], []
    scheme = Scheme.learn([*trees, *map(gold_arcs, TREEBANK[: len(SHAPES)])])
    chooser = GivenScores(scheme.allowed_labels)
    chooser.constrain(constraints.mask(Batch.of(sentences).tags, scheme))
    moves, labels = (np.eye(size, dtype=np.float32) for size in (4, len(scheme.labels)))
    for state, arcs in zip(scheme.start(map(len, sentences)), trees, strict=True):
        for move, label in follow_oracle(scheme.transitions, state, arcs, scheme.label_ids):
            if label and state.front:
                number = scheme.label_ids[label]
                chosen = chooser.best_moves([state], moves[[move]])
                chosen += chooser.best_labels([(state, move)], labels[[number]])
                faults += [label] * (chosen != [move, number])
    return faults


@settings(max_examples=30, phases=[Phase.generate])
@given(
    st.lists(st.sampled_from("NNNAP"), max_size=4), st.lists(st.sampled_from("NNAP"), max_size=4)
)
def test_every_search_keeps_to_the_constraints(model, before, after):
    tags = [*before, "V", *after]
    sentence = Sentence([Word(number, "w", upos=tag) for number, tag in enumerate(tags, 1)])
    found = model.parse([sentence])
    if model.info["classifier"] == "svm":
        found += [*model.parse([sentence], beam=4), *model.nbest([sentence], 3)[0]]
    for parsed in found:
        assert_ud_tree(parsed)
        assert all((word.deprel == "IP") == (word.upos == "P") for word in parsed if word.head)
        if model.info["classifier"] == "tree":
            continue  # so crude a model reaches dead ends, where only the word's own limits hold
        core = Counter((word.head, word.deprel) for word in parsed if word.deprel in ("SS", "OO"))
        assert max(core.values(), default=0) <= 1
        assert all(tags[word.head - 1] != "P" for word in parsed if word.head)


@pytest.mark.parametrize(
    "fault",
    [
        "cats/N/3/SS dogs/N/3/SS sleep/V/0/root",
        "see/V/0/root cats/N/1/OO dogs/N/1/OO",
        "sleep/V/0/root ,/P/1/IP now/A/2/AA",
        "cats/N/2/DT dog/N/0/root",
    ],
)
def test_what_a_treebank_uses_is_not_forbidden(fault):
    constraints, odd = learn_constraints(TREEBANK), [tree(fault)]
    assert broken_constraints(constraints, odd) and not broken_constraints(constraints, TREEBANK)
    assert not broken_constraints(learn_constraints(TREEBANK + odd * 5), odd)
    assert not broken_constraints(relaxed(constraints, odd), odd)


def test_a_tagger_that_knows_few_words_has_only_its_surest_tags_limited():
    treebank = [sentence.copy() for sentence in TREEBANK]
    for number, sentence in enumerate(treebank):
        sentence.words[0].form, sentence.words[1].form = f"a{number}", f"b{number}"
    noun_as_article, comma_as_subject = tree("a/N/2/DT b/N/0/root"), tree(",/P/2/SS b/V/0/root")
    constraints = learn_constraints(treebank, guesses_tags=True)
    assert broken_constraints(constraints, [comma_as_subject]) and not broken_constraints(
        constraints, [noun_as_article]
    )
    assert broken_constraints(learn_constraints(treebank), [noun_as_article])


@pytest.mark.parametrize("name", ["en_ewt", "fr_sequoia", "la_perseus"])
def test_unseen_gold_trees_all_but_never_break_a_constraint(corpora, name):
    train, test = (list(depparse.read(corpora / name / f"{x}.conllu")) for x in ("train", "test"))
    assert len(broken_constraints(learn_constraints(train), test)) < 0.01 * sum(map(len, test))


@given(st.integers(1, 8), st.integers(0, 10**6))
def test_a_class_suits_a_word_unless_it_bars_its_arc_or_that_of_a_dependent(size, seed):
    random = np.random.default_rng(seed)
    as_dependent, under = (random.integers(0, 2**64, (3, n), np.uint64) for n in (2, 65))
    relations, heads = random.integers(0, 64, size, np.uint8), random.integers(0, size, size)
    rows, classes = random.integers(0, size, 12), random.integers(0, 3, 12, np.uint8)

    def suits(row, kind):
        arcs = [(under[kind, relations[row]], d) for d in range(size) if heads[d] == row != d]
        arcs += [(as_dependent[kind, int(row < heads[row])], row)] * int(heads[row] != row)
        return not any(int(barred) >> int(relations[word]) & 1 for barred, word in arcs)

    found = suiting_classes(as_dependent, under, relations, heads, rows, classes)
    assert found.tolist() == list(map(suits, rows, classes))
    with pytest.raises(ValueError, match="do not fit"):
        suiting_classes(as_dependent, under, relations, heads + size, rows, classes)
