"""Classifiers, statistics and plots. It needs scikit-learn."""

from depparse.drawing.plots import Series, plot
from depparse.experiments.statistics import paired_p_value
from depparse.features.attributes import Hashes
from depparse.features.window import Window
from depparse.learning.classifiers import make_classifier
from depparse.learning.fitting import Problem, fit_linear
from depparse.learning.linear import LinearScorer
from depparse.workers.tasks import run_tasks

__all__ = [
    "Hashes",
    "LinearScorer",
    "Problem",
    "Series",
    "Window",
    "fit_linear",
    "make_classifier",
    "paired_p_value",
    "plot",
    "run_tasks",
]
