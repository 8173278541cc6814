"""What a result holds about the posterior: means, intervals and, on request, states drawn from it."""

from collections.abc import Sequence
from numbers import Integral

import xarray as xr

from inregion.errors import InputError
from inregion.estimation.problem import Problem
from inregion.quantities.base import Quantity
from inregion.seeds import generator
from inregion.settings import Settings

MAX_SAMPLE_ENTRIES = 2**23  # matrix elements of all the samples together: 134 MB
MAX_SAMPLES = 1_000_000


def check_samples(samples: int, dimension: int) -> None:
    most = min(MAX_SAMPLES, MAX_SAMPLE_ENTRIES // dimension**2)
    if not isinstance(samples, Integral) or not 0 <= samples <= most:
        raise InputError(
            f"samples is {samples!r}; give a whole number from 0 to {most:,} at dimension {dimension}"
        )


def posterior_summary(
    problem: Problem,
    regions: xr.Dataset,
    settings: Settings,
    quantities: Sequence[Quantity],
    credibility: float,
    samples: int = 0,
    cores: int = 1,
    progress: bool = False,
) -> xr.Dataset:
    """By the sampler that made `regions`. Asking for `samples` changes no other number."""
    # These need Numba, which a run without a posterior should not wait for.
    from inregion.regions.posterior.intervals import posterior_intervals
    from inregion.regions.posterior.walks import WALKS
    from inregion.regions.sampling.workers import working

    check_samples(samples, problem.dimension)
    rng = generator(settings.seed, settings.prior, "posterior")
    with working(cores, progress) as workers:
        workers.announce("Intervals")
        walk = WALKS[regions.attrs.get("sampler", "hit-and-run")](problem, rng, workers)
        return posterior_intervals(problem, walk, quantities, credibility, settings.max_steps, samples)
