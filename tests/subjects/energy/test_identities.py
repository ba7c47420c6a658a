"""The G-matrices and the constants of the stability estimates."""

import json
from fractions import Fraction as F

import numpy as np
import pytest

import wsbdf_verify as wv
from wsbdf_verify import checker
from wsbdf_verify.proposals import doubles, path

CASES = [
    ("wsbdf7", "1.6,-1.6,1.1,-0.3", {}),
    ("wsbdf7", "1.9,-1.8,1.1,-0.25", {"theta": 10}),
    *((f"bdf{q}", None, {}) for q in range(1, 7)),
    ("bdf3", "2/169,11/169", {}),
    ("wsbdf12", None, {"theta": 4, "power": 9}),
    (("z^2 - 1", "2z^2"), None, {}),
]


@pytest.mark.parametrize(("method", "mu", "options"), CASES)
def test_accepted_and_rejected_with_one_entry_forged(method, mu, options):
    found = wv.energy(method, mu, **options)
    assert "Theorem 1.1" in checker.check_bytes(found.certificate().encode())[3]
    assert 0.99 < found.observed <= found.constant
    for name in ("main", "tilde", "hat"):
        document = json.loads(found.certificate())
        if matrix := document["claim"][name]["matrix"]:
            matrix[-1][-1] = str(F(matrix[-1][-1]) + F(1, 10**9))
            with pytest.raises(wv.Rejected):
                checker.check(document)


def test_the_papers_constants():
    found = wv.energy("wsbdf7", "1.6,-1.6,1.1,-0.3")
    assert abs(found.c_star_best[0] - F("0.018744250994")) < F("1e-12") > abs(found.c_hat_best[0] - F("0.000977044375"))
    assert 0.98 * found.c_star_best[0] < found.c_star < found.c_star_best[0]
    assert np.linalg.cond(np.array(found.main.matrix, dtype=float)) < 1e6
    assert found.constant < 11 * found.observed


def test_bdf2():
    assert wv.energy("bdf2", [0]).main.matrix == ((F(1, 4), F(-1, 2)), (F(-1, 2), F(5, 4)))


def test_without_a_multiplier_the_refutation_comes_back(cli):
    assert wv.energy("bdf3", "0.0835").failed == ("P",)
    assert cli("energy", "bdf7").status == 1


def test_the_observed_ratio_is_reached_by_the_solver():
    found = wv.energy("wsbdf7")
    q, rate = 7, 1e-6
    basis = np.eye(q)
    run = wv.solve(rate * basis, None, basis[0], (0, 60), 60, start=basis, t_eval=range(q, 61))
    assert (run.y**2).sum(axis=0).max() == pytest.approx(found.observed, rel=1e-4)


@pytest.mark.parametrize("method", ["wsbdf7", "bdf1", "bdf6"])
@pytest.mark.parametrize("seed", range(3))
def test_the_discrete_energy_never_grows(method, seed):
    generator, scheme = np.random.default_rng(seed), wv.scheme(method)
    rotation = np.linalg.qr(generator.standard_normal((12, 12)))[0]
    a, m = rotation * np.logspace(-2, 8, 12) @ rotation.T, np.diag(generator.uniform(1, 3, 12))
    start = generator.standard_normal((scheme.method.steps, 12))
    energy = wv.solve(a, None, start[0], (0, 1), 80, M=m, scheme=scheme, start=start, energy=True).energy
    assert len(energy) == 82 - scheme.method.steps
    assert (energy > 0).all() and (np.diff(energy) < 0).all()


def test_doubles_reach_the_constant_of_long_floats_which_take_over_if_they_fail(monkeypatch):
    def give_up(*_, **__):
        raise np.linalg.LinAlgError

    with monkeypatch.context() as patch:
        patch.setattr(path, "path_in_long_floats", give_up)
        quick = wv.energy("wide9").constant
    monkeypatch.setattr(doubles, "towards_the_centre", give_up)
    assert float(wv.energy("wide9").constant / quick) == pytest.approx(1, 0.03)
