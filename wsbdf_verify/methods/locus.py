"""The root locus α/β on the unit circle, single points of the stability region, and the absence of a sector."""

from dataclasses import dataclass
from fractions import Fraction

from flint import fmpq, fmpq_poly

from ..exact.circle import imaginary_part, modulus_squared, real_part, root_condition
from ..exact.extrema import tangents
from ..exact.polynomials import ONE, X, fraction, rational, simplest_between
from ..proof import Method, Point, Tangent
from .method import polynomials


@dataclass(frozen=True)
class Locus:
    """z = (real(x) ± i sqrt(1 − x²) imaginary(x)) / denominator(x), once α and β have lost their common factor."""

    real: fmpq_poly
    imaginary: fmpq_poly
    denominator: fmpq_poly

    @property
    def height(self) -> fmpq_poly:
        """The square of the numerator's imaginary part."""
        return (1 - X**2) * self.imaginary**2


def root_locus(method: Method) -> Locus:
    alpha, beta = polynomials(method)
    common = alpha.gcd(beta)
    alpha, beta = alpha // common, beta // common
    return Locus(real_part(alpha, beta), imaginary_part(alpha, beta), modulus_squared(beta))


def judge_point(method: Method, real: Fraction, imaginary: Fraction = Fraction(0)) -> Point:
    """z is stable if α − zβ keeps its degree and satisfies the root condition."""
    alpha, beta = polynomials(method)
    stable = root_condition(alpha - beta * rational(real), beta * -rational(imaginary), method.steps)
    return Point(real, imaginary, stable)


def no_sector(method: Method) -> Point | Tangent | None:
    """Evidence that the method is not A(0)-stable, or None if it is."""
    start = judge_point(method, Fraction(-1))
    if not start.stable:
        return start
    locus = root_locus(method)
    tangent = next(tangents(locus.real, locus.height), None)
    if tangent is None:
        return None
    # An unstable negative number is easier to check by hand, but a locus that only touches the axis leaves none.
    x = rational(sum(tangent.rest.interval, Fraction(0)) / 2)
    near = locus.real(x) / locus.denominator(x) if locus.denominator(x) else -ONE
    offsets = [side * fmpq(1, 8**k) * 4 for k in range(1, 8) for side in (1, -1)]
    guesses = [simplest_between(*sorted([near * (1 + offset), near * (1 + offset / 2)])) for offset in offsets]
    points = (judge_point(method, fraction(z)) for z in guesses if z < 0)
    return next((point for point in points if not point.stable), tangent)
