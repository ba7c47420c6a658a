"""One reading for every binary float: the shortest decimal that identifies it."""

import sys
from bisect import bisect_left
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

from ..checker import MAX_DIGITS
from ..errors import InputError

_DOUBLE = sys.float_info.mant_dig


def float_text(value: Any) -> str | None:
    """The decimal that a float of Python, NumPy, SymPy or mpmath stands for; None for any other value.

    A longer float that is exactly a double is read as that double. No setting of those libraries has a say.
    """
    if isinstance(value, float):
        return float.__repr__(value)
    if type(value).__module__ == "numpy" and type(value).__name__.startswith(("float", "longdouble")):
        import numpy as np

        if value.itemsize > 8 and value == float(value):
            return repr(float(value))
        return np.format_float_scientific(value, unique=True)
    # SymPy's constants such as pi have an mpmath form too, but they are not floats.
    if type(value).__name__ in ("Float", "mpf"):
        return _long_float_text(value._mpf_, getattr(value, "_prec", 0))
    return None


def _long_float_text(fields: tuple[int, int, int, int], bits: int) -> str:
    """From mpmath's fields. Its floats do not know their precision, so there `bits` is 0."""
    negative, mantissa, exponent, length = fields
    if not mantissa:
        return "nan" if exponent else "0"
    if abs(exponent) + length > 7 * MAX_DIGITS:
        raise InputError(f"a float is past the limit of {MAX_DIGITS:,} digits; use a shorter one")
    exact = (-1) ** negative * int(mantissa) * Fraction(2) ** exponent
    if length <= _DOUBLE <= (bits or _DOUBLE) and sys.float_info.min <= abs(exact) <= sys.float_info.max:
        return repr(float(exact))
    bits = bits or max(length, _DOUBLE)
    # Below a power of two the floats lie twice as close.
    half_gap = Fraction(2) ** (exponent + length - bits - 1 - (mantissa == 1))

    def rounded(digits: int) -> Decimal:
        return Context(prec=digits).divide(Decimal(exact.numerator), Decimal(exact.denominator))

    fewest = bisect_left(range(bits + 2), True, 1, key=lambda digits: abs(Fraction(rounded(digits)) - exact) < half_gap)
    return f"{rounded(fewest):e}"
