"""The plots of one result."""

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import matplotlib
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator, StrMethodFormatter

from inregion.arrays import Array
from inregion.estimation.fit import residuals
from inregion.plotting.style import BLACK, BLUE, GREEN, GREY, RED
from inregion.report.city import city_plots
from inregion.report.facts import Result, facts, opened
from inregion.report.images import Plot, drawable, plot_style
from inregion.report.matrix import is_shown, largest_in_blocks, short_level_names, shown_parts
from inregion.report.rounding import UNKNOWN
from inregion.spaces.distances import DISTANCES

LARGEST_NUMBERED, LARGEST_LABELLED = 4, 9  # dimensions up to which cells show values, and ticks show bits
MOST_CELLS = 32  # along an edge; a single element among more would be too small to see
SHADES = 65  # odd, so that zero is white
MOST_NAMES, LETTERS_ACROSS = 18, 32  # of outcomes or bases, along the axis of the residuals
MOST_MARKS, GROUPS = 2000, 100  # more residuals than the first are drawn as so many groups


def plot(result: Result) -> dict[str, Figure]:
    """Matplotlib figures by name, for a result of `inregion.certify` or a region.nc.

    They are `real` and `imag` (the density matrix), `city` (the same as bars), `size`, `credibility`,
    `capacities` and `residuals`, as far as the result holds them. Save one with its `savefig`.
    """
    result = opened(result)
    return page_plots(result) | city_plots(result)


def page_plots(result: xr.Dataset) -> dict[str, Figure]:
    with plot_style():
        return {name: _drawn(Plot(), draw) for name, draw in _panels(result).items()}


def plot_in_turn(result: xr.Dataset) -> dict[str, Figure]:
    """Like `page_plots`, but the figures last only until the next call. That spares making their axes."""
    names = (tuple(result[name].values) for name in ("outcome_basis", "outcome_name") if name in result)
    figures = _figures_for(result.attrs["subsystems"], result.attrs["outcomes"], *names)
    with plot_style():
        return {name: _drawn(figures[name], draw) for name, draw in _panels(result).items()}


@lru_cache(maxsize=1)
def _figures_for(*design: object) -> defaultdict[str, Figure]:
    """Results of one design have the same labels and margins."""
    return defaultdict(Plot)


def _panels(result: xr.Dataset) -> dict[str, Callable[[Axes], None]]:
    found = facts(result)
    panels: dict[str, Callable[[Axes], None]] = {}
    if is_shown(found):
        parts = shown_parts(found)
        limit, names = np.nanmax(np.abs(parts)) or 1, short_level_names(found)
        panels["real"] = partial(_matrix, parts[0], names, limit, "Re ρ")
        panels["imag"] = partial(_matrix, parts[1], names, limit, "Im ρ")
    if "level" in result.dims:
        panels["size"] = partial(_one_curve, result, "log_size", "ln S")
        panels["credibility"] = partial(_one_curve, result, "credibility", "credibility C")
        if result["capacity_hs"].notnull().all():
            panels["capacities"] = partial(_capacities, result)
    if found["fit"]:
        panels["residuals"] = partial(_residuals, result)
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


def _matrix(values: Array, levels: list[str], limit: float, title: str, axes: Axes) -> None:
    dimension = len(values)
    block = -(-dimension // MOST_CELLS)
    if block > 1:
        title += f", the largest in each {block} × {block} block"
    axes.set_position((0.19, 0.1, 0.612, 0.8))
    cells = largest_in_blocks(values, block)
    edge = block * len(cells) - 0.5
    colours = matplotlib.colormaps["RdBu"].resampled(SHADES).with_extremes(bad="0.8")
    extent = (-0.5, edge, edge, -0.5)
    shading: Any = {"cmap": colours, "vmin": -limit, "vmax": limit, "interpolation": "none"}
    axes.imshow(cells, extent=extent, **shading)
    if len(axes.figure.axes) == 1:
        axes.figure.add_axes((0.83, 0.1, 0.03, 0.8))
    _colour_bar(axes.figure.axes[1], limit, shading)
    ticks = (
        np.arange(dimension) if dimension <= LARGEST_LABELLED else np.linspace(0, dimension - 1, 4, dtype=int)
    )
    names = [drawable(levels[tick], 8) for tick in ticks]
    axes.set_title(title)
    across = len(names) * max(map(len, names))
    lettering: Any = {"parse_math": False, "size": 8 if across <= 20 else 6.5}
    axes.set_xticks(ticks, names, rotation=90 * (across > LETTERS_ACROSS), **lettering)
    axes.set_yticks(ticks, names, **lettering)
    axes.tick_params(length=0)
    if dimension <= LARGEST_NUMBERED:
        for (row, column), value in np.ndenumerate(values):
            colour = "white" if abs(value) > 0.6 * limit else BLACK
            text = UNKNOWN if np.isnan(value) else f"{value:z.3f}".replace("-", "−")
            axes.text(column, row, text, ha="center", va="center", color=colour, size=9)


def _colour_bar(axes: Axes, limit: float, shading: dict[str, Any]) -> None:
    """Matplotlib's own would take as long to draw as the matrix."""
    shades = np.linspace(limit, -limit, SHADES)[:, None]
    axes.imshow(shades, extent=(0, 1, -limit, limit), aspect="auto", **shading)
    axes.xaxis.set_visible(False)
    axes.yaxis.tick_right()
    digit = 10 ** np.floor(np.log10(limit))
    axes.set_yticks(np.floor(limit / digit) * digit * np.array([-1, 0, 1]))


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
    found = residuals(result["counts"].values, result["counts_ml"].values)
    axes.axhspan(-2, 2, color=GREY, alpha=0.15, linewidth=0)
    if len(found) <= MOST_MARKS:
        size = 2.5 if len(found) <= 300 else 1
        axes.plot(np.arange(1, len(found) + 1), found, "o", color=BLUE, markersize=size)
    else:
        _grouped_residuals(axes, found)
    limit = max(3.5, 1.1 * np.abs(found).max())
    axes.set(xlabel="outcome", ylabel="residual, in units of shot noise", ylim=(-limit, limit))
    axes.xaxis.set(major_locator=MaxNLocator(4, integer=True), major_formatter=StrMethodFormatter("{x:,.0f}"))
    if "outcome_name" in result:
        _name_outcomes(axes, result["outcome_basis"].values, result["outcome_name"].values)
        worst = int(result["worst_outcome"][0])
        axes.plot(worst + 1, found[worst], "o", color=RED)
        axes.set_title(f"Largest, in red: {result['worst_name'].values[0]}")


def _name_outcomes(axes: Axes, bases: Array, names: Array) -> None:
    """A tick for each basis, or for each outcome where all share one setting."""
    starts = np.flatnonzero(np.append(True, bases[1:] != bases[:-1]))
    if len(starts) == 1:
        starts, bases = np.arange(len(names)), names
    else:
        is_alike = set(names[starts]) == {names[0]} and set(names[starts - 1]) == {names[-1]}
        axes.set_xlabel(f"outcomes {names[0]} to {names[-1]} in each" if is_alike else "outcome")
        if len(starts) <= MOST_NAMES:
            lines: Any = {"color": GREY, "linewidth": 0.3, "transform": axes.get_xaxis_transform()}
            axes.vlines(starts[1:] + 0.5, 0, 1, **lines)
    middles = (starts + np.append(starts[1:], len(names)) + 1) / 2
    shown = slice(None, None, -(-len(starts) // MOST_NAMES))
    labels = bases[starts][shown]
    is_crowded = len(labels) * (max(map(len, labels)) + 1) > LETTERS_ACROSS
    axes.set_xticks(middles[shown], labels, rotation=90 * is_crowded)
    axes.set_xlim(0.5, len(names) + 0.5)
    axes.tick_params("x", length=2.5 * (len(labels) < len(starts)), pad=3)
    if is_crowded:
        room = min(0.036 * max(map(len, labels)) + 0.11, 0.33)
        axes.set_position((0.18, room, 0.78, 0.92 - room))


def _grouped_residuals(axes: Axes, found: Array) -> None:
    groups = np.array_split(found, GROUPS)
    lowest, low, high, highest = np.transpose([np.quantile(each, (0, 0.025, 0.975, 1)) for each in groups])
    middles = (np.arange(GROUPS) + 0.5) * len(found) / GROUPS
    axes.vlines(middles, low, high, color=BLUE)
    axes.plot(np.tile(middles, 2), np.append(lowest, highest), "o", color=BLUE, markersize=1)
    axes.set_title(f"The middle 95% and the extremes of {GROUPS} groups")
