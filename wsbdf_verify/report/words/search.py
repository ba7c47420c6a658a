"""The words for bounds on multipliers, searches and ranges."""

from fractions import Fraction

from flint import fmpq_poly

from ...exact.polynomials import poly, vector
from ...multipliers.conditions import affine_conditions, end_factor
from ...proof import Bound, Bounds, Combination, Method, Obstruction, Optimum, Point, Ranges, Search, Tangent
from ...proof.notation import affine, approximate, linear, number, numbers, polynomial
from ..document import EVERYTHING, Block, Document, Formula, Room, Step, Table, unchecked
from .multipliers import end_factor_text, multiplier_steps
from .origin import setting
from .signs import argue, within
from .stability import no_sector, undamped

_SUM = 220  # characters, above which the weights of a sum are rounded
_SHOWN = 900  # characters, above which P and g with symbolic μ are named and not printed


def affine_ending(text: str, conditions: dict[str, list[fmpq_poly]], room: Room) -> list[Block]:
    """The end of a sentence on P and g: with their formulas, if there is room."""
    formulas = []
    for name, parts in conditions.items():
        terms = [f"({polynomial(vector(part))}) μ_{{{j}}}" for j, part in enumerate(parts[1:], 1)]
        formulas.append(Formula(" + ".join([f"{name}(x) = {polynomial(vector(parts[0]))}", *terms])))
    shown = sum(len(formula.text) for formula in formulas) < _SHOWN * room
    return [f"{text}:", *formulas] if shown else [f"{text}."]


def _conditions(method: Method, length: int, room: Room) -> Step:
    ends = end_factor_text(vector(end_factor(poly(method.alpha))))
    text = (
        "At $ζ = e^{iφ}$ and $x = cos φ$, let $g(x) = Re β(ζ) μ(1/ζ)$, and let $P(x)$ be "
        f"$Re α(ζ) μ(1/ζ){ends and '/'}{ends}$, scaled to coprime integers. "
    )
    text += "Both are affine in the unknown $μ$" if length else "The only candidate is $μ = 0$"
    title = f"A multiplier of length at most {length} has $P ≥ 0$ and $g > 0$ on $[-1, 1]$."
    return Step(title, affine_ending(text, affine_conditions(method, length), room))


def combination_blocks(combination: Combination, room: Room) -> list[Block]:
    values = [f"{term.of}({number(term.point)})" for term in combination.terms]
    sign = "positive" if combination.strict else "nonnegative"
    exact = linear((term.weight, f" {value}") for term, value in zip(combination.terms, values))
    if len(exact) < _SUM or room == EVERYTHING:  # on paper too, a longer sum is a wall of digits
        return [
            "For every $μ$,",
            Formula(f"{exact.strip()} = {affine(combination.total)}"),
            f"and a multiplier must make this {sign}.",
        ]
    rounded = affine([Fraction(approximate(c, 12)) for c in combination.total])
    return [
        "Add these values, with weights that the certificate gives exactly:",
        Table(
            ["value", "weight"], [[f"${v}$", f"$≈ {approximate(t.weight)}$"] for v, t in zip(values, combination.terms)]
        ),
        f"For every $μ$ the sum is, to twelve digits, ${rounded}$. A multiplier must make it {sign}.",
    ]


def _inequality(bound: Bound) -> str:
    return f"$μ_{{{bound.index}}} {'>' if bound.side == 'above' else '<'} {number(bound.value)}$"


def _obstruction(method: Method, obstruction: Obstruction, room: Room) -> list[Step]:
    proof, title = obstruction.evidence, f"No multiplier has length {obstruction.length} or less."
    if isinstance(proof, Combination):
        blocks = [*combination_blocks(proof, room), "That is a contradiction."]
        return [_conditions(method, obstruction.length, room), Step(title, blocks)]
    if isinstance(proof, Point | Tangent):
        why = (
            "With a multiplier, $Re (α - zβ)/μ > 0$ for $|ζ| ≥ 1$ and at infinity, for every $z$ in a sector around "
            "the negative axis. That sector would be stable."
        )
        return [Step("The method is not A(0)-stable.", no_sector(method, proof, room)), Step(title, [why])]
    if obstruction.reason == "not-damped":
        why = f"A multiplier has $Re β/μ ≥ c > 0$ for $|ζ| ≥ 1$ and at infinity. But {undamped(method)}."
        return [Step(title, [why])]
    return [Step(title, ["$α(0) = 0$, and so short a $μ$ has $μ(0) = 0$ too."])]


def _none(claim: Search | Ranges, question: str, room: Room) -> Document:
    obstruction = claim.obstruction
    reasons = {
        "not-a0-stable": ", because the method is not A(0)-stable",
        "not-damped": f", because {undamped(claim.method)}",
        "common-root": ", because $α$ and $μ$ would share the root $0$",
    }
    steps = _obstruction(claim.method, obstruction, room) if obstruction else []
    length = "any length" if claim.length == claim.method.steps else f"length {claim.length} or less"
    reason = reasons.get(obstruction.reason, "") if obstruction else ""
    empty = " The set of such multipliers is empty." if isinstance(claim, Ranges) else ""
    conclusion = [f"There is no multiplier of {length}{reason}.{empty}"]
    if obstruction and obstruction.reason == "not-damped":
        conclusion.append("That rules out this kind of proof, and does not refute stability.")
    return Document(setting(claim.method), question, steps, "refuted", conclusion)


def _optimum(optimum: Optimum, method: Method, length: int, room: Room) -> tuple[Step, str]:
    blocks = combination_blocks(optimum.bound, room)
    if optimum.attained:
        blocks.append("It is at least $min g$ times the weights of $g$. For the other side, let")
        blocks += [Formula(f"h(x) = g(x) - {number(optimum.value[0])}"), *argue(optimum.attained, "h", room)]
        result = f"Over length {length} or less, $sup min g {within(optimum.value)}$."
    else:
        blocks.append(
            "No coefficient of a $μ_j$ exceeds 1 in modulus, so $Σ|μ_j|$ is at least minus the constant term."
        )
        result = f"Over length {length} or less, $inf Σ|μ_j| {within(optimum.value)}$."
    return Step("No multiplier does better by more than the enclosure's width.", blocks), result


def _compared_with_one(optimum: Optimum | None, method: Method) -> list[str]:
    if optimum is None or optimum.objective != "sum" or optimum.value[0] < 1 <= optimum.value[1]:
        return []
    # Nevanlinna and Odeh's name belongs to β = ζ^q, where Σ|μ_j| < 1 gives g > 0.
    kind = "multiplier" if any(method.beta[:-1]) else "Nevanlinna-Odeh multiplier,"
    exists = f"there is {'a' if optimum.value[1] < 1 else 'no'} {kind} with $Σ|μ_j| < 1$"
    return [unchecked(f"by the enclosure of the infimum, at these lengths {exists}.")]


def search_document(claim: Search, room: Room) -> Document:
    question = f"The method has a multiplier of length at most {claim.length}."
    if claim.multiplier is None:
        return _none(claim, question, room)
    mu = f"$μ = {numbers(claim.multiplier.mu)}$"
    steps = multiplier_steps(claim.multiplier, room)
    conclusion: list[Block] = [f"{mu} is a multiplier{', and none is shorter' if claim.obstruction else ''}."]
    if claim.obstruction:
        steps += _obstruction(claim.method, claim.obstruction, room)
    if claim.optimum:
        step, result = _optimum(claim.optimum, claim.method, claim.length, room)
        steps += [_conditions(claim.method, claim.length, room), step]
        conclusion.append(result)
    remarks = _compared_with_one(claim.optimum, claim.method)
    return Document(setting(claim.method), f"{question} Take {mu}.", steps, claim.verdict, conclusion, remarks=remarks)


def bounds_document(claim: Bounds, room: Room) -> Document:
    statement = f"Every multiplier of length at most {claim.length} has {', '.join(map(_inequality, claim.bounds))}."
    steps = [Step(f"{_inequality(bound)}.", combination_blocks(bound.combination, room)) for bound in claim.bounds]
    steps.insert(0, _conditions(claim.method, claim.length, room))
    return Document(setting(claim.method), statement, steps, claim.verdict, [statement])


def ranges_document(claim: Ranges, room: Room) -> Document:
    question = f"There are multipliers of length at most {claim.length}, and each $μ_j$ has a sharp range."
    if not claim.proved:
        return _none(claim, question, room)
    steps, rows = [_conditions(claim.method, claim.length, room)], []
    for j, pair in enumerate(claim.ranges, 1):
        for end in (pair.inf, pair.sup):
            near = f"From inside, $μ = {numbers(end.multiplier.mu)}$ meets every condition of Definition 3.1."
            steps.append(Step(f"{_inequality(end.bound)}.", [*combination_blocks(end.bound.combination, room), near]))
        rows.append([f"$μ_{{{j}}}$", *(f"${within(end.enclosure)[2:]}$" for end in (pair.inf, pair.sup))])
    conclusion: list[Block] = [f"Over the multipliers of length at most {claim.length}:"]
    return Document(
        setting(claim.method), question, steps, "proved", [*conclusion, Table(["", "infimum", "supremum"], rows)]
    )
