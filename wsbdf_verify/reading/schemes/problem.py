"""A scheme whose letters are all solved for, as a problem with rows of numbers.

A *term* is factor · operators · Σ row_j subject^j, and the terms add up to zero; see proof/terms.py.
"""

from dataclasses import replace
from fractions import Fraction

from ...exact.polynomials import fraction
from ...proof import Problem
from ...proof.term_text import sum_text, times
from ...proof.terms import SchemeTerm
from .echo import scheme_text
from .scheme import Coefficients, SymbolicScheme, in_one_letter


def numbers_in(scheme: SymbolicScheme, row: Coefficients) -> tuple[Fraction, ...]:
    """The row as fractions. A letter in it is an error."""
    return tuple(fraction(p[0]) for p in in_one_letter(row, scheme.letters))


def _size(term: SchemeTerm) -> Fraction:
    """The number by which a row is divided: Σ row_j, or Σ j·row_j for a difference over the step.

    Where that is 0, or a row over the step is no difference, it is the newest weight.
    """
    total, newest = sum(term.row, Fraction(0)), next(weight for weight in reversed(term.row) if weight)
    if term.factor.step_power >= 0:
        return total or newest
    slope = sum((j * weight for j, weight in enumerate(term.row)), Fraction(0))
    return slope if slope and not total else newest


def _scaled(terms: list[SchemeTerm]) -> list[SchemeTerm]:
    """Each row over its size, which goes into its factor; and all over the size of the time derivative, the first."""
    unit = _size(terms[0])
    return [times(replace(term, row=tuple(w / _size(term) for w in term.row)), _size(term) / unit) for term in terms]


def _limit_text(terms: list[SchemeTerm]) -> str:
    """The right side that the terms tend to with the step."""
    totals: dict[SchemeTerm, Fraction] = {}
    for term in terms:
        if term.factor.step_power == 0 and sum(term.row, Fraction(0)):
            kind = replace(times(term, 1 / term.factor.number), row=(), shift=Fraction(0))
            totals[kind] = totals.get(kind, Fraction(0)) - term.factor.number
    return sum_text(times(kind, total) for kind, total in totals.items() if total)


def problem_of(scheme: SymbolicScheme, problem: Problem) -> Problem:
    """The problem with its terms, scaled. A pair gets the text of its forcing, any other that of its right side."""
    at_the_newest_level = (*[Fraction(0)] * (len(scheme.alpha) - 1), Fraction(1))
    stepped = [replace(term, row=numbers_in(scheme, row)) for term, row in scheme.terms]
    stepped = [term for term in stepped if any(term.row)]
    written = [*stepped, *(replace(term, row=at_the_newest_level) for term in scheme.forcings)]
    (index, oldest), terms = scheme.oldest, _scaled(written)
    problem = replace(problem, scheme=scheme_text(written, problem.step, index, oldest + len(scheme.alpha) - 1))
    if not problem.is_pair:
        return replace(problem, terms=tuple(terms), implicit=_limit_text(terms), explicit="")
    forcings = terms[len(stepped) :]
    return replace(problem, terms=tuple(terms), forcing=_limit_text(forcings) if forcings else "")
