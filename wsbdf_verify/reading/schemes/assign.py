"""From an equation to its terms, and to α, β and γ. Each step of the way has a file beside this one:

1. `clean`, with `rewrites`, `code` and `words`, finds the equations in the text; `parse` makes a tree of each.
2. `weak` takes a test function away, and `definitions` leaves one equation. `remarks` reads what stands beside it.
3. `names` tells values, times and constants apart; `frame` finds the step and the solution.
4. `folding`, with `brackets` and `functions`, makes each nonlinear piece one value; `expand` multiplies the rest out.
5. `roles`, with `differences`, sorts the monomials; `parts` gathers the weights of each subject.
6. `rows`, with `factors` and `halves`, finds α, β and γ; `terms`, `problem` and `echo` give the terms and their text.

The *values* are the terms without the step, and the *slopes* those with it. A *subject* is what a term takes at its
time levels: the solution, a function of it, or another sequence. A *part* is one subject with one row of weights.
"""

from dataclasses import replace
from math import prod

from flint import fmpq, fmpq_mpoly

from ...checker import MAX_STEPS
from ...proof import Problem
from ...proof.origin import plain_name
from ...proof.term_text import sum_text, times
from ..conventions import INDICES
from .definitions import Equation, read_equation
from .expand import Expansion
from .factors import surplus
from .functions import Call
from .names import Names
from .parts import SchemePart, Weights, difference_part, forcing_rows, letters_of_weights, slope_parts
from .roles import cancelled_letters, find_roles
from .rows import SortedParts, sort_parts
from .scheme import Coefficients, Doubt, SymbolicScheme
from .shapes import written_shapes
from .terms import Terms


def read_scheme(text: str, parameter: str = "", solving: bool = False, any_rows: bool = False) -> SymbolicScheme:
    r"""The α, β and γ of an equation, at the scale at which they were written.

    The `parameter` is a letter that belongs to the weights. With `solving`, the order conditions will be solved, so
    other letters may be unknown weights. With `any_rows`, a scheme need not be a method or an implicit-explicit pair.
    Then only its terms describe it in full.

    >>> read_scheme(r"\frac{u^{n+1} - u^n}{\tau} + A u^{n+1} = N(u^n)").gamma
    [1, 0]
    """
    return assign(read_equation(text, parameter), frozenset({parameter} - {""}), solving, any_rows)


def _levels(names: Names, values: SchemePart, parts: list[SchemePart]) -> range:
    """From the oldest level to the newest. Refuses a scheme that gives no newest value, or has too many steps."""
    levels = [level for part in (values, *parts) for level in part.weights]
    if not parts:
        names.refuse("its slopes cancel")
    if not values.weights or min(levels) == max(levels):
        names.refuse("it does not give a newest y from older values, since its values cancel or have one level")
    for part in parts:
        if max(part.weights) > max(values.weights):
            names.refuse(f"it does not give a newest y from older values: {part.quoted} is newer than every y")
    if max(levels) - min(levels) > MAX_STEPS:
        names.fail(f"it has {max(levels) - min(levels)} steps; the limit is {MAX_STEPS}")
    return range(min(levels), max(levels) + 1)


def _one_leg_hint(call: Call, newest: int) -> str:
    """For a function that is taken at a combination of levels, as f(2u^n − u^{n−1}) is."""
    name, is_explicit = plain_name(call.subject.text), max(call.argument.weights) < newest
    place = "an extrapolated value" if is_explicit else "a combination of values, as in a one-leg method"
    return (
        f"{name} is taken at {place}, and is read as the same combination of its values. If it is linear, the two "
        f"agree. Otherwise zero-stability, the stability region and the order, up to {call.argument.order_kept}, carry "
        "over; the error constant does not."
    )


def _advice(expansion: Expansion, part: SchemePart, number: fmpq) -> str:
    """For weights that add up to this number times what consistency needs."""
    if number < 0:
        return "If the minus sign is the problem's, write it before one bracket that holds these terms."
    advice = "If that number is a constant of the problem, write a letter in its place."
    has_a_letter = not part.factor.is_constant() and not part.is_linear and not expansion.order_of(part.factor)
    return f"{advice} If its letter is an unknown weight, add --order max." if has_a_letter else advice


def _problem(maker: Terms, parts: SortedParts, equation: Equation) -> Problem:
    """The differential equation as text, but without the terms, whose weights may still be unknown."""

    def right_side(half: list[SchemePart]) -> str:
        return sum_text(times(term, -1) for part in half for term in maker.of_slopes(part)) if half else ""

    values, frame = parts.differences[0], maker.expansion.frame
    derivative = replace(values, subject=replace(values.subject, text=f"{values.subject.text}′"))
    return Problem(
        sum_text(maker.of_values(derivative)),
        right_side(parts.implicit),
        right_side(parts.explicit),
        one_leg=any(len(call.argument.weights) > 1 for call in maker.expansion.calls),
        linear=all(part.is_linear for part in parts.implicit),
        is_pair=parts.has_halves and len(parts.differences) == 1,
        solution=frame.solution.name,
        step=frame.step,
        remarks=equation.remarks,
        shapes=written_shapes(equation.text),
    )


def _divisors_of_weights(expansion: Expansion, weight_letters: set[str]) -> Coefficients:
    """The irreducible factors that the equation divides by, and that hold only letters of the weights."""
    factors = [factor for divisor in expansion.divisors for factor, _ in divisor.factor()[1]]
    return [factor for factor in factors if set(expansion.letters_of(factor)) <= weight_letters]


def _denominator_of_weights(expansion: Expansion, weight_letters: set[str]) -> fmpq_mpoly:
    """The part of the equation's denominator that holds only letters of the weights."""
    factors = expansion.value.bottom.factor()[1]
    return prod((p**k for p, k in factors if set(expansion.letters_of(p)) <= weight_letters), start=expansion.one)


def assign(
    equation: Equation, weights: frozenset[str], solving: bool = False, any_rows: bool = False
) -> SymbolicScheme:
    """Steps 3 to 6 above. `weights` are letters of the weights, and the flags are those of `read_scheme`."""
    names = Names(equation, weights)
    expansion = Expansion(names, differences_apart=any_rows)
    roles = find_roles(expansion)
    values, slopes = difference_part(expansion, roles), slope_parts(expansion, roles)
    levels = _levels(names, values, slopes)
    weight_letters = letters_of_weights(expansion, values, slopes, solving)
    parts = sort_parts(expansion, roles, [values, *slopes], weight_letters, solving, any_rows)
    values, slopes = parts.differences[0], parts.implicit + parts.explicit

    def row(weights: Weights) -> Coefficients:
        return [weights.get(level, 0 * expansion.one) for level in levels]

    maker = Terms(expansion, weight_letters)
    terms = [(term, row(part.weights)) for part in parts.differences for term in maker.of_values(part)]
    terms += [(term, row(part.weights)) for part in slopes for term in maker.of_slopes(part)]
    forcings = [*roles.forcings, *(monomial for monomial in roles.slopes if monomial.sample is None)]
    surpluses = [(part, number) for part in slopes if (number := surplus(part, values)) not in (None, 1)]
    # A plain extrapolation keeps its order, and each theorem's assumptions cover it. So only the weights need its hint.
    one_leg = {_one_leg_hint(c, levels[-1]): c.argument for c in expansion.calls if len(c.argument.weights) > 1}
    plain = [hint for hint, a in one_leg.items() if max(a.weights) < levels[-1] and a.order_kept >= len(a.weights)]
    written_values = [letter for letter in expansion.tree.letters() if letter in names.samples]
    return SymbolicScheme(
        row(values.weights),
        row(parts.beta),
        None if parts.gamma is None else row(parts.gamma),
        expansion.letters,
        _divisors_of_weights(expansion, weight_letters),
        (*names.hints, *cancelled_letters(expansion), *(hint for hint in one_leg if hint not in plain)),
        _problem(maker, parts, equation),
        terms=tuple(terms),
        forcings=tuple(times(maker.of_forcing(monomial, levels[-1]), values.side) for monomial in forcings),
        oldest=(INDICES[0] if names.index is None else names.index, levels[0]),
        has_a_value_twice=len(written_values) > len(set(written_values)),
        doubts=tuple(Doubt(p.name, row(p.weights), n, _advice(expansion, p, n)) for p, n in surpluses if n is not None),
        extrapolations=tuple(plain),
        denominator=_denominator_of_weights(expansion, weight_letters),
        forcing_rows=tuple(forcing_rows(expansion, forcings, weight_letters, levels[0])),
    )
