from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from depparse.batch.batch import Batch, Names
from depparse.entities import aliases
from depparse.entities.aliases import NameMention, NameTable
from depparse.entities.clusters import WordClusters
from depparse.entities.loops import best_tags, subtrees
from depparse.entities.repairs import with_names
from tests.helpers import heads


def grouped(names):
    """The number of each name's entity. A name is `text/TYPE`, perhaps with `/gender`."""
    table, found = NameTable(), {}
    parts = ([*name.split("/"), 0] for name in names.split(", "))
    chains = [
        table.chain(NameMention(p[0], p[1], 0.95, n, n, int(p[2]))) for n, p in enumerate(parts)
    ]
    return "".join(str(found.setdefault(chain, len(found))) for chain in chains)


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("Marie Curie/PER, Curie/PER, Marie/PER, MARIE CURIE/PER", "0000"),
        ("Obama/PER, Barack Obama/PER, Michelle Obama/PER", "001"),
        ("Mill/PER, Mill/PER, James Mill/PER, Mill/PER", "0010"),
        ("Marie Curie/PER, Pierre Curie/PER, Curie/PER", "012"),
        ("Mary Smith/PER/3, John Smith/PER/2, Smith/PER/2, Smith/PER/3", "0110"),
        ("John F. Kennedy/PER, John Kennedy/PER", "00"),
        ("Department of Justice/ORG, DOJ/ORG, Justice Department/ORG", "000"),
        ("U.S./LOC, United States/LOC, US/LOC", "000"),
        ("Acme Corp./ORG, Acme/ORG", "00"),
        ("France Telecom/ORG, France/LOC", "01"),
        ("New York/LOC, York/LOC, New York Times/ORG", "012"),
        ("University of Oslo/ORG, University of Rome/ORG", "01"),
    ],
)
def test_aliases(names, expected):
    assert grouped(names) == expected


def test_a_missed_name_is_found_once_its_document_has_had_it(en):
    class FirstWordOnly:
        gazetteer, openings, clusters = {}, frozenset(), WordClusters.of({})

        def names(self, syntax):
            return Names(np.array([0]), np.array([1]), ["PER"], np.array([1.0]))

    texts = ["Jane Stanes left. Stanes smiled at the Stanes Hall.", "Then Stanes left."]
    trees = [each for document in en.parse_documents(texts) for each in document.sentences]
    (batch,) = with_names([Batch.of(trees)], FirstWordOnly())
    assert (batch.names.firsts.tolist(), batch.names.lasts.tolist()) == ([0, 4], [1, 4])


def test_the_table_of_names_forgets_the_least_recently_used(monkeypatch):
    monkeypatch.setattr(aliases, "MAX_FORMS", 4)
    assert grouped("A/PER, B/PER, A/PER, C/PER, D/PER, E/PER, A/PER, B/PER") == "01023405"


@given(heads())
def test_subtrees(tree):
    def above(row):
        return [row, *above(tree[row] - 1)] if tree[row] else [row]

    rows = range(len(tree))
    below = [[other for other in rows if row in above(other)] for row in rows]
    found = subtrees(np.array([head - 1 if head else row for row, head in enumerate(tree)]))
    expected = [len(above(row)) - 1 for row in rows], [*map(min, below)], [*map(max, below)]
    assert tuple(each.tolist() for each in found) == expected


@given(st.integers(0, 10_000), st.lists(st.booleans(), min_size=1, max_size=4))
def test_the_best_tags_are_those_of_brute_force(seed, follows):
    random, follows = np.random.default_rng(seed), [False, *follows]
    scores, steps = (2 * random.integers(-99, 99, (n, 5), np.int32) for n in (len(follows), 5))

    def total(tags):
        found = 0
        for row, tag in enumerate(tags):
            before = tags[row - 1] if follows[row] else 0
            legal = [t for t in range(5) if t % 2 or not t or before in (t, t - 1)]
            own = scores[row] + steps[before]
            found += own[tag] - own[legal].max() // 2 if tag in legal else -np.inf
        return found

    best = max(map(total, product(range(5), repeat=len(follows))))
    assert total(best_tags(scores, steps, np.array(follows, np.uint8))) == best
