from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from depparse.features.extractor import Extractor
from depparse.learning.tables import WeightTable
from depparse.transitions.arc_eager import Configuration

def parse_greedily(
    states: Iterable[Configuration],
    move_features: Extractor,
    move_table: WeightTable,
    label_features: Extractor,
    label_table: WeightTable,
    allowed_labels: NDArray[np.uint8],
) -> None: ...
