"""The entries of a list as people paste it."""

import re
from fractions import Fraction

from ..errors import InputError, quoted
from ..exact.polynomials import fraction
from .parse import parse_number
from .spelling import normalize

_COMMA_FIX = "write decimals with a point (1.6), and put the same separator between all entries"


def split_list(original: str) -> tuple[list[str], Fraction]:
    """The entries of a pasted list, and the factor that stands outside its brackets."""
    text, scale = " ".join(normalize(original).replace("&", ",").split()).rstrip(";").strip(), Fraction(1)
    if scaled := re.fullmatch(r"([^\[\],;]*)\[([^\[\]]*)\]'?([^\[\],;]*)", text):
        before, text, after = (part.strip() for part in scaled.groups())
        if after[:1] not in "*/":
            raise InputError(f"cannot read {quoted(original)}: only a factor, such as /12, may follow the brackets")
        before = before.rstrip("* ")
        scale = fraction(parse_number(f"({before + '1' if before in ('', '-') else before}){after}"))
    elif text[:1] + text[-1:] in ("()", "{}") and _wraps(text):
        text = text[1:-1].strip()
    if not text:
        raise InputError("the list is empty; give its entries, as in 1.6,-1.6")
    if "," in text and _may_be_decimal_comma(text):
        raise InputError(f"{quoted(original)} is ambiguous, as a comma may be a decimal comma; {_COMMA_FIX}")
    if "," in text or ";" in text:
        entries = [entry.strip() for entry in re.split("[,;]", text.removesuffix(","))]
        if not all(entries):
            raise InputError(f"{quoted(original)} has an empty entry; write 0 there, or remove a separator")
        if any(len(_words(re.sub(r"(^| )([-+]) ", r"\2", entry))) > 1 for entry in entries):
            raise InputError(
                f"{quoted(original)} mixes spaces with other separators, or has a decimal comma; {_COMMA_FIX}"
            )
        return entries, scale
    words = _words(text)
    if "+" in words or "-" in words:
        if len(_words(re.sub(r"(^| )([-+]) ", r"\2", text))) > 1:
            raise InputError(f"{quoted(original)} is ambiguous, as a sign stands alone; put commas between the entries")
        return [text], scale
    return words, scale


def _wraps(text: str) -> bool:
    """Whether the first bracket is closed by the last character."""
    depth = 0
    for character in text[:-1]:
        depth += (character in "({") - (character in ")}")
        if depth == 0:
            return False
    return True


def _words(text: str) -> list[str]:
    """Split at the spaces that are outside brackets and not beside *, / or ^."""
    text = re.sub(r" ?([*/^]|\\frac(?= )) ?", lambda match: match[0].rstrip() if "f" in match[0] else match[1], text)
    words, depth, start = [], 0, 0
    for place, character in enumerate(text):
        depth += (character in "([{") - (character in ")]}")
        if character == " " and depth == 0:
            words.append(text[start:place])
            start = place + 1
    return [*words, text[start:]]


def _may_be_decimal_comma(text: str) -> bool:
    if not re.search("[0-9],[0-9]", text) or "." in text:
        return False
    groups = re.split(", ", text)
    spaced = len(groups) > 1 and all(re.fullmatch(r"[-+]?[0-9]+(,[0-9]+)?", group) for group in groups)
    return spaced or ";" in text or bool(re.search(r",0[0-9]|-0,", text))
