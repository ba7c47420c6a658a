"""Pasted formulas with variable steps: their order on every grid, and the advice for one that loses it."""

import itertools
import json
import random
import re
from fractions import Fraction as F

import pytest
import sympy
from common import words

import wsbdf_verify as wv
from wsbdf_verify import checker

BDF2 = r"\frac{1+2r_n}{\tau_n(1+r_n)}(u^n-u^{n-1}) - \frac{r_n^2}{\tau_n(1+r_n)}(u^{n-1}-u^{n-2}) + Au^n = f^n"
LEFT = "(1+2r_n)/(1+r_n) u^n - (1+r_n) u^{n-1} + r_n^2/(1+r_n) u^{n-2}"
ADAMS = "y_{n+1} = y_n + h_n((1 + ω/2)f_n - (ω/2)f_{n-1})"
PAIR = "(1+2ω)/(1+ω) u^{n+1} - (1+ω)u^n + ω^2/(1+ω) u^{n-1} = Δt_n (-A u^{n+1} + EXPLICIT)"


def refusal(formula):
    with pytest.raises(wv.InputError) as caught:
        wv.variable(formula)
    return str(caught.value)


def advised(message):
    return wv.variable(message.split("The formula is then ")[1], (1, 1))


@pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
@pytest.mark.parametrize(
    ("formula", "name"),
    [
        (BDF2, "bdf2"),
        (LEFT + " = r_n τ_{n-1} f^n", "bdf2"),
        (LEFT.replace("r_n", "(τ_n/(t_{n-1}-t_{n-2}))") + " = τ_n f^n", "bdf2"),
        (LEFT.replace("u", "ρ").replace("r_n", "(τ_n/τ_{n-1})") + " = τ_n Δρ^n", "bdf2"),
        (r"\frac{(1+2r_n) \nabla_\tau u^n - r_n^2 \nabla_\tau u^{n-1}}{\tau_n(1+r_n)} = \Delta u^n + f^n", "bdf2"),
        (r"y_{n+2} - (1+w)^2/(1+2w) y_{n+1} + w^2/(1+2w) y_n = h (1+w)/(1+2w) f(t_{n+2}, y_{n+2})", "bdf2"),
        (r"-(1+2ω)/(1+ω) u^{n+1} + (1+ω)u^n - ω^2/(1+ω) u^{n-1} = Δt_n (A u^{n+1} - N((1+ω) u^n - ω u^{n-1}))", "bdf2"),
        (
            r"(u_n-u_{n-1})/(t_n-t_{n-1}) + (t_n-t_{n-1})/(t_n-t_{n-2}) "
            r"((u_n-u_{n-1})/(t_n-t_{n-1}) - (u_{n-1}-u_{n-2})/(t_{n-1}-t_{n-2})) = f(t_n,u_n)",
            "bdf2",
        ),
        (
            r"(u^{n+1}-u^n)/Δt_n + (Δt_n/(Δt_n+Δt_{n-1}) + Δt_n/(Δt_n+Δt_{n-1}+Δt_{n-2})) "
            r"((u^{n+1}-u^n)/Δt_n - (u^n-u^{n-1})/Δt_{n-1}) - Δt_n (Δt_n+Δt_{n-1}) "
            r"((u^n-u^{n-1})/Δt_{n-1} - (u^{n-1}-u^{n-2})/Δt_{n-2})/((Δt_n+Δt_{n-1}+Δt_{n-2})(Δt_{n-1}+Δt_{n-2})) "
            "= f^{n+1}",
            "bdf3",
        ),
    ],
)
def test_a_pasted_formula_that_is_the_form(formula, name):
    claim = wv.variable(formula, (1, "1.1"))
    assert claim.zero_stable and "formula that was given is the form at the top" in " ".join(str(claim).split())
    assert claim.grid_order == claim.method.steps and not claim.hints
    assert checker.cancel([*claim.method.alpha, *claim.method.beta]) == checker.cancel(
        [*wv.method(name).method.alpha, *wv.method(name).method.beta]
    )


@pytest.mark.parametrize(
    ("method", "words"),
    [
        (BDF2.replace("r_n^2", "r_n"), r"inconsistent at the ratio 2\. .*u\^\{n-2\} must be r_\{n\}\^\{2\}/"),
        (r"(3u^n - 4u^{n-1} + u^{n-2})/(2τ_n) = f^n", "inconsistent at the ratio 2"),
        (r"3(u^n-u^{n-1})/(2τ_n) - (u^{n-1}-u^{n-2})/(2τ_{n-1}) = f^n", "order 1 on every grid, and order 2 fails"),
        (BDF2.replace("= f^n", "= f^n + (r_n - 1)(f^n - f^{n-1})").replace("Au^n", "0"), "order 1 on every grid"),
        ("y_{n+1} = y_n + h_n(f_n + f_{n-1}) - y_{n-1}", "inconsistent even at equal steps"),
        ("(r - 1) y_{n+2} + y_{n+1} - r y_n = h f_n", "the weight of the newest value is 0"),
        (BDF2.replace("r_n^2", "r_1^2"), "which step r_1 is"),
        (LEFT + " = (t_{n-1} - t_{n-2}) f^n", "inconsistent at the ratio 2"),
        (LEFT + " = (t_{n+1} - t_n) f^n", "check the indices"),
        (LEFT + " = τ_{n-1} f^n", "inconsistent.* the one that ends at"),
        (LEFT + " = τ_{n-3} f^n", "inconsistent"),
        (LEFT.replace("r_n", "r_{n-1}") + " = τ_n f^n", "inconsistent"),
        (BDF2.replace("r_n^2", "c r_n^2"), "the letter c"),
        ("am3", "q steps and order q.* Adams methods are zero-stable on any grid"),
        ("ndf2", "3 steps and order 2"),
        ("bdf1", "one step"),
        ("bdf64", "past the limit of 7"),
    ],
)
@pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
def test_what_is_not_the_form_is_named(method, words):
    with pytest.raises(wv.InputError, match=words):
        wv.variable(method)


def test_the_advice_of_other_commands_works(cli):
    assert "give it to `variable`" in cli("method", BDF2).err
    assert cli("variable", BDF2, "--ratios", 1, 2).status == 0
    assert cli("method", BDF2.replace("r_n", "(1)").replace("\\tau_n", "h")).status == 0


def test_the_other_convention_is_named():
    assert "starting at the time" in " ".join(str(wv.variable(BDF2.replace("_n", "_{n-1}"), (1, 1))).split())


def test_an_adams_formula_is_proved(cli, tmp_path):
    run = cli("variable", ADAMS, "--save", tmp_path / "a.json")
    assert (run.status, run.err) == (0, "") and "Hint" not in run.out
    assert "PROVED. The formula has order 2 on every grid, and it is zero-stable on any grid." in words(run.out)
    assert "no parabolic estimate" in words(run.out)
    assert (
        json.loads((tmp_path / "a.json").read_text())["version"] == 5 and wv.load(tmp_path / "a.json").grid_order == 2
    )
    assert wv.recheck(tmp_path / "a.json")[-1] == "it is zero-stable on any grid"
    keys = cli("variable", ADAMS, "--ratios", "1/9", 9, "--json").json
    assert (keys["grid_order"], keys["zero_stable"], keys["energy_stable"]) == (2, True, "undecided")


def test_an_adams_formula_has_latex_but_neither_coq_nor_a_plot(cli, tmp_path):
    run = cli(
        "variable", ADAMS, *(f"--export={tmp_path}/a.{end}" for end in ("v", "tex")), "--plot", tmp_path / "a.png"
    )
    assert run.status == 0 and run.err.count("was not written") == 2
    assert [file.name for file in tmp_path.iterdir()] == ["a.tex"]


@pytest.mark.parametrize(
    ("formula", "verdict", "order"),
    [
        ("y(i+1)=y(i)+h(i)*f(t(i+1),y(i+1))", "proved", 1),
        ("y_{n+1} = y_n + (t_{n+1} - t_n)(f_{n+1} + f_n)/2", "proved", 2),
        ("(u^{n+1}-u^n)/k = Δ(u^{n+1}+u^n)/2 + (1+ω/2) N(u^n) - ω/2 N(u^{n-1})", "proved", 2),
        ("(u^{n+1}-u^n)/k_n = Δ(u^{n+1}+u^n)/2 + N(u^n)", "proved", 1),
        ("y_{n+1} = y_n + h_n((ω - 2)/(ω - 2)) f_n", "undecided", 1),  # the ratio 2 gives no step
        ("y_{n+1} - (1 + ω^2) y_n + ω^2 y_{n-1} + y_{n+1} - y_n = h(2 - ω) f_n", "undecided", 1),
        ("y_{n+1} - 3y_n + 2y_{n-1} = (h_n - 2h_{n-1}) f_n", "refuted", 1),
    ],
)
def test_a_formula_that_keeps_its_order(formula, verdict, order):
    claim = wv.variable(formula)
    assert (claim.verdict, claim.grid_order, claim.hints) == (verdict, order, ())
    assert f"order {order} on every grid" in words(claim).split(verdict.upper())[1]


def test_weights_for_equal_steps_in_an_adams_formula():
    message = refusal("y_{n+1} = y_n + h_n(3/2 f_n - 1/2 f_{n-1})")
    assert "order 1 on every grid" in message and "f_{n-1} must be -h_{n}/(2h_{n-1}), not -1/2" in message
    assert (advised(message).verdict, advised(message).grid_order) == ("proved", 2)


@pytest.mark.parametrize("explicit", ["2N(u^n) - N(u^{n-1})", "N(2u^n - u^{n-1})"])
def test_weights_for_equal_steps_in_the_explicit_half(cli, explicit):
    run = cli("variable", PAIR.replace("EXPLICIT", explicit), "--ratios", 1, 1, "--json")
    (hint,) = run.json["hints"]
    assert (run.status, run.json["grid_order"]) == (0, 1)
    assert "N(u^{n}) must be 1 + ω, not 2" in hint and "N(u^{n-1}) must be -ω, not -1" in hint
    assert (advised(hint).grid_order, advised(hint).hints) == (2, ())


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        (LEFT.replace("r_n^2", "r_n") + " = h f^n", "u^{n-2} must be r_{n}^{2}/(1 + r_{n}), not r_{n}/(1 + r_{n})."),
        ("y_2 - (1+w)^2/(1+2w) y_1 + w^2/(1+2w) y_0 = 2h/3 f_2", "f_{2} must be (1 + w)/(1 + 2w), not 2/3."),
        ("(u^{n+1}-u^n)/k_n = Δ(u^{n+1}+u^n)/2 + 3/2 N(u^n) - 1/2 N(u^{n-1})", "-k_{n}/(2k_{n-1}), not -1/2."),
    ],
)
def test_only_the_wrong_weights_are_named(formula, words):
    message = refusal(formula)
    assert words in message and message.count("must be") == 1 + ("N" in formula)
    assert (advised(message).verdict, advised(message).grid_order) == ("proved", 2)


def test_the_advice_for_a_named_adams_method_works():
    assert wv.variable(re.search("as in '(.*)'", refusal("ab2"))[1]).proved


def with_weights_for_equal_steps(name, step, index):
    method = wv.method(name).method
    sides = [
        " + ".join(f"({w})*{letter}_{{{index}{j - 1:+}}}" for j, w in enumerate(row) if w)
        for letter, row in (("y", method.alpha), ("f", method.beta))
    ]
    step = step.replace("NEW", f"{index}{method.steps - 1:+}").replace("OLD", f"{index}{method.steps - 2:+}")
    return f"{sides[0]} = {step}*({sides[1]})"


@pytest.mark.parametrize("name", ["ab2", "ab3", "ab4", "am2", "am3", "bdf2", "bdf3", "bdf4"])
@pytest.mark.parametrize(("step", "index"), [("h_{NEW}", "n"), ("Δt_{OLD}", "k"), ("(t_{NEW} - t_{OLD})", "i")])
def test_the_advice_passes_when_it_is_pasted_back(name, step, index):
    mended = advised(refusal(with_weights_for_equal_steps(name, step, index)))
    assert mended.proved and mended.grid_order == wv.method(name).order and not mended.hints


@pytest.mark.parametrize("name", ["ab3", "am3"])
def test_the_order_holds_on_random_grids(name):
    """The oracle is SymPy, with the weights of the certificate on a polynomial solution."""
    formula = advised(refusal(with_weights_for_equal_steps(name, "h_{NEW}", "n"))).formula
    rng, t = random.Random(name), sympy.Symbol("t")
    ratios = [F(rng.randint(1, 30), 7) for _ in range(formula.ratios)]
    times = list(itertools.accumulate(itertools.accumulate(ratios, F.__mul__, initial=F(1)), initial=F(3)))

    def defect(u):
        total = 0
        for time, *weights in zip(times, formula.alpha, formula.slopes[0]):
            a, b = (sum(c * sympy.prod(r**k for r, k in zip(ratios, ks)) for c, *ks in terms) for terms in weights)
            total += (a * u - b * (times[-1] - times[-2]) * u.diff(t)).subs(t, time)
        return total

    (order,) = formula.orders
    assert defect((t + 2) ** order - t + 1) == 0 != defect(t ** (order + 1))


def test_six_steps_get_their_order_without_advice():
    assert refusal(with_weights_for_equal_steps("ab6", "h_{NEW}", "n")).endswith("Mend its weights for unequal steps")


@pytest.mark.parametrize(
    "text", ["(3u^n - 4u^{n-1} + u^{n-2})/2 = τ_n k Δu^n", "3u^{n+1} - 4u^n + u^{n-1} = 2ω h f^{n+1}"]
)
def test_a_formula_with_a_ratio_or_an_indexed_step_is_compared(text):
    with pytest.raises(wv.InputError, match="not the variable-step form"):
        wv.variable(text, (1, 3))


@pytest.mark.parametrize(
    ("formula", "relation", "order"),
    [
        (ADAMS, "h_n = t_{n+1} - t_n", 2),
        (ADAMS, "h_n = ω h_{n-1}", 2),
        (ADAMS.replace("h_n", "h"), "t_{n+1} = t_n + h", 2),
        (BDF2, "τ_n = t_n - t_{n-1}, τ_n = r_n τ_{n-1}", 2),
        ("y_n = y_{n-1} + h_{n-1} f_n", "t_{n+1} = t_n + h_n", 1),
    ],
)
def test_a_relation_of_the_grid_is_used(formula, relation, order):
    claim = wv.variable(f"{formula}, {relation}", (1, 1))
    assert (claim.verdict, claim.grid_order, claim.hints) == ("proved", order, ())


def test_a_bound_after_a_relation_is_named_as_not_used():
    with pytest.warns(wv.Hint, match="'<= 4' is not used"):
        assert wv.variable(BDF2 + r", r_n := \tau_n/\tau_{n-1} \le 4", (1, 1)).grid_order == 2


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ADAMS + ", h_n = t_n - t_{n-1}", "inconsistent at the ratio 2. Each step is read as the one that ends"),
        (PAIR.replace("EXPLICIT", "0") + ", t_n = t_{n-1} + Δt_n", "inconsistent at the ratio 2"),
        ("y_n = y_{n-1} + h_n f_n, h_n = t_{n+1} - t_n", "check the indices"),
        (ADAMS + ", where h_n = t_n - t_{n-1} is the step size", "inconsistent at the ratio 2"),
        (ADAMS + ", h_n = x_n - x_{n-1}", "inconsistent at the ratio 2"),
        (ADAMS + ", h_{n-1} = ω h_n", "does not fit the grid"),
        (ADAMS + ", ω_n = h_{n-1}/h_n", "does not fit the grid"),
        (ADAMS + "  # ω = h_{n-1}/h_n", "does not fit the grid"),
        ("(u^{n+1} - u^n)/τ_n = Δu^{n+1} + ω N(u^n), τ_n = ω τ_{n-1}", "the explicit half loses order"),
    ],
)
@pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
def test_a_relation_that_makes_the_formula_wrong(text, words):
    assert words in refusal(text)


@pytest.mark.parametrize(
    ("forcing", "order"),
    [("f^{n+1/2}", 1), ("f(t_{n-1/2})", 1), ("ω f", 0), ("3f", 2), ("f(t_n + Δt_{n-1})", None), ("f(t_n + Δt_n)", 2)],
)
@pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
def test_a_forcing_counts_for_the_order(forcing, order):
    claim = wv.variable(PAIR.replace("EXPLICIT", forcing), (1, 1))
    assert (claim.verdict, claim.grid_order, len(claim.hints)) == ("proved", order, int(order != 2))


@pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
def test_a_formula_in_the_certificate_is_refused_if_another_term_lowers_its_order():
    trapezoidal = "u^{n+1} - u^n = τ_n Δ(u^{n+1} + u^n)/2 + "
    assert wv.variable(trapezoidal + "τ_n f(t_n + τ_n/2)").grid_order == 2
    assert "lowers the order on every grid to 1" in refusal(trapezoidal + "τ_n f^{n+1/3}")
    assert "lowers the order on every grid to 0" in refusal(trapezoidal + "τ_{n-1} f^{n+1/2}")
    assert wv.variable(trapezoidal + "τ_n (f^{n+1} + f^n)/2").grid_order == 2


@pytest.mark.parametrize(("step", "t"), [("h", "t"), ("h_n", "t"), ("h", "x")])
def test_the_time_of_a_slope_must_be_its_grid_point(step, t):
    formula = f"y_{{n+1}} = y_n + {step}((1 + ω/2)f({t}_n, y_n) - (ω/2)f(TIME, y_{{n-1}}))"
    assert "at equal steps only" in refusal(formula.replace("TIME", f"{t}_n - {step}"))
    for time in (f"{t}_{{n-1}}", f"{t}_n - {step}/ω"):
        assert wv.variable(formula.replace("TIME", time)).grid_order == 2


@pytest.mark.parametrize(
    ("others", "order"), [("2f^{n+1}", 2), ("- 0.5u^{n+1}", 2), ("- 3(u^{n+1})^3", 2), ("r u^n(1 - u^n)", 1)]
)
def test_a_number_or_a_constant_belongs_to_the_problem(others, order):
    claim = wv.variable(PAIR.replace("EXPLICIT", others).replace("+ -", "-"), (1, 1))
    assert (claim.verdict, claim.grid_order, claim.hints) == ("proved", order, ())
    assert advised(refusal("(3u^{n+1} - 4u^n + u^{n-1})/(2τ_n) = 0.01Δu^{n+1} + f^{n+1}")).grid_order == 2


def test_a_term_that_vanishes_at_equal_steps():
    assert "vanishes at equal steps" in refusal(PAIR.replace("EXPLICIT", "(ω - 1)N(u^n)"))


def test_a_factor_that_can_vanish_is_not_cancelled():
    assert wv.variable(f"(2 - r_n)({LEFT}) = (2 - r_n) τ_n f^n", (1, 2)).verdict == "undecided"
    assert wv.variable(f"(2 + r_n)({LEFT}) = (2 + r_n) τ_n f^n", (1, 2)).verdict == "proved"


@pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
def test_the_advice_for_a_slip_at_equal_steps_works(cli):
    at_equal_steps = refusal(ADAMS.replace("- (ω", "+ (ω")).split("looks for the slip in ")[1]
    assert "other sign" in words(cli("method", at_equal_steps).out)


def test_the_advice_for_an_old_step_works():
    formula = "y[n+1] = y[n] + dt*((1 + dt/(2*dt_old))*f[n] - dt/(2*dt_old)*f[n-1])"
    assert "write dt_n and dt_{n-1}" in refusal(formula)
    assert wv.variable(re.sub(r"dt\b", "dt_n", formula).replace("dt_old", "dt_{n-1}")).grid_order == 2


@pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
@pytest.mark.parametrize(("step", "name"), [("dt", "dt_old"), ("dt", "dt_prev"), ("dt", "dt_1"), ("dt_new", "dt_old")])
def test_a_ratio_over_a_name_for_the_step_before(step, name):
    formula = PAIR.replace("EXPLICIT", "0").replace("Δt_n", "dt")
    assert wv.variable(f"{formula}, ω = {step}/{name}", (1, 1)).grid_order == 2
    assert refusal(f"{formula}, ω = {name}/{step}")
