"""Finds the runs of abbreviations in citations: `Cal. Civ. Code § 1714`, `12 F.Supp. 3`, `id.,`."""

from depparse.language.lists import Language
from depparse.startup import lazy_pattern
from depparse.tokenizer.rules.matches import GAP, Rule, RuleMatches
from depparse.tokenizer.rules.statistics import SpellingStatistics
from depparse.tokenizer.symbols import stopped_words

_MAX_RUN, _MAX_WORD = 24, 7  # characters
_FOLLOWING = lazy_pattern(rf"{GAP}([,;§¶&]|[(\[]?[\w&']*)(\.?)")
_RUN = lazy_pattern(r"(?:[A-Z][a-z']{0,5}\.){1,5}[A-Z][a-z']{0,5}")  # as `Fed.R.Civ.P`
_SERIES = lazy_pattern(r"\d[a-z]{1,2}\b")  # as in `F.3d`
# Capitalised words, and then a section sign or a number.
_REST = lazy_pattern(r"(?:[ \n](?:[A-Z][\w.']{0,15},?|&|[a-z]{1,3}\.?)){0,6}?[ \n]\(?[§¶\d]")


def find_citations(
    matches: RuleMatches, language: Language, statistics: SpellingStatistics
) -> None:
    """A capitalised or listed word keeps its stop where what stands around it is a citation too."""
    text, offsets, listed = matches.text, matches.offsets, language.citation_abbreviations
    last_end = -_MAX_RUN  # of the last abbreviation in a citation

    def is_short(word: str) -> bool:
        """Whether it can be an abbreviation."""
        lists = listed, language.abbreviations, language.leading_abbreviations
        is_listed = len(word) == 1 or any(word in each for each in lists)
        return is_listed or (len(word) <= _MAX_WORD and not statistics.is_common(word))

    for start, stop in stopped_words(text, _MAX_RUN, listed):
        word, after = text[start:stop], _FOLLOWING.match(text, stop + 1)
        is_run = bool(_RUN.fullmatch(word)) and all(map(is_short, word.split(".")))
        is_sure = is_run or word in listed
        if not after or not (is_sure or is_short(word)) or word in language.not_abbreviations:
            continue
        following, has_stop = after[1], bool(after[2])
        is_within = start - last_end <= 1 or text[max(start - 2, 0) : start].strip().isdigit()
        if following in tuple(",;§¶&"):
            goes_on = True
        elif following.lstrip("([")[:1].isdigit():
            goes_on = is_sure or (is_within and len(word) < _MAX_WORD - 1)
        elif not following[:1].isupper():
            goes_on = is_sure and following[:1].islower()
        elif has_stop and following in listed and following.lower() not in listed:
            goes_on = is_sure or is_within
        else:
            is_name = not statistics.opens_sentence(following)
            if has_stop:
                is_name = is_short(following) or following.lower() in language.number_abbreviations
            is_open = is_sure and following.lower() not in listed  # `Id.` opens the next one
            goes_on = is_open and is_name and bool(_REST.match(text, stop + 1))
        if goes_on or is_run:
            series = _SERIES.match(text, stop + 1)
            offsets[Rule.CITATION] += range(start + 1, series.end() if series else stop + 1)
        if goes_on:
            offsets[Rule.IN_CITATION].append(last_end := stop + 1)
