"""The contents of region.nc: the sampled levels, integrated, with a verdict."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.estimation.problem import Problem
from inregion.estimation.stored import ml_variables
from inregion.regions.lemma import SUBSTEPS, Curves
from inregion.regions.lookup import LONG_NAMES, estimate_from, plausible_region
from inregion.settings import Settings
from inregion.storage.variables import variable, with_error

LARGEST_HARMLESS_GAP = 0.01  # in log L; it moves C by less than 0.004
LARGEST_FIRST_CREDIBILITY = 0.05
UNANCHORED = (
    "S, λ_crit and the plausible region do not hold: the chains on the prior itself did not converge, so "
    "sizes are only relative to the largest region. A smoother prior would give them."
)


def region(
    problem: Problem, ladder: xr.Dataset, levels: Sequence[xr.Dataset], settings: Settings
) -> xr.Dataset:
    sampled = xr.concat(levels, "level").sortby("level").drop_attrs(deep=False)
    if not np.array_equal(sampled["log_lambda"], ladder["log_lambda"]):
        raise ValueError("the sampled levels are not those of the ladder")
    if settings.method == "exact" and "log_anchor" in ladder:
        sampled = sampled.merge(ladder[["log_anchor", "log_anchor_se"]])
    return judged(integrated(problem, sampled, settings.method, settings.experiment), settings)


def judged(result: xr.Dataset, settings: Settings, objection: str = "") -> xr.Dataset:
    """With its verdict. An `objection`, which includes its remedy, is one that no effort would meet."""
    misses = _misses(result, settings)
    if objection:
        verdict = f"Missed its target: {objection}"
    elif misses:
        verdict = f"Missed its target: {'; '.join(misses)}. {_remedy(settings)}"
    else:
        verdict = (
            f"Converged: the standard error of C is at most {result['credibility_se'].max():.4f}, "
            f"within the target of {settings.target_error:g}."
        )
    unanchored = settings.method == "exact" and "log_anchor" not in result
    if unanchored:
        about_c = (
            f"{verdict} Also,"
            if misses
            else f"Missed its target. C holds, to within {result['credibility_se'].max():.4f}, but"
        )
        verdict = f"{about_c} {UNANCHORED}"
    converged = int(not (misses or objection or unanchored))
    return result.assign_attrs(target_error=settings.target_error, converged=converged, verdict=verdict)


def integrated(problem: Problem, levels: xr.Dataset, method: str, experiment: str) -> xr.Dataset:
    """`levels` with all that the lemma makes of them, and with the facts of the experiment."""

    def outputs(curves: Curves) -> Array:
        return np.hstack(
            [curves.log_size[::SUBSTEPS], curves.credibility[::SUBSTEPS], curves.log_lambda_crit]
        )

    count = levels.sizes["level"]
    values, errors = (np.split(each, [count, 2 * count]) for each in estimate_from(levels, outputs))
    relative = "log_anchor" not in levels
    note = ", relative to the largest region" if relative else ""
    result = levels.assign(
        with_error("log_size", LONG_NAMES["log_size"] + note, values[0], errors[0], "level")
        | with_error("credibility", LONG_NAMES["credibility"], values[1], errors[1], "level")
        | with_error("log_lambda_crit", f"log λ of the plausible region{note}", values[2][0], errors[2][0])
        | ml_variables(problem.estimate)
    )
    for name, (value, error) in plausible_region(result).items():
        if name != "log_lambda":
            result.update(
                with_error(f"plausible_{name}", f"{LONG_NAMES[name]}, plausible region", value, error)
            )
    result["copies"] = variable("total of the counts", problem.data.copies)
    return result.assign_attrs(
        experiment=experiment,
        method=method,
        prior=problem.prior.name,
        size_normalisation="relative" if relative else "absolute",
        dimension=problem.dimension,
        outcomes=len(problem.data.counts),
    )


def _misses(result: xr.Dataset, settings: Settings) -> list[str]:
    misses = []
    if unconverged := int((result["level_converged"] == 0).sum()):
        misses.append(f"{unconverged} of {result.sizes['level']} levels have not converged")
    if not (error := result["credibility_se"].values.max()) <= settings.target_error:
        misses.append(f"the standard error of C reaches {error:.4f}, against {settings.target_error:g}")
    if (lowest := result["credibility"].values[0]) > LARGEST_FIRST_CREDIBILITY:
        misses.append(f"C is already {lowest:.2f} at the first level")
    if (gap := float(result["optimality_gap"])) > LARGEST_HARMLESS_GAP:
        misses.append(f"log L at the estimate may be {gap:.2g} below its maximum")
    return misses


def _remedy(settings: Settings) -> str:
    if settings.method == "paper":
        return "The method 'exact' runs until it is accurate."
    return "Raise max_steps, or ask for a larger target_error."
