"""From records to JSON."""

import json
import re
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from fractions import Fraction
from typing import Any

from .. import checker

_FIRST_CLAIMS = ("positivity", "multiplier", "bounds", "stability", "search", "ranges", "chain", "energy")


def rational_text(value: Fraction) -> str:
    return checker.show(value)


def encode(value: Any, write: Callable[[Fraction], Any] = rational_text) -> Any:
    """Plain JSON data: records become objects tagged with their kind, and rationals strings such as "-8/5"."""
    if type(value) is Fraction:
        return write(value)
    if is_dataclass(value):
        kind = type(value).__name__.lower()
        parts = {part.name: encode(getattr(value, part.name), write) for part in fields(value) if part.compare}
        absent = [key for key, shape in checker.SCHEMA.get(kind, {}).items() if shape[0] == "?" and parts[key] is None]
        return {"kind": kind} | {key: part for key, part in parts.items() if key not in absent}
    if isinstance(value, dict):
        return {key: encode(item, write) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [encode(item, write) for item in value]
    return write(value) if isinstance(value, Fraction) else value


def version_for(claim: dict[str, Any]) -> int:
    """The oldest version of the format that holds an encoded claim, so that older checkers read what they can."""
    added = any(shape[0] == "?" and key in claim for key, shape in checker.SCHEMA[claim["kind"]].items())
    return 1 if claim["kind"] in _FIRST_CLAIMS and not added else 2


def layout(document: Any) -> str:
    """Indented JSON, with each list of numbers on one line."""
    text = json.dumps(document, indent=1)
    return re.sub(r"\[\s+([^\[\]{}]*?)\s+\]", lambda match: "[" + " ".join(match[1].split()) + "]", text)
