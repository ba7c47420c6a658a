"""Drop what LaTeX, code and web pages put around a formula, and cut the rest into equations and other pieces.

The text is cut at commas and at each BREAK, the mark that the rewrites leave where an equation may end.
"""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from ...errors import InputError, quoted
from ..conventions import INDICES
from ..spelling import GREEK, SWALLOWED, normalize, rewritten, within_limit
from .code import from_code, refuse_a_solve
from .refusal import EXAMPLE, cannot_read
from .rewrites import AROUND, BREAK, CROSS, HAS_A_LEVEL, IN_FORMULAS
from .words import with_spellings_apart

_INDEX = "|".join(INDICES)
_CONNECTIVE = r"(?:for|all|in|on|and|where|with|\\forall|∀)\b"
_RANGES = (  # what may stand beside an equation without a hint
    r"\{?\s*(?:for|all|in|on|and|\\forall|∀)\b.*",  # for all v
    rf"\W*(?:\d+\s*<=?\s*)?(?:{_INDEX}|N)\s*(?:[<>∈]|\\in).*",  # 1 <= n < N
    r"[^=]*(?:∈|\\in\b)[^=]*",  # find u in V
    r"[\W\d]*",  # (2.1)
    r"\W*\\[lc]?dots.*",
    r"\W*[A-Z]\W*\d*\W*",  # N - 1
    r"\W*(?:Ω|where|with)\W*",
)
_ON_THE_BOUNDARY = r"\W*(?:on|at|\w\s*(?:∈|\\in))\W*(?:∂|Γ|the boundary)"
_AT_THE_BOUNDARY = r"∂\s*Ω|∂_\W?[νn]|[\w}]\([01L](?:,\s*\w+)?\)$"  # on the left of a condition, as in u^n(0) = 0
# A label after the formula, as (Euler's method) is. It has words, and no arithmetic that would make it a factor.
_WORD = r"[A-Za-zÀ-ÖØ-öø-ž]{3}"  # its first letters
_BETWEEN_WORDS = rf"[-–—‐‑]+(?={_WORD})|[/–—] ?(?=[A-Z])|(?<=[A-Z])-(?=\d)|[,;:.&](?= )"
_PROSE = rf"(?!(?:{'|'.join(GREEK)})(?![a-z])){_WORD}(?:[^\W_]|['’ ]|{_BETWEEN_WORDS})*"
_LABEL = rf"(?<=[\w}})\]] )\s*\((?={_PROSE}\)[.,]?\s*$)"
_COMMENT = rf"(?m)(?:(?<!\\)%|(?<![\\&])#|{_LABEL})(.*)$"
_SIGNS = f"+-=*/{CROSS}"


@dataclass(frozen=True)
class Cleaned:
    """`unused` is what needs a hint: comments, boundary conditions and other text. `beside` has the ranges too."""

    equations: list[str]
    unused: list[str]
    beside: list[str]


def _depths(text: str) -> Iterator[int]:
    """For each character, how many brackets are open after it."""
    depth = 0
    for character in text:
        depth += (character in "([{") - (character in ")]}")
        yield depth


def _unwrapped(text: str) -> str:
    """Without braces that enclose an equals sign, as \\boxed and Wikipedia's \\displaystyle leave them."""
    opened: list[int] = []
    dropped, last_equals = set(), -1
    for place, character in enumerate(text):
        if character == "{":
            opened.append(place)
        elif character == "=":
            last_equals = place
        elif character == "}" and opened:
            start = opened.pop()
            is_script_or_remark = re.search(rf"[_^{BREAK}]\s*$", text[max(start - 9, 0) : start])
            if start < last_equals and not is_script_or_remark:
                dropped |= {start, place}
    return "".join(" " if place in dropped else character for place, character in enumerate(text))


def _goes_on(before: str, after: str) -> bool:
    """Whether a formula goes on over a line break: at a sign, or into a bracket of values.

    A new line that opens with a sign and has an equals sign of its own is a new equation.
    """
    if not after or before[-1] in _SIGNS:
        return bool(after)
    if left_side(before) is not None and left_side(after) is not None:
        return False
    holds_values = re.search(HAS_A_LEVEL, after) and not re.search(r"[=<>∈]|\\in\b", after)
    return after[0] in _SIGNS or (after[0] in "([" and bool(holds_values))


def _pieces(text: str) -> list[str]:
    """The text, cut at each comma and break outside brackets, unless the formula goes on."""
    cuts = [k for k, (c, depth) in enumerate(zip(text, _depths(text))) if c in f",;{BREAK}" and depth <= 0]
    pieces: list[str] = []
    has_a_comma = False  # since the last piece
    for start, end in zip([-1, *cuts], [*cuts, len(text)]):
        piece = text[start + 1 : end].replace(BREAK, " ").strip()
        has_a_comma = has_a_comma or text[start] != BREAK
        if pieces and not has_a_comma and _goes_on(pieces[-1], piece):
            pieces[-1] = f"{pieces[-1]} {piece}"
        elif piece:
            pieces.append(piece)
        has_a_comma = has_a_comma and not piece
    return pieces


def left_side(piece: str) -> str | None:
    """What stands before the first = outside brackets. None if there is no such =, or it is that of <= or >=."""
    for place, (character, depth) in enumerate(zip(piece, _depths(piece))):
        if character == "=" and not depth:
            return None if piece[:place].endswith(("<", ">")) else piece[:place].strip()
    return None


def _equation_in(piece: str, plain: str) -> str | None:
    """The piece without opening words such as "where", if it is an equation and not the n = 0 of a range."""
    bare = re.sub(rf"^(?:(?:\{{\s*{_CONNECTIVE}[^{{}}=]*\}}|{_CONNECTIVE})\s*)+", "", piece).rstrip(" .")
    left = left_side(bare)
    is_an_index = left in INDICES and re.search(rf"[_^][{{(]*(?:\w,\s*)*{left}\b|\w[(\[]{left}[-+\s\d]*[,)\]]", plain)
    return None if left is None or is_an_index else bare


def _refuse_if_cut_short(text: str, plain: str, equations: list[str], unused: list[str]) -> None:
    """Refuse an equation that ends at a decimal comma, or beside which a term with a time level is left over."""
    for equation in equations:
        if re.search(r"\d$", equation) and re.search(rf"{re.escape(equation[-20:])},\d", plain):
            cannot_read(text, f"a comma is not expected after {quoted(equation[-20:])}; write decimals with a point")
    for piece in unused:
        if left_side(piece) is None and re.search(rf"[_^]\W*(?:{INDICES[0]}|{INDICES[1]})\b", piece):
            cannot_read(
                text,
                f"a comma or a new line cuts {quoted(piece)} off the equation; write decimals with a point, and the "
                "whole equation on one line",
            )


def _plain(text: str) -> tuple[str, list[str]]:
    """The text in the parser's spelling, and its comments."""
    restored = rewritten(within_limit(text).replace(BREAK, "?"), SWALLOWED)
    refuse_a_solve(text, re.sub(_COMMENT, "", restored))
    comments = [
        comment.rstrip(".,").strip(" )") for comment in re.findall(_COMMENT, restored) if re.search(r"\w", comment)
    ]
    spelled = with_spellings_apart(re.sub(_COMMENT, "", restored)).replace("×", r"\times ")
    plain = unicodedata.normalize("NFD", normalize(spelled, tuple(AROUND)))
    return rewritten(from_code(text, plain), IN_FORMULAS), comments


def clean(text: str) -> Cleaned:
    """The equations in the text, and what stands beside them. Text without an equation is refused."""
    plain, comments = _plain(text)
    if re.search(r"\\approx|≈|\\simeq|≃", plain):
        reason = "has an approximate equality, but a scheme is an equation; write = in its place"
        raise InputError(f"{quoted(text)} {reason}")
    if "=" not in plain:
        raise InputError(f"{quoted(text)} has no equals sign, but a scheme is an equation, such as {EXAMPLE}")
    pieces = _pieces(_unwrapped(plain))
    equations: list[str] = []
    unused, beside = [], []
    for piece, following in zip(pieces, [*pieces[1:], ""]):
        equation = _equation_in(piece, plain)
        is_a_condition = re.match(_ON_THE_BOUNDARY, following) or re.search(_AT_THE_BOUNDARY, left_side(piece) or "")
        if equation and not (equations and is_a_condition):
            equations.append(equation)
            continue
        beside.append(piece)
        is_range = any(re.fullmatch(pattern, piece, re.S) for pattern in _RANGES)
        if equation or not (is_range or left_side(piece) is not None or re.match(_ON_THE_BOUNDARY, piece)):
            unused.append(piece)
    if not equations:  # so that the parser shows what is amiss, such as an open bracket
        return Cleaned([plain.replace(BREAK, " ")], comments, comments)
    _refuse_if_cut_short(text, plain, equations, unused)
    return Cleaned(equations, unused + comments, beside + comments)
