"""The static oracle's examples with readable values, for use in other tools."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from depparse.batch.batch import Batch
from depparse.corpus.sentence import Sentence
from depparse.features.attributes import WordEncoder
from depparse.features.extractor import NO_VALUE, ROOT_VALUE, Extractor
from depparse.features.program import CompiledTemplates
from depparse.features.spelling import hash_text
from depparse.features.templates import FeatureSet
from depparse.files.tabular import csv_line, tsv_line
from depparse.transitions.arc_eager import MOVE_NAMES, Configuration
from depparse.transitions.derivation import Transition, follow_oracle, gold_arcs

TARGET = "transition"
_LABEL_BITS = 32


@dataclass(frozen=True)
class ExampleTable:
    """Training examples as text: a value for each template, and then the transition."""

    names: list[str]
    rows: Iterable[list[str]]


def oracle_examples(
    sentences: Iterable[Sentence],
    features: FeatureSet,
    *,
    labelled: bool = False,
    root_last: bool = False,
) -> ExampleTable:
    encoder = WordEncoder(features.word_attributes)
    program = CompiledTemplates(features.for_moves, encoder.names)

    def rows() -> Iterator[list[str]]:
        for sentence in sentences:
            arcs = gold_arcs(sentence)
            labels = sorted(set(arcs.labels))
            texts = {hash_text(text): text for word in sentence for text in encoder.values(word)}
            extractor = Extractor(program, encoder.encode(Batch.of([sentence])))
            state = Configuration(len(sentence), root_last)
            for move, label in follow_oracle(state, arcs, {x: i for i, x in enumerate(labels)}):
                values = [
                    _readable(atom.attribute, value, texts, labels)
                    for atom, value in zip(program.atoms, extractor.atom_values(state), strict=True)
                ]
                row = [" + ".join([values[atom] for atom in atoms]) for atoms in program.parts]
                yield [*row, str(Transition(MOVE_NAMES[move], label if labelled else None))]

    return ExampleTable([*map(str, program.templates), TARGET], rows())


def _readable(attribute: str, value: int, texts: dict[int, str], labels: Sequence[str]) -> str:
    if value in (NO_VALUE, ROOT_VALUE):
        return "nil" if value == NO_VALUE else "ROOT"
    match attribute:
        case "can_la" | "can_re":
            return "true" if value else "false"
        case "distance":
            return {5: "5-9", 10: "10+"}.get(value, str(value))
        case "lvalency" | "rvalency":
            return str(value)
        case "label":
            return labels[value]
        case "llabels" | "rlabels":
            present = (label for i, label in enumerate(labels) if value >> i % _LABEL_BITS & 1)
            return "{" + " ".join(present) + "}"
    return texts[value]


def to_csv(table: ExampleTable) -> Iterator[str]:
    for number, row in enumerate(table.rows):
        if not number:
            yield csv_line(table.names)
        yield csv_line(row)


def to_arff(table: ExampleTable) -> Iterator[str]:
    """Weka's format. Its header lists every value, so the rows are held in memory."""
    if rows := list(table.rows):
        yield "@relation transitions\n\n"
        for name, column in zip(table.names, zip(*rows, strict=True), strict=True):
            values = ",".join(map(_arff_string, sorted(set(column))))
            yield f"@attribute {_arff_string(name)} {{{values}}}\n"
        yield "\n@data\n"
        for row in rows:
            yield ",".join(map(_arff_string, row)) + "\n"


def to_svmlight(table: ExampleTable, names: list[str] | None = None) -> Iterator[str]:
    """The svmlight format, in which a line names each class and feature before its first use.

    That line is a comment, or with `names` it is added there, since libsvm reads no comments.
    """
    classes = {name: number for number, name in enumerate(MOVE_NAMES)}
    named: set[str] = set()
    features: dict[str, int] = {}
    for *values, target in table.rows:
        new: list[tuple[str, int, str]] = []
        if target not in named:
            named.add(target)
            new.append(("class", classes.setdefault(target, len(classes)), target))
        columns = []
        for name, value in zip(table.names, values, strict=False):
            feature = f"{name}={value}"
            if feature not in features:
                features[feature] = len(features) + 1
                new.append(("feature", features[feature], feature))
            columns.append(features[feature])
        if names is None:
            yield from (f"# {kind} {number} {name}\n" for kind, number, name in new)
        else:
            names += map(tsv_line, new)
        yield " ".join([str(classes[target]), *(f"{i}:1" for i in sorted(columns))]) + "\n"


def _arff_string(text: str) -> str:
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"


EXPORTS: dict[str, Callable[[ExampleTable], Iterator[str]]] = {
    "csv": to_csv,
    "svmlight": to_svmlight,
    "arff": to_arff,
}
