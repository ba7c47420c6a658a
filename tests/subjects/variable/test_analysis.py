"""Variable steps. The oracle is the scheme itself, stepped with weights from a Vandermonde system."""

import itertools
import json
import random
from fractions import Fraction as F
from functools import cache, partial

import numpy as np
import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import wsbdf_verify as wv
from wsbdf_verify import checker
from wsbdf_verify.exact.polynomials import rational
from wsbdf_verify.subjects.variable import analysis, boxes, search, step_matrix, taylor
from wsbdf_verify.subjects.variable.form import value_weights

# Zero-stability: the least R to prove, and the constant ratio at which it ends. Then the least R for the estimate.
TABLE = {
    "bdf2": ("2.41", 2.4142136, "4.8"),
    "bdf3": ("1.6", 1.6180340, "1.8"),
    "bdf4": ("1.27", 1.2807369, "1.27"),
    "bdf5": ("1.11", 1.1270911, "1.09"),
    "bdf6": ("1.033", 1.0442998, "1.014"),
    "wsbdf3": ("1.48", 1.5118542, "1.5"),
    "wsbdf7": ("1.015", 1.0212811, "1.0012"),
    "wide7": ("1.03", 1.0572834, "1.03"),
}


@cache
def widest(name, root):
    if name in ("bdf2", "bdf3", "wsbdf3", "bdf6"):
        return wv.variable(name, theta=2 if name == "wsbdf3" else None)
    return wv.load(root / f"proofs/atlas/{name}-variable.json")


def weights(method, times):
    """Those of the values in Σ β_j P′(t_j), and β."""
    beta, unit = np.array(method.beta, float) / float(sum(method.beta)), times[-1] - times[0]
    t, k = (times - times.mean()) / unit, np.arange(len(times))
    slopes = np.array([beta @ (j * t ** max(j - 1, 0)) for j in k])
    return np.linalg.solve(t ** k[:, None], slopes) / unit, beta


@pytest.mark.parametrize("name", TABLE)
def test_the_reference_ratios(name, root):
    claim, (least, ceiling, energy) = widest(name, root), TABLE[name]
    proved, refuted = claim.zero_stable_ratio
    assert F(least) <= proved < ceiling < refuted < ceiling + 2e-5 and claim.energy_ratio >= F(energy)


def test_a_search_at_seven_steps():
    assert wv.variable("wsbdf7", ("1/1.015", "1.015")).zero_stable


@pytest.mark.parametrize(("name", "low", "high"), [("bdf2", "1e-6", "2.4"), ("bdf4", "1/100", "1.2")])
def test_steps_may_shrink_much_faster_than_they_grow(name, low, high):
    claim = wv.variable(name, (low, high))
    assert claim.zero_stable and claim.energy_stable and claim.grid_order is None
    assert claim.certificate().count('"split"') < 100


@pytest.mark.parametrize("name", ["bdf2", "bdf3", "bdf6", "wsbdf7", "wide7"])
def test_the_modified_energy_falls_on_random_grids(name, root):
    claim, rng = widest(name, root), np.random.default_rng(5)
    proof, q = claim.parabolic, claim.method.steps
    (low, high), nu = map(float, proof.box.interval), np.array(proof.nu, float)[::-1]
    matrices, stiff = np.array(proof.box.matrices, float), np.array(proof.stiff, float).reshape(q - 1, q - 1)
    a = (2 * np.eye(9) - np.eye(9, k=1) - np.eye(9, k=-1)) * 100

    def energy(u, steps):
        d, v = np.diff(u[-q:], axis=0), nu @ u[-len(nu) :]
        last = steps[1 - q :]
        g, p = matrices[0] + np.tensordot(last[1:] / last[:-1] - 1, matrices[1:], 1), d / last[:, None]
        return v @ a @ v / 2 + last[-1] * np.sum(g * (p @ p.T)) + np.sum(stiff * (d @ a @ d.T))

    for size, forced in itertools.product((1e-5, 1e-2, 1), (0, 1)):
        steps, u = size * np.cumprod(rng.choice([low, high, rng.uniform(low, high)], q - 1)), rng.normal(size=(q, 9))
        right = np.sum(u @ a * u) + energy(u, steps)
        for _ in range(25):
            before, f = energy(u, steps), forced * rng.normal(size=9)
            steps = np.append(steps, steps[-1] * rng.choice([low, high, rng.uniform(low, high)]))
            alpha, beta = weights(claim.method, np.append(0, np.cumsum(steps[-q:])))
            known = alpha[:-1] @ u[-q:] + a @ (beta[:-1] @ u[-q:])
            u = np.vstack([u, np.linalg.solve(alpha[-1] * np.eye(9) + beta[-1] * a, f - known)])
            right += steps[-1] * f @ f
            assert energy(u, steps) <= before * (1 + 1e-9) + float(proof.forcing) * steps[-1] * f @ f
            assert u[-1] @ a @ u[-1] <= float(proof.constant) * right
            loss = float(proof.box.margin) * np.sum((u[-1] - u[-2]) ** 2) / steps[-1]
            assert forced or energy(u, steps) <= before * (1 + 1e-9) - loss


def test_a_cycle_excludes_only_an_energy_with_a_margin(cli, root):
    arguments = ("variable", "--alpha=-1/2,0,1/2", "--beta=1/2,0,1/2", "--ratios", "1/2", 2)
    keys, conclusion = cli(*arguments, "--json").json, " ".join(cli(*arguments).out.split("UNDECIDED")[1].split())
    assert (keys["energy_stable"], keys["witness"]) == (False, ["1/2"])
    assert "there is no energy with a margin" in conclusion and "without a margin is not excluded" in conclusion
    assert "**An energy with a margin**" in (root / "docs/variable.md").read_text()
    # For u′ + u = 0 on that grid, (uⁿ)² + (uⁿ⁻¹)² never rises, while the loss that a margin would bound grows.
    method, times, u = wv.method(("-1/2,0,1/2", "1/2,0,1/2")).method, np.cumsum(0.5 ** np.arange(20)), [1.0, -1.0]
    for n in range(2, len(times)):
        alpha, beta = weights(method, times[n - 2 : n + 1])
        u.append(-(alpha + beta)[:2] @ u[-2:] / (alpha + beta)[2])
    squares = np.square(u)
    assert np.diff(squares[1:] + squares[:-1]).max() < 0 and (u[-1] - u[-2]) ** 2 / (times[-1] - times[-2]) > 1e4


def solution(method, ratios, count):
    q = method.steps
    u, cycle = list(np.random.default_rng(1).normal(size=q)), itertools.cycle(map(float, ratios))
    window = [next(cycle) for _ in range(q - 2)]
    for _ in range(count):
        window = [*window, next(cycle)][1 - q :]
        alpha, _ = weights(method, np.cumsum([0, *np.cumprod([1, *window])]))
        u.append(-alpha[:-1] @ u[-q:] / alpha[-1])
    return np.abs(u)


@pytest.mark.parametrize(("name", "high"), [("bdf2", "2.6"), ("bdf3", "1.7"), ("wsbdf7", "1.03")])
def test_a_refuting_sequence_blows_up(cli, name, high):
    run = cli("variable", name, "--ratios", 1, high, "--json")
    assert (run.status, run.json["verdict"], run.json["zero_stable"]) == (1, "refuted", False)
    assert solution(wv.method(name).method, map(F, run.json["witness"]), 600).max() > 1e6


def test_a_proved_ratio_keeps_the_solution_bounded(root):
    claim = widest("bdf3", root)
    assert solution(claim.method, [claim.zero_stable_ratio[0]], 600).max() < 1e3


def test_a_method_that_is_unstable_at_equal_steps():
    claim = wv.variable("bdf7")
    assert (claim.verdict, claim.zero_stable_ratio, claim.energy_ratio) == ("refuted", (None, 1), None)


def test_no_matrices_is_undecided(cli, monkeypatch, tmp_path):
    monkeypatch.setattr(analysis, "propose", lambda _: None)
    run = cli("variable", "bdf3", "--ratios", 1, 1.1, "--json", "--save", tmp_path / "a.json")
    assert (run.status, run.json["zero_stable"], run.json["energy_stable"]) == (3, "undecided", "undecided")
    assert "had a margin even at sampled ratios" in " ".join(str(wv.variable("bdf3", (1, "1.1"))).split())
    assert "nothing is claimed" in wv.recheck(tmp_path / "a.json")[-1]
    assert "UNDECIDED" in str(wv.load(tmp_path / "a.json"))


def test_the_limit_on_cuts_is_named(monkeypatch):
    monkeypatch.setitem(boxes._PARTS, 2, 2)
    text = " ".join(str(wv.variable("bdf3", ("1/100", "1.6"))).split())
    assert "The search for zero-stability stopped here: a form holds at sampled ratios, but its proof needs" in text


def test_a_proposal_holds_between_the_points_of_its_grid():
    """One from the corners and a geometric grid is false near (0.1, 0.1, 1.05, 0.78)."""
    program = search.BoxProgram(np.eye(6)[-1], 0.1, 1.05, terms=0)
    found = search.propose(program)
    for newest in np.linspace(0.1, 1.05, 40):
        r = np.array([0.1, 0.1, 1.05, newest])
        old, new = (found.matrices[0] + np.tensordot(s - 1, found.matrices[1:], 1) for s in (r[:-1], r[1:]))
        supply = np.outer(np.array(checker.quotient_weights([0] * 5 + [1], list(r))), found.test)
        matrix = (supply + supply.T) / 2 + np.pad(old, (0, 1)) / newest**2 - np.pad(new, (1, 0))
        assert np.linalg.eigvalsh(matrix)[0] > found.margin / 8  # which a proof keeps


def test_a_proposal_past_the_ceiling_is_not_proved(root):
    proof = widest("bdf3", root).contraction
    wider = type(proof.box)((F(1), F(163, 100)), proof.box.matrices, proof.box.margin, 0, None)
    beta, test = [fmpq(0)] * 3 + [fmpq(1)], list(map(rational, proof.test))
    with pytest.raises(boxes.Stopped, match="proposal"):
        boxes.prove_box(partial(step_matrix.contraction_matrix, beta, test), wider, str)


RATIOS = st.lists(st.fractions(F(1, 2), 2, max_denominator=9), min_size=1, max_size=4)


@settings(max_examples=30)
@given(RATIOS, st.randoms(), st.booleans())
def test_the_checkers_weights_are_lagranges(ratios, rng, pole_free):
    beta = [F(rng.randint(-3, 3)) for _ in range(len(ratios) + 1)] + [F(4)]
    steps = list(itertools.accumulate(ratios, F.__mul__, initial=F(1)))
    of_quotients = checker.quotient_weights(beta, ratios, pole_free)
    of_differences = [w * steps[-1] / step for w, step in zip(of_quotients, steps)]
    alpha = value_weights(list(map(rational, beta)), list(map(rational, ratios)))
    assert [rational(-w) for w in of_differences] == list(itertools.accumulate(alpha[:-1]))


@pytest.mark.parametrize("degree", [1, 2, 5])
@pytest.mark.parametrize("pole_free", [False, True])
def test_both_taylor_models_enclose_the_weights(degree, pole_free):
    rng, beta, cell = random.Random(degree), [F(0), F(1), F(-2), F(2)], [(F(9, 10), F(6, 5)), (F(1), F(13, 10))]
    variables = [
        checker.Model([{0: checker.UNIT * (a + b) // 2}, {8**k: checker.UNIT * (b - a) // 2}, *[{}] * (degree - 1)], 2)
        for k, (a, b) in enumerate(cell)
    ]
    ours = [checker.control_values(model, 2) for model in checker.quotient_weights(beta, variables, pole_free)]
    flints = step_matrix.quotient_weights(
        list(map(rational, beta)), taylor.variables([tuple(map(rational, ends)) for ends in cell], degree), pole_free
    )
    for _ in range(40):
        s, t = (F(rng.choice([0, 12, rng.randint(0, 12)]), 12) for _ in cell)
        exact = checker.quotient_weights(beta, [a + (b - a) * x for (a, b), x in zip(cell, (s, t))])
        along_s, along_t = ([(1 - x) ** 2, 2 * x * (1 - x), x**2] for x in (s, t))
        powers = [(2 * s - 1) ** i * (2 * t - 1) ** j for i in range(3) for j in range(3)]
        for value, (controls, rest), model in zip(exact, ours, flints):
            mean = sum(c * a * b for c, (b, a) in zip(controls, itertools.product(along_t, along_s)))
            assert abs(mean - value * checker.UNIT) <= rest < checker.UNIT * 3.0 ** (3 - min(degree, 4))
            coefficients, bound = model.quadratic()
            assert abs(sum(int(c) * x for c, x in zip(coefficients, powers)) - value * 2**64) <= int(bound)


@pytest.mark.parametrize(
    ("name", "low", "high"),
    [("bdf4", "1e6", "1e6"), ("wsbdf7", 1000, 1000), ("bdf5", "1e-6", "1e6"), ("bdf6", "1e-6", "1e-6")],
)
def test_ratios_at_which_floats_fail(cli, name, low, high):
    run = cli("variable", name, "--ratios", low, high)
    assert run.status in ((0, 3) if F(high) < 1 else (1,)) and "warning" not in run.err


@pytest.mark.parametrize("name", ["wsbdf3", "hs4"])
def test_weights_past_the_range_of_a_double(cli, name):
    """For hs4, the eigenvalues are also too close together to be separated in good time."""
    run = cli("variable", name, "--theta", "1e400", "--json")
    assert (run.status, run.json["verdict"]) == (3, "undecided") and "warning" not in run.err


@pytest.mark.parametrize("weight", ["1e400", "(-1e400)"])
def test_a_refutation_needs_no_doubles(weight):
    """The scheme is nearly P″ = 0, so the differences grow like the steps: just above 1.1, or just below."""
    claim = wv.variable(("3z^2 - 4z + 1", f"2z^2 + {weight}*(z - 1)^2"), (1, "1.1"))
    assert (claim.verdict, claim.witness, claim.unstable.growth) == ("refuted", (F(11, 10),), F("1.099"))


@pytest.mark.parametrize("ratios", [(0, 2), (2, 1), (1, "inf"), (-1, 1), (1, "1e9")])
def test_bad_ratios(ratios):
    with pytest.raises(wv.InputError):
        wv.variable("bdf2", ratios)


def test_the_checker_names_the_beta_that_its_constants_are_for():
    heading, form, _, estimate = wv.variable(("1/200,-1/50,3/200", "0,0,1/100"), (1, 2)).confirm()
    assert "beta = [0, 0, 1/100]" in heading and "scaled to [0, 0, 1]" in form and "beta = [0, 0, 1]," in estimate


def test_a_single_ratio_and_an_interval_without_one():
    assert wv.variable("bdf3", (1, 1)).energy_stable and wv.variable("bdf3", ("1.1", "1.2")).zero_stable


def test_the_outputs(cli, tmp_path):
    files = [tmp_path / name for name in ("a.json", "a.tex", "a.png")]
    run = cli("variable", "bdf2", "--save", files[0], "--export", files[1], "--plot", files[2])
    assert (run.status, run.err) == (0, "") and all(file.stat().st_size for file in files)
    assert "keeps β" in run.out and "fails for the constant ratio 2.41422" in " ".join(run.out.split())
    assert json.loads(files[0].read_text())["version"] == 3 and str(wv.load(files[0])) == run.out
    assert cli("variable", "bdf2", "--json").json.keys() >= {"zero_stable_ratio", "energy_ratio", "nu"}
