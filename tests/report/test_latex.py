"""LaTeX and Markdown: they compile, and say what was proved in the author's symbols."""

import subprocess
from dataclasses import replace
from fractions import Fraction as F

import pytest
from common import FOR_COQ

import wsbdf_verify as wv
from wsbdf_verify.proof import Factored, Sturm
from wsbdf_verify.report import latex

pytestmark = pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")


def compiles_inside_the_margins(file):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", file.name]
    run = subprocess.run(command, cwd=file.parent, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-2000:]
    assert [line for line in run.stdout.splitlines() if line.startswith("Overfull \\hbox")] == []


def test_every_committed_certificate_compiles_as_a_fragment(need, root, tmp_path):
    need("pdflatex")
    claims = sorted((root / "proofs").rglob("*.json"))
    claims += [FOR_COQ[name]() for name in ("P fails", "irrational zero", "margin", "none", "empty matrices")]
    claims += [FOR_COQ[name]() for name in ("whole line", "cosines fail", "sines", "sines fail")]
    claims += [
        wv.imex("cnab"),
        wv.dissipation("bdf6", nu=[1]),
        wv.dissipation("bdf7"),
        wv.method("ab3"),
        wv.method("y_{n+1} = y_n + h f_n"),
    ]
    claims += [wv.positive("x^200 + 7^300 x + 7^301"), wv.energy("wsbdf9", theta=3, power=5)]
    claims += [wv.method_for("wsbdf7", "θ", (0, "inf")), wv.check_for("bdf3", "1/λ", "λ", ("-inf", "inf"))]
    for k, claim in enumerate(claims):
        (tmp_path / f"f{k}.tex").write_text(wv.export(claim, "latex", fragment=True), encoding="ascii")
    inputs = "".join(f"\\input{{f{k}}}\n" for k in range(len(claims)))
    preamble = "\\documentclass{article}\\usepackage{amsmath,amssymb,amsthm}"
    (tmp_path / "all.tex").write_text(f"{preamble}\\begin{{document}}\n{inputs}\\end{{document}}\n")
    compiles_inside_the_margins(tmp_path / "all.tex")


def test_a_document_and_the_appendix_compile(cli, need, root, tmp_path):
    need("pdflatex")
    assert (
        cli(
            "export", root / "proofs/paper/sec-6-matrices-energy.json", "--to", "latex", "-o", tmp_path / "a.tex"
        ).status
        == 0
    )
    assert cli("paper", "--appendix", tmp_path / "b.tex").status == 0
    compiles_inside_the_margins(tmp_path / "a.tex")
    compiles_inside_the_margins(tmp_path / "b.tex")


def test_the_words_claim_no_more_than_the_checker_verified():
    claim = replace(wv.positive("4x + 4", allow_zero=True), evidence=Factored((F(2),), 1, 0, (F(1),), Sturm(0)))
    assert "p = (2)^{2} (x + 1)" in wv.export(claim, "latex")


def test_jupyter_shows_mathematics():
    shown = wv.energy("bdf2")._repr_markdown_()
    assert r"$$\alpha (\zeta ) = " in shown and r"\begin{array}{rr}1 & -2 \\ -2 & 5" in shown


def test_pandoc_finds_no_space_inside_a_dollar_sign():
    text = wv.check("bdf3", "1/4")._repr_markdown_().replace("$$", "$")
    assert all(formula == formula.strip() for formula in text.split("$")[1::2])


NAMES = ["u^h", r"\Sigma", r"\tilde u_h", r"\hat\Sigma_\Sigma", "u^{*,h}_{j}", r"\mathcal U", "new", "Re"]


def test_every_name_is_set_by_latex(need, tmp_path):
    need("pdflatex")
    pages = []
    for name in NAMES:
        value = f"{name}_{{n+1}}" if "_" not in name else f"{name}^{{n+1}}"
        old = value.replace("n+1", "n")
        text = rf"M^h({value} - {old})/τ + A^{{*}}_h {value} = W'({old}) + ({old})^3 + ({old})_{{xx}} + \hat{{b}}^n"
        pages.append(wv.export(wv.energy(text), "latex", fragment=True))
    family = wv.method_for("y_{n+1} = y_n + h(Σ f_n + (1 - Σ) f_{n+1})", "Sigma", (0, 1))
    solved = wv.method("y_{n+1} = y_n + h(Σ_0 f_n + a^h f_{n+1})", order=2)
    pages += [wv.export(found, "latex", fragment=True) for found in (family, solved)]
    assert all(r"\Sigma" in page for page in (pages[1], *pages[-2:])) and "Σ ≤ 1/2" in str(family)
    (tmp_path / "all.tex").write_text(latex.PREAMBLE + "".join(pages) + latex.ENDING)
    run = subprocess.run(["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, capture_output=True, input=b"")
    assert run.returncode == 0, run.stdout[-600:]


def test_the_authors_symbols_are_kept(need, tmp_path):
    scheme = r"(\phi^{n+1} - \phi^n)/\tau = \varepsilon^2\Delta\phi^{n+1} + \sqrt{t} g - \tanh(\phi^n) + |\phi^n|\phi^n"
    claim = wv.energy(scheme)
    for text in (wv.export(claim, "latex"), claim._repr_markdown_()):
        assert all(name in text for name in (r"\phi ", r"\varepsilon ", r"\sqrt{t}", r"\tanh ", r"\lvert \phi \rvert"))
        assert not any(name in text for name in (r"\varphi", r"\epsilon", "sqrt(", "abs("))
    need("pdflatex")
    (tmp_path / "a.tex").write_text(wv.export(claim, "latex"))
    compiles_inside_the_margins(tmp_path / "a.tex")


@pytest.mark.parametrize(("written", "name"), [(r"\theta", "theta"), ("ϑ", "vartheta"), ("ε", "varepsilon")])
def test_the_shape_of_a_constant_is_kept(written, name):
    assert rf"\{name} \Delta" in wv.export(wv.energy(f"(u^{{n+1}} - u^n)/h = {written} Δu^{{n+1}}"), "latex")


def test_two_shapes_of_one_letter_are_both_kept():
    text = wv.export(wv.energy(r"(u^{n+1} - u^n)/\tau = \epsilon\Delta u^{n+1} - \varepsilon u^{n+1}"), "latex")
    assert r"u' = \epsilon \Delta u - {\varepsilon} u" in text and "{var}" not in text
