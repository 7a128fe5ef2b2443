"""Finds speakers' labels in transcripts and chat: `Sara:` or `Q.` at a line's start."""

import re

from depparse.language.lists import Language
from depparse.startup import lazy_pattern
from depparse.tokenizer.rules.matches import Rule, RuleMatches
from depparse.tokenizer.rules.statistics import SpellingStatistics

_LABELLED_LINE = lazy_pattern(
    r"""\n[^\S\n]{0,40}+(?=[^\n:>]{1,80}+[:>]|\w{1,4}\.[ \t])(?P<label>
        (?:[\[(]?\d\d?:\d\d(?::\d\d)?[\])]?[ ])?
        (?: (?:[^\W\d_a-z][\w'’-]{0,20}+\.?[ ]){0,2} (?P<name>[^\W\d][\w'’-]{0,20}+)
            (?:[ ]\d\d?)? (?:[ ]\([^()\n]{1,30}\))? :
          | (?P<letter>[^\W\d_]{1,4})\.
          | <[\w|-]{1,20}>
        )
    )[^\S\n]++(?P<first>\S)""",
    re.VERBOSE,
)
_MAX_TURN = 600  # characters between two labels that vouch for each other
_STOPS = tuple(".?!…。")


def find_turns(matches: RuleMatches, language: Language, statistics: SpellingStatistics) -> None:
    """A label opens a sentence if another is near. One alone may be a line of wrapped prose."""
    text = f"\n{matches.text}"
    lines = [
        line
        for line in _LABELLED_LINE.finditer(text)
        if not line["letter"] or line["letter"] in language.speaker_labels
    ]
    for number, line in enumerate(lines):
        near = [*lines[max(number - 1, 0) : number], *lines[number + 1 : number + 2]]
        gaps = [gap for other in near if (gap := _between(text, line, other))]
        start, end = line.start("label") - 1, line.end("label") - 1
        before = matches.text[max(start - _MAX_TURN, 0) : start]
        name = line["name"] or ""
        is_name = name.isupper() or (name.istitle() and not statistics.is_seldom_a_name(name))
        is_alone = is_name and before.rstrip().endswith(_STOPS) and "\n\n" not in before[-3:]
        if not (gaps or (is_alone and line["first"].isupper())):
            continue
        matches.offsets[Rule.TURN].append(start - len(before) + len(before.rstrip()))
        matches.offsets[Rule.IN_LABEL] += range(start + 1, end + 1)
        if line["letter"]:
            matches.offsets[Rule.CITATION].append(end - 1)
        # Paragraphs such as `Phone: 555` are labelled too, but have no speaker.
        if not name or (is_name and line["first"].isalpha()) or any("\n\n" not in e for e in gaps):
            matches.label_ends.append(end)


def _between(text: str, line: re.Match[str], other: re.Match[str]) -> str:
    """The text from one label to the next, if they can be turns of one talk."""
    start, end = sorted([line.start(), other.start()])
    if end - start > _MAX_TURN or "\u2029" in (between := text[start + 1 : end + 1]):
        return ""
    is_capitalised = not any((each["name"] or "A").islower() for each in (line, other))
    return between.replace("\r", "") if is_capitalised or between.count("\n") == 1 else ""
