"""Honest certificates of every kind, and the means to forge them."""

import copy
import json
from fractions import Fraction as F
from functools import cache

import wsbdf_verify as wv
from wsbdf_verify.methods.designs import default_limits, wide
from wsbdf_verify.methods.families import bdf
from wsbdf_verify.multipliers.optimize import prove_bound
from wsbdf_verify.proof import Bounds
from wsbdf_verify.subjects.design.certify import certify_design

HONEST = {
    "sturm": lambda: wv.positive("x^2 + 1"),
    "pieces": lambda: wv.positive("x^12 + (3x - 1)^2"),
    "factored": lambda: wv.positive("(2x - 1)^2 (1 - x)", allow_zero=True),
    "value": lambda: wv.positive("x^2 - 1/4"),
    "zero": lambda: wv.positive("(2x^2 - 1)^2"),
    "half-line": lambda: wv.positive("x^3 + 9 > 3x", (0, "inf")),
    "sines": lambda: wv.positive("(sin x + cos x)^2 <= 2"),
    "segment": lambda: wv.method("ab3"),
    "on the axis": lambda: wv.method("leapfrog"),
    "no nu": lambda: wv.dissipation("bdf6", terms=2),
    "no ranges": lambda: wv.ranges("bdf6", 2),
    "multiplier": lambda: wv.check("bdf3", "1/2"),
    "not-multiplier": lambda: wv.check("bdf3", "0.0835"),
    "bounds": lambda: Bounds("proved", bdf(3), 1, (prove_bound(bdf(3), 1, 1, 1, F(1, 20)),)),
    "search": lambda: wv.find("bdf3"),
    "sum": lambda: wv.find("bdf3", objective="sum"),
    "margin": lambda: wv.find("bdf3", objective="margin"),
    "none": lambda: wv.find("bdf6", 2),
    "unstable": lambda: wv.find("bdf7"),
    "undamped": lambda: wv.find("trapezoidal"),
    "ranges": lambda: wv.ranges("bdf3", 1),
    "chain": lambda: wv.check_weights("wsbdf2", "2/3", (2, "12/5")),
    "broken-chain": lambda: wv.check_weights("wsbdf1", "1/2", ("1.9", "2.1")),
    "angle": lambda: wv.method("bdf3", points=["i"]),
    "a-stable": lambda: wv.method("bdf1"),
    "tangent": lambda: wv.method(("z^2 - z", "(z + 1)^2/4")),
    "imex": lambda: wv.imex("wsbdf7", mu="1.6,-1.6,1.1,-0.3"),
    "pole": lambda: wv.imex("cnab"),
    "flow": lambda: wv.dissipation("bdf6"),
    "balance": lambda: wv.dissipation(
        "(3u^{n+1} - 4u^n + u^{n-1})/(2τ) = Δ(-ε^2 Δu^{n+1} + 2f(u^n) - f(u^{n-1}) + S(u^{n+1} - u^n))"
    ),
    "mixed signs": lambda: wv.dissipation("(u^{n+1} - u^n)/τ = Δu^{n+1} - f(u^n) - (S-1)τ(u^{n+1} - u^n)"),
    "a square": lambda: wv.dissipation("(u^{n+1} - u^n)/τ = -(1 + Δ)^2 u^{n+1} + εu^{n+1} - f(u^{n+1})"),
    "a polynomial": lambda: wv.dissipation("(u^{n+1} - u^n)/τ = -(1 + Δ)^2 (4 + Δ)^2 u^{n+1} - f(u^n)"),
    "two operators": lambda: wv.dissipation("M(u^{n+1} - u^n)/τ + Au^{n+1} + f(u^n) = 0"),
    "no-flow": lambda: wv.dissipation("bdf6", nu=[1]),
    "sets": lambda: wv.method_for(("z - 1", "1 - a^2, a^2"), "a", (0, "inf")),
    "half-line of weights": lambda: wv.find_weights("wsbdf5", (1, "inf")),
    "fails somewhere": lambda: wv.check_for("wsbdf1", "1/2", "t", (1, 3)),
    "design": lambda: certify_design(wide(4), default_limits(4)),
    "low order": lambda: wv.method("ndf2"),
    "its multiplier": lambda: wv.find("ndf2").multiplier,
    "sharp": lambda: wv.energy("bdf2", sharp=True),
    "absorption": lambda: wv.imex("bdf2"),
    "one-step": lambda: wv.energy(("(z - 1)/100", "2z"), 0),
    "variable": lambda: wv.variable("bdf2"),
    "ratios": lambda: wv.variable("bdf3", (1, "1.7")),
    "lopsided": lambda: wv.variable("bdf3", ("1/100", "1.6")),
    "formula": lambda: wv.variable("y_{n+1} = y_n + h_n((1 + ω/2)f_n - (ω/2)f_{n-1})"),
    "energy": lambda: wv.energy("bdf3", "1/2"),
}


@cache
def honest(name):
    return json.loads(HONEST[name]().certificate())


def part(name, path):
    node = honest(name)["claim"]
    for key in filter(None, path.split(".")):
        node = node[int(key) if key.lstrip("-").isdigit() else key]
    return copy.deepcopy(node)


def forge(name, changes):
    document = copy.deepcopy(honest(name))
    for path, value in changes.items():
        *parents, last = (int(key) if key.lstrip("-").isdigit() else key for key in path.split("."))
        node = document["claim"]
        for key in parents:
            node = node[key]
        node[last] = value() if callable(value) else value
    return json.dumps(document).encode()


def paths(node, prefix=""):
    for key, item in node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ():
        yield f"{prefix}{key}"
        yield from paths(item, f"{prefix}{key}.")
