"""`inregion.certify`: the workflow's stages, in one process."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from numbers import Integral
from typing import TYPE_CHECKING, Any

import xarray as xr
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from inregion.certification.fast import fast_region
from inregion.certification.region import region
from inregion.errors import InputError
from inregion.estimation.estimate import estimate
from inregion.estimation.problem import Problem
from inregion.readers.load import load
from inregion.settings import Settings
from inregion.storage.netcdf import stamped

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
    fast: bool = False,
    progress: bool = False,
) -> xr.Dataset:
    """Size, credibility and capacities of the error regions of some counts: the dataset of region.nc.

    data: what `inregion.load` returns, or anything that it takes.
    seed: the same seed gives the same numbers, whatever `cores`.
    method: "exact" on the true likelihood, or the article's own algorithm, "paper".
    prior: "uniform", or "gaussian" about the ML state with covariance `prior_scale` × F⁻¹ (default N F⁻¹).
    target_error: the standard error of the credibility to reach, with at most `max_steps` steps in each
        of `levels` regions. The attributes `converged` and `verdict` say whether it was reached.
    fast: Laplace's closed form instead of sampling.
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
    counts = load(data)
    with threadpool_limits(1):
        problem = Problem(counts, estimate(counts), prior, prior_scale)
    return certify_problem(problem, settings, cores, fast, progress)


def certify_problem(
    problem: Problem, settings: Settings, cores: int = 1, fast: bool = False, progress: bool = False
) -> xr.Dataset:
    if not isinstance(cores, Integral) or cores < 1:
        raise InputError(f"cores is {cores!r}; give a whole number of 1 or more")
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
