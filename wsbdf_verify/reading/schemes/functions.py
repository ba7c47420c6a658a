"""A nonlinear piece of a scheme, as one function of one argument.

All values inside it must be of one level, or one *combination*: values of one sequence, with weights that add up to 1.
The function then counts as that combination of its own values: (2u^n − u^{n−1})³ as 2(u³)^n − (u³)^{n−1}.
"""

from dataclasses import dataclass, replace
from typing import NoReturn

from ...errors import quoted
from ...proof.origin import plain_name
from ...proof.terms import Subject
from ..algebra import Algebra
from ..conventions import ELEMENTARY, FORMS, TIMES, is_capital, is_function_name
from ..syntax import Tree
from .combinations import Argument, combination, linear_in_one_sequence
from .frame import SchemeFrame, refuse_function_of_the_step
from .names import HALF_STEP, Names, Sample
from .refusal import ONLY_MULTISTEP


@dataclass(frozen=True)
class Call:
    """One place at which a function is taken. Calls with one `name` are of one function."""

    name: str
    written: str
    subject: Subject
    argument: Argument


def replaced(tree: Tree, new: dict[Tree, Tree]) -> Tree:
    """The tree with each of these parts replaced."""
    if tree in new:
        return new[tree]
    return replace(tree, operands=tuple(replaced(operand, new) for operand in tree.operands))


def refuse_twin(names: Names, sample: Sample, solution: Sample) -> NoReturn:
    """Refuse a sequence with the solution's letter, but another mark or label."""
    if sample.marks - solution.marks:
        names.refuse_marked(sample.written)
    names.refuse(
        f"{quoted(sample.written)} is taken for another sequence than {quoted(solution.written)}, and it is not known "
        "how the two are related",
        "spell both alike, or write an operator before the solution, as in A u^{n+1}",
    )


def depends_on_the_time(tree: Tree, names: Names) -> bool:
    """Whether it holds a time, or an operator that varies."""
    return any(key in names.times or (key in names.operators and names.operators[key].varies) for key in tree.letters())


def _arguments(tree: Tree, names: Names, frame: SchemeFrame, algebra: Algebra) -> list[Argument]:
    """The largest pieces of a function that are a value or a combination. The N^n of N^n(u^n) is one too."""
    if not names.moves(tree):
        return []
    if whole := combination(tree, frame.step, names, algebra):
        return [whole]
    own_name = [Tree("letter", name=tree.name)] if tree.kind == "call" else []
    return [found for part in (*tree.operands, *own_name) for found in _arguments(part, names, frame, algebra)]


def _judge_nesting(call: Tree, names: Names, frame: SchemeFrame) -> None:
    """Refuse a named function whose argument holds that function again, or the step beside a slope or a call."""
    for argument in call.operands:
        letters = set(argument.letters())
        has_a_slope = any(names.samples[key].name != frame.solution.name for key in letters & names.samples.keys())
        if call.name in letters or (frame.step in letters and (has_a_slope or argument.has_call())):
            reason = "has f inside f, as a Runge-Kutta or predictor-corrector method does"
            names.refuse(f"{quoted(names.spelled(call))} {reason}", ONLY_MULTISTEP)


def _refuse_levels(tree: Tree, names: Names, algebra: Algebra) -> NoReturn:
    """Refuse a function whose values are not all one combination of levels, with the likeliest reason."""
    written, moving = quoted(names.spelled(tree)), [operand for operand in tree.operands if names.moves(operand)]
    if tree.kind == "call" and len(moving) > 1:
        names.refuse(f"{written} takes several values, as in a system or a discrete gradient", "give it one value")
    if tree.kind == "call" and linear_in_one_sequence(moving[0], names, algebra):
        advice = f"if {plain_name(tree.name)} is linear, call it A; otherwise correct the weights"
        names.refuse(f"the weights of the values inside {written} do not add up to 1", advice)
    reason = "is not linear, as it multiplies or divides values of different levels"
    names.refuse(f"{written} {reason}", "take them at one level")


def _judge_times(tree: Tree, argument: Argument, names: Names, algebra: Algebra) -> None:
    """Refuse a function whose time is not the mean time of its argument."""
    for in_steps in (names.times[key].in_steps for key in tree.letters() if key in names.times):
        time, number, written = algebra.evaluate(in_steps), algebra.number(in_steps), quoted(names.spelled(tree))
        if time.top * argument.denominator == time.bottom * argument.first_moment:
            continue
        if len(argument.weights) == 1 and (number is None or number.q != 1):
            names.refuse(f"the time in {written} {HALF_STEP}")
        reason = f"the arguments of {written} are not the time and the value of one grid point"
        names.refuse(reason, "give both the same index")


def _judge_sequences(tree: Tree, arguments: list[Argument], is_named: bool, names: Names, frame: SchemeFrame) -> None:
    """Refuse a function of the solution's twin; and a named function of a second unknown, which makes a system."""
    for other in (argument.sequence for argument in arguments if argument.sequence.name != frame.solution.name):
        if other.base == frame.solution.base:
            refuse_twin(names, other, frame.solution)
        if is_named and other.base not in TIMES and not other.of_time and other.key != tree.name:
            listed = plain_name(" and ".join(sorted([frame.solution.name, other.name])))
            reason = f"{quoted(names.spelled(tree))} brings the sequences {listed} together, as a system does"
            names.refuse(reason, "give one equation for one unknown")


def _has_an_operator(tree: Tree, names: Names, frame: SchemeFrame) -> bool:
    """Whether a function holds a derivative or a cross, a factor that may be an operator, or a form.

    As u·∇u, A(u)u, A^n u and the forms a(t; u, v) and b(u, u, v) do.
    """
    for node in tree.nodes():
        if names.order_of(node.name) or node.name == "×":
            return True
        is_a_form = names.base_of(node.name).lower() in FORMS or sum(map(names.moves, node.operands)) > 1
        if node.kind == "call" and len(node.operands) > 1 and is_a_form:
            return True
        for factor in node.operands if node.kind == "product" else ():
            sample = names.samples.get(factor.name)
            if factor.name in names.operators or (sample and not frame.is_solution(sample) and is_capital(sample.base)):
                return True
    return False


def _subject(tree: Tree, arguments: list[Argument], names: Names, frame: SchemeFrame, algebra: Algebra) -> Subject:
    """The function's texts, and what the theorems ask of it."""
    bare = replaced(tree, {argument.tree: Tree("letter", name=argument.sequence.key) for argument in arguments})
    has_operator = _has_an_operator(tree, names, frame)
    is_plain_power = tree.kind == "power" and tree.operands[0] == arguments[0].tree
    exponent = algebra.number(tree.operands[1]) if is_plain_power else None
    is_rational = not has_operator and not tree.has_call()
    return Subject(
        "function",
        names.spelled(bare, "text"),
        varies=depends_on_the_time(tree, names) or any(a.sequence.name != frame.solution.name for a in arguments),
        power=int(exponent.p) if exponent is not None and exponent.q == 1 and exponent > 0 else None,
        is_polynomial=is_rational
        and names.samples.keys().isdisjoint(algebra.letters_of(algebra.evaluate(tree).bottom)),
        is_unspecified=tree.kind == "call" and tree.name not in ELEMENTARY,
        has_operator=has_operator,
        at_level=names.spelled(bare, "at_level"),
    )


def as_a_call(tree: Tree, names: Names, frame: SchemeFrame, algebra: Algebra) -> Call:
    """A nonlinear piece as one function of one argument, or a refusal that says why it is none."""
    arguments = _arguments(tree, names, frame, algebra)
    is_function = tree.kind == "call" and (is_function_name(names.base_of(tree.name)) or tree.name.endswith("′"))
    if is_function:
        _judge_nesting(tree, names, frame)
    if not all(argument.has_the_weights_of(arguments[0]) for argument in arguments):
        _refuse_levels(tree, names, algebra)
    _judge_times(tree, arguments[0], names, algebra)
    if frame.step in tree.letters():
        refuse_function_of_the_step(names, names.spelled(tree))
    _judge_sequences(tree, arguments, is_function or (tree.kind == "call" and len(tree.operands) > 1), names, frame)
    subject = _subject(tree, arguments, names, frame, algebra)
    is_plain_call = tree.kind == "call" and len(arguments) == 1 and arguments[0].tree in tree.operands
    name = names.name_with_constants(tree) if is_plain_call else subject.text
    return Call(name, names.spelled(tree), subject, arguments[0])
