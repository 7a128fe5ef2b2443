"""The compiled loops, against the same work in plain Python."""

import random
import zlib

import numpy as np
import pytest

from depparse.batch.loops import numbered_spans
from depparse.corpus.scanning import scan
from depparse.features.spelling import shape, spelling_rows

ALPHABETS = ["ab", "aB3-. ", "aé\xff", "aĉЉ\u800a中", "a\U0001000a😀"]  # of every width


@pytest.mark.parametrize("alphabet", ALPHABETS)
def test_equal_spans_get_one_number(alphabet):
    chance = random.Random(0)
    text = "".join(chance.choices(alphabet, k=3000))
    starts = np.array([chance.randrange(len(text)) for _ in range(6000)], np.intp)
    ends = np.minimum(starts + chance.choices(range(20), k=len(starts)), len(text))
    values, codes = numbered_spans(text, starts, ends)
    spans = [text[start:end] for start, end in zip(starts, ends, strict=True)]
    assert [values[code] for code in codes] == spans
    assert values == list(dict.fromkeys(spans))


@pytest.mark.parametrize("alphabet", ALPHABETS)
def test_a_scan_finds_every_tab_and_line_end(alphabet):
    chance, letters = random.Random(0), alphabet.strip()
    for size in range(1, 30):
        forms = ("".join(chance.choices(letters, k=chance.randint(1, 70))) for _ in range(size))
        rows = (f"{n}\t{form}\t_\t_\t_\t_\t0\t_\t_\t_\n" for n, form in enumerate(forms, 1))
        text = f"# sent_id = 1\n{''.join(rows)}\n"
        edges = [place for place, character in enumerate(text) if character in "\t\n"]
        assert scan(text, 100)[0].tolist() == [-1, *edges]


@pytest.mark.parametrize("alphabet", ALPHABETS)
def test_the_hashes_of_a_spelling(alphabet):
    chance = random.Random(0)
    forms = ["".join(chance.choices(alphabet, k=chance.randint(1, 15))) for _ in range(300)]
    for form, row in zip(forms, spelling_rows(forms).tolist(), strict=True):
        lower, outline = form.lower(), shape(form)
        parts = [form, lower, outline, outline[0], str(min(len(form), 12))]
        parts += [lower[:n] for n in range(1, 5)] + [lower[-n:] for n in range(1, 6)]
        assert row == [zlib.crc32(part.encode(), 1) for part in parts]
