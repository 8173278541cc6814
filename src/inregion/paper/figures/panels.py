"""Grids of panels at the journal's widths, with their titles and one legend."""

import math
from collections.abc import Sequence

import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from inregion.paper.figures.labels import headings, letter, with_verdict
from inregion.plotting.style import COLUMN, PAGE

LEGEND_HEIGHT, LINE_HEIGHT = 0.25, 0.17  # inches
NAME_WIDTH = 22  # characters that fit above the narrowest panel


def grid(count: int, height: float, columns: int | None = None) -> tuple[Figure, list[Axes]]:
    """`count` panels of `height` inches, row by row. One fills a column, and more fill the page's width."""
    columns = columns or (1 if count == 1 else 2 if count in (2, 4) else 3)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(COLUMN if columns == 1 else PAGE, rows * height + LEGEND_HEIGHT))
    cells = figure.add_gridspec(rows, columns)
    return figure, [figure.add_subplot(cells[index]) for index in range(count)]


def region_grid(regions: Sequence[xr.Dataset]) -> tuple[Figure, list[Axes]]:
    """A panel for each result, under a title that says what it is and whether it missed its target."""
    figure, panels = grid(len(regions), height=2.6)
    entitle(panels, list(map(with_verdict, headings(regions, NAME_WIDTH), regions)))
    return figure, panels


def entitle(panels: Sequence[Axes], titles: Sequence[str]) -> None:
    """Letter the panels. The figure grows with titles of several lines, so that no panel shrinks."""
    extra_lines: dict[float, int] = {}  # by row
    for index, (axes, title) in enumerate(zip(panels, titles, strict=True)):
        axes.set_title(f"{letter(index)} {title}", loc="left")
        row = axes.get_position(original=True).y0
        extra_lines[row] = max(extra_lines.get(row, 0), title.count("\n"))
    figure = panels[0].figure
    assert isinstance(figure, Figure)
    figure.set_figheight(figure.get_figheight() + LINE_HEIGHT * sum(extra_lines.values()))


def legend_above(
    figure: Figure, handles: Sequence[Artist], columns: int = 3, note: str | None = None
) -> None:
    columns = columns if figure.get_figwidth() > COLUMN else 1
    extra_lines = math.ceil(len(handles) / columns) - 1 + len((note or "").splitlines())
    figure.set_figheight(figure.get_figheight() + LINE_HEIGHT * extra_lines)
    legend = figure.legend(
        handles=handles,
        loc="outside upper center",
        ncols=columns,
        title=note,
        handletextpad=0.4,
        columnspacing=1.4,
    )
    legend.get_title().set_multialignment("center")
