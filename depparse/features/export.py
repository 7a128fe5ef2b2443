"""The static oracle's examples with readable values, for use in other tools."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from depparse.batch.batch import Batch
from depparse.corpus.sentence import Sentence
from depparse.features.attributes import WordEncoder
from depparse.features.extractor import Extractor
from depparse.features.program import CompiledTemplates
from depparse.features.readable import template_values, texts_by_hash
from depparse.features.templates import FeatureSet
from depparse.files.tabular import csv_line, tsv_line
from depparse.transitions.derivation import Transition, follow_oracle, gold_arcs
from depparse.transitions.systems import ARC_EAGER, find_system

TARGET = "transition"


@dataclass(frozen=True)
class ExampleTable:
    """Training examples as text: a value for each template, and then the transition."""

    names: list[str]
    rows: Iterable[list[str]]
    moves: Sequence[str]


def oracle_examples(
    sentences: Iterable[Sentence],
    features: FeatureSet,
    *,
    labelled: bool = False,
    root_last: bool = False,
    system: str = ARC_EAGER,
) -> ExampleTable:
    chosen = find_system(system)
    encoder = WordEncoder(features.word_attributes)
    program = CompiledTemplates(features.for_moves, encoder.names)

    def rows() -> Iterator[list[str]]:
        for sentence in sentences:
            arcs = gold_arcs(sentence, chosen)
            labels = sorted(set(arcs.labels))
            texts = texts_by_hash(sentence, encoder)
            extractor = Extractor(program, encoder.encode(Batch.of([sentence])))
            state = chosen.configuration(len(sentence), root_last)
            numbers = {label: number for number, label in enumerate(labels)}
            for move, label in follow_oracle(chosen, state, arcs, numbers):
                row = template_values(program, extractor, state, texts, labels)
                yield [*row, str(Transition(chosen.moves[move], label if labelled else None))]

    moves = list(filter(None, chosen.moves))
    return ExampleTable([*map(str, program.templates), TARGET], rows(), moves)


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
    classes = {name: number for number, name in enumerate(table.moves)}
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
