"""Whatever it is given, a command ends in a verdict or in a clear error."""

import re
from fractions import Fraction as F
from functools import cache, partial

import pytest
from honest import forge, honest, paths
from hypothesis import given, settings
from hypothesis import strategies as st

from wsbdf_verify import api, atlas
from wsbdf_verify.exact.polynomials import poly
from wsbdf_verify.methods.families import with_beta

SMALL = st.sampled_from(["0", "0", "1", "-1", "1/2", "-1/2", "2", "1/3"])
FACTORS = st.lists(st.sampled_from(["z", "(z + 1)", "(z^2 + 1)", "(z - 1/2)", "(z - 1)", "(z + 2)"]), max_size=2)
NAMED = st.sampled_from(
    ["bdf1", "bdf2", "bdf3", "ab1", "ab2", "am2", "cnab", "cnlf", "leapfrog", "trapezoidal", "ndf1"]
)
LISTS = st.lists(SMALL, min_size=1, max_size=3).map(",".join)
COUNTS = st.sampled_from("1234")
OPTIONS = {
    "method": {"--point": st.sampled_from(["0", "i", "-2", "1+i"]), "--digits": COUNTS},
    "check": {"--mu": LISTS},
    "find": {"--length": COUNTS, "--objective": st.sampled_from(["margin", "sum"])},
    "range": {"--length": COUNTS},
    "energy": {"--mu": LISTS},
    "imex": {"--mu": LISTS, "--gamma": LISTS},
    "dissipation": {"--terms": COUNTS, "--nu": st.sampled_from(["1", "1/2,1/2", "2,-1", "0,1", "1,0,0"])},
}


@st.composite
def methods(draw):
    """By name, or consistent with repeated and shared roots, or as any two lists."""
    if (style := draw(st.integers(0, 4))) < 2:
        return [draw(NAMED)]
    if style == 2:
        return ["--alpha", draw(LISTS), "--beta", draw(LISTS)]
    rest, shared = "1" + "".join(draw(FACTORS)), "".join(draw(FACTORS)[:1])
    beta = f"({rest}) * (z + ({draw(SMALL)})(z - 1))" if style == 3 else f"{rest} + ({draw(SMALL)})(z - 1)"
    return ["--alpha", f"(z - 1)({rest}){shared}", "--beta", f"({beta}){shared} + 0z"]


def require_no_crash(run, flags):
    """A failed export leaves the status as it is, so the messages count too."""
    assert run.status in (0, 1, 2, 3), run.err
    assert not re.search("internal error|checker rejects|encountered in", run.err + run.out), run.err
    if "--json" in flags and run.status != 2:
        assert run.json["verdict"]


@pytest.mark.parametrize("command", OPTIONS)
@settings(max_examples=40)
@given(method=methods(), data=st.data())
def test_no_command_crashes(cli, tmp_path, command, method, data):
    options = data.draw(st.fixed_dictionaries({}, optional=OPTIONS[command]))
    exports = ["--export", tmp_path / "a.tex", "--export", tmp_path / "a.v"]
    flags = data.draw(st.sampled_from([[], ["--json"], ["--verbose"], exports]))
    require_no_crash(cli(command, *method, *(word for pair in options.items() for word in pair), *flags), flags)


# In the templates, # stands for a number past the range of a double. Few steps keep the exact work short.
EXTREME = st.sampled_from(["1e400", "1e-400", "(-1e400)", "(-1e-400)"])
EXTREME_METHODS = [
    "wsbdf1 --theta #",
    "--alpha=#,-4*#,3*# --beta=0,0,2*#",
    "--alpha=1,-4,3 --beta=0,0,#",
    "--alpha=#,-1-#,1 --beta=0,0,1",
    "y_{n+1}=y_n+h(#*f_{n+1}+(1-#)f_n)",
    "#*(u^{n+1}-u^n)/τ=Δu^{n+1}-f(u^n)",
    "(3u^{n+1}-4u^n+u^{n-1})/(2τ)=#*Δu^{n+1}-2f(u^n)+f(u^{n-1})",
]
EXTREME_ARGUMENTS = {
    "method": [
        *EXTREME_METHODS,
        "bdf2 --point #+i",
        "wsbdf2 --for theta 1 1+#",
        "y_{n+1}=y_n+h(#*f_{n-1}+a*f_n+b*f_{n+1}) --order max",
    ],
    "check": [*(f"{method} --mu 0" for method in EXTREME_METHODS), "bdf2 --mu #", "bdf2 --mu a --for a 0 #"],
    "find": [*EXTREME_METHODS, "wsbdf2 --theta # --objective sum", "wsbdf2 --theta-range 1 1+#"],
    "range": [f"{method} --length 1" for method in EXTREME_METHODS],
    "energy": [*EXTREME_METHODS, "bdf2 --mu #", "#*(u^{n+1}-u^n)/τ+Au^{n+1}=#*f^n"],
    "imex": [*EXTREME_METHODS, "bdf2 --gamma=-1-#,2+#,0"],
    "dissipation": [*EXTREME_METHODS, "bdf2 --nu 1+#,-#", "(u^{n+1}-u^n)/τ=Δ(-#*Δu^{n+1}+f(u^n))"],
    "variable": [
        "wsbdf2 --theta # --ratios 1/2 2",
        "hs3 --theta # --ratios 1 1.1",
        "--alpha=#,-4*#,3*# --beta=0,0,2*# --ratios 1 2",
        "--alpha=1,-4,3 --beta=#,-2*#,2+# --ratios 1/2 2",
        "bdf2 --ratios 1 1+#",
        "(1+2r_n)/(1+r_n)u^n-(1+r_n)u^{n-1}+(r_n^2+#*(r_n-1))/(1+r_n)u^{n-2}=τ_n*f^n",
    ],
    "positive": ["x^2+#", "#*x^2-x+1 --on 0 #", "#+cos(x)", "1-#*x>0 --on 0 inf"],
    "design": ["1 --error-constant #", "1 --damping #", "1 --parasitic 1-#"],
}


@pytest.mark.parametrize("command", EXTREME_ARGUMENTS)
@settings(max_examples=10)
@given(number=EXTREME, flags=st.sampled_from([["--json"], []]), data=st.data())
def test_nor_past_the_range_of_a_double(cli, tmp_path, command, number, flags, data):
    arguments = data.draw(st.sampled_from(EXTREME_ARGUMENTS[command])).replace("#", number).split()
    run = cli(command, *arguments, *flags, "--export", tmp_path / "a.tex", "--export", tmp_path / "a.v")
    require_no_crash(run, flags)


@settings(max_examples=40)
@given(
    st.sampled_from(
        ["positive", "design", "method --alpha a,-1-a,1 --beta 0,a,1 --for a", "check bdf2 --mu a --for a"]
    ),
    SMALL | st.just("-inf"),
    SMALL | st.just("inf"),
    LISTS,
)
def test_nor_does_one_on_an_interval_or_with_bounds(cli, command, low, high, entries):
    tail = {"positive": [entries, "--on", low, high], "design": ["1", "--damping", low, "--error-constant", high]}
    run = cli(*command.split(), *tail.get(command, [low, high]))
    assert run.status in (0, 1, 2, 3) and "checker rejects" not in run.err, run.err


@settings(max_examples=10)
@given(st.lists(st.fractions(-1, 1, max_denominator=4), min_size=2, max_size=3), SMALL, SMALL, st.booleans())
def test_variable_steps_end_in_an_answer(cli, older, low, high, asked):
    method = with_beta(poly([*older, 1 - sum(older)]), len(older), "") if sum(older) < 1 else None
    lists = [",".join(map(str, part)) for part in (method.alpha, method.beta)] if method else ["-1,1", "0,1"]
    run = cli("variable", "--alpha", lists[0], "--beta", lists[1], *(["--ratios", low, high] if asked else []))
    assert run.status in (0, 1, 2, 3) and "checker rejects" not in run.err, run.err


PLACES = st.sampled_from(["new", "a file", "a file/below", "."])
ODD = st.sampled_from(["", "0", "-1", "1/2", "3", "1e400", "inf", "x", "1,1", "3,,4"])


@settings(max_examples=15)
@given(
    st.fixed_dictionaries(
        {"--theta": ODD, "--steps": st.sampled_from(["1", "7", "8", "8,8", "12,9", "0", "1e9", "x"])},
        optional={
            "--boundary": st.sampled_from(["dirichlet", "x"]),
            "--norm": st.sampled_from(["chebyshev", ""]),
            "--digits": st.sampled_from(["1", "20", "0"]),
        },
    ),
    st.sampled_from([[], ["--json"]]),
)
def test_nor_does_heat(cli, options, flags):
    run = cli("heat", *(f"{key}={value}" for key, value in options.items()), *flags)
    assert run.status in (0, 2) and "internal error" not in run.err, run.err


@settings(max_examples=12)
@given(
    st.lists(st.sampled_from(["eq-1.2", "lemma-3.1", "sec-2-angle-6", "nosuch", ""]), min_size=1, max_size=2),
    st.sampled_from([[], ["--json"], ["--list"], ["--verbose"], ["--save"], ["--appendix"], ["--list", "--json"]]),
    PLACES,
)
def test_nor_does_paper(cli, tmp_path, claims, flags, place):
    (tmp_path / "a file").write_text("")
    outputs = [tmp_path / place] if flags[:1] in (["--save"], ["--appendix"]) else []
    run = cli("paper", *claims, *flags, *outputs)
    assert run.status in (0, 2) and "internal error" not in run.err, run.err


@cache
def computed_once(name, **options):
    return ORIGINAL[name](**options)


ORIGINAL = {"heat": api.heat, "verify_paper": api.verify_paper, "build_atlas": atlas.build_atlas}
DAMAGE = st.sampled_from([None, 0, -1, "0", "1", "-1", "1e400", "x", [], ["0"], [[]], {}, True])
SAMPLES = st.sampled_from(["formula", "variable", "energy", "sets", "balance", "low order", "absorption"])


@st.composite
def damaged_certificates(draw):
    """With one value changed, so that some are still accepted; or cut short."""
    name = draw(SAMPLES)
    path = draw(st.sampled_from(sorted(paths(honest(name)["claim"]))))
    data = forge(name, {path: draw(DAMAGE)} if draw(st.integers(0, 5)) else {})
    return data if draw(st.integers(0, 9)) else data[: len(data) // 2]


@settings(max_examples=60)
@given(damaged_certificates(), st.sampled_from(["recheck", "export --to latex", "export --to coq"]), st.booleans())
def test_nor_do_recheck_and_export(cli, tmp_path, data, command, as_json):
    (tmp_path / "a.json").write_bytes(data)
    run = cli(*command.split(), tmp_path / "a.json", *["--json"] * as_json)
    assert run.status in (0, 1, 2) and "internal error" not in run.err, run.err


@settings(max_examples=8)
@given(damaged_certificates(), st.sampled_from(["a.json", ".", "nosuch"]), st.booleans())
def test_nor_does_verify(cli, monkeypatch, tmp_path, data, place, as_json):
    for name in ("heat", "verify_paper"):
        monkeypatch.setattr(api, name, partial(computed_once, name))
    (tmp_path / "a.json").write_bytes(data)
    run = cli("verify", tmp_path / place, *["--json"] * as_json)
    assert run.status in (0, 1, 2) and "internal error" not in run.err, run.err


@settings(max_examples=6)
@given(st.dictionaries(st.sampled_from(["--save", "--page"]), PLACES), st.booleans())
def test_nor_does_atlas(cli, monkeypatch, tmp_path, outputs, as_json):
    """A small atlas, which is built once. test_releases.py has the whole one."""
    small = {"_BDF": [2], "_WEIGHTED": [], "_HIGH_ORDER": [(8, 3, 4)], "WIDE_ORDERS": [3], "_WITH_THEOREMS": 3}
    for name, value in (small | {"_CHAIN": (2, F(1), 1), "_searched": dict}).items():
        monkeypatch.setattr(atlas, name, value)
    monkeypatch.setattr(atlas, "build_atlas", lambda _: computed_once("build_atlas"))
    (tmp_path / "a file").write_text("")
    run = cli("atlas", *(f"{key}={tmp_path / place}" for key, place in outputs.items()), *["--json"] * as_json)
    assert run.status in (0, 2) and "internal error" not in run.err, run.err
