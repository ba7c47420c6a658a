"""A formula with variable steps. Each step, time and ratio becomes the newest step Δt and the ratios before it.

The *ratio* r_n is τ_n/τ_(n−1), for the steps τ. `back` counts the steps before the newest. A *glyph* is a letter as it
was written, whose `base` is the letter without its scripts.
"""

from dataclasses import dataclass, replace
from functools import cached_property

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from ...checker import MAX_VARIABLE_STEPS
from ...errors import InputError
from ..syntax import Tree
from .assign import assign
from .names import NamedEquation
from .parse import STEPS, Glyph, SchemeParser
from .scheme import Coefficients, SymbolicScheme, letters_in, plain_name

_RATIOS = tuple(f"r_{{n-{back}}}" for back in range(MAX_VARIABLE_STEPS + 1))
_RATIO_NAMES = ("r", "ω", "ρ", "w")
_ONE, _STEP = Tree("number", value=fmpq(1)), "Δt"


@dataclass(frozen=True)
class GridFormula:
    """Σ α_j u_j = τ_n Σ β_j f_j, oldest first. The variables of the polynomials are the ratios, the newest last."""

    at_equal_steps: SymbolicScheme
    alpha: Coefficients
    beta: Coefficients
    divisors: Coefficients


class _EquationOnAGrid(NamedEquation):
    """t_k is the time of the value k. The step k and its ratio end there, unless none has the newest value's index."""

    ratios = _RATIOS

    def __init__(self, text: str, ratio_names: tuple[str, ...], varying: bool) -> None:
        """Unless `varying`, every ratio is 1."""
        self._ratio_names, self._varying = ratio_names, varying
        self.scalars = (*ratio_names, "t")
        self.uses_the_grid = False
        super().__init__(text)
        if _STEP in self.constants:
            self.likely_step = _STEP

    def _levels(self, *bases: str) -> list[fmpq]:
        """Those at which these letters stand."""
        levels = (self.level(glyph) for glyph in self.glyphs if glyph.base in bases)
        return [level.offset or fmpq(0) for level in levels if level]

    @cached_property
    def _newest(self) -> fmpq:
        """The level of the newest value or slope."""
        others = {glyph.base for glyph in self.glyphs} - {*STEPS, *self.scalars}
        return max(self._levels(*others), default=fmpq(0))

    @cached_property
    def convention(self) -> str:
        """Whether a step "ends" or "starts" at the time with its index; empty if no step or ratio has one."""
        levels = self._levels(*STEPS, *self._ratio_names)
        if not levels:
            return ""
        return "ends" if max(levels) >= self._newest else "starts"

    def as_written(self, step: str) -> str:
        """The text's own letter for this step, since Δt also stands for those with an index. τ if it has times only."""
        if step != _STEP or any(glyph.base == _STEP for glyph in self.glyphs):
            return step
        return next((letter for letter in STEPS if self._levels(letter)), "τ")

    def _back(self, glyph: Glyph) -> int:
        """How many steps a time, step or ratio lies before the newest of its kind. It fails if that is unclear."""
        self.uses_the_grid = True
        level, name = self.level(glyph), glyph.base
        if any(script is not level for script in glyph.scripts):
            self.fail(f"it does not say which step {plain_name(self.name_of(glyph))} is; write {name}_{{n-1}}")
        if level is None:
            if self._levels(name):
                self.fail(f"{name} stands with an index and without one; give each its index")
            return 0
        is_named_by_its_start = name != "t" and self.convention == "starts"
        back = self._newest - (level.offset or 0) - (1 if is_named_by_its_start else 0)
        if back.q != 1 or not 0 <= back <= MAX_VARIABLE_STEPS:
            self.fail(
                f"an index of {name} is not that of one of the last {MAX_VARIABLE_STEPS} steps; check the indices"
            )
        return int(back.p)

    def _ratio(self, back: int) -> Tree:
        return Tree("letter", name=_RATIOS[back]) if self._varying else _ONE

    def _step(self, back: int) -> Tree:
        """τ_(n−back) = Δt/(r_n r_(n−1) … r_(n−back+1))."""
        self.constants[_STEP] = Glyph(_STEP)
        return Tree("product", (Tree("letter", name=_STEP), *(Tree("inverse", (self._ratio(k),)) for k in range(back))))

    def letter(self, glyph: Glyph) -> Tree:
        """A time, step or ratio in terms of t, Δt and the ratios. A time is t less the steps that follow it."""
        indexed = bool(self._levels(glyph.base))
        if glyph.base == "t" and indexed:
            earlier = (Tree("negative", (self._step(k),)) for k in range(self._back(glyph)))
            return Tree("sum", (Tree("letter", name="t"), *earlier))
        if glyph.base in STEPS and indexed:
            return self._step(self._back(glyph))
        if glyph.base in self._ratio_names:
            return self._ratio(self._back(glyph))
        return super().letter(glyph)


def _read(names: _EquationOnAGrid) -> SymbolicScheme:
    """The scheme, with the convention by which its steps are numbered."""
    scheme = assign(names)
    if (problem := scheme.problem) is None:
        return scheme
    return replace(scheme, problem=replace(problem, on_grid=names.convention, step=names.as_written(problem.step)))


def _first_reading(text: str, choices: list[tuple[str, ...]]) -> tuple[SymbolicScheme, SymbolicScheme] | None:
    """The scheme at equal and at varying steps; None if no weight needs the grid.

    A letter such as w may be a ratio or the solution. So each choice of names for the ratios is tried, until one can be
    read. If none can, the first error is raised.
    """
    errors = []
    for ratio_names in choices:
        try:
            names = _EquationOnAGrid(text, ratio_names, varying=False)
            equal = _read(names)
            return (equal, _read(_EquationOnAGrid(text, ratio_names, varying=True))) if names.uses_the_grid else None
        except InputError as error:
            errors.append(error)
    raise errors[0]


def _in_ratios(scheme: SymbolicScheme) -> tuple[Coefficients, Coefficients, Coefficients]:
    """α, β and the divisors, in as many ratios as the formula's steps have, or as it uses."""
    if others := [plain_name(letter) for letter in scheme.unknowns if letter not in _RATIOS]:
        raise InputError(
            f"the coefficients hold the letter {others[0]}; write a number in its place, or r_n for a ratio of steps"
        )
    count = max([len(scheme.alpha) - 2, 1, *(_RATIOS.index(letter) + 1 for letter in scheme.unknowns)])
    context = fmpq_mpoly_ctx.get((("r", count),))
    ratios = dict(zip(_RATIOS, reversed(context.gens())))
    images = [ratios.get(letter, context.constant(1)) for letter in scheme.letters]

    def convert(row: Coefficients) -> list[fmpq_mpoly]:
        return [p.compose(*images, ctx=context) for p in row]

    return convert(scheme.alpha), convert(scheme.beta), convert(scheme.divisors)


def _total(row: Coefficients) -> fmpq:
    """The sum of the row, with every ratio at 1."""
    return sum((c for p in row for c in p.coeffs()), fmpq(0))


def _scaled_as_at_equal_steps(alpha: Coefficients, beta: Coefficients, equal: SymbolicScheme) -> Coefficients:
    """β times the number that gives β(1)/α_q its value at equal steps, where consistency has settled the signs."""
    wanted, found = _total(equal.beta) * _total(alpha[-1:]), _total(beta) * _total(equal.alpha[-1:])
    return [p * (wanted / found) for p in beta] if wanted and found else beta


def read_on_grid(text: str) -> GridFormula | None:
    """The formula in its ratios. None if no weight has a ratio, or a step or time with an index."""
    parser = SchemeParser(text, scalars=set())
    parser.equation()
    written = {glyph.base for glyph in parser.glyphs}
    names = [(name,) for name in _RATIO_NAMES if name in written]
    if not names and not any(glyph.scripts for glyph in parser.glyphs if glyph.base in (*STEPS, "t")):
        return None
    no_letter_for_ratios = ()
    if (readings := _first_reading(text, [*names, no_letter_for_ratios])) is None:
        return None
    equal, varying = readings
    has_indices = equal.problem and equal.problem.on_grid
    if not has_indices and set(_RATIOS).isdisjoint(letters_in(varying.alpha + varying.beta, varying.letters)):
        return None  # as the r of an explicit r u(1 − u)
    if (steps := len(varying.alpha) - 1) > MAX_VARIABLE_STEPS:
        raise InputError(f"the formula has {steps} steps, and with variable steps the limit is {MAX_VARIABLE_STEPS}")
    alpha, beta, divisors = _in_ratios(varying)
    return GridFormula(equal, alpha, _scaled_as_at_equal_steps(alpha, beta, equal), divisors)
