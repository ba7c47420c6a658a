"""The theorems on variable steps: the numbers of a certificate, and the library's theorems applied to them."""

from dataclasses import replace
from fractions import Fraction
from math import ceil

from ...errors import InputError
from ...proof import Box, Contraction, Matrix, Method, Parabolic, Split, Variable
from .terms import exact, exact_row, exact_rows, listing, method_record

VARIABLE_LIBRARY = [
    "setting",
    "variable_statements",
    "forms",
    "variable_models",
    "variable_definite",
    "variable_newton",
    "variable_grids",
    "variable_boxes",
    "variable_stability",
    "variable_energy",
    "variable_examples",
]
_SPARE_BITS = 12


def _scaled(method: Method) -> Method:
    scale = sum(method.beta)
    return replace(method, alpha=tuple(c / scale for c in method.alpha), beta=tuple(c / scale for c in method.beta))


def _entries(matrix: Matrix, size: int = 0) -> str:
    return exact_rows(matrix, size).removeprefix("rows ")


def _matrices(box: Box) -> str:
    return f"each_by_rows {listing(map(_entries, box.matrices))}"


def _interval(box: Box) -> str:
    return " ".join(map(exact, box.interval))


def _cuts(parts: Split | None) -> str:
    if parts is None:
        return "Whole"
    return f"(Cut {parts.ratio} {exact(parts.at)}\n  {_cuts(parts.below)} {_cuts(parts.above)})"


def _precision(box: Box) -> int:
    """The bits of Coq's fixed-point numbers: those of |G| R^q/m², and some to spare.

    A rounded Cholesky factor loses about the root of |G| times the unit, and that must stay below the margin m. The
    steps of a window differ by up to R^(q − 1), for ratios in [1/R, R].
    """
    low, high = box.interval
    largest = max(Fraction(1), *(abs(entry) for matrix in box.matrices for row in matrix for entry in row))
    spread = max(high, 1 / low) ** (len(box.matrices) + 1)
    return _SPARE_BITS + ceil(largest * spread / box.margin**2).bit_length()


def _hints(name: str, box: Box) -> str:
    pole_free = "true" if box.pole_free else "false"
    fields = f"precision := {_precision(box)}; taylor_degree := {box.degree}; pole_free := {pole_free}"
    return f"Definition {name} : hints := {{| {fields}; parts := {_cuts(box.parts)} |}}."


def _theorem(name: str, statement: str, proof: str) -> str:
    return f"Theorem {name} : {statement}.\nProof. {proof}. Qed."


def _zero_stability(proof: Contraction) -> tuple[list[str], list[str]]:
    """The numbers, and the theorems."""
    box, about = proof.box, f"the_method {_interval(proof.box)}"
    numbers = [
        f"Definition falling_form := {_matrices(box)}.",
        f"Definition falling_test := {exact_row(proof.test)}.",
        _hints("falling_hints", box),
    ]
    lemma = f"zero_stability_from _ _ _ falling_form falling_test {exact(box.margin)} falling_hints"
    theorems = [
        _theorem("variable_zero_stability", f"zero_stability_holds {about}", f"apply ({lemma}); compute_it"),
        _theorem(
            "zero_stability_not_vacuous",
            f"unforced_solutions_exist {about}",
            "apply (unforced_solutions_from _ _ _ variable_zero_stability); compute_it",
        ),
    ]
    return numbers, theorems


def _estimate(proof: Parabolic, steps: int) -> tuple[list[str], list[str]]:
    """The numbers, and the theorems."""
    box, inverse, about = proof.box, proof.inverse, f"the_method {_interval(proof.box)}"
    nu = [Fraction(0)] * (steps - len(proof.nu)) + list(reversed(proof.nu))
    law = f"{about} the_energy {exact(box.margin)} {exact(proof.forcing)}"
    bounds = f"rate := {exact(inverse.rate)}; gain := {exact(inverse.gain)}; memory := {exact(inverse.memory)}"
    numbers = [
        f"Definition the_energy : energy := {{|\n  nu := {exact_row(nu)};\n  G := {_matrices(box)};\n"
        f"  G_tilde := by_rows {_entries(proof.stiff, steps - 1)} |}}.",
        f"Definition of_nu : inverse := {{| {bounds}; store := {exact_rows(inverse.matrix, steps - 1)} |}}.",
        _hints("energy_hints", box),
        f"Lemma energy_numbers : energy_facts {law} energy_hints = true.\nProof. compute_it. Qed.",
    ]
    theorems = [
        _theorem("variable_energy", f"energy_law_holds {law}", "exact (energy_law_from _ _ _ _ _ _ _ energy_numbers)"),
        _theorem(
            "variable_estimate",
            f"estimate_holds {about} the_energy {exact(proof.constant)}",
            "apply (estimate_from _ _ _ _ _ _ _ of_nu _ energy_numbers); compute_it",
        ),
        _theorem(
            "not_vacuous", f"solutions_exist {about}", "apply (solutions_from _ _ _ _ _ variable_estimate); compute_it"
        ),
    ]
    return numbers, theorems


def variable_parts(claim: Variable) -> list[str]:
    if claim.formula:
        raise InputError("Coq covers only the variable-step form that keeps beta; export this formula as latex")
    found = []
    if claim.contraction:
        found.append(_zero_stability(claim.contraction))
    if claim.parabolic:
        found.append(_estimate(claim.parabolic, claim.method.steps))
    if not found:
        raise InputError(
            "Coq does not cover a refuted or undecided result for variable steps; export this one as latex"
        )
    return [
        method_record(_scaled(claim.method)),
        *(text for numbers, _ in found for text in numbers),
        _theorem("equal_steps", "keeps_the_method the_method", "apply method_from; compute_it"),
        *(text for _, theorems in found for text in theorems),
    ]


def variable_remarks(claim: Variable) -> list[str]:
    sentences = [
        "Read the setting and the statements below, and the theorems at the end. They are about the variable-step form "
        "that keeps beta, with the method scaled to beta(1) = 1. They take nothing from wsbdf-verify on trust: Coq "
        "derives the weights from the interpolating polynomial, and checks the matrix inequalities on the whole box "
        "of ratios."
    ]
    if claim.method.problem:
        sentences.append("That the equation which was given is this form is not checked here; see the transcript.")
    if not claim.contraction:
        sentences.append("The certificate has no proof of zero-stability, so that theorem is left out.")
    if not claim.parabolic:
        sentences.append("The certificate has no energy with a margin, so the parabolic estimate is left out.")
    if claim.unstable or claim.unbounded:
        sentences.append("Left to wsbdf-verify's checker: the certificate's refutations, by sequences of ratios.")
    return sentences
