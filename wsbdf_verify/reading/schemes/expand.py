"""Multiply a scheme out into monomials: a number, powers of letters, and at most one sample.

A *sample* is a sequence at one time level, such as u^{n+1}. After `folding`, f(u^n) is one too.
"""

from dataclasses import dataclass, replace

from flint import fmpq, fmpq_mpoly

from ...errors import quoted
from ..algebra import Algebra
from ..syntax import Tree
from .combinations import linear_in_one_sequence
from .folding import Folding
from .frame import find_frame
from .functions import replaced
from .names import Names, Sample
from .scheme import monomial_text


@dataclass(frozen=True)
class Monomial:
    """number · Π letter^power · sample, where `letters` gives the power of each letter."""

    number: fmpq
    letters: dict[str, int]
    sample: Sample | None

    @property
    def quoted(self) -> str:
        """Without its number, for a message."""
        text = f"{monomial_text(self.letters)} {self.sample.written if self.sample else ''}".strip()
        return quoted(text or str(abs(self.number)))


class Expansion:
    """The left side less the right is `value`, a rational function of the letters that is linear in the samples.

    `letters` names the variables of its polynomials, and the samples are among them. With `differences_apart`, the
    values in a bracket such as u^{n+1} − u^n are marked, so that it can stay a term of its own.
    """

    def __init__(self, names: Names, differences_apart: bool) -> None:
        self.names, self.frame = names, find_frame(names)
        folding = Folding(names, self.frame)
        self.tree, self.calls = folding.tree, folding.calls
        if differences_apart:
            self.tree = self._with_differences_marked()
        self.letters = list(dict.fromkeys([*folding.tree.letters(), *self.tree.letters()]))
        self.algebra = Algebra(self.letters, names.fail)
        self.value, self.divisors = self.algebra.evaluate(self.tree), list(self.algebra.divisors)
        self.one = self.algebra.one

    def brackets(self) -> list[Tree]:
        """The sums inside the two sides of the equation."""
        left, right = self.tree.operands[0], self.tree.operands[1].operands[0]
        return [node for side in (left, right) for node in side.nodes() if node.kind == "sum" and node is not side]

    def _with_differences_marked(self) -> Tree:
        """The tree, with marked copies of the samples in each bracket of the solution whose weights add up to zero."""
        algebra, marked = Algebra(list(dict.fromkeys(self.tree.letters())), self.names.fail), {}
        for bracket in self.brackets():
            found = linear_in_one_sequence(bracket, self.names, algebra)
            if found and found.total == 0 and self.frame.is_solution(found.sequence):
                values = {g: self.names.samples[g.name] for g in bracket.glyphs() if g.name in self.names.samples}
                copies = {g: self.names.add_sample(replace(s, in_a_difference=True)) for g, s in values.items()}
                marked[bracket] = replaced(bracket, copies)
        return replaced(self.tree, marked)

    def monomials(self, p: fmpq_mpoly) -> list[Monomial]:
        """The terms of p, each with its sample set apart from its other letters."""
        samples, found = self.names.samples, []
        for powers, number in p.terms():
            used = {letter: int(power) for letter, power in zip(self.letters, powers) if power}
            sample = next((samples[key] for key in used if key in samples), None)
            found.append(Monomial(number, {key: used[key] for key in used if key not in samples}, sample))
        return found

    def letters_of(self, p: fmpq_mpoly) -> list[str]:
        return self.algebra.letters_of(p)

    def order_of(self, factor: fmpq_mpoly) -> int:
        """The sum of order × degree over the polynomial's operators: at most so many derivatives in space it holds."""
        return sum(self.names.order_of(letter) * int(degree) for letter, degree in zip(self.letters, factor.degrees()))

    def polynomial(self, number: fmpq | int, letters: dict[str, int]) -> fmpq_mpoly:
        """number · Π letter^power."""
        powers = tuple(letters.get(letter, 0) for letter in self.letters)
        return self.one.context().from_dict({powers: number})
