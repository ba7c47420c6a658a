"""A proof laid out for reading, before it becomes plain text, LaTeX or Markdown.

Text is prose with mathematics between dollar signs, in Unicode with TeX's _ and ^. It is built from the package's
own words and from numbers, never from text that a user gave.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from ..proof import Matrix

# How much a view can hold, as a multiple of a terminal's share; what is longer is folded or rounded.
Room = float
TERMINAL, PAPER, EVERYTHING = 1.0, 3.0, float("inf")


@dataclass(frozen=True)
class Formula:
    """Mathematics on a line of its own, without dollar signs."""

    text: str


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Grid:
    name: str
    rows: Matrix


@dataclass(frozen=True)
class Opening:
    """The words that introduce a subject: in a transcript, and in a lemma."""

    plain: str
    formal: str


Block = str | Opening | Formula | Table | Grid


@dataclass(frozen=True)
class Step:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Document:
    """`claim` is the question as it was put; `conclusion` is what is true, also after a refutation.

    Each number and inequality of the conclusion is data of the certificate, or a theorem of its Coq export. The remarks
    say how the proof was checked, and hold what is `unchecked`. The hints are plain text, and may quote the user.
    """

    setting: Sequence[Block]
    claim: str
    steps: Sequence[Step]
    verdict: str
    conclusion: Sequence[Block]
    hints: Sequence[str] = ()
    remarks: Sequence[str] = ()
    is_theorem: bool = False
    shapes: Sequence[tuple[str, str]] = ()  # those of `Problem`


def unchecked(statement: str) -> str:
    """The remark for a statement that neither the checker nor Coq sees. It goes on from a colon."""
    return f"Not machine-checked: {statement}"
