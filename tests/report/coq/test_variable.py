"""The theorems on variable steps, in Coq."""

import re
from dataclasses import replace
from fractions import Fraction as F
from functools import cache

import pytest

import wsbdf_verify as wv
from wsbdf_verify.report.coq.export import coq_file

ZERO_STABILITY = ["variable_zero_stability", "zero_stability_not_vacuous"]
ESTIMATE = ["variable_energy", "variable_estimate", "not_vacuous"]
variable = cache(wv.variable)

# The scheme of the statements is the BDF2 of textbooks, and its hypotheses hold where the steps double and halve.
READINGS = """
Lemma textbook t y s : t 0%nat < t 1%nat < t 2%nat -> slope_is the_method t y 2 s -> let r := ratio t 2 in
  tau t 2 * s = (1 + 2 * r) / (1 + r) * y 2%nat - (1 + r) * y 1%nat + r ^ 2 / (1 + r) * y 0%nat.
Proof.
  intros H (c & Hc & ->). simpl in Hc. rewrite <- !Hc by lia.
  unfold ratio, tau, with_beta, polynomial, derivative. simpl. unfold row, Q2R. simpl. field. lra.
Qed.

Lemma uneven : exists t (u : nat -> scalars), ratio t 2 = 2 /\\ ratio t 3 = / 2 /\\ u 1%nat = 1 /\\
  grid (1 # 2) 2 t 9 /\\ solves the_method t 9 (fun l (v : scalars) => INR l * v) u.
Proof.
  destruct (proj2 not_vacuous (fun n => if Nat.even n then 2 else / 2) 9%nat) as (t & Grid & Ratios & H).
  { intros n. unfold Q2R. simpl. destruct (Nat.even n); lra. }
  destruct (H INR INR) as (_ & u & Start & Hu). exists t, u. rewrite !Ratios, Start by (simpl; lia). auto.
Qed.
"""


def header(text):
    return " ".join(text.partition("*)")[0].split())


def fails_in(run, text):
    """The name of the theorem or lemma at which Coq stopped."""
    assert run.returncode == 1 and '"true = true"' in run.stderr, run.stderr
    line = int(re.search(r"line (\d+),", run.stderr)[1])
    return text.splitlines()[line - 2].split()[1]


def with_box(proof, **changes):
    return replace(proof, box=replace(proof.box, **changes))


def test_the_papers_method(coq_proves, root):
    text = wv.export(root / "proofs/atlas/wsbdf7-variable.json", "coq")
    assert "variable_zero_stability : zero_stability_holds the_method (2000 # 2039) (2039 # 2000)." in text
    assert "variable_estimate : estimate_holds the_method (4000 # 4009) (4009 # 4000) the_energy 82900." in text
    assert coq_proves(text, "equal_steps", *ZERO_STABILITY, *ESTIMATE)


def test_a_certificate_of_version_3(coqc, root):
    text = wv.export(root / "tests/released/version-3/variable.json", "coq")
    assert "Left to wsbdf-verify's checker: the certificate's refutations" in header(text)
    assert all(f"Theorem {name} :" in text for name in ZERO_STABILITY + ESTIMATE) and coqc(text).returncode == 0


def test_the_statements_mean_bdf2_on_an_uneven_grid(cli, coqc, tmp_path):
    run = cli("variable", "--alpha=-1,4,-3", "--beta=0,0,-2", "--ratios", "1/2", 2, "--export", tmp_path / "a.v")
    assert (run.status, run.err) == (0, "")
    text = (tmp_path / "a.v").read_text()
    checked = coqc(text + READINGS)
    assert checked.returncode == 0, checked.stderr
    assert "refutations" not in header(text) and "left out" not in header(text)


@pytest.mark.parametrize(
    ("proof", "cycle", "place"),
    [("contraction", "unstable", "variable_zero_stability"), ("parabolic", "unbounded", "energy_numbers")],
)
def test_an_interval_past_its_refuted_ratio_is_rejected(coqc, root, proof, cycle, place):
    claim = wv.load(root / "proofs/atlas/bdf2-variable.json")
    found = getattr(claim, proof)
    wider = with_box(found, interval=(found.box.interval[0], getattr(claim, cycle).ratio))
    text = coq_file(replace(claim, **{proof: wider}))
    assert fails_in(coqc(text), text) == place


def test_a_lopsided_interval_is_accepted_and_a_wider_one_is_not(coqc):
    claim = variable("bdf3", ("1/100", "1.6"))
    wider = with_box(claim.contraction, interval=(F(1, 100), F(162, 100)))
    honest = coq_file(claim)
    forged = coq_file(replace(claim, contraction=wider, parabolic=None))
    assert honest.count("pole_free := true") == 2 and coqc(honest).returncode == 0
    assert fails_in(coqc(forged), forged) == "variable_zero_stability"


def test_a_smaller_constant_is_rejected(coqc):
    claim = variable("bdf2", (3, 4))
    text = coq_file(replace(claim, parabolic=replace(claim.parabolic, constant=claim.parabolic.constant * F(9, 10))))
    assert fails_in(coqc(text), text) == "variable_estimate"


def test_an_energy_alone_and_without_its_cuts(coqc):
    claim = variable("bdf2", ("1/2", "4.8"))
    assert claim.verdict == "refuted" and claim.parabolic.box.parts
    text = coq_file(replace(claim, parabolic=with_box(claim.parabolic, parts=None)))
    assert "no proof of zero-stability" in header(text) and "Theorem variable_zero_stability" not in text
    assert "Theorem variable_estimate" in text and coqc(text).returncode == 0


def test_the_header_and_the_transcript_name_only_what_coq_proves():
    claim = replace(variable("bdf2", (1, 2)), parabolic=None)
    text, transcript = wv.export(claim, "coq"), " ".join(str(claim).split())
    assert "the parabolic estimate is left out" in header(text) and "Theorem variable_estimate" not in text
    assert "Coq export proves zero-stability, from" in transcript and "not machine-checked" not in transcript


def test_a_refutation_alone_keeps_its_verdict_and_has_no_file(cli, tmp_path):
    run = cli("variable", "bdf2", "--ratios", 1, 6, "--export", tmp_path / "a.v", "--export", tmp_path / "a.tex")
    assert run.status == 1 and "Coq does not cover" in run.err and "Coq" not in run.out
    assert [file.name for file in tmp_path.iterdir()] == ["a.tex"]
