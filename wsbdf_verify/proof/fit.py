"""The terms of a pasted scheme in the places of a theorem for u′ + Au = f. terms.py defines a *term*."""

from dataclasses import dataclass
from fractions import Fraction

from .claim import Vector
from .terms import SchemeTerm


@dataclass(frozen=True)
class Fit:
    """The scheme as mass α·u + τ operator β·u = τ Σ others, with the method's own α and β.

    The numbers of the mass and of the operator are those of that equation, and so are the others' rows and numbers.
    """

    mass: list[SchemeTerm]
    operator: list[SchemeTerm]
    others: list[SchemeTerm]


def multiple_of(term: SchemeTerm, row: Vector) -> Fraction | None:
    """The c ≠ 0 for which the term's row is c times this one, which may reach further back. None for a shifted term."""
    own = (*[Fraction(0)] * (len(row) - len(term.row)), *term.row)
    number = next(a / b for a, b in zip(own, row) if b)
    return number if number and not term.shift and own == tuple(number * b for b in row) else None


def is_data(term: SchemeTerm) -> bool:
    """Whether it may be given beforehand."""
    return term.subject.kind in ("sequence", "constant")


def has_a_given_forcing(fit: Fit | None, beta: Vector) -> bool:
    """Whether a pasted scheme is the method itself for u′ + Au = f(t), as the theorem on convergence needs."""
    for term in fit.others if fit else ():
        is_steady = term.subject.kind == "constant" and not term.subject.varies
        if not is_steady and not (term.subject.kind == "sequence" and multiple_of(term, beta)):
            return False
    return True
