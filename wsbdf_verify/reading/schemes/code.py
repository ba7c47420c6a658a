"""A scheme as a line of code. It is read only if its names show their time levels beyond doubt.

`text` is what the user gave, and is quoted in messages. `line` is that text with its spelling normalized.
"""

import re

from ...errors import quoted
from ..conventions import NOISE
from ..spelling import rewritten
from .refusal import cannot_read, refuse
from .rewrites import BREAK, HAS_A_LEVEL, IN_CODE, LETTER, NAMES_FROM_CODE
from .words import counters

WITH_LEVELS = "give each value its level, as in {0}[n+1] = {0}[n] + dt*f({0}[n])"
_INTEGRAL = r"(?:^\s*[A-Za-z]\d?\s*\+?=.*[\w)]|\*\s*v)\s*\*\s*d[xs]\b"  # F = …*dx, or …*v*dx
_FRAMEWORKS = {
    "UFL, the language of FEniCS and Firedrake": rf"\b(?:Test|Trial)Function\b|\binner\(|{_INTEGRAL}",
    "the language of OpenFOAM": r"\bfv[mc]::",
    "the language of FiPy": r"\b(?:Transient|Diffusion)Term\b",
}
_SLICE = r"[-\w]*:[-\w]*"


def is_code(text: str) -> bool:
    """Whether it writes a product out, and has nothing of LaTeX."""
    return bool(re.search(r"[*@]", text)) and not re.search(r"[\\{]", text)


def _refuse_a_framework(text: str, line: str) -> None:
    """Refuse a framework's own language by its name. Its brackets and products are not those of mathematics."""
    for name, pattern in _FRAMEWORKS.items():
        if re.search(pattern, line):
            cannot_read(text, f"it is taken for {name}, which is not read; {WITH_LEVELS.format('u')}")


def refuse_a_solve(text: str, line: str) -> None:
    """Refuse A \\ b and solve(A, b). This sees the line as it was pasted, since LaTeX drops a backslash as a space."""
    is_latex = re.search(r"[{$]|\\[A-Za-z]{2}|\\\\", line)
    has_a_backslash = re.search(r"[\w)\]][ \t]*\\[ \t]*[\w(]", line)
    if (has_a_backslash and "*" in line and not is_latex) or re.search(r"(?:solve|\binv)\(", line.partition("=")[2]):
        advice = "write the system that it solves, as in (I + dt*A)*u[n+1] = u[n]"
        cannot_read(text, f"it is taken for code that solves a linear system; {advice}")


def _without_slices(text: str, line: str) -> str:
    """u[n] for u[n, 1:-1], and x(i) for x(:, i). Two different slices are a stencil, and are refused."""
    beside_an_index = rf"(?<=[(\[])\s*({_SLICE})\s*,|,\s*({_SLICE})\s*(?=[,)\]])"
    slices = sorted({first or second for first, second in re.findall(beside_an_index, line)} - {":"})
    if len(slices) > 1:
        reason = f"the slices {quoted(slices[0])} and {quoted(slices[1])} are taken for a stencil in space"
        refuse(text, reason, "write the stencil as one operator, as in A @ u[n+1]")
    while (shorter := re.sub(beside_an_index, "", line)) != line:
        line = shorter
    return line


def _refuse_without_levels(text: str, line: str) -> None:
    """Refuse an assignment in which nothing shows a time level, as c[:] = c - dt*g or u += dt*f(u)."""
    assigned = re.match(rf"\s*(?:\w+\.)*({LETTER}+)(?:\[[:.,\s]*\])?\s*[-+*/]?=", line)
    has_level = re.search(rf"{HAS_A_LEVEL}|n[pm]\d|new|old|\(t\s*[-+]", line)
    if assigned and not has_level and not counters(line):
        reason = f"it is taken for code without time levels, since {quoted(assigned[0])} has none"
        cannot_read(text, f"{reason}; {WITH_LEVELS.format(assigned[1])}")


def _refuse_doubtful_levels(text: str, line: str) -> None:
    """Refuse u1 = … u2 …, whose numbers may count either way; and u_old beside u_n, which it may be older than."""
    if assigned := re.match(rf"\s*({LETTER}+)(\d{{1,3}})\s*=([^=;{BREAK}]*)(?![^=;{BREAK}]*=)", line):
        name, newest = assigned[1], int(assigned[2])
        for number in re.findall(rf"\b{name}(\d{{1,3}})\b", assigned[3]):
            if int(number) > newest:
                reason = f"it assigns to {name}{newest} from {name}{number}, so it is not known which is the newer"
                cannot_read(text, f"{reason}; {WITH_LEVELS.format(name)}")
    for old in re.finditer(rf"\b({LETTER})_?\{{?old\b", line):
        if re.search(rf"\b{old[1]}(?:_?n|_\{{n\}})\b", line):
            reason = f"it is not known whether {quoted(old[0])} is older than {old[1]}_n"
            cannot_read(text, f"{reason}; {WITH_LEVELS.format(old[1])}")


def _refuse_doubtful_names(text: str, line: str) -> None:
    """Refuse a name that may hide a factor of the step (dt2), noise (dW), u[n]//2, and two owners (a.f, b.f)."""
    part = "sqrt|half|inv|sq|two|over|by"
    if step := re.search(rf"(?<!\w)(?:(?:dt|h|τ|Δt)(?:\d+|_?(?:{part})\w*)|(?:{part})_?(?:dt|h|τ))\b", line):
        cannot_read(text, f"{quoted(step[0])} may be a multiple or a power of the step; write it out, as in dt/2")
    if noise := re.search(rf"(?<![\w\\]){NOISE}(?![\w^\[])", line):
        cannot_read(text, f"{quoted(noise[0])} is taken for noise, which no theorem here covers; leave that term out")
    if slashes := re.search(r"(?<=\])\s*//\s*\S*", line):
        reason = f"{quoted(slashes[0].strip())} after a value may be a comment or a floor division"
        cannot_read(text, f"{reason}; leave a comment out, and divide with one /")
    if not is_code(line):
        return
    owners: dict[str, str] = {}
    for name in re.findall(r"(?<![\w.])[A-Za-z][\w.]*\w", line):
        owner, _, own_name = name.rpartition(".")
        stem = re.sub(r"_n(?:[pm]\d)?$", "", own_name)
        if (other := owners.setdefault(stem, name)).rpartition(".")[0] != owner:
            cannot_read(text, f"{quoted(other)} and {quoted(name)} differ before the dot; give each its own name")


def from_code(text: str, line: str) -> str:
    """The line with its names spelled as in a formula. It is refused if its levels or names are in doubt."""
    _refuse_a_framework(text, line)
    line = _without_slices(text, line)
    _refuse_without_levels(text, line)
    _refuse_doubtful_levels(text, line)
    _refuse_doubtful_names(text, line)
    return rewritten(line, [*IN_CODE, *NAMES_FROM_CODE] if is_code(line) else NAMES_FROM_CODE)
