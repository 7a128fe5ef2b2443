"""A match as a line of a concordance, with its first node's word in a fixed column."""

from collections.abc import Sequence

from depparse.corpus.offsets import lay_out
from depparse.drawing.text import display_width, pad
from depparse.query.match import Match

_GAP = "…"


def concordance_line(match: Match, width: int) -> str:
    """Matched words are in brackets. If the line is too long, the words furthest from them go."""
    sentence, marked = match.sentence, [word.id - 1 for word in match.nodes.values() if word.id]
    places = lay_out(sentence.tokens(), sentence.words)[1]
    words = [
        " " * bool(n and places[n][0] != places[n - 1][1])
        + (f"[{word.form}]" if n in marked else word.form)
        for n, word in enumerate(sentence.words)
    ]
    name_width = min(width // 6, 16)
    left_width, pivot = (width - name_width) * 2 // 5 if marked else 0, [*marked, 0][0]
    right_width = width - name_width - left_width - 1
    name = _clipped(sentence.id or str(sentence.number or ""), name_width, from_start=True)
    before, after = words[:pivot], words[pivot:]
    after[0] = f" {after[0].lstrip()}"
    left = _fitted(before, [n for n in marked if n < pivot], pivot, left_width).lstrip()
    right = _fitted(after, [n - pivot for n in marked if n >= pivot], 0, right_width)
    left = _clipped(left, left_width, from_start=True)
    padding = " " * (left_width - display_width(left))
    return f"{pad(name, name_width)} {padding}{left}{_clipped(right, right_width)}\n"


def _fitted(words: Sequence[str], marked: list[int], pivot: int, width: int) -> str:
    if display_width(whole := "".join(words)) <= width:
        return whole
    centres = [*marked, pivot]
    room, kept = width - 2 * (len(marked) + 1), set(marked)  # each gap takes two columns
    room -= sum(display_width(words[n]) for n in kept)
    for n in sorted(range(len(words)), key=lambda n: min(abs(n - each) for each in centres)):
        if n not in kept and (room := room - display_width(words[n])) < 0:
            break
        kept.add(n)
    gaps = {n for n in range(len(words)) if n not in kept and (not n or n - 1 in kept)}
    return "".join(words[n] if n in kept else f" {_GAP}" for n in sorted(kept | gaps))


def _clipped(text: str, width: int, from_start: bool = False) -> str:
    if display_width(text) <= width:
        return text
    while text and display_width(text) >= width:
        text = (
            text[max(1, len(text) - 2 * width) :]
            if from_start
            else text[: min(len(text) - 1, 2 * width)]
        )
    return (_GAP + text if from_start else text + _GAP)[:width]
