"""Alias matching: the forms of one name, such as a surname or an acronym, become one entity."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from depparse.batch.column import Memo
from depparse.corpus.entities import Referent
from depparse.features.spelling import plain

MAX_FORMS = 20_000  # that a document remembers; the least recently used go first
_SURE = 0.9  # a name that is typed less surely takes its type from an earlier, fuller one
_MAX_NAME_WORDS = 12

Form = tuple[str, ...]


class Chain:
    """An entity while its document is read.

    `names` has each fuller name with the sentence from which it is known. `keys` are those of
    its fullest mention, `gender` the class of pronoun that its name or title suggests, and
    `pronoun` the class that last referred to it. `referent` is how it was last given out.
    `type` is that of its first mention, and `votes` has the support for each type.
    """

    def __init__(self, number: int, type_: str | None) -> None:
        self.number, self.type = number, type_
        self.referent: Referent | None = None
        self.names: list[tuple[int, str]] = []
        self.votes: dict[str, float] = {}
        self.form: Form = ()
        self.keys: list[int] = []
        self.gender = self.pronoun = self.last_sentence = 0


class NameMention(NamedTuple):
    """A name in the text. `abbreviates` is the entity whose name it follows, in brackets.

    It `is_argument` unless it is an apposition, a later conjunct or a noun's modifier.
    """

    text: str
    type: str
    confidence: float
    sentence: int
    number: int
    gender: int = 0
    abbreviates: Chain | None = None
    is_argument: bool = True


class NameTable:
    """The names of one document so far."""

    def __init__(self) -> None:
        self._used: dict[Form, Chain] = {}  # the forms that the text has had
        self._expected: dict[Form, list[Chain]] = {}  # and those that they may be shortened to

    def chain(self, name: NameMention) -> Chain:
        """The entity that a name refers to, which may be a new one."""
        words, form = _WORDS[name.text]
        chain = self._used.pop(form, None)
        if not chain or not _agrees(chain, name):
            chain = self._longer(form, name) or self._shorter(words, name)
            chain = chain or Chain(name.number, name.type)
            if len(form) > len(chain.form) or not chain.names:
                self._rename(chain, words, name)
            self._forget()
        chain.gender, chain.last_sentence = chain.gender or name.gender, name.sentence
        self._used[form] = chain
        return chain

    def _forget(self) -> None:
        for forms in self._used, self._expected:
            for oldest in list(forms)[: MAX_FORMS // 4] if len(forms) >= MAX_FORMS else ():
                del forms[oldest]

    def _longer(self, form: Form, name: NameMention) -> Chain | None:
        """The one earlier entity whose name this shortens. Of two, neither is guessed."""
        is_acronym = len(form) == 1 and _is_acronym(name.text)
        if name.abbreviates and is_acronym:
            return name.abbreviates
        known = self._expected.get((*form, "") if is_acronym else form) or self._expected.get(form)
        fitting = [
            chain
            for chain in known or ()
            if is_acronym or chain.type == name.type or _may_retype(chain, name)
            if _agrees(chain, name)
        ]
        return fitting[0] if len(fitting) == 1 else None

    def _shorter(self, words: Sequence[str], name: NameMention) -> Chain | None:
        """An earlier entity whose fullest name so far is a short form of this one."""
        for short in _short_forms(words, name.type):
            is_acronym = not short[-1]
            chain = self._used.get(form := short[:-1] if is_acronym else short)
            if not chain or chain.form != form or not _agrees(chain, name):
                continue
            # After `Mill`, `son of James Mill` is a relative. A headline's name is said just once.
            is_new = chain.names[0][0] == chain.last_sentence < name.sentence
            if name.type == "PER" and not (is_new and name.is_argument):
                continue
            if _is_acronym(chain.names[-1][1]) if is_acronym else chain.type == name.type:
                return chain
        return None

    def _rename(self, chain: Chain, words: Sequence[str], name: NameMention) -> None:
        chain.form, chain.keys = tuple(map(str.lower, words)), []
        chain.names.append((name.sentence, name.text))
        for short in _short_forms(words, chain.type):
            known = self._expected.pop(short, [])
            self._expected[short] = known if chain in known else [*known[-3:], chain]


def is_alias(short: str, name: str, type_: str) -> bool:
    """Whether `short` is this name or a short form of it, in any letter case."""
    form, words = tuple(map(str.lower, name_words(short))), name_words(name)
    forms = {tuple(map(str.lower, words)), *_short_forms(words, type_)}
    return form in forms or (*form, "") in forms


def name_words(text: str) -> list[str]:
    return plain(text).replace(".", "").replace(",", " ").split() or [text]


def _words_and_form(text: str) -> tuple[list[str], Form]:
    return (words := name_words(text)), tuple(map(str.lower, words))


_WORDS = Memo(_words_and_form, MAX_FORMS)


def _is_acronym(text: str) -> bool:
    return sum(map(str.isupper, text)) >= max(2, len(text.replace(".", "")) - 1)


def _agrees(chain: Chain, name: NameMention) -> bool:
    """`Mrs Smith` is not `Mr Smith`."""
    return not (chain.gender and name.gender) or chain.gender == name.gender


def _may_retype(chain: Chain, name: NameMention) -> bool:
    """A lone surname is easily mistyped, but the `France` of `France Telecom` is no firm.

    Only a title or a known gender keeps the first word of a firm's name a person.
    """
    if name.type == "PER" and not name.gender:
        return True
    return name.confidence < _SURE and (chain.type == "PER" or name.type == "PER")


def _short_forms(words: Sequence[str], type_: str | None) -> Iterator[Form]:
    """The ways to shorten a name. An acronym has an empty second word, to keep `US` from `us`."""
    if not 1 < len(words) <= _MAX_NAME_WORDS:
        return
    form = tuple(map(str.lower, words))
    stops = [place for place, word in enumerate(words) if not word.islower()]
    stops = stops or list(range(len(words)))
    if type_ == "PER":
        yield from (form[start:] for start in range(1, len(form)))
        yield from (form[:stop] for stop in range(1, len(form)))
        yield from [(form[0], form[-1])] * (len(form) > 2)
        return
    for chosen in stops, range(len(form)), stops[:-1]:
        if len(chosen) > 1:
            yield "".join(form[place][0] for place in chosen), ""
    if type_ == "ORG":
        yield from (form[: stop + 1] for stop in stops[:-1])
        if len(stops) == len(form):
            yield from (form[start:] for start in range(1, len(form) - 1))
        elif len(form) == 3:  # `Department of Justice` is the `Justice Department`
            yield form[2], form[0]
