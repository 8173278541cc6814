"""result.nc: the regions of an experiment, with all that `inregion.certify` adds to them."""

from inregion.analysis.conclusions import conclude
from inregion.analysis.question import question
from inregion.settings import Settings
from inregion.stages.job import Job, located
from inregion.stages.problem import LEFT_OUT, read_problem
from inregion.storage.variables import complex_values, variable


def run(job: Job) -> None:
    problem, regions, files = read_problem(job), job.read("region"), job.users_files("operators")
    space, text = problem.data.space, job.settings.get("target")
    observables = {name: located(text, files) for name, text in job.settings.get("observables", {}).items()}
    asked = question(
        space,
        target=located(text, files) if text else None,
        observables=observables,
        quantities=job.settings.get("quantities"),
    )
    result = conclude(
        problem,
        None if LEFT_OUT in regions.attrs else regions,
        job.pick(Settings),
        asked,
        credibility=job.settings["credibility"],
    )
    if "rho_true_real" in (data := job.read("data")):
        values = [each.value(complex_values(data, "rho_true")) for each in asked.quantities]
        result["true_value"] = variable("value at the true state of the simulation", values, "quantity")
    print(result.attrs["warnings"])
    job.write("region", result)
