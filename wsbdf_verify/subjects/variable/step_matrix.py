"""The matrix of one step's inequality, as Taylor polynomials on a cell of ratios.

A step sees the times t_0 < … < t_q, the steps τ_i = t_(i+1) − t_i, the q quotients p_i = (u_(i+1) − u_i)/τ_i, and the
q − 1 ratios r of the steps, all with the oldest first. With the scheme's weights w, a test c, a form G and the newest
ratio r_n, the inequality is

    (w·p)(c·p) − G(new) + G(old)/r_n^k ≥ margin·|p|².

G(old) acts on all quotients but the newest, and G(new) on all but the oldest. docs/variable.md says what follows.
"""

from collections.abc import Callable, Sequence
from functools import cache, reduce
from itertools import combinations_with_replacement
from operator import add

from flint import fmpq

from ...exact.polynomials import rational
from ...proof import Box
from .taylor import Taylor

UpperTriangle = dict[tuple[int, int], Taylor]  # the entries (i, j) with i ≤ j of a symmetric matrix
StepOver = Callable[[int, int], Taylor]  # (i, unit) gives τ_i/τ_unit


def _steps_over(r: list[Taylor]) -> StepOver:
    """Each quotient of two steps, from τ_(i+1) = r_i τ_i. It is computed once, and only if it is asked for."""
    inverse = cache(lambda i: r[i].inverse())

    @cache
    def step(i: int, unit: int) -> Taylor:
        if i == unit:
            return r[0].constant(1)
        return step(i - 1, unit) * r[i - 1] if i > unit else step(i + 1, unit) * inverse(i)

    return step


def _elapsed(step: StepOver, start: int, end: int, unit: int) -> Taylor:
    """(t_end − t_start)/τ_unit."""
    if start > end:
        return -_elapsed(step, end, start, unit)
    return reduce(add, (step(i, unit) for i in range(start, end)), step(unit, unit).constant(0))


def _newton_slopes(beta: Sequence[fmpq], step: StepOver, units: Sequence[int]) -> list[Taylor]:
    """S_k/U_k for k = 0, …, q. Here S_k = Σ_j β_j N_k′(t_j), for Newton's basis from the newest time backwards:

    N_0 = 1,   N_k(t) = N_(k−1)(t) (t − t_(q−k+1)),   N_k′(t) = N_(k−1)′(t) (t − t_(q−k+1)) + N_(k−1)(t).

    U_k is the product of the steps that the last k − 1 of the `units` name.
    """
    q, zero = len(units), step(0, 0).constant(0)
    slopes = [zero] * (q + 1)
    for j in range(q + 1):
        if not beta[j]:
            continue
        value = slope = zero.constant(beta[j])  # β_j N_(k−2)(t_j)/U_(k−1) and β_j N_(k−1)′(t_j)/U_(k−1), at k = 2
        slopes[1] += slope
        for k in range(2, q + 1):
            start = q - k + 1
            value = value * _elapsed(step, start + 1, j, units[start])
            slope = slope * _elapsed(step, start, j, units[start]) + value
            slopes[k] += slope
    return slopes


def quotient_weights(beta: Sequence[fmpq], r: list[Taylor], pole_free: bool) -> list[Taylor]:
    """The w with w·p = Σ β_j P′(t_j), where P interpolates u.

    Write D(k, i) for the divided difference u[t_i, …, t_(i+k)], so that p_i = D(1, i). By Newton's form of P the
    sum is Σ_k S_k D(k, q − k). From k = q down to 2, the order k is removed by

        D(k, i) = (D(k − 1, i + 1) − D(k − 1, i))/(t_(i+k) − t_i).

    So if D(k, i) has the weight w_i U_k, and s_i = w_i (U_k/U_(k−1))/(t_(i+k) − t_i), then D(k − 1, i) gets
    (s_(i−1) − s_i) U_(k−1), where an s past either end is 0. The newest, D(k − 1, q − k + 1), gets S_(k−1) as well.

    A time that starts at t_i is measured in the step units[i]. If that is τ_i, BDF never divides by a ratio. Near equal
    steps, one in the middle is the better unit, since each step is then a product of few ratios.
    """
    q, step, zero = len(r) + 1, _steps_over(r), r[0].constant(0)
    units = range(q) if pole_free else [(q - 2) // 2] * q
    slopes = _newton_slopes(beta, step, units)
    weights = [slopes[q]]
    for k in range(q, 1, -1):
        s = []
        for i, w in enumerate(weights):
            span = _elapsed(step, i, i + k, units[i])
            s.append(w * step(q - k + 1, i) / span if pole_free else w * span.inverse())  # as the checker rounds it
        inner = [s[i - 1] - s[i] for i in range(1, len(s))]
        weights = [zero - s[0], *inner, s[-1] + slopes[k - 1]]
    return weights


def _form_entry(box: Box, factors: list[Taylor], i: int, j: int) -> Taylor:
    """The entry (i, j) of G = G_0 + Σ_k (r_k − 1) G_k, from the factors 1, r_1 − 1, …; and 0 outside its rows."""
    if i < 0 or j >= len(box.matrices):
        return factors[0].constant(0)
    return reduce(add, (factor * rational(matrix[i][j]) for factor, matrix in zip(factors, box.matrices)))


def _gain_and_old(
    beta: Sequence[fmpq], c: Sequence[Taylor | fmpq], box: Box, r: list[Taylor]
) -> dict[tuple[int, int], tuple[Taylor, Taylor]]:
    """For i ≤ j, the entry (w_i c_j + w_j c_i)/2 − G(new)_(i−1, j−1) − margin·δ_ij, and the entry G(old)_ij."""
    w, one = quotient_weights(beta, r, bool(box.pole_free)), r[0].constant(1)
    old = [one, *(ratio - one for ratio in r[:-1])]
    new = [one, *(ratio - one for ratio in r[1:])]
    entries = {}
    for i, j in combinations_with_replacement(range(len(w)), 2):
        supply = w[i] * c[i] - one * rational(box.margin) if i == j else (w[i] * c[j] + w[j] * c[i]) * fmpq(1, 2)
        entries[i, j] = supply - _form_entry(box, new, i - 1, j - 1), _form_entry(box, old, i, j)
    return entries


def contraction_matrix(beta: Sequence[fmpq], test: Sequence[fmpq], box: Box, r: list[Taylor]) -> UpperTriangle:
    """For zero-stability: c is constant, and k is 2. In a pole-free box, r_n multiplies G(old)'s rows and columns."""
    entries, newest = _gain_and_old(beta, test, box, r), len(r)
    if box.pole_free:
        factors = [r[-1] * r[-1], r[-1], r[-1].constant(1)]  # by how many of i and j are the newest
        return {place: gain * factors[place.count(newest)] + old for place, (gain, old) in entries.items()}
    inverse = r[-1].inverse()
    discount = inverse * inverse
    return {place: gain + old * discount for place, (gain, old) in entries.items()}


def parabolic_matrix(beta: Sequence[fmpq], nu: Sequence[fmpq], box: Box, r: list[Taylor]) -> UpperTriangle:
    """For the energy: the quotient j steps before the newest has c = ν_j τ_(n−j)/τ_n, and k is 1."""
    step, newest = _steps_over(r), len(r)
    newest_first: list[Taylor | fmpq] = [step(newest - j, newest) * weight for j, weight in enumerate(nu)]
    c = [*[fmpq(0)] * (newest + 1 - len(nu)), *reversed(newest_first)]
    discount = step(newest - 1, newest)
    return {place: gain + old * discount for place, (gain, old) in _gain_and_old(beta, c, box, r).items()}
