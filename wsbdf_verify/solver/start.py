"""Starting values from u^0 alone, with the main loop's own factorization, until any initial layer has passed.

Each step expands u − u^j in the Laguerre polynomials L_k(shift·(t − t_j)), with f replaced by its interpolant at
q + 1 grid points. Since L_k′ = −(L_0 + … + L_(k−1)), the coefficients follow one by one from (shift·M + A) c_k =
f_k − shift·M (c_0 + … + c_(k−1)). Polynomial solutions up to degree q are reproduced exactly whatever A is, so
stiffness costs no order; and the sum tends to the steady state as A grows, so stiff modes are damped.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from math import comb, factorial

import numpy as np
from flint import fmpq, fmpq_poly

from ..exact.polynomials import X, rational
from ..methods.families import lagrange
from ..proof import Method
from .stepper import Array, System, shift_of

# By how much the highest difference must fall from one step to the next: to reveal a layer, and to show that it lasts.
_ONSET, _LASTING = 3.0, 1.35
_ROUND_OFF = 1e-15


def _laguerre_coefficient(p: fmpq_poly, k: int) -> fmpq:
    return sum((c * (-1) ** k * comb(n, k) * factorial(n) for n, c in enumerate(p.coeffs())), fmpq(0))


@lru_cache(maxsize=128)
def _forcing_weights(q: int, rate: fmpq, node: int) -> list[list[float]]:
    """Row k turns f at the nodes 0, …, q into its k-th Laguerre coefficient about this node."""
    shifted = [basis(X / rate + node) for basis in lagrange(range(q + 1))]
    return [[float(_laguerre_coefficient(p, k)) for p in shifted] for k in range(q + 2)]


def _one_step_values(method: Method, tau: Fraction, system: System, u: Array, steps: int) -> Iterator[Array]:
    """u^0, …, u^steps, each step with an error of order τ^(q+1) uniformly in A."""
    q, rate, shift = method.steps, rational(shift_of(method, Fraction(1))), float(shift_of(method, tau))
    at_step_end = [float(sum(comb(k, n) * (-rate) ** n / factorial(n) for n in range(k + 1))) for k in range(q + 2)]
    yield u
    first_node, samples = 0, np.array([system.forcing(n) for n in range(q + 1)]) if system.forcing else None
    for j in range(steps):
        if system.forcing and samples is not None and j > q - 2 and first_node + q < steps:
            first_node += 1
            samples[:-1], samples[-1] = samples[1:], system.forcing(first_node + q)
        total, increment = np.zeros_like(u), np.zeros_like(u)
        for k, weight in enumerate(at_step_end):
            right = -shift * system.mass(total) if k else -system.stiffness(u)
            if samples is not None:
                right = right + _forcing_weights(q, rate, j - first_node)[k] @ samples
            coefficient = system.solve(right)
            total += coefficient
            increment += weight * coefficient
        u = u + increment
        yield u


def _in_layer(recent: Sequence[Array], fall: float, size: float) -> bool:
    """Whether the highest difference that the values give twice is above round-off, and falls by this factor.

    In a layer it falls like a high power of 1/t. For a solution that the grid resolves it hardly changes in one step.
    """
    order = len(recent) - 2
    if order < 1 or not size:
        return False
    weights = [(-1) ** j * comb(order, j) / 2**order / size for j in range(order + 1)]
    older, newer = (sum(w * recent[j + offset] for j, w in enumerate(weights)) for offset in (0, 1))
    return bool(np.abs(older).max() > _ROUND_OFF and np.linalg.norm(older) > fall * np.linalg.norm(newer))


def starting_values(
    method: Method, tau: Fraction, system: System, u0: Array, steps: int, start_steps: int | None
) -> Iterator[Array]:
    """u^0, …, u^(q−1), and further values while the initial layer lasts; or exactly u^0, …, u^start_steps.

    A layer inside the scheme's q starting values would excite its parasitic roots, which decay slowly.
    """
    q, size = method.steps, 0.0
    recent: deque[Array] = deque(maxlen=q + 3)
    for n, u in enumerate(_one_step_values(method, tau, system, u0, steps)):
        yield u
        recent.append(u)
        size = max(size, abs(u).max())
        if n == start_steps:
            return
        if start_steps is None and n >= q - 1 and not _in_layer(recent, _ONSET if n < q else _LASTING, size):
            return
