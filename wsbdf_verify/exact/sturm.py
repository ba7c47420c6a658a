"""Sturm sequences."""

from collections.abc import Iterable, Iterator
from operator import ne

from flint import fmpq, fmpq_poly, fmpz

from .polynomials import primitive

_ZERO = fmpz(0)  # compares faster than Python's


def sturm_chain(p: fmpq_poly) -> Iterator[fmpq_poly]:
    """p, p′ and the negated remainders of Euclid's algorithm, each scaled to coprime integer coefficients."""
    member, following = primitive(p), primitive(p.derivative())
    yield member
    while following:
        yield following
        remainder = (member % following).numer()
        member, following = following, fmpq_poly(remainder, -remainder.content() or 1)


def sign_changes(values: Iterable[int | fmpz]) -> int:
    signs = [value > _ZERO for value in values if value]
    return sum(map(ne, signs, signs[1:]))


def changes_at_ends(p: fmpq_poly, low: fmpq, high: fmpq, bits: int) -> tuple[int, int] | None:
    """The chain's sign changes at two points, or None if its numbers outgrow `bits`.

    By Sturm's theorem, their difference is the number of distinct roots between the points, if neither is a root.

    >>> changes_at_ends(fmpq_poly([-2, 0, 1]), fmpq(0), fmpq(2), 64)
    (1, 0)
    """
    at_low, at_high = [], []
    for member in sturm_chain(p):
        if member.numer().height_bits() > bits:
            return None
        at_low.append(member(low).p)
        at_high.append(member(high).p)
    return sign_changes(at_low), sign_changes(at_high)
