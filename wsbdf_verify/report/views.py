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

# For each kind of claim, its module in words/ and the function there. They are names, so that a command loads only one.
WORDS = {
    "Bounds": ("search", "bounds_document"),
    "Chain": ("chain", "chain_document"),
    "Design": ("design", "design_document"),
    "Dissipation": ("dissipation", "dissipation_document"),
    "Energy": ("energy", "energy_document"),
    "Imex": ("imex", "imex_document"),
    "Inequality": ("inequalities", "inequality_document"),
    "Multiplier": ("multipliers", "multiplier_document"),
    "Parametric": ("parametric", "parametric_document"),
    "Positivity": ("signs", "positivity_document"),
    "Ranges": ("search", "ranges_document"),
    "Search": ("search", "search_document"),
    "Stability": ("stability", "stability_document"),
    "Variable": ("variable", "variable_document"),
}


def document(claim: Claim, room: Room = TERMINAL) -> Document:
    module, function = WORDS[type(claim).__name__]
    words = getattr(import_module(f".words.{module}", __package__), function)
    found, about = words(claim, room), subject(claim)
    conclusion = _about_the_scheme(claim, found.conclusion, about.problem if about else None)
    remarks = [*found.remarks, *solving_remarks(about.solving if about else None)]
    shapes = about.problem.shapes if about and about.problem else ()
    return replace(found, hints=claim.hints, conclusion=conclusion, remarks=remarks, shapes=shapes)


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
