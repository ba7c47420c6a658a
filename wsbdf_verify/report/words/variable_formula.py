"""The words for a formula with variable steps that is judged by its own weights, as those of Adams are."""

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from ...exact.polynomials import rational
from ...exact.quotients import quotient_text
from ...proof import GridWeights, Matrix, Problem, Variable
from ...proof.term_text import level_text
from ..document import Block, Document, Formula, Step
from .origin import setting

_ROWS = ("b", "c")  # the names of the rows of slopes


def numbering(problem: Problem | None) -> list[Block]:
    if problem and problem.on_grid == "starts":
        return ["In the formula that was given, a step is read as starting at the time with its index."]
    return []


def _polynomial(terms: Matrix, ratios: int) -> fmpq_mpoly:
    context = fmpq_mpoly_ctx.get((("r", ratios),))
    monomials = (context.from_dict({tuple(map(int, powers)): rational(c)}) for c, *powers in terms)
    return sum(monomials, context.constant(0))


def _weights(formula: GridWeights) -> list[Block]:
    """The formula, and each weight that is not 0, over that of the newest value."""
    q, newest = len(formula.alpha) - 1, _polynomial(formula.alpha[-1], formula.ratios)
    names = [f"r_{{{level_text('n', -back)}}}" for back in reversed(range(formula.ratios))]
    level = f"^{{{level_text('n', -q)}+j}}"
    slopes = " + ".join(f"τ_n Σ {row}_j {slope}{level}" for row, slope, _ in zip(_ROWS, "fg", formula.slopes))
    blocks: list[Block] = [
        "That is the formula at equal steps. With steps $τ_n = t_n - t_{n-1}$ and ratios $r_n = τ_n/τ_{n-1}$, it is",
        Formula(f"Σ a_j u{level} = {slopes}"),
        "with these weights, and 0 for any other:",
    ]
    for name, row in zip(("a", *_ROWS), (formula.alpha, *formula.slopes)):
        for j, terms in reversed(list(enumerate(row))):
            if (weight := _polynomial(terms, formula.ratios)) != 0:
                blocks.append(Formula(f"{name}_{j} = {quotient_text(weight, newest, names)}"))
    return blocks


def _order_step(row: str, order: int) -> Step:
    return Step(
        f"The weights $a$ and ${row}$ have order {order}.",
        [
            f"Put $u = t^{{k}}$ and its derivative into $Σ a_j u(t_j) - τ_n Σ {row}_j u′(t_j)$, and clear the "
            f"denominators. As a polynomial in the ratios, this is 0 for $k ≤ {order}$, and not for $k = {order + 1}$."
        ],
    )


def _conclusion(claim: Variable, formula: GridWeights) -> list[Block]:
    order = f"The formula has order {claim.grid_order} on every grid"
    if formula.orders[1:]:
        order = f"Each half of the pair has at least order {claim.grid_order} on every grid"
    if claim.zero_stable is None:
        return [
            "Zero-stability is undecided. It is covered for a formula that keeps $α$, as those of Adams do, and for "
            "one with $q$ steps and order $q$ that keeps $β$, as BDF does.",
            f"{order} on which its weights are defined.",
        ]
    if not claim.zero_stable:
        return ["On every endless sequence of steps, some solution of $u′ = 0$ is unbounded.", f"{order}."]
    return [
        f"{order}, and it is zero-stable on any grid.",
        "Nothing is claimed of stiff problems: there is no parabolic estimate, and no energy. Nor is a bound on "
        "the weights claimed, which a proof of convergence would need.",
    ]


def formula_document(claim: Variable, formula: GridWeights) -> Document:
    steps = [_order_step(row, order) for row, order in zip(_ROWS, formula.orders)]
    if claim.zero_stable is not None:
        reason = (
            "The $a_j$ are numbers, and the weights have a common denominator whose terms have one sign, so that no "
            "positive ratios make it 0. For $u′ = 0$, then, the formula does not see the steps. By the Schur-Cohn "
            f"recursion, $α$ {'meets' if claim.zero_stable else 'fails'} the root condition."
        )
        steps.append(Step("Zero-stability.", [reason]))
    return Document(
        [*setting(claim.method), *_weights(formula), *numbering(claim.method.problem)],
        "This formula is zero-stable on any grid.",
        steps,
        claim.verdict,
        _conclusion(claim, formula),
        is_theorem=claim.proved,
    )
