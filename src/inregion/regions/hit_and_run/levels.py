"""Sampling levels of a ladder. Each has its own random stream, so grouping and order do not matter."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
import xarray as xr

from inregion.regions.hit_and_run.averages import Averages, exact_averages, paper_averages
from inregion.regions.hit_and_run.effort import wanted_errors
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.regions.lookup import AVERAGES
from inregion.seeds import generator
from inregion.settings import Settings
from inregion.storage.variables import complex_values, variable, with_error

Mapper = Callable[[Callable[[int], Averages], Sequence[int]], Iterable[Averages]]


def sample_levels(
    problem: DenseProblem,
    ladder: xr.Dataset,
    interior: xr.Dataset,
    settings: Settings,
    indices: Iterable[int],
    mapper: Mapper = map,
) -> xr.Dataset:
    """One record for each of `indices`. A `mapper` other than `map` may sample them in threads."""
    indices = [int(index) for index in indices]
    drops, starts = -ladder["log_lambda"].values, complex_values(interior, f"start_{settings.method}")
    wanted = wanted_errors(ladder, settings.target_error, has_controls=problem.prior.in_kernels)

    def sample(index: int) -> Averages:
        rng = generator(settings.seed, settings.experiment, settings.prior, settings.method, index)
        if settings.method == "paper":
            return paper_averages(problem, drops[index], starts[index], rng, settings.min_steps)
        steps = (settings.min_steps, settings.max_steps)
        return exact_averages(problem, drops[index], starts[index], rng, wanted[index], steps)

    results = list(mapper(sample, indices))
    summaries = [result.summary for result in results]
    means, errors = np.array([each.mean for each in summaries]), np.array([each.error for each in summaries])
    columns = {
        "steps": ("hit-and-run steps, over all chains", [result.steps for result in results]),
        "effective_samples": (
            "least effective sample size of u and the capacities",
            [each.effective_samples.min() for each in summaries],
        ),
        "r_hat": ("largest split R-hat of u and the capacities", [each.r_hat.max() for each in summaries]),
        "level_converged": ("1 if the chains converged", [np.int8(each.converged) for each in summaries]),
    }
    variables = {"log_lambda": ladder["log_lambda"].variable[indices]}
    for column, (name, long_name) in enumerate(AVERAGES.items()):
        variables |= with_error(name, long_name, means[:, column], errors[:, column], "level")
    variables |= {name: variable(*column, "level") for name, column in columns.items()}
    return xr.Dataset(
        variables,
        coords={"level": variable("number of the level, from the smallest region", indices, "level")},
        attrs={"kernel_seconds": sum(result.kernel_seconds for result in results)},
    )
