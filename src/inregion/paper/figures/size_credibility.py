"""Figures 7, 8 and 12: size against λ, and in an inset the credibility beside its large-N form."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from inregion.paper.figures import labels
from inregion.paper.figures.labels import LOG_LAMBDA, Case
from inregion.paper.figures.marks import Mark, between, open_level_keys, rise
from inregion.paper.figures.panels import legend_above, region_grid
from inregion.plotting.style import BLACK, BLUE, RED

SIZE, CREDIBILITY = Mark(BLUE, "o"), Mark(RED, "s", 3.1)
INSET = (0.16, 0.19, 0.42, 0.38)  # left, bottom, width and height, as shares of the panel
CLEARANCE = 0.05


def draw(cases: Sequence[Case]) -> Figure:
    regions = [case["region"] for case in cases]
    figure, panels = region_grid(regions)
    shown = [_panel(axes, case["region"], case["theory"]) for axes, case in zip(panels, cases, strict=True)]
    keys = [
        SIZE.key("size $S$"),
        CREDIBILITY.key("credibility $C$"),
        Line2D([], [], color=BLACK, linestyle="--", label=labels.theory_label(cases)),
        *open_level_keys(shown),
    ]
    legend_above(figure, keys, columns=4, note=labels.sampling_note(regions))
    return figure


def _panel(axes: Axes, region: xr.Dataset, theory: xr.Dataset) -> xr.Dataset:
    """Returns the levels that it shows."""
    low, high = rise([region], theory, "large_n")
    margin = 0.04 * (high - low)
    limits = (low - margin, high + margin)
    levels = between(region, "log_lambda", low, high)

    joined = between(region, "log_lambda", -np.inf, float(levels["log_lambda"].max()))
    axes.plot(joined["log_lambda"], joined["log_size"], color=SIZE.colour, linewidth=0.5)
    SIZE.draw_levels(axes, levels, "log_lambda", "log_size")
    axes.set(xlim=limits, xlabel=LOG_LAMBDA, ylabel=labels.size_label([region]))
    axes.locator_params(nbins=6, steps=[1, 2, 5, 10])
    axes.set_ylim(_limits_above_inset(joined, limits))

    inset = axes.inset_axes(INSET, xlim=limits, ylim=(-0.08, 1.08), yticks=[0, 0.5, 1])
    inset.plot(
        theory["log_lambda"], theory["large_n_credibility"], "--", color=BLACK, linewidth=0.8, zorder=4
    )
    replace(CREDIBILITY, size=2.4).draw_levels(inset, levels, "log_lambda", "credibility")
    inset.set_yticklabels(["0", "", "1"])
    inset.locator_params(axis="x", nbins=4, steps=[1, 2, 4, 5, 10])
    inset.tick_params(labelsize=7, pad=2.5, length=2)
    inset.set_xlabel(LOG_LAMBDA, fontsize=8, labelpad=0)
    inset.set_ylabel("$C$", fontsize=8, labelpad=-2)
    return levels


def _limits_above_inset(levels: xr.Dataset, limits: tuple[float, float]) -> tuple[float, float]:
    """Limits of log S that hold the curve and its error bars, and lift them over the inset's corner."""
    left, bottom, width, height = INSET
    corner = limits[0] + (left + width + CLEARANCE) * (limits[1] - limits[0])
    log_lambda, log_size, error = (
        levels[name].fillna(0).values[::-1] for name in ("log_lambda", "log_size", "log_size_se")
    )
    top = float(np.interp(limits[0], log_lambda, log_size + error))
    over_corner, lowest = np.interp([corner, limits[1]], log_lambda, log_size - error)
    margin = 0.06 * (top - lowest) or 0.1
    span = max(top - lowest + 2 * margin, (top + margin - over_corner) / (1 - bottom - height - CLEARANCE))
    return top + margin - span, top + margin
