"""Labels that carry context (Klein and Manning 2003), and the way back to the treebank's.

`NP~base^S` is an NP with the split `base`, under an S. The splits know the Penn Treebank's labels;
on other treebanks they do not fire, and the ancestors remain.
"""

from collections.abc import Iterator

from pcfg.rules.lexicon import CONTEXT
from pcfg.trees.normalise import category
from pcfg.trees.tree import Tree

SPLIT = "~"
PARTIAL = "@"  # starts the label of a rule's first children, which is no constituent

_AUXILIARIES = {
    **dict.fromkeys("be am is are was were been being 'm 're 's".split(), "be"),
    **dict.fromkeys("have has had having 've 'd".split(), "have"),
    **dict.fromkeys("do does did".split(), "do"),
}
_OWN_CLASS = {
    ("CC", "but"),
    ("CC", "&"),
    ("NN", "%"),
    ("IN", "of"),
    ("IN", "that"),
    ("IN", "to"),
    ("RB", "not"),
    ("RB", "n't"),
}
_FINITE = ("VBD", "VBP", "VBZ", "MD")


def keep_temporal(label: str) -> str:
    """The category, with the one function tag that helps to parse: that of temporal NPs."""
    return "NP-TMP" if category(label) == "NP" and "-TMP" in label else category(label)


def annotate(tree: Tree, vertical: int) -> Tree:
    result = Tree(tree.label)
    verbal = _nodes_over_verbs(tree)
    stack: list[tuple[Tree, Tree, tuple[str, ...]]] = [(tree, result, (tree.label,))]
    while stack:
        old, new, ancestors = stack.pop()
        for child in old.children:
            assert isinstance(child, Tree)
            name = category(child.label)
            if child.is_tag:
                context = list(ancestors[: min(vertical - 1, 1)])
                splits = _tag_splits(child)
                context += _tag_context(child, old, ancestors) if vertical > 1 else []
            else:
                context = list(ancestors[: vertical - 1])
                splits = list(_phrase_splits(child, id(child) in verbal))
            label = CONTEXT.join([SPLIT.join([name, *splits]), *context])
            new.children.append(copy := Tree(label, child.children if child.is_tag else ()))
            if not child.is_tag:
                stack.append((child, copy, (name, *ancestors[:vertical])))
    return result


def unannotate(tree: Tree) -> Tree:
    def node(old: Tree, parts: list[list[Tree | str]]) -> list[Tree | str]:
        children = [child for part in parts for child in part]
        is_partial = old.label.startswith(PARTIAL) and not old.is_tag and old is not tree
        return children if is_partial else [Tree(unannotated(old.label), children)]

    def leaf(word: str) -> list[Tree | str]:
        return [word]

    (result,) = tree.fold(node, leaf)
    assert isinstance(result, Tree)
    return result


def unannotated(label: str) -> str:
    return label[:1] + label[1:].partition(CONTEXT)[0].partition(SPLIT)[0]


def _tag_splits(node: Tree) -> list[str]:
    word = str(node.children[0]).lower().replace("’", "'")
    if node.label.startswith("VB") and word in _AUXILIARIES:
        return [_AUXILIARIES[word]]
    return [word] if (node.label, word) in _OWN_CLASS else []


def _tag_context(node: Tree, parent: Tree, ancestors: tuple[str, ...]) -> list[str]:
    if node.label == "IN":
        return list(ancestors[1:2])  # prepositions differ in what their phrase modifies
    return ["alone"] if node.label in ("DT", "RB") and len(parent.children) == 1 else []


def _phrase_splits(node: Tree, has_verb: bool) -> Iterator[str]:
    children = [child for child in node.children if isinstance(child, Tree)]
    name, labels = category(node.label), [category(child.label) for child in children]
    if len(children) == 1 and not children[0].is_tag:
        yield "unary"
    if name == "NP":
        if node.label == "NP-TMP":
            yield "time"
        if labels[-1] == "POS":
            yield "possessive"
        if all(child.is_tag for child in children):
            yield "base"
        elif labels[-1] == "NP":
            yield "recursive"
    if name == "VP":
        yield _verb_form(node)
    elif name == "S" and "VP" in labels and "NP" not in labels:
        yield "gapped"
    elif has_verb and name not in ("S", "SBAR"):
        yield "verbal"


def _verb_form(phrase: Tree | None) -> str:
    while phrase:
        children = [child for child in phrase.children if isinstance(child, Tree)]
        for child in children:
            if child.is_tag and child.label.startswith(("VB", "MD", "TO")):
                return "finite" if child.label in _FINITE else child.label
        phrase = next((child for child in children if child.label == "VP"), None)
    return "none"


def _nodes_over_verbs(tree: Tree) -> set[int]:
    found = set()

    def node(each: Tree, below: list[bool]) -> bool:
        if has_verb := any(below) or (each.is_tag and each.label.startswith(("VB", "MD"))):
            found.add(id(each))
        return has_verb

    tree.fold(node, lambda _: False)
    return found
