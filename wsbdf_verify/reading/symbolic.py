"""A SymPy expression as text for the parser, with no digit lost. Imported only once SymPy's objects are at hand."""

from decimal import Decimal
from typing import Any

import sympy
from sympy.printing.str import StrPrinter

from ..errors import InputError, quoted
from .floats import float_text


class _Printer(StrPrinter):
    """SymPy's own printer cuts floats to 15 digits, and fails on long integers."""

    def _print_Float(self, number: Any) -> str:
        return str(float_text(number))

    def _print_Integer(self, number: Any) -> str:
        return str(Decimal(number.p))

    def _print_Rational(self, number: Any) -> str:
        return f"{Decimal(number.p)}/{Decimal(number.q)}"


def sympy_text(value: Any) -> str:
    """A lone symbol is called x, whatever its name."""
    if isinstance(value, sympy.Poly):
        if value.domain.is_FiniteField:
            raise InputError(f"{quoted(value)} is a polynomial over a finite field; give one over the rationals")
        value = value.as_expr()
    symbols = sorted(value.free_symbols, key=str)
    if len(symbols) > 1:
        raise InputError(f"the expression has two variables, {quoted(symbols[0])} and {quoted(symbols[1])}; use one")
    return str(_Printer({"order": "none"}).doprint(value.xreplace(dict.fromkeys(symbols, sympy.Symbol("x")))))
