"""A region dataset from Laplace's closed form: no sampling, and therefore no error bars or capacities."""

import numpy as np
import xarray as xr

from inregion.errors import InputError
from inregion.estimation.problem import Problem
from inregion.regions.laplace import laplace
from inregion.regions.lookup import AVERAGES, LONG_NAMES
from inregion.regions.region import integrated
from inregion.regions.spacing import Rise, spaced_drops
from inregion.settings import Settings
from inregion.storage.variables import variable, with_error


def fast_region(problem: Problem, settings: Settings) -> xr.Dataset:
    if not problem.prior.in_kernels:
        raise InputError(
            "a fast run has closed forms for the uniform and the Gaussian prior only, and the "
            f"{problem.prior.title} must be sampled; leave out fast (--fast), or the prior"
        )
    form = laplace(problem)
    plausible_drop = -form.log_lambda_crit
    drops = spaced_drops(
        settings.levels, Rise(form.mean_drop, np.sqrt(form.mean_drop)), plausible_drop, plausible_drop
    )
    u = drops / (form.mean_drop + 1)  # what the lemma gives for S ∝ t^κ
    unknown = np.full_like(drops, np.nan)
    variables = {"log_lambda": variable(LONG_NAMES["log_lambda"], -drops, "level")}
    for name, long_name in AVERAGES.items():
        variables |= with_error(name, long_name, u if name == "u" else unknown, unknown, "level")
    variables |= with_error(
        "log_anchor", "log(u S) at the last level", np.log(u[-1]) + form.log_size(drops)[-1], np.nan
    )
    return integrated(problem, xr.Dataset(variables), "laplace", settings.experiment).assign_attrs(
        sampler="none",
        converged=0,
        verdict="Closed form, not sampled: the regions have no error bars, and C can be off by 0.1.",
    )
