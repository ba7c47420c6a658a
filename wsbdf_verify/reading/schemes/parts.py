"""The parts of a scheme, one for each operator or function: a row of weights, and the factor that they share.

A *subject* is what a part takes at its time levels: the solution, a function of it, or another sequence.
`weight_letters` are the letters that belong to the weights, as θ may; all others are constants of the problem.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import reduce

from flint import fmpq, fmpq_mpoly

from ...errors import quoted
from ...methods.uneven import Forcing
from ...proof.origin import plain_name
from ...proof.terms import Subject
from ..conventions import FUNCTIONS
from .expand import Expansion, Monomial
from .names import Sample
from .roles import Roles
from .scheme import monomial_text

Weights = dict[int, fmpq_mpoly]  # by the level


@dataclass(frozen=True)
class SchemePart:
    """side · factor · Σ weights · subject, on the right side; the difference of the values is on the left.

    The side is ±1. The factor holds the operators, and any further power of the step. `name` and `quoted` are for
    messages, and `sequence` is the name of its samples.
    """

    subject: Subject
    weights: Weights
    factor: fmpq_mpoly
    name: str
    quoted: str
    sequence: str
    side: int = 1

    @property
    def is_linear(self) -> bool:
        return self.subject.kind == "solution"

    @property
    def total(self) -> fmpq_mpoly:
        return sum(self.weights.values(), 0 * self.factor)

    @property
    def first_moment(self) -> fmpq_mpoly:
        """Σ j·weight_j. For the values of a consistent method, that is the total of each other part."""
        return sum((weight * level for level, weight in self.weights.items()), 0 * self.factor)

    @property
    def newest_weight(self) -> fmpq_mpoly:
        return self.weights[max(self.weights)]

    def flipped(self) -> "SchemePart":
        """The same part, with the weights and the side both negated."""
        return replace(self, weights={level: -w for level, w in self.weights.items()}, side=-self.side)

    def with_weights(self, weights: Weights) -> "SchemePart":
        return replace(self, weights={level: weight for level, weight in weights.items() if weight != 0})


def _weights(expansion: Expansion, monomials: list[Monomial], without: dict[str, int], sign: int) -> Weights:
    """For each level, sign · the sum of its monomials, without their samples and the letters in `without`."""
    found: Weights = {}
    for monomial in monomials:
        level = int(monomial.sample.offset.p) if monomial.sample else 0
        letters = {letter: k for letter, k in monomial.letters.items() if letter not in without}
        found[level] = found.get(level, 0) + expansion.polynomial(monomial.number * sign, letters)
    return {level: weight for level, weight in found.items() if weight != 0}


def subject_of(expansion: Expansion, samples: list[Sample]) -> Subject:
    """The subject of samples that have one name. For a function, it says at what the function is taken."""
    if expansion.frame.is_solution(samples[0]):
        return Subject("solution", expansion.frame.solution.name, at_level=expansion.frame.solution.at_level)
    calls = [call for call in expansion.calls if call.name == samples[0].name]
    of_time = any(sample.of_time for sample in samples)
    if not calls:
        fullest = max(samples, key=lambda sample: len(sample.text))
        is_short = fullest.base in FUNCTIONS and not of_time
        return Subject("sequence", fullest.text, of_time, at_level=fullest.at_level, may_be_a_function=is_short)
    subject = max((call.subject for call in calls), key=lambda subject: len(subject.text))
    subject = replace(subject, varies=of_time or any(call.subject.varies for call in calls))
    if all(len(call.argument.weights) == 1 for call in calls):
        return subject
    is_one_argument = all(calls[0].argument.has_the_weights_of(call.argument) for call in calls)
    if is_one_argument and all(sample.is_function for sample in samples):
        has_letters = any(expansion.names.weights & set(map(plain_name, c.argument.tree.letters())) for c in calls)
        return replace(subject, taken="once", as_taken="" if has_letters else calls[0].written)
    return replace(subject, taken="at combinations")


def difference_part(expansion: Expansion, roles: Roles) -> SchemePart:
    """The values that stand without the step."""
    solution, weights = expansion.frame.solution, _weights(expansion, roles.values, without={}, sign=1)
    subject = subject_of(expansion, [solution])
    return SchemePart(subject, weights, expansion.one, solution.name, roles.values[0].quoted, solution.name)


Group = tuple[str, tuple[tuple[str, int], ...], bool]  # a sequence, its own letters, and whether it is a stabilization


def _group_of(expansion: Expansion, monomial: Monomial, sample: Sample) -> Group:
    """A slope's own letters are the step, its derivatives, and the capitals before the solution.

    A capital before a function may be one of its weights. A marked difference, as in 2(u^{n+1} − u^n), is kept apart
    from the other values of the solution, as it would be with a letter for the 2.
    """
    names, frame = expansion.names, expansion.frame
    own = {
        letter: power
        for letter, power in monomial.letters.items()
        if letter == frame.step or names.order_of(letter) or (letter in names.operators and frame.is_solution(sample))
    }
    return sample.name + "′" * sample.primes, tuple(sorted(own.items())), sample.in_a_difference


def slope_parts(expansion: Expansion, roles: Roles) -> list[SchemePart]:
    """One part for each sequence or function, and for each operator and power of the step before it."""
    groups: dict[Group, list[Monomial]] = defaultdict(list)
    for monomial in roles.slopes:
        if monomial.sample:
            groups[_group_of(expansion, monomial, monomial.sample)].append(monomial)
    _join_the_derivative(groups, expansion.frame.solution.name)
    parts = []
    for (_, powers, _), monomials in groups.items():
        samples, own = [monomial.sample for monomial in monomials if monomial.sample], dict(powers)
        subject = subject_of(expansion, samples)
        name = plain_name(f"{monomial_text(own)} {subject.text}".strip())
        weights, factor = _weights(expansion, monomials, without=own, sign=-1), expansion.polynomial(1, own)
        parts.append(SchemePart(subject, weights, factor, name, _quoted(monomials), samples[0].name))
    return [part for part in parts if part.weights]


def forcing_rows(
    expansion: Expansion, monomials: list[Monomial], weight_letters: set[str], oldest: int
) -> list[Forcing]:
    """One for each sequence and product of constants, among the forcings that have no row of the method's."""
    rows: dict[tuple[str, str], dict[fmpq | None, fmpq_mpoly]] = defaultdict(dict)
    for monomial in monomials:
        own = {letter: k for letter, k in monomial.letters.items() if letter in weight_letters}
        constants = monomial_text({letter: k for letter, k in monomial.letters.items() if letter not in own})
        sample = monomial.sample
        row, level = rows[sample.text if sample else "", constants], sample.offset - oldest if sample else None
        row[level] = row.get(level, 0) + expansion.polynomial(monomial.number, own)
    return [Forcing(plain_name(text or other), tuple(row), tuple(row.values())) for (text, other), row in rows.items()]


def _quoted(monomials: list[Monomial]) -> str:
    """The first two different ones, for a message."""
    return " and ".join(list(dict.fromkeys(monomial.quoted for monomial in monomials))[:2])


def _join_the_derivative(groups: dict[Group, list[Monomial]], solution: str) -> None:
    """Move the group of y′ into that of the other slope, if there is just one: y′ is another name for it."""
    derivative = (f"{solution}′", (), False)
    others = [group for group in groups if group != derivative and group[0] != solution]
    if derivative in groups and len(others) == 1:
        groups[others[0]] += groups.pop(derivative)


def _shared_factors(weights: Weights) -> list[tuple[fmpq_mpoly, int]]:
    """The irreducible symbolic factors of all the weights, each with its lowest term positive, as 1 − εΔ."""
    factors = reduce(fmpq_mpoly.gcd, weights.values()).factor()[1]
    return [(-factor if factor.coeffs()[-1] < 0 else factor, k) for factor, k in factors]


def without_shared(expansion: Expansion, part: SchemePart, weight_letters: set[str]) -> SchemePart:
    """What all weights share goes into the factor, unless it holds a letter that belongs to the weights."""
    shared = expansion.one
    for factor, k in _shared_factors(part.weights):
        if not weight_letters & set(expansion.letters_of(factor)):
            shared *= factor**k
    return replace(part, weights={level: w / shared for level, w in part.weights.items()}, factor=part.factor * shared)


def letters_of_weights(expansion: Expansion, values: SchemePart, parts: list[SchemePart], solving: bool) -> set[str]:
    """The parameter and the ratios of steps; with `solving`, the unknown weights too.

    Those are the letters that a row does not share; and a shared one if it has a numbered subscript, or stands before a
    slope without a derivative.
    """
    names = expansion.names
    found = {letter for letter in expansion.letters if plain_name(letter) in names.weights}
    if not solving:
        return found
    for part in (values, *parts):
        for weight in without_shared(expansion, part, weight_letters=set()).weights.values():
            found |= set(expansion.letters_of(weight))
        # A lone weight, as in h b f_{n+2}, is one more unknown. A constant before a Laplacian is not.
        lone = [letter for f, k in _shared_factors(part.weights) if k == 1 for letter in expansion.letters_of(f)]
        is_plain_slope = part is not values and not expansion.order_of(part.factor)
        numbered = [key for key in lone if any(not script.letter for script in names.constants[key].scripts)]
        found |= set(lone if is_plain_slope else numbered)
    return found


def by_constants(expansion: Expansion, part: SchemePart, weight_letters: set[str]) -> list[SchemePart]:
    """One part for each product of constants in the weights: −a u^{n+1} + b u^n has two."""
    rows: dict[tuple[tuple[str, int], ...], Weights] = defaultdict(dict)
    for level, weight in part.weights.items():
        for monomial in expansion.monomials(weight):
            constants = {letter: k for letter, k in monomial.letters.items() if letter not in weight_letters}
            rest = {letter: k for letter, k in monomial.letters.items() if letter in weight_letters}
            row = rows[tuple(constants.items())]
            row[level] = row.get(level, 0) + expansion.polynomial(monomial.number, rest)
    if len(rows) == 1:
        return [part]
    found = []
    for powers, row in rows.items():
        name = f"{plain_name(monomial_text(dict(powers)))} {part.name}".strip()
        factor = part.factor * expansion.polynomial(1, dict(powers))
        found.append(replace(part, weights=row, factor=factor, name=name, quoted=quoted(name)))
    return found
