"""A sweep: the size, λ_crit and the capacities against the swept key, beside their closed forms."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogFormatterSciNotation, MaxNLocator, NullFormatter

from inregion.arrays import Array
from inregion.paper.figures import seeds
from inregion.paper.figures.labels import MISSED, Case
from inregion.paper.figures.marks import CAPACITIES, NEUTRAL, Mark
from inregion.paper.figures.panels import entitle, grid, legend_above
from inregion.paper.figures.theory_curves import VOID
from inregion.paper.sweeps import sweep_dataset
from inregion.plotting.style import BLACK
from inregion.priors import names
from inregion.settings import DEFAULT_CREDIBILITY

AXIS_LABELS = {
    "copies_per_outcome": "copies per outcome, $N/M$",
    "dimension": "dimension $D$",
    "outcomes": "outcomes $M$",
    "true_rank": "rank of the true state",
    "white_noise": "share of white noise",
    "credibility": "credibility $C$",
    "state": "true state",
    "priors": "prior",
}
COLUMN_NAMES = {
    "sic": "SIC",
    "mub": "MUB",
    "pauli": "Pauli",
    "bures": "Bures",
    "jeffreys": "Jeffreys",
    "gaussian": "Gaussian",
}
LOGARITHMIC_FROM = 20  # the largest value over the smallest
LONGEST_NAME, UPRIGHT_LETTERS = 18, 24  # in a column's name; in all of them, before they are slanted


def draw(cases: Sequence[Case]) -> Figure:
    """Three panels for each prior, unless it is the prior that is swept."""
    sweep = cases[0]["sweep"]
    priors = [None] if sweep.attrs["swept"] == "priors" else list(dict.fromkeys(sweep["prior"].values))
    figure, panels = grid(3 * len(priors), height=2.4, columns=3)
    titles = []
    for row, prior in enumerate(priors):
        _row(
            panels[3 * row : 3 * row + 3],
            sweep if prior is None else sweep.isel(member=sweep["prior"] == prior),
        )
        named = f", {names.title_of(prior)}" if prior else ""
        titles += [title + named for title in ("Size", "Plausible level", "Capacities")]
    entitle(panels, titles)
    legend_above(figure, _keys(sweep), columns=5, note=_note(sweep))
    return figure


def draw_copies(cases: Sequence[Case]) -> Figure:
    """For the rules of 1.1.0, which give the regions alone."""
    regions = [case["region"] for case in cases]
    values = [float(each.get("copies", 0)) / each.attrs.get("outcomes", 1) for each in regions]
    members = [{"value": value, "repeat": 1, "credibility": DEFAULT_CREDIBILITY} for value in values]
    return draw([{"sweep": sweep_dataset("copies_per_outcome", members, regions)}])


draw_seeds = seeds.draw  # under the name that the rules of 1.1.0 ask for


def _row(panels: Sequence[Axes], members: xr.Dataset) -> None:
    size, level, capacity = panels
    key = members.attrs["swept"]
    values = members[key].values
    is_curve = values.dtype.kind in "if" and key != "seed"
    distinct = list(dict.fromkeys(values.tolist()))
    places = values if is_curve else np.array([distinct.index(value) for value in values.tolist()])
    relative = " (relative)" if members["relative"].all() else ""
    for axes, name, label in (
        (size, "log_size", r"$\log S$"),
        (level, "log_lambda_crit", r"$\log\lambda_\mathrm{crit}$"),
    ):
        # Relative sizes can be set against neither absolute ones nor the closed form.
        shown = np.ones(len(places), bool) if relative else members["relative"].values == 0
        _series(axes, places[shown], members.isel(member=shown), name, NEUTRAL, is_curve, not relative)
        axes.set_ylabel(label + relative)
        axes.ticklabel_format(axis="y", useOffset=False)
    for name, (_, mark) in CAPACITIES.items():
        _series(capacity, places, members, name, mark, is_curve, True)
    capacity.set(yscale="log", ylabel=r"$S_\mathcal{D}$")
    for axes in panels:
        axes.set_xlabel(AXIS_LABELS.get(key, key.replace("_", " ")))
        _number_axis(axes, values) if is_curve else _name_axis(axes, distinct)


def _series(
    axes: Axes, places: Array, members: xr.Dataset, name: str, mark: Mark, is_curve: bool, closed: bool
) -> None:
    x = np.unique(places)
    groups = [members.isel(member=places == each) for each in x]
    means = np.array([each[name].values.mean() for each in groups])
    bars = [
        each[name].values.std(ddof=1) if each[name].size > 1 else each[f"{name}_se"].item() for each in groups
    ]
    converged, known = np.array([each["converged"].values.all() for each in groups]), np.isfinite(means)
    mark.draw(axes, x[known], means[known], converged[known], y_error=np.array(bars)[known])
    if closed and f"closed_form_{name}" in members:
        line = [each[f"closed_form_{name}"].values.mean() for each in groups]
        holds = np.array([name not in CAPACITIES or each["large_n_applies"].values.all() for each in groups])
        _closed_form(
            axes,
            x,
            np.array(line),
            holds,
            is_curve,
            color=mark.colour,
            linestyle="--" if name in CAPACITIES else "-",
        )


def _closed_form(axes: Axes, x: Array, y: Array, holds: Array, is_curve: bool, **pen: Any) -> None:
    """A curve, or a stroke across each column. It is faint where it does not apply."""
    for index in range(len(x) - is_curve):
        ends = [index, index + is_curve]
        across = x[ends] if is_curve else x[index] + np.array([-0.3, 0.3])
        axes.plot(across, y[ends], linewidth=0.7, **(pen if holds[ends].all() else pen | VOID))


def _number_axis(axes: Axes, values: Array) -> None:
    if values.min() > 0 and values.max() >= LOGARITHMIC_FROM * values.min():
        axes.set_xscale("log")
        axes.xaxis.set(major_formatter=LogFormatterSciNotation(), minor_formatter=NullFormatter())
    else:
        axes.xaxis.set_major_locator(MaxNLocator(4, integer=values.dtype.kind == "i"))


def _name_axis(axes: Axes, values: list[object]) -> None:
    texts = [str(value).rsplit("/", 1)[-1].removesuffix(".py") for value in values]
    texts = [COLUMN_NAMES.get(text, text)[:LONGEST_NAME].replace("$", r"\$") for text in texts]
    slant = {"rotation": 40, "ha": "right"} if len(texts) * max(map(len, texts)) > UPRIGHT_LETTERS else {}
    axes.set_xticks(range(len(texts)), texts, **slant)  # type: ignore[arg-type]
    axes.set_xlim(-0.5, len(texts) - 0.5)


def _keys(sweep: xr.Dataset) -> list[Line2D]:
    keys = [mark.key(f"${symbol}$") for symbol, mark in CAPACITIES.values()]
    if not sweep["converged"].all():
        keys.append(NEUTRAL.key(f"open: {MISSED}", filled=False))
    if "closed_form_log_size" in sweep:
        for_uniform = "" if (sweep["prior"] == names.DEFAULT).all() else ", for the uniform prior"
        if not sweep["relative"].all():
            keys.append(Line2D([], [], color=BLACK, linewidth=0.7, label=f"Laplace’s method{for_uniform}"))
        large_n = f"large-$N$ ellipsoid or cap{for_uniform}"
        keys.append(Line2D([], [], color=BLACK, linewidth=0.7, linestyle="--", label=large_n))
        if not sweep["large_n_applies"].all():
            keys.append(Line2D([], [], color=BLACK, label="the same where it does not apply", **VOID))
    return keys


def _note(sweep: xr.Dataset) -> str:
    def constant(name: str) -> bool:
        return bool(len(np.unique(sweep[name])) == 1)

    symbols = {"dimension": "D", "outcomes": "M", "copies": "N", "credibility": "C"}
    facts = [
        f"${symbol} = {sweep[name].values[0]:.10g}$" for name, symbol in symbols.items() if constant(name)
    ]
    if not constant("outcomes"):  # N then changes too, which the reader must know
        facts.append(f"$N/M = {float((sweep['copies'] / sweep['outcomes']).mean()):.3g}$")
    repeats = int(sweep["repeat"].max())
    bars = (
        f"Mean and standard deviation of {repeats} data sets" if repeats > 1 else "Bars are standard errors"
    )
    note = f"{', '.join([*facts, 'method'])} “{sweep.attrs['method']}”. {bars}."
    if dropped := sweep.attrs["dropped"]:
        note += f" The counts are drawn anew, without selecting them by {dropped}."
    if sweep["relative"].any() and not sweep["relative"].all():
        note += r" $S$ and $\lambda_\mathrm{crit}$ are left out where they are only relative."
    return note
