"""Float experiments on the energy estimate. They illustrate it and prove nothing."""

from collections import deque

import numpy as np

from ..errors import InputError
from ..proof import Energy, Method
from .stepper import Array, System


class EnergyRecorder:
    """The discrete energy |U^n|²_G + τ‖U^n‖²_G̃ of (6.4), from n = q − 1 on; |·| is M's norm and ‖·‖ is A's."""

    def __init__(self, proof: Energy, system: System, tau: float) -> None:
        if proof.ceiling > 1e300:
            raise InputError("the energy is beyond the range of double precision; scale alpha and beta down")
        self._forms = [
            (np.array(proof.main.matrix, dtype=float), system.mass),
            (tau * np.array(proof.tilde.matrix, dtype=float), system.stiffness),
        ]
        self._recent: deque[Array] = deque(maxlen=proof.method.steps)
        self.values: list[float] = []

    def record(self, u: Array) -> None:
        self._recent.append(u)
        if len(self._recent) == self._recent.maxlen:
            recent, total = np.array(self._recent), 0.0
            for matrix, apply in self._forms:
                values = recent[len(recent) - len(matrix) :]
                total += sum(value @ apply(row @ values) for value, row in zip(values, matrix))
            self.values.append(total)


@np.errstate(all="ignore")
def worst_ratio(method: Method, steps: int = 1500) -> float | None:
    """The largest left side of Theorem 1.1 over its right side without C, for u′ + λu = f and τλ in [1e-6, 1e6].

    u^n is a linear function of the starting values and the forcing, so by Cauchy–Schwarz the worst data for step n
    are its own coefficients, and the ratio is their weighted sum of squares. None if floats cannot hold that.
    """
    scaled = [[c / method.alpha[-1] for c in part] for part in (method.alpha, method.beta)]
    if max(abs(c) for part in scaled for c in part) > 1e100:
        return None
    q, s = method.steps, np.logspace(-6, 6, 97)[:, None]
    alpha, beta = np.array(scaled, dtype=float)
    recurrence = alpha + s * beta
    # One column for each starting value, each of f^0, …, f^(q−1), and f^q; later forcings repeat the last, delayed.
    history = np.zeros((q, len(s), 2 * q + 1))
    history[range(q), :, range(q)] = 1
    delayed, worst = np.zeros(len(s)), 0.0
    for n in range(steps):
        newest = -np.einsum("sj,jsc->sc", recurrence[:, :q], history)
        if n <= q:
            newest[:, q + n :] += np.sqrt(s * (1 + s)) * beta[: q + 1 - n]
        newest /= recurrence[:, q:]
        history = np.concatenate([history[1:], newest[None]])
        worst = np.maximum(worst, (delayed + (newest**2).sum(axis=1)).max())
        delayed += newest[:, -1] ** 2
    return float(worst) if np.isfinite(worst) else None
