"""Certified extrema of rational functions on [−1, 1], and the places where one is unbounded."""

from collections.abc import Iterator

from flint import fmpq, fmpq_poly

from ..errors import UndecidedError
from ..proof import Least, Tangent
from .polynomials import (
    ONE,
    X,
    decade,
    enclosure,
    fraction,
    multiplicity,
    round_down,
    round_up,
    sign,
    simplest_between,
    vector,
)
from .positivity import decide
from .roots import between_roots, isolate, real_roots, refine, squarefree


def tangents(real: fmpq_poly, height: fmpq_poly) -> Iterator[Tangent]:
    """The places at which height/real² tends to 0 where real < 0."""
    if not real:
        return
    if height:
        factors = [fmpq_poly(factor) for factor, _ in squarefree(height).factor()[1]]
    else:
        factors = [X - x for x in between_roots(real, -ONE, ONE)]
    for factor in factors:
        power = multiplicity(factor, real)
        if height % factor ** (2 * power + 1):
            continue
        rest = real // factor**power
        for root in isolate(factor, -ONE, ONE):
            width = fmpq(1, 2**24)
            while True:
                low, high = refine(factor, root, width)
                if low == high:
                    low, high = max(low - width, -ONE), min(high + width, ONE)
                apart = decide(rest * sign(rest(low)), low, high, strict=True)
                if apart.proved:
                    break
                width **= 2
            if min(real(low), real(high)) < 0:
                yield Tangent(vector(factor), power, apart)


def beside_roots(p: fmpq_poly, width: fmpq) -> list[fmpq]:
    """Simple points of [−1, 1] within a few widths of each root, on both sides."""
    points = []
    for low, high in real_roots(p, -ONE, ONE, width) if p else ():
        points += [simplest_between(low - 2 * width, low - width), simplest_between(high + width, high + 2 * width)]
    return [x for x in points if abs(x) <= 1]


def near_extrema(top: fmpq_poly, bottom: fmpq_poly, width: fmpq) -> list[fmpq]:
    """The ends, and simple points near the critical points of the ratio."""
    common = top.gcd(bottom)
    top, bottom = top // common, bottom // common
    slope = top.derivative() * bottom - top * bottom.derivative()
    roots = real_roots(slope, -ONE, ONE, width) if slope else []
    return [-ONE, ONE, *(simplest_between(max(low - width, -ONE), min(high + width, ONE)) for low, high in roots)]


def least_value(top: fmpq_poly, bottom: fmpq_poly) -> Least:
    """The minimum of top/bottom with bottom > 0: exactly if it is a short rational, else to 12 digits and decimals."""
    width = fmpq(1, 10**8)
    for _ in range(8):
        value, x = min((top(x) / bottom(x), x) for x in near_extrema(top, bottom, width))
        unit = decade(min(abs(value), ONE) or ONE) / 10**13
        guesses = [(value, value)] if value.q < 10**12 else []
        for low, high in [*guesses, (round_down(value, unit) - unit, round_up(value, unit))]:
            if sign := decide(top - bottom * low, strict=False):
                return Least(enclosure(low, high), fraction(x), sign)
        width **= 2
    raise UndecidedError("a minimum on the circle could not be located closely enough")
