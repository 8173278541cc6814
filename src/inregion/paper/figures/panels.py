"""Grids of panels at the journal's widths, with their titles and one legend."""

import math
from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from inregion.paper.figures.labels import headings, letter, with_verdict
from inregion.plotting.lettering import line_height, points, width_of, wrapped
from inregion.plotting.style import COLUMN, is_narrow, page_width

NAME_WIDTH = 22  # characters that fit above the narrowest panel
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


def region_grid(regions: Sequence[xr.Dataset]) -> tuple[Figure, list[Axes]]:
    """A panel for each result, under a title that says what it is and whether it missed its target."""
    figure, panels = grid(len(regions), height=2.6)
    entitle(panels, list(map(with_verdict, headings(regions, NAME_WIDTH), regions)))
    return figure, panels


def entitle(panels: Sequence[Axes], titles: Sequence[str]) -> None:
    """Letter the panels. Long titles are wrapped, and the figure grows so that no panel shrinks."""
    figure, cells = panels[0].figure, panels[0].get_gridspec()
    assert isinstance(figure, Figure) and cells is not None
    room = figure.get_figwidth() / cells.ncols - AXIS_LINES * line_height("axes.labelsize")
    extra_lines: dict[float, int] = {}  # by row
    for index, (axes, title) in enumerate(zip(panels, titles, strict=True)):
        lines = wrapped(f"{letter(index)} {title}", room, "axes.titlesize")
        # A fixed height spares Matplotlib its search for one, which is a third of the time to draw.
        axes.set_title(lines, loc="left", y=1)
        row = axes.get_position(original=True).y0
        extra_lines[row] = max(extra_lines.get(row, 0), lines.count("\n"))
    figure.set_figheight(figure.get_figheight() + line_height("axes.titlesize") * sum(extra_lines.values()))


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
