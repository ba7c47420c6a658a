"""From text to a tree, by recursive descent. What the letters mean is for the caller to say."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from typing import Literal, NoReturn

from flint import fmpq, fmpz

from ..checker import MAX_DEPTH, MAX_DIGITS
from ..errors import InputError, quoted
from .spelling import normalize

CLOSING = {"(": ")", "[": "]", "{": "}"}
NUMBER = r"([0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([-+]?[0-9]+))?"
TOO_LONG = f"it holds a number past the limit of {MAX_DIGITS:,} digits; use a shorter one"
_TOKEN = re.compile(rf"{NUMBER}|\\?[^\W\d_]+|//|[<>]=|\S")


@dataclass(frozen=True)
class Tree:
    """A number has a value and a letter a name; the other kinds have operands. A wave's name is cos or sin."""

    kind: Literal["number", "letter", "sum", "product", "negative", "inverse", "power", "wave"]
    operands: tuple["Tree", ...] = ()
    value: fmpq = fmpq(0)  # noqa: RUF009
    name: str = ""

    def letters(self) -> Iterator[str]:
        if self.kind == "letter":
            yield self.name
        for operand in self.operands:
            yield from operand.letters()


def difference(left: Tree, right: Tree) -> Tree:
    return Tree("sum", (left, Tree("negative", (right,))))


class Parser:
    """Sums, products, quotients and powers of numbers and of these words. A run of letters may hold several words."""

    advice = "write numbers as 1.6, -8/5 or 1e-3, and polynomials as 3x^2 - 1"

    def __init__(self, text: str, words: Collection[str]) -> None:
        self.text, self.words, self.depth = text, words, 0
        self.tokens = [part for match in _TOKEN.finditer(self.prepare(text)) for part in self.split(match[0])][::-1]

    def prepare(self, text: str) -> str:
        return normalize(text)

    def split(self, token: str) -> list[str]:
        if token in self.words or not token.isalpha() or len(token) > 8:
            return [token]
        parts = re.findall("|".join([*(word for word in self.words if len(word) > 1), "."]), token)
        return parts if len(set(parts)) == len(parts) and all(part in self.words for part in parts) else [token]

    def fail(self, reason: str) -> NoReturn:
        raise InputError(f"cannot read {quoted(self.text)}: {reason}")

    def peek(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def take(self, *options: str) -> str:
        """The next token if it is one of these, and otherwise nothing."""
        return self.tokens.pop() if self.peek() in options else ""

    def expect(self, token: str) -> None:
        if not self.take(token):
            self.unexpected()

    def finish(self) -> None:
        if self.tokens:
            self.unexpected()

    def unexpected(self) -> NoReturn:
        token = self.peek()
        if token == ",":
            self.fail("a comma has no place in one number or polynomial; if it is a decimal comma, write a point")
        self.fail(f"{f'{quoted(token)} is not expected here' if token else 'it ends too early'}; {self.advice}")

    def nested(self, part: Callable[[], Tree]) -> Tree:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            self.fail(f"it is nested past the limit of {MAX_DEPTH} levels; remove brackets")
        tree = part()
        self.depth -= 1
        return tree

    def sum(self) -> Tree:
        terms = [self.product()]
        while self.peek() in ("+", "-"):
            terms.append(self.product())
        return terms[0] if len(terms) == 1 else Tree("sum", tuple(terms))

    def product(self) -> Tree:
        factors = [self.ratio()]
        while (token := self.peek()) in ("*", "/", "\\frac", *CLOSING) or token in self.words:
            if token == "\\frac" and not any(any(factor.letters()) for factor in factors):
                self.fail("a number before \\frac may mean a sum or a product; write + or * between them")
            self.take("*", "/")
            factors.append(Tree("inverse", (self.ratio(),)) if token == "/" else self.ratio())
        return factors[0] if len(factors) == 1 else Tree("product", tuple(factors))

    def ratio(self) -> Tree:
        """Julia's a//b, which binds more tightly than a product."""
        top = self.signed()
        return Tree("product", (top, Tree("inverse", (self.signed(),)))) if self.take("//") else top

    def signed(self) -> Tree:
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign == "-"
        tree = self.atom()
        if self.take("^"):
            tree = Tree("power", (tree, self.nested(self.signed)))
        return Tree("negative", (tree,)) if negative else tree

    def atom(self) -> Tree:
        if opening := self.take(*CLOSING):
            tree = self.nested(self.sum)
            self.expect(CLOSING[opening])
            return tree
        if self.take("\\frac"):
            return Tree("product", (self.nested(self.atom), Tree("inverse", (self.nested(self.atom),))))
        if self.peek() in self.words:
            return self.word(self.tokens.pop())
        if match := re.fullmatch(NUMBER, self.peek()):
            self.tokens.pop()
            return self.literal(match[1], match[2] or "0")
        self.unexpected()

    def word(self, name: str) -> Tree:
        return Tree("letter", name=name)

    def literal(self, mantissa: str, exponent: str) -> Tree:
        whole, _, decimals = mantissa.partition(".")
        if len(whole + decimals) > MAX_DIGITS + 1 or len(exponent) > 9 or abs(int(exponent)) > 2 * MAX_DIGITS:
            self.fail(TOO_LONG)
        return Tree("number", value=fmpz(whole + decimals) * fmpq(10) ** (int(exponent) - len(decimals)))
