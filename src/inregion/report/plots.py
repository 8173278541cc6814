"""The plots of one result."""

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from inregion.plotting.style import BLUE, GREEN, GREY, RED
from inregion.report.city import city_plots
from inregion.report.facts import Result, facts, opened
from inregion.report.images import Plot, plot_style
from inregion.report.matrix_plots import Panels, process_panels, state_panels
from inregion.report.residual_plot import NAMES, draw_residuals
from inregion.report.subjects import Process, State, subject_of
from inregion.spaces.distances import DISTANCES

_MATRICES = {State.noun: state_panels, Process.noun: process_panels}


def plot(result: Result) -> dict[str, Figure]:
    """Matplotlib figures by name, for a result of `inregion.certify` or a region.nc.

    They are `real` and `imag` (the density matrix), `city` (the same as bars), `size`, `credibility`,
    `capacities` and `residuals`, as far as the result holds them. A process has `ptm`, `chi_real` and
    `chi_imag`, the same with `_gate` for its ideal gate, `ptm_difference` and `residuals`. Save one with its
    `savefig`.
    """
    result = opened(result)
    return page_plots(result) | city_plots(result)


def page_plots(result: xr.Dataset) -> dict[str, Figure]:
    with plot_style():
        return {name: _drawn(Plot(), draw) for name, draw in _panels(result).items()}


def plot_in_turn(result: xr.Dataset) -> dict[str, Figure]:
    """Like `page_plots`, but the figures last only until the next call. That spares making their axes."""
    names = (tuple(result[name].values) for name in NAMES if name in result)
    figures = _figures_for(result.attrs["subsystems"], result.attrs["outcomes"], *names)
    with plot_style():
        return {name: _drawn(figures[name], draw) for name, draw in _panels(result).items()}


@lru_cache(maxsize=1)
def _figures_for(*design: object) -> defaultdict[str, Figure]:
    """Results of one design have the same labels and margins."""
    return defaultdict(Plot)


def _panels(result: xr.Dataset) -> Panels:
    found = facts(result)
    panels = _MATRICES[subject_of(found).noun](found)
    if "level" in result.dims:
        panels["size"] = partial(_one_curve, result, "log_size", "ln S")
        panels["credibility"] = partial(_one_curve, result, "credibility", "credibility C")
        if result["capacity_hs"].notnull().all():
            panels["capacities"] = partial(_capacities, result)
    if found["fit"]:
        panels["residuals"] = partial(draw_residuals, result)
    return panels


def _drawn(figure: Figure, draw: Callable[[Axes], None]) -> Figure:
    for axes in figure.axes:
        for artist in (*axes.lines, *axes.collections, *axes.images, *axes.patches, *axes.texts):
            artist.remove()
        axes.relim()
        axes.autoscale()
    # Fixed margins take half the time of computed ones.
    axes = figure.axes[0] if figure.axes else figure.add_axes((0.18, 0.16, 0.78, 0.76))
    axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    draw(axes)
    for axes in figure.axes:
        _ = axes.xaxis.majorTicks, axes.yaxis.majorTicks  # made on first use, in the style of that moment
        box = axes.get_position()  # with fixed places for the labels, nothing need measure the ticks
        axes.xaxis.set_label_coords(box.x0 + box.width / 2, 0.07, figure.transFigure)
        axes.yaxis.set_label_coords(0.05, box.y0 + box.height / 2, figure.transFigure)
    return figure


def _one_curve(result: xr.Dataset, name: str, label: str, axes: Axes) -> None:
    _curve(axes, result, name, BLUE)
    _mark_regions(axes, result, label)


def _capacities(result: xr.Dataset, axes: Axes) -> None:
    for (key, name), colour, marker in zip(DISTANCES.items(), (BLUE, RED, GREEN), "os^", strict=True):
        _curve(axes, result, f"capacity_{key}", colour, marker, name)
    axes.set_yscale("log")
    axes.yaxis.set(major_formatter=FuncFormatter(_plainly), minor_locator=NullLocator())
    low, high = axes.get_ylim()
    axes.set_ylim(min(low, high / 10), high)  # so that there is a tick
    above: Any = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "borderaxespad": 0, "borderpad": 0.2}
    axes.legend(ncols=3, columnspacing=0.8, handletextpad=0.3, handlelength=1.4, **above)
    _mark_regions(axes, result, "capacity")


def _curve(
    axes: Axes, result: xr.Dataset, name: str, colour: str, marker: str = "o", label: str = ""
) -> None:
    """Up to the first level well beyond the marked regions. A closed form gets no markers."""
    drops = -result["log_lambda"].values
    shown = slice(np.searchsorted(drops, 1.3 * max(_marked_drops(result).values())) + 1)
    drops, values, errors = drops[shown], result[name].values[shown], result[f"{name}_se"].values[shown]
    marker = marker if np.isfinite(errors).all() else ""
    axes.plot(drops, values, color=colour, marker=marker, markersize=2, label=label)
    axes.vlines(drops, values - errors, values + errors, color=colour)


def _marked_drops(result: xr.Dataset) -> dict[str, float]:
    """By the style of their lines."""
    names = {"--": "region_log_lambda", ":": "log_lambda_crit"}
    return {style: -result[name].item() for style, name in names.items() if name in result}


def _mark_regions(axes: Axes, result: xr.Dataset, label: str) -> None:
    for style, drop in _marked_drops(result).items():
        axes.axvline(drop, color=GREY, linestyle=style)
    axes.set(xscale="log", xlabel="−ln λ", ylabel=label)
    low, high = axes.get_xlim()
    ticks = MaxNLocator(4) if high < 5 * low else LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,))
    axes.xaxis.set(major_locator=ticks, major_formatter=FuncFormatter(_plainly), minor_locator=NullLocator())


def _plainly(value: float, position: int) -> str:
    return f"{value:g}".replace("e-0", "e-").replace("-", "−")
