"""Rule 3: which signs and numbers belong to the problem, and which to the weights.

y_{n+1} = y_n − 5h y_n is Euler's method for y′ = −5y. But a sign or a number that a slip has left in a row stays there.
parts.py defines a *part*. `values` is the part without the step. A part's *surplus* is its total Σ weight_j over the
values' first moment Σ j·α_j, so that it is consistent if its surplus is 1. With `solving`, some weights are unknown.
"""

from dataclasses import replace
from functools import cache

from flint import fmpq, fmpq_mpoly

from .combinations import Argument, linear_in_one_sequence
from .expand import Expansion
from .parts import SchemePart
from .written import MAX_PRODUCTS, Written, net_powers, written_products


def surplus(part: SchemePart, values: SchemePart) -> fmpq | None:
    """None unless it is a number other than 0, and the values are a difference."""
    if values.total != 0 or values.first_moment == 0 or part.total == 0:
        return None
    number = part.total.leading_coefficient() / values.first_moment.leading_coefficient()
    return number if part.total == values.first_moment * number else None


def _is_negative(p: fmpq_mpoly) -> bool:
    return p.is_constant() and p.leading_coefficient() < 0


def _bracket_of(expansion: Expansion, part: SchemePart) -> Argument | None:
    """The first bracket that holds the part's subject at all of its levels, and nothing else."""
    for bracket in expansion.brackets():
        found = linear_in_one_sequence(bracket, expansion.names, expansion.algebra)
        if found and found.sequence.name == part.sequence and found.total != 0 and {*found.weights} == {*part.weights}:
            return found
    return None


def _adds_up_to_a_negative(part: SchemePart, values: SchemePart, solving: bool) -> bool:
    """Whether the total has the other sign than consistency needs; or, failing a surplus, than the newest value has."""
    if (number := surplus(part, values)) is not None:
        return number < 0
    has_a_known_side = values.newest_weight.is_constant() or solving or part.is_linear
    return has_a_known_side and _is_negative(part.total * values.newest_weight.leading_coefficient())


def _has_a_minus(expansion: Expansion, part: SchemePart, values: SchemePart, is_alone: bool, solving: bool) -> bool:
    """Whether the problem gives the part a minus sign: its total is negative, and so is its newest weight, or the minus
    stands before its bracket.

    A function that `is_alone` is the whole method, where a sign is easily a slip. Its bracket decides, unless it is
    consistent as it stands. Without a minus there it must be sound once negated, and its bracket must not open with a
    plus, as that of h(f_{n−1} − 3f_n)/2 does.
    """
    is_negative, number = _adds_up_to_a_negative(part, values, solving), surplus(part, values)
    if len(part.factor) > 1 or len(values.factor) > 1 or len(expansion.value.bottom) > 1:
        return is_negative  # a factor such as a − b has no sign of its own
    is_the_method, leads_with_a_minus = is_alone and not part.is_linear, not _is_negative(-part.newest_weight)
    if not is_negative and (not is_the_method or number in (None, 1)):
        return False
    bracket = _bracket_of(expansion, part)
    if bracket and (bracket.total.leading_coefficient() > 0) == is_negative:
        return True
    if not is_the_method:
        return leads_with_a_minus
    opens_with_a_plus = bracket and next(iter(bracket.weights.values())).leading_coefficient() > 0
    is_sound = number == -1 or all(map(_is_negative, part.weights.values()))
    return is_sound and leads_with_a_minus and not opens_with_a_plus


def with_signs(expansion: Expansion, parts: list[SchemePart], values: SchemePart, solving: bool) -> list[SchemePart]:
    """Each part, with a minus sign moved into the problem where it is plainly the problem's."""
    is_alone = len(parts) == 1
    return [part.flipped() if _has_a_minus(expansion, part, values, is_alone, solving) else part for part in parts]


def _has_the_factor(product: Written, number: fmpq) -> bool:
    """Whether some of the product's numbers multiply to this one."""
    reached = {fmpq(1)}
    for factor in product.numbers:
        reached |= {factor * earlier for earlier in reached} if len(reached) < MAX_PRODUCTS else set()
    return number in reached


def _is_written_as_a_factor(part: SchemePart, number: fmpq, products: set[Written], expansion: Expansion) -> bool:
    """Whether the number is written as a factor at each level of the part. The weights are consistent without it.

    Of the `products`, which written.py defines, the part has those with its subject, its derivatives, and a higher
    power of the step than the values'.
    """
    names, step = expansion.names, expansion.frame.step
    derivatives = {key for key in expansion.letters_of(part.factor) if names.order_of(key)}
    least = min(net_powers(product.others).get(step, 0) for product in products if product.others)
    by_level: dict[fmpq, list[Written]] = {}
    for product in products:
        powers = net_powers(product.others)
        sample = next((names.samples[key] for key in powers if key in names.samples), None)
        has_its_derivatives = set(filter(names.order_of, net_powers(product.word))) == derivatives
        if sample and sample.name == part.sequence and has_its_derivatives and powers.get(step, 0) > least:
            by_level.setdefault(sample.offset, []).append(product)
    # In y_{n+1} = y_n/(1 + 5h), the 5 is written with y_n but belongs to y_{n+1}. So an empty level takes any.
    anywhere = [product for found in by_level.values() for product in found]
    return all(any(_has_the_factor(p, number) for p in by_level.get(fmpq(j), anywhere)) for j in part.weights)


def _is_bare(part: SchemePart) -> bool:
    """Whether it is a slope that only has a name, as f_n and N(u^n) have."""
    return part.factor.is_constant() and not part.is_linear and not part.subject.is_written_out


def _is_confirmed(candidate: SchemePart, others: list[SchemePart], values: SchemePart) -> bool:
    """Whether another part shows that these consistent weights are meant, by having them too.

    For an explicit part that is not bare, a consistent implicit one is enough, if both are centred at one time, as they
    are in a pair of order 2; or if the explicit part has one level.
    """
    if any(other.weights == candidate.weights for other in others):
        return True
    newest = max(values.weights)
    if _is_bare(candidate) or newest in candidate.weights:
        return False
    implicit = [other for other in others if surplus(other, values) == 1 and newest in other.weights]
    return any(len(candidate.weights) == 1 or other.first_moment == candidate.first_moment for other in implicit)


def with_numbers(expansion: Expansion, parts: list[SchemePart], values: SchemePart) -> list[SchemePart]:
    """Each part, with its surplus moved into the problem, if it is written as a factor or another part confirms it.

    Where all slopes are bare, as in 2h f_n, the equation only names a method, and a written number is a slip.
    """

    @cache
    def products() -> set[Written]:
        """With the step and the samples in them, which tell to which part each belongs."""
        return written_products(expansion, expansion.tree, others={expansion.frame.step, *expansion.names.samples})

    def moved(part: SchemePart, others: list[SchemePart], if_written: bool) -> SchemePart:
        number = surplus(part, values)
        if number is None or number < 0 or number == 1:
            return part
        without = part.with_weights({level: weight / number for level, weight in part.weights.items()})
        is_a_factor = if_written and (
            len(part.factor) > 1 or _is_written_as_a_factor(part, number, products(), expansion)
        )
        if is_a_factor or _is_confirmed(without, others, values):
            return replace(without, factor=part.factor * number)
        return part

    has_a_problem = any(p.is_linear or expansion.order_of(p.factor) or p.subject.is_written_out for p in parts)
    written = [moved(part, [], has_a_problem) for part in parts]
    return [moved(part, written, if_written=False) for part in written]
