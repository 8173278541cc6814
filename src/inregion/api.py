"""`inregion.certify`: the workflow's stages, in one process."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any

import numpy as np
import xarray as xr
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from inregion.arrays import Array
from inregion.certification.fast import fast_region
from inregion.certification.lookup import check_credibility
from inregion.certification.region import region
from inregion.errors import InputError
from inregion.estimation.estimate import estimate
from inregion.estimation.problem import Problem
from inregion.inference import DEFAULT_CREDIBILITY
from inregion.inference.cautions import CountsWarning, cautions
from inregion.inference.fit import goodness_of_fit
from inregion.inference.membership import membership, stated_region
from inregion.inference.properties import MEANINGS, properties
from inregion.inference.targets import find_target
from inregion.readers.load import load
from inregion.report.printable import printable
from inregion.seeds import generator
from inregion.settings import Settings
from inregion.storage.netcdf import stamped
from inregion.storage.variables import variable

if TYPE_CHECKING:
    from inregion.sampling.averages import Averages


def certify(
    data: Any,
    *,
    seed: int = Settings.seed,
    cores: int = 1,
    method: str = Settings.method,
    prior: str = Settings.prior,
    prior_scale: float | None = None,
    target_error: float = Settings.target_error,
    max_steps: int = Settings.max_steps,
    levels: int = Settings.levels,
    credibility: float = DEFAULT_CREDIBILITY,
    target: Any = None,
    fast: bool = False,
    progress: bool = False,
) -> xr.Dataset:
    """The error regions, posterior intervals and goodness of fit of some counts: the dataset of region.nc.

    data: what `inregion.load` returns, or anything that it takes.
    seed: the same seed gives the same numbers, whatever `cores`.
    method: "exact" on the true likelihood, or the article's own algorithm, "paper".
    prior: "uniform", or "gaussian" about the ML state with covariance `prior_scale` × F⁻¹ (default N F⁻¹).
    target_error: the standard error of the credibility to reach, with at most `max_steps` steps in each
        of `levels` regions. The attributes `converged` and `verdict` say whether it was reached.
    credibility: of the stated region (`region_…`) and of the intervals.
    target: a state to compare with: a name such as "Bell", "GHZ" or "W", a file, a ket or a density matrix.
    fast: Laplace's closed form instead of sampling, without capacities or intervals.

    Counts that no state explains, or that are fractional, give a `UserWarning`.
    """
    settings = Settings(
        seed=seed,
        method=method,
        prior=prior,
        prior_scale=prior_scale,
        target_error=target_error,
        max_steps=max_steps,
        levels=levels,
    )
    _check_cores(cores)
    if not isinstance(credibility, Real):
        raise InputError(f"credibility is {credibility!r}; give a number such as {DEFAULT_CREDIBILITY}")
    check_credibility(credibility)
    if prior_scale is not None and prior != "gaussian":
        raise InputError("prior_scale belongs to the Gaussian prior; choose that prior, or leave it out")
    counts = load(data)
    aim = None if target is None else find_target(target, counts.dimension)

    with threadpool_limits(1):
        problem = Problem(counts, estimate(counts), prior, prior_scale)
        fit = goodness_of_fit(problem, generator(settings.seed, "fit"))
        for message in cautions(counts, counts.dimension**2, fit):
            warnings.warn(message, CountsWarning, stacklevel=2)
        result = certify_problem(problem, settings, cores, fast, progress)
        result = result.assign(fit | stated_region(result, credibility), region_credibility=credibility)
        if aim:
            result = result.assign(membership(problem, result, aim.state))
            result.attrs["target"] = printable(aim.name)
        state = aim.state if aim else None
        result = result.assign(_ml_properties(problem, state))
        if not fast:
            intervals = _intervals(problem, settings, credibility, state, progress)
            result = result.assign(intervals).assign_attrs(intervals.attrs)
    return result.assign_attrs(
        source=printable(counts.source),
        conventions_assumed="\n".join(map(printable, counts.conventions)),
        warnings="\n".join(cautions(counts, counts.dimension**2, fit)),
    )


def certify_problem(
    problem: Problem, settings: Settings, cores: int = 1, fast: bool = False, progress: bool = False
) -> xr.Dataset:
    """The regions alone."""
    _check_cores(cores)
    # Levels run side by side, and BLAS in several threads would change the last digits.
    with threadpool_limits(1):
        result = fast_region(problem, settings) if fast else _sampled(problem, settings, cores, progress)
    return stamped(result, "region", settings.seed, {**asdict(settings), "fast": fast})


def _sampled(problem: Problem, settings: Settings, cores: int, progress: bool) -> xr.Dataset:
    # Imported here, so that the closed form does not wait for Numba.
    from inregion.certification.interior import interior_points
    from inregion.certification.ladder import place_ladder
    from inregion.certification.levels import sample_levels

    pool = ThreadPoolExecutor(cores)  # the kernels release the interpreter's lock
    bar = tqdm(total=settings.levels, desc="Sampling", unit="level", disable=not progress, leave=False)

    def in_threads(sample: "Callable[[int], Averages]", indices: Sequence[int]) -> "Iterator[Averages]":
        for result in pool.map(sample, indices):
            bar.update()
            yield result

    try:
        ladder = place_ladder(problem, settings)
        interior = interior_points(problem, ladder, settings)
        levels = sample_levels(problem, ladder, interior, settings, range(settings.levels), in_threads)
    finally:
        bar.close()
        pool.shutdown(wait=False, cancel_futures=True)
    return region(problem, ladder, [levels], settings)


def _ml_properties(problem: Problem, target: Array | None) -> dict[str, xr.Variable]:
    factor = problem.estimate.basis * np.sqrt(problem.estimate.eigenvalues)
    return {
        f"{name}_ml": variable(f"of the ML state: {MEANINGS[name]}", function(factor))
        for name, function in properties(problem.dimension, target).items()
    }


def _intervals(
    problem: Problem, settings: Settings, credibility: float, target: Array | None, progress: bool
) -> xr.Dataset:
    from inregion.inference.intervals import posterior_intervals  # needs Numba

    rng, wanted = generator(settings.seed, settings.prior, "posterior"), properties(problem.dimension, target)
    with tqdm(desc="Intervals", unit=" steps", unit_scale=True, disable=not progress, leave=False) as bar:
        return posterior_intervals(problem, wanted, credibility, rng, settings.max_steps, bar.update)


def _check_cores(cores: int) -> None:
    if not isinstance(cores, Integral) or cores < 1:
        raise InputError(f"cores is {cores!r}; give a whole number of 1 or more")
