"""The main loop for M u′ + A u = f, in any arithmetic that NumPy arrays can hold."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..exact.polynomials import X, vector
from ..methods.method import oldest_slope, polynomials
from ..proof import Method

Array = NDArray[Any]
Operator = Callable[[Array], Array]


@dataclass(frozen=True)
class System:
    """The products with A and M, the solution of (shift·M + A) x = b, and f at step n (None for f = 0)."""

    stiffness: Operator
    mass: Operator
    solve: Operator
    forcing: Callable[[int], Array] | None


def shift_of(method: Method, tau: Fraction) -> Fraction:
    return method.alpha[-1] / (method.beta[-1] * tau)


def march(
    method: Method,
    tau: Fraction,
    system: System,
    start: Sequence[Array],
    indices: range,
    real: Callable[[Fraction], Any],
) -> Iterator[Array]:
    """Yield u^n for n in `indices`, from the q values before. `real` rounds a coefficient to the working arithmetic.

    The unknown is the increment u^n − u^(n−1). That keeps α(1) = 0 exact, so round-off does not drift, and an
    iterative solver's relative tolerance applies to a small quantity.
    """
    q, lead = method.steps, method.beta[-1]
    alpha, beta = polynomials(method)
    on_mass = np.array([real(c / (lead * tau)) for c in vector(alpha // (X - 1))[:-1]])
    on_stiffness = np.array([real(c / lead) for c in vector((beta - X ** (q - 1) * beta(1)) // (X - 1), q)[:-1]])
    on_newest = real(sum(method.beta, Fraction(0)) / lead)
    oldest = oldest_slope(method)
    on_forcing = [real(b / lead) for b in method.beta[oldest:]]
    earlier = range(indices.start - q + oldest, indices.start)
    forcings = deque(map(system.forcing, earlier) if system.forcing else (), len(on_forcing))

    u, increments = start[-1], np.diff(start, axis=0)
    del start
    for done, n in enumerate(indices):
        # `increments` is a ring; turning the weights is cheaper than moving the vectors.
        weighted = u * on_newest
        for j in np.flatnonzero(on_stiffness):
            weighted = weighted + increments[(j + done) % (q - 1)] * on_stiffness[j]
        right = -system.stiffness(weighted)
        if q > 1:
            right = right - system.mass(np.roll(on_mass, done) @ increments)
        if system.forcing:
            forcings.append(system.forcing(n))
            right = sum((value * weight for value, weight in zip(forcings, on_forcing)), right)
        increment = system.solve(right)
        if q > 1:
            increments[done % (q - 1)] = increment
        u = u + increment
        yield u
