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
    files = (basename(sentence.source) for sentence in sentences if sentence.source)
    return {
        "files": list(dict.fromkeys(files)),
        "sentences": len(sentences),
        "words": sum(map(len, sentences)),
        "data_sha256": digest_sentences(sentences),
        **settings,
        "depparse": __version__,
        "scikit_learn": sklearn.__version__,
    }


def digest_sentences(sentences: Sequence[Sentence]) -> str:
    digest = hashlib.sha256()
    for sentence in sentences:
        digest.update(sentence.to_conllu().encode("utf-8", "surrogatepass"))
    return digest.hexdigest()


def describe_classifier(classifier: Any) -> str:
    return classifier if isinstance(classifier, str) else " ".join(repr(classifier).split())
