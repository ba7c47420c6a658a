"""Bring the spellings of Unicode, LaTeX, MATLAB, Julia, Fortran and C to one plain form."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..checker import MAX_DIGITS
from ..errors import InputError, quoted
from ..proof.notation import exact_decimal

MAX_CHARACTERS, MAX_SIGNS = 1_000_000, 30_000  # a sign is a character that is no digit and no blank
_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi chi "
    "psi omega"
)
# A letter that looks like a Latin one is that one, as in LaTeX.
GREEK = {
    **dict(zip(_NAMES.split(), "αβγδεζηθικλμνξoπρστυφχψω")),
    **dict(zip(_NAMES.title().split(), "ABΓΔEζHΘIKΛMNΞOΠPΣTΥΦXΨΩ")),
    **{"eps": "ε", "ell": "l", "nabla": "∇"},
}
_LATIN = "abcdefghijklmnopqrstuvwxyz"
ALPHABET = frozenset([*_LATIN, *_LATIN.upper(), *GREEK.values()])
_SYMBOLS = str.maketrans(
    dict.fromkeys("−–—‐‑﹣－", "-") | dict.fromkeys("·⋅×∗", "*") | dict.fromkeys("⁄∕÷", "/")
    | dict.fromkeys("$\ufeff\u200b\u200c\u200d\u2060\u2061", "") | {"\u2062": " ", "\u2063": ",", "\u2064": "+"}
    | dict.fromkeys("≥⩾≧", ">=") | dict.fromkeys("≤⩽≦", "<=") | {"″": "''", "∑": r"\sum "}
    | dict(zip("ϑϕϵϱϰςµ∆△ℓℎ′’ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "θφερκσμΔΔlh''ABEζHIKMNOPTXo"))
)  # fmt: skip
_SCRIPTS = {"^": "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿᵏⁱʲᵐ⁽⁾", "_": "₀₁₂₃₄₅₆₇₈₉₋₊ₙₖᵢⱼₘ₍₎"}
_BLANK = r"[\s~]|\\[,;:! ]"
_DECIMAL = r"(?<![\w.])(?:[0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=[eE][-+]?[0-9]))(?:[eE][-+]?[0-9]+)?"


class Rewrite(NamedTuple):
    """A regular expression and its replacement, with an example of its effect, which a test runs."""

    before: str
    after: str
    pattern: str
    replacement: str | Callable[[re.Match[str]], str]


def _without_long_gaps(text: str) -> str:
    """A long run of blanks says no more than two of each kind, and costs a pattern the square of its length."""

    def shortened(gap: re.Match[str]) -> str:
        return 2 * "".join(dict.fromkeys(re.findall(_BLANK, gap[0])))

    return re.sub(f"(?:{_BLANK}){{80,}}", shortened, text) if len(text) > 1000 else text


def rewritten(text: str, rewrites: Sequence[Rewrite]) -> str:
    for rewrite in rewrites:
        text = re.sub(rewrite.pattern, rewrite.replacement, _without_long_gaps(text))
    return text


def _hexadecimal(match: re.Match[str]) -> str:
    whole, fraction, exponent = match.groups()
    if len(exponent) > 9 or abs(int(exponent)) + 4 * len(whole + fraction) > MAX_DIGITS:
        raise InputError(f"{quoted(match[0])} is past the limit of {MAX_DIGITS:,} digits; use a shorter number")
    return str(exact_decimal(int(whole + fraction, 16) * Fraction(2) ** (int(exponent) - 4 * len(fraction))))


_ESCAPES = dict(zip("\a\b\f\v\r\t\n", "abfvrtn"))


def _with_backslash(match: re.Match[str]) -> str:
    return "\\" + _ESCAPES[match[0]]


# In a Python or TOML string, the backslash of \frac or \tau has swallowed the first letter. A tab or a new line may be
# meant, so it counts only before the rest of a command; and a u after a new line is a value if it has a level.
SWALLOWED = [
    Rewrite("\frac \rho \beta", r"\frac \rho \beta", r"[\a\x08\f\v](?=[a-z])|\r(?=ho|ight|angle|m\b)", _with_backslash),
    Rewrite("\tau", r"\tau", r"\t(?=au|heta|frac|imes|ilde|ext|ag|anh?\b|op\b|riangle)", _with_backslash),
    Rewrite(
        "\nabla + \nu Δ", r"\nabla + \nu Δ", r"\n(?=abla|onumber|otag)|(?<=[-+=({\d ])\n(?=u[ \\Δ∇}])", _with_backslash
    ),
]
LATEX = [
    Rewrite(r"\begin{equation} x \end{equation}", "x", r"\\(?:begin|end)\{(?:equation|align|gather)\*?\}", ""),
    Rewrite(r"\[ \displaystyle x \]", "x", r"\\[\[\]()]|\\(?:display|text)style|\\(?:no)?limits", ""),
    Rewrite(r"\left( x \bigr)", "( x )", r"\\(?:left|right)\.|\\(?:left|right|[bB]igg?[lr]?)(?![a-z])", ""),
    Rewrite(r"2\,x\quad", "2 x", r"\\[,;:! \\]|\\q?quad|~", " "),
    Rewrite(
        r"\mathbf{u}",
        "u",
        r"\\(?:math(?:bf|rm|it|sf|cal|scr|frak|bb)|cal|bm|boldsymbol|vec|operatorname)\s*(?:\{\s*(\\?[^\W\d_]+)\s*\}|(?![A-Za-z]))",
        r" \1",
    ),
    Rewrite(r"2 \cdot x .* y", "2 * x * y", r"\\cdot(?!s)|\\times|\.\*", "*"),
    Rewrite("x**2 + x.^3", "x^2 + x^3", r"\*\*|\.\^", "^"),
    Rewrite(r"\tfrac", r"\frac", r"\\[dt]frac", r"\\frac"),
    Rewrite(r"\frac12", r"\frac{1}{2}", r"\\frac\s*([0-9A-Za-z])\s*([0-9])", r"\\frac{\1}{\2}"),
    Rewrite(r"\frac h{12}", r"\frac{h}{12}", r"\\frac\s*([0-9A-Za-z])", r"\\frac{\1}"),
    Rewrite(r"x \geq 0", "x >= 0", r"\\ge(?:q|qslant)?(?![a-z])", ">="),
    Rewrite(r"x \le 0", "x <= 0", r"\\le(?:q|qslant)?(?![a-z])", "<="),
    Rewrite(r"x \gt 0", "x > 0", r"\\gt(?![a-z])", ">"),
    Rewrite(r"x \lt 0", "x < 0", r"\\lt(?![a-z])", "<"),
    Rewrite(
        r"\vartheta + tau",
        "θ + τ",
        rf"(?:\\|(?<![A-Za-z])(?![MN]u))(?:var)?({'|'.join(GREEK)})(?![A-Za-z])",
        lambda match: GREEK[match[1]],
    ),
    Rewrite("ZETA", "ζ", r"ZETA|XI\b", lambda match: GREEK[match[0].lower()]),
    Rewrite(r"2\cos x", "2 cos x", r"\\(cos|sin)", r" \1"),
    Rewrite(r"\{1, 2\}", "{1, 2}", r"\\([{}])", r"\1"),
]
NUMBERS_IN_CODE = [
    Rewrite("(/ 1, 2 /)", "[ 1, 2 ]", r"^\s*\(/(.*)/\)\s*$", r"[\1]"),
    Rewrite("0x1.8p0", "1.5", r"(?<![\w.])0[xX]([0-9a-fA-F]++)\.?([0-9a-fA-F]*)[pP]([-+]?[0-9]+)[fFlL]?", _hexadecimal),
    Rewrite("1_000", "1000", r"(?<=[0-9])_(?=[0-9]{3}(?![0-9]))", ""),
    Rewrite("1.5d0", "1.5e0", r"(?<![\w.])([0-9]++\.?[0-9]*+|\.[0-9]+)[dDqQf]([-+]?[0-9]+)(?![\w.])", r"\1e\2"),
    Rewrite("0.5_wp, 0.5f", "0.5, 0.5", rf"({_DECIMAL})(?:_(?:[A-Za-z]\w*|4|8|16)|[fFlL])(?!\s*[_^(\[']|\w)", r"\1"),
    Rewrite("3_int64", "3", r"(?<![\w.])([0-9]+)_[A-Za-z]\w+", r"\1"),
]


def _without_html(text: str) -> str:
    import html

    text = re.sub(r"<su([bp])>", lambda tag: "_{" if tag[1] == "b" else "^{", re.sub("</su[bp]>", "}", text))
    text = re.sub(r"</?(?:math|i|b|em|var|span|p|div|code|br)\b[^<>]{,200}>", "", text)
    return re.sub(r"&#?\w{2,10};", lambda entity: html.unescape(entity[0]), text)


def within_limit(text: str) -> str:
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"the text has {len(text):,} characters; the limit is {MAX_CHARACTERS:,}")
    if len(text) > MAX_SIGNS and (count := len(re.sub(rf"(?:\d|{_BLANK})+", "", text))) > MAX_SIGNS:
        raise InputError(f"the text has {count:,} characters besides digits and blanks; the limit is {MAX_SIGNS:,}")
    return text


@lru_cache(maxsize=256)  # an equation repeats its few indices
def normalize(text: str, first: tuple[Rewrite, ...] = ()) -> str:
    """`first` are the caller's own rewrites, which see the LaTeX before the general ones do."""
    if "&" in within_limit(text) or "</" in text:
        text = _without_html(text)
    if not text.isascii():
        # Web pages set mathematics in a block of bold and italic letters.
        text = re.sub("[\U0001d400-\U0001d7ff]", lambda letter: unicodedata.normalize("NFKC", letter[0]), text)
    text = text.translate(_SYMBOLS)
    for mark, scripts in _SCRIPTS.items():
        text = re.sub(f"[{scripts}]+", rf"{mark}(\g<0>)", text).translate(str.maketrans(scripts, "0123456789-+nkijm()"))
    return rewritten(text, (*SWALLOWED, *first, *LATEX, *NUMBERS_IN_CODE)).strip()
