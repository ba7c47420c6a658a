r"""Greek letters that have two shapes, as \phi and \varphi are. The LaTeX of a proof keeps the author's."""

import re

from ..spelling import SWALLOWED, rewritten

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
    """Each such letter of the text, with the name of its shape. Beside the plain shape, the other has a label."""
    restored = rewritten(text, SWALLOWED)
    found: list[tuple[str, str]] = []
    for letter, shapes in _SHAPES.items():
        by_name = [name for name in shapes if re.search(rf"(?<![A-Za-z]){name}(?![A-Za-z])", restored)]
        by_character = [name for name, character in shapes.items() if character in restored]
        found += zip((letter, f"{letter}_{{var}}"), by_name or by_character[:1])
    return tuple(found)
