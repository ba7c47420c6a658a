"""From records to JSON."""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import fields
from fractions import Fraction
from functools import cache
from typing import Any

from .. import checker

# The version that brought each kind of claim, each optional key and each reason. All else is in version 1.
_SINCE = {
    **dict.fromkeys(("inequality", "design", "parametric", "imex", "dissipation", "segment", "estimates"), 2),
    **dict.fromkeys(("imaginary_segment", "root-condition", "sharp", "absorption", "variable"), 3),
    "balance": 4,
    **dict.fromkeys(("condition", "pole_free", "formula"), 5),
}


def rational_text(value: Fraction) -> str:
    return checker.show(value)


@cache
def keys_of(record: type) -> tuple[str, list[str], set[str]]:
    """A record's kind, the keys of its certificate, and those that are left out when they are empty."""
    kind = record.__name__.lower()
    shapes = checker.SCHEMA.get(kind, {})
    optional = {key for key, shape in shapes.items() if shape[0] == "?"}
    return kind, [part.name for part in fields(record) if part.compare or part.name in shapes], optional


def encode(value: Any, write: Callable[[Fraction], Any] | None = rational_text, letters: Sequence[Any] = ()) -> Any:
    """Plain JSON data: records become objects tagged with their kind, and rationals strings such as "-8/5".

    Without `write`, rationals stay as they are. A sum is written in the `letters` of the condition that holds it.
    """
    if isinstance(value, tuple | list):
        if write is None and set(map(type, value)) <= {Fraction}:
            return list(value)
        return [encode(item, write, letters) for item in value]
    if isinstance(value, dict):
        return {key: encode(item, write) for key, item in value.items()}
    if hasattr(value, "__dataclass_fields__"):
        kind, keys, optional = keys_of(value.__class__)
        if kind == "sum":
            return encode(value.rows(letters), write)
        if kind == "condition":
            letters = [named.letter for named in value.letters]
        parts = ((key, getattr(value, key)) for key in keys)
        return {"kind": kind} | {
            key: encode(part, write, letters) for key, part in parts if part is not None or key not in optional
        }
    return write(value) if write and isinstance(value, Fraction) else value


def version_for(claim: dict[str, Any]) -> int:
    """The oldest version of the format that holds an encoded claim, so that older checkers read what they can."""
    words = [*claim, claim["kind"], claim.get("reason")]
    inner = [version_for(part) for part in claim.values() if isinstance(part, dict)]
    if claim.get("letter", "a") not in tuple(checker.LETTERS):
        return 3
    return max([_SINCE.get(word, 1) for word in words if word] + inner)


def layout(document: Any) -> str:
    """Indented JSON, with each list of numbers on one line."""
    text = json.dumps(document, indent=1)
    return re.sub(r"\[\s+([^\[\]{}]*?)\s+\]", lambda match: "[" + " ".join(match[1].split()) + "]", text)
