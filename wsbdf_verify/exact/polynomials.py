"""Passing between Python's fractions and FLINT, and small helpers for rationals and polynomials."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from flint import fmpq, fmpq_poly, fmpz

from ..checker import MAX_POWER_DIGITS
from ..errors import InputError
from ..proof import Enclosure, Vector

Rational = Fraction | fmpq | fmpz | int
X = fmpq_poly([0, 1])
ONE = fmpq(1)


def rational(value: Rational) -> fmpq:
    if isinstance(value, (int, fmpq, fmpz)):
        return fmpq(value)
    return fmpq(int(value.numerator), int(value.denominator))


def from_float(value: float) -> fmpq:
    """The exact value of a double."""
    return fmpq(*float(value).as_integer_ratio())


def fraction(value: Rational) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def enclosure(low: Rational, high: Rational) -> Enclosure:
    return fraction(low), fraction(high)


def poly(coefficients: Iterable[Rational]) -> fmpq_poly:
    return fmpq_poly([rational(c) for c in coefficients])


def vector(p: fmpq_poly, size: int = 0) -> Vector:
    """The coefficients, constant first, padded with zeros to `size`."""
    denominator, numerators = int(p.denom()), [int(c) for c in p.numer().coeffs()]
    numerators += [0] * (size - len(numerators))
    return tuple(map(Fraction, numerators) if denominator == 1 else [Fraction(c, denominator) for c in numerators])


def primitive(p: fmpq_poly) -> fmpq_poly:
    """The positive multiple of p whose coefficients are coprime integers."""
    integral = p.numer()
    return fmpq_poly(integral, integral.content()) if p else p


def multiplicity(factor: fmpq_poly, p: fmpq_poly) -> int:
    """How often a nonconstant factor divides a nonzero p."""
    count = 0
    while not p % factor:
        p, count = p // factor, count + 1
    return count


def sign(value: Rational) -> int:
    return (value > 0) - (value < 0)


def simplest_between(low: fmpq, high: fmpq) -> fmpq:
    """The rational with the least denominator in the closed interval."""
    # In plain integers, which compare much faster than FLINT's rationals.
    a, b, c, d = int(low.p), int(low.q), int(high.p), int(high.q)
    if c < 0:
        return -simplest_between(-high, -low)
    if a <= 0:
        return fmpq(0)
    top, bottom, older_top, older_bottom = 1, 0, 0, 1
    while (whole := (a - 1) // b) == c // d:
        top, bottom, older_top, older_bottom = whole * top + older_top, whole * bottom + older_bottom, top, bottom
        a, b, c, d = d, c - whole * d, b, a - whole * b
    return fmpq((whole + 1) * top + older_top, (whole + 1) * bottom + older_bottom)


def convergents(value: fmpq) -> Iterator[fmpq]:
    """Best rational approximations from the continued fraction, ending with the value itself."""
    top, bottom, older_top, older_bottom = fmpz(1), fmpz(0), fmpz(0), fmpz(1)
    while True:
        whole = value.floor()
        top, bottom, older_top, older_bottom = whole * top + older_top, whole * bottom + older_bottom, top, bottom
        yield fmpq(top, bottom)
        if value == whole:
            return
        value = 1 / (value - whole)


def decade(value: fmpq) -> fmpq:
    """The largest power of ten that does not exceed a positive value."""
    if value <= 0:
        raise ValueError("no power of ten is that small")
    power = fmpq(10) ** ((value.p.bit_length() - value.q.bit_length()) * 30103 // 100000 + 2)
    while power > value:
        power /= 10
    return power


def round_down(value: fmpq, unit: fmpq) -> fmpq:
    return (value / unit).floor() * unit


def round_up(value: fmpq, unit: fmpq) -> fmpq:
    return (value / unit).ceil() * unit


def round_near(value: fmpq, unit: fmpq) -> fmpq:
    return round_down(value + unit / 2, unit)


def short_above(value: fmpq, digits: int = 4) -> fmpq:
    """A nonnegative value, rounded up to so many significant digits."""
    return round_up(value, decade(value) / 10 ** (digits - 1)) if value else value


def root_above(value: fmpq, digits: int = 4) -> fmpq:
    """A number of so many digits above √value."""
    return short_above(fmpq((value * 10**12).ceil().isqrt() + 1, 10**6), digits)


def short_below(value: fmpq, exact: bool = True) -> fmpq:
    """An `exact` value with a denominator up to 1000 as it is, and any other rounded down to four digits."""
    if not value or (exact and value.q <= 1000):
        return value
    return round_down(value, decade(abs(value)) / 1000)


def sum_of_moduli(p: fmpq_poly) -> fmpq:
    return sum(map(abs, p.coeffs()), fmpq(0))


def require_short_points(degree: int, points: Iterable[Rational | None], whose: str) -> None:
    """The limit on a degree times the digits of a point, applied before any work."""
    parts = [int(part) for x in points if x is not None for part in (x.numerator, x.denominator)]
    bits = max((part.bit_length() for part in parts), default=0)
    if degree * bits * 3 // 10 > MAX_POWER_DIGITS:
        raise InputError(
            f"a number has about {bits * 3 // 10:,} digits, and times the degree {degree} {whose} that is past the "
            f"limit of {MAX_POWER_DIGITS:,}; give one with at most {MAX_POWER_DIGITS // degree - 1:,} digits"
        )
