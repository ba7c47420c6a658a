"""The words for a designed method."""

from fractions import Fraction

from ...proof import Design
from ...proof.notation import number, numbers
from ..document import EVERYTHING, Block, Document, Room, Step, Table
from .multipliers import multiplier_steps
from .origin import setting
from .signs import within
from .stability import stability_document


def design_document(claim: Design, room: Room) -> Document:
    stability, q = claim.stability, claim.method.steps
    damping, parasitic, error = map(number, (claim.damping, claim.parasitic, claim.error_bound))
    bounds = (
        f"The Schur-Cohn recursion puts all roots of $β(Dζ)$ with $D = {damping}$, and of $α(Rζ)/(Rζ - 1)$ with "
        f"$R = {parasitic}$, inside the unit circle."
    )
    steps = [*stability_document(stability, room).steps, Step("The roots meet their bounds.", [bounds])]
    mu = f"${numbers(claim.multiplier.mu)}$"
    briefly = Step(f"{mu} meets every condition of Definition 3.1 for a multiplier.", [])
    steps += multiplier_steps(claim.multiplier, room) if room == EVERYTHING else [briefly]
    constant = stability.error_constant or Fraction(0)
    rows = [
        ["order", str(q)],
        ["angle in degrees", f"${within(stability.angle, 10**4)[2:]}$" if stability.angle else "none"],
        ["error constant", f"${within((constant, constant), 6)[2:]}$, within $±{error}$"],
        ["roots of $β$", f"moduli below ${damping}$"],
        ["other roots of $α$", f"moduli below ${parasitic}$"],
    ]
    conclusion: list[Block] = [
        f"The method has the multiplier {mu}, and these properties:",
        Table(["", ""], rows),
        "That this angle is the widest within the bounds is not claimed.",
    ]
    question = f"The method has order {q}, a stable sector and a multiplier, within the three bounds."
    return Document(setting(claim.method), question, steps, claim.verdict, conclusion)
