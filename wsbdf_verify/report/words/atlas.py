"""The atlas as a page of the manual."""

from decimal import ROUND_CEILING, ROUND_FLOOR
from fractions import Fraction

from ...atlas import Atlas, AtlasEntry
from ...methods.families import name_of
from ...methods.method import coefficient_size
from ...proof import Design, Dissipation, Imex, Parametric, Stability, Variable
from ...proof.notation import approximate, number, numbers, span_text
from ..document import unchecked
from .parametric import multiplier_text

_OPENING = f"""# Atlas

`make proofs` generates this page. Each link leads to a transcript, with its certificate beside it.

- **Angle**: the A(φ) angle in degrees, rounded down.
- **Error constant**: C_(p+1)/β(1).
- **Size**: Σ|α_j|/β(1), the factor by which one step can magnify round-off.
- **Multiplier**: a shortest one.
- **Margin**: the minimum of g on [-1, 1] for that multiplier, rounded down.
- **Least sum**: the infimum of Σ|μ_j|, rounded down. Below 1 there is a Nevanlinna-Odeh multiplier.

{unchecked("the columns Size, Margin and c/k, which no certificate holds.")} The error constant and the size are
rounded to three digits, and each bound is rounded to its safe side.

| Method | Order | Angle | Error constant | Size | Length | Multiplier | Margin | Least sum |
|---|---|---|---|---|---|---|---|---|"""

_DESIGNS = """
## Designed methods

`wideQ` is what [`design Q`](design.md) finds within its default bounds. The two columns of roots give those bounds.
Wide7 also has [its five stability estimates](../proofs/atlas/wide7-energy.txt).

| Method | Order | Angle | Error constant | Size | β's roots | α's other roots | Length of μ |
|---|---|---|---|---|---|---|---|"""

_PLOT = "\n![The angle against the error constant, for BDF, WSBDF and the designed methods](figures/atlas.png)"

_HIGH_ORDERS = """
## Up to order 20

With β = ζ^(q-m) (θζ + 1 - θ)^m there is a method with a multiplier for each of the orders {0}.
They buy stability by taking the derivative about m(θ - 1) steps past the newest value. That shows that such methods
exist, and is no advice to compute with them: double precision has about 16 digits to lose.

| Method | Order | Angle | Error constant | Size |
|---|---|---|---|---|"""
_SHOWN_ORDERS = (8, 12, 16, 20)

_NONLINEAR = """
## Nonlinear problems

The explicit half is extrapolation. c/k is for the multiplier above, and ν has the fewest terms.
See [the definitions](nonlinear.md). WSBDF7 also has
[its implicit-explicit theorem](../proofs/atlas/wsbdf7-tolerated.txt) and
[its estimates with sharp constants](../proofs/atlas/wsbdf7-sharp.txt).

| Method | K | c/k | ν | τL up to |
|---|---|---|---|---|"""


_VARIABLE = """
## Variable steps

For every sequence of steps with ratios in [1/R, R]. See [the form and the two notions](variable.md).

| Method | Zero-stable: R proved | R refuted | Energy with a margin: R proved | R refuted |
|---|---|---|---|---|"""


def _link(text: str, stem: str) -> str:
    return f"[{text}](../proofs/atlas/{stem}.txt)"


def _rough(value: Fraction | None) -> str:
    return "none" if value is None else f"{float(value):.3g}".replace("e+0", "e").replace("e+", "e")


def _line(cells: list[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _first_cells(found: Stability, stem: str) -> list[str]:
    angle = approximate(found.angle[0], 8, ROUND_FLOOR) if found.angle else "none"
    sizes = map(_rough, (found.error_constant, coefficient_size(found.method)))
    return [found.method.name, str(found.order), _link(angle, stem), *sizes]


def _design_line(design: Design) -> str:
    bounds = (f"< {approximate(bound, 8, ROUND_CEILING)}" for bound in (design.damping, design.parasitic))
    cells = _first_cells(design.stability, f"wide{design.method.steps}")
    return _line([*cells, *bounds, str(len(design.multiplier.mu))])


def _high_order_lines(rows: tuple[AtlasEntry, ...]) -> list[str]:
    orders = ", ".join(_link(str(row.stability.order), f"{row.stem}-multiplier") for row in rows)
    shown = [row for row in rows if row.stability.order in _SHOWN_ORDERS]
    return [_HIGH_ORDERS.format(orders), *(_line(_first_cells(r.stability, f"{r.stem}-stability")) for r in shown)]


def _cells(row: AtlasEntry) -> list[str]:
    cells, multiplier = _first_cells(row.stability, f"{row.stem}-stability"), row.search.multiplier
    if multiplier and multiplier.second.minimum:
        shown = _link(numbers(multiplier.mu), f"{row.stem}-multiplier")
        cells += [str(len(multiplier.mu)), shown, approximate(multiplier.second.minimum.value[0], 3, ROUND_FLOOR)]
    else:
        cells += ["", "none", ""]
    optimum = row.least_sum and row.least_sum.optimum
    return [*cells, _link(approximate(optimum.value[0], 7, ROUND_FLOOR), f"{row.stem}-least-sum") if optimum else ""]


def _nonlinear_line(row: AtlasEntry, pair: Imex, flow: Dissipation) -> str:
    cells = [
        pair.method.name,
        _link(approximate(pair.K[1], 8, ROUND_CEILING) if pair.K else "infinite", f"{row.stem}-imex"),
        approximate(pair.bound, 3, ROUND_FLOOR) if pair.bound else "",
        _link(numbers(flow.nu) if flow.nu else "none", f"{row.stem}-dissipation"),
        number(flow.step_bound) if flow.step_bound else "",
    ]
    return _line(cells)


def _variable_line(stem: str, claim: Variable) -> str:
    ratios = (*claim.zero_stable_ratio, claim.energy_ratio, claim.unbounded.ratio if claim.unbounded else None)
    safe_sides = (ROUND_FLOOR, ROUND_CEILING) * 2  # an R that is proved may shrink, and one that is refuted may grow
    cells = (approximate(ratio, 8, side) if ratio else "" for ratio, side in zip(ratios, safe_sides))
    return _line([_link(name_of(claim.method), stem), *cells])


def atlas_page(atlas: Atlas) -> str:
    lines = [_OPENING, *(_line(_cells(row)) for row in atlas.rows)]
    lines += [_DESIGNS, *map(_design_line, atlas.designs), _PLOT, *_high_order_lines(atlas.high_orders)]
    lines += [_NONLINEAR, *(_nonlinear_line(row, *row.nonlinear) for row in atlas.rows if row.nonlinear)]
    on_grids = [(stem, claim) for stem, claim in atlas.searched.items() if isinstance(claim, Variable)]
    lines += [_VARIABLE, *(_variable_line(*pair) for pair in on_grids)]
    if isinstance(atlas.chain, Parametric):
        stem, _ = list(atlas.proofs())[-1]
        theorem = f"WSBDF7 has a multiplier for every θ in {span_text(atlas.chain.interval)}"
        lines += ["", "## Every weight at once", "", f"{_link(theorem, stem)}:", "", "| θ | Multiplier |", "|---|---|"]
        lines += [f"| {span_text(s.interval)} | {multiplier_text(s.mu or (), 'θ')} |" for s in atlas.chain.sweeps]
    return "\n".join(lines) + "\n"
