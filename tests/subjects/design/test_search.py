"""Designed methods. The bounds are tested apart from the product, with NumPy's roots."""

from fractions import Fraction as F
from functools import cache

import numpy as np
import pytest

import wsbdf_verify as wv

# q, the three bounds, and the angle that an independent search reached
SEARCHED = [(6, "1/7", "0.5", "0.863", 37.05), (7, "0.41", "0.666", "0.914", 49.14), (7, "1", "0.9", "0.95", 75.53)]
SHIPPED = [(7, "0.41", "0.666", "0.914", 49.14), (8, "1", "0.9", "0.95", 68.37)]
SHIPPED += [(10, "1", "0.9", "0.98", 48.87), (12, "10", "0.9", "0.98", 48.88)]
design = cache(wv.design)


def meets(found, q, error, damping, parasitic, angle):
    alpha, beta = (np.array(p[::-1], dtype=float) for p in (found.method.alpha, found.method.beta))
    others = np.roots(np.polydiv(alpha, [1, -1])[0])
    assert found.order == found.method.steps == q and abs(found.error_constant) <= F(error)
    assert abs(np.roots(beta)).max() < F(damping) and abs(others).max() < F(parasitic)
    return found.angle[0] > angle - 0.5


@pytest.mark.parametrize("row", SEARCHED)
def test_the_search_reaches_the_reference_angles(row):
    found = wv.design(row[0], error_constant=row[1], damping=row[2], parasitic=row[3])
    assert meets(found.stability, *row) and found.multiplier.proved
    assert max(c.denominator for c in found.beta) <= 10**7


@pytest.mark.parametrize("row", SHIPPED)
def test_so_do_the_shipped_methods(row):
    assert meets(wv.method(f"wide{row[0]}"), *row)


def test_the_same_call_gives_the_same_method_and_reports_progress():
    messages, before = [], np.random.get_state()[1].copy()
    assert wv.design(4, progress=messages.append) == design(4)
    assert messages[0].startswith("start 1 of") and (np.random.get_state()[1] == before).all()


def test_finding_nothing_is_undecided(cli):
    run = cli("design", 3, "--error-constant", "1e-9", "--json")
    assert run.status == 3 and "may still exist" in run.json["reason"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("0", "whole number from 1 to 16"),
        ("7.5", "whole number"),
        ("7 --damping 1", "not damped"),
        ("7 --damping 0", "between 0 and 1"),
        ("7 --parasitic 1.5", "between 0 and 1"),
        ("7 --parasitic x", "not a number"),
        ("7 --error-constant -0.4", "bounds a modulus"),
    ],
)
def test_bad_bounds(cli, arguments, message):
    run = cli("design", *arguments.split())
    assert run.status == 2 and message in run.err


@pytest.mark.parametrize(
    ("option", "name"), [("-o", "m.toml"), ("-o", "m.json"), ("--save", "m.toml"), ("--save", "c.json")]
)
def test_what_is_saved_serves_as_a_method(cli, tmp_path, option, name):
    found = cli("design", 3, option, tmp_path / name, "--json").json
    again = cli("check", tmp_path / name, "--mu", ",".join(found["mu"]), "--json").json
    assert again["verdict"] == "proved" and again["hints"] == []
    assert (again["alpha"], again["beta"]) == (found["alpha"], found["beta"])


def test_a_forged_design_is_no_method(tmp_path):
    (tmp_path / "c.json").write_text(design(4).certificate().replace('"333/500"', '"1/2"'))
    with pytest.raises(wv.InputError, match="rejected certificate"):
        wv.method(tmp_path / "c.json")


def test_a_design_goes_into_the_other_calls():
    found = design(4)
    assert wv.energy(found).constant and wv.imex(found).order == 4 and wv.dissipation(found).step_bound
    assert wv.solve([[1.0]], None, [1.0], (0, 1), 200, scheme=found).y[0, -1] == pytest.approx(np.exp(-1), 1e-8)
    assert r"\begin{lemma}" in wv.export(found, "latex")
    with pytest.raises(wv.InputError, match="energy --save"):
        wv.export(found, "coq")


def test_the_wider_scheme_survives_convection():
    A = np.array([[1000.0, 700.0], [-700.0, 1000.0]])  # eigenvalues at 35 degrees

    def size(scheme):
        with pytest.warns(RuntimeWarning) as caught:
            found = wv.solve(A, None, [1.0, 0.0], (0, 1), 600, scheme=scheme)
        assert any("wide7" in str(warning.message) for warning in caught)
        return abs(found.y[:, -1]).max()

    assert size("wide7") < 1e-9 and size(None) > 1


def test_coq_proves_the_estimates_for_order_7(root, coq_proves):
    names = [f"{name}_estimate" for name in ("first", "second", "third", "error", "integrated")]
    assert coq_proves(wv.export(root / "proofs/atlas/wide7-energy.json", "coq"), *names)


def test_the_optimizer_gets_no_bounds_to_warn_of(monkeypatch):
    from wsbdf_verify.subjects.design import search

    calls, minimize = [], search.minimize
    monkeypatch.setattr(search, "minimize", lambda *a, **k: calls.append(k) or minimize(*a, **k))
    assert wv.design(2) and calls and not any("bounds" in call for call in calls)
