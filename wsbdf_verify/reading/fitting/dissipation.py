"""The places of the theorem on gradient flows, filled with the terms of a pasted scheme.

The flow is Σ B_k ρ_k·u + γ·N(u) + K(uⁿ) = g, once the *mobility*, the operator before every function, is divided out. N
has a Lipschitz constant, and K is taken at the newest value; see docs/nonlinear.md. A *term* of the scheme is
factor · operators · Σ row_j subject^j, where the *subject* is the solution, a function of it, or a forcing.
"""

from dataclasses import replace
from fractions import Fraction

from ...proof import Method, Problem, Vector
from ...proof.dissipation_terms import Flow, LinearTerm, Summand
from ...proof.sums import Letter, Role, Sum
from ...proof.term_forms import is_mixed, order_in_space, sign_as_a_form
from ...proof.term_text import times
from ...proof.terms import SchemeTerm
from .dissipation_letters import Letters, coefficient, is_function, is_self_adjoint, is_time_derivative, read_letters
from .dissipation_terms import as_a_pair, nonnegative_terms, with_explicit_part, with_one_operator
from .places import Request, TheoremPlace, fill, refuse_term

_NO_FLOW = "so the terms are no gradient flow of the form that is covered"


def has_one_bare_slope(problem: Problem) -> bool:
    """Whether its one term beside the difference is a function or sequence without letters or operators.

    So is that of y_{n+1} = y_n + h f_n, which names a method. With a factor, the step bound would be another.
    """
    terms = problem.terms
    if any(term.operators or term.factor.letters or term.subject.has_operator for term in terms):
        return False
    return len(terms) == 2 and is_function(terms[1]) and terms[1].factor.step_power == 0


def _why_not(term: SchemeTerm, functions: int) -> str:
    """Why a term has no place in a scheme with so many functions and sequences. Empty if it has one."""
    subject, step_power = term.subject, term.factor.step_power
    if subject.varies or term.shift or any(operator.varies for operator in term.operators):
        return f"depends on the time or on another sequence, {_NO_FLOW}"
    if subject.has_operator:
        return "has a derivative or another operator inside a function, so that no Lipschitz constant bounds it"
    if order_in_space(term) % 2 or any(operator.order * operator.power % 2 for operator in term.operators):
        return f"has a derivative of odd order, which is not self-adjoint, {_NO_FLOW}"
    if is_mixed(term):
        return "has a mixed derivative, which has no sign; give the whole operator one name"
    if subject.kind == "solution":
        return "" if step_power >= 0 or is_time_derivative(term) else "is divided by the step, but is no difference"
    if step_power:
        return "is not linear in the solution, and has another power of the step"
    if subject.taken == "at combinations":
        return "takes a function at several combinations of values; take it at the levels, or at one combination"
    if not sum(term.row):
        return "has weights that add up to zero, as only those of a linear term may"
    is_short_for_a_function = functions == 1 and not term.row[-1] and subject.may_be_a_function
    if subject.kind == "sequence" and not is_short_for_a_function:
        return "is taken for a forcing that depends on the time; write a function of the solution as in f(u^n)"
    return ""


def _with_coefficient_inside(term: SchemeTerm, linear: list[SchemeTerm]) -> SchemeTerm:
    """In a(x)f(u) the coefficient belongs to the function, unless it is a mobility that a linear term has too."""
    is_a_coefficient = [not operator.order and not operator.base for operator in term.operators]  # it is no bare letter
    if not any(is_a_coefficient[-1:]):
        return term
    *outer, last = term.operators
    if last.power != 1 or any(other.operators[:1] == (last,) for other in linear):
        return term
    subject = replace(term.subject, text=f"{last.name} {term.subject.text}", power=None)  # no plain u^k any more
    return replace(term, operators=tuple(outer), subject=subject)


def _placed(request: Request) -> tuple[list[SchemeTerm], list[SchemeTerm], list[SchemeTerm]]:
    """The linear terms, with the time derivative first and positive; the functions; and the forcings."""
    count = sum(map(is_function, request.terms))

    def of_kind(*kinds: str) -> TheoremPlace:
        return TheoremPlace(kinds[0], lambda term: term.subject.kind in kinds and not _why_not(term, count))

    places = [of_kind("solution"), of_kind("function", "sequence"), of_kind("constant")]
    linear, functions, forcings = fill(request, places, lambda term: _why_not(term, count)).values()
    first = linear[0]
    if not is_time_derivative(first) or first.row[-1] <= 0 or sum(j * c for j, c in enumerate(first.row)) != 1:
        refuse_term(request, first, "is no consistent time derivative")
    functions = [_with_coefficient_inside(term, linear) for term in functions]
    side = sign_as_a_form(first)
    return (
        [times(term, side) for term in linear],
        [times(term, side) for term in functions],
        [times(term, side) for term in forcings],
    )


def _operator_in(single: Sum) -> Sum:
    """The operators of a sum that is one product, without its numbers."""
    ((letters, _),) = single.parts
    return Sum.of(1, *((letter, power) for letter, power in letters if letter.is_operator))


def _mobility(request: Request, functions: list[SchemeTerm], letters: Letters) -> Sum:
    """The operator before every function, with the capitals that stand beside it as numbers.

    It holds the function's number too, so that L is that of f and not of 100f; unless a term beside f has none.
    """
    found = [_operator_in(coefficient(term, letters)) for term in functions]
    for term, operator in zip(functions, found):
        if operator != found[0] or not is_self_adjoint(term, mobility=(), letters=letters):
            refuse_term(request, term, f"is not under one mobility with every other function, {_NO_FLOW}")
    if not functions:
        return Sum.of(1)
    first = functions[0]
    beside = [
        abs(term.factor.number) for term in request.terms if term.row == first.row and term.operators == first.operators
    ]
    number = 1 if 1 in beside else abs(first.factor.number)
    return found[0] * Sum.of(number, *(_capital_numbers(first, letters) if found[0].operators else ()))


def _capital_numbers(term: SchemeTerm, letters: Letters) -> list[tuple[Letter, int]]:
    """The capitals of the term that are taken for numbers, each with its power."""
    capitals = [(letters[operator.name], operator.power) for operator in term.operators if not operator.order]
    return [(letter, power) for letter, power in capitals if letter.role == Role.NUMBER]


def _functions_by_place(request: Request, functions: list[SchemeTerm]) -> tuple[list[SchemeTerm], list[SchemeTerm]]:
    """The functions of N, which must all be taken alike; and those of K, at the newest value alone."""
    lipschitz = [term for term in functions if any(term.row[:-1])]
    for term in lipschitz:
        if (term.row, term.subject.taken) != (lipschitz[0].row, lipschitz[0].subject.taken):
            reason = "is not taken like the other function; all but those at the newest value need the same weights"
            refuse_term(request, term, reason)
    return lipschitz, [term for term in functions if term not in lipschitz]


def _require_an_energy(request: Request, linear: list[SchemeTerm], letters: Letters) -> None:
    """The highest derivative must be able to damp, or the energy has no lower bound."""
    lasting = [term for term in linear if sum(term.row) and not term.factor.step_power and order_in_space(term)]
    highest = [term for term in lasting if order_in_space(term) == max(map(order_in_space, lasting))]
    if highest and not sum((coefficient(term, letters) for term in highest), Sum()).positive:
        reason = "has the sign of the backward heat equation, for positive letters and a nonnegative -Δ"
        refuse_term(request, highest[0], f"{reason}, so the terms are no gradient flow whose energy is bounded below")


def fit_flow(method: Method, gamma: Vector, is_gamma_given: bool) -> Flow:
    """The flow of a pasted scheme, or a refusal that names a term. A γ that is given replaces that of the equation.

    It is for the schemes that `has_one_bare_slope` does not take.
    """
    request = Request("dissipation", method, gamma)
    linear, functions, forcings = _placed(request)
    letters = read_letters([*linear, *functions, *forcings])
    mobility = _mobility(request, functions, letters)
    lipschitz, newest = _functions_by_place(request, functions)
    _require_an_energy(request, linear, letters)
    for term in linear:
        if not is_self_adjoint(term, functions[0].operators if functions else (), letters):
            refuse_term(
                request,
                term,
                "has two operators beyond the mobility, so the terms are no gradient flow unless they commute",
            )
    if forcings and any(letter.role == Role.DERIVATIVE for letter in mobility.letters):
        refuse_term(
            request, forcings[0], "is a forcing beside a mobility that is a derivative; move it into the function"
        )

    def padded(row: Vector) -> Vector:
        return (Fraction(0),) * (len(gamma) - len(row)) + row

    def summands(terms: list[SchemeTerm]) -> tuple[Summand, ...]:
        return tuple(Summand(coefficient(term, letters) / mobility, term.subject) for term in terms)

    derivative, *others = [(padded(term.row), coefficient(term, letters) / mobility) for term in linear]
    terms = LinearTerm(*derivative), *nonnegative_terms(others)
    scalars = {Letter(Role.NUMBER, name) for term in request.terms for name, _ in term.factor.letters}
    used = tuple(sorted({*letters.values(), *scalars}))
    flow = Flow(terms, mobility, None, summands(lipschitz), summands(newest), summands(forcings), used)
    solution = Summand(Sum.of(1), linear[0].subject)
    if lipschitz:
        flow = with_explicit_part(flow, padded(lipschitz[0].row), solution)
    elif not newest:
        flow = as_a_pair(flow, solution)
    if is_gamma_given and (given := tuple(c / sum(gamma) for c in gamma)) != flow.gamma:
        flow = replace(flow, gamma=given, is_gamma_given=True)
    return with_one_operator(flow) if flow.is_pair else flow


def weights_of(flow: Flow, read: Method, gamma: Vector) -> tuple[Method, Vector | None]:
    """The method of the time derivative and of the stiffest implicit term, or else of the newest value; and γ.

    A pair that was read as one keeps the scale at which it was written.
    """
    derivative, *others = flow.linear
    implicit = [term for term in others if sum(term.row) == 1 and (term.row[-1] or flow.is_pair)]
    stiffest = max(implicit, key=lambda term: term.operator.degree, default=None)
    beta = stiffest.row if stiffest else (*[Fraction(0)] * read.steps, Fraction(1))
    as_read = [tuple(c / sum(read.beta) for c in row) for row in (read.alpha, read.beta, gamma)]
    if flow.is_pair and as_read == [derivative.row, beta, flow.gamma]:
        return read, gamma
    problem = read.problem and replace(read.problem, is_pair=False, gamma=flow.gamma if flow.lipschitz else None)
    return replace(read, alpha=derivative.row, beta=beta, problem=problem), flow.gamma
