"""What extraction gives."""

from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

Value = TypeVar("Value")

KINDS = ("object", "passive", "copula", "oblique", "agentless", "clause")
DEFAULT_KINDS = ("object", "passive")


class Parts(NamedTuple, Generic[Value]):
    """One value for each part of a triple. An agentless passive has no subject."""

    subject: Value | None
    verb: Value
    object: Value


@dataclass(frozen=True, slots=True)
class Triple:
    """`subject`, `verb` and `object` are head words as written; docs/triples.md has the rest."""

    subject: str | None
    verb: str
    object: str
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

    @property
    def signed_verb(self) -> str:
        """The verb, after `NOT` if the triple is negated."""
        return f"NOT {self.verb}" if self.negated else self.verb

    @property
    def remarks(self) -> str:
        """The kind, with whatever qualifies the statement."""
        remarks = [self.kind, *self.modals, *["coordinated"] * self.coordinated]
        remarks += [f"under {self.governor}"] if self.governor else []
        remarks += [] if self.confidence is None else [f"confidence {self.confidence:.2f}"]
        return ", ".join(remarks)

    def __str__(self) -> str:
        return f"({self.subject or '-'}, {self.signed_verb}, {self.object})"

    def to_dict(self) -> dict[str, Any]:
        values = ((name, getattr(self, name)) for name in self.__slots__)
        return {name: v._asdict() if isinstance(v, Parts) else v for name, v in values}

    def to_row(self) -> dict[str, Any]:
        """Flat, for CSV and data frames."""
        row: dict[str, Any] = {}
        for name, value in self.to_dict().items():
            if not isinstance(value, dict):
                row[name] = " ".join(value) if name == "modals" else value
            elif name.endswith("offsets"):
                for part, span in value.items():
                    stem = f"{part}_{name.removesuffix('offsets')}"
                    row[f"{stem}start"], row[f"{stem}end"] = span or (None, None)
            else:
                row |= {f"{part}_{name[:-1]}": item for part, item in value.items()}
        return row
