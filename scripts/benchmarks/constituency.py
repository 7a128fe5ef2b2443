"""the bundled grammar and a span model on one core, as whole commands on MASC's test file"""

from functools import partial

import pcfg
from benchmarks.timing import Setup, command, one_core, report, seconds
from pcfg.trees.normalise import normalise


def run(setup: Setup) -> None:
    train, dev, test = (setup.corpora / f"masc/{part}.mrg.gz" for part in ("train", "dev", "test"))
    spans, output = setup.cache / "spans.grammar", setup.cache / "parsed.mrg"
    if not spans.exists():
        options = "--neural", "--dev", dev, "--start-from", "en-accurate"
        command("pcfg", "train", train, *options, "-o", spans)
    gold = list(map(normalise, pcfg.read_trees(test)))
    words, times = sum(len(tree.words()) for tree in gold), []
    for name, grammar in ("grammar", "en"), ("span model", spans):
        arguments = "pcfg", "parse", test, "--from", "trees", "-g", grammar, "-o", output
        with one_core():
            times.append(seconds(partial(command, *arguments)))
        report(name, words / times[-1], "words/s")
        report(f"{name}: F1", pcfg.evaluate(gold, pcfg.read_trees(output)).summary()["f1"], "")
    report("span model / grammar", times[0] / times[1], "times")
