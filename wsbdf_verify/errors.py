"""The two ways in which a call ends without a verdict of proved or refuted, and warnings."""

import sys
import warnings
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
