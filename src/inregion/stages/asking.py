"""What the two stages that write result.nc have in common."""

from collections.abc import Sequence
from typing import Any

import xarray as xr

from inregion.quantities.base import Quantity
from inregion.stages.job import Job, located
from inregion.storage.variables import complex_values, variable


def question_keywords(job: Job) -> dict[str, Any]:
    """Those of `question`, with the paths of the files that they name."""
    files, given = job.users_files("operators"), job.settings
    return {
        **{key: located(given[key], files) for key in ("target", "gate") if key in given},
        **{key: given[key] for key in ("quantities", "cut") if key in given},
        "observables": {name: located(text, files) for name, text in given.get("observables", {}).items()},
    }


def write_result(job: Job, result: xr.Dataset, data: xr.Dataset, asked: Sequence[Quantity]) -> xr.Dataset:
    """That of a simulation also gets the true values."""
    if "rho_true_real" in data:
        values = [each.value(complex_values(data, "rho_true")) for each in asked]
        result["true_value"] = variable("value at the true state of the simulation", values, "quantity")
    print(result.attrs["warnings"])
    return job.write("region", result)
