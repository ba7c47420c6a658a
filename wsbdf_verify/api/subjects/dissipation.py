"""The call about gradient flows."""

from dataclasses import replace

from ...checker import MAX_STEPS
from ...errors import Hint, InputError, UndecidedError, warn
from ...methods.method import extrapolated
from ...progress import Progress
from ...proof import Dissipation, Method, Vector
from ...proof.condition import Condition
from ...reading.pairs import read_nu
from ...reading.types import MethodLike, NumberLike, PolynomialLike
from ...reading.values import read_count
from ..shared import assuming, confirmed, read_progress, read_request


def _for_a_pair(method: Method, gamma: Vector, nu: Vector | None, terms: int | None, progress: Progress) -> Dissipation:
    from ...subjects.dissipation.pair import check_flow, find_flow

    return find_flow(method, gamma, terms, progress) if nu is None else check_flow(method, gamma, nu, progress)


def _with_accepted_forms(claim: Dissipation, condition: Condition) -> Dissipation:
    """The confirmed proof. The theorem stands without a solved form that the checker does not accept."""

    def keeping(places: list[int]) -> Dissipation:
        cases, reasons = tuple(condition.cases[k] for k in places), tuple(condition.reasons[k] for k in places)
        return replace(claim, condition=replace(condition, cases=cases, reasons=reasons))

    def is_accepted(places: list[int]) -> bool:
        try:
            return bool(keeping(places).confirm())
        except (InputError, UndecidedError):
            return False

    every = list(range(len(condition.cases)))
    if is_accepted(every):
        return keeping(every)
    found = confirmed(keeping([k for k in every if is_accepted([k])]))
    hint = "A solved form of the condition is left out, since the checker does not accept it."
    warn(hint, Hint)
    return replace(found, method=replace(found.method, hints=(*found.hints, hint)))


def dissipation(
    method: MethodLike,
    gamma: PolynomialLike | None = None,
    nu: PolynomialLike | None = None,
    *,
    terms: NumberLike | None = None,
    theta: NumberLike | None = None,
    power: NumberLike | None = None,
    order: NumberLike | None = None,
    progress: Progress | None = None,
) -> Dissipation:
    """A modified energy of a gradient flow, and the condition under which it never increases: τL ≤ r for a pair.

    >>> dissipation("bdf2").step_bound
    Fraction(2, 3)
    >>> dissipation("(u^{n+1} - u^n)/τ = Δ(-ε^2 Δu^{n+1} + f(u^n))").rates
    (Fraction(2, 1), Fraction(1, 1))
    """
    from ...reading.fitting.dissipation import fit_flow, has_one_bare_slope, weights_of
    from ...report.words.assumptions import only_a_name
    from ...report.words.dissipation_scheme import assumptions
    from ...report.words.dissipation_text import choose_names, named_letters
    from ...subjects.dissipation.balance import find_balance
    from ...subjects.dissipation.condition import solve

    source = read_request(method, theta, power, order, any_rows=True, gamma=gamma)
    if sum(source.method.beta) < 0:
        raise InputError("beta(1) is negative, so the method is not zero-stable; give one with beta(1) > 0")
    if nu is not None and terms is not None:
        raise InputError("nu and a number of terms are both given, but that number is for a search; leave one out")
    count = None if terms is None else read_count(terms, "the number of terms", 1, MAX_STEPS)
    search = None if nu is None else read_nu(nu), count, read_progress(progress)
    problem = source.method.problem
    if problem is None or has_one_bare_slope(problem):
        return confirmed(_for_a_pair(assuming(source.method, only_a_name("u′ + Au + N(u) = 0")), source.gamma, *search))

    is_gamma_given = gamma is not None or source.gamma != (problem.gamma or extrapolated(source.method))
    flow = fit_flow(source.method, source.gamma, is_gamma_given)
    weights, explicit = weights_of(flow, source.method, source.gamma)
    if flow.is_pair and explicit:
        found = replace(_for_a_pair(weights, explicit, *search), flow=flow)
        found = replace(found, condition=solve(flow, found.rates)) if found else found
    else:
        found = find_balance(weights, flow, *search)
    found = replace(found, method=assuming(found.method, assumptions(flow := found.flow or flow, problem)))
    if found.condition is None:
        return confirmed(found)
    letters = named_letters(found.condition, choose_names(flow, problem))
    return _with_accepted_forms(found, replace(found.condition, letters=letters))
