"""estimate.nc: the maximum-likelihood state."""

from inregion.data.stored import data_from_dataset
from inregion.estimation.estimate import estimate
from inregion.estimation.stored import estimate_to_dataset
from inregion.regions.reach import why_no_regions
from inregion.stages.job import Job
from inregion.stages.problem import LEFT_OUT


def run(job: Job) -> None:
    data = data_from_dataset(job.read("data"))
    dataset = estimate_to_dataset(estimate(data))
    if reason := why_no_regions(data):
        dataset.attrs[LEFT_OUT] = reason
    job.write("estimate", dataset)
