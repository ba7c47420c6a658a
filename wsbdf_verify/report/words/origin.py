"""The words that open a proof: the problem, the scheme and its coefficients, as they were understood."""

from ...methods.families import name_of, pair_name
from ...methods.method import order
from ...proof import Method, Problem, Solving, Vector
from ...proof.notation import linear, polynomial
from ..document import Block, Formula, Opening, unchecked

ONE_LEG = (
    "This is about the multistep form at the top. The scheme as it was given takes a function at a combination of "
    "values, and is the same only where that function is linear."
)


def _sum(coefficients: Vector, term: str) -> str:
    term = term if term.isalpha() and len(term) == 1 else f"[{term}]"
    return linear([(c, f"{term}^{{n+{j}}}" if j else f"{term}^{{n}}") for j, c in enumerate(coefficients)][::-1])


def _scheme(method: Method, problem: Problem) -> Formula:
    from ...proof.term_text import stepped_text, sum_text

    if not problem.is_pair:
        return Formula(f"{stepped_text(problem.terms, newest=method.steps, step='τ')} = 0")
    mass = sum_text(term for term in problem.terms if term.factor.step_power < 0)
    halves = [(method.beta, problem.implicit), *([(problem.gamma, problem.explicit)] if problem.gamma else [])]
    right = [f"τ ({_sum(*half)})" for half in halves]
    return Formula(f"{_sum(method.alpha, mass)} = {' + '.join(right)}{' + …' if problem.forcing else ''}")


def origin(problem: Problem | None, solving: Solving | None) -> list[Block]:
    """The differential equation, and the order conditions if they were solved."""
    blocks: list[Block] = []
    if problem:
        blocks.append(Opening(f"The problem is read as ${problem.text}$.", f"Let ${problem.text}$."))
    if solving:
        blocks += [
            f"The conditions for order {solving.order} are",
            *map(Formula, solving.conditions),
            "Their solution is",
        ]
        blocks.append(
            Formula(", ".join(f"{name} = {value}" for name, value in solving.solved if name != value) or "0 = 0")
        )
    return blocks


def solving_remarks(solving: Solving | None) -> list[str]:
    if solving is None:
        return []
    highest = f" That is the highest order, since {solving.obstacle}." if solving.obstacle else ""
    return [
        unchecked(
            f"the conditions for order {solving.order} and their solution come from exact elimination.{highest} The "
            "certificate is about the resulting method."
        )
    ]


def setting(method: Method, name: str = "") -> list[Block]:
    """The method as it was understood."""
    typed = method.problem and method.problem.gamma
    name = name or (typed and pair_name(method, typed)) or name_of(method)
    steps = f"{method.steps} step{'s' * (method.steps > 1)}"
    return [
        *origin(method.problem, method.solving),
        Opening(
            f"The method is {name}, with {steps}:" if name else f"The method has {steps}:",
            f"Consider the {method.steps}-step method{f' {name},' if name and '-step' not in name else ''} given by",
        ),
        *([_scheme(method, method.problem)] if method.problem else []),
        Formula(f"α(ζ) = {polynomial(method.alpha, 'ζ')}"),
        Formula(f"β(ζ) = {polynomial(method.beta, 'ζ')}"),
        *([] if order(method) else ["Note that this method is not consistent."]),
    ]
