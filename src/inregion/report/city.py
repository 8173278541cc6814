"""The city plot: Re ρ and Im ρ as bars in three dimensions, with the target as an outline.

The bars are projected here. Matplotlib's 3D axes are slower, and cannot hide an outline behind a nearer bar.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from inregion.arrays import Array
from inregion.plotting.style import BLACK, PAGE, RED, SKY
from inregion.report.facts import facts
from inregion.report.images import Plot, drawable, plot_style
from inregion.report.matrix import is_shown, largest_in_blocks, short_level_names, shown_parts

HEIGHT = 3.1  # inches
MOST_BARS, MOST_TICKS = 32, 9  # along an edge
# Where one edge of the floor, the other edge and the whole height lead on the paper, in inches. The view is
# not along the diagonal, whose bars would hide each other.
ALONG_ROWS, ALONG_COLUMNS, UP = np.array([[0.95, -0.8], [1.75, 0.42], [0, 1.25]])
CORNER = np.array([0.42, 1.25])  # the left one of the floor
HALF_WIDTH = 0.33  # of a bar, in cells
NO_OUTLINE = 1e-3  # below this share of the height, an element of the target is not drawn

# The corners (row, column, share of the height) of the left, front and top faces of a bar.
_FACES = np.array(
    [
        [[-1, -1, 0], [1, -1, 0], [1, -1, 1], [-1, -1, 1]],
        [[1, -1, 0], [1, 1, 0], [1, 1, 1], [1, -1, 1]],
        [[-1, -1, 1], [1, -1, 1], [1, 1, 1], [-1, 1, 1]],
    ]
)
_LIGHT = np.array([0.72, 0.88, 1])  # on those faces
_CLEAR = (0, 0, 0, 0)
_Face = tuple[Array, Any, Any, float]  # its corners, its fill, and the colour and width of its edge


@dataclass(frozen=True)
class _View:
    cells: int
    low: float
    high: float

    def at(self, row: Any, column: Any, value: Any) -> Array:
        """Points (..., 2) on the paper. The cell (0, 0) reaches from 0 to 1."""
        shares = np.broadcast_arrays(row / self.cells, column / self.cells, (value - self.low) / self.span)
        return CORNER + np.stack(shares, axis=-1) @ [ALONG_ROWS, ALONG_COLUMNS, UP]

    def faces(self, row: int, column: int, value: float) -> Array:
        """(3, 4, 2). A negative bar hangs from zero."""
        rows, columns, heights = np.moveaxis(_FACES, -1, 0)
        bottom = min(value, 0)
        return self.at(
            row + 0.5 + HALF_WIDTH * rows, column + 0.5 + HALF_WIDTH * columns, bottom + abs(value) * heights
        )

    @property
    def span(self) -> float:
        return self.high - self.low


def city_plots(result: xr.Dataset) -> dict[str, Figure]:
    """The figure by its name, or none if the result has no density matrix to show."""
    found = facts(result)
    if found["process"] or not is_shown(found):
        return {}
    parts, names = shown_parts(found), short_level_names(found)
    has_target = "target_real" in result
    target = np.array([result["target_real"], result["target_imag"]]) if has_target else np.zeros_like(parts)
    block = -(-len(names) // MOST_BARS)
    parts, target = largest_in_blocks(parts, block), largest_in_blocks(target, block)
    view = _View(parts.shape[-1], *_range(np.array([parts, target])))
    with plot_style():
        figure = Plot(inches=(PAGE, HEIGHT))
        for index, title in enumerate(("Re ρ", "Im ρ")):
            axes = figure.add_axes((index / 2, 0, 0.5, 1), xlim=(0, PAGE / 2), ylim=(0, HEIGHT))
            axes.set_axis_off()
            axes.text(
                0.1,
                HEIGHT - 0.1,
                title + f", the largest in each {block} × {block} block" * (block > 1),
                va="top",
                size=10,
            )
            _walls(axes, view)
            _bars(axes, view, parts[index], target[index])
            _names(axes, view, names[::block])
        if np.isnan(parts).any():
            figure.text(
                0.5, 0.01, "The counts do not determine the grey elements.", ha="center", va="bottom", size=8
            )
    return {"city": figure}


def _range(values: Array) -> tuple[float, float]:
    """Both parts share it, so that their bars can be compared."""
    low, high = min(np.nanmin(values), 0), max(np.nanmax(values), 0)
    return low, high + 0.04 * (high - low or 1)


def _walls(axes: Axes, view: _View) -> None:
    """The scale, on the two walls at the back."""
    size, locator = view.cells, MaxNLocator(5, steps=[1, 2, 2.5, 5, 10])
    ticks = [each for each in locator.tick_values(view.low, view.high) if view.low <= each <= view.high]
    rows, columns = np.array([[0, 0, size], [0, size, size]])
    ends = np.array([view.low, view.high])
    lines = [view.at(rows, columns, each) for each in ticks]
    lines += [view.at(row, column, ends) for row, column in zip(rows, columns, strict=True)]
    axes.add_collection(LineCollection(lines, colors="0.8", linewidths=0.4, zorder=0), autolim=False)
    axes.plot(*view.at(0, 0, ends).T, color=BLACK, linewidth=0.6, zorder=0)
    for each in ticks:
        x, y = view.at(0, 0, each)
        axes.text(x - 0.04, y, f"{round(each, 10):zg}".replace("-", "−"), ha="right", va="center", size=8)


def _bars(axes: Axes, view: _View, values: Array, target: Array) -> None:
    """From the back to the front: first what hangs below the translucent plane of zero, and then the rest."""
    size, thin = view.cells, min(1, 6 / view.cells)
    below: list[_Face] = []
    above: list[_Face] = [
        (
            view.at(np.array([0, size, size, 0]), np.array([0, 0, size, size]), 0),
            (0.9, 0.9, 0.9, 0.25),
            "0.6",
            0.4,
        )
    ]
    for row in range(size):
        for column in reversed(range(size)):
            value, aim = values[row, column], target[row, column]
            if np.isnan(value):
                above.append((view.faces(row, column, 0)[2], "0.6", _CLEAR, 0))
            else:
                colours = _colours(value / max(view.high, -view.low))
                faces = zip(view.faces(row, column, value), colours, strict=True)
                (below if value < 0 else above).extend(
                    (face, colour, "0.35", 0.25 * thin) for face, colour in faces
                )
            if abs(aim) > NO_OUTLINE * view.span:
                outline = view.faces(row, column, aim)[: 2 if 0 < aim < value else 3]
                (below if aim < 0 else above).extend(
                    (face, _CLEAR, BLACK, 0.7 * thin**0.5) for face in outline
                )
    corners, fills, edges, widths = zip(*below, *above, strict=True)
    bars = PolyCollection(corners, facecolors=fills, edgecolors=edges, linewidths=widths, joinstyle="round")
    axes.add_collection(bars, autolim=False)


def _colours(share: float) -> Array:
    """Of the three faces. They are translucent near zero, so that noise hides no bar that hangs behind it."""
    opacity = min(1, 0.12 + 4 * abs(share))
    return np.column_stack([np.outer(_LIGHT, to_rgb(RED if share < 0 else SKY)), np.full(3, opacity)])


def _names(axes: Axes, view: _View, names: list[str]) -> None:
    """Below the two edges at the front, each with a line that leads up to its row or column."""
    size, step = view.cells, -(-view.cells // MOST_TICKS)
    middles = np.arange(0, size, step) + 0.5
    shown = [drawable(name, 8) for name in names[::step]]
    ends = np.array([0, view.low])
    points = 8 if len(shown) <= 4 else 7 if len(shown[0]) <= 5 else 6
    is_crowded = len(shown) * max(map(len, shown)) > 18
    lines = []
    for middle, name in zip(middles, shown, strict=True):
        lines += [view.at(middle, 0, ends), view.at(size, middle, ends)]
        text: Any = {"size": points, "parse_math": False, "rotation_mode": "anchor", "va": "center"}
        (x, y), (right, front) = lines[-2][1], lines[-1][1]
        axes.text(x - 0.03, y - 0.06, name, ha="right", **text)
        if is_crowded:
            axes.text(right, front - 0.04, name, ha="left", rotation=-90, **text)
        else:
            axes.text(right + 0.03, front - 0.1, name, ha="center", **text)
    lines.append(view.at(np.array([0, size, size]), np.array([0, 0, size]), view.low))
    axes.add_collection(LineCollection(lines, colors="0.6", linewidths=0.4, zorder=0), autolim=False)
