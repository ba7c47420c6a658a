"""The G-matrices of Dahlquist's lemma (Lemma 3.1) for one pair ρ, σ: the whole convex set, and a good member."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import prod

from flint import arb, arb_mat, fmpq, fmpq_mat, fmpq_poly

from ...errors import UndecidedError
from ...exact.circle import cosine_coefficients, from_cosine, modulus_squared, real_part
from ...exact.enclosures import midpoint, precision
from ...exact.polynomials import ONE, X, decade, poly, primitive, round_down, round_up, vector
from ...exact.roots import isolate
from ...exact.semidefinite.blocks import Block
from ...exact.semidefinite.path import central_path
from ...exact.squares import (
    as_rows,
    congruent,
    identity,
    is_semidefinite,
    midpoints,
    outer,
    rounded,
    shifts_of,
    sum_of_squares,
    telescoped,
    window,
)
from ...progress import Progress
from ...proof import Identity

_NEAR_OPTIMAL = 0.01
_ROUNDING_LOSS = fmpq(1, 200)


@dataclass(frozen=True)
class Choice:
    """An identity whose matrix is at most `ceiling`, and whose last step is at least `floor` times the newest value."""

    identity: Identity
    floor: fmpq
    ceiling: fmpq


def _forced_factor(symbol: fmpq_poly) -> fmpq_poly:
    """The rational u(ζ) that divides each square of a remainder, as symbol = Re ρ·conj(σ) has zeros on the circle."""
    parts = []
    for integral, power in symbol.factor()[1]:
        factor = fmpq_poly(integral)
        if ends := [root for root in (1, -1) if factor(root) == 0]:
            parts.append((X - ends[0]) ** power)
        elif isolate(factor, -ONE, ONE):
            parts.append(primitive(from_cosine(factor)) ** (power // 2))
    return prod(parts, start=fmpq_poly([1]))


def symbol_of(supply: fmpq_mat) -> fmpq_poly:
    """The value of a form at v_j = ζ^j on the circle, as a polynomial in x."""
    size = supply.nrows()
    return real_part(poly(sum(supply[i + k, i] for i in range(size - k)) * (2 if k else 1) for k in range(size)), X**0)


def _admissible(supply: fmpq_mat) -> tuple[fmpq_mat, fmpq_mat]:
    """G₀ and U such that the G whose remainder has the forced factor are the G₀ + UᵀHU with H symmetric."""
    n, symbol = supply.nrows() - 1, symbol_of(supply)
    u = _forced_factor(symbol)
    free = n - u.degree()
    # Any matrix with the right diagonal sums is a remainder, though not yet a nonnegative one.
    core = fmpq_mat(free + 1, free + 1)
    for k, c in enumerate(cosine_coefficients(symbol // modulus_squared(u))):
        core[0, k] += c / 2
        core[k, 0] += c / 2
    g = telescoped(congruent(core, shifts_of(u, n + 1)) - supply)
    # With its leading block cleared, G₀ brings no more denominators than it must.
    shifts, leading = shifts_of(u, n), window(free, n, 0).transpose()
    return g - congruent(congruent(g, leading), (shifts * leading).inv() * shifts), shifts


def choose_matrix(
    rho: fmpq_poly, sigma: fmpq_poly, least_ceiling: fmpq, most_floor: fmpq | None, progress: Progress
) -> Choice:
    """A short G that nearly minimizes max(ceiling, least_ceiling)/min(floor, most_floor)."""
    supply = outer(rho, sigma, sigma.length())
    base, shifts = _admissible(supply)
    with precision(192 + 24 * sigma.degree() + 4 * (rho * sigma).numer().height_bits()):
        ratio, scale, h = _optimize(supply, base, shifts, least_ceiling, most_floor, progress)
    floor = (1 - _ROUNDING_LOSS) / scale
    ceiling = (1 + _ROUNDING_LOSS) * ratio / scale
    floor, ceiling = round_down(floor, decade(floor) / 1000), round_up(ceiling, decade(ceiling) / 1000)
    proofs = (_prove(rho, sigma, g, floor, ceiling) for g in _roundings(base, shifts, h / scale))
    return Choice(next(filter(None, proofs)), floor, ceiling)


def _prove(rho: fmpq_poly, sigma: fmpq_poly, g: fmpq_mat, floor: fmpq, ceiling: fmpq) -> Identity | None:
    n = sigma.degree()
    last = outer(rho, sigma, sigma.length()) + congruent(g, window(n, n + 1, 0))
    excess, lowered = last - congruent(g, window(n, n + 1, 1)), last - outer(X**n, X**n, n + 1) * floor
    if not all(map(is_semidefinite, (g, lowered, identity(n) * ceiling - g))):
        return None
    remainder, definite = sum_of_squares(excess), sum_of_squares(g)
    # The last step must be definite, so that it bounds every combination of the values.
    if remainder is None or definite is None or len(definite) < n or not last.det():
        return None
    return Identity(vector(rho, n + 1), vector(sigma), as_rows(g), definite, remainder)


def _feasible(
    supply: fmpq_mat, base: fmpq_mat, shifts: fmpq_mat, progress: Progress
) -> tuple[fmpq_mat, list[tuple[int, fmpq_mat]], arb_mat]:
    """The remainder's constant part and its maps of H, and an H that makes it definite."""
    n, free = base.nrows(), shifts.nrows()
    old, new = window(n, n + 1, 0), window(n, n + 1, 1)
    # The remainder is singular, but it is nonnegative if this leading block is.
    leading = window(free + 1, n + 1, 0).transpose()
    remainder = congruent(supply + congruent(base, old) - congruent(base, new), leading)
    telescope = [(1, shifts * old * leading), (-1, shifts * new * leading)]
    lift = arb(min(ONE, max(map(abs, supply.entries()))) + sum(map(abs, remainder.entries())))
    block = Block(remainder, [identity(free + 1)], telescope)
    path = central_path([block], [lift], arb_mat(free, free), progress, growth=1000)
    return remainder, telescope, next(h for s, h, gap in path if s[0] + gap < 0)


def _roundings(base: fmpq_mat, shifts: fmpq_mat, h: fmpq_mat) -> Iterator[fmpq_mat]:
    """G₀ + UᵀHU with ever more digits of H."""
    denominator = poly(base.entries()).denom()
    for digits in range(200 + max((entry.q.bit_length() for entry in h.entries()), default=0) // 3):
        unit = fmpq(1, denominator * 10**digits)
        yield base + congruent(rounded(h, unit), shifts)
    raise UndecidedError("no rounding of the G-matrix passed the exact check")


def any_matrix(supply: fmpq_mat, progress: Progress) -> fmpq_mat:
    """A short semidefinite G whose growth the supply covers, for a supply with a nonnegative symbol."""
    n = supply.nrows() - 1
    if not symbol_of(supply):
        return telescoped(-supply)
    base, shifts = _admissible(supply)
    with precision(192 + 24 * n + 4 * poly(supply.entries()).numer().height_bits()):
        h = _feasible(supply, base, shifts, progress)[2]
    old, new = window(n, n + 1, 0), window(n, n + 1, 1)
    matrices = _roundings(base, shifts, midpoints(h))
    return next(g for g in matrices if is_semidefinite(supply + congruent(g, old) - congruent(g, new)))


def _optimize(
    product: fmpq_mat,
    base: fmpq_mat,
    shifts: fmpq_mat,
    least_ceiling: fmpq,
    most_floor: fmpq | None,
    progress: Progress,
) -> tuple[fmpq, fmpq, fmpq_mat]:
    """C, r = 1/floor and rH. In these unknowns, minimizing C = ceiling/floor is a semidefinite program."""
    n = base.nrows()
    old, one = window(n, n + 1, 0), identity(1)
    last = product + congruent(base, old)
    remainder, telescope, h = _feasible(product, base, shifts, progress)

    g = arb_mat(base) + arb_mat(shifts).transpose() * h * arb_mat(shifts)
    newest = Block(last, [], [(1, shifts * old)]).at([], h)
    scale = 2 * newest.solve(newest**0, algorithm="approx")[n, n] + (0 if most_floor is None else 2 / most_floor)
    ratio = 2 * scale * (sum(map(abs, g.entries())) + least_ceiling)
    blocks = [
        Block(remainder * 0, [remainder * 0, remainder], telescope),
        Block(-congruent(one, window(1, n + 1, n)), [last * 0, last], [(1, shifts * old)]),
        Block(base * 0, [identity(n), -base], [(-1, shifts)]),
        Block(one * 0, [one, -one * least_ceiling]),
    ]
    if most_floor is not None:
        blocks.append(Block(-one / most_floor, [one * 0, one]))
    path = central_path(blocks, [ratio.mid(), scale.mid()], (h * scale).mid(), progress)
    (ratio, scale), h = next((s, h) for s, h, gap in path if gap < _NEAR_OPTIMAL * s[0])
    return midpoint(ratio), midpoint(scale), midpoints(h)
