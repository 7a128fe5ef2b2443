"""Transition-based dependency parsing, driven by scikit-learn."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from depparse.corpus.document import Document
from depparse.corpus.entities import Entity, Mention
from depparse.corpus.nltk_graphs import from_nltk, to_nltk
from depparse.corpus.reader import read
from depparse.corpus.sentence import Sentence
from depparse.corpus.spacing import original_text
from depparse.corpus.spacy_docs import from_spacy, to_spacy
from depparse.corpus.word import Word
from depparse.corpus.writer import write
from depparse.errors import InputError, InputWarning, ModelError
from depparse.version import __version__

if TYPE_CHECKING:
    from depparse.evaluation.metrics import evaluate
    from depparse.experiments.comparison import compare
    from depparse.parser.estimator import ArcEagerParser, TransitionParser
    from depparse.pipeline.model import Model, load
    from depparse.query.match import Match, search
    from depparse.training.train import train
    from depparse.transitions.derivation import oracle
    from depparse.triples.triple import Triple

__all__ = [
    "ArcEagerParser",
    "Document",
    "Entity",
    "InputError",
    "InputWarning",
    "Match",
    "Mention",
    "Model",
    "ModelError",
    "Sentence",
    "TransitionParser",
    "Triple",
    "Word",
    "__version__",
    "compare",
    "evaluate",
    "from_nltk",
    "from_spacy",
    "load",
    "oracle",
    "original_text",
    "read",
    "search",
    "to_nltk",
    "to_spacy",
    "train",
    "write",
]

# Imported on first use: scikit-learn alone takes over a second, and parsing does not need it.
_LAZY = {
    "ArcEagerParser": "parser.estimator",
    "Match": "query.match",
    "Model": "pipeline.model",
    "TransitionParser": "parser.estimator",
    "Triple": "triples.triple",
    "compare": "experiments.comparison",
    "evaluate": "evaluation.metrics",
    "load": "pipeline.model",
    "oracle": "transitions.derivation",
    "search": "query.match",
    "train": "training.train",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'depparse' has no attribute {name!r}")
    return getattr(import_module(f"depparse.{_LAZY[name]}"), name)


def __dir__() -> list[str]:
    return __all__
