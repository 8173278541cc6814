"""theory.nc: the curves that need no sampling. Where the counts allow none, the file just says why."""

import xarray as xr

from inregion.data.stored import data_from_dataset
from inregion.estimation.stored import estimate_from_dataset
from inregion.limits import MAX_DIMENSION
from inregion.paper.theory.curves import closed_forms
from inregion.stages.job import Job
from inregion.stages.problem import LEFT_OUT


def run(job: Job) -> None:
    estimate, data = job.read("estimate"), data_from_dataset(job.read("data"))
    too_large = "The closed forms end at five qubits." if data.dimension > MAX_DIMENSION else ""
    if reason := estimate.attrs.get(LEFT_OUT, too_large):
        job.write("theory", xr.Dataset(attrs={"left_out": reason}))
    else:
        job.write("theory", closed_forms(data, estimate_from_dataset(estimate)))
