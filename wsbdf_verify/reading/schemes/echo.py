"""Rule 5: the scheme as it was understood, in its author's letters and indices, so that it can be pasted back."""

from dataclasses import replace

from ...proof.term_text import stepped_text, tightened, times
from ...proof.terms import SchemeTerm


def scheme_text(terms: list[SchemeTerm], step: str, index: str, newest: int) -> str:
    """The values on the left, and on the right the other terms times the step. The rows keep their written scale.

    `newest` is what the newest level adds to the index.
    """

    def side(chosen: list[SchemeTerm], sign: int) -> str:
        raised = (replace(term, factor=replace(term.factor, step_power=term.factor.step_power + 1)) for term in chosen)
        return stepped_text([times(term, sign) for term in raised], index, newest, step)

    values = [term for term in terms if term.factor.step_power < 0]
    return tightened(f"{side(values, 1)} = {side([term for term in terms if term not in values], -1)}")
