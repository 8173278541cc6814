"""result.nc: the regions of an experiment, with all that `inregion.certify` adds to them."""

from inregion.analysis.conclusions import conclude
from inregion.quantities.standard import check_names, standard_quantities
from inregion.readers.operators.observables import read_observables
from inregion.readers.operators.targets import find_target
from inregion.settings import Settings
from inregion.stages.job import Job, located
from inregion.stages.problem import LEFT_OUT, read_problem
from inregion.storage.variables import complex_values, variable


def run(job: Job) -> None:
    problem, regions, files = read_problem(job), job.read("region"), job.users_files("operators")
    space, text = problem.data.space, job.settings.get("target")
    check_names(job.settings.get("quantities", []), space)
    target = find_target(located(text, files), space) if text else None
    observables = {name: located(text, files) for name, text in job.settings.get("observables", {}).items()}
    asked = list(read_observables(observables, space).values())
    result = conclude(
        problem,
        None if LEFT_OUT in regions.attrs else regions,
        job.pick(Settings),
        target=target,
        asked=asked,
        credibility=job.settings["credibility"],
    )
    if "rho_true_real" in (data := job.read("data")):
        quantities = [*standard_quantities(space, target.state if target else None), *asked]
        values = [each.value(complex_values(data, "rho_true")) for each in quantities]
        result["true_value"] = variable("value at the true state of the simulation", values, "quantity")
    print(result.attrs["warnings"])
    job.write("region", result)
