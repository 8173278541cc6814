"""All that a result says beside its regions: the fit, the numbers to quote, the target and the posterior."""

from collections.abc import Sequence
from dataclasses import asdict
from itertools import compress
from typing import Any

import numpy as np
import xarray as xr
from threadpoolctl import threadpool_limits

from inregion.analysis.cautions import nothing_determined
from inregion.analysis.examination import examine
from inregion.analysis.gate_hints import gate_hints
from inregion.analysis.hints import target_hints
from inregion.analysis.outcome_names import outcome_names
from inregion.analysis.process_matrices import process_matrices
from inregion.analysis.question import Question
from inregion.analysis.verdicts import verdicts
from inregion.data.model import CountData
from inregion.data.span import dimensions_spanned
from inregion.data.stored import space_attributes
from inregion.error_bars.dataset import error_bars_dataset
from inregion.errors import InputError
from inregion.estimation.problem import Problem
from inregion.estimation.stored import ml_variables
from inregion.measurement.readout import ReadoutMeasurement
from inregion.progress import step
from inregion.quantities.base import Quantity
from inregion.quantities.fidelity import Fidelity
from inregion.quantities.gates.fidelities import ProcessFidelity
from inregion.regions.membership import membership, stated_region
from inregion.regions.posterior.summary import posterior_summary
from inregion.regions.reach import why_no_regions
from inregion.report.printable import printable
from inregion.settings import DEFAULT_CREDIBILITY, Settings
from inregion.storage.netcdf import stamped
from inregion.storage.variables import MATRIX, complex_parts, variable


def conclude(
    problem: Problem,
    regions: xr.Dataset | None,
    settings: Settings,
    question: Question,
    *,
    credibility: float = DEFAULT_CREDIBILITY,
    samples: int = 0,
    posterior: bool = True,
    cores: int = 1,
    progress: bool = False,
) -> xr.Dataset:
    """The whole result."""
    data, target, quantities = problem.data, question.target, question.quantities
    properties = [each for each in quantities if each.in_posterior]
    spanned = dimensions_spanned(data)
    with threadpool_limits(1):  # BLAS in several threads would change the last digits
        examined = examine(problem, settings.seed, progress)
        with step("Finding the error bars", progress):
            quoted = error_bars_dataset(examined.bars, quantities, credibility)
        _require_an_answer(quoted, data)
        hints = _hints(problem, quantities, quoted) if spanned == data.dimension**2 else []
        # Gathered first, because every `assign` copies and aligns the whole dataset.
        variables = examined.fit | outcome_names(data, examined.fit["counts_ml"].values)
        variables |= _ml_properties(problem, properties, quoted, spanned)
        variables |= process_matrices(examined.bars.estimator, target.state if target else None)
        variables |= _details(problem, quantities, quoted) | verdicts(quantities, quoted)
        variables["region_credibility"] = variable(
            "level of the stated region and of the intervals", credibility
        )
        variables |= complex_parts("target", "target state", target.state, *MATRIX) if target else {}
        variables |= {} if regions is None else stated_region(regions, credibility)
        result = _without_regions(problem, settings, fast=not posterior) if regions is None else regions
        result = result.assign(variables)
        if target:
            result.attrs["target"] = printable(target.name)
        if question.cut:
            result.attrs["cut"] = " ".join(map(str, question.cut))
        if regions is not None:
            if target:
                result = result.assign(membership(problem, result, target.state))
            if posterior:
                found = posterior_summary(
                    problem, regions, settings, properties, credibility, samples, cores, progress
                )
                result = result.assign(found).assign_attrs(found.attrs)
    return result.assign(quoted).assign_attrs(
        quoted.attrs | space_attributes(data),
        subsystems=" ".join(map(str, data.space.dims)),
        dimensions_spanned=spanned,
        readout_calibrated=int(isinstance(data.measurement, ReadoutMeasurement)),
        source=printable(data.source),
        conventions_assumed="\n".join(map(printable, data.conventions)),
        warnings="\n".join(map(printable, examined.warnings)),
        hints="\n".join(hints),
    )


def _details(problem: Problem, quantities: Sequence[Quantity], quoted: xr.Dataset) -> dict[str, xr.Variable]:
    """Of the quantities that the counts determine."""
    known = compress(quantities, quoted["estimate"].notnull().values)
    return {name: found for each in known for name, found in each.details(problem.estimate.state).items()}


def _hints(problem: Problem, quantities: Sequence[Quantity], quoted: xr.Dataset) -> list[str]:
    finders: dict[str, Any] = {Fidelity.name: target_hints, ProcessFidelity.name: gate_hints}
    return [
        hint
        for each, error in zip(quantities, quoted["error"].values, strict=True)
        if isinstance(each, Fidelity | ProcessFidelity) and each.name in finders
        for hint in finders[each.name](problem.data, problem.estimate.state, each, error)
    ]


def _require_an_answer(quoted: xr.Dataset, data: CountData) -> None:
    if dimensions_spanned(data) < data.dimension**2 and quoted["estimate"].isnull().all():
        raise InputError(nothing_determined(data, quoted["quantity"].values.tolist()))


def _without_regions(problem: Problem, settings: Settings, fast: bool) -> xr.Dataset:
    reason = why_no_regions(problem.data, fast) or "Regions were not asked for."
    result = xr.Dataset(
        ml_variables(problem.estimate) | {"copies": variable("total of the counts", problem.data.copies)},
        attrs={
            "experiment": settings.experiment,
            "method": settings.method,
            "sampler": "none",
            "prior": problem.prior.name,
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
    problem: Problem, properties: Sequence[Quantity], quoted: xr.Dataset, spanned: int
) -> dict[str, xr.Variable]:
    """NaN where equally likely states would differ."""
    factor, variables = problem.estimate.basis * np.sqrt(problem.estimate.eigenvalues), {}
    for each in properties:
        determined = spanned == problem.dimension**2 or quoted["estimate"].sel(quantity=each.name).notnull()
        value = each.of_factors(factor) if determined else np.nan
        variables[f"{each.name}_ml"] = variable(f"of the ML state: {each.meaning}", value)
    return variables
