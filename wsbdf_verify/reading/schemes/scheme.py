"""A scheme once its terms have their roles. Its coefficients are polynomials in some letters, or numbers.

A *row* is a list of weights, one for each time level. The *parameter* is the one letter that a row may keep.
"""

from dataclasses import dataclass

from flint import fmpq, fmpq_mpoly, fmpq_poly

from ...checker import MAX_VARIABLE_STEPS
from ...errors import InputError
from ...methods.uneven import Forcing
from ...proof import Problem, Solving
from ...proof.notation import power
from ...proof.origin import plain_name
from ...proof.terms import SchemeTerm
from ..algebra import letters_in

Coefficients = list[fmpq_mpoly]  # oldest first
RATIO_KEYS = tuple(f"ratio_{{n{-back or ''}}}" for back in range(MAX_VARIABLE_STEPS + 1))  # of steps, newest first


@dataclass(frozen=True)
class Doubt:
    """A term whose row adds up to `surplus` times what consistency needs. `advice` is given if no slip is found."""

    name: str
    row: Coefficients
    surplus: fmpq
    advice: str


@dataclass(frozen=True)
class SymbolicScheme:
    """`letters` names the variables of the polynomials. `divisors` is all that was divided by, and the rows were
    multiplied by the `denominator`, which is what is left of them in lowest terms.

    An equation also has its `terms`, each with its row, and the `forcings` that have no row of the method's. Its oldest
    level is `oldest`: the letter of its index, and the number that is added.
    """

    alpha: Coefficients
    beta: Coefficients
    gamma: Coefficients | None
    letters: list[str]
    divisors: Coefficients
    hints: tuple[str, ...] = ()
    problem: Problem | None = None
    solving: Solving | None = None
    terms: tuple[tuple[SchemeTerm, Coefficients], ...] = ()
    forcings: tuple[SchemeTerm, ...] = ()
    oldest: tuple[str, int] = ("n", 0)
    has_a_value_twice: bool = False
    doubts: tuple[Doubt, ...] = ()
    extrapolations: tuple[str, ...] = ()  # hints that a theorem's assumptions make needless
    denominator: fmpq_mpoly | None = None
    forcing_rows: tuple[Forcing, ...] = ()  # the `forcings` with their weights, for the order on uneven grids

    @property
    def coefficients(self) -> Coefficients:
        return [*self.alpha, *self.beta, *(self.gamma or ()), *(p for _, row in self.terms for p in row)]

    @property
    def left_out(self) -> list[str]:
        """The hints of a command that judges the weights alone, such as `method`."""
        hints = {}
        for subject in (term.subject for term in self.forcings):
            kind = "that has no time level" if subject.kind == "constant" else "with weights of its own"
            hints[subject] = f"The term {plain_name(subject.text)} is read as a forcing {kind}, and left out."
        return [*hints.values(), *self.extrapolations]

    @property
    def surplus_hints(self) -> list[str]:
        """One hint, if some row is not consistent."""
        said = "The weights of {0.name} add up to {0.surplus} times what consistency needs. {0.advice}"
        return [said.format(doubt) for doubt in self.doubts[:1]]

    @property
    def unknowns(self) -> list[str]:
        """The letters that the coefficients hold, in the order in which they were written."""
        return letters_in(self.coefficients, self.letters)

    def require_no_letter_but(self, parameter: str) -> None:
        _require_no_letter_but(self.unknowns, parameter)


def _require_no_letter_but(letters: list[str], parameter: str) -> None:
    if others := [plain_name(letter) for letter in letters if plain_name(letter) != parameter]:
        raise InputError(_about_letters(others, parameter))


def in_one_letter(row: Coefficients, letters: list[str], parameter: str = "") -> list[fmpq_poly]:
    """As polynomials in the parameter. Any other letter is an error, whose message shows the options."""
    _require_no_letter_but(letters_in(row, letters), parameter)
    return [fmpq_poly(_by_degree(p)) for p in row]


def _by_degree(p: fmpq_mpoly) -> list[fmpq]:
    """The coefficients of a polynomial in one letter, the constant first."""
    found = {int(sum(powers)): number for powers, number in p.terms()}
    return [found.get(k, fmpq(0)) for k in range(max(found, default=-1) + 1)]


def _about_letters(letters: list[str], parameter: str) -> str:
    """The message for letters that are left in the coefficients, with the options that would deal with them."""
    listed = ", ".join(letters[:8]) + (", ..." if len(letters) > 8 else "")
    solve = "add --order max, or --order P, to solve the order conditions"
    if parameter or len(letters) > 1:
        return f"the coefficients hold the unknown {listed}; {solve}, or write numbers in their place"
    sweep = f"give `method` or `check` its interval, as in --for {listed} 0 1"
    return f"the coefficients hold the letter {listed}; {solve}; or {sweep}"


def monomial_text(letters: dict[str, int]) -> str:
    """Π letter^power, in the notation of a document."""
    return " ".join(
        power(f"({letter})" if "^" in letter and k > 1 else letter, k) for letter, k in letters.items() if k
    )
