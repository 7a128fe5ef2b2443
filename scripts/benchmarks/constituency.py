"""the bundled grammar and span model on one core, as whole commands on MASC's test file"""

from functools import partial

import pcfg
from benchmarks.timing import Setup, command, one_core, report, seconds
from pcfg.trees.normalise import normalise


def run(setup: Setup) -> None:
    test, output = setup.corpora / "masc/test.mrg.gz", setup.cache / "parsed.mrg"
    gold = list(map(normalise, pcfg.read_trees(test)))
    words, times = sum(len(tree.words()) for tree in gold), []
    for name in ("en", "en-accurate"):
        arguments = "pcfg", "parse", test, "--from", "trees", "-g", name, "-o", output
        with one_core():
            times.append(seconds(partial(command, *arguments)))
        report(name, words / times[-1], "words/s")
        report(f"{name}: F1", pcfg.evaluate(gold, pcfg.read_trees(output)).summary()["f1"], "")
    report("en-accurate / en", times[0] / times[1], "times")
