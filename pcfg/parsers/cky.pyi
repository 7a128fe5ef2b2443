import numpy as np
from numpy.typing import NDArray

from pcfg.parsers.base import Chart

class CkyParser(Chart):
    def run(
        self, priors: NDArray[np.float64] | None = None, beam: float = ..., keep_all: bool = False
    ) -> None: ...
