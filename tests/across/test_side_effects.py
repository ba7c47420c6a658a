"""A call leaves its arguments and the process as it found them."""

import pickle
import stat
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction as F

import flint
import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

import wsbdf_verify as wv

SIZE = 6
FORMATS = [
    f"{name}_{kind}" for name in ("csr", "csc", "coo", "bsr", "dia", "lil", "dok") for kind in ("array", "matrix")
]


def arrays_of(value):
    parts = [value] if isinstance(value, np.ndarray) else [*vars(value).values(), *getattr(value, "coords", ())]
    return [part for part in parts if isinstance(part, np.ndarray)]


def stored(dense, form, messy, generator):
    """The matrix in this format; if messy, with each entry split in two and in random order."""
    if form in ("C", "F"):
        return np.array(dense, order=form)
    if not messy or form[:3] not in ("csr", "csc", "coo"):
        return getattr(sparse, form)(dense)
    rows = np.repeat(np.arange(SIZE), 2 * SIZE)
    columns = np.concatenate([generator.permutation(2 * SIZE) % SIZE for _ in range(SIZE)])
    halves = dense[rows, columns] / 2
    parts = (halves, (rows, columns)) if "coo" in form else (halves, columns, np.arange(SIZE + 1) * 2 * SIZE)
    return getattr(sparse, form)(parts, shape=dense.shape)


@given(*[st.sampled_from([*FORMATS, "C", "F"])] * 2, st.booleans(), st.booleans(), st.booleans(), st.integers(0, 99))
def test_the_solver_neither_changes_nor_keeps_an_argument(a_form, m_form, messy, read_only, own_start, seed):
    generator = np.random.default_rng(seed)
    a, m = (root @ root.T + np.eye(SIZE) for root in generator.standard_normal((2, SIZE, SIZE)))
    rows, times = generator.standard_normal((7, SIZE)), np.array([0, 0.5, 1])
    given_a, given_m = stored(a, a_form, messy, generator), stored(m, m_form, messy, generator)
    arguments = [given_a, given_m, rows[0].copy(), rows, times]
    buffers = [array for argument in arguments for array in arrays_of(argument)]
    for array in buffers:
        array.flags.writeable = not read_only
    before = pickle.dumps(buffers)

    def solve(a, m, u0, rows, times):
        return wv.solve(a, lambda t: rows[1] * t, u0, (0, 1), 10, M=m, start=rows if own_start else None, t_eval=times)

    found = solve(*arguments)
    assert pickle.dumps([array for argument in arguments for array in arrays_of(argument)]) == before
    assert not any(np.shares_memory(kept, array) for kept in (found.t, found.y) for array in buffers)
    assert found.y == pytest.approx(solve(a, m, rows[0], rows, times).y, abs=1e-9)


def test_a_renumbered_laplacian_that_f_uses():
    line = sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(12, 12))
    laplacian = sparse.csr_array(sparse.kronsum(line, line))
    order = reverse_cuthill_mckee(laplacian)
    a, shape = laplacian[order][:, order], np.cos(np.arange(144))
    dense = a.toarray()
    found = wv.solve(a, lambda t: shape + a @ shape * (1 + t), shape, (0, 1), 20)
    assert (a.toarray() == dense).all() and abs(found.y[:, -1] - 2 * shape).max() < 1e-12


def test_threads_get_their_widths_and_leave_the_precisions(monkeypatch):
    monkeypatch.setattr(flint.ctx, "prec", 20)
    monkeypatch.setattr(mpmath.mp, "prec", 30)
    calls = [
        lambda: wv.method("bdf6", digits=100),
        lambda: wv.positive("x^14 - x^3 + 1", digits=80).minimum,
        lambda: wv.method("bdf5", digits=3),
        lambda: wv.energy("bdf3"),
        lambda: wv.verify_paper("example-8.1-rates").claims,
    ]
    calls = [lambda: wv.heat([3], [8], digits=20), lambda: wv.heat([3], [8], digits=16), *calls * 8]
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda call: call(), calls))
    assert (flint.ctx.prec, mpmath.mp.prec) == (20, 30)
    monkeypatch.undo()
    assert results[2:] == [call() for call in calls[2:7]] * 8
    assert results[2].angle[1] - results[2].angle[0] <= F("1e-100")
    assert results[0].rows[0].error == pytest.approx(wv.heat([3], [8]).rows[0].error, rel=1e-6)


@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_saving_over_a_file_keeps_its_mode(cli, tmp_path, mode):
    (file := tmp_path / "c.json").touch()
    file.chmod(mode)
    assert cli("find", "bdf2", "--save", file).status == 0
    assert stat.S_IMODE(file.stat().st_mode) == mode and wv.recheck(file)
