"""What every proof has: a verdict, a certificate, and the method that it is about."""

import os
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from .. import checker
from ..errors import InputError, UndecidedError
from ..files import write_atomically
from ..loading import VIEWS
from .encoding import encode, layout, version_for
from .origin import Problem, Repair, Solving, unmarked

Vector = tuple[Fraction, ...]  # as a polynomial: the constant coefficient first
Matrix = tuple[Vector, ...]
Enclosure = tuple[Fraction, Fraction]
Span = tuple[Fraction | None, Fraction | None]  # a closed interval; None is an infinite end
Verdict = Literal["proved", "refuted", "undecided"]  # only variable steps leave a claim undecided


@dataclass(frozen=True)
class Method:
    """The method Σ α_j y^(n+j) = τ Σ β_j f^(n+j), oldest value first, with α_q > 0."""

    alpha: Vector
    beta: Vector
    name: str = field(default="", compare=False)
    hints: tuple[str, ...] = field(default=(), compare=False)
    from_equation: bool = field(default=False, compare=False)
    problem: Problem | None = field(default=None, compare=False)
    solving: Solving | None = field(default=None, compare=False)
    repair: Repair | None = field(default=None, compare=False)

    @property
    def steps(self) -> int:
        return len(self.alpha) - 1


@dataclass(frozen=True)
class Claim:
    """A statement, the verdict on it and the evidence for that verdict."""

    verdict: Verdict

    @property
    def proved(self) -> bool:
        return self.verdict == "proved"

    @property
    def hints(self) -> tuple[str, ...]:
        """What may be amiss with the input, and what was left out of it."""
        method: Method | None = getattr(self, "method", None) or getattr(self, "start", None)
        return method.hints if method else ()

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What the theorem needs of the letters of a pasted scheme. Empty if there is no such scheme, or no theorem."""
        method: Method | None = getattr(self, "method", None)
        problem = method.problem if method and self._has_theorem else None
        return tuple(map(unmarked, problem.assumptions)) if problem else ()

    @property
    def _has_theorem(self) -> bool:
        """Whether the theorem that the assumptions are for is proved."""
        return self.proved

    def __bool__(self) -> bool:
        # Without this, `if check(...)` would be true of a refutation.
        return self.proved

    def certificate(self) -> str:
        """The JSON text that `recheck` reads."""
        claim = encode(self)
        return layout({"format": checker.FORMAT, "version": version_for(claim), "claim": claim}) + "\n"

    def confirm(self) -> list[str]:
        """Put the proof to the independent checker, and return the statement that it proved."""
        try:
            return checker.check({"format": checker.FORMAT, "version": checker.VERSION, "claim": encode(self, None)})
        except checker.TooLarge as error:
            raise InputError(f"the proof is {error}; use a lower degree or shorter numbers") from None
        except checker.Rejected as error:
            raise UndecidedError(f"the checker rejects this proof: {error}") from None

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the certificate, once the checker has accepted the very bytes."""
        data = self.certificate().encode()
        try:
            checker.check_bytes(data)
        except checker.TooLarge as error:
            raise InputError(f"the certificate would be {error}; use shorter numbers, or do not save it") from None
        write_atomically(path, data)

    def _repr_markdown_(self) -> str:
        return VIEWS["markdown"](self)

    def __str__(self) -> str:
        return VIEWS["text"](self)

    def __repr__(self) -> str:
        method: Method | None = getattr(self, "method", None)
        about = "" if method is None else f" for {method.name[:40] or f'a {method.steps}-step method'}"
        return f"<{type(self).__name__}{about}: {self.verdict}>"


def verdict_of(holds: bool) -> Verdict:
    return "proved" if holds else "refuted"
