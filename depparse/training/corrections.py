"""Makes a few corrected trees stick. One pass is too gentle, since it must spare the rest."""

from collections.abc import Callable, Sequence
from itertools import chain

from depparse.batch.component import RETAG, Options, annotate
from depparse.corpus.sentence import EMPTY, Sentence
from depparse.pipeline.pipeline import Pipeline
from depparse.progress import logger
from depparse.tagger.tagger import Tagger

# More errors than this are another domain or scheme. Forcing those would cost far more elsewhere.
_MAX_CORRECTIONS, _MAX_SHARE, _ALWAYS_FEW = 100, 0.25, 20
_MAX_CHECKED = 5_000  # sentences
_ROUNDS = 6


def corrections_among(trees: Sequence[Sentence], parent: Pipeline) -> list[Sentence]:
    """The trees that the parent gets wrong, if they are few enough to be corrections."""
    wrong = _wrong(parent, trees) if len(trees) <= _MAX_CHECKED else []
    limit = min(_MAX_CORRECTIONS, max(_ALWAYS_FEW, _MAX_SHARE * len(trees)))
    return wrong if len(wrong) <= limit else []


def until_learned(
    pipeline: Pipeline,
    corrections: Sequence[Sentence],
    learn: Callable[[Pipeline, list[Sentence]], Pipeline],
) -> Pipeline:
    """Has the pipeline `learn` again, with more and more copies of the trees still wrong."""
    for number in range(_ROUNDS):
        if not (wrong := _wrong(pipeline, corrections)):
            break
        logger.info("Corrections: learning %d of them again", len(wrong))
        pipeline = learn(pipeline, wrong * min(4 << number, 32))
    return pipeline


def mistags(pipeline: Pipeline, sentences: Sequence[Sentence]) -> bool:
    """Whether the pipeline gives any of their words another part of speech."""
    pairs = zip(
        chain(*sentences), chain(*annotate(pipeline.get(Tagger), sentences, RETAG)), strict=True
    )
    return any(given.pos not in (own.pos, EMPTY) for given, own in pairs)


def report_corrections(pipeline: Pipeline, corrections: Sequence[Sentence]) -> None:
    wrong, count = _wrong(pipeline, corrections), len(corrections)
    rest = f". Still wrong: {wrong[0].error(repr(wrong[0].text[:60]))}" if wrong else ""
    text = "Of the %d trees that the parent parsed otherwise, the model now gets %d right%s"
    logger.info(text, count, count - len(wrong), rest)


def _wrong(pipeline: Pipeline, trees: Sequence[Sentence]) -> list[Sentence]:
    parses = annotate(pipeline, trees, Options(retag=bool(pipeline.get(Tagger))))
    return [
        tree
        for tree, parse in zip(trees, parses, strict=True)
        if any(
            ours.head != found.head or ours.deprel not in (EMPTY, found.deprel)
            for ours, found in zip(tree, parse, strict=True)
        )
    ]
