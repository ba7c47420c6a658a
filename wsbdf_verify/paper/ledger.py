"""Run the paper's claims."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import InputError, UndecidedError, quoted, suggestion
from . import section1, section2, section3, section4, section5, section6, section7, section8
from .printed import Paper
from .sheet import Entry, Halt, Item, Line, Outcome, Sheet

_SECTIONS = (section1, section2, section3, section4, section5, section6, section7, section8)
ITEMS: dict[str, tuple[str, Item]] = {
    item.id: (f"section{k}", item) for k, section in enumerate(_SECTIONS, 1) for item in section.ITEMS
}


@dataclass(frozen=True)
class Ledger:
    claims: tuple[Entry, ...]

    @property
    def verdict(self) -> str:
        """Proved, if no claim is refuted or undecided beyond the known errata."""
        outcomes = {entry.outcome for entry in self.claims}
        return next((outcome for outcome in ("refuted", "undecided") if outcome in outcomes), "proved")

    def __bool__(self) -> bool:
        return self.verdict == "proved"


def run_ledger(ids: Sequence[str] = (), paper: Paper | None = None) -> Ledger:
    """Judge the claims with these ids, or all."""
    for name in ids:
        if name not in ITEMS:
            guess = suggestion(str(name), ITEMS)
            raise InputError(f"the paper has no claim {quoted(name)}; `paper --list` gives the ids{guess}")
    source = paper or Paper.read()
    done: dict[str, Entry] = {}

    def entry(name: str) -> Entry:
        if name not in done:
            section, item = ITEMS[name]
            done[name] = _judge(item, Sheet(source, section), [entry(other) for other in item.rests_on])
        return done[name]

    return Ledger(tuple(map(entry, dict.fromkeys(ids or ITEMS))))


def _judge(item: Item, sheet: Sheet, supports: list[Entry]) -> Entry:
    outcome: Outcome = item.success
    try:
        item.work(sheet)
    except Halt:
        pass  # the line that failed is on the sheet
    except (UndecidedError, InputError, ZeroDivisionError) as error:
        outcome = "undecided"
        sheet.note(f"The computation stopped: {error}.")
    if not all(line.ok for line in sheet.lines):
        outcome = "refuted"
    elif not all(other.passed for other in supports):
        outcome = "undecided"
    sheet.lines += [
        Line(f"It rests on {other.id}, whose outcome is {other.outcome}", other.passed) for other in supports
    ]
    return Entry(item.id, item.title, outcome, tuple(sheet.lines), tuple(sheet.notes), sheet.proofs)
