"""Multiply a tree out, within the limits on size."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NoReturn

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz

from ..checker import MAX_DEGREE, MAX_DIGITS
from .syntax import TOO_LONG, Tree

_TOO_LARGE = fmpz(10) ** MAX_DIGITS
_MAX_TERMS = 300_000  # in a product, before like terms are collected


def fits(value: fmpq) -> bool:
    """Whether the number is within the limit on digits."""
    return abs(value.p) < _TOO_LARGE and value.q < _TOO_LARGE


def letters_in(polynomials: Sequence[fmpq_mpoly], letters: list[str]) -> list[str]:
    """Those of the letters that the polynomials hold. `letters` names their variables."""
    degrees = [p.degrees() for p in polynomials]
    return [letter for k, letter in enumerate(letters) if any(found[k] > 0 for found in degrees)]


@dataclass(frozen=True)
class Ratio:
    """A rational function in lowest terms, with a monic denominator."""

    top: fmpq_mpoly
    bottom: fmpq_mpoly


class Algebra:
    """Rational functions of these letters. `fail` receives the reason for a refusal."""

    def __init__(self, letters: Sequence[str], fail: Callable[[str], NoReturn]) -> None:
        context = fmpq_mpoly_ctx.get((("v", len(letters) or 1),))
        self.letters, self.one, self.fail = dict(zip(letters, context.gens())), context.constant(1), fail
        self.divisors: list[fmpq_mpoly] = []  # all that was divided by, also if it cancelled

    def evaluate(self, tree: Tree) -> Ratio:
        match tree.kind:
            case "number":
                return Ratio(self._limited(self.one * tree.value), self.one)
            case "letter":
                return Ratio(self.letters[tree.name], self.one)
            case "power":
                return self._power(self.evaluate(tree.operands[0]), self.whole_number(tree.operands[1]))
        value = self.evaluate(tree.operands[0])
        if tree.kind in ("negative", "inverse"):
            return Ratio(-value.top, value.bottom) if tree.kind == "negative" else self._inverse(value)
        for operand in tree.operands[1:]:
            value = (self._add if tree.kind == "sum" else self._multiply)(value, self.evaluate(operand))
        return value

    def letters_of(self, *polynomials: fmpq_mpoly) -> list[str]:
        """The letters that any of the polynomials holds."""
        return letters_in(polynomials, list(self.letters))

    def number(self, tree: Tree) -> fmpq | None:
        value = self.evaluate(tree)
        return sum(value.top.coeffs(), fmpq(0)) if value.top.is_constant() and value.bottom.is_one() else None

    def whole_number(self, exponent: Tree) -> int:
        value = self.number(exponent)
        if value is None or value.q != 1:
            self.fail("an exponent must be a whole number")
        return int(value.p)

    def _limited(self, p: fmpq_mpoly) -> fmpq_mpoly:
        if not all(map(fits, p.coeffs())):
            self.fail(TOO_LONG)
        return p

    def _check_degree(self, degree: int | fmpz) -> None:
        if degree > MAX_DEGREE:
            self.fail(f"its degree is past the limit of {MAX_DEGREE}; use a lower one")

    def _times(self, p: fmpq_mpoly, r: fmpq_mpoly) -> fmpq_mpoly:
        if p.is_one() or r.is_one():
            return p * r
        self._check_degree(p.total_degree() + r.total_degree())
        if len(p) * len(r) > _MAX_TERMS:
            self.fail(f"multiplied out, it is past the limit of {_MAX_TERMS:,} terms; simplify it")
        return self._limited(p * r)

    def _lowest(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> Ratio:
        if bottom.is_zero():
            self.fail("it divides by zero; divide by a nonzero number only")
        if bottom.is_one():
            return Ratio(top, bottom)
        common = top.gcd(bottom) * bottom.leading_coefficient()
        return Ratio(self._limited(top / common), bottom / common)

    def _inverse(self, value: Ratio) -> Ratio:
        self.divisors.append(value.top)
        return self._lowest(value.bottom, value.top)

    def _add(self, a: Ratio, b: Ratio) -> Ratio:
        top = self._times(a.top, b.bottom) + self._times(b.top, a.bottom)
        return self._lowest(self._limited(top), self._times(a.bottom, b.bottom))

    def _multiply(self, a: Ratio, b: Ratio) -> Ratio:
        return self._lowest(self._times(a.top, b.top), self._times(a.bottom, b.bottom))

    def _power(self, base: Ratio, count: int) -> Ratio:
        if count < 0:
            base, count = self._inverse(base), -count
        self._check_degree(max(base.top.total_degree(), base.bottom.total_degree()) * count)
        if count > 8 * MAX_DIGITS:  # a generous bound on the work: 2 to this power is far past the limit
            self.fail(TOO_LONG)
        # By squaring, so that a power past the limits is refused long before it is formed.
        value = Ratio(self.one, self.one)
        for bit in f"{count:b}":
            value = self._multiply(value, value)
            value = self._multiply(value, base) if bit == "1" else value
        return value


def by_powers(p: fmpq_mpoly) -> dict[tuple[int, ...], fmpq_poly]:
    """For each monomial in the other letters, its coefficient as a polynomial in the first."""
    found: dict[tuple[int, ...], fmpq_poly] = {}
    for powers, coefficient in p.terms():
        first, *others = map(int, powers)
        found.setdefault(tuple(others), fmpq_poly())[first] = coefficient
    return found
