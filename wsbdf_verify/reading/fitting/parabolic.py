"""The places of the theorems for u′ + Au = f: those of `energy`, `variable` and `imex`.

A *term* is factor · operators · Σ row_j subject^j, where the *subject* is the solution, a function of it, or a forcing.
A *place* is a role that terms can play. The *mass* is the operator on u′, and a *form* is a fixed, self-adjoint
operator on the solution. A *slope* is a term that is not divided by the step.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction

from ...proof import Method, Vector
from ...proof.fit import Fit, is_data, multiple_of
from ...proof.term_forms import sign_as_a_form, why_not_a_form
from ...proof.term_text import times
from ...proof.terms import SchemeTerm
from .places import Request, TheoremPlace, fill, refuse_term, require_positive


def names_a_method(terms: Sequence[SchemeTerm]) -> bool:
    """Whether the equation has one slope and no operator; or two named slopes, one for each half of a pair."""
    slopes = [term for term in terms if term.factor.step_power >= 0]
    if any(term.operators or term.subject.has_operator for term in slopes):
        return False
    if any(term.subject.kind not in ("function", "sequence") for term in slopes):
        return False
    if len({term.subject for term in slopes}) == 1:
        return True
    is_a_pair = len(slopes) == 2 and not slopes[1].row[-1] and not any(term.shift for term in slopes)
    return is_a_pair and bool(slopes[0].row[-1]) and not slopes[0].subject.is_polynomial


def _is_a_form_with(row: Vector, step_power: int) -> Callable[[SchemeTerm], bool]:
    """The test for a form with a multiple of this row, and with this power of the step."""

    def takes(term: SchemeTerm) -> bool:
        return term.factor.step_power == step_power and not why_not_a_form(term) and bool(multiple_of(term, row))

    return takes


def _fit(request: Request, other: TheoremPlace, why_no_other: str) -> Fit | None:
    """Fill the mass, the operator A, and the place `other`. None if the equation only names a method.

    It is refused unless A has a term, and the mass and A are positive. The equation is negated if its mass is negative.
    `why_no_other` is the reason given for a term that `other` does not take.
    """
    method = request.method
    if names_a_method(request.terms):
        fill(
            request, [TheoremPlace("any", lambda term: not term.operators or not why_not_a_form(term))], why_not_a_form
        )
        return None

    def why(term: SchemeTerm) -> str:
        """Why no place takes the term."""
        if term.factor.step_power < 0:
            return why_not_a_form(term) or "stands without the step, but is not the time derivative"
        if term.factor.step_power > 0:
            return "has a higher power of the step"
        is_implicit = multiple_of(term, method.beta) and not is_data(term)
        return f"{why_not_a_form(term)}, and {why_no_other}" if is_implicit else why_no_other

    mass_place = _is_a_form_with(method.alpha, step_power=-1)
    operator_place = _is_a_form_with(method.beta, step_power=0)
    filled = fill(request, [TheoremPlace("mass", mass_place), TheoremPlace("operator", operator_place), other], why)
    if not filled["operator"]:
        candidates = [term for term in filled[other.name] if multiple_of(term, method.beta)] or filled[other.name]
        culprit = max(candidates, key=lambda term: bool(term.operators) or term.subject.has_operator)
        reason = why_not_a_form(culprit) or "does not have the weights beta"
        refuse_term(request, culprit, f"{reason}, and no other term can be the linear operator A, as in A u^{{n+1}}")
    mass = filled["mass"]
    side = -1 if all(sign_as_a_form(term) < 0 for term in mass) else 1
    require_positive(request, [times(term, side) for term in mass], "the factor of the time derivative")
    scale = side / (multiple_of(mass[0], method.alpha) or Fraction(1))
    operator = [times(term, scale * (multiple_of(term, method.beta) or 1)) for term in filled["operator"]]
    require_positive(request, operator, "A")
    return Fit([times(term, side) for term in mass], operator, [times(term, -scale) for term in filled[other.name]])


def fit_parabolic(method: Method, command: str) -> Fit | None:
    """For u′ + Au = f. The forcing may hold any other term."""
    forcing = TheoremPlace("forcing", lambda term: term.factor.step_power == 0)
    return _fit(Request(command, method), forcing, why_no_other="")


def fit_pair(method: Method, gamma: Vector) -> Fit | None:
    """For u′ + Au = g with an explicit g. Data may have other weights, if they can be shifted into one value of g."""
    request = Request("imex", method, gamma)
    explicit = [term for term in request.terms if term.factor.step_power == 0 and not term.row[-1]]
    at_a_combination = [term for term in explicit if term.subject.taken != "at levels"]

    def takes(term: SchemeTerm) -> bool:
        """Whether the term can be a part of g."""
        if term.factor.step_power != 0:
            return False
        if term.subject.kind == "constant" or (explicit and multiple_of(term, explicit[0].row)):
            return True
        return is_data(term) and sum(map(bool, gamma)) == 1

    found = _fit(
        request,
        TheoremPlace("explicit", takes),
        "lacks the weights of the explicit part; give it those, or leave it out",
    )
    for term in explicit:
        if at_a_combination and term.subject.kind == "function" and term.subject.taken != "once":
            refuse_term(request, term, "must be taken like every function: at the levels, or once at their combination")
    return found
