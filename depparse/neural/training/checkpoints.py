"""A run's progress, and the file from which it goes on after an interruption."""

import os
from dataclasses import dataclass, field

import torch
from torch import Tensor, nn

from depparse.errors import warn
from depparse.files.archive import ArchiveFormat, State
from depparse.files.reading import StrPath
from depparse.neural.layers import Weights
from depparse.progress import logger

_FORMAT = ArchiveFormat("checkpoint", version=1, is_limited=False)


@dataclass
class Checkpoint:
    """The state of a run after an epoch.

    `identity` names the data and options, so that another run's file is never taken up.
    """

    path: StrPath | None
    identity: list[object]
    network: nn.Module
    optimizer: torch.optim.Optimizer
    epochs_done: int = 0
    best_score: float = -1.0
    best: Weights = field(default_factory=dict)

    def save(self) -> None:
        if self.path:
            moments = self.optimizer.state_dict()["state"]
            state = {
                "identity": self.identity,
                "epochs_done": self.epochs_done,
                "best_score": self.best_score,
                "best": self.best,
                "network": _arrays(dict(self.network.named_parameters())),
                "optimizer": {number: _arrays(values) for number, values in moments.items()},
            }
            _FORMAT.save(state, self.path)

    def resume(self) -> None:
        if not self.path or not os.path.exists(self.path):
            return
        state = _FORMAT.load(self.path, dict)
        if state["identity"] != self.identity:
            cause = "it is from a run with other data or options, and will be replaced"
            warn(cause, str(self.path))
            return
        self.network.load_state_dict(_tensors(state["network"]), strict=False)
        moments = {int(number): _tensors(values) for number, values in state["optimizer"].items()}
        self.optimizer.load_state_dict({**self.optimizer.state_dict(), "state": moments})
        self.epochs_done, self.best_score = state["epochs_done"], state["best_score"]
        self.best = state["best"]
        logger.info("Resuming from %s after epoch %d", self.path, self.epochs_done)


def _arrays(tensors: dict[str, Tensor]) -> State:
    return {name: tensor.numpy(force=True) for name, tensor in tensors.items()}


def _tensors(arrays: State) -> dict[str, Tensor]:
    return {name: torch.tensor(array) for name, array in arrays.items()}
