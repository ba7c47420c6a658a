"""What the text beside an equation says of its letters, as far as it may contradict a theorem: ν < 0, or A is skew."""

import re

from ...proof.terms import Remark
from .rewrites import LETTER

_NAME = rf"(?<![\w\\^])(?P<name>(?!a\s){LETTER}(?:_\w|_\{{\w+\}})?)(?![\w^])"
_DOUBT = r"(?<![\w-])(?:skew|anti|indefinite|complex|imaginary|non-?symmetric)"
_NEGATIVE = r"(?<![\w-])(?<!non )negative"
_IS = r"\s+(?:(?:is|an?|being)\s+)*"
_BEFORE_ITS_NAME = r"\S*\s+(?:[a-z]{3,}\s+)?"
_SIGNS = {  # the sign that each pattern gives to the letter; 0 is none that is known
    rf"{_NAME}\s*<=?\s*(?:-\S*|0(?![.\d]))": -1,
    rf"{_NAME}{_IS}{_NEGATIVE}": -1,
    rf"{_NEGATIVE}{_BEFORE_ITS_NAME}{_NAME}": -1,
    rf"{_NAME}{_IS}{_DOUBT}": 0,
    rf"{_DOUBT}{_BEFORE_ITS_NAME}{_NAME}": 0,
    rf"{_NAME}\s*(?:∈|\\in\b)\s*[Cℂ]": 0,
    r"(?P<name>[A-Z])\^\W?(?:[TH*]|\\top)\W?\s*=\s*-\s*(?P=name)": 0,
    # A definition that could not be put in, with a minus sign, a derivative, or a letter that need not be a constant.
    rf"{_NAME}\s*=[^=]*?(?:(?<!\d[e^])(?<!\d\^\W)-|[Δ∇∂]|(?<![A-Za-z])[ijtu](?![A-Za-z]))[^=]*?(?=\s\s|$)": 0,
}


def remarks(pieces: list[str]) -> tuple[Remark, ...]:
    """The signs that the pieces of text beside an equation give to letters, in formulas and in words."""
    texts = [" ".join(re.sub(r"(?<![_^])\{([^{}]*)\}", r" \1 ", piece[:500]).split()) for piece in pieces]
    return tuple(
        Remark(re.sub(r"_(\w)$", r"_{\1}", said["name"]), sign, " ".join(said[0].split()))
        for pattern, sign in _SIGNS.items()
        for said in re.finditer(pattern, "  ".join(texts))
    )
