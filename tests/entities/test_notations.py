import pytest
from hypothesis import given
from hypothesis import strategies as st

import depparse
from depparse import InputError, Sentence
from depparse.corpus import corefud
from depparse.corpus.entities import MentionSpan, Referent
from depparse.corpus.iob import read_iob
from depparse.entities.recognizer_training import names_among
from tests.helpers import tree

ADA = [(1, 2, "PER"), (4, 4, "LOC"), (5, 5, "LOC")]
WORDS = "Ada Byron left Rome Pisa".split()


@pytest.mark.parametrize(
    ("row", "tags"),
    [
        ("{word} {tag}", "B-PER I-PER O B-LOC B-LOC"),
        ("{word}\t{tag}", "I-PER I-PER O I-LOC B-LOC"),
        ("{word} NNP B-NP {tag}", "B-PER E-PER O S-LOC S-LOC"),
        ("{number}\t{word}\t{tag}\t-\t-", "B-PER I-PER O B-LOC B-LOC"),
    ],
)
def test_every_layout_of_iob_gives_the_same_names(file, row, tags):
    rows = zip(range(1, 6), WORDS, tags.split(), strict=True)
    block = "".join(row.format(number=n, word=w, tag=t) + "\r\n" for n, w, t in rows)
    found = list(read_iob(file(f"-DOCSTART- O\n\n# text = Ada\n{block}\n\n{block}")))
    assert [([w.form for w in sentence], names) for sentence, names in found] == [(WORDS, ADA)] * 2


def test_a_hash_sign_may_be_a_word(file):
    ((sentence, names),) = read_iob(file("# O\n1 B-ORG\n"))
    assert (sentence.text, names) == ("# 1", [(2, 2, "ORG")])


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("Ada B-PER\nleft X-PER\n", 2, "'X-PER' is not an IOB2 tag"),
        ("Ada B-PER\n\nleft\n", 3, "its tag in column 2"),
        ("Ada wrote it.\n", 1, "a word and an IOB2 tag"),
        ("\n\n", None, "no words"),
    ],
)
def test_malformed_iob(file, text, line, cause):
    with pytest.raises(InputError, match=cause) as error:
        list(read_iob(file(text, "a.iob2")))
    assert error.value.source.endswith("a.iob2") and error.value.line == line


def marked(*values):
    rows = (f"{n}\tw\t_\t_\t_\t_\t_\t_\t_\tEntity={v}\n" for n, v in enumerate(values, 1))
    return f"# sent_id = 1\n{''.join(rows)}\n"


@pytest.mark.parametrize(
    ("values", "line", "cause"),
    [
        (["(e1-person)", "e2)"], 3, "closes e2, which is not open"),
        (["(e1-person", "(e2)"], 2, "opens e1, which the sentence does not close"),
        (["(e1)", "e1"], 3, "not a series"),
    ],
)
def test_malformed_brackets(file, values, line, cause):
    (sentence,) = depparse.read(file(marked(*values)))
    with pytest.raises(InputError, match=cause) as error:
        corefud.read_mentions(sentence)
    assert error.value.line == line


def test_a_mention_may_open_on_an_empty_node(file):
    node = "0.1\t_\t_\t_\t_\t_\t_\t_\t_\tEntity=(e1-place(e2-person)\n"
    (sentence,) = depparse.read(file(marked("e1)").replace("1\tw", f"{node}1\tw")))
    assert corefud.read_mentions(sentence) == [("e1", "place", 1, 1)]


@given(st.sets(st.tuples(st.integers(1, 6), st.integers(0, 3)), max_size=6))
def test_brackets_are_read_as_they_were_written(spans):
    mentions = [
        MentionSpan(first, first + more, first, "name", 1.0, Referent(f"e{n}", "", "ORG"))
        for n, (first, more) in enumerate(spans)
    ]
    sentence = Sentence.from_words(["w"] * 9)
    for word, value in corefud.brackets(mentions).items():
        sentence.words[word - 1].misc = corefud.with_brackets("_", value)
    expected = {(each.entity.id, "organization", each.first, each.last) for each in mentions}
    assert set(corefud.read_mentions(sentence)) == expected


def test_a_name_is_cut_out_of_its_noun_phrase():
    sentence = tree(
        "the/DET/2/det Bank/PROPN/0/root of/ADP/4/case England/PROPN/2/nmod and/CCONJ/7/cc "
        "President/PROPN/7/nmod:desc Ada/PROPN/2/conj Byron/PROPN/7/flat of/ADP/10/case "
        "Rome/PROPN/7/nmod"
    )
    spans = ("organization", 1, 4), ("place", 4, 4), ("person", 6, 10), ("place", 10, 10)
    found = names_among([corefud.GoldMention("e", *span) for span in spans], sentence)
    assert found == [(2, 4, "ORG"), (7, 8, "PER"), (10, 10, "LOC")]
