"""The paper's ledger, as text."""

from collections import Counter
from collections.abc import Iterable, Sequence

from ...paper.sheet import Entry, Line
from ..document import unchecked
from ..text import Page
from ..views import transcript

# What one claim with this outcome is called, and what several are.
_OUTCOMES = {
    "proved": ("proved", "proved"),
    "reproduced": ("reproduced", "reproduced"),
    "erratum": ("with an erratum", "with errata"),
    "remark": ("with a remark", "with remarks"),
    "not-checked": ("not checked", "not checked"),
    "refuted": ("refuted", "refuted"),
    "undecided": ("undecided", "undecided"),
}


def tally(entries: Iterable[Entry]) -> str:
    counts: Counter[str] = Counter(entry.outcome for entry in entries)
    return ", ".join(f"{counts[key]} {names[counts[key] > 1]}" for key, names in _OUTCOMES.items() if counts[key])


def verdict_text(verdict: str, entries: Iterable[Entry]) -> str:
    """The end of the ledger, after a note on the lines that the checker does not see."""
    page = Page()
    note = unchecked("a line without a certificate rests on FLINT, SymPy or Arb, and a reproduced one on floats.")
    page.paragraph(note, "Note. ")
    return f"{page}\n{verdict.upper()}: {tally(entries)}.\n"


def _mark(entry: Entry, line: Line) -> str:
    if not line.ok:
        return "FAIL"
    return "ok" if not line.slip else "note" if entry.outcome == "remark" else "slip"


def _write_line(page: Page, entry: Entry, line: Line) -> None:
    lead = f"  {_mark(entry, line):<5}"
    if line.printed is None:
        page.paragraph(f"{line.label}: {line.computed}" if line.computed else line.label, lead)
        return
    page.paragraph(line.label, lead)
    page.paragraph(line.printed, "         printed   ")
    page.paragraph(line.computed or "", "         computed  ")


def entry_text(entry: Entry, *, proofs: bool, verbose: bool = False, ascii_only: bool = False) -> str:
    """The transcript of one entry; with `proofs`, followed by the transcript of each of its certificates."""
    page = Page(ascii_only)
    page.paragraph(entry.title, f"{entry.id}: ", 2)
    for line in entry.lines:
        _write_line(page, entry, line)
    page.blocks(entry.notes, 2)
    page.paragraph(entry.outcome, "  outcome: ")
    parts = [str(page)]
    if proofs:
        for name, proof in entry.proofs.items():
            parts.append(f"--- {entry.id}-{name} ---\n{transcript(proof, verbose=verbose, ascii_only=ascii_only)}")
    return "\n".join(parts)


def overview(entries: Sequence[Entry], ascii_only: bool) -> str:
    """One line for each claim, and the printed value beside the computed one wherever they differ."""
    page = Page(ascii_only)
    for entry in entries:
        page.paragraph(entry.title, f"{entry.id:<22}{entry.outcome:<12}")
        for line in entry.lines:
            if line.slip or not line.ok:
                _write_line(page, entry, line)
    return str(page)
