"""The dissipation theorem for one scheme: its numbers, and the library's theorem applied to them."""

from fractions import Fraction
from math import floor

from ...errors import InputError
from ...exact.polynomials import vector
from ...proof import Balance, Dissipation, Share, Vector
from ...subjects.dissipation.splitting import scaled_pair, split
from .terms import exact, exact_row, exact_rows, listing

DISSIPATION_LIBRARY = ["setting", "dissipation_statements", "forms", "dissipation"]


def _term(k: int, share: Share, steps: int) -> str:
    row = (Fraction(0),) * (steps + 1 - len(share.row)) + share.row
    return (
        f"Definition term_{k} : term := {{|\n  weights := {exact_row(row)};\n  paid := {exact(share.rate)};\n"
        f"  stored := {exact_rows(share.matrix, steps - 1)} |}}."
    )


def _witness(balance: Balance, gamma: Vector) -> int:
    """A size of the first form, beside others of size 1, at which the rates cover 1 and a step can be solved."""
    first, *others = balance.shares
    covering = (1 - sum(share.rate for share in others)) / first.rate
    solvable = -(gamma[-1] + sum(share.row[-1] for share in others)) / first.row[-1]
    return max(floor(covering), floor(solvable), 0) + 1


def dissipation_parts(claim: Dissipation) -> list[str]:
    balance = claim.payments
    if claim.nu is None or balance is None:
        raise InputError("Coq covers a proved dissipation only; export this one as latex")
    parts = split(claim.method, claim.gamma, claim.nu)
    steps = parts.size
    gamma = vector(scaled_pair(claim.method, claim.gamma, steps)[2], steps + 1)
    weights = " ".join(map(exact, (Fraction(bool(parts.e)), *balance.weights)))
    scheme = f"{steps} terms gamma nu"
    return [
        *(_term(k, share, steps) for k, share in enumerate(balance.shares)),
        f"Definition terms := {listing(f'term_{k}' for k in range(len(balance.shares)))}.",
        f"Definition gamma := {exact_row(gamma)}.",
        f"Definition nu := {exact_row(vector(parts.nu))}. (* oldest first *)",
        f"Theorem dissipation : dissipation_holds {scheme}.\n"
        f"Proof. apply (dissipation_from {steps - 1} _ _ _ {weights}); compute_it. Qed.",
        f"Theorem not_vacuous : flow_hypotheses_are_met {scheme}.\n"
        f"Proof. apply (flow_hypotheses_from {_witness(balance, gamma)}); compute_it. Qed.",
    ]


def dissipation_remarks(claim: Dissipation) -> list[str]:
    remarks = ["The theorem at the end takes nothing from wsbdf-verify on trust."]
    if claim.decay:
        fewer = ", and that fewer terms fail" if claim.obstruction else ""
        remarks += [
            "The pair is scaled so that beta adds up to 1. Its second rate is 0, so the rates cover L if tau L is at "
            "most the first.",
            f"Left to wsbdf-verify's checker: the conditions and margins on the circle{fewer}.",
        ]
    if claim.flow:
        remarks.append(
            "The terms are numbered as in the transcript, and a constant forcing is a part of the function K below. "
            "Where the values have a common mean, u is their difference from it, and the functions are shifted to "
            "match. Not machine-checked: that the operators give such forms. Left to wsbdf-verify's checker: that each "
            "solved condition on the step implies the one below."
        )
    return remarks
