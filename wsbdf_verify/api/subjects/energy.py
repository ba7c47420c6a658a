"""The call about the stability estimates."""

from dataclasses import replace

from ...errors import Hint, warn
from ...progress import Progress
from ...proof import Energy, Multiplier, Search
from ...reading.hints import with_hints
from ...reading.types import MethodLike, NumberLike, PolynomialLike
from ..multipliers import given_or_found
from ..shared import MAX_PROGRAM_STEPS, assuming, confirmed, read_progress, read_request


def energy(
    method: MethodLike,
    mu: PolynomialLike | None = None,
    *,
    theta: NumberLike | None = None,
    power: NumberLike | None = None,
    order: NumberLike | None = None,
    sharp: bool = False,
    progress: Progress | None = None,
) -> Energy | Multiplier | Search:
    """The G-matrices and the constants of the stability estimates, or the refutation if there is no multiplier.

    With `sharp`, a semidefinite program chooses each proof, and the constants come near the observed ratios.

    >>> [[str(4 * g) for g in row] for row in energy("bdf2", [0]).main.matrix]
    [['1', '-2'], ['-2', '5']]
    """
    from ...proof.fit import has_a_given_forcing
    from ...reading.fitting.parabolic import fit_parabolic
    from ...report.words.assumptions import parabolic_assumptions
    from ...report.words.convergence import consistency_of
    from ...solver.ratios import worst_ratios
    from ...subjects.energy.estimates import with_estimates
    from ...subjects.energy.identities import energy_estimate
    from ...subjects.energy.sharp import with_sharp_constants

    source = read_request(method, theta, power, order, fitted=True, mu=mu)
    if problem := source.method.problem:
        fit = fit_parabolic(source.method, "energy")
        problem = replace(problem, has_a_given_forcing=has_a_given_forcing(fit, source.method.beta))
        fitted = replace(source.method, problem=problem)
        source = replace(source, method=assuming(fitted, parabolic_assumptions(fit, fitted)))
    found = given_or_found(source, progress)
    if not isinstance(found, Multiplier) or not found.proved:
        return found
    if sharp and found.method.steps > MAX_PROGRAM_STEPS:
        hint = f"Sharp constants are tried up to {MAX_PROGRAM_STEPS} steps; these follow the paper's argument."
        warn(hint, Hint)
        found, sharp = replace(found, method=with_hints(found.method, hint)), False
    claim = with_estimates(energy_estimate(found, read_progress(progress)))
    ratios = {name: ratio for name, ratio in worst_ratios(found.method).items() if name in claim.constants}
    claim = confirmed(with_sharp_constants(claim, ratios, read_progress(progress)) if sharp else claim)
    consistency = consistency_of(claim)
    c = consistency.constant if consistency else None
    return replace(claim, observed=ratios.get("first"), observed_ratios=ratios, consistency_constant=c)
