"""Make x_0 least, with each F(x) = F_0 + Σ x_k F_k positive definite: a primal-dual method in doubles.

Each inequality has a slack S and a dual matrix Z, both positive definite. Newton's steps approach the solution of

    S = F(x),   Σ trace(F_k Z) = c_k + μ x_k/_SIZE²,   S Z = μI,

with c = (1, 0, …, 0) and the sum over the inequalities, while μ falls to 0. The term in _SIZE keeps x from running away
where the feasible set is unbounded. The start need not be feasible. The scaling is Nesterov and Todd's, and the
predictor and corrector are Mehrotra's. docs/benchmarks.md says why no library does this job.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from threading import RLock

import numpy as np
from scipy.linalg import cho_solve, lapack, qr
from threadpoolctl import ThreadpoolController

from .floats import Floats
from .triangles import Indices, packed, unpacked

_STEPS = 60
_SIZE = 1e7  # the unknowns pass this size only as far as the optimum needs it
_DUAL_START = 1e9  # Z starts as this multiple of I. Far above the optimal Z, x is feasible long before it is optimal.
_TO_THE_EDGE = 0.95  # the share of the way to a singular S or Z that a step may go
_STALLED = 1e-3  # a step length
_WELL_CONDITIONED = 1e-5  # for the diagonal of a Cholesky factor, if the matrix has a unit diagonal
_DEPENDENT = 1e-11  # the distance of a unit vector from the span of others
_BLAS, _BLAS_LOCK = ThreadpoolController(), RLock()


@dataclass(frozen=True)
class Definite:
    """The demand that F(x) = constant + Σ x_k slopes[k] be positive definite."""

    constant: Floats
    slopes: Floats

    @cached_property
    def used(self) -> Indices:
        """The unknowns that occur. Most do not."""
        return np.flatnonzero(self.slopes.any(axis=(1, 2)))

    @cached_property
    def used_slopes(self) -> Floats:
        return np.ascontiguousarray(self.slopes[self.used])

    def at(self, x: Floats) -> Floats:
        return np.asarray(self.constant + np.tensordot(x[self.used], self.used_slopes, 1))


@dataclass(frozen=True)
class _Scaling:
    """S and Z of one inequality, held as a basis W in which both are diagonal: WᵀSW = W⁻¹ZW⁻ᵀ = Λ."""

    basis: Floats
    diagonal: Floats

    def scaled(self, matrices: Floats) -> Floats:
        """WᵀMW, for one matrix M or for many."""
        return np.asarray(self.basis.T @ matrices @ self.basis)

    def moved(self, of_slack: Floats, of_dual: Floats) -> "_Scaling":
        """After these scaled changes. With Λ + dS = AAᵀ, Λ + dZ = BBᵀ and BᵀA = UΣVᵀ, it is W B U Σ^(−1/2) and Σ."""
        a = np.linalg.cholesky(np.diag(self.diagonal) + of_slack)
        b = np.linalg.cholesky(np.diag(self.diagonal) + of_dual)
        u, singular_values, _ = np.linalg.svd(b.T @ a)
        return _Scaling(self.basis @ b @ u / np.sqrt(singular_values), singular_values)


@dataclass(frozen=True)
class _Direction:
    """The change dx, and the scaled changes dS and dZ of each inequality."""

    of_x: Floats
    of_slacks: list[Floats]
    of_duals: list[Floats]


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """NumPy and SciPy each bring a pool of threads, and on small matrices the two get in each other's way.

    The setting is one for the whole process, so callers take turns.
    """
    with _BLAS_LOCK, _BLAS.limit(limits=1, user_api="blas"):
        yield


def is_feasible(inequalities: list[Definite], x: Floats) -> bool:
    """Whether doubles find each F(x) positive definite."""
    return all(np.linalg.eigvalsh(inequality.at(x))[0] > 0 for inequality in inequalities)


def independent_unknowns(inequalities: list[Definite]) -> list[int]:
    """The unknown 0, and a basis among the others. Along a direction that changes no F, only rounding would move x."""
    slopes = packed([inequality.slopes for inequality in inequalities])
    lengths = np.linalg.norm(slopes, axis=1)
    others = np.flatnonzero(lengths[1:]) + 1
    triangle, order = qr(slopes[others].T / lengths[others], mode="r", pivoting=True, check_finite=False)
    rank = np.count_nonzero(abs(triangle.diagonal()) > _DEPENDENT)
    return [0, *sorted(others[order[:rank]])]


def _normal_factor(pieces: list[tuple[Indices, Floats]], count: int, ridge: float) -> Floats:
    """An upper triangular U with UᵀU = ridge·I + Σ GGᵀ. Each piece is one G: which rows are not zero, and those rows.

    Where the sum would lose too many digits, U comes from the QR factorization of √ridge·I on top of all the Gᵀ.
    """
    normal = ridge * np.eye(count)
    for used, slopes in pieces:
        normal[np.ix_(used, used)] += slopes @ slopes.T
    factor, failed = lapack.dpotrf(normal)
    if not failed and (factor.diagonal() > _WELL_CONDITIONED * np.sqrt(normal.diagonal())).all():
        return np.asarray(factor)
    columns = []
    for used, slopes in pieces:
        is_wide = slopes.shape[1] > 2 * len(used)  # then a square matrix with the same GGᵀ saves work
        narrow = np.asarray(np.linalg.qr(slopes.T, mode="r")).T if is_wide else slopes
        columns.append(np.zeros((count, narrow.shape[1])))
        columns[-1][used] = narrow
    return np.asarray(lapack.dtpqrt(0, min(count, 32), np.sqrt(ridge) * np.eye(count), np.hstack(columns).T)[0])


class _NewtonSystem:
    """The linearized equations at one point, in the scaled bases and packed. Row k of G holds WᵀF_kW."""

    def __init__(self, inequalities: list[Definite], scalings: list[_Scaling], x: Floats) -> None:
        pairs = list(zip(inequalities, scalings))
        self.x = x
        self.orders = [len(scaling.diagonal) for scaling in scalings]
        self.diagonals = packed([np.diag(scaling.diagonal) for scaling in scalings])
        self.mu = float(self.diagonals @ self.diagonals) / sum(self.orders)
        self.residual = packed([scaling.scaled(demand.at(x)) for demand, scaling in pairs]) - self.diagonals
        self.pieces = [(demand.used, packed([scaling.scaled(demand.used_slopes)])) for demand, scaling in pairs]
        self.factor = _normal_factor(self.pieces, len(x), self.mu / _SIZE**2)

    def _slack_change(self, dx: Floats) -> Floats:
        """dS = Wᵀ(F(x) − S)W + Gᵀdx."""
        return np.asarray(self.residual + np.concatenate([dx[used] @ slopes for used, slopes in self.pieces]))

    def _traces(self, duals: Floats) -> Floats:
        """Σ trace(F_k Z) for each k, which is G times the scaled Z."""
        traces = np.zeros(len(self.x))
        for used, slopes in self.pieces:
            dual, duals = np.split(duals, [slopes.shape[1]])
            traces[used] += slopes @ dual
        return traces

    def direction(self, total: Floats, next_mu: float) -> _Direction:
        """The one with dS + dZ = total and G(Λ + dZ) = c + (next_mu·x + μ·dx)/_SIZE²."""
        dx = np.zeros(len(self.x))
        for _ in range(2):  # the second round is iterative refinement
            duals = self.diagonals + total - self._slack_change(dx)
            defect = self._traces(duals) - (next_mu * self.x + self.mu * dx) / _SIZE**2
            defect[0] -= 1
            dx = dx + cho_solve((self.factor, False), defect, check_finite=False)
        of_slacks = self._slack_change(dx)
        return _Direction(dx, unpacked(of_slacks, self.orders), unpacked(total - of_slacks, self.orders))


def _step_length(scalings: list[_Scaling], changes: list[Floats], share: float) -> float:
    """min(1, share·t), for the least t > 0 at which some Λ + t·change is singular."""
    steepest_fall = share
    for scaling, change in zip(scalings, changes):
        roots = np.sqrt(scaling.diagonal)
        steepest_fall = max(steepest_fall, -np.linalg.eigvalsh(change / np.outer(roots, roots))[0])
    return share / steepest_fall


def _corrected(system: _NewtonSystem, scalings: list[_Scaling]) -> _Direction:
    """Mehrotra's direction. A predictor (dS′, dZ′) aims at μ = 0, and would shrink μ by a factor r.

    The corrector aims at r²μ. With A∘B = (AB + BA)/2, it solves Λ∘(dS + dZ) = r²μI − Λ² − dS′∘dZ′.
    """
    predictor = system.direction(-system.diagonals, next_mu=0)
    slacks = system.diagonals + _step_length(scalings, predictor.of_slacks, share=1) * packed(predictor.of_slacks)
    duals = system.diagonals + _step_length(scalings, predictor.of_duals, share=1) * packed(predictor.of_duals)
    shrinkage = max(float(slacks @ duals / (system.diagonals @ system.diagonals)), 0.1)
    next_mu = shrinkage**2 * system.mu
    totals = []
    for scaling, of_slack, of_dual in zip(scalings, predictor.of_slacks, predictor.of_duals):
        right = np.diag(next_mu - scaling.diagonal**2) - (of_slack @ of_dual + of_dual @ of_slack) / 2
        totals.append(2 * right / np.add.outer(scaling.diagonal, scaling.diagonal))
    return system.direction(packed(totals), next_mu)


@np.errstate(all="raise", under="ignore")
def _step(inequalities: list[Definite], scalings: list[_Scaling], x: Floats) -> tuple[Floats, list[_Scaling]]:
    """The next x, S and Z. The first two move by one step length, and Z by another."""
    direction = _corrected(_NewtonSystem(inequalities, scalings, x), scalings)
    primal = _step_length(scalings, direction.of_slacks, _TO_THE_EDGE)
    dual = _step_length(scalings, direction.of_duals, _TO_THE_EDGE)
    if not max(primal, dual) > _STALLED:
        raise np.linalg.LinAlgError("the steps have stalled")
    changes = zip(scalings, direction.of_slacks, direction.of_duals)
    moved = [scaling.moved(primal * of_slack, dual * of_dual) for scaling, of_slack, of_dual in changes]
    return x + primal * direction.of_x, moved


def _gap(scalings: list[_Scaling]) -> float:
    """Σ trace(SZ). Once x and Z are feasible, x_0 is at most this far above its least."""
    return float(sum(scaling.diagonal @ scaling.diagonal for scaling in scalings))


def _start(inequality: Definite) -> _Scaling:
    """S = sI and Z = zI, for which W = (z/s)^(1/4) I and Λ = √(sz) I. The steps stall unless s is well above F(0)."""
    s, z = max(_SIZE, 100 * abs(inequality.constant).max()), _DUAL_START
    ones = np.ones(len(inequality.constant))
    return _Scaling((z / s) ** 0.25 * np.diag(ones), (s * z) ** 0.5 * ones)


def feasible_points(inequalities: list[Definite]) -> Iterator[tuple[Floats, float]]:
    """Of the iterates from x = 0, those that are strictly feasible, each with its gap.

    They end where doubles fail, or where the gap grows, as it does if the inequalities contradict each other.
    """
    x = np.zeros(len(inequalities[0].slopes))
    scalings = [_start(inequality) for inequality in inequalities]
    least_gap = _gap(scalings)
    for _ in range(_STEPS):
        try:
            x, scalings = _step(inequalities, scalings, x)
        except (np.linalg.LinAlgError, FloatingPointError):
            return
        gap = _gap(scalings)
        if not gap < 100 * least_gap:
            return
        least_gap = min(gap, least_gap)
        if is_feasible(inequalities, x):
            yield x, gap
