"""Methods by name."""

import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from ..checker import MAX_STEPS
from ..errors import InputError, quoted, suggestion
from ..methods.designs import wide
from ..methods.families import (
    CLASSICAL,
    PAIRS,
    adams_bashforth,
    adams_moulton,
    bdf,
    classical,
    huang_shen,
    named_pair,
    ndf,
    shifted_bdf,
    wsbdf,
)
from ..proof import Method, Vector

_PLAIN: dict[str, Callable[[int], Method]] = {
    "bdf": bdf,
    "sbdf": shifted_bdf,
    "ab": adams_bashforth,
    "am": adams_moulton,
    "ndf": ndf,
    "wide": wide,
}
_ALIASES = {"shiftedbdf": "sbdf", "adamsbashforth": "ab", "adamsmoulton": "am", "huangshen": "hs", "gear": "bdf"}
_COMMON = {
    **dict.fromkeys(("backwardeuler", "impliciteuler", "eulerbackward"), "bdf1"),
    **dict.fromkeys(("forwardeuler", "expliciteuler", "eulerforward", "euler"), "ab1"),
    **dict.fromkeys(("cranknicolson", "cranknicholson", "trapezoid", "trapezium"), "trapezoidal"),
    **dict.fromkeys(("milnesimpson", "simpson"), "Milne-Simpson"),
    **{f"{name}2": name for name in PAIRS},
}
_PREDICTOR_CORRECTOR = r"(adamsbashforthmoulton|abm|pece|predictorcorrector|heun|hamming)\d*$"
_SBDF = (
    "Here sbdfQ is the shifted BDF method of Akrivis, Chen and Yu. Elsewhere SBDF means semi-implicit BDF, whose "
    "implicit half is bdfQ."
)
_DEFAULT_THETA = {("wsbdf", 7): Fraction(3)}
NAMES = (
    "bdfQ, sbdfQ, wsbdfQ, hsQ, abQ, amQ, ndfQ, wideQ, trapezoidal, leapfrog, milne-simpson, backward-euler, "
    "forward-euler, cnab, mcnab, cnlf"
)


def spelled(name: str) -> str:
    text = re.sub(r"[-–−_\s()]|['’]s|(method|rule|scheme)\s*$", "", name.lower())
    return _COMMON.get(text, text)


def named_gamma(name: str) -> Vector | None:
    return named_pair(text)[1] if (text := spelled(name)) in PAIRS else None


def _meant(text: str) -> str:
    """The end of a message, with the name that was probably meant. A family keeps the number that was written."""
    word = text.rstrip("0123456789")
    number = text[len(word) :][:2]
    families = [family + number for family in (*_PLAIN, "wsbdf", "hs", *_ALIASES)] if number else []
    return suggestion(text, [*families, *(name.lower() for name in (*CLASSICAL, *PAIRS)), *_COMMON])


def named(name: str, theta: Fraction | None = None, power: int | None = None) -> Method:
    """A method by a name such as bdf6, BDF-6 or wsbdf12."""
    text = spelled(name)
    match = re.fullmatch(r"([a-z]+)([0-9]{1,30})", text)
    family, q = (_ALIASES.get(match[1], match[1]), int(match[2])) if match else ("", 1)
    if re.match(_PREDICTOR_CORRECTOR, text):
        raise InputError(
            f"{quoted(name)} is a predictor-corrector method, and only multistep methods are covered; give one half of "
            "it, as in ab4 or am3"
        )
    if family not in (*_PLAIN, "wsbdf", "hs") and text not in (*CLASSICAL, *PAIRS):
        advice = _meant(text) or f"; the names are {NAMES}, with Q a number"
        raise InputError(f"{quoted(name)} is neither a known method nor a file{advice}")
    if not 1 <= q <= MAX_STEPS:
        raise InputError(f"{quoted(name)} has {q} steps; the limit is 1 to {MAX_STEPS}")
    if power is not None and family != "wsbdf":
        raise InputError(f"{quoted(name)} takes no power; only wsbdfQ does")
    if family not in ("wsbdf", "hs"):
        if theta is not None:
            raise InputError(f"{quoted(name)} takes no theta; only wsbdfQ and hsQ do")
        if text in PAIRS:
            return named_pair(text)[0]
        if text.startswith("sbdf"):
            return replace(shifted_bdf(q), hints=(_SBDF,))
        return _PLAIN[family](q) if family else classical(text)
    theta = _DEFAULT_THETA.get((family, q)) if theta is None else theta
    if theta is None:
        what, option = ("weight", "--theta") if family == "wsbdf" else ("shift", "--shift")
        raise InputError(
            f"{quoted(name)} needs a {what}; give one, as in {option} 3, or theta=3 in Python, or a range with --for"
        )
    return wsbdf(q, theta, 1 if power is None else power) if family == "wsbdf" else huang_shen(q, theta)
