"""Rule 4: definitions are substituted, so that one equation is left.

A *definition* is an equation whose left side is one name, as in θ = 1/2, u^* = … or μ^{n+1} = …; or one operator on one
value, as in D u^{n+1} = …. If it has a level, it holds at every level.
"""

import re
from dataclasses import dataclass, replace
from typing import NoReturn

from flint import fmpq

from ...checker import MAX_DEPTH
from ...errors import InputError, quoted
from ...proof.terms import Remark
from ..conventions import DERIVATIVES, RATIOS, STEPS, TIMES, is_function_name
from ..syntax import MAX_WRITTEN_OUT, Script, Tree, difference, product_of
from .clean import clean, left_side
from .glyphs import Index, as_a_product, glyph_text, labels_of, leading_call, level_of, marks_of, time_index
from .parse import parse_equation
from .refusal import AS_IN_THE_EXAMPLE, cannot_read, refuse
from .remarks import remarks
from .rewrites import HAS_A_LEVEL
from .weak import strong_form

_BOUNDED = rf"(?:{'|'.join((*STEPS, *RATIOS))})[_^][^=]*=.*[<>]"


@dataclass(frozen=True)
class Equation:
    """`tree` is the left side less the right, with its definitions put in. `text` is all that the user gave."""

    text: str
    tree: Tree
    unused: tuple[str, ...]
    remarks: tuple[Remark, ...]

    @property
    def hints(self) -> list[str]:
        """The one hint for all pieces that are not used, if there are any."""
        texts = [quoted(re.sub(r"^\{\s*([^{}]*?)\s*\}", r"\1", piece)) for piece in self.unused[:6]]
        listed = " and ".join(texts) + (", and more," if self.unused[6:] else "")
        return [f"Beside the equation, {listed} {'are' if texts[1:] else 'is'} not used."] if texts else []

    def fail(self, reason: str) -> NoReturn:
        cannot_read(self.text, reason)

    def refuse(self, reason: str, advice: str = AS_IN_THE_EXAMPLE) -> NoReturn:
        refuse(self.text, reason, advice)


@dataclass(frozen=True)
class _Definition:
    """name = body, or operator name = body. The `index` is that of its own level, if it has one."""

    piece: str
    operator: Tree | None
    name: Tree
    body: Tree
    index: Index

    def shift_to(self, glyph: Tree, index: Index) -> fmpq | None:
        """By how many levels this glyph is later than the name. None if it is not that name.

        u^{n+1/2} = (u^{n+1} + u^n)/2 has its own name in its body, and so defines the half levels alone.
        """
        own, level = level_of(self.name, self.index), level_of(glyph, index) if index else None
        labels = labels_of(glyph, index or None)
        if (glyph.name, glyph.primes, labels) != (self.name.name, self.name.primes, labels_of(self.name, self.index)):
            return None
        if own is None or level is None:
            return fmpq(0) if own is level else None
        is_a_mean = any(other.name == glyph.name and other.kind == "letter" for other in self.body.glyphs())
        return None if is_a_mean and (level - own).q != 1 else level - own

    def is_used_in(self, tree: Tree) -> bool:
        """Whether the tree holds the operator that is defined, or else the name."""
        if self.operator:
            return any(_is_the_letter(glyph, self.operator) for glyph in tree.glyphs())
        index = time_index(tree) or self.index
        return any(self.shift_to(glyph, index) is not None for glyph in tree.glyphs())


def _is_the_letter(glyph: Tree, letter: Tree) -> bool:
    return (glyph.name, glyph.primes, glyph.scripts) == (letter.name, letter.primes, letter.scripts)


def _as_a_definition(piece: str, tree: Tree) -> _Definition | None:
    """None if the left side has another shape, or the right side holds it again, as that of a scheme does."""
    left, (body,) = tree.operands[0], tree.operands[1].operands
    left = as_a_product(left) if left.kind == "call" and leading_call(left) else left
    *before, name = left.operands if left.kind == "product" else (left,)
    if len(before) > 1 or any(part.kind != "letter" for part in (*before, name)):
        return None
    index = time_index(tree) or None
    found = _Definition(piece, before[0] if before else None, name, body, index)
    if found.operator:
        acts_on_it = level_of(name, index) is not None and name.name in body.letters()
        if not acts_on_it or (found.operator.name in DERIVATIVES and found.operator.name != "∇"):
            return None
    return None if found.is_used_in(body) else found


def _can_be_put_in(definition: _Definition, scheme: Tree, parameter: str) -> bool:
    """A step, a time and the parameter stay letters. So does a name for f(u) without levels, or for an irrational."""
    if definition.operator:
        return definition.operator != Tree("letter", name="∇")  # differences.py knows it, and its powers too
    name, index = definition.name, time_index(scheme)
    if (name.name in (*STEPS, *TIMES) and labels_of(name, index) == ()) or glyph_text(name) == parameter:
        return False
    sequences = {glyph.name for glyph in scheme.glyphs() if level_of(glyph, index) is not None} - {*STEPS, *TIMES}
    for glyph in definition.body.glyphs():
        lacks_its_level = glyph.kind == "letter" and glyph.name in sequences and not glyph.scripts
        if lacks_its_level or (glyph.kind == "call" and not any(any(part.letters()) for part in glyph.operands)):
            return False
    return True


def _moved(tree: Tree, definition: _Definition, shift: fmpq, index: Index) -> Tree:
    """Part of a definition's body, `shift` levels later and in this index. Without a level, it stays."""
    if level_of(definition.name, definition.index) is None or not index:
        return tree
    if tree == Tree("letter", name=definition.index or ""):
        return Tree("sum", (Tree("letter", name=index), Tree("number", value=shift)))
    labels = labels_of(tree, definition.index)
    scripts = tuple(s if s in labels else Script(s.mark, index, shift + (s.offset or 0)) for s in tree.scripts)
    operands = tuple(_moved(operand, definition, shift, index) for operand in tree.operands)
    return replace(tree, scripts=scripts, operands=operands)


def _with_value(tree: Tree, formal: Tree, value: Tree, index: Index) -> Tree:
    """An operator's body with the sequence of `value` in place of the `formal` one, as in D u^n for D v^n.

    What a glyph has beyond the formal one stays: v̄ becomes ū, and v′ becomes u′.
    """
    operands = tuple(_with_value(operand, formal, value, index) for operand in tree.operands)
    if tree.name != formal.name or level_of(tree, index) is None:
        return replace(tree, operands=operands)
    own = tuple(script for script in tree.scripts if script not in formal.scripts or script.letter == index)
    primes = tree.primes - formal.primes + value.primes
    return replace(tree, name=value.name, primes=primes, scripts=labels_of(value, index) + own, operands=operands)


class _Substitution:
    """Puts definitions into a tree, and remembers which were `used`."""

    def __init__(self, text: str, definitions: list[_Definition], index: Index) -> None:
        self.text, self.definitions, self.index = text, definitions, index
        self.used: set[str] = set()
        self.size = 0

    def into(self, tree: Tree, active: tuple[_Definition, ...] = (), depth: int = 0) -> Tree:
        """`active` are the definitions in whose bodies the tree stands."""
        self.size += bool(active)
        if self.size > MAX_WRITTEN_OUT or depth > 4 * MAX_DEPTH:
            cannot_read(self.text, "with its definitions put in, it is past the limit on symbols or on nesting")
        if (call := leading_call(tree)) and any(self._names(found, call) for found in self.definitions):
            tree = as_a_product(tree)
        for found in self.definitions:
            if tree.kind == "letter" and not found.operator and (shift := found.shift_to(tree, self.index)) is not None:
                return self._body(found, shift, None, active, depth)
        if tree.kind != "product":
            return replace(tree, operands=tuple(self.into(operand, active, depth + 1) for operand in tree.operands))
        return product_of(*self._factors(list(tree.operands), active, depth))

    def _names(self, found: _Definition, call: Tree) -> bool:
        """Whether the name before this bracket is the defined one. The f of f(u) is none, even beside f = F′."""
        if found.operator:
            return _is_the_letter(call, found.operator)
        return not is_function_name(call.name) and found.shift_to(call, self.index) is not None

    def _body(
        self, found: _Definition, shift: fmpq, value: Tree | None, active: tuple[_Definition, ...], depth: int
    ) -> Tree:
        """The definition at another level, and for an operator at this value. The others are put in too."""
        if found in active:
            refuse(self.text, f"{quoted(found.piece)} leads back to itself, as in a system", "give one equation")
        self.used.add(found.piece)
        body = _moved(found.body, found, shift, self.index)
        body = _with_value(body, found.name, value, self.index) if value else body
        return self.into(body, (*active, found), depth + 1)

    def _factors(self, factors: list[Tree], active: tuple[_Definition, ...], depth: int) -> list[Tree]:
        """Those of a product. A defined operator takes the value after it, and a product of constants is spliced in."""
        found: list[Tree] = []
        while factors:
            factor = factors.pop(0)
            bare = factor.operands[0] if factor.kind == "negative" else factor
            operator = next((d for d in self.definitions if d.operator and d.operator == bare), None)
            if operator is None:
                new = self.into(factor, active, depth + 1)
                is_constant = all(level_of(glyph, self.index) is None for glyph in new.glyphs())
                found += new.operands if factor.kind == "letter" and new.kind == "product" and is_constant else [new]
                continue
            level = level_of(factors[0], self.index) if factors and factors[0].kind == "letter" else None
            if level is None:
                cannot_read(self.text, f"{quoted(operator.piece)} defines an operator on one value; write one after it")
            shift = level - (level_of(operator.name, operator.index) or 0)
            body = self._body(operator, shift, factors.pop(0), active, depth)
            found.append(body if bare is factor else Tree("negative", (body,)))
        return found


def _has_values(tree: Tree) -> bool:
    """Whether some name other than a step, a time or a ratio of steps has a level."""
    index = time_index(tree)
    levelled = {glyph.name for glyph in tree.glyphs() if index and level_of(glyph, index) is not None}
    return bool(levelled - {*STEPS, *TIMES}) and not (
        levelled & {*STEPS, *TIMES} and levelled <= {*STEPS, *TIMES, *RATIOS}
    )


def _parsed(text: str, pieces: list[str]) -> dict[str, Tree]:
    """The tree of each equation. One that cannot be read is left out, unless it is alone or has a level on its left.

    So is one on a step or a ratio that goes on with a bound, as τ_n = t_n − t_{n−1} > 0 does; grid.py reads it.
    """
    trees, errors = {}, []
    for piece in pieces:
        try:
            trees[piece] = strong_form(text, parse_equation(text, piece, pieces))
        except InputError as error:
            if re.search(HAS_A_LEVEL, left_side(piece) or "") and not re.match(_BOUNDED, piece):
                raise
            errors.append(error)
    if errors and not any(map(_has_values, trees.values())):
        raise errors[0]
    return trees


def _the_scheme(trees: dict[str, Tree], definitions: dict[str, _Definition | None]) -> str:
    """The equation with values that is no definition. If all are, the one that no other uses, or that has no mark."""

    def rank(piece: str) -> tuple[bool, ...]:
        found, others = definitions[piece], (tree for other, tree in trees.items() if other != piece)
        if found is None:
            is_a_function = trees[piece].operands[0].kind == "call"
            return _has_values(trees[piece]), True, not is_a_function
        return _has_values(trees[piece]), False, not any(map(found.is_used_in, others)), not marks_of(found.name)

    return max(trees, key=rank)


def read_equation(text: str, parameter: str = "") -> Equation:
    """The scheme in the text, with its definitions put in, and a hint on what is not used. A system is refused."""
    cleaned = clean(text)
    trees = _parsed(text, cleaned.equations)
    definitions = {piece: _as_a_definition(piece, tree) for piece, tree in trees.items()}
    scheme = _the_scheme(trees, definitions)
    usable: list[_Definition] = []
    for piece, found in definitions.items():
        if piece == scheme:
            continue
        if found is None and _has_values(trees[piece]):  # a weak form often has the name on its right
            left, (right,) = trees[piece].operands[0], trees[piece].operands[1].operands
            found = _as_a_definition(piece, difference(right, left)) if right.kind == "letter" else None
        is_second = found and any(other.is_used_in(trees[piece].operands[0]) for other in usable)
        if is_second or (not found and _has_values(trees[piece]) and trees[piece].operands[0].kind != "call"):
            reason = f"it is a system, in which the equation for {quoted(left_side(piece))} defines no new name"
            refuse(text, reason, "give one equation for one unknown, which may be a vector")
        if found and _can_be_put_in(found, trees[scheme], parameter):
            usable.append(found)
    substitution = _Substitution(text, usable, time_index(trees[scheme]))
    tree = substitution.into(trees[scheme]) if usable else trees[scheme]
    for found in usable:
        if found.operator and found.is_used_in(tree):
            cannot_read(text, f"{quoted(found.piece)} defines an operator on one value; write its powers out")
    left_over = [piece for piece in cleaned.equations if piece != scheme and piece not in substitution.used]
    return Equation(text, tree, (*left_over, *cleaned.unused), remarks([*left_over, *cleaned.beside]))
