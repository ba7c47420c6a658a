"""Add the enclosures that a reader wants beside a proof. Each is computed when it is first read."""

from dataclasses import replace

from flint import fmpq

from ..errors import UndecidedError
from ..exact.enclosures import TOLERANCE, largest_root, minimum, outward, positive_minimum
from ..exact.polynomials import enclosure, poly, rational, simplest_between
from ..exact.roots import real_roots
from ..proof import Enclosure, Minimum, Multiplier, Positivity, Vector
from ..proof.asides import later
from .conditions import mu_polynomial


def _minimum(claim: Positivity, tolerance: fmpq) -> Minimum:
    """Ball arithmetic and the exact rules are independent, so a conflict between them withdraws the verdict."""
    p, (low, high) = poly(claim.polynomial), map(rational, claim.interval)
    found = minimum(p, low, high, tolerance)
    least, most = found.value
    if (claim.proved and most < 0) or (not claim.proved and least > 0):
        raise UndecidedError("the exact verdict and the enclosure of the minimum contradict each other")
    if claim.proved and claim.strict and least < 10**6 * (most - least):
        return positive_minimum(p, low, high, tolerance)
    return found


def _roots(claim: Positivity, tolerance: fmpq) -> tuple[Enclosure, ...] | None:
    if not claim.polynomial:
        return None
    p, (low, high) = poly(claim.polynomial), map(rational, claim.interval)
    roots = [] if claim.proved and claim.strict else real_roots(p, low, high, tolerance / 2)
    roots = [(x, x) if p(x := simplest_between(*root)) == 0 else root for root in roots]
    return tuple(enclosure(*outward(*root, tolerance)) for root in roots)


def with_asides(
    claim: Positivity, tolerance: fmpq = TOLERANCE, *, least: bool = True, roots: bool = False
) -> Positivity:
    return replace(
        claim,
        minimum=later(_minimum, claim, tolerance) if least else None,
        roots=later(_roots, claim, tolerance) if roots else None,
    )


def _largest_root(mu: Vector) -> Enclosure:
    return enclosure(*largest_root(mu_polynomial(mu, len(mu))))


def with_enclosures(claim: Multiplier) -> Multiplier:
    first, second = with_asides(claim.first), with_asides(claim.second)
    return replace(claim, first=first, second=second, largest_root=later(_largest_root, claim.mu))
