"""From the parts of a scheme to its terms: one for each product of letters, with the operators in their order.

proof/terms.py defines a *term*. A *part* is like a term, but its factor is a polynomial that holds the operators too.
"""

from dataclasses import replace
from itertools import groupby

from flint import fmpq_mpoly

from ...errors import quoted
from ...exact.polynomials import fraction
from ...proof.terms import Factor, Operator, SchemeTerm, Subject
from ..conventions import CENTRAL_DIFFERENCE
from .expand import Expansion, Monomial
from .parts import SchemePart, subject_of
from .scheme import monomial_text
from .written import Word, net_powers, written_products


class Terms:
    """Makes terms with empty rows, which are filled in once the weights are numbers.

    The equation was multiplied by its denominator. `cleared` holds the constants that this brought in, with their
    powers, and they are divided out again. The `weight_letters` stay, since they belong to the rows.
    """

    def __init__(self, expansion: Expansion, weight_letters: set[str]) -> None:
        self.expansion = expansion
        self.cleared: dict[str, int] = {}
        self._has_no_derivative = not any(operator.order for operator in expansion.names.operators.values())
        self.words = self._words_by_their_letters()
        for factor, power in expansion.value.bottom.factor()[1]:
            letter, *_ = expansion.letters_of(factor)
            if len(factor) == 1 and letter != expansion.frame.step and letter not in weight_letters:
                self.cleared[letter] = int(power)

    def of_values(self, values: SchemePart) -> list[SchemeTerm]:
        """The terms of a part without the step. The equation is divided by the step, so they get its power −1."""
        terms = self._of_polynomial(values.factor, values.subject)
        return [replace(term, factor=replace(term.factor, step_power=-1)) for term in terms]

    def of_slopes(self, part: SchemePart) -> list[SchemeTerm]:
        """The terms of a part with the step, moved to the left side."""
        return self._of_polynomial(part.factor * -part.side, part.subject)

    def of_forcing(self, monomial: Monomial, newest: int) -> SchemeTerm:
        """The term of a constant forcing, or of one value of a forcing with weights of its own.

        The subject of a constant is its letters with positive powers. A value is shifted from the `newest` level.
        """
        if sample := monomial.sample:
            subject = subject_of(self.expansion, [sample])
            return replace(self._of_monomial(monomial, subject), shift=fraction(sample.offset - newest))
        powers = self._powers(monomial)
        named = {letter: k for letter, k in powers.items() if k > 0}
        varies = any(self.expansion.names.operators.get(letter, Operator("")).varies for letter in named)
        has_operator = any(map(self.expansion.names.order_of, named))
        subject = Subject("constant", monomial_text(named) or "1", varies, is_differentiated=has_operator)
        below = tuple((letter, k) for letter, k in powers.items() if k < 0)
        return SchemeTerm(row=(), factor=Factor(fraction(monomial.number), below), operators=(), subject=subject)

    def _of_polynomial(self, factor: fmpq_mpoly, subject: Subject) -> list[SchemeTerm]:
        """One term for each monomial of the factor, the lowest degree first."""
        monomials = sorted(self.expansion.monomials(factor), key=lambda monomial: sum(monomial.letters.values()))
        return [self._of_monomial(monomial, subject) for monomial in monomials]

    def _powers(self, monomial: Monomial) -> dict[str, int]:
        """The power of each letter of the monomial, with the `cleared` ones divided out."""
        powers = {k: monomial.letters.get(k, 0) - self.cleared.get(k, 0) for k in self.expansion.letters}
        return {letter: power for letter, power in powers.items() if power}

    def _of_monomial(self, monomial: Monomial, subject: Subject) -> SchemeTerm:
        """The term monomial · subject, with the monomial's letters sorted into the step, scalars and operators."""
        powers, operator_names = self._powers(monomial), self.expansion.names.operators
        step_power = powers.pop(self.expansion.frame.step, 0)
        scalars = tuple((letter, k) for letter, k in powers.items() if letter not in operator_names)
        operators = self._in_order({letter: k for letter, k in powers.items() if letter in operator_names})
        if (square := (CENTRAL_DIFFERENCE, 2)) in scalars and self._has_no_derivative and not operators:
            scalars = tuple(pair for pair in scalars if pair != square)
            operators = (Operator(CENTRAL_DIFFERENCE, order=1, power=2, base=CENTRAL_DIFFERENCE),)
        return SchemeTerm((), Factor(fraction(monomial.number), scalars, step_power), operators, subject)

    def _in_order(self, powers: dict[str, int]) -> tuple[Operator, ...]:
        """The operators with these powers in their written order, and with ∇·∇ as Δ.

        The algebra lets operators commute, so their order is looked up in the tree.
        """
        names, word = self.expansion.names, tuple(powers.items())
        word = self.words.get(frozenset(word), word)
        operators: list[Operator] = []
        for name, run in groupby(word, lambda entry: entry[0]):
            operator = replace(names.operators[name], power=sum(power for _, power in run))
            if name == "∇" and operator.power == 1 and operators[-1:] == [Operator("∇·", order=1)]:
                operators.pop()
                operator = Operator("Δ", order=2, base="Δ")
            if operators and operators[-1].name == operator.name:
                operator = replace(operator, power=operator.power + operators.pop().power)
            if operator.power:
                operators.append(operator)
        return tuple(operators)

    def _words_by_their_letters(self) -> dict[frozenset[tuple[str, int]], Word]:
        """Each written product of several operators, by its net powers. Two orders of the same ones are refused."""
        found: dict[frozenset[tuple[str, int]], Word] = {}
        for word in sorted(product.word for product in written_products(self.expansion, self.expansion.tree)):
            net = net_powers(word)
            if len(net) > 1 and found.setdefault(frozenset(net.items()), word) != word:
                reason = f"{quoted(' and '.join(net))} stand in two orders, and need not commute"
                self.expansion.names.refuse(reason, "write each product in one order, or give it one name")
        return found
