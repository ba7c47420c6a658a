"""The stability estimate of a pair as data for the semidefinite program, and the search for its proof.

A *pair* treats Au by the weights β, and the explicit part g by γ. The *gain*, the *output* and the *start* are the
three numbers of `pair_estimate`. A *storage* is the energy that proves it, on a window of q + 1 + extra values. K is
the constant of constant.py, and T the size of the explicit part that is tolerated; see docs/nonlinear.md.
"""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial

from flint import fmpq

from ...exact.polynomials import ONE, X, decade, fraction, poly, rational, root_above, round_down, short_above
from ...progress import Progress
from ...proof import Absorption, Matrix, Method, Storage, Vector
from ..energy.program import Estimate, prove_least
from ..energy.sharp import MOST_EXTRA, NEAR, WORTHWHILE, bare_sides

_ZERO = fmpq(0)
# The shares by which a result exceeds its least. Those of the gain and the output leave room for the next program.
_GAIN_SLACK, _OUTPUT_SLACK, _START_SLACK = 0.03, 0.5, 0.1
_FREE_START = fmpq(10**10)  # so large a weight for the starting values that it constrains nothing

_PairEstimate = Callable[[fmpq, fmpq, fmpq], Estimate]  # of the gain, the output and the start


def pair_estimate(method: Method, gamma: Vector, gain: fmpq, output: fmpq, start: fmpq) -> Estimate:
    """output·|uⁿ|² + Σ‖u‖² ≤ start·(the starting values) + gain·Σ‖g‖². Each g is counted one level late."""
    inner, stiff, circle = bare_sides(method)
    stiff = replace(stiff, output=ONE, running=ONE, start=start, load=X * poly(gamma), gain=gain)
    return replace(inner, output=output, start=start, steady=circle), stiff


def _in_units(matrix: Matrix, unit: Fraction) -> Matrix:
    """A storage's matrix for g, from that for unit·g: the row and the column of each forcing are multiplied by unit."""
    factors = [Fraction(1), unit] * (len(matrix) // 2)
    return tuple(tuple(c * factors[i] * factors[j] for j, c in enumerate(row)) for i, row in enumerate(matrix))


def _least_gains(at: _PairEstimate, q: int, k: fmpq, progress: Progress) -> list[tuple[fmpq, int]]:
    """Falling gains, each with the extra values of its window. No gain is below k²."""
    gains: list[tuple[fmpq, int]] = []
    for extra in range(MOST_EXTRA + 1):
        progress(f"the gain of the explicit part, on {q + 1 + extra} values")
        found = prove_least(lambda gain: at(gain, _ZERO, _FREE_START), q, extra, _GAIN_SLACK)
        if found is None:
            continue
        gain, _ = found
        if gains and gain >= gains[-1][0] * rational(WORTHWHILE):
            break
        gains.append((gain, extra))
        if gain < (NEAR * k) ** 2:
            break
    return gains


def _output_and_start(at: _PairEstimate, q: int, extra: int, gain: fmpq) -> tuple[fmpq, fmpq, Storage] | None:
    """For this gain: half of the largest output, but at most 1; the least start for both; and their proof."""
    found = prove_least(lambda minus: at(gain, -minus, _FREE_START), q, extra, _OUTPUT_SLACK)
    if found is None or found[0] >= 0:
        return None
    output = min(-found[0], ONE)
    found = prove_least(lambda start: at(gain, output, start), q, extra, _START_SLACK)
    return None if found is None else (output, *found)


def _absorption(gain: fmpq, output: fmpq, start: fmpq, storage: Storage) -> Absorption:
    """With T = 1/√gain, rounded down, and C = max(start + 1, 2·gain)/output, rounded up."""
    tolerated = 1 / root_above(gain, 6)
    tolerated = round_down(tolerated, decade(tolerated) / 1000)
    constant = short_above(max(start + 1, 2 * gain) / output, 3)
    return Absorption(
        fraction(tolerated), fraction(constant), fraction(gain), fraction(output), fraction(start), storage
    )


def absorb(method: Method, gamma: Vector, k: Fraction, progress: Progress) -> Absorption | None:
    """The theorem for a pair with K ≤ k, or None. The gain comes first, since it sets what is tolerated.

    The gain is at least K², so the programs are posed for unit·g, with a power of ten that makes it moderate.
    """
    unit = fraction(decade(rational(k)))
    at = partial(pair_estimate, method, tuple(c / unit for c in gamma))
    for gain, extra in reversed(_least_gains(at, method.steps, rational(k / unit), progress)):
        progress("the constant of the implicit-explicit estimate")
        if found := _output_and_start(at, method.steps, extra, gain):
            output, start, scaled = found
            storage = Storage(_in_units(scaled.inner, unit), _in_units(scaled.stiff, unit), scaled.tests)
            return _absorption(gain * rational(unit) ** 2, output, start, storage)
    return None
