"""A pasted scheme as a gradient flow. A certificate holds its operators, in a `Condition`, and its rows."""

from dataclasses import dataclass

from .claim import Vector
from .sums import LIPSCHITZ, ONE_SIDED, STEP, Letter, Sum
from .terms import Subject


@dataclass(frozen=True)
class LinearTerm:
    """operator · Σ row_j u^j, with the mobility divided out. The operator is nonnegative, and the row has the sign."""

    row: Vector
    operator: Sum


@dataclass(frozen=True)
class Summand:
    """coefficient · subject: a part of a function of the solution, or of a forcing."""

    coefficient: Sum
    subject: Subject


@dataclass(frozen=True)
class Flow:
    """Σ linear + γ·N(u) + K(uⁿ) + forcing = 0, with the mobility divided out. The time derivative is the first term.

    N is the sum of `lipschitz`, and K that of `newest`. Without a γ there is no N. With a γ and no summands, N is
    a further term that the equation does not have.
    """

    linear: tuple[LinearTerm, ...]
    mobility: Sum
    gamma: Vector | None
    lipschitz: tuple[Summand, ...] = ()
    newest: tuple[Summand, ...] = ()
    forcing: tuple[Summand, ...] = ()
    letters: tuple[Letter, ...] = ()  # all of the user's, each with what it is taken for
    is_gamma_given: bool = False  # beside the equation, which has another or none

    @property
    def is_pair(self) -> bool:
        """Whether it is u′ + Au + N(u) = 0 with one row for A, and an explicit N."""
        derivative, *others = self.linear
        is_plain = derivative.operator == Sum.of(1, (STEP, -1)) and not self.mobility.operators
        has_one_operator = len({term.row for term in others}) == 1 and sum(others[0].row) == 1
        is_explicit = self.gamma is not None and not self.gamma[-1] and not self.newest
        has_step = any(STEP in term.operator.letters for term in others)
        return is_plain and has_one_operator and is_explicit and not has_step

    @property
    def is_convex(self) -> bool:
        """Whether K is a sum of odd powers with positive factors, so that K′ ≥ 0."""
        return all((part.subject.power or 0) % 2 and part.coefficient.positive for part in self.newest)

    @property
    def demand(self) -> Sum:
        """What the rates must cover: the Lipschitz constant of N, plus the one-sided bound on K."""
        lipschitz = Sum() if self.gamma is None else Sum.of(1, (LIPSCHITZ, 1))
        return lipschitz if self.is_convex else lipschitz + Sum.of(1, (ONE_SIDED, 1))
