"""The independent checker of wsbdf-verify's certificates.

It uses the standard library alone, and runs when copied out:  python checker.py FILE_OR_FOLDER...
From the statement in a certificate it rebuilds every polynomial, and it prints what it has proved.
docs/certificates.md gives each rule with its reason. Polynomials are lists of Fractions, the constant first.

A referee need not read it all. Every claim passes through the sections Reading, Polynomials and Certificates.
Beyond those, each kind of claim needs these sections and no other:

    positivity   Signs
    inequality   Signs, Circle, Inequalities
    multiplier   Signs, Circle, Methods, Multipliers
    bounds       Circle, Methods, Multipliers, Searches
    search       Signs, Circle, Methods, Multipliers, Locus, Searches
    ranges       Signs, Circle, Methods, Multipliers, Locus, Searches
    chain        Signs, Circle, Methods, Multipliers, Chains
    stability    Signs, Circle, Methods, Locus, Stability
    design       Signs, Circle, Methods, Multipliers, Locus, Stability, Designs
    energy       Signs, Circle, Methods, Multipliers, Forms, Storages, Energy
    imex         Signs, Circle, Methods, Multipliers, Locus, Stability, Forms, Storages, Pairs
    dissipation  Signs, Circle, Methods, Multipliers, Locus, Searches, Forms, Pairs, Letters, Conditions, Flows
    variable     Circle, Methods, Forms, Letters, Models, Ratios
    parametric   Signs, Circle, Methods, Multipliers, Locus, Parameters

A docstring says what its function establishes. A function named check_... raises Rejected unless that is true.
One whose docstring opens with "Only for speed" changes no answer; the tests compare each with the plain way.
"""

import codecs
import json
import os
import re
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache, reduce
from itertools import accumulate, combinations, combinations_with_replacement, count, pairwise, zip_longest
from itertools import product as choices
from math import ceil, factorial, floor, gcd, lcm
from operator import mul
from pathlib import Path
from types import SimpleNamespace as Node
from typing import Any

FORMAT = "wsbdf-verify-certificate"
VERSION = 5
MAX_STEPS = 64
MAX_DEGREE = 500
MAX_DIGITS = 10_000
MAX_POWER_DIGITS = 100_000
MAX_BYTES = 50_000_000
MAX_DEPTH = 50
MAX_VARIABLE_STEPS = 7
MAX_PARAMETER_DEGREE = 8
MAX_PARAMETER_SIZE = 36  # steps times the degree in the parameter

Poly = list[Fraction]
ZERO, ONE = Fraction(0), Fraction(1)


# == Reading ==


class Rejected(Exception):
    """The certificate does not prove its statement."""


class TooLarge(Rejected):
    """The certificate is past one of the limits."""


def require(condition: object, reason: str) -> None:
    """The condition holds."""
    if not condition:
        raise Rejected(reason)


def limit(size: int, most: int, what: str) -> None:
    """The size is within its limit."""
    if size > most:
        raise TooLarge(f"past the limit of {most:,} {what}")


def check_verdict(claim: Node, holds: object) -> None:
    """The verdict is the one that the evidence gives."""
    require(claim.verdict == ("proved" if holds else "refuted"), "the verdict does not follow from the evidence")


# Q rational, N count, B boolean, L letter, S symbol, [T] list, <T> pair, 'word literal text, A|B alternatives,
# and a bare name a kind.
# A key marked ? may be left out, as it is in files of earlier versions.
_VERDICT, _POSITIVE, _POLY = "'proved|'refuted", "sturm|pieces", "poly"
LETTERS = "abcdefghijklmnopqrstuvwxyABCDEFGHIJKLMNOPQRSTUVWXYαβγδεηθκλμνξρστφψω"
PARAMETER_NAME = f"[{LETTERS}ZζιπυχΓΔΘΛΠΣΥΦΨΩ](_[A-Za-z0-9]{{1,20}})?"  # before version 3, one of LETTERS
_REASON = "'combination|'not-a0-stable|'not-damped|'common-root|'explicit|'root-condition"
_EXPRESSION = "number|symbol|operation|power"
# A name is one letter or word, with accents, scripts and brackets, such as ε, -∂_{xx} or a(x). So it cannot pass for a
# sum, and it holds no command of LaTeX.
_LETTER = "(?:[A-Za-z]+|[Δδ][txτ]|[Α-ΡΣ-Ωα-ω∂]|∇[·×]?)"
_SIGN = "[A-Za-z0-9Α-ΡΣ-Ωα-ω\u2060|,./*+·×∂∇′ -]"
_SCRIPT = f"[_^][{{]{_SIGN}+[}}]"
_BRACKET = f"[(](?:{_SIGN}|{_SCRIPT}|[(](?:{_SIGN}|{_SCRIPT})*[)])*[)]"
SYMBOL_NAME = f"(?=.{{1,60}}$)-?{_LETTER}[\u0302-\u0304\u0307\u2060]*(?:{_SCRIPT}|′|{_BRACKET})*"
_SUM, _REASONS = "[poly]", "[given|squared|halfline|means]"
SCHEMA: dict[str, dict[str, str]] = {
    "method": {"alpha": _POLY, "beta": _POLY},
    "sturm": {"changes": "N"},
    "pieces": {"cuts": "[Q]"},
    "factored": {"square": _POLY, "left": "N", "right": "N", "core": _POLY, "positive": _POSITIVE},
    "value": {"point": "Q", "value": "Q"},
    "zero": {"factor": _POLY, "interval": "<Q>"},
    "positivity": {"verdict": _VERDICT, "polynomial": _POLY, "interval": "<Q>", "strict": "B",
                   "evidence": "sturm|pieces|factored|value|zero"},
    "number": {"value": "Q"},
    "symbol": {"name": "'x|'cos|'sin", "multiple": "N"},
    "operation": {"operator": "'sum|'product", "operands": f"[{_EXPRESSION}]"},
    "power": {"base": _EXPRESSION, "exponent": "N"},
    "inequality": {"verdict": _VERDICT, "left": _EXPRESSION, "relation": "'>|'>=|'<|'<=", "right": _EXPRESSION,
                   "interval": "null|<null|Q>", "signs": "[positivity]"},
    "multiplier": {"verdict": _VERDICT, "method": "method", "mu": _POLY, "reflections": _POLY, "alpha_mu_gcd": _POLY,
                   "delta": _POLY, "kappa": _POLY, "delta_kappa_gcd": _POLY, "factor": _POLY,
                   "first": "positivity", "second": "positivity"},
    "term": {"of": "'P|'g", "point": "Q", "weight": "Q"},
    "combination": {"terms": "[term]", "total": _POLY},
    "bound": {"index": "N", "side": "'above|'below", "value": "Q", "combination": "combination"},
    "bounds": {"verdict": "'proved", "method": "method", "length": "N", "bounds": "[bound]"},
    "point": {"real": "Q", "imaginary": "Q", "stable": "B"},
    "sector": {"slope": "null|Q", "cover": "[positivity]"},
    "tangent": {"factor": _POLY, "power": "N", "rest": "positivity"},
    "wedge": {"point": "Q", "slope": "Q"},
    "segment": {"end": "null|<Q>", "cover": "[positivity]"},
    "stability": {"verdict": "'proved", "method": "method", "order": "N", "error_constant": "null|Q",
                  "zero_stable": "B", "damped": "B", "angle": "null|<Q>", "inside": "null|sector",
                  "outside": "null|point|tangent|wedge", "points": "[point]", "segment": "?segment",
                  "imaginary_segment": "?segment"},
    "obstruction": {"length": "N", "reason": _REASON,
                    "evidence": "null|combination|point|tangent"},
    "optimum": {"objective": "'margin|'sum", "value": "<Q>", "bound": "combination", "attained": "null|positivity"},
    "search": {"verdict": _VERDICT, "method": "method", "length": "N", "multiplier": "null|multiplier",
               "obstruction": "null|obstruction", "optimum": "null|optimum"},
    "extreme": {"bound": "bound", "multiplier": "multiplier"},
    "range": {"inf": "extreme", "sup": "extreme"},
    "ranges": {"verdict": _VERDICT, "method": "method", "length": "N", "ranges": "[range]",
               "obstruction": "null|obstruction"},
    "link": {"interval": "<Q>", "ends": "<multiplier>", "resultants": "[positivity]"},
    "chain": {"verdict": _VERDICT, "interval": "<Q>", "start": "method", "end": "method", "links": "[link]"},
    "square": {"weight": "Q", "form": _POLY},
    "identity": {"rho": _POLY, "sigma": _POLY, "matrix": "[poly]", "definite": "[square]", "remainder": "[square]"},
    "inverse": {"matrix": "[poly]", "rate": "Q", "gain": "Q", "memory": "Q"},
    "estimates": {"value_gain": "Q", "slope_gain": "Q", "budget": "Q", "penalty": "Q", "of_beta": "inverse",
                  "of_mu": "inverse", "of_rest": "null|inverse", "second": "Q", "third": "null|Q", "error": "Q",
                  "integrated": "Q"},
    "energy": {"verdict": "'proved", "multiplier": "multiplier", "c_star": "Q", "c_hat": "Q", "main": "identity",
               "tilde": "identity", "hat": "identity", "floor": "Q", "ceiling": "Q", "forcing": "Q", "constant": "Q",
               "estimates": "?estimates", "sharp": "?[sharp]"},
    "storage": {"inner": "[poly]", "stiff": "[poly]", "tests": "[[poly]]"},
    "sharp": {"estimate": "'first|'second|'third|'error|'integrated", "constant": "Q", "storage": "storage"},
    "absorption": {"tolerated": "Q", "constant": "Q", "gain": "Q", "output": "Q", "start": "Q", "storage": "storage"},
    "least": {"value": "<Q>", "point": "Q", "sign": "positivity"},
    "peak": {"value": "<Q>", "point": "Q", "cover": "[positivity]"},
    "pole": {"stiff": "B", "tangent": "tangent"},
    "tolerance": {"multiplier": "multiplier", "coercivity": "least", "gain": "least"},
    "imex": {"verdict": "'proved", "stability": "stability", "gamma": _POLY, "order": "N", "constant": "peak|pole",
             "tolerance": "null|tolerance", "absorption": "?absorption"},
    "design": {"verdict": "'proved", "stability": "stability", "multiplier": "multiplier", "error_bound": "Q",
               "damping": "Q", "parasitic": "Q"},
    "family": {"letter": "L", "alpha": "[poly]", "beta": "[poly]", "denominator": _POLY},
    "place": {"interval": "<Q>", "polynomial": "null|poly", "order": "null|N", "holds": "[B]"},
    "sweep": {"interval": "<null|Q>", "mu": "null|[poly]", "places": "[place]"},
    "parametric": {"verdict": _VERDICT, "family": "family", "sweeps": "[sweep]"},
    "decay": {"margins": "<least>", "weights": "<Q>", "step_bound": "Q", "inner": "[poly]", "stiff": "[poly]"},
    "share": {"row": _POLY, "rate": "Q", "matrix": "[poly]"},
    "balance": {"weights": "<Q>", "shares": "[share]"},
    "named": {"role": "'step|'lipschitz|'one-sided|'number|'operator|'derivative", "name": "S"},
    "atmost": {"left": _SUM, "right": _SUM, "exponent": "N", "step_power": "N"},
    "given": {"factor": _SUM, "inequality": "atmost"},
    "squared": {"factor": _SUM, "root": _SUM},
    "halfline": {"factor": _SUM, "variable": _SUM, "signs": "<positivity>"},
    "means": {"summands": f"<{_SUM}>", "weights": "<N>", "least": _SUM, "reasons": f"[{_REASONS}]"},
    "condition": {"supply": _SUM, "demand": _SUM, "cases": "[[atmost]]", "reasons": f"[{_REASONS}]",
                  "operators": f"[{_SUM}]", "signs": f"[{_REASONS}]", "energy": _SUM, "letters": "[named]"},
    "dissipation": {"verdict": _VERDICT, "method": "method", "gamma": _POLY, "nu": "null|poly", "signs": "[positivity]",
                    "decay": "null|decay", "obstruction": "null|obstruction", "balance": "?balance",
                    "condition": "?condition"},
    "split": {"ratio": "N", "at": "Q", "below": "null|split", "above": "null|split"},
    "box": {"interval": "<Q>", "matrices": "[[poly]]", "margin": "Q", "degree": "N", "parts": "null|split",
            "pole_free": "?B"},
    "contraction": {"box": "box", "test": _POLY},
    "parabolic": {"nu": _POLY, "box": "box", "stiff": "[poly]", "inverse": "inverse", "forcing": "Q", "constant": "Q"},
    "cycle": {"ratios": _POLY, "growth": "Q"},
    "gridweights": {"ratios": "N", "alpha": f"[{_SUM}]", "slopes": f"[[{_SUM}]]", "orders": "[N]"},
    "variable": {"verdict": _VERDICT + "|'undecided", "method": "method", "asked": "null|<Q>",
                 "contraction": "null|contraction", "unstable": "null|cycle", "parabolic": "null|parabolic",
                 "unbounded": "null|cycle", "formula": "?gridweights"},
}  # fmt: skip


def read(path: str | os.PathLike[str]) -> bytes:
    """The bytes of a file that is within the limit."""
    with open(path, "rb") as stream:
        limit(os.fstat(stream.fileno()).st_size, MAX_BYTES, "bytes in a file")
        return stream.read(MAX_BYTES + 1)


def decode(data: bytes) -> str:
    """Text from UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    limit(len(data), MAX_BYTES, "bytes in a file")
    try:
        return codecs.decode(data, json.detect_encoding(data)).lstrip("\ufeff")
    except UnicodeError:
        raise Rejected("the file is not UTF-8 or UTF-16 text; save it as UTF-8") from None


def lower_keys(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """The pairs as a table with keys in lower case, none of which is repeated."""
    result: dict[str, Any] = {}
    for key, value in pairs:
        require(key.strip().lower() not in result, f"the key {key[:40]!a} appears twice; keep one")
        result[key.strip().lower()] = value
    return result


def parse(data: bytes) -> Any:
    """JSON with lower-case keys. Decimals and long integers stay text, to be read exactly."""
    text = decode(data)
    require(text.strip(), "the file is empty")
    try:
        return json.loads(
            text,
            object_pairs_hook=lower_keys,
            parse_float=str,
            parse_int=lambda digits: int(digits) if len(digits) < 10 else digits,
            parse_constant=str,
        )
    except json.JSONDecodeError as error:
        raise Rejected(f"not JSON, or cut short: {error}") from None
    except RecursionError:
        raise TooLarge(f"past the limit of {MAX_DEPTH} levels of nesting") from None


def rational(data: Any) -> Fraction:
    """The exact value of a number as a certificate writes it."""
    if type(data) is Fraction:
        return data
    require(type(data) in (str, int), 'a rational must be written as in "-8/5"')
    limit(len(str(data)) // 2 - 2, MAX_DIGITS, "digits in a number")
    match = re.fullmatch(r"(-?[0-9]+)(?:/(0*[1-9][0-9]*)|(\.[0-9]+)?(?:[eE]([-+]?[0-9]+))?)", str(data))
    if match is None:
        raise Rejected(f'{str(data)[:40]!a} is not a rational such as "-8/5"')
    top, bottom, decimals, exponent = match.groups("")
    shift = abs(int(exponent or 0)) if len(exponent) < 9 else MAX_DIGITS + 1
    limit(max(len(top.lstrip("-") + decimals[1:]) + shift, len(bottom)), MAX_DIGITS, "digits in a number")
    return Fraction(Decimal(f"{top}{decimals}e{exponent or 0}")) / int(Decimal(bottom or 1))


def typed(data: Any, shape: str, where: str) -> Any:
    """The data as Fractions, lists and nodes, if it has the shape that SCHEMA gives it."""
    if shape.startswith(("null|", "?")):
        return None if data is None else typed(data, shape.removeprefix("null|").removeprefix("?"), where)
    if shape == "Q":
        return rational(data)
    if shape == "poly" or shape[0] in "[<":
        require(isinstance(data, list) and (shape[0] != "<" or len(data) == 2), f"{where} must be a list {shape}")
        limit(len(data) - 1 if shape == "poly" else 0, MAX_DEGREE, "for the degree")
        return list(map(rational, data)) if shape == "poly" else [typed(item, shape[1:-1], where) for item in data]
    if shape in ("N", "B"):
        require(type(data) is (int if shape == "N" else bool) and data >= 0, f"{where} has the wrong type")
        limit(data, MAX_DEGREE, f"for {where}")
        return data
    if shape in ("L", "S"):
        pattern = PARAMETER_NAME if shape == "L" else SYMBOL_NAME
        require(isinstance(data, str) and re.fullmatch(pattern, data), f"{where} must be one of the letters")
        return data
    if shape[0] == "'":
        require(isinstance(data, str) and f"'{data}" in shape.split("|"), f"{where} must be one of {shape!a}")
        return data
    require(isinstance(data, dict) and data.get("kind") in shape.split("|"), f"{where} must be of kind {shape}")
    parts = SCHEMA[data["kind"]]
    data = {key: None for key, part in parts.items() if part[0] == "?"} | data
    require(data.keys() == {"kind", *parts}, f"{where} must have exactly the keys kind, {', '.join(parts)}")
    return Node(kind=data["kind"], **{key: typed(data[key], part, f"{where}.{key}") for key, part in parts.items()})


# == Polynomials ==
# A Ring is a list of integers, or of other numbers that are never divided. Only a sweep brings in such others.

Ring = list[Any]


def trim(p: Ring) -> Ring:
    """p without leading zeros."""
    size = len(p)
    while size and not p[size - 1]:
        size -= 1
    return p[:size]


def padded(p: Poly, size: int) -> Poly:
    """p with zeros up to this length."""
    return p + [ZERO] * (size - len(p))


def add(p: Ring, r: Ring, factor: Fraction | int = 1) -> Ring:
    """p + factor r."""
    return trim([a + factor * b for a, b in zip_longest(p, r, fillvalue=0)])


def convolve(p: Ring, r: Ring) -> Ring:
    """The product of two polynomials."""
    product: Ring = [0] * (len(p) + len(r) - 1)
    for i, a in enumerate(p):
        for j, b in enumerate(r, i):
            product[j] += a * b
    return product


def content(values: Poly) -> Fraction:
    """The positive number whose removal leaves coprime integers."""
    return Fraction(gcd(*(c.numerator for c in values)) or 1, lcm(*(c.denominator for c in values)))


def cancel(p: Ring) -> Ring:
    """A short positive multiple of p; for rationals, the one with coprime integers."""
    kinds = set(map(type, p))
    if kinds - {int, bool, Fraction}:  # other numbers know how to shorten a list of their own kind
        return list(next(c for c in p if hasattr(c, "cancel")).cancel(p))
    if Fraction in kinds:
        ratios = [c.as_integer_ratio() for c in p]
        scale = lcm(*(bottom for _, bottom in ratios))
        p = [top * (scale // bottom) for top, bottom in ratios]
    common = gcd(*p)
    return [c // common for c in p] if common > 1 else list(p)


def primitive(p: Poly) -> Poly:
    """The positive multiple of p with coprime integer coefficients."""
    return trim([Fraction(c) for c in cancel(p)])


def times(*factors: Poly) -> Poly:
    """The product of rational polynomials, within the limit on the degree."""
    product, scale = [1], ONE
    for p in factors:
        limit(len(product) + len(p) - 2, MAX_DEGREE, "for the degree")
        product, scale = trim(convolve(product, cancel(p))), scale * content(p)
    return [scale * c for c in product]


def pseudo_divide(p: Ring, r: Ring) -> tuple[Ring, Ring]:
    """The quotient and the remainder of lead^k p by r, for r's last coefficient lead and the quotient's length k."""
    lead, tops = r[-1], []
    while len(p) >= len(r):
        top, aligned = p[-1], [0] * (len(p) - len(r)) + r[:-1]
        p = [lead * a - top * b for a, b in zip(p, aligned)]
        tops.append(top)
    powers = accumulate([lead] * len(tops), mul, initial=1)
    return [top * power for top, power in zip(reversed(tops), powers)], trim(p)


def divide(p: Poly, r: Poly) -> tuple[Poly, Poly]:
    """The quotient and the remainder of p by r."""
    p, r = trim(p), trim(r)
    require(r, "a divisor is zero")
    quotient, remainder = pseudo_divide(cancel(p), divisor := cancel(r))
    scale = content(p) / divisor[-1] ** len(quotient)
    return [c * scale / content(r) for c in quotient], [c * scale for c in remainder]


def scaled_at(p: Ring, x: Fraction) -> Any:
    """p(x) times the denominator of x to the degree of p."""
    top, bottom = x.as_integer_ratio()
    value, power = 0, 1
    for coefficient in reversed(p):
        value, power = value * top + coefficient * power, power * bottom
    return value


def limit_point(p: Ring, x: Fraction) -> None:
    """Evaluating p at x stays within the limit on digits."""
    bits = max(x.numerator.bit_length(), x.denominator.bit_length())
    limit((len(p) - 1) * bits * 3 // 10, MAX_POWER_DIGITS, "for a degree times the digits of a point")


def at(p: Poly, x: Fraction) -> Fraction:
    """p(x)."""
    limit_point(p, x)
    return content(p) * scaled_at(cancel(p), x) / x.denominator ** max(len(p) - 1, 0)


def derivative(p: Ring) -> Ring:
    """p'."""
    return [k * c for k, c in enumerate(p)][1:]


def remainders(p: Ring, r: Ring, most_digits: int = 0) -> list[Ring]:
    """p, r and the negated remainders of Euclid's algorithm, up to positive factors. The last divides both."""
    chain = [cancel(trim(p))]
    while r := trim(r):
        chain.append(cancel(r))
        if most_digits:
            limit(max(map(abs, chain[-1])).bit_length() * 3 // 10, most_digits, "digits in a Sturm chain")
        quotient, r = pseudo_divide(chain[-2], chain[-1])
        if len(quotient) % 2 == 0 or chain[-1][-1] > 0:  # otherwise the power of the lead has negated it already
            r = [-c for c in r]
    return chain


def without(p: Ring, factor: Ring) -> Ring:
    """A multiple of p that a factor of positive degree no longer divides."""
    while p and not (parts := pseudo_divide(p, factor))[1]:
        p = cancel(parts[0])
    return p


def coprime_modulo(p: Ring, r: Ring, prime: int) -> bool:
    """Only for speed: if so, they are coprime, as a common factor keeps its degree modulo a prime not in p's lead."""
    if not p or p[-1] % prime == 0:
        return False
    while r := trim([c % prime for c in r]):
        p, r = r, pseudo_divide(p, r)[1]
    return len(p) == 1


def greatest_divisor(p: Ring, r: Ring) -> Ring:
    """A greatest common divisor; [1] if they are coprime."""
    p, r = cancel(trim(p)), cancel(trim(r))
    if set(map(type, p + r)) == {int} and coprime_modulo(p, r, 2**61 - 1):
        return [1]
    last = remainders(p, r)[-1]
    return [1] if len(last) == 1 else last


def common_divisor(p: Poly, r: Poly) -> Poly:
    """The monic greatest common divisor."""
    divisor = greatest_divisor(p, r)
    return [Fraction(c, divisor[-1]) for c in divisor]


def squarefree(p: Poly) -> Poly:
    """A polynomial with the same roots, each simple."""
    return divide(p, common_divisor(p, derivative(p)))[0] if p else p


def odd_part(p: Poly) -> Poly:
    """A polynomial with simple roots where p has those of odd multiplicity, and so changes its sign."""
    if len(p) < 2:
        return [ONE]
    return divide(squarefree(p), odd_part(common_divisor(p, derivative(p))))[0]


def show(value: Fraction | list[Any]) -> str:
    """A number, or a list, exactly."""
    if isinstance(value, list):
        return f"[{', '.join(map(show, value))}]"
    top, bottom = value.as_integer_ratio()
    # Decimal prints integers of any length, where str() stops at 4300 digits.
    return str(Decimal(top)) if bottom == 1 else f"{Decimal(top)}/{Decimal(bottom)}"


def show_interval(ends: list[Fraction | None]) -> str:
    """A closed interval; an end of None is infinite."""
    low, high = ends
    return f"{'(-inf' if low is None else '[' + show(low)}, {'inf)' if high is None else show(high) + ']'}"


def stretched(p: Ring, factor: Fraction) -> Ring:
    """A positive multiple of p(factor x), without a division."""
    tops, bottoms = (list(accumulate([part] * (len(p) - 1), mul, initial=1)) for part in factor.as_integer_ratio())
    return [c * top * bottom for c, top, bottom in zip(p, tops, reversed(bottoms))]


# == Circle ==

SINE_SQUARED = [ONE, ZERO, -ONE]


def circle_part(p: Ring, r: Ring, imaginary: bool = False) -> Ring:
    """Re p(z) r(1/z), or Im p(z) r(1/z) / sin(phi), at z = exp(i phi), as a polynomial in x = cos(phi)."""
    weights: Ring = [0] * max(len(p), len(r))
    for k, c in enumerate(convolve(p, r[::-1]), 1 - len(r)):
        weights[abs(k)] += -c if imaginary and k < 0 else c
    total: Ring = [0] * len(weights)
    # cos(k phi) and sin(k phi)/sin(phi) obey the same recurrence.
    wave, following = ([], [1]) if imaginary else ([1], [0, 1])
    for weight in weights:
        total[: len(wave)] = [c + weight * w for c, w in zip(total, wave)]
        wave, following = following, add([0] + [2 * c for c in following], wave, -1)
    return trim(total)


def on_circle(p: Poly, r: Poly, imaginary: bool = False) -> Poly:
    """The same for rational polynomials."""
    scale = content(p) * content(r)
    return [scale * c for c in circle_part(cancel(p), cancel(r), imaginary)]


def reflections(p: Poly) -> Poly:
    """The Schur-Cohn coefficients, up to the first of modulus 1 or more."""
    found: Poly = []
    whole = cancel(p)
    while len(whole) > 1 and all(abs(k) < 1 for k in found[-1:]):
        found.append(Fraction(whole[0], whole[-1]))
        whole = cancel(trim([whole[-1] * c - whole[0] * d for c, d in zip(whole, whole[::-1])][1:]))
    return found


def roots_inside(p: Ring, degree: int) -> bool:
    """Whether p has this many roots, all strictly inside the unit circle."""
    return root_condition(trim(p), [], degree, may_touch=False)


def schur_step(p: list[tuple[Any, Any]]) -> list[tuple[Any, Any]]:
    """(conj(p_n) p - p_0 p*)/z, where p* has the conjugate coefficients in reverse order. A pair is a complex number.

    If its leading coefficient is positive, it has one root fewer inside the circle than p, and the same ones on it.
    """
    (a, b), (c, d) = p[-1], p[0]
    return [(a * x + b * y - c * u - d * v, a * y - b * x + c * v - d * u) for (x, y), (u, v) in zip(p, p[::-1])][1:]


def leading_bits_decide(real: Ring, imaginary: Sequence[int] = (), bits: int = 2048) -> bool | None:
    """Only for speed: whether all roots are inside the circle (True) or one is outside (False), by Schur-Cohn on
    rounded integers. None if their error leaves that open.
    """
    p = list(zip_longest(real, imaginary, fillvalue=0))
    error = 0  # bounds the distance of each part from one positive multiple of the exact polynomial
    while len(p) > 1:
        size = max(abs(part) for pair in p for part in pair)
        if (dropped := size.bit_length() - bits) > 0:
            p, error, size = [(x >> dropped, y >> dropped) for x, y in p], (error >> dropped) + 2, 1 << bits
        p, error = schur_step(p), 8 * size * error + 4 * error**2
        if p[-1][0] <= error:
            return False if p[-1][0] < -error else None
    return True


def quick_root_condition(real: Ring, imaginary: Ring, may_touch: bool) -> bool | None:
    """Only for speed: the root condition for rational coefficients, or None if leading bits do not settle it."""
    both = cancel(real + imaginary)
    real, imaginary = both[: len(real)], both[len(real) :]
    if may_touch and not imaginary and not sum(real):
        real = pseudo_divide(real, [-1, 1])[0]
    answers = (leading_bits_decide(real, imaginary, bits) for bits in (256, 2048, 6144))
    return next((answer for answer in answers if answer is not None), None)


def root_condition(real: Ring, imaginary: Ring, degree: int, may_touch: bool = True) -> bool:
    """Whether real + i imaginary has `degree` roots in the closed disk, those on the circle simple (Miller)."""
    p = list(zip_longest(real, imaginary, fillvalue=0))
    if len(p) != degree + 1 or not p or not any(p[-1]):
        return False
    plain = set(map(type, real + imaginary)) <= {int, Fraction}
    if plain and (answer := quick_root_condition(real, trim(imaginary), may_touch)) is not None:
        return answer
    while len(p) > 1:
        parts = cancel([part for pair in p for part in pair])
        p = list(zip(parts[::2], parts[1::2]))
        lower = schur_step(p)
        if lower[-1][0] > 0:
            p = lower
        elif may_touch and not any(map(any, lower)):
            p, may_touch = [(k * x, k * y) for k, (x, y) in enumerate(p)][1:], False
        else:
            return False
    return True


# == Signs ==


def shifted(p: Ring) -> Ring:
    """p(1 + x). Each pass of Horner's scheme is a running sum, and gives one coefficient."""
    rest, found = p[::-1], []
    while rest:
        rest = list(accumulate(rest))
        found.append(rest.pop())
    return found


def bernstein(p: Ring, low: Fraction, high: Fraction) -> list[int]:
    """Positive multiples of the Bernstein coefficients: (1 + t)^n p((low + high t)/(1 + t)), in integers."""
    # With x = a + (b - a) u, the interval is 0 <= u <= 1. Either end can be a, but a simple one keeps numbers short.
    p, (a, b) = cancel(trim(p)), sorted((low, high), key=lambda end: (end == 0, end.denominator))
    in_u = stretched(shifted(stretched(p, a)), b / a - 1) if a else stretched(p, ZERO)
    from_b = shifted(in_u[::-1])  # u = 1/(1 + t)
    return from_b if b == low else from_b[::-1]


def changes_beside(chain: list[Ring], x: Fraction, side: int) -> int:
    """The sign changes of a chain just to the left (side -1) or to the right (side 1) of x."""
    signs = []
    for p in chain:
        while not (value := scaled_at(p, x)):
            p = [side * c for c in derivative(p)]
        signs.append(value > 0)
    return sum(a != b for a, b in pairwise(signs))


def check_positive(proof: Node, p: Poly, low: Fraction, high: Fraction) -> None:
    """p > 0 on [low, high], by Bernstein coefficients or by Sturm's theorem."""
    whole = cancel(trim(p))
    for x in (low, high, *getattr(proof, "cuts", ())):
        limit_point(whole, x)
    require(scaled_at(whole, low) > 0 and scaled_at(whole, high) > 0, "the polynomial is not positive at both ends")
    if proof.kind == "pieces":
        for left, right in pairwise([low, *proof.cuts, high]):
            require(left < right, "the cuts do not increase inside the interval")
            positive = scaled_at(whole, right) > 0 and min(bernstein(whole, left, right)) >= 0
            require(positive, "a Bernstein coefficient has the wrong sign")
        return
    chain = remainders(whole, derivative(whole), MAX_DIGITS)
    changes = [changes_beside(chain, x, 1) for x in (low, high)]
    require(changes == [proof.changes] * 2, "the Sturm chain does not have these sign changes at both ends")


def check_positivity(claim: Node) -> list[str]:
    """The polynomial is positive, or nonnegative, on the whole interval; or it is not."""
    p, (low, high), proof = claim.polynomial, claim.interval, claim.evidence
    require(p == trim(p), "a polynomial has a leading coefficient of zero")
    require(low <= high, "the interval is empty")
    holds = proof.kind != "zero"
    if proof.kind == "value":
        require(low <= proof.point <= high, "the witness is outside the interval")
        require(at(p, proof.point) == proof.value, "the value at the witness is wrong")
        holds = proof.value > 0 if claim.strict else proof.value >= 0
        require(not holds or low == high, "one value proves nothing on a whole interval")
    elif proof.kind == "zero":
        left, right = proof.interval
        require(claim.strict, "a zero does not refute nonnegativity")
        require(low <= left <= right <= high, "the zero is outside the interval")
        require(not divide(p, proof.factor)[1], "the factor does not divide the polynomial")
        require(at(proof.factor, left) * at(proof.factor, right) < 0, "the factor does not change sign")
    elif proof.kind == "factored":
        require(not claim.strict, "a factorization proves only nonnegativity")
        require(max(proof.left, proof.right) <= 1, "an end factor has a power above 1")
        ends = [[-low, ONE]] * proof.left + [[high, -ONE]] * proof.right
        require(times(proof.square, proof.square, proof.core, *ends) == p, "the factors do not give the polynomial")
        check_positive(proof.positive, proof.core, low, high)
    else:
        check_positive(proof, p, low, high)
    check_verdict(claim, holds)
    shown = [f"{text} x^{k}" if k else text for k, text in enumerate(map(show, p)) if text != "0"]
    terms = " + ".join(shown[::-1]) or "0"
    text = f"{terms.replace('+ -', '- ')} {'>' if claim.strict else '>='} 0 for every x in {show(claim.interval)}"
    return [text if holds else f"it is FALSE that {text}"]


def sign_of(claim: Node, p: Poly, strict: bool, interval: Poly | None = None) -> bool:
    """Check an inner claim, which must be about exactly this polynomial, and return whether it is proved."""
    expected = (p, strict, interval or [-ONE, ONE])
    require((claim.polynomial, claim.strict, claim.interval) == expected, "a sign claim is not the one that is needed")
    check_positivity(claim)
    return bool(claim.verdict == "proved")


def check_tiling(intervals: list[Poly], low: Fraction, high: Fraction) -> None:
    """The intervals, in their order, make up [low, high]."""
    joined = [low, *(right for _, right in intervals)] == [*(left for left, _ in intervals), high]
    require(intervals and joined and all(a < b for a, b in intervals), "the parts do not cover the interval")


def check_cover(cover: list[Node], nonnegative: list[Poly], positive: Sequence[Poly] = ()) -> None:
    """At each x in [-1, 1], one of these polynomials has its sign."""
    check_tiling([part.interval for part in cover], -ONE, ONE)
    for part in cover:
        allowed = positive if part.strict else nonnegative
        require(part.polynomial in allowed, "a part of the cover is about another polynomial")
        require(sign_of(part, part.polynomial, part.strict, part.interval), "a part of the cover is refuted")


# == Inequalities ==

Waves = tuple[Poly, Poly]  # A(cos phi) + sin(phi) B(cos phi), or a polynomial A(x) with B = 0


def multiply_waves(first: Waves, second: Waves) -> Waves:
    """The product of two trigonometric polynomials."""
    (a, b), (c, d) = first, second
    product = add(times(a, c), times(b, d, SINE_SQUARED)), add(times(a, d), times(b, c))
    bits = max((abs(v.numerator) + v.denominator for part in product for v in part), default=0).bit_length()
    limit(bits * 3 // 10, MAX_DIGITS, "digits in a number")
    return product


def expand(node: Node, angle: bool) -> tuple[Waves, str]:
    """An expression multiplied out, and as text. Its symbols are x, or else the cosines and sines of an angle x."""
    if node.kind == "number":
        return (trim([node.value]), []), f"({show(node.value)})"
    if node.kind == "symbol":
        require((node.name != "x") == angle, "a power of x stands among cosines, or a cosine on an interval")
        monomial = [ZERO] * node.multiple + [ONE]
        if node.name == "x":
            return (monomial, []), f"(x^{node.multiple})"
        wave = on_circle(monomial, [ONE], imaginary=node.name == "sin")
        return ((wave, []) if node.name == "cos" else ([], wave)), f"{node.name}({node.multiple} x)"
    if node.kind == "power":
        base, text = expand(node.base, angle)
        one: Waves = [ONE], []
        return reduce(multiply_waves, [base] * node.exponent, one), f"({text}^{node.exponent})"
    require(node.operands, "a sum or a product is empty")
    values, texts = zip(*(expand(operand, angle) for operand in node.operands))
    if node.operator == "product":
        return reduce(multiply_waves, values), f"({' * '.join(texts)})"
    return (reduce(add, (a for a, _ in values)), reduce(add, (b for _, b in values))), f"({' + '.join(texts)})"


def grows_outwards(p: Poly, x: Fraction, direction: Fraction) -> bool:
    """Whether p(x + direction t) has no negative coefficient, so that it is at least p(x) for t >= 0."""
    while p:
        p, value = divide(p, [-x * direction, direction])
        if value and value[0] < 0:
            return False
    return True


def check_inequality(claim: Node) -> list[str]:
    """The inequality as it was written, reduced to signs of polynomials on closed intervals."""
    (left, left_text), (right, right_text) = (
        expand(side, claim.interval is None) for side in (claim.left, claim.right)
    )
    larger, smaller = (left, right) if claim.relation[0] == ">" else (right, left)
    a, b = (add(p, r, -ONE) for p, r in zip(larger, smaller))
    # A + B sin(phi) and A - B sin(phi) are both positive exactly if their sum and their product are.
    needed = [a, add(times(a, a), times(b, b, SINE_SQUARED), -ONE)] if b else [a]
    require(len(claim.signs) == len(needed), "the reduction needs another number of signs")
    span = claim.signs[0].interval if claim.interval else [-ONE, ONE]
    outcomes = [sign_of(sign, p, "=" not in claim.relation, span) for sign, p in zip(claim.signs, needed)]
    for end, reached, direction in zip(claim.interval or span, span, (-ONE, ONE)):
        require(end in (None, reached), "the sign is decided on another interval")
        if end is None and all(outcomes):
            require(grows_outwards(a, reached, direction), "the polynomial may fall beyond the interval")
    check_verdict(claim, all(outcomes))
    text = f"{left_text} {claim.relation} {right_text} for every x in {show_interval(claim.interval or [None, None])}"
    return [text if all(outcomes) else f"it is FALSE that {text}"]


# == Methods ==


def check_method(method: Node) -> str:
    """The coefficients are those of a multistep method."""
    limit(len(method.alpha) - 1, MAX_STEPS, "steps")
    require(len(method.alpha) == len(method.beta) > 1, "alpha and beta must have the same length, at least 2")
    require(method.alpha[-1] > 0 and any(method.beta), "alpha_q must be positive, and beta not zero")
    return f"alpha = {show(method.alpha)}, beta = {show(method.beta)} (oldest value first)"


def whole_pair(method: Node) -> tuple[Ring, Ring]:
    """alpha and beta, scaled together to coprime integers."""
    both = cancel(method.alpha + method.beta)
    return both[: len(method.alpha)], both[len(method.alpha) :]


def first_defect(alpha: Ring, beta: Ring) -> tuple[int, Any]:
    """The first k for which C_k is not 0, and k! C_k."""
    k, defect = 0, sum(alpha)
    while not defect:
        k += 1
        defect = sum(a * j**k - b * (k * j ** (k - 1)) for j, (a, b) in enumerate(zip(alpha, beta)))
    return k, defect


def order_of(method: Node) -> tuple[int, Fraction | None]:
    """The order (0 if inconsistent), and the error constant C_(p+1)/beta(1)."""
    alpha, beta = whole_pair(method)
    k, defect = first_defect(alpha, beta)
    return max(k - 1, 0), Fraction(defect, factorial(k) * sum(beta)) if k > 1 and sum(beta) else None


# == Multipliers ==


def end_factor(alpha: Poly) -> Poly:
    """1 - x if alpha(1) = 0, times 1 + x if alpha(-1) = 0."""
    return times(*([ONE, -root] for root in (ONE, -ONE) if at(alpha, root) == 0))


def mu_polynomial(method: Node, mu: Poly) -> Poly:
    """z^q - mu_1 z^(q-1) - mu_2 z^(q-2) - ..."""
    require(len(mu) < len(method.alpha), "mu has more entries than the method has steps")
    return [ZERO] * (len(method.alpha) - 1 - len(mu)) + [-m for m in reversed(mu)] + [ONE]


def lowest_power(p: Poly) -> int:
    """The multiplicity of the root 0 of a nonzero p."""
    return next(k for k, c in enumerate(p) if c)


Test = Callable[[Ring], bool]


def multiplier_failures(alpha: Ring, beta: Ring, mu: Ring, nonnegative: Test, positive: Test) -> Iterator[str]:
    """The conditions of Definition 3.1 that mu fails. The two tests decide the sign of a polynomial on [-1, 1]."""
    if not roots_inside(mu, len(alpha) - 1):
        yield "a root of mu is not inside the unit circle"
    if len(greatest_divisor(alpha, mu)) > 1:
        yield "alpha and mu have a common root"
    if len(greatest_divisor(beta[lowest_power(beta) :], mu[lowest_power(mu) :])) > 1:
        yield "beta and mu have a common root other than 0"
    if not nonnegative(circle_part(alpha, mu)):
        yield "Re alpha conj(mu) >= 0 fails on the circle"
    if not positive(circle_part(beta, mu)):
        yield "Re beta conj(mu) > 0 fails on the circle"


def check_multiplier(claim: Node) -> list[str]:
    """mu is a multiplier, or is none; and the objects that the certificate shows beside it are the true ones."""
    heading, alpha, beta = check_method(claim.method), claim.method.alpha, claim.method.beta
    mu = mu_polynomial(claim.method, claim.mu)
    require(claim.reflections == reflections(mu[lowest_power(mu) :]), "the Schur-Cohn coefficients are wrong")
    shared = min(lowest_power(beta), lowest_power(mu))
    require((claim.delta, claim.kappa) == (trim(beta[shared:]), mu[shared:]), "delta or kappa is wrong")
    divisors = [common_divisor(alpha, mu), common_divisor(claim.delta, claim.kappa)]
    require([claim.alpha_mu_gcd, claim.delta_kappa_gcd] == divisors, "a greatest common divisor is wrong")

    def nonnegative(whole: Ring) -> bool:
        first = divide(add([], whole, content(alpha) * content(mu)), end_factor(alpha))[0]
        require(claim.factor == add([], end_factor(alpha), content(first)), "the factor of P is wrong")
        return sign_of(claim.first, primitive(first), strict=False)

    def positive(whole: Ring) -> bool:
        return sign_of(claim.second, add([], whole, content(beta) * content(mu)), strict=True)

    failures = list(multiplier_failures(cancel(alpha), cancel(beta), cancel(mu), nonnegative, positive))
    check_verdict(claim, not failures)
    outcome = f"NOT a multiplier: {'; '.join(failures)}" if failures else "a multiplier (Definition 3.1)"
    return [heading, f"mu = {show(claim.mu or [ZERO])} is {outcome}"]


def require_multiplier(claim: Node, method: Node, length: int) -> str:
    """The claim proves a multiplier of this method, of at most this length."""
    require(claim.method == method and len(claim.mu) <= length, "a multiplier is for another method or length")
    require(claim.verdict == "proved", "a multiplier that is needed is refuted")
    return check_multiplier(claim)[1]


# == Locus ==


def check_point(point: Node, method: Node) -> str:
    """z is stable, or is not: alpha - z beta keeps its degree and meets the root condition."""
    for part in (point.real, point.imaginary):
        limit_point(method.alpha, part)
    real, imaginary = add(method.alpha, method.beta, -point.real), add([], method.beta, -point.imaginary)
    require(point.stable == root_condition(real, imaginary, len(method.alpha) - 1), "a point is on the other side")
    return f"z = {show(point.real)} + {show(point.imaginary)} i is {'stable' if point.stable else 'NOT stable'}"


def reduced(method: Node) -> tuple[Poly, Poly, Poly]:
    """The monic common factor of alpha and beta, and what is left of each."""
    common = common_divisor(method.alpha, method.beta)
    return common, divide(method.alpha, common)[0], divide(method.beta, common)[0]


def locus(method: Node) -> tuple[Poly, Poly]:
    """The real part and the squared imaginary part of a positive multiple of alpha/beta on the circle."""
    _, alpha, beta = reduced(method)
    imaginary = on_circle(alpha, beta, imaginary=True)
    return on_circle(alpha, beta), times(SINE_SQUARED, imaginary, imaginary)


def check_no_sector(proof: Node | None, method: Node) -> None:
    """The method is not A(0)-stable."""
    if proof is None or proof.kind == "wedge":
        raise Rejected("nothing shows that the method is not A(0)-stable")
    if proof.kind == "point":
        require(proof.real < 0 and not proof.imaginary and not proof.stable, "the point is not negative and unstable")
        check_point(proof, method)
        return
    check_tangent(proof, *locus(method))


def check_tangent(proof: Node, real: Poly, height: Poly) -> None:
    """height/real^2 tends to 0 along points of [-1, 1] at which real < 0."""
    (low, high), rest = proof.rest.interval, proof.rest.polynomial
    require(-1 <= low < high <= 1 and len(trim(proof.factor)) > 1, "the tangent's interval or factor is not proper")
    power = times(*[proof.factor] * proof.power)
    require(times(power, rest) in (real, add([], real, -ONE)), "the factors do not give the real part")
    require(sign_of(proof.rest, rest, strict=True, interval=[low, high]), "the real part has other zeros")
    require(at(proof.factor, low) * at(proof.factor, high) <= 0, "the factor need not vanish")
    require(min(at(real, low), at(real, high)) < 0, "the real part is not negative beside the zero")
    require(not divide(height, times(power, power, proof.factor))[1], "the locus does not tend to the real axis")


def strictly_stable(alpha: Ring, beta: Ring, real: Fraction, imaginary: Fraction = ZERO, touch: bool = False) -> bool:
    """Whether the roots that move with z are inside the circle at this z, and the others meet the root condition.

    A root reaches the circle only on the locus. So a connected set that holds z is stable, if the locus avoids it.
    With `touch`, the moving roots need only meet the root condition too.
    """
    common = greatest_divisor(alpha, beta)
    alpha, beta = (pseudo_divide(p, common)[0] for p in (alpha, beta))
    scale, x, y = cancel([ONE, real, imaginary])
    parts = add([scale * c for c in alpha], beta, -x), add([], beta, -y)
    return root_condition(common, [], len(common) - 1) and root_condition(*parts, len(alpha) - 1, touch)


def a0_stable(alpha: Ring, beta: Ring, locus_avoids_a_sector: Callable[[], bool]) -> bool:
    """Whether some sector around the negative axis is stable."""
    return strictly_stable(alpha, beta, -ONE) and locus_avoids_a_sector()


# == Searches ==


def affine_conditions(method: Node, length: int) -> dict[str, list[Poly]]:
    """P and g as affine functions of mu: the constant part, then the coefficient of each mu_j."""
    alpha, beta, q = method.alpha, method.beta, len(method.beta) - 1
    require(length <= q, "the length exceeds the number of steps")
    monomials = [[ZERO] * (q - j) + [-ONE if j else ONE] for j in range(length + 1)]
    first = [divide(on_circle(alpha, m), end_factor(alpha))[0] for m in monomials]
    scale = 1 / content([c for part in first for c in part])
    return {"P": [add([], part, scale) for part in first], "g": [on_circle(beta, m) for m in monomials]}


def check_combination(combination: Node, conditions: dict[str, list[Poly]]) -> Fraction:
    """Every multiplier makes the total nonnegative, and positive if the weight of g, which is returned, is."""
    total = [ZERO] * len(conditions["g"])
    for name, parts in conditions.items():
        terms, size = [term for term in combination.terms if term.of == name], max(map(len, parts))
        for term in terms:
            require(term.weight > 0 and -1 <= term.point <= 1, "a weight is not positive, or a point not in [-1, 1]")
            limit_point(max(parts, key=len), term.point)
        # The weights take over the points' denominators, so that the long sums are in integers.
        weights = [term.weight / term.point.denominator ** max(size - 1, 0) for term in terms]
        unit, weights = content(weights), cancel(weights)
        for j, part in enumerate(parts):
            whole = cancel(padded(part, size))
            total[j] += unit * content(part) * sum(w * scaled_at(whole, t.point) for w, t in zip(weights, terms))
    require(total == combination.total, "the terms do not add up to the total")
    return sum((term.weight for term in combination.terms if term.of == "g"), ZERO)


def check_bound(bound: Node, conditions: dict[str, list[Poly]]) -> str:
    """Every multiplier of this length has one entry strictly above, or below, the value."""
    strict = check_combination(bound.combination, conditions)
    constant, *slopes = bound.combination.total
    side = 1 if bound.side == "above" else -1
    expected = [side * (j == bound.index) for j in range(1, len(slopes) + 1)]
    require(any(slopes) and slopes == expected, "the total does not isolate this mu_j")
    room = -constant - side * bound.value
    require(room > 0 or (room == 0 and strict), "the total does not give the bound")
    return f"mu_{bound.index} {'>' if side > 0 else '<'} {show(bound.value)}"


def check_bounds(claim: Node) -> list[str]:
    """Every multiplier of at most this length obeys each bound."""
    heading, conditions = check_method(claim.method), affine_conditions(claim.method, claim.length)
    require(claim.bounds, "there is no bound")
    bounds = ", ".join(check_bound(bound, conditions) for bound in claim.bounds)
    return [heading, f"every multiplier of length at most {claim.length} has {bounds}"]


def check_obstruction(obstruction: Node, method: Node) -> str:
    """The method has no multiplier of at most this length."""
    q, proof = len(method.beta) - 1, obstruction.evidence
    kinds = {"combination": ["combination"], "not-a0-stable": ["point", "tangent"]}.get(obstruction.reason, [None])
    require((proof and proof.kind) in kinds, "the evidence does not fit the reason")
    if obstruction.reason == "combination":
        strict = check_combination(proof, affine_conditions(method, obstruction.length))
        constant, *slopes = proof.total
        require(not any(slopes) and (constant < 0 or (constant == 0 and strict)), "the total is no contradiction")
    elif obstruction.reason == "not-a0-stable":
        check_no_sector(proof, method)
    elif obstruction.reason == "not-damped":
        require(not roots_inside(method.beta, q), "all roots of beta are inside the unit circle")
    else:
        shared = obstruction.reason == "common-root" and method.alpha[0] == 0 and obstruction.length < q
        require(shared, "alpha and mu need not share the root 0")
    return f"there is NO multiplier of length at most {obstruction.length}"


def check_optimum(claim: Node) -> str:
    """The best sum or margin over the multipliers lies in the enclosure."""
    optimum, (low, high) = claim.optimum, claim.optimum.value
    weight = check_combination(optimum.bound, affine_conditions(claim.method, claim.length))
    constant, *slopes = optimum.bound.total
    among = f"the multipliers of length at most {claim.length}"
    if optimum.objective == "sum":
        require(all(abs(c) <= 1 for c in slopes) and low <= -constant, "the total does not bound the sum")
        require(sum(map(abs, claim.multiplier.mu)) <= high and not optimum.attained, "the sum is not attained")
        return f"over {among}, the infimum of sum |mu_j| is in {show(optimum.value)}"
    require(not any(slopes) and weight > 0 and constant <= high * weight, "the total does not bound the margin")
    lowered = add(claim.multiplier.second.polynomial, [-low])
    require(optimum.attained and sign_of(optimum.attained, lowered, strict=False), "the margin is not attained")
    margin = "the supremum of the minimum of Re beta conj(mu) on the circle"
    return f"over {among}, {margin} is in {show(optimum.value)}"


def check_none_exists(claim: Node) -> str:
    """The method has no multiplier of at most the claim's length."""
    require(claim.obstruction and claim.obstruction.length == claim.length, "no obstruction covers this length")
    return check_obstruction(claim.obstruction, claim.method)


def check_search(claim: Node) -> list[str]:
    """There is a multiplier of at most this length, or there is none."""
    lines = [check_method(claim.method)]
    check_verdict(claim, claim.multiplier)
    if not claim.multiplier:
        require(not claim.optimum, "an optimum needs a multiplier")
        return [*lines, check_none_exists(claim)]
    lines.append(require_multiplier(claim.multiplier, claim.method, claim.length))
    if claim.obstruction:
        require(claim.obstruction.length == claim.length - 1, "the obstruction does not show that mu is shortest")
        lines.append(check_obstruction(claim.obstruction, claim.method))
    return [*lines, check_optimum(claim)] if claim.optimum else lines


def check_ranges(claim: Node) -> list[str]:
    """The infimum and the supremum of each entry lie in their enclosures; or there is no multiplier."""
    lines = [check_method(claim.method)]
    check_verdict(claim, claim.ranges)
    if not claim.ranges:
        return [*lines, check_none_exists(claim)]
    require(len(claim.ranges) == claim.length and not claim.obstruction, "each mu_j needs exactly one range")
    conditions = affine_conditions(claim.method, claim.length)
    for j, pair in enumerate(claim.ranges, 1):
        for name, side, end in (("inf", "above", pair.inf), ("sup", "below", pair.sup)):
            require((end.bound.index, end.bound.side) == (j, side), "a bound belongs to another end")
            check_bound(end.bound, conditions)
            require_multiplier(end.multiplier, claim.method, claim.length)
            ends = sorted([end.bound.value, padded(end.multiplier.mu, j)[j - 1]])
            lines.append(f"over multipliers of length at most {claim.length}, {name} mu_{j} is in {show(ends)}")
    return lines


# == Chains ==


def over_roots(monic: Poly, p: Poly) -> Fraction:
    """The product of p over the roots of a monic polynomial: their resultant."""
    p, n = divide(p, monic)[1], len(monic) - 1
    if n == 0 or not p:
        return Fraction(n == 0)
    return p[-1] ** n * (-1) ** (n * (len(p) - 1)) * over_roots(add([], p, 1 / p[-1]), monic)


def method_at(chain: Node, theta: Fraction) -> Node:
    """The member of an affine family at this theta."""
    share = (theta - chain.interval[0]) / (chain.interval[1] - chain.interval[0])
    pairs = {name: zip(getattr(chain.start, name), getattr(chain.end, name)) for name in ("alpha", "beta")}
    return Node(kind="method", **{name: [a + share * (b - a) for a, b in pair] for name, pair in pairs.items()})


def check_link(link: Node, chain: Node) -> bool:
    """Whether one mu is a multiplier on the link's whole interval: at both ends, and with no common root between."""
    for theta, end in zip(link.interval, link.ends):
        require(end.method == method_at(chain, theta) and end.mu == link.ends[0].mu, "a link's end is not its own")
        check_multiplier(end)
    ends_hold = all(end.verdict == "proved" for end in link.ends)
    require(len(link.resultants) == 2 * ends_hold, "a link needs two resultants, unless an end fails")
    mu = mu_polynomial(chain.start, link.ends[0].mu)
    for claim, name, monic in zip(link.resultants, ("alpha", "beta"), (mu, mu[lowest_power(mu) :])):
        thetas = [link.interval[0] + k for k in range(len(monic))]
        true = [over_roots(monic, getattr(method_at(chain, theta), name)) for theta in thetas]
        given = [at(claim.polynomial, theta) for theta in thetas]
        proportional = given[0] > 0 and all(t * given[0] == g * true[0] for t, g in zip(true, given))
        require(len(claim.polynomial) <= len(monic) and proportional, "a resultant is wrong")
        ends_hold &= sign_of(claim, claim.polynomial, strict=True, interval=link.interval)
    return ends_hold


def check_chain(claim: Node) -> list[str]:
    """Each link's mu is a multiplier throughout its interval; or the one link's is not."""
    (low, high), links = claim.interval, claim.links
    ends = [f"at theta = {show(t)} it has {check_method(m)}" for t, m in ((low, claim.start), (high, claim.end))]
    require(len(claim.start.alpha) == len(claim.end.alpha), "the two methods differ in their number of steps")
    check_tiling([link.interval for link in links], low, high)
    outcomes = [check_link(link, claim) for link in links]
    require(all(outcomes) or len(links) == 1, "a link fails")
    check_verdict(claim, all(outcomes))
    lines = [f"the method is affine in theta; {'; '.join(ends)}"]
    for link, holds in zip(links, outcomes):
        outcome = "a multiplier for every" if holds else "NOT a multiplier for some"
        lines.append(f"mu = {show(link.ends[0].mu or [ZERO])} is {outcome} theta in {show(link.interval)}")
    return lines


# == Stability ==


def check_strictly_stable(method: Node, z: Fraction) -> None:
    """A connected set that holds the real z is stable, if the locus avoids it."""
    require(strictly_stable(*whole_pair(method), z), f"z = {show(z)} is not strictly stable")


def check_sector(sector: Node, method: Node) -> None:
    """The open sector with this slope around the negative axis is stable; without a slope, the left half-plane."""

    def avoided() -> bool:
        real, height = locus(method)
        require(sector.slope is None or sector.slope > 0, "the sector is empty")
        steep = [] if sector.slope is None else [add(height, times(real, real), -(sector.slope**2))]
        check_cover(sector.cover, [real, *steep])
        return True

    require(a0_stable(*whole_pair(method), avoided), "z = -1 is not strictly stable, or a common factor breaks it")


def without_ends(p: Poly) -> Poly:
    """A multiple of p with coprime integers, and without the roots -1 and 1."""
    return primitive(without(without(cancel(p), [-1, 1]), [1, 1]))


def turning_places(method: Node, across: Poly, reach: Fraction | None) -> Poly:
    """A polynomial that is 0 at each x in (-1, 1) where stability may change on an axis, between 0 and `reach`.

    The locus is on the axis where `across` is 0. A simple root that meets the circle there goes back unless `across`
    changes its sign, and stays on the circle if that is 0 throughout. A root is multiple where the locus has no
    derivative, or where it meets a root of the common factor.
    """
    common, alpha, beta = reduced(method)
    slope = add(times(derivative(alpha), beta), times(alpha, derivative(beta)), -ONE)
    across, meeting = without_ends(across), times(slope, common)
    turning = squarefree(times(odd_part(across), common_divisor(across, on_circle(meeting, meeting))))
    top, bottom = on_circle(alpha, alpha), on_circle(beta, beta)
    for outside in (top, bottom, [] if reach is None else add(top, bottom, -(reach**2))):  # |z| is 0, inf or the reach
        turning = divide(turning, common_divisor(turning, outside))[0] if turning and outside else turning
    return without_ends(turning)


def check_stable_ray(cover: list[Node], method: Node, reach: Fraction | None, imaginary: bool) -> None:
    """Every z = -t, or every z = i t, with 0 < t < reach is stable. A reach of None is infinite."""
    _, alpha, beta = reduced(method)
    real, sine_part = on_circle(alpha, beta), on_circle(alpha, beta, imaginary=True)
    top, bottom, across = on_circle(alpha, alpha), on_circle(beta, beta), real if imaginary else sine_part
    # A root touches the circle at no more values of t than the method has steps, so one of these is not such a value.
    trials = [(2 if reach is None else reach) / Fraction(k) for k in range(2, len(alpha) + 3)]
    points = [(ZERO, t) if imaginary else (-t, ZERO) for t in trials]
    inside = any(strictly_stable(*whole_pair(method), *z, touch=not across) for z in points)
    require(inside, "a point of the interval is not strictly stable")
    beyond = (
        []
        if reach is None
        else [add(top, bottom, -(reach**2)) if imaginary else add(times([-reach], bottom), real, -ONE)]
    )
    aside, nonzero = beyond if imaginary else [real, *beyond], [turning_places(method, across, reach)]
    if not imaginary:
        # In a file of version 2 the locus is off the axis altogether, unless it is at 0 or at infinity.
        nonzero.append(without_ends(divide(across, common_divisor(real, across))[0]))
    check_cover(cover, aside, [add([], p, side) for p in nonzero for side in (ONE, -ONE)])
    # At x = -1 and 1 the locus is real, whatever the sign of the imaginary part's polynomial.
    ends_aside = imaginary or all(any(at(p, x) >= 0 for p in aside) for x in (-ONE, ONE))
    require(ends_aside, "the locus ends on the real interval")


def check_segment(segment: Node, method: Node, imaginary: bool = False) -> str:
    """The enclosure holds the least x with (x, 0) stable, or the greatest y with (-iy, iy) stable."""
    reach = None
    if segment.end:
        reach, far = segment.end if imaginary else [-x for x in reversed(segment.end)]
        require(0 <= reach <= far and (far or imaginary), "the end of an interval is not negative, or not above 0")
        check_point(Node(real=ZERO if imaginary else -far, imaginary=far if imaginary else ZERO, stable=False), method)
    if reach == 0:
        require(not segment.cover, "an empty interval has a cover")
    else:
        check_stable_ray(segment.cover, method, reach, imaginary)
        if imaginary:
            check_point(Node(real=ZERO, imaginary=ZERO, stable=True), method)
    if imaginary:
        return f"the greatest y with (-iy, iy) stable is {'in ' + show(segment.end) if segment.end else 'inf'}"
    return f"the least x with (x, 0) stable is {'in ' + show(segment.end) if segment.end else '-inf'}"


def degrees(slope: Fraction, bits: int) -> tuple[Fraction, Fraction]:
    """Bounds on arctan(slope) in degrees, by Euler's series, whose terms at least halve when slope <= 1."""
    if slope > 1:
        low, high = degrees(1 / slope, bits)
        return 90 - high, 90 - low
    sums = []
    for t in (slope, ONE):
        ratio = t * t / (1 + t * t)
        term, total = int(t / (1 + t * t) * 2**bits), 0
        for n in range(1, bits + 1):
            total, term = total + term, term * 2 * n * ratio.numerator // ((2 * n + 1) * ratio.denominator)
        sums.append(total)
    error = 2 * bits + 2  # each term is rounded down by less than 2, and the tail is less than 2
    return Fraction(45 * sums[0], sums[1] + error), Fraction(45 * (sums[0] + error), sums[1])


def check_angle(claim: Node) -> str:
    """The angle of the widest stable sector lies in its enclosure; or no sector is stable."""
    if claim.angle is None:
        require(claim.inside is None, "a stable sector needs an angle")
        check_no_sector(claim.outside, claim.method)
        return "NOT A(0)-stable"
    require(claim.inside, "an angle needs a stable sector")
    check_sector(claim.inside, claim.method)
    (low, high), wedge = claim.angle, claim.outside
    if claim.inside.slope is None:
        require(claim.angle == [90, 90] and wedge is None, "the angle of an A-stable method is 90")
        return "A-stable"
    require(wedge and wedge.kind == "wedge", "nothing bounds the angle from above")
    real, height = (at(p, wedge.point) for p in locus(claim.method))
    in_wedge = abs(wedge.point) <= 1 and real < 0 < wedge.slope and height <= (wedge.slope * real) ** 2
    require(in_wedge, "the locus is not in the wedge")
    bits = 64 + max(low.denominator, high.denominator).bit_length()
    require(0 <= low <= degrees(claim.inside.slope, bits)[0], "the sector does not give the angle's lower end")
    require(min(degrees(wedge.slope, bits)[1], 90) <= high, "the wedge does not give the angle's upper end")
    return f"A(0)-stable and NOT A-stable, with an angle in {show(claim.angle)} degrees"


def check_stability(claim: Node) -> list[str]:
    """The order and each property of stability are as the claim says."""
    method, heading = claim.method, check_method(claim.method)
    q = len(method.alpha) - 1
    require((claim.order, claim.error_constant) == order_of(method), "the order or the error constant is wrong")
    require(claim.zero_stable == root_condition(method.alpha, [], q), "zero-stability is misjudged")
    require(claim.damped == roots_inside(method.beta, q), "the damping at infinity is misjudged")
    constant = "" if claim.error_constant is None else f" and the error constant {show(claim.error_constant)}"
    return [
        heading,
        f"the method has order {claim.order}{constant}" if claim.order else "the method is NOT consistent",
        f"the method is {'' if claim.zero_stable else 'NOT '}zero-stable",
        f"the method is {'' if claim.damped else 'NOT '}damped at infinity",
        f"the method is {check_angle(claim)}",
        *(check_point(point, method) for point in claim.points),
        *([check_segment(claim.segment, method)] if claim.segment else []),
        *([check_segment(claim.imaginary_segment, method, imaginary=True)] if claim.imaginary_segment else []),
    ]


# == Designs ==


def check_design(claim: Node) -> list[str]:
    """The method has order q, a multiplier, and an error constant and roots within their bounds."""
    found, method, q = claim.stability, claim.stability.method, len(claim.stability.method.alpha) - 1
    lines = [*check_stability(found), require_multiplier(claim.multiplier, method, q)]
    small = found.error_constant is not None and abs(found.error_constant) <= claim.error_bound
    require(found.order == q and small, "the order is not q, or the error constant is past its bound")
    rest = divide(method.alpha, [-ONE, ONE])[0]
    for name, p, radius in (("beta", method.beta, claim.damping), ("alpha/(z - 1)", rest, claim.parasitic)):
        inside = radius > 0 and roots_inside(stretched(p, radius), len(p) - 1)
        require(inside, "a root is past its bound")
        lines.append(f"the roots of {name} have moduli below {show(radius)}")
    return [*lines, f"the error constant is at most {show(claim.error_bound)} in modulus"]


# == Forms ==


Matrix = list[Poly]  # symmetric; it stands for its quadratic form, in real numbers or in vectors


def squares(matrix: Matrix, what: str) -> list[Node]:
    """A symmetric matrix as a sum of weighted squares, by elimination, if it is positive semidefinite.

    What is left of the matrix is scale * rows / previous. In Bareiss' form of elimination each division is exact.
    """
    size, entries = len(matrix), [c for row in matrix for c in row]
    scale, whole = content(entries), cancel(entries)
    rows = [whole[k * size + k : (k + 1) * size] for k in range(size)]  # each from the diagonal on
    found, previous = [], 1
    for k in range(size):
        first, *rows = rows
        pivot = first[0]
        require(pivot > 0 or not any(first), f"{what} is not positive semidefinite")
        if pivot:
            form = [ZERO] * k + [Fraction(c, pivot) for c in first]
            found.append(Node(kind="square", weight=scale * pivot / previous, form=form))
            for i, row in enumerate(rows, 1):
                row[:] = [(pivot * c - first[i] * d) // previous for c, d in zip(row, first[i:])]
            previous = pivot
    return found


def outer(p: Poly, r: Poly) -> Matrix:
    """The form (p . v)(r . v)."""
    top, bottom = (content(p) * content(r) / 2).as_integer_ratio()
    pairs = list(zip_longest(cancel(p), cancel(r), fillvalue=0))
    return [[Fraction(top * (a * d + b * c), bottom) for c, d in pairs] for a, b in pairs]


def combined(size: int, *terms: tuple[Fraction | int, Matrix, int]) -> Matrix:
    """The sum over the terms (factor, form, skipped), where each form skips so many of the newest values."""
    # The sums are in integers, over one denominator for the factors and one for the entries.
    factors = [Fraction(factor) for factor, _, _ in terms]
    bottom = lcm(*{entry.denominator for _, matrix, _ in terms for row in matrix for entry in row})
    total = [[0] * size for _ in range(size)]
    for factor, (_, matrix, skipped) in zip(cancel(factors), terms):
        first = size - skipped - len(matrix)
        symmetric = matrix == [list(column) for column in zip_longest(*matrix)]
        require(first >= 0 and symmetric, "a matrix is not square and symmetric, or is too large")
        for i, row in enumerate(matrix, first):
            for j, entry in enumerate(row, first):
                total[i][j] += factor * entry.numerator * (bottom // entry.denominator)
    unit = content(factors) / bottom
    return [[unit * entry for entry in row] for row in total]


def check_ceiling(matrix: Matrix, ceiling: Fraction) -> None:
    """The matrix is at most the ceiling times the identity."""
    size = len(matrix)
    squares(combined(size, (-1, matrix, 0), *((ceiling, [[ONE]], k) for k in range(size))), "the ceiling less G")


def check_inverse(inverse: Node, sigma: Poly) -> None:
    """|v|^2 <= memory * (the starting squares) + gain * |sigma . v|^2, for the largest values and for the sums."""
    rate, g = inverse.rate, inverse.matrix
    require(0 <= rate < 1 and min(inverse.gain, inverse.memory) >= 0, "an inverse does not contract")
    supply = (inverse.gain * (1 - rate), outer(sigma, sigma), 0), (rate, g, 1)
    for drawn in (g, [[ONE]]):
        squares(combined(len(sigma), *supply, (-1, drawn, 0)), "the step of an inverse")
    check_ceiling(g, inverse.memory * (1 - rate))


def in_differences(p: Poly, size: int) -> Poly:
    """The combination of `size` differences that equals p, which adds up to 0. Both end at the newest value."""
    return ([ZERO] * size + [-total for total in accumulate(p[:-1])])[-size:]


def beyond_midpoint(beta: Poly, nu: Poly) -> Poly:
    """beta . u less the mean of the last two values of nu . u, in the differences."""
    return in_differences([c - (old + new) / 2 for c, old, new in zip(beta, [*nu, ZERO], [ZERO, *nu])], len(nu))


# == Storages ==
# The step is 1. A window holds values and forcings in turn, (u_0, g_0, u_1, g_1, ...). docs/energy.md has the proof.


@dataclass(frozen=True)
class Side:
    """One inner product's share of an estimate. The scheme is the sum over both of (values . u - load . g, w) = 0.

    Summed over both too, the estimate is that output |shown . u^n|^2 + running sum_(k<n) |shown . u^k|^2 is at most
    start sum |begun . u|^2 over the starting values + gain sum |g|^2.
    """

    values: Poly
    shown: Poly
    output: Fraction = ZERO
    running: Fraction = ZERO
    begun: tuple[Fraction, ...] = (ONE,)
    start: Fraction = ZERO
    load: tuple[Fraction, ...] = ()
    gain: Fraction = ZERO


def woven(on_values: Sequence[Fraction], on_forcings: Sequence[Fraction], level: int, levels: int) -> Poly:
    """A combination of the values and one of the forcings, both from this level on, as one of the window."""
    pairs = zip_longest(on_values, on_forcings, fillvalue=ZERO)
    return padded([ZERO] * 2 * level + [c for pair in pairs for c in pair], 2 * levels)


def check_side(side: Side, stored: Matrix, tests: list[list[Poly]]) -> None:
    """For each line, what it may spend covers what it must pay, up to the tested equations.

    The step moves the storage on, the output draws on it, and the start fills it. Until the window is full, the
    starting values pay for each output directly.
    """
    q, extra = len(side.values) - 1, len(tests) - 3
    for line, levels in enumerate([q + extra + 1, q + extra + 1, q + extra, *range(q + 1, q + extra + 1)]):
        fitting = len(tests[line]) == levels - q and all(len(test) == levels for test in tests[line])
        require(fitting and len(stored) == 2 * (q + extra), "a storage or a test does not fit its window")
        shown = [woven(side.shown, [], j, levels) for j in range(levels - q)]
        spent = [(side.gain, woven([], [ONE], j, levels)) for j in range(levels)]
        paid = [(-side.running, row) for row in shown]
        if line not in (0, 2):
            paid[-1] = (-side.output, shown[-1])
        if line < 2:
            rows = [spent[-1], paid[-1]]
        else:
            rows = (
                spent + paid + [(side.start, woven(side.begun, [], j, levels)) for j in range(q + 1 - len(side.begun))]
            )
        terms = [(weight, outer(row, row), 0) for weight, row in rows if weight]
        for j, test in enumerate(tests[line]):
            equation = woven(side.values, [-c for c in side.load], j, levels)
            terms.append((ONE, outer(equation, woven(test, [], 0, levels)), 0))
        signs = {0: [(ONE, 2), (-ONE, 0)], 1: [(ONE, 2)], 2: [(-ONE, 0)]}.get(line, [])
        squares(
            combined(2 * levels, *terms, *((sign, stored, skipped) for sign, skipped in signs)), "a line of an estimate"
        )


def check_storage(storage: Node, inner: Side, stiff: Side) -> None:
    """The estimate of these two sides holds for every solution of their scheme, at every step."""
    require(len(storage.tests) >= 3, "the step, the output or the start has no tests")
    limit(len(storage.tests) - 3, MAX_STEPS, "further values in a window")
    check_side(inner, storage.inner, storage.tests)
    check_side(stiff, storage.stiff, storage.tests)


# == Energy ==

THEOREMS = {
    "first": "Theorem 1.1",
    "second": "Theorem 1.2",
    "third": "Corollary 1.1",
    "error": "Proposition 7.1",
    "integrated": "the bound on tau sum ||u^k||^2 by the right side of Theorem 1.1",
}


def premises_of(theorem: str, constant: Fraction) -> str:
    """What is verified of an estimate. The step from the matrices to the estimate is proved in Coq, and not here."""
    return f"the matrix inequalities hold from which {theorem} of arXiv:2405.02872 follows with C = {show(constant)}"


def check_output(identity: Node, output: Poly, gain: Fraction) -> None:
    """The old G-norm and the product of the pair together bound (output . v)^2 / gain."""
    terms = (gain, outer(identity.rho, identity.sigma), 0), (gain, identity.matrix, 1), (-1, outer(output, output), 0)
    require(gain > 0, "a constant is not positive")
    squares(combined(len(identity.sigma), *terms), "the last step, less the floor,")


def check_identity(identity: Node, rho: Poly, sigma: Poly, estimate: Node | None = None) -> None:
    """(rho . v)(sigma . v) is at least the new G-norm less the old, for a definite G within the estimate's bounds."""
    n, g = len(sigma) - 1, identity.matrix
    require((identity.rho, identity.sigma) == (rho, sigma), "an identity is about other polynomials")
    remainder = combined(n + 1, (1, outer(rho, sigma), 0), (1, g, 1), (-1, g, 0))
    require(identity.definite == squares(g, "a matrix") and len(identity.definite) == n, "a matrix is not definite")
    require(identity.remainder == squares(remainder, "a remainder"), "the squares do not give the remainder")
    if estimate:
        check_output(identity, [ONE], 1 / estimate.floor)
        check_ceiling(g, estimate.ceiling)


def check_start(claim: Node, mu: Poly) -> None:
    """For the first 2q values of any z: |beta z|_G^2 <= budget * sum |mu z|^2 + penalty * sum |alpha z|^2."""
    method, found, q = claim.multiplier.method, claim.estimates, len(mu) - 1
    forms = (found.budget, outer(mu, mu)), (found.penalty, outer(method.alpha, method.alpha))
    terms = [(factor, form, skipped) for factor, form in forms for skipped in range(q)]
    # G's entries are the coefficients of a polynomial in two variables; multiply it by beta in each.
    half = [padded(times(row, method.beta), 2 * q) for row in claim.main.matrix]
    terms.append((-ONE, [padded(times(list(column), method.beta), 2 * q) for column in zip(*half)], 0))
    squares(combined(2 * q, *terms), "the bound on the start")


def check_estimates(claim: Node, mu: Poly, weight: Fraction) -> list[str]:
    """The finite facts behind the other four estimates. docs/energy.md derives each constant from them."""
    method, found, c = claim.multiplier.method, claim.estimates, claim.c_star
    check_output(claim.main, mu, found.value_gain)
    check_output(claim.hat, claim.multiplier.kappa, found.slope_gain)
    check_start(claim, mu)
    check_inverse(found.of_beta, method.beta)
    check_inverse(found.of_mu, mu)
    require(4 * claim.c_hat * found.budget >= weight**2, "the budget is too small for the forcing")
    second = found.of_beta.memory + (found.of_beta.gain * found.value_gain + found.slope_gain) * found.budget
    integrated = found.of_mu.memory + 2 * found.of_mu.gain * max(claim.ceiling, weight**2 / (2 * c)) / c
    error_squared = max(2 * claim.ceiling * (len(mu) - 1), 1 / (2 * c)) / claim.floor
    constants = {
        THEOREMS["second"]: (found.second, found.second >= second),
        THEOREMS["error"]: (found.error, found.error >= 1 and found.error**2 >= error_squared),
        THEOREMS["integrated"]: (
            found.integrated,
            found.integrated >= integrated,
        ),
    }
    if found.third is not None or found.of_rest:
        rest, at_one = divide(method.alpha, [-ONE, ONE])
        require(found.third is not None and found.of_rest and not at_one, "Corollary 1.1 lacks a part, or alpha(1) = 0")
        check_inverse(found.of_rest, rest)
        third = max(found.of_rest.memory, found.second * (1 + found.of_rest.gain))
        constants[THEOREMS["third"]] = (found.third, found.third >= third)
    for name, (_, enough) in constants.items():
        require(enough, f"the constant of {name} is too small")
    return [premises_of(name, value) for name, (value, _) in constants.items()]


def check_sharp(sharp: Node, method: Node) -> str:
    """The finite facts behind one estimate, by a storage."""
    alpha, beta, c, q = method.alpha, tuple(method.beta), sharp.constant, len(method.alpha) - 1
    newest = [ZERO] * q + [ONE]
    inner, stiff = Side(alpha, newest, ONE, start=c), Side(method.beta, newest, ONE, start=c)
    start = c**2 / (2 * q)
    sides = {
        "first": (inner, replace(stiff, load=beta, gain=c)),
        "second": (Side(alpha, alpha, ONE, load=beta, gain=c), stiff),
        "third": (replace(inner, shown=[*newest[:-2], -ONE, ONE], begun=(-ONE, ONE), load=beta, gain=c), stiff),
        "error": (replace(inner, start=start), replace(stiff, start=start, load=tuple(newest), gain=c**2 / 2)),
        "integrated": (replace(inner, output=ZERO), replace(stiff, running=ONE, load=beta, gain=c)),
    }
    require(c >= (1 if sharp.estimate == "error" else 0), "the constant of an estimate is too small")
    check_storage(sharp.storage, *sides[sharp.estimate])
    return premises_of(THEOREMS[sharp.estimate], c)


def check_energy(claim: Node) -> list[str]:
    """The finite facts behind Theorem 1.1, and behind the other estimates if they are given."""
    multiplier = claim.multiplier
    method, delta, kappa = multiplier.method, multiplier.delta, multiplier.kappa
    q = len(method.alpha) - 1
    lines = [check_method(method), require_multiplier(multiplier, method, q)]
    require(min(claim.c_star, claim.c_hat, claim.floor) > 0, "a constant is not positive")
    mu, weight = mu_polynomial(method, multiplier.mu), sum(map(abs, method.beta), ZERO)
    check_identity(claim.main, method.alpha, mu, claim)
    check_identity(claim.tilde, [d - claim.c_star * k for d, k in zip(delta, kappa)], kappa, claim)
    check_identity(claim.hat, [k - claim.c_hat * d for d, k in zip(delta, kappa)], delta)
    require(4 * claim.c_star * claim.forcing >= weight**2, "the forcing constant is too small")
    require(claim.constant * claim.floor >= max(claim.ceiling, claim.forcing), "the constant C is too small")
    return [
        *lines,
        f"positive definite matrices satisfy Dahlquist's inequality for (alpha, mu), (delta - {show(claim.c_star)} "
        f"kappa, kappa) and (kappa - {show(claim.c_hat)} delta, delta), where delta/kappa is beta/mu in lowest terms",
        premises_of(THEOREMS["first"], claim.constant),
        *(check_estimates(claim, mu, weight) if claim.estimates else []),
        *(check_sharp(sharp, method) for sharp in claim.sharp or []),
    ]


# == Pairs ==


def check_pair(method: Node, gamma: Poly) -> tuple[list[str], int]:
    """gamma is explicit, and both halves are consistent. Gives the pair as text, and its order."""
    heading = check_method(method)
    require(len(gamma) == len(method.alpha) and gamma[-1] == 0, "gamma is not explicit, or has another length")
    order = min(order_of(method)[0], order_of(Node(alpha=method.alpha, beta=gamma))[0])
    require(order > 0 and any(gamma), "the pair is not consistent")
    return [heading, f"the explicit half of the pair is gamma = {show(gamma)}"], order


def check_least(least: Node, top: Poly, bottom: Poly) -> None:
    """The minimum of top/bottom on [-1, 1] is in the enclosure, for a bottom that is positive there."""
    low, high = least.value
    require(sign_of(least.sign, add(top, bottom, -low), strict=False), "a minimum is below its enclosure")
    require(abs(least.point) <= 1 and at(add(top, bottom, -high), least.point) <= 0, "a minimum is not attained")


def check_constant(proof: Node, alpha: Poly, beta: Poly, gamma: Poly) -> str:
    """K^2 is the supremum of |gamma|^2/|beta|^2, and of |gamma|^2 |alpha|^2/H where R < 0."""
    a, b, c = (on_circle(p, p) for p in (alpha, beta, gamma))
    real = on_circle(alpha, beta)
    height = add(times(a, b), times(real, real), -ONE)
    name = "K = sup |s gamma/(alpha + s beta)| over s > 0 and the unit circle"
    if proof.kind == "pole":
        side, top, bottom = ([-ONE], c, b) if proof.stiff else (real, times(c, a), height)
        check_tangent(proof.tangent, times(side, top), times(side, side, top, bottom))
        return f"{name} is infinite"
    (low, high), x = proof.value, proof.point
    top, bottom = (times(c, a), height) if at(real, x) < 0 else (c, b)
    reached = abs(x) <= 1 and at(bottom, x) > 0 and at(top, x) >= low**2 * at(bottom, x)
    require(reached and 0 <= low <= high, "K does not reach its enclosure")
    stiff, other = add(times([high**2], b), c, -ONE), add(times([high**2], height), times(c, a), -ONE)
    check_cover(proof.cover[:1], [stiff])
    check_cover(proof.cover[1:], [real, other])
    return f"{name} is in {show(proof.value)}"


def check_absorption(found: Node, method: Node, gamma: Poly) -> str:
    """The finite facts behind the estimate for a pair whose explicit part is less than `tolerated` times A."""
    newest, late = [ZERO] * (len(gamma) - 1) + [ONE], (ZERO, *gamma[:-1])  # each g is counted one level late
    stiff = Side(method.beta, newest, ONE, ONE, start=found.start, load=late, gain=found.gain)
    check_storage(found.storage, Side(method.alpha, newest, found.output, start=found.start), stiff)
    require(found.tolerated > 0 and found.tolerated**2 * found.gain <= 1, "the gain cannot absorb what is tolerated")
    enough = found.constant * found.output >= max(found.start + 1, 2 * found.gain)
    require(0 < found.output <= 1 and min(found.start, found.gain) >= 0 and enough, "the constant C is too small")
    return (
        "the matrix inequalities hold from which, for an explicit part with ||g||_* <= lambda ||u|| + rho |u| + F and "
        f"0 <= lambda < T = {show(found.tolerated)}, it follows that "
        "|u^n|^2 + tau sum ||u^k||^2 <= D exp(D rho^2 n tau) "
        f"(sum_(j<q) (|u^j|^2 + tau ||u^j||^2) + tau sum F^2) with D = {show(found.constant)}/(1 - lambda/T)^2"
    )


def check_imex(claim: Node) -> list[str]:
    """The order and the constant K of a pair, and the two extrema that a multiplier gives."""
    method, gamma = claim.stability.method, claim.gamma
    lines, order = check_pair(method, gamma)
    require(claim.order == order, "the order of the pair is wrong")
    lines += [f"with the implicit half alone, {line}" for line in check_stability(claim.stability)[1:]]
    lines += [f"the pair has order {order}", check_constant(claim.constant, method.alpha, method.beta, gamma)]
    if found := claim.tolerance:
        lines.append(require_multiplier(found.multiplier, method, len(gamma)))
        mu = mu_polynomial(method, found.multiplier.mu)
        given = f"on the unit circle and for mu = {show(found.multiplier.mu or [ZERO])}"
        check_least(found.coercivity, on_circle(method.beta, mu), on_circle(mu, mu))
        check_least(found.gain, add([], on_circle(gamma, gamma), -ONE), on_circle(mu, mu))
        lines.append(f"{given}, min Re beta/mu is in {show(found.coercivity.value)}")
        lines.append(f"{given}, max |gamma/mu|^2 is in {show([-end for end in reversed(found.gain.value)])}")
    return [*lines, check_absorption(claim.absorption, method, gamma)] if claim.absorption else lines


# == Letters ==
# Polynomials in several letters. A power may be negative, so a letter that is divided by must not be 0.

MAX_PRODUCTS = 50_000
Terms = dict[tuple[int, ...], Fraction]  # from the powers of the letters to a coefficient that is not 0


def terms_from(rows: list[Poly], size: int) -> Terms:
    """The polynomial in `size` letters whose terms are these rows: a coefficient, and then the power of each letter."""
    whole = all(len(row) == size + 1 and all(k.denominator == 1 for k in row[1:]) for row in rows)
    require(whole, "a term does not have one whole power of each letter")
    limit(int(max((abs(k) for row in rows for k in row[1:]), default=0)), MAX_DEGREE, "for the power of a letter")
    return total_of(*((row[0], {tuple(map(int, row[1:])): ONE}) for row in rows))


def total_of(*multiples: tuple[Fraction | int, Terms]) -> Terms:
    """The sum of the polynomials, each times its number."""
    total: Terms = {}
    for number, p in multiples:
        for powers, c in p.items():
            total[powers] = total.get(powers, ZERO) + number * c
    return {powers: c for powers, c in total.items() if c}


def product_of(first: Terms, *others: Terms) -> Terms:
    """The product of the polynomials."""
    for p in others:
        limit(len(first) * len(p), MAX_PRODUCTS, "terms in a product")
        pairs = choices(first.items(), p.items())
        first = total_of(*((c * d, {tuple(i + j for i, j in zip(a, b)): ONE}) for (a, c), (b, d) in pairs))
        bits = max((abs(c.numerator) + c.denominator for c in first.values()), default=0).bit_length()
        limit(bits * 3 // 10, MAX_POWER_DIGITS, "digits in a product")
    return first


def show_terms(p: Terms, names: list[str]) -> str:
    """The polynomial, exactly."""
    texts = []
    for powers, c in p.items():
        letters = [name if k == 1 else f"{name}^{k}" for name, k in zip(names, powers) if k]
        texts.append("*".join(letters if c == 1 and letters else [show(c), *letters]))
    return " + ".join(texts).replace("+ -", "- ") or "0"


# == Conditions ==
# The condition of a gradient flow, solved in the author's letters. Each letter is a positive number here, but a bound
# on a function may be 0. No term and no inequality holds two operators. So by the spectral theorem, what holds for
# numbers holds for self-adjoint operators, which need not commute; and by continuity for a singular one that is in no
# inequality and has no negative power. A reason is a polynomial that is known to be nonnegative.

MAX_EXPONENT = 12
BOUNDS, OPERATORS = ("lipschitz", "one-sided"), ("operator", "derivative")


def power_of(role: str, exponent: int, letters: list[Node]) -> Terms:
    """A power of the one letter that has this role."""
    return {tuple(exponent * (letter.role == role) for letter in letters): ONE}


def held(terms: Iterable[tuple[int, ...]], letters: list[Node], roles: Sequence[str]) -> set[int]:
    """The places of those letters with these roles that occur in the terms."""
    return {k for powers in terms for k, letter in enumerate(letters) if powers[k] and letter.role in roles}


def without_pole(rows: list[Poly], letters: list[Node]) -> Terms:
    """The polynomial, which is defined also where a bound on a function is 0."""
    p = terms_from(rows, len(letters))
    require(all(powers[k] >= 0 for powers in p for k in held(p, letters, BOUNDS)), "a reason divides by a bound")
    return p


def room_of(bound: Node, letters: list[Node]) -> Terms:
    """right - step^step_power left^exponent, which the inequality makes nonnegative."""
    require(bound.exponent > 0, "an inequality has the exponent 0")
    limit(bound.exponent, MAX_EXPONENT, "for the power in a condition")
    left, right = (terms_from(side, len(letters)) for side in (bound.left, bound.right))
    require(len(held([*left, *right], letters, OPERATORS)) <= 1, "an inequality holds two operators")
    raised = product_of(power_of("step", bound.step_power, letters), *[left] * bound.exponent)
    return total_of((1, right), (-1, raised))


def check_means(reason: Node, case: list[Node], letters: list[Node]) -> Terms:
    """U + V - C >= 0. For U, V >= 0, the inequality of the means for a numbers U/a and b numbers V/b is

    (U + V)^(a+b) >= (a + b)^(a+b) U^a V^b/(a^a b^b),   and the right side is shown to be at least C^(a+b).
    """
    a, b = reason.weights
    require(min(a, b) > 0 and len(reason.reasons) == 3, "the means lack a positive weight, or a list of reasons")
    limit(a + b, MAX_EXPONENT, "for the power in a condition")
    u, v, c = (without_pole(p, letters) for p in (*reason.summands, reason.least))
    mean = Fraction((a + b) ** (a + b), a**a * b**b), product_of(*[u] * a, *[v] * b)
    for p, reasons in zip((total_of(mean, (-1, product_of(*[c] * (a + b)))), u, v), reason.reasons):
        check_nonnegative(p, reasons, case, letters)
    return total_of((1, u), (1, v), (-1, c))


def check_half_line(reason: Node, letters: list[Node]) -> Terms:
    """p(x) >= 0, for a product x. Beyond 1, p(x) has the sign of the polynomial with reversed coefficients at 1/x."""
    p, x = reason.signs[0].polynomial, without_pole(reason.variable, letters)
    signs = [sign_of(sign, r, strict=False, interval=[ZERO, ONE]) for sign, r in zip(reason.signs, (p, p[::-1]))]
    require(all(signs) and list(x.values()) == [1], "a polynomial may be negative on the half-line")
    powers = accumulate([x] * len(p), product_of, initial={(0,) * len(letters): ONE})
    return total_of(*zip(p, powers))


def check_reason(reason: Node, case: list[Node], letters: list[Node]) -> Terms:
    """The polynomial that is returned is nonnegative wherever the inequalities of the case hold."""
    if reason.kind == "means":
        return check_means(reason, case, letters)
    factor = without_pole(reason.factor, letters)
    require(all(c > 0 for c in factor.values()), "the factor of a reason is not positive")
    if reason.kind == "given":
        require(reason.inequality in case, "a reason assumes an inequality that is not in its case")
        return product_of(factor, room_of(reason.inequality, letters))
    if reason.kind == "squared":
        root = without_pole(reason.root, letters)
        return product_of(factor, root, root)
    return product_of(factor, check_half_line(reason, letters))


def check_nonnegative(p: Terms, reasons: list[Node], case: list[Node], letters: list[Node]) -> None:
    """p >= 0 wherever the inequalities of the case hold: it is the sum of the reasons and of positive terms."""
    rest = total_of((1, p), *((-1, check_reason(reason, case, letters)) for reason in reasons))
    require(all(c > 0 for c in rest.values()), "the reasons leave a negative term")


def show_letter(name: str) -> str:
    """In ASCII, and in square brackets unless it is a word."""
    words = ""
    for sign in name.replace("\u2060", ""):
        word = unicodedata.name(sign).split()[-1]
        words += sign if sign.isascii() else f" {word.title() if sign.isupper() else word.lower()} "
    words = " ".join(words.split()).replace("- ", "-")
    return words if words.isalpha() else f"[{words}]"


def show_inequality(bound: Node, letters: list[Node], names: list[str]) -> str:
    """The inequality, as it is written."""
    left, right = (show_terms(terms_from(side, len(letters)), names) for side in (bound.left, bound.right))
    if bound.exponent != 1 or bound.step_power:
        left = f"{show_terms(power_of('step', bound.step_power, letters), names)}*({left})^{bound.exponent}"
    return f"{left} <= {right}"


def check_operators(condition: Node, shares: list[Node]) -> tuple[list[Terms], Terms]:
    """The B_k are nonnegative, the supply is sum r_k B_k, and the energy has sum row_k(1) B_k. Gives B_k and supply."""
    letters = condition.letters
    operators = [without_pole(operator, letters) for operator in condition.operators]
    require(len(operators) == len(shares) == len(condition.signs), "a linear term lacks its operator or its reasons")
    for operator, reasons in zip(operators, condition.signs):
        require(all(len(held([term], letters, OPERATORS)) <= 1 for term in operator), "a term holds two operators")
        check_nonnegative(operator, reasons, [], letters)
    supply = total_of(*((share.rate, operator) for share, operator in zip(shares, operators)))
    energy = total_of(*((sum(share.row), operator) for share, operator in zip(shares, operators)))
    written = [terms_from(p, len(letters)) for p in (condition.supply, condition.energy)]
    require(written == [supply, energy], "the supply or the energy is not the sum over the linear terms")
    return operators, supply


def check_condition(condition: Node | None, shares: list[Node]) -> list[str]:
    """Each case implies sum r_k B_k >= L + l. A bound that is not among the letters is 0."""
    if condition is None:
        return []
    letters = condition.letters
    names, roles = [show_letter(letter.name) for letter in letters], [letter.role for letter in letters]
    distinct = len(set(names)) == len(names) and all(roles.count(role) <= 1 for role in BOUNDS)
    require(distinct and roles.count("step") == 1, "two letters are alike, or there is not one step")
    operators, supply = check_operators(condition, shares)
    demand = total_of(*((1, power_of(role, 1, letters)) for role in BOUNDS if role in roles))
    require(terms_from(condition.demand, len(letters)) == demand, "the demand is not the sum of the bounds")
    require(len(condition.cases) == len(condition.reasons), "a case lacks its reasons")
    for case, reasons in zip(condition.cases, condition.reasons):
        for bound in case:
            room_of(bound, letters)
        check_nonnegative(total_of((1, supply), (-1, demand)), reasons, case, letters)
    meanings = {"step": "the step", "number": "a positive number", "lipschitz": "the Lipschitz constant"}
    meanings |= {"one-sided": "the one-sided bound", "operator": "a positive operator"}
    meanings |= {"derivative": "a positive differential operator"}
    unsolved = f"{show_terms(supply, names)} >= {show_terms(demand, names)}"
    solved = [" and ".join(show_inequality(bound, letters, names) for bound in case) for case in condition.cases]
    return [
        f"in the letters of the scheme, {', '.join(f'{name} is {meanings[role]}' for name, role in zip(names, roles))}",
        *(f"the term {k} has the operator B_{k} = {show_terms(p, names)} >= 0" for k, p in enumerate(operators)),
        f"the rates cover the bounds on the functions if {unsolved}, where a bound that is not named is 0",
        *(f"{unsolved} holds {f'if {case}' if case else 'always'}" for case in solved),
    ]


# == Flows ==


def check_shares(shares: list[Node], weights: Poly, nu: Poly, gamma: Poly) -> None:
    """Each linear term pays its rate times W/2, and the growth of its matrix. See docs/nonlinear.md."""
    size, (s, t) = len(nu), weights
    require(min(s, t, shares[0].rate) > 0, "a weight or the step bound, the first rate, is not positive")
    previous = [ZERO] * (size - 1) + [ONE, ZERO]
    g, e = (in_differences([c - one for c, one in zip(p, previous)], size) for p in (gamma, [*nu, ZERO]))
    parts = [(1 + t * sum(map(abs, g)) + s * any(e), outer(nu, nu), 0), (1 / s, outer(e, e), 0)]
    cost = combined(size, *parts, *((abs(c) / t, [[ONE]], size - 1 - j) for j, c in enumerate(g)))
    for share in shares:
        b = beyond_midpoint(share.row, [sum(share.row) * c for c in nu])
        supply = (1, outer(b, nu), 0), (-share.rate / 2, cost, 0)
        squares(combined(size, *supply, (1, share.matrix, 1), (-1, share.matrix, 0)), "the step of the modified energy")
        squares(share.matrix, "a form of the modified energy")


def check_balance(claim: Node) -> list[str]:
    """A scheme with any linear terms has a modified energy, if their rates cover the bounds on its functions."""
    heading, method, shares = check_method(claim.method), claim.method, claim.balance.shares
    rows, steps = [share.row for share in shares], len(method.alpha) - 1
    require(not (claim.signs or claim.decay or claim.obstruction), "a balance stands beside the evidence for a pair")
    require(rows[:1] == [method.alpha] and sum(method.alpha) == 0, "the first row is not alpha, or alpha(1) is not 0")
    require(method.beta in [*rows, claim.gamma, [ZERO] * steps + [ONE]], "beta is not the row of a term")
    require({len(row) for row in [*rows, claim.gamma]} == {steps + 1}, "a row has another length than alpha")
    require(sum(claim.gamma) == 1 == sum(claim.nu or []), "gamma or nu does not add up to 1")
    size = max(steps, len(claim.nu))
    limit(max(size, len(rows)), MAX_STEPS, "terms")
    nu, older = [ZERO] * (size - len(claim.nu)) + claim.nu[::-1], [ZERO] * (size - steps)
    check_verdict(claim, True)
    require(roots_inside(nu, size - 1), "nu has a zero in the closed unit disk")
    longer = [Node(row=older + share.row, rate=share.rate, matrix=share.matrix) for share in shares]
    check_shares(longer, claim.balance.weights, nu, older + claim.gamma)
    return [
        heading,
        *(f"the term {k} has the row {show(s.row)} and the rate r_{k} = {show(s.rate)}" for k, s in enumerate(shares)),
        f"with nu = {show(claim.nu)}, the matrix inequalities hold by which a modified energy of a gradient flow does "
        "not increase, if sum r_k B_k >= L + l; here B_k is the nonnegative form of the term k, L is the Lipschitz "
        f"constant of a function with the row {show(claim.gamma)}, and -l <= 0 bounds the derivative of a function at "
        "the newest nu . u from below",
        *(check_condition(claim.condition, shares) or ["the operators B_k and the solved forms are not in this file"]),
    ]


FLOW_CONDITIONS = (
    "the conditions for dissipation (in the lag z and with beta(1) = 1: nu has no zero with |z| <= 1, and on the "
    "circle Re alpha conj(nu)/(1 - z) > 0 and Re (beta - (1 + z) nu/2) conj(nu)/(1 - z) >= 0)"
)


def check_no_nu(obstruction: Node, a: Poly, beta: Poly) -> str:
    """No nu with at most one term more than the obstruction's length meets the conditions."""
    if obstruction.reason in ("explicit", "root-condition"):
        # In the lag, beta/((1 - z) nu) = b/nu + (1 + z)/(2 - 2z) would have a positive real part in the open disk.
        # So it has no zero there, and no multiple one on the circle. An explicit method has the zero z = 0.
        broken = not beta[-1] if obstruction.reason == "explicit" else not root_condition(beta, [], len(beta) - 1)
        require(broken and obstruction.evidence is None, "the method is not explicit, or beta meets the root condition")
    else:
        require(obstruction.reason in ("combination", "not-damped"), "the reason is not one for a gradient flow")
        # With nu monic and of beta's degree, Re b conj(nu) is Re (1 - z) beta conj(nu) over 2(1 - x).
        check_obstruction(obstruction, Node(alpha=times([ONE, -ONE], beta), beta=[ZERO, *a]))
    return f"NO nu with at most {obstruction.length + 1} terms meets {FLOW_CONDITIONS}"


def check_dissipation(claim: Node) -> list[str]:
    """nu meets the conditions for dissipation, and has a modified energy; or it fails them; or every nu does."""
    if claim.balance:
        return check_balance(claim)
    lines, _ = check_pair(claim.method, claim.gamma)
    obstruction, scale = claim.obstruction, sum(claim.method.beta)
    size = max(len(claim.gamma) - 1, len(claim.nu or []), obstruction.length + 1 if obstruction else 0)
    limit(size, MAX_STEPS, "terms")
    require(scale > 0, "beta(1) is not positive")
    parts = claim.method.alpha, claim.method.beta, claim.gamma
    alpha, beta, gamma = ([ZERO] * (size + 1 - len(p)) + [c / scale for c in p] for p in parts)
    a, holds = in_differences(alpha, size), False
    if claim.nu is None:
        require(not claim.signs, "there are signs, but no nu that they could be about")
    else:
        require(sum(claim.nu) == 1 and len(claim.signs) == 2, "nu(1) is not 1, or a sign is missing")
        nu = [ZERO] * (size - len(claim.nu)) + claim.nu[::-1]
        b = beyond_midpoint(beta, nu)
        signs = [sign_of(sign, on_circle(p, nu), strict) for sign, p, strict in zip(claim.signs, (a, b), (True, False))]
        holds = all(signs) and roots_inside(nu, size - 1)
        lines.append(f"nu = {show(claim.nu)} {'meets' if holds else 'does NOT meet'} {FLOW_CONDITIONS}")
    fitting = bool(claim.decay) == holds and (claim.nu or obstruction) and (holds or not claim.condition)
    require(fitting, "the evidence does not fit the verdict")
    check_verdict(claim, holds)
    if holds:
        decay = claim.decay
        derivative = Node(row=alpha, rate=decay.step_bound, matrix=decay.inner)
        shares = [derivative, Node(row=beta, rate=ZERO, matrix=decay.stiff)]
        check_shares(shares, decay.weights, nu, gamma)
        for margin, p in zip(decay.margins, (a, b)):
            check_least(margin, on_circle(p, nu), [ONE])
        lines.append(
            "the matrix inequalities hold by which a modified energy of a gradient flow does not increase, if the step "
            f"times the Lipschitz constant of the explicit part is at most {show(claim.decay.step_bound)}"
        )
        lines += check_condition(claim.condition, shares)
        if claim.condition:
            letters, first = claim.condition.letters, claim.condition.operators[0]
            bounds = [letter.role for letter in letters if letter.role in BOUNDS]
            is_plain = terms_from(first, len(letters)) == power_of("step", -1, letters) and bounds == ["lipschitz"]
            require(is_plain, "the condition of a pair has another time derivative, or another bound")
    return [*lines, check_no_nu(obstruction, a, beta)] if obstruction else lines


# == Models ==
# Taylor polynomials in fixed point, with a bound on the rest. They show that a matrix is semidefinite on a cube.

UNIT = 2**96
MAX_MODEL_DEGREE = 7  # so that a power is one octal digit
Interval = list[Fraction]  # [low, high]


@dataclass(frozen=True)
class Model:
    """A function on the cube |x_k| <= 1. UNIT times it is within `rest` of a polynomial with integer coefficients.

    parts[d] has the terms of degree d. A term's key has the power of x_k as its octal digit k, so that keys add when
    terms are multiplied: 5 x_0^2 x_1 is {0o12: 5}.
    """

    parts: list[dict[int, int]]
    rest: int

    def like(self, other: "Model | Fraction | int") -> "Model":
        """A number as a model of this degree. Rounding it down costs a rest of 1."""
        if isinstance(other, Model):
            return other
        degree = len(self.parts) - 1
        return Model([{0: floor(UNIT * other)}, *[{}] * degree], 1)

    def sizes(self) -> list[int]:
        """For each part, the sum of the moduli of its coefficients, which bounds it on the cube."""
        return [sum(map(abs, part.values())) for part in self.parts]

    def __add__(self, other: "Model | Fraction | int") -> "Model":
        """The sum. The rests add up."""
        other = self.like(other)
        parts = []
        for mine, theirs in zip(self.parts, other.parts):
            total = dict(mine)
            for key, c in theirs.items():
                total[key] = total.get(key, 0) + c
            parts.append(total)
        return Model(parts, self.rest + other.rest)

    def __sub__(self, other: "Model | Fraction | int") -> "Model":
        """The difference."""
        other = self.like(other)
        negated = [{key: -c for key, c in part.items()} for part in other.parts]
        return self + Model(negated, other.rest)

    def __mul__(self, other: "Model | Fraction | int") -> "Model":
        """(A +- a)(B +- b) = AB +- (a|B| + b|A| + ab), where |A| is the sum of the sizes. All is then divided by UNIT.

        Part d of AB is the sum of A_i B_j over i + j = d. The rest takes |A_i||B_j| for each i + j past the degree,
        and 1 for each number that the division rounds down.
        """
        other = self.like(other)
        degree, mine, theirs = len(self.parts) - 1, self.sizes(), other.sizes()
        rest = self.rest * sum(theirs) + other.rest * sum(mine) + self.rest * other.rest
        exact: list[dict[int, int]] = [{} for _ in self.parts]
        nonzero = [[d for d, size in enumerate(sizes) if size] for sizes in (mine, theirs)]
        for i, j in choices(*nonzero):
            if i + j > degree:
                rest += mine[i] * theirs[j]
                continue
            total = exact[i + j]
            for other_key, d in other.parts[j].items():
                for key, c in self.parts[i].items():
                    total[key + other_key] = total.get(key + other_key, 0) + c * d
        parts = [{key: c // UNIT for key, c in part.items() if c} for part in exact]
        roundings = 1 + sum(map(len, parts))
        return Model(parts, rest // UNIT + roundings)

    def __truediv__(self, other: "Model") -> "Model":
        """f/g = Q + (f - Q g)/g, for any polynomial Q. Long division chooses Q part by part, so that little is left."""
        c = other.parts[0].get(0, 0)
        least = c - sum(other.sizes()[1:]) - other.rest  # of UNIT g on the cube
        require(least > 0, "a divisor may not be positive on a box")
        quotient, left = [], self
        for d in range(len(self.parts)):
            quotient.append({key: UNIT * a // c for key, a in left.parts[d].items()})
            left -= Model([quotient[d] if k == d else {} for k in range(len(self.parts))], 0) * other
        return Model(quotient, UNIT * (sum(left.sizes()) + left.rest) // least + 1)

    def __rtruediv__(self, top: int) -> "Model":
        """top/f. Write f = c (1 - y), with the constant term c, and |y| <= s < 1 on the cube. At the degree d,

        top/f = (1 + y + ... + y^d +- s^(d+1)/(1 - s)) top/c.
        """
        c = Fraction(self.parts[0].get(0, 0), UNIT)
        variation = sum(self.sizes()[1:]) + self.rest
        require(variation < UNIT * abs(c), "a divisor may vanish on a box")
        y = self.like(1) - self * (1 / c)
        s = Fraction(sum(y.sizes()) + y.rest, UNIT)
        require(s < 1, "a divisor may vanish on a box")
        degree, series = len(self.parts) - 1, self.like(1)
        for _ in range(degree):
            series = y * series + 1
        tail = ceil(UNIT * s ** (degree + 1) / (1 - s))
        return Model(series.parts, series.rest + tail) * (top / c)


def coordinates(cell: list[Interval], degree: int) -> list[Model]:
    """For the interval k = [low, high] of the cell, the function (high + low)/2 + x_k (high - low)/2.

    Its two roundings cost a rest of 2.
    """
    models = []
    for k, (low, high) in enumerate(cell):
        centre, radius = floor(UNIT * (high + low) / 2), floor(UNIT * (high - low) / 2)
        models.append(Model([{0: centre}, {8**k: radius}, *[{}] * (degree - 1)], 2))
    return models


def lowered_to_quadratic(model: Model, size: int) -> tuple[list[int], int]:
    """The coefficients of a polynomial of degree 2 in each of `size` variables, and its distance from the model.

    Since |x^3 - 3x/4| <= 1/4, a term c x^p with p > 2 is within |c|/4 of (3c/4) x^(p-2). The place of a coefficient
    has the power of x_k as its digit k in base 3.
    """
    coefficients, rest = [0] * 3**size, model.rest
    for part in model.parts:
        for key, c in part.items():
            place = 0
            for k in range(size):
                power = key // 8**k % 8
                while power > 2:
                    rest += abs(c) // 4 + 2  # 1 for each of the two divisions that round down
                    c = 3 * c // 4
                    power -= 2
                place += power * 3**k
            coefficients[place] += c
    return coefficients, rest


def control_values(model: Model, size: int) -> tuple[list[int], int]:
    """The Bernstein coefficients of the model lowered to degree 2 in each variable, and the distance from the model.

    In one variable,

        a + bx + cx^2 = (a - b + c) (1 - x)^2/4 + (a - c) (1 - x^2)/2 + (a + b + c) (1 + x)^2/4.

    The three weights are nonnegative on [-1, 1] and add up to 1. This is applied to each variable in turn, so the
    polynomial is a mean of its 3^size Bernstein coefficients, with weights that depend on the point alone.
    """
    values, rest = lowered_to_quadratic(model, size)
    for _ in range(size):
        # A pass converts the variable of the lowest digit, and makes that digit the highest.
        triples = list(zip(values[::3], values[1::3], values[2::3]))
        left = [a - b + c for a, b, c in triples]
        middle = [a - c for a, _, c in triples]
        right = [a + b + c for a, b, c in triples]
        values = left + middle + right
    return values, rest


def check_semidefinite_on_cube(upper: dict[tuple[int, int], Model], size: int) -> None:
    """The symmetric matrix M with these entries (i <= j < size) is semidefinite, as a function of size - 1 variables.

    M = Q + E, where Q is a mean of matrices B of control values, and |E_ij| <= rest_ij. Let L be diagonal, with
    L_ii = sum_j rest_ij. Then E + L is diagonally dominant, so M >= Q - L, and B - L >= 0 for each B is enough.
    """
    values, rests = {}, {}
    for (i, j), model in upper.items():
        values[i, j], rests[i, j] = values[j, i], rests[j, i] = control_values(model, size - 1)
    lost = [sum(rests[i, j] for j in range(size)) for i in range(size)]
    for k in range(3 ** (size - 1)):
        matrix: Ring = [[values[i, j][k] for j in range(size)] for i in range(size)]
        for i in range(size):
            matrix[i][i] -= lost[i]
        squares(matrix, "the step on a box of ratios")


# == Ratios ==
# A step sees the times t_0 < ... < t_q, the q quotients p_i = (u_(i+1) - u_i)/(t_(i+1) - t_i), and the q - 1 ratios of
# their steps, each list with the oldest first. P interpolates u. Where a list is a Ring, its entries may be Models.
# The scheme's time derivative is w . p, and it is multiplied by c . p, for a vector c that is called the test. A box
# has each ratio in one interval, and its cells are the parts into which it is cut. G is a quadratic form.

MAX_CONTROL_POINTS = 50_000
MAX_PERIOD = 32


def steps_from(ratios: Ring, unit: int | None = None) -> Ring:
    """The q steps, from tau_(i+1) = r_i tau_i. Step `unit` is 1; by default the middle one, so that factors are few."""
    unit, zero = (len(ratios) - 1) // 2 if unit is None else unit, ratios[0] * 0
    steps = [zero + 1]
    for ratio in ratios[unit:]:
        steps.append(steps[-1] * ratio)
    for ratio in reversed(ratios[:unit]):
        steps.insert(0, steps[0] * (1 / ratio))
    return steps


def newton_slopes(beta: Poly, steps: Ring, zero: Any, in_unit: Sequence[Ring] = ()) -> Ring:
    """S_k = sum_j beta_j N_k'(t_j) for k = 0, ..., q, where N_k is Newton's basis from the newest time backwards:

    N_0 = 1,   N_k(t) = N_(k-1)(t) (t - t_i),   N_k'(t) = N_(k-1)'(t) (t - t_i) + N_(k-1)(t),   for i = q - k + 1.

    If in_unit[i] holds the steps over tau_i, then S_k comes divided by U_k = tau_(q-1) tau_(q-2) ... tau_(q-k+1).
    """
    q = len(steps)

    def gap(i: int, j: int, unit: int) -> Any:
        """t_j - t_i. At least one of the sums is empty."""
        scaled = in_unit[unit] if in_unit else steps
        return sum(scaled[i:j], zero) - sum(scaled[j:i], zero)

    slopes = [zero] * (q + 1)
    for j in range(q + 1):
        if not beta[j]:
            continue
        value, slope = zero + beta[j], zero  # beta_j N_k(t_j)/U_(k+1) and beta_j N_k'(t_j)/U_k
        for k in range(1, q + 1):
            i = q - k + 1
            value, slope = value * gap(i, j, i - 1), slope * gap(i, j, min(i, q - 1)) + value  # N_0' is 0 in any unit
            slopes[k] += slope
    return slopes


def quotient_weights(beta: Poly, ratios: Ring, pole_free: bool = False) -> Ring:
    """The w with w . p = sum beta_j P'(t_j). They do not depend on the unit of time.

    Write D(k, i) for the divided difference u[t_i, ..., t_(i+k)], so that p_i = D(1, i). By Newton's form of P the
    sum is that of S_k D(k, q - k) over k. From k = q down to 2, the order k is removed by

        D(k, i) = (D(k - 1, i + 1) - D(k - 1, i))/(t_(i+k) - t_i).

    So if D(k, i) has the weight w_i, and s_i = w_i/(t_(i+k) - t_i), then D(k - 1, i) gets s_(i-1) - s_i, where an s
    past either end is 0. The newest, D(k - 1, q - k + 1), gets S_(k-1) as well.

    `pole_free` gives the same w in another way, which for BDF never divides by a ratio. The weights of the order k are
    kept over U_k. So s_i gains the factor U_k/U_(k-1) = tau_(q-k+1), and both its times are measured in tau_i.
    """
    steps, zero = steps_from(ratios), ratios[0] * 0
    q = len(steps)
    in_unit = [steps_from(ratios, i) if pole_free else steps for i in range(q)]
    slopes = newton_slopes(beta, steps, zero, in_unit)
    weights = [slopes[q]]
    for k in range(q, 1, -1):
        s = []
        for i, w in enumerate(weights):
            span = sum(in_unit[i][i : i + k], zero)
            s.append(w * in_unit[i][q - k + 1] / span if pole_free else w * (1 / span))
        weights = [older - newer for older, newer in pairwise([zero, *s, zero])]
        weights[-1] += slopes[k - 1]
    return weights


def cells(parts: Node | None, cell: list[Interval]) -> list[list[Interval]]:
    """Boxes that cover the cell. A cut divides the interval of one ratio, and each half may be cut again."""
    if parts is None:
        return [cell]
    k = parts.ratio
    require(k < len(cell) and cell[k][0] < parts.at < cell[k][1], "a cut is not inside its box")
    low, high = cell[k]
    below = [*cell[:k], [low, parts.at], *cell[k + 1 :]]
    above = [*cell[:k], [parts.at, high], *cell[k + 1 :]]
    return cells(parts.below, below) + cells(parts.above, above)


def form_at(matrices: list[Matrix], ratios: list[Model], i: int, j: int, zero: Model) -> Model:
    """The entry (i, j), with i <= j, of G = G_0 + sum_k (r_k - 1) G_k; and 0 outside its rows and columns.

    G acts on q - 1 neighbouring quotients, and r_1, ..., r_(q-2) are the ratios between their steps.
    """
    if i < 0 or j >= len(matrices[0]):
        return zero
    at_one, *slopes = [matrix[i][j] for matrix in matrices]
    entry = zero + at_one
    for ratio, slope in zip(ratios, slopes):
        entry += (ratio - 1) * slope
    return entry


def check_box(box: Node, beta: Poly, test: Callable[[Ring], Ring], power: int) -> None:
    """For all ratios r in the interval, G is semidefinite, and with c = test(r) and the newest ratio r_n,

        (w . p)(c . p) - G(new) + G(old)/r_n^power >= margin |p|^2.

    G(old) acts on all quotients but the newest, and G(new) on all but the oldest. So the matrix to be semidefinite is

        (w_i c_j + w_j c_i)/2 + G(old)_ij/r_n^power - G(new)_(i-1, j-1) - margin delta_ij.

    G is affine in the ratios, so its own sign is decided at the corners. A `pole_free` box with the power 2 has each
    row and column of G(old) multiplied by r_n. That takes the division away, and changes no sign of the form.
    """
    (low, high), q = box.interval, len(beta) - 1
    all_positive = 0 < low <= high and box.margin > 0 and box.degree > 0
    require(all_positive, "a ratio, the margin or the degree is not positive")
    fits = len(box.matrices) == q - 1 and all(len(matrix) == q - 1 for matrix in box.matrices)
    require(fits, "a form does not fit the number of steps")
    for corner in choices((low - 1, high - 1), repeat=q - 2):
        form = combined(q - 1, *((c, matrix, 0) for c, matrix in zip([ONE, *corner], box.matrices)))
        squares(form, "the form at a corner of the box")
    limit(box.degree, MAX_MODEL_DEGREE, "for the degree of a Taylor polynomial")
    cover = cells(box.parts, [box.interval] * (q - 1))
    limit(len(cover) * 3 ** (q - 1), MAX_CONTROL_POINTS, "Bernstein coefficients on a box")
    for cell in cover:
        r = coordinates(cell, box.degree)
        w, c, zero = quotient_weights(beta, r, box.pole_free), test(r), r[0] * 0
        discount = reduce(mul, [1 / r[-1]] * power)  # 1/r_n^power
        upper = {}
        for i, j in combinations_with_replacement(range(q), 2):
            supply = (w[i] * c[j] + w[j] * c[i]) * Fraction(1, 2)
            old = form_at(box.matrices, r[:-1], i, j, zero)
            new = form_at(box.matrices, r[1:], i - 1, j - 1, zero)
            gain = supply - new - (box.margin if i == j else ZERO)
            if box.pole_free and power == 2:
                upper[i, j] = reduce(mul, [r[-1] for k in (i, j) if k < q - 1], gain) + old
            else:
                upper[i, j] = gain + old * discount
        check_semidefinite_on_cube(upper, q)


def check_contraction(proof: Node, beta: Poly) -> str:
    """For u' = 0, the form tau_n^2 G falls by a share of itself in each step. See docs/variable.md.

    The box has a constant test and the power 2. As w . p = 0, it gives

        tau_n^2 G(new) + margin tau_n^2 |p|^2 <= tau_(n-1)^2 G(old).
    """
    require(len(proof.test) == len(beta) - 1, "the test does not fit the number of steps")
    check_box(proof.box, beta, lambda r: [r[0].like(c) for c in proof.test], power=2)
    return f"the variable-step form is zero-stable for all step ratios in {show(proof.box.interval)}"


def check_parabolic(proof: Node, beta: Poly) -> str:
    """The modified energy grows by at most forcing * tau |beta . f|^2, and it bounds u. See docs/variable.md.

    With v = nu . u and the last differences D, the energy is ||v||^2/2 + tau_n G + stiff(D). The scheme is tested by
    v^n - v^(n-1) = tau_n c . p. Then:

    - the box, with the power 1, bounds the time derivative's term from below;
    - the terms in A are the growth of ||v||^2/2, and a supply that is at least the growth of stiff(D);
    - Young's inequality asks 4 margin forcing >= |c|^2, and |c|^2 <= sum_j nu_j^2/low^(2j);
    - ||u^n||^2 <= memory sum_(j<q) ||u^j||^2 + gain max ||v||^2, and ||v||^2 is at most twice the energy.
    """
    q = len(beta) - 1
    require(sum(proof.nu) == 1 and len(proof.nu) <= q, "nu(1) is not 1, or nu has more terms than the method has steps")
    nu = padded(proof.nu, q)[::-1]  # oldest first, like the quotients

    def test(r: Ring) -> Ring:
        """c, in which the quotient j steps before the newest has the weight nu_j tau_(n-j)/tau_n."""
        return [share * weight for share, weight in zip(steps_from(r, q - 1), nu)]

    check_box(proof.box, beta, test, power=1)
    supply = outer(beyond_midpoint(beta, nu), nu)
    remainder = combined(q, (1, supply, 0), (1, proof.stiff, 1), (-1, proof.stiff, 0))  # supply + old - new
    squares(remainder, "the step of the modified energy")
    squares(proof.stiff, "a form of the modified energy")
    check_inverse(proof.inverse, nu)
    longest = sum(c**2 / proof.box.interval[0] ** (2 * j) for j, c in enumerate(proof.nu))
    require(4 * proof.box.margin * proof.forcing >= longest, "the margin does not pay for the forcing")
    needed = max(proof.inverse.memory, 2 * proof.inverse.gain * max(proof.forcing, ONE))
    require(proof.constant >= needed, "the constant of the parabolic estimate is too small")
    return (
        f"for all step ratios in {show(proof.box.interval)}, with beta = {show(beta)}, a self-adjoint A >= 0 and "
        "||u||^2 = (Au, u), the matrix inequalities hold by which a modified energy E "
        f"with nu = {show(proof.nu)} grows by at most {show(proof.forcing)} tau_n |beta.f|^2 in a step, and "
        f"||u^n||^2 <= {show(proof.constant)} (sum_(j<q) ||u^j||^2 + E^(q-1) + sum_l tau_l |beta.f|^2)"
    )


def characteristic(matrix: list[Poly]) -> Poly:
    """det(zI - A) = sum c_k z^k for a matrix A of size n, by Faddeev and LeVerrier. From c_n = 1 and B_0 = 0,

    B_k = A (B_(k-1) + c_(n-k+1) I),   c_(n-k) = -trace(B_k)/k.
    """
    size, found = len(matrix), [ONE]
    b = [[ZERO] * size for _ in range(size)]
    for k in range(1, size + 1):
        for i in range(size):
            b[i][i] += found[0]
        columns = list(zip(*b))
        b = [[sum(map(mul, row, column), ZERO) for column in columns] for row in matrix]
        trace = sum((b[i][i] for i in range(size)), ZERO)
        found.insert(0, -trace / k)
    return found


def check_cycle(cycle: Node, beta: Poly, asked: Interval | None) -> str:
    """One period of the ratios maps the differences of u' = 0 by a matrix with an eigenvalue of modulus >= growth.

    In the differences d_i = tau_i p_i the scheme is sum a_i d_i = 0, with a_i = w_i/tau_i. So a step drops the oldest
    of q - 1 differences, and appends d_(q-1) = -sum_(i<q-1) a_i d_i/a_(q-1).

    The w are the `quotient_weights`. The ratios must lie in the interval that was `asked` for, if there is one.
    """
    size, ratios = len(beta) - 2, cycle.ratios
    limit(len(ratios), MAX_PERIOD, "ratios in a period")
    require(ratios and min(*ratios, cycle.growth) > 0, "a ratio of a cycle, or its growth, is not positive")
    if asked:
        require(all(asked[0] <= ratio <= asked[1] for ratio in ratios), "a cycle leaves the interval")
    # Each row is one of the last differences, as a combination of the starting ones.
    rows = [[ONE if i == j else ZERO for j in range(size)] for i in range(size)]
    for k in range(len(ratios)):
        window = [ratios[(k + j) % len(ratios)] for j in range(size)]
        steps = accumulate(window, mul, initial=ONE)
        *older, newest = (w / step for w, step in zip(quotient_weights(beta, window), steps))
        require(newest, "a step of a cycle cannot be taken")
        appended = [-sum(map(mul, older, column)) / newest for column in zip(*rows)]
        rows = [*rows[1:], appended]
    require(not roots_inside(stretched(characteristic(rows), cycle.growth), size), "a cycle does not grow so fast")
    return f"with the step ratios {show(ratios)} over and over"


def order_on_grids(alpha: list[Terms], slopes: list[Terms], size: int) -> int:
    """The largest p for which sum alpha_j u(t_j) = tau_n sum slopes_j u'(t_j) for u = 1, t, ..., t^p and all ratios.

    t_0 is 0, and the unit of time is the step before the oldest of `size` ratios, so each step is a product of ratios.
    For u = t^k the two sides are the sums of alpha_j t_j^k and of k tau_n slopes_j t_j^(k-1). As alpha is not 0, they
    differ for some k <= 2q + 1, by Hermite's interpolation.
    """
    steps = [{(1,) * k + (0,) * (size - k): ONE} for k in range(size + 1)][1 - len(alpha) :]
    times = [total_of(*((1, step) for step in steps[:j])) for j in range(len(alpha))]
    left, right, k = alpha, [product_of(weight, steps[-1]) for weight in slopes], 0
    while not total_of(*((1, p) for p in left), *((-k, p) for p in right)):
        left = list(map(product_of, left, times))
        right = list(map(product_of, right, times)) if k else right
        k += 1
    return k - 1


def check_formula(claim: Node) -> list[str]:
    """The formula is the method at equal steps, and has these orders on every grid. The verdict is on zero-stability.

    That is decided if the formula keeps alpha, as those of Adams do: its alpha is the method's times one polynomial,
    whose terms have one sign, so that no positive ratios make it 0. For u' = 0, every grid is then like equal steps.
    """
    formula, heading, size = claim.formula, check_method(claim.method), claim.formula.ratios
    alpha, *halves = [[terms_from(weight, size) for weight in row] for row in (formula.alpha, *formula.slopes)]
    limit(max(len(alpha) - 1, size - 1), MAX_VARIABLE_STEPS, "steps of a variable-step method")
    added = len(alpha) - len(claim.method.alpha)  # older levels, whose weights are 0 at equal steps
    fits = added >= 0 and max(len(alpha) - 2, 1) <= size and {len(row) for row in halves} == {len(alpha)}
    require(fits and len(halves) <= 2, "a formula does not fit the number of steps")
    is_polynomial = all(min(powers) >= 0 for row in (alpha, *halves) for weight in row for powers in weight)
    require(is_polynomial, "a weight has a negative power of a ratio")
    at_equal_steps = [sum(weight.values(), ZERO) for weight in alpha + halves[0]]
    factor = at_equal_steps[len(alpha) - 1] / claim.method.alpha[-1]
    method = [c * factor for row in (claim.method.alpha, claim.method.beta) for c in [ZERO] * added + row]
    require(factor and at_equal_steps == method, "at equal steps the formula is not the method")
    orders = [order_on_grids(alpha, row, size) for row in halves]
    require(orders == formula.orders, "the formula has another order on every grid")
    newest = total_of((1 / at_equal_steps[len(alpha) - 1], alpha[-1]))  # which is 1 at equal steps
    keeps_alpha = min(newest.values()) > 0 and alpha == [total_of((c, newest)) for c in at_equal_steps[: len(alpha)]]
    verdict, stability = "undecided", "nothing is claimed of zero-stability"
    if keeps_alpha and root_condition(claim.method.alpha, [], len(claim.method.alpha) - 1):
        verdict, stability = "proved", "it is zero-stable on any grid"
    elif keeps_alpha:
        verdict, stability = "refuted", "it is NOT zero-stable on any sequence of steps"
    has_other_evidence = claim.contraction or claim.unstable or claim.parabolic or claim.unbounded
    follows = claim.verdict == verdict and not has_other_evidence
    require(follows, "the verdict does not follow from the evidence")
    names = [f"r_(n-{back})" if back else "r_n" for back in reversed(range(size))]
    left, *rights = [", ".join(show_terms(weight, names) for weight in row) for row in (alpha, *halves)]
    return [
        heading,
        f"with the step ratios r_n = tau_n/tau_(n-1), take a = [{left}], oldest first",
        *(
            f"with b = [{right}], the formula sum a_j u_j = tau_n sum b_j f_j has order {order} on every grid"
            for right, order in zip(rights, orders)
        ),
        stability,
    ]


def check_variable(claim: Node) -> list[str]:
    """The variable-step form that keeps beta is stable on the intervals given, and unstable along the cycles given.

    A cycle refutes zero-stability if growth > 1. It makes |d|^2/tau unbounded if growth^2 exceeds the product of its
    ratios. Without an interval that was asked for, a box is some [1/R, R], and only equal steps give "refuted".
    """
    if claim.formula:
        return check_formula(claim)
    heading, q, asked = check_method(claim.method), len(claim.method.beta) - 1, claim.asked
    limit(q, MAX_VARIABLE_STEPS, "steps of a variable-step method")
    has_form = 1 < q <= order_of(claim.method)[0] and sum(claim.method.beta) != 0
    require(has_form, "the method is not one with a variable form")
    beta = [c / sum(claim.method.beta) for c in claim.method.beta]
    form = (
        f"with beta scaled to {show(beta)}, the variable-step form of u' + Au = f is "
        "sum beta_j (P'(t_j) + A u_j - f_j) = 0, where P interpolates the q + 1 values"
    )
    lines = [heading, form]
    for proof, rule in (claim.contraction, check_contraction), (claim.parabolic, check_parabolic):
        if proof:
            low, high = proof.box.interval
            as_claimed = [low, high] == asked if asked else low * high == 1
            require(as_claimed, "a box is not the interval that it should be")
            lines.append(rule(proof, beta))
    if cycle := claim.unstable:
        where = check_cycle(cycle, beta, asked)
        require(cycle.growth > 1, "a cycle grows too slowly to refute")
        lines.append(
            f"the form is NOT zero-stable {where}: a period has an eigenvalue of modulus >= {show(cycle.growth)}"
        )
    if cycle := claim.unbounded:
        where = check_cycle(cycle, beta, asked)
        require(cycle.growth**2 > reduce(mul, cycle.ratios), "a cycle grows too slowly to refute")
        lines.append(f"{where}, |u^n - u^(n-1)|^2/tau_n is NOT bounded for some solution of u' = 0")
    at_equal_steps = claim.unstable and set(claim.unstable.ratios) == {1}
    if claim.contraction:
        verdict = "proved"
    elif claim.unstable and (asked or at_equal_steps):
        verdict = "refuted"
    else:
        verdict = "undecided"
    require(claim.verdict == verdict, "the verdict does not follow from the evidence")
    if verdict == "undecided":
        where = f"for step ratios in {show(asked)}" if asked else "for step ratios near 1"
        lines.append(f"nothing is claimed of zero-stability {where}")
    return lines


# == Parameters ==
# Between the roots of some critical polynomials in t no property changes, so each is decided at those roots and at
# one sample in each gap. The decisions use only +, -, * and signs, so they run on irrational values too.


@dataclass(frozen=True, eq=False)
class AtPlace:
    """An integer polynomial in t, at the one root in a place's interval; without a place, for all large t."""

    terms: list[int]
    place: Node | None

    def __add__(self, other: "AtPlace | int") -> "AtPlace":
        return AtPlace(add(self.terms, terms_of(other)), self.place)

    def __mul__(self, other: "AtPlace | int") -> "AtPlace":
        return AtPlace(trim(convolve(self.terms, terms_of(other))), self.place)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "AtPlace":
        return self * -1

    def __sub__(self, other: "AtPlace | int") -> "AtPlace":
        return self + -other

    def __rsub__(self, other: int) -> "AtPlace":
        return -self + other

    def __bool__(self) -> bool:
        return self.sign() != 0

    def __gt__(self, other: int) -> bool:
        return (self - other).sign() > 0

    @staticmethod
    def cancel(p: Ring) -> Ring:
        """A short positive multiple of a list that holds an AtPlace."""
        return cancel_values(p)

    def sign(self) -> int:
        """Zero if the place's polynomial divides this one. Otherwise its interval shrinks until the sign is plain."""
        if self.place is None or len(self.terms) < 2:
            return 0 if not self.terms else 1 if self.terms[-1] > 0 else -1
        root_of = self.place.polynomial
        for done in range(1000):
            low, high = self.place.interval
            if sign := plain_sign(self.terms, low, high):
                return sign
            if not done and not pseudo_divide(self.terms, root_of)[1]:
                return 0
            if len(root_of) * low.denominator.bit_length() > 3 * MAX_POWER_DIGITS:
                break
            self.place.interval = narrowed(root_of, low, high)
        raise Rejected("a sign at an irrational place does not settle")


Value = AtPlace  # its released name, kept for the programs that use it


def plain_sign(p: list[int], low: Fraction, high: Fraction) -> int:
    """The sign of p on the whole interval, by Horner's rule in units of 2^-bits; 0 if its error leaves that open."""
    bits = int(1 / (high - low)).bit_length()
    x = floor(low * 2**bits)
    reach, value, error = ceil(high * 2**bits) - x, 0, 0
    for c in reversed(p):
        error = ((abs(value) * reach + error * (abs(x) + reach)) >> bits) + 2
        value = ((value * x) >> bits) + (c << bits)
    return (value > error) - (value < -error)


def narrowed(p: list[int], low: Fraction, high: Fraction) -> Poly:
    """Only for speed: the part of the interval around Newton's guess if p changes sign on it, and else such a half."""
    middle, unit = (low + high) / 2, Fraction(1, 2 ** (int(1 / (high - low)).bit_length() * 3 // 2))
    slope = scaled_at(derivative(p), middle) * middle.denominator
    guess = (middle // unit - scaled_at(p, middle) * unit.denominator // (slope or 1)) * unit
    for left, right in ((guess - 2 * unit, guess + 2 * unit), (low, middle)):
        if low <= left < right <= high and scaled_at(p, left) * scaled_at(p, right) <= 0:
            return [left, right]
    return [middle, high]


def terms_of(value: AtPlace | int) -> list[int]:
    """The coefficients in t of an AtPlace or of an integer."""
    return value.terms if isinstance(value, AtPlace) else trim([value])


def pack(terms: list[int], bits: int) -> int:
    """The value of a polynomial at t = 2^bits."""
    return sum(c << (bits * k) for k, c in enumerate(terms))


def unpack(number: int, bits: int) -> list[int]:
    """The polynomial that has this value there, and coefficients of at most 2^(bits - 1) in modulus."""
    terms = []
    while number:
        higher = (number + (1 << (bits - 1))) >> bits
        terms.append(number - (higher << bits))
        number = higher
    return terms


@lru_cache(maxsize=512)
def common_factor(rows: tuple[tuple[int, ...], ...]) -> tuple[list[int], list[list[int]]]:
    """Only for speed: a factor of all rows, guessed from one large t and then confirmed, and the quotients.

    The places of a sweep mostly ask for the same rows, so the answers are kept.
    """
    plain = [list(row) for row in rows]
    bits = max(abs(c) for row in rows for c in (*row, 1)).bit_length() + 64
    packed = [pack(row, bits) for row in plain]
    factor = cancel(unpack(gcd(*packed), bits))
    quotients = [unpack(number // pack(factor, bits), bits) for number in packed] if len(factor) > 1 else []
    return (factor, quotients) if [trim(convolve(row, factor)) for row in quotients] == plain else ([1], plain)


def cancel_values(p: Ring) -> Ring:
    """Only for speed: a positive multiple of p, without a common factor and of a lower degree in t."""
    place, rows = next(c.place for c in p if isinstance(c, AtPlace)), [terms_of(c) for c in p]
    side = -1 if next((row[-1] for row in rows if row), 0) < 0 else 1
    factor, quotients = common_factor(tuple(tuple(side * c for c in row) for row in rows))
    if sign := side * AtPlace(factor, place).sign():
        rows = [[sign * c for c in row] for row in quotients]
    if place and (size := max(map(len, rows))) > 2 * len(place.polynomial) + 2 * MAX_PARAMETER_SIZE:
        # A last resort, as it hides common factors. Rows of one length gain the same power of the positive lead.
        divisor = place.polynomial if place.polynomial[-1] > 0 else [-c for c in place.polynomial]
        rows = [pseudo_divide(row + [0] * (size - len(row)), divisor)[1] for row in rows]
    common = gcd(*(c for row in rows for c in row)) or 1
    return [AtPlace([c // common for c in row], place) for row in rows]


def values_at(rows: list[Poly], place: Node | None) -> Ring:
    """Polynomials in t at a place, up to one positive factor."""
    if place and place.polynomial is None:
        return cancel([at(row, place.interval[0]) for row in rows])
    scale = content([c for row in rows for c in row])
    return [AtPlace(trim([int(c / scale) for c in row]), place) for row in rows]


def last_principal(p: list[int], r: list[int]) -> tuple[tuple[int, ...], int]:
    """The lengths in Collins' remainder sequence, and its last principal subresultant, up to a sign that they fix."""
    lengths, lead, principal = [len(p)], 1, 1
    while r:
        gap = len(p) - len(r)
        p, r = r, [c // (lead * principal**gap) for c in pseudo_divide(p, r)[1]]
        lead, principal = p[-1], p[-1] ** gap * principal // principal**gap
        lengths.append(len(p))
    return tuple(lengths), principal


def through(nodes: list[int], values: list[int]) -> list[int]:
    """The integer polynomial through these points. Its divided differences are integers too."""
    for k in range(1, len(nodes)):
        values = values[:k] + [(b - a) // (y - x) for (a, b), x, y in zip(pairwise(values[k - 1 :]), nodes, nodes[k:])]
    p: list[int] = []
    for x, value in zip(reversed(nodes), reversed(values)):
        p = add(convolve(p, [-x, 1]), [value])
    return p


def subresultant(p: Ring, r: Ring) -> list[int]:
    """The first principal subresultant that is not 0 for all t. Where it is not 0, the gcd has its usual degree.

    It is interpolated from whole values of t. An unusual sequence of degrees makes some lead or minor of Sylvester's
    matrix vanish, so it occurs no more often than a bound on their degrees. The first that occurs more often is usual.
    """
    short, long = sorted(([terms_of(value) for value in part] for part in (p, r)), key=len)
    degrees_in_t = [max(map(len, part), default=1) - 1 for part in (short, long)]
    most = degrees_in_t[0] * len(long) + degrees_in_t[1] * len(short)
    found: dict[tuple[int, ...], dict[int, int]] = {}
    for k in count():
        t = k // 2 - k * (k % 2)  # 0, -1, 1, -2, ...
        first, second = (trim([scaled_at(row, Fraction(t)) for row in part]) for part in (long, short))
        if (len(first), len(second)) == (len(long), len(short)):
            lengths, value = last_principal(first, second)
            values = found.setdefault(lengths, {})
            values[t] = value
            if len(values) > most:
                break
    return through(list(values), list(values.values()))


def members(family: Node, mu: list[Poly] | None, place: Node | None) -> tuple[Ring, Ring, Ring]:
    """alpha, beta and mu at a place, with alpha_q and mu's leading coefficient not negative."""
    both, monic = values_at(family.alpha + family.beta, place), values_at(mu or [[ONE]], place)
    size = len(family.alpha)
    both, monic = ([c if lead > 0 else -c for c in p] for p, lead in ((both, both[size - 1]), (monic, monic[-1])))
    return both[:size], both[size:], monic


def critical_polynomials(family: Node, mu: list[Poly] | None) -> list[list[int]]:
    """While none is 0, the roots in each group move without meeting or parting, and the order stays."""
    alpha, beta, monic = members(family, mu, None)
    ends = [1, 0, -1]
    groups = [[alpha, alpha[::-1]], [alpha, beta], [ends, circle_part(alpha, beta), circle_part(alpha, beta, True)]]
    if mu:
        groups = [[monic, other] for other in (monic[::-1], alpha, beta)]
        groups += [[ends, circle_part(p, monic)] for p in (alpha, beta)]
    found = [cancel(trim(family.denominator)), terms_of(first_defect(alpha, beta)[1])]
    for group in groups:
        parts = [trim(p) for p in group if any(p)]
        found += [terms_of(p[-1]) for p in parts] + [subresultant(p, derivative(p)) for p in parts]
        found += [subresultant(p, r) for p, r in combinations(parts, 2)]
    return [list(p) for p in dict.fromkeys(tuple(cancel(p)) for p in found) if len(p) > 1]


def root_counter(p: Ring) -> Callable[[Fraction, Fraction], int]:
    """The number of distinct roots of a nonzero p in a closed interval, by Sturm's theorem."""
    chain = remainders(p, derivative(p))
    changes = cache(lambda x, side: changes_beside(chain, x, side))
    return lambda low, high: changes(low, -1) - changes(high, 1)


def negative_beside(p: Ring, marker: Ring) -> bool:
    """Whether p < 0 at or right beside a root of the marker in [-1, 1]. The marker 0 has roots everywhere."""
    if not p:
        return False
    if not marker and any(-scaled_at(p, x) > 0 for x in (-ONE, ZERO, ONE)):
        return True
    of_p, of_marker, of_both = map(root_counter, (p, marker or p, greatest_divisor(p, marker)))
    pending = [(-ONE, ONE)]
    while pending:
        cell = low, high = pending.pop()
        if marker and not of_marker(*cell):
            continue
        if of_p(*cell) + of_marker(*cell) - of_both(*cell) > 1:
            pending += [(low, (low + high) / 2), ((low + high) / 2, high)]
        elif any(-scaled_at(p, x) > 0 for x in cell):
            return True
    return False


def crosses_plainly(real: Ring, imaginary: Ring) -> bool:
    """Only for speed: whether signs on a grid show that the locus meets the negative axis, which spares long chains."""
    grid = [Fraction(k, 16) for k in range(-16, 17)]
    above = [scaled_at(imaginary, x) > 0 for x in grid]
    cells = [cell for cell, (left, right) in zip(pairwise(grid), pairwise(above)) if left != right]
    at_an_end = any(-scaled_at(real, x) > 0 for x in (-ONE, ONE))
    return at_an_end or any(all(-c > 0 for c in bernstein(real, *cell)) for cell in cells)


def has_tangent(real: Ring, imaginary: Ring) -> bool:
    """Whether the slope of the locus tends to 0 in the left half-plane, so that it enters every sector."""
    if not real or crosses_plainly(real, imaginary):
        return bool(real)
    # That is where I vanishes faster than R, and at an end if no slower.
    shared = greatest_divisor(real, imaginary)
    flat, steep = (pseudo_divide(p, shared)[0] for p in (imaginary, real))
    for end in (-1, 1):
        flat = trim(convolve(flat, [-end, 1])) if scaled_at(steep, Fraction(end)) else flat
    return negative_beside(real, flat)


def stability_of(alpha: Ring, beta: Ring) -> list[bool]:
    """Whether the method is zero-, A(0)- and A-stable."""
    real, imaginary = circle_part(alpha, beta), circle_part(alpha, beta, True)
    sector = a0_stable(alpha, beta, lambda: not has_tangent(real, imaginary))
    return [root_condition(alpha, [], len(alpha) - 1), sector, sector and not negative_beside(real, [])]


def is_multiplier(alpha: Ring, beta: Ring, mu: Ring) -> bool:
    """Whether mu is a multiplier, with the two signs decided by Sturm's theorem."""

    def positive(g: Ring) -> bool:
        return bool(g and g[0] > 0 and not root_counter(g)(-ONE, ONE))

    return not any(multiplier_failures(alpha, beta, mu, lambda p: not negative_beside(p, []), positive))


def facts_at(
    family: Node, mu: list[Poly] | None, interval: Poly, polynomial: Poly | None
) -> tuple[int | None, list[bool]]:
    """The order and the properties at one value of t. There is no order where the coefficients give no method."""
    place = Node(interval=interval, polynomial=polynomial and cancel(polynomial))
    alpha, beta, monic = members(family, mu, place)
    if not (values_at([family.denominator], place)[0] and alpha[-1] and any(beta)):
        return None, [False] * (1 if mu else 3)
    order = max(first_defect(alpha, beta)[0] - 1, 0)
    return order, [is_multiplier(alpha, beta, monic)] if mu else stability_of(alpha, beta)


def require_no_root(p: list[int], low: Fraction, high: Fraction) -> None:
    """p has no root in [low, high]: on each of some parts, its Bernstein coefficients have one sign."""
    pending = [(low, high, 0)]
    while pending:
        low, high, depth = pending.pop()
        limit_point(p, low + high)
        coefficients = bernstein(p, low, high)
        require(coefficients[0] * coefficients[-1] > 0 and depth < 500, "a critical value is not among the places")
        if min(coefficients) < 0 < max(coefficients):
            near, far = sorted((low, high), key=abs)
            # A long interval is cut near the geometric mean, or each bit of its far end would cost a halving.
            cut = (
                far / 2 ** (int(abs(far) / (1 + abs(near))).bit_length() // 2) if abs(far) > 8 + 8 * abs(near) else None
            )
            middle = (low + high) / 2 if cut is None else cut
            pending += [(low, middle, depth + 1), (middle, high, depth + 1)]


def check_places(sweep: Node, critical: list[list[int]]) -> None:
    """Samples and cuts alternate, the finite ends are cuts, and every root of a critical polynomial is a cut."""
    (low, high), places = sweep.interval, sweep.places
    cuts, samples = places[low is None :: 2], places[low is not None :: 2]
    require(places and len(places) % 2 == ((low is None) == (high is None)), "the places do not reach the end")
    in_order = all(a.interval[1] < b.interval[0] for a, b in pairwise(places))
    rational_samples = not any(sample.polynomial for sample in samples)
    at_ends = all(end is None or place.interval == [end, end] for end, place in ((low, places[0]), (high, places[-1])))
    require(in_order and rational_samples and at_ends, "the places are not in order from end to end")
    for place in places:
        (left, right), p = place.interval, place.polynomial
        require(left == right if p is None else left < right and at(p, left) * at(p, right) < 0, "a place is no root")
        if p:
            require_no_root(cancel(derivative(p)), left, right)
    far = 1 + max(abs(end) for place in places for end in place.interval)
    edges = [-far] * (low is None) + [end for cut in cuts for end in cut.interval] + [far] * (high is None)
    for p in critical:
        for cut in cuts:
            if cut.polynomial is None:
                p = without(p, cancel([-cut.interval[0], ONE]))
            else:
                require_no_root(without(p, cancel(trim(cut.polynomial))), *cut.interval)
        for left, right in zip(edges[low is not None :: 2], edges[1 + (low is not None) :: 2]):
            require_no_root(p, left, right)
        require_no_root(trim(p[::-1]), ZERO if low is not None else -1 / far, ZERO if high is not None else 1 / far)


def show_facts(place: Node, mu: list[Poly] | None) -> str:
    """What holds at a place, in words."""
    if place.order is None:
        return "the coefficients are NOT defined, or give no method"
    order = f"the method has order {place.order}" if place.order else "the method is NOT consistent"
    if mu:
        outcome = "is a multiplier" if place.holds[0] else "is NOT a multiplier, or has no leading term"
        return f"{order}, and the polynomial {show(mu)} in z, made monic, {outcome}"
    names = ("zero-stable", "A(0)-stable", "A-stable")
    return f"{order}, and is {', '.join(name if holds else f'NOT {name}' for name, holds in zip(names, place.holds))}"


def check_sweep(sweep: Node, family: Node) -> list[str]:
    """The facts at each place are right, and those at a sample hold in its whole gap."""
    rows = [trim(row) for row in (*family.alpha, *family.beta, *(sweep.mu or []))]
    q, degree = len(family.alpha) - 1, max(map(len, rows), default=1) - 1
    limit(degree, MAX_PARAMETER_DEGREE, "for the degree in the parameter")
    limit(q * max(degree, 1), MAX_PARAMETER_SIZE, "for the steps times the degree in the parameter")
    same_length = q > 0 and len(family.beta) == q + 1
    require(same_length and any(family.alpha[-1]) and any(map(any, family.beta)), "the family is no method")
    proper_mu = sweep.mu is None or (len(sweep.mu) == q + 1 and any(sweep.mu[-1]))
    require(proper_mu and any(family.denominator), "mu has another degree, or a denominator is 0")
    check_places(sweep, critical_polynomials(family, sweep.mu))
    cuts = [
        f"the root of {show(p.polynomial)} in {show(p.interval)}" if p.polynomial else show(p.interval[0])
        for p in sweep.places
    ]
    marks, lines = ["-inf", *cuts, "inf"], []
    for k, place in enumerate(sweep.places):
        facts = facts_at(family, sweep.mu, place.interval, place.polynomial and trim(place.polynomial))
        require((place.order, place.holds) == facts, "a property is misjudged at a place")
        is_cut = k % 2 == (sweep.interval[0] is None)
        where = f"at t = {cuts[k]}" if is_cut else f"for t strictly between {marks[k]} and {marks[k + 2]}"
        lines.append(f"{where}, {show_facts(place, sweep.mu)}")
    return lines


def check_parametric(claim: Node) -> list[str]:
    """The sets on which the family is stable; or each mu is a multiplier throughout its interval, or is not."""
    family, sweeps = claim.family, claim.sweeps
    joined = all(a.interval[1] is not None and a.interval[1] == b.interval[0] for a, b in pairwise(sweeps))
    require(sweeps and joined and (len(sweeps) == 1 or all(s.mu for s in sweeps)), "the sweeps do not join")
    lines = [
        f"alpha = {show(family.alpha)}, beta = {show(family.beta)} (oldest value first, each a polynomial in the "
        f"parameter t, which is written {family.letter!a}), wherever {show(family.denominator)} is not 0",
        *(line for sweep in sweeps for line in check_sweep(sweep, family)),
    ]
    check_verdict(claim, all(place.holds[0] for sweep in sweeps if sweep.mu for place in sweep.places))
    return lines


# == Certificates ==

CLAIMS = {
    "positivity": check_positivity,
    "inequality": check_inequality,
    "multiplier": check_multiplier,
    "bounds": check_bounds,
    "stability": check_stability,
    "search": check_search,
    "ranges": check_ranges,
    "chain": check_chain,
    "energy": check_energy,
    "parametric": check_parametric,
    "design": check_design,
    "imex": check_imex,
    "dissipation": check_dissipation,
    "variable": check_variable,
}


def check(document: Any) -> list[str]:
    """The lines of the statement that a parsed certificate proves. Raises Rejected if it does not."""
    require(isinstance(document, dict) and document.get("format") == FORMAT, f"its format is not {FORMAT}")
    version = document.get("version")
    require(type(version) is int and version >= 1, "its version is not a positive integer")
    require(version <= VERSION, f"its version is {version}, and this checker reads up to {VERSION}; upgrade it")
    require(document.keys() == {"format", "version", "claim"}, "it must have exactly the keys format, version, claim")
    try:
        claim = typed(document["claim"], "|".join(CLAIMS), "claim")
        return CLAIMS[claim.kind](claim)
    except RecursionError:
        raise TooLarge(f"past the limit of {MAX_DEPTH} levels of nesting") from None


def check_bytes(data: bytes) -> list[str]:
    """The statement that the bytes of a certificate prove."""
    return check(parse(data))


def check_paths(paths: Iterable[str | os.PathLike[str]]) -> Iterator[tuple[Path, bool, list[str]]]:
    """For each file, or *.json under a folder: whether it is accepted, and the statement or the reason."""
    files = []
    for path in map(Path, paths):
        found = sorted(f for f in path.rglob("*") if f.suffix.lower() == ".json") if path.is_dir() else [path]
        if not found or not path.exists():
            problem = "is a folder without *.json files" if path.is_dir() else "does not exist"
            raise FileNotFoundError(f"{str(path)!a} {problem}; name a certificate, or a folder that holds some")
        files += found
    for file in files:
        try:
            yield file, True, check_bytes(read(file))
        except Rejected as error:
            yield file, False, [str(error)]


def main(arguments: list[str]) -> int:
    """Check the files. The status is 0 if all are accepted, 1 if not, 2 for bad input, and 4 for a crash."""
    status = 0
    try:
        for file, accepted, lines in check_paths(arguments):
            print(f"{'accepted' if accepted else 'REJECTED'} {str(file)!a}", *lines, sep="\n  ")
            status |= not accepted
    except OSError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except MemoryError:
        print("out of memory, and no verdict", file=sys.stderr)
        return 4
    except Exception as error:  # Python's own status for a crash is 1, which here means "rejected"
        print(f"internal error, and no verdict: {error!a}; please report it with the file", file=sys.stderr)
        return 4
    return status


if __name__ == "__main__":
    if len(sys.argv) < 2:
        print("usage: python checker.py FILE_OR_FOLDER...", file=sys.stderr)
        sys.exit(2)
    sys.exit(main(sys.argv[1:]))
