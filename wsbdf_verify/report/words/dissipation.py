"""The words for energy dissipation in a gradient flow."""

from dataclasses import replace

from flint import fmpq_poly

from ...exact.circle import roots_inside
from ...exact.polynomials import vector
from ...multipliers.conditions import pair_conditions
from ...proof import Balance, Combination, Decay, Dissipation, Obstruction
from ...proof.notation import number, numbers, polynomial
from ...subjects.dissipation.splitting import Splitting, search_pair, split
from ..document import Block, Document, Formula, Grid, Room, Step, Table, unchecked
from .dissipation_scheme import flow_theorem, saved_condition, terms_table
from .dissipation_solved import solved_step
from .dissipation_text import names_of
from .imex import pair_setting
from .origin import setting
from .search import affine_ending, combination_blocks
from .signs import argue, relation, within

_CONDITIONS = "no zero with $|z| ≤ 1$, and $Re a(z) ν(1/z) > 0$ and $Re b(z) ν(1/z) ≥ 0$ on the circle"
_TESTED = (
    "Scale the pair to $β(1) = 1$, and write its polynomials in the lag $z = 1/ζ$. Let $d^{n} = u^{n} - u^{n-1}$, "
    "$v^{n} = Σ ν_j u^{n-j}$ and $w = v^{n} - v^{n-1}$, and let $a = α/(1 - z)$ and $b = (β - (1 + z)ν/2)/(1 - z)$. "
    "Then"
)
_TESTED_IN_GENERAL = (
    "Let the linear term $k$ have the operator $B_k$ and the weights $ρ_k$, as a polynomial in the lag $z$, and let "
    "$‖v‖_k^{2} = (B_k v, v)$. Let $d^{n} = u^{n} - u^{n-1}$, $v^{n} = Σ ν_j u^{n-j}$ and $w = v^{n} - v^{n-1}$, "
    "and let $b_k = (ρ_k - ρ_k(1)(1 + z)ν/2)/(1 - z)$. Then"
)
_IDENTITY = "(a·d, w)/τ + (‖v^{n}‖^{2} - ‖v^{n-1}‖^{2})/2 + ⟨b·d, w⟩ + (γ·N(u), w) = 0"


def _in_the_lag(name: str, p: fmpq_poly, size: int) -> Formula:
    return Formula(f"{name}(z) = {polynomial(vector(p, size)[::-1], 'z')}")


def _terms(count: int) -> str:
    return "one term" if count == 1 else f"at most {count} terms"


def _conditions(claim: Dissipation, parts: Splitting, room: Room) -> list[Step]:
    inside = roots_inside(parts.nu, parts.size - 1)
    why = "The Schur-Cohn recursion decides that." if claim.nu and claim.nu[0] else "Witness: $ν(0) = 0$."
    steps = [Step(f"{'' if inside else 'Fails: '}$ν$ has no zero with $|z| ≤ 1$.", [why])]
    for name, p, sign in zip("ab", (parts.a, parts.b), claim.signs):
        letter = name.upper()
        blocks: list[Block] = [
            _in_the_lag(name, p, parts.size),
            Formula(f"{letter}(x) = {polynomial(sign.polynomial)}"),
        ]
        title = f"${letter} = Re {name}(z) ν(1/z) {relation(sign)}$ on the circle, where $x = Re z$."
        steps.append(Step(("" if sign else "Fails: ") + title, blocks + argue(sign, letter, room)))
    return steps


def _cost(balance: Balance, parts: Splitting) -> list[Block]:
    s, t = map(number, balance.weights)
    rest = f" + {s}|w|^{{2}} + |e·d|^{{2}}/{s}" if "/" not in s else f" + ({s})|w|^{{2}} + |e·d|^{{2}}/({s})"
    return [
        "$Φ(v^{n}) - Φ(v^{n-1}) ≤ (N(v^{n-1}), w) + L|w|^{2}/2$, and $N(v^{n-1})$ is within "
        "$L(Σ|g_j| |d^{n-j}| + |e·d|)$ of $γ·N(u)$, where $g = (γ - z)/(1 - z)$ and $e = z(1 - ν)/(1 - z)$. By Young's "
        f"inequality with the weight $t = {t}$, the change of $Φ$ exceeds $(γ·N(u), w)$ by at most $LW/2$, with",
        Formula(f"W = |w|^{{2}} + Σ|g_j| (t|w|^{{2}} + |d^{{n-j}}|^{{2}}/t){rest if parts.e else ''}"),
    ]


def _decay(decay: Decay, balance: Balance, parts: Splitting) -> list[Step]:
    forms: list[Block] = [
        f"Exact elimination shows that $(a·d, w) - rW/2$, with $r = {number(decay.step_bound)}$, is at least the "
        "growth "
        "of $|D^{n}|_G^{2}$, and $⟨b·d, w⟩$ at least that of $‖D^{n}‖_{G̃}^{2}$, and that both forms are nonnegative.",
        Grid("G", decay.inner),
        Grid("G̃", decay.stiff),
    ]
    return [Step("The explicit part.", _cost(balance, parts)), Step("Both products telescope.", forms)]


def _balance(claim: Dissipation, balance: Balance, parts: Splitting) -> list[Step]:
    """For any list of linear terms. A function that a pasted scheme lacks is left out."""
    has_lipschitz = claim.flow is None or claim.flow.gamma is not None
    has_newest = claim.flow is None or bool(claim.flow.newest)
    identity = "Σ_k (ρ_k(1) (‖v^{n}‖_k^{2} - ‖v^{n-1}‖_k^{2})/2 + (B_k b_k·d, w))"
    cost = _cost(balance, parts)
    if has_lipschitz:
        identity += " + (γ·N(u), w)"
    elif not parts.e:
        cost = ["No function needs a Lipschitz constant, so take $L = 0$ and $W = |w|^{2}$."]
    else:
        letters = f"$g = 0$, $e = z(1 - ν)/(1 - z)$ and $t = {number(balance.weights[1])}$"
        cost[0] = f"No function needs a Lipschitz constant, so take $L = 0$. With {letters}, let"
    if has_newest:
        identity += " + (K(v^{n}), w)"
        cost.append(
            "If $K = Ψ′$ and $K′ ≥ -l$, the change of $Ψ$ exceeds $(K(v^{n}), w)$ by at most $l|w|^{2}/2 ≤ lW/2$."
        )
    if claim.flow and claim.flow.forcing:
        cost.append("A constant forcing is the derivative of a linear part of the energy, and costs nothing.")
    shares: list[Block] = [
        "Let $W_k$ be $W$ in the seminorm $‖·‖_k$. Exact elimination shows that $(B_k b_k·d, w) - r_k W_k/2$ is at "
        "least the growth of $Σ (G_k)_{ij} (B_k D_i, D_j)$, where $D$ holds the last differences, and that $G_k$ is "
        "semidefinite."
    ]
    for k, share in enumerate(balance.shares):
        b = polynomial(vector(parts.of_row(share.row), parts.size)[::-1], "z")
        shares.append(Formula(f"b_{{{k}}}(z) = {b}, r_{{{k}}} = {number(share.rate)}"))
        shares += [Grid(f"G_{{{k}}}", share.matrix)] if share.matrix else []
    demand = "L + l" if has_newest else "L"
    return [
        Step("Test the scheme by $w$.", [_TESTED_IN_GENERAL, Formula(f"{identity} = 0")]),
        Step("What the functions cost.", cost),
        Step("Each linear term pays its share.", shares),
        Step("The shares cover the cost.", [f"$W$ is a sum of squares, so they do if $Σ r_k B_k ≥ {demand}$."]),
    ]


def _obstruction(claim: Dissipation, obstruction: Obstruction, room: Room) -> Step:
    title = f"No $ν$ with {_terms(obstruction.length + 1)} meets the conditions."
    if obstruction.reason == "explicit":
        reason = "By the maximum principle they would give $Re b(0)/ν(0) ≥ 0$, but $β_q = 0$ makes that $-1/2$."
        return Step(title, [reason])
    if obstruction.reason == "root-condition":
        reason = (
            "By the maximum principle they would give $β/((1 - z)ν) = b/ν + (1 + z)/(2 - 2z)$ a positive real part for "
            "$|z| < 1$. So $β$ would have no zero there, and no multiple one on the circle. Miller's "
            "recursion finds one."
        )
        return Step(title, [reason])
    if not isinstance(obstruction.evidence, Combination):
        return Step(
            title, ["They would leave $a$ without a zero in $|z| ≤ 1$, but the Schur-Cohn recursion finds one."]
        )
    opening = (
        "Write $ν$ as a positive multiple of $1 - Σ μ_j z^{j}$. Up to positive factors, and a factor $1 + x$ if "
        "$β(-1) = 0$, $Re a(z) ν(1/z)$ and $Re b(z) ν(1/z)$ are then polynomials $g$ and $P$ in $x$ that are affine "
        "in $μ$"
    )
    weak, strict, degree = search_pair(claim.method, claim.gamma, obstruction.length)
    blocks = affine_ending(opening, pair_conditions(weak, strict, obstruction.length, degree), room)
    return Step(title, [*blocks, *combination_blocks(obstruction.evidence, room), "That is a contradiction."])


def _pair_theorem(decay: Decay, nu: str) -> list[Block]:
    count = len(decay.inner)
    forms = " + |D^{n}|_G^{2}/τ + ‖D^{n}‖_{G̃}^{2}" if count else ""
    last = "the last difference" if count == 1 else f"the last {count} differences"
    first, second = (within(margin.value, 12) for margin in decay.margins)
    return [
        "Let $E(u) = ‖u‖^{2}/2 + Φ(u)$ and $‖u‖^{2} = (Au, u)$, for $u′ + Au + N(u) = 0$ with $A$ self-adjoint and "
        "nonnegative. $N = Φ′$ is treated explicitly, and has the Lipschitz constant $L$. "
        f"With {nu} and $τL ≤ {number(decay.step_bound)}$, no step increases",
        Formula(f"E(Σ ν_j u^{{n-j}}){forms}"),
        *([f"Here $D^{{n}}$ holds {last} of $u$, oldest first, and both forms are nonnegative."] if count else []),
        f"The margins on the circle are $min Re a(z) ν(1/z) {first}$ and $min Re b(z) ν(1/z) {second}$.",
    ]


def _general_theorem(claim: Dissipation, nu: str) -> list[Block]:
    """For a certificate, which holds the rows but no letters."""
    return [
        "Let each $B_k$ be self-adjoint and nonnegative, let $N = Φ′$ have the Lipschitz constant $L$, and let "
        f"$K = Ψ′$ have $K′ ≥ -l$ with $l ≥ 0$. With {nu} and $v^{{n}} = Σ ν_j u^{{n-j}}$, let the scheme be",
        Formula("Σ_k B_k ρ_k·u + γ·N(u) + K(v^{n}) = 0"),
        "If $Σ r_k B_k ≥ L + l$, no step increases",
        Formula("Σ_k ρ_k(1)(B_k v^{n}, v^{n})/2 + Φ(v^{n}) + Ψ(v^{n}) + Σ_{k,i,j} (G_k)_{ij} (B_k D_i, D_j)"),
        "Here $D$ holds the last differences of $u$, oldest first, and the last sum is nonnegative.",
    ]


def _rows(claim: Dissipation, balance: Balance) -> list[Block]:
    rows = [[str(k), f"${numbers(s.row)}$", f"${number(s.rate)}$"] for k, s in enumerate(balance.shares)]
    return [
        f"A scheme has a function with the weights $γ = {numbers(claim.gamma)}$, oldest first, and the linear terms",
        Table(["$k$", "weights $ρ_k$", "rate $r_k$"], rows),
    ]


def _own_letters(claim: Dissipation) -> list[str]:
    """How the letters of the steps meet those of a pasted scheme."""
    if claim.flow is None:
        return []
    roles = ["$u$ is the solution"]
    if claim.balance is None:
        roles += ["$τ$ the step", "$A$ the operator of the term 1"]
    if claim.flow.gamma:
        roles.append("$N = Φ′$ the function with the weights $γ$ and the Lipschitz constant $L$")
    if claim.flow.newest:
        roles.append("$K$ the function at the newest value")
    sentence = f"The steps use letters of their own: {', '.join(roles)}."
    if claim.nu:
        sentence += f" Take $ν = {numbers(claim.nu)}$."
    if any(part.subject.taken == "once" for part in claim.flow.lipschitz):
        sentence += " Read $N(γ·u)$ for $γ·N(u)$; it has the same bound, since $γ·u = u^{n-1} + g·d$."
    return [sentence]


def _for_a_pair(claim: Dissipation, room: Room) -> tuple[str, list[Step], list[Block]]:
    """The question, the steps and the conclusion."""
    conditions = f"A multiplier $ν$ must have {_CONDITIONS}."
    steps = [Step("Test the scheme by $w$.", [_TESTED, Formula(_IDENTITY), conditions])]
    if claim.nu is None:
        count = _terms(claim.none_up_to or 0)
        question = f"Some $ν$ with {count} meets the conditions for the dissipation of energy."
        conclusion: list[Block] = [
            f"The pair has no multiplier $ν$ with {count} for the dissipation of energy, as step 1 defines one. "
            "A proof of another form may still exist."
        ]
    else:
        parts, nu = split(claim.method, claim.gamma, claim.nu), f"$ν = {numbers(claim.nu)}$"
        question = f"{nu} meets the conditions under which the pair dissipates a modified energy."
        steps += _conditions(claim, parts, room)
        conclusion = [f"{nu} does not meet the conditions."]
        if claim.decay and claim.payments:
            steps += _decay(claim.decay, claim.payments, parts)
            conclusion = _pair_theorem(claim.decay, nu)
    if claim.obstruction:
        steps.append(_obstruction(claim, claim.obstruction, room))
    return question, steps, conclusion


def dissipation_document(claim: Dissipation, room: Room) -> Document:
    names, remark = names_of(claim), "The Coq export of wsbdf-verify proves the whole statement from these matrices."
    if claim.balance and claim.nu:
        opening = setting(claim.method) if claim.flow else _rows(claim, claim.balance)
        question = f"With $ν = {numbers(claim.nu)}$, the scheme dissipates a modified energy under some condition."
        steps = _balance(claim, claim.balance, split(claim.method, claim.gamma, claim.nu))
        conclusion = _general_theorem(claim, f"$ν = {numbers(claim.nu)}$")
    else:
        opening = pair_setting(claim.method, claim.gamma)
        question, steps, conclusion = _for_a_pair(claim, room)
    if claim.flow and claim.condition:
        opening += terms_table(claim, claim.flow, names)
        steps[0] = replace(steps[0], blocks=[*_own_letters(claim), *steps[0].blocks])
        conclusion = flow_theorem(claim, claim.flow, claim.condition, names)
    elif claim.balance or claim.condition:
        conclusion += saved_condition(claim.condition, names)
    if claim.condition:
        steps += solved_step(claim.condition, names)
        remark = (
            "The Coq export of wsbdf-verify proves the statement for any forms that meet the condition of the proof. "
            "The checker proves, for numbers, that each solved form implies that condition."
        )
    if claim.proved and claim.none_up_to:
        conclusion.append(f"No $ν$ with {_terms(claim.none_up_to)} meets the conditions of this proof.")
    remarks = [remark] if claim.proved else []
    if claim.condition and claim.condition.cases and claim.condition.supply.operators:
        remarks.append(unchecked("the step from numbers to operators, which is the spectral theorem."))
    return Document(opening, question, steps, claim.verdict, conclusion, remarks=remarks, is_theorem=claim.proved)
