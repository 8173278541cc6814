"""Figures 9, 10 and 13: the three capacities against the credibility, sampled and in closed form."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from inregion.figures import labels
from inregion.figures.labels import Case
from inregion.figures.marks import CAPACITIES, NEUTRAL, TAIL, between, open_level_keys
from inregion.figures.panels import NAME_WIDTH, entitle, grid, legend_above
from inregion.figures.style import BLACK

# Magnified heights at C = ½, which stack the curves in the paper's order.
HEIGHTS = {"capacity_hs": 1.8, "capacity_trace": 1.0, "capacity_bures": 0.45}
BELOW_KEY = 0.66  # the share of the panel's height that the key leaves to the left half of the curves


def draw(cases: Sequence[Case]) -> Figure:
    regions = [case["region"] for case in cases]
    figure, panels = grid(len(cases), height=2.5)
    shown = [_panel(axes, case["region"], case["theory"]) for axes, case in zip(panels, cases, strict=True)]
    entitle(panels, list(map(labels.with_verdict, labels.headings(regions, NAME_WIDTH), regions)))
    keys = [
        NEUTRAL.key(f"sampled by {labels.method_label(regions)}"),
        Line2D([], [], color=BLACK, label=labels.theory_label(cases)),
        *open_level_keys(shown),
    ]
    legend_above(figure, keys)
    return figure


def magnifications(region: xr.Dataset) -> dict[str, float]:
    """Factors of one digit. The trace-class capacity keeps its own scale."""
    middle = {name: np.interp(0.5, region["credibility"], region[name]) for name in CAPACITIES}
    return {name: float(f"{HEIGHTS[name] * middle['capacity_trace'] / middle[name]:.0e}") for name in middle}


def _panel(axes: Axes, region: xr.Dataset, theory: xr.Dataset) -> xr.Dataset:
    """Returns the levels that it shows. Each closed form is drawn against its own credibility."""
    levels = between(region, "credibility", TAIL, 1 - TAIL)
    curves = between(theory, "large_n_credibility", TAIL, 1 - TAIL)
    keys = []
    for name, factor in magnifications(region).items():
        symbol, mark = CAPACITIES[name]
        axes.plot(curves["large_n_credibility"], factor * curves[f"large_n_{name}"], color=mark.colour)
        mark.draw_levels(axes, levels, "credibility", name, factor)
        keys.append(mark.key(rf"${symbol} \times {labels.power_of_ten(factor)}$"))
    points = np.concatenate([np.asarray(line.get_xydata()) for line in axes.lines])
    top = np.nanmax(points[:, 1] / np.where(points[:, 0] < 0.6, BELOW_KEY, 0.95))
    axes.set(xlim=(-0.03, 1.03), ylim=(0, top), xlabel="$C$", ylabel=r"$S_\mathcal{D}$ (magnified)")
    axes.legend(handles=keys, loc="upper left", handletextpad=0.1, labelspacing=0.2, borderpad=0.1)
    return levels
