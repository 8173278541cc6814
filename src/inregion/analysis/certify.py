"""`inregion.certify`: the workflow's stages, in one process."""

from dataclasses import asdict, replace
from numbers import Integral
from typing import Any

import xarray as xr
from threadpoolctl import threadpool_limits

from inregion.analysis.conclusions import conclude
from inregion.analysis.examination import warn_the_caller
from inregion.analysis.question import question
from inregion.data.model import CountData
from inregion.errors import InputError
from inregion.estimation.estimate import estimate
from inregion.estimation.problem import Problem
from inregion.priors.choice import find_prior
from inregion.progress import step
from inregion.readers.load import load
from inregion.regions.fast import fast_region
from inregion.regions.lookup import check_credibility
from inregion.regions.posterior.summary import check_samples
from inregion.regions.reach import why_no_regions
from inregion.regions.routes import sampled_regions
from inregion.settings import DEFAULT_CREDIBILITY, Settings
from inregion.storage.netcdf import stamped


def certify(
    data: Any,
    *,
    seed: int = Settings.seed,
    cores: int = 1,
    method: str = Settings.method,
    sampler: str = "auto",
    prior: Any = Settings.prior,
    prior_scale: float | None = None,
    target_error: float = Settings.target_error,
    max_steps: int = Settings.max_steps,
    levels: int = Settings.levels,
    credibility: float = DEFAULT_CREDIBILITY,
    target: Any = None,
    gate: Any = None,
    observables: Any = None,
    quantities: Any = None,
    cut: Any = None,
    samples: int = 0,
    fast: bool = False,
    progress: bool = False,
) -> xr.Dataset:
    """Error bars, error regions and the goodness of fit of some counts: the dataset of region.nc.

    The numbers to quote are `estimate`, `error`, `lower` and `upper`, along `quantity`.

    data: what `inregion.load` returns, or anything that it takes.
    seed: the same seed gives the same numbers, whatever `cores`.
    method: "exact" on the true likelihood, or the article's own algorithm, "paper".
    sampler: "hit-and-run", "gradient", or "auto" for the faster one where it is valid.
    prior: of the regions and the posterior. "uniform", "bures", "jeffreys", "gaussian" (about the ML state,
        with the covariance `prior_scale` × F⁻¹, by default N F⁻¹), or your own: a function from a density
        matrix to its log density against the uniform prior, or a Python file that defines it as `log_prior`.
    target_error: the standard error of the credibility to reach, with at most `max_steps` steps in each
        of `levels` regions. The attributes `converged` and `verdict` say whether it was reached.
    credibility: of the stated region (`region_…`) and of the intervals.
    target: a state to compare with: a name such as "Bell", "GHZ" or "W", a ket such as "HH+iVV", a file, or
        an array.
    gate: for process tomography, the intended gate: a name such as "CZ" or "Rx(90)", a unitary or its file.
        It implies `process=True` of `inregion.load`.
    observables: by name, each a Pauli string, a sum such as "0.5*XX-0.5*YY", a Hermitian matrix or its file.
    quantities: further ones by name, such as ["chsh", "entropy"]. A dict gives them names of your own, and
        its values may be functions of a density matrix.
    cut: the subsystems on one side of the negativity's cut, numbered from 0; by default [0].
    samples: how many states of the posterior to keep, along `draw`.
    fast: Laplace's closed form for the regions, without capacities or a posterior. The error bars stay.

    Counts that no state explains, that are fractional or that are incomplete give a `UserWarning`.
    """
    settings = Settings(
        seed=seed,
        method=method,
        sampler=sampler,
        prior_scale=prior_scale,
        target_error=target_error,
        max_steps=max_steps,
        levels=levels,
    )
    _check_cores(cores)
    check_credibility(credibility)
    counts = load(data, process=gate is not None and not isinstance(data, CountData))
    belief = find_prior(prior, counts.dimension, prior_scale)
    if prior_scale is not None and not belief.takes_scale:
        raise InputError("prior_scale belongs to the Gaussian prior; choose that prior, or leave it out")
    settings = replace(settings, prior=belief.name)
    asked = question(
        counts.space, target=target, gate=gate, observables=observables, quantities=quantities, cut=cut
    )
    check_samples(samples, counts.dimension)
    if samples and fast:
        raise InputError("samples come from the posterior, which a fast run does not sample; leave one out")

    with threadpool_limits(1), step("Maximising the likelihood", progress):
        no_regions = why_no_regions(counts, fast)
        if samples and no_regions:
            raise InputError(f"samples come with the regions; leave them out. {no_regions}")
        problem = Problem(counts, estimate(counts), belief)
    result = conclude(
        problem,
        None if no_regions else certify_problem(problem, settings, cores, fast, progress),
        settings,
        asked,
        credibility=credibility,
        samples=samples,
        posterior=not fast,
        cores=cores,
        progress=progress,
    )
    warn_the_caller(result.attrs["warnings"].splitlines())
    return result


def certify_problem(
    problem: Problem, settings: Settings, cores: int = 1, fast: bool = False, progress: bool = False
) -> xr.Dataset:
    """The regions alone."""
    _check_cores(cores)
    # Levels run side by side, and BLAS in several threads would change the last digits.
    with threadpool_limits(1):
        result = (
            fast_region(problem, settings) if fast else sampled_regions(problem, settings, cores, progress)
        )
    return stamped(result, "region", settings.seed, {**asdict(settings), "fast": fast})


def _check_cores(cores: int) -> None:
    if not isinstance(cores, Integral) or cores < 1:
        raise InputError(f"cores is {cores!r}; give a whole number of 1 or more")
