"""From JSON to records."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from importlib import import_module
from types import UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from .. import checker
from .claim import Claim
from .encoding import keys_of
from .sums import Letter, Sum

_shapes = cache(get_type_hints)


def _decode(shape: Any, data: Any, annotate: Callable[[Any], Any], letters: Sequence[Letter] = ()) -> Any:
    """`letters` are those of the condition that holds the data."""
    if data is None:
        return None
    options = get_args(shape) if get_origin(shape) in (Union, UnionType) else (shape,)
    if shape is Sum:
        return Sum.from_rows(([checker.rational(entry) for entry in row] for row in data), letters)
    if isinstance(data, dict):
        record = next(option for option in options if option.__name__.lower() == data["kind"])
        shapes, (_, keys, _) = _shapes(record), keys_of(record)
        if "letters" in keys:
            letters = [named.letter for named in _decode(shapes["letters"], data["letters"], annotate)]
        return annotate(record(**{key: _decode(shapes[key], data.get(key), annotate, letters) for key in keys}))
    if isinstance(data, list):
        return tuple(_decode(get_args(options[0])[0], item, annotate, letters) for item in data)
    return checker.rational(data) if options[0] is Fraction else data


def decode(data: bytes, annotate: Callable[[Any], Any] = lambda record: record) -> Claim:
    """Read a certificate. Only one that the checker accepts becomes a proof object. `annotate` may add asides."""
    document = checker.parse(data)
    checker.check(document)
    record = getattr(import_module(__package__), document["claim"]["kind"].title())
    return _decode(record, document["claim"], annotate)
