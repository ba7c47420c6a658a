"""What the public calls share: reading their input, and putting their proofs to the checker."""

from collections.abc import Iterable
from typing import TypeVar

from ..errors import Hint, InputError, quoted, warn
from ..proof import Claim, Method, Vector
from ..reading.methods import read_mu, read_source, with_hints
from ..reading.types import MethodLike, NumberLike, PolynomialLike

MAX_ACCURACY = 500  # digits of an enclosure or of the heat test
Proof = TypeVar("Proof", bound=Claim)


def confirmed(claim: Proof) -> Proof:
    claim.confirm()
    return claim


def read_choice(value: str, what: str, options: Iterable[str]) -> str:
    if value not in options:
        raise InputError(f"{what} is {quoted(value)}, but it must be one of {', '.join(options)}")
    return value


def _announced(method: Method) -> Method:
    for hint in method.hints:
        warn(hint, Hint)
    return method


def read_method(spec: MethodLike, theta: NumberLike | None, power: NumberLike | None) -> Method:
    """For a call that takes no multiplier."""
    source = read_source(spec, theta, power)
    unused = ["The mu that came with the method is not used here; `check` and `energy` use it."]
    return _announced(source.method if source.mu is None else with_hints(source.method, *unused))


def read_with_mu(
    spec: MethodLike, mu: PolynomialLike | None, theta: NumberLike | None, power: NumberLike | None
) -> tuple[Method, Vector | None]:
    source = read_source(spec, theta, power)
    found = source.method
    if mu is not None and source.mu is not None:
        found = with_hints(found, "The mu that came with the method is not used, since another is given.")
    mu = source.mu if mu is None else mu
    entries = None if mu is None else read_mu(mu, found)
    return _announced(found), entries
