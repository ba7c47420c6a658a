"""A family with one parameter: its members, and the sweep that decides a property for every value."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from types import SimpleNamespace

from flint import fmpq, fmpq_poly

from .. import checker
from ..errors import InputError, UndecidedError
from ..exact.enclosures import outward
from ..exact.polynomials import enclosure, poly, primitive, rational, simplest_between, vector
from ..exact.positivity import decide
from ..exact.roots import Interval, isolate, refine
from ..proof import Family, Matrix, Method, Parametric, Place, Span, Sweep
from ..proof.notation import approximate
from .families import lagrange
from .locus import judge_point, no_sector, root_locus
from .method import make_method, order

Judge = Callable[[Method, Fraction], tuple[bool, ...]]
DIGITS = 14


def member(family: Family, value: Fraction) -> Method | None:
    """None where a denominator, α_q or all of β vanishes."""
    t = rational(value)
    alpha, beta = (poly(poly(row)(t) for row in part) for part in (family.alpha, family.beta))
    return make_method(alpha, beta) if poly(family.denominator)(t) and alpha.degree() == family.steps and beta else None


def interpolated(build: Callable[[Fraction], Method], degree: int, letter: str, name: str) -> Family:
    """A family whose coefficients have at most this degree in the parameter, from its members at 1, 2, …"""
    nodes = range(1, degree + 2)
    methods, basis = [build(Fraction(node)) for node in nodes], lagrange(nodes)
    columns = zip(*(method.alpha + method.beta for method in methods))
    rows = tuple(vector(sum((p * rational(c) for p, c in zip(basis, column)), fmpq_poly())) for column in columns)
    return Family(letter, rows[: len(rows) // 2], rows[len(rows) // 2 :], (Fraction(1),), name)


def check_size(steps: int, degree: int) -> None:
    if degree > checker.MAX_PARAMETER_DEGREE or steps * max(degree, 1) > checker.MAX_PARAMETER_SIZE:
        raise InputError(
            f"with denominators cleared, the degree in the parameter is {degree}, for {steps} steps; the limit is "
            f"{checker.MAX_PARAMETER_DEGREE} for that degree, and {checker.MAX_PARAMETER_SIZE} for steps times degree"
        )


def _cuts(critical: list[list[int]], span: Span, digits: int) -> list[tuple[Interval, fmpq_poly | None]]:
    """The finite ends and the roots between them, in order, each irrational one with its irreducible polynomial."""
    factors = {str(f): primitive(fmpq_poly(f)) for p in critical for f, _ in fmpq_poly(p).factor()[1]}.values()
    far = 1 + max((int((abs(c) / p.leading_coefficient()).ceil()) for p in factors for c in p.coeffs()), default=0)
    given = [rational(end) for end in span if end is not None]
    far = 2 ** (far + sum(int(abs(end).ceil()) for end in given)).bit_length()
    low, high = (side * fmpq(far) if end is None else rational(end) for end, side in zip(span, (-1, 1)))
    exact = {*given, *(root for p in factors if p.degree() == 1 and low <= (root := -p[0] / p[1]) <= high)}
    roots = [(root, p) for p in factors if p.degree() > 1 for root in isolate(p, low, high)]
    width = fmpq(1, 10**digits)
    while True:
        cuts: list[tuple[Interval, fmpq_poly | None]] = [((x, x), None) for x in exact]
        cuts += [(outward(*refine(p, root, width / 20), width), p) for root, p in roots]
        cuts.sort(key=lambda cut: cut[0])
        # Close roots need narrow intervals, and the checker wants each polynomial monotone on its own.
        apart = all(before[0][1] < after[0][0] for before, after in pairwise(cuts))
        if apart and not any(isolate(p.derivative(), *ends) for ends, p in cuts if p is not None):
            return cuts
        width /= 10**10


def _sample(left: fmpq | None, right: fmpq | None) -> fmpq:
    if left is None or right is None:
        return fmpq(left.floor() + 1 if left is not None else right.ceil() - 1 if right is not None else 0)
    return simplest_between(left + (right - left) / 8, right - (right - left) / 8)


def sweep(family: Family, span: Span, mu: Matrix | None, judge: Judge, digits: int = DIGITS) -> Sweep:
    """The checker names the critical values and judges the irrational ones. The rational ones get a second opinion."""
    check_size(family.steps, max(map(len, (*family.alpha, *family.beta, *(mu or ())))) - 1)
    node = SimpleNamespace(
        alpha=[*map(list, family.alpha)], beta=[*map(list, family.beta)], denominator=list(family.denominator)
    )
    rows = None if mu is None else [list(row) for row in mu]

    def place(ends: Interval, p: fmpq_poly | None) -> Place:
        interval = enclosure(*ends)
        if p is not None:
            try:
                found, holds = checker.facts_at(node, rows, list(interval), list(vector(p)))
            except checker.Rejected as error:
                raise UndecidedError(f"at the value near {approximate(interval[0])}: {error}") from None
            return Place(interval, vector(p), found, tuple(holds))
        method = member(family, interval[0])
        if method is None:
            return Place(interval, None, None, (False,) * (1 if mu else 3))
        return Place(interval, None, order(method), judge(method, interval[0]))

    places, left = [], None
    for ends, p in _cuts(checker.critical_polynomials(node, rows), span, digits):
        if left is not None or span[0] is None:
            places.append(place((x := _sample(left, ends[0]), x), None))
        places.append(place(ends, p))
        left = ends[1]
    if span[1] is None:
        places.append(place((x := _sample(left, None), x), None))
    return Sweep(span, mu, tuple(places))


def _stability(method: Method, _: Fraction) -> tuple[bool, ...]:
    sector = no_sector(method) is None
    return (
        judge_point(method, Fraction(0)).stable,
        sector,
        sector and decide(root_locus(method).real, strict=False).proved,
    )


def analyze_family(family: Family, span: Span, digits: int = DIGITS) -> Parametric:
    return Parametric("proved", family, (sweep(family, span, None, _stability, digits),))
