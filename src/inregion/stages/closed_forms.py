"""theory.nc: the curves that need no sampling."""

from inregion.stages.job import Job
from inregion.stages.problem import read_fit
from inregion.theory.curves import closed_forms


def run(job: Job) -> None:
    job.write("theory", closed_forms(*read_fit(job)))
