"""The worst ratios that the scalar problem u′ + λu = f reaches in each estimate. A float experiment, not a proof.

Each value is a linear function of the starting values and the forcing, so the worst data are known: for a square,
they are that function's own coefficients. The step is 1, and s = τλ.
"""

from functools import lru_cache

import numpy as np

from ..proof import Method, Vector
from .stepper import Array

_RATES = np.logspace(-6, 6, 97)
_STEPS, _INTEGRATED_STEPS = 1500, 100


def _responses(alpha: Array, beta: Array) -> tuple[Array, Array]:
    """u[n, s, column] and Σ α_j u^(n−q+j), for each starting value, each of f^0, …, f^q, and a defect at step q.

    Later forcings and defects repeat the last two columns, delayed.
    """
    q, recurrence = len(alpha) - 1, alpha + _RATES[:, None] * beta
    u = np.zeros((q + _STEPS, len(_RATES), 2 * q + 2))
    u[range(q), :, range(q)] = 1
    u[q, :, -1] = 1
    for n in range(_STEPS):
        if n <= q:
            u[q + n, :, q + n : -1] += beta[: q + 1 - n]
        u[q + n] = (u[q + n] - (recurrence[:, None, :q] @ u[n : q + n].swapaxes(0, 1))[:, 0]) / recurrence[:, q:]
    return u, np.array([alpha @ u[n : n + q + 1].reshape(q + 1, -1) for n in range(_STEPS)]).reshape(u[q:].shape)


def _inner(a: Array, b: Array, start_inverse: Array, forcing_scale: Array) -> Array:
    """The product of two such functions at each step, in the norm that is dual to the right side's."""
    q = start_inverse.shape[-1]
    start = np.einsum("snc,nsc->ns", a[..., :q].transpose(1, 0, 2) @ start_inverse, b[..., :q])
    forcing = np.einsum("nsc,nsc->ns", a[..., q:-2], b[..., q:-2]) + np.cumsum(a[..., -2] * b[..., -2], axis=0)
    return np.asarray(start + forcing * forcing_scale)


def _two_squares(a: Array, b: Array, start_form: Array) -> float:
    """The largest a² + b², for data whose starting form and sum of f² add up to 1."""
    inverse = np.linalg.inv(start_form)
    aa, ab, bb = (_inner(x, y, inverse, np.ones(1)) for x, y in ((a, a), (a, b), (b, b)))
    return float(((aa + bb) / 2 + np.hypot((aa - bb) / 2, ab)).max())


def _integrated(u: Array, q: int) -> float:
    """The squared norm of the map from all data to all values, over a shorter run and every fourth rate."""
    values, s = u[q : q + _INTEGRATED_STEPS, ::4].transpose(1, 0, 2), _RATES[::4, None, None]
    delays = np.subtract.outer(*[np.arange(_INTEGRATED_STEPS)] * 2)
    later = np.where(delays >= 0, values[:, delays, -2], 0)
    parts = [values[..., :q] * np.sqrt(s / (1 + s)), values[..., q:-2] * s, later * s]
    return float(np.linalg.norm(np.concatenate(parts, axis=2), 2, axis=(1, 2)).max() ** 2)


def worst_ratios(method: Method) -> dict[str, float]:
    """By the names of `Energy.constants`; empty if double precision cannot follow the method."""
    return dict(_ratios_of(method.alpha, method.beta))


@lru_cache(maxsize=256)  # they serve every multiplier of a method, and every scheme with its weights
@np.errstate(all="ignore")
def _ratios_of(alpha: Vector, beta: Vector) -> dict[str, float]:
    scale = max(map(abs, alpha + beta))
    if not 1e-100 < scale < 1e100 or min(alpha[-1], beta[-1]) < 1e-12 * scale:
        return {}
    q, s = len(alpha) - 1, _RATES
    u, dotted = _responses(np.array(alpha, dtype=float), np.array(beta, dtype=float))
    if not abs(u).max() < 1e140:
        return {}
    values, unit, steps = u[q:], np.eye(q), np.diff(np.eye(q), axis=0)
    stiff_values, stiff_start = values * np.sqrt(s)[:, None], s[:, None, None] * unit
    from_defects = np.cumsum(abs(values[..., -1]), axis=0) / np.sqrt(q + np.arange(_STEPS))[:, None]
    return {
        "first": float((_inner(values, values, unit / (1 + s)[:, None, None], s) * (1 + s)).max()),
        "second": _two_squares(stiff_values, dotted, stiff_start),
        "third": _two_squares(stiff_values, np.diff(u[q - 1 :], axis=0), stiff_start + steps.T @ steps),
        "error": float(max(abs(values[..., :q]).sum(axis=2).max(), (from_defects * (s + np.sqrt(s))).max())),
        "integrated": _integrated(u, q),
    }
