"""Figure 11: the densities that the paper's sampler draws, beside those of theory."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from inregion.arrays import Array
from inregion.paper.figures import labels
from inregion.paper.figures.labels import Case
from inregion.paper.figures.marks import NEUTRAL, Mark
from inregion.paper.figures.panels import entitle, few_ticks, grid, in_units, legend_above
from inregion.plotting.style import BLACK, BLUE, GREY, RED, is_narrow
from inregion.priors.names import title_of

PRIORS = {"uniform": Mark(BLUE, "o", 2.6), "gaussian": Mark(RED, "s", 2.3)}
RATIO = Mark(BLACK, "o", 2.6)
FEWEST_POINTS = 100  # in a strip, for its ratio to be shown


def draw(cases: Sequence[Case]) -> Figure:
    """Six panels for each experiment: two maps for each prior, their marginals, and the ratio of those."""
    studies = [case["densities"] for case in cases]
    figure, panels = grid(6 * len(studies), height=2.1, columns=3)
    order = (0, 1, 2, 3, 4, 5) if is_narrow() else (0, 1, 3, 4, 2, 5)  # maps of one prior share a row
    titles: dict[Axes, str] = {}
    for index, study in enumerate(studies):
        block = [panels[6 * index + place] for place in order]
        titles |= dict(zip(block, _block(block, study), strict=True))
    entitle(panels, [titles[axes] for axes in panels])
    keys = [
        *(mark.key(title_of(prior)) for prior, mark in PRIORS.items()),
        NEUTRAL.key("their ratio"),
        Line2D([], [], color=BLACK, label="theory"),
        Line2D([], [], color=GREY, linestyle=":", label="theory with the priors swapped"),
    ]
    notes = list(map(_set_up, studies, labels.headings(studies)))
    if len(studies) > 1:
        notes = [f"{labels.letters(6 * index, 6)}: {note}" for index, note in enumerate(notes)]
    legend_above(figure, keys, columns=5, note="\n".join(notes))
    return figure


def _set_up(study: xr.Dataset, heading: str) -> str:
    scale, points = map(labels.power_of_ten, (study.attrs["prior_scale"], int(study["points"])))
    if "cut" not in study:  # as in files of formats 1 and 2
        shape = "Theory is for the whole ellipsoid, and does not apply if the boundary cuts it"
    elif study["cut"]:
        shape = "The boundary cuts the region, and the theory allows for that"
    else:
        shape = f"The region is the ellipsoid of $C = {float(study['credibility']):g}$"
    return (
        f"{labels.in_one_line(heading)}; ${points}$ points by method “paper” at "
        f"{labels.level_of(study)}\n{shape}; "
        rf"the Gaussian prior has covariance ${scale}\,F_\mathrm{{ML}}^{{-1}}$"
    )


def _block(panels: Sequence[Axes], study: xr.Dataset) -> list[str]:
    """Returns the titles. Densities are per unit of the axes, and all four maps share one colour scale."""
    (x_unit, across), (y_unit, up) = in_units(study["x"], r"\delta r_1"), in_units(study["y"], r"\delta r_2")
    x, y = study["x"].values / x_unit, study["y"].values / y_unit
    maps = study[["sampled", "theory"]] * x_unit * y_unit
    highest = max(float(each.max()) for each in maps.values())
    extent = tuple(end for at in (x, y) for end in (1.5 * at[0] - 0.5 * at[1], 1.5 * at[-1] - 0.5 * at[-2]))
    titles = []
    for prior, pair in zip(PRIORS, (panels[:2], panels[2:4]), strict=True):
        for axes, name in zip(pair, ("sampled", "theory"), strict=True):
            density = np.ma.masked_equal(maps[name].sel(prior=prior).values.T, 0)
            image = axes.imshow(
                density,
                vmin=0,
                vmax=highest,
                extent=extent,
                origin="lower",
                aspect="auto",
                interpolation="none",
            )
            axes.set_ylabel(up)
            titles.append(f"{name.capitalize()}, {title_of(prior)}")
        axes.figure.colorbar(image, ax=axes, label="density", aspect=18, pad=0.03, ticks=MaxNLocator(4))

    marginals = maps.sum("y") * (y[1] - y[0])
    marginals["error"] = x_unit * study["marginal_se"] if "marginal_se" in study else 0 * marginals["theory"]
    for prior, mark in PRIORS.items():
        own = marginals.sel(prior=prior)
        panels[4].plot(x, own["theory"], color=BLACK, linewidth=0.7)
        mark.draw(panels[4], x, own["sampled"], np.ones(len(x)), y_error=own["error"])
    panels[4].set_ylabel("marginal density")
    _ratio(panels[5], x, marginals, int(study["points"]))
    for axes in panels:
        axes.set(xlabel=across, xlim=extent[:2])
        few_ticks(axes, 4)
    return [*titles, r"Integrated over $\delta r_2$", "Ratio of the marginals"]


def _ratio(axes: Axes, x: Array, marginals: xr.Dataset, points: int) -> None:
    least = min(FEWEST_POINTS / points / (x[1] - x[0]), float(marginals["sampled"].min("prior").max()))
    filled = ((marginals["sampled"] >= least) & (marginals["theory"] > 0)).all("prior").values
    uniform, gaussian = (marginals.sel(prior=prior).isel(x=filled) for prior in PRIORS)
    theory, sampled = (gaussian[name] / uniform[name] for name in ("theory", "sampled"))
    error = sampled * np.hypot(uniform["error"] / uniform["sampled"], gaussian["error"] / gaussian["sampled"])
    axes.plot(x[filled], 1 / theory, ":", color=GREY)
    axes.plot(x[filled], theory, color=BLACK, linewidth=0.7)
    RATIO.draw(axes, x[filled], sampled, np.ones(filled.sum()), y_error=error)
    axes.set_ylabel("Gaussian / uniform")
    axes.set_ylim(
        max(axes.get_ylim()[0], 0), min(axes.get_ylim()[1], 2 * float(max(theory.max(), sampled.max())))
    )
