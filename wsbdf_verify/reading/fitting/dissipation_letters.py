"""What the letters of a gradient flow are taken for: numbers or operators, and with which sign.

A *term* is factor · operators · Σ row_j subject^j, where the *subject* is the solution, a function of it, or a forcing.
The *mobility* M is the operator before every function. A *stabilization* is a term, other than the time derivative,
whose row adds up to zero.
"""

from collections.abc import Sequence
from dataclasses import replace
from math import prod

from ...proof.sums import STEP, Letter, Role, Sum
from ...proof.terms import Operator, SchemeTerm
from ..conventions import is_capital

Letters = dict[str, Letter]  # by name


def is_time_derivative(term: SchemeTerm) -> bool:
    return term.subject.kind == "solution" and term.factor.step_power == -1 and sum(term.row) == 0


def is_function(term: SchemeTerm) -> bool:
    return term.subject.kind in ("function", "sequence")


def _as_power(operator: Operator) -> Operator:
    """A derivative of even order as a power of the simplest one, such as ∂_xx for ∂_xxxx, or ∇² for ∇⁴."""
    if operator.base == "∂" and len(set(operator.letters)) == 1:
        name = f"∂_{{{operator.letters[0] * 2}}}"
        return Operator(name, order=2, power=operator.order * operator.power // 2, base=operator.base)
    if operator.order % 2:
        return replace(operator, name=f"{operator.name}^{{2}}", order=2 * operator.order, power=operator.power // 2)
    return operator


def _operators(term: SchemeTerm) -> list[Operator]:
    return [_as_power(operator) for operator in term.operators]


def _capitals(operators: Sequence[Operator]) -> list[str]:
    """The names of the operators that may be numbers. A coefficient such as a(x) or K(x) is none."""
    return [part.name for part in operators if not part.order and part.base and is_capital(part.base)]


def _beyond_mobility(operators: list[Operator], mobility: list[Operator]) -> list[Operator]:
    """The product M⁻¹·operators. Only an operator that stands first cancels, since they need not commute."""
    inverse = [replace(part, power=-part.power) for part in reversed(mobility)]
    merged: list[Operator] = []
    for part in inverse + operators:
        power = part.power + (merged.pop().power if merged and merged[-1].name == part.name else 0)
        if power:
            merged.append(replace(part, power=power))
    return merged


def _must_be_numbers(product: list[Operator]) -> list[str]:
    """Two operators make no self-adjoint product. So all capitals are numbers, but for a last one among capitals."""
    capitals = _capitals(product)
    if len(capitals) < len(product):
        return capitals
    return [name for name in capitals[:-1] if name != capitals[-1]]


def _numbers(terms: Sequence[SchemeTerm]) -> set[str]:
    """The capitals that are taken for numbers: those of a stabilization alone, and those beside another operator."""
    main = [term for term in terms if is_time_derivative(term) or sum(term.row) != 0]
    in_main = {name for term in main if term.subject.kind != "constant" for name in _capitals(term.operators)}
    numbers = {name for term in terms for name in _capitals(term.operators)} - in_main

    def remaining(term: SchemeTerm) -> list[Operator]:
        return [operator for operator in _operators(term) if operator.name not in numbers]

    functions = [term for term in terms if is_function(term)]
    for term in functions:
        numbers.update(_must_be_numbers(remaining(term)))
    if len({tuple(remaining(term)) for term in functions}) > 1:
        numbers.update(name for term in functions for name in _capitals(term.operators))
    for term in terms:
        mobility = remaining(functions[0]) if functions else []
        numbers.update(_must_be_numbers(_beyond_mobility(remaining(term), mobility)))
    return numbers


def coefficient(term: SchemeTerm, letters: Letters) -> Sum:
    """The factor times the operators, in letters none of which is negative."""
    scalars = ((Letter(Role.NUMBER, name), power) for name, power in term.factor.letters)
    powers = [(letters[operator.name], operator.power) for operator in _operators(term)]
    sign = prod(-1 for letter, power in powers if letter.negated and power % 2)
    return Sum.of(sign * term.factor.number, (STEP, term.factor.step_power), *scalars, *powers)


def is_self_adjoint(term: SchemeTerm, mobility: Sequence[Operator], letters: Letters) -> bool:
    """Whether the term has at most one operator, once the mobility is divided out."""
    own, divided = (
        [operator for operator in map(_as_power, operators) if letters[operator.name].is_operator]
        for operators in (term.operators, mobility)
    )
    return len(_beyond_mobility(own, divided)) <= 1


def read_letters(terms: Sequence[SchemeTerm]) -> Letters:
    """The role and the sign of each operator, for terms whose time derivative is the first, with a positive factor.

    −Δ is nonnegative. An operator L or D is negative if that makes its first term positive, as in u′ = Lu + N(u).
    """
    numbers, letters = _numbers(terms), {}
    for operator in (operator for term in terms for operator in _operators(term)):
        role = Role.DERIVATIVE if operator.order else Role.NUMBER if operator.name in numbers else Role.OPERATOR
        is_negative = operator.order % 4 == 2 and operator.base != "∇×"
        letters[operator.name] = Letter(role, operator.name, negated=is_negative)
    signed = {operator.name for term in terms for operator in term.operators if operator.is_signed}
    unsettled = {name for name in signed if letters[name].role == Role.OPERATOR}
    linear = [
        term for term in terms if term.subject.kind == "solution" and (sum(term.row) != 0 or is_time_derivative(term))
    ]
    for term in sorted(linear, key=lambda term: not term.row[-1]):
        odd = [operator.name for operator in term.operators if operator.name in unsettled and operator.power % 2]
        if odd and coefficient(term, letters).negative:
            letters[odd[-1]] = replace(letters[odd[-1]], negated=True)
        unsettled -= set(odd)
    return letters
