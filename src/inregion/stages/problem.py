"""The inputs that most stages start from."""

from collections.abc import Callable

import xarray as xr

from inregion.data.model import CountData
from inregion.data.stored import data_from_dataset
from inregion.errors import InputError
from inregion.estimation.estimate import Estimate
from inregion.estimation.stored import estimate_from_dataset
from inregion.priors.choice import find_prior
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.stages.job import Job

LEFT_OUT = "regions_left_out"  # the attribute that says why some counts have no regions


def read_fit(job: Job) -> tuple[CountData, Estimate]:
    """For the paper's figures, which have nothing to show without regions."""
    stored = job.read("estimate")
    if reason := stored.attrs.get(LEFT_OUT):
        raise InputError(f"{job.files['data'][0]} has no regions, so take it out of `figures`. {reason}")
    return data_from_dataset(job.read("data")), estimate_from_dataset(stored)


def read_problem(job: Job, fit: tuple[CountData, Estimate] | None = None) -> DenseProblem:
    fit = fit or (data_from_dataset(job.read("data")), estimate_from_dataset(job.read("estimate")))
    (given,) = job.users_files("log_prior") or [job.settings["prior"]]
    return DenseProblem(*fit, find_prior(given, fit[0].dimension, job.settings.get("prior_scale")))


def write_if_possible(job: Job, kind: str, compute: Callable[[DenseProblem], xr.Dataset]) -> None:
    """Jobs are planned before the counts are read. Where those allow no regions, a file just says why."""
    stored = job.read("estimate")
    if reason := stored.attrs.get(LEFT_OUT):
        job.users_files("log_prior")
        facts = {name: job.settings[name] for name in ("experiment", "prior")}
        job.write(kind, xr.Dataset(attrs={LEFT_OUT: reason, **facts}))
    else:
        fit = data_from_dataset(job.read("data")), estimate_from_dataset(stored)
        job.write(kind, compute(read_problem(job, fit)))
