"""The root locus and the stability region in floats, for pictures only."""

import cmath
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from flint import acb, acb_poly, fmpq_poly
from numpy.typing import NDArray

from ..exact.circle import root_condition
from ..exact.enclosures import complex_roots, precision
from ..proof import Method
from .method import polynomials

_RADIUS = 1 + 1e-7  # just outside the circle, so that roots on it count as inside and make no pole


@dataclass(frozen=True)
class Curve:
    """A closed polygon along the locus. A point is stable if the polygon winds `turns` times around it."""

    points: NDArray[np.complex128]
    turns: int | None

    def stable(self, xs: NDArray[np.float64], ys: NDArray[np.float64]) -> NDArray[np.bool_]:
        """For each y, a row over the xs; the winding number comes from the edges that cross the row."""
        start, end = self.points[:-1], self.points[1:]
        rows = []
        for y in ys:
            crossing = (start.imag <= y) != (end.imag <= y)
            a, b = start[crossing], end[crossing]
            places = a.real + (y - a.imag) / (b.imag - a.imag) * (b.real - a.real)
            rows.append((places > xs[:, None]) @ np.sign(b.imag - a.imag) == self.turns)
        return np.array(rows)


def sample_locus(method: Method) -> Curve:
    """α/β is evaluated in long floats, since double precision gives noise from order 16 on."""
    alpha, beta = polynomials(method)
    common = alpha.gcd(beta)
    alpha, beta = alpha // common, beta // common
    with precision(128 + 16 * method.steps):
        top, bottom = acb_poly(alpha), acb_poly(beta)
        poles = [(complex(root), count) for root, count in complex_roots(beta)]

        def at(angle: float) -> complex:
            zeta = acb(0, angle).exp() * _RADIUS
            return complex(top(zeta) / bottom(zeta))

        def follow(a: float, za: complex, b: float, zb: complex) -> list[complex]:
            if b - a < 1e-10 or abs(zb - za) <= 0.01 * min(abs(za), abs(zb)):
                return [zb]
            middle = at((a + b) / 2)
            return follow(a, za, (a + b) / 2, middle) + follow((a + b) / 2, middle, b, zb)

        angles = sorted({*np.linspace(0, np.pi, 400).tolist(), *(abs(cmath.phase(pole)) for pole, _ in poles)})
        upper = [at(0.0), *(z for a, b in pairwise(angles) for z in follow(a, at(a), b, at(b)))]
    # By the argument principle, α − zβ has as many roots inside as β has, plus the winding number about z.
    turns = alpha.degree() - sum(count for pole, count in poles if abs(pole) < _RADIUS)
    possible = root_condition(common, fmpq_poly(), common.degree())
    return Curve(np.array(upper + [z.conjugate() for z in upper[::-1]]), turns if possible else None)
