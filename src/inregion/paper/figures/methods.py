"""Figure S1: both samplers and both closed forms on the same data, one column an experiment."""

import math
from collections.abc import Sequence
from itertools import filterfalse

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from inregion.paper.figures import labels
from inregion.paper.figures.labels import LOG_LAMBDA, Case
from inregion.paper.figures.marks import Mark, between, open_level_keys, rise
from inregion.paper.figures.panels import entitle, few_ticks, grid, legend_above
from inregion.paper.figures.theory_curves import draw_theory, require_theory, theory_keys
from inregion.plotting.style import BLACK, BLUE, GREEN, RED, is_narrow

METHODS = {"exact": Mark(BLUE, "o", 3.2), "paper": Mark(RED, "^", 3.5)}
ROWS = {"credibility": "$C$", "log_size": r"$\log S$", "capacity_hs": r"$S_\mathrm{HS}$"}


def draw(cases: Sequence[Case]) -> Figure:
    require_theory(cases)
    experiments: dict[str, list[Case]] = {}
    for case in cases:
        experiments.setdefault(case["region"].attrs["experiment"], []).append(case)
    columns = min(len(experiments), 2 if is_narrow() else 3)
    block = len(ROWS) * columns
    figure, cells = grid(block * math.ceil(len(experiments) / columns), height=1.7, columns=columns)
    stacks = [
        cells[top + left : top + block : columns]
        for top in range(0, len(cells), block)
        for left in range(columns)
    ]
    for spare in stacks[len(experiments) :]:
        for axes in spare:
            axes.remove()

    groups = [[case["region"] for case in group] for group in experiments.values()]
    theories = [group[0]["theory"] for group in experiments.values()]
    levels, curves = zip(*map(_column, stacks, groups, theories), strict=True)
    entitle([stack[0] for stack in stacks[: len(groups)]], labels.headings([group[0] for group in groups]))

    keys = [
        *(mark.key(_method_label(method, groups)) for method, mark in METHODS.items()),
        *theory_keys(cases, curves, "--"),
        Line2D([], [], color=GREEN, label="Laplace’s method"),
        *open_level_keys(each for column in levels for each in column),
    ]
    legend_above(figure, keys, columns=3 if len(keys) > 4 else 4, note=_misses(groups))
    return figure


def _method_label(method: str, groups: Sequence[Sequence[xr.Dataset]]) -> str:
    regions = [region for group in groups for region in group if region.attrs["method"] == method]
    return f"method “{method}”" + (" (its $S$ is relative)" if any(map(labels.is_relative, regions)) else "")


def _misses(groups: Sequence[Sequence[xr.Dataset]]) -> str | None:
    columns: dict[str, list[str]] = {}  # by method
    for index, group in enumerate(groups):
        for region in filterfalse(labels.has_converged, group):
            columns.setdefault(region.attrs["method"], []).append(labels.letter(index))
    lines = (f"Method “{method}” {labels.MISSED} in {', '.join(each)}" for method, each in columns.items())
    return "\n".join(lines) or None


def _column(
    stack: Sequence[Axes], regions: Sequence[xr.Dataset], theory: xr.Dataset
) -> tuple[list[xr.Dataset], xr.Dataset]:
    """Returns the levels and the part of the closed forms that it shows."""
    low, high = rise(regions, theory, "large_n", "laplace")
    curves = between(theory, "log_lambda", low, high)
    shown = [between(region, "log_lambda", low, high) for region in regions]
    for axes, (name, symbol) in zip(stack, ROWS.items(), strict=True):
        # The power of ten goes into the label, where it takes no room between the rows.
        exponent = math.floor(math.log10(curves["large_n_capacity_hs"].max())) * (name == "capacity_hs")
        draw_theory(axes, curves, "log_lambda", f"large_n_{name}", 10**-exponent, color=BLACK, linestyle="--")
        if f"laplace_{name}" in curves:  # it gives no capacities
            axes.plot(curves["log_lambda"], curves[f"laplace_{name}"], color=GREEN)
        for levels in shown:
            METHODS[levels.attrs["method"]].draw_levels(axes, levels, "log_lambda", name, 10**-exponent)
        unit = f" / $10^{{{exponent}}}$" if exponent else ""
        axes.set(ylabel=symbol + unit, xlim=np.array([low, high]) + 0.04 * (high - low) * np.array([-1, 1]))
        axes.tick_params(labelbottom=axes is stack[-1])
        few_ticks(axes, 4)
    stack[0].set_yticks([0, 0.5, 1])
    stack[-1].set_xlabel(LOG_LAMBDA)
    return shown, curves
