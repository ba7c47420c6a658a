"""Optima over the region, enclosed between a dual bound and a certified multiplier."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from flint import fmpq, fmpq_poly

from ..errors import UndecidedError
from ..exact.cutting import Relaxation
from ..exact.enclosures import minimum
from ..exact.polynomials import decade, enclosure, fraction, poly, rational, round_down, round_near, round_up
from ..exact.positivity import decide
from ..proof import Bound, Combination, Extreme, Method, Multiplier, Optimum
from .conditions import check_multiplier
from .region import Centre, make_region

TOLERANCE = fmpq(1, 10**8)
_LONG = 8  # below this length plain cuts are quick enough, and their points are fit to print


def _approach(
    centre: Centre, relaxation: Relaxation, loss: Callable[[Sequence[fmpq], Sequence[fmpq]], fmpq], what: str
) -> Multiplier:
    """A multiplier μ with loss(μ, y) ≤ 1/2, where y is the relaxation's optimum and the loss is convex in μ.

    The optimum is slightly outside the region. A small step towards the centre brings it inside.
    """
    region = centre.region
    for done, (y, slack) in enumerate(relaxation.rounds(to_the_end=region.length >= _LONG), 1):
        region.progress(f"{what}: round {done}")
        step = 1 / max(4 * loss(centre.mu, y), fmpq(1))
        if slack >= -step * centre.margin / 4:
            outer = y[: region.length]
            inner = [m + step * (c - m) for m, c in zip(outer, centre.mu)]
            for mu in _short_forms(outer, inner):
                near = relaxation.admits(mu) and loss(mu, y) <= fmpq(1, 2)
                if near and (multiplier := check_multiplier(region.methods[0], mu)):
                    return multiplier
    raise UndecidedError(f"{what}: no multiplier was found near the optimum")


def _short_forms(outer: list[fmpq], inner: list[fmpq]) -> Iterator[list[fmpq]]:
    """Ever longer decimals of the inner point, first with the optimum's exact zeros kept."""
    for digits in range(8, 120, 2):
        rounded = [round_near(m, fmpq(1, 10**digits)) for m in inner]
        if not all(outer):
            yield [m if exact else exact for m, exact in zip(rounded, outer)]
        yield rounded
    # A step off the hyperplane on which a pair has a common root.
    yield from ([*inner[:-1], m + fmpq(1, 10**digits)] for digits in (12, 24, 48) for m in inner[-1:])


def least_sum(centre: Centre) -> tuple[Multiplier, Optimum]:
    """Minimize Σ u_j with u_j ≥ |μ_j|."""
    size = centre.region.length
    relaxation = centre.region.relax([0] * size + [1] * size, lambda _: [fmpq_poly()] * size)
    for j in range(size):
        for side in (1, -1):
            row = [fmpq(side * (k == j) + (k == size + j)) for k in range(-1, 2 * size)]
            relaxation.program.add("modulus", row)

    def loss(mu: Sequence[fmpq], y: Sequence[fmpq]) -> fmpq:
        return (sum(map(abs, mu), fmpq(0)) - sum(y[size:])) / TOLERANCE

    multiplier = _approach(centre, relaxation, loss, "least sum")
    bound = centre.region.combination(relaxation.program)
    low, high = rational(-bound.total[0]), rational(sum(map(abs, multiplier.mu), Fraction(0)))
    value = enclosure(low if low == high else round_down(low, TOLERANCE / 100), high)
    return multiplier, Optimum("sum", value, bound, None)


def largest_margin(centre: Centre) -> tuple[Multiplier, Optimum]:
    """Maximize t with g ≥ t. The tolerance is relative, since min g is tiny at high order."""
    region = centre.region
    relaxation = region.relax([0] * region.length + [-1], lambda c: [fmpq_poly([-1 if c.name == "g" else 0])])
    g = replace(region.constraints[1], scale=fmpq_poly([1]))

    def loss(mu: Sequence[fmpq], y: Sequence[fmpq]) -> fmpq:
        bits = 48 + int(1 / y[-1]).bit_length()  # a tiny minimum must be placed more finely
        return (y[-1] - g.dips(mu, bits)[0][0]) / (TOLERANCE * y[-1])

    multiplier = _approach(centre, relaxation, loss, "largest margin")
    bound, found = region.combination(relaxation.program), poly(multiplier.second.polynomial)
    high = rational(bound.total[0])
    unit = decade(high * TOLERANCE / 100)
    low = round_down(rational(minimum(found, tolerance=unit).value[0]), unit)
    return multiplier, Optimum("margin", enclosure(low, round_up(high, unit)), bound, decide(found - low, strict=False))


def _cost(length: int, index: int, side: int) -> list[int]:
    return [side * (j == index) for j in range(1, length + 1)]


def _bound(combination: Combination, index: int, side: int) -> Bound:
    """The strict bound that the combination gives, rounded outwards to a short decimal."""
    unit = TOLERANCE / 100
    value = side * (round_up(rational(-combination.total[0]), unit) - unit)
    return Bound(index, "above" if side > 0 else "below", fraction(value), combination)


def extreme(centre: Centre, index: int, side: int, known: Sequence[Extreme] = ()) -> Extreme:
    """The infimum (side 1) or the supremum (side −1) of μ_index. The points of known extremes are a good start."""
    terms = [term for other in known for term in other.bound.combination.terms]
    points = dict.fromkeys([*centre.region.points, *(("Pg".index(term.of), rational(term.point)) for term in terms)])
    region = replace(centre.region, points=list(points))
    relaxation = region.relax(_cost(region.length, index, side), lambda _: [])

    def loss(mu: Sequence[fmpq], y: Sequence[fmpq]) -> fmpq:
        return side * ((mu[index - 1] if index <= len(mu) else 0) - y[index - 1]) / TOLERANCE

    # One vertex of the region is often extreme for many entries.
    relaxation.program.solve()
    y = relaxation.program.vertex
    near = (end.multiplier for end in known if 2 * loss([rational(m) for m in end.multiplier.mu], y) <= 1)
    what = f"{'least' if side > 0 else 'largest'} mu_{index}"
    multiplier = next(near, None) or _approach(centre, relaxation, loss, what)
    return Extreme(_bound(region.combination(relaxation.program), index, side), multiplier)


def prove_bound(method: Method, length: int, index: int, side: int, value: Fraction) -> Bound | None:
    """Prove that μ_index is above (side 1) or below (side −1) the value. Stopping early keeps the points simple."""
    region = make_region([method], length)
    relaxation = region.relax(_cost(length, index, side), lambda _: [])
    for y, slack in relaxation.rounds():
        if side * (y[index - 1] - rational(value)) > 0:
            return replace(_bound(region.combination(relaxation.program), index, side), value=value)
        if slack > -(TOLERANCE**2):
            break
    return None


def bound_from_points(
    method: Method, length: int, points: Iterable[tuple[str, Fraction]], index: int, side: int
) -> Bound:
    """The best bound on μ_index that P and g give at these points alone."""
    region = replace(make_region([method], length), points=[("Pg".index(name), rational(x)) for name, x in points])
    program = region.relax(_cost(length, index, side), lambda _: []).program
    if not program.solve():
        raise UndecidedError("the points admit no multiplier at all")
    return _bound(region.combination(program), index, side)
