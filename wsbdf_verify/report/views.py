"""From any proof object to its document."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING

from ..proof import Claim, Method, Problem
from . import text
from .document import EVERYTHING, TERMINAL, Block, Document, Room
from .words.origin import ONE_LEG, solving_remarks

if TYPE_CHECKING:
    from ..proof import Family

# The function KIND_document is in words/KIND.py, unless its module is named here.
_MODULES = {
    "positivity": "signs",
    "inequality": "inequalities",
    "multiplier": "multipliers",
    "bounds": "search",
    "ranges": "search",
}


def document(claim: Claim, room: Room = TERMINAL) -> Document:
    kind = type(claim).__name__.lower()
    words = import_module(f".words.{_MODULES.get(kind, kind)}", __package__)
    found, about = getattr(words, f"{kind}_document")(claim, room), subject(claim)
    conclusion = _about_the_scheme(claim, found.conclusion, about.problem if about else None)
    remarks = [*found.remarks, *solving_remarks(about.solving if about else None)]
    return replace(found, hints=claim.hints, conclusion=conclusion, remarks=remarks)


def _about_the_scheme(claim: Claim, conclusion: Sequence[Block], problem: Problem | None) -> Sequence[Block]:
    """The conclusion, with what it takes to apply it to a pasted scheme."""
    if problem and claim.assumptions:
        assumed = [f"({k}) {sentence}" for k, sentence in enumerate(problem.assumptions, 1)]
        if claim.proved:
            return ["For the scheme as it was given, under these assumptions:", *assumed, *conclusion]
        return [*conclusion, "What is proved holds for the scheme under these assumptions:", *assumed]
    return [*conclusion, ONE_LEG] if problem and problem.one_leg else conclusion


def subject(claim: Claim) -> "Method | Family | None":
    return getattr(claim, "method", None) or getattr(claim, "family", None)


def transcript(claim: Claim, *, verbose: bool = False, ascii_only: bool = False) -> str:
    """The proof as the command line prints it. `verbose` unfolds long chains and long numbers."""
    return text.render(document(claim, EVERYTHING if verbose else TERMINAL), ascii_only)


def markdown(claim: Claim) -> str:
    from . import latex

    return latex.markdown(document(claim))


def printable(claim: Claim) -> str:
    """The transcript, in ASCII if standard output cannot take it otherwise."""
    return transcript(claim, ascii_only="utf" not in (getattr(sys.stdout, "encoding", None) or "utf").lower())
