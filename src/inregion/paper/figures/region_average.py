"""Figure S3: the region average u, which the lemma integrates, sampled and in closed form."""

from collections.abc import Sequence
from itertools import cycle

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from inregion.paper.figures import labels
from inregion.paper.figures.labels import LOG_LAMBDA, Case
from inregion.paper.figures.marks import Mark, between, open_level_keys, rise
from inregion.paper.figures.panels import entitle, few_ticks, grid, legend_above
from inregion.paper.figures.theory_curves import draw_theory, require_theory, theory_keys
from inregion.plotting.style import BLACK, BLUE, GREEN, ORANGE, PURPLE, RED

MARKS = (Mark(BLUE, "o"), Mark(RED, "s", 2.6), Mark(GREEN, "^"), Mark(PURPLE, "v"), Mark(ORANGE, "D", 2.6))


def draw(cases: Sequence[Case]) -> Figure:
    """A panel for each experiment, which holds all its priors."""
    require_theory(cases)
    experiments: dict[str, list[Case]] = {}
    for case in cases:
        experiments.setdefault(case["region"].attrs["experiment"], []).append(case)
    groups = [[case["region"] for case in group] for group in experiments.values()]
    marks = dict(zip(dict.fromkeys(labels.prior_of(case["region"]) for case in cases), cycle(MARKS)))
    figure, panels = grid(len(groups), height=1.9)
    entitle(panels, labels.headings([group[0] for group in groups], priors=False))
    shown = [
        _panel(axes, regions, group[0]["theory"], marks)
        for axes, regions, group in zip(panels, groups, experiments.values(), strict=True)
    ]
    keys = [
        *(mark.key(prior) for prior, mark in marks.items()),
        *theory_keys(cases, [curve for _, curve in shown], "--"),
        *open_level_keys(each for levels, _ in shown for each in levels),
    ]
    legend_above(figure, keys, note=labels.note_on_panels(groups))
    return figure


def _panel(
    axes: Axes, regions: Sequence[xr.Dataset], theory: xr.Dataset, marks: dict[str, Mark]
) -> tuple[list[xr.Dataset], xr.Dataset]:
    """Returns the levels and the part of the closed form that it shows."""
    limits = rise(regions, theory, "large_n")
    curve, *shown = (between(each, "log_lambda", *limits) for each in (theory, *regions))
    draw_theory(axes, curve, "log_lambda", "large_n_u", color=BLACK, linestyle="--")
    for levels in shown:
        marks[labels.prior_of(levels)].draw_levels(axes, levels, "log_lambda", "u")
    axes.set(xlabel=LOG_LAMBDA, ylabel="$u$")
    few_ticks(axes, 4)
    return shown, curve
