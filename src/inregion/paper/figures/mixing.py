"""Figure S4: the steps for one independent sample against D, beside the paper's estimates."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from inregion.paper.figures.labels import ESTIMATE, Case
from inregion.paper.figures.marks import Mark
from inregion.paper.figures.methods import METHODS
from inregion.paper.figures.panels import entitle, grid, legend_above, logarithmic
from inregion.plotting.style import BLACK, GREY

CONDITION = r"\,\mathrm{cond}\,F"
ESTIMATES = {
    "case_a": (f"Case A, $D^4{CONDITION}$", Mark(BLACK, "_", 9)),
    "type_1": ("Type I, $D^6$", Mark(BLACK, "x", 4)),
    "type_2": (f"Type II, $4D^4{CONDITION}$", Mark(GREY, "+", 5.5)),
}
# Each kind of region has a panel, with the estimates that were made for it.
KINDS = {
    "Case A": ["case_a"],
    f"{ESTIMATE} of full rank in a cut region, for which the paper has no estimate": [],
    "Case B": ["type_1", "type_2"],
}
SPREAD = 0.09  # in log D, between experiments of one dimension
ARROW = 4  # the factor by which the arrow of a lower bound rises


def draw(cases: Sequence[Case]) -> Figure:
    studies = sorted((case["mixing"] for case in cases), key=lambda each: each.attrs["rank"])
    groups = {kind: group for kind in KINDS if (group := [x for x in studies if _kind(x) == kind])}
    figure, panels = grid(len(groups), height=2.9)
    entitle(panels, list(groups))
    for axes, (kind, group) in zip(panels, groups.items(), strict=True):
        _panel(axes, group, KINDS[kind])
    steps = np.concatenate([np.asarray(line.get_ydata()) for axes in panels for line in axes.lines])
    for axes in panels:
        logarithmic(axes.yaxis, min(steps.min() / 5, 9), max(steps.max() * 3, 110))

    keys = [mark.key(f"method “{method}”") for method, mark in METHODS.items()]
    if not all(study["converged"].all() for study in studies):
        label = "too slow to measure: a lower bound"
        keys.append(Line2D([], [], color=BLACK, linestyle="none", marker=r"$\uparrow$", ms=6, label=label))
    keys += [ESTIMATES[name][1].key(ESTIMATES[name][0]) for kind in groups for name in KINDS[kind]]
    note = "Measured steps, and the paper’s estimates with their constant factor taken as 1"
    legend_above(figure, keys, columns=3, note=note)
    return figure


def _kind(study: xr.Dataset) -> str:
    clear, cut, case_b = KINDS
    return case_b if study.attrs["rank"] < study.attrs["dimension"] else cut if study["cut"] else clear


def _panel(axes: Axes, studies: Sequence[xr.Dataset], estimates: Sequence[str]) -> None:
    dimensions = np.array([study.attrs["dimension"] for study in studies])
    same = dimensions[:, None] == dimensions
    places = dimensions * np.exp(SPREAD * (np.tril(same).sum(axis=1) - (same.sum(axis=1) + 1) / 2))
    for name in estimates:
        steps = [float(study[f"estimate_{name}"]) for study in studies]
        axes.add_line(ESTIMATES[name][1].line(places, steps, filled=True))
    for method, mark in METHODS.items():
        measured, converged = (
            np.array([study[name].sel(sampler=method) for study in studies], kind)
            for name, kind in (("steps_per_sample", float), ("converged", bool))
        )
        mark.draw(axes, places, measured, converged)
        for place, bound in zip(places[~converged], measured[~converged], strict=True):
            pen = {"arrowstyle": "->", "color": mark.colour, "linewidth": 0.7, "mutation_scale": 6}
            axes.annotate("", (place, ARROW * bound), (place, bound), arrowprops=pen, annotation_clip=False)
            axes.plot(place, ARROW * bound, visible=False)  # so that the axis leaves room for it
    for place, study in zip(places, studies, strict=True):
        if study.attrs["rank"] < study.attrs["dimension"]:
            axes.text(place, 0.035, study.attrs["rank"], transform=axes.get_xaxis_transform(), ha="center")
    logarithmic(axes.xaxis, places.min() / 1.15, places.max() * 1.15)
    axes.set_xticks(np.unique(dimensions), map(str, np.unique(dimensions)))
    ranks = f" (inside: rank of {ESTIMATE})" if "type_1" in estimates else ""
    axes.set(xlabel=f"$D${ranks}", ylabel="steps per independent sample")
