import os
import subprocess
import sys
from pathlib import Path

from hypothesis import strategies as st

from depparse import Sentence, Word
from depparse.corpus.trees import find_cycle
from depparse.transitions.projectivity import lift

REPOSITORY = Path(__file__).parents[1]
SAMPLE = REPOSITORY / "corpora/sample.conllu"
SAVED = REPOSITORY / "tests/saved"
TINY_BERT_WINDOW = 24


def tree(text):
    """A sentence from `form/TAG/head/label` items."""
    items = (item.rsplit("/", 3) for item in text.split())
    return Sentence(
        [
            Word(number, form, upos=tag, head=int(head), deprel=label)
            for number, (form, tag, head, label) in enumerate(items, 1)
        ]
    )


def from_heads(heads):
    return tree(" ".join(f"w/X/{head}/{'dep' if head else 'root'}" for head in heads))


@st.composite
def heads(draw, max_size=12, projective=False, single_root=True):
    order = draw(st.permutations(range(1, draw(st.integers(1, max_size)) + 1)))
    result = [0] * len(order)
    for position, word in enumerate(order[1:], 1):
        result[word - 1] = draw(st.sampled_from(order[:position] + [0] * (not single_root)))
    return lift(result, ["dep"] * len(result)).heads if projective else result


def arcs(sentence):
    return [(word.head, word.deprel) for word in sentence]


def assert_ud_tree(sentence):
    found = [word.head for word in sentence]
    assert all(0 <= head <= len(found) for head in found)
    assert not find_cycle(found)
    assert found.count(0) == 1
    assert all((word.head == 0) == (word.deprel == "root") for word in sentence)
    assert not any("↑" in word.deprel for word in sentence)


def program(*arguments, env=None, **options):
    """Run `python -m ...` in a process of its own."""
    command = [sys.executable, "-m", *map(str, arguments)]
    return subprocess.run(
        command, capture_output=True, env={**os.environ, **(env or {})}, **options
    )
