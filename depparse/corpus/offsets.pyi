from depparse.corpus.sentence import MultiwordToken
from depparse.corpus.word import Word

def lay_out(
    tokens: list[Word | MultiwordToken], words: list[Word]
) -> tuple[str, list[tuple[int, int, str, int]]]: ...
def shift(place: tuple[int, int, str, int]) -> int: ...
