"""How sampled values look: markers with standard errors, left open where they have not converged."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from inregion.paper.figures.labels import MISSED, has_converged
from inregion.plotting.style import BLACK, BLUE, GREEN, RED, is_narrow

TAIL = 1e-3  # C rises from TAIL to 1 − TAIL
NARROW_SIZE = 0.7


@dataclass(frozen=True)
class Mark:
    colour: str
    shape: str
    size: float = 3.5

    def draw(
        self,
        axes: Axes,
        x: ArrayLike,
        y: ArrayLike,
        converged: ArrayLike,
        x_error: ArrayLike | None = None,
        y_error: ArrayLike | None = None,
    ) -> None:
        x, y, converged = np.asarray(x), np.asarray(y), np.asarray(converged, bool)
        points = np.column_stack([x, y])
        for error, direction in ((y_error, (0, 1)), (x_error, (1, 0))):
            if error is not None and len(points):
                reach = np.outer(np.asarray(error), direction)
                bars = list(np.stack([points - reach, points + reach], axis=1))
                axes.add_collection(LineCollection(bars, colors=self.colour, linewidths=0.7))
        for filled in np.unique(converged):
            axes.add_line(self.line(x[converged == filled], y[converged == filled], filled))
        axes.autoscale_view()

    def draw_levels(self, axes: Axes, levels: xr.Dataset, x: str, y: str, factor: float = 1) -> None:
        """The variable `y`, magnified by `factor`, against the variable `x`."""
        x_error = levels[f"{x}_se"].values if f"{x}_se" in levels else None
        values, errors = factor * levels[y].values, factor * levels[f"{y}_se"].values
        self.draw(axes, levels[x].values, values, levels["level_converged"].values, x_error, errors)

    def key(self, label: str, filled: bool = True) -> Line2D:
        handle = self.line([], [], filled)
        handle.set_label(label)
        return handle

    def line(self, x: ArrayLike, y: ArrayLike, filled: bool) -> Line2D:
        return Line2D(
            x,
            y,
            linestyle="none",
            color=self.colour,
            marker=self.shape,
            markersize=self.size * (NARROW_SIZE if is_narrow() else 1),
            markerfacecolor=self.colour if filled else "white",
            zorder=3,
        )


NEUTRAL = Mark(BLACK, "o")
CAPACITIES = {
    "capacity_hs": (r"S_\mathrm{HS}", Mark(RED, "o")),
    "capacity_trace": (r"S_\mathrm{tr}", Mark(BLUE, "s", 3.1)),
    "capacity_bures": (r"S_\mathrm{B}", Mark(GREEN, "^", 3.8)),
}


def open_level_keys(shown: Iterable[xr.Dataset]) -> list[Line2D]:
    """The legend's entry for open markers, if any of the levels shown has one."""
    settled = all(levels["level_converged"].all() for levels in shown)
    return [] if settled else [NEUTRAL.key("open: level not converged", filled=False)]


def open_result_keys(regions: Iterable[xr.Dataset]) -> list[Line2D]:
    """The same where a marker stands for a whole result."""
    return [] if all(map(has_converged, regions)) else [NEUTRAL.key(f"open: {MISSED}", filled=False)]


def rise(regions: Sequence[xr.Dataset], theory: xr.Dataset, *forms: str) -> tuple[float, float]:
    """The range of log λ over which C rises, in all the regions and in the named closed forms."""
    curves = [(region["credibility"], region["log_lambda"]) for region in regions]
    curves += [(theory[f"{form}_credibility"], theory["log_lambda"]) for form in forms]
    ends = np.array([np.interp([TAIL, 1 - TAIL], *curve) for curve in curves])
    return float(np.nanmin(ends)), float(np.nanmax(ends))


def between(dataset: xr.Dataset, name: str, low: float, high: float) -> xr.Dataset:
    """The levels, or the points of a curve, at which a variable lies in a range."""
    values = dataset[name]
    return dataset.isel({values.dims[0]: (low <= values.values) & (values.values <= high)})
