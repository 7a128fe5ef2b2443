from collections.abc import Iterable

from depparse.parser.guide import Guide
from depparse.transitions.arc_eager import Configuration

def parse_greedily(states: Iterable[Configuration], guide: Guide) -> None: ...
