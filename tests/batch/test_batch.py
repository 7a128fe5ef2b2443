import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import depparse
from depparse.batch.batch import Batch
from depparse.batch.column import Column, Memo
from depparse.batch.component import Options
from depparse.batch.conll import tidy_batch
from depparse.inputs.reader import InputReader, batch_of

PAIRS = st.lists(st.tuples(st.sampled_from("abc"), st.integers(0, 40)), max_size=60)


@given(PAIRS)
def test_columns_behave_like_lists(pairs):
    letters, numbers = (Column.of(pair[side] for pair in pairs) for side in (0, 1))
    paired, odd = letters.paired(numbers), np.array([n % 2 for _, n in pairs], bool)
    assert paired.tolist() == pairs and len(paired.values) == len(set(pairs))
    assert paired.select(odd).tolist() == [pair for pair in pairs if pair[1] % 2]
    changed = letters.replaced(odd, letters.select(odd).map(str.upper))
    assert changed.tolist() == [each.upper() if n % 2 else each for each, n in pairs]


def test_sentences_come_back_in_any_order(sample):
    batch, order = Batch.of(sample), [3, 0, 3, 7]
    found = batch.select(np.array(order)).followed_by(batch).sentences()
    assert found == [*(sample[n] for n in order), *sample]


def test_a_batch_loses_nothing_of_a_treebank(corpora):
    path = corpora / "gum/dev.conllu"
    sentences, written = list(depparse.read(path)), []
    assert any(sentence.empty_nodes for sentence in sentences)
    for part in InputReader(None, "conll", check_trees=True).read([path]):
        written += map(bytes.decode, tidy_batch(part).conllu())
    assert "".join(written) == path.read_text("utf-8")
    batch = Batch.of(sentences)
    assert batch.without_trees().sentences() == [each.without_tree() for each in sentences]
    assert batch.opens_document().sum() == path.read_text("utf-8").count("# newdoc")


@pytest.mark.parametrize("options", [Options(), Options(confidence=True), Options(nbest=2)])
def test_a_batch_writes_what_its_sentences_would(en, options):
    text = "Zoë didn't pay £5.\n\nWe'd've left,  too. " + "Go on, " * 140
    (part,) = InputReader(en._pipeline.splitter).read([], text)
    trees = en._pipeline(batch_of(part), options)
    assert trees.conllu() == [each.to_conllu().encode() for each in trees.sentences()]


def test_a_memo_stays_bounded():
    memo = Memo(str, capacity=10)
    assert [memo[n % 25] for n in range(100)] == [str(n % 25) for n in range(100)]
    assert len(memo) <= 10
