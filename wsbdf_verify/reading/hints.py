"""Hints on a method, such as likely slips in its coefficients. A hint never changes a verdict."""

from bisect import bisect_left
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

from flint import fmpq_mat

from ..exact.polynomials import fraction, rational, simplest_between
from ..methods.method import condition_row, order
from ..proof import Method, Vector
from ..proof.notation import exact_decimal

if TYPE_CHECKING:
    from .slips import Wording

UNUSED_ORDER = "The order that was asked for is not used: no coefficient is unknown."
_PLAINLY_EXACT = 16  # denominators up to this, as in 0.5 or 0.375, are no sign of rounding
_FRACTIONS = "give exact fractions in place of the decimals."


def with_hints(method: Method, *hints: str) -> Method:
    return replace(method, hints=(*method.hints, *hints))


def with_likely_slips(method: Method, wording: "Wording | None" = None, sign: int = 1) -> Method:
    """With one more hint, and a repair. `wording` is for an equation, and `sign` restores the user's signs."""
    p, near, repair = order(method), _order_within_rounding(method), None
    backwards = Method(method.alpha[::-1], method.beta[::-1])
    if p < 2:
        from .slips import likely_repair

        repair = likely_repair(method, wording, sign, near if wording else max(near, order(backwards)))
    if near > p and (exact := _exact_method(method, near)) and not (repair and repair.order > near):
        from .slips import rounding_repair

        repair = rounding_repair(method, exact, wording, sign)
        hints = [repair.change]
    elif repair:
        hints = [f"There may be a slip. {repair.change}"]
    elif near > p:
        hints = [f"The method is within rounding of one of order {near}: {_FRACTIONS}"]
    else:
        hints = [] if p or wording else _reversal_hints(backwards)
    return replace(method, hints=(*hints, *method.hints), repair=repair)


def _reversal_hints(backwards: Method) -> list[str]:
    if order(backwards):
        return ["The method is consistent with both lists reversed: lists run from the oldest value to the newest."]
    if near := _order_within_rounding(backwards):
        return [f"With both lists reversed, the method is within rounding of one of order {near}: {_FRACTIONS}"]
    return []


def _uncertainties(values: Vector) -> list[Fraction]:
    """How far rounding may have moved each value, if all were cut to the same decimals or significant digits."""
    texts = [None if c in (-1, 0, 1) else exact_decimal(c) for c in values]
    decimals = [Decimal(text) for c, text in zip(values, texts) if text and c.denominator > _PLAINLY_EXACT]
    if not decimals:
        return [Fraction(0)] * len(values)
    last = min(int(d.as_tuple().exponent) for d in decimals)
    digits = max(len(d.as_tuple().digits) for d in decimals)
    # Long decimals come from floats, which carry some round-off beyond their last place.
    round_off = Fraction(1, 2**44) if digits >= 15 else Fraction(1, 2**22) if 7 <= digits <= 9 else 0

    def uncertainty(value: Fraction, text: str) -> Fraction:
        place = max(last, Decimal(text).adjusted() - digits + 1)
        return max(Fraction(10) ** place, abs(value) * round_off)

    return [uncertainty(value, text) if text else Fraction(0) for value, text in zip(values, texts)]


def _order_within_rounding(method: Method) -> int:
    """The highest order that a change of less than one uncertainty, in the root mean square, can give."""
    values = method.alpha + method.beta
    uncertainties = _uncertainties(values)
    count, least = sum(map(bool, uncertainties)), order(method)

    def out_of_reach(p: int) -> bool:
        conditions = [condition_row(method.steps, k) for k in range(p + 1)]
        defects = fmpq_mat(conditions) * fmpq_mat([[rational(c)] for c in values])
        scaled = fmpq_mat([[rational(u) * c for u, c in zip(uncertainties, row)] for row in conditions])
        # The least change has the squared norm defects·y, where (scaled scaledᵀ) y = defects.
        gram = (scaled * scaled.transpose()).tolist()
        reduced, rank = fmpq_mat([[*row, d] for row, d in zip(gram, defects.entries())]).rref()
        pivots = [next(j for j in range(p + 2) if reduced[i, j]) for i in range(rank)]
        return p + 1 in pivots or sum(defects[j, 0] * reduced[i, p + 1] for i, j in enumerate(pivots)) >= count

    if not count or out_of_reach(least + 1):
        return least
    return bisect_left(range(2 * method.steps + 1), True, least + 2, key=out_of_reach) - 1


def _exact_method(method: Method, p: int) -> Method | None:
    """The method of order p behind rounded decimals: the one that the order conditions fix, or else the one with the
    simplest fractions that round to them. None if neither has that order.
    """
    values, size = method.alpha + method.beta, len(method.alpha)
    uncertainties = _uncertainties(values)
    free = [j for j, uncertainty in enumerate(uncertainties) if uncertainty]
    conditions = [condition_row(method.steps, k) for k in range(p + 1)]
    defects = (fmpq_mat(conditions) * fmpq_mat([[rational(c)] for c in values])).entries()
    reduced, rank = fmpq_mat([[*(row[j] for j in free), d] for row, d in zip(conditions, defects)]).rref()
    exact = list(values)
    for i, j in enumerate(free):
        low, high = rational(values[j] - uncertainties[j]), rational(values[j] + uncertainties[j])
        exact[j] = (
            values[j] - fraction(reduced[i, rank]) if rank == len(free) else fraction(simplest_between(low, high))
        )
    found = Method(tuple(exact[:size]), tuple(exact[size:]))
    return found if found.alpha[-1] > 0 and any(found.beta) and order(found) >= p else None
