"""The words that open a proof: the problem, the scheme and its coefficients, as they were understood."""

from ...methods.families import name_of, pair_name
from ...methods.method import order
from ...proof import Method, Problem, Solving
from ...proof.notation import polynomial
from ..document import Block, Formula, Opening, unchecked

ONE_LEG = (
    "This is about the multistep form at the top. The scheme as it was given takes a function at a combination of "
    "values, and is the same only where that function is linear."
)


def origin(problem: Problem | None, solving: Solving | None) -> list[Block]:
    """The differential equation, and the order conditions if they were solved."""
    blocks: list[Block] = []
    if problem:
        from ...proof.term_text import tightened

        text = tightened(problem.text)
        blocks.append(Opening(f"The problem is read as ${text}$.", f"Let ${text}$."))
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
        *([Formula(method.problem.scheme)] if method.problem else []),
        Formula(f"α(ζ) = {polynomial(method.alpha, 'ζ')}"),
        Formula(f"β(ζ) = {polynomial(method.beta, 'ζ')}"),
        *([] if order(method) else ["Note that this method is not consistent."]),
    ]
