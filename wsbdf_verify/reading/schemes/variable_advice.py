"""What to tell the author of a formula that loses order on an uneven grid, in that author's own letters.

`back` counts the steps, or the levels, before the newest.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from ...exact.polynomials import fraction
from ...exact.quotients import quotient_text
from ...methods.uneven import GridFormula, Row, order_on_grids, where_the_order_ends
from ...methods.uneven_repair import RowName, changed_levels, with_orders
from ...proof.notation import numbers
from ...proof.origin import OWN_LETTER
from ...proof.term_text import level_text, stepped_text, times
from ...proof.terms import Factor, SchemeTerm
from ..conventions import TIMES
from .variable import PastedOnGrid

_ROWS: tuple[RowName, ...] = ("alpha", "beta", "gamma")
_LONGEST_LIST = 400  # characters; the formula after a longer list of weights would only repeat it


def _in_steps(top: fmpq_mpoly, bottom: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    """The same quotient, in the steps. The ratio k is the step k + 1 over the step k."""
    count, spare = top.context().nvars(), max(top.total_degree(), bottom.total_degree())
    context = fmpq_mpoly_ctx.get((("step", count + 1),))

    def of_steps(powers: Sequence[int]) -> tuple[int, ...]:
        return tuple(spare + older - newer for older, newer in zip((0, *powers), (*powers, 0)))

    above, below = (context.from_dict({of_steps(powers): c for powers, c in p.terms()}) for p in (top, bottom))
    return above, below


@dataclass(frozen=True)
class _Writer:
    """Writes a formula as the author of the `pasted` one would. `right` is the formula that is to be given."""

    pasted: PastedOnGrid
    right: GridFormula

    @property
    def _newest(self) -> tuple[str, int]:
        """The index, and what the newest level adds to it."""
        index, oldest = self.pasted.at_equal_steps.oldest
        return index, oldest + len(self.pasted.at_equal_steps.alpha) - 1

    def _indexed(self, letter: str, back: int) -> str:
        index, newest = self._newest
        starts = self.pasted.spelling.convention == "starts" and letter != TIMES[0]
        return f"{letter}_{{{level_text(index, newest - back - starts)}}}"

    def _step(self, back: int) -> str:
        spelling = self.pasted.spelling
        if spelling.step in spelling.indexed:
            return self._indexed(spelling.step, back)
        if spelling.step and spelling.ratio:
            return spelling.step
        return f"({self._indexed(TIMES[0], back)} - {self._indexed(TIMES[0], back + 1)})"

    def weight(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> str:
        """In the author's ratio, or else in the steps. The ratio has an index if it had one, or is one of several."""
        spelling, count = self.pasted.spelling, top.context().nvars()
        if not spelling.ratio:
            return quotient_text(*_in_steps(top, bottom), [self._step(back) for back in range(count, -1, -1)])
        if count == 1 and spelling.ratio not in spelling.indexed:
            return quotient_text(top, bottom, [spelling.ratio])
        return quotient_text(top, bottom, [self._indexed(spelling.ratio, back) for back in reversed(range(count))])

    def terms_of(self, name: RowName) -> list[SchemeTerm]:
        """Those with this row. A slope is moved to the right side, and no term holds the step."""
        scheme, is_alpha = self.pasted.at_equal_steps, name == "alpha"
        with_the_row = [term for term, row in scheme.terms if row == getattr(scheme, name)]
        chosen = [times(t, 1 if is_alpha else -1) for t in with_the_row if (t.factor.step_power < 0) == is_alpha]
        return [replace(term, subject=replace(term.subject, as_taken="")) for term in chosen]

    def value(self, term: SchemeTerm, level: int) -> str:
        """The term at this level alone."""
        alone = (Fraction(1), *[Fraction(0)] * (self.right.steps - level))
        return stepped_text([replace(term, row=alone)], *self._newest)

    def _side(self, names: Sequence[RowName]) -> list[str]:
        pieces = []
        for name in names:
            for term in self.terms_of(name):
                sign = 1 if term.factor.number > 0 else -1
                for level, w in reversed(list(enumerate(getattr(self.right, name)))):
                    if w != 0:
                        weight = self.weight(w * sign, self.right.scale)
                        pieces.append(_product(weight, self.value(times(term, sign), level)))
        return pieces

    def formula(self) -> str:
        """All of it, with the forcings that have no row of the method's."""
        forcings = [self.value(times(term, -1), self.right.steps) for term in self.pasted.at_equal_steps.forcings]
        left, right = " + ".join(self._side(_ROWS[:1])), " + ".join([*self._side(_ROWS[1:]), *forcings])
        return f"{left} = {self._step(0)}*({right})".replace("+ -", "- ")


def _product(weight: str, value: str) -> str:
    """The * keeps a letter from passing for a function, and a divisor from taking the value in."""
    if weight in ("1", "-1"):
        return weight[:-1] + value
    is_a_sum = " + " in weight or " - " in weight
    is_bare = is_a_sum and "/" not in weight and not weight.startswith(("(", "-("))
    return f"({weight})*{value}" if is_bare else f"{weight}*{value}"


def order_text(alpha: Row, slopes: Row) -> str:
    """A clause that gives the order on every grid, and ratios at which the next fails."""
    order, ratios = order_on_grids(alpha, slopes), where_the_order_ends(alpha, slopes)
    listed = numbers([fraction(r) for r in ratios])
    where = f"the ratios {listed}, oldest first" if ratios[1:] else f"the ratio {ratios[0]}"
    if not order:
        return f"it is inconsistent at {where}"
    return f"it has order {order} on every grid, and order {order + 1} fails at {where}"


def advice(pasted: PastedOnGrid, orders: Sequence[int]) -> str | None:
    """Each weight that is wrong with its right value, and the formula that has these orders. None if none is found."""
    given, right = pasted.formula, with_orders(pasted.formula, orders)
    if right is None:
        return None
    writer, values, changes = _Writer(pasted, right), [], []
    for name in _ROWS:
        for level in changed_levels(given, right, name):
            term = writer.terms_of(name)[0]
            value = writer.value(replace(term, factor=Factor(Fraction(1))), level)
            old, new = (writer.weight(getattr(rows, name)[level], rows.scale) for rows in (given, right))
            values.append(value)
            changes.append(f"the weight of {value} must be {new}, not {old}")
    listed = "; ".join(changes)
    if len(listed) > _LONGEST_LIST:
        listed = f"the weights of {', '.join(values)} must change"
    if any(term.subject.taken != "at levels" for term, _ in pasted.at_equal_steps.terms):
        listed += ". A function of a combination is written at each level here, which differs if it is not linear"
    return f"For order {min(orders)}, {listed}. The formula is then {writer.formula()}".replace(OWN_LETTER, "")
