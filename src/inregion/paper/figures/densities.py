"""Figure 11: the densities that the paper's sampler draws, beside those of its appendix."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from inregion.paper.figures import labels
from inregion.paper.figures.labels import Case
from inregion.paper.figures.marks import Mark
from inregion.paper.figures.panels import NAME_WIDTH, entitle, grid, legend_above
from inregion.plotting.style import BLACK, GREY, SKY
from inregion.priors.names import title_of

SAMPLED = Mark(SKY, "o", 2.8)
ACROSS, UP = r"$\delta r_1$", r"$\delta r_2$"


def draw(cases: Sequence[Case]) -> Figure:
    """One row for each experiment and prior: the two maps, and both integrated over the second axis."""
    studies = [case["densities"] for case in cases]
    rows = [(study, str(prior)) for study in studies for prior in study["prior"].values]
    figure, panels = grid(3 * len(rows), height=2.1, columns=3)
    titles = []
    for index, (study, prior) in enumerate(rows):
        *maps, profile = panels[3 * index : 3 * index + 3]
        _maps(figure, maps, study, prior)
        _profile(profile, study, prior)
        name = f"\n{labels.name_of(study, NAME_WIDTH)}" if len(studies) > 1 else ""
        titles += [f"Sampled, {title_of(prior)}{name}", f"Theory, {title_of(prior)}"]
        titles.append(f"Integrated over {UP}")
    entitle(panels, titles)
    keys = [
        SAMPLED.key("sampled by method “paper”"),
        Line2D([], [], color=BLACK, label="theory"),
        Line2D([], [], color=GREY, linestyle=":", label="theory for the other prior"),
    ]
    legend_above(figure, keys, note="\n".join([*dict.fromkeys(map(_set_up, studies)), labels.FISHER_FRAME]))
    return figure


def _set_up(study: xr.Dataset) -> str:
    copies, scale, points = map(
        labels.power_of_ten, (study.attrs["copies"], study.attrs["prior_scale"], int(study["points"]))
    )
    return (
        f"$D = {study.attrs['dimension']}$, $M = {study.attrs['outcomes']}$, $N = {copies}$; "
        f"${points}$ points in the region of $C = {float(study['credibility']):g}$; "
        rf"Gaussian prior of covariance ${scale}\,F_\mathrm{{ML}}^{{-1}}$"
    )


def _maps(figure: Figure, panels: Sequence[Axes], study: xr.Dataset, prior: str) -> None:
    """All the maps of a study share one colour scale."""
    highest = max(float(study[name].max()) for name in ("sampled", "theory"))
    for axes, name in zip(panels, ("sampled", "theory"), strict=True):
        density = np.ma.masked_equal(study[name].sel(prior=prior).values.T, 0)
        mesh = axes.pcolormesh(study["x"], study["y"], density, vmin=0, vmax=highest, rasterized=True)
        axes.set(xlabel=ACROSS, ylabel=UP)
        axes.locator_params(nbins=4)
    figure.colorbar(mesh, ax=panels[-1], label="density", aspect=18, pad=0.03)


def _profile(axes: Axes, study: xr.Dataset, prior: str) -> None:
    profiles = study[["sampled", "theory"]].sum("y") * float(study["y"][1] - study["y"][0])
    own, others = profiles.sel(prior=prior), profiles.drop_sel(prior=prior)
    axes.plot(study["x"], others["theory"].T, ":", color=GREY)
    axes.plot(study["x"], own["theory"], color=BLACK, linewidth=0.7, zorder=4)
    axes.add_line(SAMPLED.line(study["x"].values, own["sampled"].values, filled=True))
    axes.set(xlabel=ACROSS, ylabel="marginal density")
    axes.locator_params(nbins=4)
