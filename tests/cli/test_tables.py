"""CSV, TSV and JSON Lines as input: each row is a document."""

import csv
import gzip
import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse
from depparse.files.delimited import read_delimited
from depparse.files.records import Columns, Faults

HEADER = ["id", "text", "stars"]
ROWS = [
    ["007", "Zoë wrote the notes, and Bob read them.", "5"],
    ["a 2", 'She sold the "café"; he bought\na house', "3"],
    ["x", "", ""],
    ["4", "They painted the door.", "1"],
]
OPTIONS = "--column", "text", "--id-column", "id"


def table(rows=(HEADER, *ROWS), **dialect):
    csv.writer(text := io.StringIO(), **{"lineterminator": "\n", **dialect}).writerows(rows)
    return text.getvalue()


def json_lines(keys=HEADER, **options):
    objects = (dict(zip(keys, [cell or None for cell in row], strict=True)) for row in ROWS)
    return "".join(json.dumps(each, **options) + "\n" for each in objects)


def records(output):
    return [json.loads(line) | {"file": None} for line in output.splitlines()]


VARIANTS = {
    "bom.csv": table().encode("utf-8-sig"),
    "unicode.txt": table(delimiter="\t", lineterminator="\r\n").encode("utf-16"),
    "windows.csv": table(delimiter=";", lineterminator="\r\n").encode("cp1252"),
    "mac.csv": table(lineterminator="\r", quoting=csv.QUOTE_ALL),
    "tabs.tsv": table(delimiter="\t"),
    "hint.csv": "sep=;\n" + table(delimiter=";"),
    "packed.csv.gz": gzip.compress(table().encode()),
    "case.csv": table([["ID", " Text ", "Stars"], *ROWS]),
    "title.csv": "Reviews\n\n" + table(),
    "padded-title.csv": table([["Text", "", ""], ["", "", ""], HEADER, *ROWS]),
    "wide-title.csv": "Exported,2024-05-01,by Ada\n" + table(),
    "gaps.csv": table([[], HEADER, ROWS[0], [], ["", "", ""], *ROWS[1:], ["", "", ""]]),
    "margin.csv": table([["", *row, ""] for row in (HEADER, *ROWS)]),
    "joined.csv": table([HEADER, *ROWS[:2]]) + table([HEADER, *ROWS[2:]]),
    "long.csv": table([HEADER, *([*row[:2], "x" * 200_000] for row in ROWS)]),
    "unended": table().rstrip(),
    "plain.jsonl": json_lines(),
    "case.json": "\n" + json_lines(["Id", "TEXT", "n"], ensure_ascii=False) + "null\n",
    "wide.ndjson": json_lines().replace("\n", "\r\n").encode("utf-16"),
}


@pytest.fixture
def cli(cli, en, monkeypatch):
    """Opens the model once for all."""
    # The command first: if it were imported later, it would keep the stand-in for good.
    for module in "depparse.cli.parse", "depparse.pipeline.model":
        monkeypatch.setattr(f"{module}.load", lambda name: en)
    return cli


@pytest.fixture
def clean(cli, file):
    return records(cli("triples", file(table(), "clean.csv"), *OPTIONS, "--to", "json").stdout)


@pytest.mark.parametrize("name", VARIANTS)
def test_a_variant_gives_the_clean_files_triples(cli, file, clean, name):
    result = cli("triples", file(VARIANTS[name], name), *OPTIONS, "--to", "json")
    assert records(result.stdout) == clean
    assert bool(result.stderr) == (name == "windows.csv")


def test_triples_carry_the_id_and_point_into_their_row(clean):
    texts = {name: text for name, text, _ in ROWS}
    assert {each["document"] for each in clean} == {"007", "a 2", "4"}
    for triple in clean:
        for part, (start, end) in triple["offsets"].items():
            assert texts[triple["document"]][start:end] == triple[part]


def test_no_sentence_crosses_rows_and_ids_default_to_numbers(cli):
    rows = "text\nthe cat ate\n\nthe fish, of course\n"
    printed = cli("parse", "--column", "text", stdin=rows).stdout
    assert [line for line in printed.splitlines() if line.startswith(("# newdoc", "# text"))] == [
        *("# newdoc id = 1", "# text = the cat ate"),
        *("# newdoc id = 2", "# text = the fish, of course"),
    ]
    rows = '{"id": 1.10, "text": "Hi"}\n{"id": 12345678901234567890123, "text": "Ho"}'
    printed = cli("parse", *OPTIONS, "--to", "json", stdin=rows).stdout
    assert [each["document"] for each in records(printed)] == ["1.10", "12345678901234567890123"]


def test_jobs_and_the_library_give_the_same(cli, en, file, tmp_path):
    long = ["long", ("It rained." + " " * 400) * 100, ""]
    path = file(table([HEADER, *ROWS, long, *ROWS]), "rows.csv")
    printed = cli("parse", path, *OPTIONS).stdout
    assert cli("parse", path, *OPTIONS, "--jobs", 2).stdout == printed
    sentences = list(en.parse_file(path, column="text", id_column="id"))
    assert "".join(each.to_conllu() for each in sentences) == printed
    assert len({each.id for each in sentences}) == len(sentences)
    last = [each for each in sentences if each.document == "long"][-1].words[1]
    assert f"TokenRange={(at := long[1].rindex('rained'))}:{at + 6}" in last.misc
    assert [each.document for each in depparse.read(file(printed))] == [
        each.document for each in sentences
    ]


@pytest.mark.parametrize("name", ["title.csv", "unicode.txt", "unended", "plain.jsonl"])
@pytest.mark.parametrize(
    ("options", "named"),
    [
        ((), "with --column"),
        (("--column", "body"), "--column 'body'"),
        (("--column", "text", "--id-column", "key"), "--id-column 'key'"),
    ],
)
def test_a_missing_or_wrong_column_lists_the_columns(cli, file, name, options, named):
    error = cli("triples", file(VARIANTS[name], name), *options, code=1).stderr
    assert named in error and "'id', 'text', 'stars'" in error and name in error


def test_a_cell_of_data_is_not_taken_for_the_header(cli):
    rows = "id,type,text\n1,review,It rained.\n2,review,It snowed.\n"
    assert "'id', 'type', 'text'" in cli("parse", "--column", "review", stdin=rows, code=1).stderr


@pytest.mark.parametrize(
    ("name", "row", "cause"),
    [
        ("a.csv", "2,One, two", "expected 2 cells but found 3"),
        ("a.csv", "2", "expected 2 cells but found 1"),
        ("a.csv", '2,"Never closed', "not closed"),
        ("a.jsonl", '{"id": 2, "text": "Cut', "not valid JSON"),
        ("a.jsonl", '{"id": 2, "text": ["a"]}', "should be text"),
        ("a.jsonl", "[2]", "expected a JSON object"),
    ],
)
def test_a_broken_row_is_named_or_skipped(cli, file, name, row, cause):
    around = 'id,text\n1,"Hi"\n%s\n3,"Ho"\n'
    if name == "a.jsonl":
        around = '\n{"id": 1, "text": "Hi"}\n%s\n{"id": 3, "text": "Ho"}\n'
    arguments = "parse", file(around % row, name), "--column", "text", "--to", "json"
    error = cli(*arguments, code=1).stderr
    assert f"{name}, line 3: " in error and cause in error
    result = cli(*arguments, "--skip-invalid")
    assert [each["document"] for each in records(result.stdout)] == ["1", "3"]
    assert "skipped 1 invalid row" in result.stderr


def test_tsv_without_quoting_keeps_its_quotes(cli):
    rows = 'id\ttext\n1\t"Go" is a verb\n2\t"Open\n3\tShut\n'
    printed = cli("parse", *OPTIONS, "--from", "lines", "--to", "json", stdin=rows).stdout
    assert [each["text"] for each in records(printed)] == ['"Go" is a verb', '"Open', "Shut"]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("<!DOCTYPE html><p>It rained.</p>", "HTML"),
        ('<?xml version="1.0"?><a>It rained.</a>', "XML"),
        ("<doc><s>It rained.</s></doc>", "XML"),
        ("Yes, it rained.\nNo, it snowed.\nWell, it hailed.\n", None),
        ("<3 to you all", None),
    ],
)
def test_markup_gets_a_warning_and_prose_none(cli, file, text, kind):
    warning = cli("parse", file(text)).stderr
    assert f"this is {kind}" in warning if kind else not warning
    assert not cli("parse", file(text), "--from", "text").stderr


@settings(max_examples=60)
@given(
    st.lists(st.text('ab ,;\t"\r\né', max_size=8), min_size=1, max_size=5),
    st.sampled_from(",;\t"),
    st.integers(1, 9),
)
def test_any_cell_reads_back_wherever_the_chunks_end(texts, delimiter, size):
    text = table([["id", "text"], *enumerate(texts)], delimiter=delimiter, lineterminator="\r\n")
    chunks = [text[start : start + size] for start in range(0, len(text), size)]
    rows = read_delimited(chunks, Columns("text", "id"), Faults(None, False))
    assert [row[:2] for row in rows] == [(str(n), each) for n, each in enumerate(texts)]
