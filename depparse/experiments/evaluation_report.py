"""An evaluation as an HTML page: its tables, and the sentences that differ most."""

from collections.abc import Iterator, Sequence

from depparse.drawing.diagram import to_svg
from depparse.drawing.markup import escape, html_table, page, zoomable
from depparse.drawing.text import is_right_to_left
from depparse.evaluation.metrics import SentenceScore
from depparse.evaluation.tables import Results

_SENTENCES_SHOWN = 20
_READABLE = 40  # words. Longer sentences come last, since each always has some error


def report(results: Results, gold: str, by: str | None) -> Iterator[str]:
    return page(_sections(results, gold, by), "Evaluation")


def _sections(results: Results, gold: str, by: str | None) -> Iterator[str]:
    yield f"<p>{escape(' and '.join(results.names))} against {escape(gold)}.</p>\n"
    if not (sentences := list(zip(*results.sentences, strict=True))):
        return
    yield '<div class="wrapped">\n'
    for title, header, rows, note in results.tables(by or "relation", confusion=True):
        notes = "".join(f"<br><small>{escape(line)}</small>" for line in note.splitlines())
        yield f"<section><h2>{escape(title)}</h2>\n{html_table(header, rows)}{notes}</section>\n"
    yield "</div>\n"
    is_pair = len(results.scores) == 2
    title = "where the two differ most" if is_pair else "with the most errors"
    yield f"<h2>The sentences {title}</h2>\n<p>A wrong head or relation is red.</p>\n"
    differing = [each for each in sentences if _difference(each)]
    differing.sort(key=lambda each: (len(each[0].gold) > _READABLE, -_difference(each)))
    names = (
        [f"{a}: {b}" for a, b in zip("AB", results.names, strict=False)]
        if is_pair
        else results.names
    )
    for scores in differing[:_SENTENCES_SHOWN]:
        yield from _drawn(scores, names)


def _difference(scores: Sequence[SentenceScore]) -> int:
    """The words that one system has right, more than the other or than the gold file itself."""
    other = scores[1].correct if len(scores) == 2 else len(scores[0].gold)
    return abs(scores[0].correct - other)


def _drawn(scores: Sequence[SentenceScore], names: Sequence[str]) -> Iterator[str]:
    gold = scores[0].sentence
    mirrored = is_right_to_left(word.form for word in gold)

    def figure(caption: str, pictures: list[str]) -> str:
        drawn = "".join(zoomable(picture, mirrored) for picture in pictures)
        return f"<figure><figcaption>{escape(caption)}</figcaption>\n{drawn}</figure>\n"

    yield f"<section>\n<h3><small>{escape(gold.id or '')}</small> {escape(gold.text)}</h3>\n"
    yield figure("Gold", [to_svg(gold)])
    for name, score in zip(names, scores, strict=True):
        wrong, own = score.wrong_words(), {id(n.sentence): n.sentence for n in score.system}
        pictures = [
            to_svg(each, wrong={node.word.id for node in wrong if node.sentence is each})
            for each in own.values()
        ]
        yield figure(f"{name}, with {score.correct} of {len(score.gold)} right", pictures)
    yield "</section>\n"
