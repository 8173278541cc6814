"""Figures 9, 10 and 13: the three capacities against the credibility, sampled and in closed form."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from inregion.paper.figures import labels
from inregion.paper.figures.labels import Case
from inregion.paper.figures.marks import CAPACITIES, NEUTRAL, TAIL, between, open_level_keys, rise
from inregion.paper.figures.panels import legend_above, region_grid
from inregion.plotting.style import BLACK

GAP = 1.6  # the ratio between neighbouring capacities once magnified
BELOW_KEY = 0.66  # the share of the panel's height that the key leaves to the left half of the curves


def draw(cases: Sequence[Case]) -> Figure:
    regions = [case["region"] for case in cases]
    figure, panels = region_grid(regions)
    shown = [_panel(axes, case["region"], case["theory"]) for axes, case in zip(panels, cases, strict=True)]
    keys = [
        NEUTRAL.key("sampled"),
        Line2D([], [], color=BLACK, label=labels.theory_label(cases)),
        *open_level_keys(shown),
    ]
    legend_above(figure, keys, note=labels.sampling_note(regions))
    return figure


def _magnifications(region: xr.Dataset, theory: xr.Dataset) -> dict[str, float]:
    """Factors of one digit that stack the three in the paper's order, markers and curves alike."""

    def heights(name: str, credibility: float) -> tuple[float, float]:
        return (
            float(np.interp(credibility, region["credibility"], region[name])),
            float(np.interp(credibility, theory["large_n_credibility"], theory[f"large_n_{name}"])),
        )

    # The trace class rises most slowly, so it nears Hilbert-Schmidt on the left and Bures on the right.
    hs, trace, bures = CAPACITIES
    above = GAP * max(heights(trace, 0.4)) / min(heights(hs, 0.4))
    below = min(heights(trace, 0.9)) / max(heights(bures, 0.9)) / GAP
    factors = (above, 1, below)
    return {name: float(f"{factor:.0e}") for name, factor in zip(CAPACITIES, factors, strict=True)}


def _panel(axes: Axes, region: xr.Dataset, theory: xr.Dataset) -> xr.Dataset:
    """Returns the levels that it shows. Each closed form is drawn against its own credibility."""
    levels = between(region, "log_lambda", *rise([region], theory, "large_n"))
    curves = between(theory, "large_n_credibility", TAIL, 1 - TAIL)
    keys = []
    for name, factor in _magnifications(region, theory).items():
        symbol, mark = CAPACITIES[name]
        axes.plot(curves["large_n_credibility"], factor * curves[f"large_n_{name}"], color=mark.colour)
        mark.draw_levels(axes, levels, "credibility", name, factor)
        keys.append(mark.key(rf"${symbol} \times {labels.power_of_ten(factor)}$"))
    points = np.concatenate([np.asarray(line.get_xydata()) for line in axes.lines])
    top = np.nanmax(points[:, 1] / np.where(points[:, 0] < 0.6, BELOW_KEY, 0.95))
    axes.set(xlim=(-0.03, 1.03), ylim=(-0.03 * top, top), xlabel="$C$", ylabel=r"$S_\mathcal{D}$ (magnified)")
    axes.locator_params(nbins=6, steps=[1, 2, 5, 10])
    axes.legend(handles=keys, loc="upper left", handletextpad=0.1, labelspacing=0.2, borderpad=0.1)
    return levels
