"""Proofs as data, and their JSON form. docs/certificates.md is the specification.

A field declared with `compare=False` is an aside: it is shown to the reader, but it is no part of the certificate.
Every other field is written to the certificate, and the checker verifies it.
"""

import json
import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field, fields, is_dataclass
from decimal import Decimal
from fractions import Fraction
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from . import checker
from .errors import InputError, UndecidedError
from .files import write_atomically

Vector = tuple[Fraction, ...]  # as a polynomial: the constant coefficient first
Matrix = tuple[Vector, ...]
Enclosure = tuple[Fraction, Fraction]
Verdict = Literal["proved", "refuted"]


@dataclass(frozen=True)
class Method:
    """The method Σ α_j y^(n+j) = τ Σ β_j f^(n+j), oldest value first, with α_q > 0."""

    alpha: Vector
    beta: Vector
    name: str = field(default="", compare=False)
    hints: tuple[str, ...] = field(default=(), compare=False)

    @property
    def steps(self) -> int:
        return len(self.alpha) - 1


@dataclass(frozen=True)
class Claim:
    """A statement, the verdict on it and the evidence for that verdict."""

    verdict: Verdict

    @property
    def proved(self) -> bool:
        return self.verdict == "proved"

    @property
    def hints(self) -> tuple[str, ...]:
        """What may be amiss with the input, and what was left out of it."""
        method: Method | None = getattr(self, "method", None) or getattr(self, "start", None)
        return method.hints if method else ()

    def __bool__(self) -> bool:
        # Without this, `if check(...)` would be true of a refutation.
        return self.proved

    def certificate(self) -> str:
        """The JSON text that `recheck` reads."""
        return _layout(self._document(rational_text)) + "\n"

    def confirm(self) -> list[str]:
        """Put the proof to the independent checker, and return the statement that it proved."""
        try:
            return checker.check(self._document(lambda number: number))
        except checker.TooLarge as error:
            raise InputError(f"the proof is {error}; use a lower degree or shorter numbers") from None
        except checker.Rejected as error:
            raise UndecidedError(f"the checker rejects this proof: {error}") from None

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the certificate, once the checker has accepted the very bytes."""
        data = self.certificate().encode()
        try:
            checker.check_bytes(data)
        except checker.TooLarge as error:
            raise InputError(f"the certificate would be {error}; use shorter numbers, or do not save it") from None
        write_atomically(path, data)

    def _document(self, write: Callable[[Fraction], Any]) -> dict[str, Any]:
        return {"format": checker.FORMAT, "version": checker.VERSION, "claim": encode(self, write)}

    def _repr_markdown_(self) -> str:
        # Jupyter looks for this method on the object itself, hence the one import that points upwards.
        from .report.views import markdown

        return markdown(self)


def verdict_of(holds: bool) -> Verdict:
    return "proved" if holds else "refuted"


# Signs of polynomials


@dataclass(frozen=True)
class Sturm:
    """p > 0: it is positive at both ends, and its Sturm chain has this many sign changes at each."""

    changes: int


@dataclass(frozen=True)
class Pieces:
    """p > 0: between neighbouring cuts its Bernstein coefficients are nonnegative, the outer two positive."""

    cuts: Vector


@dataclass(frozen=True)
class Factored:
    """p ≥ 0 on [a, b]: p = square² (x − a)^left (b − x)^right core, with core > 0."""

    square: Vector
    left: int
    right: int
    core: Vector
    positive: Sturm | Pieces


@dataclass(frozen=True)
class Value:
    """p(point) = value: a witness, or the whole proof on an interval of one point."""

    point: Fraction
    value: Fraction


@dataclass(frozen=True)
class Zero:
    """p has a zero in `interval`, because its divisor `factor` changes sign there."""

    factor: Vector
    interval: Enclosure


@dataclass(frozen=True)
class Minimum:
    """The least value of a function, and every place at which it may be attained."""

    value: Enclosure
    places: tuple[Enclosure, ...]


@dataclass(frozen=True)
class Positivity(Claim):
    """polynomial > 0 (if strict) or ≥ 0 on the closed interval."""

    polynomial: Vector
    interval: Enclosure
    strict: bool
    evidence: Sturm | Pieces | Factored | Value | Zero
    minimum: Minimum | None = field(default=None, compare=False)
    roots: tuple[Enclosure, ...] | None = field(default=None, compare=False)

    @property
    def witness(self) -> Fraction | Enclosure | None:
        """A point at which the claim fails, or an interval that isolates an irrational one."""
        if isinstance(self.evidence, Zero):
            return self.evidence.interval
        return self.evidence.point if isinstance(self.evidence, Value) and not self.proved else None


# Multipliers


@dataclass(frozen=True)
class Multiplier(Claim):
    """mu is a multiplier of the method (Definition 3.1).

    On the unit circle, with x = Re ζ: Re α(ζ)μ(1/ζ) = factor(x) P(x) and Re β(ζ)μ(1/ζ) = g(x).
    """

    method: Method
    mu: Vector
    reflections: Vector
    alpha_mu_gcd: Vector
    delta: Vector
    kappa: Vector
    delta_kappa_gcd: Vector
    factor: Vector
    first: Positivity
    second: Positivity
    largest_root: Enclosure | None = field(default=None, compare=False)

    @property
    def failed(self) -> tuple[str, ...]:
        """The names of the conditions that do not hold."""
        holds = {
            "P": self.first.proved,
            "g": self.second.proved,
            "roots": all(abs(k) < 1 for k in self.reflections),
            "alpha-mu-coprime": len(self.alpha_mu_gcd) == 1,
            "delta-kappa-coprime": len(self.delta_kappa_gcd) == 1,
        }
        return tuple(name for name, ok in holds.items() if not ok)

    @property
    def witness(self) -> Fraction | Vector | None:
        """For the first failure: a value of x = cos φ, the enclosed modulus of a root, or the common divisor."""
        witnesses = {
            "P": self.first.witness,
            "g": self.second.witness,
            "roots": self.largest_root,
            "alpha-mu-coprime": self.alpha_mu_gcd,
            "delta-kappa-coprime": self.delta_kappa_gcd,
        }
        return witnesses[self.failed[0]] if self.failed else None


@dataclass(frozen=True)
class Term:
    """weight · P(point) or weight · g(point), as an affine function of μ."""

    of: Literal["P", "g"]
    point: Fraction
    weight: Fraction


@dataclass(frozen=True)
class Combination:
    """The terms add up to total[0] + total[1] μ_1 + …, which is therefore nonnegative for every multiplier."""

    terms: tuple[Term, ...]
    total: Vector

    @property
    def strict(self) -> bool:
        return any(term.of == "g" for term in self.terms)


@dataclass(frozen=True)
class Bound:
    """μ_index lies strictly above or below `value`."""

    index: int
    side: Literal["above", "below"]
    value: Fraction
    combination: Combination


@dataclass(frozen=True)
class Bounds(Claim):
    """Every multiplier of at most this length obeys the bounds."""

    method: Method
    length: int
    bounds: tuple[Bound, ...]


# Stability


@dataclass(frozen=True)
class Point:
    """Whether z = real + i·imaginary lies in the stability region."""

    real: Fraction
    imaginary: Fraction
    stable: bool


@dataclass(frozen=True)
class Sector:
    """The open sector |arg(−z)| < arctan(slope) is stable; no slope means the whole left half-plane.

    The root locus points along R(x) + i sqrt(1 − x²) I(x). On each part of `cover`, it is R or
    (1 − x²) I² − slope² R² that is nonnegative.
    """

    slope: Fraction | None
    cover: tuple[Positivity, ...]


@dataclass(frozen=True)
class Tangent:
    """The root locus enters every sector: R = factor^power · rest is negative beside a zero of the factor."""

    factor: Vector
    power: int
    rest: Positivity


@dataclass(frozen=True)
class Wedge:
    """The angle is at most arctan(slope) < 90°: the root locus at x = point lies that close to the negative axis."""

    point: Fraction
    slope: Fraction


@dataclass(frozen=True)
class Stability(Claim):
    """The order and the stability properties of a method. The angle is in degrees."""

    method: Method
    order: int
    error_constant: Fraction | None
    zero_stable: bool
    damped: bool
    angle: Enclosure | None
    inside: Sector | None
    outside: Point | Tangent | Wedge | None
    points: tuple[Point, ...]

    @property
    def consistent(self) -> bool:
        return self.order > 0

    @property
    def a0_stable(self) -> bool:
        return self.angle is not None

    @property
    def a_stable(self) -> bool:
        return self.angle is not None and self.outside is None


# Search


@dataclass(frozen=True)
class Obstruction:
    """Why no multiplier of at most this length exists."""

    length: int
    reason: Literal["combination", "not-a0-stable", "not-damped", "common-root"]
    evidence: Combination | Point | Tangent | None


@dataclass(frozen=True)
class Optimum:
    """The best value of the objective lies in `value`: the multiplier found gives one end, `bound` the other."""

    objective: Literal["margin", "sum"]
    value: Enclosure
    bound: Combination
    attained: Positivity | None


@dataclass(frozen=True)
class Search(Claim):
    """The method has a multiplier of at most this length."""

    method: Method
    length: int
    multiplier: Multiplier | None
    obstruction: Obstruction | None
    optimum: Optimum | None

    @property
    def mu(self) -> Vector | None:
        return None if self.multiplier is None else self.multiplier.mu


@dataclass(frozen=True)
class Extreme:
    """An end of the range of one μ_j: a bound from outside, and a multiplier close to it."""

    bound: Bound
    multiplier: Multiplier

    @property
    def enclosure(self) -> Enclosure:
        inner = (*self.multiplier.mu, *[Fraction(0)] * self.bound.index)[self.bound.index - 1]
        return min(inner, self.bound.value), max(inner, self.bound.value)


@dataclass(frozen=True)
class Range:
    inf: Extreme
    sup: Extreme


@dataclass(frozen=True)
class Ranges(Claim):
    """Multipliers of at most this length exist, and each μ_j has the range given."""

    method: Method
    length: int
    ranges: tuple[Range, ...]
    obstruction: Obstruction | None


@dataclass(frozen=True)
class Link:
    """One μ on one interval of θ: the conditions at both ends, and the resultants that vanish at common roots."""

    interval: Enclosure
    ends: tuple[Multiplier, ...]
    resultants: tuple[Positivity, ...]

    @property
    def holds(self) -> bool:
        return all(self.ends) and all(self.resultants)


@dataclass(frozen=True)
class Chain(Claim):
    """Each link's μ is a multiplier throughout its interval, for the methods affine in θ from `start` to `end`."""

    interval: Enclosure
    start: Method
    end: Method
    links: tuple[Link, ...]


# Energy


@dataclass(frozen=True)
class Square:
    """weight · (form · v)²"""

    weight: Fraction
    form: Vector


@dataclass(frozen=True)
class Identity:
    """(ρ·v)(σ·v) = |new|²_matrix − |old|²_matrix + the remainder; the matrix is the sum of the `definite` squares."""

    rho: Vector
    sigma: Vector
    matrix: Matrix
    definite: tuple[Square, ...]
    remainder: tuple[Square, ...]


@dataclass(frozen=True)
class Energy(Claim):
    """The three G-identities of section 6, and Theorem 1.1 with C = constant, as docs/energy.md derives it."""

    multiplier: Multiplier
    c_star: Fraction
    c_hat: Fraction
    main: Identity
    tilde: Identity
    hat: Identity
    floor: Fraction
    ceiling: Fraction
    forcing: Fraction
    constant: Fraction
    c_star_best: Enclosure | None = field(default=None, compare=False)
    c_hat_best: Enclosure | None = field(default=None, compare=False)
    observed: float | None = field(default=None, compare=False)

    @property
    def method(self) -> Method:
        return self.multiplier.method


# The JSON form


def rational_text(value: Fraction) -> str:
    # Decimal prints integers of any length, where str() stops at 4300 digits.
    top, bottom = Decimal(value.numerator), Decimal(value.denominator)
    return f"{top}" if bottom == 1 else f"{top}/{bottom}"


def encode(value: Any, write: Callable[[Fraction], Any] = rational_text) -> Any:
    """Plain JSON data: records become objects tagged with their kind, and rationals strings such as "-8/5"."""
    if is_dataclass(value):
        parts = {part.name: encode(getattr(value, part.name), write) for part in fields(value) if part.compare}
        return {"kind": type(value).__name__.lower(), **parts}
    if isinstance(value, dict):
        return {key: encode(item, write) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [encode(item, write) for item in value]
    return write(value) if isinstance(value, Fraction) else value


def _decode(shape: Any, data: Any, on_method: Callable[[Method], Method]) -> Any:
    if data is None:
        return None
    if isinstance(data, dict):
        options = get_args(shape) if get_origin(shape) in (Union, UnionType) else (shape,)
        record = next(option for option in options if option.__name__.lower() == data["kind"])
        hints = get_type_hints(record)
        found = record(**{f.name: _decode(hints[f.name], data[f.name], on_method) for f in fields(record) if f.compare})
        return on_method(found) if record is Method else found
    if get_origin(shape) in (Union, UnionType):
        shape = get_args(shape)[0]
    if isinstance(data, list):
        return tuple(_decode(get_args(shape)[0], item, on_method) for item in data)
    return checker.rational(data) if shape is Fraction else data


def decode(data: bytes, on_method: Callable[[Method], Method] = lambda method: method) -> Claim:
    """Read a certificate. Only one that the checker accepts becomes a proof object."""
    document = checker.parse(data)
    checker.check(document)
    return _decode(
        Positivity | Multiplier | Bounds | Stability | Search | Ranges | Chain | Energy, document["claim"], on_method
    )


def _layout(document: Any) -> str:
    """Indented JSON, with each list of numbers on one line."""
    text = json.dumps(document, indent=1)
    return re.sub(r"\[\s+([^\[\]{}]*?)\s+\]", lambda match: "[" + " ".join(match[1].split()) + "]", text)
