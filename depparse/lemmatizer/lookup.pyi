from collections.abc import Collection

from depparse.batch.batch import Tag
from depparse.corpus.word import Word

_Type = tuple[str, Tag, bool]

ANY_FEATURES: str

def short_entry(form: str, pos: str) -> str: ...
def long_entry(entry: str, tag: Tag | Word) -> str: ...
def is_address(form: str) -> bool: ...

class LemmaTable:
    def __init__(
        self,
        entries: dict[str, str],
        contractions: Collection[str],
        name_tags: frozenset[str],
        keeps_names: bool,
    ) -> None: ...
    def look_up(
        self, types: list[_Type], guesses: dict[_Type, str]
    ) -> tuple[list[str], list[int]]: ...
