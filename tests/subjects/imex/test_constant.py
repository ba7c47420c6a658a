"""The constants K, c and k of an implicit-explicit pair."""

from fractions import Fraction as F
from unittest import mock

import numpy as np
import pytest
from common import near
from hypothesis import given, settings
from hypothesis import strategies as st
from nodepy import linear_multistep_method as lm

import wsbdf_verify as wv
from wsbdf_verify.methods.method import extrapolated


@pytest.mark.parametrize(
    ("method", "theta", "constant"),
    [
        *((f"bdf{q}", None, str(2**q - 1)) for q in range(1, 7)),
        ("wsbdf7", 3, "211.85202448"),
        ("wsbdf7", 10, "66.368421053"),
        ("mcnab", None, "8"),
    ],
)
def test_constants(method, theta, constant):
    assert near(wv.imex(method, theta=theta).K, constant)


@pytest.mark.parametrize(
    ("method", "theta", "stiff"),
    [("cnab", None, True), ("cnlf", None, True), ("wsbdf7", 2, False), ("bdf7", None, False)],
)
def test_infinite_constants(method, theta, stiff):
    found = wv.imex(method, theta=theta)
    assert found.K is None and found.constant.stiff == stiff and "does not apply" in " ".join(str(found).split())


@pytest.mark.parametrize(
    ("method", "shift", "mu", "constant", "bound"),
    [
        ("hs2", 3, "3/4", "1.4", "5/7"),
        ("hs3", 6, "12/7, -3/4", "1.3661971831", "0.7317466179"),
        ("hs4", 9, "27/10, -27/11, 3/4", "1.3890972226", "0.7100574269"),
    ],
)
def test_huang_and_shens_constants(method, shift, mu, constant, bound):
    found = wv.imex(method, mu=mu, theta=shift)
    assert near(found.K, constant) and near((found.bound, found.c[1] / found.k[0]), bound)


def test_the_papers_multiplier(cli):
    found = cli("imex", "wsbdf7", "--mu", "1.6,-1.6,1.1,-0.3", "--json").json
    assert near(map(F, found["c"]), "0.018744250994") and near(map(F, found["k"]), "67.678571429")
    assert wv.imex("bdf3", mu="0.0835").failed == ("P",)


@pytest.mark.filterwarnings("ignore::wsbdf_verify.Hint")
@settings(max_examples=25)
@given(st.integers(1, 6), st.fractions(1, 6, max_denominator=3), st.fractions(-1, 1, max_denominator=4))
def test_k_agrees_with_sampling_and_bounds_c_over_k(q, theta, bend):
    method = wv.find(f"wsbdf{q}", q, theta=theta)
    gamma = list(extrapolated(method.method))
    if q > 1:
        gamma[0], gamma[1] = gamma[0] + bend, gamma[1] - bend
    with mock.patch("wsbdf_verify.api.subjects.imex.MAX_PROGRAM_STEPS", 0):  # test_sharp has the theorem
        found = wv.imex(method.method, gamma, method.mu or [0])
    assert found.c[0] / found.k[1] <= 1 / found.K[0]
    zeta, s = np.exp(1j * np.linspace(0, np.pi, 1500)), np.logspace(-4, 7, 500)[:, None]
    a, b, c = (np.polyval(np.array(p[::-1], dtype=float), zeta) for p in (found.method.alpha, found.method.beta, gamma))
    sampled = abs(s * c / (a + s * b)).max()
    assert 0.99 * found.K[0] <= sampled <= found.K[1] * (1 + 1e-9)


def test_the_sources_of_gamma(tmp_path):
    (tmp_path / "m.toml").write_text('alpha = [0, 1, -1]\nbeta = "-[1, 6, 9]/16"\ngamma = [0.5, -1.5, 0]\n')
    assert wv.imex(tmp_path / "m.toml") == wv.imex("mcnab") == wv.imex(("z^2 - z", "(9z^2 + 6z + 1)/16"), "(3z - 1)/2")
    assert (wv.imex(lm.loadLMM("ET112")).order, wv.imex("bdf2", "0, 1, 0").order, wv.imex("bdf2").gamma) == (
        1,
        1,
        (-1, 2, 0),
    )


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("imex bdf2 --gamma 0,0,1", "gamma is implicit"),
        ("imex bdf2 --gamma -1,3,0", "adds up to 2 and beta to 1"),
        ("imex bdf2 --gamma 0,0,0,1,0", "5 coefficients"),
        ("imex --alpha -1,1 --beta 0,2", "consistent method"),
        ("dissipation bdf2 --nu 1,1", "must add up to 1"),
        ("dissipation bdf2 --nu 1 --terms 2", "leave one out"),
        ("dissipation bdf2 --terms 0", "from 1 to 64"),
    ],
)
def test_bad_input(cli, command, words):
    run = cli(*command.split())
    assert run.status == 2 and words in run.err
