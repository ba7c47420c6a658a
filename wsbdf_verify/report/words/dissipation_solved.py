"""The step that derives the solved forms of a gradient flow's condition, from the reasons in its certificate."""

from fractions import Fraction

from ...proof.condition import Condition, Given, HalfLine, Means, Reason, Reasons, Squared
from ...proof.notation import linear, power
from ...proof.sums import Sum
from ..document import Block, Formula, Step
from .assumptions import listed
from .dissipation_text import FlowNames, applied_text, bound_text, sum_text, unsolved_text


def _as_inequality(total: Sum, names: FlowNames) -> str:
    return f"{sum_text(total.positive, names)} ≥ {sum_text(total.negative, names)}"


def _source(reason: Reason, names: FlowNames) -> str:
    """What makes the reason's total nonnegative, as the subject of a sentence."""
    if isinstance(reason, Given):
        times = "" if reason.factor == Sum.of(1) else f", multiplied by ${sum_text(reason.factor, names)}$,"
        return f"the inequality ${bound_text(reason.inequality, names)}${times}"
    if isinstance(reason, Squared):
        return f"the square ${applied_text(reason.factor, f'({sum_text(reason.root, names)})^{{2}}', names)}$"
    if isinstance(reason, HalfLine):
        return f"an exact test of signs for ${sum_text(reason.variable, names)} ≥ 0$"
    return "the inequality of the means"


def _gives(reasons: Reasons, names: FlowNames) -> str:
    sources = listed([_source(reason, names) for reason in reasons])
    return f"{sources[0].upper()}{sources[1:]} {'gives' if len(reasons) == 1 else 'give'}"


def _why_the_means_apply(reason: Means, names: FlowNames) -> str:
    (a, b), (first, second) = reason.weights, (sum_text(part, names) for part in reason.summands)
    u, v = names.spare
    mean = linear([(Fraction((a + b) ** (a + b), a**a * b**b), f"{power(u, a)}{power(v, b)}")])
    least = sum_text(reason.least, names)
    needed = f"{mean} ≥ {power(least if len(least) == 1 else f'({least})', a + b)}"
    sentences = [f"Let ${u} = {first}$ and ${v} = {second}$."]
    for fact, reasons in zip((needed, f"{u} ≥ 0", f"{v} ≥ 0"), reason.reasons):
        sentences.append(f"{_gives(reasons, names) if reasons else 'Plainly'} ${fact}$.")
    return " ".join(sentences)


def _derivation(slack: Sum, reasons: Reasons, names: FlowNames) -> list[Block]:
    """Why slack ≥ 0: one line for each reason, and what their sum leaves."""
    blocks: list[Block] = []
    for reason in reasons:
        premises = f"{_why_the_means_apply(reason, names)} " if isinstance(reason, Means) else ""
        blocks += [premises + _gives((reason,), names), Formula(_as_inequality(reason.total, names))]
    rest = slack - sum((reason.total for reason in reasons), Sum())
    if not reasons:
        return [f"It says that ${sum_text(rest, names)} ≥ 0$, and no coefficient there is negative."]
    if rest:
        return [*blocks, f"With ${sum_text(rest, names)} ≥ 0$, the sum is the condition."]
    return [*blocks, "That is the condition." if len(reasons) == 1 else "Their sum is the condition."]


def solved_step(condition: Condition, names: FlowNames) -> list[Step]:
    """No step, if there is no solved form and each operator is plainly nonnegative."""
    blocks: list[Block] = []
    for operator, reasons in zip(condition.operators, condition.signs):
        if reasons:
            blocks.append(f"{_gives(reasons, names)} ${sum_text(operator, names)} ≥ 0$, which the linear term needs.")
    for case, reasons in zip(condition.cases, condition.reasons):
        if case and len(condition.cases) > 1:
            blocks.append(f"Suppose that {listed([f'${bound_text(bound, names)}$' for bound in case])}.")
        blocks += _derivation(condition.supply - condition.demand, reasons, names)
    if not blocks:
        return []
    if any(operator.operators for operator in condition.operators):
        blocks.insert(0, "No product holds two operators, so by the spectral theorem each may be taken for a number.")
    return [Step(f"In the letters of the scheme, the condition is ${unsolved_text(condition, names)}$.", blocks)]
