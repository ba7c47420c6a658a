"""The formulas of a pasted gradient flow, in the user's letters and in others that these leave free."""

import re
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, count
from string import ascii_uppercase

from ...checker import SYMBOL_NAME
from ...proof import Dissipation, Problem
from ...proof.condition import AtMost, Case, Condition, Named
from ...proof.dissipation_terms import Flow, Summand
from ...proof.notation import linear, number, power
from ...proof.sums import LIPSCHITZ, ONE_SIDED, STEP, Letter, Product, Role, Sum


@dataclass(frozen=True)
class FlowNames:
    """The user's solution and step, and the theorem's own letters, none of which the scheme uses."""

    solution: str
    step: str
    lipschitz: str
    one_sided: str
    energy: str
    potential: str  # of the Lipschitz function
    newest_potential: str
    operator: str
    matrix: str
    differences: str
    index: str
    spare: tuple[str, str]  # for the two summands of the inequality of the means

    def of(self, letter: Letter) -> str:
        name = {STEP: self.step, LIPSCHITZ: self.lipschitz, ONE_SIDED: self.one_sided}.get(letter, letter.name)
        return f"-{name}" if letter.negated else name


def _free_letters(taken: str, *preferences: str) -> list[str]:
    """For each string of preferred letters, the first that is not yet taken; or else some other letter."""
    found: list[str] = []
    for preferred in preferences:
        plain = [*preferred, *reversed(ascii_uppercase)]
        options = chain(plain, (f"{name}\u0302" for name in plain), (f"X_{{{k}}}" for k in count()))
        found.append(next(name for name in options if name not in taken + "".join(found)))
    return found


def choose_names(flow: Flow, problem: Problem) -> FlowNames:
    subjects = [part.subject.text for part in flow.lipschitz + flow.newest + flow.forcing]
    taken = "".join([problem.solution, problem.step, *subjects, *(letter.name for letter in flow.letters)])
    bounds = _free_letters(taken, "LΛK") * 2 if flow.gamma is None else _free_letters(taken, "LΛK", "KΛ")
    preferences = "EFH", "ΦFW", "ΨFW", "BPQ", "GHR", "DXY", "kmp", "U", "V"
    e, phi, psi, b, g, d, k, u, v = _free_letters(taken + "".join(bounds), *preferences)
    return FlowNames(problem.solution, problem.step, bounds[0], bounds[1], e, phi, psi, b, g, d, k, (u, v))


def named_letters(condition: Condition, names: FlowNames) -> tuple[Named, ...]:
    """The letters for the certificate. One that is too long or too odd for it gets a name by its number."""
    letters = {STEP, *condition.demand.letters, *(x for operator in condition.operators for x in operator.letters)}
    written = [(letter, names.of(letter)) for letter in sorted(letters)]
    return tuple(
        Named.of(letter, name if re.fullmatch(SYMBOL_NAME, name) else f"X_{{{k}}}")
        for k, (letter, name) in enumerate(written)
    )


def names_of(claim: Dissipation) -> FlowNames:
    """Those of a pasted scheme; or those that its certificate holds, beside the letters of the general theorem."""
    if claim.flow and claim.method.problem:
        return choose_names(claim.flow, claim.method.problem)
    letters = claim.condition.letters if claim.condition else ()
    given = {named.role: named.name for named in letters}
    u, v = _free_letters("".join(named.name for named in letters), "U", "V")
    step, lipschitz, one_sided = given.get("step", "τ"), given.get("lipschitz", "L"), given.get("one-sided", "l")
    return FlowNames("u", step, lipschitz, one_sided, "E", "Φ", "Ψ", "B", "G", "D", "k", (u, v))


def _joined(factors: list[str]) -> str:
    """Side by side; with spaces if a name has several letters, as dt has."""
    is_word = any(sum(map(str.isalpha, factor.partition("_")[0].partition("^")[0])) > 1 for factor in factors)
    return (" " if is_word else "").join(factors)


def _raised(name: str, exponent: int) -> str:
    needs_brackets = name.startswith("-") or (exponent != 1 and ("^" in name or name.endswith(")")))
    return power(f"({name})" if needs_brackets else name, exponent)


def _product_text(size: Fraction, letters: Product, names: FlowNames, subject: str) -> str:
    """A positive number times letters, as one quotient such as 8ε²/(9L²). An operator is never below the line."""
    top, _, bottom = number(size).partition("/")
    above = [_raised(names.of(letter), k) for letter, k in letters if k > 0 or letter.is_operator]
    below = [_raised(names.of(letter), -k) for letter, k in letters if k < 0 and not letter.is_operator]
    if subject:
        above.append(subject)
    if top != "1" or not above:
        above.insert(0, f"({top})" if "e" in top and above else top)
    if bottom:
        below.insert(0, bottom)
    if not below:
        return _joined(above)
    return f"{_joined(above)}/{below[0] if len(below) == 1 else f'({_joined(below)})'}"


def _signed(parts: list[tuple[Fraction, str]]) -> str:
    """Parts with their signs, in their order, except that a positive one leads."""
    first = next((k for k, (sign, _) in enumerate(parts) if sign > 0), 0)
    ordered = parts[first : first + 1] + parts[:first] + parts[first + 1 :]
    return linear((Fraction(-1 if sign < 0 else 1), part) for sign, part in ordered)


def sum_text(total: Sum, names: FlowNames, number_first: bool = False) -> str:
    def rank(part: tuple[Product, Fraction]) -> tuple[bool, bool, bool, int]:
        """Bounds on functions come first, then what is divided by the step, and then rising powers of operators."""
        letters = dict(part[0])
        leads = number_first and not letters
        has_bound = any(letter.role == Role.BOUND for letter in letters)
        return (
            not leads,
            not has_bound,
            letters.get(STEP, 0) >= 0,
            sum(k for letter, k in letters.items() if letter.is_operator),
        )

    return _signed([(c, _product_text(abs(c), letters, names, "")) for letters, c in sorted(total.parts, key=rank)])


def summands_text(summands: tuple[Summand, ...], names: FlowNames) -> str:
    return _signed([
        (c, _product_text(abs(c), letters, names, part.subject.text))
        for part in summands
        for letters, c in part.coefficient.parts
    ])  # fmt: skip


def applied_text(operator: Sum, subject: str, names: FlowNames) -> str:
    if len(operator.parts) > 1:
        return f"({sum_text(operator, names)}){subject}"
    return _signed([(c, _product_text(abs(c), letters, names, subject)) for letters, c in operator.parts])


def bound_text(bound: AtMost, names: FlowNames) -> str:
    """As a paper would put it: τ ≤ 8ε²/(9L²), or S ≥ 3L/2."""
    left, right = sum_text(bound.left, names), sum_text(bound.right, names)
    if bound.exponent > 1 or bound.step_power:
        return f"{_raised(names.step, bound.step_power)}{power(f'({left})', bound.exponent)} ≤ {right}"
    if bound.has_step or not bound.right.letters:
        return f"{left} ≤ {right}"
    return f"{right} ≥ {sum_text(bound.left, names, number_first=True)}"


def case_text(case: Case, names: FlowNames) -> str:
    """Prose with mathematics."""
    bounds = " and ".join(f"${bound_text(bound, names)}$" for bound in case)
    if any(bound.has_step for bound in case):
        return bounds
    return f"for every step, if {bounds}" if case else "for every step"


def unsolved_text(condition: Condition, names: FlowNames) -> str:
    return f"{sum_text(condition.supply, names)} ≥ {sum_text(condition.demand, names)}"
