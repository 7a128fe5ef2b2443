"""the chart parsers on one core, with the grammars already loaded"""

import warnings
from collections.abc import Sequence
from typing import Any

import nltk

import pcfg
from benchmarks.timing import Setup, one_core, report, seconds
from pcfg.parsers.parsing import ALGORITHMS

_SPEED_UPS = ("predict_once", "filter_grammar", "share_prefixes")


def run(setup: Setup) -> None:
    with warnings.catch_warnings(action="ignore"):
        grammar = pcfg.load(setup.corpora / "grammars/wallstreet.gr")
    lines = (setup.corpora / "grammars/wallstreet.sen").read_text("utf-8").splitlines()
    sentences = [line.split() for line in lines]
    with one_core():
        viterbi = nltk.ViterbiParser(_for_nltk(grammar), max_time=None)
        peer = seconds(lambda: [list(viterbi.parse(words)) for words in sentences[:3]])
        report("NLTK ViterbiParser, three sentences", peer, "s")
        for algorithm in ALGORITHMS:
            ours = _time(grammar, sentences[:3], 5, algorithm=algorithm)
            report(f"NLTK / {algorithm}", peer / ours, "times")
        none = dict.fromkeys(_SPEED_UPS, False)
        slowest = _time(grammar, sentences, 1, algorithm="earley", **none)
        report("earley with no speed-up, nine sentences", slowest, "s")
        for count, name in enumerate(_SPEED_UPS, 1):
            switches = none | dict.fromkeys(_SPEED_UPS[:count], True)
            faster = _time(grammar, sentences, 2, algorithm="earley", **switches)
            report(f"  faster after adding {name}", slowest / faster, "times")


def _time(grammar: Any, sentences: Sequence[list[str]], repeats: int, **options: Any) -> float:
    pcfg.parse(grammar, sentences[0], **options)  # builds the trie, which is part of loading
    return seconds(lambda: [pcfg.parse(grammar, words, **options) for words in sentences], repeats)


def _for_nltk(grammar: Any) -> Any:
    def symbol(ours: str | pcfg.Terminal) -> Any:
        return nltk.Nonterminal(ours) if isinstance(ours, str) else ours.word

    productions = [
        nltk.ProbabilisticProduction(symbol(lhs), list(map(symbol, rhs)), prob=probability)
        for lhs, rhs, probability in grammar.rules
    ]
    return nltk.PCFG(symbol(grammar.start), productions)
