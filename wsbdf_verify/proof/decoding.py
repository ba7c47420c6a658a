"""From JSON to records."""

from collections.abc import Callable
from dataclasses import fields
from fractions import Fraction
from types import UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from .. import checker
from .chain import Chain
from .claim import Claim, Method
from .energy import Energy
from .multipliers import Multiplier
from .search import Bounds, Ranges, Search
from .signs import Positivity
from .stability import Stability

Certified = Positivity | Multiplier | Bounds | Stability | Search | Ranges | Chain | Energy


def _decode(shape: Any, data: Any, on_method: Callable[[Method], Method]) -> Any:
    if data is None:
        return None
    if isinstance(data, dict):
        options = get_args(shape) if get_origin(shape) in (Union, UnionType) else (shape,)
        record = next(option for option in options if option.__name__.lower() == data["kind"])
        hints = get_type_hints(record)
        found = record(**{f.name: _decode(hints[f.name], data[f.name], on_method) for f in fields(record) if f.compare})
        return on_method(found) if record is Method else found
    if get_origin(shape) in (Union, UnionType):
        shape = get_args(shape)[0]
    if isinstance(data, list):
        return tuple(_decode(get_args(shape)[0], item, on_method) for item in data)
    return checker.rational(data) if shape is Fraction else data


def decode(data: bytes, on_method: Callable[[Method], Method] = lambda method: method) -> Claim:
    """Read a certificate. Only one that the checker accepts becomes a proof object."""
    document = checker.parse(data)
    checker.check(document)
    return _decode(Certified, document["claim"], on_method)
