"""Propose the matrices, and ν, by a semidefinite program on samples of the box. Nothing here is a proof.

A step sees q difference quotients p of the solution, and the q − 1 ratios of their steps, all with the oldest first.
The *box* has each ratio in [low, high], and a *sample* is one point of it. The scheme's time derivative is w·p, with
weights w that depend on the ratios. The inequality is that of step_matrix.py:

    (w·p)(c·p) − G(new) + G(old)/r_n^k ≥ margin·|p|².

Here r_n is the newest ratio, c is the *test*, and (w·p)(c·p) the *supply*. The quadratic *form* G acts on all quotients
but the oldest (new), or but the newest (old). For zero-stability, c is constant and k is 2. For the energy, c comes
from weights ν that add up to 1, and k is 1.

The matrix is affine in G and c, and the program makes its least eigenvalue over all samples, the margin, as large as it
can. Arrays have the axes [unknown, sample, row, column], and `ratios` has a row for each sample.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np

from ...proposals.floats import Floats
from ...proposals.general import follow, with_lift
from ...proposals.newton import Stack
from .form import sampled_steps, sampled_weights

_SIZE = 1e5  # below which the unknowns are softly kept
_ROUNDS, _WORST = 8, 12  # of improving a proposal, and the points of the grid that a round adds
_WIDE, _ON_A_LINE = 2, 12  # the high/low past which points are sought off the grid, and the places tried for a ratio
_CIRCLE = np.exp(1j * np.linspace(0.01, np.pi, 120))
_GRID = {1: 40, 2: 7, 3: 3}  # points on each edge, by the number of ratios; beyond these, the corners


@dataclass(frozen=True)
class Proposal:
    """The form is matrices[0] + Σ (r_k − 1) matrices[k]. The test is ν, or else that for zero-stability."""

    margin: float
    matrices: Floats
    test: Floats


@dataclass(frozen=True)
class BoxProgram:
    """The program for ratios in [low, high].

    The form is C_0 + Σ y_k C_k in the centred ratios y_k = (2r_k − high − low)/(high − low). The unknowns are the upper
    triangles of C_0, C_1, …, and then the test's: c for zero-stability, or else ν_1, …, ν_(terms−1).
    """

    beta: Floats
    low: float
    high: float
    terms: int  # of ν; 0 for zero-stability

    @property
    def is_for_energy(self) -> bool:
        """Otherwise it is for zero-stability."""
        return self.terms > 0

    @property
    def size(self) -> int:
        """q − 1: the number of ratios that a step sees, of the matrices C_k, and of the rows of each."""
        return len(self.beta) - 2

    @property
    def _width(self) -> float:
        """high − low, kept away from 0 since it divides."""
        return max(self.high - self.low, 1e-6)

    def _basis(self) -> Floats:
        """For each i ≤ j, the symmetric matrix with 1 at (i, j) and (j, i)."""
        i, j = np.triu_indices(self.size)
        basis = np.zeros((len(i), self.size, self.size))
        basis[range(len(i)), i, j] = basis[range(len(i)), j, i] = 1
        return basis

    def _form(self, ratios: Floats) -> Floats:
        """What each unknown of the form adds to G at each sample: its basis matrix, times 1 or y_k."""
        centred = (2 * ratios - self.high - self.low) / self._width
        factors = np.column_stack([np.ones(len(ratios)), centred]).T
        matrices = np.einsum("ks,bij->kbsij", factors, self._basis())
        return np.asarray(matrices.reshape(-1, len(ratios), self.size, self.size))

    def _supplies(self, ratios: Floats) -> Floats:
        """The supply's matrix (w cᵀ + c wᵀ)/2 at each sample, for the c that belongs to each entry of the test alone.

        For zero-stability that is a unit vector. For ν_j it is τ_(n−j)/τ_n, at the quotient j steps before the newest.
        """
        units = np.eye(self.size + 1)
        steps = sampled_steps(ratios)  # each over the newest
        # w[sample, quotient], from the weights of the differences: each is its step times its quotient.
        weights = sampled_weights(self.beta, ratios) * steps
        if self.is_for_energy:
            newest_first = units[::-1]
            tests = newest_first[: self.terms, None, :] * steps  # c[entry of the test, sample, quotient]
        else:
            tests = units[:, None, :] * np.ones_like(steps)
        halves = np.einsum("si,tsj->tsij", weights, tests) / 2  # [entry of the test, sample, row, column]
        return np.asarray(halves + halves.transpose(0, 1, 3, 2))

    def _with_nu(self, of_form: Floats, of_nu: Floats) -> Stack:
        """Σ x_k of_form[k] + Σ ν_j of_nu[j], where ν_0 = 1 − ν_1 − ν_2 − … is no unknown."""
        return Stack(of_nu[0], np.concatenate([of_form, of_nu[1:] - of_nu[0]]))

    def step_matrix(self, ratios: Floats) -> Stack:
        """The matrix in p of (w·p)(c·p) − G(new) + G(old)/r_n^k at each sample, as a function of the unknowns.

        k is 1 for the energy, and 2 for zero-stability.
        """
        old = np.pad(self._form(ratios[:, :-1]), [(0, 0), (0, 0), (0, 1), (0, 1)])  # without the newest quotient
        new = np.pad(self._form(ratios[:, 1:]), [(0, 0), (0, 0), (1, 0), (1, 0)])  # without the oldest
        newest_ratio = ratios[:, -1, None, None]
        if self.is_for_energy:
            return self._with_nu(old / newest_ratio - new, self._supplies(ratios))
        falls = old / newest_ratio**2 - new
        return Stack(np.zeros_like(new[0]), np.concatenate([falls, self._supplies(ratios)]))

    def _form_at_corners(self) -> Stack:
        """G at each corner of the box. The test has no part in it."""
        form = self._form(np.array(list(product((self.low, self.high), repeat=self.size - 1))))
        test_unknowns = self.terms - 1 if self.is_for_energy else self.size + 1
        of_test = np.zeros((test_unknowns, *form[0].shape))
        return Stack(np.zeros_like(form[0]), np.concatenate([form, of_test]))

    def _stiff_terms(self) -> Stack:
        """Re B(z) conj(ν(z))/(1 − z) at points of the circle, with B(z) = Σ β_(q−j) z^j and ν(z) = Σ ν_j z^j.

        The terms in A ask that this be nonnegative. The form has no part in it.
        """
        quotient = np.polyval(self.beta, _CIRCLE) / (1 - _CIRCLE)
        of_nu = (quotient * _CIRCLE ** -np.arange(self.terms)[:, None]).real[..., None, None]
        of_form = np.zeros((self.size * len(self._basis()), len(_CIRCLE), 1, 1))
        return self._with_nu(of_form, of_nu)

    def _ceiling(self) -> Stack:
        """I less the step's matrix at the centre of the box. The inequality for zero-stability has no other scale."""
        centre = self.step_matrix(np.full((1, self.size), (self.low + self.high) / 2))
        return Stack(np.eye(self.size + 1)[None], -centre.slopes)

    def side_conditions(self) -> tuple[list[Stack], list[Stack]]:
        """The blocks beside the step's: those that get the margin too, and those that need only be positive."""
        if self.is_for_energy:
            return [self._form_at_corners(), self._stiff_terms()], []
        return [self._form_at_corners()], [self._ceiling()]

    def proposal(self, margin: float, x: Floats) -> Proposal:
        """The unknowns x, with the form rewritten as G_0 + Σ (r_k − 1) G_k:

        G_k = 2C_k/(high − low),   G_0 = C_0 + (1 − (high + low)/2) Σ G_k.
        """
        form, test = np.split(x, [self.size * len(self._basis())])
        centred = np.tensordot(form.reshape(self.size, -1), self._basis(), 1)
        slopes = centred[1:] * 2 / self._width
        at_one = centred[0] + slopes.sum(axis=0) * (1 - (self.high + self.low) / 2)
        if self.is_for_energy:
            test = np.append(1 - test.sum(), test)
        return Proposal(margin, np.array([at_one, *slopes]), test)


def _grid(program: BoxProgram, points: int) -> Floats:
    """Samples of the box, a row each, with so many points in geometric progression on each edge."""
    edge = np.geomspace(program.low, program.high, points)
    return np.array(list(product(edge, repeat=program.size)))


def _is_finite(stack: Stack) -> bool:
    return bool(np.isfinite(stack.constants).all() and np.isfinite(stack.slopes).all())


def _widest_margin(
    program: BoxProgram, samples: Floats, enough: Callable[[float, float], bool]
) -> tuple[float, Floats]:
    """A margin m, and unknowns for which the blocks are at least m·I. It widens m until `enough(m, gap)` holds.

    The widest margin is at most about m + gap. The solver lowers a first unknown, the lift, which is −m.
    If the doubles overflow, m is −∞.
    """
    with_margin, without_margin = program.side_conditions()
    step = program.step_matrix(samples)
    if not all(map(_is_finite, [step, *with_margin, *without_margin])):
        return -np.inf, np.zeros(len(step.slopes))
    blocks, start = with_lift([step, *with_margin], np.zeros(len(step.slopes)))
    for stack in without_margin:
        of_lift = np.zeros_like(stack.slopes[:1])
        blocks.append(Stack(stack.constants, np.concatenate([of_lift, stack.slopes])))
    best = start
    for best, gap in follow(blocks, start, 10 * start[0] + 10, _SIZE):
        if enough(-best[0], gap):
            break
    return -float(best[0]), best[1:]


def _sign_is_known(margin: float, gap: float) -> bool:
    """Whether the widest margin is surely positive, or surely negative, or too near 0 to tell."""
    return margin > 0 or gap < max(-margin / 2, 1e-9)


def _nearly_widest(margin: float, gap: float) -> bool:
    """Whether this margin is 3/4 of the widest, or else the widest is surely negative, or too near 0 to tell."""
    return gap < max(margin / 3, -margin / 2, 1e-10)


@np.errstate(all="ignore")
def has_room(program: BoxProgram) -> bool:
    """Whether the samples admit a positive margin."""
    margin, _ = _widest_margin(program, _grid(program, _GRID.get(program.size, 2)), _sign_is_known)
    return margin > 0


def _least_eigenvalues(on_points: Stack, x: Floats) -> Floats:
    return np.asarray(np.linalg.eigvalsh(on_points.at(x))[:, 0])


def _descended(program: BoxProgram, x: Floats, points: Floats) -> Floats:
    """The points, after each of their ratios in turn has moved to where the step's least eigenvalue is lowest.

    On a wide interval a geometric grid has wide gaps near the high end, and a proposal can be false in them.
    """
    edge = np.linspace(program.low, program.high, _ON_A_LINE)
    for k in range(program.size):
        lines = np.repeat(points[:, None, :], _ON_A_LINE + 1, axis=1)  # [point, place, ratio]; place 0 stays
        lines[:, 1:, k] = edge
        least = _least_eigenvalues(program.step_matrix(lines.reshape(-1, program.size)), x)
        points = lines[range(len(points)), least.reshape(len(points), -1).argmin(axis=1)]
    return points


@np.errstate(all="ignore")
def propose(program: BoxProgram) -> Proposal | None:
    """A form and a test with a positive margin on a finer grid, of about 1,500 points, and around the worst of them.

    While too little of the margin is left there, the worst points join the samples for another round. A wide interval
    asks for more of it, since that saves many cuts.
    """
    samples = _grid(program, _GRID.get(program.size, 2))
    finer = _grid(program, round(1500 ** (1 / program.size)))
    on_finer = program.step_matrix(finer)
    if not _is_finite(on_finer):
        return None
    is_wide = program.high > _WIDE * program.low
    for _ in range(_ROUNDS):
        margin, x = _widest_margin(program, samples, _nearly_widest)
        if margin <= 0:
            return None
        worst = finer[np.argsort(_least_eigenvalues(on_finer, x))[:_WORST]]
        if is_wide:
            worst = np.unique(np.vstack([worst, _descended(program, x, worst)]), axis=0)
        least = _least_eigenvalues(program.step_matrix(worst), x).min()
        if least > margin * (3 / 4 if is_wide else 1 / 2):
            break
        samples = np.vstack([samples, worst])
    return program.proposal(min(margin, least), x) if least > 0 else None
