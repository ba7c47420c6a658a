"""Find a multiplier or the sharp ranges of its entries, or prove that there is none."""

from collections.abc import Callable
from functools import cache

from ..errors import UndecidedError
from ..exact.circle import roots_inside
from ..exact.polynomials import poly
from ..methods.locus import no_sector
from ..progress import Progress, silent
from ..proof import Combination, Method, Obstruction, Range, Ranges, Search
from .conditions import check_multiplier
from .optimize import extreme, largest_margin, least_sum
from .region import Centre, find_centre, make_region
from .rounding import simple_points

OBJECTIVES = ("simple", "margin", "sum")


def explore(method: Method, length: int, progress: Progress = silent) -> Centre | Obstruction:
    """The centre of the multipliers of at most this length, or the plainest reason why there are none."""
    if evidence := no_sector(method):
        return Obstruction(length, "not-a0-stable", evidence)
    if not roots_inside(poly(method.beta), method.steps):
        return Obstruction(length, "not-damped", None)
    if method.alpha[0] == 0 and length < method.steps:
        return Obstruction(length, "common-root", None)
    found = find_centre(make_region([method], length, progress))
    return Obstruction(length, "combination", found) if isinstance(found, Combination) else found


def shortest(explored: Callable[[int], Centre | Obstruction], length: int) -> tuple[int, Obstruction | None]:
    """From a length that has a centre, the least such length, and the obstruction just below it."""
    too_short, shorter = -1, None
    while length - too_short > 1:
        middle = (length + too_short) // 2
        try:
            found = explored(middle)
        except UndecidedError:
            found = None  # a longer multiplier is still an answer, only without the proof that it is shortest
        if isinstance(found, Centre):
            length = middle
        else:
            too_short, shorter = middle, found
    return length, shorter


def find_multiplier(
    method: Method, length: int | None = None, objective: str = "simple", progress: Progress = silent
) -> Search:
    """Without a length: a shortest multiplier, except that the least sum is taken over all lengths."""
    explored = cache(lambda k: explore(method, k, progress))
    shorter = None
    if length is None:
        length = method.steps
        if objective != "sum" and isinstance(explored(length), Centre):
            length, shorter = shortest(explored, length)
    centre = explored(length)
    if isinstance(centre, Obstruction):
        return Search("refuted", method, length, None, centre, None)
    if objective == "margin" or (objective == "sum" and length):
        best, optimum = least_sum(centre) if objective == "sum" else largest_margin(centre)
        return Search("proved", method, length, best, shorter, optimum)
    for mu in simple_points(centre):
        if multiplier := check_multiplier(method, mu):
            return Search("proved", method, length, multiplier, shorter, None)
    raise UndecidedError("every μ tried that meets the circle conditions shares a root with α or β")


def find_ranges(method: Method, length: int, progress: Progress = silent) -> Ranges:
    centre = explore(method, length, progress)
    if isinstance(centre, Obstruction):
        return Ranges("refuted", method, length, (), centre)
    ranges: list[Range] = []
    for j in range(1, length + 1):
        known = (ranges[-1].inf, ranges[-1].sup) if ranges else ()
        ranges.append(Range(extreme(centre, j, 1, known), extreme(centre, j, -1, known)))
    return Ranges("proved", method, length, tuple(ranges), None)
