"""The atlas as a page of the manual."""

from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction

from ...methods.method import coefficient_size
from ...multipliers.atlas import Atlas, Row
from ...proof import Dissipation, Imex, Parametric
from ...proof.notation import approximate, number, numbers, span_text
from .parametric import multiplier_text

_OPENING = """# Atlas

`make proofs` generates this page. Each link leads to a transcript, with its certificate beside it.

- **Angle**: the A(φ) angle in degrees, rounded down.
- **Error constant**: C_(p+1)/β(1).
- **Size**: Σ|α_j|/β(1), the factor by which one step can magnify round-off.
- **Multiplier**: a shortest one up to order 7, and one of full length above that. Long ones are in the transcript.
- **Margin**: the minimum of g on [-1, 1] for that multiplier, rounded down.
- **Least sum**: the infimum of Σ|μ_j|, rounded down. Below 1 there is a Nevanlinna-Odeh multiplier.

| Method | Order | Angle | Error constant | Size | Length | Multiplier | Margin | Least sum |
|---|---|---|---|---|---|---|---|---|"""

_PRICE = """
## The price of high order

The methods with a power m have β = ζ^(q-m) (θζ + 1 - θ)^m. They buy stability by taking the derivative about
m(θ - 1) steps past the newest value, and that extrapolation shows in two columns. From order 8 to order 20:

- The error constant goes from {0} to {1}, so the higher order wins only at very small steps.
- The size goes from {2} to {3}, and double precision has about 16 digits to lose.

These rows show that the methods exist and are stable. They are no advice to compute with them; `solve` warns of a
size above 1e6."""


_NONLINEAR = """
## Nonlinear problems

The explicit half is extrapolation. c/k is for the multiplier above, and ν has the fewest terms.
See [the definitions](nonlinear.md).

| Method | K | c/k | ν | τL up to |
|---|---|---|---|---|"""


def _link(text: str, stem: str) -> str:
    return f"[{text}](../proofs/atlas/{stem}.txt)"


def _rough(value: Fraction | None) -> str:
    return "none" if value is None else f"{float(value):.3g}".replace("e+0", "e").replace("e+", "e")


def _size(row: Row) -> str:
    return _rough(coefficient_size(row.stability.method))


def _constant(row: Row) -> str:
    return _rough(row.stability.error_constant)


def _cells(row: Row) -> list[str]:
    stability, multiplier = row.stability, row.search.multiplier
    angle = approximate(stability.angle[0], 8, ROUND_FLOOR) if stability.angle else "none"
    cells = [
        stability.method.name,
        str(stability.order),
        _link(angle, f"{row.stem}-stability"),
        _constant(row),
        _size(row),
    ]
    if multiplier and multiplier.second.minimum:
        mu = numbers(multiplier.mu)
        shown = _link(mu if len(mu) < 80 else f"({number(multiplier.mu[0])}, …)", f"{row.stem}-multiplier")
        cells += [str(len(multiplier.mu)), shown, approximate(multiplier.second.minimum.value[0], 3, ROUND_FLOOR)]
    else:
        cells += ["", "none", ""]
    optimum = row.least_sum and row.least_sum.optimum
    return [*cells, _link(approximate(optimum.value[0], 7, ROUND_FLOOR), f"{row.stem}-least-sum") if optimum else ""]


def _nonlinear_line(row: Row, pair: Imex, flow: Dissipation) -> str:
    cells = [
        pair.method.name,
        _link(approximate(pair.K[1], 8, ROUND_CEILING) if pair.K else "infinite", f"{row.stem}-imex"),
        approximate(pair.bound, 3, ROUND_FLOOR) if pair.bound else "",
        _link(numbers(flow.nu) if flow.nu else "none", f"{row.stem}-dissipation"),
        number(flow.step_bound) if flow.step_bound else "",
    ]
    return f"| {' | '.join(cells)} |"


def atlas_page(atlas: Atlas) -> str:
    lines = [_OPENING, *(f"| {' | '.join(_cells(row))} |" for row in atlas.rows)]
    first, last = (next(row for row in atlas.rows if row.stability.order == p) for p in (8, 20))
    lines.append(_PRICE.format(_constant(first), _constant(last), _size(first), _size(last)))
    lines += [_NONLINEAR, *(_nonlinear_line(row, *row.nonlinear) for row in atlas.rows if row.nonlinear)]
    if isinstance(atlas.chain, Parametric):
        stem, _ = list(atlas.proofs())[-1]
        theorem = f"WSBDF7 has a multiplier for every θ in {span_text(atlas.chain.interval)}"
        lines += ["", "## Every weight at once", "", f"{_link(theorem, stem)}:", "", "| θ | Multiplier |", "|---|---|"]
        lines += [f"| {span_text(s.interval)} | {multiplier_text(s.mu or (), 'θ')} |" for s in atlas.chain.sweeps]
    return "\n".join(lines) + "\n"
