"""From a problem to its regions, by whichever sampler suits it."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING

import xarray as xr
from tqdm import tqdm

from inregion.certification.region import region
from inregion.estimation.problem import Problem
from inregion.settings import Settings

if TYPE_CHECKING:
    from inregion.sampling.averages import Averages


def sampled_regions(
    problem: Problem, settings: Settings, cores: int = 1, progress: bool = False
) -> xr.Dataset:
    """The attribute `sampler` names the one that was used. The numbers do not depend on `cores`."""
    return _by_hit_and_run(problem, settings, cores, progress).assign_attrs(sampler="hit-and-run")


def _by_hit_and_run(problem: Problem, settings: Settings, cores: int, progress: bool) -> xr.Dataset:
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
