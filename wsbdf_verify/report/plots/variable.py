"""The growth of a solution of u′ = 0 against the ratio of steps, with the certified bounds."""

import numpy as np
from matplotlib.figure import Figure

from ...errors import InputError
from ...proof import Variable
from ...proof.notation import approximate
from ...proposals.floats import as_floats
from ...subjects.variable.cycles import growth_per_step
from ...subjects.variable.form import scaled_beta
from .canvas import FILL, IMAGINARY, LINE, MARK, REAL, new_figure, title_of


def of_variable(claim: Variable) -> Figure:
    if claim.formula:
        raise InputError("the plot is of the form that keeps beta, and this formula is another; leave the plot out")
    figure, (axes,) = new_figure(f"{title_of(claim.method)} with variable steps", 1, 1, 5)
    boxes = [proof.box.interval for proof in (claim.contraction, claim.parabolic) if proof]
    cycles = [cycle.ratios for cycle in (claim.unstable, claim.unbounded) if cycle]
    marks = [1, *(float(r) for ratios in (*boxes, *cycles, claim.asked or ()) for r in ratios)]
    spare = (max(marks) - min(marks)) / 8 or 0.1
    ratios = np.linspace(max(min(marks) - spare, min(marks) / 2), max(marks) + spare, 300)
    beta = as_floats(scaled_beta(claim.method))
    curve = [growth_per_step(beta, [r]) or np.nan for r in ratios]  # a gap where the doubles overflow
    axes.plot(ratios, curve, color=LINE, label="growth at a constant ratio")
    axes.axhline(1, color="gray", lw=0.8)
    axes.plot(ratios, np.sqrt(ratios), ":", color="gray", label="√r, the limit for an energy with a margin")
    if claim.contraction:
        low, high = claim.contraction.box.interval
        axes.axvspan(float(low), float(high), color=FILL, label=f"zero-stable: proved up to {approximate(high)}")
    if claim.parabolic:
        low, high = claim.parabolic.box.interval
        axes.axvline(float(high), color=REAL, ls="--", label=f"parabolic estimate: proved up to {approximate(high)}")
        axes.axvline(float(low), color=REAL, ls="--")
    refutations = (
        (claim.unstable, "zero-stability", MARK, "o"),
        (claim.unbounded, "an energy with a margin", IMAGINARY, "x"),
    )
    for cycle, name, colour, mark in refutations:
        if cycle:
            label = f"{name}: refuted by {', '.join(map(approximate, cycle.ratios))}"
            growth = growth_per_step(beta, [float(r) for r in cycle.ratios]) or np.nan
            axes.plot(
                [float(r) for r in cycle.ratios], [growth] * len(cycle.ratios), mark, color=colour, ms=8, label=label
            )
    axes.set(xlabel="ratio r of a step to the one before", ylabel="growth of the differences per step")
    figure.legend(loc="outside lower center", fontsize="small", ncols=2)
    return figure
