"""Figure S2: the plausible region of every experiment, one row each."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from inregion.arrays import Array
from inregion.paper.figures import labels
from inregion.paper.figures.labels import Case
from inregion.paper.figures.marks import CAPACITIES, Mark, open_result_keys
from inregion.paper.figures.panels import legend_above, logarithmic
from inregion.paper.figures.theory_curves import theory_label
from inregion.paper.theory.validity import applies_to_posterior
from inregion.plotting.lettering import line_height, wrapped
from inregion.plotting.style import BLACK, GREY, ORANGE, PURPLE, is_narrow, page_width
from inregion.regions.lookup import credible_region

PLAUSIBLE, CREDIBLE = Mark(BLACK, "D", 3.2), Mark(GREY, "|", 7)
CLOSED_FORM = {True: Mark(ORANGE, "v", 4), False: Mark(PURPLE, "x", 4)}  # by whether it applies
FRAME = 0.75  # inches
LEAST = 0.01  # a smaller −log λ or −log S, as of the whole state space, is drawn here


def draw(cases: Sequence[Case]) -> Figure:
    cases = list(filter(labels.has_regions, cases))
    regions = [case["region"] for case in cases]
    if not regions:
        figure = Figure(figsize=(page_width(), FRAME))
        figure.text(0.5, 0.5, "No experiment has regions;\nsummary.md says why.", ha="center", va="center")
        return figure
    names = _row_labels(regions)
    row_height = line_height("ytick.labelsize") * (max(name.count("\n") for name in names) + 1.5)
    figure = Figure(figsize=(page_width(), FRAME + row_height * max(len(regions), 2)))
    level, size, capacity = panels = figure.subplots(1, 3)
    rows, converged = np.arange(len(regions)), [labels.has_converged(region) for region in regions]

    def column(name: str) -> Array:
        return np.array([float(region[name]) for region in regions])

    shown = list(map(labels.credibility_shown, regions))
    credible = list(map(credible_region, regions, shown))
    for axes, name, key in (
        (level, "log_lambda_crit", "log_lambda"),
        (size, "plausible_log_size", "log_size"),
    ):
        CREDIBLE.draw(axes, [max(-each[key][0], LEAST) for each in credible], rows, converged)
        PLAUSIBLE.draw(axes, (-column(name)).clip(min=LEAST), rows, converged, x_error=column(f"{name}_se"))
    for offset, (name, (_, mark)) in zip((-0.2, 0, 0.2), CAPACITIES.items(), strict=True):
        mark.draw(
            capacity, column(f"plausible_{name}"), rows + offset, converged, column(f"plausible_{name}_se")
        )
    keys = [
        PLAUSIBLE.key("plausible region"),
        CREDIBLE.key(f"region of $C = {shown[0]:g}$" if len(set(shown)) == 1 else "region of the row’s $C$"),
        *_closed_forms(level, cases),
        *(mark.key(f"${symbol}$") for symbol, mark in CAPACITIES.values()),
        *open_result_keys(regions),
    ]

    symbols = (r"$-\log\lambda$", r"$-\log S$", r"$S_\mathcal{D}$")
    for index, (axes, title) in enumerate(zip(panels, ("Level", "Size", "Capacities"), strict=True)):
        axes.set(xlabel=symbols[index], ylim=(len(regions) - 0.5, -0.5), yticks=[])
        axes.set_title(f"{labels.letter(index)} {title}", loc="left", y=1)
        axes.tick_params(axis="y", length=0)
        axes.barh(rows[::2], 1, 1, color="0.95", zorder=0, transform=axes.get_yaxis_transform())
        _span_decades(axes)
    level.set_yticks(rows, names)
    if not is_narrow():
        capacity.yaxis.set(ticks_position="right", label_position="right")
        capacity.set_yticks(rows, [_credibility(region) for region in regions])
        capacity.set_ylabel("credibility $C$ of the plausible region" if len(rows) > 6 else "its $C$")
    legend_above(figure, keys, columns=len(keys), note=labels.sampling_note(regions))
    return figure


def _row_labels(regions: Sequence[xr.Dataset]) -> list[str]:
    """A narrow page has no room for a column of credibilities, so there they join the labels."""
    names = labels.headings(regions, priors=False)
    several = len(set(map(labels.credibility_shown, regions))) > 1
    rows = []
    for name, region in zip(names, regions, strict=True):
        remarks = [
            labels.prior_of(region) if region.attrs["prior"] != "uniform" else "",
            r"relative $S$ and $\lambda_\mathrm{crit}$" if labels.is_relative(region) else "",
            f"bar at $C = {labels.credibility_shown(region):g}$" if several else "",
            f"plausible $C$: {_credibility(region)}" if is_narrow() else "",
        ]
        text = ", ".join(filter(None, [name, *remarks]))
        rows.append(wrapped(text, 1.4 if is_narrow() else 1.8, "ytick.labelsize"))
    return rows


def _closed_forms(axes: Axes, cases: Sequence[Case]) -> list[Line2D]:
    """Mark the large-N λ_crit in the rows of the uniform prior. Returns the legend's entries."""
    known = {
        row: case
        for row, case in enumerate(cases)
        if case["region"].attrs["prior"] == "uniform" and "large_n_log_lambda_crit" in case.get("theory", ())
    }
    keys = []
    for holds, mark in CLOSED_FORM.items():
        if chosen := {row: x for row, x in known.items() if applies_to_posterior(x["theory"]) == holds}:
            levels = [max(-float(x["theory"]["large_n_log_lambda_crit"]), LEAST) for x in chosen.values()]
            axes.add_line(mark.line(levels, np.array(list(chosen)) - 0.28, filled=True))
            label = rf"$\lambda_\mathrm{{crit}}$ of the {theory_label(list(chosen.values()))}"
            keys.append(mark.key(label if holds else f"{label}, which does not apply"))
    return keys


def _credibility(region: xr.Dataset) -> str:
    value, error = float(region["plausible_credibility"]), float(region["plausible_credibility_se"])
    if value > 0.9999:
        return "> 0.9999"
    return f"{value:.4f} ± {error:.4f}" if error >= 0.00005 else f"{value:.4f}"


def _span_decades(axes: Axes) -> None:
    """A logarithmic axis with a few labels, none so near an end that it would meet its neighbour's."""
    exponents = np.log10(np.concatenate([np.asarray(line.get_xdata()) for line in axes.lines]))
    powers = np.arange(np.floor(exponents.min() + 0.3), np.ceil(exponents.max() - 0.3) + 1, dtype=int)
    low, high = min(exponents.min(), powers[0]), max(exponents.max(), powers[-1])
    margin = 0.14 * max(high - low, 1)
    logarithmic(axes.xaxis, 10 ** (low - margin), 10 ** (high + margin))
    powers = powers[:: -(-len(powers) // (3 if is_narrow() else 4))]
    axes.set_xticks(10.0**powers, [f"$10^{{{power}}}$" for power in powers])
