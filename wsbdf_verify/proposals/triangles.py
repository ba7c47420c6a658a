"""Symmetric matrices as vectors, for the linear algebra of both solvers."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from .floats import Floats

Indices = NDArray[np.intp]


@cache
def _triangle(size: int) -> tuple[Indices, Indices, Floats]:
    """The rows and columns of the upper triangle, and weights: 1 on the diagonal, and √2 off it."""
    rows, columns = np.triu_indices(size)
    return rows, columns, np.where(rows == columns, 1, np.sqrt(2))


def packed(matrices: list[Floats]) -> Floats:
    """Symmetric matrices as one vector, such that the dot product of two such vectors is Σ trace(AB)."""
    triangles = []
    for matrix in matrices:
        rows, columns, weights = _triangle(matrix.shape[-1])
        triangles.append(matrix[..., rows, columns] * weights)
    return np.concatenate(triangles, axis=-1)


def unpacked(vector: Floats, sizes: list[int]) -> list[Floats]:
    """The inverse of `packed`."""
    matrices = []
    for size in sizes:
        rows, columns, weights = _triangle(size)
        triangle, vector = np.split(vector, [len(weights)])
        matrix = np.zeros((size, size))
        matrix[rows, columns] = matrix[columns, rows] = triangle / weights
        matrices.append(matrix)
    return matrices
