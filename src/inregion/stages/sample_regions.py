"""region.nc in one job, by the gradient sampler or by whichever suits the counts."""

from inregion.regions.routes import sampled_regions
from inregion.settings import Settings
from inregion.stages.job import Job
from inregion.stages.problem import write_if_possible


def run(job: Job) -> None:
    cores = job.settings.pop("cores")  # no setting, since it changes no number
    write_if_possible(job, "region", lambda problem: sampled_regions(problem, job.pick(Settings), cores))
