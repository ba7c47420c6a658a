"""The words for the step from a smooth solution to the error estimate."""

from decimal import ROUND_CEILING

from ...methods.method import order
from ...methods.peano import Consistency, consistency
from ...proof import Energy, Method
from ...proof.notation import equals, power
from ..document import Block, Formula, Room, Step


def why_no_convergence(method: Method) -> str:
    """Empty if there is a theorem."""
    if not order(method):
        return "Convergence is left out: the method is not consistent."
    if method.problem and not method.problem.has_a_given_forcing:
        return (
            "Convergence is left out: the scheme's forcing is not a given function, taken with the operator's weights."
        )
    return ""


def consistency_of(claim: Energy) -> Consistency | None:
    """None where there is no theorem on convergence."""
    return consistency(claim.method) if "error" in claim.constants and not why_no_convergence(claim.method) else None


def convergence_steps(claim: Energy, found: Consistency | None) -> list[Step]:
    if found is None:
        return []
    p, q = order(claim.method), claim.method.steps
    slope = f"{p}β_j {power('(j - x)', p - 1)}" if p > 1 else "β_j"
    integral = f"Exact integration gives $∫|K_{{{p}}}| = c$."
    if not found.exact:
        integral = f"The moduli of its Bernstein coefficients, piece by piece, give $∫|K_{{{p}}}| ≤ c$."
    blocks: list[Block] = [
        "Let $d$ be the consistency error of the step that begins at $t$, and $φ = (u, v)$ for a test $v$. By the "
        "differential equation, $τ(d, v) = Σ (α_j φ(t + jτ) - τβ_j φ′(t + jτ))$. The method has order "
        f"{p}, so Taylor's theorem gives, with the integral over $[0, {q}]$ and the Peano kernel $K_{{{p}}}$,",
        Formula(f"(d, v) = τ^{{{p}}} ∫ K_{{{p}}}(x) φ^{{({p + 1})}}(t + xτ) dx"),
        Formula(f"{p}! K_{{{p}}}(x) = Σ_{{j>x}} (α_j {power('(j - x)', p)} - {slope})"),
        f"{integral} So the error estimate holds with $D = cM_{{{p + 1}}}$.",
    ]
    return [Step("Convergence.", blocks)]


def convergence_statement(claim: Energy, found: Consistency | None, room: Room) -> list[Block]:
    if found is None:
        return [reason] if (reason := why_no_convergence(claim.method)) else []
    p = order(claim.method)
    top, problem = f"M_{{{p + 1}}}", claim.method.problem
    has_a_mass = problem is not None and problem.left != f"{problem.solution}′"
    equation = "the differential equation, with its factor on $u′$," if has_a_mass else "$u′ + Au = f$"
    return [
        f"Convergence: let $u$ solve {equation} on $[0, T]$ and have {p + 1} derivatives there, with "
        f"$‖u^{{({p + 1})}}‖_⋆ ≤ {top}$. Take $f^{{l}} = f(lτ)$ and $e^{{n}} = u(nτ) - u^{{n}}$, with $D_0$ as above. "
        f"Then for $nτ ≤ T$, with $c {equals(found.constant, room, ROUND_CEILING)}$,",
        Formula(f"|e^{{n}}| + τ^{{1/2}}‖e^{{n}}‖ ≤ C_4 (D_0 + c T^{{1/2}} {top}) τ^{{{p}}}"),
    ]


def convergence_remarks(found: Consistency | None) -> list[str]:
    if found is None:
        return []
    return [
        "The number $c$ is computed exactly from $α$ and $β$. It is no part of the certificate, so the checker has not "
        "verified it. The Coq export proves convergence with this $c$."
    ]
