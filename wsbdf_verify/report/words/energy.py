"""The words for the G-matrices and the stability constant."""

from fractions import Fraction

from ...proof import Energy, Identity
from ...proof.notation import approximate, equals, linear, number, numbers, polynomial
from ..document import EVERYTHING, TERMINAL, Block, Document, Formula, Grid, Room, Step
from .multipliers import multiplier_steps
from .signs import within
from .stability import setting

_SHOWN = 200  # characters, above which the squares of a remainder are only counted


def _identity(identity: Identity, name: str, room: Room) -> list[Block]:
    pivots = ", ".join(f"${equals(square.weight, room).removeprefix('= ')}$" for square in identity.definite)
    forms = [linear((c, f"v_{{{k}}}") for k, c in enumerate(square.form)) for square in identity.remainder]
    squares = linear((square.weight, f"({form})^{{2}}") for square, form in zip(identity.remainder, forms))
    weights = ", ".join(f"${equals(square.weight).removeprefix('= ')}$" for square in identity.remainder)
    blocks: list[Block] = [Grid(name, identity.matrix)]
    if pivots:
        blocks.append(f"It is positive definite, as elimination gives the pivots {pivots}.")
    if len(squares) < _SHOWN * room:
        return [*blocks, "The remainder is", Formula(f"R = {squares}")]
    return [*blocks, f"The remainder $R$ is a sum of {len(forms)} squares, with the weights {weights}."]


def _constants(claim: Energy) -> Step:
    blocks: list[Block] = []
    for name, ratio, used, best in (
        ("c_⋆", "δ/κ", claim.c_star, claim.c_star_best),
        ("ĉ_⋆", "κ/δ", claim.c_hat, claim.c_hat_best),
    ):
        bound = f" By interval bounds, the best value is $min Re {ratio} {within(best)}$." if best else ""
        blocks.append(f"Take ${name} = {number(used)}$.{bound}")
    blocks.append(
        "Below, for a pair $(ρ, σ)$ of degree $k$, the remainder of a matrix $G$ is "
        "$R = (Σ ρ_i v_i)(Σ σ_j v_j) - |(v_1, …, v_k)|_G^{2} + |(v_0, …, v_{k-1})|_G^{2}$."
    )
    return Step("The constants.", blocks)


def _estimate(claim: Energy) -> list[Step]:
    q, weight = claim.method.steps, sum(map(abs, claim.method.beta), Fraction(0))
    floor, ceiling, forcing = (number(c) for c in (claim.floor, claim.ceiling, claim.forcing))
    return [
        Step(
            "The energy grows by the forcing at most.",
            [
                f"Let $E_n = |U^{{n}}|_G^{{2}} + τ ‖U^{{n}}‖_{{G̃}}^{{2}}$ and "
                f"$w = u^{{n}} - Σ μ_j u^{{n-j}}$. Test the "
                f"scheme by $w$, and write $b^{{n}} = Σ β_j f^{{n-{q}+j}}$. With "
                f"the remainders $R$ of $G$ and $R̃$ of $G̃$,",
                Formula("E_n - E_{n-1} + R + τR̃ = τ(b^{n}, w) - c_⋆ τ‖w‖^{2} ≤ τ‖b^{n}‖_⋆^{2}/(4c_⋆)"),
                f"Since $Σ|β_j| = {number(weight)}$, the right sides add up to at most $F τ Σ ‖f^{{l}}‖_⋆^{{2}}$, with "
                f"$F = {forcing} ≥ ({number(weight)})^{{2}}/(4c_⋆)$.",
            ],
        ),
        Step(
            "The energy is comparable with the norms.",
            [
                f"Exact elimination shows that $G$ and $G̃$ are at most $L = {ceiling}$ "
                f"times the identity, and that each "
                f"new $G$-norm with its remainder is at least $m = {floor}$ times the square of the newest value. So",
                Formula(
                    f"m (|u^{{n}}|^{{2}} + τ‖u^{{n}}‖^{{2}}) ≤ E_n + R + τR̃ ≤ E_{{{q - 1}}} + F τ Σ ‖f^{{l}}‖_⋆^{{2}}"
                ),
                f"and $E_{{{q - 1}}} ≤ L Σ (|u^{{j}}|^{{2}} + τ‖u^{{j}}‖^{{2}})$. "
                f"Hence $C = {number(claim.constant)} ≥ "
                "max(L, F)/m$ will do. The matrix facts are machine-checked; their use with inner products is not.",
            ],
        ),
    ]


def energy_document(claim: Energy, room: Room) -> Document:
    q, multiplier = claim.method.steps, claim.multiplier
    oldest = next(j for j, b in enumerate(claim.method.beta) if b)
    pair = [
        Formula(f"{name}(ζ) = {polynomial(p, 'ζ')}") for name, p in (("δ", multiplier.delta), ("κ", multiplier.kappa))
    ]
    steps = [
        *(
            multiplier_steps(multiplier, TERMINAL)
            if room == EVERYTHING
            else [Step("$μ$ meets every condition of Definition 3.1, with", pair)]
        ),
        _constants(claim),
        Step("The pair $(α, μ)$.", _identity(claim.main, "G", room)),
        Step("The pair $(δ - c_⋆ κ, κ)$.", _identity(claim.tilde, "G̃", room)),
        Step("The pair $(κ - ĉ_⋆ δ, δ)$.", _identity(claim.hat, "Ĝ", room)),
        *_estimate(claim),
    ]
    conclusion: list[Block] = [
        f"The three $G$-inequalities hold for $μ = {numbers(multiplier.mu)}$. They give, with "
        f"$C = {number(claim.constant)}$, for $n ≥ {q}$, $j < {q}$ and ${oldest} ≤ l ≤ n$,",
        Formula("|u^{n}|^{2} + τ‖u^{n}‖^{2} ≤ C Σ (|u^{j}|^{2} + τ‖u^{j}‖^{2}) + C τ Σ ‖f^{l}‖_⋆^{2}"),
    ]
    if claim.observed:
        conclusion.append(
            f"For comparison, a float experiment with the worst data for the scalar problem, $τλ$ from $10^{{-6}}$ to "
            f"$10^{{6}}$, reaches the ratio ${claim.observed:.4g}$. $C$ is "
            f"${approximate(claim.constant / Fraction(claim.observed), 3)}$ times that."
        )
    question = f"With $μ = {numbers(multiplier.mu)}$, the estimate of Theorem 1.1 holds with an explicit $C$."
    return Document(setting(claim.method), question, steps, claim.verdict, conclusion)
