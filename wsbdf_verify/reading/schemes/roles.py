"""Sort the monomials of a scheme into values, slopes and forcings, and refuse what no multistep method has.

The *values* are the monomials with the least power of the step, and the *slopes* the others. A sample's `base` is its
bare letter, and its `marks` are scripts such as * or a tilde. A `_judge_…` function refuses what breaks its rule.
"""

import re
from dataclasses import dataclass, replace
from typing import NoReturn

from flint import fmpq

from ...errors import quoted
from ...proof.origin import plain_name
from ..conventions import FORCINGS, STAGES, TIMES
from .code import WITH_LEVELS
from .differences import with_time_differences_expanded
from .expand import Expansion, Monomial
from .functions import refuse_twin
from .glyphs import glyph_text, marks_of
from .names import HALF_STEP, ONE_INDEX, Names, Sample
from .refusal import HIGHER_POWER, ONLY_MULTISTEP


@dataclass(frozen=True)
class Roles:
    """The `values` have no step, and the `slopes` are divided by it once, so that they keep any further power.

    The `forcings` stand between the grid points, or ahead of an explicit operator, and so are neither β nor γ.
    """

    values: list[Monomial]
    slopes: list[Monomial]
    forcings: list[Monomial]


def _without_and_with(monomials: list[Monomial], step: str) -> tuple[list[Monomial], list[Monomial]]:
    """The monomials with the least power of the step, and the others.

    The first are divided by that power, and the others by one power more.
    """
    least = min(monomial.letters.get(step, 0) for monomial in monomials)
    lowest: list[Monomial] = []
    others: list[Monomial] = []
    for monomial in monomials:
        power = monomial.letters.get(step, 0) - least
        letters = {letter: k for letter, k in (monomial.letters | {step: max(power - 1, 0)}).items() if k}
        (others if power else lowest).append(replace(monomial, letters=letters))
    return lowest, others


def _refuse_without_a_value(names: Names, monomial: Monomial) -> NoReturn:
    names.refuse(
        f"the term {monomial.quoted} holds no value with a time level",
        "give each value its level, with braces as in y_{n+1}, and write a letter for a constant forcing",
    )


def _judge_levels(names: Names, solution: Sample, step: str, is_explaining: bool) -> None:
    """Refuse the solution's letter without a level. With a label it may be a constant, unless something is amiss."""
    for glyph in (glyph for glyph in names.constants.values() if glyph.name == solution.base != step):
        if not glyph.scripts and not glyph.primes:
            reason = f"{quoted(glyph.name)} stands without a time level in one term, as in code without time levels"
            names.fail(f"{reason}; {WITH_LEVELS.format(glyph.name)}")
        if is_explaining and marks_of(glyph):
            names.refuse_marked(glyph_text(glyph))
        if is_explaining:
            names.fail(f"{quoted(glyph_text(glyph))} has no time level that is known; {ONE_INDEX}")


def _explain_the_values(expansion: Expansion, values: list[Monomial]) -> NoReturn:
    """The terms with the least power of the step are no difference of the solution. Refuse, and say why."""
    names, step = expansion.names, expansion.frame.step
    samples = [monomial.sample for monomial in values if monomial.sample]
    sequences = sorted({sample.name for sample in samples})
    for sample in samples:
        if sample.marks and len(sequences) > 1:
            names.refuse_marked(sample.written)
    _judge_levels(names, expansion.frame.solution, step, is_explaining=True)
    if divisor := re.search(rf"/\s*\d+\s*(?:{re.escape(step)}|\\)", names.text):
        names.refuse(f"{quoted(divisor[0])} divides by the number only", "for a quotient write /(2h), not /2h")
    for monomial in values:
        if monomial.sample is None:
            _refuse_without_a_value(names, monomial)
        if monomial.sample.is_function:
            names.refuse(
                f"the term {monomial.quoted} is not linear, and stands without the step",
                "give the difference of y itself, and multiply every other term by the step",
            )
    if len(sequences) > 1:
        pieces = (next(quoted(s.written) for s in samples if s.name == name) for name in sequences[:2])
        names.refuse(
            f"it has the sequences {' and '.join(map(plain_name, sequences[:2]))} without the step, in "
            f"{' and '.join(pieces)}, but only the solution may stand so",
            "multiply a slope by the step, and spell the solution one way; a system, or noise, is not covered",
        )
    reason = f"only {values[0].quoted} has the least power of the step {step}"
    names.refuse(f"it does not give a newest y from older values: {reason}")


def _judge_slopes(expansion: Expansion, slopes: list[Monomial], solution: Sample, newest: fmpq) -> None:
    """No slope is a twin of the solution, has a mark of its own at the newest level, or is a stage k_1.

    A slope without a sample must be a constant forcing: a letter that no sequence has, beside slopes with samples. And
    the slopes may not all be functions of the time alone.
    """
    names = expansion.names
    samples = [monomial.sample for monomial in slopes if monomial.sample]
    unmarked = {sample.base or sample.name for sample in samples if not sample.marks}
    for sample in samples:
        if sample.base == solution.base and sample.name != solution.name:
            refuse_twin(names, sample, solution)
        if sample.marks - solution.marks and sample.offset == newest:
            if sample.base in unmarked:
                names.refuse_marked(sample.written)
            names.refuse(
                f"{quoted(sample.written)} may be the implicit value at the newest level, or one that is extrapolated "
                "from older ones, as such a mark often means",
                f"leave the mark out for the first, or write the second out, as in 2{sample.base}^n - "
                f"{sample.base}^{{n-1}}",
            )
    for monomial in (monomial for monomial in slopes if monomial.sample is None):
        letters = (names.constants[key] for key in monomial.letters)
        if any(glyph.name in STAGES and [script.letter for script in glyph.scripts] == [""] for glyph in letters):
            names.refuse(f"{monomial.quoted} is taken for a stage, as a Runge-Kutta method has", ONLY_MULTISTEP)
        if not monomial.letters:
            _refuse_without_a_value(names, monomial)
        bases = {solution.base, *(sample.base for sample in samples)}
        if not samples or bases & monomial.letters.keys():
            names.refuse(
                f"{monomial.quoted} has neither an index nor arguments", "give each value its level, as in f_n or f[n]"
            )
    if samples and all(sample.of_time and not sample.primes and sample.name != solution.name for sample in samples):
        names.refuse(f"the arguments of {quoted(samples[0].written)} hold no value of the solution")


def _odd_forcings(slopes: list[Monomial], solution: Sample) -> set[str]:
    """The names of the forcings that stand between the grid points, or ahead of an explicit operator."""
    samples = [monomial.sample for monomial in slopes if monomial.sample]
    own = [sample.offset for sample in samples if sample.is_function or sample.name == solution.name]
    if not own:
        return set()
    found = set()
    for sample in samples:
        if sample.name == solution.name or sample.primes or sample.is_function:
            continue
        is_between = sample.offset.q != 1 and (sample.of_time or sample.base in FORCINGS)
        if is_between or (sample.of_time and sample.offset > max(own)):
            found.add(sample.name)
    return found


def cancelled_letters(expansion: Expansion) -> list[str]:
    """A hint about the constants that cancel. Δ(a u) − a Δu is zero only because a is taken for a number."""
    kept = [*expansion.letters_of(expansion.value.top * expansion.value.bottom), *TIMES, *expansion.names.weights]
    lost = [plain_name(key) for key in expansion.letters if key in expansion.names.constants and key not in kept]
    return [f"The terms in {' and '.join(lost)} cancel, as constants are taken for numbers."] if lost else []


def _judge_monomials(expansion: Expansion, values: list[Monomial], slopes: list[Monomial]) -> None:
    """The values are a difference of the solution. No term has a second derivative, or the index as a factor."""
    names, frame = expansion.names, expansion.frame
    for sample in names.samples.values():
        if sample.primes > 1:
            names.refuse(f"{quoted(sample.written)} is taken for a second derivative")
    is_a_difference = any("∇" in m.letters for m in values) or len({m.sample and m.sample.offset for m in values}) > 1
    if not is_a_difference or not all(frame.is_solution(monomial.sample) for monomial in values):
        _explain_the_values(expansion, values)
    _judge_levels(names, frame.solution, frame.step, is_explaining=False)
    for monomial in values + slopes:
        if names.index in monomial.letters:
            names.refuse(f"the coefficient of the term {monomial.quoted} depends on the index {names.index}")
        if frame.step in monomial.letters and not frame.is_solution(monomial.sample):
            whole = replace(monomial, letters=monomial.letters | {frame.step: monomial.letters[frame.step] + 1})
            names.refuse(f"the term {whole.quoted} {HIGHER_POWER}")


def find_roles(expansion: Expansion) -> Roles:
    """Sort the monomials by their roles, and refuse what no multistep method has."""
    names, solution, monomials = expansion.names, expansion.frame.solution, expansion.monomials(expansion.value.top)
    if not monomials:
        names.refuse("both sides are the same")
    values, stepped = _without_and_with(monomials, expansion.frame.step)
    _judge_monomials(expansion, values, stepped)
    values, stepped = with_time_differences_expanded(names, values, stepped, solution)
    odd = _odd_forcings(stepped, solution)
    forcings = [m for m in stepped if m.sample and m.sample.name in odd and not m.sample.is_function]
    slopes = [monomial for monomial in stepped if monomial not in forcings]
    for monomial in values + slopes:
        if monomial.sample and monomial.sample.offset.q != 1:
            names.refuse(
                f"the level of {quoted(monomial.sample.written)} {HALF_STEP}",
                "write a mean of two values in its place, or define it, as in u^{n+1/2} = (u^{n+1} + u^n)/2",
            )
    _judge_slopes(expansion, slopes, solution, max(m.sample.offset for m in values if m.sample))
    return Roles(values, slopes, forcings)
