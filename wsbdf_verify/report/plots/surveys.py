"""The pictures of many results: the atlas, the heat test and the paper's figures."""

from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.figure import Figure

from ...exact.polynomials import poly, rational, vector
from ...methods.families import wsbdf
from ...methods.stability import analyze
from ...proof.notation import number
from .canvas import LINE, MARK, new_figure
from .conditions import draw_graph
from .stability import draw_region

if TYPE_CHECKING:
    from ...atlas import Atlas
    from ...paper.printed import Paper
    from ...solver.heat import HeatTest


def of_atlas(atlas: "Atlas") -> Figure:
    classical = [row.stability for row in atlas.rows]
    groups = {
        "BDF": [found for found in classical if found.method.name.startswith("BDF")],
        "WSBDF": [found for found in classical if found.method.name.startswith("WSBDF")],
        "WSBDF with a power": [row.stability for row in atlas.high_orders if row.stability.order <= 12],
        "designed": [design.stability for design in atlas.designs],
    }
    figure, (axes,) = new_figure("Stable sector against error constant; each point shows its order", 1, 1, 5.4)
    figure.set_figwidth(8)
    for (name, found), marker, colour in zip(groups.items(), "so^D", ("gray", LINE, "#7c3aed", MARK)):
        points = [
            (abs(float(s.error_constant)), float(s.angle[0]), s.order) for s in found if s.angle and s.error_constant
        ]
        axes.plot([x for x, _, _ in points], [y for _, y, _ in points], marker, color=colour, label=name, ms=5)
        for x, y, p in points:
            axes.annotate(
                str(p),
                (x, y),
                (-3, 5) if y == 90 else (5, -3),
                textcoords="offset points",
                color=colour,
                fontsize="small",
            )
    axes.set(xscale="log", xlabel="modulus of the error constant", ylabel="angle in degrees", ylim=(0, 95))
    axes.legend()
    return figure


def of_heat(test: "HeatTest") -> Figure:
    figure, (axes,) = new_figure(f"Example 8.1: {test.boundary} conditions, {test.norm} norm", 1, 1, 4.8)
    for theta in dict.fromkeys(row.theta for row in test.rows):
        rows = sorted((row for row in test.rows if row.theta == theta), key=lambda row: row.steps)
        label = f"θ = {number(theta)}" + ("" if rows[0].verified else " (unverified)")
        axes.loglog(
            [1 / row.steps for row in rows],
            [row.error for row in rows],
            "o-" if rows[0].verified else "x:",
            label=label,
        )
    steps = sorted({row.steps for row in test.rows})
    taus = 1 / np.array([steps[0], max(steps[-1], 2 * steps[0])])
    anchor = 4 * max(row.error for row in test.rows if row.steps == steps[0])
    axes.loglog(taus, anchor * (taus / taus[0]) ** 7, "--", color="gray", label="slope 7")
    axes.set(xlabel="τ", ylabel="error at t = 1")
    axes.set_xticks([1 / n for n in steps], [f"1/{n}" for n in steps])
    axes.set_xticks([], minor=True)
    axes.legend()
    return figure


def _paper_regions(paper: "Paper") -> Figure:
    weights = paper.plotted_weights
    figure, panels = new_figure("Stability regions of WSBDF7 (Figure 2.1)", 2, len(weights), 3.9)
    for theta, whole, zoom in zip(weights, panels, panels[len(weights) :]):
        draw_region(whole, zoom, analyze(wsbdf(paper.q, theta)))
        whole.set_title(f"θ = {number(theta)}")
    return figure


def _paper_first(paper: "Paper") -> Figure:
    figure, (axes,) = new_figure("Figure 4.1", 1, 1)
    draw_graph(axes, "P", paper.multiplier.first.polynomial, (Fraction(0), Fraction(1)), paper.multiplier.first.minimum)
    return figure


def _paper_second(paper: "Paper") -> Figure:
    figure, panels = new_figure("Figure 4.2", 1, 2)
    margin = paper.plotted_margin
    lowered = vector(poly(paper.multiplier.second.polynomial) - rational(margin))
    for axes, span in zip(panels, ((Fraction("-0.4"), Fraction(1)), (Fraction("-0.17"), Fraction(0)))):
        draw_graph(axes, f"g − {number(margin)}", lowered, span, None)
    return figure


def of_paper(paper: "Paper", name: str) -> Figure:
    """One of the paper's figures, over its own windows."""
    return {"2.1": _paper_regions, "4.1": _paper_first, "4.2": _paper_second}[name](paper)
