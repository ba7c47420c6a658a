"""Cover [−1, 1] by intervals on each of which one of several polynomials keeps its sign."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from math import prod

from flint import fmpq, fmpq_poly

from ..proof import Positivity
from .polynomials import ONE
from .positivity import decide
from .roots import between_roots


def find_cover(nonnegative: Sequence[fmpq_poly], positive: Sequence[fmpq_poly] = ()) -> tuple[Positivity, ...] | None:
    """The proof that at each x one of the polynomials has its sign, or None. Earlier polynomials are preferred."""
    options = [(p, False) for p in nonnegative] + [(p, True) for p in positive]
    distinct = [p for k, (p, _) in enumerate(options) if p and -p not in [r for r, _ in options[:k]]]
    # Each part holds at most one root of the product, so the values at its ends show which polynomial may do.
    marks = [-ONE, *between_roots(prod(distinct, start=fmpq_poly([1])), -ONE, ONE), ONE]

    def choice(part: tuple[fmpq, fmpq]) -> int | None:
        least = ((min(map(p, part)), strict) for p, strict in options)
        return next((k for k, (value, strict) in enumerate(least) if value > 0 or (value == 0 and not strict)), None)

    cover = []
    for k, run in groupby(pairwise(marks), choice):
        parts = list(run)
        if k is None or not (claim := decide(options[k][0], parts[0][0], parts[-1][1], strict=options[k][1])):
            return None
        cover.append(claim)
    return tuple(cover)
