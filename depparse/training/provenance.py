"""What a model records of its training. Nothing here depends on the time or the machine."""

import hashlib
from collections.abc import Sequence
from os import PathLike
from os.path import basename
from typing import Any

from depparse.corpus.sentence import Sentence
from depparse.files.archive import State
from depparse.learning.estimators import ClassifierSpec
from depparse.version import __version__

_INHERITED_KEYS = ("classifier", "features", "system", "tagger", "entities")
_ANCESTOR_KEYS = ("files", "words", "data_sha256", "silver", "encoder", "credit", "licence")


def describe_training(sentences: Sequence[Sentence], **settings: Any) -> State:
    import sklearn  # which parsing need not wait for

    versions = {"depparse": __version__, "scikit_learn": sklearn.__version__}
    return {**describe_data(sentences), **settings, **versions}


def describe_data(sentences: Sequence[Sentence]) -> State:
    files = (basename(sentence.source) for sentence in sentences if sentence.source)
    return {
        "files": list(dict.fromkeys(files)),
        "sentences": len(sentences),
        "words": sum(map(len, sentences)),
        "data_sha256": digest_sentences(sentences),
    }


def describe_ancestry(parent: State, name: object) -> State:
    """The settings that a model inherits, and its ancestors from the parent back."""
    own = {key: parent.get(key) for key in _ANCESTOR_KEYS}
    model = basename(name) if isinstance(name, str | PathLike) else None
    return {key: parent[key] for key in _INHERITED_KEYS if key in parent} | {
        "ancestors": [{"model": model, **own}, *parent.get("ancestors", [])]
    }


def digest_sentences(sentences: Sequence[Sentence]) -> str:
    digest = hashlib.sha256()
    for sentence in sentences:
        digest.update(sentence.to_conllu().encode("utf-8", "surrogatepass"))
    return digest.hexdigest()


def describe_classifier(classifier: ClassifierSpec) -> str:
    return classifier if isinstance(classifier, str) else " ".join(repr(classifier).split())
