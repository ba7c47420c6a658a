"""Write an inequality as a paper would state it, with long numbers rounded to the safe side.

Each function returns a `Given`: the tidied inequality, and the positive factor that takes it back to the first one.
"""

from fractions import Fraction

from ...exact.polynomials import fraction, rational, short_below
from ...proof.condition import AtMost, Given
from ...proof.sums import STEP, Role, Sum


def _lowered(total: Sum) -> Sum:
    """The sum with each long coefficient rounded down."""
    return Sum(tuple((letters, fraction(short_below(rational(c)))) for letters, c in total.parts))


def _size(positive: Sum) -> Fraction:
    """The number to divide by: the coefficient of a bound on a function, if there is one, and else the first."""
    _, coefficient = max(positive.parts, key=lambda part: any(letter.role == Role.BOUND for letter, _ in part[0]))
    return coefficient


def _step_to_clear(*sides: Sum) -> int:
    """The power of the step that leaves none below the line."""
    return max(0, *(-power for side in sides for power in side.by_power(STEP)))


def _divided(bound: AtMost, scale: Sum, cleared: int) -> Given:
    """With the left side divided by the scale. The inequality has been multiplied by τ^cleared."""
    factor = scale**bound.exponent
    left, right = -_lowered(-bound.left / scale), _lowered(bound.right / factor)
    return Given(factor * Sum.of(1, (STEP, -cleared)), AtMost(left, right, bound.exponent, bound.step_power))


def tidy_sign(total: Sum) -> Given:
    """For total ≥ 0, where the sum has coefficients of both signs."""
    cleared = _step_to_clear(total)
    total *= Sum.of(1, (STEP, cleared))
    left, right, excess = total.negative, total.positive, (-total).by_power(STEP)
    if excess.keys() != {0, 1} or not excess[1].positive:
        solved_for = left if STEP in total.letters or not right.letters else right
        return _divided(AtMost(left, right), Sum.of(_size(solved_for)), cleared)
    if len(excess[1].parts) > 1:
        return _divided(AtMost(excess[1], -excess[0], step_power=1), Sum.of(_size(excess[1].positive)), cleared)
    # τL ≤ r keeps its L. Any other number moves to the right, as in τ ≤ 8ε²/(9L²).
    ((letters, coefficient),) = excess[1].parts
    moved = [(x, power) for x, power in letters if x.role == Role.NUMBER or (x.role == Role.BOUND and power != 1)]
    return _divided(AtMost(excess[1] * Sum.of(1, (STEP, 1)), -excess[0]), Sum.of(coefficient, *moved), cleared)


def tidy_power(base: Sum, exponent: int, most: Sum) -> tuple[Given, Sum]:
    """For base^exponent ≤ most. The base is rounded up, so it is returned too."""
    if len(base.parts) == 1:
        return tidy_sign(most - base**exponent), base
    cleared, scale = _step_to_clear(base, most), Sum.of(_size(base.positive))
    given = _divided(AtMost(base, most * Sum.of(1, (STEP, cleared)), exponent, cleared), scale, cleared)
    return given, given.inequality.left * scale
