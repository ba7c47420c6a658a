"""Rule 2 for a name before a bracket: whether it is a factor, a coefficient such as a(x), or a function."""

from dataclasses import replace

from ...errors import quoted
from ...proof.origin import plain_name
from ...proof.terms import Operator
from .. import conventions as usual
from ..algebra import Algebra
from ..syntax import Tree
from .combinations import combination
from .frame import SchemeFrame, refuse_function_of_the_step
from .glyphs import as_a_product, glyph_text, leading_call, marks_of
from .names import Names


def with_coefficients(tree: Tree, names: Names, step: str) -> Tree:
    """The tree without calls of constants: a(1 − θ) is a product, and a(x) or sin(θ) one coefficient.

    The step and a letter of the weights are factors before any bracket.
    """
    if call := leading_call(tree):
        if call.name == step or plain_name(call.name) in names.weights:
            return with_coefficients(as_a_product(tree), names, step)
        base, first = names.base_of(call.name), call.operands[0]
        is_of_a_place = first.kind == "letter" and names.base_of(first.name) in (*usual.COORDINATES, usual.TIMES[0])
        if not names.moves(call) and (names.order_of(call.name) or not (is_of_a_place or base in usual.ELEMENTARY)):
            _judge_constants(call, names, step)
            return with_coefficients(as_a_product(tree), names, step)
    if tree.kind != "call" or names.moves(tree):
        return replace(tree, operands=tuple(with_coefficients(operand, names, step) for operand in tree.operands))
    _judge_constants(tree, names, step)
    letters = tuple(letter for argument in tree.operands for letter in argument.letters())
    if not letters or not names.weights.isdisjoint(map(plain_name, letters)):
        names.fail(f"{quoted(names.spelled(tree))} is taken for a weight, but weights are rational; write a fraction")
    varies = any(letter in usual.TIMES for letter in letters)
    return names.add_operator(Operator(names.spelled(tree, "text"), varies=varies, letters=letters))


def _judge_constants(call: Tree, names: Names, step: str) -> None:
    """Refuse a call of constants that is an error term, a function of the step, or a function of a marked value."""
    for letter in (letter for argument in call.operands for letter in argument.letters()):
        if letter == step and call.name == usual.ERROR_TERM:
            names.refuse(f"{quoted(names.spelled(call))} is taken for an error term", "leave that term out")
        if letter == step:
            refuse_function_of_the_step(names, names.spelled(call))
        if letter in names.constants and marks_of(names.constants[letter]):
            names.refuse_marked(glyph_text(names.constants[letter]))


def is_a_product(tree: Tree, names: Names, frame: SchemeFrame, algebra: Algebra) -> bool:
    """Whether name(values), or a power of that, has a factor for its name. If not, the name is a function.

    Structure decides first. It is a factor in a(u^n)^3, and wherever the bracket is no combination of the solution, as
    in S(u^{n+1} − u^n). Then the table: A(u^n) and ε(2u^n − u^{n−1}) are products, and B(u^n) is a function. A name
    that the table calls a function, or that has a prime, is always one.
    """
    call = leading_call(tree)
    if call is None or call.name not in names.constants:
        return False
    base = names.base_of(call.name)
    if usual.is_function_name(base) or names.constants[call.name].primes:
        return False
    argument = combination(call.operands[0], frame.step, names, algebra)
    if tree.kind == "power" or argument is None or argument.sequence.name != frame.solution.name:
        return True
    return (
        base in usual.LINEAR or names.order_of(call.name) > 0 or (base in usual.CONSTANTS and len(argument.weights) > 1)
    )
