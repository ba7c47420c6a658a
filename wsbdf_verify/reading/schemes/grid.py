"""The letters of a formula that belong to its grid: its steps, its times, and one letter for the ratios.

The *ratio* r_n is τ_n/τ_(n−1), for the steps τ. `back` counts the steps before the newest. t_k is the time of the value
k. By the *convention* of the formula, the step k and its ratio end there or start there.
"""

import re
from contextlib import suppress
from dataclasses import dataclass, replace

from flint import fmpq

from ...checker import MAX_VARIABLE_STEPS
from ...errors import InputError, quoted
from ...proof.origin import plain_name
from ..algebra import Algebra, Ratio
from ..conventions import COORDINATES, STEPS, TIMES
from ..syntax import Script, Tree, difference, product_of
from .definitions import Equation
from .glyphs import (
    as_a_product,
    glyph_text,
    labels_of,
    leading_call,
    level_of,
    outside_arguments,
    time_index,
    tree_text,
)
from .parse import parse_equation

_TIME, _X = TIMES[0], COORDINATES[0]
_AFTERTHOUGHT = r"[<>].*|\s[a-z]{2,}\s+[a-z]+\b.*"  # after an equation, as "> 0" or "is the step"
_NEW = Script("_", "new", None)
_OLD = Script("_", "old", None)  # as in dt_old, which is refused with advice


@dataclass(frozen=True)
class GridSpelling:
    """An author's letters for the grid. `indexed` are those that have an index, and an absent letter is empty."""

    step: str
    ratio: str
    indexed: frozenset[str]
    convention: str


def _equations_beside(equation: Equation) -> dict[str, Tree]:
    """The tree of each piece that is not used, and is an equation."""
    found = {}
    for piece in equation.unused:
        formula = re.sub(_AFTERTHOUGHT, "", piece)
        with suppress(InputError):
            found[piece] = parse_equation(equation.text, formula, [formula])
    return found


class GridLetters:
    """The steps and times of an equation that have an index, and its one `ratio`, which may be empty.

    Its `relations` stand beside it, and tie two kinds of these letters together, as τ_n = t_n − t_{n−1} does.
    """

    def __init__(self, equation: Equation, ratio: str) -> None:
        self.equation, self.ratio, self.index = equation, ratio, time_index(equation.tree)
        self.levels: dict[str, list[fmpq]] = {}
        for glyph in equation.tree.glyphs():
            if (level := level_of(glyph, self.index)) is not None:
                self.levels.setdefault(glyph.name, []).append(level)
        older = {glyph.name for glyph in equation.tree.glyphs() if _OLD in glyph.scripts}
        indexed = [name for name in (*STEPS, _TIME) if name in self.levels or name in older]
        self.letters = {*indexed, ratio}
        plain = [name for name in STEPS if name in equation.tree.letters()]
        self.step = next((name for name in (*indexed, *plain) if name != _TIME), "τ")
        self.newest = max(
            (max(found) for name, found in self.levels.items() if name not in self.letters), default=fmpq(0)
        )
        self.beside = _equations_beside(equation)
        self.relations = {piece: tree for piece, tree in self.beside.items() if len(self._kinds_in(tree)) > 1}
        self.convention = self._convention()

    @property
    def spelling(self) -> GridSpelling:
        step = self.step if self.step in self.equation.tree.letters() else ""
        return GridSpelling(step, self.ratio, frozenset(self.letters & self.levels.keys()), self.convention)

    @property
    def may_be_a_constant(self) -> bool:
        """Whether the letter for the ratios has no index, and stands in no relation."""
        is_related = any(self.ratio in tree.letters() for tree in self.relations.values())
        return bool(self.ratio) and self.ratio not in self.levels and not is_related

    def _is_a_time(self, glyph: Tree) -> bool:
        """x_n is one too, unless x stands outside the arguments."""
        if glyph.name != _X:
            return glyph.name == _TIME
        is_outside = any(other.name == _X for other in outside_arguments(self.equation.tree))
        return level_of(glyph, self.index) is not None and not is_outside

    def _kinds_in(self, tree: Tree) -> set[str]:
        """Which of the time, the step and the ratio it holds. Empty if it holds anything else."""
        names = {_TIME if self._is_a_time(glyph) else glyph.name for glyph in tree.glyphs()}
        has_a_label = any(labels_of(glyph, self.index) or glyph.operands[1:] for glyph in tree.glyphs())
        return names if names <= {_TIME, self.step, self.ratio} and not has_a_label else set()

    def names_the_step_before(self) -> bool:
        """Whether the ratio is defined as the step over a name without an index, as in ω = dt/dt_old or h_new/h_old."""
        ratio, step = Tree("letter", name=self.ratio), Tree("letter", name=self.step)
        return any(
            tree == difference(ratio, product_of(newest, Tree("inverse", (name,))))
            for newest in (step, replace(step, scripts=(_NEW,)))
            for tree in self.beside.values()
            for name in tree.glyphs()
            if level_of(name, self.index) is None
        )

    def _convention(self) -> str:
        """The one under which all relations hold. If both do, the steps start where none has the newest value's index.

        It is empty if no step or ratio has an index.
        """
        own = [max(found) for name, found in self.levels.items() if name in self.letters - {_TIME}]
        for convention in ("starts", "ends") if own and max(own) < self.newest else ("ends", "starts"):
            if all(self._in_times(tree, convention)[0].top == 0 for tree in self.relations.values()):
                return convention if own else ""
        self.equation.fail(
            f"{' and '.join(map(quoted, self.relations))} does not fit the grid, on which a ratio is a step over the "
            "one before, a step ends or starts at its index, and one without an index is the newest; write the formula "
            "in the times t_n alone, or leave that out"
        )

    def _in_times(self, tree: Tree, convention: str) -> tuple[Ratio, list[fmpq]]:
        """A tree of grid letters as a rational function of the times, and the level of each of its variables."""

        def step(end: fmpq) -> Tree:
            return difference(Tree("letter", name=str(end)), Tree("letter", name=str(end - 1)))

        def written_out(part: Tree) -> Tree:
            part = as_a_product(part) if leading_call(part) else part
            if part.kind != "letter":
                return replace(part, operands=tuple(map(written_out, part.operands)))
            level = level_of(part, self.index)
            if self._is_a_time(part):
                return Tree("letter", name=str(level or 0))
            end = self.newest if level is None else level + (1 if convention == "starts" else 0)
            return step(end) if part.name == self.step else product_of(step(end), Tree("inverse", (step(end - 1),)))

        times = written_out(tree)
        levels = sorted({fmpq(name) for name in times.letters()})
        return Algebra(list(map(str, levels)), self.equation.fail).evaluate(times), levels

    def _is_a_stepped_time(self, argument: Tree) -> bool:
        """Whether it is a time with steps in it, as t_n + h is."""
        return self.index is not None and {_TIME, self.step} <= self._kinds_in(argument)

    def _is_on_the_grid(self, time: Tree) -> bool:
        """Whether it is a grid point on every grid, or lies at a fixed share of one step."""
        value, levels = self._in_times(time, self.convention)
        shares = [(level, value.top.derivative(k)) for k, level in enumerate(levels) if value.top.degrees()[k] > 0]
        is_a_mean = value.bottom == 1 and all(p.is_constant() and p.leading_coefficient() > 0 for _, p in shares)
        return is_a_mean and bool(shares) and shares[-1][0] - shares[0][0] <= 1

    def stray_time(self) -> str:
        """The first argument that has its level at equal steps only, as t_n − h_n has. Empty if there is none."""
        arguments = (part for call in self.equation.tree.glyphs() if call.name not in STEPS for part in call.operands)
        stray = (time for time in arguments if self._is_a_stepped_time(time) and not self._is_on_the_grid(time))
        return next((tree_text(time, glyph_text, {}) for time in stray), "")

    def _at_equal_steps(self, time: Tree) -> Tree:
        if time.kind == "letter" and not self._is_a_time(time):
            return Tree("letter", name=self.step) if time.name == self.step else Tree("number", value=fmpq(1))
        return replace(time, operands=tuple(map(self._at_equal_steps, time.operands)))

    def _back(self, glyph: Tree) -> int:
        """How many steps a time, step or ratio lies before the newest of its kind. It fails if that is unclear."""
        level, name, fail = level_of(glyph, self.index), glyph.name, self.equation.fail
        if labels_of(glyph, self.index):
            fail(f"it does not say which step {plain_name(glyph_text(glyph))} is; write {name}_n and {name}_{{n-1}}")
        if level is None:
            return (
                fail(f"{name} stands with an index and without one; give each its index") if name in self.levels else 0
            )
        back = self.newest - level - (1 if name != _TIME and self.convention == "starts" else 0)
        if back.q != 1 or not 0 <= back <= MAX_VARIABLE_STEPS:
            fail(f"an index of {name} is not that of one of the last {MAX_VARIABLE_STEPS} steps; check the indices")
        return int(back.p)

    def in_ratios(self, of_steps: list[Tree], of_the_letter: list[Tree]) -> Equation:
        """The equation in the newest step τ and its time t. The lists give the ratios, the newest first.

        The step `back` is τ/(r_n r_(n−1) … r_(n−back+1)), and a time is t less the steps that follow it. The time in a
        call only names a level, so it is written as at equal steps.
        """

        def step(back: int) -> Tree:
            return Tree("product", (Tree("letter", name=self.step), *(Tree("inverse", (r,)) for r in of_steps[:back])))

        def argument(tree: Tree) -> Tree:
            if self._is_a_stepped_time(tree):
                return self._at_equal_steps(tree)
            return tree if _TIME in tree.letters() else rewritten(tree)

        def rewritten(tree: Tree) -> Tree:
            if (call := leading_call(tree)) and call.name in self.letters:
                tree = as_a_product(tree)
            if tree.kind != "letter" or tree.name not in self.letters:
                is_a_call = tree.kind == "call" and tree.name not in STEPS
                return replace(tree, operands=tuple(map(argument if is_a_call else rewritten, tree.operands)))
            back = self._back(tree)
            if tree.name == _TIME:
                return Tree("sum", (Tree("letter", name=_TIME), *(Tree("negative", (step(k),)) for k in range(back))))
            return of_the_letter[back] if tree.name == self.ratio else step(back)

        rests = (re.findall(_AFTERTHOUGHT, p) if p in self.relations else [p] for p in self.equation.unused)
        unused = tuple(text.strip() for rest in rests for text in rest)
        return replace(self.equation, tree=rewritten(self.equation.tree), unused=unused)
