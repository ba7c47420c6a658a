"""LaTeX for pdflatex with the AMS packages, and Markdown with the same mathematics for Jupyter."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import groupby

from ..proof.origin import OWN_LETTER
from .document import Block, Document, Formula, Grid, Opening, Table
from .text import greek_name, plain, scaled, unboxed

# Sized for the narrow text of the article class, since a fragment may land in any document.
_LINE = 58  # characters in a displayed formula
_NORMAL, _SMALL = 66, 88  # digits across a table or matrix, in the normal and in the small size
_SYMBOLS = str.maketrans({
    "≥": r"\ge ", "≤": r"\le ", "≠": r"\ne ", "≈": r"\approx ", "∈": r"\in ", "→": r"\to ", "∞": r"\infty ",
    "·": r"\cdot ", "…": r"\dots ", "′": "'", "⋆": r"\star ", "‖": r"\|", "∫": r"\int ", "Σ": r"\sum ", "±": r"\pm ",
    "φ": r"\varphi ", "θ": r"\vartheta ", "⟨": r"\langle ", "⟩": r"\rangle ",
    "∂": r"\partial ", "∇": r"\nabla ", "×": r"\times ",
})  # fmt: skip
_COMMANDS = "cos|sin|tan|cosh|sinh|tanh|exp|log|ln|min|max|inf|sup|gcd|arg|arctan|arccos"
_UPRIGHT = "Re|erf|sgn|disc|running|forcing|output|start|new|old|first"
_DELIMITERS = {"sqrt(": ("\\sqrt{", "}"), "abs(": ("\\lvert ", "\\rvert "), "(": ("(", ")")}
_ACCENTS = {"\u0302": "hat", "\u0303": "tilde", "\u0307": "dot", "\u0304": "bar"}
_SCRIPT = r"[_^](?:\{[^{}]*\}|[^{\\])|′"
PREAMBLE = r"""\documentclass[a4paper]{amsart}
\usepackage{amsmath,amssymb,amsthm}
\setlength{\textwidth}{16cm}\setlength{\oddsidemargin}{0cm}\setlength{\evensidemargin}{0cm}
\begin{document}
"""
ENDING = "\\end{document}\n"


def _breakable(digits: re.Match[str]) -> str:
    return r"\allowbreak ".join(re.findall(".{1,8}", digits[0]))


def _accented(match: re.Match[str]) -> str:
    letter = match[1]
    for accent in match[2]:
        letter = f"\\{_ACCENTS[accent]}{{{letter}}}"
    return letter


def _without_double_scripts(text: str) -> str:
    """TeX refuses u^{h}′ and a_{0}_{1}, but takes both with an empty group between the scripts."""

    def separated(run: re.Match[str]) -> str:
        found, used = "", set[str]()
        for script in re.findall(_SCRIPT, run[0]):
            mark = "_" if script[0] == "_" else "^"
            follows_a_prime = mark == "^" and found.endswith("′")
            if mark in used and not follows_a_prime:
                found, used = found + "{}", set()
            found, used = found + script, used | {mark}
        return found

    return re.sub(f"(?:{_SCRIPT}){{2,}}", separated, text)


def _with_delimiters(text: str) -> str:
    """sqrt(x) and abs(x) as they are printed."""
    pieces, closing = [], []
    for piece in re.split(r"((?<![A-Za-z])(?:sqrt|abs)\(|[()])", text):
        if piece in _DELIMITERS:
            piece, end = _DELIMITERS[piece]
            closing.append(end)
        elif piece == ")" and closing:
            piece = closing.pop()
        pieces.append(piece)
    return "".join(pieces)


def _in_the_authors_shapes(latex: str, document: Document) -> str:
    for letter, name in document.shapes:
        command, label = rf"\\(?:var)?{greek_name(letter[0])}(?![A-Za-z])", letter[1:]
        if label:
            latex = re.sub(f"{command} {re.escape(label)}", rf"{{\\{name}}}", latex)
        else:
            latex = re.sub(command, rf"\\{name}", latex)
    return latex


def mathematics(text: str, breaks: bool = True) -> str:
    text = _without_double_scripts(re.sub("∂(?!_)", "∂_τ ", text))
    text = re.sub(r"(?<=[0-9])e([-+]?)0*([0-9]+)", lambda m: f"·10^{{{m[1].strip('+')}{m[2]}}}", text)
    text = re.sub(r"\((-?[0-9]{1,20})/([0-9]{1,20})\)(?= ?[^\W\d]|\()", r"\\tfrac{\1}{\2}", text)
    text = re.sub(rf"(?<![A-Za-z])({_COMMANDS})(?![a-z])", r"\\\1 ", _with_delimiters(text))
    text = re.sub(rf"(?<![A-Za-z])({_UPRIGHT})(?![A-Za-z])", r"\\operatorname{\1}", text)
    text = unicodedata.normalize("NFD", text.replace("≠", _SYMBOLS[ord("≠")]))
    text = re.sub(f"(.{OWN_LETTER}?)([{''.join(_ACCENTS)}]+)", _accented, text)
    text = text.replace(f"Σ{OWN_LETTER}", r"\Sigma ").translate(_SYMBOLS)
    text = re.sub("[α-ωΑ-Ω]", lambda letter: f"\\{greek_name(letter[0])} ", text)
    if breaks:
        # TeX reads a line at a time, and breaks neither numbers nor lists by itself.
        text = re.sub("[0-9]{25,}", _breakable, text).replace(", ", ",\\allowbreak ")
        text = re.sub(r"(.{200,}?(?:\\allowbreak| [-+])) ", "\\1\n", text)
    return text


def prose(text: str, breaks: bool = True) -> str:
    parts = text.split("$")
    # A method's name may hold a Greek letter outside any formula.
    parts[::2] = [re.sub("[α-ω]", r"$\g<0>$", part) for part in parts[::2]]
    parts = "$".join(parts).split("$")
    parts[1::2] = [mathematics(part, breaks).strip() for part in parts[1::2]]  # pandoc allows no space inside a $
    if breaks:
        parts[::2] = [re.sub(r"(Schur|Nevanlinna|Cauchy|Huang|Adams)-(?=[A-Z])", r"\1--", part) for part in parts[::2]]
    return "$".join(parts)


def _hanging(text: str) -> str:
    return f"{{\\par\\raggedright\\leftskip3em\\noindent\\hskip-1.5em {text}\\par}}"


def _width(rows: Iterable[Iterable[str]]) -> float:
    return sum(max(len(plain(cell)) for cell in column) + 2.5 for column in zip(*rows))


def _centred(body: str, width: float) -> str:
    size = "" if width <= _NORMAL else "\\footnotesize\\arraycolsep2pt\\tabcolsep3pt "
    return f"\\begin{{center}}\\upshape {size}{body}\\end{{center}}"


def _table(table: Table) -> str:
    width = _width([table.header, *table.rows])
    if len(table.rows) > 30 or width > _SMALL:
        records = ("; ".join(f"{n}: {c}" if n else c for n, c in zip(table.header, row) if c) for row in table.rows)
        return "\n".join(_hanging(prose(record)) for record in records)
    head = " & ".join(map(prose, table.header)) + " \\\\ \\hline\n" if any(table.header) else ""
    body = " \\\\\n".join(" & ".join("{}" + prose(cell) for cell in row) for row in table.rows)
    tabular = f"\\begin{{tabular}}{{{'l' * len(table.header)}}}\n{head}{body}\n\\end{{tabular}}"
    return _centred(tabular, width)


def _matrix(name: str, rows: list[list[str]]) -> str:
    body = " \\\\ ".join(" & ".join(mathematics(cell, False) for cell in row) for row in rows)
    return f"{mathematics(name, False)} = \\left(\\begin{{array}}{{{'r' * len(rows)}}}{body}\\end{{array}}\\right)"


def _grid(grid: Grid) -> str:
    name, rows = scaled(grid)
    if not rows:
        return prose(f"The matrix ${name}$ is empty.")
    if (width := _width([[f"{name} = ()", *row] for row in rows])) <= _SMALL:
        return _centred(f"${_matrix(name, rows)}$", width)
    return "\n".join([prose(f"The rows of ${name}$ are"), *(_hanging(prose(f"$({', '.join(row)})$")) for row in rows)])


def _formulas(run: list[Formula]) -> str:
    """Neighbouring formulas in one style: centred if all fit a line, and otherwise flush left and broken."""
    if all(len(re.sub(r"[_^{} ]", "", item.text)) + item.text.count(" ") / 2 <= _LINE for item in run):
        lines = " \\\\\n".join(mathematics(item.text, False) for item in run)
        return f"\\[{lines}\\]" if len(run) == 1 else f"\\begin{{gather*}}{lines}\\end{{gather*}}"
    return f"\\smallskip{''.join(_hanging(f'${mathematics(item.text)}$') for item in run)}\\smallskip\\noindent"


def _blocks(items: Iterable[Block]) -> str:
    parts: list[str] = []
    for are_formulas, group in groupby(map(unboxed, items), lambda item: isinstance(item, Formula)):
        run = list(group)
        parts += [_formulas([item for item in run if isinstance(item, Formula)])] if are_formulas else map(block, run)
    return "\n".join(parts)


def block(item: Block) -> str:
    if isinstance(item, str):
        return prose(item)
    if isinstance(item, Opening):
        return prose(item.formal)
    if isinstance(item, Formula):
        return _formulas([item])
    return _table(item) if isinstance(item, Table) else _grid(item)


def lemma(document: Document) -> str:
    """A lemma and its proof, for \\input into a document that loads amsmath, amssymb and amsthm."""
    kind = "theorem" if document.is_theorem else "lemma"
    declared = f"\\ifdefined\\{kind}\\else\\newtheorem{{{kind}}}{{{kind.title()}}}\\fi\n"
    remarks = "".join(
        f"\n{{\\raggedright\\noindent\\emph{{Remark.}} {prose(remark)}\\par}}\n" for remark in document.remarks
    )
    statement = _blocks((*document.setting, *document.conclusion))
    steps = (
        "\n".join([f"\\textbf{{Step {k}.}} {prose(step.title)}", _blocks(step.blocks)])
        for k, step in enumerate(document.steps, 1)
    )
    proof = "\n\n".join(steps)
    comments = "".join(f"% Hint: {ascii(hint)[1:-1].replace('^', ' ')}\n" for hint in document.hints)
    body = (
        f"{declared}\\begin{{{kind}}}\\raggedright\n{statement}\n\\end{{{kind}}}\n"
        f"\\begin{{proof}}\\raggedright\\parskip=\\medskipamount\n{proof}\n\\end{{proof}}\n{remarks}"
    )
    return comments + _in_the_authors_shapes(body, document)


def _markdown_block(item: Block) -> str:
    if isinstance(item, str):
        return prose(item, False)
    if isinstance(item, Opening):
        return prose(item.plain, False)
    if isinstance(item, Formula):
        return f"$${mathematics(item.text, False).strip()}$$"
    if isinstance(item, Grid):
        return f"$${_matrix(*scaled(item))}$$" if item.rows else prose(f"${item.name}$ is empty.", False)
    rows = [item.header, ["---"] * len(item.header), *item.rows]
    return "\n".join(f"| {' | '.join(prose(cell, False) for cell in row)} |" for row in rows)


def markdown(document: Document) -> str:
    blocks = [*document.setting, f"**Claim.** {document.claim}"]
    for k, step in enumerate(document.steps, 1):
        blocks += [f"**{k}.** {step.title}", *step.blocks]
    blocks += [*document.remarks, f"**{document.verdict.capitalize()}.**", *document.conclusion]
    hints = ["**Hint.** " + re.sub(r"[^\w ,.:;]|_", lambda mark: f"&#{ord(mark[0])};", hint) for hint in document.hints]
    body = "\n\n".join(_markdown_block(unboxed(block)) for block in blocks)
    return "\n\n".join([_in_the_authors_shapes(body, document), *hints])
