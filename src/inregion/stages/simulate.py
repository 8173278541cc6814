"""data.nc of a simulated experiment."""

from dataclasses import replace
from pathlib import Path

from inregion.paper.simulation.design import Design
from inregion.paper.simulation.experiment import simulate, simulate_again
from inregion.stages.job import Job, located


def run(job: Job) -> None:
    seed, origin, files = (
        job.settings["simulation_seed"],
        job.settings["simulation_name"],
        job.users_files("design"),
    )
    design = _with_paths(job.pick(Design), files)
    if isinstance(origin, str):
        dataset = simulate(design, seed, origin)
    else:
        base = _with_paths(Design(**origin["base"]), files)
        dataset = simulate_again(design, base, seed, origin["name"], origin["stream"])
    job.settings |= {"seed": seed, "outcomes": dataset.sizes["outcome"]}
    job.write("data", dataset)


def _with_paths(design: Design, files: list[Path]) -> Design:
    state = design.state and located(design.state, files)
    return replace(design, measurement=located(design.measurement, files), state=state)
