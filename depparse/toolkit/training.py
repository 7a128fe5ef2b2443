"""Trains a task on the encoder. It needs PyTorch."""

from depparse.neural.noise import dropout
from depparse.neural.training.encoder import TrainableEncoder, sized_for, starting_transformer
from depparse.neural.training.loop import Group, Plan, train
from depparse.neural.training.words import TrainingWords

__all__ = [
    "Group",
    "Plan",
    "TrainableEncoder",
    "TrainingWords",
    "dropout",
    "sized_for",
    "starting_transformer",
    "train",
]
