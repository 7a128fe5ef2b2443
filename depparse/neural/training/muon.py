"""The optimizer: AdamW, with Muon for the groups of parameters that ask for it.

Muon (Jordan and others 2024) steps along the orthogonal matrix nearest to the momentum, so that a
layer learns as fast in its rare directions as in its common ones.
"""

from concurrent.futures import Executor

import torch
from torch import Tensor

from depparse.neural.precision import mixed_precision

_MOMENTUM, _ITERATIONS = 0.9, 5
_QUINTIC = 3.4445, -4.7750, 2.0315  # which drives each singular value towards 1
_ADAM_STEP = 0.2  # the usual size of an element of AdamW's step, so that rates compare


class Optimizer(torch.optim.AdamW):
    """A group whose `is_orthogonal` is true learns by Muon."""

    def update(self, pool: Executor) -> None:
        """One step. The pool's threads share the matrices."""
        steps = [
            pool.submit(self._orthogonal_step, matrix, matrix.grad, own["lr"], own["weight_decay"])
            for own in self.param_groups
            for matrix in own["params"]
            if own["is_orthogonal"] and matrix.grad is not None
        ]
        for step in steps:
            step.result()
        self.step()

    @torch.no_grad()
    def _orthogonal_step(self, matrix: Tensor, gradient: Tensor, rate: float, decay: float) -> None:
        if not (state := self.state[matrix]):  # AdamW loads no state that lacks a step
            state.update(momentum=torch.zeros_like(matrix), step=torch.tensor(0.0))
        momentum = state["momentum"].lerp_(gradient, 1 - _MOMENTUM)
        with mixed_precision(matrix.device):
            step = orthogonalised(gradient.lerp(momentum, _MOMENTUM))
        matrix.mul_(1 - rate * decay).sub_(step, alpha=rate * _ADAM_STEP * max(step.shape) ** 0.5)
        matrix.grad = None  # so that AdamW leaves it


def orthogonalised(matrix: Tensor) -> Tensor:
    """The matrix with its singular values made about 1, by Newton-Schulz iteration."""
    if matrix.shape[0] > matrix.shape[1]:
        return orthogonalised(matrix.T).T
    a, b, c = _QUINTIC
    matrix = matrix / (matrix.norm() + 1e-7)
    for _ in range(_ITERATIONS):
        gram = matrix @ matrix.T
        matrix = torch.addmm(matrix, torch.addmm(gram, gram, gram, beta=b, alpha=c), matrix, beta=a)
    return matrix
