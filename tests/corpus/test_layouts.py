import csv
import io

import conllu
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk.parse import DependencyGraph

import depparse
from depparse import InputError, InputWarning
from depparse.corpus.plus import STANDARD_NAMES, join_conllu, standalone_conllu
from depparse.corpus.reader import conll_chunks, looks_like_conll, parse_lines
from depparse.files.reading import read_lines
from tests.helpers import SAMPLE, arcs, heads

PLUS = """\
# global.columns = ID FORM UPOS HEAD DEPREL MISC MY:NAMES
# sent_id = 1
1\tAda\tPROPN\t2\tnsubj\t_\tperson
2\tslept\tVERB\t0\troot\tSpaceAfter=No\t*

# sent_id = 2
1\tWake\tVERB\t0\troot\t_\t*

"""
PLAIN = "1\tGo\t_\tVERB\t_\t_\t0\troot\t_\t_\n\n"
OWN_NAMES = ["PARSEME:MWE", "MY:NAMES", "sense"]
CELLS = st.sampled_from(["_", "*", "#", "#tag", "7", "1-2", "a b", "é=x|y", '"', "\u2028x"])


def sentences_in(text, **options):
    return list(parse_lines(text.split("\n"), "input", **options))


def written(sentences):
    return "".join(join_conllu(map(standalone_conllu, sentences)))


@st.composite
def plus_files(draw):
    """A file's text, and each sentence's words as dicts from a column's name to its cell."""
    names = draw(st.permutations([*STANDARD_NAMES, *OWN_NAMES]))[: draw(st.integers(1, 13))]
    lines, sentences = [f"# global.columns = {' '.join(names)}"], []

    def add_row(row_id, head):
        fixed = {"ID": str(row_id), "HEAD": str(head)}
        row = {name: fixed.get(name) or draw(CELLS) for name in names}
        lines.append("\t".join(row.values()))
        return row

    for _ in range(draw(st.integers(1, 3))):
        lines += draw(st.lists(st.sampled_from(["# sent_id = a", "# newpar"]), max_size=2))
        tree = draw(heads(max_size=3))
        if "ID" in names and len(tree) > 1 and draw(st.booleans()):
            add_row("1-2", "_")
        sentences.append([add_row(number, head) for number, head in enumerate(tree, 1)])
        if "ID" in names and draw(st.booleans()):
            add_row(f"{len(tree)}.1", "_")
        lines.append("")
    return "\n".join([*lines, ""]), sentences


@given(plus_files())
def test_any_columns_in_any_order_survive_reading_and_writing(tmp_path_factory, example):
    text, expected = example
    path = tmp_path_factory.getbasetemp() / "any.conllup"
    path.write_bytes(text.encode())
    sentences = list(depparse.read(path))
    for sentence, rows in zip(sentences, expected, strict=True):
        for name in rows[0]:
            found = (
                sentence.column(name)
                if name in OWN_NAMES
                else [str(getattr(word, name.lower())) for word in sentence]
            )
            assert found == [row[name] for row in rows]
    assert looks_like_conll(text.split("\n"))
    assert "".join(each.copy().to_conllu() for each in sentences) == written(sentences) == text
    assert sentences_in(written(sentences[-1:])) == sentences[-1:]


def test_the_conllu_package_reads_the_same_from_what_we_write():
    theirs = next(conllu.parse_incr(io.StringIO(written(sentences_in(PLUS)[::-1]))))
    assert (theirs[0]["form"], theirs[0]["head"], theirs[0]["my:names"]) == ("Wake", 0, "*")


def test_what_is_added_to_a_missing_column_is_written():
    first, second = sentences_in(PLUS)
    first.words[1].lemma = "sleep"
    back = sentences_in(written([first, second]))
    assert [each.words for each in back] == [first.words, second.words]
    assert back[0].column("MY:NAMES") == ["person", "*"]


def test_files_with_different_columns_can_be_joined():
    mixed = [*sentences_in(PLUS), *sentences_in(PLAIN), *sentences_in(PLUS)]
    text = written(mixed)
    batches = conll_chunks(text.split("\n"), None, check_trees=True)
    for back in (sentences_in(text), [each for batch in batches for each in batch.sentences()]):
        assert [each.words for each in back] == [each.words for each in mixed]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("UPOS", "form", "line 1: .*FORM twice"),
        ("= ID FORM UPOS HEAD DEPREL MISC MY:NAMES", "=", "line 1: .*no columns"),
        ("\tperson", "", "line 3: expected 7 columns but found 6.*header names ID FORM"),
        ("VERB\t0\troot\tSp", "VERB\t9\troot\tSp", "line 4: HEAD 9 is out of range"),
        (PLUS, "1\tAda\t2\n2\tslept\t0\n", "line 1: .*found 3.*global.columns"),
        (PLUS, PLAIN[:-1] + PLAIN, "line 2: .*blank line missing"),
    ],
)
def test_faults_name_their_line(old, new, message):
    with pytest.raises(InputError, match=message):
        sentences_in(PLUS.replace(old, new))


@pytest.mark.parametrize("gap", ["\t", "  "])
def test_three_columns_read_as_in_nltk(gap):
    text = "Take VB 0\n# SYM 3\n5 CD 1\n".replace(" ", gap)
    assert looks_like_conll(text.split("\n"))
    (sentence,) = sentences_in(text)
    theirs = depparse.from_nltk(DependencyGraph(text))
    assert [(w.form, w.xpos, w.head) for w in sentence] == [
        (w.form, w.xpos, w.head) for w in theirs
    ]


@pytest.mark.parametrize(
    "text", ["the\tDT\t5000\nof\tIN\t300", "Good\tpos\t1\nBad\tneg\t0", "See page 2\nof part 1"]
)
def test_other_tables_with_a_number_are_no_treebanks(text):
    assert not looks_like_conll(text.split("\n"))


@pytest.mark.parametrize("gap", ["\t", " "])
def test_conll_2009_gives_gold_columns_or_else_predicted_ones(gap):
    text = (
        "1 Cats cat cats NNS NN pl sg 2 0 SBJ ROOT _ _ A0\n"
        "2 purr purr pur VBP NN _ _ 0 1 ROOT NMOD Y purr.01 _\n\n"
        "1 Hush _ hush _ UH _ x -1 0 _ ROOT _ _\n"
    ).replace(" ", gap)
    assert looks_like_conll(text.split("\n"))
    assert [word.columns()[1:8] for each in sentences_in(text) for word in each] == [
        ("Cats", "cat", "NNS", "NNS", "pl", 2, "SBJ"),
        ("purr", "purr", "VBP", "VBP", "_", 0, "ROOT"),
        ("Hush", "hush", "UH", "UH", "x", 0, "ROOT"),
    ]


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC, csv.QUOTE_ALL])
@pytest.mark.parametrize("columns", [(1, 4, 6), (1, 4, 6, 7), range(10)])
def test_a_table_saved_with_quotes_reads_the_same(quoting, columns):
    words = [(1, '"', "_", "_", "P", "_", 2, "p", "_", "_"), (2, "Go", *"__V_", 0, *"r__")]
    table = io.StringIO()
    writer = csv.writer(table, delimiter="\t", lineterminator="\n", quoting=quoting)
    writer.writerows([word[i] for i in columns] for word in words)
    assert looks_like_conll(table.getvalue().split("\n"))
    (sentence,) = sentences_in(table.getvalue())
    assert [(w.form, w.xpos, w.head) for w in sentence] == [('"', "P", 2), ("Go", "V", 0)]


def test_conllu_with_unnamed_extra_columns_is_not_taken_for_2009():
    with pytest.raises(InputError, match=r"found 12.*global\.columns"):
        sentences_in(PLAIN.replace("\n\n", "\t_\t_\n"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("end", ["\n\n", "\n", ""])
def test_joined_files_each_with_a_byte_order_mark(file, sample, encoding, end):
    part = (SAMPLE.read_text("utf-8").rstrip("\n") + end).encode(encoding)
    assert list(depparse.read(file(part * 3))) == sample * 3


def test_lines_keep_their_numbers_and_lose_their_marks_at_a_seam(file):
    path = file(f"\ufeff{PLAIN[:-1]}\ufeff{PLAIN[:-2]}\ufeff{PLAIN}")
    assert [(each.line, arcs(each)) for each in depparse.read(path)] == [
        (line, [(0, "root")]) for line in (1, 2, 2)
    ]
    assert list(read_lines(file("\ufeffa\n\ufeffb\n"))) == ["a", "b"]


def test_reading_a_folder_skips_what_is_no_treebank(file, tmp_path, sample):
    file(SAMPLE.read_bytes(), "data"), file("Free to use.", "LICENSE.txt")
    with pytest.warns(InputWarning, match="not a treebank: LICENSE"):
        assert list(depparse.read(tmp_path)) == sample
