"""From records to JSON."""

import json
import re
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any


def rational_text(value: Fraction) -> str:
    # Decimal prints integers of any length, where str() stops at 4300 digits.
    top, bottom = Decimal(value.numerator), Decimal(value.denominator)
    return f"{top}" if bottom == 1 else f"{top}/{bottom}"


def encode(value: Any, write: Callable[[Fraction], Any] = rational_text) -> Any:
    """Plain JSON data: records become objects tagged with their kind, and rationals strings such as "-8/5"."""
    if is_dataclass(value):
        parts = {part.name: encode(getattr(value, part.name), write) for part in fields(value) if part.compare}
        return {"kind": type(value).__name__.lower(), **parts}
    if isinstance(value, dict):
        return {key: encode(item, write) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [encode(item, write) for item in value]
    return write(value) if isinstance(value, Fraction) else value


def layout(document: Any) -> str:
    """Indented JSON, with each list of numbers on one line."""
    text = json.dumps(document, indent=1)
    return re.sub(r"\[\s+([^\[\]{}]*?)\s+\]", lambda match: "[" + " ".join(match[1].split()) + "]", text)
