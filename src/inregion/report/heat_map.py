"""A real matrix as coloured cells."""

from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes

from inregion.arrays import Array
from inregion.plotting.style import BLACK
from inregion.report.images import drawable
from inregion.report.rounding import UNKNOWN

LARGEST_NUMBERED = 4  # the size up to which cells show their values
MOST_TICKS, LETTERS_ACROSS = 16, 28
SHADES = 65  # odd, so that zero is white


def heat_map(values: Array, names: list[str], limit: float, title: str, axes: Axes) -> None:
    """`names` are those of the rows and of the columns. NaN is grey."""
    axes.set_position((0.21, 0.14, 0.589, 0.77))
    colours = matplotlib.colormaps["RdBu"].resampled(SHADES).with_extremes(bad="0.8")
    shading: Any = {"cmap": colours, "vmin": -limit, "vmax": limit, "interpolation": "none"}
    axes.imshow(values, **shading)
    axes.set_title(title)
    if len(axes.figure.axes) == 1:
        axes.figure.add_axes((0.82, 0.14, 0.03, 0.77))
    _colour_bar(axes.figure.axes[1], limit, shading)
    _ticks(axes, names)
    if len(values) <= LARGEST_NUMBERED:
        for (row, column), value in np.ndenumerate(values):
            colour = "white" if abs(value) > 0.6 * limit else BLACK
            text = UNKNOWN if np.isnan(value) else f"{value:z.3f}".replace("-", "−")
            axes.text(column, row, text, ha="center", va="center", color=colour, size=9)


def _ticks(axes: Axes, names: list[str]) -> None:
    most = MOST_TICKS if max(map(len, names)) <= 5 else 4  # long names have no room to stand upright
    ticks = range(0, len(names), -(-len(names) // most))
    shown = [drawable(names[tick], 8) for tick in ticks]
    across = len(shown) * max(map(len, shown))
    lettering: Any = {"parse_math": False, "size": 8 if across <= 20 else 6.5}
    axes.set_xticks(ticks, shown, rotation=90 * (len(shown) > 4 and across > LETTERS_ACROSS), **lettering)
    axes.set_yticks(ticks, shown, **lettering)
    axes.tick_params(length=2 * (len(shown) < len(names)), direction="out", pad=3)


def _colour_bar(axes: Axes, limit: float, shading: dict[str, Any]) -> None:
    """Matplotlib's own would take as long to draw as the matrix."""
    shades = np.linspace(limit, -limit, SHADES)[:, None]
    axes.imshow(shades, extent=(0, 1, -limit, limit), aspect="auto", **shading)
    axes.xaxis.set_visible(False)
    axes.yaxis.tick_right()
    digit = 10 ** np.floor(np.log10(limit))
    axes.set_yticks(np.floor(limit / digit) * digit * np.array([-1, 0, 1]))
