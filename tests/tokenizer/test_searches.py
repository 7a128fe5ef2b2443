import re

from hypothesis import given
from hypothesis import strategies as st

from depparse.batch.column import Column
from depparse.features.spelling import plain
from depparse.tokenizer.spans import FormFilter
from depparse.tokenizer.symbols import matches_at

# Beside the symbols, characters that share their last bits with one.
TEXTS = st.text("a -—†\n\xad\u012d\u2094\U0001f614", max_size=30)
DASHES = re.compile(r"[-—†\n]-{0,2}(?!a)")


@given(TEXTS, TEXTS)
def test_matches_at_symbols_are_those_of_a_whole_search(first, second):
    for text in first, first, second, first:
        found = [match.span() for match in matches_at(DASHES, text, "-—†\n")]
        assert found == [match.span() for match in DASHES.finditer(text)]


@given(st.lists(st.text("aNnTt'’&É", min_size=1, max_size=4)))
def test_a_filter_picks_forms_by_their_plain_spelling(forms):
    endings, words = ("n't", "at", "é"), ("na", "'t")
    expected = [
        row
        for row, lower in enumerate(plain(form).lower() for form in forms)
        if lower.endswith(endings) or lower in words or "&" in lower
    ]
    assert FormFilter(endings, words, "&").rows(Column.of(forms)) == expected
