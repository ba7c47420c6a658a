"""The central path with Newton's steps in doubles.

The blocks' eigenvalues span far more than 16 digits. So long floats first change the coordinates, until every block is
the identity at the present point; doubles then serve for as long as the blocks stay moderately near it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from flint import arb, arb_mat
from numpy.typing import NDArray

from ...progress import Progress
from .blocks import Block, Path

Floats = NDArray[np.float64]
_FRAMES, _STEPS = 400, 30  # in all, and in one frame
_REACH = 1e-6  # how far the eigenvalues may spread in one frame
_LENGTHS = np.geomspace(1e-6, 1e3, 100)


@dataclass(frozen=True)
class Frame:
    """Block b is I + Σ x_k slopes[b][k]. The x are the scalars' changes over their units, then a triangle of X."""

    slopes: list[Floats]
    units: list[arb]
    basis: arb_mat  # H changes by basisᵀ (X + Xᵀ) basis

    def moved(self, s: list[arb], h: arb_mat, x: Floats) -> tuple[list[arb], arb_mat]:
        triangle = np.zeros((h.nrows(), h.nrows()))
        triangle[np.tril_indices(h.nrows())] = x[len(s) :]
        change = self.basis.transpose() * arb_mat((triangle + triangle.T).tolist()) * self.basis
        return [(c + unit * float(step)).mid() for c, unit, step in zip(s, self.units, x)], (h + change).mid()


def _whitening(matrix: arb_mat) -> arb_mat:
    """The inverse of the Cholesky factor."""
    size, rows, columns = matrix.nrows(), matrix.mid().tolist(), []
    for k in range(size):
        if not rows[0][0] > 0:
            raise np.linalg.LinAlgError
        root = rows[0][0].sqrt()
        _, *below = column = [(row[0] / root).mid() for row in rows]
        rows = [[c - a * b for c, b in zip(row[1:], below[: i + 1])] for i, (row, a) in enumerate(zip(rows[1:], below))]
        columns.append([arb(0)] * k + column)
    return arb_mat(columns).transpose().solve(matrix**0, algorithm="approx").mid()


def _floats(matrix: arb_mat) -> Floats:
    return np.array(list(map(float, matrix.entries()))).reshape(matrix.nrows(), matrix.ncols())


def _frame(blocks: Sequence[Block], s: list[arb], h: arb_mat) -> Frame:
    scalars, maps = [], []
    for block in blocks:
        white = _whitening(block.at(s, h)).transpose()
        scalars.append([white.transpose() * m * white for m in block.floats[0]])
        maps.append([(sign, a * white) for sign, a in block.floats[1]])
    units = [(1 / sum(((m * m).trace() for m in parts), arb(0)).sqrt()).mid() for parts in zip(*scalars)]
    basis = _whitening(sum((a * a.transpose() for parts in maps for _, a in parts), h * 0))
    slopes, (i, j) = [], np.tril_indices(h.nrows())
    for block_scalars, block_maps in zip(scalars, maps):
        half = np.zeros((len(i), *[block_scalars[0].nrows()] * 2))
        for sign, a in block_maps:
            rows = _floats(basis * a)
            half += sign * rows[i, :, None] * rows[j, None, :]
        of_scalars = [_floats(m * unit) for m, unit in zip(block_scalars, units)]
        slopes.append(np.concatenate([of_scalars, half + half.transpose(0, 2, 1)]))
    return Frame(slopes, units, basis)


@np.errstate(all="raise", under="ignore")
def _towards_the_centre(frame: Frame, price: float) -> tuple[Floats, bool]:
    """Lower price·x_0 − Σ log det. Returns the last x, and whether it is near the minimum."""
    x = np.zeros(len(frame.slopes[0]))
    for _ in range(_STEPS):
        local = []
        for slopes in frame.slopes:
            values, vectors = np.linalg.eigh(np.eye(slopes.shape[1]) + np.tensordot(x, slopes, 1))
            if values[0] < _REACH * values[-1]:
                return x, False
            white = vectors / np.sqrt(values)
            local.append(white.T @ slopes @ white)
        gradient = -np.sum([np.trace(part, axis1=1, axis2=2) for part in local], axis=0)
        gradient[0] += price
        flat = np.concatenate([part.reshape(len(x), -1) for part in local], axis=1)
        step = np.linalg.solve(flat @ flat.T, -gradient)
        if -gradient @ step < 0.25:
            return x, bool(-gradient @ step >= 0)
        rates = np.concatenate([np.linalg.eigvalsh(np.tensordot(step, part, 1)) for part in local])
        lengths = _LENGTHS / abs(rates).max()
        lengths = lengths[lengths * rates.min() > -0.9]
        barrier = price * step[0] * lengths - np.log1p(np.outer(lengths, rates)).sum(axis=1)
        x += lengths[barrier.argmin()] * step
    return x, False


def path_in_doubles(blocks: Sequence[Block], s: list[arb], h: arb_mat, progress: Progress, growth: int) -> Path:
    """It ends where doubles fail. Long floats have found every point that it yields to be feasible."""
    dimension = sum(block.constant.nrows() for block in blocks)
    weight = (dimension / abs(s[0])).mid()
    try:
        frame = _frame(blocks, s, h)
        for _ in range(_FRAMES):
            progress(f"matrix of size {h.nrows()}: objective {s[0].str(4, radius=False)}")
            x, centred = _towards_the_centre(frame, float(weight * frame.units[0]))
            s, h = frame.moved(s, h, x)
            frame = _frame(blocks, s, h)
            if centred:
                yield s, h, dimension / weight
                weight *= growth
    except (np.linalg.LinAlgError, FloatingPointError):
        return
