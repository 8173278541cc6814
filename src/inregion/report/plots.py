"""The plots of one result."""

from collections.abc import Callable
from functools import partial
from typing import Any

import matplotlib
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator, StrMethodFormatter

from inregion.arrays import Array
from inregion.plotting.style import BLACK, BLUE, GREEN, GREY, RED
from inregion.report.facts import Result, facts, opened, space_of
from inregion.report.images import Plot, plot_style
from inregion.report.matrix import is_shown, shown_parts
from inregion.report.rounding import UNKNOWN
from inregion.spaces.distances import DISTANCES

LARGEST_NUMBERED, LARGEST_LABELLED = 4, 8  # dimensions up to which cells show values, and ticks show bits
MOST_CELLS = 32  # along an edge; a single element among more would be too small to see
SHADES = 65  # odd, so that zero is white
MOST_MARKS, GROUPS = 2000, 100  # more residuals than the first are drawn as so many groups


def plot(result: Result) -> dict[str, Figure]:
    """Matplotlib figures by name, for a result of `inregion.certify` or a region.nc.

    They are `real` and `imag` (the density matrix), `size`, `credibility`, `capacities` and `residuals`,
    as far as the result holds them. Save one with its `savefig`.
    """
    result = opened(result)
    found = facts(result)
    panels: dict[str, Callable[[Axes], None]] = {}
    if is_shown(found):
        parts = shown_parts(found)
        limit, names = np.nanmax(np.abs(parts)) or 1, space_of(found).level_names()
        panels["real"] = partial(_matrix, parts[0], names, limit, "Re ρ")
        panels["imag"] = partial(_matrix, parts[1], names, limit, "Im ρ")
    if "level" in result.dims:
        panels["size"] = partial(_one_curve, result, "log_size", "ln S")
        panels["credibility"] = partial(_one_curve, result, "credibility", "credibility C")
        if result["capacity_hs"].notnull().all():
            panels["capacities"] = partial(_capacities, result)
    if found["fit"]:
        panels["residuals"] = partial(_residuals, result)
    with plot_style():
        return {name: _drawn(draw) for name, draw in panels.items()}


def _drawn(draw: Callable[[Axes], None]) -> Figure:
    figure = Plot()
    draw(figure.add_axes((0.18, 0.16, 0.78, 0.76)))  # fixed margins take half the time of computed ones
    for axes in figure.axes:  # ticks are made on first use, in the style of that moment
        _ = axes.xaxis.majorTicks, axes.yaxis.majorTicks
    return figure


def _matrix(values: Array, levels: list[str], limit: float, title: str, axes: Axes) -> None:
    dimension = len(values)
    block = -(-dimension // MOST_CELLS)
    if block > 1:
        title += f", the largest in each {block} × {block} block"
    axes.set_position((0.19, 0.1, 0.612, 0.8))
    cells = _largest_in_blocks(values, block)
    edge = block * len(cells) - 0.5
    colours = matplotlib.colormaps["RdBu"].resampled(SHADES).with_extremes(bad="0.8")
    extent = (-0.5, edge, edge, -0.5)
    image = axes.imshow(cells, colours, vmin=-limit, vmax=limit, extent=extent, interpolation="none")
    bar = axes.figure.colorbar(
        image, axes.figure.add_axes((0.83, 0.1, 0.03, 0.8)), ticks=MaxNLocator(5, symmetric=True)
    )
    bar.solids.set(rasterized=False, edgecolor="face")  # type: ignore[union-attr]
    ticks = (
        np.arange(dimension) if dimension <= LARGEST_LABELLED else np.linspace(0, dimension - 1, 4, dtype=int)
    )
    names = [levels[tick] for tick in ticks]
    axes.set(title=title, xticks=ticks, xticklabels=names, yticks=ticks, yticklabels=names)
    axes.tick_params(length=0)
    if dimension <= LARGEST_NUMBERED:
        for (row, column), value in np.ndenumerate(values):
            colour = "white" if abs(value) > 0.6 * limit else BLACK
            text = UNKNOWN if np.isnan(value) else f"{value:z.3f}".replace("-", "−")
            axes.text(column, row, text, ha="center", va="center", color=colour, size=9)


def _largest_in_blocks(values: Array, block: int) -> Array:
    blocks = np.lib.stride_tricks.sliding_window_view(values, (block, block))[::block, ::block]
    highest, lowest = blocks.max(axis=(2, 3)), blocks.min(axis=(2, 3))
    return np.where(highest >= -lowest, highest, lowest)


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


def _residuals(result: xr.Dataset, axes: Axes) -> None:
    counts, means = result["counts"].values, result["counts_ml"].values
    # Freeman and Tukey's form has about unit variance even where the mean count is small.
    residuals = np.sqrt(counts) + np.sqrt(counts + 1) - np.sqrt(4 * means + 1)
    axes.axhspan(-2, 2, color=GREY, alpha=0.15, linewidth=0)
    if len(residuals) <= MOST_MARKS:
        size = 2.5 if len(residuals) <= 300 else 1
        axes.plot(np.arange(1, len(residuals) + 1), residuals, "o", color=BLUE, markersize=size)
    else:
        _grouped_residuals(axes, residuals)
    limit = max(3.5, 1.1 * np.abs(residuals).max())
    axes.set(xlabel="outcome", ylabel="residual, in units of shot noise", ylim=(-limit, limit))
    axes.xaxis.set(major_locator=MaxNLocator(4, integer=True), major_formatter=StrMethodFormatter("{x:,.0f}"))


def _grouped_residuals(axes: Axes, residuals: Array) -> None:
    groups = np.array_split(residuals, GROUPS)
    lowest, low, high, highest = np.transpose([np.quantile(each, (0, 0.025, 0.975, 1)) for each in groups])
    middles = (np.arange(GROUPS) + 0.5) * len(residuals) / GROUPS
    axes.vlines(middles, low, high, color=BLUE)
    axes.plot(np.tile(middles, 2), np.append(lowest, highest), "o", color=BLUE, markersize=1)
    axes.set_title(f"The middle 95% and the extremes of {GROUPS} groups")
