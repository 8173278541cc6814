"""The contents of theory.nc: every closed form of one experiment, under the uniform prior."""

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.data.model import CountData
from inregion.estimation.estimate import Estimate
from inregion.paper.theory.cap import cap_moments
from inregion.paper.theory.capacities import region_averages
from inregion.paper.theory.clearance import clear_drop
from inregion.paper.theory.complexity import operations, radius_ratios
from inregion.paper.theory.ellipsoid import ellipsoid_credibility, ellipsoid_moments
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.regions.laplace import laplace
from inregion.spaces.basis import log_state_space_volume
from inregion.storage.variables import variable

POINTS = 800


def closed_forms(data: CountData, estimate: Estimate) -> xr.Dataset:
    """`large_n_…` is the paper's ellipsoid if the estimate has full rank, and its cap otherwise."""
    problem = DenseProblem(data, estimate)
    approximation = laplace(problem)
    centre = max(approximation.mean_drop, data.dimension**2 / 2)
    drops = (centre + 8 * np.sqrt(centre) + 12) * (np.arange(1, POINTS + 1) / POINTS) ** 2

    full_rank = estimate.rank == data.dimension
    moments = (
        ellipsoid_moments(problem.fisher, drops)
        if full_rank
        else cap_moments(problem.fisher, problem.gradient, drops)
    )
    log_size = moments.log_volume - log_state_space_volume(data.dimension)
    credibility, log_lambda_crit = credibility_from_size(drops, log_size)
    large_n: dict[str, Array | float] = {
        "log_size": log_size,
        "credibility": ellipsoid_credibility(data.dimension, drops) if full_rank else credibility,
        "log_lambda_crit": log_lambda_crit,
        **region_averages(problem, drops, moments),
    }
    by_laplace: dict[str, Array | float] = {
        "log_size": approximation.log_size(drops),
        "credibility": approximation.credibility(drops),
        "log_lambda_crit": approximation.log_lambda_crit,
        "mean_drop": approximation.mean_drop,
    }
    variables = {"log_lambda": variable("log of the likelihood ratio λ", -drops, "point")}
    if full_rank:
        touching = clear_drop(problem)
        variables["clear_log_lambda"] = variable("log λ below which the boundary cuts the region", -touching)
        variables["clear_credibility"] = variable(
            "credibility of the ellipsoid there", ellipsoid_credibility(data.dimension, np.array(touching))
        )
    origins = (
        ("large_n", "the ellipsoid" if full_rank else "the cap", large_n),
        ("laplace", "Laplace's method", by_laplace),
    )
    for prefix, origin, quantities in origins:
        for name, values in quantities.items():
            variables[f"{prefix}_{name}"] = variable(
                f"{name} from {origin}", values, *["point"] * np.ndim(values)
            )
    for kind, ratio in radius_ratios(data.dimension, problem.fisher).items():
        long_name = f"order of the operations for one independent sample, for a region of {kind}"
        variables[f"complexity_{kind}"] = variable(long_name, operations(data.dimension, ratio))
    return xr.Dataset(variables, attrs={"case": "A" if full_rank else "B"})


def credibility_from_size(drops: Array, log_size: Array) -> tuple[Array, float]:
    """C = (λ S + ∫_λ¹ S dλ)/λ_crit and log λ_crit = log ∫_0¹ S dλ, on a grid that covers the posterior."""
    integrand = log_size - drops
    pieces = np.logaddexp(integrand, np.append(-np.inf, integrand[:-1])) + np.log(
        np.diff(drops, prepend=0) / 2
    )
    log_mass = np.logaddexp(np.logaddexp.accumulate(pieces), integrand)
    return np.exp(log_mass - log_mass[-1]).clip(max=1), float(log_mass[-1])
