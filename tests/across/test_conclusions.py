"""A conclusion holds only what is checked, and does not mislead."""

import json
import re
from dataclasses import fields, is_dataclass, replace
from decimal import Decimal
from fractions import Fraction as F

import pytest
from common import B1, B2, words

import wsbdf_verify as wv
from wsbdf_verify.report import latex
from wsbdf_verify.report.document import PAPER
from wsbdf_verify.report.text import Page
from wsbdf_verify.report.views import document
from wsbdf_verify.report.words.atlas import _variable_line
from wsbdf_verify.report.words.signs import within

pytestmark = pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")

CNAB = f"{B1} = νΔ(u^{{n+1}} + u^n)/2 + (3N(u^n) - N(u^{{n-1}}))/2"
ON_A_GRID = "(1+2r_n)/(1+r_n) (u^n - u^{{n-1}})/{0}_n - r_n/(1+r_n) (u^{{n-1}} - u^{{n-2}})/{0}_{{n-1}} = Δu^n"
LABEL = "Not machine-checked: "


def conclusion(claim):
    return words(re.split(r"^(?:PROVED|REFUTED|UNDECIDED)\. ", wv.transcript(claim), flags=re.M)[1])


def notes(claim):
    page = Page()
    page.blocks(remark for remark in document(claim).remarks if remark.startswith(LABEL))
    return words(str(page))


def at_equal_steps(text):
    return wv.variable(text, (1, 1))


def rationals(value):
    """All that the certificate holds: the fields that do not compare are its asides."""
    if is_dataclass(value):
        value = [getattr(value, field.name) for field in fields(value) if field.compare]
    if isinstance(value, tuple | list):
        return {number for item in value for number in rationals(item)}
    return {abs(F(value))} if isinstance(value, F | int) else set()


def is_rounded_from(text, value):
    digits = Decimal(text).as_tuple()
    return len(digits.digits) >= 6 and abs(F(text) - value) < F(10) ** digits.exponent


CLAIMS = {
    "method": lambda: wv.method("bdf3"),
    "axes": lambda: wv.method("ab3"),
    "order": lambda: wv.method("y_{n+2} = y_{n+1} + h(a f_{n+1} + b f_n)", order="max"),
    "sets": lambda: wv.method_for("wsbdf3", "theta", (0, 3)),
    "check": lambda: wv.check("bdf3", "0.01"),
    "sum": lambda: wv.find("bdf4", objective="sum"),
    "margin": lambda: wv.find("bdf3", objective="margin"),
    "range": lambda: wv.ranges("bdf3", 1),
    "energy": lambda: wv.energy("bdf2"),
    "sharp": lambda: wv.energy("bdf1", sharp=True),
    "imex": lambda: wv.imex("bdf3", mu="1/2"),
    "no theorem": lambda: wv.imex(CNAB),
    "variable": lambda: wv.variable("bdf2", (1, 2)),
    "cycle": lambda: wv.variable("bdf2", (1, 5)),
    "angle": lambda: wv.positive("cos x + sin x + 1.2 > 0"),
    "irrational angle": lambda: wv.positive("(2cos(x)^2 - 1)^2 > 0"),
    "design": lambda: wv.design(3),
}


@pytest.mark.parametrize("name", CLAIMS)
def test_each_number_of_a_conclusion_is_in_the_certificate(name):
    claim = CLAIMS[name]()
    known = rationals(claim) | {getattr(claim, "consistency_constant", None) or 0}  # Coq proves that one
    text = re.sub(r"(Theorem|Corollary|Proposition|condition) \(?\d\.\d|\^\(1/2\)", "", conclusion(claim))
    printed = re.findall(r"\d+/\d+|\d+(?:\.\d+)?e-?\d+|\d+\.\d+|\d{2,}", text)
    assert [
        p for p in printed if F(p) not in known and ("/" in p or not any(is_rounded_from(p, k) for k in known))
    ] == []
    assert not re.search("≈|about |observed|machine-checked|interval bounds", text)


@pytest.mark.parametrize(
    ("name", "statement"),
    [
        ("order", "That is the highest order"),
        ("sum", "Nevanlinna"),
        ("energy", "float experiment"),
        ("imex", "stable for small steps"),
        ("imex", "c/k"),
        ("angle", "by interval bounds, it fails at the angle"),
        ("irrational angle", "by interval bounds, it fails at an angle"),
    ],
)
def test_what_is_not_checked_is_labelled_and_outside_the_statement(name, statement):
    claim = CLAIMS[name]()
    before, _, after = words(latex.lemma(document(claim, PAPER))).partition(r"\begin{proof}")
    assert statement in notes(claim) and statement not in conclusion(claim)
    assert statement not in before and statement in after.partition(LABEL)[2]


def test_the_comparison_of_a_formula_with_the_form_is_labelled():
    assert "keeps β, and that α and β have order 2 on every grid" in notes(at_equal_steps(ON_A_GRID.format("τ")))


def test_the_ledger_labels_its_lines_without_a_certificate(cli):
    assert f"{LABEL}a line without a certificate" in words(cli("paper", "eq-4.1").out.rpartition("PROVED")[0])


def test_a_long_exact_value_is_rounded_outwards():
    value = F(2, 3) + F(1, 10**30)
    assert within((value, value), 4) == "∈ [0.6666, 0.6667]" and within((F(2, 3), F(2, 3))) == "= 2/3"


def test_the_atlas_rounds_a_ratio_to_its_safe_side():
    claim = wv.variable("bdf2", (F(3, 5), F(5, 3)))
    cycle = wv.proof.Cycle((F(7, 3),), F(2))
    assert "| 1.6666666 | 2.3333334 | 1.6666666 |" in _variable_line("bdf2", replace(claim, unstable=cycle))


@pytest.mark.parametrize("text", [CNAB, "cnab", f"{B1} = Δ(u^{{n+1}} + u^n)/2 + N((3u^n - u^{{n-1}})/2)"])
def test_a_pair_without_a_theorem_says_so_first(text):
    claim = wv.imex(text)
    assert conclusion(claim).startswith("Only the order and the constant K are proved, and no stability estimate")
    assert claim.proved and claim.assumptions == () and "assum" not in conclusion(claim)


def test_zero_stability_alone_says_so_first_and_assumes_nothing():
    claim = replace(at_equal_steps(f"{B2} = Δu^{{n+1}}"), parabolic=None)
    assert conclusion(claim).startswith("Only zero-stability is proved") and "assum" not in conclusion(claim)


@pytest.mark.parametrize(
    ("command", "text", "status"), [("imex", CNAB, 0), ("energy", f"{B1} = Δ(u^{{n+1}} + u^n)/2", 1)]
)
def test_without_a_theorem_the_key_stays_and_is_empty(cli, command, text, status):
    run = cli(command, text, "--json")
    assert run.status == status and json.loads(run.out)["assumptions"] == []


@pytest.mark.parametrize(
    ("call", "right", "needs"),
    [
        (wv.energy, "ε^2Δu^{n+1} + u^{n+1} - (u^{n+1})^3", "the least eigenvalue of -ε² Δ is above 1"),
        (wv.imex, "νΔu^{n+1} + c u^{n+1} + 2N(u^n) - N(u^{n-1})", "the least eigenvalue of -ν Δ is above c"),
        (at_equal_steps, "Δu^{n+1} + 2u^{n+1}", "the least eigenvalue of -Δ is at least 2"),
        (wv.energy, "-Δ^2u^{n+1} - 2Δu^{n+1} - u^{n+1}", "((Δ² + 1) v, v) > ((-2Δ) v, v) for every v ≠ 0"),
        (wv.energy, "Δu^{n+1} + V(x)u^{n+1}", "((-Δ) v, v) > ((V(x)) v, v)"),
        (wv.energy, "-a u^{n+1} + b u^{n+1}", "a is above b"),
        (wv.energy, "Δu^{n+1}", "periodic or Neumann conditions alone do not"),
    ],
)
def test_a_doubtful_sign_says_what_it_needs(call, right, needs):
    assert needs in conclusion(call(f"{B2} = {right}"))


@pytest.mark.parametrize(("call", "right"), [(wv.energy, "Δu^{n+1} - u^{n+1}"), (at_equal_steps, "Δu^{n+1}")])
def test_a_plain_sign_needs_nothing(call, right):
    assert "needs" not in conclusion(call(f"{B2} = {right}"))


@pytest.mark.parametrize("call", [wv.energy, wv.imex, at_equal_steps])
@pytest.mark.parametrize(
    ("text", "weighted"),
    [
        (f"{B2} = a(x)u_{{xx}}^{{n+1}}", "(a(x)⁻¹ v, w)"),
        (f"{B2} + M^{{-1}}Ku^{{n+1}} = 0", "(M v, w)"),
        (f"M{B2} + Ku^{{n+1}} = 0", None),
        (f"{B2} + B^TBu^{{n+1}} = 0", None),
    ],
)
def test_an_assumption_reads_as_one_and_names_the_inner_product(call, text, weighted):
    said = conclusion(call(text))
    assert re.search(r"is assumed to be [^.]*self-adjoint and \w+ for the inner product in use", said)
    assert f"may need the inner product {weighted}" in said if weighted else "need not be self-adjoint" not in said


@pytest.mark.parametrize(
    ("call", "term", "said"),
    [
        (wv.energy, "- ∇p^{n+1} + f^{n+1}", "p and f must be given, and are no unknowns"),
        (wv.energy, "- B^Tp^{n+1}", "p must be given, and is no unknown"),
        (wv.energy, "- ∇p", "p must be given, and is no unknown"),
        (wv.energy, "+ Δw^{n+1}", "w must be given, and is no unknown"),
        (wv.energy, "- ∇·(u^{n+1}∇c^{n+1})", "In u ∇c, all but the solution must be given"),
        (wv.imex, "- ∇(2p^n - p^{n-1})", "p must be given, and is no unknown"),
        (at_equal_steps, "- ∇p^{n+1}", "p must be given, and is no unknown"),
    ],
)
def test_a_pressure_must_be_given(call, term, said):
    assert said in conclusion(call(f"{B2} = Δu^{{n+1}} {term}"))


@pytest.mark.parametrize("step", ["τ", "h", "k", "Δt", "dt"])
def test_a_step_with_an_index_keeps_its_letter(step):
    named = re.findall(r"the step τ is (\w+)", conclusion(at_equal_steps(ON_A_GRID.format(step))))
    assert named == ([] if step == "τ" else [step])


def test_a_formula_in_times_alone_names_no_step():
    text = "((1+2r_n)(u^n - u^{n-1}) - r_n^2 (u^{n-1} - u^{n-2}))/((1+r_n)(t_n - t_{n-1})) = Δu^n"
    assert "the step τ is" not in conclusion(at_equal_steps(text))


@pytest.mark.parametrize(
    ("page", "heading"), [("README.md", "Limits"), ("docs/mathematics.md", "What has to be trusted")]
)
def test_the_manual_names_the_reader_among_what_is_trusted(root, page, heading):
    section = words((root / page).read_text(encoding="utf-8").split(f"## {heading}\n")[1].split("\n## ")[0])
    assert "reader of equations" in section and "read the echo" in section and "spectral theorem" in section
