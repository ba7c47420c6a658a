"""The designed method of order 7 beside the paper's: errors at equal steps, and what a run costs."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import fft, sparse

import wsbdf_verify as wv

from .solver import heat_problem
from .timing import best_time, machine

SIDE = 100
ROUNDS = 5


@dataclass(frozen=True)
class Case:
    name: str
    solve: Callable[..., Any]  # of the steps and the scheme
    exact: Any  # at the end
    steps: tuple[int, ...]


def smooth_heat() -> Case:
    problem = heat_problem(SIDE)
    solve = partial(wv.solve, problem.matrix, problem.f, problem.exact(0), (0, 1))
    return Case("smooth heat", solve, problem.exact(1), (50, 200))


def rough_heat() -> Case:
    """u = 1 at first, and 0 on the boundary. The sine transform diagonalizes the matrix."""
    line = (2 * (SIDE + 1) * np.sin(np.pi * np.arange(1, SIDE + 1) / (SIDE + 1) / 2)) ** 2
    exact = fft.idstn(fft.dstn(np.ones((SIDE, SIDE)), 1) * np.exp(-0.1 * np.add.outer(line, line)), 1).ravel()
    solve = partial(wv.solve, heat_problem(SIDE).matrix, None, np.ones(SIDE**2), (0, 0.1))
    return Case("rough heat", solve, exact, (50, 100))


def convection() -> Case:
    """u_t + 300 u_x − Δu + 40000 u = f on the periodic square, by central differences."""
    forward, unit = sparse.csr_array(np.roll(np.eye(SIDE), 1, 1)), sparse.eye_array(SIDE)
    diffusion = (2 * unit - forward - forward.T) * SIDE**2
    matrix = sparse.csr_array(sparse.kronsum(diffusion + 150 * SIDE * (forward - forward.T) + 4e4 * unit, diffusion))
    eigenvalues = fft.fft2(matrix[:, [0]].toarray().reshape(SIDE, SIDE))
    print(f"The eigenvalues of the convection problem reach {np.degrees(np.angle(eigenvalues).max()):.1f} degrees.")
    x, y = (axis.ravel() for axis in np.meshgrid(*[2 * np.pi * np.arange(SIDE) / SIDE] * 2))
    shape = np.exp(np.sin(x) * np.cos(y))
    load = matrix @ shape

    def f(t: float) -> Any:
        return load * np.cos(1000 * t) - 1000 * shape * np.sin(1000 * t)

    solve = partial(wv.solve, matrix, f, shape, (0, 0.04))
    return Case("convection-diffusion", solve, shape * np.cos(40), (200, 1000))


def main() -> None:
    warnings.filterwarnings("ignore", "A is not symmetric")
    print(machine("numpy", "scipy"))
    cases, schemes = (smooth_heat(), rough_heat(), convection()), (wv.scheme("wsbdf7"), wv.scheme("wide7"))
    print(f"\n| Problem | Steps | Error of WSBDF7 | Error of Wide7 | Time of Wide7 over WSBDF7's |\n|{'---|' * 5}")
    for case in cases:
        for steps in case.steps:
            calls = [partial(case.solve, steps, scheme=scheme) for scheme in schemes]
            errors = [f"{abs(call().y[:, -1] - case.exact).max():.1e}" for call in calls]
            paper, wide = np.min([[best_time(call, 1e-9) for call in calls] for _ in range(ROUNDS)], axis=0)
            print(f"| {case.name} | {steps} | {' | '.join(errors)} | {wide / paper:.2f} |", flush=True)


if __name__ == "__main__":
    main()
