"""Figures 14 and 15: the paper's sampler from ρ_ML and from the interior, over the whole region."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from inregion.arrays import Array
from inregion.paper.figures import labels
from inregion.paper.figures.labels import ESTIMATE, Case
from inregion.paper.figures.marks import Mark
from inregion.paper.figures.panels import entitle, few_ticks, grid, in_units, legend_above, logarithmic
from inregion.paper.figures.projection import OUTLINE, SHADES, draw_region
from inregion.plotting.lettering import points
from inregion.plotting.style import BLACK, BLUE, GREY, RED

WALKS = {"corner": Mark(RED, "o", 1.8), "interior": Mark(BLUE, "s", 1.6)}
STARTS = {"corner": ESTIMATE, "interior": "the interior"}
START = Mark(BLACK, "D", 3.8)
INSET = (0.53, 0.17, 0.45, 0.79)  # left, bottom, width and height, as shares of the panel
SMALL_WALK = 0.3  # of the region's extent: such a walk gets a close-up


def draw(cases: Sequence[Case]) -> Figure:
    """For each experiment: both starts in two planes, then the plane of the corner, and the wait."""
    studies = [case["hops"] for case in cases]
    sizes = [6 if "waits" in study else 4 for study in studies]  # files of formats 1 and 2 lack the last two
    figure, panels = grid(sum(sizes), height=2.25, columns=2)
    titles: list[str] = []
    notes = []
    for study, size, heading in zip(studies, sizes, labels.headings(studies, priors=False), strict=True):
        block = panels[len(titles) : len(titles) + size]
        notes.append(f"{labels.letters(len(titles), size)}: " * (len(studies) > 1) + _set_up(study, heading))
        for axes, (start, plane) in zip(block, product(WALKS, study["plane"].values), strict=False):
            titles.append(_walk_panel(axes, study.sel(plane=plane), start))
        if size > 4:
            titles += [_corner_panel(block[4], study), _wait_panel(block[5], study)]
    entitle(panels, titles)
    steps = labels.power_of_ten(min(int(study["points"]) for study in studies))
    keys = [
        Patch(facecolor=SHADES[1], edgecolor=OUTLINE, label=f"region, as far as ${steps}$ steps reach"),
        START.key("start"),
        *(replace(WALKS[start], size=3).key(f"walk from {STARTS[start]}") for start in WALKS),
    ]
    legend_above(figure, keys, note="\n".join(notes))
    return figure


def _set_up(study: xr.Dataset, heading: str) -> str:
    level = labels.level_of(study)
    if "credibility" in study:
        places = 2 if study["credibility_se"] < 0.03 else 1
        level += f", where the sampled $C$ is {float(study['credibility']):.{places}f}"
    lines = [
        f"{labels.in_one_line(heading)}, {labels.prior_of(study)}",
        f"The first {study.sizes['point']} distinct points of method “paper” at {level}",
    ]
    if searched := int(study.get("searched", 0)):
        lines.append(
            f"{searched} of {study.sizes['walk']} walks from {ESTIMATE} were stuck, "
            "so their interior starts come from the paper’s search"
        )
    return "\n".join(lines)


def _walk_panel(axes: Axes, plane: xr.Dataset, start: str) -> str:
    """Returns the title, like the other panels."""
    view = plane.sel(start=start)
    if not np.ptp(plane["x"].values) * np.ptp(plane["y"].values):
        axes.set_axis_off()  # formats 1 and 2 stored no region if the walk from the corner was stuck
        return (
            f"From {STARTS[start]}: the walk never moved, and the file holds no region. Make hops.nc again."
        )
    names = [rf"\delta r_{{{axis}}}" for axis in plane["fisher_axis"].values]
    outline, tracks = _region(axes, plane["x"], plane["y"], plane["counts"], plane["track"], names)
    track = tracks[list(WALKS).index(start)]
    _walk(axes, track, WALKS[start])
    # One magnification for both starts, so that their hops can be compared.
    share = (np.ptp(tracks, axis=1) / np.ptp(outline, axis=0)).max()
    if view["track_hop"] > 0 and share < SMALL_WALK:
        _close_up(axes, track, 1.2 * share * np.ptp(outline, axis=0), WALKS[start])
    title = f"From {STARTS[start]}, plane of the {plane['plane'].item()} hops"
    if view["track_hop"] == 0:
        return f"{title}\nThe walk never left its start"
    exponent = math.floor(math.log10(plane["mean_hop"].max()))
    mean, error = (float(view[name]) / 10.0**exponent for name in ("mean_hop", "mean_hop_se"))
    return f"{title}\nMean hop / $10^{{{exponent}}}$: {mean:.2f} ± {error:.2f}"


def _corner_panel(axes: Axes, study: xr.Dataset) -> str:
    last = study.attrs["dimension"]
    vanishing = last - study.attrs["rank"]
    across = (
        rf"\delta\rho_{{{last - 1},{last - 1}}}" if vanishing > 1 else rf"\mathrm{{Re}}\,\rho_{{1,{last}}}"
    )
    x, y, counts, track = (study[f"corner_{name}"] for name in ("x", "y", "counts", "track"))
    _, tracks = _region(axes, x, y, counts, track, [across, rf"\delta\rho_{{{last},{last}}}"])
    for each, mark in zip(tracks, WALKS.values(), strict=True):
        _walk(axes, each, mark)
    place = ("is no corner", "is on the boundary", "is a corner")[min(vanishing, 2)]
    return f"{ESTIMATE} {place}; in its eigenbasis"


def _wait_panel(axes: Axes, study: xr.Dataset) -> str:
    last = max(10, 1.3 * float(study["waits"].max() + 1))
    for (start, mark), dashes in zip(WALKS.items(), ("-", "--"), strict=True):
        view = study.sel(start=start)
        first_moves = np.sort(view["waits"].values[view["moves"].values > 0]) + 1
        shares = np.arange(len(first_moves) + 1) / study.sizes["walk"]
        end = last if shares[-1] == 1 else float(view["waits"].max())  # where the others were given up
        axes.step([0.7, *first_moves, end], [*shares, shares[-1]], dashes, where="post", color=mark.colour)
    logarithmic(axes.xaxis, 0.7, last)
    axes.set(
        xlabel="steps to the first move",
        ylabel=f"share of {study.sizes['walk']} walks",
        ylim=(-0.05, 1.05),
        yticks=[0, 0.5, 1],
    )
    corner = study.sel(start="corner")
    least = "over " if (corner["moves"] > 0).mean() <= 0.5 else ""
    return f"Median wait at {ESTIMATE}: {least}{float(corner['wait']):,.0f} steps"


def _region(
    axes: Axes, x: xr.DataArray, y: xr.DataArray, counts: xr.DataArray, tracks: xr.DataArray, names: list[str]
) -> tuple[Array, Array]:
    """Returns the region's outline, and the tracks (start, point, 2), in the units of the axes."""
    (x_unit, across), (y_unit, up) = map(in_units, (x, y), names)
    scaled = tracks.values / [x_unit, y_unit]
    outline = draw_region(axes, x.values / x_unit, y.values / y_unit, counts.values, scaled.reshape(-1, 2))
    margin = 0.07 * np.ptp(outline, axis=0)
    limits = np.array([outline.min(axis=0) - margin, outline.max(axis=0) + margin])
    axes.set(xlabel=across, ylabel=up, xlim=limits[:, 0], ylim=limits[:, 1])
    few_ticks(axes)
    return outline, scaled


def _walk(axes: Axes, track: Array, mark: Mark) -> None:
    axes.plot(*track.T, color=mark.colour, linewidth=0.4)
    axes.add_line(mark.line(track[:, 0], track[:, 1], filled=True))
    axes.add_line(START.line(track[:1, 0], track[:1, 1], filled=True))


def _close_up(axes: Axes, track: Array, extent: Array, mark: Mark) -> None:
    """Beside the region, for which the horizontal axis grows."""
    left, right = axes.get_xlim()
    axes.set_xlim(left, left + (right - left) / (INSET[0] - 0.01))
    low = (track.min(axis=0) + track.max(axis=0) - extent) / 2
    (x0, y0), (x1, y1) = low, low + extent
    axes.add_patch(Rectangle((x0, y0), extent[0], extent[1], fill=False, color=GREY, linewidth=0.5, zorder=4))
    inset = axes.inset_axes(INSET, xlim=(x0, x1), ylim=(y0, y1), xticks=[], yticks=[], facecolor=SHADES[0])
    inset.spines[:].set_color(GREY)
    inset.set_xlabel("the box, enlarged", size=points("xtick.labelsize"), labelpad=1.5)
    _walk(inset, track, mark)
