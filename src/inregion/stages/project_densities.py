"""densities.nc: sampled and theoretical densities of a qubit's region."""

from inregion.errors import InputError
from inregion.paper.studies.densities import projected_densities
from inregion.stages.job import Job
from inregion.stages.problem import read_fit


def run(job: Job) -> None:
    data, estimate = read_fit(job)
    points, seed, name = (job.settings[key] for key in ("points", "seed", "experiment"))
    if data.dimension != 2:
        raise InputError(f"figures.densities lists {name}, whose dimension is not 2; list qubits only")
    scale = job.settings.get("prior_scale")
    job.write("densities", projected_densities(data, estimate, scale, points, seed, name))
