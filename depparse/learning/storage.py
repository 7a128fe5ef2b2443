"""Stores a scikit-learn estimator with skops, which runs no code from the file."""

import copy
import io
import json
import sys
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.sparse
import skops.io
from sklearn.base import BaseEstimator
from sklearn.ensemble import StackingClassifier
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import FunctionTransformer
from sklearn.tree._tree import Tree

from depparse.errors import ModelError
from depparse.learning.estimators import Estimator

MAX_UNPACKED_SIZE = 2 << 30
_SCHEMA = "schema.json"
_ALSO_TRUSTED = [
    "sklearn.calibration._CalibratedClassifier",
    "sklearn.calibration._SigmoidCalibration",
    "sklearn.calibration._TemperatureScaling",
    "sklearn.multiclass._ConstantPredictor",
    "sklearn.utils._bunch.Bunch",
    "sklearn.tree._tree.Tree",  # its indices are checked below
    "sklearn.neural_network._stochastic_optimizers.AdamOptimizer",
    "sklearn.neural_network._stochastic_optimizers.SGDOptimizer",
]
# These classes and modules predict in numpy, or through trees. Others (kernel SVMs, boosting)
# hand stored indices and shapes to compiled code, so a file must not be able to supply them.
_CHECKABLE = tuple(
    f"sklearn.{name}"
    for name in """
    calibration decomposition._pca decomposition._truncated_svd discriminant_analysis dummy
    ensemble._bagging ensemble._forest ensemble._stacking ensemble._voting
    ensemble._weight_boosting feature_extraction.text.TfidfTransformer feature_selection isotonic
    kernel_approximation.AdditiveChi2Sampler kernel_approximation.RBFSampler linear_model
    model_selection._search multiclass naive_bayes neighbors._nearest_centroid neural_network
    pipeline preprocessing._data preprocessing._function_transformer preprocessing._label
    random_projection.GaussianRandomProjection semi_supervised._self_training
    svm._classes.LinearSVC tree utils._bunch
    """.split()
)
_GRIDS = ("param_grid", "param_distributions")
# Only `fit` reads these. They may hold functions, and times that differ from run to run.
_FOR_FITTING = frozenset(
    """
    _checked_cv_orig cv cv_results_ param_distributions param_grid refit_time_ score_func scorer_
    scoring
    """.split()
)


def dump_estimator(estimator: Estimator, features: int) -> bytes:
    try:
        return _dump(estimator, features)
    except (TypeError, ValueError) as error:
        raise ModelError(_refusal(estimator, error)) from error


def why_unsaveable(estimator: Estimator) -> str | None:
    """What `dump_estimator` will say of an estimator that is yet to be fitted, if it refuses."""
    grids = [getattr(part, name, None) for part in _parts(estimator) for name in _GRIDS]
    candidates = [part for part in _parts(grids) if isinstance(part, BaseEstimator)]
    try:
        _dump([estimator, *candidates], sys.maxsize)
    except (TypeError, ValueError) as error:
        return _refusal(estimator, error)
    return None


def _refusal(estimator: Estimator, error: Exception) -> str:
    name = type(estimator).__name__
    return f"a {name} cannot be saved, because it could not be loaded safely: {error}"


def _dump(estimator: Estimator, features: int) -> bytes:
    estimator = copy.deepcopy(estimator)
    for part in _parts(estimator):
        if isinstance(part, Tree):
            _clear_padding(part)
        elif isinstance(part, BaseEstimator):
            _check_class(part)  # now, to name the estimator and not some array inside it
            vars(part).update(dict.fromkeys(_FOR_FITTING.intersection(vars(part))))
    data = _reproducible(skops.io.dumps(estimator))
    load_estimator(data, features)
    return data


def load_estimator(data: bytes, features: int) -> Estimator:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_SIZE:
                raise ValueError(f"it unpacks to over {MAX_UNPACKED_SIZE >> 30} GiB")
        if unknown := set(skops.io.get_untrusted_types(data=data)).difference(_ALSO_TRUSTED):
            raise ValueError(f"it holds {', '.join(sorted(unknown))}")
        estimator = skops.io.loads(data, trusted=_ALSO_TRUSTED)
    except (zipfile.BadZipFile, zlib.error, EOFError, ImportError, OSError, RuntimeError) as error:
        raise ValueError(f"the stored classifier is damaged: {error}") from error
    parts = list(_parts(estimator))
    if any(isinstance(part, Pipeline | StackingClassifier) for part in parts):
        features = sys.maxsize  # a step may add columns; a tree checks its input's width itself
    for part in parts:
        _check_class(part)
        if scipy.sparse.issparse(part):
            part.tocsr().check_format() if part.format == "coo" else part.check_format()
        if hasattr(part, "tree_"):
            if any(callable(getattr(type(part), name, None)) for name in vars(part)):
                raise ValueError("a decision tree's methods are replaced")
            _check_tree(part.tree_, part.n_features_in_, features)
    return estimator


def _check_class(part: Any) -> None:
    name = f"{type(part).__module__}.{type(part).__name__}"
    if name.startswith("sklearn") and not name.startswith(_CHECKABLE):
        raise ValueError(f"the contents of a {type(part).__name__} cannot be checked")
    if isinstance(part, FunctionTransformer) and not isinstance(part.func, np.ufunc | None):
        raise ValueError("a FunctionTransformer may only hold one of numpy's ufuncs")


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
    """Checks that children follow their parent, so that every walk ends inside the tree."""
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
    """Zeroes the bytes between a node's fields, which hold leftovers of earlier memory use."""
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
