import bz2
import gzip
import lzma
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from depparse import InputError, InputWarning
from depparse.files.decoding import UnlessUtf8
from depparse.files.reading import MAX_LINE_LENGTH, expand_folders, read_lines, split_lines

TEXT = "café “one”\n\nnaïve\n"
LINES = ["café “one”", "", "naïve"]
SAVED_AS = {
    "bom": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 without a mark": TEXT.encode("utf-16-be"),
    "utf-32": TEXT.encode("utf-32"),
    "crlf": TEXT.replace("\n", "\r\n"),
    "cr": TEXT.replace("\n", "\r"),
    "no final newline": TEXT[:-1],
    "gz": gzip.compress(TEXT.encode()),
    "bz2": bz2.compress(TEXT.encode()),
    "xz": lzma.compress(TEXT.encode()),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("way", SAVED_AS)
def test_every_way_of_saving_reads_the_same(file, way):
    assert list(read_lines(file(SAVED_AS[way]))) == LINES


def test_windows_1252_is_assumed_with_a_warning_even_late_in_the_file(file):
    with pytest.warns(InputWarning, match="line 50001: .*Windows-1252"):
        lines = list(read_lines(file(b"plain\n" * 50_000 + TEXT.encode("cp1252"))))
    assert lines == ["plain"] * 50_000 + LINES


def test_a_named_encoding_overrides(file):
    assert list(read_lines(file("мир".encode("koi8-r")), "koi8-r")) == ["мир"]


@pytest.mark.parametrize("named", ["cp1251", "utf-16-le", "shift_jis", "iso2022_jp"])
def test_an_encoding_named_for_several_files_spares_those_in_utf8(file, named):
    lines = ["plain"] * 20_000 + ["мир"]
    for encoding in (named, "utf-8", "utf-8-sig", "utf-16"):
        path = file("\n".join(lines).encode(encoding))
        assert list(read_lines(path, UnlessUtf8(named))) == lines
    assert list(read_lines(file("plain"), UnlessUtf8(named))) == ["plain"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("é\n".encode() + b"caf\xe9\n", "line 2: byte 0xE9"),
        (b"a\xff\n" + "été".encode(), "line 1: byte 0xFF"),
        (random.Random(0).randbytes(3000), "binary"),
        (bytes(100), "binary"),
        (gzip.compress(b"text" * 100)[:-12], "damaged"),
        (b"a\n" + b"x" * 2 * MAX_LINE_LENGTH, "line 2: .*longer than the limit"),
    ],
    ids=["mixed", "stray byte", "random", "zeros", "cut gzip", "long line"],
)
def test_unusable_files_are_named(file, content, message):
    with pytest.raises(InputError, match=f"input.*{message}"):
        list(read_lines(file(content)))


def test_missing_and_unreadable(tmp_path):
    for path in (tmp_path / "missing", tmp_path):
        with pytest.raises(InputError, match="cannot be read"):
            list(read_lines(path))


@given(st.lists(st.text("a\r\n", max_size=3)))
def test_lines_do_not_depend_on_where_chunks_end(chunks):
    assert list(split_lines(chunks)) == "".join(chunks).splitlines()


def test_folders_list_their_visible_files_in_order(tmp_path, file):
    b, a, _ = file("", "b"), file("", "a"), file("", ".hidden")
    assert list(expand_folders([tmp_path])) == [a, b]
