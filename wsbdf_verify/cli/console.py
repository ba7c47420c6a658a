"""Standard output and standard error."""

import json
import locale
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO

from ..errors import InputError, UndecidedError, quoted
from ..report.text import to_ascii

_QUIET_SECONDS = 2


class OutputError(Exception):
    """Standard output cannot take the answer."""


def ascii_only(stream: TextIO | None = None) -> bool:
    """Python turns the C locale into UTF-8 by itself, so the stream's encoding alone does not tell."""
    encoding = getattr(stream or sys.stdout, "encoding", None) or "utf"
    return "utf" not in encoding.lower() or locale.getencoding().upper() in ("ANSI_X3.4-1968", "US-ASCII")


def harmless(text: str) -> str:
    """Text from a user, with its control characters spelled out."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _abandon(stream: TextIO) -> None:
    """Drop what is left in a stream that has failed. Python would try again at exit, and change the status to 120."""
    with suppress(OSError):
        stream.close()


def show(text: str) -> None:
    if sys.stdout is None or sys.stdout.closed:
        raise OutputError("it is closed")
    try:
        sys.stdout.write(to_ascii(text) if ascii_only() else text)
        sys.stdout.flush()
    except OSError as error:
        _abandon(sys.stdout)
        raise error if isinstance(error, BrokenPipeError) else OutputError(error.strerror) from None


def show_json(value: Any) -> None:
    show(json.dumps(value, allow_nan=False) + "\n")


def tell(message: str) -> None:
    """If standard error cannot take the message, it is lost, and the exit status stays what it would have been."""
    if sys.stderr is None or sys.stderr.closed:
        return
    message = harmless(message)
    try:
        print(to_ascii(message) if ascii_only(sys.stderr) else message, file=sys.stderr, flush=True)
    except OSError:
        _abandon(sys.stderr)


def progress() -> Callable[[str], None]:
    """A reporter that writes a line every few seconds, and so nothing for a short search."""
    start = last = time.monotonic()

    def report(message: str) -> None:
        nonlocal last
        if time.monotonic() - last >= _QUIET_SECONDS:
            last = time.monotonic()
            tell(f"[{last - start:.0f} s] {message}")

    return report


def crash_report(error: Exception) -> str:
    """Why a command ended without a verdict."""
    import traceback

    if isinstance(error, MemoryError):
        return "out of memory, and no verdict; free some memory, or give a smaller input"
    place = traceback.extract_tb(error.__traceback__)[-1]
    return (
        f"internal error: {type(error).__name__}: {str(error)[:200]} (in {place.name}, line {place.lineno}). "
        "This is a fault of wsbdf-verify; please report it, with the command that you ran."
    )


@contextmanager
def side_output(name: str) -> Iterator[None]:
    """A picture or an export that fails is reported, and leaves the verdict and its status as they are."""
    try:
        yield
    except Exception as error:
        reason = str(error) if isinstance(error, InputError | UndecidedError) else crash_report(error)
        tell(f"warning: {quoted(name)} was not written: {reason}")
