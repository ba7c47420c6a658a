"""A formula with variable steps, as rows of polynomials in the ratios of its steps. grid.py reads their letters."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from math import prod

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from ...checker import MAX_VARIABLE_STEPS
from ...errors import InputError
from ...methods.uneven import Forcing, GridFormula, at_equal_steps
from ...proof.origin import plain_name
from ..algebra import letters_in
from ..conventions import RATIOS
from ..syntax import Tree
from .assign import assign
from .definitions import read_equation
from .grid import GridLetters, GridSpelling
from .scheme import RATIO_KEYS, Coefficients, SymbolicScheme

_EQUAL = [Tree("number", value=fmpq(1))] * len(RATIO_KEYS)
_VARYING = [Tree("letter", name=key) for key in RATIO_KEYS]


@dataclass(frozen=True)
class PastedOnGrid:
    """`forcings` are those without a row of the formula's. The `stray_time` has its level at equal steps only."""

    formula: GridFormula
    at_equal_steps: SymbolicScheme
    spelling: GridSpelling
    forcings: tuple[Forcing, ...]
    stray_time: str


def _read(grid: GridLetters, of_steps: list[Tree], of_the_letter: list[Tree]) -> SymbolicScheme:
    """The scheme with these ratios, and with the convention by which its steps are numbered."""
    scheme = assign(grid.in_ratios(of_steps, of_the_letter), frozenset(map(plain_name, RATIO_KEYS)))
    return replace(scheme, problem=scheme.problem and replace(scheme.problem, on_grid=grid.convention))


def _in_ratios(scheme: SymbolicScheme) -> Callable[[fmpq_mpoly], fmpq_mpoly]:
    """The map from its polynomials to those in as many ratios as the formula's steps have, or as it uses."""
    if others := [plain_name(letter) for letter in scheme.unknowns if letter not in RATIO_KEYS]:
        raise InputError(
            f"the coefficients hold the letter {others[0]}; write a number in its place, or r_n for a ratio of steps"
        )
    of_forcings = [weight for forcing in scheme.forcing_rows for weight in forcing.weights]
    used = letters_in([*scheme.coefficients, *scheme.divisors, *of_forcings], scheme.letters)
    count = max([len(scheme.alpha) - 2, 1, *(RATIO_KEYS.index(letter) + 1 for letter in used if letter in RATIO_KEYS)])
    context = fmpq_mpoly_ctx.get((("r", count),))
    ratios = dict(zip(RATIO_KEYS, reversed(context.gens())))
    images = [ratios.get(letter, context.constant(1)) for letter in scheme.letters]
    return lambda p: p.compose(*images, ctx=context)


def _total(row: Coefficients) -> fmpq:
    """The sum of the row, with every ratio at 1."""
    return sum(map(at_equal_steps, row), fmpq(0))


def _formula(varying: SymbolicScheme, equal: SymbolicScheme) -> GridFormula:
    """Each row has the scale and the sign that it has at equal steps, where consistency has settled them."""
    convert = _in_ratios(varying)
    newest = convert(varying.alpha[-1])
    if not at_equal_steps(newest):
        raise InputError("at equal steps the weight of the newest value is 0, so the formula gives no step; check it")
    cancelled = prod((p for p in map(convert, varying.divisors) if newest.gcd(p) == 1), start=newest**0)
    size = at_equal_steps(newest) / at_equal_steps(equal.alpha[-1])

    def scaled(row: Coefficients, at_equal: Coefficients | None) -> Coefficients:
        wanted, found = _total(at_equal or []) * size, _total(row)
        return [convert(p) * cancelled * (wanted / found if wanted and found else 1) for p in row]

    scale = convert(varying.denominator) if varying.denominator else newest**0
    return GridFormula(
        [convert(p) * cancelled for p in varying.alpha],
        scaled(varying.beta, equal.beta),
        varying.gamma and scaled(varying.gamma, equal.gamma),
        scale * cancelled * size / at_equal_steps(scale),
    )


def _has_a_ratio(scheme: SymbolicScheme) -> bool:
    """Whether its weights hold one. A factor of all explicit weights is none, such as the r of r u(1 − u)."""
    explicit = scheme.gamma or []
    shapes = [p / reduce(fmpq_mpoly.gcd, explicit) for p in explicit]
    used = letters_in([*scheme.alpha, *scheme.beta, *shapes, *scheme.divisors], scheme.letters)
    return not set(RATIO_KEYS).isdisjoint(used)


def _pasted(grid: GridLetters) -> PastedOnGrid | None:
    """None if no weight needs the grid, or if the letter that was tried for the ratios is a constant."""
    if grid.in_ratios(_VARYING, _VARYING).tree == grid.equation.tree:
        return None
    equal = _read(grid, _EQUAL, _EQUAL)
    if grid.may_be_a_constant and not _has_a_ratio(_read(grid, _EQUAL, _VARYING)):
        return None
    varying = _read(grid, _VARYING, _VARYING)
    if (steps := len(varying.alpha) - 1) > MAX_VARIABLE_STEPS:
        raise InputError(f"the formula has {steps} steps, and with variable steps the limit is {MAX_VARIABLE_STEPS}")
    if varying.gamma and not equal.gamma:
        raise InputError("a term with weights of its own vanishes at equal steps; check them, or leave that term out")
    convert = _in_ratios(varying)
    formula = _formula(varying, equal)
    cancelled = formula.alpha[-1] / convert(varying.alpha[-1])
    forcings = (replace(f, weights=tuple(convert(w) * cancelled for w in f.weights)) for f in varying.forcing_rows)
    return PastedOnGrid(formula, equal, grid.spelling, tuple(forcings), grid.stray_time())


def _with_its_ratio_kept(text: str) -> PastedOnGrid | None:
    """Beside ω = dt/dt_old the ratio stays a letter, since the name of the step before has no index to be read by."""
    for ratio in RATIOS:
        with suppress(InputError):
            if (grid := GridLetters(read_equation(text, ratio), ratio)).names_the_step_before():
                return _pasted(grid)
    return None


def read_on_grid(text: str) -> PastedOnGrid | None:
    """The formula in its ratios. None if no weight has a ratio, or a step or time with an index.

    A letter such as w may be a ratio, a constant or the solution. So each usual name is tried as the ratio, and then
    none, until the equation can be read. If it never can, the first error is raised.
    """
    equation, errors = read_equation(text), []
    for ratio in [*(name for name in RATIOS if name in equation.tree.letters()), ""]:
        grid = GridLetters(equation, ratio)
        try:
            if pasted := _pasted(grid):
                return pasted
        except InputError as error:
            errors.append(error)
    if (pasted := _with_its_ratio_kept(text)) is None and errors:
        raise errors[0]
    return pasted
