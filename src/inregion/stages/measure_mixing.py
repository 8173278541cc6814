"""mixing.nc: the steps that each sampler takes for one independent sample."""

from inregion.paper.studies.mixing import measure_mixing
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.stages.job import Job
from inregion.stages.problem import read_fit


def run(job: Job) -> None:
    problem = DenseProblem(*read_fit(job))
    job.write("mixing", measure_mixing(problem, job.settings["seed"], job.settings["experiment"]))
