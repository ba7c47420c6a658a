"""Forged certificates: at least one for each rule of the checker."""

import ast
import json
import math
import re
import shutil
import subprocess
import sys
from fractions import Fraction as F
from functools import cache
from pathlib import Path

import pytest
from honest import HONEST, forge, honest, part, paths
from hypothesis import given, settings
from hypothesis import strategies as st

import wsbdf_verify as wv
from wsbdf_verify import checker
from wsbdf_verify.exact.circle import root_condition, roots_inside
from wsbdf_verify.exact.polynomials import poly, primitive
from wsbdf_verify.exact.squares import from_rows, sum_of_squares
from wsbdf_verify.methods.locus import root_locus


def taken(name, path=""):
    return lambda: part(name, path)


def method(alpha, beta):
    return {"kind": "method", "alpha": alpha.split(), "beta": beta.split()}


def point(real):
    return {"kind": "point", "real": real, "imaginary": "0", "stable": False}


def value_claim(polynomial, x, value):
    evidence = {"kind": "value", "point": x, "value": value}
    return part("value", "") | {"polynomial": polynomial, "evidence": evidence, "strict": False}


def off_axis(name):
    """For a locus that meets the real axis at x = -1 and 1 only, a cover that says nothing of those two."""
    return [json.loads(wv.positive(primitive(root_locus(wv.method(name).method).imaginary)).certificate())["claim"]]


def too_high_a_margin():
    lowered = part("flow", "signs.1.polynomial")
    lowered[0] = str(F(lowered[0]) - 9)
    sign = json.loads(wv.positive(lowered, allow_zero=True).certificate())["claim"]
    return {"kind": "least", "value": ["9", "9"], "point": "0", "sign": sign}


def negative_share(rate, entry):
    """For −(uⁿ − uⁿ⁻¹). With the rate −2/3 its step holds only for the matrix −1/3."""
    return {"kind": "share", "row": ["0", "1", "-1"], "rate": rate, "matrix": [[entry]]}


def two_links():
    first, second = (
        json.loads(wv.check_weights("wsbdf1", "1/2", ends).certificate()) for ends in (("1.9", "1.95"), ("1.95", "2.1"))
    )
    return first["claim"]["links"] + second["claim"]["links"]


def terms(*rows):
    return [row.split() for row in rows]


def at_most(left, right, exponent=1):
    return {"kind": "atmost", "left": left, "right": right, "exponent": exponent, "step_power": 0}


# In the letters τ, S, L and -Δ. The false form 1 ≤ S ≤ 1 + L²/16 takes the place of S ≥ 1 + L²/16.
AT_MOST_THAT = at_most(terms("1 0 1 0 0"), terms("1 0 0 0 0", "1/16 0 0 2 0"))
AT_LEAST_ONE = at_most(terms("1 0 0 0 0"), terms("1 0 1 0 0"))
MEANS = "condition.reasons.1.0"
FALSE_FORM = {
    "condition.cases.1": [AT_MOST_THAT, AT_LEAST_ONE],
    f"{MEANS}.reasons.0.0.inequality": AT_MOST_THAT,
    f"{MEANS}.reasons.2.0.inequality": AT_LEAST_ONE,
}
TOO_LOW = at_most(terms("1 0 0 0 0", "1/17 0 0 2 0"), terms("1 0 1 0 0"))
SLOWER_PAIR = {
    "condition.operators.0": terms("1000 -1 0 0"),
    "condition.supply": terms("2000 -1 0 0"),
    "condition.cases": [],
    "condition.reasons": [],
}
CONDITIONS = [
    ("mixed signs", FALSE_FORM, "the reasons leave a negative term"),
    (
        "mixed signs",
        FALSE_FORM | {f"{MEANS}.reasons.0.0.factor": terms("-16 0 0 0 0")},
        "factor of a reason is not pos",
    ),
    ("mixed signs", {"condition.cases.1.0": AT_MOST_THAT}, "an inequality that is not in its case"),
    ("mixed signs", {"condition.cases.1": []}, "an inequality that is not in its case"),
    (
        "mixed signs",
        {f"{MEANS}.reasons.{k}.0.inequality": TOO_LOW for k in (0, 2)} | {"condition.cases.1.0": TOO_LOW},
        "the reasons leave a negative term",
    ),
    ("mixed signs", {f"{MEANS}.reasons.2": []}, "the reasons leave a negative term"),
    ("mixed signs", {f"{MEANS}.least": terms("2 0 0 1 0")}, "the reasons leave a negative term"),
    ("mixed signs", {f"{MEANS}.weights": [2, 0]}, "the means lack a positive weight"),
    ("mixed signs", {f"{MEANS}.reasons": []}, "or a list of reasons"),
    ("mixed signs", {f"{MEANS}.least": terms("1 0 0 -1 0")}, "a reason divides by a bound"),
    ("mixed signs", {f"{MEANS}.least": terms("1 0 0 1/2 0")}, "one whole power of each letter"),
    ("mixed signs", {f"{MEANS}.least": terms("1 0 0 1")}, "one whole power of each letter"),
    ("mixed signs", {"condition.reasons": []}, "a case lacks its reasons"),
    ("mixed signs", {"condition.supply.0.0": "3"}, "the supply or the energy is not the sum"),
    ("mixed signs", {"condition.energy": []}, "the supply or the energy is not the sum"),
    ("mixed signs", {"condition.demand": []}, "the demand is not the sum of the bounds"),
    ("mixed signs", {"condition.operators": []}, "a linear term lacks its operator"),
    ("mixed signs", {"condition.operators.3": terms("-1 1 0 0 0")}, "the reasons leave a negative term"),
    ("mixed signs", {"condition.letters.1.name": "L"}, "two letters are alike"),
    ("mixed signs", {"condition.letters.1.name": "tau"}, "two letters are alike"),
    ("mixed signs", {"condition.letters.1.role": "step"}, "there is not one step"),
    ("mixed signs", {"condition.letters.1.role": "lipschitz"}, "two letters are alike"),
    ("mixed signs", {"condition.letters.1.name": "\\input{x}"}, "must be one of the letters"),
    ("mixed signs", {"condition.letters.1.name": "^^5cinput"}, "must be one of the letters"),
    ("mixed signs", {"condition.letters.1.name": "S] + [1"}, "must be one of the letters"),
    ("mixed signs", {"condition.letters.1.name": "S+9"}, "must be one of the letters"),
    ("mixed signs", {"condition.letters.2.name": "\u2060"}, "must be one of the letters"),
    ("mixed signs", {"condition.letters.2.name": "\u0302"}, "must be one of the letters"),
    ("mixed signs", {"condition.letters.2.name": "L_1"}, "must be one of the letters"),
    ("mixed signs", {"condition.cases.1.0.exponent": 0}, "an inequality has the exponent 0"),
    ("a polynomial", SLOWER_PAIR, "the condition of a pair has another time derivative"),
    ("balance", {"condition.letters.2.role": "operator"}, "a term holds two operators"),
    ("two operators", {"condition.cases.0.0.left": terms("1 0 0 1 0")}, "an inequality holds two operators"),
    ("a square", {"condition.signs.1": []}, "the reasons leave a negative term"),
    ("a square", {"condition.signs.1.0.root.0.0": "2"}, "the reasons leave a negative term"),
    ("a polynomial", {"condition.signs.1.0.variable.0.0": "-1"}, "may be negative on the half-line"),
    ("a polynomial", {"condition.signs.1.0.signs": lambda: falling_beyond_one()}, "may be negative on the half-line"),
    ("no-flow", {"condition": taken("a polynomial", "condition")}, "the evidence does not fit the verdict"),
]


def falling_beyond_one():
    signs = (wv.positive(p, (0, 1), allow_zero=True) for p in ("2 - x", "2x - 1"))
    return [json.loads(sign.certificate())["claim"] for sign in signs]


FORGERIES = [
    *CONDITIONS,
    ("design", {"error_bound": "0.4"}, "the error constant is past its bound"),
    ("design", {"stability": taken("low order"), "multiplier": taken("its multiplier")}, "the order is not q"),
    ("design", {"damping": "0.66"}, "a root is past its bound"),
    ("design", {"damping": "-0.666"}, "a root is past its bound"),
    ("design", {"parasitic": "0.1"}, "a root is past its bound"),
    ("design", {"multiplier": taken("multiplier")}, "for another method"),
    ("sturm", {"polynomial.0": None}, "a rational must be written"),
    ("sturm", {"interval": ["0"]}, "must be a list"),
    ("sturm", {"strict": 1}, "has the wrong type"),
    ("sturm", {"verdict": "true"}, "must be one of"),
    ("sturm", {"evidence.kind": "trust"}, "must be of kind"),
    ("sturm", {"remark": "x"}, "must have exactly the keys kind"),
    ("sturm", {"polynomial": ["-1", "0", "-1"]}, "not positive at both ends"),
    ("sturm", {"polynomial.0": "-1/4"}, "Sturm chain does not have"),
    ("sturm", {"polynomial.0": "0"}, "Sturm chain does not have"),
    ("sturm", {"polynomial": ["1", "0"]}, "leading coefficient of zero"),
    ("sturm", {"interval": ["1", "-1"]}, "the interval is empty"),
    ("sturm", {"verdict": "refuted"}, "verdict does not follow"),
    ("pieces", {"evidence.cuts": []}, "Bernstein coefficient"),
    ("pieces", {"polynomial": ["0", "0", "1"], "evidence.cuts": ["0"]}, "Bernstein coefficient"),
    ("pieces", {"evidence.cuts": ["-2"]}, "cuts do not increase"),
    ("factored", {"strict": True}, "proves only nonnegativity"),
    ("factored", {"evidence.right": 3}, "power above 1"),
    ("factored", {"polynomial.0": "1/2"}, "do not give the polynomial"),
    ("value", {"interval": ["3/4", "1"]}, "witness is outside"),
    ("value", {"polynomial.0": "1/4"}, "value at the witness is wrong"),
    ("value", {"verdict": "proved", "evidence.point": "1", "evidence.value": "3/4"}, "one value proves nothing"),
    ("zero", {"strict": False}, "does not refute nonnegativity"),
    ("zero", {"interval": ["0", "1/2"]}, "zero is outside"),
    ("zero", {"polynomial.0": "2"}, "does not divide"),
    ("zero", {"evidence.factor": []}, "a divisor is zero"),
    ("zero", {"evidence.factor": ["1"]}, "does not change sign"),
    ("half-line", {"interval": None}, "a power of x stands among cosines"),
    ("sines", {"interval": ["-1", "1"]}, "a cosine on an interval"),
    ("half-line", {"left.operands": []}, "a product is empty"),
    ("half-line", {"relation": "<"}, "not the one that is needed"),
    ("half-line", {"interval.0": "-3"}, "decided on another interval"),
    ("half-line", {"interval.0": None}, "may fall beyond"),
    ("sines", {"relation": "<"}, "not the one that is needed"),
    ("sines", {"left.exponent": 4}, "not the one that is needed"),
    ("sines", {"signs": lambda: part("sines", "signs")[:1]}, "another number of signs"),
    ("segment", {"segment.end": ["0", "0"]}, "is not negative"),
    ("segment", {"segment.end.0": "-6/11"}, "on the other side"),
    ("segment", {"segment.end": ["-0.6", "-0.59"], "segment.cover": lambda: off_axis("ab3")}, "ends on the real"),
    ("segment", {"segment.end": None, "segment.cover": []}, "do not cover"),
    ("segment", {"segment.end": ["-1000", "-900"]}, "a point of the interval is not strictly stable"),
    ("segment", {"segment.end.1": "0"}, "an empty interval has a cover"),
    ("segment", {"imaginary_segment.end": ["0.8", "0.9"]}, "about another polynomial"),
    ("segment", {"imaginary_segment.end": ["0.5", "0.6"]}, "on the other side"),
    ("segment", {"imaginary_segment": taken("segment", "segment")}, "not above 0"),
    ("on the axis", {"imaginary_segment.end": ["1.1", "1.1"]}, "about another polynomial"),
    ("on the axis", {"imaginary_segment.end": None}, "not strictly stable|about another"),
    ("no nu", {"signs": lambda: [part("value", "") | {"verdict": "proved"}]}, "no nu that they could be about"),
    ("no nu", {"obstruction.reason": "root-condition", "obstruction.evidence": None}, "beta meets the root condition"),
    ("multiplier", {"method.beta": ["1"]}, "same length"),
    ("multiplier", {"method.alpha.-1": "-1"}, "alpha_q must be positive"),
    ("multiplier", {"mu": ["1/2", "0", "0", "1"]}, "more entries"),
    ("multiplier", {"reflections": []}, "Schur-Cohn coefficients are wrong"),
    ("multiplier", {"kappa.0": "1/2"}, "delta or kappa"),
    ("multiplier", {"alpha_mu_gcd": ["2"]}, "common divisor is wrong"),
    ("multiplier", {"factor.0": "7"}, "factor of P"),
    ("multiplier", {"second.strict": False}, "not the one that is needed"),
    ("multiplier", {"first.interval": ["0", "1"]}, "not the one that is needed"),
    ("not-multiplier", {"first": taken("multiplier", "first"), "verdict": "proved"}, "not the one that is needed"),
    ("not-multiplier", {"verdict": "proved"}, "verdict does not follow"),
    ("bounds", {"length": 4}, "length exceeds"),
    ("bounds", {"bounds": []}, "there is no bound"),
    ("bounds", {"bounds.0.combination.terms.0.weight": "-1"}, "weight is not positive"),
    ("bounds", {"bounds.0.combination.terms.0.point": "2"}, "point not in"),
    ("bounds", {"bounds.0.combination.total.0": "-1/2"}, "do not add up"),
    ("bounds", {"bounds.0.side": "below"}, "does not isolate"),
    ("bounds", {"bounds.0.index": 2}, "does not isolate"),
    ("bounds", {"bounds.0.value": "1/10"}, "does not give the bound"),
    ("search", {"length": 0}, "another method or length"),
    ("search", {"multiplier": taken("not-multiplier")}, "is needed is refuted"),
    ("search", {"length": 2}, "does not show that mu is shortest"),
    ("none", {"length": 3}, "no obstruction covers"),
    ("none", {"optimum": taken("sum", "optimum")}, "an optimum needs a multiplier"),
    ("none", {"obstruction.reason": "not-damped"}, "does not fit the reason"),
    ("none", {"obstruction.evidence.terms": [], "obstruction.evidence.total": ["0"] * 3}, "no contradiction"),
    ("undamped", {"method": method("-1 1", "0 1")}, "all roots of beta are inside"),
    ("undamped", {"obstruction.reason": "common-root"}, "need not share the root 0"),
    ("unstable", {"obstruction.evidence": point("0")}, "not negative and unstable"),
    ("unstable", {"obstruction.evidence": point("-100")}, "on the other side"),
    ("sum", {"optimum.value.0": "0.08"}, "does not bound the sum"),
    ("sum", {"optimum.value.1": "1/13"}, "sum is not attained"),
    ("margin", {"optimum.value.1": "0.9"}, "does not bound the margin"),
    ("margin", {"optimum.attained": None}, "margin is not attained"),
    ("ranges", {"length": 2}, "exactly one range"),
    ("ranges", {"ranges.0.sup": taken("ranges", "ranges.0.inf")}, "belongs to another end"),
    ("chain", {"end": method("-1 1", "0 1")}, "differ in their number of steps"),
    ("chain", {"interval.1": "3"}, "do not cover"),
    ("chain", {"links.0.ends.1": taken("chain", "links.0.ends.0")}, "end is not its own"),
    ("chain", {"links.0.resultants": []}, "needs two resultants"),
    ("broken-chain", {"links.0.resultants.1.polynomial": ["1"]}, "a resultant is wrong"),
    ("broken-chain", {"links": two_links}, "a link fails"),
    ("broken-chain", {"verdict": "proved"}, "verdict does not follow"),
    ("angle", {"order": 4}, "order or the error constant"),
    ("angle", {"zero_stable": False}, "zero-stability is misjudged"),
    ("angle", {"damped": False}, "damping at infinity"),
    ("angle", {"points.0.stable": True}, "on the other side"),
    ("angle", {"angle": None}, "a stable sector needs an angle"),
    ("angle", {"angle": None, "inside": None}, "nothing shows"),
    ("angle", {"inside": None}, "an angle needs a stable sector"),
    ("angle", {"outside": None}, "nothing bounds the angle"),
    ("angle", {"inside.slope": "0"}, "sector is empty"),
    ("angle", {"inside.slope": None}, "about another polynomial"),
    ("angle", {"inside.cover": lambda: part("angle", "inside.cover")[1:]}, "do not cover"),
    (
        "angle",
        {"inside.cover": lambda: [value_claim(part("angle", "inside.cover.0.polynomial"), "1/2", "-1/12")]},
        "cover is refuted",
    ),
    ("angle", {"outside.slope": "14"}, "not in the wedge"),
    ("angle", {"angle.0": "86.03236686022"}, "lower end"),
    ("angle", {"angle.1": "86.03236686021"}, "upper end"),
    ("a-stable", {"angle": ["90", "91"]}, "is 90"),
    ("a-stable", {"method": method("-1 1", "0 -1/4"), "order": 0, "error_constant": None}, "not strictly stable"),
    ("a-stable", {"method": method("2 -3 1", "0 -2 1"), "zero_stable": False, "damped": False}, "common factor breaks"),
    ("tangent", {"outside.factor": ["1"]}, "is not proper"),
    ("tangent", {"outside.power": 0}, "do not give the real part"),
    (
        "tangent",
        {"outside.rest": lambda: value_claim(part("tangent", "outside.rest.polynomial"), "1", "0") | {"strict": True}},
        "other zeros",
    ),
    ("tangent", {"outside.rest.interval": ["-0.9", "-0.8"]}, "need not vanish"),
    ("energy", {"c_star": "0"}, "a constant is not positive"),
    ("energy", {"c_hat": "1"}, "about other polynomials"),
    ("energy", {"main.matrix.0.1": "0"}, "not square and symmetric"),
    ("energy", {"main.matrix.0.0": "-1"}, "is not positive semidefinite"),
    ("energy", {"tilde.matrix": [["0"]], "tilde.definite": []}, "a matrix is not definite"),
    ("energy", {"main.remainder": []}, "do not give the remainder"),
    ("energy", {"floor": "1"}, "less the floor"),
    ("energy", {"ceiling": "1"}, "ceiling less G"),
    ("energy", {"forcing": "1/10"}, "forcing constant is too small"),
    ("energy", {"constant": "7"}, "C is too small"),
    ("energy", {"estimates.value_gain": "1/10"}, "less the floor"),
    ("energy", {"estimates.slope_gain": "1/10"}, "less the floor"),
    ("energy", {"estimates.slope_gain": "-1"}, "a constant is not positive"),
    ("energy", {"estimates.penalty": "0"}, "the bound on the start is not"),
    ("energy", {"estimates.of_mu.rate": "1"}, "does not contract"),
    ("energy", {"estimates.of_mu.gain": "1"}, "the step of an inverse"),
    ("energy", {"estimates.of_rest.memory": "0"}, "ceiling less G"),
    ("energy", {"estimates.of_beta.matrix": [["0"] * 4] * 4}, "is too large"),
    ("energy", {"estimates.of_rest": None}, "lacks a part"),
    ("energy", {"estimates.third": "1"}, "the constant of .* is too small"),
    ("sharp", {"sharp.0.storage.tests": []}, "has no tests"),
    ("sharp", {"sharp.0.storage.tests.2": [["1"]]}, "does not fit its window"),
    ("sharp", {"sharp.0.storage.inner": []}, "does not fit its window"),
    ("sharp", {"sharp.0.storage.tests.0.0.0": "9"}, "a line of an estimate"),
    ("sharp", {"sharp.0.storage.tests.1.0.2": "0"}, "a line of an estimate"),
    ("sharp", {"sharp.1.storage.tests.3.0.2": "0"}, "a line of an estimate"),
    ("sharp", {"sharp.3.constant": "-9"}, "the constant of an estimate is too small"),
    ("absorption", {"absorption.tolerated": "0.34"}, "cannot absorb"),
    ("absorption", {"absorption.constant": "1"}, "C is too small"),
    ("absorption", {"absorption.output": "-1", "absorption.constant": "-1000"}, "C is too small"),
    ("absorption", {"absorption.start": "1/100"}, "a line of an estimate"),
    ("imex", {"gamma.-1": "1"}, "gamma is not explicit"),
    ("imex", {"gamma.0": "1"}, "pair is not consistent"),
    ("imex", {"order": 8}, "order of the pair"),
    ("imex", {"constant.value": ["212", "213"]}, "does not reach"),
    ("imex", {"constant.value": ["0", "100"]}, "about another polynomial"),
    ("imex", {"constant.cover": lambda: part("imex", "constant.cover")[:1]}, "do not cover"),
    ("imex", {"tolerance.coercivity.value.0": "0.02"}, "not the one that is needed"),
    ("imex", {"tolerance.coercivity.point": "1"}, "a minimum is not attained"),
    ("imex", {"tolerance.gain.point": "2"}, "a minimum is not attained"),
    ("imex", {"constant": taken("pole", "constant")}, "do not give the real part"),
    ("pole", {"constant.stiff": False}, "do not give the real part"),
    ("flow", {"decay.margins.1": lambda: too_high_a_margin()}, "below its enclosure"),
    ("flow", {"decay.step_bound": "0.02"}, "the step of the modified energy"),
    ("flow", {"decay.stiff": []}, "the step of the modified energy"),
    ("flow", {"decay.weights.0": "-1"}, "a weight or the step bound"),
    ("flow", {"nu.0": "2"}, "a sign is missing"),
    ("flow", {"decay": None}, "does not fit the verdict"),
    ("flow", {"obstruction.length": 2}, "do not add up"),
    ("flow", {"obstruction.reason": "explicit", "obstruction.evidence": None}, "the method is not explicit"),
    ("none", {"obstruction.reason": "explicit", "obstruction.evidence": None}, "need not share the root 0"),
    ("flow", {"obstruction.reason": "common-root"}, "not one for a gradient flow"),
    ("flow", {"obstruction.reason": "not-damped", "obstruction.evidence": None}, "all roots of beta are inside"),
    ("balance", {"balance.shares.0.rate": "0.67"}, "the step of the modified energy"),
    ("balance", {"balance.shares.2.rate": "0.67"}, "the step of the modified energy"),
    ("balance", {"balance.shares.2.row": ["0", "1", "-1"]}, "the step of the modified energy"),
    ("balance", {"gamma": ["-2", "3", "0"]}, "the step of the modified energy"),
    ("balance", {"balance.shares.2": lambda: negative_share("-2/3", "-1/3")}, "a form of the modified energy"),
    ("balance", {"balance.shares.0.rate": "0"}, "the first rate, is not positive"),
    ("balance", {"decay": taken("flow", "decay")}, "a balance stands beside"),
    ("balance", {"balance.shares": []}, "the first row is not alpha"),
    ("balance", {"method.alpha.0": "1", "balance.shares.0.row.0": "1"}, "or alpha.1. is not 0"),
    ("balance", {"method.beta": ["0", "1/2", "1/2"]}, "beta is not the row of a term"),
    ("balance", {"balance.shares.2.row": ["-1", "1"]}, "a row has another length"),
    ("balance", {"gamma.0": "0"}, "gamma or nu does not add up to 1"),
    ("balance", {"nu": None}, "gamma or nu does not add up to 1"),
    ("balance", {"nu": ["1/2", "1/2"]}, "nu has a zero in the closed unit disk"),
    ("balance", {"verdict": "refuted"}, "verdict does not follow"),
    ("no-flow", {"verdict": "proved"}, "verdict does not follow"),
    ("no-flow", {"nu": None, "signs": []}, "does not fit the verdict"),
    ("no-flow", {"method": method("2 -3 1", "0 0 -1"), "gamma": ["0", "-1", "0"]}, "is not positive"),
    ("variable", {"method": method("-1 1", "0 1")}, "not one with a variable form"),
    ("variable", {"method.alpha": ["0", "-1", "1"]}, "not one with a variable form"),
    ("variable", {"contraction.box.interval": ["2/5", "5/2"]}, "the step on a box"),
    ("variable", {"contraction.box.interval.1": "2"}, "not the interval that it should be"),
    ("variable", {"contraction.box.margin": "0"}, "the margin or the degree is not positive"),
    ("variable", {"contraction.box.parts": None}, "the step on a box"),
    ("variable", {"contraction.box.parts.at": "3"}, "a cut is not inside"),
    ("variable", {"contraction.box.parts.ratio": 1}, "a cut is not inside"),
    ("variable", {"contraction.box.matrices": []}, "a form does not fit"),
    ("variable", {"contraction.box.matrices": [[["-1"]]]}, "the form at a corner"),
    ("variable", {"contraction.box.parts": None, "contraction.box.interval": ["1e-40", "1e40"]}, "may vanish"),
    ("variable", {"contraction.test": ["1"]}, "the test does not fit"),
    ("variable", {"parabolic.nu": ["1", "1"]}, "nu has more terms"),
    ("variable", {"parabolic.nu": ["1", "0", "0"]}, "nu has more terms"),
    ("variable", {"parabolic.box.interval": ["1/5", "5"]}, "the step on a box"),
    ("variable", {"parabolic.stiff": []}, "the step of the modified energy"),
    ("variable", {"parabolic.inverse.gain": "1/10"}, "the step of an inverse"),
    ("variable", {"parabolic.forcing": "1"}, "does not pay for the forcing"),
    ("variable", {"parabolic.constant": "10"}, "the parabolic estimate is too small"),
    ("variable", {"unstable.ratios": ["2.41"]}, "does not grow so fast"),
    ("variable", {"unstable.ratios": ["2.41"], "unstable.growth": "0.9"}, "too slowly to refute"),
    ("variable", {"unbounded": taken("variable", "unstable")}, "too slowly to refute"),
    ("variable", {"unstable.ratios": ["-3"]}, "a ratio of a cycle"),
    ("variable", {"contraction": None, "verdict": "refuted"}, "verdict does not follow"),
    (
        "variable",
        {"method": method("-3/4 1/2 1/4", "0 5/4 -1/4"), "contraction": None, "parabolic": None}
        | {"unstable.ratios": ["2"]},
        "cannot be taken",
    ),
    ("lopsided", {"asked.1": "1.62", "contraction.box.interval.1": "1.62"}, "the step on a box"),
    ("lopsided", {"contraction.box.margin": "1/10"}, "the step on a box"),
    ("lopsided", {"parabolic.box.margin": "1"}, "the step on a box"),
    (
        "lopsided",
        {"asked.1": "99", "contraction.box.interval.1": "99", "contraction.box.parts": None}
        | {"contraction.box.matrices.1": [["0", "0"], ["0", "0"]]},
        "not be positive",
    ),
    ("formula", {"formula.orders": [3]}, "another order on every grid"),
    ("formula", {"formula.slopes.0": [[["-1/2", "0"]], [["3/2", "0"]], []]}, "another order on every grid"),
    ("formula", {"formula.slopes.0.0": [["-1", "1"]]}, "the formula is not the method"),
    ("formula", {"formula.slopes.0.0": [["-1/2", "-1"]]}, "a negative power of a ratio"),
    ("formula", {"formula.slopes": []}, "a formula does not fit"),
    ("formula", {"verdict": "refuted"}, "verdict does not follow"),
    ("formula", {"unstable": taken("variable", "unstable")}, "verdict does not follow"),
    (  # all times 2 − r, so that the ratio 2 gives no step
        "formula",
        {"formula.alpha": [[], [["-2", "0"], ["1", "1"]], [["2", "0"], ["-1", "1"]]]}
        | {"formula.slopes.0": [[["-1", "1"], ["1/2", "2"]], [["2", "0"], ["-1/2", "2"]], []]},
        "verdict does not follow",
    ),
    ("ratios", {"unstable.ratios": ["1.8"]}, "leaves the interval"),
    ("ratios", {"asked": ["1", "1.8"]}, "not the interval that it should be"),
    ("ratios", {"parabolic.box.matrices.1.0.1": "7"}, "not square and symmetric"),
    ("sets", {"family.alpha.1": []}, "the family is no method"),
    ("sets", {"family.denominator": ["0"]}, "a denominator is 0"),
    ("sets", {"family.denominator": ["-1", "7"]}, "not among the places"),
    ("sets", {"family.denominator": ["-1000", "0", "1"]}, "not among the places"),
    ("sets", {"family.letter": "$"}, "must be one of"),
    ("sets", {"sweeps.0.places": lambda: part("sets", "sweeps.0.places")[:-1]}, "do not reach the end"),
    ("sets", {"sweeps.0.places": lambda: part("sets", "sweeps.0.places")[:2]}, "not among the places"),
    ("sets", {"sweeps.0.interval.0": "-1"}, "not in order"),
    ("sets", {"sweeps.0.places.1.interval": ["9", "9"]}, "not in order"),
    ("sets", {"sweeps.0.places.2.polynomial": ["1", "0", "2"]}, "a place is no root"),
    ("sets", {"sweeps.0.places.2.holds.2": False}, "misjudged at a place"),
    ("sets", {"sweeps.0.places.2.order": 1}, "misjudged at a place"),
    ("sets", {"sweeps.0.places.1.holds.1": True}, "misjudged at a place"),
    ("sets", {"sweeps": []}, "do not join"),
    ("half-line of weights", {"sweeps.0.interval.1": "100"}, "do not join"),
    ("half-line of weights", {"sweeps.-1.mu": [["1"]]}, "mu has another degree"),
    ("fails somewhere", {"verdict": "proved"}, "verdict does not follow"),
    ("one-step", {"estimates.budget": "1"}, "budget is too small"),
    (
        "a-stable",
        {"angle": None, "inside": None, "outside": lambda: tangent(["1", "1"], 0, "1 - x", (-1, 0))},
        "not negative beside",
    ),
    (
        "angle",
        {"angle": None, "inside": None, "outside": lambda: tangent(["-1/4", "1"], 1, "4/3 (1 - x)^2", (0, "1/2"))},
        "does not tend",
    ),
]


def tangent(factor, power, rest, interval):
    claim = json.loads(wv.positive(rest, interval).certificate())["claim"]
    return {"kind": "tangent", "factor": factor, "power": power, "rest": claim}


@pytest.mark.parametrize("name", HONEST)
def test_the_honest_certificate_is_accepted(name):
    assert checker.check_bytes(forge(name, {}))


@pytest.mark.parametrize(("name", "changes", "reason"), FORGERIES, ids=[reason for *_, reason in FORGERIES])
def test_forgery(name, changes, reason):
    with pytest.raises(wv.Rejected, match=reason):
        checker.check_bytes(forge(name, changes))


HEAD = '{"format": "wsbdf-verify-certificate", "version": '
BROKEN = [
    (b"", "the file is empty"),
    (b"{}", "its format is not"),
    (b"[1]", "its format is not"),
    (b"\xff\xfe\xfd", "not UTF-8"),
    (HEAD.encode() + b'1, "claim": {"kin', "cut short"),
    (HEAD.encode() + b'9, "claim": {}}', "its version is 9"),
    (HEAD.encode() + b"true}", "not a positive integer"),
    (HEAD.encode() + b"1}", "exactly the keys format"),
    (HEAD.encode() + b'1, "Version": 1}', "appears twice"),
    (b"[" * 100_000, "levels of nesting"),
]


@pytest.mark.parametrize(("data", "reason"), BROKEN, ids=[reason for _, reason in BROKEN])
def test_broken_files(cli, tmp_path, data, reason):
    (tmp_path / "c.json").write_bytes(data)
    run = cli("recheck", tmp_path, "--json")
    assert run.status == 1 and reason in run.json["files"][0]["reason"]


def test_every_rule_has_a_forgery():
    calls = [node for node in ast.walk(ast.parse(Path(checker.__file__).read_text())) if isinstance(node, ast.Call)]
    messages = [ast.unparse(call.args[1]) for call in calls if getattr(call.func, "id", "") == "require"]
    reasons = [reason for *_, reason in FORGERIES + BROKEN]
    assert len(messages) > 70
    assert [m for m in messages if not any(re.search(re.sub("is 9$", "is", reason), m) for reason in reasons)] == []


@pytest.mark.parametrize(
    "changes",
    [
        {"polynomial.0": "1e999999999"},
        {"polynomial.0": "9" * 10_001},
        {"polynomial": ["1"] * 502},
        {"evidence.changes": 10**8},
        {"polynomial": ["1"] * 101, "evidence": {"kind": "pieces", "cuts": ["1e-9999"]}},
    ],
)
def test_limits(changes):
    with pytest.raises(checker.TooLarge):
        checker.check_bytes(forge("sturm", changes))


def test_limits_on_a_parameter():
    with pytest.raises(checker.TooLarge, match="degree in the parameter"):
        checker.check_bytes(forge("sets", {"family.beta.0": ["1"] * 10}))


@given(st.lists(st.integers(-50, 50), min_size=2, max_size=9), st.fractions(-3, 3), st.integers(-2, 40), st.data())
def test_a_plain_sign_holds_on_the_whole_interval(p, low, bits, data):
    high = low + F(1, 2) ** bits
    x = data.draw(st.sampled_from([low, (low + high) / 2, high]))
    assert checker.plain_sign(p, low, high) in (0, 1 if checker.scaled_at(p, x) > 0 else -1)
    assert checker.plain_sign(checker.convolve(p, [-x.numerator, x.denominator]), low, high) == 0


@pytest.mark.parametrize("above", [0, 1])
def test_a_sign_ten_thousand_digits_from_zero(above):
    place, scale = checker.Node(interval=[F(1), F(2)], polynomial=[-2, 0, 1]), 10**10_000
    assert checker.Value([math.isqrt(2 * scale**2) + above, -scale], place).sign() == 2 * above - 1


def test_a_sign_that_cannot_settle_is_rejected():
    place = checker.Node(interval=[F(1), F(2)], polynomial=[-6, -2, 3, 1])  # (t² − 2)(t + 3) is not irreducible
    with pytest.raises(wv.Rejected, match="does not settle"):
        checker.Value([-2, 0, 1], place).sign()


@pytest.mark.parametrize("name", HONEST)
def test_no_float_arises_in_the_checker(name):
    data, found = forge(name, {}), []

    def watch(frame, event, result):
        if event == "return" and frame.f_code.co_filename == checker.__file__:
            for value in (result, *frame.f_locals.values()):
                found.extend(type(item) for item in (value if type(value) is list else [value]))

    sys.setprofile(watch)
    try:
        checker.check_bytes(data)
    finally:
        sys.setprofile(None)
    assert F in found and float not in found


def test_limits_on_steps_and_bytes(tmp_path):
    with pytest.raises(checker.TooLarge, match="64 steps"):
        checker.check_bytes(forge("multiplier", {"method": method("1 " * 66, "1 " * 66)}))
    with (tmp_path / "big.json").open("wb") as stream:
        stream.truncate(checker.MAX_BYTES + 1)
    with pytest.raises(checker.TooLarge, match="bytes"):
        wv.recheck(tmp_path / "big.json")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_as_windows_saves_it(encoding):
    text = HONEST["multiplier"]().certificate().replace("\n", "\r\n").replace('"1/2"', "0.5")
    text = re.sub(r'"\w+":', lambda key: key[0].upper(), text)
    assert checker.check_bytes(text.encode(encoding)) == checker.check_bytes(forge("multiplier", {}))


def test_it_runs_when_copied_out_alone(tmp_path, root):
    shutil.copy(checker.__file__, tmp_path)
    (tmp_path / "bad.json").write_bytes(forge("not-multiplier", {"verdict": "proved"}))
    for target, status, words in (
        (root / "proofs/paper/eq-4.1-multiplier.json", 0, "is a multiplier"),
        ("bad.json", 1, "REJECTED"),
    ):
        run = subprocess.run(
            [sys.executable, "-I", "-S", "checker.py", target], cwd=tmp_path, capture_output=True, text=True
        )
        assert run.returncode == status and words in run.stdout


JUNK = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-2, 4)
    | st.text(max_size=4)
    | st.sampled_from(["0", "1", "-1", "1/2", "1/0", "proved"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["kind", "cuts"]), inner),
    max_leaves=4,
)


@cache
def places_and_values(name):
    """Built once, since Hypothesis validates each new strategy."""
    places = st.sampled_from(list(paths(honest(name)["claim"])))
    return places, JUNK | places.map(lambda path: part(name, path))


@settings(max_examples=1500)
@given(st.sampled_from(sorted(HONEST)), st.data())
def test_fuzzed_certificates_end_in_a_verdict(name, data):
    places, values = places_and_values(name)
    value = data.draw(values)
    try:
        assert checker.check_bytes(forge(name, {data.draw(places): value}))
    except wv.Rejected as error:
        assert str(error).isprintable()


FACTORS = st.lists(st.tuples(st.integers(-10, 10), st.sampled_from([0, 0, 0, 1, -1])), min_size=1, max_size=24)


@given(FACTORS, st.sampled_from([10, 10**40, 10**700]))
def test_rounded_schur_cohn_is_right_or_silent(roots, fineness):
    """The roots are tenths, or a little beside them, so that those at ±1 are hard to place."""
    roots = [F(tenths, 10) + F(side, fineness) for tenths, side in roots[: 24 if fineness < 10**50 else 4]]
    p = checker.times(*([-root, F(1)] for root in roots))
    holds = all(abs(root) < 1 or (abs(root) == 1 and roots.count(root) == 1) for root in roots)
    assert checker.leading_bits_decide(checker.cancel(p)) in (None, holds)
    assert checker.root_condition(p, [], len(roots)) == holds == root_condition(poly(p), poly([]), len(roots))
    inside = all(abs(root) < 1 for root in roots)
    assert checker.roots_inside(p, len(roots)) == inside == roots_inside(poly(p), len(roots))


def test_a_common_factor_that_the_prime_hides_is_found():
    factor = [F(1), F(2**61 - 1)]
    p, r = (checker.times(factor, [F(k), F(1)]) for k in (2, 3))
    assert len(checker.common_divisor(p, r)) == 2
    assert checker.common_divisor([F(1), F(1)], [F(2**61), F(1)]) == [1]


@given(st.lists(st.lists(st.fractions(-2, 2, max_denominator=3), min_size=4, max_size=4), max_size=5), st.booleans())
def test_the_checkers_squares_are_flints(forms, lowered):
    terms = [(1, checker.outer(form, form), 0) for form in forms] + [(-F(lowered, 9), [[F(1)]], 1)]
    matrix = checker.combined(4, *terms)
    expected = sum_of_squares(from_rows(matrix))
    if expected is None:
        with pytest.raises(wv.Rejected):
            checker.squares(matrix, "it")
    else:
        assert [(s.weight, tuple(s.form)) for s in checker.squares(matrix, "it")] == [
            (s.weight, s.form) for s in expected
        ]
