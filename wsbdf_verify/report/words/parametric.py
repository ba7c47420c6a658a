"""The words for a family with a parameter."""

from collections.abc import Iterable
from fractions import Fraction
from math import lcm

from flint import fmpq_poly

from ...exact.polynomials import fraction, poly, vector
from ...methods.parameter import without_mu
from ...proof import Matrix, Parametric, Part, Place, Sweep
from ...proof.notation import approximate, braced, interval, linear, number, polynomial, power, span_text
from ..document import Block, Document, Formula, Opening, Room, Step, Table, unchecked
from .origin import origin

_PROPERTIES = ("zero-stable", "A(0)-stable", "A-stable")
_SHOWN = 130  # characters, above which the polynomial of an end is left to the certificate


class _PlaceNames:
    """Rational values stand for themselves. Irrational ones are numbered, and defined once at the end."""

    def __init__(self, letter: str) -> None:
        self.letter = letter
        self.irrational: dict[Place, str] = {}

    def value(self, place: Place) -> str:
        if place.polynomial is None:
            return number(place.interval[0])
        count = len(self.irrational) + 1
        return self.irrational.setdefault(
            place, f"{self.letter}^{{({count})}}" if "_" in self.letter else f"{self.letter}_{{{count}}}"
        )

    def part(self, part: Part) -> str:
        if part.low and part.low == part.high:
            return f"${self.letter} = {self.value(part.low)}$"
        low = f"{self.value(part.low)} {'≤' if part.closed[0] else '<'} " if part.low else ""
        if low and not part.high:
            return f"${self.letter} {'≥' if part.closed[0] else '>'} {low[:-3]}$"
        high = f" {'≤' if part.closed[1] else '<'} {self.value(part.high)}" if part.high else ""
        return f"${low}{self.letter}{high}$" if low or high else f"every ${self.letter}$"

    def parts(self, parts: Iterable[Part]) -> str:
        return ", or ".join(map(self.part, parts))

    def definitions(self, room: Room) -> list[Block]:
        blocks: list[Block] = []
        for place, name in self.irrational.items():
            p, opening = place.polynomial or (), f"Here ${name}$ is the root in ${interval(place.interval)}$ of"
            text = polynomial(p, self.letter)
            if len(text) < _SHOWN * room:
                blocks += [opening, Formula(text)]
            else:
                blocks.append(f"{opening} a polynomial of degree {len(p) - 1}, which the certificate gives.")
        return blocks


def _variable(letter: str) -> str:
    return "z" if letter == "ζ" else "ζ"


def in_zeta(rows: Matrix, letter: str) -> str:
    """A polynomial in ζ whose coefficients are polynomials in the letter."""
    terms = []
    for k, row in reversed(list(enumerate(rows))):
        nonzero = [(j, c) for j, c in enumerate(row) if c]
        if len(nonzero) == 1:
            terms.append((nonzero[0][1], f"{power(letter, nonzero[0][0])} {power(_variable(letter), k)}".strip()))
        elif nonzero:
            side = Fraction(1 if nonzero[-1][1] > 0 else -1)
            text = polynomial([side * c for c in row], letter)
            terms.append((side, f"({text}){power(_variable(letter), k)}" if k or text[0] != "(" else text))
    return linear(terms)


def multiplier_text(mu: Matrix, letter: str) -> str:
    """(μ_1, μ_2, …), each in lowest terms."""
    *older, lead = (poly(row) for row in mu)
    entries = [-p for p in reversed(older)]
    while entries and not entries[-1]:
        entries.pop()
    return f"({', '.join(_quotient(entry, lead, letter) for entry in entries) or 0})"


def _quotient(top: fmpq_poly, bottom: fmpq_poly, letter: str) -> str:
    common = top.gcd(bottom) * bottom.leading_coefficient()
    top, bottom = top // common, bottom // common
    if bottom == 1:
        return polynomial(vector(top), letter) if top.degree() > 0 else number(fraction(top[0]))
    scale = poly(top.coeffs() + bottom.coeffs()).denom()
    above, below = (polynomial(vector(p * scale), letter) for p in (top, bottom))
    return f"{f'({above})' if ' ' in above else above}/{below if below == letter else f'({below})'}"


def _setting(claim: Parametric) -> list[Block]:
    family, letter = claim.family, braced(claim.family.letter)
    scale = lcm(*(c.denominator for row in family.alpha + family.beta for c in row))
    alpha, beta = (
        in_zeta(tuple(tuple(scale * c for c in row) for row in part), letter) for part in (family.alpha, family.beta)
    )
    name = f" {family.name}" if family.name else ""
    where = f"for ${letter}$ in ${span_text(claim.interval)}$, with denominators cleared"
    opening = Opening(f"The family{name} is, {where}:", f"Consider the methods{name} {where}:")
    z = _variable(letter)
    return [*origin(family.problem, family.solving), opening, Formula(f"α({z}) = {alpha}"), Formula(f"β({z}) = {beta}")]


def _table(sweep: Sweep, letter: str, undefined: list[Place]) -> Table:
    """A row for each place at which something changes, and for each stretch between two such."""
    facts = [(place.order, place.holds, place in undefined) for place in sweep.places]
    rows: list[list[str]] = []
    for k, place in enumerate(sweep.places):
        # A cut is left out if it is like both its gaps, and with it the gap after it.
        cut = k if sweep.is_cut(k) else k - 1
        if 0 < cut < len(facts) - 1 and facts[cut - 1] == facts[cut] == facts[cut + 1]:
            continue
        value = f"≈ {approximate(place.interval[0], 10)}" if place.polynomial else number(place.interval[0])
        cells = (
            ["undefined"]
            if place.order is None
            else [str(place.order or "none"), *("yes" if holds else "no" for holds in place.holds)]
        )
        if place in undefined:
            cells[-1] = "$μ$ is undefined"
        columns = len(place.holds) + 1
        rows.append([f"{'at' if sweep.is_cut(k) else 'around'} ${value}$", *(cells + [""] * columns)[:columns]])
    return Table([f"${letter}$", "order", *(["multiplier"] if sweep.mu else _PROPERTIES)], rows)


def _steps(claim: Parametric) -> list[Step]:
    letter = braced(claim.family.letter)
    if claim.sweeps[0].mu:
        roots = "of $μ$ against those of its reverse, of $α$ and of $β$, and of the two circle conditions against $±1$"
    else:
        roots = (
            "of $α$ against those of its reverse and of $β$, and of the real and imaginary parts of the root locus "
            "against each other and $±1$"
        )
    constant = (
        f"The properties depend only on the pattern of the roots {roots}. While certain leading coefficients and "
        "subresultants keep their signs, no two of these roots meet or part. The real zeros of those polynomials in "
        f"${letter}$, of the denominators and of the leading error term are the critical values."
    )
    steps = [Step("Nothing changes between critical values.", [constant])]
    for sweep in claim.sweeps:
        count = sum(map(sweep.is_cut, range(len(sweep.places))))
        title = (
            f"$μ = {multiplier_text(sweep.mu, letter)}$ on ${span_text(sweep.interval)}$."
            if sweep.mu
            else "The decisions."
        )
        text = (
            f"There {'is 1 critical value or end' if count == 1 else f'are {count} critical values and ends'}. The "
            "recursions of Schur, Cohn and Miller, and Sturm sequences, decide each exactly, irrational or not, and a "
            "sample in each gap. Leaving out the values at which nothing changes:"
        )
        steps.append(Step(title, [text, _table(sweep, letter, without_mu(claim))]))
    return steps


def _at(places: Iterable[Place], names: _PlaceNames) -> str:
    return " and ".join(f"${names.letter} = {names.value(place)}$" for place in places)


def _exceptions(claim: Parametric, names: _PlaceNames) -> list[Block]:
    where = _at((place for place in claim.exceptions if place.order is None), names)
    return [f"It is not defined at {where}, where a denominator, $α_q$ or all of $β$ vanishes."] if where else []


def _sets(claim: Parametric, names: _PlaceNames) -> list[Block]:
    (sweep,) = claim.sweeps
    rows = [
        [title, names.parts(parts) or "nowhere"]
        for title, parts in zip(_PROPERTIES, (claim.zero_stable_on, claim.a0_stable_on, claim.a_stable_on))
    ]
    defined = [place for place in claim.exceptions if place.order is not None]
    changes = [f"{place.order or 'none'} at ${names.letter} = {names.value(place)}$" for place in defined]
    if claim.order is not None:
        rows.append(["order", ", but ".join([str(claim.order or "none"), *[" and ".join(changes)] * bool(changes)])])
    opening = f"Within ${span_text(sweep.interval)}$, the method has each property exactly on this set:"
    return [opening, Table(["", ""], rows), *_exceptions(claim, names)]


def _multipliers(claim: Parametric, names: _PlaceNames) -> list[Block]:
    letter = names.letter
    every = f"every ${letter}$ in ${span_text(claim.interval)}$"
    texts = [f"$μ = {multiplier_text(sweep.mu or (), letter)}$" for sweep in claim.sweeps]
    if (failure := claim.failure) is not None:
        good = [
            f"{mu} is one exactly for {parts}."
            for mu, sweep in zip(texts, claim.sweeps)
            if (parts := names.parts(sweep.where(lambda place: place.holds[0])))
        ]
        failed = next(text for text, sweep in zip(texts, claim.sweeps) if failure in sweep.places)
        witness = f"Witness: at ${letter} = {names.value(failure)}$, {failed} is not a multiplier."
        if failure.order is None:
            witness = witness.replace("not a multiplier", "no multiplier, for want of a definition")
        return [witness, *(f"In its interval, {line}" for line in good), *_exceptions(claim, names)]
    if len(texts) == 1:
        return [f"{texts[0]} is a multiplier for {every}."]
    return [
        f"For {every} there is a multiplier:",
        *(f"On ${span_text(sweep.interval)}$, {mu}." for sweep, mu in zip(claim.sweeps, texts)),
    ]


def parametric_document(claim: Parametric, room: Room) -> Document:
    names, has_mu = _PlaceNames(braced(claim.family.letter)), bool(claim.sweeps[0].mu)
    conclusion = (_multipliers if has_mu else _sets)(claim, names)
    question = "The order and the stability of the method are as in the table at the end."
    if has_mu:
        question = f"The $μ$ below is a multiplier for every ${names.letter}$ in ${span_text(claim.interval)}$."
    undefined = _at(without_mu(claim), names)
    remarks = [unchecked(f"$μ$ is undefined at {undefined}, which is why it is no multiplier there.")] * bool(undefined)
    conclusion += names.definitions(room)
    return Document(_setting(claim), question, _steps(claim), claim.verdict, conclusion, remarks=remarks)
