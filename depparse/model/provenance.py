"""What a model records of its training. Nothing here depends on the time or the machine."""

import hashlib
from collections.abc import Sequence
from os.path import basename
from typing import Any

import sklearn

from depparse.corpus.sentence import Sentence
from depparse.files.archive import State
from depparse.version import __version__


def describe_training(sentences: Sequence[Sentence], **settings: Any) -> State:
    digest = hashlib.sha256()
    for sentence in sentences:
        digest.update(sentence.to_conllu().encode("utf-8", "surrogatepass"))
    files = (basename(sentence.source) for sentence in sentences if sentence.source)
    return {
        "files": list(dict.fromkeys(files)),
        "sentences": len(sentences),
        "words": sum(map(len, sentences)),
        "data_sha256": digest.hexdigest(),
        **settings,
        "depparse": __version__,
        "scikit_learn": sklearn.__version__,
    }


def describe_classifier(classifier: Any) -> str:
    return classifier if isinstance(classifier, str) else " ".join(repr(classifier).split())
