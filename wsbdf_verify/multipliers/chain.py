"""Multipliers on whole intervals of θ, for a family whose coefficients are affine in θ."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from flint import fmpq_poly

from ..errors import InputError, UndecidedError
from ..exact.polynomials import Rational, X, fraction, poly, primitive, rational, sign, simplest_between
from ..exact.positivity import decide, find_zero
from ..methods.families import lagrange
from ..progress import Progress, silent
from ..proof import Chain, Enclosure, Link, Method, Positivity, Search, Vector, verdict_of
from ..proof.notation import number
from .conditions import check_multiplier, mu_polynomial, without_zero_roots
from .region import Centre, find_centre, make_region
from .rounding import simple_points
from .search import find_multiplier

Weighted = Callable[[Fraction], Method]
_NARROWEST = Fraction(1, 10**12)


def require_affine(family: Weighted, interval: Enclosure) -> None:
    low, high = interval
    if low == high:
        raise InputError(f"the interval of theta is the single point {number(low)}; give it as theta instead")
    # The coefficients of every family have degree at most q in θ.
    count = family(low).steps + 1
    rows = [m.alpha + m.beta for m in (family(low + (high - low) * k / count) for k in range(count + 1))]
    if len({tuple(b - a for a, b in zip(rows[k], rows[k + 1])) for k in range(count)}) > 1:
        raise InputError("this family is not affine in theta with alpha_q > 0 on the interval; use wsbdfQ, theta >= 0")


def _no_common_root(monic: fmpq_poly, first: Vector, last: Vector, interval: Enclosure) -> Positivity:
    """Decide whether the product of p_θ over the roots of `monic`, a polynomial in θ, stays away from zero."""
    low, high = map(rational, interval)
    start, change = poly(first), poly(last) - poly(first)
    basis = lagrange(range(monic.length()))
    product = sum((p * monic.resultant(start + change * k) for k, p in enumerate(basis)), fmpq_poly())
    product = primitive(product((X - low) / (high - low)))
    product *= sign(product(low))
    found = decide(product, low, high, strict=True)
    # A negative value would refute the sign, but the θ at which μ fails is a zero.
    return found if found.proved else replace(found, evidence=find_zero(product, low, high))


def _link(family: Weighted, interval: Enclosure, mu: Sequence[Rational]) -> Link:
    start, end = map(family, interval)
    ends = check_multiplier(start, mu), check_multiplier(end, mu)
    if not all(ends):
        return Link(interval, ends, ())
    m = mu_polynomial(mu, start.steps)
    resultants = (
        _no_common_root(m, start.alpha, end.alpha, interval),
        _no_common_root(without_zero_roots(m), start.beta, end.beta, interval),
    )
    return Link(interval, ends, resultants)


def check_interval(family: Weighted, interval: Enclosure, mu: Vector) -> Chain:
    """Whether one μ is a multiplier for every θ in the interval."""
    require_affine(family, interval)
    link = _link(family, interval, mu)
    return Chain(verdict_of(link.holds), interval, family(interval[0]), family(interval[1]), (link,))


def find_chain(family: Weighted, interval: Enclosure, length: int, progress: Progress = silent) -> Chain | Search:
    """Multipliers that cover the interval, or the proof that there is none at one θ in it."""
    require_affine(family, interval)
    low, high = interval
    for theta in interval:
        if not (search := find_multiplier(family(theta), length)):
            return search
    links, width = [], high - low
    while low < high:
        reach = min(high, fraction(simplest_between(rational(low + width * 3 / 4), rational(low + width))))
        progress(f"theta from {number(low)} to {number(reach)}")
        if link := _find_link(family, (low, reach), length):
            links.append(link)
            low, width = reach, 4 * width
        elif not (search := find_multiplier(family(reach), length)):
            return search
        elif (width := (reach - low) / 2) < _NARROWEST:
            raise UndecidedError(f"no multiplier was found that reaches past theta = {number(low)}")
    return Chain("proved", interval, family(interval[0]), family(high), tuple(links))


def _find_link(family: Weighted, interval: Enclosure, length: int) -> Link | None:
    with suppress(UndecidedError):
        centre = find_centre(make_region([family(theta) for theta in interval], length))
        if isinstance(centre, Centre):
            links = (_link(family, interval, mu) for mu in islice(simple_points(centre), 8))
            return next((link for link in links if link.holds), None)
    return None
