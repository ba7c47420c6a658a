"""The words for the constant K of an implicit-explicit pair."""

from decimal import ROUND_FLOOR

from ...exact.circle import real_part
from ...exact.polynomials import vector
from ...methods.families import pair_name
from ...methods.method import explicit_order, extrapolated, polynomials
from ...proof import Absorption, Imex, Method, Peak, Pole, Vector
from ...proof.notation import approximate, interval, number, numbers, polynomial
from ..document import TERMINAL, Block, Document, Formula, Room, Step, unchecked
from .origin import setting
from .signs import argue, within
from .storage import ARGUMENT, storage_blocks

# The hints by which a claim says that the search is at fault for a missing estimate.
TOO_MANY_STEPS = "The method has more steps than the search for the stability estimate takes"
NO_PROPOSAL = (
    "The search for the stability estimate failed: its semidefinite program runs in doubles, and gave no proposal that "
    "passes the exact check."
)


def _typed(method: Method, gamma: Vector) -> bool:
    """Whether this explicit half stood in the user's equation."""
    return bool(method.problem and method.problem.gamma == gamma)


def pair_setting(method: Method, gamma: Vector) -> list[Block]:
    source = ", by extrapolation," if gamma == extrapolated(method) and not _typed(method, gamma) else ""
    return [
        *setting(method, pair_name(method, gamma)),
        f"Its explicit half{source} is",
        Formula(f"γ(ζ) = {polynomial(gamma, 'ζ')}"),
    ]


def _peak(claim: Imex, peak: Peak, room: Room) -> list[Step]:
    real, (low, high) = vector(real_part(*polynomials(claim.method))), map(number, peak.value)
    blocks: list[Block] = [
        f"With $U = {high}$, let $P = U^{{2}}|β|^{{2}} - |γ|^{{2}}$ and $Q = U^{{2}} H - |γ|^{{2}}|α|^{{2}}$. "
        "It is enough that $P ≥ 0$ everywhere, and $Q ≥ 0$ where $R < 0$."
    ]
    for k, part in enumerate(peak.cover):
        name = "P" if k == 0 else "R" if part.polynomial == real else "Q"
        blocks.append(f"${name} ≥ 0$ on ${interval(part.interval)}$.")
        blocks += argue(part, name, room) if room > TERMINAL else []
    reached = f"At $x = {number(peak.point)}$ that ratio is at least $({low})^{{2}}$."
    return [Step(f"$K ≥ {low}$.", [reached]), Step(f"$K ≤ {high}$.", blocks)]


def _pole(pole: Pole) -> Step:
    ratio = "$|γ|^{2}/|β|^{2}$ is unbounded" if pole.stiff else "$|γ|^{2}|α|^{2}/H$ is unbounded where $R < 0$,"
    witness = (
        f"Witness: {ratio} beside a zero of ${polynomial(pole.tangent.factor)}$ in "
        f"${interval(pole.tangent.rest.interval)}$."
    )
    return Step("$K$ is infinite.", [witness, "The denominator vanishes there to a higher order than the numerator."])


def _cited_bound(claim: Imex) -> str:
    # TeX cannot break the DOI, so it stands early in the first line.
    theorem = "the theorem (doi:10.1007/s002110050429) of Akrivis, Crouzeix and Makridakis"
    if not (claim.stability.a0_stable and claim.stability.damped):
        return unchecked(f"{theorem} does not apply to this implicit half.")
    if claim.K is None:
        return unchecked(f"{theorem} admits no explicit part of the size of $A$, as $K$ is infinite.")
    return unchecked(
        f"by {theorem}, the scheme is stable for small steps if $‖N(v) - N(w)‖_⋆ ≤ λ‖v - w‖ + C|v - w|$ with "
        f"$λ < {approximate(1 / claim.K[1], 10, ROUND_FLOOR)} ≤ 1/K$."
    )


def _implicit_half(claim: Imex) -> str:
    if not claim.stability.a0_stable:
        return "The implicit half is not A(0)-stable."
    return f"The implicit half is A(0)-stable{' and' if claim.stability.damped else ', but not'} damped at infinity."


def _absorption_steps(found: Absorption, room: Room) -> list[Step]:
    output, start, gain = map(number, (found.output, found.start, found.gain))
    result = Formula(f"{output}|u^{{n}}|^{{2}} + τ Σ_{{k≥q}} ‖u^{{k}}‖^{{2}} ≤ {start} S + Γ τ Σ ‖g^{{l}}‖_⋆^{{2}}")
    absorbed = (
        "With $t = λ/T$, Young's inequality gives $‖g‖_⋆^{2} ≤ tT^{2}‖u‖^{2} + 2(ρ^{2}|u|^{2} + F^{2})/(1 - t)$. As "
        "$T^{2}Γ ≤ 1$, the left side absorbs the first term. As $γ_q = 0$, the term in $ρ$ holds older values only, "
        "and Gronwall's lemma takes it for every $τ$."
    )
    blocks = [f"With the gain $Γ = {gain}$, it gives", result, *storage_blocks(found.storage, room, matrices=False)]
    return [ARGUMENT, Step("The explicit part as a forcing.", blocks), Step("It is absorbed.", [absorbed])]


def _theorem(found: Absorption) -> list[Block]:
    return [
        "Let the pair step $u′ + Au = g$, with $A$ self-adjoint and positive for the norm $|u|$. Let "
        "$‖u‖^{2} = (Au, u)$, with the dual norm $‖g‖_⋆$, and let the explicit part have "
        f"$‖g^{{l}}‖_⋆ ≤ λ‖u^{{l}}‖ + ρ|u^{{l}}| + F_l$ for some $0 ≤ λ < T = {number(found.tolerated)}$. Then for "
        "every $τ > 0$,",
        Formula("|u^{n}|^{2} + τ Σ_{0≤k≤n} ‖u^{k}‖^{2} ≤ D exp(Dρ^{2}nτ) (S + τ Σ_{l<n} F_l^{2})"),
        f"with $D = {number(found.constant)}/(1 - λ/T)^{{2}}$ and "
        "$S = Σ_{j<q} (|u^{j}|^{2} + τ‖u^{j}‖^{2})$.",
    ]


def _no_theorem(claim: Imex) -> str:
    """What is proved in its place, and why. A claim about K alone, such as the atlas makes, has no reason."""
    proved = "the order and the constants $K$, $c$ and $k$" if claim.tolerance else "the order and the constant $K$"
    only = f"Only {proved} are proved, and no stability estimate"
    if not (claim.stability.a0_stable and claim.stability.damped):
        return f"{only}: one is sought only if the implicit half is A(0)-stable and damped."
    if claim.K is None:
        return f"{only}: one is sought only if $K$ is finite."
    if any(hint.startswith(TOO_MANY_STEPS) for hint in claim.hints):
        return f"{only}: {claim.method.steps} steps are too many for the search."
    if NO_PROPOSAL in claim.hints:
        return f"{only}: the search in doubles found none, which does not show that there is none."
    return f"{only}."


def imex_document(claim: Imex, room: Room) -> Document:
    reduction = (
        "At $ζ = e^{iφ}$ and $x = cos φ$, let $R = Re α(ζ) β(1/ζ)$ and $H = |α|^{2}|β|^{2} - R^{2}$. The supremum of "
        "$|sγ/(α + sβ)|^{2}$ over $s > 0$ is $|γ|^{2}/|β|^{2}$ where $R ≥ 0$, and $|γ|^{2}|α|^{2}/H$ where $R < 0$."
    )
    explicit = explicit_order(claim.method, claim.gamma)
    orders = f"The implicit half has order {claim.stability.order}, and the explicit half {explicit}."
    steps = [
        Step(f"The pair has order {claim.order}.", [orders]),
        Step("$K^{2}$ is the supremum of a ratio in $x$.", [reduction]),
    ]
    steps += _peak(claim, claim.constant, room) if isinstance(claim.constant, Peak) else [_pole(claim.constant)]
    value = f"$K {within(claim.K, 10**4)}$" if claim.K else "$K$ is infinite"
    conclusion: list[Block] = [
        f"The pair has order {claim.order}. With $K = sup |sγ/(α + sβ)|$ over $s > 0$ and $|ζ| = 1$, {value}.",
        _implicit_half(claim),
    ]
    remarks = [_cited_bound(claim)]
    if claim.tolerance and claim.c and claim.bound is not None:
        found, mu = claim.tolerance, f"$μ = {numbers(claim.tolerance.multiplier.mu)}$"
        places = (
            f"Sign proofs on $[-1, 1]$ give the lower end for $c$ and the upper end for $k$. The points "
            f"$x = {number(found.coercivity.point)}$ and $x = {number(found.gain.point)}$ give the other ends."
        )
        steps.append(Step(f"{mu} meets every condition of Definition 3.1.", [places]))
        least, most = (-end for end in reversed(found.gain.value))
        conclusion += [
            f"For {mu}, on the unit circle,",
            Formula(f"c = min Re β/μ {within(claim.c)}"),
            Formula(f"k^{{2}} = max |γ/μ|^{{2}} {within((least, most))}"),
        ]
        bound = f"$λ < {approximate(claim.bound, 10, ROUND_FLOOR)} ≤ c/k$"
        remarks.append(unchecked(f"the energy technique, with $N$ taken at the extrapolated value, needs {bound}."))
    question = "The order and the constant $K$ of the pair are as stated at the end."
    if claim.absorption:
        question = "The pair has the order, the constant $K$ and the stability estimate that are stated at the end."
        steps += _absorption_steps(claim.absorption, room)
        conclusion += _theorem(claim.absorption)
        checked = (
            "The checker of wsbdf-verify has verified the facts about numbers and matrices. Its Coq export proves the "
            "estimate for $0 ≤ λ < T$ from them."
        )
        remarks.insert(0, checked)
    else:
        conclusion.insert(0, _no_theorem(claim))
    opening, is_theorem = pair_setting(claim.method, claim.gamma), claim.absorption is not None
    return Document(opening, question, steps, claim.verdict, conclusion, remarks=remarks, is_theorem=is_theorem)
