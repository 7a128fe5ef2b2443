"""tagged CoNLL-U file in, parsed file out, on one core, start-up and loading included"""

from functools import partial
from pathlib import Path

from ufal import udpipe

import depparse
from benchmarks.timing import Setup, best_in_turns, command, one_core, report, seconds

_FEATURES = ("rich", "lean")
_SLICE = 2_000  # sentences for UDPipe to train on: its speed does not depend on its accuracy


def run(setup: Setup) -> None:
    source, output = setup.corpora / "en_ewt/train.conllu", setup.cache / "parsed.conllu"
    models, theirs = [_trained(setup, name) for name in _FEATURES], setup.cache / "parser.udpipe"
    if not theirs.exists():
        _train_udpipe(source, theirs)
    words = sum(map(len, depparse.read(source)))
    parse = partial(command, "depparse", "parse", source, "-o", output, "-m")
    timers = [partial(seconds, partial(parse, model)) for model in models]
    with one_core():
        for name, options, rounds in (("defaults", "", 1), ("greedy", "beam_search=1", 3)):
            peer = partial(_run_udpipe, theirs, options, source, output)
            *own, other = best_in_turns(rounds, *timers, partial(seconds, peer))
            report(f"UDPipe, {name}", words / other, "words/s")
            for features, taken in zip(_FEATURES, own, strict=True):
                report(features, words / taken, "words/s")
                report(f"{features} / UDPipe, {name}", other / taken, "times")


def _trained(setup: Setup, features: str) -> Path:
    treebank, path = setup.corpora / "en_ewt", setup.cache / f"{features}.model"
    if not path.exists():
        options = "--only", "parser", "--features", features, "-o", path
        train = partial(command, "depparse", "train", treebank / "train.conllu", *options)
        report(f"{features}: training", seconds(train), "s")
    gold = list(depparse.read(treebank / "test.conllu"))
    scores = depparse.evaluate(gold, depparse.load(path).parse(gold)).summary()
    report(f"{features}: test LAS", scores["las"], "%")
    return path


def _train_udpipe(source: Path, path: Path) -> None:
    reader, error = udpipe.InputFormat.newConlluInputFormat(), udpipe.ProcessingError()
    reader.setText(source.read_text("utf-8"))
    sentences = udpipe.Sentences()
    while len(sentences) < _SLICE and reader.nextSentence(sentence := udpipe.Sentence(), error):
        sentences.append(sentence)
    model = udpipe.Trainer.train(
        "morphodita_parsito", sentences, udpipe.Sentences(), "none", "none", "iterations=1", error
    )
    if error.occurred():
        raise RuntimeError(error.message)
    path.write_bytes(model)


def _run_udpipe(path: Path, options: str, source: Path, output: Path) -> None:
    model, error = udpipe.Model.load(str(path)), udpipe.ProcessingError()
    pipeline = udpipe.Pipeline(model, "conllu", udpipe.Pipeline.NONE, options, "conllu")
    output.write_text(pipeline.process(source.read_text("utf-8"), error), "utf-8")
    if error.occurred():
        raise RuntimeError(error.message)
