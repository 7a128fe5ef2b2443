"""Adds a linear model's scores to the network's. The two make different mistakes."""

cimport cython

from depparse.parser.state_scorer cimport StateScorer
from depparse.transitions.configuration cimport MOVES, Configuration


@cython.final
cdef class EnsembleStateScorer(StateScorer):
    """A network's scores plus a linear model's, weighted."""

    cdef StateScorer network, linear
    cdef float move_weight, label_weight

    def __init__(
        self, StateScorer network not None, StateScorer linear not None,
        float move_weight, float label_weight,
    ):
        super().__init__(network.allowed_labels)
        if network.label_scores.shape[0] != linear.label_scores.shape[0]:
            raise ValueError("the two scorers have different labels")
        self.network, self.linear = network, linear
        self.move_weight, self.label_weight = move_weight, label_weight

    cdef check(self, Configuration state):
        self.network.check(state)
        self.linear.check(state)

    cdef void score_moves(self, Configuration state) noexcept nogil:
        self.network.score_moves(state)
        self.linear.score_moves(state)
        cdef int move
        for move in range(MOVES):
            self.move_scores[move] = (
                self.network.move_scores[move] + self.move_weight * self.linear.move_scores[move]
            )

    cdef void score_labels(self, Configuration state, int move) noexcept nogil:
        self.network.score_labels(state, move)
        self.linear.score_labels(state, move)
        cdef int label
        for label in range(self.label_scores.shape[0]):
            self.label_scores[label] = (
                self.network.label_scores[label]
                + self.label_weight * self.linear.label_scores[label]
            )
