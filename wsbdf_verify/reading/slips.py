"""A likely slip in a formula, in words.

A *position* is that of one weight: its half, alpha or beta, and its level. methods/repair.py lists the changes.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from flint import fmpq

from ..exact.polynomials import fraction
from ..methods.families import name_of
from ..methods.method import order
from ..methods.repair import Change, Mended, Position, is_classical, repairs
from ..proof import Method, rational_text
from ..proof.notation import number
from ..proof.origin import Repair, unmarked


@dataclass(frozen=True)
class Wording:
    """How an equation names its values and slopes. The level 0 of the method is index + oldest."""

    solution: str
    slope: str
    index: str
    oldest: int
    has_a_value_twice: bool


def _name(position: Position, wording: Wording | None) -> str:
    """A weight's position as the user would say it: "y at n+1" in an equation, and "alpha_2" in lists."""
    half, level = position
    if wording is None:
        return f"{half}_{level}" if level >= 0 else f"an entry {-level} before {half}_0"
    offset = wording.oldest + level
    place = f"{wording.index}{offset:+}" if wording.index and offset else wording.index or str(offset)
    return f"{unmarked(wording.solution if half == 'alpha' else wording.slope)} at {place}"


def _condition(change: Change, method: Method, wording: Wording | None, sign: int) -> str:
    """The change in words, to follow "if". `sign` restores the user's own signs."""
    first, last = next(iter(change.new)), next(reversed(change.new))
    old, new = change.old[first], change.new[first]
    one, other = _name(first, wording), _name(last, wording)
    half, _ = first
    row = method.alpha if half == "alpha" else method.beta
    denominator = lcm(*(weight.denominator for weight in row))

    def shown(weight: fmpq) -> str:
        """Over the denominator that its row has, as such formulas are printed."""
        top = fraction(weight * sign) * denominator
        is_printed_so = top and top.denominator == 1 and denominator > 3 and abs(top) != denominator
        return f"{number(top)}/{number(Fraction(denominator))}" if is_printed_so else number(top / denominator)

    match change.kind:
        case "value" if new == -old:
            return f"the weight {shown(old)} of {one} had the other sign"
        case "value":
            return f"the weight of {one} were {shown(new)}, and not {shown(old)}"
        case "index":
            return f"the weight {shown(old)} stood with {other}, and not with {one}: an index is wrong"
        case "share":
            return f"a weight {shown(old - new)} stood with {other}, and not with {one}: an index is wrong"
        case "swap":
            return f"the weights of {one} and {other} were swapped"
        case "sizes":
            return f"the weights of {one} and {other} were swapped, and their signs stayed in place"
        case "bracket":
            return f"the bracket that holds both {one} and {other} had the other sign"
    group = "all slopes" if half == "beta" else "all values but the newest"
    if new == -old:
        return f"the weights of {group} had the other sign"
    return f"the weights of {group} had the common factor {number(fraction(new / old))}"


def _result(mended: Mended) -> str:
    return f"{mended.name} (order {mended.order})" if mended.name else f"a method of order {mended.order}"


def likely_repair(method: Method, wording: Wording | None, sign: int, explained: int) -> Repair | None:
    """The likeliest repair and its sentence, or None. Without a `wording`, the method was given by its lists.

    Up to the order `explained`, rounding or reversed lists are the likelier cause, unless the result is well known.
    `sign` is −1 if the user's weights are the negatives of the method's.
    """
    found = repairs(method, wording is not None and wording.has_a_value_twice)
    if not found:
        return None
    best, *others = found
    if best.order <= explained and not is_classical(best.name):
        return None
    sentence = f"It would be {_result(best)} if {_condition(best.change, method, wording, sign)}."
    if wording and best.change.kind in ("value", "index", "share"):
        sentence += " Weights are counted with the values on the left, and the slopes on the right."
    if others:
        count = "Another change fits too" if len(others) == 1 else f"{len(others)} other changes fit too, such as this"
        sentence += f" {count}: {_result(others[0])}, if {_condition(others[0].change, method, wording, sign)}."
    return Repair(sentence, best.method.alpha, best.method.beta, best.order)


def rounding_repair(typed: Method, exact: Method, wording: Wording | None, sign: int) -> Repair:
    """The repair that puts exact weights for rounded ones. It lists those that change, with the user's own signs."""
    name, p = name_of(exact), order(exact)
    changed = [
        [new * sign for old, new in zip(was, now) if old != new][:: -1 if wording else 1]
        for was, now in ((typed.alpha, exact.alpha), (typed.beta, exact.beta))
    ]
    fractions = ", ".join(rational_text(weight) for half in changed for weight in half)
    result = f"be {name}" if name else "have that order"
    sentence = (
        f"The method is within rounding of one of order {p}: it would {result} with {fractions} for the decimals."
    )
    return Repair(sentence, exact.alpha, exact.beta, p)
