"""Newton's method on the barrier price·x + |ridge·x|²/2 − Σ log det F(x), in doubles.

Each *block* F(x) is a symmetric matrix that is affine in x, and its *slopes* are its derivatives in the x_k.
"""

from dataclasses import dataclass

import numpy as np

from .floats import Floats
from .triangles import packed

_LENGTHS = np.geomspace(1e-6, 1e3, 100)  # of a step, in units that change no block by more than itself
_WELL_CONDITIONED = 1e-5  # for the diagonal of a Cholesky factor
_CENTRED = 0.25  # Newton's decrement, squared, below which a point counts as the minimum


@dataclass(frozen=True)
class Stack:
    """Many blocks of one size. Block b is F(x) = constants[b] + Σ x_k slopes[k, b], and must stay positive definite."""

    constants: Floats
    slopes: Floats

    @property
    def count(self) -> int:
        return int(self.constants.shape[0])

    @property
    def size(self) -> int:
        return int(self.constants.shape[1])

    def at(self, x: Floats) -> Floats:
        return np.asarray(self.constants + np.tensordot(x, self.slopes, 1))


def _whitened_slopes(stack: Stack, x: Floats, least_eigenvalue_ratio: float) -> Floats | None:
    """S_k = Wᵀ slopes[k] W for each block, where WᵀF(x)W = I.

    None if some block has λ_min ≤ least_eigenvalue_ratio·λ_max.
    """
    values, vectors = np.linalg.eigh(stack.at(x))  # values[block] is in rising order
    if (values[:, 0] <= least_eigenvalue_ratio * values[:, -1]).any():
        return None
    w = vectors / np.sqrt(values)[:, None, :]  # each eigenvector, a column, over the root of its eigenvalue
    return np.asarray(w.transpose(0, 2, 1) @ stack.slopes @ w)


def _gram_factor(rows: Floats) -> Floats:
    """A lower triangular L with LLᵀ = RRᵀ, for rows R of length 1. Where RRᵀ loses too many digits, QR gives L."""
    try:
        factor = np.linalg.cholesky(rows @ rows.T)
        if factor.diagonal().min() >= _WELL_CONDITIONED:
            return np.asarray(factor)
    except np.linalg.LinAlgError:
        pass
    return np.asarray(np.linalg.qr(rows.T, mode="r")).T


def _solved(rows: Floats, right: Floats) -> Floats:
    """The x with RRᵀx = right, for these rows R."""
    lengths = np.linalg.norm(rows, axis=1)
    inverse = np.linalg.inv(_gram_factor(rows / lengths[:, None]))
    return np.asarray(inverse.T @ (inverse @ (right / lengths)) / lengths)


def _best_length(whitened: list[Floats], step: Floats, slope: float, curvature: float) -> float:
    """The t on a grid with the least slope·t + curvature·t²/2 − Σ log(1 + t·r), which is the change of the barrier.

    `slope` and `curvature` are the derivatives along the step of the barrier's part without logarithms. The r are the
    eigenvalues of Σ step_k S_k in all blocks. No 1 + t·r may fall below 0.1.
    """
    rates = np.concatenate([np.linalg.eigvalsh(np.tensordot(step, slopes, 1)).ravel() for slopes in whitened])
    lengths = _LENGTHS / max(abs(rates).max(), 1e-9)
    lengths = lengths[lengths * rates.min() > -0.9]
    changes = slope * lengths + curvature * lengths**2 / 2 - np.log1p(np.outer(lengths, rates)).sum(axis=1)
    return float(lengths[changes.argmin()])


@np.errstate(all="raise", under="ignore")
def towards_the_centre(
    stacks: list[Stack], price: Floats, x: Floats, steps: int, ridge: float = 0, least_eigenvalue_ratio: float = 0
) -> tuple[Floats, bool]:
    """Lower the barrier by at most so many of Newton's steps. Returns the last x, and whether it is near the minimum.

    With the whitened slopes S_k, the gradient is price_k + ridge²x_k − Σ trace S_k, and the Hessian is
    ridge²I + Σ trace(S_k S_m). It stops early once some block has λ_min ≤ least_eigenvalue_ratio·λ_max.
    """
    for _ in range(steps):
        pull = price + ridge**2 * x  # the gradient without the logarithms
        gradient, whitened = pull, []
        for stack in stacks:
            slopes = _whitened_slopes(stack, x, least_eigenvalue_ratio)
            if slopes is None:
                return x, False
            whitened.append(slopes)
            gradient = gradient - np.trace(slopes, axis1=2, axis2=3).sum(axis=1)
        rows = [packed([slopes]).reshape(len(slopes), -1) for slopes in whitened]  # one for each unknown
        if ridge:
            rows.insert(0, ridge * np.eye(len(x)))
        step = _solved(np.concatenate(rows, axis=1), -gradient)
        decrement = -gradient @ step
        if decrement < _CENTRED:
            return x, bool(decrement >= 0)  # a negative one shows that rounding has taken over
        length = _best_length(whitened, step, float(pull @ step), ridge**2 * float(step @ step))
        x = x + length * step
    return x, False
