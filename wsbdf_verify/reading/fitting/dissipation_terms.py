"""How the linear terms of a gradient flow are grouped: into nonnegative operators, and into the Lipschitz function.

A linear term is operator · Σ row_j u^j. Its operator is a `Sum` of products of nonnegative letters, and a *single* is a
Sum of one product. N is the Lipschitz function, with the row γ. A *stabilization* has a row that adds up to 0. A *pair*
is u′ + Au + N(u) = 0 with one row for A, and an explicit N. `solution` is u itself, as a summand of N.
"""

from dataclasses import replace
from fractions import Fraction

from ...exact.nonnegative import nonnegative_part
from ...methods.method import extrapolated
from ...proof import Method, Vector
from ...proof.dissipation_terms import Flow, LinearTerm, Summand
from ...proof.sums import STEP, Role, Sum


def nonnegative_terms(signed: list[tuple[Vector, Sum]]) -> list[LinearTerm]:
    """The (row, operator) as terms with nonnegative operators: each sign goes into the row. Stabilizations come last.

    A square stays one term, since its negative part would cost more than the others pay.
    """
    totals: dict[Vector, Sum] = {}
    for row, operator in signed:
        totals[row] = totals.get(row, Sum()) + operator
    terms = []
    for row, total in totals.items():
        square = part.total if (part := nonnegative_part(total)) else Sum()
        if square:
            terms.append(LinearTerm(row, square))
        terms += [LinearTerm(row, single) for single in (total - square).positive.singles]
        terms += [LinearTerm(tuple(-c for c in row), single) for single in (total - square).negative.singles]
    return sorted(terms, key=lambda term: sum(term.row) == 0)


def with_explicit_part(flow: Flow, gamma: Vector, solution: Summand) -> Flow:
    """The flow with the row γ for N. Bounded linear terms with the row ±γ join N: u³ − u is one function.

    A term counts as bounded if it has no step, no derivative, and no operator that a term with another row has.
    """
    derivative, *others = flow.linear
    opposite = tuple(-c for c in gamma)
    elsewhere = [term for term in flow.linear if term.row not in (gamma, opposite)]
    unbounded = {letter for term in elsewhere for letter in term.operator.operators} | {STEP}
    kept, summands = [derivative], list(flow.lipschitz)
    for term in others:
        if term in elsewhere or any(x in unbounded or x.role == Role.DERIVATIVE for x in term.operator.letters):
            kept.append(term)
        else:
            summands.append(replace(solution, coefficient=term.operator * sum(term.row, Fraction(0))))
    return replace(flow, linear=tuple(kept), gamma=gamma, lipschitz=tuple(summands))


def as_a_pair(flow: Flow, solution: Summand) -> Flow:
    """A flow without functions as a pair, if it can be one; or else as it is.

    Its N is an explicit linear term, or else a further term with the extrapolated γ.
    """
    derivative, *others = flow.linear
    for term in others:
        gamma = tuple(c * sum(term.row) for c in term.row)
        if any(gamma) and (found := with_explicit_part(flow, gamma, solution)).is_pair and found.lipschitz:
            return found
    if others and (found := replace(flow, gamma=extrapolated(Method(derivative.row, others[0].row)))).is_pair:
        return found
    return flow


def with_one_operator(flow: Flow) -> Flow:
    """A pair, with the linear terms after the time derivative added up to one A. They all have the same row."""
    derivative, *others = flow.linear
    return replace(flow, linear=(derivative, LinearTerm(others[0].row, sum((t.operator for t in others), Sum()))))
