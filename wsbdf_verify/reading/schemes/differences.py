"""∇ as a backward difference in time, where that is all it can be. Otherwise it is one more operator in space.

A *monomial* is a number times letters times at most one *sample*, which is a sequence at one time level. The *values*
are the monomials without the step, and the *slopes* those with it.
"""

from collections import defaultdict
from dataclasses import replace
from math import comb

from flint import fmpq

from .expand import Monomial
from .names import Names, Sample
from .scheme import monomial_text


def _backward_differences(monomial: Monomial) -> list[Monomial]:
    """The monomial with its ∇^k written out: ∇^k v_n = Σ (−1)^j C(k, j) v_(n−j)."""
    order, sample = monomial.letters.get("∇", 0), monomial.sample
    if sample is None:
        return [monomial]
    rest = {letter: power for letter, power in monomial.letters.items() if letter != "∇"}
    return [
        Monomial(monomial.number * (-1) ** j * comb(order, j), rest, replace(sample, offset=sample.offset - j))
        for j in range(order + 1)
    ]


def _differences_the_solution(values: list[Monomial]) -> bool:
    """Whether ∇ stands before values that are no difference already: their numbers do not add up to zero."""
    totals: dict[str, fmpq] = defaultdict(fmpq)
    for monomial in values:
        if "∇" in monomial.letters:
            totals[monomial_text(monomial.letters)] += monomial.number
    return any(totals.values())


def with_time_differences_expanded(
    names: Names, values: list[Monomial], slopes: list[Monomial], solution: Sample
) -> tuple[list[Monomial], list[Monomial]]:
    """The values and the slopes, with each ∇ that is a difference in time written out.

    If the values need ∇ to be a difference, as in ∇u^{n+1} = τf^{n+1}, then every ∇ is one. A slope with ∇ before the
    solution is then refused, since that ∇ may be meant in space.

    Otherwise ∇ is a difference only before another sequence that the slopes hold both without ∇ and with its first
    power, as in Adams' f_n + ∇f_n/2 + ….
    """
    is_always_in_time = _differences_the_solution(values)
    powers = defaultdict(set)  # of ∇, before each sequence
    for monomial in slopes:
        if monomial.sample and not monomial.sample.is_function:
            powers[monomial.sample.text].add(monomial.letters.get("∇", 0))
    found = []
    for monomial in slopes:
        sample = monomial.sample
        if sample is None or "∇" not in monomial.letters:
            found.append(monomial)
        elif sample.text == solution.text:
            if is_always_in_time:
                names.refuse(
                    f"in {monomial.quoted}, ∇ may be a backward difference or a derivative in space",
                    "write Δ or A for the one in space",
                )
            found.append(monomial)
        elif is_always_in_time or {0, 1} <= powers[sample.text]:
            found += _backward_differences(monomial)
        else:
            found.append(monomial)
    if is_always_in_time:
        values = [part for monomial in values for part in _backward_differences(monomial)]
    return values, found
