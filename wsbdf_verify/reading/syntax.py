"""From text to a tree, by recursive descent. What the letters mean is for the caller to say."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import lru_cache
from math import comb
from typing import Literal, NoReturn

from flint import fmpq, fmpz

from ..checker import MAX_DEPTH, MAX_DIGITS
from ..errors import InputError, quoted
from ..proof.notation import as_a_letter
from .spelling import normalize

MAX_SUM = 1000  # for the limits of a sum
MAX_WRITTEN_OUT = 100_000  # symbols, once sums and definitions are written out
CLOSING = {"(": ")", "[": "]", "{": "}"}
NUMBER = r"([0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([-+]?[0-9]+))?"
TOO_LONG = f"it holds a number past the limit of {MAX_DIGITS:,} digits; use a shorter one"
_TOKEN = re.compile(rf"{NUMBER}|\\[A-Za-z]+|[^\W\d_]+|//|[<>]=|\S")


@dataclass(frozen=True)
class Script:
    """Below (_) or above (^) a letter: a letter plus a number, as n + 1; a number; or a label without an offset."""

    mark: str
    letter: str
    offset: fmpq | None


@dataclass(frozen=True)
class Tree:
    """A number has a value and a letter a name; the other kinds have operands. A wave's name is cos or sin.

    A call is a letter with arguments. In a scheme, both may have primes and scripts.
    """

    kind: Literal["number", "letter", "sum", "product", "negative", "inverse", "power", "wave", "call"]
    operands: tuple["Tree", ...] = ()
    value: fmpq = fmpq(0)  # noqa: RUF009
    name: str = ""
    primes: int = 0
    scripts: tuple[Script, ...] = ()

    def nodes(self) -> Iterator["Tree"]:
        yield self
        for operand in self.operands:
            yield from operand.nodes()

    def glyphs(self) -> Iterator["Tree"]:
        """Its letters and calls."""
        return (node for node in self.nodes() if node.kind in ("letter", "call"))

    def letters(self) -> Iterator[str]:
        return (glyph.name for glyph in self.glyphs())

    def has_call(self) -> bool:
        return any(node.kind == "call" for node in self.nodes())


def difference(left: Tree, right: Tree) -> Tree:
    return Tree("sum", (left, Tree("negative", (right,))))


def product_of(*factors: Tree) -> Tree:
    return factors[0] if len(factors) == 1 else Tree("product", factors)


@lru_cache(maxsize=256)  # a sum reads it again for each value of its index
def _binomial(top: int, bottom: int) -> int:
    """top (top − 1) … (top − bottom + 1)/bottom!, also for a negative top."""
    if bottom < 0:
        return 0
    return comb(top, bottom) if top >= 0 else (-1) ** bottom * comb(bottom - top - 1, bottom)


class Parser:
    """Sums, products, quotients and powers of numbers and of these words. A run of letters may hold several words."""

    advice = "write numbers as 1.6, -8/5 or 1e-3, and polynomials as 3x^2 - 1"

    def __init__(self, text: str, words: Collection[str]) -> None:
        self.text, self.depth, self.repeated = text, 0, 0
        self.bound: dict[str, int] = {}  # the present value of the index of each sum that is being read
        prepared = self.prepare(text)
        self.words = {*words, *re.findall(r"\\sum\s*_\s*[{(]\s*([^\W\d_])\s*=", prepared)}
        self.tokens = [part for match in _TOKEN.finditer(prepared) for part in self.split(match[0])][::-1]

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

    def numeric(self) -> bool:
        """Whether a number comes next, or the index of a sum."""
        return self.peek() in self.bound or bool(re.fullmatch(NUMBER, self.peek()))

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

    def is_word(self, token: str) -> bool:
        return token in self.words

    def product(self) -> Tree:
        factors = [self.ratio()]
        while (token := self.peek()) in ("*", "/", "\\frac", "\\sum", "\\binom", *CLOSING) or self.is_word(token):
            self.take("*", "/")
            factors.append(Tree("inverse", (self.divisor(),)) if token == "/" else self.ratio())
            if token == "\\frac" and not (self.bound or any(any(f.letters()) for f in factors)):
                self.fail("a number before \\frac may mean a sum or a product; write + or * between them")
        return product_of(*factors)

    def divisor(self) -> Tree:
        return self.ratio()

    def whole(self, tree: Tree, what: str) -> int:
        """The value of a small sum of whole numbers."""
        if tree.kind in ("sum", "negative"):
            total = sum(self.whole(operand, what) for operand in tree.operands)
            return total if tree.kind == "sum" else -total
        if tree.kind != "number" or tree.value.q != 1:
            self.fail(f"{what} must be a whole number; write the number in the place of a letter")
        if abs(tree.value) > MAX_SUM:
            self.fail(f"{what} is past the limit of {MAX_SUM:,}; use a smaller one")
        return int(tree.value.p)

    def series(self) -> Tree:
        """What follows \\sum: its limits, and one product, which is read once for each value of the index."""
        self.expect("_")
        closing = CLOSING.get(self.take(*CLOSING), "")
        index = self.tokens.pop() if closing and self.is_word(self.peek()) else ""
        if not index or index in self.bound or not self.take("="):
            self.fail("a sum needs an index of its own and two limits, as in \\sum_{j=0}^{3}")
        low = self.whole(self.sum(), "a limit of a sum")
        self.expect(closing)
        self.expect("^")
        # A limit without braces is no function, and takes no index.
        bare = self.is_word(self.peek()) and self.peek() not in self.bound
        high = self.whole(Tree("letter") if bare else self.nested(self.atom), "a limit of a sum")
        if high < low:
            self.fail(f"a sum runs from {low} to {high}, and so is empty; give the lower limit first")
        start, terms = list(self.tokens), []
        for value in range(low, high + 1):
            self.tokens, self.bound[index], before = list(start), value, self.repeated
            terms.append(self.product())
            self.repeated += len(start) - len(self.tokens) + len(start) // 100
            # The terms to come are expected to be half as long as this one, as they are in a triangular sum.
            if self.repeated + (self.repeated - before) * (high - value) // 2 > MAX_WRITTEN_OUT:
                self.fail(f"written out, its sums are past the limit of {MAX_WRITTEN_OUT:,} symbols; shorten them")
        del self.bound[index]
        return Tree("sum", tuple(terms))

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
        if self.take("\\sum"):
            return self.nested(self.series)
        if self.take("\\binom"):
            top, bottom = (self.whole(self.nested(self.atom), "an entry of \\binom") for _ in range(2))
            return Tree("number", value=fmpq(_binomial(top, bottom)))
        if self.peek() in self.bound:
            return Tree("number", value=fmpq(self.bound[self.tokens.pop()]))
        if self.is_word(self.peek()):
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


class LetterParser(Parser):
    """A letter may have a subscript, as in a_0 or ε_{AB}. Its name is then written with braces."""

    def word(self, name: str) -> Tree:
        name = as_a_letter(name)
        if not self.take("_"):
            return super().word(name)
        braces, label = self.take("{"), ""
        while self.peek().isalnum() and self.peek().isascii() and (braces or not label):
            label += self.tokens.pop()
        if not label or (braces and not self.take("}")):
            self.unexpected()
        return super().word(f"{name}_{{{label[:20]}}}")
