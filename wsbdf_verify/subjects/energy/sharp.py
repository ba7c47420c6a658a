"""The five estimates as data for the semidefinite program, and the search for each.

An estimate has two *sides*, whose fields program.py defines: `inner` for the norm |·|, and `stiff` for the norm ‖·‖ of
A. A *window* is the values that one line of the proof sees. A constant that was `observed` on some solution is one that
no proof can pass.
"""

from dataclasses import replace
from fractions import Fraction
from functools import partial

from flint import fmpq, fmpq_poly

from ...exact.polynomials import ONE, X, fraction, poly, root_above
from ...methods.method import polynomials
from ...progress import Progress
from ...proof import Energy, Method, Sharp
from .program import Estimate, Side, prove_least

_ZERO = fmpq(0)
MOST_EXTRA = 2  # values in a window, beyond q + 1
NEAR = 2  # no longer window is tried once a result is within this factor of what no proof can pass
WORTHWHILE = Fraction(19, 20)  # a longer window must lower a constant to this share
_SLACK = 0.004  # the share by which a constant exceeds its least


def bare_sides(method: Method) -> tuple[Side, Side, fmpq_poly]:
    """Both sides with the newest value shown and nothing claimed; and α's factor with the roots on the circle."""
    alpha, beta = polynomials(method)
    newest = X**method.steps
    return Side(alpha, newest), Side(beta, newest), alpha.gcd(poly(method.alpha[::-1]))


def estimate(method: Method, name: str, c: fmpq) -> Estimate:
    """The estimate of this name with the constant c, for τ = 1. Sums over j are over the starting values.

    first        |uⁿ|² + ‖uⁿ‖²     ≤ c (Σ |u^j|² + Σ ‖u^j‖² + Σ ‖f‖⋆²)
    second       |α·u|² + ‖uⁿ‖²    ≤ c (Σ ‖u^j‖² + Σ |f|²)
    third        |∂uⁿ|² + ‖uⁿ‖²    ≤ c (Σ |∂u^j|² + Σ ‖u^j‖² + Σ |f|²)
    error        |eⁿ|² + ‖eⁿ‖²     ≤ c/(2q) (Σ |e^j|² + Σ ‖e^j‖²) + c/2 Σ ‖d‖⋆², with d the consistency error
    integrated   Σ_{k≤n} ‖u^k‖²    ≤ the right side of the first

    For "error", c is the square of the theorem's constant.
    """
    inner, stiff, circle = bare_sides(method)
    alpha, beta = polynomials(method)
    q = method.steps
    if name in ("second", "third"):  # the forcing is measured in H
        inner = replace(inner, output=ONE, load=beta, gain=c, blind=True)
        stiff = replace(stiff, output=ONE, start=c, steady=circle)
        if name == "second":
            return replace(inner, shown=alpha, steady=alpha), stiff
        return replace(inner, shown=X**q - X ** (q - 1), begun=X - 1, start=c, steady=X - 1), stiff
    inner = replace(inner, output=ONE, start=c, steady=circle)
    stiff = replace(stiff, output=ONE, start=c, load=beta, gain=c)
    if name == "integrated":
        return replace(inner, output=_ZERO), replace(stiff, running=ONE)
    if name == "error":
        start = c / (2 * q)
        return replace(inner, start=start), replace(stiff, start=start, load=X**q, gain=c / 2)
    return inner, stiff


def _sharpest(claim: Energy, name: str, observed: float, progress: Progress) -> Sharp | None:
    """The proof of one estimate, on ever longer windows while that pays. None unless it beats the claim's constant."""
    best: Sharp | None = None
    least, q = claim.constants[name], claim.method.steps
    for extra in range(MOST_EXTRA + 1):
        progress(f"the {name} estimate, on {q + 1 + extra} values")
        found = prove_least(partial(estimate, claim.method, name), q, extra, _SLACK)
        if found is None:
            continue
        c, storage = found
        constant = fraction(max(root_above(c, 3), ONE) if name == "error" else c)
        if best is not None and constant >= least * WORTHWHILE:
            break
        if constant < least:
            best, least = Sharp(name, constant, storage), constant
        if least < NEAR * observed:
            break
    return best


def with_sharp_constants(claim: Energy, observed: dict[str, float], progress: Progress) -> Energy:
    """The claim, with a sharp proof of each estimate for which the program finds a lower constant."""
    found = (_sharpest(claim, name, observed.get(name, 0), progress) for name in claim.constants)
    return replace(claim, sharp=tuple(filter(None, found)))
