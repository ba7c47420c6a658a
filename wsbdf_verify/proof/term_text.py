"""The terms of a scheme in the user's own letters, in the notation of a document."""

import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from .notation import linear, number, power
from .origin import OWN_LETTER
from .terms import LEVEL, Factor, Operator, SchemeTerm

_MARKS = rf"\u0300-\u036f{OWN_LETTER}"
_ONE_LETTER = rf"[^\W\d_][{_MARKS}]*"


def juxtaposed(left: str, right: str) -> str:
    """A product, with a space only between two letters."""
    is_apart = re.search(rf"[\w}}′{_MARKS}]$", left) and re.match(r"[\w\[∇∂]", right)
    return f"{left} {right}" if is_apart else left + right


def _raised(name: str, exponent: int) -> str:
    return power(f"({name})" if "^" in name and exponent != 1 else name, exponent)


def applied(operator: Operator, argument: str) -> str:
    """The operator before its argument, or around it. Without an argument, the operator alone."""
    if operator.around is None or not argument:
        return juxtaposed(_raised(operator.name, operator.power), argument)
    before, after = operator.around
    for _ in range(operator.power):
        if before:
            argument = f"{before}{argument}{after}"
        elif value := re.fullmatch(rf"({_ONE_LETTER})(\^\{{[a-z{LEVEL}][^{{}}]*\}})?", argument):
            argument = f"{value[1]}{after}{value[2] or ''}"
        else:
            argument = f"({argument}){after}"
    return argument


def _is_along_a_vector(term: SchemeTerm) -> bool:
    """In b·∇u, nothing may come between b and ·∇."""
    return any(operator.base == "·∇" for operator in term.operators[:1])


def _unsigned(term: SchemeTerm, subject: str, step: str) -> str:
    """All of the term but its sign."""
    steps = [(step, term.factor.step_power)] if step else []
    powers = [*steps, *term.factor.letters] if _is_along_a_vector(term) else [*term.factor.letters, *steps]
    text = subject
    for operator, inner in reversed(list(zip(term.operators, [*term.operators[1:], None]))):
        differentiates_a_product = subject and operator.order and inner and not inner.order and not operator.around
        text = applied(operator, f"({text})" if differentiates_a_product else text)
    for name, exponent in reversed(powers):
        if exponent > 0:
            text = juxtaposed(_raised(name, exponent), text)
    size = abs(term.factor.number)
    text = linear([(size, f"({text})" if text[:1].isdigit() and size != 1 else text)]) if text else number(size)
    below = [_raised(name, -exponent) for name, exponent in powers if exponent < 0]
    if len(below) > 1:
        return f"{text}/({' '.join(below)})"
    return f"{text}/{below[0]}" if below else text


def _signed(pieces: Iterable[tuple[int, str]]) -> str:
    text = " ".join(f"{'-' if sign < 0 else '+'} {piece}" for sign, piece in pieces).replace("+ -", "- ")
    return text.replace("- ", "-", 1) if text.startswith("-") else text.removeprefix("+ ") or "0"


def _added(pieces: Iterable[tuple[SchemeTerm, str]], step: str = "") -> str:
    return _signed((1 if term.factor.number >= 0 else -1, _unsigned(term, subject, step)) for term, subject in pieces)


def times(term: SchemeTerm, multiple: Fraction | int) -> SchemeTerm:
    return replace(term, factor=replace(term.factor, number=term.factor.number * multiple))


def _subject(term: SchemeTerm, text: str = "") -> str:
    """The subject, or this text of it, in brackets if an operator must cover a product."""
    text = outside = text or term.subject.text
    while (shorter := re.sub(r"\([^()]*\)|\{[^{}]*\}", "#", outside)) != outside:
        outside = shorter
    is_product = re.search(r"[ ·/]", outside) or text.count(LEVEL) > 1
    return f"({text})" if text[0].isdigit() or (term.operators and is_product) else text


def sum_text(terms: Iterable[SchemeTerm]) -> str:
    """Without rows and steps, as in the differential equation: ε^{2} Δ u - f(u)."""
    return _added((term, _subject(term)) for term in terms)


def operator_text(terms: Iterable[SchemeTerm], step: str = "") -> str:
    """Without their subjects: -ν Δ + c. With the letter of the step, its powers are shown."""
    return _added(((term, "") for term in terms), step)


def level_text(index: str, offset: Fraction | int) -> str:
    """As in n+1 or n; or, without an index, the number."""
    return f"{index}{'+' if offset > 0 else '-'}{abs(offset)}" if offset and index else index or str(offset)


def _values(term: SchemeTerm, index: str, newest: int) -> list[tuple[Fraction, str]]:
    """Each weight with the subject at its level, if the newest level is index + newest.

    The newest is first. But if the total is negative, a positive weight is: an opening minus would be the problem's.
    """
    if term.subject.kind == "constant":
        return [(sum(term.row, Fraction(0)), term.subject.text)]
    if term.subject.as_taken:
        return [(sum(term.row, Fraction(0)), term.subject.as_taken)]
    values = []
    for back, weight in enumerate(reversed(term.row)):
        level = level_text(index, newest - back + term.shift)
        values += [(weight, _subject(term, term.subject.at_level).replace(LEVEL, level))] if weight else []
    leading = next((k for k, (weight, _) in enumerate(values) if weight > 0), 0) if sum(term.row) < 0 else 0
    return [values[leading], *values[:leading], *values[leading + 1 :]]


def _stepped(term: SchemeTerm, index: str, newest: int, step: str) -> tuple[int, str]:
    """The sign of a term, and the rest of it with its row. Its own number and its weights stay apart."""
    values, sign = _values(term, index, newest), 1 if term.factor.number > 0 else -1
    (weight, value), *others = values
    if not others:
        has_two_numbers = abs(term.factor.number) != 1 and abs(weight) != 1
        text = _unsigned(term if has_two_numbers else times(term, weight), value, step)
        return sign * (1 if weight > 0 else -1), f"{linear([(abs(weight), '·')])}{text}" if has_two_numbers else text
    if not sum(term.row):
        is_a_stabilization = term.factor.step_power > 0  # its newest weight is its factor
        unit = weight if is_a_stabilization else Fraction(1)
        inner = linear((c / unit, value) for c, value in values)
        text, sign = _unsigned(times(term, unit), f"({inner})", step), sign if unit > 0 else -sign
        return sign, inner if text == f"({inner})" and sign > 0 else text
    # Before a bracket whose weights add up to 1, a name might be read as a function. So the operators go inside.
    inside, outside = (term.factor.letters, ()) if _is_along_a_vector(term) else ((), term.factor.letters)
    inner = linear((c, _unsigned(replace(term, factor=Factor(Fraction(1), inside)), value, "")) for c, value in values)
    text = _unsigned(replace(term, factor=replace(term.factor, letters=outside), operators=()), f"({inner})", step)
    return sign, inner if text == f"({inner})" and sign > 0 else text


def stepped_text(terms: Iterable[SchemeTerm], index: str = "n", newest: int = 0, step: str = "") -> str:
    """With their rows: f^{n} + 2N(u^{n-1}) - N(u^{n-2}). With the letter of the step, its powers are shown."""
    return _signed(_stepped(term, index, newest, step) for term in terms)


def tightened(text: str) -> str:
    """Without the spaces beside Greek letters that nobody writes: τΔu for τ Δ u. But Δ t would become a step.

    >>> tightened("ε^{2} τ Δ u + h Δ t + τ Adv(u)")
    'ε^{2}τΔu + hΔ t + τ Adv(u)'
    """
    text = re.sub(r"(?<=[α-ωΑ-Ω])(?<![Δδ](?= [tx])) (?=[α-ωΑ-Ω∇∂]|[A-Za-z](?![A-Za-z]))", "", text)
    text = re.sub(r"(?:(?<=[α-ωΑ-Ω]\^\{\d\})|(?<=\d)) (?=[A-Za-z](?![A-Za-z]))", "", text)
    return re.sub(r"(?:(?<=\b[A-Za-z])|(?<=\d[A-Za-z])|(?<=\d\})) (?=[α-ωΑ-Ω∇∂])", "", text)
