"""Counts the rules of a treebank."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from depparse.errors import InputError
from depparse.features.spelling import plain
from pcfg.learning.annotation import PARTIAL, annotate, keep_temporal, unannotated
from pcfg.learning.punctuation import lend_counts
from pcfg.rules.lexicon import CONTEXT, Lexicon
from pcfg.rules.rule import Rule, Symbol, Terminal
from pcfg.trees.lemmas import word_pair
from pcfg.trees.normalise import ROOT, category, normalise
from pcfg.trees.tree import Tree

_MIN_COUNT = 15  # of a partial label with more than the least context

Expansions = dict[str, Counter[tuple[Symbol, ...]]]


class Estimate(NamedTuple):
    """What a Grammar is made of. `counts` says how often each left-hand side was seen."""

    rules: list[Rule]
    start: str
    lexicon: Lexicon | None
    counts: dict[str, int]


def plain_grammar(trees: Iterable[Tree]) -> Estimate:
    treebank = prepare(trees, category)
    expansions: Expansions = defaultdict(Counter)
    for node in (node for tree in treebank for node in tree.subtrees()):
        rhs = (Terminal(c) if isinstance(c, str) else c.label for c in node.children)
        expansions[node.label][tuple(rhs)] += 1
    return _relative_frequencies(expansions, treebank[0].label, None)


def learn_grammar(trees: Iterable[Tree], vertical: int, horizontal: int) -> Estimate:
    if vertical < 1 or horizontal < 0:
        raise ValueError("vertical is at least 1, and horizontal at least 0")
    treebank = prepare(trees, keep_temporal, needs_tags=True)
    words: dict[str, Counter[str]] = defaultdict(Counter)
    whole_rules: Counter[tuple[str, tuple[Symbol, ...]]] = Counter()
    for node in (node for tree in treebank for node in annotate(tree, vertical).subtrees()):
        if node.is_tag:
            words[plain(str(node.children[0]))][node.label] += 1
        else:
            children = [child for child in node.children if isinstance(child, Tree)]
            rhs = tuple(
                [Terminal(child.label) if child.is_tag else child.label for child in children]
            )
            whole_rules[node.label, rhs] += 1
    lend_counts(words)
    expansions = _binarise(whole_rules, horizontal)
    return _relative_frequencies(expansions, treebank[0].label, Lexicon(words))


def training_fault(tree: Tree, *, needs_tags: bool) -> InputError | None:
    """Why a normalised tree cannot be learned from."""
    for node in tree.subtrees():
        if not node.label:
            return tree.error("a node inside the tree has no label; is a ')' missing?")
        if needs_tags and word_pair(node):
            return tree.error(
                f"{node} has two words under one label. If the second is a lemma, remove it; "
                "if the two are a phrase without tags, only --plain allows that"
            )
        if needs_tags and not node.is_tag and any(isinstance(c, str) for c in node.children):
            return tree.error(f"a word under {node.label} has no tag; only --plain allows that")
    return None


def prepare(
    trees: Iterable[Tree], relabel: Callable[[str], str], *, needs_tags: bool = False
) -> list[Tree]:
    """The trees normalised, and all with the same label at the top."""
    treebank = [tree for tree in (normalise(tree, relabel) for tree in trees) if tree.children]
    if not treebank:
        raise InputError("there are no trees to train on")
    for tree in treebank:
        if fault := training_fault(tree, needs_tags=needs_tags):
            raise fault
    if len({tree.label for tree in treebank}) == 1 and not any(t.is_tag for t in treebank):
        return treebank
    return [t if t.label == ROOT and not t.is_tag else Tree(ROOT, [t]) for t in treebank]


def _binarise(rules: Counter[tuple[str, tuple[Symbol, ...]]], horizontal: int) -> Expansions:
    """Splits children off from the right, and gives what remains a partial label.

    That label is the most telling one that training saw often enough.
    """
    frequencies: Counter[str] = Counter()
    for (lhs, rhs), count in rules.items():
        for size in range(2, len(rhs)):
            frequencies.update(dict.fromkeys(_partial_labels(lhs, rhs[size:], horizontal), count))
    expansions: Expansions = defaultdict(Counter)
    for (lhs, rhs), count in rules.items():
        above = lhs
        for size in range(len(rhs) - 1, 1, -1):
            *wanted, least = _partial_labels(lhs, rhs[size:], horizontal)
            partial = next((label for label in wanted if frequencies[label] >= _MIN_COUNT), least)
            expansions[above][partial, rhs[size]] += count
            above = partial
        expansions[above][rhs[:2]] += count
    return expansions


def _partial_labels(lhs: str, following: tuple[Symbol, ...], horizontal: int) -> Iterator[str]:
    names = [unannotated(s if isinstance(s, str) else s.word) for s in following[:horizontal]]
    for remembered in range(len(names), 0, -1):
        yield ">".join([PARTIAL + lhs, *names[:remembered]])
    yield ">".join([PARTIAL + lhs.partition(CONTEXT)[0], *names[:1]])


def _relative_frequencies(expansions: Expansions, start: str, lexicon: Lexicon | None) -> Estimate:
    totals = {lhs: counts.total() for lhs, counts in expansions.items()}
    rules = [
        Rule(lhs, rhs, count / totals[lhs])
        for lhs, counts in expansions.items()
        for rhs, count in counts.most_common()
    ]
    return Estimate(rules, start, lexicon, totals)
