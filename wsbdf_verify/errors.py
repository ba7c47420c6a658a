"""The two ways in which a call ends without a verdict of proved or refuted, and warnings."""

import sys
import warnings
from collections.abc import Iterable
from types import FrameType


class InputError(ValueError):
    """Bad input. The message gives the value, the rule and the fix."""


class UndecidedError(RuntimeError):
    """The question is well posed, but neither a proof nor a refutation was found. The message says why."""


class Hint(UserWarning):
    """The input was accepted, but it may not be what was meant, or a part of it was left out."""


def warn(message: str, category: type[Warning] = RuntimeWarning) -> None:
    """A warning that points at the caller's own line."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith(f"{__package__}."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def quoted(value: object) -> str:
    """User input for an error message: short, and with control characters escaped."""
    try:
        text = repr(value.strip() if isinstance(value, str) else value)
    except ValueError:  # Python refuses to print very long integers
        return "a very long number"
    return text if len(text) <= 70 else f"{text[:50]}...{text[-15:]}"


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message, with the known word that this one is probably a misspelling of. Empty if none is near."""
    from difflib import get_close_matches

    word, words = word[:40].lower(), list(known)
    swapped = [other for other in words if sorted(other) == sorted(word)]  # difflib finds a short one too far
    near = swapped or get_close_matches(word, words, n=1, cutoff=0.75)
    return f"; did you mean {near[0]}?" if near else ""
