"""The call about variable steps."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from ...checker import MAX_VARIABLE_STEPS
from ...errors import Hint, InputError, quoted, warn
from ...methods.locus import judge_point
from ...methods.method import explicit_order
from ...methods.method import order as order_of
from ...methods.uneven import as_a_record, order_of_forcing
from ...progress import Progress
from ...proof import Enclosure, Method, Variable, verdict_of
from ...proof.origin import unmarked
from ...reading.fitting.parabolic import fit_parabolic
from ...reading.hints import with_hints
from ...reading.intervals import read_span
from ...reading.methods import is_name, read_entries
from ...reading.schemes.grid import GridSpelling
from ...reading.schemes.variable import PastedOnGrid, read_on_grid
from ...reading.schemes.variable_advice import advice, order_text
from ...reading.types import IntervalLike, MethodLike, NumberLike
from ...report.words.assumptions import parabolic_assumptions
from ..shared import assuming, confirmed, read_progress, read_request

_COVERED = (
    f"variable steps are covered for methods with q steps and order q, for q from 2 to {MAX_VARIABLE_STEPS}, such as "
    "bdf3 and wsbdf7, but not for those of Adams. Adams methods are zero-stable on any grid. To have that proved, or "
    "the order of any method on every grid, paste its formula with variable steps, as in "
    "'y_{n+1} = y_n + h_n((1 + ω/2)f_n - (ω/2)f_{n-1})'"
)
_WIDEST = 10**6  # of a ratio and its inverse


def _not_covered(method: Method) -> str | None:
    q, order = method.steps, order_of(method)
    if q > MAX_VARIABLE_STEPS:
        return f"the method has {q} steps, which is past the limit of {MAX_VARIABLE_STEPS}"
    if q == 1:
        return "the method has one step, so it sees no ratio of steps"
    if not any(method.alpha[:-2]) and not sum(method.alpha):
        return "this is an Adams method, whose usual variable-step form keeps alpha"
    if order != q or not sum(method.beta):
        return f"the method has {q} steps and order {order}" if order != q else "the method has beta(1) = 0"
    return None


def _read_ratios(ratios: IntervalLike) -> Enclosure:
    low, high = read_span(ratios)
    if low is None or high is None or low < Fraction(1, _WIDEST) or high > _WIDEST:
        raise InputError(f"the ratios are {quoted(ratios)}, but both must lie between 1e-6 and 1e6, as in 1/2 and 1.2")
    return low, high


def _read_method(
    spec: MethodLike, theta: NumberLike | None, power: NumberLike | None, order: NumberLike | None
) -> tuple[Method, PastedOnGrid | None]:
    """A formula is tried on a grid first, since at equal steps its ratios would pass for constants of the problem."""
    entries = {} if is_name(spec) else read_entries(spec, theta, power)[0]
    try:
        pasted = read_on_grid(entries["equation"]) if "equation" in entries else None
    except InputError as error:
        with suppress(InputError):  # an h^n may be the solution, and a letter an unknown weight
            return read_request(spec, theta, power, order, fitted=True).method, None
        raise error
    if pasted is None:
        return read_request(spec, theta, power, order, fitted=True).method, None
    entries["equation"] = pasted.at_equal_steps
    return read_request(entries, None, None, order, fitted=True).method, pasted


def _with_hints(method: Method, *hints: str) -> Method:
    for hint in hints:
        warn(hint, Hint)
    return with_hints(method, *hints)


def _orders_to_keep(method: Method) -> list[int]:
    """That of the method at equal steps; and for an explicit half, that of the pair.

    An order past q + 1, as Simpson's rule has, comes from the symmetry of equal steps. No code is expected to keep it.
    """
    order, gamma = min(order_of(method), method.steps + 1), method.problem and method.problem.gamma
    return [order, min(order, explicit_order(method, gamma))] if gamma else [order]


def _is_the_form(pasted: PastedOnGrid, method: Method) -> bool:
    """Whether its implicit half is the form that keeps β. With q steps, the order q on every grid fixes α."""
    formula = pasted.formula
    return not _not_covered(method) and formula.keeps_beta and formula.steps == method.steps == formula.orders[0]


def _how_it_is_read(spelling: GridSpelling) -> str:
    """The choices that an author who meant something else must know of."""
    said = ""
    if spelling.convention:
        said += f". Each step is read as the one that {spelling.convention} at the time with its index"
    if spelling.ratio and spelling.ratio not in spelling.indexed:
        said += f". The letter {spelling.ratio} is read as a ratio of steps, so give a constant another letter"
    return said


def _loss_in_the_weights(pasted: PastedOnGrid, method: Method) -> str | None:
    """What is wrong with a formula that has a lower order on some grid than at equal steps, and how to mend it."""
    formula, wanted = pasted.formula, _orders_to_keep(method)
    if not all(wanted):
        half = "its explicit half" if wanted[0] else "the formula"
        echo = unmarked(method.problem.scheme if method.problem else "")
        return f"{half} is inconsistent even at equal steps. Mend it there first: `method` looks for the slip in {echo}"
    if formula.orders[0] < wanted[0]:
        other = "" if _not_covered(method) else "is not the variable-step form that keeps beta, and "
        loss = f"the formula {other}loses order on an uneven grid: {order_text(formula.alpha, formula.beta)}"
        loss += _how_it_is_read(pasted.spelling)
    elif formula.gamma and formula.orders[1] < wanted[1]:
        loss = f"the explicit half loses order on an uneven grid: {order_text(formula.alpha, formula.gamma)}"
    else:
        return None
    return f"{loss}. {advice(pasted, wanted) or 'Mend its weights for unequal steps'}"


def _order_with_all_terms(pasted: PastedOnGrid) -> tuple[int | None, str | None]:
    """The order on every grid; and what keeps it from being that of the weights, with advice."""
    if pasted.stray_time:
        return None, (
            f"the time {quoted(pasted.stray_time)} has its place among the grid points at equal steps only, so no "
            "order is given. Write it with its index, as in t_{n-1}"
        )
    order, loss = min(pasted.formula.orders), None
    for forcing in pasted.forcings:
        if (lower := order_of_forcing(pasted.formula.alpha, forcing, order)) < order:
            loss = (
                f"the forcing {quoted(forcing.name)} lowers the order on every grid to {lower}. Give it the weights "
                "and the levels of another term, or leave it out"
            )
            order = lower
    return order, loss


def _judged(pasted: PastedOnGrid, method: Method) -> Method:
    """The method with its formula's order. A loss of order is an error, or a hint if the stability theorems hold.

    They do if α and β are the form that keeps β, since they take every other term as a forcing.
    """
    order, loss_elsewhere = _order_with_all_terms(pasted)
    for loss in filter(None, (_loss_in_the_weights(pasted, method), loss_elsewhere)):
        if not _is_the_form(pasted, method):
            raise InputError(loss)
        method = _with_hints(method, loss[0].upper() + loss[1:])
    return replace(method, problem=method.problem and replace(method.problem, grid_order=order))


def _of_its_own_weights(pasted: PastedOnGrid, method: Method, interval: Enclosure | None) -> Variable:
    """The claim on a formula that is not the form that keeps β."""
    formula, method = pasted.formula, _with_hints(method, *pasted.at_equal_steps.left_out)
    verdict = verdict_of(judge_point(method, Fraction(0)).stable) if formula.keeps_alpha else "undecided"
    return Variable(verdict, method, interval, None, None, None, None, as_a_record(formula))


def variable(
    method: MethodLike,
    ratios: IntervalLike | None = None,
    *,
    theta: NumberLike | None = None,
    power: NumberLike | None = None,
    order: NumberLike | None = None,
    progress: Progress | None = None,
) -> Variable:
    """Zero-stability and the parabolic estimate for all step ratios in `ratios`, or else in a wide [1/R, R].

    The form is Σ β_j P′(t_j) = Σ β_j f_j, where P interpolates. A formula with variable steps gets its `grid_order`.
    One that keeps α, as those of Adams do, is decided for any grid. If one loses order, the error gives right weights.

    >>> variable("bdf2", (1, 2)).zero_stable, variable("bdf2", (1, 3)).witness
    (True, (Fraction(3, 1),))
    """
    from ...subjects.variable.analysis import decide_ratios, widest_ratios

    interval = None if ratios is None else _read_ratios(ratios)
    found, pasted = _read_method(method, theta, power, order)
    if pasted:
        found = _judged(pasted, found)
        if not _is_the_form(pasted, found):
            return confirmed(_of_its_own_weights(pasted, found, interval))
    if reason := _not_covered(found):
        raise InputError(f"{reason}; {_COVERED}")
    if found.problem:
        found = assuming(found, parabolic_assumptions(fit_parabolic(found, "variable"), found, on_a_grid=True))
    report = read_progress(progress)
    return confirmed(decide_ratios(found, interval, report) if interval else widest_ratios(found, report))
