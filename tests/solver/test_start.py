"""The start runs on through an initial layer. The references are sums over the matrix's known eigenvectors."""

import numpy as np
import pytest
from scipy import sparse

import wsbdf_verify as wv
from wsbdf_verify.solver import matrices

SIZE, END = 199, 0.1
K = np.arange(1, SIZE + 1)
X = K / (SIZE + 1)
A = sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(SIZE, SIZE), format="csr") * (SIZE + 1) ** 2
RATES = (2 * (SIZE + 1) * np.sin(np.pi * X / 2)) ** 2
MODES = np.sqrt(2 / (SIZE + 1)) * np.sin(np.pi * np.outer(X, K))
ONES = np.ones(SIZE)


def run(u0, load=None, frequency=0, steps=100, **options):
    """The solution with f = load cos(frequency t), and its largest error at the end."""
    f = None if load is None else lambda t: load * np.cos(frequency * t)
    solution = wv.solve(A, f, u0, (0, END), steps, **options)
    response = MODES @ (0 * X if load is None else load) / (RATES + 1j * frequency)
    modes = (MODES @ u0 - response.real) * np.exp(-RATES * END) + (response * np.exp(1j * frequency * END)).real
    return solution, abs(solution.y[:, -1] - MODES @ modes).max()


@pytest.mark.parametrize("u0", [ONES, 1.0 * (X > 0.4), 200.0 * (K == 70)], ids=["ones", "jump", "spike"])
@pytest.mark.parametrize(("load", "frequency"), [(None, 0), (5 * ONES, 0), (50 * X, 30)], ids=["free", "steady", "cos"])
def test_rough_data(u0, load, frequency):
    solution, error = run(u0, load, frequency)
    assert error < 1e-9 and 6 < solution.start_steps < 40


def test_the_shortest_start_is_what_loses_the_accuracy():
    solution, error = run(ONES, start_steps=6)
    assert solution.start_steps == 6 and error > 1e-4


@pytest.mark.parametrize("steps", [8, 20, 100, 1000])
def test_a_smooth_problem_pays_nothing(steps):
    assert run(np.sin(np.pi * X), steps=steps)[0].start_steps == 6


def test_a_layer_may_outlast_the_run():
    solution, error = run(ONES, 50 * X, 30, steps=20)
    assert solution.start_steps == 20 and error < 1e-9


def test_one_factorization_and_f_only_on_the_grid(monkeypatch):
    calls, times, original = [], [], matrices.splu
    monkeypatch.setattr(matrices, "splu", lambda *a, **k: calls.append(1) or original(*a, **k))
    assert wv.solve(A, lambda t: times.append(t) or ONES, ONES, (0, END), 15).start_steps == 15
    assert len(calls) == 1 and sorted(set(times)) == pytest.approx(np.linspace(0, END, 16))


def test_the_energy_falls_once_the_scheme_has_taken_over():
    solution, _ = run(ONES, energy=True)
    assert len(solution.energy) == 95 and (np.diff(solution.energy[solution.start_steps - 6 :]) < 0).all()
