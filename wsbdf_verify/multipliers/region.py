"""The convex set of the μ that meet both circle conditions: a point deep inside it, or the proof that it is empty.

If β's roots are inside the unit disk, then g > 0 puts μ's roots there too, by the argument principle. Coprimality
fails only on a set without interior. So linear programming settles the question, and `check_multiplier` has the
last word on every μ that it proposes.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from itertools import product
from math import prod
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly

from ..errors import UndecidedError
from ..exact.circle import modulus_squared, real_part
from ..exact.cutting import Constraint, Relaxation
from ..exact.polynomials import ONE, X, fraction, rational
from ..exact.roots import isolate
from ..exact.simplex import Program
from ..methods.method import polynomials
from ..progress import Progress, silent
from ..proof import Combination, Method, Term
from ..proof.notation import approximate
from .conditions import end_factor, pair_conditions


@dataclass(frozen=True)
class Region:
    """P and g of one or more methods, or other pairs, as constraints on μ, with the points at which to impose them."""

    methods: Sequence[Method]
    radius: int
    length: int
    constraints: Sequence[Constraint]
    points: Sequence[tuple[int, fmpq]]
    progress: Progress

    def relax(self, cost: Sequence[int], extra: Callable[[Constraint], list[fmpq_poly]]) -> Relaxation:
        """The program in μ and further unknowns, whose coefficients in each constraint `extra` gives."""
        constraints = [replace(c, parts=[*c.parts, *more]) if (more := extra(c)) else c for c in self.constraints]
        return Relaxation(cost, constraints, self.points, self.radius)

    def margin(self, mu: Sequence[fmpq]) -> fmpq:
        """An estimate of the least slack of μ, relative to the constraints' natural size."""
        return min(c.dips(mu)[0][0] for c in self.constraints)

    def combination(self, program: Program) -> Combination:
        """The point evaluations in the program's dual solution, added up."""
        weights: list[tuple[Any, fmpq]] = program.weights
        if any(label is None for label, _ in weights):
            raise UndecidedError("the points do not bound the linear program")
        active = sorted(pair for pair in weights if isinstance(pair[0], tuple))
        terms = [
            Term("P" if self.constraints[index].name == "P" else "g", fraction(x), fraction(weight))
            for (index, x), weight in active
        ]
        rows = fmpq_mat(len(active), self.length + 1, [c for (k, x), _ in active for c in self.constraints[k].row(x)])
        total = fmpq_mat(1, len(active), [weight for _, weight in active]) * rows
        return Combination(tuple(terms), tuple(map(fraction, total.entries())))


@dataclass(frozen=True)
class Centre:
    """A point of the region with nearly the largest margin, which is zero if the region has no interior."""

    region: Region
    mu: list[fmpq]
    margin: fmpq
    directions: Sequence[Sequence[fmpq]] = ()  # without interior: along which it may still be moved


def make_region(methods: Sequence[Method], length: int, progress: Progress = silent) -> Region:
    region = region_of_pairs([polynomials(method) for method in methods], methods[0].steps, length, progress)
    return replace(region, methods=methods)


def region_of_pairs(
    pairs: Sequence[tuple[fmpq_poly, fmpq_poly]], degree: int, length: int, progress: Progress
) -> Region:
    """For each pair, Re first·conj(μ) ≥ 0 and Re second·conj(μ) > 0, with μ monic and of this degree."""
    constraints = []
    for weak, strict in pairs:
        parts = pair_conditions(weak, strict, length, degree)
        unit = (parts["P"][0] * end_factor(weak) // (real_part(weak, X**degree) or 1))[0] or 1
        constraints += [Constraint("P", parts["P"], _size(weak) * unit), Constraint("g", parts["g"], _size(strict))]
    count = length + 2
    points = [(k, fmpq(2 * j, count) - 1) for k in range(len(constraints)) for j in range(count + 1)]
    # Far beyond every |μ_j| ≤ 2^degree and every margin of interest, so that the box never shapes an answer.
    radius = 2 ** (8 * degree + 64) * max(int(abs(c).ceil()) for c in pairs[0][1].coeffs())
    return Region((), radius, length, constraints, points, progress)


def _size(p: fmpq_poly) -> fmpq_poly:
    """Re p·conj(μ) for μ the monic multiple of p, without p's roots on the circle.

    At high order this varies by twenty powers of ten along the circle, so an absolute margin would mean nothing.
    """
    p = p // p.gcd(fmpq_poly(p.coeffs()[::-1]))
    return modulus_squared(p) / abs(p.leading_coefficient())


def find_centre(region: Region) -> Centre | Combination:
    """Maximize the margin t in P ≥ t·scale, g ≥ t·scale. If t < 0, the dual solution is a contradiction."""
    with suppress(UndecidedError):
        if found := _maximize(region, lambda c: [-c.scale], interior=True):
            return found
    if found := _on_the_tangent_plane(region):
        return found
    # P must touch zero, as for BDF2 with μ = 0: ask for a margin in g alone.
    if found := _maximize(region, lambda c: [-c.scale if c.name == "g" else fmpq_poly()], interior=False):
        return found
    raise UndecidedError("the conditions leave no room, and no rational μ on their boundary was found")


def _on_the_tangent_plane(region: Region) -> Centre | None:
    """Where α has complex roots on the circle, every P vanishes, so it must vanish twice: linear equations for μ."""
    first, second, *others = region.constraints
    shared = reduce(fmpq_poly.gcd, first.parts)
    touching = [fmpq_poly(f) for f, _ in shared.factor()[1] if isolate(fmpq_poly(f), -ONE, ONE)]
    if others or not touching or not region.length:
        return None
    square = prod(touching, start=fmpq_poly([1])) ** 2
    reduced = replace(region, constraints=[replace(first, parts=[p // square for p in first.parts]), second])
    relaxation = reduced.relax([0] * region.length + [-1], lambda c: [-c.scale])
    equations = [[(p % square)[k] for p in first.parts] for k in range(square.degree())]
    for row, side in product(equations, (1, -1)):
        relaxation.program.add("tangent", [*(c * side for c in row), fmpq(0)])
    kernel, count = fmpq_mat([row[1:] for row in equations]).numer_denom()[0].nullspace()
    directions = fmpq_mat(kernel).transpose().tolist()[:count]
    for (*mu, bound), slack in relaxation.rounds():
        if bound <= 0 or bound + slack > 0:
            return Centre(region, mu, fmpq(0), directions) if bound > 0 else None
    return None


def _maximize(
    region: Region, extra: Callable[[Constraint], list[fmpq_poly]], interior: bool
) -> Centre | Combination | None:
    relaxation = region.relax([0] * region.length + [-1], extra)
    for done, ((*mu, bound), slack) in enumerate(relaxation.rounds(), 1):
        region.progress(f"length {region.length}: round {done}, margin at most {approximate(fraction(bound), 3)}")
        if bound <= 0:
            combination = region.combination(relaxation.program)
            if bound < 0 or combination.strict:
                return _normalized(combination)
        elif slack >= (-bound / 8 if interior else 0):
            margin = bound + min(slack, fmpq(0)) if interior else fmpq(0)
            return Centre(replace(region, points=relaxation.points), mu, margin)
    return None


def _normalized(contradiction: Combination) -> Combination:
    """The same contradiction with coprime integers as weights and total, which are shorter than the fractions."""
    weights = fmpq_poly([rational(c) for c in (*contradiction.total, *(term.weight for term in contradiction.terms))])
    scale = fraction(fmpq(weights.denom(), weights.numer().content()))
    terms = tuple(replace(term, weight=term.weight * scale) for term in contradiction.terms)
    return Combination(terms, tuple(c * scale for c in contradiction.total))
