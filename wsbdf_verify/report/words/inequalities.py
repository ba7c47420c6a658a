"""The words for an inequality on any interval, or for every angle."""

from decimal import Decimal
from fractions import Fraction

from ...exact.inequalities import excess, fails_at
from ...exact.polynomials import X, poly, rational, vector
from ...proof import Enclosure, Inequality, Span, Symbol
from ...proof.notation import approximate, interval, linear, number, polynomial, power, span_text
from ..document import Block, Document, Formula, Room, Step, unchecked
from ..expressions import Style, written
from .signs import argue, relation, roots_step, within

_KNOWN_ANGLES = {"1": "0", "1/2": "π/3", "0": "π/2", "-1/2": "2π/3", "-1": "π"}


def _symbol(symbol: Symbol) -> str:
    if symbol.name == "x":
        return power("x", symbol.multiple) or "1"
    return f"{symbol.name}({'' if symbol.multiple == 1 else symbol.multiple}φ)"


def _product(factors: list[str]) -> str:
    first, *rest = factors
    if rest and first[0].isdigit() and ("/" in first or "e" in first):
        first = f"({first})"
    return first + "".join(f"{'·' if factor[0].isdigit() else ' '}{factor}" for factor in rest)


_STYLE = Style(number, _symbol, _product, lambda base, exponent: f"{base}^{{{exponent}}}")


def _on_an_interval(claim: Inequality, span: Span, room: Room) -> list[Step]:
    (sign,) = claim.signs
    steps = [
        Step(f"The claim is $p {relation(sign)}$, with", [Formula(f"p(x) = {polynomial(sign.polynomial)}")]),
        Step(f"The sign of $p$ on ${interval(sign.interval)}$.", argue(sign, "p", room)),
    ]
    for end, reached, side in zip(span, sign.interval, (-1, 1)):
        if end is None and claim.proved:
            taylor = polynomial(vector(poly(sign.polynomial)(rational(reached) + side * X)), "t")
            shifted = f"p({linear([(reached, ''), (Fraction(side), 't')])})"
            blocks: list[Block] = [
                f"For $t ≥ 0$, ${shifted} ≥ p({number(reached)})$, as no coefficient of ${shifted}$ is negative."
            ]
            blocks += [Formula(f"{shifted} = {taylor}")] * (len(taylor) < 200 * room)
            steps.append(Step(f"Beyond $x = {number(reached)}$.", blocks))
    return steps + roots_step(sign)


def _decimal_witness(claim: Inequality, angle: Enclosure) -> str | None:
    """A short decimal near the angle at which the claim fails too. There is none if only an equality breaks it."""
    if not fails_at(claim, rational(angle[0])):
        return None
    texts = (approximate(angle[0], 4 << k) for k in range(16))
    return next(text for text in texts if fails_at(claim, rational(Fraction(Decimal(text)))))


def _failing_cosine(claim: Inequality) -> Fraction | Enclosure | None:
    return next((sign.witness for sign in claim.signs if not sign), None)


def _arccos(cosine: Fraction) -> str:
    return _KNOWN_ANGLES.get(number(cosine), f"arccos({number(cosine)})")


def _has_two_angles(claim: Inequality, cosine: Fraction) -> bool:
    """With sines, the certificate's cosine leaves open at which of its two angles the claim fails."""
    return len(claim.signs) > 1 and abs(cosine) != 1


def _failure(claim: Inequality, where: str) -> str:
    cosine = None if claim.interval else _failing_cosine(claim)
    if cosine is None:
        return f"It does not hold for every {where}."
    if not isinstance(cosine, Fraction):
        return f"It fails at an angle with $cos φ ∈ {interval(cosine)}$."
    if _has_two_angles(claim, cosine):
        return f"It fails at one of the angles $φ = ±{_arccos(cosine)}$."
    return f"It fails at the angle $φ = {_arccos(cosine)}$."


def _angle_remarks(claim: Inequality) -> list[str]:
    """What ball arithmetic adds to the cosine: the sign of the angle, and its digits."""
    cosine = _failing_cosine(claim)
    if claim.angle is None:
        return []
    if not isinstance(cosine, Fraction):
        return [unchecked(f"by interval bounds, it fails at an angle $φ {within(claim.angle, 12)}$.")]
    decimal = None if cosine == 1 else _decimal_witness(claim, claim.angle)
    if not decimal and not _has_two_angles(claim, cosine):
        return []
    angle = ("-" if claim.angle[1] < 0 else "") + _arccos(cosine) + (f" ≈ {decimal}" if decimal else "")
    return [unchecked(f"by interval bounds, it fails at the angle $φ = {angle}$.")]


def _for_every_angle(claim: Inequality, room: Room) -> list[Step]:
    first, *product = claim.signs
    sine = vector(excess(claim.left, claim.relation, claim.right)[1])
    expansion: list[Block] = [Formula(f"A(x) = {polynomial(first.polynomial)}")]
    if not product:
        opening = f"With $x = cos φ$, the claim is $A {relation(first)}$ on $[-1, 1]$, where"
        return [Step(opening, expansion), Step("The sign of $A$.", argue(first, "A", room))]
    expansion += [
        Formula(f"B(x) = {polynomial(sine)}"),
        f"That holds at both $φ$ and $-φ$ exactly if the sum $2A$ and the product "
        f"$D = A^{{2}} - (1 - x^{{2}}) B^{{2}}$ of the two values are ${relation(first)}$.",
        Formula(f"D(x) = {polynomial(product[0].polynomial)}"),
    ]
    opening = f"With $x = cos φ$, the claim is $A(x) + B(x) sin φ {relation(first)}$, where"
    signs = [
        Step(f"The sign of ${name}$ on $[-1, 1]$.", argue(sign, name, room)) for name, sign in zip("AD", claim.signs)
    ]
    return [Step(opening, expansion), *signs]


def inequality_document(claim: Inequality, room: Room) -> Document:
    sign = claim.relation.replace(">=", "≥").replace("<=", "≤")
    formula = Formula(f"{written(claim.left, _STYLE)} {sign} {written(claim.right, _STYLE)}")
    where = f"$x$ in ${span_text(claim.interval)}$" if claim.interval else "angle $φ$"
    statement = f"The inequality holds for every {where}."
    steps = _on_an_interval(claim, claim.interval, room) if claim.interval else _for_every_angle(claim, room)
    opening: list[Block] = ["Consider the inequality", formula]
    conclusion = [statement if claim.proved else _failure(claim, where)]
    return Document(opening, statement, steps, claim.verdict, conclusion, remarks=_angle_remarks(claim))
