"""Find the nonlinear pieces of a scheme, and fold each into samples of a new sequence. The rest is then linear.

A tree *moves* if it holds a sample, which is a sequence at one time level; otherwise it is a constant.
"""

from dataclasses import replace
from itertools import pairwise

from flint import fmpq

from ...proof.origin import plain_name
from ...proof.terms import Operator
from ..algebra import Algebra
from ..conventions import is_capital
from ..syntax import Tree, product_of
from .brackets import is_a_product, with_coefficients
from .combinations import combination, linear_in_one_sequence
from .frame import SchemeFrame
from .functions import Call, as_a_call, depends_on_the_time, replaced
from .glyphs import as_a_product
from .names import Names, Sample


def _without_signs(factors: tuple[Tree, ...]) -> list[Tree]:
    """With each minus sign as a factor −1."""
    found = []
    for factor in factors:
        while factor.kind == "negative":
            found.append(Tree("number", value=fmpq(-1)))
            factor = factor.operands[0]
        found.append(factor)
    return found


class Folding:
    """`tree` is that of `names` with its functions folded. `calls` says how each was taken."""

    def __init__(self, names: Names, frame: SchemeFrame) -> None:
        self.names, self.frame = names, frame
        self.calls: list[Call] = []
        tree = with_coefficients(names.tree, names, frame.step)
        trees = [tree, *(time.in_steps for time in names.times.values())]
        self._algebra = Algebra(list(dict.fromkeys(letter for part in trees for letter in part.letters())), names.fail)
        products = (self._as_product(node) for node in tree.nodes())
        self._has_a_capital_on_the_left = any(
            self._capitals_around(p.operands)[0] for p in products if p.kind == "product"
        )
        self.tree = self._folded(tree)

    def _as_product(self, tree: Tree) -> Tree:
        """A(u^n) as A·u^n, if the name is a factor. Any other tree stays."""
        return as_a_product(tree) if is_a_product(tree, self.names, self.frame, self._algebra) else tree

    def _folded(self, tree: Tree) -> Tree:
        """The tree with each nonlinear piece replaced by samples of a new sequence."""
        if tree.kind == "letter" or not self.names.moves(tree):
            return tree
        if tree.kind in ("sum", "negative"):
            return replace(tree, operands=tuple(map(self._folded, tree.operands)))
        tree = self._as_product(tree)
        return self._product(tree.operands) if tree.kind == "product" else self._function(tree)

    def _function(self, tree: Tree) -> Tree:
        """Enter a nonlinear piece in `calls`. Returns its argument, with the function's own samples put in."""
        call = as_a_call(tree, self.names, self.frame, self._algebra)
        self.calls.append(call)
        own = {}
        for value in (glyph for glyph in call.argument.tree.glyphs() if glyph.name in self.names.samples):
            offset, texts = (
                self.names.samples[value.name].offset,
                (call.subject.text, call.written, call.subject.at_level),
            )
            own[value] = self.names.add_sample(Sample(call.name, "", offset, *texts, is_function=True))
        return replaced(call.argument.tree, own)

    def _product(self, written: tuple[Tree, ...]) -> Tree:
        """Fold a product, by the first of these that applies.

        1. Plain constants times one moving factor stay a product. 2. A mass that depends on the time becomes an
        operator. 3. A bracket that must be opened is multiplied out. 4. The factors make one function, but for the
        constants that can stand before it.
        """
        factors = self._with_divergence(_without_signs(written))
        moving = [factor for factor in factors if self.names.moves(factor)]
        if len(moving) == 1 and moving[0].kind != "inverse" and not self._has_fixed_places(factors):
            return product_of(*map(self._folded, factors))
        if varying := self._varying_mass(moving):
            return self._product(tuple(varying if factor is moving[0] else factor for factor in factors))
        for k, factor in enumerate(factors):
            if self._must_be_opened(factor, factors, is_linear=len(moving) == 1):
                choices = [factor.operands] if factor.kind == "product" else [(term,) for term in factor.operands]
                return Tree("sum", tuple(self._product((*factors[:k], *new, *factors[k + 1 :])) for new in choices))
        outside, inside = self._outside_and_inside(factors)
        return product_of(*outside, self._function(product_of(*inside)))

    def _has_derivative(self, tree: Tree) -> bool:
        return any(map(self.names.order_of, tree.letters()))

    def _is_a_coefficient(self, tree: Tree) -> bool:
        """Whether it is a constant that may vary in space: it has letters, but no step and none of the weights."""
        letters = set(map(plain_name, tree.letters()))
        return bool(letters) and not self.names.moves(tree) and not letters & {self.frame.step, *self.names.weights}

    def _is_differentiated(self, factor: Tree, before: Tree) -> bool:
        """Whether a coefficient stands right after a derivative or a power of one, as φ does in u Δφ and in ∇φ·∇u."""
        letter = before.operands[0] if before.kind == "power" else before
        is_after_a_derivative = letter.kind == "letter" and self.names.order_of(letter.name) > 0
        is_plain = factor.kind != "inverse" and not self._has_derivative(factor)
        return is_after_a_derivative and is_plain and self._is_a_coefficient(factor)

    def _has_fixed_places(self, factors: list[Tree]) -> bool:
        """Whether the constants of a product must keep their places, so that they are no operator before a value.

        They must if it has a cross or two ·∇, or differentiates one of them, or is the ρH of Hρ − ρH.
        """
        if self._has_a_capital_on_the_left and self._capitals_around(tuple(factors))[1]:
            return True
        constants = [factor for factor in factors if not self.names.moves(factor)]
        letters = [letter for factor in constants for letter in factor.letters()]
        inner = [_without_signs(node.operands) for part in constants for node in part.nodes() if node.kind == "product"]
        neighbours = (pair for product in (factors, *inner) for pair in pairwise(product))
        return "×" in letters or letters.count("·∇") > 1 or any(self._is_differentiated(b, a) for a, b in neighbours)

    def _capitals_around(self, written: tuple[Tree, ...]) -> tuple[bool, bool]:
        """Whether a capital stands before the solution in this product, and whether one stands after it."""
        factors = _without_signs(written)
        capitals = [f.kind == "letter" and f.name in self.names.operators and is_capital(f.name) for f in factors]
        for place, factor in enumerate(factors if any(capitals) else ()):
            value = linear_in_one_sequence(factor, self.names, self._algebra)
            if value and value.total != 0 and self.frame.is_solution(value.sequence):
                return any(capitals[:place]), any(capitals[place + 1 :])
        return False, False

    def _must_be_opened(self, factor: Tree, factors: list[Tree], is_linear: bool) -> bool:
        """Whether a bracket in a function hides the step, as in u(1 + τ(1 − u)), or mere constants or weights.

        `is_linear` says that just one of the product's factors moves. A combination is never opened.
        """
        if factor.kind not in ("sum", "product") or combination(factor, self.frame.step, self.names, self._algebra):
            return False
        moves, has_the_step = self.names.moves(factor), self.frame.step in factor.letters()
        if is_linear:
            return factor.kind == "sum" or moves or has_the_step
        if moves and has_the_step:
            return factor.kind == "product" or not linear_in_one_sequence(factor, self.names, self._algebra)
        return moves and factor.kind == "product" and not any(map(self._has_derivative, factors))

    def _outside_and_inside(self, factors: list[Tree]) -> tuple[list[Tree], list[Tree]]:
        """The constant factors of a product that can stand before the function, and the factors that make it.

        Inside are those that move or hold a derivative or a cross, their operands, and any operator after them.
        """
        outside: list[Tree] = []
        inside: list[Tree] = []
        padded = [Tree("number"), *factors, Tree("number")]  # so that each factor has two neighbours
        for before, factor, after in zip(padded, factors, padded[2:]):
            acts = self.names.moves(factor) or self._has_derivative(factor) or "×" in factor.letters()
            is_an_operand = after.name in ("·∇", "×") or before.name == "×" or self._is_differentiated(factor, before)
            stands_between = bool(inside) and factor.name in self.names.operators
            (inside if acts or is_an_operand or stands_between else outside).append(factor)
        return outside, inside

    def _varying_mass(self, moving: list[Tree]) -> Tree | None:
        """In M^{n+1}(u^{n+1} − u^n), the M as an operator that depends on the time, with a hint; or else None.

        M must be a sequence other than the solution, with no small Latin letter, before weights that add up to 0.
        """
        mass = self.names.samples.get(moving[0].name) if moving[0].kind == "letter" and len(moving) == 2 else None
        if mass is None or self.frame.is_solution(mass) or (mass.base.isascii() and mass.base.islower()):
            return None
        change = linear_in_one_sequence(moving[1], self.names, self._algebra)
        if change is None or change.total != 0:
            return None
        name = mass.text if mass.of_time else f"{mass.text}(t)"
        self.names.hints.append(
            f"{plain_name(name)} depends on the time. The results are about the weights; the order holds if it is "
            "taken at the time for which the difference stands."
        )
        return self.names.add_operator(Operator(name, varies=True))

    def _with_divergence(self, factors: list[Tree]) -> list[Tree]:
        """The factors, with the ∇·(a∇ of ∇·(a∇u) as one operator, since a coefficient a must not be moved out.

        Its sign and its numbers are moved out.
        """
        for k, (first, inner) in enumerate(pairwise(factors)):
            if first.name != "∇·":
                continue
            opened = [*_without_signs(inner.operands if inner.kind == "product" else (inner,)), *factors[k + 2 :]]
            parts = [
                part
                for f in opened
                for part in (as_a_product(f).operands if f.kind == "call" and f.name == "∇" else [f])
            ]
            place = next((j for j, part in enumerate(parts) if part == Tree("letter", name="∇")), 0)
            numbers = [part for part in parts[:place] if not any(part.letters())]
            coefficient = [part for part in parts[:place] if any(part.letters())]
            if self._is_a_coefficient(whole := product_of(*coefficient)):
                before = f"∇·({self.names.spelled(product_of(*coefficient, parts[place]), 'text')}"
                varies, letters = (
                    depends_on_the_time(whole, self.names),
                    tuple(sorted(set(map(plain_name, whole.letters())))),
                )
                operator = Operator(f"{before})", order=2, varies=varies, around=(before, ")"), letters=letters)
                return [*factors[:k], *numbers, self.names.add_operator(operator), *parts[place + 1 :]]
        return factors
