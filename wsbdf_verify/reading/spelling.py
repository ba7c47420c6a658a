"""Bring the spellings of Unicode, LaTeX, MATLAB, Julia, Fortran and C to one plain form."""

import re
from collections.abc import Callable
from fractions import Fraction

from ..checker import MAX_DIGITS
from ..errors import InputError, quoted
from ..proof.notation import exact_decimal

MAX_CHARACTERS = 1_000_000
GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "Delta": "Δ", "epsilon": "ε", "zeta": "ζ", "eta": "η",
    "theta": "θ", "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "pi": "π", "rho": "ρ", "sigma": "σ",
    "tau": "τ", "phi": "φ", "psi": "ψ", "omega": "ω", "ell": "l",
}  # fmt: skip
_SYMBOLS = str.maketrans(
    dict.fromkeys("−–—‐‑﹣－", "-") | dict.fromkeys("·⋅×∗", "*") | dict.fromkeys("⁄∕÷", "/")
    | dict.fromkeys("$\ufeff\u200b", "") | dict.fromkeys("≥⩾≧", ">=") | dict.fromkeys("≤⩽≦", "<=")
    | dict(zip("𝜁𝑥𝑧ϑϕ∆ℓ′’", "ζxzθφΔl''")) | {"″": "''"}
)  # fmt: skip
_SCRIPTS = {"^": "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿᵏⁱʲᵐ⁽⁾", "_": "₀₁₂₃₄₅₆₇₈₉₋₊ₙₖᵢⱼₘ₍₎"}
_DECIMAL = r"(?<![\w.])(?:[0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=[eE][-+]?[0-9]))(?:[eE][-+]?[0-9]+)?"
_REWRITES: list[tuple[str, str | Callable[[re.Match[str]], str]]] = [
    # In a Python or TOML string, the backslash of \frac or \tau has swallowed the first letter.
    (r"\f(?=rac)", r"\\f"),
    (r"\t(?=au|heta|frac|imes)", r"\\t"),
    (r"\r(?=ight)", r"\\r"),
    (r"\v(?=arphi|artheta)", r"\\v"),
    (r"\\(?:begin|end)\{(?:equation|align|gather)\*?\}|\\[\[\]()]|\\displaystyle", ""),
    (r"\\(?:left|right|[bB]igg?[lr]?)(?![a-z])", ""),
    (r"\\[,;:! \\]|\\q?quad|~", " "),
    (r"\\(?:math(?:bf|rm|it)|bm|boldsymbol|vec|operatorname)\s*(?:\{\s*(\\?[A-Za-z]+)\s*\}|(?<=\s))", r" \1"),
    (r"\\cdot(?!s)|\\times|\.\*", "*"),
    (r"\*\*|\.\^", "^"),
    (r"\\[dt]frac", r"\\frac"),
    (r"\\frac\s*([0-9A-Za-z])\s*([0-9])", r"\\frac{\1}{\2}"),
    (r"\\frac\s*([0-9A-Za-z])", r"\\frac{\1}"),
    (r"\\(g|l)e(?:q|qslant)?(?![a-z])", lambda match: ">=" if match[1] == "g" else "<="),
    (rf"(?:\\|(?<![A-Za-z]))(?:var)?({'|'.join(GREEK)})(?![A-Za-z])", lambda match: GREEK[match[1]]),
    (r"Z(?:eta|ETA)|X[iI]", lambda match: GREEK[match[0].lower()]),
    (r"\\(cos|sin)", r" \1"),
    (r"\\([{}])", r"\1"),
    (r"^\s*\(/(.*)/\)\s*$", r"[\1]"),
    (r"(?<![\w.])0[xX]([0-9a-fA-F]++)\.?([0-9a-fA-F]*)[pP]([-+]?[0-9]+)[fFlL]?", lambda match: _hexadecimal(match)),
    (r"(?<=[0-9])_(?=[0-9]{3}(?![0-9]))", ""),
    (r"(?<![\w.])([0-9]++\.?[0-9]*+|\.[0-9]+)[dDqQf]([-+]?[0-9]+)(?![\w.])", r"\1e\2"),
    (rf"({_DECIMAL})(?:_(?:[A-Za-z]\w*|4|8|16)|[fFlL])(?!\s*[_^(\[']|\w)", r"\1"),
    (r"(?<![\w.])([0-9]+)_[A-Za-z]\w+", r"\1"),
]


def _hexadecimal(match: re.Match[str]) -> str:
    whole, fraction, exponent = match.groups()
    if len(exponent) > 9 or abs(int(exponent)) + 4 * len(whole + fraction) > MAX_DIGITS:
        raise InputError(f"{quoted(match[0])} is past the limit of {MAX_DIGITS:,} digits; use a shorter number")
    return str(exact_decimal(int(whole + fraction, 16) * Fraction(2) ** (int(exponent) - 4 * len(fraction))))


def normalize(text: str) -> str:
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"the text has {len(text):,} characters; the limit is {MAX_CHARACTERS:,}")
    text = text.translate(_SYMBOLS)
    for mark, scripts in _SCRIPTS.items():
        text = re.sub(f"[{scripts}]+", rf"{mark}(\g<0>)", text).translate(str.maketrans(scripts, "0123456789-+nkijm()"))
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    return text.strip()
