"""Plain text, legible at 80 columns, in a pipe and in an ASCII locale."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from math import lcm

from ..proof.notation import number
from ..proof.origin import OWN_LETTER
from .document import Block, Document, Formula, Grid, Opening, Table

WIDTH = 79
_GLUE = "\0"  # a space at which no line breaks
_RAISED = str.maketrans("0123456789-+n()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿ⁽⁾")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SYMBOLS = str.maketrans({
    "≥": ">=", "≤": "<=", "≠": "!=", "≈": "~", "∈": "in", "→": "->", "∞": "infinity", "·": "*", "…": "...", "−": "-",
    "–": "-", "′": "'", "⋆": "*", "‖": "||", "°": " degrees", "∫": "integral", "Σ": "sum ", "±": "+-",
    "\u0303": "~", "\u0302": "^", "\u0307": "'", "∂": "d_tau ", "⟨": "<", "⟩": ">", "∇": "nabla ",
    "×": " x ", "\u0304": "-",
})  # fmt: skip


def greek_name(letter: str) -> str:
    name = unicodedata.name(letter, "?").split()[-1].lower().replace("lamda", "lambda")
    return name.title() if letter.isupper() else name


def to_ascii(text: str) -> str:
    text = text.replace("∂_", "d_").replace(f"Σ{OWN_LETTER}", "Sigma")
    text = unicodedata.normalize("NFD", text.translate(_SYMBOLS)).translate(_SYMBOLS).replace("sum  ", "sum ")
    text = re.sub(r"(?<=[α-ωΑ-Ω])(?=[a-zA-Zα-ωΑ-Ω])|(?<=[a-zA-Z])(?=[α-ωΑ-Ω])", " ", text)
    return re.sub("[α-ωΑ-Ω]", lambda letter: greek_name(letter[0]), text).encode("ascii", "backslashreplace").decode()


def _script(match: re.Match[str], ascii_only: bool) -> str:
    mark, body = match[1], match[2] or match[3]
    lifted = body.translate(_RAISED if mark == "^" else _LOWERED)
    if body == "⋆":
        return body
    if not ascii_only and all(a != b for a, b in zip(body, lifted)):
        return lifted
    return f"{mark}{body}" if body.isdigit() or width(body) == 1 or body[0] == "(" else f"{mark}({body})"


def plain(text: str, ascii_only: bool = False) -> str:
    """Prose with mathematics, as it is shown in a terminal."""

    def mathematics(match: re.Match[str]) -> str:
        formula = re.sub(r"([_^])(?:\{([^{}]*)\}|(.))", lambda script: _script(script, ascii_only), match[1])
        formula = to_ascii(formula) if ascii_only else formula
        # A short formula or interval stays on one line; a long formula breaks before an operator.
        if len(formula) < 40:
            return formula.replace(" ", _GLUE)
        formula = re.sub(r"\[[^\[\]]{,56}\]|\([^()]{,12}\)", lambda part: part[0].replace(" ", _GLUE), formula)
        return re.sub(" ([-+=]) ", rf" \1{_GLUE}", formula)

    text = re.sub(r"\$([^$]*)\$", mathematics, text)
    return to_ascii(text) if ascii_only else text.replace(OWN_LETTER, "")


def width(text: str) -> int:
    return sum(not unicodedata.combining(character) for character in text)


class Page:
    def __init__(self, ascii_only: bool = False) -> None:
        self.ascii_only = ascii_only
        self.lines: list[str] = []

    def __str__(self) -> str:
        return "\n".join(line.replace(_GLUE, " ").rstrip() for line in self.lines).strip("\n") + "\n"

    def gap(self) -> None:
        if self.lines and self.lines[-1]:
            self.lines.append("")

    def verbatim(self, text: str, lead: str = "", hang: int | None = None) -> None:
        """Wrap text in which a dollar sign is only a dollar sign."""
        indent = " " * (len(lead) if hang is None else hang)
        text = to_ascii(text) if self.ascii_only else text
        self.lines += textwrap.wrap(text, WIDTH, initial_indent=lead, subsequent_indent=indent, break_on_hyphens=False)

    def paragraph(self, text: str, lead: str = "", hang: int | None = None) -> None:
        self.verbatim(plain(text, self.ascii_only), lead, hang)

    def blocks(self, blocks: Iterable[Block], indent: int = 0) -> None:
        for block in map(unboxed, blocks):
            if isinstance(block, str):
                self.paragraph(block, " " * indent)
            elif isinstance(block, Opening):
                self.paragraph(block.plain, " " * indent)
            elif isinstance(block, Formula):
                self.paragraph(f"${block.text}$", " " * (indent + 2), indent + 6)
            elif isinstance(block, Table):
                self._table(block, indent + 2)
            else:
                self._grid(block, indent + 2)

    def _table(self, table: Table, indent: int) -> None:
        rows = [[plain(cell, self.ascii_only) for cell in row] for row in (table.header, *table.rows)]
        if self._aligned(rows, indent, right=False):
            return
        if not any(table.header) and len(table.header) == 2:  # names and values, of which a long one is wrapped
            size = max(width(name) for name, _ in rows)
            for name, value in rows[1:]:
                self.verbatim(value, " " * indent + name + " " * (size - width(name) + 2))
        else:
            for row in table.rows:
                cells = (f"{name}: {cell}" if name else cell for name, cell in zip(table.header, row) if cell)
                self.paragraph("; ".join(cells), " " * indent, indent + 4)

    def _grid(self, grid: Grid, indent: int) -> None:
        name, rows = scaled(grid)
        self.paragraph(f"${name} =$" if rows else f"${name}$ is empty.", " " * indent)
        if not self._aligned(rows, indent + 2, right=True):
            for k, row in enumerate(rows, 1):
                self.verbatim(", ".join(row), f"{' ' * indent}  row {k}: ")

    def _aligned(self, rows: list[list[str]], indent: int, right: bool) -> bool:
        """Print the rows in columns, if they fit."""
        widths = [max(map(width, column)) for column in zip(*rows)]
        if indent + sum(widths) + 2 * len(widths) - 2 > WIDTH:
            return False
        for row in filter(any, rows):
            pads = [" " * (size - width(cell)) for cell, size in zip(row, widths)]
            self.lines.append(" " * indent + "  ".join(p + c if right else c + p for c, p in zip(row, pads)))
        return True


def unboxed(block: Block) -> Block:
    """A matrix with one entry is written as that number."""
    if isinstance(block, Grid) and [len(row) for row in block.rows] == [1]:
        return Formula(f"{block.name} = {number(block.rows[0][0])}")
    return block


def scaled(grid: Grid) -> tuple[str, list[list[str]]]:
    """The matrix as a multiple with integer entries, and the name of that multiple."""
    scale = lcm(*(entry.denominator for row in grid.rows for entry in row))
    name = grid.name if scale == 1 else f"{number(Fraction(scale))} {grid.name}"
    return name, [[number(entry * scale) for entry in row] for row in grid.rows]


def render(document: Document, ascii_only: bool = False) -> str:
    page = Page(ascii_only)
    page.blocks(document.setting)
    for hint in document.hints:
        page.verbatim(hint, "Hint: ")
    page.gap()
    page.paragraph(document.claim, "Claim. ")
    for k, step in enumerate(document.steps, 1):
        page.gap()
        page.paragraph(step.title, f"{k}. ".ljust(3))
        page.blocks(step.blocks, 3)
    for remark in document.remarks:
        page.gap()
        page.paragraph(remark, "Note. ")
    page.gap()
    first, *rest = document.conclusion
    page.paragraph(f"{document.verdict.upper()}. {first}")
    page.blocks(rest)
    return str(page)
