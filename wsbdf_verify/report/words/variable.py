"""The words for variable steps."""

from fractions import Fraction

from ...proof import Box, Contraction, Cycle, Enclosure, Parabolic, Split, Variable
from ...proof.notation import exact_decimal, number, numbers
from ...proof.variable import Obstacle
from ..document import TERMINAL, Block, Document, Formula, Grid, Room, Step, unchecked
from .origin import setting
from .variable_formula import formula_document, numbering

_FORM: list[Block] = [
    "With steps $τ_n = t_n - t_{n-1}$ and ratios $r_n = τ_n/τ_{n-1}$, the variable-step form keeps $β$, scaled to "
    "$β(1) = 1$. For $u′ + Au = f$, and the polynomial $P$ that interpolates $u$ at $t_{n-q}, …, t_n$, it is",
    Formula("Σ β_j P′(t_{n-q+j}) + A Σ β_j u^{n-q+j} = Σ β_j f^{n-q+j}"),
]
_OBSTACLES: dict[Obstacle, str] = {
    "samples": "in doubles, no form of this kind had a margin even at sampled ratios",
    "proposal": "the best form for sampled ratios is false at some others",
    "multiplier": "the multiplier that was proposed failed its exact tests",
    "cuts": "a form holds at sampled ratios, but its proof needs more cuts of the box than are allowed",
}
_NOTATION = (
    "Let $p$ hold the last $q$ quotients $(u^{k} - u^{k-1})/τ_k$, oldest first. The first sum of the scheme is $w·p$, "
    "with weights $w$ that are rational in the last $q - 1$ ratios. Below, a form $G$ acts on $q - 1$ neighbouring "
    "quotients, and its matrix is $G_0 + Σ (s_k - 1) G_k$, where $s_k$ are the ratios between them. $G^{n}$ is its "
    "value on the newest $q - 1$ quotients after step $n$."
)
_LOSS = "|u^{n} - u^{n-1}|^{2}/τ_n"


def _decimal(value: Fraction) -> str:
    return exact_decimal(value) or number(value)


def _range(ends: Enclosure) -> str:
    low, high = ends
    reciprocal = low * high == 1 and not exact_decimal(low) and exact_decimal(high)
    return f"[{f'1/{_decimal(high)}' if reciprocal else _decimal(low)}, {_decimal(high)}]"


def _count(parts: Split | None) -> int:
    return 1 if parts is None else _count(parts.below) + _count(parts.above)


def _on_the_box(box: Box, old: str, room: Room) -> list[Block]:
    count = _count(box.parts)
    where = "On the box of ratios" if count == 1 else f"On each of {count} parts of the box of ratios"
    scaled = (
        ", with all its rows and columns but the last multiplied by $r_n$," if box.pole_free and old != "r_n" else ""
    )
    shown = room > TERMINAL or len(box.matrices) <= 2
    return [
        f"For all ratios in ${_range(box.interval)}$, $G$ is nonnegative, as it is at the corners, and",
        Formula(f"(w·p, c·p) - G^{{n}} + G^{{n-1}}/{old} ≥ {_decimal(box.margin)} |p|^{{2}}"),
        f"{where}, the matrix of this inequality{scaled} is enclosed by Taylor polynomials of degree {box.degree}. "
        "With the bounds on their rests taken off, every Bernstein coefficient is semidefinite, by exact elimination.",
        *(
            [Grid(f"G_{k}", matrix) for k, matrix in enumerate(box.matrices)]
            if shown
            else [f"The {len(box.matrices)} matrices are in the certificate, and --verbose shows them."]
        ),
    ]


def _contraction(proof: Contraction, room: Room) -> Step:
    blocks = [
        f"Take the weights $c = ({', '.join(map(_decimal, proof.test))})$.",
        *_on_the_box(proof.box, "r_n^{2}", room),
        "So the newest weight in $w$ stays away from 0, and each step can be taken. For $u′ = 0$ we have $w·p = 0$. "
        "Then $τ_n^{2} G^{n}$ falls by a fixed share in each step, and bounds the next difference of $u$. The "
        "differences decay geometrically, and $u$ is bounded.",
    ]
    return Step(f"Zero-stability for ratios in ${_range(proof.box.interval)}$.", blocks)


def _nu(proof: Parabolic) -> str:
    return f"$ν = ({', '.join(map(_decimal, proof.nu))})$"


def _parabolic(proof: Parabolic, room: Room) -> Step:
    inverse = proof.inverse
    blocks: list[Block] = [
        f"Take {_nu(proof)}, let $v^{{n}} = Σ ν_j u^{{n-j}}$, and test the scheme by $v^{{n}} - v^{{n-1}} = τ_n c·p$, "
        "where $c$ holds the $ν_j τ_{n-j}/τ_n$.",
        *_on_the_box(proof.box, "r_n", room),
        "The terms in $A$ do not see the steps. By exact elimination they are at least the growth of "
        "$‖v^{n}‖^{2}/2 + ‖D^{n}‖_{G̃}^{2}$, where $D^{n}$ holds the last differences of $u$, and $G̃$ is semidefinite.",
        Grid("G̃", proof.stiff),
        "By Young's inequality the margin pays for the forcing, at the cost "
        f"${_decimal(proof.forcing)} τ_n |β·f|^{{2}}$. "
        f"Last, a norm that the inverse of $ν$ contracts gives $‖u^{{n}}‖^{{2}} ≤ {_decimal(inverse.memory)} "
        f"Σ_{{j<q}} ‖u^{{j}}‖^{{2}} + {_decimal(inverse.gain)} max_{{l≤n}} ‖v^{{l}}‖^{{2}}$.",
    ]
    return Step(f"The parabolic estimate for ratios in ${_range(proof.box.interval)}$.", blocks)


def _sequence(cycle: Cycle) -> str:
    if len(cycle.ratios) == 1:
        return f"the constant ratio ${_decimal(cycle.ratios[0])}$"
    return f"the ratios ${numbers(cycle.ratios)}$ in turn"


def _cycle(cycle: Cycle, consequence: str) -> Step:
    period = "step" if len(cycle.ratios) == 1 else "period"
    reason = (
        f"For $u′ = 0$, each {period} maps the last $q - 1$ differences of $u$ by one matrix. The Schur-Cohn recursion "
        f"shows that it has an eigenvalue of modulus at least ${_decimal(cycle.growth)}$. {consequence}"
    )
    return Step(f"Take {_sequence(cycle)}.", [reason])


def _where(claim: Variable) -> str:
    return f"for ratios in ${_range(claim.asked)}$" if claim.asked else "for ratios near 1"


def _undecided(notion: str, claim: Variable) -> str:
    where = _where(claim) if claim.asked else "for ratios close enough to 1"
    return f"{notion} is undecided {where}: neither a proof nor a refutation was found."


def _what_stopped(claim: Variable) -> list[str]:
    """A remark for each notion that is undecided. A saved certificate does not hold the reason."""
    notions = zip(("zero-stability", "an energy"), (claim.zero_stable, claim.energy_stable), claim.obstacles)
    advice = " A narrower interval may do." if claim.asked else ""
    return [
        f"The search for {notion} stopped here: {_OBSTACLES[obstacle]}.{advice}"
        for notion, holds, obstacle in notions
        if holds is None and obstacle
    ]


def _zero_stability(claim: Variable) -> str:
    found = []
    if claim.contraction and not claim.parabolic:
        found.append("Only zero-stability is proved, and no estimate for $u′ + Au = f$.")
    if claim.contraction:
        where = _range(claim.contraction.box.interval)
        found.append(f"The form is zero-stable for every sequence of steps with ratios in ${where}$.")
    if claim.unstable:
        found.append(f"Zero-stability fails for {_sequence(claim.unstable)}: some solution of $u′ = 0$ is unbounded.")
    if claim.zero_stable is None:
        found.append(_undecided("Zero-stability", claim))
    return " ".join(found)


def _estimate(claim: Variable) -> list[Block]:
    blocks: list[Block] = []
    if proof := claim.parabolic:
        blocks += [
            "The parabolic estimate holds, by an energy with a margin, for every sequence of steps with ratios in "
            f"${_range(proof.box.interval)}$. "
            f"Let $A$ be self-adjoint and nonnegative, and $‖u‖^{{2}} = (Au, u)$. With {_nu(proof)}, "
            f"a step adds at most ${_decimal(proof.forcing)} τ_n |β·f|^{{2}}$ to the modified energy",
            Formula("E^{n} = ‖Σ ν_j u^{n-j}‖^{2}/2 + τ_n G^{n} + ‖D^{n}‖_{G̃}^{2}"),
            f"Without forcing, a step lowers it by at least ${_decimal(proof.box.margin)} {_LOSS}$, which is the "
            "margin. Its three terms are nonnegative, and for all $n ≥ q$",
            Formula(
                f"‖u^{{n}}‖^{{2}} ≤ {_decimal(proof.constant)} (Σ_{{j<q}} ‖u^{{j}}‖^{{2}} + E^{{q-1}} + "
                "Σ_{q≤l≤n} τ_l |β·f|^{2})"
            ),
        ]
    if claim.unbounded:
        blocks.append(
            f"For {_sequence(claim.unbounded)}, there is no energy with a margin: none is nonnegative and, without "
            f"forcing, falls by a fixed positive multiple of ${_LOSS}$ in each step. An energy without a margin is "
            "not excluded."
        )
    if claim.energy_stable is None:
        blocks.append(_undecided("An energy with a margin", claim))
    if claim.parabolic and claim.unstable:
        blocks.append("The estimate weighs the differences by the steps, so it need not share zero-stability's range.")
    return blocks


def _pasted(steps: int, order: int | None) -> str:
    """The remark on a formula with variable steps, whose terms together have this order on every grid."""
    others = f" With its other terms, the scheme has order {order} there." if order not in (None, steps) else ""
    return unchecked(
        "the formula that was given is the form at the top, with each ratio read as a step over the one before. An "
        f"exact comparison finds that it keeps $β$, and that $α$ and $β$ have order {steps} on every grid.{others}"
    )


def _remarks(claim: Variable) -> list[str]:
    proved = []
    if claim.contraction:
        proved.append("zero-stability")
    if claim.parabolic:
        proved.append("the parabolic estimate with its energy")
    remarks = []
    if proved:
        remarks.append(
            "The checker of wsbdf-verify confirms the matrix inequalities. Its Coq export proves "
            f"{' and '.join(proved)}, from the interpolating polynomial on."
        )
    if claim.unstable or claim.unbounded:
        remarks.append(
            unchecked("the step from the eigenvalue of a refutation, which the checker confirms, to its conclusion.")
        )
    if claim.method.problem and claim.method.problem.on_grid is not None:
        remarks.append(_pasted(claim.method.steps, claim.grid_order))
    return [*_what_stopped(claim), *remarks]


def variable_document(claim: Variable, room: Room) -> Document:
    if claim.formula:
        return formula_document(claim, claim.formula)
    has_proof = bool(claim.contraction or claim.parabolic)
    steps = []
    if has_proof:
        steps.append(Step("Notation.", [_NOTATION]))
    if claim.contraction:
        steps.append(_contraction(claim.contraction, room))
    if claim.unstable:
        steps.append(_cycle(claim.unstable, "So some solution is unbounded."))
    if claim.parabolic:
        steps.append(_parabolic(claim.parabolic, room))
    if claim.unbounded:
        consequence = (
            f"Its square exceeds the growth of the steps, so ${_LOSS}$ is unbounded for some "
            "solution. An energy with a margin would bound it."
        )
        if claim.unbounded == claim.unstable:
            steps.append(Step("The same eigenvalue, for the energy.", [consequence]))
        else:
            steps.append(_cycle(claim.unbounded, consequence))
    return Document(
        [*setting(claim.method), *_FORM, *numbering(claim.method.problem)],
        f"This form is zero-stable {_where(claim)}.",
        steps,
        claim.verdict,
        [_zero_stability(claim), *_estimate(claim)],
        remarks=_remarks(claim),
        is_theorem=has_proof,
    )
