"""A term as a bilinear form: whether it can be self-adjoint, and which sign it has.

A *term* is factor · operators · Σ row_j subject^j, where the *factor* is a number times scalar letters, and the
*subject* is the solution, a function of it, or a forcing. Its *order* counts its derivatives in space.
"""

from collections import Counter
from fractions import Fraction

from .terms import SchemeTerm


def order_in_space(term: SchemeTerm) -> int:
    return sum(operator.order * operator.power for operator in term.operators)


def sign_as_a_form(term: SchemeTerm) -> int:
    """That of (term·v, v), for positive letters and a nonnegative −Δ. The term has an even order."""
    curls = sum(operator.power for operator in term.operators if operator.base == "∇×")  # ∇×∇× is nonnegative
    return (1 if term.factor.number > 0 else -1) * (-1 if (order_in_space(term) - curls) % 4 else 1)


def may_be_negative(term: SchemeTerm) -> bool:
    """Whether its operator has a name that is usual for a negative one, as in u′ = Lu + N(u)."""
    if order_in_space(term):
        return False
    return any(operator.is_signed for operator in term.operators)


def why_not_a_form(term: SchemeTerm) -> str:
    """Why the term is no fixed, self-adjoint operator on the solution. Empty if it may be one."""
    if term.subject.kind == "function":
        if term.subject.varies:
            return "depends on the time or on another sequence"
        return "is not linear, or not known to be self-adjoint" if term.subject.has_operator else "is not linear"
    if term.subject.kind != "solution":
        return "does not act on the solution"
    if any(operator.varies for operator in term.operators):
        return "depends on the time, but the theorem needs a fixed operator"
    if order_in_space(term) % 2:
        return "has an odd number of derivatives, and so is not self-adjoint"
    return ""


def is_mixed(term: SchemeTerm) -> bool:
    """Whether it has an odd number of derivatives along some direction, as u_{xy} has."""
    return any(count % 2 for count in Counter(_directions(term)).values())


def _directions(term: SchemeTerm) -> str:
    """The directions of its derivatives, as xy for u_{xy}. Empty for Δ, which has none of its own."""
    along = (found.letters * found.power for found in term.operators if found.order and found.base)
    return "".join(sorted(letter for letters in along for letter in letters))


def _indefinite_term(terms: list[SchemeTerm]) -> SchemeTerm | None:
    """A mixed second derivative that outweighs the others: a u_xx + b u_xy + c u_yy has a sign only if b² ≤ 4ac.

    The terms are of order 2. They are compared only if they differ in nothing but their numbers and directions.
    """
    operators = [operator for term in terms for operator in term.operators]
    has_a_coefficient = any(not operator.order or not operator.base for operator in operators)
    if has_a_coefficient or len({term.factor.letters for term in terms}) > 1:
        return None

    def number(*directions: str) -> Fraction:
        return sum((term.factor.number for term in terms if _directions(term) in directions), Fraction(0))

    for term in (term for term in terms if len(set(_directions(term))) == 2):
        x, y = list(_directions(term))
        if number(x + y) ** 2 > 4 * number(x + x, "") * number(y + y, ""):
            return term
    return None


def skew_term(terms: list[SchemeTerm]) -> SchemeTerm | None:
    """The A^T of A − A^T: an operator and its adjoint have no self-adjoint difference."""
    factors = {term.operators[0].name: term.factor for term in terms if len(term.operators) == 1}
    for term in terms:
        other = term.operators[0].adjoint_of if len(term.operators) == 1 else ""
        if other in factors and factors[other].number * term.factor.number < 0:
            return term
    return None


def negative_term(terms: list[SchemeTerm]) -> SchemeTerm | None:
    """A term that keeps the sum from being positive, if there is one. Only the highest order is judged.

    The sum may have terms of both signs, as (1 + Δ)² and νΔ − κΔ have. It fails if each term of the highest order is
    negative or mixed; or if one is a negative, unmixed derivative without a letter, which could make it small.
    """
    order = max(map(order_in_space, terms))
    highest = [term for term in terms if order_in_space(term) == order]
    negative = [term for term in highest if sign_as_a_form(term) < 0 and not may_be_negative(term)]
    if all(term in negative or is_mixed(term) for term in highest):
        return highest[0]
    if not order:
        return None
    if order == 2 and (mixed := _indefinite_term(highest)):
        return mixed
    for term in negative:
        has_no_constant = not term.factor.letters and all(operator.order for operator in term.operators)
        if has_no_constant and not is_mixed(term):
            return term
    return None
