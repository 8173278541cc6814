"""region.nc: size, credibility and capacities, with their errors and a verdict."""

from pathlib import Path

import xarray as xr

from inregion.estimation.problem import Problem
from inregion.regions.region import region
from inregion.settings import Settings
from inregion.stages.job import Job
from inregion.stages.problem import write_if_possible


def run(job: Job) -> None:
    def integrated(problem: Problem) -> xr.Dataset:
        result = region(problem, job.read("ladder"), job.read_all("levels"), job.pick(Settings))
        print(result.attrs["verdict"])
        return result.assign_attrs(sampler="hit-and-run")

    write_if_possible(job, "region", integrated)
    _remove_other_batches(job.files["levels"])


def _remove_other_batches(batches: list[Path]) -> None:
    """Leave levels/ holding just the levels behind region.nc, whatever an earlier batching wrote there."""
    for path in set(batches[0].parent.glob("[0-9][0-9][0-9]of[0-9][0-9][0-9].nc")) - set(batches):
        path.unlink(missing_ok=True)
