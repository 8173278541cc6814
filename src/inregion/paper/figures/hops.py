"""Figures 14 and 15: the paper's sampler from the corner and from the interior, over the whole region."""

import math
from collections.abc import Sequence
from itertools import product

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from inregion.arrays import Array
from inregion.paper.figures import labels
from inregion.paper.figures.labels import Case
from inregion.paper.figures.marks import Mark
from inregion.paper.figures.panels import NAME_WIDTH, entitle, grid, legend_above
from inregion.plotting.style import BLACK, BLUE, RED
from inregion.priors.names import title_of

WALKS = {"corner": Mark(RED, "o", 2.4), "interior": Mark(BLUE, "s", 2.1)}
START = Mark(BLACK, "D", 4.5)
GREENS = LinearSegmentedColormap.from_list("region", ["#E0F3EC", "#7CCDB4"])


def draw(cases: Sequence[Case]) -> Figure:
    """For each experiment, a row for each start and a column for each plane."""
    studies = [case["hops"] for case in cases]
    views = [
        (study, start, plane) for study in studies for start, plane in product(WALKS, study["plane"].values)
    ]
    figure, panels = grid(len(views), height=2.6, columns=2)
    titles = []
    for axes, (study, start, plane) in zip(panels, views, strict=True):
        view = study.sel(start=start, plane=plane)
        _panel(axes, view, WALKS[start])
        name = f"{labels.name_of(study, NAME_WIDTH)}\n" if len(studies) > 1 else ""
        hops = _mean_hops(view, _exponent(study["mean_hop"].values))
        titles.append(f"{name}{start.capitalize()} start, plane of the {plane} hops\n{hops}")
    entitle(panels, titles)
    points = labels.power_of_ten(min(int(study["points"]) for study in studies))
    keys = [
        Patch(color=GREENS(0.7), label=f"region, from ${points}$ points (darker is denser)"),
        START.key("start"),
        *(mark.key(f"{start} walk") for start, mark in WALKS.items()),
    ]
    legend_above(
        figure, keys, columns=4, note="\n".join([*dict.fromkeys(map(_set_up, studies)), labels.FISHER_FRAME])
    )
    return figure


def _set_up(study: xr.Dataset) -> str:
    return (
        f"{labels.dimension_and_rank(study)}, {title_of(study.attrs['prior'])}: "
        f"the first {study.sizes['point']} distinct points of method “paper”"
    )


def _panel(axes: Axes, view: xr.Dataset, mark: Mark) -> None:
    exponent = _exponent(np.concatenate([view["x"], view["y"]]))
    x, y, track = (view[name].values / 10.0**exponent for name in ("x", "y", "track"))
    counts = np.ma.masked_equal(view["counts"].values.T, 0)
    axes.pcolormesh(x, y, counts, cmap=GREENS, norm=LogNorm(), rasterized=True)
    axes.plot(*track.T, color=mark.colour, linewidth=0.5)
    axes.add_line(mark.line(track[:, 0], track[:, 1], filled=True))
    axes.add_line(START.line(track[:1, 0], track[:1, 1], filled=True))
    across, up = (rf"$\delta r_{{{axis}}}\ /\ 10^{{{exponent}}}$" for axis in view["fisher_axis"].values)
    axes.set(xlabel=across, ylabel=up)
    if view["track_hop"] == 0:
        axes.text(0.03, 0.96, "This walk never left its start", transform=axes.transAxes, va="top", size=8)


def _mean_hops(view: xr.Dataset, exponent: int) -> str:
    shown, mean, error = (
        float(view[name]) / 10.0**exponent for name in ("track_hop", "mean_hop", "mean_hop_se")
    )
    return f"Mean hop / $10^{{{exponent}}}$: {shown:.2f} here, {mean:.2f} ± {error:.2f} over repeats"


def _exponent(values: Array) -> int:
    """The power of ten in whose units the largest of the values has one digit before the point."""
    return math.floor(math.log10(np.abs(values).max() or 1))
