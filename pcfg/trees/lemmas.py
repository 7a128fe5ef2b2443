"""Treebanks such as CESS and AnCora give each word its lemma: `(vmis3s0 anunció anunciar)`."""

import unicodedata
from collections.abc import Iterable

from pcfg.trees.tree import Tree

_STEM = 4  # letters in common that are no accident


def word_pair(node: Tree) -> tuple[str, str] | None:
    match node.children:
        case [str(first), str(second)]:
            return first, second
    return None


def have_lemmas(trees: Iterable[Tree]) -> bool:
    """Whether most leaves are two words that look alike, as `(NP the dog)` is not."""
    leaves = [
        node
        for tree in trees
        for node in tree.subtrees()
        if any(isinstance(child, str) for child in node.children)
    ]
    pairs = [
        (_letters(pair[0]), _letters(pair[1])) for pair in filter(None, map(word_pair, leaves))
    ]
    alike = [(word, lemma) for word, lemma in pairs if word[:1] == lemma[:1]]
    is_telling = any(len(word) > 1 and word[:_STEM] == lemma[:_STEM] for word, lemma in alike)
    return is_telling and 2 * len(alike) >= len(leaves)


def drop_lemmas(tree: Tree) -> None:
    for node in filter(word_pair, tree.subtrees()):
        del node.children[1]


def _letters(word: str) -> str:
    """A word's letters, in lower case and without accents."""
    decomposed = unicodedata.normalize("NFD", word.casefold())
    return "".join(letter for letter in decomposed if not unicodedata.combining(letter))
