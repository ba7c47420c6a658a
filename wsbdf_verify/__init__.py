"""Exact, independently checkable stability proofs for linear multistep methods."""

from .api import (
    check,
    check_weights,
    dissipation,
    energy,
    export,
    find,
    find_weights,
    heat,
    imex,
    load,
    method,
    positive,
    ranges,
    recheck,
    scheme,
    solve,
    unverified,
    verify_paper,
)
from .checker import Rejected
from .errors import Hint, InputError, UndecidedError
from .report.views import transcript

__all__ = [
    "Hint",
    "InputError",
    "Rejected",
    "UndecidedError",
    "check",
    "check_weights",
    "dissipation",
    "energy",
    "export",
    "find",
    "find_weights",
    "heat",
    "imex",
    "load",
    "method",
    "positive",
    "ranges",
    "recheck",
    "scheme",
    "solve",
    "transcript",
    "unverified",
    "verify_paper",
]
