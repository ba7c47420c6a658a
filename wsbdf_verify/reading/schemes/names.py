"""Tell what each letter of a scheme is, by its scripts: a value of a sequence, a time, or a constant.

A *sample* is a sequence at one time level, such as u^{n+1} or f(t_n). A tree *moves* if it holds a sample. A constant
is an *operator* if it need not be a number. glyphs.py defines glyphs, levels and labels.
"""

import re
from dataclasses import dataclass, replace
from typing import Literal, NoReturn

from flint import fmpq

from ...checker import MAX_STEPS
from ...errors import quoted
from ...proof.origin import plain_name
from ...proof.terms import LEVEL, Operator
from .. import conventions as usual
from ..algebra import Algebra
from ..syntax import Script, Tree, product_of
from . import glyphs
from .definitions import Equation
from .glyphs import BEHIND, FORM, glyph_text, is_direction, labels_of, level_of, name_of, tree_text
from .rewrites import CROSS

HALF_STEP = "is a half step, or another point between the grid points"
ONE_INDEX = "each index must be one letter, the same throughout, plus or minus a number, as in y_{n+2}"
_ONE, _IDENTITY = Tree("number", value=fmpq(1)), Tree("letter", name=usual.IDENTITY)
_T, _X = usual.TIMES[0], usual.COORDINATES[0]


@dataclass(frozen=True)
class Sample:
    """A sequence, so many steps after the index. Its name has every mark and label that its `base` was given."""

    name: str
    base: str
    offset: fmpq
    text: str  # without its level, as f(t, u)
    written: str  # with it, as f(t_n, u^n)
    at_level: str  # with LEVEL in the place of its level
    primes: int = 0
    marks: frozenset[str] = frozenset()  # those that a predicted or extrapolated value may have
    of_time: bool = False  # written as a function of the time alone
    is_function: bool = False  # of other sequences
    in_a_difference: bool = False  # in a bracket whose weights add up to zero

    @property
    def key(self) -> str:
        """Its letter in the tree, as u[1] for u^{n+1}."""
        return f"{self.name}{'′' * self.primes}{'()' * self.is_function}[{self.offset}]{'-' * self.in_a_difference}"


@dataclass(frozen=True)
class Time:
    """An argument such as t_n + h, with the texts of a sample. `in_steps` is its value for t_n = 0 and the step 1."""

    text: str
    written: str
    at_level: str
    in_steps: Tree


class Names:
    """`tree` is the equation's, with keys of `samples`, `times` and `constants` for its letters.

    The `weights` are the letters that surely belong to the weights, as they are typed: a parameter, or ratios of steps.
    """

    def __init__(self, equation: Equation, weights: frozenset[str]) -> None:
        self.text, self.fail, self.refuse = equation.text, equation.fail, equation.refuse
        self.weights, self.hints, self.index = weights, equation.hints, glyphs.time_index(equation.tree)
        self.samples: dict[str, Sample] = {}
        self.times: dict[str, Time] = {}
        self.constants: dict[str, Tree] = {}  # each with its glyph
        self.operators: dict[str, Operator] = {}
        self._points: dict[str, tuple[Tree, ...]] = {}  # the arguments of each sequence that is written as u^n(x)
        self._outside = set(glyphs.outside_arguments(equation.tree))
        self._underived = {g.name for g in equation.tree.glyphs() if self._has_level(g) and not self._derivatives(g)}
        self.tree = self._named(equation.tree)

    def refuse_marked(self, written: str) -> NoReturn:
        """Refuse a value with a mark, as one that another formula has predicted."""
        self.refuse(
            f"{quoted(written)} is taken for a value from another formula, as a predictor-corrector pair has",
            "give the corrector alone, without the mark; or define an extrapolated value, as in u^* = 2u^n - u^{n-1}",
        )

    def spelled(self, tree: Tree, style: Literal["text", "written", "at_level"] = "written") -> str:
        """A part of the named tree as text, with each sample and time in this one of its three styles."""

        def spell(glyph: Tree) -> str:
            found = self.samples.get(glyph.name) or self.times.get(glyph.name)
            return getattr(found, style) if found else glyph.name

        return tree_text(tree, spell, self.operators)

    def name_with_constants(self, call: Tree) -> str:
        """The name of a call, with those of its arguments that are no time, x or value.

        So f(t_n, x, u^n) is the same function as f(u^n) and f^n, but f(u^n, 2) is another than f(u^n, 3).
        """
        others = [tree for tree in call.operands if tree.name not in (*self.times, _T, _X) and not self.moves(tree)]
        name = call.name.rstrip("′") if not any(map(self.moves, call.operands)) else call.name
        return f"{name}({', '.join(self.spelled(tree, 'text') for tree in others)})" if others else name

    def moves(self, tree: Tree) -> bool:
        """Whether it holds a value of some sequence."""
        return any(letter in self.samples for letter in tree.letters())

    def base_of(self, key: str) -> str:
        """The bare letter of a sample or a constant: f for f_{1}′. Empty for anything else."""
        if key in self.samples:
            return self.samples[key].base
        return self.constants[key].name if key in self.constants else ""

    def order_of(self, key: str) -> int:
        """How many derivatives in space the letter stands for."""
        return self.operators[key].order if key in self.operators else 0

    def add_sample(self, sample: Sample) -> Tree:
        """Enter it in `samples`, unless its level is past the limit, and return its letter."""
        if abs(sample.offset) > 2 * MAX_STEPS:
            self.fail(f"the index of {quoted(sample.written)} is past the limit of {MAX_STEPS} steps")
        self.samples.setdefault(sample.key, sample)
        return Tree("letter", name=sample.key)

    def add_operator(self, operator: Operator) -> Tree:
        """Enter it in `constants` and `operators`, and return its letter."""
        self.constants[operator.name] = letter = Tree("letter", name=operator.name)
        self.operators[operator.name] = operator
        return letter

    def _has_level(self, glyph: Tree) -> bool:
        return level_of(glyph, self.index) is not None

    def _with_labels(self, glyph: Tree) -> Tree:
        """A value whose letter has one set of labels outside all arguments gets them, if it has none.

        In u_j^{n+1} = … F(u^n), the u without its index in space is the same sequence.
        """
        twins = (g for g in self._outside if g.name == glyph.name and self._has_level(g) and not glyphs.marks_of(g))
        found = {tuple(s for s in labels_of(twin, self.index) if s not in self._derivatives(twin)) for twin in twins}
        is_bare = not labels_of(glyph, self.index) and glyph not in self._outside
        return replace(glyph, scripts=(*found.pop(), *glyph.scripts)) if is_bare and len(found) == 1 else glyph

    def _named(self, tree: Tree) -> Tree:
        """The parser's tree, with each glyph replaced by the key of a sample, a time or a constant."""
        if tree.kind in ("letter", "call"):
            self._judge_labels(tree)
            return self._letter(tree) if tree.kind == "letter" else self._call(tree)
        if tree.kind == "power" and self.index in set(tree.operands[1].letters()):
            written = quoted(tree_text(tree, glyph_text, {}))
            self.fail(f"the bracket in {written} has a time level; give that to the value inside it, as in f(u^n)")
        call = glyphs.leading_call(tree)
        if call and self._has_level(call) and not usual.is_function_name(call.name) and self._is_a_factor(call):
            return self._named(glyphs.as_a_product(tree))  # u^n(1 - u^n)^2
        operands = tuple(map(self._named, tree.operands))
        if tree.kind == "product" and any(self.moves(part) or part.name in self.operators for part in operands):
            # Nobody multiplies a value or an operator by the identity, but some write I for the imaginary unit.
            is_i = [_IDENTITY in (part, *part.operands[: part.kind == "negative"]) for part in tree.operands]
            operands = tuple(product_of(new, self._constant(_IDENTITY)) if i else new for i, new in zip(is_i, operands))
        return replace(tree, operands=operands)

    def _judge_labels(self, glyph: Tree) -> None:
        """Refuse a label with a shift, such as j + 1 or n + θ: it is a stencil, a second index, or no grid point."""
        for script in labels_of(glyph, self.index):
            if script.letter and script.offset and self._has_level(glyph):
                reason = f"{quoted(glyph_text(glyph))} is taken for a part of a stencil in space"
                self.refuse(reason, "write the stencil as one operator, as in A u^{n+1}")
            if (script.letter and script.offset) or re.search(r"[-+/^\\]", script.letter):
                self.fail(f"the index of {quoted(glyph_text(glyph))} is not known; {ONE_INDEX}, unless it is defined")

    def _letter(self, glyph: Tree) -> Tree:
        """A glyph without arguments: a sample if it has a level, 1 for the identity, and else a constant."""
        if (level := level_of(glyph, self.index)) is not None:
            return self._sample_with_derivatives(self._with_labels(glyph), level)
        if glyph.name == CROSS:
            return self.add_operator(Operator("×"))
        if glyph.name in usual.ELEMENTARY:
            self.fail(f"the function {quoted(glyph_text(glyph))} has no argument; write one, as in {glyph.name}(u^n)^2")
        return _ONE if glyph == _IDENTITY else self._constant(glyph)

    def _constant(self, glyph: Tree) -> Tree:
        """Enter it in `constants`, and in `operators` if it may be one, and return its letter."""
        if glyph.name == "∇" and [script.letter for script in glyph.scripts] in (["τ"], [_T], ["Δt"]):
            glyph = replace(glyph, scripts=())  # a difference in time
        name = name_of(glyph, self.index) + "′" * glyph.primes
        self.constants[name] = glyphs.without_arguments(glyph)
        if plain_name(name) not in self.weights and (operator := self._operator(glyph, name)):
            self.operators[name] = operator
        return Tree("letter", name=name)

    def _operator(self, glyph: Tree, name: str) -> Operator | None:
        """The operator, for a derivative in space, a capital, a form, a coordinate or the time. None for a number."""
        directions, base = "".join(script.letter for script in glyph.scripts if is_direction(script)), glyph.name
        if base in usual.DERIVATIVES:
            return Operator(name, usual.DERIVATIVES[base], base=base)
        if base in usual.PARTIALS and directions:
            around = ("", f"_{{{directions}}}") if BEHIND in glyph.scripts else None
            return Operator(name, len(directions), around=around, letters=tuple(directions), base=base)
        if base == "∂":
            self.refuse(
                f"{quoted(glyph_text(glyph))} is taken for a derivative, but not for one along x, y or z",
                "define a difference in time or write it out, and write a derivative in space as in u_{xx} or A u",
            )
        if not (usual.is_capital(base) or FORM in glyph.scripts or name in (*usual.COORDINATES, *usual.TIMES)):
            return None
        others = tuple(s for s in glyph.scripts if not (s.mark == "^" and s.letter in usual.ADJOINTS))
        adjoint_of = "" if others == glyph.scripts else name_of(replace(glyph, scripts=others), self.index)
        return Operator(
            name, varies=name in usual.TIMES, base=base, is_signed=base in usual.SIGNED, adjoint_of=adjoint_of
        )

    def _derivatives(self, glyph: Tree) -> list[Script]:
        """The subscripts that may be derivatives, in space or in time."""
        labels = labels_of(glyph, self.index)
        return [s for s in labels if is_direction(s) or (s.mark == "_" and s.letter in (_T, _T * 2) and not s.offset)]

    def _sample_with_derivatives(self, glyph: Tree, offset: fmpq) -> Tree:
        """The sample, with a subscript t as a prime, and a subscript x, y or z as a factor ∂.

        u_{xx} is a derivative of u only if u stands there too. Otherwise it is a name, as that of a component.
        """
        derivatives = self._derivatives(glyph) if glyph.name in self._underived else []
        in_time = sum(len(script.letter) for script in derivatives if not is_direction(script))
        rest = tuple(script for script in glyph.scripts if script not in derivatives)
        bare = replace(glyph, scripts=rest, primes=glyph.primes + in_time)
        name, at_level = name_of(bare, self.index), name_of(bare, self.index, with_level=True)
        text, marks = name + "′" * bare.primes, glyphs.marks_of(bare)
        tree = self.add_sample(Sample(name, bare.name, offset, text, glyph_text(bare), at_level, bare.primes, marks))
        for script in filter(is_direction, derivatives):
            tree = product_of(self._constant(Tree("letter", name="∂", scripts=(script, BEHIND))), tree)
        return tree

    def _is_time(self, tree: Tree) -> bool:
        """Whether an argument fixes a point in time, as t_n, nτ and the t + h of y(t + h) do. So does x_n, if x is
        no value outside the arguments.
        """
        bases = (_T, self.index) if any(glyph.name == _X for glyph in self._outside) else (_T, self.index, _X)
        if tree.has_call() or any(self._has_level(glyph) for glyph in tree.glyphs() if glyph.name not in bases):
            return False
        times = [glyph for glyph in tree.glyphs() if glyph.name in bases]
        return any(self._has_level(g) or g.name == self.index or (self.index is None and not g.scripts) for g in times)

    def _in_steps(self, tree: Tree) -> Tree:
        """A time with t_n = 0 and the step 1, so that t_{n+1} + h/2 becomes 1 + 1/2."""
        if tree.kind != "letter":
            return replace(tree, operands=tuple(map(self._in_steps, tree.operands)))
        if tree.name in (_T, _X, self.index):
            return Tree("number", value=level_of(tree, self.index) or fmpq(0))
        return _ONE if tree.name in usual.STEPS else self._letter(tree)

    def _time(self, tree: Tree) -> Tree:
        """Enter an argument in `times`, and return its letter."""
        letter, written = _X if {*tree.letters()} & {_X, _T} == {_X} else _T, tree_text(tree, glyph_text, {})
        self.times[f"time {written}"] = Time(letter, written, f"{letter}_{{{LEVEL}}}", self._in_steps(tree))
        return Tree("letter", name=f"time {written}")

    def _is_a_factor(self, call: Tree) -> bool:
        """Whether the bracket after a value is a factor, as in u^n(1 − θ), and not every point, as in u^n(x).

        One point is refused: u^n(0), u^n(x_0), u^n(x − a), a lone number or capital, and x beside y.
        """
        first, *others = call.operands
        if any(map(self._has_level, first.glyphs())):
            return not others and not usual.is_function_name(call.name)
        places = [glyph for tree in call.operands for glyph in tree.glyphs() if glyph.name in (*usual.COORDINATES, _T)]
        is_general = places == list(call.operands) and all(s.letter for glyph in places for s in glyph.scripts)
        is_lone = first.kind == "number" or (first.kind == "letter" and usual.is_capital(first.name))
        if is_general:
            is_a_point = self._points.setdefault(call.name, call.operands) != call.operands
        elif is_lone and not usual.is_function_name(call.name):
            is_a_point = True
        else:
            is_a_point = any(glyph.name != _T for glyph in places) or Tree("number") in call.operands
        if is_a_point:
            written = quoted(tree_text(call, glyph_text, {}))
            self.refuse(
                f"{written} is taken for a value at another point in space than the rest",
                "write that term with an operator, as in B u^n; or put * before a bracket that is a factor",
            )
        return not (is_general or others)

    def _call(self, call: Tree) -> Tree:
        """A call of a time alone is the sample at that time, as f(t_n + h) is f at n + 1. Any other stays a call.

        But a value before a bracket is a product, or the value at every point, unless it is a function of values.
        """
        times = [tree for tree in call.operands if self._is_time(tree)]
        if (call.name in usual.ELEMENTARY and self.index is not None) or call.name in usual.STEPS:
            times = []  # in sin(2t_n), the 2 moves no level
        times = [tree for tree in times if _T in tree.letters()] or times
        arguments = tuple(self._time(tree) if tree in times else self._named(tree) for tree in call.operands)
        moves = any(map(self.moves, arguments))
        if times and not moves:
            return self._sample_at_a_time(call, arguments)
        if not self._has_level(call):
            return Tree("call", arguments, name=self._constant(call).name)
        value = self._letter(glyphs.without_arguments(call))
        if moves and (arguments[1:] or usual.is_function_name(call.name)):
            return Tree("call", arguments, name=value.name)
        return product_of(value, *arguments) if self._is_a_factor(call) else value

    def _sample_at_a_time(self, glyph: Tree, arguments: tuple[Tree, ...]) -> Tree:
        """The sample of a call such as f(x, t_n + h). Its level must be a number, and no argument a marked letter."""
        call = Tree("call", arguments, name=name_of(glyph, self.index) + "′" * glyph.primes)
        for letter in (self.constants[key] for tree in arguments for key in tree.letters() if key in self.constants):
            if glyphs.marks_of(letter):
                self.refuse_marked(glyph_text(letter))
        time = next(self.times[tree.name].in_steps for tree in arguments if tree.name in self.times)
        offset = Algebra(sorted(set(time.letters())), self.fail).number(time)
        if offset is None:
            self.refuse(f"the time in {quoted(self.spelled(call))} {HALF_STEP}")
        texts = self.spelled(call, "text"), self.spelled(call), self.spelled(call, "at_level")
        name, marks = self.name_with_constants(call), glyphs.marks_of(glyph)
        return self.add_sample(Sample(name, glyph.name, offset, *texts, glyph.primes, marks, of_time=True))
