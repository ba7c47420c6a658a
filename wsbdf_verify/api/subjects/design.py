"""The call that designs a method."""

from fractions import Fraction

from ...errors import InputError, quoted
from ...progress import Progress
from ...proof import Design
from ...reading.types import NumberLike
from ...reading.values import read_count, read_number
from ..shared import confirmed, read_progress

MAX_DESIGN_ORDER = 16


def _bound(value: NumberLike | None, default: Fraction, what: str, most: int) -> Fraction:
    try:
        bound = default if value is None else read_number(value)
    except InputError as error:
        raise InputError(f"in the {what}: {error}") from None
    if not Fraction(1, 10**12) <= bound <= most - Fraction(1, 10**12):
        why = "roots on the circle are not damped" if most == 1 and bound > Fraction(1, 2) else "it bounds a modulus"
        raise InputError(f"the {what} is {quoted(value)}, but {why}; give a number between 0 and {most:,}")
    return bound


def design(
    order: NumberLike,
    *,
    error_constant: NumberLike | None = None,
    damping: NumberLike | None = None,
    parasitic: NumberLike | None = None,
    progress: Progress | None = None,
) -> Design:
    """Search the methods with as many steps as their order for a wide stable sector, and certify the best one found.

    The bounds are on the moduli of the error constant, of β's roots and of α's other roots. No optimum is claimed.

    >>> int(design(3).angle[0])
    88
    """
    from ...methods.designs import Limits, default_limits
    from ...subjects.design.certify import design_method

    q = read_count(order, "the order", 1, MAX_DESIGN_ORDER)
    usual = default_limits(q)
    limits = Limits(
        _bound(error_constant, usual.error_constant, "bound on the error constant", 10**12),
        _bound(damping, usual.damping, "damping", 1),
        _bound(parasitic, usual.parasitic, "bound on the parasitic roots", 1),
    )
    return confirmed(design_method(q, limits, read_progress(progress)))
