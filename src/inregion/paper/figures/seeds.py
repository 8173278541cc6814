"""A sweep over seeds: the spread of their results, against the errors that they report."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from inregion.arrays import Array
from inregion.errors import InputError
from inregion.paper.figures import labels
from inregion.paper.figures.labels import Case
from inregion.paper.figures.marks import CAPACITIES, Mark, open_result_keys
from inregion.paper.figures.panels import entitle, grid, legend_above
from inregion.plotting.style import BLUE, GREY
from inregion.priors.names import title_of
from inregion.regions.lookup import credible_region, estimate_from
from inregion.settings import DEFAULT_CREDIBILITY

SEED, BAND = Mark(BLUE, "o"), "0.9"
SEED_DIGITS = 16  # that fit under a panel, all seeds together


def draw(cases: Sequence[Case]) -> Figure:
    """Six quantities for each prior. On the same data, honest errors equal the spread."""
    groups = _by_prior(cases)
    views = [
        (prior, *item)
        for prior, regions in groups.items()
        for item in _compared(regions, _credibility(cases)).items()
    ]
    figure, panels = grid(len(views), height=1.9, columns=3)
    titles = []
    for axes, (prior, symbol, (values, errors)) in zip(panels, views, strict=True):
        _against_seeds(axes, groups[prior], values, errors)
        axes.set_ylabel(symbol)
        named = f"\n{title_of(prior)}" if list(groups) != ["uniform"] else ""
        titles.append(_spread_over_error(values, errors) + named)
    entitle(panels, titles)
    regions = [case["region"] for case in cases]
    keys = [
        SEED.key("one seed, with its reported error"),
        Line2D([], [], color=GREY, label="mean"),
        Patch(color=BAND, label="mean ± spread (standard deviation)"),
        *open_result_keys(regions),
    ]
    same_data = all(np.array_equal(each["rho_ml_real"], regions[0]["rho_ml_real"]) for each in regions)
    origin = (
        "All seeds share their counts, so the spread should match the reported error."
        if same_data
        else "Each seed has counts of its own: the spread includes their scatter, and the errors do not."
    )
    note = f"{_set_up(regions)}; size and capacities at $C = {_credibility(cases)}$\n{origin}"
    legend_above(figure, keys, columns=4, note=note)
    return figure


def _by_prior(cases: Sequence[Case]) -> dict[str, list[xr.Dataset]]:
    groups: dict[str, list[xr.Dataset]] = {}
    for case in cases:
        if not labels.has_regions(case):
            raise InputError(f"A sweep needs regions. {case['region'].attrs['regions_left_out']}")
        groups.setdefault(case["region"].attrs["prior"], []).append(case["region"])
    return groups


def _set_up(regions: Sequence[xr.Dataset]) -> str:
    facts = regions[0].attrs
    return f"$D = {facts['dimension']}$, $M = {facts['outcomes']}$, {labels.method_label(regions)}"


def _credibility(cases: Sequence[Case]) -> float:
    return float(cases[0]["region"].attrs.get("credibility_shown", DEFAULT_CREDIBILITY))


def _credible(regions: Sequence[xr.Dataset], level: float) -> dict[str, Array]:
    """Values and errors, (2, regions), of each quantity of the credible region."""
    found = [credible_region(region, level) for region in regions]
    return {name: np.array([each[name] for each in found]).T for name in found[0]}


def _compared(regions: Sequence[xr.Dataset], level: float) -> dict[str, Array]:
    """Values and errors, (2, regions), by axis label. C is read at one λ, where it is steepest."""
    found = _credible(regions, level)
    drop = -float(
        f"{np.mean([np.interp(0.5, each['credibility'], each['log_lambda']) for each in regions]):.3g}"
    )
    credibility = [estimate_from(region, lambda curves: curves.at(drop)[2:]) for region in regions]
    critical = [(region["log_lambda_crit"], region["log_lambda_crit_se"]) for region in regions]
    relative = " (relative)" if labels.is_relative(regions[0]) else ""
    return {
        rf"$\log\lambda_\mathrm{{crit}}${relative}": np.array(critical).T,
        rf"$C$ at $\log\lambda = {-drop:g}$": np.array(credibility)[..., 0].T,
        labels.size_label(regions): found["log_size"],
        **{f"${symbol}$": found[name] for name, (symbol, _) in CAPACITIES.items()},
    }


def _against_seeds(axes: Axes, regions: Sequence[xr.Dataset], values: Array, errors: Array) -> None:
    places, seeds = np.arange(1, len(regions) + 1), [str(region.attrs["seed"]) for region in regions]
    spread = values.std(ddof=1) if len(values) > 1 else 0
    axes.axhspan(values.mean() - spread, values.mean() + spread, color=BAND, linewidth=0, zorder=0)
    axes.axhline(values.mean(), color=GREY, linewidth=0.7)
    SEED.draw(axes, places, values, list(map(labels.has_converged, regions)), y_error=errors)
    axes.set_xlim(0.5, len(regions) + 0.5)
    axes.ticklabel_format(axis="y", useOffset=False, style="plain")
    if len(seeds) * max(map(len, seeds)) <= SEED_DIGITS:
        axes.set(xticks=places, xticklabels=seeds, xlabel="seed")
    else:
        axes.locator_params(axis="x", integer=True, nbins=5)
        axes.set_xlabel("place of the seed in the sweep")


def _spread_over_error(values: Array, errors: Array) -> str:
    if len(values) < 2:
        return "one seed: no spread"
    ratio = values.std(ddof=1) / np.sqrt(np.mean(errors**2))
    return f"spread / error = {ratio:.{2 if ratio < 10 else 0}f}"
