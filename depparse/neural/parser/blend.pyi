from depparse.parser.guide import Guide

class BlendedGuide(Guide):
    def __init__(
        self, network: Guide, linear: Guide, move_weight: float, label_weight: float
    ) -> None: ...
