"""Figure S2: the plausible region of every experiment, one row each."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

from inregion.arrays import Array
from inregion.paper.figures import labels
from inregion.paper.figures.labels import Case
from inregion.paper.figures.marks import CAPACITIES, Mark, open_result_keys
from inregion.paper.figures.panels import NAME_WIDTH, entitle, legend_above
from inregion.plotting.style import BLACK, GREY, PAGE
from inregion.priors.names import title_of
from inregion.regions.lookup import credible_region

PLAUSIBLE, CREDIBLE = Mark(BLACK, "D", 3.2), Mark(GREY, "|", 7)
CREDIBILITY = 0.95
ROW_LINE, FRAME = 0.16, 1.1  # inches


def draw(cases: Sequence[Case]) -> Figure:
    regions = [case["region"] for case in cases if labels.has_regions(case)]
    if not regions:
        figure = Figure(figsize=(PAGE, FRAME))
        figure.text(0.5, 0.5, "No experiment has regions; summary.md says why.", ha="center", va="center")
        return figure
    names = [_row_label(region) for region in regions]
    row_height = ROW_LINE * max(name.count("\n") + 1 for name in names)
    figure = Figure(figsize=(PAGE, FRAME + row_height * max(len(regions), 2)))
    level, size, capacity = panels = figure.subplots(1, 3, sharey=True)
    rows, converged = np.arange(len(regions)), [labels.has_converged(region) for region in regions]

    def column(name: str) -> Array:
        return np.array([float(region[name]) for region in regions])

    credible = [credible_region(region, CREDIBILITY) for region in regions]
    for axes, name, key in (
        (level, "log_lambda_crit", "log_lambda"),
        (size, "plausible_log_size", "log_size"),
    ):
        CREDIBLE.draw(axes, [-each[key][0] for each in credible], rows, converged)
        PLAUSIBLE.draw(axes, -column(name), rows, converged, x_error=column(f"{name}_se"))
        _span_decades(axes)
    for offset, (name, (_, mark)) in zip((-0.2, 0, 0.2), CAPACITIES.items(), strict=True):
        mark.draw(
            capacity, column(f"plausible_{name}"), rows + offset, converged, column(f"plausible_{name}_se")
        )
    _span_decades(capacity)

    level.set(xlabel=r"$-\log\lambda$", ylim=(len(regions) - 0.5, -0.5))
    level.set_yticks(rows, names, fontsize=7.5)
    size.set_xlabel(labels.size_label(regions).replace("$", "$-", 1))
    capacity.set_xlabel(r"$S_\mathcal{D}$")
    for axes in panels:
        axes.tick_params(axis="y", length=0)
        for row in rows[::2]:
            axes.axhspan(row - 0.5, row + 0.5, color="0.95", linewidth=0, zorder=0)
    right = capacity.secondary_yaxis(
        "right", ylabel="credibility $C$ of the plausible region" if len(rows) > 5 else "$C$"
    )
    right.set_yticks(rows, [_credibility(region) for region in regions])
    right.tick_params(length=0)

    entitle(panels, [r"Level $\lambda_\mathrm{crit}$", "Size", "Capacities"])
    keys = [
        PLAUSIBLE.key("plausible region"),
        CREDIBLE.key(f"region of $C = {CREDIBILITY}$"),
        *(mark.key(f"${symbol}$") for symbol, mark in CAPACITIES.values()),
        *open_result_keys(regions),
    ]
    legend_above(figure, keys, columns=len(keys), note=labels.sampling_note(regions))
    return figure


def _row_label(region: xr.Dataset) -> str:
    prior = region.attrs["prior"]
    facts = labels.dimension_and_rank(region) + ("" if prior == "uniform" else f", {title_of(prior)}")
    return f"{labels.name_of(region, NAME_WIDTH)}\n{facts}"


def _credibility(region: xr.Dataset) -> str:
    value, error = float(region["plausible_credibility"]), float(region["plausible_credibility_se"])
    if value > 0.9999:
        return "> 0.9999"
    return f"{value:.4f} ± {error:.4f}" if error >= 0.00005 else f"{value:.4f}"


def _span_decades(axes: Axes) -> None:
    """A logarithmic axis from one power of ten to another, so that it always has labels."""
    values = np.concatenate([np.asarray(line.get_xdata()) for line in axes.lines])
    exponents = np.log10(values[values > 0] if (values > 0).any() else [1])
    axes.set(
        xscale="log", xlim=(10 ** np.floor(exponents.min() - 0.05), 10 ** np.ceil(exponents.max() + 0.05))
    )
    axes.xaxis.set(major_locator=LogLocator(numticks=5), minor_locator=NullLocator())
