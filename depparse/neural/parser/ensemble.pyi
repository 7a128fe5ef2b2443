from depparse.parser.state_scorer import StateScorer

class EnsembleStateScorer(StateScorer):
    def __init__(
        self, network: StateScorer, linear: StateScorer, move_weight: float, label_weight: float
    ) -> None: ...
