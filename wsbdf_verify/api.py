"""The public calls. Each proof that they return has passed the independent checker.

A `method` is a name such as "bdf6", a TOML or JSON file, a pair (alpha, beta), a NodePy method or a `Method`. Numbers
are ints, Fractions, strings or SymPy rationals; a float is read as the shortest decimal that identifies it. A module
that is slow to load is imported by the call that needs it.
"""

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING, Any, TypeVar

from . import checker, proof
from .errors import Hint, InputError, quoted, warn
from .exact.enclosures import outward
from .exact.polynomials import enclosure, rational
from .exact.positivity import decide
from .exact.reading import read_complex, read_interval, read_list, read_polynomial
from .exact.roots import real_roots
from .methods.families import name_of
from .methods.hints import likely_slips
from .methods.reading import read_count, read_mu, read_source, with_hints
from .multipliers.annotate import with_enclosures, with_minimum
from .multipliers.conditions import check_multiplier
from .proof import Chain, Claim, Energy, Method, Multiplier, Positivity, Ranges, Search, Stability, Vector

if TYPE_CHECKING:
    from .paper.ledger import Ledger
    from .solver.heat import HeatTest
    from .solver.integrate import Solution
    from .solver.scheme import Scheme, Unverified

MAX_ACCURACY = 500  # digits of an enclosure or of the heat test
MAX_HEAT_STEPS = 100_000
Proof = TypeVar("Proof", bound=Claim)
Progress = Callable[[str], None] | None


def _confirmed(claim: Proof) -> Proof:
    claim.confirm()
    return claim


def _reporter(progress: Progress) -> Callable[[str], None]:
    return progress or (lambda _: None)


def _choice(value: str, what: str, options: Iterable[str]) -> str:
    if value not in options:
        raise InputError(f"{what} is {quoted(value)}, but it must be one of {', '.join(options)}")
    return value


def _announced(method: Method) -> Method:
    for hint in method.hints:
        warn(hint, Hint)
    return method


def _read_method(spec: Any, theta: Any, power: Any) -> Method:
    """For a call that takes no multiplier."""
    source = read_source(spec, theta, power)
    unused = ["The mu that came with the method is not used here; `check` and `energy` use it."]
    return _announced(source.method if source.mu is None else with_hints(source.method, *unused))


def _read_with_mu(spec: Any, mu: Any, theta: Any, power: Any) -> tuple[Method, Vector | None]:
    source = read_source(spec, theta, power)
    found = source.method
    if mu is not None and source.mu is not None:
        found = with_hints(found, "The mu that came with the method is not used, since another is given.")
    mu = source.mu if mu is None else mu
    entries = None if mu is None else read_mu(mu, found)
    return _announced(found), entries


def _family(method: Any) -> Callable[[Fraction], Method]:
    return lambda theta: read_source(method, theta).method


def positive(polynomial: Any, on: Any = (-1, 1), *, allow_zero: bool = False, digits: int = 12) -> Positivity:
    """Decide p > 0, or p ≥ 0 with `allow_zero`, on a closed interval; enclose the minimum to 10^−digits.

    >>> positive("x^2 - x + 1/4").witness
    Fraction(1, 2)
    """
    p, (low, high) = read_polynomial(polynomial), map(rational, read_interval(on))
    tolerance = rational(Fraction(1, 10 ** read_count(digits, "digits", 1, MAX_ACCURACY)))
    claim = with_minimum(_confirmed(decide(p, low, high, strict=not allow_zero)), tolerance)
    if not p:
        return claim
    roots = [] if claim.proved and claim.strict else real_roots(p, low, high, tolerance / 2)
    return replace(claim, roots=tuple(enclosure(*outward(*root, tolerance)) for root in roots))


def check(method: Any, mu: Any = None, *, theta: Any = None, power: Any = None) -> Multiplier:
    """Decide whether mu = (μ_1, μ_2, …) is a multiplier of the method (Definition 3.1).

    >>> check("bdf3", [0.0836]).verdict, check("bdf3", [0.0835]).failed
    ('proved', ('P',))
    """
    found, entries = _read_with_mu(method, mu, theta, power)
    if entries is None:
        raise InputError("no multiplier is given; pass mu, as in --mu 1.6,-1.6,1.1,-0.3, or let `find` look for one")
    return _check(found, entries)


def _check(method: Method, mu: Vector) -> Multiplier:
    return with_enclosures(_confirmed(check_multiplier(method, mu)))


def check_weights(method: Any, mu: Any, theta_range: Any) -> Chain:
    """Decide whether mu is a multiplier for every θ in a closed interval, for a family that is affine in θ."""
    from .multipliers.chain import check_interval

    family, interval = _family(method), read_interval(theta_range)
    return _confirmed(check_interval(family, interval, read_mu(mu, family(interval[0]))))


def method(
    method: Any, *, theta: Any = None, power: Any = None, digits: int = 10, points: Iterable[Any] = ()
) -> Stability:
    """Order, zero-stability, the A(φ) angle to 10^−digits degrees, and whether each complex point is stable.

    >>> float(method("bdf6").angle[0]), method("leapfrog", points=["i/2"]).points[0].stable
    (17.83977779224, True)
    """
    from .methods.stability import analyze

    asked = [
        read_complex(z) for z in (points if isinstance(points, Iterable) and not isinstance(points, str) else [points])
    ]
    accuracy = read_count(digits, "digits", 1, MAX_ACCURACY)
    return _confirmed(analyze(_read_method(method, theta, power), accuracy, asked))


def find(
    method: Any,
    length: Any = None,
    *,
    objective: str = "simple",
    theta: Any = None,
    power: Any = None,
    progress: Progress = None,
) -> Search:
    """A multiplier of at most this length, or the proof that there is none.

    Without a length it is a shortest one; for the objective "sum", the best of any length.

    >>> [str(m) for m in find("bdf6").mu]
    ['5/4', '-3/4', '1/4']
    """
    found = _read_method(method, theta, power)
    length = None if length is None else read_count(length, "the length", 0, found.steps)
    return _find(found, length, objective, progress)


def _find(method: Method, length: int | None, objective: str, progress: Progress) -> Search:
    from .multipliers.search import OBJECTIVES, find_multiplier

    objective = _choice(objective, "objective", OBJECTIVES)
    search = _confirmed(find_multiplier(method, length, objective, _reporter(progress)))
    return replace(search, multiplier=search.multiplier and with_enclosures(search.multiplier))


def find_weights(method: Any, theta_range: Any, length: Any = None, *, progress: Progress = None) -> Chain | Search:
    """A chain of multipliers that covers a closed interval of θ, or the proof that one θ in it has none."""
    from .multipliers.chain import find_chain

    family, interval = _family(method), read_interval(theta_range)
    steps = family(interval[0]).steps
    length = steps if length is None else read_count(length, "the length", 0, steps)
    return _confirmed(find_chain(family, interval, length, _reporter(progress)))


def ranges(method: Any, length: Any, *, theta: Any = None, power: Any = None, progress: Progress = None) -> Ranges:
    """The infimum and supremum of each μ_j over the multipliers of at most this length, each to 1e-8."""
    from .multipliers.search import find_ranges

    found = _read_method(method, theta, power)
    return _confirmed(find_ranges(found, read_count(length, "the length", 1, found.steps), _reporter(progress)))


def _multiplier(method: Any, mu: Any, theta: Any, power: Any, progress: Progress = None) -> Multiplier | Search:
    """The multiplier that was given or can be found; otherwise the refutation."""
    found, entries = _read_with_mu(method, mu, theta, power)
    if entries is not None:
        return _check(found, entries)
    search = _find(found, None, "simple", progress)
    return search.multiplier or search


def energy(
    method: Any, mu: Any = None, *, theta: Any = None, power: Any = None, progress: Progress = None
) -> Energy | Multiplier | Search:
    """The G-matrices and the constant of Theorem 1.1, or the refutation if there is no multiplier to build them on.

    >>> [[str(4 * g) for g in row] for row in energy("bdf2", [0]).main.matrix]
    [['1', '-2'], ['-2', '5']]
    """
    from .multipliers.energy import energy_estimate
    from .solver.watch import worst_ratio

    found = _multiplier(method, mu, theta, power, progress)
    if not isinstance(found, Multiplier) or not found.proved:
        return found
    return replace(_confirmed(energy_estimate(found, _reporter(progress))), observed=worst_ratio(found.method))


def scheme(method: Any = "wsbdf7", mu: Any = None, *, theta: Any = None, power: Any = None) -> "Scheme":
    """A verified scheme for `solve`, from a method or from a proved result of `check`, `find` or `energy`."""
    from .solver.scheme import Scheme

    if isinstance(method, Claim) and any(option is not None for option in (mu, theta, power)):
        warn("mu, theta and power are not used, since a proof holds its own method and multiplier.", Hint)
    found = method if isinstance(method, Claim) else _multiplier(method, mu, theta, power)
    proved = found.multiplier if isinstance(found, Search | Energy) else found
    if isinstance(proved, Multiplier) and proved:
        return Scheme(proved)
    if isinstance(found, Multiplier):
        why = "this mu is not a multiplier; `check` says why, and scheme(method) looks for one"
    elif not isinstance(found, Search):
        why = f"a {type(found).__name__} proof is not one method's multiplier; pass the method, or a result of `find`"
    elif found.length < found.method.steps:
        why = f"no multiplier has length {found.length} or less; scheme(method) tries every length"
    else:
        why = "this method has no multiplier; `find` says why, and unverified(method) asks to run it all the same"
    raise InputError(f"no verified scheme: {why}")


def unverified(method: Any, *, theta: Any = None, power: Any = None) -> "Unverified":
    """The explicit request that `solve` run a method without any proof."""
    from .solver.scheme import Unverified

    return Unverified(_read_method(method, theta, power))


@cache
def _paper_scheme() -> "Scheme":
    from .paper.printed import Paper

    return scheme(Paper.read().multiplier)


def _as_scheme(choice: Any) -> "Scheme | Unverified":
    from .solver.scheme import Scheme, Unverified

    if choice is None:
        return _paper_scheme()
    return choice if isinstance(choice, Scheme | Unverified) else scheme(choice)


def solve(
    A: Any,
    f: Callable[[float], Any] | None,
    u0: Any,
    t_span: tuple[float, float],
    steps: int,
    *,
    M: Any = None,
    scheme: Any = None,
    start: Any = None,
    t_eval: Any = None,
    callback: Callable[[float, Any], object] | None = None,
    linear_solver: Callable[[float], Callable[[Any], Any]] | None = None,
    energy: bool = False,
    start_steps: int | None = None,
) -> "Solution":
    """Integrate M u′ + A u = f(t) in equal steps, by default with WSBDF7 at θ = 3. See docs/solver.md.

    >>> float(solve([[1.0]], None, [1.0], (0, 1), 40).y[0, -1].round(9))
    0.367879441
    """
    from .solver.integrate import integrate

    chosen = _as_scheme(scheme)
    return integrate(chosen, A, M, f, u0, t_span, steps, start, t_eval, callback, linear_solver, energy, start_steps)


def heat(
    theta: Any = None, steps: Any = None, *, boundary: str = "periodic", norm: str = "l2", digits: Any = None
) -> "HeatTest":
    """Example 8.1 for these weights and numbers of steps, by default those of the paper's table."""
    from .paper.printed import Paper
    from .paper.section8 import run_example
    from .solver.heat import BOUNDARIES, NORMS

    paper = Paper.read()
    return run_example(
        paper,
        None if theta is None else read_list(theta),
        None if steps is None else [read_count(str(n), "steps", paper.q, MAX_HEAT_STEPS) for n in read_list(steps)],
        _choice(boundary, "boundary", BOUNDARIES),
        _choice(norm, "norm", NORMS),
        None if digits is None else read_count(digits, "digits", 15, MAX_ACCURACY),
    )


def verify_paper(*ids: str) -> "Ledger":
    """The ledger of the paper's claims with these ids, or of all."""
    from .paper.ledger import run_ledger

    return run_ledger(ids)


def recheck(path: str | os.PathLike[str]) -> list[str]:
    """The statement that a certificate file proves. Raises `Rejected`, with the reason, if it does not."""
    return checker.check_bytes(_read(path))


def load(path: str | os.PathLike[str]) -> Claim:
    """The proof object in a certificate file. Raises `Rejected` unless the checker accepts it."""

    def annotated(found: Method) -> Method:
        slips = likely_slips(found)
        return with_hints(found, *slips) if slips and not name_of(found) else found

    return proof.decode(_read(path), cache(annotated))


def _read(path: str | os.PathLike[str]) -> bytes:
    try:
        return checker.read(path)
    except OSError as error:
        raise InputError(f"cannot read {quoted(os.fspath(path))}: {error.strerror}; name a certificate file") from None


def export(claim: Claim | str | os.PathLike[str], to: str, *, fragment: bool = False) -> str:
    """A proof object or a certificate file as "latex" (a document, or a fragment to \\input) or as "coq"."""
    from .report import coq, latex, views
    from .report.document import PAPER

    to = _choice(to, "the format", ("latex", "coq"))
    if fragment and to != "latex":
        raise InputError("only LaTeX comes as a fragment; leave that option out for Coq")
    claim = _confirmed(claim) if isinstance(claim, Claim) else load(claim)
    if to == "coq":
        return coq.export(claim)
    lemma = latex.lemma(views.document(claim, PAPER))
    return lemma if fragment else latex.PREAMBLE + lemma + latex.ENDING
