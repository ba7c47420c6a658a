"""Inputs and helpers that the tests of several modules share."""

from fractions import Fraction as F

import wsbdf_verify as wv
from wsbdf_verify.methods.families import name_of
from wsbdf_verify.reading.methods import read_source

MU = "1.6,-1.6,1.1,-0.3"  # the paper's
B1, B2 = "(u^{n+1} - u^n)/τ", "(3u^{n+1} - 4u^n + u^{n-1})/(2τ)"  # the differences of BDF1 and BDF2
AB2 = "2-step Adams-Bashforth"
FOR_COQ = {
    "wsbdf7": lambda: wv.check("wsbdf7", MU),
    "ranges": lambda: wv.ranges("wsbdf7", 4),
    "empty matrices": lambda: wv.energy("bdf1"),
    "bounds": lambda: wv.verify_paper("lemma-5.1").claims[0].proofs["bounds"],
    "bdf6": lambda: wv.find("bdf6"),
    "touching": lambda: wv.check("bdf3", "2/169,11/169"),
    "order 12": lambda: wv.find("wsbdf12", 12, theta=4, power=9),
    "none": lambda: wv.ranges("wsbdf7", 3),
    "sum": lambda: wv.find("bdf3", objective="sum"),
    "margin": lambda: wv.find("bdf4", objective="margin"),
    "chain": lambda: wv.check_weights("wsbdf3", "2/3", (2, "5/2")),
    "P fails": lambda: wv.check("bdf3", "0.0835"),
    "g fails": lambda: wv.check("bdf3", "1.5"),
    "root at -1": lambda: wv.find(("z^2 - 1", "2z^2")),
    "irrational zero": lambda: wv.positive("(2x^2 - 1)^2"),
    "zeros at the ends": lambda: wv.positive("(2x^2 - 1)^2 (1 - x^2)", allow_zero=True),
    "zero polynomial": lambda: wv.positive("0", allow_zero=True),
    "one point": lambda: wv.positive("x", (1, 1)),
    "whole line": lambda: wv.positive("2x - 1 <= (x - 1/3)^2 + 2x/3 - 1/9", ("-inf", "inf")),
    "no x": lambda: wv.positive("2 > 1", ("-inf", "inf")),
    "half-line": lambda: wv.positive("x^3 - x + 1", (-1, "inf")),
    "half-line fails": lambda: wv.positive("x^3 < 9x^2 + 1", (0, "inf")),
    "cosines": lambda: wv.positive("5 + 8cos x + 4cos 2x + cos 3x >= sin(x)^2 - (1 - cos(x)^2)"),
    "cosines fail": lambda: wv.positive("5 + 8cos x + 4cos 2x + cos 3x"),
    "sines": lambda: wv.positive("sin x + cos(3x) sin(2x)^2/2 < 3/2"),
    "sines fail": lambda: wv.positive("1 + sin 2x >= 1/10"),
}


def words(item):
    """A text, or a proof's transcript, without its line breaks."""
    return " ".join((item if isinstance(item, str) else wv.transcript(item)).split())


def read(text):
    """The name of an equation's method, and its problem."""
    method = read_source(text).method
    return name_of(method), method.problem.text


def near(enclosure, text):
    """Whether it is narrow, and has these digits."""
    low, high = enclosure
    return high - low <= F("1e-10") and abs(low - F(text)) <= F(1, 10 ** max(len(text.partition(".")[2]), 8))


def lowered(text, theorem, place, value):
    """A Coq file up to this theorem, with a value put in its place; and where Coq must then stop."""
    lines = text.splitlines()
    k = next(k for k, line in enumerate(lines) if line.startswith(f"Theorem {theorem} :"))
    lines[k] = lines[k].replace(place, f"({value.numerator} # {value.denominator})")
    return "\n".join(lines[: k + 2]), f"line {k + 2},"
