"""data.nc of a simulated experiment."""

from inregion.paper.simulation.design import Design
from inregion.paper.simulation.experiment import simulate
from inregion.stages.job import Job


def run(job: Job) -> None:
    seed, name = job.settings["simulation_seed"], job.settings["simulation_name"]
    job.settings["seed"] = seed
    job.write("data", simulate(job.pick(Design), seed, name))
