"""Solve Σ r_k B_k ≥ L for the step and the letters, and give the reasons why each solved form implies it.

B_k is the operator of a linear term, r_k its rate, and L the bound on the functions. The left side is the *supply*, the
right the *demand*, and the *slack* is their difference. Each is a `Sum` of products of nonnegative letters, equal to
its `positive` less its `negative`. A *way* is a tuple of reasons that show a sum to be nonnegative. The inequalities
that it assumes are a solved form.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product

from ...exact.nonnegative import nonnegative_part
from ...proof.condition import Case, Condition, Given, Means, Reasons, Squared, assumed
from ...proof.dissipation_terms import Flow
from ...proof.sums import STEP, Letter, Role, Sum
from .tidying import tidy_power, tidy_sign

_MAX_POWER, _MAX_PARTS = 6, 200  # of a solved form that anyone would read


def _is_readable(total: Sum, exponent: int) -> bool:
    """Whether this power of the sum is short enough to be multiplied out."""
    return exponent <= _MAX_POWER and len(total.parts) ** exponent <= _MAX_PARTS


def _assuming(total: Sum, factor: Sum, known: Reasons = ()) -> tuple[Given, ...]:
    """The way to factor·total ≥ 0 that assumes total ≥ 0, unless that is plain or follows from what is known."""
    if not total.negative:
        return ()
    for bound in assumed(known):
        for ours, theirs in product(total.positive.singles, bound.room.positive.singles):
            if bound.exponent == 1 and not (total - bound.room * ours / theirs).negative:
                return (Given(factor * ours / theirs, bound),)
    given = tidy_sign(total)
    return (Given(factor * given.factor, given.inequality),)


def _is_negative(total: Sum) -> bool:
    return bool(total) and not total.positive


def _with_squares_completed(letter: Letter, slack: Sum) -> tuple[dict[int, Sum], tuple[Squared, ...]]:
    """The slack as squares plus a rest, which is given by its coefficient for each power of the letter x.

    The top power k pays for lower ones: p x^k − n x^j = p x^(2j−k) (x^(k−j) − n/(2p))² − n² x^(2j−k)/(4p).
    """
    top, squares = max(slack.by_power(letter), default=0), []
    for power in range(top - 1, (top - 1) // 2, -1) if top <= _MAX_POWER else ():
        found = slack.by_power(letter)
        owed, lower = found.get(power, Sum()).negative, 2 * power - top
        if not owed or not _is_readable(owed, 2) or top not in found or found[top].negative:
            continue
        # Half of the top power is kept if it is needed again, here or against a negative power.
        spent = found[top].singles[0] * (1 if lower == 0 and min(found) >= 0 else Fraction(1, 2))
        root = Sum.of(1, (letter, top - power)) - owed / (spent * 2)
        squares.append(Squared(spent * Sum.of(1, (letter, lower)), root))
        slack -= squares[-1].total
    return slack.by_power(letter), tuple(squares)


def _power_at_most(base: Sum, exponent: int, most: Sum, for_every_step: bool) -> Iterator[tuple[Reasons, Sum]]:
    """Ways to C^exponent ≤ most, each with its C, which is at least the base. The last may do without the step."""
    rights = [most]
    if for_every_step and STEP in most.letters and STEP not in base.letters and not most.negative:
        rights += [steady for power, steady in most.by_power(STEP).items() if power == 0]
    for right in rights:
        room = right - base**exponent
        if not room.negative:
            yield (), base
        elif room.positive:
            given, rounded = tidy_power(base, exponent, right)
            yield (given,), rounded


def _by_the_means(letter: Letter, coefficients: dict[int, Sum], for_every_step: bool) -> Iterator[Reasons]:
    """Ways in which a negative and a positive power of the letter x pay for the constant term, since

    P x^−a + Q x^b ≥ (a + b) (P^b Q^a/(a^a b^b))^(1/(a+b)).
    """
    owed = -coefficients.get(0, Sum())
    monomials = {k: Sum.of(1, (letter, k)) for k in coefficients if k}
    for a, b in product(sorted(-k for k in monomials if k < 0), sorted(k for k in monomials if k > 0)):
        low, high = coefficients[-a], coefficients[b]
        if not owed.positive or not all(_is_readable(total, a + b) for total in (owed, low, high)):
            continue
        most = low**b * high**a * Fraction((a + b) ** (a + b), a**a * b**b)
        for power, least in _power_at_most(owed, a + b, most, for_every_step):
            signs = {k: _assuming(coefficients[k], x, known=power) for k, x in monomials.items()}
            summands = low * monomials[-a], high * monomials[b]
            means = Means(summands, (b, a), least, (power, signs.pop(-a), signs.pop(b)))
            yield (means, *(given for way in signs.values() for given in way))


def _for_every(letter: Letter, slack: Sum) -> Iterator[Reasons]:
    """Ways to slack ≥ 0 for every positive value of the letter. Its powers need nonnegative coefficients."""
    coefficients, squares = _with_squares_completed(letter, slack)
    others = {k: coefficient for k, coefficient in coefficients.items() if k}
    if any(map(_is_negative, others.values())):
        return
    for_every_step = not any(c.negative and STEP in c.letters for c in others.values())
    # A power of an operator would be no inequality between forms that anyone could check.
    if letter != STEP or not slack.operators:
        yield from ((*way, *squares) for way in _by_the_means(letter, coefficients, for_every_step))
    for way in _directly(coefficients.get(0, Sum()), for_every_step):
        signs = (given for k, c in others.items() for given in _assuming(c, Sum.of(1, (letter, k)), known=way))
        yield (*way, *signs, *squares)


def _directly(slack: Sum, for_every_step: bool = True) -> Iterator[Reasons]:
    """The way that assumes slack ≥ 0, and then those that show it for every step."""
    if not _is_negative(slack):
        yield _assuming(slack, Sum.of(1))
    if for_every_step and STEP in slack.letters:
        yield from _for_every(STEP, slack)


def _ways(slack: Sum, derivative: Sum) -> list[Reasons]:
    """Ways to slack ≥ 0. They assume nothing of an operator, but of a mass or a mobility, which `derivative` has."""
    own = next(iter(derivative.operators), None)
    pending = [letter for letter in slack.operators if letter != own]
    squares: Reasons = ()
    for letter in pending:
        # The operators need not commute, so each is dealt with by itself.
        coefficients, completed = _with_squares_completed(letter, slack)
        if any(coefficient.negative for k, coefficient in coefficients.items() if k):
            return [(*way, *squares) for way in _for_every(letter, slack)] if slack.operators == [letter] else []
        slack, squares = coefficients.get(0, Sum()), (*squares, *completed)
    # Of a mobility that is a letter, the inequality of the means says nothing once another operator is dropped.
    if own is None or (own.role == Role.OPERATOR and (pending or min(derivative.by_power(own)) > 0)):
        return [(*way, *squares) for way in _directly(slack)]
    return [(*way, *squares) for way in _for_every(own, slack)]


def _can_be_positive(total: Sum) -> bool:
    """Whether it is positive for some value of a letter; or, if the step is its only letter, for short steps."""
    if total.letters == [STEP]:
        powers = total.by_power(STEP)
        return bool(powers[min(powers)].positive)
    return bool(total.positive)


def can_hold(condition: Condition) -> bool:
    """False if the highest power of a derivative has a negative coefficient, since a derivative is unbounded."""
    slack = condition.supply - condition.demand
    powers = [slack.by_power(letter) for letter in slack.letters if letter.role == Role.DERIVATIVE]
    return all(_can_be_positive(coefficients[max(coefficients)]) for coefficients in powers)


def solve(flow: Flow, rates: Sequence[Fraction]) -> Condition:
    """The condition of a flow whose time derivative has a positive rate. The bounds on the step come first."""
    operators = tuple(term.operator for term in flow.linear)
    parts = [nonnegative_part(operator) for operator in operators]
    signs = tuple((part,) if part else () for part in parts)
    supply = sum((operator * rate for operator, rate in zip(operators, rates)), Sum())
    energy = sum((term.operator * sum(term.row, Fraction(0)) for term in flow.linear), Sum())
    if min(rates) >= 0 and not flow.demand:
        ways: list[Reasons] = [
            tuple(replace(part, factor=part.factor * rate) for part, rate in zip(parts, rates) if part and rate)
        ]
    else:
        ways = _ways(supply - flow.demand, operators[0])
    by_case: dict[Case, Reasons] = {}
    for way in ways:
        by_case.setdefault(tuple(dict.fromkeys(assumed(way))), way)
    cases = [()] if () in by_case else sorted(by_case, key=lambda case: not any(bound.has_step for bound in case))
    return Condition(
        supply, flow.demand, tuple(cases), tuple(by_case[case] for case in cases), operators, signs, energy
    )
