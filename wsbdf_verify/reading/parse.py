"""Read a number or a polynomial from text, exactly, by recursive descent. Nothing is evaluated as code."""

import re
from collections.abc import Callable
from typing import NoReturn

from flint import fmpq, fmpq_poly, fmpz

from ..checker import MAX_DEGREE, MAX_DEPTH, MAX_DIGITS
from ..errors import InputError, quoted
from ..exact.polynomials import X

MAX_CHARACTERS = 1_000_000
_MAX_BITS = (10**MAX_DIGITS).bit_length()
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_VARIABLES = {"x", "z", "ζ", "zeta", "ξ", "xi", "t", "s", "r", "w", "y"}
_SYMBOLS = str.maketrans(
    dict.fromkeys("−–—‐‑﹣－", "-") | dict.fromkeys("·⋅×∗", "*") | dict.fromkeys("⁄∕÷", "/")
    | dict.fromkeys("$\ufeff\u200b", "") | {"𝜁": "ζ", "𝑥": "x", "𝑧": "z"}
)  # fmt: skip
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_REWRITES = [
    (r"\\(?:left|right|[bB]igg?[lr]?)(?![a-z])", ""),
    (r"\\[,;:! \\]|\\q?quad|~", " "),
    (r"\\cdot(?!s)|\\times|\.\*", "*"),
    (r"\*\*|\.\^", "^"),
    (r"\\[dt]frac", r"\\frac"),
    (r"\\frac\s*([0-9])\s*([0-9])", r"\\frac{\1}{\2}"),
    (r"\\frac\s*([0-9])", r"\\frac{\1}"),
    (r"\\(zeta|xi)", r"\1"),
    (r"\\([{}])", r"\1"),
]
_NUMBER = r"([0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([-+]?[0-9]+))?"


def normalize(text: str) -> str:
    """Bring the spellings of Unicode, LaTeX and MATLAB to one plain form."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"the text has {len(text):,} characters; the limit is {MAX_CHARACTERS:,}")
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda run: f"^({run[0].translate(_SUPERSCRIPTS)})", text.translate(_SYMBOLS))
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    return text.strip()


def has_variable(text: str) -> bool:
    return any(word.lower() in _VARIABLES for word in re.findall(r"[^\W\d_]+", normalize(text)))


def parse_polynomial(text: str) -> fmpq_poly:
    r"""A polynomial in one variable.

    >>> parse_polynomial(r"\frac{3}{2}ζ² − 2ζ + 0.5")
    3/2*x^2 + (-2)*x + 1/2
    """
    return _Parser(text).whole()


def parse_number(text: str) -> fmpq:
    if has_variable(text):
        raise InputError(f"{quoted(text)} is not a number; write one such as 1.6, -8/5 or 1e-3")
    return parse_polynomial(text)[0]


def fits(p: fmpq_poly) -> bool:
    """Whether every coefficient is within the limit on digits."""
    if max(p.numer().height_bits(), p.denom().bit_length()) < _MAX_BITS:
        return True
    limit = fmpz(10) ** MAX_DIGITS
    return all(max(abs(c.p), c.q) < limit for c in p.coeffs())


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = [m[0] for m in re.finditer(rf"{_NUMBER}|\\?[^\W\d_]+|\S", normalize(text))][::-1]
        self.variable = ""
        self.depth = 0

    def fail(self, reason: str) -> NoReturn:
        raise InputError(f"cannot read {quoted(self.text)}: {reason}")

    def peek(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def unexpected(self) -> NoReturn:
        token = self.peek()
        if token == ",":
            self.fail("a comma has no place in one number or polynomial; if it is a decimal comma, write a point")
        found = f"{quoted(token)} is not expected here" if token else "it ends too early"
        self.fail(f"{found}; write numbers as 1.6, -8/5 or 1e-3, and polynomials as 3x^2 - 1")

    def limited(self, p: fmpq_poly) -> fmpq_poly:
        if not fits(p):
            self.too_long()
        return p

    def too_long(self) -> NoReturn:
        self.fail(f"it holds a number past the limit of {MAX_DIGITS:,} digits; use a shorter one")

    def check_degree(self, degree: int) -> None:
        if degree > MAX_DEGREE:
            self.fail(f"its degree is past the limit of {MAX_DEGREE}; use a lower one")

    def nested(self, part: Callable[[], fmpq_poly]) -> fmpq_poly:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            self.fail(f"it is nested past the limit of {MAX_DEPTH} levels; remove brackets")
        value = part()
        self.depth -= 1
        return value

    def whole(self) -> fmpq_poly:
        value = self.sum()
        if self.tokens:
            self.unexpected()
        return value

    def sum(self) -> fmpq_poly:
        value = self.product()
        while self.peek() in ("+", "-"):
            value = self.limited(value + self.product())
        return value

    def product(self) -> fmpq_poly:
        value = self.signed()
        while (token := self.peek()) in ("*", "/", "\\frac", *_CLOSING) or token.lower() in _VARIABLES:
            if token == "\\frac" and value.degree() <= 0:
                self.fail("a number before \\frac may mean a sum or a product; write + or * between them")
            if token in ("*", "/"):
                self.tokens.pop()
            value = self.divide(value, self.signed()) if token == "/" else self.multiply(value, self.signed())
        return value

    def multiply(self, left: fmpq_poly, right: fmpq_poly) -> fmpq_poly:
        self.check_degree(left.degree() + right.degree())
        return self.limited(left * right)

    def divide(self, top: fmpq_poly, bottom: fmpq_poly) -> fmpq_poly:
        if bottom.degree() != 0:
            self.fail(f"it divides by {'a polynomial' if bottom else 'zero'}; divide by a nonzero number only")
        return self.limited(top / bottom[0])

    def signed(self) -> fmpq_poly:
        negative = False
        while self.peek() in ("+", "-"):
            negative ^= self.tokens.pop() == "-"
        value = self.atom()
        if self.peek() == "^":
            self.tokens.pop()
            value = self.power(value, self.nested(self.signed))
        return -value if negative else value

    def power(self, base: fmpq_poly, exponent: fmpq_poly) -> fmpq_poly:
        if exponent.degree() > 0 or exponent[0].q != 1:
            self.fail("an exponent must be a whole number")
        count = int(exponent[0].p)
        if count < 0:
            base, count = self.divide(fmpq_poly([1]), base), -count
        self.check_degree(base.degree() * count)
        # Judged before the power is formed, so that 9^9^9 costs nothing.
        if count * max(1, base.numer().height_bits() - 1, base.denom().bit_length() - 1) > 2 * _MAX_BITS:
            self.too_long()
        return self.limited(base**count)

    def atom(self) -> fmpq_poly:
        token = self.peek()
        if token in _CLOSING:
            self.tokens.pop()
            value = self.nested(self.sum)
            if self.peek() != _CLOSING[token]:
                self.unexpected()
        elif token == "\\frac":
            self.tokens.pop()
            return self.divide(self.nested(self.atom), self.nested(self.atom))
        elif token.lower() in _VARIABLES:
            name = token.replace("zeta", "ζ").replace("xi", "ξ")
            if self.variable not in ("", name):
                self.fail(f"it has two variables, {self.variable} and {name}; use one")
            self.variable, value = name, X
        elif match := re.fullmatch(_NUMBER, token):
            value = self.literal(match[1], match[2] or "0")
        else:
            self.unexpected()
        self.tokens.pop()
        return value

    def literal(self, mantissa: str, exponent: str) -> fmpq_poly:
        whole, _, decimals = mantissa.partition(".")
        if len(whole + decimals) > MAX_DIGITS + 1 or len(exponent) > 9 or abs(int(exponent)) > 2 * MAX_DIGITS:
            self.too_long()
        return self.limited(fmpq_poly([fmpz(whole + decimals) * fmpq(10) ** (int(exponent) - len(decimals))]))
