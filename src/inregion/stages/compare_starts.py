"""hops.nc: the paper's sampler, started in a corner and in the interior."""

from inregion.paper.studies.hops import compare_starts
from inregion.stages.job import Job
from inregion.stages.problem import read_fit, read_problem


def run(job: Job) -> None:
    arguments = (job.settings[name] for name in ("points", "seed", "experiment"))
    job.write("hops", compare_starts(read_problem(job, read_fit(job)), *arguments))
