"""The float solver: its order, its input, and its warnings."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator, cg

import wsbdf_verify as wv
from wsbdf_verify.solver import matrices
from wsbdf_verify.solver.scheme import Scheme

SIZE = 60
X = np.arange(1, SIZE + 1) / (SIZE + 1)
A = sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(SIZE, SIZE), format="csr") * (SIZE + 1) ** 2
M = sparse.diags_array([1.0, 4.0, 1.0], offsets=[-1, 0, 1], shape=(SIZE, SIZE), format="csr") / 6


def exact(t):
    """It does not vanish at the boundary, which is what costs Runge-Kutta starts their order."""
    return np.cos(6 * t + 3 * X)


def forcing(t):
    return M @ (-6 * np.sin(6 * t + 3 * X)) + A @ exact(t)


def largest_error(steps, **options):
    errors = []
    wv.solve(
        A,
        forcing,
        exact(0),
        (0, 1),
        steps,
        M=M,
        callback=lambda t, u: errors.append(abs(u - exact(t)).max()),
        **options,
    )
    assert len(errors) == steps + 1
    return max(errors)


@pytest.mark.parametrize(("scheme", "order"), [*((f"bdf{q}", q) for q in range(1, 7)), (None, 7)])
def test_order_when_self_started(scheme, order):
    assert np.log2(largest_error(60, scheme=scheme) / largest_error(120, scheme=scheme)) == pytest.approx(
        order, abs=0.3
    )


def test_the_start_is_as_good_as_exact_values():
    assert largest_error(60) < 1.2 * largest_error(60, start=exact)


def test_the_start_does_not_amplify_rough_data():
    rates = np.logspace(-3, 9, 200)
    run = wv.solve(np.diag(rates), None, np.ones(200), (0, 7), 7, t_eval=range(7))
    assert abs(run.y).max() <= 1
    assert abs(run.y - np.exp(-np.outer(rates, run.t))).max() < 0.07


def test_the_result_is_shaped_like_scipys():
    run = wv.solve(A, forcing, exact(2), (2, 3), 50, M=M, t_eval=np.linspace(2, 3, 6))
    assert run.y.shape == (SIZE, 6) and run.t == pytest.approx(np.linspace(2, 3, 6))
    assert abs(run.y - np.array([exact(t) for t in run.t]).T).max() < 1e-6
    assert run.certificate == wv.check("wsbdf7", "1.6,-1.6,1.1,-0.3")


def test_dense_sparse_and_own_solver_agree():
    def own(shift):
        return lambda right: cg(shift * M + A, right, rtol=1e-13)[0]

    runs = [
        wv.solve(A, forcing, exact(0), (0, 1), 20, M=M),
        wv.solve(A.toarray(), forcing, exact(0), (0, 1), 20, M=M.toarray()),
        wv.solve(sparse.coo_matrix(A), forcing, list(exact(0)), (0, 1), 20, M=M.toarray()),
        wv.solve(aslinearoperator(A), forcing, exact(0), (0, 1), 20, M=aslinearoperator(M), linear_solver=own),
    ]
    assert all(abs(run.y - runs[0].y).max() < 1e-10 for run in runs[1:])


def test_one_factorization_and_f_only_inside_the_span(monkeypatch):
    calls, times, original = [], [], matrices.splu
    monkeypatch.setattr(matrices, "splu", lambda *a, **k: calls.append(1) or original(*a, **k))
    wv.solve(A, lambda t: times.append(t) or forcing(t), exact(0), (0, 1), 7)
    assert (len(calls), min(times), max(times)) == (1, 0, 1)


def test_f_may_reuse_its_buffer():
    buffer = np.empty(SIZE)
    reused = wv.solve(A, lambda t: np.copyto(buffer, forcing(t)) or buffer, exact(0), (0, 1), 20)
    assert (reused.y == wv.solve(A, forcing, exact(0), (0, 1), 20).y).all()


def test_memory_is_flat():
    a, u0 = sparse.diags_array(np.linspace(1, 2, 20_000)), np.ones(20_000)

    def peak(steps):
        tracemalloc.start()
        wv.solve(a, lambda t: u0 * t, u0, (0, 1), steps)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    peak(7)
    assert peak(500) < 1.02 * peak(50) < 40 * u0.nbytes


def test_only_a_proof_yields_a_scheme():
    refuted = wv.check("bdf3", "0.0835")
    for attempt in (
        lambda: Scheme(refuted),
        lambda: wv.scheme("bdf7"),
        lambda: wv.solve([[1]], None, [1], (0, 1), 9, scheme="bdf7"),
    ):
        with pytest.raises(wv.InputError, match="multiplier"):
            attempt()
    with pytest.raises(wv.UndecidedError, match="rejects"):
        Scheme(replace(refuted, verdict="proved"))
    assert wv.solve([[1]], None, [1], (0, 1), 9, scheme=wv.unverified("bdf7")).certificate is None
    assert wv.solve([[1]], None, [1], (0, 1), 9, scheme=wv.find("bdf6")).y[0, -1] == pytest.approx(np.exp(-1), abs=1e-6)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"A": np.eye(3)}, r"A has shape \(3, 3\)"),
        ({"M": np.eye(3)}, "M has shape"),
        ({"u0": np.ones((2, 1))}, "must be a vector"),
        ({"u0": [1j, 1]}, "complex"),
        ({"A": [[1, np.nan], [0, 1]]}, "NaN"),
        ({"A": np.zeros((2, 2)), "M": np.zeros((2, 2))}, "singular"),
        ({"A": sparse.csr_array((2, 2)), "M": sparse.csr_array((2, 2))}, "singular"),
        ({"A": np.outer([0.1, 0.7], [0.1, 0.7]), "M": np.outer([0.1, 0.7], [0.1, 0.7])}, "singular"),
        ({"A": aslinearoperator(np.eye(2))}, "linear_solver"),
        ({"f": lambda t: [1, np.nan if t > 0.9 else 0]}, r"f\(1\) holds NaN"),
        ({"f": lambda t, y: y}, r"called as f\(t\)"),
        ({"f": lambda t: None}, "is None"),
        ({"f": lambda t: 1.0}, "has shape"),
        ({"f": [1, 1, 1]}, "f has shape"),
        ({"callback": 1}, "must be a function"),
        ({"steps": 6}, "at least 7"),
        ({"steps": 10.5}, "integer"),
        ({"t_span": (1, 0)}, "t0 < t1"),
        ({"t_eval": [0.55]}, "off the grid"),
        ({"t_eval": [1.1]}, "off the grid"),
        ({"t_eval": [0.5, 0.1]}, "increasing"),
        ({"start": np.zeros((3, 2))}, "start has shape"),
        ({"start": np.zeros((7, 2))}, "differs from u0"),
        ({"linear_solver": lambda shift: lambda right: right[:1]}, "linear solver"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(wv.InputError, match=message):
        wv.solve(**{"A": np.eye(2), "f": None, "u0": [1, 1], "t_span": (0, 1), "steps": 10} | changes)


def test_a_badly_scaled_system_is_not_called_singular():
    assert wv.solve(np.diag([1, 1e20]), None, [1, 1], (0, 1), 40).y[0, -1] == pytest.approx(np.exp(-1))


@pytest.mark.parametrize(
    ("a", "scheme", "message"),
    [([[1, 1], [0, 1]], None, "not symmetric"), (-np.eye(2), None, "not positive"), (np.eye(2), (12, 9), "too large")],
)
def test_warnings(a, scheme, message):
    scheme = scheme and wv.scheme(f"wsbdf{scheme[0]}", theta=4, power=scheme[1])
    with pytest.warns(RuntimeWarning, match=message) as caught:
        wv.solve(a, None, [1, 1], (0, 1), 20, scheme=scheme)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("proof", "reason"),
    [
        (lambda: wv.method("bdf3"), "a Stability proof"),
        (lambda: wv.check("bdf3", [0]), "this mu is not"),
        (lambda: wv.find("bdf6", 2), "length 2 or less"),
        (lambda: wv.find("bdf7"), "this method has no multiplier"),
    ],
)
def test_a_refused_scheme_names_its_own_fault(proof, reason):
    with pytest.raises(wv.InputError, match=reason):
        wv.scheme(proof())


def test_a_start_that_misses_u0_gets_a_warning():
    with pytest.warns(RuntimeWarning, match="differs from u0"):
        wv.solve([[1.0]], None, [1], (0, 1), 50, start=lambda t: [2 * np.exp(-t)])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"A": [[1j, 0], [0, 1]]}, "real problems only$"),
        ({"M": [1, 2]}, "M is a vector"),
        ({"f": lambda t, u: u}, "the solver is linear"),
        ({"A": lambda t: np.eye(2)}, "does not depend on time"),
        ({"u0": np.ma.array([1, 1], mask=[0, 1])}, "masked"),
        ({"u0": [10**400, 1]}, "too large"),
        ({"start_steps": 5}, "from 6 to 10"),
        ({"start_steps": 8, "start": np.ones((6, 2))}, "leave one out"),
    ],
)
def test_a_refusal_names_its_cause(changes, message):
    with pytest.raises(wv.InputError, match=message):
        wv.solve(**{"A": np.eye(2), "f": None, "u0": [1, 1], "t_span": (0, 1), "steps": 10} | changes)


def test_a_constant_f_a_whole_float_for_steps_and_single_precision_times():
    times = np.linspace(0, 1, 11, dtype=np.float32)
    run = wv.solve([[2.0]], [4], [1], (0, 1), 100.0, t_eval=times)
    assert run.y[0] == pytest.approx(2 - np.exp(-2 * np.linspace(0, 1, 11)), abs=1e-12)


def convection_with_a_penalty(penalty):
    size = 60
    matrix = sparse.diags_array([-1.0 - 20, 2.0, -1.0 + 20], offsets=[-1, 0, 1], shape=(size, size)).tolil()
    matrix[0, 0] = matrix[-1, -1] = penalty
    return matrix.tocsr()


class Buffered:
    """An operator that returns the same array each time."""

    def __init__(self, matrix):
        self.matrix, self.shape, self.buffer = matrix, matrix.shape, np.empty(matrix.shape[0])

    def __matmul__(self, v):
        self.buffer[:] = self.matrix @ v
        return self.buffer

    def solver(self, shift):
        return lambda b: np.linalg.solve(self.matrix.toarray() + shift * np.eye(len(b)), b)


@pytest.mark.parametrize("penalty", [2, 1e16])
@pytest.mark.parametrize("form", [lambda a: a, lambda a: a.toarray(), Buffered])
def test_a_penalty_hides_no_asymmetry(penalty, form):
    matrix = form(convection_with_a_penalty(penalty))
    with pytest.warns(RuntimeWarning) as caught:
        wv.solve(matrix, None, np.ones(60), (0, 20), 400, linear_solver=getattr(matrix, "solver", None))
    assert ["not symmetric" in str(w.message) for w in caught] == [True, False] and "outgrown" in str(caught[1].message)


@pytest.mark.filterwarnings("error")
def test_a_symmetric_operator_may_reuse_its_output_and_have_a_penalty():
    matrix = convection_with_a_penalty(1e16)
    operator = Buffered((matrix + matrix.T) / 2)
    run = wv.solve(operator, np.ones(60), np.zeros(60), (0, 20), 400, linear_solver=operator.solver)
    assert np.allclose(run.y, wv.solve(operator.matrix, np.ones(60), np.zeros(60), (0, 20), 400).y)


def test_a_penalty_hides_no_singular_block():
    shift = float(wv.scheme().method.alpha[-1] / 3 * 10)
    block = np.array([[0.1, 0.3], [0.3, 0.9]]) * 7 + 1e-15 * np.eye(2) - shift * np.eye(2)
    with pytest.warns(RuntimeWarning), pytest.raises(wv.InputError, match="singular"):
        wv.solve(sparse.block_diag([block, [[1e30]]]), None, np.ones(3), (0, 1), 10)


@pytest.mark.parametrize(
    "options",
    [
        {"A": [[1.0, 3.0], [3.0, 1.0]]},
        {"A": [[1.0, 3.0], [3.0, 1.0]], "f": [1.0, 2.0]},
        {"A": np.eye(2), "linear_solver": lambda shift: lambda b: -b / shift},
    ],
    ids=["indefinite", "forced", "wrong solver"],
)
def test_a_run_that_outgrows_its_theorem_says_so(options):
    with pytest.warns(RuntimeWarning, match="outgrown"):
        wv.solve(**{"f": None} | options, u0=[1.0, 0.0], t_span=(0, 10), steps=100)


@pytest.mark.filterwarnings("error")
def test_the_worst_start_stays_within_its_theorem():
    start = [[(-1.0) ** j] for j in range(7)]
    assert abs(wv.solve([[1e-6]], None, [1.0], (0, 1), 50, start=start, t_eval=np.arange(51) / 50).y).max() > 10
