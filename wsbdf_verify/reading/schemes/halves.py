"""Sort the parts of a scheme into one implicit and one explicit half, each with one row of weights.

parts.py defines a *part*, and `values` is the part without the step, whose row is α. A row is implicit if it has α's
newest level.
"""

from dataclasses import replace

from flint import fmpq

from .expand import Expansion
from .parts import SchemePart, Weights
from .refusal import HIGHER_POWER

_TO_DISSIPATION = (
    "give the scheme to `dissipation`, at equal steps; or leave that term out, to judge the scheme without it"
)


def merged(parts: list[SchemePart]) -> list[list[SchemePart]]:
    """Groups of parts with the same weights, if need be after a change of sign. The linear parts stand first."""
    groups: list[list[SchemePart]] = []
    for part in sorted(parts, key=lambda part: part.is_linear):
        for group in groups:
            matching = [option for option in (part, part.flipped()) if option.weights == group[0].weights]
            if matching:
                group.append(matching[0])
                break
        else:
            groups.append([part])
    return [sorted(group, key=lambda part: not part.is_linear) for group in groups]


def _multiple(weights: Weights, row: Weights) -> fmpq | None:
    """The number c with weights = c·row, if there is one."""
    if not weights or weights.keys() != row.keys():
        return None
    number = weights[max(row)].leading_coefficient() / row[max(row)].leading_coefficient()
    return number if all(weights[level] == row[level] * number for level in row) else None


def _share(part: SchemePart, row: Weights, number: fmpq) -> SchemePart:
    """The part with the weights number·row instead, where the number is moved into its factor and its side."""
    return replace(part, weights=row, factor=part.factor * abs(number), side=part.side * (1 if number > 0 else -1))


def _separated(
    expansion: Expansion, part: SchemePart, others: list[SchemePart], values: SchemePart
) -> list[SchemePart] | None:
    """A linear part as its two shares b·β + c·γ; None if it is no such sum, or is itself the implicit half.

    An example is 4u^n − 3u^{n+1} beside Δu^{n+1} + f(u^n). β and γ are the first implicit and the first explicit row of
    the others. Without the one, β is the newest level alone; without the other, γ is what is left. Both are then scaled
    to be consistent. The newest weight fixes b.
    """
    newest = max(values.weights)
    is_numeric = all(weight.is_constant() for found in (values, part, *others) for weight in found.weights.values())
    if not (is_numeric and part.is_linear and newest in part.weights) or part.total == 0 or values.total != 0:
        return None
    if len(part.weights) == 1 or values.first_moment == 0 or any(_multiple(part.weights, o.weights) for o in others):
        return None
    others = [other for other in others if other.total != 0]
    implicit = [other.weights for other in others if newest in other.weights]
    explicit = [other.weights for other in others if newest not in other.weights]
    could_be_beta = part.total == values.first_moment and part.newest_weight.leading_coefficient() > 0
    has_operator = any(letter in expansion.names.operators for letter in expansion.letters_of(part.factor))
    is_the_implicit_half = could_be_beta and has_operator if implicit else could_be_beta or has_operator
    if is_the_implicit_half or not (implicit or explicit):  # as Δ(u^{n+1} + u^n)/2 is
        return None
    beta = implicit[0] if implicit else {newest: values.first_moment}
    number = part.newest_weight.leading_coefficient() / beta[newest].leading_coefficient()
    levels = part.weights.keys() | beta.keys()
    rest = part.with_weights({j: part.weights.get(j, 0 * part.factor) - beta.get(j, 0) * number for j in levels})
    if rest.total == 0 or (not explicit and part.weights.keys() <= beta.keys()):
        return None
    scale = values.first_moment.leading_coefficient() / rest.total.leading_coefficient()
    gamma = explicit[0] if explicit else {level: weight * scale for level, weight in rest.weights.items()}
    rest_number = _multiple(rest.weights, gamma)
    return None if rest_number is None else [_share(part, beta, number), _share(part, gamma, rest_number)]


def with_shares(expansion: Expansion, parts: list[SchemePart], values: SchemePart) -> list[SchemePart]:
    """The parts, with one linear part that stands in both halves cut in two. The longest rows are tried first."""
    for part in sorted(parts, key=lambda part: -len(part.weights)):
        place = next(k for k, other in enumerate(parts) if other is part)
        before, after = parts[:place], parts[place + 1 :]
        if shares := _separated(expansion, part, before + after, values):
            return [*before, *shares, *after]
    return parts


def _refuse_zero_sums_and_higher_powers(
    expansion: Expansion, groups: list[list[SchemePart]], values: SchemePart
) -> None:
    """Refuse a part whose weights add up to zero, and any part with a higher power of the step.

    The first refusal needs values that add up to zero too, and a second group or a higher power of the step. In any
    other scheme a zero sum is likelier a wrong sign, which the method's order will show.
    """
    names = expansion.names
    for part in (part for group in groups for part in group):
        has_a_higher_power = expansion.frame.step in expansion.letters_of(part.factor)
        if part.total == 0 and values.total == 0 and (len(groups) > 1 or has_a_higher_power):
            if part.is_linear:
                reason = f"the weights of {part.quoted} add up to zero, so it is taken for a stabilization term"
                names.refuse(reason, _TO_DISSIPATION)
            names.refuse(f"the weights of {part.quoted} add up to zero", "check their signs, or leave the terms out")
        if has_a_higher_power:
            names.refuse(f"the term {part.quoted} {HIGHER_POWER}")


def halves(
    expansion: Expansion, parts: list[SchemePart], values: SchemePart
) -> tuple[list[SchemePart], list[SchemePart]]:
    """The implicit and the explicit half of a pair; or, if all parts have one row, these and an empty list.

    Any other rows are refused. So is an explicit operator beside an implicit sequence, which may be a forcing.
    """
    groups, newest = merged(parts), max(values.weights)
    _refuse_zero_sums_and_higher_powers(expansion, groups, values)
    if len(groups) == 1:
        return groups[0], []
    explicit = [group for group in groups if newest not in group[0].weights]
    implicit = [group for group in groups if newest in group[0].weights]
    if len(explicit) != 1 or len(implicit) != 1:
        kind, many = ("explicit", explicit) if len(explicit) > 1 else ("implicit", implicit)
        expansion.names.refuse(
            f"it has {len(many)} {kind} rows of weights, for {', '.join(group[0].name for group in many)}, but a "
            "pair has one of each kind",
            "give the terms the same weights, with a letter for a constant; or give a gradient flow to `dissipation`",
        )
    if explicit[0][0].is_linear and all(part.subject.kind == "sequence" for part in implicit[0]):
        name = implicit[0][0].name
        expansion.names.refuse(
            f"{implicit[0][0].quoted} may be a forcing beside an explicit operator, or the implicit half of a pair",
            f"leave a forcing out, or show that it depends on the solution, as in {name}(u^{{n+1}})",
        )
    return implicit[0], explicit[0]
