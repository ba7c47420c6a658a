"""The spellings of a scheme that are rewritten before it is parsed: an example, before and after, then the rule."""

import re

from ..conventions import INDICES
from ..spelling import Rewrite

BREAK = "\0"  # a place at which the equation may end
CROSS = "\u2a2f"  # a × that may be a cross product, and so must not become *
LETTER = r"[^\W\d_]"
HAS_A_LEVEL = rf"[_^\[(]\W*(?:{'|'.join(INDICES)})\b"
_GROUP = r"\{(?:[^{}]|\{[^{}]{,200}\}){,400}\}"
_TEXT = r"\\(?:text(?:rm|it|bf|normal|sf)?|mbox|hbox)\s*"
_MARKS = {"tilde": "tilde", "hat": "hat", "bar": "bar", "overline": "bar", "check": "hat"}
_COMBINING_MARKS = {"\u0302": "hat", "\u0303": "tilde", "\u0304": "bar"}

# These see the LaTeX as it was pasted.
AROUND = [
    Rewrite("a + ...\n b \\\n c", "a + b c", r"(?:(?<![.,])(?<!, )\.\.\.|(?<!\\)\\)[ \t]*\r?\n", " "),
    Rewrite("[tex]y[/tex] :math:`y`", "y y", r"(?m)\[/?(?:i?tex|math)\]|:math:|^\s*\.\. math::|`", ""),
    Rewrite(r"y \label{eq:a}", "y", rf"\\(?:label|tag\*?|[hv]space\*?|h?phantom|color|eqref)\s*{_GROUP}", " "),
    Rewrite(r"{\bf y} \nonumber", "{ y}", r"\\(?:nonumber|notag|boxed|bf|rm|it)(?![a-z])", " "),
    Rewrite(r"\begin{array}{ll} y", "y", r"\\begin\{(?:array|alignat\*?|alignedat)\}\{[^{}]*\}", " "),
    Rewrite(r"\begin{split} y \end{split}", "y", r"\\(?:begin|end)\{[A-Za-z]+\*?\}", " "),
    Rewrite(r"\left\{ y \right.", r"y \right.", r"\\left\\\{(?=[^\0]*\\right\.)", " "),
    Rewrite(r"m \times u", f"m {CROSS} u", r"\\times(?![a-z])|\\wedge", CROSS),
    Rewrite(r"\triangle u", "Δ u", r"\\(?:big)?triangle(?:up)?(?![a-z])", "Δ"),
    # One word in a script, or with an index or arguments of its own, is a name. Other text is a remark.
    Rewrite(r"f_\text{imp}", "f_{imp}", rf"(?<=[_^])(\{{?)\s*{_TEXT}\{{\s*(\w+)\s*\}}", r"\1{\2}"),
    Rewrite(r"\text{RHS}^n", "RHS^n", rf"{_TEXT}\{{(\w+)\}}(?=[_^(\[])", r" \1"),
    Rewrite(r"y \text{ in }", f"y {BREAK}{{ in }}", rf"{_TEXT}(?=\{{)|\\eqno", BREAK),
    Rewrite("y for all v", f"y {BREAK}for all v", r"(?=\\forall|∀|\b(?:for|where|with|and)\s)", BREAK),
    Rewrite("u such that y", f"u {BREAK} y", r"\bsuch that\b", BREAK),
    Rewrite(r"y \\[2pt] x \quad", f"y {BREAK} x {BREAK}", r"\\\\(?:\[[^\[\]]{,20}\])?|\\q?quad|\n", BREAK),
]


def _level_suffix(match: re.Match[str]) -> str:
    """w_np1 as w_{n+1}: p is plus, and m minus."""
    name, index, direction, distance = match.groups()
    return f"{name}_{{{index}{'+' if direction == 'p' else '-'}{distance}}}"


# These are for a line of code alone: one that writes its products out, and has no LaTeX.
IN_CODE = [
    Rewrite("A.dot(u[n])", "A*(u[n])", r"\.dot\(", "*("),
    Rewrite("self.rhs(w)", "rhs(w)", r"(?<![\w.])(?:[A-Za-z]\w*\.)+_*(?=[^\W\d_])", ""),
    Rewrite("unp1 = unm1 + un", "unp1 = unm1 + u_n", r"\b(?![aio]n)([A-Za-z])n\b(?!\s*[(\[_])", r"\1_n"),
]
NAMES_FROM_CODE = [
    Rewrite("@. u = g.(u)", "u = g(u)", rf"@\.|(?<={LETTER})\.(?=\()", ""),
    Rewrite("A @ u", "A * u", "@", "*"),
    Rewrite("u .+ f ./ 2", "u + f / 2", r"(?<=\s)\.(?=[-+=])|\.(?=/)", ""),
    Rewrite("w_np1 - w_km2", "w_{n+1} - w_{k-2}", rf"({LETTER})_([nki])([pm])(\d)\b", _level_suffix),
    Rewrite("unp1", "u_{n+1}", rf"({LETTER})(n)([pm])(\d)\b", _level_suffix),
    Rewrite("unew", "u_{n+1}", r"\b([uvwxyUY])_?(?:new\b|\{new\})", r"\1_{n+1}"),
    Rewrite("u_old", "u_n", r"\b([uvwxyUY])_?(?:old\b|\{old\})", r"\1_n"),
    Rewrite("L2 + a1f", "L_{2} + a_{1}f", rf"(?<![\w.\\^])(?<![_^]\{{)({LETTER}+)(\d++)(?![_.])", r"\1_{\2}"),
    Rewrite("lap(u)", "Δ(u)", r"(?<![\w\\])[Ll]ap(?:l|lace|lacian)?\b", "Δ"),
    Rewrite("Dxx", "D_{xx}", r"(?<![\w\\])D(x+|y+|z+)\b", r"D_{\1}"),
    Rewrite("curl(u)", f"∇{CROSS}(u)", r"(?<![\w\\])(?:curl|rot)\b", f"∇{CROSS}"),
    Rewrite("grad(u)", "∇(u)", r"(?<![\w\\])grad\b", "∇"),
    Rewrite("div(u)", "∇*(u)", r"(?<![\w\\])div\b", "∇*"),
]


def _marked(match: re.Match[str]) -> str:
    """A letter with its accent or font as a superscript."""
    accent, braced_letter, open_brace, bare_letter = match.groups("")
    return f" {open_brace}{braced_letter or bare_letter}^{{{_MARKS[accent]}}}"


def _derivative_in_space(match: re.Match[str]) -> str:
    """A quotient of differentials as ∂_{xx}(u), with the direction once for each order."""
    order, argument, direction = match.groups("")
    return f" ∂_{{{direction * int(order or 1)}}}" + (f"({argument})" if argument.strip() else "")


_ORDER = r"(?:\^[{(]?([2-6])[})]?)?"
_ALONG = r"([xyz])(?:\^[{(]?\1[})]?)?"
IN_FORMULAS = [
    Rewrite(r"y &:= \mathop x, \dots, z", "y = x, , z", r"&|:(?==)|=(?==)|\\mathop|\\dots[bc]?(?=\s*[,.])", ""),
    Rewrite(r"y^\ast", "y^*", r"\\(?:ast|star)(?![a-z])", "*"),
    Rewrite("y^*", "y^{*}", r"\^\s*\*", "^{*}"),
    Rewrite(r"\half", "(1/2)", r"\\half(?![a-z])", "(1/2)"),
    Rewrite(r"\langle f", "( f", r"\\langle|⟨", "("),
    Rewrite(r"v \rangle", "v )", r"\\rangle|⟩", ")"),
    Rewrite(r"\partial_x", "∂_x", r"\\partial(?![A-Za-z])", "∂"),
    Rewrite(
        r"\frac{∂w}{∂t}|_n",
        "w'_n",
        rf"\(?\s*\\frac\s*\{{\s*[∂d]\s*({LETTER})\s*\}}\s*\{{\s*[∂d]\s*t\s*\}}\s*[|)](?=[_^])",
        r" \1'",
    ),
    Rewrite(
        r"\frac{∂^2 u^{n+1}}{∂x^2}",
        "∂_{xx}( u^{n+1})",
        rf"\\frac\s*\{{\s*[∂d](?!t\b){_ORDER}((?:[^{{}}]|\{{[^{{}}]{{,40}}\}}){{,80}})\}}\s*\{{\s*[∂d]\s*{_ALONG}\s*\}}",
        _derivative_in_space,
    ),
    Rewrite(
        "d^2u^n/dx^2",
        "∂_{xx}(u^n)",
        rf"(?<![A-Za-z])[∂d](?!t){_ORDER}\s*({LETTER}(?:[_^](?:\w|\{{[^{{}}]{{,40}}\}}|\([^()]{{,9}}\)))+)\s*/\s*[∂d]\s*{_ALONG}",
        _derivative_in_space,
    ),
    Rewrite("|u^n|^2", "abs(u^n)^2", r"(?<!\\)\|([^|=]{1,200})(?<!\\)\|", r" abs(\1)"),
    Rewrite(
        r"y^{\prime\prime}",
        "y''",
        r"\^\s*(?:\{\s*(?:\\prime\s*)+\}|\\prime)",
        lambda match: "'" * match[0].count("prime"),
    ),
    Rewrite(
        r"\ddot{y}",
        "y''",
        rf"\\(d?dot)(?!s)\s*(?:\{{\s*({LETTER})\s*\}}|({LETTER}))",
        lambda match: f" {match[2] or match[3]}" + "'" * match[1].count("d"),
    ),
    Rewrite(
        r"\widehat{N}",
        "N^{hat}",
        rf"\\(?:wide)?({'|'.join(_MARKS)})\s*(?:\{{\s*({LETTER}|∂)\s*\}}|(\{{?)\s*({LETTER}|∂))",
        _marked,
    ),
    Rewrite("u\u0303", "u^{tilde}", "[\u0302\u0303\u0304]", lambda match: f"^{{{_COMBINING_MARKS[match[0]]}}}"),
    Rewrite("y\u0307", "y'", "\u0307", "'"),
    Rewrite("{ u}^n", "u^n", rf"(?<![_^}}])\{{\s*({LETTER}(?:\^\{{[a-z]{{3,}}\}})?)\s*\}}(?=[_^])", r" \1"),
    Rewrite("Δ t + Δ{x}", "Δt + Δx", r"([Δδ])(?:\s*\{\s*([tx])\s*\}|\s+([tx]))", r"\1\2\3"),
    Rewrite("δ_t", "δt", r"([Δδ])_t", r"\1t"),
    Rewrite("d t", "dt", rf"(?<!{LETTER})d\s+t\b", "dt"),
    Rewrite("(Δt)^n", "Δt^n", r"\(\s*([Δδd]t|τ)\s*\)(?=\s*[_^]\s*[{(]?\s*[nkm]\b)", r" \1"),
    # Without braces, LaTeX takes one letter as the script. In plain text a whole word is meant.
    Rewrite("f_imp + w_xx", "f_{imp} + w_{xx}", r"_([A-Za-z]{3,}|[A-Z]{2}|im|ex|nl|xx|yy|zz|tt)(?![A-Za-z])", r"_{\1}"),
    Rewrite("(u_{xx})^n", "u_{xx}^n", rf"(?<![\w}}])\(\s*({LETTER}_(?:[xyzt]|\{{[xyzt]+\}}))\s*\)(?=\^)", r" \1"),
]
