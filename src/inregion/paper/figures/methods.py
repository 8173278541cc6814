"""Figure S1: both samplers and both closed forms on the same data, one column an experiment."""

import math
from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from inregion.paper.figures import labels
from inregion.paper.figures.labels import LOG_LAMBDA, Case
from inregion.paper.figures.marks import Mark, between, open_level_keys, rise
from inregion.paper.figures.panels import NAME_WIDTH, entitle, grid, legend_above
from inregion.plotting.style import BLACK, BLUE, GREEN, RED

METHODS = {"exact": Mark(BLUE, "o", 3.2), "paper": Mark(RED, "^", 3.5)}
CLOSED_FORMS = {"large_n": (BLACK, "--"), "laplace": (GREEN, "-")}
ROWS = {"credibility": "$C$", "log_size": r"$\log S$", "capacity_hs": r"$S_\mathrm{HS}$"}
MAX_COLUMNS = 3


def draw(cases: Sequence[Case]) -> Figure:
    experiments: dict[str, list[Case]] = {}
    for case in cases:
        experiments.setdefault(case["region"].attrs["experiment"], []).append(case)
    columns = min(len(experiments), MAX_COLUMNS)
    block = len(ROWS) * columns
    figure, cells = grid(block * math.ceil(len(experiments) / columns), height=1.9, columns=columns)
    stacks = [
        cells[top + left : top + block : columns]
        for top in range(0, len(cells), block)
        for left in range(columns)
    ]
    for spare in stacks[len(experiments) :]:
        for axes in spare:
            axes.remove()

    headings = labels.headings([group[0]["region"] for group in experiments.values()], NAME_WIDTH)
    shown, titles = [], []
    for stack, group, heading in zip(stacks, experiments.values(), headings, strict=False):
        regions = [case["region"] for case in group]
        shown += _column(stack, regions, group[0]["theory"])
        misses = [
            f"“{each.attrs['method']}” missed its target"
            for each in regions
            if not labels.has_converged(each)
        ]
        titles.append("\n".join([heading, *misses]))
    entitle([stack[0] for stack in stacks[: len(titles)]], titles)

    figure.align_ylabels()

    names = {"large_n": labels.theory_label(cases), "laplace": "Laplace’s method"}
    keys = [
        METHODS["exact"].key("method “exact”"),
        METHODS["paper"].key("method “paper” (its $S$ is relative)"),
        *(
            Line2D([], [], color=colour, ls=dashes, label=names[form])
            for form, (colour, dashes) in CLOSED_FORMS.items()
        ),
        *open_level_keys(shown),
    ]
    legend_above(figure, keys, columns=3 if len(keys) > 4 else 4)
    return figure


def _column(stack: Sequence[Axes], regions: Sequence[xr.Dataset], theory: xr.Dataset) -> list[xr.Dataset]:
    """Returns the levels that it shows."""
    low, high = rise(regions, theory, *CLOSED_FORMS)
    curves = between(theory, "log_lambda", low, high)
    shown = [between(region, "log_lambda", low, high) for region in regions]
    for axes, (name, symbol) in zip(stack, ROWS.items(), strict=True):
        for form, (colour, dashes) in CLOSED_FORMS.items():
            if f"{form}_{name}" in curves:  # Laplace's method gives no capacities
                axes.plot(curves["log_lambda"], curves[f"{form}_{name}"], dashes, color=colour)
        for levels in shown:
            METHODS[levels.attrs["method"]].draw_levels(axes, levels, "log_lambda", name)
        axes.set(ylabel=symbol, xlim=np.array([low, high]) + 0.04 * (high - low) * np.array([-1, 1]))
        axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
        axes.ticklabel_format(axis="y", scilimits=(-2, 5))
    stack[-1].set_xlabel(LOG_LAMBDA)
    return shown
