"""Solve the order conditions for the letters in a method, exactly. They are one linear system.

A method has order p if C_0 = … = C_p = 0, where k!·C_k = Σ j^k α_j − k Σ j^(k−1) β_j. An implicit-explicit scheme has
two *halves*, (α, β) and (α, γ), and both must meet them. The *parameter* is a letter that is to stay free.
"""

from bisect import bisect_left
from dataclasses import replace
from functools import cache
from typing import Any, NoReturn

from flint import fmpq, fmpq_mat

from ..checker import MAX_STEPS
from ..errors import InputError, quoted
from ..exact.polynomials import fraction
from ..methods.method import condition_row
from ..proof import Solving
from ..proof.notation import linear
from ..proof.origin import plain_name
from .hints import UNUSED_ORDER
from .schemes.scheme import Coefficients, SymbolicScheme
from .values import read_count


class _OrderSystem:
    """Affine expressions in the letters, as the rows of matrices.

    The columns are the letters in their order, then the parameter, then the constant. So elimination solves for the
    earliest letters, and never for the parameter.
    """

    def __init__(self, scheme: SymbolicScheme, parameter: str) -> None:
        self.scheme, self.context = scheme, scheme.alpha[0].context()
        self.columns = sorted(scheme.unknowns, key=lambda letter: plain_name(letter) == parameter)
        self.solvable = sum(plain_name(letter) != parameter for letter in self.columns)
        generators = dict(zip(scheme.letters, self.context.gens()))
        self.monomials = [generators[letter].monoms()[0] for letter in self.columns] + [(0,) * self.context.nvars()]
        self.pairs = [self.matrix(scheme.alpha + half) for half in (scheme.beta, scheme.gamma) if half]

    def matrix(self, expressions: Coefficients) -> fmpq_mat:
        """A row of coefficients for each expression."""
        tables = [p.to_dict() for p in expressions]
        return fmpq_mat([[table.get(monomial, 0) for monomial in self.monomials] for table in tables])

    def expressions(self, rows: list[list[fmpq]]) -> Coefficients:
        """The inverse of `matrix`."""
        return [self.context.from_dict({m: c for m, c in zip(self.monomials, row) if c}) for row in rows]

    def text(self, row: list[fmpq]) -> str:
        """An expression in the notation of a document, with the letters in the order in which they were written."""
        coefficients = dict(zip([*self.columns, ""], row))
        return linear(
            (fraction(coefficients[name]), name) for name in [*self.scheme.letters, ""] if name in coefficients
        )

    def conditions(self, k: int) -> list[list[fmpq]]:
        """k!·C_k for each half. C_0 is the same for both."""
        weights = fmpq_mat([condition_row(len(self.scheme.alpha) - 1, k)])
        pairs = self.pairs[:1] if k == 0 else self.pairs
        return [(weights * pair).entries() for pair in pairs]

    def solution(self, conditions: list[list[fmpq]]) -> fmpq_mat | None:
        """Row j is the letter j in terms of the free letters. None if the conditions contradict each other."""
        size = len(self.monomials)
        rows = [[fmpq(int(i == j)) for j in range(size)] for i in range(size)]
        reduced, rank = fmpq_mat(len(conditions), size, [c for row in conditions for c in row]).rref()
        for row in reduced.tolist()[:rank]:
            pivot = next(j for j, c in enumerate(row) if c)
            if pivot >= self.solvable:
                return None
            rows[pivot] = [fmpq(0) if j == pivot else -c for j, c in enumerate(row)]
        return fmpq_mat(rows)

    def substituted(self, expressions: Coefficients, solution: fmpq_mat) -> Coefficients:
        return self.expressions((self.matrix(expressions) * solution).tolist())

    def lost_coefficients(self, solution: fmpq_mat) -> str:
        """The name of those that a method needs, but that this solution makes zero."""
        rows, size = (self.pairs[0] * solution).tolist(), len(self.scheme.alpha)
        if not any(rows[size - 1]):
            return "$α_q$"
        return "" if any(map(any, rows[size:])) else "all of $β$"

    def obstacle(self, met: list[list[fmpq]], following: list[list[fmpq]]) -> str:
        """Why the following conditions cannot be added to those that are met."""
        solution = self.solution(met)
        for k, condition in enumerate(following, 1):
            found = self.solution(met + following[:k])
            if found is None and solution is not None:
                return f"would need ${self.text((fmpq_mat([condition]) * solution).entries())} = 0$"
            solution = found
        return f"would make {self.lost_coefficients(solution) if solution else 'all coefficients'} zero"


def _spoken(text: str) -> str:
    return plain_name(text).replace("$", "")


def _wanted(order: Any) -> int | None:
    """The order as a number, or None for "max"."""
    if str(order).strip().lower() == "max":
        return None
    try:
        return read_count(order, "the order", 1, 2 * MAX_STEPS)
    except InputError:
        raise InputError(
            f"the order is {quoted(order)}, but it must be max, or a whole number from 1 to {2 * MAX_STEPS}"
        ) from None


def _with_values(solving: Solving) -> str:
    """The clause ", with a = 1, …" of a message; empty if no letter was solved for."""
    listed = ", ".join(f"{name} = {value}" for name, value in solving.solved if name != value)
    return _spoken(f", with {listed}") if listed else ""


def _refuse_the_order(solving: Solving, wanted: int, free_parameter: str) -> NoReturn:
    """Say that the order is out of reach, which is the highest, and what stands in the way."""
    best, advice = "the method cannot be consistent", "correct a coefficient, or put a letter in its place"
    if solving.order > 0:
        best, advice = f"the highest is {solving.order}{_with_values(solving)}", f"ask for --order {solving.order}"
    freely = f" with {free_parameter} free" if free_parameter else ""
    raise InputError(f"order {wanted} cannot be reached{freely}: {best}, and {_spoken(solving.obstacle)}; {advice}")


def _refuse_free_letters(solving: Solving, left: list[str]) -> NoReturn:
    """Say which letters the conditions leave free, and how to fix or sweep them."""
    advice = "write numbers for all but one, and add --for"
    if len(left) == 1:
        advice = f"give `method` or `check` its interval, as in --for {left[0]} -inf inf"
    if not solving.obstacle:
        advice += f", or ask for --order {solving.order + 1} or --order max"
    raise InputError(f"order {solving.order} leaves {', '.join(left)} free{_with_values(solving)}; {advice}")


def _solved(system: _OrderSystem, normalization: Coefficients, wanted: int | None) -> tuple[SymbolicScheme, Solving]:
    """The scheme solved for the wanted order, or else for the highest; and the record of how.

    The highest is −1 if not even C_0 can vanish. The `normalization` holds further expressions that must be 0.
    """
    scheme, conditions = system.scheme, cache(system.conditions)

    def up_to(order: int) -> list[list[fmpq]]:
        first = system.matrix(normalization).tolist() if normalization and order >= 0 else []
        return first + [row for k in range(order + 1) for row in conditions(k)]

    def is_out_of_reach(order: int) -> bool:
        found = system.solution(up_to(order))
        return found is None or bool(system.lost_coefficients(found))

    highest = 2 * len(scheme.alpha) if wanted is None else wanted  # no method of q steps has an order above 2q
    reached = bisect_left(range(highest + 1), True, key=is_out_of_reach) - 1  # the last order within reach
    met, obstacle = up_to(reached), ""
    if reached != wanted:
        obstacle = f"the condition for order {reached + 1} {system.obstacle(met, up_to(reached + 1)[len(met) :])}"
    solution = system.solution(met)
    if solution is None:
        raise ArithmeticError("conditions that were met have no solution")
    values = dict(zip(system.columns, solution.tolist()))
    solving = Solving(
        reached,
        tuple(f"{system.text(row)} = 0" for row in met if any(row)),
        tuple((name, system.text(values[name])) for name in scheme.unknowns),
        obstacle,
        tuple((name, fraction(row[-1])) for name, row in values.items() if not any(row[:-1])),
    )
    result = replace(
        scheme,
        alpha=system.substituted(scheme.alpha, solution),
        beta=system.substituted(scheme.beta, solution),
        gamma=scheme.gamma and system.substituted(scheme.gamma, solution),
        terms=tuple((term, system.substituted(row, solution)) for term, row in scheme.terms),
    )
    return result, solving


def solve_order(scheme: SymbolicScheme, order: Any, parameter: str = "") -> SymbolicScheme:
    """The scheme with its letters replaced, so that it has this order or "max". Only the parameter may be left."""
    wanted, unknowns = _wanted(order), [plain_name(letter) for letter in scheme.unknowns]
    if not unknowns:
        return replace(scheme, hints=(*scheme.hints, UNUSED_ORDER))
    if any(p.total_degree() > 1 for p in scheme.coefficients) or scheme.divisors:
        raise InputError(
            f"the letters {', '.join(unknowns[:8])} are multiplied or divided by each other, but the order "
            "conditions are solved only for letters that enter linearly; call each coefficient by one letter"
        )
    system, normalization, hints = _OrderSystem(scheme, parameter), [], scheme.hints
    if not any(row[-1] for row in system.matrix(scheme.coefficients).tolist()):
        normalization = [scheme.alpha[-1] - 1]
        hints = (*hints, "No coefficient is a number, so the newest α is taken to be 1.")
    result, solving = _solved(system, normalization, wanted)
    if solving.order < (wanted or 1):
        _refuse_the_order(solving, wanted or 1, parameter if parameter in unknowns else "")
    left = [plain_name(letter) for letter in result.unknowns]
    if left and left != [parameter]:
        _refuse_free_letters(solving, left)
    return replace(result, hints=hints, solving=solving)
