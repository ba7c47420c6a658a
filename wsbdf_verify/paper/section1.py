"""Section 1: the method, and the theorems as stated."""

from fractions import Fraction

from flint import fmpq_poly

from ..exact.polynomials import X, fraction, poly, rational
from ..methods.families import bdf, huang_shen, lagrange, shifted_bdf, wsbdf
from ..methods.method import order
from ..methods.stability import analyze
from ..multipliers.search import find_multiplier
from ..proof.notation import number
from ..reading.values import read_list
from .sheet import Item, Sheet, enclosed


def _by_formula(q: int) -> tuple[fmpq_poly, fmpq_poly]:
    a = sum((X ** (q - j) * (X - 1) ** j / j for j in range(1, q + 1)), fmpq_poly())
    return a, a - sum((X ** (q - j) * (X - 1) ** j / (j - 1) for j in range(2, q + 1)), fmpq_poly())


def _by_interpolation(q: int, node: int) -> fmpq_poly:
    return poly(basis.derivative()(node) for basis in lagrange(range(q + 1)))


def _two_schemes(s: Sheet) -> None:
    q = s.paper.q
    for key, formula, node in zip(("a(ζ)", "ã(ζ)"), _by_formula(q), (q, q - 1)):
        s.polynomial(key, formula, f"${key}$ from (1.3)")
        s.polynomial(key, _by_interpolation(q, node), f"${key}$ from the interpolant's slope at node {node}")
    agree = all(_by_formula(k) == (_by_interpolation(k, k), _by_interpolation(k, k - 1)) for k in range(1, q))
    s.holds(f"The formula and the interpolant agree for each $q < {q}$ too", agree)


def _weighted(s: Sheet) -> None:
    q, theta = s.paper.q, s.paper.theta
    a, shifted = _by_formula(q)
    s.polynomial("β(ζ)", poly(s.paper.method.beta))
    for weight in (Fraction(0), Fraction(1), theta):
        agree = poly(wsbdf(q, weight).alpha) == a * rational(weight) + shifted * rational(1 - weight)
        s.holds(f"$θa + (1 - θ)ã$ is the $α$ that the order conditions give for $β$, at $θ = {number(weight)}$", agree)
    differs = huang_shen(q, theta).alpha != s.paper.method.alpha
    s.holds("The weighted slope differs from the interpolant's slope at the weighted time", differs)


def _not_zero_stable(s: Sheet) -> None:
    q = s.paper.q
    for name, method in (("bdf7", bdf(q)), ("sbdf7", shifted_bdf(q))):
        stability = analyze(method)
        s.certify(name, f"{method.name} is not zero-stable", stability, not stability.zero_stable)
        s.value("order", order(method), f"The order of {method.name}")
    low, high = map(rational, read_list(s.printed["root_between"]))
    product = _by_formula(q)[1](low) * _by_formula(q)[1](high)
    s.holds(f"$ã({low}) ã({high}) < 0$", product < 0 and high - low == 1, f"${number(fraction(product))}$")


def _stable(s: Sheet) -> None:
    found = analyze(s.paper.method)
    angle = found.angle and f"the angle is in {enclosed(found.angle, 14)} degrees"
    s.certify("wsbdf7", "It is zero-stable and A($φ$)-stable", found, found.zero_stable and found.a0_stable, angle)


def _nevanlinna_odeh(s: Sheet) -> None:
    last = int(s.printed["last_with_nevanlinna_odeh"])
    for q in range(1, s.paper.q):
        search = find_multiplier(bdf(q), objective="sum")
        search.confirm()
        low, high = search.optimum.value if search.optimum else (Fraction(1), Fraction(1))
        label = f"BDF{q} has {'a' if q <= last else 'no'} multiplier with $Σ|μ_j| < 1$"
        s.holds(label, high < 1 if q <= last else low >= 1, f"the least sum is {enclosed((low, high))}")


ITEMS = (
    Item("eq-1.2", "$α$ and $β$ of the weighted method", _weighted),
    Item("eq-1.3", "$a$ and $ã$, by formula and by interpolation", _two_schemes),
    Item("sec-1-zero-stability", "BDF7 and its shifted twin: order 7, not zero-stable", _not_zero_stable),
    Item("sec-1-a-phi", "WSBDF7 at $θ = 3$ is A($φ$)-stable", _stable),
    Item("sec-1-nevanlinna-odeh", "Nevanlinna-Odeh multipliers exist up to BDF5 only", _nevanlinna_odeh),
    Item("thm-1.1", "The first stability estimate", lambda s: s.theorem("first")),
    Item("thm-1.2", "The second stability estimate", lambda s: s.theorem("second")),
    Item("cor-1.1", "The third stability estimate", lambda s: s.theorem("third")),
    Item(
        "thm-1.1-integrated", "Added: the bound of Theorem 1.1 for $τ Σ ‖u^{n}‖^{2}$", lambda s: s.theorem("integrated")
    ),
)
