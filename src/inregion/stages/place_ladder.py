"""ladder.nc: the values of λ at which to sample."""

import xarray as xr

from inregion.errors import InputError
from inregion.estimation.problem import Problem
from inregion.limits import MAX_DIMENSION
from inregion.regions.hit_and_run.ladder import place_ladder
from inregion.settings import Settings
from inregion.stages.job import Job
from inregion.stages.problem import write_if_possible


def run(job: Job) -> None:
    def placed(problem: Problem) -> xr.Dataset:
        if problem.dimension > MAX_DIMENSION:
            raise InputError(
                f"hit-and-run ends at dimension {MAX_DIMENSION}, and these counts have {problem.dimension}; "
                f"give experiments.{job.settings['experiment']} the key `sampler: gradient`"
            )
        return place_ladder(problem, job.pick(Settings))

    write_if_possible(job, "ladder", placed)
