"""The words for a proof or refutation of positivity."""

from fractions import Fraction

from ...exact.polynomials import poly, rational, sign, vector
from ...exact.sturm import sign_changes, sturm_chain
from ...proof import Enclosure, Factored, Minimum, Pieces, Positivity, Sturm, Value, Vector
from ...proof.notation import approximate, equals, interval, linear, number, numbers, polynomial
from ..document import Block, Document, Formula, Opening, Room, Step, Table

_CHAIN, _CUTS = 350, 230  # characters, above which a Sturm chain or a list of cuts is left out


def relation(claim: Positivity) -> str:
    return "> 0" if claim.strict else "≥ 0"


def within(ends: Enclosure, digits: int = 16) -> str:
    """ "= value", or "∈ [low, high]" rounded outwards. A single value that is too long to read is enclosed too."""
    if ends[0] != ends[1]:
        return f"∈ {interval(ends, digits)}"
    value = equals(ends[0])
    return value if value.startswith("=") else f"∈ {interval(ends, min(digits, 16))}"


def _sturm(p: Vector, ends: Enclosure, name: str, variable: str, room: Room) -> list[Block]:
    if len(p) == 1:
        return [f"${name}$ is a positive constant."]
    members = list(sturm_chain(poly(p)))
    chain = [Formula(f"s_{{{k}}} = {polynomial(vector(member), variable)}") for k, member in enumerate(members)]
    folded = sum(len(formula.text) for formula in chain) > _CHAIN * room
    signs = [[sign(member(rational(x))) for member in members] for x in ends]
    table = Table(
        [f"${variable}$", *(f"$s_{{{k}}}$" for k in range(len(chain))), "changes"],
        [[f"${number(x)}$", *(f"${'0+-'[s]}$" for s in row), str(sign_changes(row))] for x, row in zip(ends, signs)],
    )
    opening = f"The Sturm sequence of ${name}$"
    return [
        *([f"{opening} has these signs:"] if folded else [f"{opening} is, up to positive factors,", *chain]),
        table,
        f"The counts are equal, so ${name}$ has no root in ${interval(ends)}$; and it is positive at the ends.",
    ]


def _positive(p: Vector, proof: Sturm | Pieces, ends: Enclosure, name: str, variable: str, room: Room) -> list[Block]:
    if isinstance(proof, Sturm):
        return _sturm(p, ends, name, variable, room)
    rule = f"the Bernstein coefficients of ${name}$ are nonnegative, and the outer two positive. So ${name} > 0$ there."
    if not proof.cuts:
        return [f"On ${interval(ends)}$ {rule}"]
    cuts = numbers(proof.cuts)[1:-1]
    where = f"at ${cuts}$" if len(cuts) < _CUTS * room else f"at the {len(proof.cuts)} points in the certificate"
    return [f"Cut ${interval(ends)}$ {where}. On each piece {rule}"]


def _factored(proof: Factored, ends: Enclosure, name: str, variable: str, room: Room) -> list[Block]:
    if not any(proof.square):
        return [f"${name}$ is the zero polynomial."]
    factors = [f"({polynomial(proof.square, variable)})^{{2}}"] * (proof.square != (1,))
    factors += [f"({linear([(Fraction(1), variable), (-ends[0], '')])})"] * proof.left
    factors += [f"({linear([(ends[1], ''), (Fraction(-1), variable)])})"] * proof.right
    if proof.core == (1,):
        return [f"${name}$ is the product", Formula(f"{name} = {' '.join(factors) or 1}")]
    core = polynomial(proof.core, variable)
    return [
        f"${name}$ factors as ${name} = {' '.join(factors)} r$, with a polynomial $r$.",
        *[Formula(f"r = {core}")] * (len(core) < _CUTS * room / 2),
        *_positive(proof.core, proof.positive, ends, "r", variable, room),
    ]


def _minimum(found: Minimum, name: str, variable: str) -> str:
    digits = max(16, len(approximate(found.value[1], 1000)))
    places = " or ".join(f"${variable} {within(place, digits)}$" for place in found.places[:4])
    more = " or others" if len(found.places) > 4 else ""
    return f"Independently, by interval bounds: $min {name} {within(found.value, digits)}$, at {places}{more}."


def argue(claim: Positivity, name: str, room: Room, variable: str = "x") -> list[Block]:
    """Why the claim about the polynomial with this name holds or fails."""
    proof = claim.evidence
    blocks: list[Block]
    if isinstance(proof, Value):
        lead = "" if claim.proved else "Witness: "
        blocks = [f"{lead}at ${variable} = {number(proof.point)}$, ${name} {equals(proof.value, room)}$."]
    elif isinstance(proof, Factored):
        blocks = _factored(proof, claim.interval, name, variable, room)
    elif isinstance(proof, Sturm | Pieces):
        blocks = _positive(claim.polynomial, proof, claim.interval, name, variable, room)
    else:
        blocks = [
            f"Witness: ${name}$ has a zero in ${interval(proof.interval)}$, because its divisor "
            f"${polynomial(proof.factor, variable)}$ changes sign there."
        ]
    return [*blocks, _minimum(claim.minimum, name, variable)] if claim.minimum else blocks


def roots_step(claim: Positivity) -> list[Step]:
    if claim.roots is None:
        return []
    places = [f"${within(root).removeprefix('= ').replace('∈ ', '')}$" for root in claim.roots]
    count = f"{len(places)} distinct root{'s' * (len(places) != 1)}" if places else "no root"
    return [Step(f"$p$ has {count} in the interval{':' if places else '.'}", [", ".join(places)] * bool(places))]


def positivity_document(claim: Positivity, room: Room) -> Document:
    statement = f"$p(x) {relation(claim)}$ for every $x$ in ${interval(claim.interval)}$."
    steps = [Step("The sign of $p$.", argue(claim, "p", room)), *roots_step(claim)]
    return Document(
        [Opening("The polynomial is", "Let"), Formula(f"p(x) = {polynomial(claim.polynomial)}")],
        statement,
        steps,
        claim.verdict,
        [statement if claim.proved else f"It is false that {statement}"],
    )
