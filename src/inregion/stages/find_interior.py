"""interior.nc: a starting point inside the region of each level."""

from inregion.regions.hit_and_run.starts import interior_points
from inregion.settings import Settings
from inregion.stages.job import Job
from inregion.stages.problem import write_if_possible


def run(job: Job) -> None:
    ladder, settings = job.read("ladder"), job.pick(Settings)
    write_if_possible(job, "interior", lambda problem: interior_points(problem, ladder, settings))
