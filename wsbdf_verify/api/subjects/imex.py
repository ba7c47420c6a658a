"""The call about implicit-explicit pairs."""

from dataclasses import replace

from ...errors import Hint, warn
from ...progress import Progress
from ...proof import Imex, Multiplier
from ...reading.fitting.parabolic import fit_pair
from ...reading.hints import with_hints
from ...reading.types import MethodLike, NumberLike, PolynomialLike
from ...report.words.assumptions import pair_assumptions
from ...report.words.imex import NO_PROPOSAL, TOO_MANY_STEPS
from ..shared import MAX_PROGRAM_STEPS, assuming, checked, confirmed, read_progress, read_request


def _with_estimate(claim: Imex, progress: Progress) -> Imex:
    """The claim with its stability estimate. If the search is at fault that there is none, a hint says so."""
    from ...subjects.imex.absorption import absorb

    stability = claim.stability
    suitable = stability.a0_stable and stability.damped
    if claim.K is None or not suitable:
        return claim
    if claim.method.steps > MAX_PROGRAM_STEPS:
        hint = f"{TOO_MANY_STEPS}; the limit is {MAX_PROGRAM_STEPS}."
    elif absorption := absorb(claim.method, claim.gamma, claim.K[1], progress):
        return replace(claim, absorption=absorption)
    else:
        hint = NO_PROPOSAL
    warn(hint, Hint)
    return replace(claim, stability=replace(stability, method=with_hints(claim.method, hint)))


def imex(
    method: MethodLike,
    gamma: PolynomialLike | None = None,
    mu: PolynomialLike | None = None,
    *,
    theta: NumberLike | None = None,
    power: NumberLike | None = None,
    order: NumberLike | None = None,
    progress: Progress | None = None,
) -> Imex | Multiplier:
    """The pair's order and its constant K; with mu also c and k, or the refutation if mu is no multiplier.

    K is that of Akrivis, Crouzeix and Makridakis (doi:10.1007/s002110050429). γ defaults to extrapolation.
    Up to ten steps, the stability estimate is proved for every explicit part below `tolerated`. Where that is None,
    the transcript says why.

    >>> imex("bdf3").K, imex("cnab").K
    ((Fraction(7, 1), Fraction(7, 1)), None)
    """
    from ...subjects.imex.constant import analyze_pair

    source = read_request(method, theta, power, order, fitted=True, mu=mu, gamma=gamma)
    if source.method.problem:
        sentences = pair_assumptions(fit_pair(source.method, source.gamma), source.method, source.gamma)
        source = replace(source, method=assuming(source.method, sentences))
    multiplier = None if source.mu is None else checked(source.method, source.mu)
    if multiplier is not None and not multiplier.proved:
        return multiplier
    claim = analyze_pair(source.method, source.gamma, multiplier)
    return confirmed(_with_estimate(claim, read_progress(progress)))
