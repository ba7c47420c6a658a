"""The table of keys and values in a TOML or JSON method file."""

import os
import re
from collections.abc import Mapping
from typing import Any

from .. import checker
from ..errors import InputError, quoted


def read_table(path: str | os.PathLike[str]) -> Mapping[Any, Any]:
    import tomllib

    where, text = quoted(os.fspath(path)), ""
    try:
        text = _text(checker.read(path))
        is_json = text.lstrip()[:1] in "{" or os.fspath(path).lower().endswith(".json")
        table = (
            checker.parse(text.encode()) if is_json else tomllib.loads(text, parse_float=lambda s: s.replace("_", ""))
        )
    except OSError as error:
        raise InputError(f"cannot read {where}: {error.strerror}; name a TOML or JSON method file") from None
    except RecursionError:
        raise InputError(f"{where} is nested past the limit of {checker.MAX_DEPTH} levels") from None
    except (checker.Rejected, ValueError) as error:
        place = re.search(r"line (\d+)", str(error))
        line = quoted("".join(text.split("\n")[int(place[1]) - 1 :][:1])) if place else ""
        fix = '; put fractions and long numbers in quotes, as in "3/2"' * (line != "" or isinstance(error, ValueError))
        raise InputError(f"cannot read {where}: {error}{line and f', in {line}'}{fix}") from None
    if not isinstance(table, Mapping):
        raise InputError(f"{where} must hold an object with the keys alpha, beta and optionally mu")
    return table


def _text(data: bytes) -> str:
    try:
        text = checker.decode(data)
    except checker.TooLarge:
        raise
    except checker.Rejected:
        # A legacy code page is harmless in a comment, and in a number the parser refuses the replacement character.
        text = data.decode(errors="replace")
    return re.sub(r"\r\n?", "\n", text).replace("\xa0", " ")
