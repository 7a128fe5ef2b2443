"""Runs the encoder."""

from depparse.batch.batch import Batch
from depparse.neural.encoder import Encoder
from depparse.neural.extras import require_extra
from depparse.neural.layers import Matrix, Weights
from depparse.neural.loading import load_encoder
from depparse.neural.training.recipes import GOLD_ALONE, PRETRAINED, Recipe
from depparse.neural.vocabulary import Vocabulary

__all__ = [
    "GOLD_ALONE",
    "PRETRAINED",
    "Batch",
    "Encoder",
    "Matrix",
    "Recipe",
    "Vocabulary",
    "Weights",
    "load_encoder",
    "require_extra",
]
