"""Splitting ahead, in the workers, changes no passage."""

from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from depparse import InputError
from depparse.tokenizer import windows
from depparse.tokenizer.passages import Origin, passages
from depparse.workers.streams import Preparation

LAYOUTS = {
    "paragraphs": lambda number, text: text + ("\n\n" if number % 3 else " "),
    "one paragraph": lambda number, text: f"{text} ",
    "CRLF": lambda number, text: f"{text}\r\n\r\n",
    "quoted mail": lambda number, text: f"> {text}\n",
    "tags": lambda number, text: f"<p>{text}</p>\n\n" if number % 5 else f"{text}\n\n",
    "subtitles": lambda number, text: f"{number}\n00:00:01,000 --> 00:00:02,000\n{text}\n\n",
    "titles": lambda number, text: f"{text} It was Messrs. ",
}


def read(model, chunks, mode="text", depth=0):
    """What the passages say, ending with any error; and how many windows were split ahead."""
    splitter, found, used = model._pipeline.splitter(), [], []
    preparation = Preparation(partial(windows.split, splitter=splitter))
    submit, preparation.depth = preparation.submit, depth
    preparation.submit = lambda window: lambda: used.append(window) or submit(window)()
    try:
        for each in passages(chunks, mode, splitter, Origin(), preparation):
            found.append((each.text, each.tokens.ends.tolist(), each.closes.tolist(), each.number))
    except InputError as error:
        found.append(str(error))
    return found, len(used)


@pytest.mark.filterwarnings("ignore:.*split at the limit")
@pytest.mark.parametrize("mode", ["text", "lines"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_passages_do_not_depend_on_reading_ahead(en, sample, monkeypatch, layout, mode):
    monkeypatch.setattr(windows, "SIZE", 2_000)
    pieces = [LAYOUTS[layout](number, each.text) for number, each in enumerate(sample * 5)]
    (alone, _), (ahead, used) = read(en, ["".join(pieces)], mode), read(en, pieces, mode, depth=4)
    assert ahead == alone and "".join(text for text, *_ in alone) == "".join(pieces)
    if layout in ("paragraphs", "CRLF") or (layout, mode) == ("one paragraph", "text"):
        assert used == len(alone) > 4


def test_a_fault_further_on_waits_for_its_turn(en, sample, monkeypatch):
    def chunks():
        yield from (f"{each.text}\n\n" for each in sample * 3)
        raise InputError("undecodable")

    monkeypatch.setattr(windows, "SIZE", 2_000)
    found, _ = read(en, chunks(), depth=50)
    assert found == read(en, chunks())[0] and found[-1] == "undecodable" and len(found) > 2


@given(
    st.lists(st.text("ab é", max_size=6)), st.lists(st.tuples(st.integers(0, 9), st.integers(1, 9)))
)
def test_a_window_is_a_slice_of_the_text_however_that_comes_in_chunks(chunks, steps):
    whole, stream, start = "".join(chunks), windows.Windows(chunks, "tokens", None), 0
    for step, size in steps:
        start += step
        text, is_last = stream.text(start, size)
        assert (text, is_last) == (whole[start : start + size], len(whole) <= start + size)
        stream.split(start, "", text, is_last)


def test_chunks_before_the_window_are_let_go():
    stream = windows.Windows(["ab "] * 1000, "tokens", None)
    for start in range(0, 3000, 10):
        stream.split(start, "", *stream.text(start, 10))
        assert len(stream._held) <= 5
