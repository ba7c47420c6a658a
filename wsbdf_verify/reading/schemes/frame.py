"""Which letter is the step, and which sequence the solution. This is decided once, by the structure of the equation.

A letter *fits* as the step if the terms with its least power, its *leading* values, are a difference of one sequence.
That sequence is the solution. Of several letters that fit, the table of conventions chooses.
"""

from dataclasses import dataclass
from math import inf
from typing import NoReturn

from ...errors import quoted
from ...proof.origin import plain_name
from ..algebra import Algebra
from ..conventions import STEPS, TIMES, is_function_name
from ..syntax import Tree
from .glyphs import ACCENTS, as_a_product, glyph_text, leading_call
from .names import Names, Sample


@dataclass(frozen=True)
class SchemeFrame:
    step: str
    solution: Sample

    def is_solution(self, sample: Sample | None) -> bool:
        """Whether the sample is the solution itself at some level, and no derivative or function of it."""
        return bool(sample and sample.name == self.solution.name and not sample.primes and not sample.is_function)


def refuse_function_of_the_step(names: Names, written: str) -> NoReturn:
    names.refuse(
        f"{quoted(written)} is taken for a function of the step, but only the step itself may be a factor",
        "for the method that it tends to, write its leading term; or put * before a bracket that is a factor",
    )


def _leading(tree: Tree, spellings: set[str], names: Names) -> tuple[float, list[Tree]]:
    """The least power of the letter with these spellings, and the values and functions that stand with that power."""
    if (call := leading_call(tree)) and not is_function_name(names.base_of(call.name)):
        tree = as_a_product(tree)
    if tree.kind == "number":
        return (0 if tree.value else inf), []  # the 0 of "… = 0" is never the least
    if tree.kind in ("letter", "call"):
        return (1, []) if tree.name in spellings else (0, [tree] if names.moves(tree) else [])
    if tree.kind in ("inverse", "power"):
        power, leading = _leading(tree.operands[0], spellings, names)
        if power in (0, inf):
            return 0, leading
        is_whole = tree.kind == "power" and not any(tree.operands[1].letters())  # any other power is refused later
        return power * (Algebra([], names.fail).whole_number(tree.operands[1]) if is_whole else -1), leading
    parts = [_leading(operand, spellings, names) for operand in tree.operands]
    if tree.kind == "sum":
        least = min(power for power, _ in parts)
        return least, [value for power, leading in parts if power == least for value in leading]
    return sum(power for power, _ in parts), [value for _, leading in parts for value in leading]


def _is_a_difference(leading: list[Tree], names: Names) -> bool:
    """Whether they are values of one letter, at several levels or beside a ∇."""
    samples = [names.samples[value.name] for value in leading if value.kind == "letter"]
    is_one_sequence = len(samples) == len(leading) and len({(s.base, s.primes) for s in samples}) == 1
    return is_one_sequence and (len({sample.offset for sample in samples}) > 1 or "∇" in names.constants)


def _candidates(names: Names) -> dict[str, set[str]]:
    """The usual steps that the equation has, each with its spellings: h, and also h_n or h^α, which are refused.

    A name that stands only before one value, as in k(u^n), is a function. Failing these, any small letter will do.
    """
    factors = [g.name for g in names.tree.glyphs() if g.kind == "letter" or g.operands[0].kind != "letter"]
    factors += [call.name for call in names.tree.glyphs() if call.operands and not names.moves(call)]
    free = [key for key in dict.fromkeys(factors) if plain_name(key) not in names.weights and key != names.index]
    unlabelled = [k for k in free if k not in names.constants or _has_no_subscript(names.constants[k])]
    found = {step: {key for key in unlabelled if names.base_of(key) == step} for step in STEPS}
    usual = {step: spellings for step, spellings in found.items() if spellings}
    return usual or {k: {k} for k in free if k in names.constants and k[0].islower() and k not in names.operators}


def _has_no_subscript(glyph: Tree) -> bool:
    return not glyph.primes and all(script.mark == "^" and script.letter not in ACCENTS for script in glyph.scripts)


def _refuse_other_spellings(spellings: set[str], step: str, names: Names) -> None:
    """Refuse a step with an index, which `variable` takes, or with a superscript that is no number."""
    for key in sorted(spellings - {step}):
        if key in names.constants:
            refuse_function_of_the_step(names, glyph_text(names.constants[key]))
        names.refuse(
            f"{quoted(names.samples[key].written)} is taken for a step with an index, but the steps must be equal",
            "give it to `variable`; or write h for each step, and 1 for each ratio",
        )


def _solution_among(leading: list[Tree], names: Names) -> Sample:
    """The first sequence that stands at several levels there, or comes nearest to that; and is no function's letter."""
    samples = [names.samples[key] for value in leading for key in value.letters() if key in names.samples]

    def rank(sample: Sample) -> tuple[bool, bool, bool]:
        at_several_levels = any(other.name == sample.name and other.offset != sample.offset for other in samples)
        return at_several_levels and not sample.primes, not is_function_name(sample.base), not sample.marks

    if not names.samples:
        names.refuse("it holds no value with a time level", "give each value its level, with braces as in y_{n+1}")
    return max(samples or names.samples.values(), key=rank)


def find_frame(names: Names) -> SchemeFrame:
    """The step is the first letter that fits, unless another fits with only some of its leading values.

    So in h(kΔu + f) it is h. If none fits, the first usual step is taken, and roles.py says what is amiss.
    """
    candidates = _candidates(names)
    leading = {step: _leading(names.tree, spellings, names)[1] for step, spellings in candidates.items()}
    places = {step: set(map(id, values)) for step, values in leading.items() if _is_a_difference(values, names)}
    fitting = [step for step in places if not any(other < places[step] for other in places.values())]
    usual = [step for step in (*fitting, *candidates) if step in STEPS]
    if not usual:
        _refuse_other_spellings({key for key, s in names.samples.items() if s.base == TIMES[0]}, "", names)
        if len(fitting) != 1:
            names.refuse("no letter is known to be the step; it needs values, slopes and a step such as h, τ or dt")
        names.hints.append(f"The letter {plain_name(fitting[0])} is read as the step.")
    step = (usual or fitting)[0]
    _refuse_other_spellings(candidates[step], step, names)
    return SchemeFrame(step, _solution_among(leading[step], names))
