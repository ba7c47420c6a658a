"""The bounds of a design, and the designed methods that ship as method files under the names wide3 to wide12."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path

from ..errors import InputError
from ..exact.circle import roots_inside
from ..exact.polynomials import X, poly, rational
from ..proof import Method
from .method import error_constant, make_method, order, polynomials

WIDE_ORDERS = range(3, 13)
FOLDER = Path(__file__).with_name("designed")


@dataclass(frozen=True)
class Limits:
    """On the modulus of the error constant, of β's roots, and of α's roots other than 1."""

    error_constant: Fraction
    damping: Fraction
    parasitic: Fraction

    def met_by(self, method: Method) -> bool:
        (alpha, beta), q, error = polynomials(method), method.steps, error_constant(method)
        inside = roots_inside(beta(X * rational(self.damping)), q)
        inside = inside and roots_inside((alpha // (X - 1))(X * rational(self.parasitic)), q - 1)
        return inside and order(method) == q and error is not None and abs(error) <= self.error_constant


def default_limits(q: int) -> Limits:
    """Up to order 7, just inside those of the paper's method. Higher orders need more room for a useful angle."""
    if q <= 7:
        return Limits(Fraction("0.41"), Fraction("0.666"), Fraction("0.914"))
    return Limits(Fraction(10 ** max(0, (q - 9) // 2)), Fraction("0.9"), Fraction("0.95" if q == 8 else "0.98"))


@cache
def wide(q: int) -> Method:
    """What `design` found within the default bounds."""
    import tomllib

    if q not in WIDE_ORDERS:
        raise InputError(f"wide{q} does not exist; the orders run from 3 to 12, and `design` makes others")
    table = tomllib.loads((FOLDER / f"wide{q}.toml").read_text(encoding="utf-8"))
    return make_method(poly(map(Fraction, table["alpha"])), poly(map(Fraction, table["beta"])), f"Wide{q}")
