import errno
import os

import pytest

from depparse import InputError
from depparse.files.reading import read_lines
from depparse.files.tabular import csv_line
from depparse.files.writing import write_text


@pytest.mark.parametrize(
    ("failure", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left"), InputError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_a_failed_write_leaves_the_earlier_file(file, failure, raised):
    def pieces():
        yield "new"
        raise failure

    path = file("old")
    with pytest.raises(raised):
        write_text(pieces(), path)
    assert path.read_text() == "old"
    assert os.listdir(path.parent) == [path.name]


@pytest.mark.parametrize("suffix", [".gz", ".bz2", ".xz"])
def test_output_is_compressed_as_named(tmp_path, suffix):
    path = tmp_path / f"out{suffix}"
    write_text(["é\n"] * 1000, path)
    assert path.stat().st_size < 200
    assert list(read_lines(path)) == ["é"] * 1000


def test_csv_cells_are_quoted_and_never_formulas():
    assert csv_line(["=1+1", 'a,"b"', -1, None]) == '\'=1+1,"a,""b""",-1,\n'
