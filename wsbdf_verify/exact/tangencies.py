"""Where the optimum of a program with constraints on an interval touches them. This only proposes points.

At each such place a constraint and its derivative vanish, and the cost is a positive combination of the active rows.
Newton's method solves these equations for the optimum, the weights and the places together.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import arb, arb_mat, arb_poly, fmpq, fmpq_poly, fmpz

from .enclosures import midpoint, precision

_STEPS = 10
_SETTLED = 2.0**-15  # a step, beside the distance to the nearer end; the next would be about its square


@dataclass(frozen=True)
class Contact:
    """A guess at a place where parts[0] + Σ y_j parts[j] touches zero, and at its weight."""

    parts: Sequence[fmpq_poly]
    place: fmpq
    weight: fmpq


def tangencies(
    cost: Sequence[int], fixed: list[list[fmpz]], contacts: list[Contact], y: Sequence[fmpq], bits: int
) -> list[fmpq]:
    """A place for each contact, with the fixed rows active too; none if the iteration from y goes astray."""
    size, count = len(cost), len(contacts)
    with precision(bits):
        curves = [[arb_poly(part) for part in contact.parts] for contact in contacts]
        slopes = [[curve.derivative() for curve in parts] for parts in curves]
        point, places = [arb(c) for c in y], [arb(contact.place) for contact in contacts]
        weights = [arb(contact.weight) for contact in contacts]
        for _ in range(_STEPS if contacts else 0):
            rows = [[p(x) for p in parts] for group in (slopes, curves) for parts, x in zip(group, places)] + fixed
            # The unknowns: y; for each contact, its weight times its step; the weights of the contacts and fixed rows.
            equations = [[*row[1:], *[0] * len(rows)] for row in rows]
            for i, (parts, x) in enumerate(zip(slopes, places)):
                slope = sum((p * c for p, c in zip(parts[1:], point)), parts[0])
                equations[i][size + i] = slope.derivative()(x) / weights[i]
            equations += [[*[0] * size, *(row[j] for row in rows)] for j in range(1, size + 1)]
            right = arb_mat([[-row[0]] for row in rows] + [[c] for c in cost])
            try:
                found = arb_mat(equations).solve(right, algorithm="approx").mid().entries()
            except ZeroDivisionError:
                break
            point, weights = found[:size], found[size + count : size + 2 * count]
            steps = [product / weight for product, weight in zip(found[size:], weights)]
            places = [(x + step).mid() for x, step in zip(places, steps)]
            if not all(weight > 0 and abs(x) < 1 for weight, x in zip(weights, places)):
                break
            if all(abs(step) < (1 - abs(x)) * _SETTLED for step, x in zip(steps, places)):
                return [midpoint(x) for x in places]
    return []
