"""A method and a multiplier whose coefficients are rational functions of one letter."""

import re
from dataclasses import replace
from fractions import Fraction
from functools import reduce
from typing import Any

from flint import fmpq_poly

from ..checker import MAX_STEPS, PARAMETER_NAME
from ..errors import InputError, quoted
from ..exact.polynomials import poly, vector
from ..exact.roots import squarefree
from ..methods.parameter import check_size, interpolated
from ..proof import Family, Matrix, Vector
from ..proof.origin import plain_name
from .equations import scheme_in
from .lettered import read_lettered
from .methods import is_name, read_entries, read_source, unused_order
from .names import named, spelled
from .schemes.scheme import SymbolicScheme, in_one_letter
from .spelling import normalize
from .values import read_count


def named_family(name: str, power: int | None, letter: str) -> Family | None:
    """The family with its own parameter, if the name has one."""
    if not spelled(name).startswith(("wsbdf", "hs", "huangshen")):
        return None
    first = named(name, Fraction(1), power)
    degree = power or 1 if first.name.startswith("WSBDF") else first.steps
    check_size(first.steps, degree)
    title = first.name.partition(",")[0] + (f", m = {power}" if power and power > 1 else "")
    return interpolated(lambda theta: named(name, theta, power), degree, letter, title)


def _multiple(p: fmpq_poly, r: fmpq_poly) -> fmpq_poly:
    return p * r // p.gcd(r)


def _family(letter: str, alpha: list[fmpq_poly], beta: list[fmpq_poly], divisors: list[fmpq_poly]) -> Family:
    alpha, beta = (part[: max((k + 1 for k, p in enumerate(part) if p), default=0)] for part in (alpha, beta))
    if len(alpha) < max(2, len(beta)) or not beta:
        raise InputError(
            "alpha needs at least degree 1 and the degree of beta, and beta must not be zero; lists run from the "
            "oldest value to the newest"
        )
    rows = [vector(p) for p in (*alpha, *beta, *[fmpq_poly()] * (len(alpha) - len(beta)))]
    return Family(letter, tuple(rows[: len(alpha)]), tuple(rows[len(alpha) :]), _denominator(divisors))


def _denominator(divisors: list[fmpq_poly]) -> Vector:
    product = squarefree(reduce(_multiple, divisors, fmpq_poly([1])))
    return vector(product / product.leading_coefficient())


def _from_scheme(scheme: SymbolicScheme, letter: str) -> Family:
    scheme.require_no_letter_but(letter)
    rows = (in_one_letter(row, scheme.letters, letter) for row in (scheme.alpha, scheme.beta, scheme.divisors))
    family = _family(letter, *rows)
    unused = [] if scheme.gamma is None else ["Only the implicit half of the equation is judged."]
    return replace(
        family,
        hints=(*scheme.hints, *scheme.surplus_hints, *scheme.left_out, *unused),
        problem=scheme.problem,
        solving=scheme.solving,
    )


def _mu_rows(family: Family, value: Any) -> Matrix:
    """μ(ζ) times a polynomial that vanishes wherever μ is not defined."""
    found = read_lettered([value], family.letter)
    (row,) = found.rows
    tops, (bottom,), divisors = (
        in_one_letter(part, found.letters, family.letter) for part in (row.tops, [row.bottom], found.divisors)
    )
    if row.is_list:
        tops = [*(-p for p in reversed(tops)), bottom]
    if tops[-1:] != [bottom]:
        raise InputError(f"mu = {quoted(value)} is not monic; write z^k - mu_1 z^(k-1) - ..., or list mu_1, ..., mu_k")
    if len(tops) > family.steps + 1:
        raise InputError(
            f"mu has {len(tops) - 1} entries, but the method has {family.steps} steps; give at most that many"
        )
    undefined = poly(_denominator(divisors))
    cancelled = undefined // undefined.gcd(bottom)
    return ((),) * (family.steps + 1 - len(tops)) + tuple(vector(p * cancelled) for p in tops)


def read_family(spec: Any, name: Any, theta: Any, power: Any, order: Any, **given: Any) -> tuple[Family, Matrix | None]:
    """The family, and the multiplier if `mu` is among the arguments given."""
    spelled = plain_name(normalize(str(name)))
    letter = spelled if re.fullmatch(PARAMETER_NAME, spelled) else "θ"
    exponent = None if power is None else read_count(power, "the power", 1, MAX_STEPS)
    family = named_family(spec, exponent, letter) if is_name(spec) and theta is None else None
    entries: dict[str, Any] = {}
    if family is None and spelled != letter:
        raise InputError(
            f"the parameter is called {quoted(name)}, but it must be one letter other than z, as a, theta or a_0"
        )
    if family is None and is_name(spec):
        source = read_source(spec, theta, power)
        family, entries = interpolated(lambda _: source.method, 0, letter, source.method.name), {"gamma": source.gamma}
        family = replace(family, hints=source.method.hints)
    elif family is None:
        entries, hints = read_entries(spec, theta, power)
        scheme = scheme_in(entries, order, letter)
        family = _from_scheme(scheme, letter)
        family = replace(family, hints=(*family.hints, *hints))
    if is_name(spec):
        family = replace(family, hints=(*family.hints, *unused_order(order)))
    value, mu = given.get("mu"), None
    unused = [
        key for key in ("gamma", "mu") if entries.get(key) is not None and (key not in given or value is not None)
    ]
    family = replace(
        family, hints=(*family.hints, *(f"The {key} that came with the method is not used." for key in unused))
    )
    if "mu" in given:
        if value is None and entries.get("mu") is None:
            raise InputError("no multiplier is given; pass mu, as in --mu 'a/(a + 1)'")
        mu = _mu_rows(family, entries["mu"] if value is None else value)
    if max(map(len, (*family.alpha, *family.beta, *(mu or ()), family.denominator))) < 2:
        raise InputError(
            f"nothing depends on {quoted(name)}; write that letter in the coefficients, or leave its range out"
        )
    return family, mu
