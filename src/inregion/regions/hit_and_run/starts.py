"""A starting point for every level of a ladder."""

import xarray as xr

from inregion.regions.hit_and_run.interior import pull_inside, surface_points
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.seeds import generator
from inregion.settings import Settings
from inregion.storage.variables import MATRIX, complex_parts


def interior_points(problem: DenseProblem, ladder: xr.Dataset, settings: Settings) -> xr.Dataset:
    """The paper's interior point of each level, pulled inside the region of each method."""
    drops = -ladder["log_lambda"].values
    rng = generator(settings.seed, settings.experiment, settings.prior, "interior")
    centres = surface_points(problem, drops, rng).mean(axis=1)
    variables = {"log_lambda": ladder["log_lambda"].variable}
    for method, drop in (("paper", problem.gaussian_drop), ("exact", problem.drop)):
        variables |= complex_parts(
            f"start_{method}",
            f"interior state for the method '{method}', in the eigenbasis of the ML state",
            pull_inside(drop, problem.ml_state, centres, drops),
            "level",
            *MATRIX,
        )
    return xr.Dataset(variables)
