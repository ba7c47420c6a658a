"""A formula with variable steps. Each step, time and ratio becomes the newest step and the ratios before it.

The *ratio* r_n is τ_n/τ_(n−1), for the steps τ. `back` counts the steps before the newest. t_k is the time of the value
k. The step k and its ratio end there, unless none has the newest value's index; then they start there.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import reduce
from math import prod

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from ...checker import MAX_VARIABLE_STEPS
from ...errors import InputError
from ...methods.uneven import GridFormula, at_equal_steps
from ...proof.origin import plain_name
from ..algebra import letters_in
from ..conventions import RATIOS, STEPS, TIMES
from ..syntax import Tree
from .assign import assign
from .definitions import Equation, read_equation
from .glyphs import as_a_product, glyph_text, labels_of, leading_call, level_of, time_index
from .scheme import Coefficients, SymbolicScheme

_RATIOS = tuple(f"r{back}" for back in range(MAX_VARIABLE_STEPS + 1))  # no name that is read has a digit
_TIME = TIMES[0]


@dataclass(frozen=True)
class GridSpelling:
    """An author's letters for the grid. `indexed` are those that have an index, and an absent letter is empty."""

    step: str
    ratio: str
    indexed: frozenset[str]
    convention: str


@dataclass(frozen=True)
class PastedOnGrid:
    formula: GridFormula
    at_equal_steps: SymbolicScheme
    spelling: GridSpelling


class _GridLetters:
    """The letters of an equation that belong to its grid: steps and times with an index, and the one `ratio`."""

    def __init__(self, equation: Equation, ratio: str) -> None:
        self.equation, self.ratio, self.index = equation, ratio, time_index(equation.tree)
        self.levels: dict[str, list[fmpq]] = {}
        for glyph in equation.tree.glyphs():
            if (level := level_of(glyph, self.index)) is not None:
                self.levels.setdefault(glyph.name, []).append(level)
        indexed = [name for name in (*STEPS, _TIME) if name in self.levels]
        self.letters = {*indexed, ratio}
        plain = [name for name in STEPS if name in equation.tree.letters()]
        self.step = next((name for name in (*indexed, *plain) if name != _TIME), "τ")
        self.newest = max(
            (max(found) for name, found in self.levels.items() if name not in self.letters), default=fmpq(0)
        )
        own = [max(found) for name, found in self.levels.items() if name in self.letters - {_TIME}]
        self.convention = "" if not own else "ends" if max(own) >= self.newest else "starts"
        step = self.step if self.step in equation.tree.letters() else ""
        self.spelling = GridSpelling(step, ratio, frozenset(self.letters & self.levels.keys()), self.convention)

    def _back(self, glyph: Tree) -> int:
        """How many steps a time, step or ratio lies before the newest of its kind. It fails if that is unclear."""
        level, name, fail = level_of(glyph, self.index), glyph.name, self.equation.fail
        if labels_of(glyph, self.index):
            fail(f"it does not say which step {plain_name(glyph_text(glyph))} is; write {name}_{{n-1}}")
        if level is None:
            return (
                fail(f"{name} stands with an index and without one; give each its index") if name in self.levels else 0
            )
        back = self.newest - level - (1 if name != _TIME and self.convention == "starts" else 0)
        if back.q != 1 or not 0 <= back <= MAX_VARIABLE_STEPS:
            fail(f"an index of {name} is not that of one of the last {MAX_VARIABLE_STEPS} steps; check the indices")
        return int(back.p)

    def in_ratios(self, tree: Tree, ratios: list[Tree]) -> Tree:
        """The tree in terms of the newest step τ, its time t and these ratios. The time in a call stays as it is.

        The step `back` is τ/(r_n r_(n−1) … r_(n−back+1)), and a time is t less the steps that follow it.
        """

        def step(back: int) -> Tree:
            return Tree("product", (Tree("letter", name=self.step), *(Tree("inverse", (r,)) for r in ratios[:back])))

        if (call := leading_call(tree)) and call.name in self.letters:
            tree = as_a_product(tree)
        if tree.kind == "letter" and tree.name in self.letters:
            back = self._back(tree)
            if tree.name == _TIME:
                return Tree("sum", (Tree("letter", name=_TIME), *(Tree("negative", (step(k),)) for k in range(back))))
            return ratios[back] if tree.name == self.ratio else step(back)
        is_kept = [tree.kind == "call" and tree.name not in STEPS and _TIME in part.letters() for part in tree.operands]
        operands = (part if kept else self.in_ratios(part, ratios) for kept, part in zip(is_kept, tree.operands))
        return replace(tree, operands=tuple(operands))

    def read(self, ratios: list[Tree]) -> SymbolicScheme:
        """The scheme with these ratios, the newest first, and with the convention by which its steps are numbered."""
        scheme = assign(replace(self.equation, tree=self.in_ratios(self.equation.tree, ratios)), frozenset(_RATIOS))
        return replace(scheme, problem=scheme.problem and replace(scheme.problem, on_grid=self.convention))


def _readings(equation: Equation) -> tuple[SymbolicScheme, SymbolicScheme, GridSpelling] | None:
    """The scheme at equal and at varying steps, and its letters; None if no weight needs the grid.

    A letter such as w may be a ratio or the solution. So each usual name is tried as the ratio, and then none, until
    the equation can be read. If it never can, the first error is raised.
    """
    equal, varying = [Tree("number", value=fmpq(1))] * len(_RATIOS), [Tree("letter", name=name) for name in _RATIOS]
    errors = []
    for ratio in [*(name for name in RATIOS if name in equation.tree.letters()), ""]:
        try:
            grid = _GridLetters(equation, ratio)
            if grid.in_ratios(equation.tree, varying) == equation.tree:
                break
            return grid.read(equal), grid.read(varying), grid.spelling
        except InputError as error:
            errors.append(error)
    if errors:
        raise errors[0]
    return None


def _in_ratios(scheme: SymbolicScheme) -> Callable[[fmpq_mpoly], fmpq_mpoly]:
    """The map from its polynomials to those in as many ratios as the formula's steps have, or as it uses."""
    if others := [plain_name(letter) for letter in scheme.unknowns if letter not in _RATIOS]:
        raise InputError(
            f"the coefficients hold the letter {others[0]}; write a number in its place, or r_n for a ratio of steps"
        )
    used = letters_in([*scheme.coefficients, *scheme.divisors], scheme.letters)
    count = max([len(scheme.alpha) - 2, 1, *(_RATIOS.index(letter) + 1 for letter in used if letter in _RATIOS)])
    context = fmpq_mpoly_ctx.get((("r", count),))
    ratios = dict(zip(_RATIOS, reversed(context.gens())))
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
    return not set(_RATIOS).isdisjoint(letters_in(scheme.alpha + scheme.beta + shapes, scheme.letters))


def read_on_grid(text: str) -> PastedOnGrid | None:
    """The formula in its ratios. None if no weight has a ratio, or a step or time with an index."""
    if (readings := _readings(read_equation(text))) is None:
        return None
    equal, varying, spelling = readings
    has_a_plain_step = spelling.step and not spelling.convention
    if has_a_plain_step and not _has_a_ratio(varying):
        return None
    if (steps := len(varying.alpha) - 1) > MAX_VARIABLE_STEPS:
        raise InputError(f"the formula has {steps} steps, and with variable steps the limit is {MAX_VARIABLE_STEPS}")
    return PastedOnGrid(_formula(varying, equal), equal, spelling)
