"""The words for a method and its stability."""

from decimal import ROUND_DOWN
from fractions import Fraction

from ...exact.circle import near_reflections
from ...exact.polynomials import X, fraction, poly, vector
from ...methods.locus import root_locus
from ...methods.method import defect, polynomials
from ...proof import Method, Point, Segment, Stability, Tangent, Wedge
from ...proof.notation import approximate, equals, interval, linear, number, polynomial, power
from ..document import TERMINAL, Block, Document, Formula, Room, Step, Table
from .origin import setting
from .signs import argue, within

_SHOWN = 600  # characters, above which a derived polynomial is named and not printed


def undamped(method: Method) -> str:
    """Why stiff modes are not damped."""
    if not method.beta[-1]:
        return f"the degree of $β$ is below {method.steps}: the method is explicit"
    return "$β$ has a root on or outside the unit circle"


def complex_text(point: Point) -> str:
    return linear([(point.real, ""), (point.imaginary, "i")])


def _locus(method: Method, room: Room) -> list[Block]:
    locus, (alpha, beta) = root_locus(method), polynomials(method)
    common = alpha.gcd(beta)
    formulas = [
        Formula(f"{name}(x) = {polynomial(vector(p))}") for name, p in (("R", locus.real), ("I", locus.imaginary))
    ]
    shown = sum(len(formula.text) for formula in formulas) < _SHOWN * room
    cancel = f"Cancel the common factor ${polynomial(vector(common), 'ζ')}$ of $α$ and $β$. " if common != 1 else ""
    return [
        f"{cancel}At $ζ = e^{{iφ}}$ and $x = cos φ$, the root locus $α/β$ is, where finite, a positive multiple of "
        f"$α(ζ) β(1/ζ) = R(x) + i I(x) sin φ${', with' if shown else '.'}",
        *(formulas if shown else []),
    ]


def no_sector(method: Method, proof: Point | Tangent, room: Room) -> list[Block]:
    """Why the method is not A(0)-stable."""
    if isinstance(proof, Point):
        p = tuple(a - proof.real * b for a, b in zip(method.alpha, method.beta))
        why = "breaks the root condition" if p[-1] else "has lost its leading term"
        return [f"Witness: at $z = {number(proof.real)}$ the polynomial $α - zβ$ {why}:", Formula(polynomial(p, "ζ"))]
    return [
        *_locus(method, room),
        f"The polynomial $f = {polynomial(proof.factor)}$ has a zero in "
        f"${interval(proof.rest.interval)}$, beside which $R < 0$. "
        f"In that interval ${'R/' + power('f', proof.power) if proof.power else 'R'}$ has no zero, while "
        f"${power('f', 2 * proof.power + 1)}$ divides $(1 - x^{{2}}) I^{{2}}$, so the slope of the locus tends to $0$. "
        "Hence the locus enters every sector around the negative axis, and there are unstable points on or beside it.",
    ]


def _sector(claim: Stability, room: Room) -> list[Step]:
    if claim.inside is None:
        proof = claim.outside
        blocks = no_sector(claim.method, proof, room) if isinstance(proof, Point | Tangent) else []
        return [Step("No sector around the negative axis is stable.", blocks)]
    slope, real = claim.inside.slope, vector(root_locus(claim.method).real)
    region = (
        "the open left half-plane" if slope is None else f"the sector $|arg(-z)| < arctan t$, $t = {number(slope)}$"
    )
    blocks = _locus(claim.method, room)
    if slope is not None:
        blocks.append("The locus is outside the sector where $R ≥ 0$ or $Q = (1 - x^{2}) I^{2} - t^{2} R^{2} ≥ 0$.")
    for part in claim.inside.cover:
        name = "R" if part.polynomial == real else "Q"
        blocks.append(f"${name} ≥ 0$ on ${interval(part.interval)}$.")
        blocks += argue(part, name, room) if room > TERMINAL or slope is None else []
    alpha, beta = polynomials(claim.method)
    shared = " The roots of the common factor stay where they are, and meet the root condition."
    side = (
        "At $z = -1$ the Schur-Cohn recursion puts all roots of $α - zβ$ strictly inside the unit circle, and they can "
        "reach it only on the locus."
    )
    if alpha.gcd(beta) != 1:
        side = f"Without the common factor: {side[0].lower()}{side[1:]}{shared}"
    steps = [Step(f"The root locus avoids {region}.", blocks), Step("That is the stable side of the locus.", [side])]
    if isinstance(wedge := claim.outside, Wedge):
        reason = (
            f"At $x = {number(wedge.point)}$, $R < 0$ and $(1 - x^{{2}}) I^{{2}} ≤ u^{{2}} R^{{2}}$ with "
            f"$u = {number(wedge.slope)}$. Beside the locus there are unstable "
            f"points, so the angle is at most $arctan u$."
        )
        steps.append(Step("No sector wider than $arctan u$ is stable.", [reason]))
    return steps


def _segment(segment: Segment, imaginary: bool) -> Step:
    near = far = None
    if segment.end:
        near, far = segment.end if imaginary else segment.end[::-1]
    blocks: list[Block] = []
    if near != 0:
        parts, end = len(segment.cover), "∞" if near is None else number(abs(near))
        points = f"$z = it$ with $|t| < {end}$" if imaginary else f"$z$ in $(-{end}, 0)$"
        blocks.append(
            f"Sign proofs on {parts} part{'s' * (parts > 1)} of $[-1, 1]$ show that, for {points} and $z ≠ 0$, no "
            "root of $α - zβ$ crosses the unit circle or meets another on it. At one such $z$ they meet the root "
            "condition, and none is about to leave the disk. So that whole interval is stable."
        )
    if far is not None:
        point = Point(Fraction(0), far, False) if imaginary else Point(far, Fraction(0), False)
        blocks.append(f"By Miller's recursion, $z = {complex_text(point)}$ is not stable.")
    return Step(f"The stable interval of the {'imaginary' if imaginary else 'negative'} axis.", blocks)


def _rounding(low: Fraction, high: Fraction) -> str:
    """The interval that is shown is proved stable. The step on its axis names a point just past it that is not."""
    return "" if low == high else ", rounded toward 0"


def _real_interval(claim: Stability) -> str:
    if not claim.real_interval_known:
        return "not decided"
    if claim.real_interval is None:
        return "$(-∞, 0)$"
    low, high = claim.real_interval
    if high == 0:
        return f"none, or at most ${number(-low)}$ long"
    return f"$({number(high)}, 0)${_rounding(low, high)}"


def _imaginary_interval(claim: Stability) -> str:
    if claim.imaginary_segment is None:
        return "not decided"
    if claim.imaginary_interval is None:
        return "the whole axis"
    low, high = claim.imaginary_interval
    if low == 0:
        return f"none, or within $±{linear([(high, 'i')])}$" if high else "none"
    return f"$(-{linear([(low, 'i')])}, {linear([(low, 'i')])})${_rounding(low, high)}"


def _order(claim: Stability) -> Step:
    method, p = claim.method, claim.order
    k = p + 1 if p else int(sum(method.alpha) == 0)
    value = f"$C_{{{k}}} {equals(defect(method, k))}$"
    text = f"With $C_k = Σ (j^{{k}} α_j - k j^{{k-1}} β_j)/k!$, the first that is not zero is {value}."
    return Step(f"The order is {p}." if p else "The method is not consistent.", [text])


def _roots(name: str, coefficients: tuple[Fraction, ...]) -> str:
    found = [approximate(fraction(k), 4, ROUND_DOWN) for k in near_reflections(poly(coefficients))]
    cut = ", up to the first of modulus 1 or more," if len(found) < len(coefficients) - 1 else ""
    return f"The Schur-Cohn coefficients of ${name}${cut} are about ${', '.join(found)}$. " if found else ""


def _yes(holds: bool) -> str:
    return "yes" if holds else "no"


def stability_document(claim: Stability, room: Room) -> Document:
    method = claim.method
    rest = _roots("α/(ζ - 1)", vector(poly(method.alpha) // (X - 1))) if claim.consistent else ""
    outcome = "all roots of $α$ are in the closed unit disk, and those on the circle simple"
    outcome = outcome if claim.zero_stable else "$α$ has a root outside the unit circle, or a multiple one on it"
    limit = "the roots of $α - zβ$ tend to those of $β$" if method.beta[-1] else "a root of $α - zβ$ tends to infinity"
    damping = "all roots of $β$ lie inside the unit circle" if claim.damped else undamped(method)
    steps = [
        _order(claim),
        Step(f"It is {'' if claim.zero_stable else 'not '}zero-stable.", [f"{rest}By Miller's recursion, {outcome}."]),
        Step(
            f"Stiff modes are {'' if claim.damped else 'not '}damped.",
            [f"Here {damping}. As $z → ∞$, {limit}."],
        ),
        *_sector(claim, room),
        *([_segment(claim.segment, imaginary=False)] if claim.segment else []),
        *([_segment(claim.imaginary_segment, imaginary=True)] if claim.imaginary_segment else []),
    ]
    if claim.points:
        steps.append(Step("Miller's recursion on $α - zβ$ decides each point that was asked for.", []))
    rows = [
        ["consistent", _yes(claim.consistent)],
        ["order", str(claim.order or "none")],
        ["error constant", "none" if claim.error_constant is None else f"${number(claim.error_constant)}$"],
        ["zero-stable", _yes(claim.zero_stable)],
        ["A(0)-stable", _yes(claim.a0_stable)],
        ["A-stable", _yes(claim.a_stable)],
        ["damped at infinity", _yes(claim.damped)],
        ["angle in degrees", f"${within(claim.angle, 10**4)[2:]}$" if claim.angle else "none"],
        ["real interval", _real_interval(claim)],
        ["imaginary interval", _imaginary_interval(claim)],
        *([f"$z = {complex_text(z)}$ is stable", _yes(z.stable)] for z in claim.points),
    ]
    question = "The order and the stability of the method are as in the table at the end."
    return Document(
        setting(method), question, steps, claim.verdict, ["The method has these properties:", Table(["", ""], rows)]
    )
