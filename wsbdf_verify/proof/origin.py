"""Where a method's coefficients came from. These are asides: they are shown, but no certificate holds them."""

import re
from dataclasses import dataclass
from fractions import Fraction

from .terms import Remark, SchemeTerm

OWN_LETTER = "\u2060"  # follows a user's Σ, so that it is not set as a sum; it is never shown


@dataclass(frozen=True)
class Problem:
    """A pasted scheme as it was understood. `terms` is the scheme itself, in the letters `solution` and `step`.

    The texts echo its differential equation, left = implicit + explicit + forcing, in the notation of a document. They
    are made of the user's letters and digits only. The terms of `implicit` have the row β, and those of `explicit` the
    row `gamma`. Unless `is_pair`, the scheme has other rows, and `implicit` is the whole right side.

    With `one_leg`, a function was taken at a combination of values. With `linear`, the implicit part is operators on
    the solution alone. For variable steps, `on_grid` says whether a step "ends" or "starts" at its index; it is empty
    without one. `grid_order` is then its order on every grid, if known. Once the scheme is fitted to a theorem,
    `assumptions` says what that theorem needs of its letters.
    """

    left: str
    implicit: str
    explicit: str = ""
    one_leg: bool = False
    gamma: tuple[Fraction, ...] | None = None
    on_grid: str | None = None
    linear: bool = True
    forcing: str = ""
    is_pair: bool = True
    terms: tuple[SchemeTerm, ...] = ()
    solution: str = "u"
    step: str = "τ"
    remarks: tuple[Remark, ...] = ()
    assumptions: tuple[str, ...] = ()
    scheme: str = ""  # the echo of the scheme itself, which can be pasted back
    grid_order: int | None = None
    has_a_given_forcing: bool = False  # found when it is fitted to `energy`, whose theorem on convergence needs one
    shapes: tuple[tuple[str, str], ...] = ()  # Greek letters with two shapes, each with LaTeX's name for the author's

    @property
    def text(self) -> str:
        right = " + ".join(filter(None, (self.implicit, self.explicit, self.forcing)))
        return f"{self.left} = {right}".replace("+ -", "- ")


@dataclass(frozen=True)
class Solving:
    """The order conditions, and each letter's value or expression. `obstacle` says why no higher order is reached.

    `numbers` holds those values that are no expressions.
    """

    order: int
    conditions: tuple[str, ...]
    solved: tuple[tuple[str, str], ...]
    obstacle: str = ""
    numbers: tuple[tuple[str, Fraction], ...] = ()


@dataclass(frozen=True)
class Repair:
    """The formula that was probably meant, and a sentence on the one change that gives it. It is only a hint."""

    change: str
    alpha: tuple[Fraction, ...]
    beta: tuple[Fraction, ...]
    order: int


def unmarked(text: str) -> str:
    """Prose with mathematics, as plain text for a message or for JSON.

    >>> unmarked("It is $f^{l-1} + w_{xx} + ε^{2}$.")
    'It is f^(l-1) + w_xx + ε^2.'
    """
    text = re.sub(r"([_^])\{(\w+)\}", r"\1\2", text.replace("$", "").replace(OWN_LETTER, ""))
    return text.replace("{", "(").replace("}", ")")


def plain_name(letter: str) -> str:
    """As it is typed after --for: a_0 for a_{0}."""
    return letter.replace("{", "").replace("}", "").replace(OWN_LETTER, "")
