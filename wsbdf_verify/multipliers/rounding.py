"""From the centre of the region to a multiplier that is fit to print."""

from collections.abc import Iterator
from itertools import product

from flint import arb, fmpq, fmpq_mat, fmpz, fmpz_mat

from ..exact.cutting import Constraint
from ..exact.enclosures import midpoint, precision
from ..exact.lattice import Lattice
from .region import Centre

_SHARE = fmpq(1, 3)  # of the best margin that a simple multiplier must keep
_DENOMINATORS = (*range(1, 21), 25, 40, 50, *(leading * 10**k for k in range(2, 200) for leading in (1, 2, 5)))


def simple_points(centre: Centre, share: fmpq = _SHARE) -> Iterator[list[fmpq]]:
    """Points that keep this share of the centre's margin, by increasing common denominator."""
    region = centre.region
    if not centre.margin or not region.length:
        yield centre.mu
        for digits, direction in product(range(1, 30), centre.directions):
            yield [m + d / max(map(abs, direction)) / 10**digits for m, d in zip(centre.mu, direction)]
        return
    # The slacks at the region's points, in fixed point: 2^bits stands for the centre's margin.
    bits = 64 + region.radius.bit_length()
    with precision(2 * bits):
        unit, mu = midpoint(arb(2) ** bits / centre.margin), [midpoint(arb(m)) for m in centre.mu]
    rows = [_fixed_point(region.constraints[k], x, unit) for k, x in region.points]
    columns = fmpz_mat(rows).transpose()
    slacks = (fmpq_mat([[1, *mu]]) * columns).entries()
    # A step is short if it changes every slack by a small part of itself.
    lattice = Lattice([[c * 2**40 // slack.floor() for c in row[1:]] for row, slack in zip(rows, slacks)])

    for denominator in _DENOMINATORS:
        points = [[fmpz(denominator), *point] for point in lattice.near([m * denominator for m in mu])]
        enough = (share * denominator * 2**bits).floor()
        # Most neighbours fail where the nearest point is worst, so that row is tried first.
        _, worst = min(zip((fmpz_mat(points[:1]) * columns).entries(), rows))
        at_worst = (fmpz_mat(points) * fmpz_mat([worst]).transpose()).entries()
        points = [point for point, slack in zip(points, at_worst) if slack >= enough]
        least = [min((fmpz_mat([point]) * columns).entries()) for point in points]
        for slack, (_, *numerators) in sorted(zip(least, points), reverse=True):
            point = [fmpq(c, denominator) for c in numerators]
            if slack >= enough and region.margin(point) >= share * centre.margin:
                yield point


def _fixed_point(constraint: Constraint, x: fmpq, unit: fmpq) -> list[fmpz]:
    factor = unit / constraint.scale(x)
    return [c.p * factor.p // (c.q * factor.q) for c in constraint.row(x)]
