"""The triple and its parts, as extraction gives them."""

from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from depparse.corpus.entities import Referent

Value = TypeVar("Value")

KINDS = (
    *("object", "passive", "copula", "oblique", "agentless", "clause"),
    *("apposition", "complement", "recipient", "participle", "adverbial", "intransitive"),
)
DEFAULT_KINDS = ("object", "passive")


class Parts(NamedTuple, Generic[Value]):
    """One value for each part of a triple. It is None for a part that the sentence lacks."""

    subject: Value | None
    verb: Value | None
    object: Value | None


class Fact(NamedTuple):
    """Three pieces of a sentence that read as a sentence themselves."""

    subject: str
    relation: str
    object: str | None

    def __str__(self) -> str:
        return " ".join(filter(None, self))


class FactAsWritten(Fact):
    """A fact whose `text` keeps the order and spacing of its sentence, as in a verb-final one."""

    text: str

    @classmethod
    def of(cls, fact: Fact, text: str) -> "FactAsWritten":
        written = cls(*fact)
        written.text = text
        return written

    def __str__(self) -> str:
        return vars(self).get("text") or super().__str__()  # `_replace` leaves it none


_NO_FACT = Fact("", "", None)


class Referents(NamedTuple):
    """The entities that a triple's subject and object stand for, if any."""

    subject: Referent | None
    object: Referent | None


class HeadTriple(NamedTuple):
    """A triple's head words, and what qualifies them. It takes far less work than the wording."""

    subject: str | None
    verb: str
    object: str | None
    kind: str
    negated: bool
    coordinated: bool
    governor: str | None
    modals: tuple[str, ...]
    confidence: float | None
    asserted: bool
    context: tuple[str, ...]


def remarks_on(triple: "Triple | HeadTriple") -> str:
    remarks = [triple.kind, *triple.modals, *["coordinated"] * triple.coordinated]
    remarks += [f"under {triple.governor}"] if triple.governor else []
    remarks += [] if triple.confidence is None else [f"confidence {triple.confidence:.2f}"]
    remarks += [] if triple.asserted else [f"not asserted: {' '.join(triple.context)}"]
    return ", ".join(remarks)


@dataclass(frozen=True, slots=True)
class Triple:
    """A subject, a verb and an object, as head words. docs/triples.md explains every field."""

    subject: str | None
    verb: str
    object: str | None
    kind: str
    negated: bool
    coordinated: bool
    governor: str | None
    modals: tuple[str, ...]
    confidence: float | None
    lemmas: Parts[str]
    names: Parts[str]
    phrases: Parts[str]
    ids: Parts[int]
    offsets: Parts[tuple[int, int]]
    phrase_offsets: Parts[tuple[int, int]]
    file: str | None
    sentence_id: str | None
    sentence: str
    document: str | None = None
    fact: Fact = _NO_FACT
    asserted: bool = True
    context: tuple[str, ...] = ()
    speaker: str | None = None
    entities: Referents | None = None
    resolved: Fact | None = None

    @property
    def signed_verb(self) -> str:
        """The verb, after `NOT` if the triple is negated."""
        return f"NOT {self.verb}" if self.negated else self.verb

    @property
    def remarks(self) -> str:
        """The kind, with whatever qualifies the statement."""
        return remarks_on(self)

    def __str__(self) -> str:
        return f"({self.subject or '-'}, {self.signed_verb}, {self.object or '-'})"

    def to_dict(self) -> dict[str, Any]:
        """The fields as JSON has them. The last two are left out unless entities were sought."""
        values = ((name, getattr(self, name)) for name in self.__slots__[:-2])
        found = {name: v._asdict() if isinstance(v, Parts | Fact) else v for name, v in values}
        if self.entities and self.resolved:
            ends = self.entities._asdict().items()
            found["entities"] = {end: entity and entity._asdict() for end, entity in ends}
            found["resolved"] = self.resolved._asdict()
        return found

    def to_row(self) -> dict[str, Any]:
        """The fields as a flat dict, for CSV and data frames."""
        row: dict[str, Any] = {}
        for name, value in self.to_dict().items():
            if not isinstance(value, dict):
                row[name] = " ".join(value) if isinstance(value, tuple) else value
            elif name in ("fact", "resolved"):
                row |= {f"{name}_{piece}": text for piece, text in value.items()}
            elif name == "entities":
                for end, entity in value.items():
                    row |= {
                        f"{end}_entity_{key}": entity and entity[key] for key in Referent._fields
                    }
            elif name.endswith("offsets"):
                for part, span in value.items():
                    stem = f"{part}_{name.removesuffix('offsets')}"
                    row[f"{stem}start"], row[f"{stem}end"] = span or (None, None)
            else:
                row |= {f"{part}_{name[:-1]}": item for part, item in value.items()}
        return row
