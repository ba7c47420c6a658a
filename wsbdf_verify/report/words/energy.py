"""The words for the G-matrices and the stability estimates."""

from fractions import Fraction

from ...exact.circle import roots_inside
from ...exact.polynomials import X, poly
from ...methods.method import oldest_slope, order
from ...methods.peano import Consistency
from ...proof import Energy, Estimates, Identity, Method
from ...proof.notation import approximate, linear, number, numbers, polynomial
from ..document import EVERYTHING, TERMINAL, Block, Document, Formula, Grid, Opening, Room, Step, Table, unchecked
from .convergence import consistency_of, convergence_remarks, convergence_statement, convergence_steps
from .multipliers import multiplier_steps
from .origin import setting
from .signs import within
from .storage import ARGUMENT, storage_blocks

_SHOWN = 200  # characters, above which the squares of a remainder are only counted
_TITLES = {
    "first": "Theorem 1.1",
    "second": "Theorem 1.2",
    "third": "Corollary 1.1",
    "error": "Proposition 7.1",
    "integrated": "integrated",
}


def _identity(identity: Identity, name: str, room: Room) -> list[Block]:
    forms = [linear((c, f"v_{{{k}}}") for k, c in enumerate(square.form)) for square in identity.remainder]
    squares = linear((square.weight, f"({form})^{{2}}") for square, form in zip(identity.remainder, forms))
    blocks: list[Block] = [Grid(name, identity.matrix)]
    if room == EVERYTHING and identity.definite:
        blocks.append(f"Its pivots are {', '.join(f'${number(square.weight)}$' for square in identity.definite)}.")
    opening = "Exact elimination shows that it is positive definite. Its" if identity.matrix else "The"
    if len(squares) < _SHOWN or room == EVERYTHING:  # on paper too, a longer sum is a wall of digits
        return [*blocks, f"{opening} remainder is", Formula(f"R = {squares}")]
    return [*blocks, f"{opening} remainder $R$ is a sum of {len(forms)} squares with positive weights."]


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


def _first(claim: Energy) -> Step:
    q, weight = claim.method.steps, sum(map(abs, claim.method.beta), Fraction(0))
    floor, ceiling, forcing = (number(c) for c in (claim.floor, claim.ceiling, claim.forcing))
    blocks: list[Block] = [
        "Let $E_n = |U^{n}|_G^{2} + τ ‖U^{n}‖_{G̃}^{2}$ and $w = u^{n} - Σ μ_j u^{n-j}$. Test the scheme by $w$, and "
        f"write $b^{{n}} = Σ β_j f^{{n-{q}+j}}$. With the remainders $R$ of $G$ and $R̃$ of $G̃$,",
        Formula("E_n - E_{n-1} + R + τR̃ = τ(b^{n}, w) - c_⋆ τ‖w‖^{2} ≤ τ‖b^{n}‖_⋆^{2}/(4c_⋆)"),
        f"Since $B = Σ|β_j| = {number(weight)}$, the right sides add up to at most $F τ Σ ‖f^{{l}}‖_⋆^{{2}}$, with "
        f"$F = {forcing} ≥ B^{{2}}/(4c_⋆)$. Exact elimination shows that $G$ and $G̃$ are at most $L = {ceiling}$ times "
        f"the identity, and that each new $G$-norm with its remainder is at least $m = {floor}$ times the square of "
        "the newest value. So $C_1 ≥ max(L, F)/m$ will do.",
    ]
    return Step("The first estimate.", blocks)


def why_no_third(method: Method) -> str:
    rest, at_one = divmod(poly(method.alpha), X - 1)
    if at_one:
        return "$1$ is no root of $α$, so the dotted values are no combination of difference quotients"
    if not roots_inside(rest, method.steps - 1):
        return "$α$ has a root other than $1$ on the unit circle, so the dotted values do not bound the quotients"
    return "the certificate does not hold its numbers"


def _others(claim: Energy, found: Estimates) -> list[Step]:
    named = [("β", found.of_beta), ("μ", found.of_mu), ("α/(ζ - 1)", found.of_rest)]
    rows = [[f"${name}$", *(f"${number(c)}$" for c in (i.rate, i.gain, i.memory))] for name, i in named if i]
    inverses: list[Block] = [
        "For each $σ$ below, the certificate has a norm of the last values that contracts at the rate $r$. It gives "
        "$|v|^{2} ≤ k_σ Σ|v^{j}|^{2} + g_σ |σ·v|^{2}$, with the starting values $v^{j}$, for maxima and for sums over "
        "$n$.",
        Table(["$σ$", "$r$", "$g_σ$", "$k_σ$"], rows),
    ]
    second = (
        f"As $α$ and $μ$ are coprime, $u = μ·z$ for a $z$ with $α·z = 0$ in the first {claim.method.steps} steps. Test "
        "the scheme by $αβ·z$. Then $Ĝ$ telescopes the first term, and $G$ the second, from the first step on. With "
        f"$K = {number(found.budget)}$, which covers both the first $G$-norm and $B^{{2}}/(4ĉ_⋆)$, and with "
        "$S = Σ‖u^{j}‖^{2} + τ Σ|f^{l}|^{2}$, exact elimination gives $‖β·u‖^{2} ≤ aKS$ and $τ|u̇|^{2} ≤ bKS$ for "
        f"$a = {number(found.value_gain)}$ and $b = {number(found.slope_gain)}$. So $C_2 ≥ k_β + (g_β a + b) K$ will "
        "do."
    )
    third = "With $σ = α/(ζ - 1)$, $σ·∂u = u̇$. So $C_3 ≥ max(k_σ, (1 + g_σ) C_2)$ will do."
    error = (
        "The error solves the scheme with the consistency errors on the right. So the argument of the first estimate "
        f"shows that $C_4^{{2}} ≥ max(1, {2 * claim.method.steps}L/m, 1/(2c_⋆ m))$ will do."
    )
    integrated = (
        "Absorb the forcing by half of $c_⋆ τ‖w‖^{2}$ only. The other half bounds $τ Σ‖μ·u‖^{2}$. So "
        "$C_5 ≥ k_μ + 2g_μ max(L, B^{2}/(2c_⋆))/c_⋆$ will do."
    )
    return [
        Step("A sequence is bounded by its combinations.", inverses),
        Step("The second estimate.", [second]),
        *([Step("The third estimate.", [third])] if found.third is not None else []),
        Step("The error estimate.", [error]),
        Step("The integrated estimate.", [integrated]),
    ]


def _symbol(estimate: str) -> str:
    return f"C_{list(_TITLES).index(estimate) + 1}"


def _lacks_the_third(claim: Energy) -> bool:
    return bool(claim.estimates) and "third" not in claim.constants


def _statements(claim: Energy, peano: Consistency | None, room: Room) -> list[Block]:
    """Each estimate with its constant."""
    q, p = claim.method.steps, order(claim.method)
    oldest = oldest_slope(claim.method)
    data = "(Σ (|u^{j}|^{2} + τ‖u^{j}‖^{2}) + τ Σ ‖f^{l}‖_⋆^{2})"
    formulas = {
        "first": f"|u^{{n}}|^{{2}} + τ‖u^{{n}}‖^{{2}} ≤ C_1 {data}",
        "second": "‖u^{n}‖^{2} + τ|u̇^{n}|^{2} ≤ C_2 (Σ ‖u^{j}‖^{2} + τ Σ |f^{l}|^{2})",
        "third": "‖u^{n}‖^{2} + τ|∂u^{n}|^{2} ≤ C_3 (Σ ‖u^{j}‖^{2} + τ Σ_{j>0} |∂u^{j}|^{2} + τ Σ |f^{l}|^{2})",
        "error": f"|e^{{n}}| + τ^{{1/2}}‖e^{{n}}‖ ≤ C_4 (D_0 + T^{{1/2}} D) τ^{{{p}}}",
        "integrated": f"τ Σ_{{{q}≤k≤n}} ‖u^{{k}}‖^{{2}} ≤ C_5 {data}",
    }
    blocks: list[Block] = [f"For every $τ > 0$ and $n ≥ {q}$, with sums over $j < {q}$ and ${oldest} ≤ l ≤ n$,"]
    blocks += [Formula(formulas[name]) for name in claim.constants]
    if len(claim.constants) > 1:
        blocks.append(
            f"Here $u̇^{{n}} = Σ α_j u^{{n-{q}+j}}/τ$ and $∂u^{{n}} = (u^{{n}} - u^{{n-1}})/τ$. The error $e$ is that "
            "of a "
            f"run with $nτ ≤ T$, if its left side is at most $D_0 τ^{{{p}}}$ at the start and the consistency errors "
            f"are at most $Dτ^{{{p}}}$ in $‖·‖_⋆$."
        )
    rows = [[f"${_symbol(name)}$", _TITLES[name], f"${number(value)}$"] for name, value in claim.constants.items()]
    blocks.append(Table(["", "estimate", "constant"], rows))
    if _lacks_the_third(claim):
        blocks.append("Corollary 1.1 is left out.")
    return [*blocks, *convergence_statement(claim, peano, room)]


def weak_form(method: Method) -> Opening:
    """The setting of the estimates."""
    q = method.steps
    return Opening(
        "The estimates are for $u′ + Au = f$, with $A$ self-adjoint and positive.",
        f"Let $u^{{n}}$ solve $Σ α_j u^{{n+j}} + τ A Σ β_j u^{{n+j}} = τ Σ β_j f^{{n+j}}$, with $0 ≤ j ≤ {q}$, "
        "where $A$ is self-adjoint and positive in a Hilbert space with the norm $|·|$. Write $‖v‖ = |A^{1/2} v|$, and "
        "$‖·‖_⋆$ for the dual norm.",
    )


def _observed(claim: Energy) -> str:
    """Each ratio of the experiment, and how far the proved constant is above it."""
    found = []
    for name, constant in claim.constants.items():
        if ratio := Fraction(claim.observed_ratios.get(name, 0)):
            found.append(f"${approximate(ratio, 4)}$ for ${_symbol(name)}$ (gap ${approximate(constant / ratio, 3)}$)")
    return unchecked(
        f"in a float experiment on the scalar problem, the worst ratios of the two sides are {', '.join(found)}. No "
        "valid constant is less; the gap is the factor up to the proved one."
    )


def _remarks(claim: Energy, peano: Consistency | None) -> list[str]:
    checked = (
        "The checker of wsbdf-verify has verified the facts about numbers and matrices. Its Coq export proves the "
        "estimates from them. They are numbered as in Akrivis, Chen and Yu, arXiv:2405.02872."
    )
    remarks = [checked, *convergence_remarks(peano)]
    if _lacks_the_third(claim):
        remarks.append(unchecked(f"Corollary 1.1 is left out because {why_no_third(claim.method)}."))
    return [*remarks, _observed(claim)] if claim.observed_ratios else remarks


def _sharp_document(claim: Energy, peano: Consistency | None, room: Room) -> Document:
    steps, sharp = [ARGUMENT], {found.estimate: found for found in claim.sharp or ()}
    for name in claim.constants:
        blocks: list[Block] = [
            "The program found no smaller constant. This one is the paper's argument, as without the sharp option."
        ]
        if name in sharp:
            blocks = storage_blocks(sharp[name].storage, room, matrices=len(steps) == 1)
        steps.append(Step(f"The {name} estimate.", blocks))
    steps += convergence_steps(claim, peano)
    question = "The stability estimates of Akrivis, Chen and Yu hold with explicit constants."
    remarks = [
        *_remarks(claim, peano),
        *["The certificate and the verbose transcript hold every storage and test exactly."] * (room != EVERYTHING),
    ]
    opening = [*setting(claim.method), weak_form(claim.method)]
    statements = _statements(claim, peano, room)
    return Document(opening, question, steps, claim.verdict, statements, remarks=remarks, is_theorem=True)


def energy_document(claim: Energy, room: Room) -> Document:
    peano = consistency_of(claim)
    if claim.sharp:
        return _sharp_document(claim, peano, room)
    multiplier = claim.multiplier
    pair = [
        Formula(f"{name}(ζ) = {polynomial(p, 'ζ')}") for name, p in (("δ", multiplier.delta), ("κ", multiplier.kappa))
    ]
    briefly = [Step(f"$μ = {numbers(multiplier.mu)}$ meets every condition of Definition 3.1, with", pair)]
    steps = [
        *(multiplier_steps(multiplier, TERMINAL) if room == EVERYTHING else briefly),
        _constants(claim),
        Step("The pair $(α, μ)$.", _identity(claim.main, "G", room)),
        Step("The pair $(δ - c_⋆ κ, κ)$.", _identity(claim.tilde, "G̃", room)),
        Step("The pair $(κ - ĉ_⋆ δ, δ)$.", _identity(claim.hat, "Ĝ", room)),
        _first(claim),
        *(_others(claim, claim.estimates) if claim.estimates else []),
        *convergence_steps(claim, peano),
    ]
    question = (
        f"With $μ = {numbers(multiplier.mu)}$, the stability estimates of Akrivis, Chen and Yu hold with explicit "
        "constants."
    )
    if not claim.estimates:
        question = f"With $μ = {numbers(multiplier.mu)}$, the estimate of Theorem 1.1 holds with an explicit constant."
    opening = [*setting(claim.method), weak_form(claim.method)]
    statements, remarks = _statements(claim, peano, room), _remarks(claim, peano)
    return Document(opening, question, steps, claim.verdict, statements, remarks=remarks, is_theorem=True)
