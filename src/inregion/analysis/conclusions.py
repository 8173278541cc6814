"""All that a result says beside its regions: the fit, the numbers to quote, the target and the posterior."""

from dataclasses import asdict
from typing import Any

import numpy as np
import xarray as xr
from threadpoolctl import threadpool_limits

from inregion.analysis.cautions import cautions
from inregion.arrays import Array
from inregion.data.span import dimensions_spanned
from inregion.error_bars.dataset import quantities
from inregion.errors import InputError
from inregion.estimation.fit import goodness_of_fit
from inregion.estimation.problem import Problem
from inregion.estimation.stored import ml_variables
from inregion.measurement.readout import ReadoutMeasurement
from inregion.progress import step
from inregion.quantities.properties import MEANINGS, properties
from inregion.readers.observables import read_observables
from inregion.readers.targets import Target, find_target
from inregion.regions.membership import membership, stated_region
from inregion.regions.posterior.summary import posterior_summary
from inregion.regions.reach import why_no_regions
from inregion.report.printable import printable
from inregion.seeds import generator
from inregion.settings import DEFAULT_CREDIBILITY, Settings
from inregion.storage.netcdf import stamped
from inregion.storage.variables import MATRIX, complex_parts, variable


def conclude(
    problem: Problem,
    regions: xr.Dataset | None,
    settings: Settings,
    *,
    target: Any = None,
    observables: Any = None,
    credibility: float = DEFAULT_CREDIBILITY,
    samples: int = 0,
    posterior: bool = True,
    cores: int = 1,
    progress: bool = False,
) -> xr.Dataset:
    """The whole result. `target` and `observables` are as `inregion.certify` takes them, or already read."""
    data = problem.data
    aim = target if target is None or isinstance(target, Target) else find_target(target, data.dimension)
    state, asked = aim.state if aim else None, read_observables(observables, data.dimension)
    spanned = dimensions_spanned(data)
    with threadpool_limits(1):  # BLAS in several threads would change the last digits
        with step("Testing the fit", progress):
            fit = goodness_of_fit(problem, generator(settings.seed, "fit"))
        with step("Finding the error bars", progress):
            quoted = quantities(
                data,
                problem.estimate,
                fit,
                target=state,
                observables=asked,
                credibility=credibility,
                seed=settings.seed,
            )
        _require_an_answer(quoted, spanned, data.dimension)
        result = _without_regions(problem, settings, fast=not posterior) if regions is None else regions
        result = result.assign(fit | _ml_properties(problem, state, quoted, spanned))
        result["region_credibility"] = variable(
            "level of the stated region and of the intervals", credibility
        )
        if aim:
            result = result.assign(complex_parts("target", "target state", aim.state, *MATRIX))
            result.attrs["target"] = printable(aim.name)
        if regions is not None:
            result = result.assign(stated_region(regions, credibility))
            result = result.assign(membership(problem, result, aim.state) if aim else {})
            if posterior:
                found = posterior_summary(
                    problem, regions, settings, state, credibility, samples, cores, progress
                )
                result = result.assign(found).assign_attrs(found.attrs)
    return result.assign(quoted).assign_attrs(
        quoted.attrs,
        dimensions_spanned=spanned,
        readout_calibrated=int(isinstance(data.measurement, ReadoutMeasurement)),
        source=printable(data.source),
        conventions_assumed="\n".join(map(printable, data.conventions)),
        warnings="\n".join(map(printable, cautions(data, spanned, fit))),
    )


def _require_an_answer(quoted: xr.Dataset, spanned: int, dimension: int) -> None:
    if spanned < dimension**2 and quoted["estimate"].isnull().all():
        raise InputError(
            f"the measurement is not informationally complete: it spans {spanned} of {dimension**2} "
            "dimensions, so different states would give the same counts. Add counts from further bases or "
            "projectors, or ask for a target or an observable that these counts determine"
        )


def _without_regions(problem: Problem, settings: Settings, fast: bool) -> xr.Dataset:
    reason = why_no_regions(problem.data, fast) or "Regions were not asked for."
    result = xr.Dataset(
        ml_variables(problem.estimate) | {"copies": variable("total of the counts", problem.data.copies)},
        attrs={
            "experiment": settings.experiment,
            "method": settings.method,
            "sampler": "none",
            "prior": problem.prior,
            "size_normalisation": "absolute",
            "dimension": problem.dimension,
            "outcomes": len(problem.data.counts),
            "regions_left_out": reason,
            "converged": 0,
            "verdict": reason,
        },
    )
    return stamped(result, "region", settings.seed, {**asdict(settings), "fast": fast})


def _ml_properties(
    problem: Problem, target: Array | None, quoted: xr.Dataset, spanned: int
) -> dict[str, xr.Variable]:
    """NaN where equally likely states would differ."""
    factor, variables = problem.estimate.basis * np.sqrt(problem.estimate.eigenvalues), {}
    for name, function in properties(problem.dimension, target).items():
        determined = spanned == problem.dimension**2 or quoted["estimate"].sel(quantity=name).notnull()
        value = function(factor) if determined else np.nan
        variables[f"{name}_ml"] = variable(f"of the ML state: {MEANINGS[name]}", value)
    return variables
