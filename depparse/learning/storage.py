"""Stores a scikit-learn estimator with skops, which runs no code from the file."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.sparse
import skops.io
from sklearn.tree._tree import Tree

from depparse.errors import ModelError

MAX_UNPACKED_SIZE = 2 << 30
_SCHEMA = "schema.json"
_ALSO_TRUSTED = [
    "sklearn.tree._tree.Tree",  # its indices are checked below
    "sklearn.neural_network._stochastic_optimizers.AdamOptimizer",
    "sklearn.neural_network._stochastic_optimizers.SGDOptimizer",
]
# Estimators from these modules predict in numpy, or through trees. Others (kernel SVMs, boosting)
# hand stored indices and shapes to compiled code, so a file must not be able to supply them.
_CHECKABLE_MODULES = (
    "sklearn.discriminant_analysis",
    "sklearn.dummy",
    "sklearn.ensemble._bagging",
    "sklearn.ensemble._forest",
    "sklearn.ensemble._weight_boosting",
    "sklearn.linear_model",
    "sklearn.multiclass",
    "sklearn.naive_bayes",
    "sklearn.neural_network",
    "sklearn.pipeline",
    "sklearn.preprocessing._data",
    "sklearn.preprocessing._label",
    "sklearn.tree",
    "sklearn.utils._bunch",
)


def dump_estimator(estimator: Any, features: int) -> bytes:
    try:
        for part in _parts(estimator):
            if isinstance(part, Tree):
                _clear_padding(part)
        data = _reproducible(skops.io.dumps(estimator))
        load_estimator(data, features)
    except (TypeError, ValueError) as error:
        raise ModelError(
            f"a {type(estimator).__name__} cannot be saved, because it could not be loaded "
            f"safely: {error}"
        ) from error
    return data


def load_estimator(data: bytes, features: int) -> Any:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_SIZE:
                raise ValueError(f"it unpacks to over {MAX_UNPACKED_SIZE >> 30} GiB")
        if unknown := set(skops.io.get_untrusted_types(data=data)).difference(_ALSO_TRUSTED):
            raise ValueError(f"it holds {', '.join(sorted(unknown))}")
        estimator = skops.io.loads(data, trusted=_ALSO_TRUSTED)
    except (zipfile.BadZipFile, zlib.error, EOFError, ImportError, OSError, RuntimeError) as error:
        raise ValueError(f"the stored classifier is damaged: {error}") from error
    for part in _parts(estimator):
        module = type(part).__module__
        if module.startswith("sklearn") and not module.startswith(_CHECKABLE_MODULES):
            raise ValueError(f"the contents of a {type(part).__name__} cannot be checked")
        if scipy.sparse.issparse(part):
            part.tocsr().check_format() if part.format == "coo" else part.check_format()
        if hasattr(part, "tree_"):
            _check_tree(part.tree_, part.n_features_in_, features)
    return estimator


def _parts(root: Any) -> Iterator[Any]:
    """Every object inside an estimator."""
    stack, seen = [root], set()
    while stack:
        part = stack.pop()
        if id(part) in seen or isinstance(part, type):
            continue
        seen.add(id(part))
        yield part
        if isinstance(part, dict):
            stack += part.values()
        elif isinstance(part, list | tuple | set):
            stack += part
        elif isinstance(part, np.ndarray):
            stack += list(part.flat) if part.dtype == object else []
        else:
            stack += getattr(part, "__dict__", {}).values()


def _check_tree(tree: Tree, own_features: int, features: int) -> None:
    """Children must follow their parent, so that every walk ends inside the tree."""
    if not 0 < tree.node_count <= tree.capacity or not 0 < own_features <= features:
        raise ValueError("a decision tree has impossible sizes")
    inner = np.flatnonzero(tree.children_left != -1)
    for values, low, high in (
        (tree.children_left[inner], inner + 1, tree.node_count),
        (tree.children_right[inner], inner + 1, tree.node_count),
        (tree.feature[inner], 0, own_features),
    ):
        if ((values < low) | (values >= high)).any():
            raise ValueError("a decision tree points outside itself")


def _clear_padding(tree: Tree) -> None:
    """The bytes between a node's fields are left over from earlier use of the memory."""
    state = tree.__getstate__()
    nodes = np.zeros(len(state["nodes"]), state["nodes"].dtype)
    for name in nodes.dtype.names or ():
        nodes[name] = state["nodes"][name]
    tree.__setstate__({**state, "nodes": nodes, "values": state["values"].copy()})


def _reproducible(data: bytes) -> bytes:
    """Replace the memory addresses and dates in a skops file, so that equal models are equal."""
    files: dict[str, str] = {}
    numbers = iter(range(1, 1 << 62))

    def renumber(node: dict[str, Any]) -> dict[str, Any]:
        if "__id__" in node:
            node["__id__"] = next(numbers)
        if "__loader__" in node and isinstance(name := node.get("file"), str):
            node["file"] = f"{len(files)}.{name.rpartition('.')[2]}"
            files[node["file"]] = name
        return node

    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(result, "w") as new:
        schema = json.dumps(json.loads(old.read(_SCHEMA), object_hook=renumber))
        new.writestr(zipfile.ZipInfo(_SCHEMA), schema, zipfile.ZIP_DEFLATED)
        for name, old_name in files.items():
            new.writestr(zipfile.ZipInfo(name), old.read(old_name), zipfile.ZIP_DEFLATED)
    return result.getvalue()
