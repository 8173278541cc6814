"""Figures 7, 8 and 12: size against λ, and in an inset the credibility beside its large-N form."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from inregion.paper.figures import labels
from inregion.paper.figures.labels import LOG_LAMBDA, Case
from inregion.paper.figures.marks import Mark, between, open_level_keys, rise
from inregion.paper.figures.panels import few_ticks, legend_above, region_grid
from inregion.paper.figures.theory_curves import draw_theory, require_theory, theory_keys
from inregion.plotting.lettering import points
from inregion.plotting.style import BLACK, BLUE, RED, SMALLEST_TEXT, is_narrow

SIZE, CREDIBILITY = Mark(BLUE, "o"), Mark(RED, "s", 3.1)
CLEARANCE = 0.05


def draw(cases: Sequence[Case]) -> Figure:
    require_theory(cases)
    regions = [case["region"] for case in cases]
    figure, panels = region_grid(regions)
    levels, curves = zip(*map(_panel, panels, regions, (case["theory"] for case in cases)), strict=True)
    keys = [
        SIZE.key("size $S$"),
        CREDIBILITY.key("credibility $C$"),
        *theory_keys(cases, curves, "--"),
        *open_level_keys(levels),
    ]
    legend_above(figure, keys, note=labels.note_on_panels([[region] for region in regions]))
    return figure


def _panel(axes: Axes, region: xr.Dataset, theory: xr.Dataset) -> tuple[xr.Dataset, xr.Dataset]:
    """Returns the levels and the part of the closed form that it shows."""
    low, high = rise([region], theory, "large_n")
    margin = 0.04 * (high - low)
    limits = (low - margin, high + margin)
    levels = between(region, "log_lambda", low, high)

    joined = between(region, "log_lambda", -np.inf, float(levels["log_lambda"].max()))
    axes.plot(joined["log_lambda"], joined["log_size"], color=SIZE.colour, linewidth=0.5)
    SIZE.draw_levels(axes, levels, "log_lambda", "log_size")
    axes.set(xlim=limits, xlabel=LOG_LAMBDA, ylabel=labels.size_label([region]))
    few_ticks(axes)
    axes.set_ylim(_limits_above_inset(joined, limits))

    inset = axes.inset_axes(_inset(), xlim=limits, ylim=(-0.08, 1.08), yticks=[0, 1])
    curve = between(theory, "log_lambda", *limits)
    pen = {"linestyle": "--", "color": BLACK, "linewidth": 0.8, "zorder": 4}
    draw_theory(inset, curve, "log_lambda", "large_n_credibility", 1, **pen)
    replace(CREDIBILITY, size=2.4).draw_levels(inset, levels, "log_lambda", "credibility")
    few_ticks(inset, 3, "x")
    small = max(points("xtick.labelsize") - 1, SMALLEST_TEXT)
    inset.tick_params(labelsize=small, pad=2, length=2)
    inset.set_xlabel(LOG_LAMBDA, fontsize=small + 0.5, labelpad=0)
    inset.set_ylabel("$C$", fontsize=small + 0.5, labelpad=-2)
    return levels, curve


def _inset() -> tuple[float, float, float, float]:
    """Left, bottom, width and height, as shares of the panel."""
    return (0.15, 0.23, 0.46, 0.36) if is_narrow() else (0.16, 0.19, 0.42, 0.38)


def _limits_above_inset(levels: xr.Dataset, limits: tuple[float, float]) -> tuple[float, float]:
    """Limits of log S that hold the curve and its error bars, and lift them over the inset's corner."""
    left, bottom, width, height = _inset()
    corner = limits[0] + (left + width + CLEARANCE) * (limits[1] - limits[0])
    log_lambda, log_size, error = (
        levels[name].fillna(0).values[::-1] for name in ("log_lambda", "log_size", "log_size_se")
    )
    top = float(np.interp(limits[0], log_lambda, log_size + error))
    over_corner, lowest = np.interp([corner, limits[1]], log_lambda, log_size - error)
    margin = 0.06 * (top - lowest) or 0.1
    span = max(top - lowest + 2 * margin, (top + margin - over_corner) / (1 - bottom - height - CLEARANCE))
    return top + margin - span, top + margin
