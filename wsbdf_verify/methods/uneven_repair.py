"""The fewest changes of weights that give a formula on every grid the order that it has at equal steps.

Its defect E is linear in the function u. To be exact up to the degree p, it needs p + 1 free weights of values, or p of
slopes. Each free weight gets E of the polynomial that it alone sees among them, which is one of Lagrange's.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from itertools import combinations, islice
from typing import Any, Literal

from flint import fmpq_mpoly

from .uneven import GridFormula, Row, at_equal_steps, defects, grid_times, order_on_grids

MAX_STEPS = 5  # past this, the right weights fill pages
RowName = Literal["alpha", "beta", "gamma"]


def _with_row(formula: GridFormula, name: RowName, row: Row) -> GridFormula:
    change: dict[str, Any] = {name: row}
    return replace(formula, **change)


def _vanishing_at(times: Sequence[fmpq_mpoly], one: fmpq_mpoly) -> Row:
    """The coefficients of Π (t − t_m), the constant first."""
    found = [one]
    for time in times:
        found = [lower - time * same for lower, same in zip([0 * one, *found], [*found, 0 * one])]
    return found


def _corrected(formula: GridFormula, name: RowName, levels: Sequence[int]) -> GridFormula:
    """With the weights of one row corrected at these levels, and all rows over the new common denominator.

    For L_i = 1 at t_i and 0 at the other levels, α_i loses E(L_i). A slope's weight gains E(∫L_i)/τ_n.
    """
    times, one = grid_times(formula.alpha), formula.scale**0
    slopes = formula.beta if name == "alpha" else getattr(formula, name)
    of_powers = list(islice(defects(formula.alpha, slopes), len(levels) + 1))
    if name == "alpha":
        of_powers, unit = [-defect for defect in of_powers], one
    else:
        of_powers, unit = [defect / k for k, defect in enumerate(of_powers) if k], times[-1] - times[-2]
    changes = {}
    for i in levels:
        others = [times[m] for m in levels if m != i]
        top = sum((c * defect for c, defect in zip(_vanishing_at(others, one), of_powers)), 0 * one)
        bottom = reduce(fmpq_mpoly.__mul__, (times[i] - time for time in others), unit)
        shared = top.gcd(bottom)
        changes[i] = top / shared, bottom / shared
    common = reduce(lambda a, b: a * b / a.gcd(b), (bottom for _, bottom in changes.values()))
    alpha, beta, *gamma = ([w * common for w in row] for row in (formula.alpha, *formula.slopes))
    scaled = GridFormula(alpha, beta, gamma[0] if gamma else None, formula.scale * common)
    row = list(getattr(scaled, name))
    for i, (top, bottom) in changes.items():
        row[i] += top * (common / bottom)
    return _with_row(scaled, name, row)


def _corrections(formula: GridFormula, name: RowName, order: int) -> Iterator[GridFormula]:
    """One for each choice of levels. It brings in no more new levels than it must, and γ stays explicit."""
    row = getattr(formula, name)
    if name != "alpha" and sum(formula.alpha[1:], formula.alpha[0]) != 0:
        return  # no slope can mend the defect of a constant
    used, count = {j for j, w in enumerate(row) if at_equal_steps(w)}, order + (name == "alpha")
    is_explicit = name != "alpha" and row[-1] == 0
    for levels in combinations(reversed(range(len(row) - is_explicit)), count):
        if used <= set(levels) or used >= set(levels):
            found = _corrected(formula, name, levels)
            if order_on_grids(found.alpha, found.gamma if name == "gamma" and found.gamma else found.beta) >= order:
                yield found


def _as_at_equal_steps(formula: GridFormula, name: RowName) -> GridFormula:
    unit = formula.scale / at_equal_steps(formula.scale)
    return _with_row(formula, name, [unit * at_equal_steps(w) for w in getattr(formula, name)])


def changed_levels(given: GridFormula, right: GridFormula, name: RowName) -> list[int]:
    """Those at which the two have different weights in this row, the newest first."""
    pairs = enumerate(zip(getattr(given, name) or (), getattr(right, name) or ()))
    return [j for j, (old, new) in pairs if old * right.scale != new * given.scale][::-1]


def _with_right_implicit_half(formula: GridFormula, order: int) -> GridFormula | None:
    """One row is corrected, while the other stays or goes back to its weights at equal steps.

    A result that a theorem on stability covers comes first. Then one with few new terms, and then with few changes.
    """

    def rank(found: GridFormula) -> tuple[bool, int, int]:
        is_covered = found.keeps_alpha or (found.keeps_beta and order == found.steps)
        terms = sum(w != 0 for w in found.alpha + found.beta)
        changes = changed_levels(formula, found, "alpha") + changed_levels(formula, found, "beta")
        return not is_covered, terms, len(changes)

    candidates = [
        *_corrections(formula, "alpha", order),
        *_corrections(formula, "beta", order),
        *_corrections(_as_at_equal_steps(formula, "beta"), "alpha", order),
        *_corrections(_as_at_equal_steps(formula, "alpha"), "beta", order),
    ]
    return min(candidates, key=rank, default=None)


def with_orders(formula: GridFormula, orders: Sequence[int]) -> GridFormula | None:
    """The formula with at least these orders for its halves on every grid. None if none is found."""
    if formula.steps > MAX_STEPS:
        return None
    found = formula if formula.orders[0] >= orders[0] else _with_right_implicit_half(formula, orders[0])
    if found is None or found.gamma is None or found.orders[1] >= orders[1]:
        return found
    candidates = _corrections(found, "gamma", orders[1])
    return min(candidates, key=lambda right: len(changed_levels(formula, right, "gamma")), default=None)
