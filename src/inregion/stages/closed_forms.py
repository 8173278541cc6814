"""theory.nc: the curves that need no sampling."""

from inregion.paper.theory.curves import closed_forms
from inregion.stages.job import Job
from inregion.stages.problem import read_fit


def run(job: Job) -> None:
    job.write("theory", closed_forms(*read_fit(job)))
