import pickle
import random
from itertools import starmap

import pytest
from hypothesis import given
from hypothesis import strategies as st

import depparse
from depparse.batch import conll
from depparse.batch.batch import Batch
from depparse.batch.conll import tidy_batch
from depparse.corpus.reader import conll_chunks
from depparse.errors import InputError
from depparse.files.reading import read_chunks
from tests.helpers import SAMPLE

ROWS = [
    "# newdoc id = d",
    "# rank = 2",
    "# text = du 😀 1 000",
    "1-2\tdu\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No",
    "1\tde\tde\tADP\tP\t_\t3\tcase\t_\tConfidence=0.5|A=b",
    "2\tle\tle\tDET\t_\tDefinite=Def\t3\tdet\t_\t_",
    "2.1\tx\t_\t_\t_\t_\t_\t_\t3:dep\t_",
    "3\t😀\t_\tSYM\t_\t_\t0\troot\t_\t_",
    "4\t1 000\t1 000\tNUM\t_\t_\t?\t_\t_\t_",
]


def only_part(text):
    (part,) = conll_chunks(text.split("\n"), "file", check_trees=False)
    return part


def assert_same(batch, part):
    careful = Batch.of(part.sentences())
    assert batch.info == careful.info
    assert batch.sentences() == careful.sentences()


def test_tidy_rows_give_what_the_careful_reader_gives():
    part = only_part("\n".join([*ROWS, "", *ROWS[2:]]))
    assert_same(tidy_batch(part), part)


@pytest.mark.filterwarnings("ignore:.*comments with no sentence")
def test_a_damaged_sentence_is_read_alike_or_left_to_the_careful_reader():
    chance, taken, refused = random.Random(0), 0, 0
    for _ in range(2000):
        text = "\n".join(ROWS)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(text))
            text = (
                text[:at] + chance.choice(["", *"\t\n #-.15é"]) + text[at + chance.randrange(3) :]
            )
        part = next(conll_chunks(text.split("\n"), "file", check_trees=False))
        if batch := tidy_batch(part):
            assert_same(batch, part)
            taken += 1
        else:
            refused += 1
    assert min(taken, refused) > 200


@given(
    st.lists(st.lists(st.sampled_from("0123456_?"), min_size=1, max_size=6), min_size=1, max_size=2)
)
def test_exactly_the_sound_trees_are_taken_when_trees_are_checked(sentences):
    row = "{}\tw\t_\t_\t_\t_\t{}\t_\t_\t_".format
    lines = [
        line for heads in sentences for line in ["# a", *starmap(row, enumerate(heads, 1)), ""]
    ]
    (part,) = conll_chunks(lines, "file", check_trees=True)
    try:
        part.sentences()
    except InputError:
        assert tidy_batch(part) is None
    else:
        assert_same(tidy_batch(part), part)


def test_a_range_past_the_last_word_is_left_to_the_careful_reader():
    part = only_part("\n".join(ROWS[:5]))
    assert tidy_batch(part) is None
    with pytest.raises(InputError, match="runs past the last word"):
        part.sentences()


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text,
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n\n", "\n\n\n"),
        lambda text: text.replace("\t_\t", "\t\t", 1),
        lambda text: f"\ufeff{text}".rstrip(),
        lambda text: "# global.columns = FORM HEAD\nAda\t0\n\n",
    ],
)
def test_a_file_that_turns_untidy_is_read_as_by_the_careful_reader(file, monkeypatch, change):
    monkeypatch.setattr(conll, "_SMALLEST_CHUNK", 1)
    sample = SAMPLE.read_text("utf-8")
    path = file(f"# newdoc id = a\n{sample * 5}#newdoc id = b\n{sample * 5}{change(sample)}")
    chunks = list(conll.read_conll_chunks(read_chunks(path), str(path), True))
    assert isinstance(chunks[1], conll.TidyChunk)
    copies = [pickle.loads(pickle.dumps(conll.conll_batch(chunk))) for chunk in chunks]
    ours, theirs = [s for batch in copies for s in batch.sentences()], list(depparse.read(path))
    assert [(s.words, s.line, s.number, s.document) for s in ours] == [
        (s.words, s.line, s.number, s.document) for s in theirs
    ]


def test_a_fault_after_tidy_chunks_has_its_line(cli, file):
    good = SAMPLE.read_text("utf-8") * 30
    for row in "1\tx\t_\t_\t_\t_\t1\tdep\t_\t_", "1\tx":
        message = cli("convert", file(f"{good}# a\n{row}\n\n{good}", "a.conllu"), code=1).stderr
        assert f"a.conllu, line {good.count(chr(10)) + 2}:" in message
