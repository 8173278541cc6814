"""The page of a series, which plots each quantity against the label."""

from collections.abc import Iterable, Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from inregion.arrays import Array
from inregion.plotting.style import BLUE, RED
from inregion.report.facts import QUOTED
from inregion.report.images import Plot, drawable, plot_style
from inregion.report.labels import file_names, is_number
from inregion.report.page import rendered
from inregion.report.series import Series

MOST_TICKS, LONGEST_TICK, LONGEST_TITLE, LETTERS_ACROSS = 20, 16, 36, 40


def series_page(series: Series, files: Mapping[str, bytes]) -> str:
    """`files` are those of the series' plots."""
    return rendered("series", files, series=series, plot_names=_plot_names(series))


def series_plots(series: Series) -> dict[str, Figure]:
    with plot_style():
        return {name: _drawn(series, quantity) for quantity, name in _plot_names(series).items()}


def plot_names(quantities: Iterable[str]) -> dict[str, str]:
    return {quantity: f"series_{name}" for quantity, name in file_names(quantities).items()}


def _plot_names(series: Series) -> dict[str, str]:
    """For each quantity that some member determines."""
    return plot_names(name for name in series.quantities if np.isfinite(_numbers(series, name)).any())


def _numbers(series: Series, quantity: str) -> Array:
    """(4, members): the rows of `QUOTED`."""
    found = [each["quantities"].get(quantity, {}) for each in series.members.values()]
    return np.array([[each.get(key) for each in found] for key in QUOTED], float)


def _drawn(series: Series, quantity: str) -> Figure:
    figure = Plot("constrained")
    axes = figure.add_subplot()
    places = _place_labels(axes, list(series.members))
    estimates, _, lower, upper = _numbers(series, quantity)
    warned = np.array([bool(found["warnings"]) for found in series.members.values()])
    for chosen, colour, face in ((~warned, BLUE, BLUE), (warned, RED, "white")):
        axes.vlines(places[chosen], lower[chosen], upper[chosen], color=colour)
        axes.plot(places[chosen], estimates[chosen], "o", color=colour, markerfacecolor=face)
    axes.set_xlabel(drawable(series.axis, LONGEST_TITLE), parse_math=False)
    axes.set_ylabel(drawable(quantity, LONGEST_TITLE), parse_math=False)
    axes.ticklabel_format(axis="y", useOffset=False)
    return figure


def _place_labels(axes: Axes, labels: list[str]) -> Array:
    """Numbers lie at their values, and other labels in their order."""
    if all(map(is_number, labels)):
        values = np.array(labels, float)
        if np.abs(values).max() < 1e100 and len(set(values)) == len(labels):
            return values
    ticks = range(0, len(labels), -(-len(labels) // MOST_TICKS))
    names = [drawable(labels[tick], LONGEST_TICK) for tick in ticks]
    if len(set(names)) < len(names):  # shortening made two alike
        names = [f"{tick + 1}. {name}" for tick, name in zip(ticks, names, strict=True)]
    crowded = len(names) * max(map(len, names)) > LETTERS_ACROSS
    axes.set_xticks(ticks, names, rotation=90 * crowded, parse_math=False)
    axes.set_xlim(-0.5, len(labels) - 0.5)
    return np.arange(len(labels))
