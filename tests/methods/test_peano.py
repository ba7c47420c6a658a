"""From a smooth solution to the error: the Peano kernel's constant, and the theorems that rest on it."""

from fractions import Fraction as F
from functools import cache
from math import factorial

import numpy as np
import pytest
from common import words

import wsbdf_verify as wv
from wsbdf_verify.methods.method import order
from wsbdf_verify.methods.peano import consistency
from wsbdf_verify.reading.methods import read_source
from wsbdf_verify.report.coq.terms import exact, listing, method_record

energy = cache(wv.energy)
# Kernels that change their sign, at a simple fraction too; one with a zero piece; a scaled method; orders above q.
AWKWARD = [
    "ndf2",
    "ndf4",
    "wide3",
    ("z - 1", "(3z + 1)/4"),
    ("z^2 - z", "z^2"),
    ("7(z - 1)", "7z"),
    "am3",
    "trapezoidal",
]


def method_of(source):
    return read_source(source).method


@pytest.mark.parametrize(("name", "c"), [("wsbdf7", F(23, 56)), *((f"bdf{q}", F(1, q + 1)) for q in range(1, 7))])
def test_the_known_constants(name, c):
    found = consistency(method_of(name))
    assert (found.constant, found.exact) == (c, True)


@pytest.mark.parametrize("theta", [F(2, 3), F(3, 4), F(51, 100), F(999, 1000)])
def test_the_theta_method_whose_kernel_is_a_line_through_zero(theta):
    true = (theta**2 + (1 - theta) ** 2) / 2
    found = consistency(method_of(([-1, 1], [1 - theta, theta])))
    assert true <= found.constant <= true * F("1.0012") and found.exact == (found.constant == true)


@pytest.mark.parametrize("source", AWKWARD)
def test_the_constant_against_a_quadrature(source):
    method = method_of(source)
    p, x = order(method), (np.arange(4000 * method.steps) + 0.5) / 4000
    kernel = sum(
        (j > x) * (float(a) * (j - x) ** p - p * float(b) * (j - x) ** (p - 1))
        for j, (a, b) in enumerate(zip(method.alpha, method.beta))
    )
    area = np.abs(kernel).sum() / 4000 / factorial(p)
    assert 0.999999 * area <= consistency(method).constant <= 1.0012 * area


def test_coq_accepts_each_constant_and_none_below_the_integral_nor_a_higher_order(coq_proves):
    """The constant is at most 0.12% above the integral, and an exact one is the integral."""
    parts = [wv.export(energy("bdf1"), "coq")]
    for k, method in enumerate(map(method_of, ["wsbdf7", *AWKWARD])):
        found, p = consistency(method), order(method)
        c, cuts = found.constant, f"{listing(map(exact, found.cuts))}%Q"
        low = c * (1 - F(1, 10**12) if found.exact else F("0.998"))
        parts += [
            f"Module Case{k}.\n{method_record(method)}",
            f"Theorem holds : consistency_holds the_method {p} {exact(c)}.",
            f"Proof. apply (consistency_from _ _ {cuts}); compute_it. Qed.",
            f"Goal kernel_facts the_method {p} {cuts} {exact(low)}",
            f"  || kernel_facts the_method {p + 1} {cuts} 1000 = false.",
            f"Proof. vm_compute. reflexivity. Qed.\nEnd Case{k}.\n",
        ]
    assert coq_proves("\n".join(parts), *(f"Case{k}.holds" for k in range(len(AWKWARD) + 1)))


def test_coq_rejects_an_export_whose_constant_is_too_small(coqc):
    text = wv.export(energy("bdf2"), "coq")
    before, theorems = text.split("Theorem consistency :")
    assert theorems.count("(1 # 3)") == 2
    run = coqc(f"{before}Theorem consistency :{theorems.replace('(1 # 3)', '(333333 # 1000000)')}")
    assert run.returncode and f"line {len(before.splitlines()) + 2}," in run.stderr


def test_the_witness_fits_the_theorem(coq_proves):
    """Together they bound the error of BDF2 on u' + u = 0, with no hypothesis left but on the grid."""
    found = energy("bdf2")
    corollary = f"""
Theorem decay tau N : 0 < tau -> INR N * tau <= 1 -> exists u : nat -> scalars,
  solves the_method tau (fun _ _ => 0) N u /\\
  Rabs (exp (- (INR N * tau)) - u N) <= Q2R {exact(found.constants["error"])} / 3 * tau ^ 2.
Proof.
  intros Ht HT. destruct (convergence_not_vacuous tau N 1 Ht) as (Smooth & u & Run & Start). exists u.
  split; [exact Run|]. eapply Rle_trans; [|eapply Rle_trans; [
    apply (convergence scalars tau N 1 _ u _ 0 1 Ht HT Rle_0_1 Smooth Run); [|apply le_n]|]].
  - destruct (scalar_norm (minus (sampled tau (fun t => exp (- t) : scalars) N) (u N))) as [-> ->].
    unfold minus, sampled. simpl. replace (_ + -1 * u N) with (exp (- (INR N * tau)) - u N) by ring.
    pose proof (sqrt_pos tau). pose proof (Rabs_pos (exp (- (INR N * tau)) - u N)). nra.
  - intros j Hj. rewrite (Start j Hj). unfold minus. cbn [add scale scalars].
    replace (_ + -1 * _) with 0 by (unfold sampled; ring).
    destruct (scalar_norm 0) as [-> ->]. rewrite Rabs_R0. lra.
  - rewrite sqrt_1. change (Q2R (1 # 3)) with (1 * / 3). lra.
Qed.
"""
    assert coq_proves(wv.export(found, "coq") + corollary, "decay")


@pytest.mark.parametrize("file", ["version-2/estimates.json", "version-3/sharp.json"])
def test_released_certificates_gain_the_theorem(coq_proves, root, file):
    assert coq_proves(wv.export(root / "tests/released" / file, "coq"), "convergence", "convergence_not_vacuous")


@pytest.mark.parametrize("source", [("z - 1/2", "z"), ("z - 1", "2z")])
def test_an_inconsistent_method_has_no_such_theorem(source):
    found = energy(source)
    text = wv.export(found, "coq")
    assert "Theorem error_estimate :" in text and "Theorem convergence :" not in text
    assert all("Convergence is left out: the method is not consistent" in words(view) for view in (text, str(found)))
    assert "Peano" not in str(found)


@pytest.mark.parametrize(("name", "c", "integral"), [("bdf2", "1/3", "∫|K₂| = c"), ("ndf2", "0.3254", "∫|K₂| ≤ c")])
def test_the_views_state_it_and_say_who_checks_the_constant(name, c, integral):
    text, latex = words(str(energy(name))), words(wv.export(energy(name), "latex"))
    assert "≤ C₄ (D₀ + c T^(1/2) M₃) τ²" in text and "(D_0 + c T^{1/2} M_{3})" in latex and integral in text
    assert all(f"c = {c}" in view and "the checker has not verified it" in view for view in (text, latex))
