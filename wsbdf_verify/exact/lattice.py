"""Rounding to integers inside a long, thin body, where rounding each coordinate by itself would leave it."""

from collections.abc import Sequence

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat


class Lattice:
    """The integer vectors, in a basis that is LLL-reduced for the norm |rows · v|."""

    def __init__(self, rows: Sequence[Sequence[fmpz]]) -> None:
        self._basis = fmpz_mat([list(row) for row in rows]).transpose().lll(True)[1]
        self._inverse = fmpq_mat(self._basis).inv()

    def near(self, target: Sequence[fmpq]) -> list[list[fmpz]]:
        """Babai's rounding of the target, and its neighbours along each basis vector."""
        coordinates = (fmpq_mat([list(target)]) * self._inverse).entries()
        nearest = (fmpz_mat([[(c + fmpq(1, 2)).floor() for c in coordinates]]) * self._basis).entries()
        steps = self._basis.tolist()
        return [nearest, *([a + side * b for a, b in zip(nearest, step)] for step in steps for side in (1, -1))]
