"""What the public calls share: reading their input, and putting their proofs to the checker."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import TypeVar

from ..errors import Hint, InputError, quoted, suggestion, warn
from ..multipliers.annotate import with_enclosures
from ..multipliers.conditions import check_multiplier
from ..progress import Progress, silent
from ..proof import Claim, Method, Multiplier, Vector
from ..reading.hints import with_hints
from ..reading.methods import Source, read_mu, read_source
from ..reading.pairs import read_pair, unused_gamma
from ..reading.types import MethodLike, NumberLike, PolynomialLike

MAX_PROGRAM_STEPS = 10  # up to which the semidefinite program for an estimate is tried
MAX_ACCURACY = 500  # digits of an enclosure or of the heat test
Proof = TypeVar("Proof", bound=Claim)


def confirmed(claim: Proof) -> Proof:
    claim.confirm()
    return claim


def read_choice(value: str, what: str, options: Collection[str]) -> str:
    if value not in options:
        raise InputError(
            f"{what} is {quoted(value)}, but it must be one of {', '.join(options)}{suggestion(str(value), options)}"
        )
    return value


def read_progress(progress: Progress | None) -> Progress:
    if progress and not callable(progress):
        raise InputError(
            f"progress is {quoted(progress)}, but it must be a function that takes a line of text; pass progress=print"
        )
    return progress or silent


def read_request(
    spec: MethodLike,
    theta: NumberLike | None,
    power: NumberLike | None,
    order: NumberLike | None,
    *,
    fitted: bool = False,
    any_rows: bool = False,
    **given: PolynomialLike | None,
) -> Source:
    """The method, with the `mu` and `gamma` that the call takes. What else came with it is named in a hint.

    A call that has the scheme `fitted` to a theorem uses its forcings too. With `any_rows`, it takes any list of terms.
    """
    source = read_source(spec, theta, power, order, any_rows)
    hints = [] if fitted or any_rows else list(source.left_out)
    if "gamma" not in given:
        hints += unused_gamma(source)
    if "mu" not in given and source.mu is not None:
        hints.append("The mu that came with the method is not used here; `check`, `energy` and `imex` use it.")
    for name, value in given.items():
        if value is not None:
            if getattr(source, name) is not None:
                hints.append(f"The {name} that came with the method is not used, since another is given.")
            source = replace(source, mu=value) if name == "mu" else replace(source, gamma=value)
    method, gamma = read_pair(source.gamma, source) if "gamma" in given else (source.method, None)
    found = with_hints(method, *hints)
    mu = read_mu(source.mu, found) if "mu" in given and source.mu is not None else None
    for hint in found.hints:
        warn(hint, Hint)
    return Source(found, mu, gamma)


def assuming(method: Method, sentences: Iterable[str]) -> Method:
    """A pasted method, with what a theorem needs of its letters. The sentences are in the notation of a document."""
    return replace(method, problem=method.problem and replace(method.problem, assumptions=tuple(sentences)))


def checked(method: Method, mu: Vector) -> Multiplier:
    return with_enclosures(confirmed(check_multiplier(method, mu)))
