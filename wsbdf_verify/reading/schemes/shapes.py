"""Greek letters that have two shapes, as \\phi and \varphi are. The reader has one letter for both."""

import re

from ..spelling import SWALLOWED, rewritten
from .refusal import refuse

# For each letter, the name of a shape in LaTeX, with its character.
_SHAPES = {
    "ε": {"epsilon": "ϵ", "varepsilon": "ε"},
    "θ": {"theta": "θ", "vartheta": "ϑ"},
    "κ": {"kappa": "κ", "varkappa": "ϰ"},
    "ρ": {"rho": "ρ", "varrho": "ϱ"},
    "σ": {"sigma": "σ", "varsigma": "ς"},
    "φ": {"phi": "ϕ", "varphi": "φ"},
}


def written_shapes(text: str) -> tuple[tuple[str, str], ...]:
    """Each such letter of the text, with the name of its shape. Two shapes of one letter are refused."""
    restored, found = rewritten(text, SWALLOWED), []
    for letter, shapes in _SHAPES.items():
        by_name = [name for name in shapes if re.search(rf"(?<![A-Za-z]){name}(?![A-Za-z])", restored)]
        by_character = [name for name, character in shapes.items() if character in restored]
        if by_name[1:] or by_character[1:]:
            first, second = shapes
            reason = f"it has both {first} and {second}, which are one letter here"
            refuse(text, reason, "write one of them throughout, or give the other another name")
        found += [(letter, name) for name in (by_name + by_character)[:1]]
    return tuple(found)
