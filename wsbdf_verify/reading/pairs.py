"""The explicit half of a pair, and the multiplier of a gradient flow."""

from dataclasses import replace
from fractions import Fraction
from operator import add
from typing import Any

from ..checker import MAX_STEPS
from ..errors import InputError
from ..exact.polynomials import poly, vector
from ..methods.method import explicit_order, extrapolated, order
from ..proof import Method, Vector
from ..proof.notation import number
from ..proof.origin import unmarked
from .methods import Source
from .values import is_polynomial, read_list, read_polynomial

_ONLY_IMPLICIT = "Only the implicit half, alpha and beta, is judged"


def _with_hints(problem: str, method: Method) -> str:
    return " ".join([f"{problem}.", *method.hints]).removesuffix(".")


def read_pair(value: Any, source: Source) -> tuple[Method, Vector]:
    """γ at the scale and the length of the method's α and β; by extrapolation if there is none.

    A method that was not given by lists adapts to γ: it gains older steps, and a named one is scaled to β(1) = 1.
    """
    method, size = source.method, source.method.steps + 1
    if not order(method) or not sum(method.beta):
        problem = "a pair needs a consistent method with beta(1) not 0; `method` shows its order"
        if (
            (read := method.problem)
            and read.gamma
            and order(Method(method.alpha, tuple(map(add, method.beta, read.gamma))))
        ):
            problem = (
                f"the equation has two functions, {unmarked(read.implicit)} and {unmarked(read.explicit)}, and "
                "each half of a pair must be consistent by itself; if they are one function, give both the same name"
            )
        raise InputError(_with_hints(problem, method))
    if value is None:
        return method, extrapolated(method)
    entries = vector(read_polynomial(value)) if is_polynomial(value) else read_list(value)
    if not source.own_lists and size < len(entries) <= MAX_STEPS + 1 and entries[0] and not entries[-1]:
        older, size = (Fraction(0),) * (len(entries) - size), len(entries)
        problem_read = method.problem and replace(method.problem, gamma=None, explicit="")
        method = replace(method, alpha=older + method.alpha, beta=older + method.beta, name="", problem=problem_read)
    scale = sum(method.beta, Fraction(0))
    if source.method.name and sum(entries) == 1:
        method = replace(
            method, alpha=tuple(c / scale for c in method.alpha), beta=tuple(c / scale for c in method.beta)
        )
    # In an equation, either side may hold the slope, so either sign may have been meant.
    is_typed = method.problem is not None and value is method.problem.gamma
    side = -1 if method.from_equation and not is_typed and sum(entries) == -scale else source.sign
    gamma = vector(poly(entries) * side, size)
    if len(gamma) > size or (not is_polynomial(value) and len(entries) not in (1, size - 1, size)):
        raise InputError(
            f"gamma has {len(entries)} coefficients and alpha has {size}; give as many, oldest value first"
        )
    if gamma[-1]:
        raise InputError(f"gamma is implicit, as its last coefficient is {number(gamma[-1])}; it must be 0")
    if sum(gamma) != sum(method.beta):
        sums = (number(sum(part, Fraction(0)) * source.sign) for part in (gamma, method.beta))
        problem = "gamma is not consistent: it adds up to {} and beta to {}; make the two equal".format(*sums)
        raise InputError(_with_hints(problem, method) if is_typed else problem)
    return method, gamma


def unused_gamma(source: Source) -> list[str]:
    """The hint of a call that judges the implicit half alone."""
    problem = source.method.problem
    if source.gamma is None or (problem and problem.gamma and problem.on_grid is not None):  # `variable` judges that
        return []
    try:
        explicit = explicit_order(*read_pair(source.gamma, source))
    except InputError as error:
        reason = str(error).partition(". ")[0]  # without the hints, which the method has already
        return [f"{_ONLY_IMPLICIT}. The gamma that came with it would be refused: {reason}."]
    pair = min(order(source.method), explicit)
    return [f"{_ONLY_IMPLICIT}; `imex` uses gamma. The pair has order {pair}."]


def read_nu(value: Any) -> Vector:
    """(ν_0, ν_1, …), from that list or from the polynomial in the lag."""
    nu = vector(read_polynomial(value))
    if sum(nu) != 1:
        raise InputError(f"nu adds up to {number(sum(nu, Fraction(0)))}, but it must add up to 1; divide it by its sum")
    if len(nu) > MAX_STEPS:
        raise InputError(f"nu has {len(nu)} terms; the limit is {MAX_STEPS}")
    return nu
