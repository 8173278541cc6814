"""The region at the stated credibility, and whether it holds the target."""

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.estimation.problem import Problem
from inregion.regions.hit_and_run.likelihood import ROUNDING
from inregion.regions.hit_and_run.problem import written_out
from inregion.regions.lookup import LONG_NAMES, credible_region, estimate_from
from inregion.storage.variables import variable, with_error


def stated_region(regions: xr.Dataset, credibility: float) -> dict[str, xr.Variable]:
    variables: dict[str, xr.Variable] = {}
    for name, (value, error) in credible_region(regions, credibility).items():
        if name != "credibility":
            variables |= with_error(f"region_{name}", f"{LONG_NAMES[name]}, stated region", value, error)
    return variables


def membership(problem: Problem, regions: xr.Dataset, target: Array) -> dict[str, xr.Variable]:
    """`regions` must hold the stated region."""
    drop = target_drop(problem, target, regions.attrs["method"])
    least, error = estimate_from(regions, lambda curves: curves.at(min(drop, curves.drops[-1]))[2:])
    return {
        "target_log_lambda": variable("log L/L_max of the target; −inf if it forbids a seen outcome", -drop),
        **with_error(
            "target_credibility", "credibility of the smallest region with the target", least[0], error[0]
        ),
        "target_in_region": variable(
            "1 if the target lies in the stated region", np.int8(-drop >= regions["region_log_lambda"].item())
        ),
        "target_in_plausible_region": variable(
            "1 if the target lies in the plausible region",
            np.int8(-drop >= regions["log_lambda_crit"].item()),
        ),
    }


def target_drop(problem: Problem, target: Array, method: str) -> float:
    """Δ as the method's regions have it."""
    measurement, state = problem.data.measurement, problem.to_ml_basis(target)
    if (measurement.rates(target) <= ROUNDING * measurement.traces)[problem.data.counts > 0].any():
        return np.inf
    if method == "paper":
        return max(float(written_out(problem).gaussian_drop(state)), 0.0)
    return max(float(problem.drop(state)), 0.0)
