"""Tables that can be read in two ways, and files that are not what they seem."""

import csv
import io
import zipfile

import pandas
import pytest
from hypothesis import given
from hypothesis import strategies as st

import depparse
from depparse import InputError
from depparse.files.delimited import read_delimited
from depparse.files.records import Columns, Faults
from tests.helpers import REPOSITORY, SAMPLE


def rows_of(table, id_column="id", quoting=None, is_tsv=True):
    columns = Columns("text", id_column, (), quoting)
    return [each[:2] for each in read_delimited([table], columns, Faults("t", False), is_tsv)]


@pytest.mark.parametrize(
    "texts",
    [
        ['"Hello there', "Ada wrote it.", 'Bye now"'],
        ["It rained.", '"We won, she said.', 'The nail is 3"', '"Quoted"', 'a "b" c'],
    ],
)
def test_stray_quotes_in_unquoted_tsv_merge_no_rows(texts):
    rows = [(str(number), text) for number, text in enumerate(texts)]
    assert rows_of("id\ttext\n" + "".join(f"{n}\t{text}\n" for n, text in rows)) == rows


def test_quoted_tsv_keeps_its_line_ends_and_quotes():
    rows = [("1", "One.\nTwo."), ("2", '"Hi," she said.'), ("3", "a\tb")]
    table = pandas.DataFrame(rows, columns=["id", "text"]).to_csv(sep="\t", index=False)
    assert rows_of(table) == rows


def test_a_table_with_two_readings_is_refused_until_the_user_chooses(cli, file):
    table = 'text\n"One.\nTwo."\n'
    with pytest.raises(InputError, match=r"t, line 2: .* --quoting or --no-quoting"):
        rows_of(table, None)
    assert rows_of(table, None, quoting=True) == [("1", "One.\nTwo.")]
    result = cli("parse", file(table, "t.tsv"), "--column", "text", "--no-quoting")
    assert result.stdout.count("# newdoc") == 2


CELL = st.lists(st.sampled_from(["a", "b c", '"', '"', '""', ",", " ", "\t", "\n"]), max_size=5)


@given(st.lists(CELL.map("".join), min_size=1, max_size=6), st.sampled_from(",\t "), st.booleans())
def test_any_table_gives_a_document_for_each_row_or_is_refused(texts, delimiter, id_first):
    rows = [("id", "text"), *((f"r{number}", text) for number, text in enumerate(texts))]
    rows = [row if id_first else row[::-1] for row in rows]
    if delimiter == " ":  # which stands for cells joined with tabs
        table = "".join("\t".join(" ".join(cell.split()) for cell in row) + "\n" for row in rows)
    else:
        csv.writer(stream := io.StringIO(), delimiter=delimiter).writerows(rows)
        table = stream.getvalue()
    try:
        found = rows_of(table)
    except InputError as error:
        assert error.line and delimiter != ","
    else:
        assert [name for name, _ in found] == [f"r{number}" for number in range(len(texts))]


def test_every_sentence_of_a_treebank_comes_back_from_unquoted_tsv(corpora):
    rows = [(each.id, each.text) for each in depparse.read(corpora / "en_ewt/train.conllu")]
    assert rows_of("id\ttext\n" + "".join(f"{n}\t{text}\n" for n, text in rows)) == rows


@pytest.mark.parametrize("opening", ['"Ada', '"Well," Ada'])
def test_what_we_write_comes_back_through_pandas(cli, file, opening):
    table = pandas.DataFrame({"id": ["a\nb", "c\r\nd", "e"], "text": f"{opening} wrote the notes."})
    command = "triples", file(table.to_csv(index=False)), "--column", "text", "--id-column", "id"
    as_csv = pandas.read_csv(io.StringIO(cli(*command, "--to", "csv").stdout))
    tsv = cli(*command, "--to", "tsv").stdout
    as_tsv = pandas.read_csv(io.StringIO(tsv), sep="\t", quoting=csv.QUOTE_NONE)
    assert list(as_tsv["document"]) == ["a b", "c d", "e"] and tsv.count("\n") == 4
    assert list(as_tsv["sentence"]) == list(as_csv["sentence"]) == list(table["text"])


@pytest.mark.parametrize("name", ["rows.tsv", "rows.txt"])
@pytest.mark.parametrize("row", ["Ada wrote the notes.\tpos\tweb", "Great\t5\tUK\t2020"])
def test_a_table_with_no_header_is_no_treebank(cli, file, name, row):
    assert "this is a table" in cli("parse", file(f"1\t{row}\n2\t{row}\n", name), code=1).stderr


@pytest.mark.parametrize("header", ["id,text\r\n7,", '"text"\n'])
def test_joined_files_repeat_no_header(cli, file, header):
    path = file(f"\ufeff{header}Ada ran.\n\ufeff{header}Bo sat.\n", "both.csv")
    assert cli("parse", path, "--column", "text").stdout.count("# text = ") == 2


@pytest.mark.parametrize("index", [[0, 1, 2], ["a", "b", "c"]])
def test_an_index_with_no_name_is_no_part_of_the_text(index):
    texts = ["Ada ran, and fell.", "Bo sat.", "Cy left."]
    table = pandas.DataFrame({"text": texts}, index).to_csv(index_label=False)
    assert [text for _, text in rows_of(table, None, is_tsv=False)] == texts


@pytest.mark.parametrize("columns", [{"text": ["Ada ran."]}, {"id": [1, 2], "text": ["A", "B"]}])
def test_json_by_columns_is_named(cli, file, columns):
    path = file(pandas.DataFrame(columns).to_json(), "rows.json")
    assert 'orient="records"' in cli("parse", path, "--column", "text", code=1).stderr


@pytest.mark.parametrize(
    "text", ["1 in 5 people ate over 3 eggs", "1 of the 9 cats has 2 odd ears now"]
)
def test_a_sentence_that_starts_with_1_is_text(cli, text):
    assert f"# text = {text}\n" in cli("parse", "-t", text).stdout


@pytest.mark.filterwarnings("ignore::depparse.InputWarning")
@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize(
    "text",
    ["Кошка съела рыбу.", "猫吃了鱼。狗吃了肉。", "Η γάτα έφαγε.\n", "고양이가 생선을 먹었다."],
)
def test_utf16_with_no_mark(en, file, text, encoding):
    assert depparse.original_text(en.parse_file(file(text.encode(encoding)))) == text


def zipped(member):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("[Content_Types].xml", "<Types/>")
        archive.writestr(member, "<a/>")
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (zipped("xl/workbook.xml"), "Excel workbook"),
        (zipped("word/document.xml"), "Word document"),
        (zipped("a.txt"), "zip archive"),
        (b"%PDF-1.7\n1 0 obj", "pdftotext"),
        (b"PAR1\x15\x04\x15", "Parquet"),
        (r"{\rtf1\ansi Ada ran.}", "RTF"),
        ('["Ada ran.", "Bo sat."]', "JSON array"),
        ('[\n  "Ada said \\"no\\"."\n]\n', "JSON array"),
        ("(ROOT (S (NP (NNP Ada)) (VP (VBD ran))))\n", "bracketed trees"),
        ("( (S\n    (NP-SBJ (PRP We))\n    (VP (VBD ran))))\n", "bracketed trees"),
    ],
    ids=lambda value: value if isinstance(value, str) and value[0].isalpha() else "",
)
def test_another_format_is_named(cli, file, content, named):
    assert named in cli("parse", file(content), code=1).stderr


def test_prose_in_brackets_is_still_prose(cli, file):
    for text in ["(A) Ada ran (B) Bo sat", '["Quoted," she said.]']:
        assert "# text" in cli("parse", file(text)).stdout


def test_pcfg_names_what_is_not_prose(pcfg_cli, file):
    table, page = file("id,text\n1,Ada ran\n2,Bo sat\n", "a.csv"), file("<html><p>Hi</p>", "a.htm")
    trees = REPOSITORY / "corpora/sample.mrg"
    for path, named in [(table, "CSV"), (SAMPLE, "CoNLL"), (page, "HTML"), (trees, "--from trees")]:
        assert named in pcfg_cli("parse", path, code=1).stderr
    assert pcfg_cli("parse", table, "--from", "text").stdout
