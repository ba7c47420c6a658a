"""The central path with every step in long floats: slow, but it does not mind a bad condition."""

from collections.abc import Sequence
from itertools import product

from flint import arb, arb_mat

from ...errors import UndecidedError
from ...progress import Progress
from .blocks import Block, Path

_NEWTON_STEPS = 200
_STAGES = 400


def path_in_long_floats(blocks: Sequence[Block], s: list[arb], h: arb_mat, progress: Progress) -> Path:
    pairs = [(i, j) for i in range(h.nrows()) for j in range(i + 1)]
    dimension = sum(block.constant.nrows() for block in blocks)
    weight = (dimension / abs(s[0])).mid()
    for _ in range(_STAGES):
        for _ in range(_NEWTON_STEPS):
            progress(f"matrix of size {h.nrows()}: objective {s[0].str(4, radius=False)}")
            gradient, hessian = _derivatives(blocks, s, h, pairs)
            gradient[0] += weight
            step = (-arb_mat(hessian).solve(arb_mat([[g] for g in gradient]), algorithm="approx")).mid().entries()
            if -sum(g * d for g, d in zip(gradient, step)) < 0.25:
                break
            change = arb_mat(h.nrows(), h.nrows())
            for (i, j), d in zip(pairs, step[len(s) :]):
                change[i, j] += d
                change[j, i] += d
            s, h = _line_search(blocks, weight, s, h, step, change)
        else:
            raise UndecidedError("the search for a G-matrix did not converge")
        yield s, h, dimension / weight
        weight *= 8
    raise UndecidedError("the admissible G-matrices leave no room")


def _line_search(
    blocks: Sequence[Block], weight: arb, s: list[arb], h: arb_mat, step: list[arb], change: arb_mat
) -> tuple[list[arb], arb_mat]:
    """The best of the step lengths 4, 2, 1, 1/2, …; the barrier is convex, so the first rise ends the search."""
    best = None
    for length in (arb(2) ** -k for k in range(-2, 80)):
        trial = [(a + length * d).mid() for a, d in zip(s, step)], (h + change * length).mid()
        logs = [_log_determinant(block.at(*trial)) for block in blocks]
        if all(log.is_finite() for log in logs):
            value = (weight * trial[0][0] - sum(logs)).mid()
            if best and value > best[0]:
                return best[1]
            best = value, trial
    raise UndecidedError("the search for a G-matrix stalled")


def _log_determinant(matrix: arb_mat) -> arb:
    """Not finite unless the matrix is positive definite."""
    total, rows = arb(0), matrix.tolist()
    while rows and total.is_finite():
        (pivot, *first), *others = rows
        total += pivot.mid().log()
        rows = [[c - ratio * f for c, f in zip(row[1:], first)] for row in others for ratio in [(row[0] / pivot).mid()]]
    return total


def _derivatives(
    blocks: Sequence[Block], s: list[arb], h: arb_mat, pairs: list[tuple[int, int]]
) -> tuple[list[arb], list[list[arb]]]:
    """Of −Σ log det, in the scalars and then along each e_i e_jᵀ + e_j e_iᵀ."""
    count, size = len(s), len(s) + len(pairs)
    gradient, lower = [arb(0)] * size, [[arb(0)] * (k + 1) for k in range(size)]
    for block in blocks:
        scalars, maps = block.floats
        matrix = block.at(s, h)
        inverse = matrix.solve(matrix**0, algorithm="approx")
        gradient = [g - d for g, d in zip(gradient, block.along(inverse, pairs))]
        for k, direction in enumerate(scalars):
            for row, value in list(zip(lower, block.along(inverse * direction * inverse, pairs)))[k:]:
                row[k] += value
        for (sign, a), (other_sign, b) in product(maps, repeat=2):
            kernel = a * inverse * b.transpose()
            plain, scaled = kernel.tolist(), (kernel * (2 * sign * other_sign)).tolist()
            for row, (i, j) in zip(lower[count:], pairs):
                u, v = plain[i], scaled[j]
                row[count:] = [c + u[k] * v[m] + u[m] * v[k] for c, (k, m) in zip(row[count:], pairs)]
    return gradient, [[lower[max(i, j)][min(i, j)].mid() for j in range(size)] for i in range(size)]
