"""From the proposals to proofs: on a given interval of ratios, or on the widest [1/R, R] that can be reached.

A *box* has each ratio of steps in the interval. On it, boxes.py proves an inequality with a *margin*, for a quadratic
*form* G and a *test* vector that search.py proposes from *samples*, which are points of the box. `terms` counts the
weights ν of the energy's test, and is 0 for zero-stability. A *cycle* is a periodic sequence of ratios. With `hasty`, a
proof gives up after fewer cuts of the box. A search that finds no proof raises Stopped.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from typing import TypeVar

from flint import fmpq

from ...exact.circle import real_part, roots_inside
from ...exact.polynomials import ONE, decade, fraction, from_float, poly, rational, round_down, round_near, short_above
from ...exact.positivity import decide
from ...exact.squares import as_rows, outer
from ...progress import Progress
from ...proof import (
    Box,
    Contraction,
    Cycle,
    Enclosure,
    Matrix,
    Method,
    Parabolic,
    Variable,
    Vector,
    Verdict,
    verdict_of,
)
from ...proof.variable import Obstacle, decided
from ...proposals.floats import Floats
from ..dissipation.splitting import split
from ..energy.gmatrix import any_matrix
from ..energy.inverses import invert
from .boxes import Stopped, prove_box
from .cycles import least_refuted, refute, short_ratio
from .form import beta_in_doubles, scaled_beta
from .search import BoxProgram, Proposal, has_room, propose
from .step_matrix import contraction_matrix, parabolic_matrix

OnBox = TypeVar("OnBox", bound=Contraction | Parabolic)

_KEPT = fmpq(1, 8)  # of the sampled margin; the rest pays for rounding and for the proof on the box
_SMALL = Fraction(1, 4)  # a ratio below this is costly to divide by
# By the number of steps, the shares of the sampled R − 1 that are tried.
_SHARES = {2: (0.999, 0.99), 3: (0.99, 0.98), 4: (0.98, 0.965), 5: (0.94,), 6: (0.94,), 7: (0.92, 0.85, 0.75)}
_FALLBACK = (0.93, 0.85, 0.75, 0.65, 0.55, 0.4, 0.2)
_FIRST_TRIALS = (0.998, 0.97, 0.8, *(0.5**k for k in range(1, 11)))  # shares of the refuted R − 1 that are sampled


def _exact(value: float, unit: fmpq) -> fmpq:
    """The multiple of the unit that is nearest to a double."""
    return round_near(from_float(value), unit)


def _exact_matrix(matrix: Floats, unit: fmpq) -> Matrix:
    """(M + Mᵀ)/2, in multiples of the unit."""
    symmetric = (matrix + matrix.T) / 2
    return tuple(tuple(fraction(_exact(c, unit)) for c in row) for row in symmetric)


def _rounded(found: Proposal, interval: Enclosure) -> tuple[Box, fmpq]:
    """The box, as yet without parts, and a unit to round the test to.

    The units are rules of thumb, by which rounding costs a small share of the margin. They shrink with the interval's
    low end, since the discount and the weights of the scheme then magnify an error. The proof does not rely on them.
    """
    margin, (low, high) = from_float(found.margin), map(rational, interval)
    size = len(found.matrices)
    matrix_unit = decade(margin * (low / high) ** 2 / (40 * size**2))
    test_unit = decade(matrix_unit * min(2 * low, ONE) ** size / 10)
    matrices = tuple(_exact_matrix(matrix, matrix_unit) for matrix in found.matrices)
    kept = round_down(margin * _KEPT, decade(margin * _KEPT))  # to one digit
    return Box(interval, matrices, fraction(kept), degree=0, parts=None), test_unit


def _proposal(method: Method, interval: Enclosure, terms: int) -> Proposal:
    found = propose(BoxProgram(beta_in_doubles(scaled_beta(method)), float(interval[0]), float(interval[1]), terms))
    if found is None:
        raise Stopped("samples")
    return found


def prove_contraction(method: Method, progress: Progress, interval: Enclosure, hasty: bool = False) -> Contraction:
    """Zero-stability on the interval: propose a form and a test, round them, and prove the inequality on the box."""
    progress(f"zero-stability for ratios up to {float(interval[1]):.6g}")
    found = _proposal(method, interval, terms=0)
    trial, unit = _rounded(found, interval)
    test = [_exact(c, unit) for c in found.test]
    box = prove_box(partial(contraction_matrix, scaled_beta(method), test), trial, progress, hasty)
    return Contraction(box, tuple(map(fraction, test)))


def _forcing_factor(nu: Vector, box: Box) -> fmpq:
    """F ≥ |c|²/(4·margin), as Young's inequality asks. Since c_j = ν_j τ_(n−j)/τ_n, |c|² ≤ Σ ν_j²/low^(2j)."""
    low, _ = box.interval
    longest = sum((c**2 / low ** (2 * j) for j, c in enumerate(nu)), Fraction(0))
    return short_above(rational(longest / (4 * box.margin)), 3)


def prove_parabolic(
    method: Method, terms: int, progress: Progress, interval: Enclosure, hasty: bool = False
) -> Parabolic:
    """An energy with a margin on the interval, for a ν with so many terms, and the constant C of its estimate.

    With v = ν·u, the inverse of ν gives ‖uⁿ‖² ≤ memory·Σ_(j<q) ‖u^j‖² + gain·max ‖v^l‖². As ‖v^l‖² ≤ 2E^l, and a step
    adds at most F τ|β·f|² to E, the estimate holds for C ≥ max(memory, 2·gain·max(F, 1)).
    """
    progress(f"the parabolic estimate for ratios up to {float(interval[1]):.6g}, with {terms} terms")
    found = _proposal(method, interval, terms)
    trial, unit = _rounded(found, interval)
    older = [_exact(c, unit) for c in found.test[1:]]
    weights = [1 - sum(older, fmpq(0)), *older]  # so that ν(1) is exactly 1
    nu = tuple(map(fraction, weights))
    parts = split(method, method.beta, nu)
    has_an_inverse = roots_inside(parts.nu, parts.size - 1)
    if not has_an_inverse or not decide(real_part(parts.b, parts.nu), strict=False):  # the terms in A must dissipate
        raise Stopped("multiplier")
    box = prove_box(partial(parabolic_matrix, scaled_beta(method), weights), trial, progress, hasty)
    stiff = any_matrix(outer(parts.b, parts.nu, parts.size), progress)
    inverse, forcing = invert(poly(nu[::-1])), _forcing_factor(nu, box)
    constant = short_above(max(rational(inverse.memory), 2 * rational(inverse.gain) * max(forcing, ONE)), 3)
    return Parabolic(nu, box, as_rows(stiff), inverse, fraction(forcing), fraction(constant))


def _sampled_reach(method: Method, terms: int, ceiling: float, progress: Progress) -> float:
    """About the largest R − 1 for which samples of [1/R, R] admit a margin, with R below the ceiling; or else 0."""
    beta = beta_in_doubles(scaled_beta(method))
    subject = "the parabolic estimate" if terms else "zero-stability"

    def admits(reach: float) -> bool:
        ratio = 1 + reach
        progress(f"{subject}: sampling ratios up to {ratio:.6g}")
        return has_room(BoxProgram(beta, 1 / ratio, ratio, terms))

    trials = ((ceiling - 1) * share for share in _FIRST_TRIALS)
    low = next(filter(admits, trials), 0.0)
    high = min(ceiling - 1, 2 * low)
    given_up = 1 - _SHARES[method.steps][0]  # by the proof in any case, so the bisection may end at a quarter of it
    while high - low > low * given_up / 4 + low / 1000:
        middle = (low + high) / 2
        if admits(middle):
            low = middle
        else:
            high = middle
    return low


def _first_proof(attempts: Iterable[Callable[[], OnBox]]) -> tuple[OnBox | None, Obstacle | None]:
    """The first proof that an attempt gives; or else what stopped the last of them."""
    obstacle: Obstacle = "samples"
    for attempt in attempts:
        try:
            return attempt(), None
        except Stopped as stop:
            obstacle = stop.obstacle
    return None, obstacle


def _widest(
    method: Method, terms: int, ceiling: float, prove: Callable[[Enclosure], OnBox], progress: Progress
) -> tuple[OnBox | None, Obstacle | None]:
    """The first proof on [1/R, R], as R − 1 takes ever smaller shares of what the samples allow."""
    if ceiling <= 1:
        return None, None  # equal steps refute it
    reach, usual = _sampled_reach(method, terms, ceiling, progress), _SHARES[method.steps]
    shares = [*usual, *(share for share in _FALLBACK if share < usual[-1])] if reach else []
    ratios = (short_ratio(1 + reach * share) for share in shares)
    return _first_proof(partial(prove, (1 / ratio, ratio)) for ratio in ratios)


def _verdict(contraction: Contraction | None, unstable: Cycle | None, asked: Enclosure | None) -> Verdict:
    """The verdict on zero-stability."""
    holds = decided(contraction, unstable, asked)
    return "undecided" if holds is None else verdict_of(holds)


def widest_ratios(method: Method, progress: Progress) -> Variable:
    """For zero-stability and for the energy: the least R that a cycle refutes, and a proof on a [1/R, R] below it."""
    beta, q = scaled_beta(method), method.steps
    ceiling, unstable = least_refuted(beta, weighted=False)
    weighted_ceiling, unbounded = least_refuted(beta, weighted=True)
    prove = partial(prove_contraction, method, progress, hasty=True)
    contraction, first_obstacle = _widest(method, 0, ceiling, prove, progress)
    prove_energy = partial(prove_parabolic, method, q, progress, hasty=True)
    parabolic, second_obstacle = _widest(method, q, weighted_ceiling, prove_energy, progress)
    asked = None  # no interval was given
    verdict, obstacles = _verdict(contraction, unstable, asked), (first_obstacle, second_obstacle)
    return Variable(verdict, method, asked, contraction, unstable, parabolic, unbounded, obstacles=obstacles)


def _lengths(steps: int, interval: Enclosure) -> list[int]:
    """The numbers of terms to try for ν. One gives the simplest energy. Each further term divides by one more ratio,
    which costs many cuts where ratios are small; so there two terms are tried before all.
    """
    return sorted({1, 2, steps} if interval[0] < _SMALL else {1, steps})


def decide_ratios(method: Method, interval: Enclosure, progress: Progress) -> Variable:
    """For zero-stability and for the energy: a cycle in the interval that refutes, or else a proof on all of it."""
    beta, (low, high) = scaled_beta(method), map(rational, interval)
    unstable = refute(beta, low, high, weighted=False)
    unbounded = refute(beta, low, high, weighted=True)
    contraction = parabolic = first_obstacle = second_obstacle = None
    if not unstable:
        contraction, first_obstacle = _first_proof([partial(prove_contraction, method, progress, interval)])
    if not unbounded:
        attempts = (partial(prove_parabolic, method, n, progress, interval) for n in _lengths(method.steps, interval))
        parabolic, second_obstacle = _first_proof(attempts)
    verdict, obstacles = _verdict(contraction, unstable, interval), (first_obstacle, second_obstacle)
    return Variable(verdict, method, interval, contraction, unstable, parabolic, unbounded, obstacles=obstacles)
