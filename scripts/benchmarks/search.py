"""counting a pattern in two million parsed words, as whole commands on one core"""

import subprocess
import sys
from functools import partial
from pathlib import Path

from benchmarks.costs import cost
from benchmarks.timing import Setup, best_in_turns, command, one_core, report, seconds

_REQUEST = "pattern { V [upos=VERB]; V -[nsubj]-> S; V -[obj]-> O }"
_TREESEARCH = """
import sys, treesearch
query = 'MATCH { V [upos="VERB"]; S []; O []; V -[nsubj]-> S; V -[obj]-> O; }'
print(sum(1 for _ in treesearch.search(sys.argv[1], treesearch.compile_query(query))))
"""


def run(setup: Setup) -> None:
    # Treesearch reads no file with enhanced dependencies, and a parse has none.
    small, large = setup.cache / "parsed.conllu", setup.cache / "parsed-10.conllu"
    command("depparse", "parse", setup.corpora / "en_ewt/train.conllu", "-o", small)
    large.write_bytes(small.read_bytes() * 10)
    ours: list[str | Path] = [sys.executable, "-m", "depparse", "search", _REQUEST, "--count"]
    commands = [*ours, large], [setup.treesearch_python, "-c", _TREESEARCH, large]
    counters = [partial(subprocess.check_output, each) for each in commands]
    if len({int(count()) for count in counters}) > 1:
        raise RuntimeError("the two counts differ")
    with one_core():
        own, peer = best_in_turns(7, *(partial(seconds, count) for count in counters))
    report("depparse search", own, "s")
    report("depparse search / Treesearch", peer / own, "times")
    peaks = [cost([*ours, *[large] * copies]).peak_bytes for copies in (1, 10)]
    report("memory for ten times the input", peaks[1] / peaks[0], "times")
