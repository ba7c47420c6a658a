"""A pasted scheme as a list of terms, whose sum is zero. Names are in the notation of a document.

(u^{n+1} − u^n)/τ = ε²Δu^{n+1} − f(u^n) has three terms:

    row       factor   operators   subject
    (−1, 1)   1/τ                  u
    (0, 1)    −ε²      Δ           u
    (1, 0)    1                    f(u)
"""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

LEVEL = "§"  # stands for the time level in the text of a subject


@dataclass(frozen=True)
class Factor:
    """number · Π letter^power · step^step_power. The letters are constants, and none is a capital of the Latin ones."""

    number: Fraction
    letters: tuple[tuple[str, int], ...] = ()
    step_power: int = 0


@dataclass(frozen=True)
class Operator:
    """A derivative in space, a capital letter, which may also be a number, or a coefficient such as a(x).

    `order` counts the derivatives: 2 for Δ, 1 for ∇, and 0 for a letter. Only a letter has a negative power.
    `varies` is set for one that depends on the time. One that is written around its argument, as in u_{xx} and
    ∇·(a∇u), has the texts before and after it. A coefficient such as exp(iθ) lists the `letters` inside it,
    and ∂_{xy} its directions. `base` is the name without its scripts, and is empty for a coefficient.
    """

    name: str
    order: int = 0
    power: int = 1
    varies: bool = False
    around: tuple[str, str] | None = None
    letters: tuple[str, ...] = ()
    base: str = field(default="", compare=False)
    is_signed: bool = field(default=False, compare=False)  # it may be negative, as the L of u′ = Lu + N(u)
    adjoint_of: str = field(default="", compare=False)  # A, for A^T


@dataclass(frozen=True)
class Subject:
    """What a term takes at its levels: the solution, a function of it, another sequence, or a constant forcing.

    A sequence such as f^n may be a forcing, or short for f(u^n). With `varies`, the text shows that the subject depends
    on the time or on another sequence. The other fields are about a function:
    """

    kind: Literal["solution", "function", "sequence", "constant"]
    text: str
    varies: bool = False
    power: int | None = None  # k, if it is the plain power u^k
    is_polynomial: bool = False  # in the solution
    is_unspecified: bool = False  # a name such as f(u), for a function that the user may choose
    has_operator: bool = False  # inside it, as u·∇u and A(u)u have
    # Whether it is taken at its levels, Σ row_j f(u^j); once, at f(Σ row_j u^j); or at several combinations.
    taken: Literal["at levels", "once", "at combinations"] = "at levels"
    at_level: str = field(default="", compare=False)  # its text at the level LEVEL, as f(u^{§})
    as_taken: str = field(default="", compare=False)  # its whole row, if that is taken at combinations of values
    is_differentiated: bool = field(default=False, compare=False)  # a constant such as ∇p
    may_be_a_function: bool = field(default=False, compare=False)  # a sequence such as N^n, short for N(u^n)

    @property
    def is_written_out(self) -> bool:
        """Whether it is a function that shows its form, as u³ and u·u_x do."""
        return self.is_polynomial or self.has_operator


@dataclass(frozen=True)
class SchemeTerm:
    """factor · operators · Σ row_j subject^(j + shift), for the levels j = 0, …, q, with the operators as written.

    The time derivative has the step to the power −1, and its row has Σ j row_j = 1 if Σ row_j = 0. Any other row adds
    up to 1; or to 0, and then its newest weight is 1. Only a forcing has a `shift`, as f(t_{n+1/2}) does. A constant
    has the row (0, …, 0, 1).
    """

    row: tuple[Fraction, ...]
    factor: Factor
    operators: tuple[Operator, ...]
    subject: Subject
    shift: Fraction = Fraction(0)


@dataclass(frozen=True)
class Remark:
    """Text beside the equation that makes a letter positive (1), negative (−1), or of no known sign (0).

    The text is the user's own, and is for messages only.
    """

    letter: str
    sign: int
    text: str
