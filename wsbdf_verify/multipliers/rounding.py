"""From the centre of the region to a multiplier that is fit to print."""

from collections.abc import Iterator
from itertools import count, product

from flint import fmpq, fmpq_mat

from ..exact.lattice import Lattice
from .region import Centre

_SHARE = fmpq(1, 3)  # of the best margin that a simple multiplier must keep
_FINEST = 10**200


def _denominators() -> Iterator[int]:
    yield from (*range(1, 21), 25, 40, 50)
    yield from (leading * 10**k for k in count(2) for leading in (1, 2, 5))


def simple_points(centre: Centre, share: fmpq = _SHARE) -> Iterator[list[fmpq]]:
    """Points that keep this share of the centre's margin, by increasing common denominator."""
    region = centre.region
    if not centre.margin or not region.length:
        yield centre.mu
        for digits, direction in product(range(1, 30), centre.directions):
            yield [m + d / max(map(abs, direction)) / 10**digits for m, d in zip(centre.mu, direction)]
        return
    rows = fmpq_mat(
        [[c / region.constraints[k].scale(x) for c in region.constraints[k].row(x)] for k, x in region.points]
    )
    slacks = (rows * fmpq_mat([[c] for c in (fmpq(1), *centre.mu)])).entries()
    # A step is short if it changes every slack by a small part of itself.
    lattice = Lattice([[c / slack for c in row[1:]] for row, slack in zip(rows.tolist(), slacks)])
    for denominator in _denominators():
        if denominator > _FINEST:
            return
        points = [[c / denominator for c in point] for point in lattice.near([m * denominator for m in centre.mu])]
        sampled = (fmpq_mat([[1, *point] for point in points]) * rows.transpose()).tolist()
        for margin, point in sorted(zip(map(min, sampled), points), reverse=True):
            if margin >= share * centre.margin and region.margin(point) >= share * centre.margin:
                yield point
