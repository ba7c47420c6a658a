"""Symmetric rational matrices as sums of squares."""

from flint import arb, arb_mat, fmpq, fmpq_mat, fmpq_poly

from ..proof import Matrix, Square
from .enclosures import midpoint, precision
from .polynomials import decade, fraction, rational, round_near, short_above


def identity(size: int) -> fmpq_mat:
    return window(size, size, 0)


def window(rows: int, columns: int, offset: int) -> fmpq_mat:
    """The matrix that picks `rows` consecutive entries of a vector, from `offset` on."""
    return fmpq_mat(rows, columns, [int(j == i + offset) for i in range(rows) for j in range(columns)])


def congruent(matrix: fmpq_mat, by: fmpq_mat) -> fmpq_mat:
    return by.transpose() * matrix * by


def sum_of_squares(matrix: fmpq_mat) -> tuple[Square, ...] | None:
    """The LDLᵀ decomposition, or None if the matrix is not positive semidefinite.

    >>> [(str(s.weight), *map(str, s.form)) for s in sum_of_squares(fmpq_mat([[1, -2], [-2, 5]]))]
    [('1', '1', '-2'), ('1', '0', '1')]
    """
    size, squares = matrix.nrows(), []
    for k in range(size):
        pivot, row = matrix[k, k], [matrix[k, j] for j in range(size)]
        if pivot > 0:
            squares.append(Square(fraction(pivot), tuple(fraction(c / pivot) for c in row)))
            matrix -= fmpq_mat(size, 1, row) * fmpq_mat(1, size, row) / pivot
        elif any(row):
            return None
    return tuple(squares)


def is_semidefinite(matrix: fmpq_mat) -> bool:
    """Balls settle it at once unless the matrix is nearly singular; exact elimination has very long numbers."""
    with precision(256 + 32 * matrix.nrows()):
        rows = arb_mat(matrix).tolist()
        while rows and rows[0][0] > 0:
            (pivot, *first), *others = rows
            ratios = [row[0] / pivot for row in others]
            rows = [[c - ratio * f for c, f in zip(row[1:], first)] for row, ratio in zip(others, ratios)]
    return not rows or (not rows[0][0] < 0 and sum_of_squares(matrix) is not None)


def outer(p: fmpq_poly, r: fmpq_poly, size: int) -> fmpq_mat:
    """The symmetric matrix of (p·v)(r·v)."""
    return fmpq_mat(size, size, [(p[i] * r[j] + p[j] * r[i]) / 2 for i in range(size) for j in range(size)])


def shifts_of(u: fmpq_poly, columns: int) -> fmpq_mat:
    """The matrix whose rows are u, ζu, ζ²u, …"""
    rows = columns - u.degree()
    return fmpq_mat(rows, columns, [u[j - i] if j >= i else 0 for i in range(rows) for j in range(columns)])


def telescoped(excess: fmpq_mat) -> fmpq_mat:
    """The G for which the excess is the old G-norm less the new, if the diagonals of the excess add up to 0."""
    n = excess.nrows() - 1
    return fmpq_mat(n, n, [sum(excess[i - k, j - k] for k in range(min(i, j) + 1)) for i in range(n) for j in range(n)])


def dual_square(definite: fmpq_mat, p: fmpq_poly) -> fmpq:
    """The least factor by which a positive definite form bounds (p·v)²."""
    column = fmpq_mat(definite.nrows(), 1, [p[k] for k in range(definite.nrows())])
    return (column.transpose() * definite.solve(column))[0, 0]


def largest_eigenvalue(matrix: fmpq_mat) -> fmpq:
    """Of a positive semidefinite matrix: a short proposal, about 1% too large, from the trace of a high power."""
    if not any(matrix.entries()):
        return fmpq(0)
    with precision(128):
        power = arb_mat(matrix)
        for _ in range(10):
            power = (power * power).mid()
        return short_above(midpoint(power.trace().root(2**10)) * fmpq(1001, 1000), 3)


def midpoints(matrix: arb_mat) -> fmpq_mat:
    return fmpq_mat(matrix.nrows(), matrix.ncols(), [midpoint(entry) for entry in matrix.entries()])


def rounded(matrix: fmpq_mat, unit: fmpq) -> fmpq_mat:
    return fmpq_mat(matrix.nrows(), matrix.ncols(), [round_near(entry, unit) for entry in matrix.entries()])


def as_rows(matrix: fmpq_mat) -> Matrix:
    return tuple(tuple(map(fraction, row)) for row in matrix.tolist())


def from_rows(rows: Matrix) -> fmpq_mat:
    return fmpq_mat(len(rows), len(rows), [rational(entry) for row in rows for entry in row])


def short_factor(matrix: fmpq_mat) -> Matrix:
    """Rows of short decimals whose squares leave a diagonally dominant rest; none if the matrix is nearly singular."""
    size = matrix.nrows()
    largest = max(map(abs, matrix.entries()))
    for digits in range(4, 100, 4):
        spare = largest / 10**digits
        if squares := sum_of_squares(matrix - identity(size) * spare):
            with precision(128 + 8 * digits):
                unit = decade(spare / midpoint(arb(largest).sqrt()) / (8 * size**2))
                roots = [midpoint(arb(rational(square.weight)).sqrt()) for square in squares]
            return tuple(
                tuple(fraction(round_near(root * rational(c), unit)) for c in square.form)
                for root, square in zip(roots, squares)
            )
    return ()
