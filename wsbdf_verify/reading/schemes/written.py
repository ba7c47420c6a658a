"""The products of an equation as they were written. Multiplying out forgets the order of operators, and the numbers."""

from collections import Counter
from collections.abc import Container
from dataclasses import dataclass
from itertools import product

from flint import fmpq

from ..syntax import Tree
from .expand import Expansion

MAX_PRODUCTS = 2000
Word = tuple[tuple[str, int], ...]  # letters from left to right, each with the power 1 or −1


@dataclass(frozen=True)
class Written:
    """One product: its operators in their order, its other letters, and the moduli of its numbers other than 1."""

    word: Word = ()
    others: Word = ()
    numbers: tuple[fmpq, ...] = ()

    def __mul__(self, other: "Written") -> "Written":
        others, numbers = sorted(self.others + other.others), sorted(self.numbers + other.numbers)
        return Written(self.word + other.word, tuple(others), tuple(numbers))

    def inverse(self) -> "Written":
        word, others = (tuple((name, -power) for name, power in reversed(part)) for part in (self.word, self.others))
        return Written(word, others, tuple(1 / number for number in self.numbers))


def net_powers(word: Word) -> dict[str, int]:
    """The net power of each letter in the word, which is all that is left of it if they commute."""
    powers: Counter[str] = Counter()
    for name, power in word:
        powers[name] += power
    return {name: power for name, power in sorted(powers.items()) if power}


def written_products(expansion: Expansion, tree: Tree, others: Container[str] | None = None) -> set[Written]:
    """The products of operators that the tree holds once it is multiplied out; with `others`, their numbers and these
    letters too. The equation is multiplied by a divisor that is a sum, so its products count as factors.
    """
    operators = expansion.names.operators
    if others is not None and not any(tree.letters()):
        number = abs(expansion.algebra.number(tree) or fmpq(0))
        return {Written(numbers=() if number in (0, 1) else (number,))}
    is_kept = [letter in operators or letter in (others or ()) for letter in tree.letters()]
    if not any(is_kept) and (others is None or tree.kind in ("letter", "sum")):
        return {Written()}
    if tree.kind == "letter":
        return {Written(word=((tree.name, 1),)) if tree.name in operators else Written(others=((tree.name, 1),))}
    factors = [
        written_products(expansion, operand, others) for operand in tree.operands[: 1 if tree.kind == "power" else None]
    ]
    if tree.kind in ("sum", "negative"):
        return set().union(*factors)
    if tree.kind in ("inverse", "power"):
        exponent = -1 if tree.kind == "inverse" else expansion.algebra.whole_number(tree.operands[1])
        is_inverted = exponent < 0 and len(factors[0]) == 1
        factors = [{found.inverse() for found in factors[0]} if is_inverted else factors[0]] * abs(exponent)
    found = {Written()}
    for factor in factors:
        found = {left * right for left, right in product(found, factor)}
        if len(found) > MAX_PRODUCTS:
            expansion.names.fail(f"it is past the limit of {MAX_PRODUCTS:,} products of operators; simplify it")
    return found
