"""The letters of a parsed scheme, with their scripts: which script is the time level, and how a letter is written.

A *glyph* is a letter or a call in the tree. The *index* is the letter that counts the steps, and a glyph's *level* is
its script in that letter, such as n + 1. Its other scripts are *labels*, and belong to its name.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import groupby

from flint import fmpq

from ...exact.polynomials import fraction
from ...proof.notation import as_a_letter, number
from ...proof.term_text import applied, juxtaposed
from ...proof.terms import LEVEL, Operator
from ..conventions import COORDINATES, INDICES, MARKS, TIMES
from ..syntax import Script, Tree, product_of

ACCENTS = {"tilde": "\u0303", "hat": "\u0302", "bar": "\u0304"}
BEHIND = Script("", "behind", None)  # of a ∂ that was written as a subscript, as in u_{xx}
FORM = Script("", "form", None)  # of a letter that is an operator because it is a form, as the a of a(u, v)
Index = str | None  # "" if the levels are numbered, as in y_2; None if they are times, as in y(t + h)


def time_index(tree: Tree) -> Index:
    """The letter that stands with several offsets, or else a usual index. Of several, n wins, then a superscript."""
    scripts = [s for glyph in tree.glyphs() for s in glyph.scripts if s.letter and s.offset is not None]
    offsets = defaultdict(set)
    for script in scripts:
        offsets[script.letter].add(script.offset)
    raised = {script.letter for script in scripts if script.mark == "^"}
    candidates = [letter for letter in offsets if len(offsets[letter]) > 1] or [k for k in INDICES if k in offsets]
    if candidates:
        return max(candidates, key=lambda letter: (letter == INDICES[0], letter in raised))
    plain = {glyph.name for glyph in tree.glyphs() if not glyph.scripts}
    only_in_arguments = plain - {glyph.name for glyph in outside_arguments(tree)}
    return None if only_in_arguments & {TIMES[0], COORDINATES[0]} else ""


def outside_arguments(tree: Tree) -> list[Tree]:
    """The glyphs that stand in no call's arguments."""
    if tree.kind in ("letter", "call"):
        return [tree]
    return [glyph for operand in tree.operands for glyph in outside_arguments(operand)]


def level_of(glyph: Tree, index: Index) -> fmpq | None:
    """The number that is added to the index: 1 for u^{n+1}. None if the glyph has no level."""
    return next((s.offset for s in glyph.scripts if s.letter == index and s.offset is not None), None)


def labels_of(glyph: Tree, index: Index) -> tuple[Script, ...]:
    """Its scripts other than the level."""
    level = next((s for s in glyph.scripts if s.letter == index and s.offset is not None), None)
    return tuple(script for script in glyph.scripts if script is not level)


def marks_of(glyph: Tree) -> frozenset[str]:
    """Those of its scripts that a predicted or extrapolated value may have, as in y^*, ỹ and y^{(0)}."""
    first_guess = {"0"} if Script("^", "", fmpq(0)) in glyph.scripts else set()
    return frozenset(({script.letter for script in glyph.scripts} & set(MARKS)) | first_guess)


def is_direction(script: Script) -> bool:
    """Whether it can be the subscript of a derivative in space, as xx can."""
    return script.mark == "_" and not script.offset and set() < set(script.letter) <= set(COORDINATES)


def without_arguments(call: Tree) -> Tree:
    return replace(call, kind="letter", operands=())


def as_a_product(tree: Tree) -> Tree:
    """a(b) as a·b, and a(b)^2 as a·b^2, once the name has turned out to be a factor."""
    call = tree.operands[0] if tree.kind == "power" else tree
    bracket = replace(tree, operands=(call.operands[0], tree.operands[1])) if tree.kind == "power" else call.operands[0]
    return product_of(without_arguments(call), bracket)


def leading_call(tree: Tree) -> Tree | None:
    """The a(b) of a(b) or a(b)^2: a name before one bracket, which may be a factor or a function."""
    call = tree.operands[0] if tree.kind == "power" else tree
    return call if call.kind == "call" and len(call.operands) == 1 else None


def _script_text(script: Script) -> str:
    """As in n+1, n or 2."""
    if not script.letter:
        return str(script.offset)
    if not script.offset:
        return script.letter
    return f"{script.letter}{'+' if script.offset > 0 else '-'}{abs(script.offset)}"


def glyph_text(glyph: Tree) -> str:
    """As it was written, for a message: w_{i-2}, or u^n."""
    text = glyph.name + "′" * glyph.primes
    for mark, scripts in groupby(glyph.scripts, lambda script: script.mark):
        body = ",".join(map(_script_text, scripts))
        text += mark and mark + (body if len(body) == 1 else f"{{{body}}}")
    return text


def name_of(glyph: Tree, index: Index, with_level: bool = False) -> str:
    """The glyph with its accents and labels, in the notation of a document. `with_level` adds primes and LEVEL."""
    labels, name = labels_of(glyph, index), glyph.name
    entries: dict[str, list[str]] = {"_": [], "^": []}
    for script in glyph.scripts:
        if script not in labels:
            entries[script.mark] += [LEVEL] if with_level else []
        elif script.letter in ACCENTS:
            name += ACCENTS[script.letter]
        elif script.mark:
            entries[script.mark].append(_script_text(script))
    scripts = "".join(f"{mark}{{{','.join(texts)}}}" for mark, texts in entries.items() if texts)
    return as_a_letter(name + "′" * glyph.primes * with_level + scripts)


def tree_text(tree: Tree, spell: Callable[[Tree], str], operators: Mapping[str, Operator]) -> str:
    """The tree in the notation of a document. `spell` gives the text of each glyph."""

    def text(part: Tree) -> str:
        match part.kind:
            case "number":
                return number(fraction(part.value))
            case "letter":
                return spell(part)
            case "call" if is_derivative_of_a_letter(part):
                return juxtaposed(spell(part), text(part.operands[0]))
            case "call":
                return f"{spell(part)}({', '.join(map(text, part.operands))})"
            case "sum":
                return " + ".join(map(text, part.operands)).replace("+ -", "- ")
            case "negative":
                inner = part.operands[0]
                return f"-({text(inner)})" if inner.kind in ("sum", "negative") else f"-{text(inner)}"
            case "power":
                return f"{closed(part.operands[0], is_base=True)}^{{{text(part.operands[1])}}}"
        return product(part.operands if part.kind == "product" else (part,))

    def is_derivative_of_a_letter(call: Tree) -> bool:
        is_derivative = call.name in operators and operators[call.name].order > 0
        return is_derivative and [operand.kind for operand in call.operands] == ["letter"]

    def written_around(part: Tree) -> Operator | None:
        """The operator, if the part is one that is written around its argument, as in u_{xx}."""
        found = operators.get(part.operands[0].name) if part.kind == "product" and len(part.operands) == 2 else None
        return found if found and found.around else None

    def closed(part: Tree, is_base: bool = False) -> str:
        """In brackets, unless it is one piece. The base of a power gets them too if it has a power of its own."""
        inner, is_whole_number = text(part), part.kind == "number" and part.value.q == 1
        is_one_piece = is_whole_number or part.kind in ("letter", "call", "power") or written_around(part)
        return inner if is_one_piece and not (is_base and "^" in inner and part.kind != "call") else f"({inner})"

    def product(factors: tuple[Tree, ...]) -> str:
        """The factors side by side, with / before a divisor and · before a later number."""
        if operator := written_around(Tree("product", factors)):
            return applied(operator, text(factors[1]))
        whole = ""
        for before, factor in zip((Tree("number"), *factors), factors):
            if factor.kind == "inverse":
                whole = f"{whole or 1}/{closed(factor.operands[0])}"
            elif not whole and factor.kind == "negative":
                whole = text(factor)
            elif whole and factor.kind == "number":
                whole += f"·{closed(factor)}"
            else:
                whole = juxtaposed(f"({whole})" if before.kind == "inverse" else whole, closed(factor))
        return whole

    return text(tree)
