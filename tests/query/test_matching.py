"""Random requests on random trees, against brute force."""

from itertools import product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import depparse
from depparse import Sentence, Word
from tests.helpers import heads

TAGS, LABELS = ["NOUN", "VERB"], ["obj", "obl", "obl:agent"]


def above(s, x, y):
    return y > 0 and (s[y - 1].head == x or above(s, x, s[y - 1].head))


def upos(s, x):
    return s[x - 1].upos if x else None


def case(s, x):
    return s[x - 1].feature("Case") if x else None


# Each clause, with its truth for the sentence s and the IDs x and y.
CLAUSES = {
    "{x} [upos=NOUN]": lambda s, x, y: upos(s, x) == "NOUN",
    "{x} [Case<>Acc]": lambda s, x, y: case(s, x) == "Nom",
    "{x} [!Case]|[upos=/v.*/i, Case]": lambda s, x, y: not case(s, x) or upos(s, x) == "VERB",
    "{x} < {y}": lambda s, x, y: x + 1 == y,
    "{x} >> {y}": lambda s, x, y: x > y,
    "{x} ->> {y}": above,
    "length({x},{y}) >= 2": lambda s, x, y: abs(x - y) >= 2,
    "delta({x},{y}) < -1": lambda s, x, y: y - x < -1,
    "{x}.upos = {y}.upos": lambda s, x, y: x and upos(s, x) == upos(s, y),
    "{x}.Case <> {y}.Case": lambda s, x, y: {case(s, x), case(s, y)} == {"Nom", "Acc"},
    "{x} -[obj]-> *": lambda s, x, y: any(w.head == x and w.deprel == "obj" for w in s),
    "* -[obl]-> {x}": lambda s, x, y: x and s[x - 1].deprel == "obl",
}
# Each edge, with its test of a label.
EDGES = {
    "->": lambda label: True,
    "-[obl|obj]->": lambda label: label in ("obl", "obj"),
    "-[^obj]->": lambda label: label != "obj",
    "-[1=obl]->": lambda label: label.removeprefix("E:").startswith("obl"),
    "-[!2, !enhanced]->": lambda label: ":" not in label,
    "-[E:obj]->": lambda label: label == "E:obj",
}


def edges_between(s, x, y, passes):
    word = s[y - 1]
    arcs = [(word.head, word.deprel), *[(int(head), "E:obj") for head in word.deps[0].strip("_")]]
    return sum(head == x and passes(label) for head, label in arcs) if y else 0


def random_item(chance, old, new):
    """The text of some clauses, and the number of ways in which they hold."""
    clauses = [
        (chance.choice([*CLAUSES, *EDGES, *EDGES]), *chance.choices(old + new, k=2))
        for _ in range(chance.randint(1, 3))
    ]
    texts = [f"{x} {c} {y}" if c in EDGES else c.format(x=x, y=y) for c, x, y in clauses]

    def ways(s, ids):
        found = 1
        for c, x, y in clauses:
            ends = s, ids[x], ids[y]
            found *= edges_between(*ends, EDGES[c]) if c in EDGES else bool(CLAUSES[c](*ends))
        return found

    def extensions(s, ids):
        for choice in product(range(len(s) + 1), repeat=len(new)):
            whole = ids | dict(zip(new, choice, strict=True))
            distinct = [n for name, n in whole.items() if not name.endswith("$")]
            if len(set(distinct)) == len(distinct):
                yield from [whole] * ways(s, whole)

    return "; ".join([*(f"{name} []" for name in new), *texts]), extensions


def random_sentence(chance, tree):
    return Sentence(
        [
            Word(
                n, "w", "w", chance.choice(TAGS), "_", chance.choice(["_", "Case=Nom", "Case=Acc"]),
                head, chance.choice(LABELS),
                chance.choice(["_", f"{chance.randint(0, len(tree))}:obj"]),
            )
            for n, head in enumerate(tree, 1)
        ]
    )  # fmt: skip


@pytest.mark.filterwarnings("ignore:.*never occurs")
@settings(max_examples=400)
@given(st.lists(heads(max_size=5), min_size=1, max_size=3), st.integers(0, 10**6))
def test_matches_are_those_of_brute_force(trees, seed):
    chance = Random(seed)
    sentences = [random_sentence(chance, tree) for tree in trees]
    names = chance.sample(["A", "B", "C", "D$"], chance.randint(1, 3))
    pattern, matches = random_item(chance, [], names)
    filters = [
        (kind, *random_item(chance, names, chance.choice([[], ["N"], ["N$"]])))
        for kind in chance.choices(["with", "without"], k=chance.randint(0, 2))
    ]
    request = (
        "".join(f"{kind} {{ {text} }} " for kind, text, _ in filters) + f"pattern {{ {pattern} }}"
    )
    expected = [
        (id(s), ids)
        for s in sentences
        for ids in matches(s, {})
        if all(any(more(s, ids)) == (kind == "with") for kind, _, more in filters)
    ]
    found = [
        (id(match.sentence), {name: word.id for name, word in match.nodes.items()})
        for match in depparse.search(request, sentences)
    ]
    assert found == expected, request
