from collections.abc import Iterator
from functools import partial

import click

import depparse
from depparse.cli import options
from depparse.corpus.sentence import Sentence
from depparse.drawing.tables import table
from depparse.files.writing import write_text
from depparse.transitions.systems import find_system


@click.command("oracle")
@options.files
@click.option("--trace", is_flag=True, help="Show the stack and the queue before each move.")
@options.system
@options.root_last
@options.output
@options.encoding
@options.skip_invalid
def command(
    files: tuple[str, ...],
    trace: bool,
    system: str,
    root_last: bool,
    output: str,
    encoding: str | None,
    skip_invalid: bool,
) -> None:
    """Print the gold transitions of each sentence, a sentence a line.

    \b
    Example:
      depparse oracle corpora/sample.conllu --trace
    """
    options.check_system(system, root_last=root_last)
    show = partial(_trace if trace else _line, root_last=root_last, system=system)
    sentences = options.read_treebanks(files, encoding, skip_invalid)
    write_text((text for sentence in sentences for text in show(sentence)), output)


def _line(sentence: Sentence, root_last: bool, system: str) -> Iterator[str]:
    yield " ".join(map(str, depparse.oracle(sentence, root_last=root_last, system=system))) + "\n"


def _trace(sentence: Sentence, root_last: bool, system: str) -> Iterator[str]:
    forms = ["ROOT", *(word.form for word in sentence)]
    chosen = find_system(system)
    state = chosen.configuration(len(sentence), root_last)

    def row(move: str) -> list[str]:
        sides = state.stack(), state.queue()
        return [*(" ".join(forms[word] for word in side) for side in sides), move]

    rows = []
    for transition in depparse.oracle(sentence, root_last=root_last, system=system):
        rows.append(row(str(transition)))
        state.apply(chosen.moves.index(transition.move))
    yield f"# {sentence.text}\n"
    yield from table(["Stack", "Queue", "Move"], [*rows, row("")])
    yield "\n"
