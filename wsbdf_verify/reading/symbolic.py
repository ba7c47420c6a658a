"""A SymPy expression as text for the parser, with no digit lost. Imported only once SymPy's objects are at hand."""

from decimal import Decimal
from typing import Any

import sympy
from sympy.printing.str import StrPrinter

from ..errors import InputError, quoted
from .floats import float_text
from .spelling import normalize


class _Printer(StrPrinter):
    """SymPy's own printer cuts floats to 15 digits, and fails on long integers."""

    def _print_Float(self, number: Any) -> str:
        return str(float_text(number))

    def _print_Integer(self, number: Any) -> str:
        return str(Decimal(number.p))

    def _print_Rational(self, number: Any) -> str:
        return f"{Decimal(number.p)}/{Decimal(number.q)}"


def sympy_text(value: Any, parameter: str = "") -> str:
    """Beside the parameter there may be one symbol, which is called z whatever its name."""
    if isinstance(value, sympy.Poly):
        if value.domain.is_FiniteField:
            raise InputError(f"{quoted(value)} is a polynomial over a finite field; give one over the rationals")
        value = value.as_expr()
    named = [symbol for symbol in value.free_symbols if parameter and normalize(str(symbol)) == parameter][:1]
    symbols = sorted(value.free_symbols - set(named), key=str)
    if len(symbols) > 1:
        raise InputError(
            f"the expression has two variables, {quoted(symbols[0])} and {quoted(symbols[1])}; use one, or name a "
            "parameter with `method_for` or `check_for`"
        )
    names = {symbol: sympy.Symbol(parameter if symbol in named else "z") for symbol in value.free_symbols}
    return str(_Printer({"order": "none"}).doprint(value.xreplace(names)))
