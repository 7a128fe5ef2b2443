import math
import random
import warnings
from collections import Counter, defaultdict
from itertools import combinations_with_replacement, product

import pytest

import pcfg
from pcfg import Forest, Grammar, Rule, Terminal, Tree
from pcfg.parsers.parsing import ALGORITHMS, MAX_LENGTH, Search
from pcfg.parsers.trace import trace_lines

pytestmark = pytest.mark.filterwarnings("ignore:.*do not sum to 1")
SWITCHES = ("predict_once", "filter_grammar", "share_prefixes")
SEARCHES = [{"algorithm": name} for name in ALGORITHMS] + [
    {"algorithm": "earley", **dict(zip(SWITCHES, values, strict=True))}
    for values in product([False, True], repeat=3)
]


def logprob_of(tree, grammar):
    rules = {(rule.lhs, rule.rhs): rule.probability for rule in grammar.rules}

    def rhs(node):
        return tuple(Terminal(c) if isinstance(c, str) else c.label for c in node.children)

    return sum(math.log(rules[node.label, rhs(node)]) for node in tree.subtrees())


def random_grammar(generator, proper=False):
    symbols = ["S", "A", "B", Terminal("x"), Terminal("y")]
    rules = {
        (lhs, tuple(generator.choices(symbols, k=generator.choice([0, 1, 1, 1, 2, 2, 3]))))
        for lhs in "SAB"
        for _ in range(generator.randint(1, 4))
    }
    weights = [0.05, 0.1, 0.15] if proper else [1.0, 0.5, 0.3, 0.07]
    return Grammar([Rule(*rule, generator.choice(weights)) for rule in sorted(rules, key=repr)])


def brute_force(grammar, words, combine, rounds):
    """Every rule over every way to cut every span, again and again."""
    table = defaultdict(float, {(Terminal(w), i, i + 1): 1.0 for i, w in enumerate(words)})
    for _ in range(rounds):
        found = defaultdict(list)
        for lhs, rhs, probability in grammar.rules:
            for cuts in combinations_with_replacement(range(len(words) + 1), len(rhs) + 1):
                parts = (table[symbol, cuts[i], cuts[i + 1]] for i, symbol in enumerate(rhs))
                found[lhs, cuts[0], cuts[-1]].append(probability * math.prod(parts))
        table.update({key: combine(values) for key, values in found.items()})
    return table["S", 0, len(words)]


def test_all_agree_with_brute_force_on_random_grammars():
    generator, parsed = random.Random(0), 0
    for _ in range(500):
        grammar, words = (
            random_grammar(generator),
            generator.choices("xy", k=generator.randint(0, 4)),
        )
        best = brute_force(grammar, words, max, 16)
        parsed += best > 0
        for search in SEARCHES:
            parse = pcfg.parse(grammar, words, **search)
            assert bool(parse) == (best > 0), (grammar.rules, words, search)
            if parse:
                assert parse.logprob == pytest.approx(math.log(best))
                assert parse.logprob == pytest.approx(logprob_of(parse.tree, grammar))
                assert parse.tree.words() == words
    assert parsed > 100


def test_the_forest_agrees_with_brute_force():
    generator, kinds = random.Random(1), Counter()
    for _ in range(400):
        grammar = random_grammar(generator, proper=True)
        words = generator.choices("xy", k=generator.randint(0, 3))
        forest = Forest(grammar, words)
        if not (count := forest.count()):
            continue
        total, best = math.exp(forest.total_logprob()), forest.best(30)
        assert total == pytest.approx(brute_force(grammar, words, sum, 40), rel=1e-6)
        scores = [parse.logprob for parse in best]
        assert len({str(parse.tree) for parse in best}) == min(count, 30)
        assert scores == pytest.approx([logprob_of(parse.tree, grammar) for parse in best])
        assert scores == pytest.approx(sorted(scores, reverse=True))
        if count <= 30:
            assert sum(map(math.exp, scores)) == pytest.approx(total)
        kinds[count == math.inf] += 1
    assert min(kinds[True], kinds[False]) > 15


def test_the_chart_parser_traces_the_same_weights_as_the_others():
    def finished(algorithm):
        found, span = set(), None
        for line in trace_lines(grammar, words, Search(algorithm)):
            span = line if line.startswith("[") else span
            found |= {(span, line)} if "•  [" in line else set()
        return found

    generator, dead_ends = random.Random(2), 0
    for _ in range(150):
        grammar = random_grammar(generator)
        words = generator.choices("xy", k=generator.randint(0, 4))
        assert finished("chart") == finished("cky") >= finished("earley"), (grammar.rules, words)
        dead_ends += bool(finished("chart")) and not pcfg.parse(grammar, words)
    assert dead_ends > 20


def test_counts_are_exact_however_large():
    grammar = Grammar([Rule("S", ("S", "S"), 0.5), Rule("S", (Terminal("x"),), 0.5)])
    assert Forest(grammar, ["x"] * 61).count() == math.comb(120, 60) // 61


@pytest.mark.parametrize(("loop", "total"), [(0.5, 0.0), (1.0, math.inf)])
def test_a_cycle_sums_to_its_limit(loop, total):
    forest = Forest(Grammar([Rule("S", ("S",), loop), Rule("S", (Terminal("x"),), 0.5)]), ["x"])
    assert forest.count() == math.inf and forest.total_logprob() == pytest.approx(total, abs=1e-9)
    assert [str(parse.tree) for parse in forest.best(2)] == ["(S x)", "(S (S x))"]


@pytest.mark.parametrize("name", ["arith", "girl", "papa", "permissive", "wallstreet"])
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_reference_weights(corpora, name, algorithm):
    stem = corpora / "grammars" / name
    with warnings.catch_warnings(action="ignore"):
        grammar = pcfg.load(f"{stem}.gr", lexicon=f"{stem}.lex" if name == "girl" else None)
    lines = filter(None, stem.with_suffix(".sen").read_text().splitlines())
    for line, weight in zip(lines, stem.with_suffix(".weights").read_text().split(), strict=True):
        parse = pcfg.parse(grammar, line.split(), algorithm)
        if weight == "NONE":
            assert parse.tree is parse.logprob is parse.weight is None
        else:
            assert parse.weight == pytest.approx(float(weight), abs=1e-4)
            assert logprob_of(parse.tree, grammar) == pytest.approx(parse.logprob)
            assert parse.tree.words() == line.split()


def test_the_girl_forests(corpora):
    grammar = pcfg.load(corpora / "grammars/girl.gr", lexicon=corpora / "grammars/girl.lex")
    lines = (corpora / "grammars/girl.sen").read_text().splitlines()
    forests = [Forest(grammar, line.split()) for line in lines]
    assert [forest.count() for forest in forests] == [1, 2, 8, 0]
    assert [p.weight for p in forests[1].best(5)] == pytest.approx([15.24680, 17.56873], abs=1e-5)


def test_the_length_limit_and_very_deep_trees():
    chain = [Rule(f"N{i}", (f"N{i + 1}",), 1) for i in range(9)]
    grammar = Grammar([*chain, Rule("N9", (Terminal("x"), "N0"), 0.5), Rule("N9", (), 0.5)])
    tree = pcfg.parse(grammar, ["x"] * MAX_LENGTH).tree
    assert len(tree.words()) == MAX_LENGTH and tree.draw() and tree.to_svg()
    assert "over the limit" in pcfg.parse(grammar, ["x"] * (MAX_LENGTH + 1)).failure


def test_all_five_agree_under_the_bundled_grammar():
    grammar, words = pcfg.load(), "The blorks ( two ) were seen .".split()
    parses = [pcfg.parse(grammar, words, algorithm, exact=True) for algorithm in ALGORITHMS]
    assert [parse.logprob for parse in parses] == pytest.approx([parses[0].logprob] * 5)
    assert Tree.from_string(str(parses[0].tree)).words() == words
    assert not set("^~@") & set(str(parses[0].tree))
