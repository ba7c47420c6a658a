"""Bring the parts of a scheme into shape, and say which row of weights is α, β and γ.

parts.py defines a *part*. It is *linear* if it is on the solution, and `values` is the part without the step.
`weight_letters` belong to the weights, as θ may; any other letter is a constant of the problem. With `solving`, some
weights are unknown. With `any_rows`, which `dissipation` asks for, the parts may have any rows; without it, they must
make one method or one implicit-explicit pair.
"""

from dataclasses import dataclass, replace

from ...errors import InputError
from ...methods.uneven import at_equal_steps
from .expand import Expansion
from .factors import with_numbers, with_signs
from .halves import halves, with_shares
from .parts import SchemePart, Weights, by_constants, without_shared
from .roles import Roles
from .scheme import RATIO_KEYS


@dataclass(frozen=True)
class SortedParts:
    """The `differences` stand without the step, and the first of them has the row α.

    In a method or a pair, all `implicit` parts have the row β, and all `explicit` ones γ. In any other scheme every
    slope counts as implicit, and β and γ are the rows of the main ones.
    """

    differences: list[SchemePart]
    implicit: list[SchemePart]
    explicit: list[SchemePart]
    beta: Weights
    gamma: Weights | None
    has_halves: bool


def _time_derivative_first(
    expansion: Expansion, roles: Roles, values: SchemePart, weight_letters: set[str], any_rows: bool
) -> list[SchemePart]:
    """The parts without the step, led by the time derivative: a row with Σ weight_j = 0 and Σ j·weight_j ≠ 0.

    With `any_rows`, terms such as S(u^{n+1} − 2u^n + u^{n−1})/τ may follow it. Otherwise it is the only part, and a
    derivative in space in its weights is refused.
    """
    if not any_rows and any(map(expansion.order_of, values.weights.values())):
        with_a_derivative = (m for m in roles.values if expansion.order_of(expansion.polynomial(1, m.letters)))
        expansion.names.refuse(
            f"the term {next(with_a_derivative).quoted} stands without the step, but not in the difference in time",
            "multiply it by the step",
        )
    pieces = by_constants(expansion, values, weight_letters) if any_rows else [values]
    return sorted(pieces, key=lambda piece: (piece.total != 0 or piece.first_moment == 0, piece.factor.total_degree()))


def _linear_terms_apart(
    expansion: Expansion, parts: list[SchemePart], weight_letters: set[str], any_rows: bool
) -> list[SchemePart]:
    """The parts, with each linear one cut into a piece for each product of constants, as −a u^{n+1} + b u^n is.

    A part stays whole if the weights of a piece would add up to zero. θΔu^{n+1} + (1 − θ)Δu^n would give the piece
    θΔ(u^{n+1} − u^n), but θ is likelier to be a weight. It is cut even then where such a piece may be a stabilization:
    with `any_rows`, or if the part has a mere number for its factor and the scheme has other parts.
    """
    found = []
    for part in parts:
        pieces = by_constants(expansion, part, weight_letters) if part.is_linear else [part]
        may_stabilize = any_rows or (part.factor.is_constant() and len(parts) > 1)
        found += pieces if may_stabilize or all(piece.total != 0 for piece in pieces) else [part]
    return found


def _over_its_total(part: SchemePart) -> SchemePart:
    """For weights in ratios of steps. Their number and sign are settled where the formula is read at equal steps."""
    total = at_equal_steps(part.total) or 1
    return part.with_weights({level: weight / total for level, weight in part.weights.items()})


def _pair_or_none(
    expansion: Expansion, parts: list[SchemePart], values: SchemePart, any_rows: bool
) -> tuple[list[SchemePart], list[SchemePart]] | None:
    """The implicit and the explicit half. With `any_rows`, None stands for a refusal, or for inconsistent rows.

    A lone slope that is not linear need not be consistent, since it only names a method.
    """
    try:
        implicit, explicit = halves(expansion, parts, values)
    except InputError:
        if any_rows:
            return None
        raise
    is_consistent = all(part.total == values.first_moment for part in implicit + explicit)
    is_one_slope = len(parts) == 1 and not parts[0].is_linear
    return (implicit, explicit) if is_consistent or is_one_slope or not any_rows else None


def _main_rows(expansion: Expansion, parts: list[SchemePart], values: SchemePart) -> tuple[Weights, Weights | None]:
    """β and γ for a scheme that is no pair: the rows of its stiffest implicit linear part and first explicit function.

    Both are scaled to be consistent. Without such parts, β is the newest level alone, and γ is None. A function whose
    weights add up to a number ≤ 0 is refused.
    """
    newest = max(values.weights)
    for part in parts:
        if not part.is_linear and part.total.is_constant() and part.total.leading_coefficient() <= 0:
            expansion.names.refuse(
                f"the weights of {part.quoted} add up to {part.total}, but the newest of them is positive",
                "check their signs and their order",
            )

    def consistent(part: SchemePart) -> Weights:
        return {level: w * values.first_moment / part.total.leading_coefficient() for level, w in part.weights.items()}

    usable = [part for part in parts if part.total != 0 and part.total.is_constant()]
    linear = [part for part in usable if part.is_linear and newest in part.weights]
    explicit = [part for part in usable if not part.is_linear and newest not in part.weights]
    operators = expansion.names.operators.keys()
    ranks = [(expansion.order_of(part.factor), len(operators & expansion.letters_of(part.factor))) for part in linear]
    stiffest = linear[ranks.index(max(ranks))] if linear else None
    if stiffest and values.first_moment != 0:
        beta = consistent(stiffest)
    else:
        beta = {newest: values.first_moment or expansion.one}
    return beta, consistent(explicit[0]) if explicit else None


def sort_parts(
    expansion: Expansion, roles: Roles, parts: list[SchemePart], weight_letters: set[str], solving: bool, any_rows: bool
) -> SortedParts:
    """Move shared letters, signs and numbers from the weights into the factors, and then find the halves.

    The first of the parts holds the values without the step.
    """
    values, *slopes = (without_shared(expansion, part, weight_letters) for part in parts)
    differences = _time_derivative_first(expansion, roles, values, weight_letters, any_rows)
    lead = differences[0].newest_weight
    if lead.leading_coefficient() < 0 and (lead.is_constant() or solving):  # multiply the equation by −1
        differences = [part.flipped() for part in differences]
        slopes = [replace(part.flipped(), side=1) for part in slopes]
    values = differences[0]
    slopes = _linear_terms_apart(expansion, slopes, weight_letters, any_rows)
    slopes = with_numbers(expansion, with_signs(expansion, slopes, values, solving), values)
    slopes = with_shares(expansion, slopes, values)
    if weight_letters & set(RATIO_KEYS):
        slopes = list(map(_over_its_total, slopes))
    if (pair := _pair_or_none(expansion, slopes, values, any_rows)) is None:
        return SortedParts(differences, slopes, [], *_main_rows(expansion, slopes, values), has_halves=False)
    implicit, explicit = pair
    gamma = explicit[0].weights if explicit else None
    return SortedParts(differences, implicit, explicit, implicit[0].weights, gamma, has_halves=True)
