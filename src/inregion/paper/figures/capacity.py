"""Figures 9, 10 and 13: the three capacities against the credibility, sampled and in closed form."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from inregion.paper.figures import labels
from inregion.paper.figures.labels import Case
from inregion.paper.figures.marks import CAPACITIES, NEUTRAL, TAIL, between, open_level_keys, rise
from inregion.paper.figures.panels import legend_above, logarithmic, region_grid
from inregion.paper.figures.theory_curves import draw_theory, require_theory, theory_keys
from inregion.plotting.style import is_narrow

GAP = 1.6  # the ratio between neighbouring capacities once magnified
BELOW_KEY = 0.66  # the share of the panel's height that the key leaves to the left half of the curves
SHOWN_FROM = 0.01  # the credibility below which the capacities plunge


def draw(cases: Sequence[Case]) -> Figure:
    require_theory(cases)
    regions = [case["region"] for case in cases]
    figure, panels = region_grid(regions)
    levels, curves = zip(*map(_panel, panels, regions, (case["theory"] for case in cases)), strict=True)
    keys = [NEUTRAL.key("sampled"), *theory_keys(cases, curves, "-"), *open_level_keys(levels)]
    legend_above(figure, keys, note=labels.note_on_panels([[region] for region in regions]))
    return figure


def _magnifications(region: xr.Dataset, theory: xr.Dataset) -> dict[str, float]:
    """Factors of one digit that stack the three in the paper's order, markers and curves alike."""

    def heights(name: str, credibility: float) -> list[float]:
        sampled = np.interp(credibility, region["credibility"], region[name])
        closed = np.interp(credibility, theory["large_n_credibility"], theory[f"large_n_{name}"])
        return [float(each) for each in (sampled, closed) if each > 0]

    # The trace class rises most slowly, so it nears Hilbert-Schmidt on the left and Bures on the right.
    hs, trace, bures = CAPACITIES
    above = GAP * max(heights(trace, 0.4)) / min(heights(hs, 0.4))
    below = min(heights(trace, 0.9)) / max(heights(bures, 0.9)) / GAP
    factors = (above, 1, below)
    return {name: float(f"{factor:.0e}") for name, factor in zip(CAPACITIES, factors, strict=True)}


def _panel(axes: Axes, region: xr.Dataset, theory: xr.Dataset) -> tuple[xr.Dataset, xr.Dataset]:
    """Returns the levels and the closed forms that it shows. Each of these has its own credibility."""
    rising = between(region, "log_lambda", *rise([region], theory, "large_n"))
    levels = between(rising, "credibility", SHOWN_FROM, 1)
    curves = between(theory, "large_n_credibility", SHOWN_FROM, 1 - TAIL)
    keys = []
    for name, factor in _magnifications(region, theory).items():
        symbol, mark = CAPACITIES[name]
        draw_theory(axes, curves, "large_n_credibility", f"large_n_{name}", factor, color=mark.colour)
        mark.draw_levels(axes, levels, "credibility", name, factor)
        keys.append(mark.key(rf"${symbol} \times {labels.power_of_ten(factor)}$"))
    axes.set(xlim=(-0.03, 1.03), xticks=[0, 0.5, 1], xlabel="$C$", ylabel=r"$S_\mathcal{D}$ (magnified)")
    axes.xaxis.set_major_formatter("{x:g}")
    # A logarithmic axis, since the cap's Bures capacity can be a small fraction of the sampled one.
    logarithmic(axes.yaxis, *_limits_below_key(axes))
    axes.legend(
        handles=keys, loc="upper left", handlelength=1, handletextpad=0.3, labelspacing=0.1, borderpad=0
    )
    return levels, curves


def _limits_below_key(axes: Axes) -> tuple[float, float]:
    credibility, values = np.concatenate([np.asarray(line.get_xydata()) for line in axes.lines]).T
    shown = values > 0
    heights = np.log(values[shown])
    bottom = heights.min() - 0.05 * np.ptp(heights)
    below_key = BELOW_KEY - 0.08 * is_narrow()
    span = np.max((heights - bottom) / np.where(credibility[shown] < 0.65, below_key, 0.95))
    return np.exp(bottom), np.exp(bottom + span)
