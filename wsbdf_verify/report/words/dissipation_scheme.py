"""What is assumed and what is proved of a pasted gradient flow, in the user's letters."""

from collections.abc import Sequence
from fractions import Fraction

from ...proof import Dissipation, Problem, Vector
from ...proof.condition import Condition
from ...proof.dissipation_terms import Flow, Summand
from ...proof.notation import linear, number, numbers
from ...proof.sums import Letter, Role, Sum
from ..document import Block, Formula, Table
from .assumptions import listed
from .dissipation_text import FlowNames, applied_text, case_text, choose_names, sum_text, summands_text, unsolved_text


def _about_operator(letter: Letter, flow: Flow, names: FlowNames) -> str:
    name = f"${names.of(letter)}$"
    if letter.role == Role.DERIVATIVE:
        return (
            f"{name} is assumed to be self-adjoint and nonnegative for the inner product in use. That needs suitable "
            "boundary conditions."
        )
    powers = [power for term in flow.linear for power in term.operator.by_power(letter)]
    is_inverted = min(powers) < 0 or letter in flow.linear[0].operator.letters + flow.mobility.letters
    sign = "positive" if is_inverted else "nonnegative"
    return f"{name} is taken for a fixed linear operator, self-adjoint and {sign} for the inner product in use."


def _about_the_mean(flow: Flow, names: FlowNames) -> list[str]:
    """The inverse of a derivative is defined on functions of mean zero alone."""
    for letter in flow.letters:
        inverted = [term for term in flow.linear if min(term.operator.by_power(letter)) < 0]
        if letter.role == Role.DERIVATIVE and letter not in flow.mobility.operators and inverted:
            return [f"${names.of(letter)}$ is assumed positive on a space that holds all values of ${names.solution}$."]
        if letter.role == Role.DERIVATIVE and letter in flow.mobility.operators:
            mean = "mean zero" if any(sum(term.row) for term in inverted) else "the same mean"
            return [
                f"${names.of(letter)}$ is assumed positive; or else it vanishes on the constants alone, all values of "
                f"${names.solution}$ have {mean}, and its inverse and the condition are for functions of mean zero."
            ]
    return []


def _is_bounded_below(summands: tuple[Summand, ...]) -> bool:
    """Whether they are plain powers, of which the highest is odd and has a positive factor."""
    powers = [part.subject.power for part in summands]
    top = max(power or 0 for power in powers)
    return all(powers) and top % 2 == 1 and not any(p.coefficient.negative for p in summands if p.subject.power == top)


def _cut_off(summands: tuple[Summand, ...]) -> str:
    if any(part.subject.is_polynomial and part.subject.kind == "function" for part in summands):
        return " For that, the polynomial is cut off at large values, in the scheme too."
    if any(part.subject.kind == "function" and not part.subject.is_unspecified for part in summands):
        return " If it has no such bound as it stands, it is cut off, in the scheme too."
    return ""


def _forcing_text(flow: Flow, names: FlowNames) -> str:
    """As it stands on the right side."""
    return summands_text(tuple(Summand(-part.coefficient, part.subject) for part in flow.forcing), names)


def _about_functions(flow: Flow, names: FlowNames) -> list[str]:
    u, sentences = names.solution, []
    for part in flow.lipschitz:
        if part.subject.kind == "sequence":
            sentences.append(f"The sequence ${part.subject.text}$ is taken for a fixed function of ${u}$.")
    lipschitz = f"${names.potential}({u})$, and to have the Lipschitz constant ${names.lipschitz}$."
    if flow.lipschitz:
        function = summands_text(flow.lipschitz, names)
        sentences.append(f"${function}$ is assumed to be the derivative of some {lipschitz}{_cut_off(flow.lipschitz)}")
        if any(part.subject.taken == "once" for part in flow.lipschitz):
            sentences.append(
                "It is taken once, at a combination of values. The theorem covers that, as it does the multistep form "
                "at the top."
            )
        if flow.is_gamma_given:
            sentences.append(
                f"It takes the weights that were given, ${numbers(flow.gamma or ())}$, in place of its own."
            )
    elif flow.gamma:
        sentences.append(
            f"A further term, which the equation does not have, may be added with the weights ${numbers(flow.gamma)}$, "
            f"oldest first. It is assumed to be the derivative of some {lipschitz}"
        )
    if flow.newest:
        function, potential = summands_text(flow.newest, names), f"${names.newest_potential}({u})$"
        if flow.is_convex:
            sentences.append(f"${function}$ is the derivative of a convex {potential}. It needs no cut-off.")
        else:
            sentences.append(
                f"${function}$ is assumed to be the derivative of some {potential}, and its own derivative at least "
                f"$-{names.one_sided}$, with ${names.one_sided} ≥ 0$."
                + ("" if _is_bounded_below(flow.newest) else _cut_off(flow.newest))
            )
    if flow.forcing:
        sentences.append(f"${_forcing_text(flow, names)}$ is assumed not to depend on the time.")
    return sentences


def assumptions(flow: Flow, problem: Problem) -> list[str]:
    names = choose_names(flow, problem)
    scalars = [f"${letter.name}$" for letter in flow.letters if letter.role == Role.NUMBER]
    sentences = []
    if scalars:
        are = "is taken for a positive number" if len(scalars) == 1 else "are taken for positive numbers"
        sentences.append(f"{listed(scalars)} {are}.")
    sentences += [_about_operator(letter, flow, names) for letter in flow.letters if letter.is_operator]
    return [*sentences, *_about_the_mean(flow, names), *_about_functions(flow, names)]


def term_text(row: Vector, operator: Sum, names: FlowNames) -> str:
    """As in ε²(−Δ)uⁿ. The newest value has the index n."""
    sign = -1 if sum(row) < 0 else 1
    values = _combination([sign * c for c in reversed(row)], names)
    return applied_text(operator * sign, values if sum(map(bool, row)) == 1 else f"({values})", names)


def _combination(newest_first: Sequence[Fraction], names: FlowNames) -> str:
    u = names.solution if "^" not in names.solution else f"({names.solution})"
    return linear((c, f"{u}^{{n-{j}}}" if j else f"{u}^{{n}}") for j, c in enumerate(newest_first))


def terms_table(claim: Dissipation, flow: Flow, names: FlowNames) -> list[Block]:
    divided = (
        "" if flow.mobility == Sum.of(1) else f", with the mobility ${sum_text(flow.mobility, names)}$ divided out"
    )
    rows = [
        [str(k), f"${sum_text(term.operator, names)}$", f"${numbers(term.row)}$", f"${number(rate)}$"]
        for k, (term, rate) in enumerate(zip(flow.linear, claim.rates))
    ]
    header = [f"${names.index}$", f"${names.operator}_{{{names.index}}}$", "weights, oldest first", "rate"]
    blocks: list[Block] = [f"With all terms on one side{divided}, the linear ones are", Table(header, rows)]
    if flow.lipschitz and flow.gamma:
        blocks.append(f"The weights of ${summands_text(flow.lipschitz, names)}$ are ${numbers(flow.gamma)}$.")
    return blocks


def energy_text(flow: Flow, condition: Condition, names: FlowNames) -> str:
    u = names.solution
    parts = [f"({applied_text(condition.energy, u, names)}, {u})/2"] if condition.energy else []
    if flow.gamma:
        parts.append(f"{names.potential}({u})")
    if flow.newest:
        parts.append(f"{names.newest_potential}({u})")
    work = f" - ({_forcing_text(flow, names)}, {u})" if flow.forcing else ""
    return f"{names.energy}({u}) = {' + '.join(parts) or '0'}{work}"


def _ways_text(condition: Condition, names: FlowNames) -> str:
    texts = [case_text(case, names) for case in condition.cases]
    return "; or ".join(text if text.startswith("for") else f"if {text}" for text in texts)


def saved_condition(condition: Condition | None, names: FlowNames) -> list[Block]:
    """What a certificate holds of the scheme's own letters. It follows the general theorem."""
    if condition is None:
        return ["The operators $B_k$ of the scheme and the solved forms of this condition are not in the certificate."]
    meanings = {
        "step": "is the step",
        "lipschitz": "is the Lipschitz constant",
        "one-sided": "is the one-sided bound",
        "number": "is a positive number",
    }
    letters = [f"${x.name}$ {meanings.get(x.role, 'is self-adjoint and positive')}" for x in condition.letters]
    operators = [f"$B_{{{k}}} = {sum_text(operator, names)}$" for k, operator in enumerate(condition.operators)]
    return [
        f"From here on the letters are the scheme's own, and need not mean what they do above. Assume that "
        f" {listed(letters)}, and that any other bound on a function is "
        f"0. Its linear terms have the operators {listed(operators)}, so the condition is",
        Formula(unsolved_text(condition, names)),
        *([f"That holds {_ways_text(condition, names)}."] if condition.cases else []),
    ]


def _when(condition: Condition, names: FlowNames) -> list[Block]:
    unsolved = Formula(unsolved_text(condition, names))
    if not condition.cases:
        return ["is nonincreasing if", unsolved]
    ways = _ways_text(condition, names)
    if len(condition.supply.parts) == 1 and not condition.supply.operators:
        return [f"is nonincreasing {ways}."]
    then = "Then" if len(condition.cases) == 1 else "In each case"
    return [f"is nonincreasing {ways}. {then} the condition of the proof holds, which is", unsolved]


def flow_theorem(claim: Dissipation, flow: Flow, condition: Condition, names: FlowNames) -> list[Block]:
    nu, k, d = claim.nu or (), names.index, names.differences
    count = max(claim.method.steps, len(nu)) - 1
    modified, notes = f"{names.energy}({_combination(nu, names)})", []
    if count:
        matrix, operator = f"{names.matrix}_{{{k}}}", f"{names.operator}_{{{k}}}"
        modified += f" + Σ_{{{k},i,j}} ({matrix})_{{ij}} ({operator} {d}_{{i}}, {d}_{{j}})"
        last = "the last difference" if count == 1 else f"the last {count} differences"
        matrices = "$G$ and $G̃$" if claim.decay else "matrices"
        notes.append(
            f"Here ${d}$ holds {last} of ${names.solution}$, oldest first. The ${matrix}$ are the {matrices} of the "
            "proof. They are semidefinite, so the sum is nonnegative."
        )
    if condition.supply.operators:
        notes.append("An inequality between operators is one between their quadratic forms.")
    opening = f"Let ${energy_text(flow, condition, names)}$. The {'modified energy' if count else 'energy'}"
    return [opening, Formula(modified), *_when(condition, names), *([" ".join(notes)] if notes else [])]
