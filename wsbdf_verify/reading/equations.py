"""A method from an equation, or from lists with letters. A name, or lists of numbers, need none of this."""

from dataclasses import replace
from typing import Any

from ..exact.polynomials import poly, sign, vector
from ..methods.method import make_method, order
from ..proof import Method, Vector
from .hints import with_hints, with_likely_slips
from .lettered import scheme_of_lists
from .schemes.assign import read_scheme
from .schemes.problem import numbers_in, problem_of
from .schemes.scheme import SymbolicScheme
from .slips import Wording
from .unknowns import solve_order


def scheme_in(
    entries: dict[str, Any], wanted_order: Any, parameter: str = "", any_rows: bool = False
) -> SymbolicScheme:
    """The equation or the lists. With an order, their letters are solved for."""
    if isinstance(entries.get("equation"), SymbolicScheme):
        scheme = entries["equation"]
    elif "equation" in entries:
        scheme = read_scheme(entries["equation"], parameter, wanted_order is not None, any_rows)
    else:
        scheme = scheme_of_lists(entries["alpha"], entries["beta"], parameter if wanted_order is None else "")
    return scheme if wanted_order is None else solve_order(scheme, wanted_order, parameter)


def method_of(scheme: SymbolicScheme, has_other_gamma: bool) -> Method:
    """With its problem, which holds γ, and its hints."""
    scheme.require_no_letter_but("")
    alpha, beta, explicit = (poly(numbers_in(scheme, row or [])) for row in (scheme.alpha, scheme.beta, scheme.gamma))
    method, side = make_method(alpha, beta), sign(alpha.leading_coefficient())
    gamma = None if scheme.gamma is None else vector(explicit * side, len(scheme.alpha))
    problem = scheme.problem and replace(problem_of(scheme, scheme.problem), gamma=gamma)
    method = replace(method, hints=scheme.hints, from_equation=bool(problem), problem=problem, solving=scheme.solving)
    if gamma and has_other_gamma:
        method = with_hints(method, "The explicit half of the equation is not used, since the key gamma gives another.")
    return _with_slips(method, scheme, side)


def _slip_in(alpha: Vector, row: Vector, wording: Wording, side: int) -> tuple[str, ...]:
    """The hint on a likely slip in one more row, if there is one."""
    return with_likely_slips(Method(alpha, row), wording, side).hints


def _with_slips(method: Method, scheme: SymbolicScheme, side: int) -> Method:
    """With at most one hint on its weights: a slip in β, in γ or in a function; or else an inconsistent row."""
    if (problem := method.problem) is None:
        return with_likely_slips(method, sign=side)
    wording = Wording(problem.solution, problem.implicit, *scheme.oldest, scheme.has_a_value_twice)
    if not problem.is_pair:
        rows = [(doubt.name, tuple(side * c for c in numbers_in(scheme, doubt.row))) for doubt in scheme.doubts]
        slips = [hint for name, row in rows for hint in _slip_in(method.alpha, row, replace(wording, slope=name), side)]
        return with_hints(method, *slips[:1])
    found = with_likely_slips(method, wording, side)
    if found.hints == method.hints and problem.gamma and order(method):
        slips = [*_slip_in(method.alpha, problem.gamma, replace(wording, slope=problem.explicit), side)]
        found = with_hints(found, *(f"About the explicit half: {hint}" for hint in slips))
    return found if found.hints != method.hints else with_hints(method, *scheme.surplus_hints)
