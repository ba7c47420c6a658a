"""The sentences of transcripts, lemmas and Coq headers in the degenerate cases."""

from dataclasses import replace

import pytest
from common import words

import wsbdf_verify as wv
from wsbdf_verify.proof import Obstruction

SHARED_ZERO = ("z^2 - z", "z^2 - z/10 + 1/10")


def header(claim):
    return " ".join(wv.export(claim, "coq").partition("*)")[0].split())


@pytest.mark.parametrize(
    ("claim", "said", "unsaid"),
    [
        (lambda: wv.check("bdf1", 1), "multiplier: μ has a root on or outside", "(3.2)"),
        (lambda: wv.check("bdf2", "-1.5, -0.9"), "which is condition (3.2)", "(3.6)"),
        (lambda: wv.find("wsbdf4", theta=60, objective="sum"), "there is no multiplier with Σ", "Nevanlinna"),
        (lambda: wv.find("bdf4", objective="sum"), "there is a Nevanlinna-Odeh multiplier", "there is no"),
        (lambda: wv.find("trapezoidal"), "β has a root on or outside", "explicit"),
        (lambda: wv.method("ab2"), "the method is explicit", "root on or outside"),
        (lambda: wv.method("bdf3"), "No sector wider than arctan u", "common factor"),
        (lambda: wv.method(("(z - 1)(z + 1)", "z(z + 1)")), "roots of the common factor stay", "explicit"),
        (lambda: wv.method("bdf12"), "up to the first of modulus 1 or more", "explicit"),
        (lambda: wv.ranges(("z - 1/2", "z"), 1), "Re α(ζ) μ(1/ζ), scaled", "1 - x"),
    ],
)
def test_transcripts(claim, said, unsaid):
    text = words(claim())
    assert said in text and unsaid not in text


def test_an_explicit_method_is_undamped_for_its_degree():
    text = wv.export(replace(wv.find("ab2"), obstruction=Obstruction(2, "not-damped", None)), "latex")
    assert "is below 2: the method is explicit" in text and "root" not in text


def test_the_checker_blames_the_product_and_not_the_quotient():
    assert "Re beta conj(mu) > 0 fails" in wv.check("bdf1", 1).confirm()[1]


@pytest.mark.parametrize(
    ("claim", "said", "unsaid"),
    [
        (lambda: wv.find(SHARED_ZERO), "that no multiplier is shorter", "Nothing"),
        (lambda: wv.find("bdf3"), "maximum principle", "shorter"),
        (lambda: wv.find("bdf3", objective="margin"), "attains the other end", "shorter"),
        (lambda: wv.check("bdf3", "0.0835"), "Nothing is left", "maximum principle"),
        (lambda: wv.check("bdf2", "1/3"), "checker: that alpha and mu have a common root", "coprime"),
        (lambda: wv.check_weights("wsbdf1", "1/2", (1.9, 2.1)), "there is a common root between", "no common"),
    ],
)
def test_coq_headers(claim, said, unsaid):
    text = header(claim())
    assert said in text and unsaid not in text
