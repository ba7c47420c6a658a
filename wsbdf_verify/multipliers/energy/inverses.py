"""Bound a sequence by its combinations σ·v, for a σ with all its roots inside the unit circle."""

from fractions import Fraction

from flint import fmpq, fmpq_mat, fmpq_poly

from ...exact.circle import roots_inside
from ...exact.polynomials import X, decade, fraction, poly, round_down, short_above, simplest_between
from ...exact.squares import (
    as_rows,
    congruent,
    dual_square,
    is_semidefinite,
    largest_eigenvalue,
    outer,
    rounded,
    telescoped,
    window,
)
from ...proof import Inverse
from ..conditions import without_zero_roots

_SPARE = fmpq(101, 100)


def _on_disk(sigma: fmpq_poly, radius: fmpq) -> Inverse:
    """From the Schur–Cohn matrix of σ(radius·ζ), which is the largest norm that contracts at the rate radius².

    A slightly worse rate and gain leave room to round it.
    """
    k, scaled = sigma.degree(), sigma(X * radius)
    mirror, supply = poly(scaled.coeffs()[::-1]), outer(sigma, sigma, k + 1)
    cohn = telescoped(outer(mirror, mirror, k + 1) - outer(scaled, scaled, k + 1))
    g = fmpq_mat(k, k, [cohn[i, j] / radius ** (i + j + 2) for i in range(k) for j in range(k)])
    old, new = window(k, k + 1, 0), window(k, k + 1, 1)
    loss = (1 - radius**2) / _SPARE
    rate = 1 - round_down(loss, decade(loss) / 100)
    scale = dual_square(supply + congruent(g, old) * radius**2, X**k)
    g, gain = g * scale, short_above(scale * _SPARE / (1 - rate), 3)
    unit = decade(g[k - 1, k - 1])
    while True:
        unit /= 10
        short = rounded(g, unit)
        budget = supply * gain * (1 - rate) + congruent(short, old) * rate
        outputs = congruent(short, new), outer(X**k, X**k, k + 1)
        if all(is_semidefinite(part) for part in (short, *(budget - output for output in outputs))):
            memory = short_above(largest_eigenvalue(short) / (1 - rate), 3)
            return Inverse(as_rows(short), fraction(rate), fraction(gain), fraction(memory))


def invert(sigma: fmpq_poly) -> Inverse:
    """The gain is least for a radius about halfway between the largest root and 1."""
    sigma = without_zero_roots(sigma)
    if sigma.degree() == 0:
        return Inverse((), Fraction(0), fraction(1 / sigma[0] ** 2), Fraction(0))
    gap = fmpq(9, 10)
    while not roots_inside(sigma(X * (1 - gap)), sigma.degree()):
        gap *= fmpq(3, 4)
    return _on_disk(sigma, simplest_between(1 - gap * 2 / 3, 1 - gap / 2))
