"""The calls about multipliers."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from ..errors import InputError
from ..multipliers.annotate import with_enclosures
from ..progress import Progress
from ..proof import Chain, Method, Multiplier, Parametric, Ranges, Search
from ..reading.intervals import read_span
from ..reading.methods import Source, read_mu, read_source
from ..reading.types import IntervalLike, MethodLike, NumberLike, PolynomialLike
from ..reading.values import read_count
from .shared import checked, confirmed, read_choice, read_progress, read_request


def _family(method: MethodLike) -> Callable[[Fraction], Method]:
    return lambda theta: read_source(method, theta).method


def check_weights(method: MethodLike, mu: PolynomialLike, theta_range: IntervalLike) -> Chain | Parametric:
    """Decide whether mu is a multiplier for every θ in a closed interval, for a family that is affine in θ."""
    from ..multipliers.chain import check_interval
    from .parameters import check_for

    low, high = read_span(theta_range)
    if low is None or high is None:
        return check_for(method, mu, "θ", theta_range)
    family, interval = _family(method), (low, high)
    return confirmed(check_interval(family, interval, read_mu(mu, family(interval[0]))))


def find(
    method: MethodLike,
    length: NumberLike | None = None,
    *,
    objective: str = "simple",
    theta: NumberLike | None = None,
    power: NumberLike | None = None,
    order: NumberLike | None = None,
    progress: Progress | None = None,
) -> Search:
    """A multiplier of at most this length, or the proof that there is none.

    Without a length it is a shortest one; for the objective "sum", the best of any length.

    >>> [str(m) for m in find("bdf6").mu]
    ['5/4', '-3/4', '1/4']
    """
    found = read_request(method, theta, power, order).method
    length = None if length is None else read_count(length, "the length", 0, found.steps)
    return _find(found, length, objective, progress)


def _find(method: Method, length: int | None, objective: str, progress: Progress | None) -> Search:
    from ..multipliers.search import OBJECTIVES, find_multiplier

    objective = read_choice(objective, "objective", OBJECTIVES)
    search = confirmed(find_multiplier(method, length, objective, read_progress(progress)))
    return replace(search, multiplier=search.multiplier and with_enclosures(search.multiplier))


def find_weights(
    method: MethodLike, theta_range: IntervalLike, length: NumberLike | None = None, *, progress: Progress | None = None
) -> Chain | Parametric | Search:
    """A chain of multipliers that covers an interval or half-line of θ, or the proof that one θ in it has none."""
    from ..multipliers.chain import find_chain, require_affine
    from ..multipliers.parameter import find_half_line
    from ..reading.parameters import read_family

    build, (low, high) = _family(method), read_span(theta_range)
    if low is None:
        raise InputError("the weights have no lower end, but WSBDF methods need theta > 0; give a number")
    steps = build(low).steps
    length = steps if length is None else read_count(length, "the length", 0, steps)
    if high is not None:
        return confirmed(find_chain(build, (low, high), length, read_progress(progress)))
    require_affine(build, (low, low + 1))
    return confirmed(
        find_half_line(build, read_family(method, "θ", None, None, None)[0], low, length, read_progress(progress))
    )


def ranges(
    method: MethodLike,
    length: NumberLike,
    *,
    theta: NumberLike | None = None,
    power: NumberLike | None = None,
    order: NumberLike | None = None,
    progress: Progress | None = None,
) -> Ranges:
    """The infimum and supremum of each μ_j over the multipliers of at most this length, each to 1e-8."""
    from ..multipliers.search import find_ranges

    found = read_request(method, theta, power, order).method
    return confirmed(find_ranges(found, read_count(length, "the length", 1, found.steps), read_progress(progress)))


def given_or_found(source: Source, progress: Progress | None = None) -> Multiplier | Search:
    """The multiplier that was given or can be found; otherwise the refutation."""
    if source.mu is not None:
        return checked(source.method, source.mu)
    search = _find(source.method, None, "simple", progress)
    return search.multiplier or search
