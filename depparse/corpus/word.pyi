COLUMNS: tuple[str, ...]

class Word:
    id: int
    form: str
    lemma: str
    upos: str
    xpos: str
    feats: str
    head: int | None
    deprel: str
    deps: str
    misc: str
    def __init__(
        self,
        id: int,
        form: str,
        lemma: str = "_",
        upos: str = "_",
        xpos: str = "_",
        feats: str = "_",
        head: int | None = None,
        deprel: str = "_",
        deps: str = "_",
        misc: str = "_",
    ) -> None: ...
    @property
    def pos(self) -> str: ...
    @property
    def relation(self) -> str: ...
    @property
    def confidence(self) -> float | None: ...
    def feature(self, name: str) -> str | None: ...
    def columns(self) -> tuple[int, str, str, str, str, str, int | None, str, str, str]: ...

def has_confidence(misc: str) -> bool: ...
def without_confidence(misc: str) -> str: ...
def item_value(column: str, name: str) -> str | None: ...
def has_item(words: list[Word], name: str) -> bool: ...
