"""A weak form with one test function v, rewritten as an equation between operators.

(f, v)       f               a(u, v)      a u, with an operator a
(F, ∇v)      −∇·F            ν(∇u, ∇v)    −ν ∇·∇u
(F, Δv)      ΔF              b(u, u, v)   b(u, u)
(F, v_x)     −F_x            l(v)         l
(F, ∇×v)     ∇×F

A *pairing* is a bracket (·, ·) without a name. A tree is *tested* if it holds v.
"""

from dataclasses import replace
from typing import NoReturn

from ..conventions import COORDINATES, FORMS, INDICES, TIMES, is_function_name
from ..syntax import Script, Tree, product_of
from .glyphs import BEHIND, FORM, is_direction, level_of, without_arguments
from .parse import PAIRING
from .refusal import refuse

_ADJOINTS = {"∇": "∇·", "∇·": "∇", "∂": "∂"}  # each with a minus sign
_SELF_ADJOINT = ("Δ", "∇×")


def _without_directions(glyph: Tree) -> Tree:
    """v for v_x."""
    return replace(without_arguments(glyph), scripts=tuple(s for s in glyph.scripts if not is_direction(s)))


def _with_sign(order: int, tree: Tree) -> Tree:
    """(−1)^order · tree."""
    return Tree("negative", (tree,)) if order % 2 else tree


class _WeakForm:
    def __init__(self, text: str, pairing: Tree) -> None:
        """The test function is the last letter of the pairing's last entry in which that letter has no level n."""
        self.text = text
        last_letters = [glyph for entry in reversed(pairing.operands) for glyph in list(entry.glyphs())[-1:]]
        without_level = [glyph for glyph in last_letters if level_of(glyph, INDICES[0]) is None]
        if not without_level:
            self.refuse("neither entry of its first bracket is a test function")
        self.test = _without_directions(without_level[0])

    def refuse(self, reason: str) -> NoReturn:
        refuse(
            self.text,
            f"a comma in a bracket makes it a weak form, but {reason}",
            "give each term the same test function, once, as in (f^n, v), (∇u^n, ∇v) or a(u^n, v)",
        )

    def _only_tested(self, trees: tuple[Tree, ...]) -> Tree:
        """The one of them that holds the test function. None or several are refused."""
        tested = [tree for tree in trees if self.test in map(_without_directions, tree.glyphs())]
        if len(tested) != 1:
            self.refuse(f"a term has the test function {self.test.name} {'twice' if tested else 'nowhere'}")
        return tested[0]

    def untested(self, tree: Tree) -> Tree:
        """The X with tree = (X, v)."""
        if tree.kind == "number" and tree.value == 0:
            return tree
        if tree.kind in ("sum", "negative"):
            return replace(tree, operands=tuple(map(self.untested, tree.operands)))
        if tree.kind not in ("product", "call"):
            self.refuse(f"a term is no bracket with the test function {self.test.name}")
        tested = self._only_tested(tree.operands)
        if tree.kind == "product":
            return product_of(*(self.untested(part) if part is tested else part for part in tree.operands))
        return self._untested_call(tree, tested)

    def _untested_call(self, call: Tree, tested: Tree) -> Tree:
        """The X with call = (X, v), by the table above. `tested` is the entry with v, and a(v, u) gives aᵀu."""
        name, others = without_arguments(call), tuple(entry for entry in call.operands if entry is not tested)
        if call.name == PAIRING:
            if len(others) != 1:
                self.refuse(f"a bracket without a name has {len(call.operands)} entries")
            return self._moved(tested, others[0])
        if not others:
            return self._moved(tested, name) if tested.kind == "letter" else product_of(name, self.untested(tested))
        if len(others) > 1 or TIMES[0] in others[0].letters() or is_function_name(call.name):
            return self._moved(tested, replace(call, operands=others))
        if tested.kind == "letter" and call.name.isascii():
            transposed = (Script("^", "T", offset=None),) if tested is call.operands[0] else ()
            name = replace(name, scripts=(*name.scripts, *transposed, FORM))
        return product_of(name, self._moved(tested, others[0]))

    def _moved(self, tested: Tree, tree: Tree) -> Tree:
        """D*(tree), for tested = D v: the derivatives of the test function are moved over by parts."""
        if tested.kind == "letter":
            for script in filter(is_direction, tested.scripts):
                derivative = Tree("letter", name="∂", scripts=(script, BEHIND))
                tree = _with_sign(len(script.letter), product_of(derivative, tree))
            return tree
        factors = (without_arguments(tested), *tested.operands) if tested.kind == "call" else tested.operands
        operator, rest = factors[0], factors[-1]
        if len(factors) != 2 or tested.kind == "sum" or operator.name not in (*_SELF_ADJOINT, *_ADJOINTS):
            self.refuse(f"more than a derivative acts on the test function {self.test.name}")
        if operator.name in _SELF_ADJOINT:
            return self._moved(rest, product_of(operator, tree))
        order = len(operator.scripts[0].letter) if operator.name == "∂" and operator.scripts else 1
        return self._moved(rest, _with_sign(order, product_of(replace(operator, name=_ADJOINTS[operator.name]), tree)))


def strong_form(text: str, tree: Tree) -> Tree:
    """The equation without its test function, if it is a weak form; and else as it is.

    A weak form has a pairing; or a form a(u, v) beside some other call, where v is no time and no coordinate.
    """
    calls = [glyph for glyph in tree.glyphs() if glyph.kind == "call"]
    pairings = [call for call in calls if call.name == PAIRING]
    forms = [call for call in calls if call.name in FORMS and len(call.operands) == 2]
    if not pairings and not (forms and forms[0].operands[1].kind == "letter" and len(calls) > len(forms)):
        return tree
    form = _WeakForm(text, (pairings or forms)[0])
    if not pairings and form.test.name in (*TIMES, *COORDINATES[:2]):
        return tree
    if len({pairing.scripts for pairing in pairings}) > 1:
        form.refuse("its brackets have different subscripts, and so are different inner products")
    strong = form.untested(tree)
    if PAIRING in strong.letters():
        form.refuse(f"a bracket lacks the test function {form.test.name}")
    return strong
