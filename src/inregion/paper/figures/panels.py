"""Grids of panels at the journal's widths, with their titles and one legend."""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import XAxis, YAxis
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator
from numpy.typing import ArrayLike

from inregion.paper.figures.labels import headings, letter, power_of_ten
from inregion.plotting.lettering import line_height, points, width_of, wrapped
from inregion.plotting.style import COLUMN, is_narrow, page_width

NARROW_HEIGHT = 0.6  # the share of their height that panels keep side by side in one column
AXIS_LINES = 3.2  # the room that the ticks and the label of a vertical axis take, in lines of text
KEY_EMS, KEY_GAP_EMS = 2.2, 1.2  # a legend's symbol with its padding, and the gap between its columns


def grid(count: int, height: float, columns: int | None = None) -> tuple[Figure, list[Axes]]:
    """`count` panels of `height` inches, row by row. One fills a column, and more fill the page's width.

    A narrow page has at most two panels in a row, and they are lower.
    """
    columns = columns or (1 if count == 1 else 2 if count in (2, 4) else 3)
    if is_narrow() and columns > 1:
        columns, height = 2, max(NARROW_HEIGHT * height, 1.25)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(COLUMN if columns == 1 else page_width(), rows * height))
    cells = figure.add_gridspec(rows, columns)
    return figure, [figure.add_subplot(cells[index]) for index in range(count)]


def region_grid(regions: Sequence[xr.Dataset], height: float = 2.6) -> tuple[Figure, list[Axes]]:
    """A panel for each result, under a title that says what it is."""
    figure, panels = grid(len(regions), height)
    entitle(panels, headings(regions))
    return figure, panels


def entitle(panels: Sequence[Axes], titles: Sequence[str]) -> None:
    """Letter the panels. Long titles are wrapped, and the figure grows so that no panel shrinks."""
    figure, cells = panels[0].figure, panels[0].get_gridspec()
    assert isinstance(figure, Figure) and cells is not None
    room = figure.get_figwidth() / cells.ncols - AXIS_LINES * line_height("axes.labelsize")
    extra_lines: dict[float, int] = {}  # by row
    for index, (axes, title) in enumerate(zip(panels, titles, strict=True)):
        lines = wrapped(f"{letter(index)} {title}", room, "axes.titlesize")
        # A fixed height spares Matplotlib its slow search for one.
        axes.set_title(lines, loc="left", y=1)
        row = axes.get_position(original=True).y0
        extra_lines[row] = max(extra_lines.get(row, 0), lines.count("\n"))
    figure.set_figheight(figure.get_figheight() + line_height("axes.titlesize") * sum(extra_lines.values()))


def few_ticks(axes: Axes, most: int = 5, axis: Literal["both", "x", "y"] = "both") -> None:
    """At round numbers, and fewer on a narrow page. Plain text is far quicker to set than formulas."""
    axes.locator_params(axis, nbins=most - is_narrow(), steps=[1, 2, 4, 5, 10])
    axes.ticklabel_format(style="plain", useOffset=False, useMathText=False)


def logarithmic(axis: XAxis | YAxis, low: float, high: float) -> None:
    """With at most six ticks, and none of the minor ones, which take longer to draw than the data."""
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for digits in (range(1, 10), (1, 2, 5), (1, 3), (1,)):
        ticks = [digit * 10.0**power for power in powers for digit in digits]
        if len(ticks := [tick for tick in ticks if low <= tick <= high]) <= 6:
            break
    ticks = ticks[:: math.ceil(len(ticks) / 6) or 1]
    axis.axes.set(**{f"{axis.axis_name}scale": "log", f"{axis.axis_name}lim": (low, high)})
    axis.set_ticks(ticks, [f"{x:g}" if 1e-3 <= x < 1e4 else f"${power_of_ten(x)}$" for x in ticks])
    axis.set_minor_locator(NullLocator())


def legend_above(
    figure: Figure, handles: Sequence[Artist], columns: int = 4, note: str | None = None
) -> None:
    """In as many of `columns` as fit, under a `note` that is wrapped to the figure's width."""
    room, em = figure.get_figwidth() - 0.2, points("legend.fontsize") / 72
    names = [wrapped(str(each.get_label()), room - KEY_EMS * em, "legend.fontsize") for each in handles]
    widths = [width_of(name, "legend.fontsize") + (KEY_EMS + KEY_GAP_EMS) * em for name in names]
    columns = min(columns, len(handles))
    while columns > 1 and sum(map(max, np.array_split(widths, columns))) - KEY_GAP_EMS * em > room:
        columns -= 1
    note = note and wrapped(note, room, "legend.title_fontsize")
    legend = figure.legend(
        handles,
        names,
        loc="outside upper center",
        ncols=columns,
        title=note,
        handlelength=1.8,
        handletextpad=0.4,
        columnspacing=KEY_GAP_EMS,
        labelspacing=0.3,
    )
    legend.get_title().set_multialignment("center")
    lines = math.ceil(len(names) / columns) + "".join(names).count("\n") + len((note or "").splitlines())
    figure.set_figheight(figure.get_figheight() + line_height("legend.title_fontsize") * (lines + 0.5))


def in_units(values: ArrayLike, symbol: str) -> tuple[float, str]:
    """The power of ten in which the values read best, and their label in that unit."""
    exponent = math.floor(math.log10(np.abs(values).max() or 1))
    return (
        (1.0, f"${symbol}$")
        if exponent in (-1, 0)
        else (10.0**exponent, rf"${symbol}\ /\ 10^{{{exponent}}}$")
    )
