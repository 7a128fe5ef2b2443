"""The optimizer: AdamW, with Muon for the groups of parameters that ask for it.

Muon (Jordan and others 2024) steps along the orthogonal matrix nearest to the momentum, so that a
layer learns as fast in its rare directions as in its common ones.
"""

import torch
from torch import Tensor

_MOMENTUM, _ITERATIONS = 0.9, 5
_QUINTIC = 3.4445, -4.7750, 2.0315  # which drives each singular value towards 1
_ADAM_STEP = 0.2  # the usual size of an element of AdamW's step, so that rates compare


class Optimizer(torch.optim.AdamW):
    """A group whose `is_orthogonal` is true learns by Muon."""

    @torch.no_grad()
    def update(self) -> None:
        for group in self.param_groups:
            for matrix in group["params"] if group["is_orthogonal"] else ():
                if matrix.grad is not None:
                    self._orthogonal_step(matrix, matrix.grad, group["lr"], group["weight_decay"])
                    matrix.grad = None  # so that AdamW leaves it
        self.step()

    def _orthogonal_step(self, matrix: Tensor, gradient: Tensor, rate: float, decay: float) -> None:
        if not (state := self.state[matrix]):  # AdamW loads no state that lacks a step
            state.update(momentum=torch.zeros_like(matrix), step=torch.tensor(0.0))
        momentum = state["momentum"].lerp_(gradient, 1 - _MOMENTUM)
        step = orthogonalised(gradient.lerp(momentum, _MOMENTUM))
        matrix.mul_(1 - rate * decay).sub_(step, alpha=rate * _ADAM_STEP * max(step.shape) ** 0.5)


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
