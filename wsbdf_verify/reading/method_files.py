"""The table of keys and values in a TOML or JSON method file."""

import os
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, cast

from .. import checker
from ..errors import InputError, quoted
from ..proof import decode

if TYPE_CHECKING:
    from ..proof import Design

MAX_BYTES, MAX_SIGNS = 6_000_000, 500_000  # of a method file; the signs are its bytes that are no digits
_UNDECODED = "\ufffd"


def is_equation(text: str) -> bool:
    """Also a formula that lacks its equals sign, so that it is not taken for the name of a file."""
    if "=" in text:
        return True
    is_file_name = re.fullmatch(r"[^{}]*\.[A-Za-z]{1,5}", text)
    return not is_file_name and bool(re.search(r"[_^]\s*[{(]|\\(frac|approx|sum)\b|[≈ⁿₙ]|[_^\[]n\b.*[-+]", text))


def _strict_json(text: str) -> str:
    """Without the comments and the trailing commas that editors allow. Line numbers stay as they are."""
    string = r'"(?:[^"\\\n]|\\.)*"'
    text = re.sub(rf"({string})|(?<!\d)//[^\n]*|/\*.*?\*/", lambda m: m[1] or "\n" * m[0].count("\n"), text, flags=re.S)
    return re.sub(rf"({string})|(?<=[^\s,\[{{])(\s*),(?=\s*[\]}}])", lambda m: m[1] or m[2], text)


def _parsed(text: str, is_json: bool) -> Any:
    import tomllib

    if is_json:
        return checker.parse(_strict_json(text).encode())
    return tomllib.loads(text, parse_float=lambda number: number.replace("_", ""))


def _syntax_error(error: Exception, text: str) -> str:
    """With the line, and with advice where the line shows the cause."""
    place = re.search(r"line (\d+)", str(error))
    line = "".join(text.split("\n")[int(place[1]) - 1 :][:1]) if place else ""
    message = f"{error}, in {quoted(line)}" if line else str(error)
    if _UNDECODED in line:
        return f"{message}; that line is not UTF-8, so save the file as UTF-8"
    if re.search(r"\d\s*/+\s*\d|\d{19}", re.sub(r'"[^"]*"', "", line or text)):
        return f'{message}; put fractions and long numbers in quotes, as in "3/2"'
    return message


def read_table(path: str | os.PathLike[str]) -> tuple[Mapping[Any, Any], list[str]]:
    """The table, and hints about what was left out. A file may also hold one equation and nothing else."""
    where, text = quoted(os.fspath(path)), ""
    try:
        text, hints = _unfenced(_text(_within_limits(checker.read(path))))
        if _is_bare_equation(text):
            if _UNDECODED in re.sub("[%#].*", "", text):
                raise checker.Rejected("the equation is not UTF-8 text; save the file as UTF-8")
            return {"equation": text}, hints
        is_json = text.lstrip()[:1] in "{/" or os.fspath(path).lower().endswith(".json")
        table = _parsed(text, is_json)
    except OSError as error:
        raise InputError(f"cannot read {where}: {error.strerror}; name a TOML or JSON method file") from None
    except RecursionError:
        raise InputError(f"{where} is nested past the limit of {checker.MAX_DEPTH} levels") from None
    except (checker.Rejected, ValueError) as error:
        raise InputError(f"cannot read {where}: {_syntax_error(error, text)}") from None
    if not isinstance(table, Mapping):
        raise InputError(f"{where} must hold an object with the keys alpha, beta and optionally mu")
    if table.get("format") == checker.FORMAT and isinstance(claim := table.get("claim"), Mapping):
        return (_designed(path) if claim.get("kind") == "design" else table), hints
    return table, hints


def _within_limits(data: bytes) -> bytes:
    """Only long numbers make a method file large. A long list would take TOML's parser most of a minute."""
    if len(data) > MAX_BYTES or len(data.translate(None, b"0123456789")) > MAX_SIGNS:
        raise checker.TooLarge(
            f"past the limit of {MAX_BYTES:,} bytes in a method file, or of {MAX_SIGNS:,} besides digits"
        )
    return data


def _designed(path: str | os.PathLike[str]) -> Mapping[Any, Any]:
    """The certificate of a design serves as a method file too."""
    try:
        method = cast("Design", decode(checker.read(path))).method
    except checker.Rejected as error:
        raise InputError(f"{quoted(os.fspath(path))} is a rejected certificate: {error}; run `design` again") from None
    return {"alpha": method.alpha, "beta": method.beta}


def _unfenced(text: str) -> tuple[str, list[str]]:
    """What stands inside a Markdown fence, if there is one. Line numbers stay as they are."""
    parts = re.split(r"(?m)^ {0,3}(?:```|~~~).*$", text)
    if len(parts) == 1:
        return text, []
    if len(parts) != 3:
        raise checker.Rejected("it must hold one Markdown fence that is closed, or none")
    before, inside, after = parts
    hints = ["The text outside the fence is not used."] if (before + after).strip() else []
    return "\n" * before.count("\n") + inside, hints


def _is_bare_equation(text: str) -> bool:
    has_keys = re.search(r"""(?im)^[^\w\n]*(alpha|beta|equation)["']?\s*[=:]|"\s*:""", text)
    first_is_a_key = re.match(r"""\s*(#.*\s*)*[\w"'-]+\s*=\s*["'\[]""", text) and text.count("=") > 1
    return is_equation(text) and not (has_keys or first_is_a_key) and bool(re.search(r"[\w}]\s*[_^\[(]|[ⁿₙ]", text))


def _text(data: bytes) -> str:
    try:
        text = checker.decode(data)
    except checker.TooLarge:
        raise
    except checker.Rejected:
        # A legacy code page is harmless in a comment, and in a number the parser refuses the replacement character.
        text = data.decode(errors="replace")
    return re.sub(r"\r\n?", "\n", text).replace("\xa0", " ")
