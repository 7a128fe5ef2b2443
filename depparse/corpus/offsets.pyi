from typing import TypeAlias

from depparse.corpus.sentence import MultiwordToken
from depparse.corpus.word import Word

_Place: TypeAlias = tuple[int, int, str, int, int]

def lay_out(tokens: list[Word | MultiwordToken], words: list[Word]) -> tuple[str, list[_Place]]: ...
def typed_span(places: list[_Place], first: int, last: int) -> tuple[int, int]: ...
