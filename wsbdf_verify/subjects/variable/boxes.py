"""Prove that a step's matrix is semidefinite on a whole box of ratios, cutting the box where that is needed."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat

from ...exact.polynomials import fraction, rational, simplest_between
from ...exact.squares import from_rows, is_semidefinite
from ...progress import Progress
from ...proof import Box, Split
from ...proof.variable import Obstacle
from .step_matrix import UpperTriangle
from .taylor import Taylor, TooWide, to_bernstein, variables

Cell = list[tuple[fmpq, fmpq]]  # an interval for each ratio
MatrixOfRatios = Callable[[Box, list[Taylor]], UpperTriangle]

# The checker's own bounds differ a little, so each sum of rests gets a factor, and an allowance in Taylor's units.
_CAUTION, _ALLOWANCE = fmpq(9, 8), 2**20
_DEGREE, _POLE_FREE_DEGREE = 4, 5  # on a box that is cut
# By the number of ratios: the degrees to try on the whole box first, and the most parts.
_UNCUT = {5: (3, 4, 5), 6: (3, 4, 5, 6)}
_PARTS = {1: 300, 2: 1500, 3: 1500, 4: 600, 5: 150, 6: 40}
_HASTY = 16  # divides the parts where a narrower interval would do as well
_DEEPEST = 45  # cuts within cuts; a certificate may nest no deeper


class Stopped(Exception):
    """The search for a proof ends here."""

    def __init__(self, obstacle: Obstacle) -> None:
        super().__init__(obstacle)
        self.obstacle = obstacle


def _semidefinite_on_cube(upper: UpperTriangle, size: int) -> bool:
    """Whether this test shows M ≥ 0, for a matrix M that is a function of size − 1 variables.

    M = Q + E, where Q has degree 2 in each variable and |E_ij| ≤ rest_ij. Let L be diagonal, with L_ii ≥ Σ_j rest_ij.
    Then E + L is diagonally dominant, so M ≥ Q − L. At each point, Q is a mean of its Bernstein coefficients B. So
    B − L ≥ 0 for each B is enough.
    """
    coefficients, row_rests = [], [0] * size
    for (i, j), entry in upper.items():
        polynomial, rest = entry.quadratic()
        coefficients.append(polynomial)
        row_rests[i] += rest
        if j != i:
            row_rests[j] += rest
    lost = fmpz_mat(size, size)
    for i, rest in enumerate(row_rests):
        lost[i, i] = (_CAUTION * rest).ceil() + _ALLOWANCE
    places = list(upper)
    row_by_row = [places.index((min(i, j), max(i, j))) for i in range(size) for j in range(size)]
    for triangle in (fmpz_mat(coefficients) * to_bernstein(size - 1)).transpose().tolist():
        bernstein = fmpz_mat(size, size, [triangle[k] for k in row_by_row])
        if not is_semidefinite(fmpq_mat(bernstein - lost)):
            return False
    return True


def _fails_at_the_centre(upper: UpperTriangle, size: int) -> bool:
    """Whether the matrix of the constant terms is not semidefinite. Then no cut can help."""
    centres = [upper[min(i, j), max(i, j)].centre for i in range(size) for j in range(size)]
    return not is_semidefinite(fmpq_mat(size, size, centres))


def _fails_at_a_corner(cell: Cell, matrix_of: MatrixOfRatios, box: Box) -> bool:
    points = (variables([(ratio, ratio) for ratio in corner], 1) for corner in product(*cell))
    try:
        return any(_fails_at_the_centre(matrix_of(box, point), len(cell) + 1) for point in points)
    except TooWide:  # a product of ratios is below the unit of the arithmetic
        return False


def _least_resolved(upper: UpperTriangle, count: int) -> int:
    """The ratio with the largest share in the terms of the highest degree, which the rests resemble."""
    shares = [fmpz(0)] * count
    for entry in upper.values():
        for powers, c in entry.parts[-1].terms():
            shares = [share + abs(c) * power for share, power in zip(shares, powers)]
    return shares.index(max(shares))


def _ratio_to_cut(cell: Cell, matrix_of: MatrixOfRatios, box: Box) -> int | None:
    """None if Taylor polynomials of the box's degree prove the inequality on this cell."""
    count = len(cell)
    try:
        upper = matrix_of(box, variables(cell, box.degree))
    except TooWide:
        return max(range(count), key=lambda k: cell[k][1] - cell[k][0])
    if _semidefinite_on_cube(upper, count + 1):
        return None
    if _fails_at_the_centre(upper, count + 1):
        raise Stopped("proposal")
    return _least_resolved(upper, count)


def _form_is_semidefinite(box: Box) -> bool:
    """Whether G_0 + Σ (r_k − 1) G_k ≥ 0 on the box. It is affine in the ratios, so the corners decide."""
    at_one, *slopes = map(from_rows, box.matrices)
    for corner in product(map(rational, box.interval), repeat=len(slopes)):
        form = sum((slope * (ratio - 1) for slope, ratio in zip(slopes, corner)), at_one)
        if not is_semidefinite(form):
            return False
    return True


def _where_to_cut(low: fmpq, high: fmpq) -> fmpq:
    """The simplest rational a little below the middle, since the entries change faster at small ratios."""
    return simplest_between(low + (high - low) * 3 / 8, (low + high) / 2)


def _cuts(matrix_of: MatrixOfRatios, box: Box, progress: Progress, hasty: bool) -> Split | None:
    """Cuts after which the inequality is proved on each part; None if no cut is needed."""
    low, high = map(rational, box.interval)
    parts, most_parts = 1, _PARTS[len(box.matrices)] // (_HASTY if hasty else 1)

    def cut(cell: Cell, depth: int) -> Split | None:
        nonlocal parts
        progress(f"ratios up to {float(high):.6g}: the proof on part {parts} of the box, at degree {box.degree}")
        k = _ratio_to_cut(cell, matrix_of, box)
        if k is None:
            return None
        parts += 1
        left, right = cell[k]
        if parts > most_parts or depth > _DEEPEST or left == right:
            # The corners only tell why it stops. That is not worth their time if a narrower interval comes next.
            raise Stopped("proposal" if not hasty and _fails_at_a_corner(cell, matrix_of, box) else "cuts")
        at = _where_to_cut(left, right)
        below = cut([*cell[:k], (left, at), *cell[k + 1 :]], depth + 1)
        above = cut([*cell[:k], (at, right), *cell[k + 1 :]], depth + 1)
        return Split(k, fraction(at), below, above)

    return cut([(low, high)] * len(box.matrices), 0)


def prove_box(matrix_of: MatrixOfRatios, box: Box, progress: Progress, hasty: bool = False) -> Box:
    """The box with a degree and with parts that prove G ≥ 0 and the inequality. It raises Stopped if none are found."""
    if not _form_is_semidefinite(box):
        raise Stopped("proposal")
    count, (low, high) = len(box.matrices), box.interval
    for degree in _UNCUT.get(count, ()):
        progress(f"ratios up to {float(high):.6g}: the proof on the whole box, at degree {degree}")
        whole = replace(box, degree=degree)
        if _ratio_to_cut([(rational(low), rational(high))] * count, matrix_of, whole) is None:
            return whole
    trial = replace(box, degree=_DEGREE)
    if 4 * low * high < 3:  # steps may shrink a good deal more than they may grow
        trial = replace(box, degree=_POLE_FREE_DEGREE, pole_free=True)
    return replace(trial, parts=_cuts(matrix_of, trial, progress, hasty))
