import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from depparse.batch.batch import Batch
from depparse.batch.column import Column
from depparse.batch.memo import Memo
from depparse.model.inputs import InputReader
from depparse.parser.guided import Search

PAIRS = st.lists(st.tuples(st.sampled_from("abc"), st.integers(0, 40)), max_size=60)


@given(PAIRS)
def test_columns_behave_like_lists(pairs):
    letters, numbers = (Column.of(pair[side] for pair in pairs) for side in (0, 1))
    paired, odd = letters.paired(numbers), np.array([n % 2 for _, n in pairs], bool)
    assert paired.tolist() == pairs and len(paired.values) == len(set(pairs))
    assert paired.select(odd).tolist() == [pair for pair in pairs if pair[1] % 2]
    changed = letters.replaced(odd, letters.select(odd).map(str.upper))
    assert changed.tolist() == [each.upper() if n % 2 else each for each, n in pairs]


def test_sentences_come_back_in_any_order_without_their_trees(sample):
    batch, order = Batch.of(sample), [3, 0, 3, 7]
    found = batch.select(np.array(order)).followed_by(batch).sentences()
    assert found == [each.without_tree() for each in [*(sample[n] for n in order), *sample]]


@pytest.mark.parametrize("search", [Search(), Search(confidence=True), Search(nbest=2)])
def test_a_batch_writes_what_its_sentences_would(en, search):
    text = "Zoë didn't pay £5.\n\nWe'd've left,  too. " + "Go on, " * 140
    (part,) = InputReader(en._pipeline.splitter).read([], text)
    trees = en._pipeline.parse(part, search=search).trees
    assert trees.conllu() == [sentence.to_conllu() for sentence in trees.sentences()]


def test_a_memo_stays_bounded():
    memo = Memo(str, capacity=10)
    assert [memo[n % 25] for n in range(100)] == [str(n % 25) for n in range(100)]
    assert len(memo) <= 10
