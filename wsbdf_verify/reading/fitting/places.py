"""From a scheme to a theorem. Each theorem lists its places, and a scheme gets it only if every term has one.

A *term* is factor · operators · Σ row_j subject^j, as in proof/terms.py. A *place* is a role in the theorem, such as
the operator A, with a test of which terms can play it.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NoReturn

from ...errors import InputError, quoted
from ...methods.families import name_of
from ...methods.method import extrapolated
from ...proof import Method, Vector, rational_text
from ...proof.origin import unmarked
from ...proof.term_forms import may_be_negative, negative_term, order_in_space, sign_as_a_form, skew_term
from ...proof.term_text import operator_text, sum_text, times
from ...proof.terms import SchemeTerm
from ..conventions import IMAGINARY


@dataclass(frozen=True)
class TheoremPlace:
    name: str
    takes: Callable[[SchemeTerm], bool]


@dataclass(frozen=True)
class Request:
    """A command, and the pasted method that it was given."""

    command: str
    method: Method
    gamma: Vector | None = None

    @property
    def terms(self) -> tuple[SchemeTerm, ...]:
        return self.method.problem.terms if self.method.problem else ()

    @property
    def bare_command(self) -> str:
        """The command for the weights alone: by name for BDF with the usual γ, and else by lists."""
        name, rows = name_of(self.method), {"alpha": self.method.alpha, "beta": self.method.beta}
        if self.gamma and self.gamma != extrapolated(self.method):
            rows["gamma"] = self.gamma
        elif re.fullmatch(r"BDF\d+", name):
            return f"wsbdf-verify {self.command} {name.lower()}"
        options = (f"--{key}={','.join(map(rational_text, row))}" for key, row in rows.items())
        return f"wsbdf-verify {self.command} {' '.join(options)}"


def refuse_term(request: Request, term: SchemeTerm, reason: str) -> NoReturn:
    """Refuse the scheme for this term, and give the command for the bare method. `reason` goes on from "the term …"."""
    text = unmarked(sum_text([times(term, 1 if term.factor.number > 0 else -1)]))
    if term.factor.step_power < 0:
        text += "′"
    raise InputError(
        f"the theorem of `{request.command}` does not cover this scheme: the term {quoted(text)} {reason}. For the "
        f"method alone, run `{request.bare_command}`"
    )


def _refuse_contradicting_remarks(request: Request, term: SchemeTerm, names: set[str]) -> None:
    """A remark must leave the letter positive, or make an operator such as L what the theorem needs."""
    if not request.method.problem:
        return
    for remark in request.method.problem.remarks:
        is_signed_operator = may_be_negative(term) and remark.letter in (
            op.name for op in term.operators if op.is_signed
        )
        needed = sign_as_a_form(term) if is_signed_operator else 1
        if remark.letter in names and remark.sign != needed:
            reason = f"is not known to have the sign that the theorem needs, in view of {quoted(remark.text)}"
            refuse_term(request, term, f"{reason}; write that into the equation")


def fill(
    request: Request, places: Sequence[TheoremPlace], why: Callable[[SchemeTerm], str]
) -> dict[str, list[SchemeTerm]]:
    """The terms of each place. A term goes to the first place that takes it; `why` explains one that none takes.

    A term with an imaginary unit is refused, and so is one whose sign a remark beside the equation contradicts.
    """
    filled: dict[str, list[SchemeTerm]] = {place.name: [] for place in places}
    for term in request.terms:
        names = {
            *dict(term.factor.letters),
            *(name for found in term.operators for name in (found.name, *found.letters)),
        }
        if unit := names & set(IMAGINARY):
            refuse_term(
                request, term, f"has {min(unit)}, which is taken for the imaginary unit and is no positive factor"
            )
        _refuse_contradicting_remarks(request, term, names)
        place = next((place for place in places if place.takes(term)), None)
        if place is None:
            refuse_term(request, term, why(term))
        filled[place.name].append(term)
    return filled


def require_positive(request: Request, terms: list[SchemeTerm], name: str) -> None:
    """Refuse terms whose sum cannot be a positive operator. `name` is what the message calls that sum."""
    if term := skew_term(terms):
        refuse_term(request, term, f"gives {name} a skew part, but {name} must be self-adjoint")
    if term := negative_term(terms):
        rule = "letters are taken as positive, and -Δ as nonnegative"
        if term.operators and not order_in_space(term) and term.factor.step_power >= 0:
            rule += "; call an operator that is negative L"
        refuse_term(
            request,
            term,
            f"has the wrong sign: {name} must be positive, but is {unmarked(operator_text(terms))} ({rule})",
        )
