"""Section 2: stability angles and regions."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import pairwise

from ..exact.polynomials import X
from ..methods.families import bdf, shifted_bdf, wsbdf
from ..methods.method import polynomials
from ..methods.parameter import analyze_family, interpolated
from ..methods.stability import analyze
from ..proof import Enclosure, Method
from ..proof.notation import number
from ..reading.values import read_list, read_number
from .printed import items
from .sheet import Item, Sheet, enclosed, unchecked

_QUOTED_SLIPS = (5, 7)
_OWN_SLIPS = (6,)
_LEAVES_REGION = (Fraction(-9, 10**9), Fraction(1, 9))


@cache
def _angle(method: Method) -> Enclosure:
    """Zero for a method without a stable sector."""
    found = analyze(method)
    found.confirm()
    return found.angle or (Fraction(0), Fraction(0))


def _compare_angle(s: Sheet, method: Method, text: str, slip: bool = False) -> None:
    s.decimal(f"The angle of {method.name}", text, _angle(method), slip)


def _bdf_angles(s: Sheet) -> None:
    for q, text in enumerate(items(s.printed["bdf_angles"]), 1):
        _compare_angle(s, bdf(q), text)


def _own(s: Sheet, slips: bool) -> None:
    for q, text in enumerate(items(s.printed["angles"]), 1):
        if (q in _OWN_SLIPS) == slips:
            method = wsbdf(q, read_number(s.printed["weight"]))
            _compare_angle(s, method, text, slips)
            if slips:
                near = abs(_angle(method)[0] - read_number(text)) < Fraction(1, 50)
                s.certify("wsbdf6", "The computed angle is certified, and within 0.02 degrees", analyze(method), near)


def _quoted(s: Sheet) -> Iterator[tuple[int, Method, str]]:
    for q, (theta, text) in enumerate(
        zip(read_list(s.printed["quoted_weights"]), items(s.printed["quoted_angles"])), 3
    ):
        yield q, wsbdf(q, theta), text


def _compare_quoted(s: Sheet, slips: bool) -> None:
    for q, method, text in _quoted(s):
        angle, slip = _angle(method), q in _QUOTED_SLIPS
        if slip == slips:
            stable = read_number(text) <= angle[1 if slip else 0]
            s.compare(f"A stable angle of {method.name}", f"${text}$", enclosed(angle), stable, slip)
        if slip and slips:
            s.certify(f"wsbdf{q}", "It is stable up to the computed angle", analyze(method), angle[0] > 0)
        if not slips and q < s.paper.q:
            between = _angle(bdf(q))[1] < angle[0] and angle[1] < _angle(bdf(q - 1))[0]
            s.holds(f"For {method.name}, $φ_{q} < φ̃_{q} < φ_{q - 1}$", between)
    s.note(
        "These figures are a 1991 source's. One passes if the method is A($φ$)-stable for it, that is, if it does not "
        "exceed the computed angle; it need not be the largest such angle."
    )
    if slips:
        s.note("The paper itself calls the one for $q = 7$ incorrect, and is right.")


def _limit_identity(s: Sheet) -> None:
    for q in range(3, s.paper.q + 1):
        leading = [p - r for p, r in zip(polynomials(bdf(q)), polynomials(shifted_bdf(q)))]
        lower = [(X - 1) * p for p in polynomials(bdf(q - 1))]
        s.holds(f"For $q = {q}$, the parts of $α$ and $β$ in $θ$ are $ζ - 1$ times BDF{q - 1}'s", leading == lower)
        far, limit = _angle(wsbdf(q, Fraction(10**6))), _angle(bdf(q - 1))
        close = max(abs(a - b) for a in far for b in limit) < Fraction(1, 1000)
        s.holds(f"At $θ = 10^{{6}}$ the angle is within 0.001 of $φ_{q - 1}$", close, enclosed(far, 9))
    s.note("So $α/β$ tends to the root locus of the BDF method of one order less, at every $ζ ≠ 1$.")


def _regions(s: Sheet) -> None:
    weights = read_list(s.printed["plotted_weights"])
    smaller, larger = (analyze(wsbdf(s.paper.q, theta), points=[_LEAVES_REGION]) for theta in weights[1:])
    z = f"$z = {number(_LEAVES_REGION[0])} + i/{number(1 / _LEAVES_REGION[1])}$"
    nested = not smaller.points[0].stable or larger.points[0].stable
    s.compare("Do the regions grow with $θ$ as sets", "yes", f"{z} leaves the region", nested, slip=True)
    s.certify("inside", f"{z} is stable for {smaller.method.name}", smaller, smaller.points[0].stable)
    s.certify("outside", f"It is unstable for {larger.method.name}", larger, not larger.points[0].stable)
    weights += (read_number(s.printed["weight"]),)
    angles = [_angle(wsbdf(s.paper.q, theta)) for theta in weights]
    grows = all(before[1] < after[0] for before, after in pairwise(angles))
    label = f"The stable sector does grow along $θ = {', '.join(map(number, weights))}$"
    s.holds(label, grows, ", ".join(enclosed(angle, 6) for angle in angles))
    s.note("The sentence describes Figure 2.1, and is true of what that shows. It is no statement about sets.")


def _thresholds(s: Sheet) -> None:
    q = s.paper.q
    found = analyze_family(interpolated(lambda theta: wsbdf(q, theta), 1, "θ", f"WSBDF{q}"), (Fraction(1), None))
    s.certify("sets", "Stability is decided for every $θ ≥ 1$", found)
    for name, parts in (("zero-stable", found.zero_stable_on), ("A(0)-stable", found.a0_stable_on)):
        s.needs(f"It is {name} on one half-line", len(parts) == 1 and parts[0].low and not parts[0].high)
        low, _ = parts[0].ends
        belongs = "belongs to it" if parts[0].closed[0] else "does not belong to it"
        s.holds(f"The end, which {belongs}, is enclosed", low, low and enclosed(low, 16))


ITEMS = (
    Item("sec-2-bdf-angles", "The angles of BDF1 to BDF6", _bdf_angles),
    Item("sec-2-angles", "The angles at $θ = 100$", lambda s: _own(s, False)),
    Item("sec-2-angle-6", "The angle of WSBDF6 at $θ = 100$", lambda s: _own(s, True), "erratum"),
    Item("sec-2-quoted", "The quoted angles for $q = 3, 4, 6$, and their order", lambda s: _compare_quoted(s, False)),
    Item("sec-2-quoted-5-7", "The quoted angles for $q = 5, 7$", lambda s: _compare_quoted(s, True), "remark"),
    Item("remark-2.1", "The identity behind the limit of the angles", _limit_identity),
    unchecked(
        "remark-2.1-limit",
        "The angles converge as $θ → ∞$",
        "That the limit in $θ$ commutes with the minimum over the circle is not machine-checked. No theorem depends "
        "on it.",
        "remark-2.1",
    ),
    Item("sec-2-regions", "Whether the stability regions grow with $θ$", _regions, "remark"),
    Item("sec-2-thresholds", "Added: the weights from which WSBDF7 is stable", _thresholds),
)
