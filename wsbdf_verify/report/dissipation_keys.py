"""The rates and the conditions of a dissipation as plain text, for JSON."""

from typing import Any

from ..proof import Dissipation
from ..proof.notation import number
from ..proof.origin import unmarked
from .words.dissipation_scheme import energy_text, term_text
from .words.dissipation_text import case_text, names_of, sum_text, unsolved_text

_GENERAL_ENERGY = "E(u) = Σ ρ_k(1)(B_k u, u)/2 + Φ(u) + Ψ(u)"


def flow_keys(claim: Dissipation) -> dict[str, Any]:
    """In the user's letters; without a pasted scheme, in those of the theorem."""
    if claim.payments is None:
        return dict.fromkeys(("rates", "condition", "solved_conditions", "rate_condition", "energy"))
    shares, names = claim.payments.shares, names_of(claim)
    if condition := claim.condition:
        solved, unsolved = [case_text(case, names) for case in condition.cases], unsolved_text(condition, names)
        terms = [(term_text(s.row, b, names), sum_text(b, names)) for s, b in zip(shares, condition.operators)]
        energy = energy_text(claim.flow, condition, names) if claim.flow else _GENERAL_ENERGY
    elif claim.decay:
        terms, solved = [("u′", "1/τ"), ("Au", "A")], [f"τL ≤ {number(claim.decay.step_bound)}"]
        unsolved, energy = solved[0], "E(u) = (Au, u)/2 + Φ(u)"
    else:
        terms, solved = [(f"B_{k} ρ_{k}·u", f"B_{k}") for k in range(len(shares))], []
        unsolved, energy = "Σ r_k B_k ≥ L + l", _GENERAL_ENERGY
    return {
        "rates": [
            {"term": unmarked(term), "rate": s.rate, "operator": unmarked(operator), "row": s.row, "G": s.matrix}
            for (term, operator), s in zip(terms, shares)
        ],
        "condition": unmarked(solved[0] if solved else unsolved),
        "solved_conditions": list(map(unmarked, solved)),
        "rate_condition": unmarked(unsolved),
        "energy": unmarked(energy),
    }
