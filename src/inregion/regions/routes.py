"""From a problem to its regions, by whichever sampler suits it."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING

import xarray as xr
from tqdm import tqdm

from inregion.errors import InputError
from inregion.estimation.problem import Problem
from inregion.limits import MAX_DIMENSION, max_outcomes
from inregion.regions.region import region
from inregion.settings import Settings

if TYPE_CHECKING:
    from inregion.regions.hit_and_run.averages import Averages

GRADIENT_FROM_DIMENSION = 8  # below, the saddle point's own error nears the targets


def sampled_regions(
    problem: Problem, settings: Settings, cores: int = 1, progress: bool = False
) -> xr.Dataset:
    """The attribute `sampler` names the one that was used. The numbers do not depend on `cores`."""
    obstacle = _obstacle_to_hit_and_run(problem)
    if not problem.prior.in_kernels and (obstacle or settings.sampler == "gradient"):
        raise InputError(
            f"the {problem.prior.title} needs hit-and-run, since the gradient sampler takes only the uniform "
            f"and the Gaussian prior; {f'but {obstacle}' if obstacle else 'leave out the sampler'}"
        )
    if settings.method == "paper" or settings.sampler == "hit-and-run" or not problem.prior.in_kernels:
        if obstacle:
            raise InputError(f"{obstacle}; leave out the sampler and the method, or keep fewer qubits")
    elif settings.sampler == "gradient" or obstacle or problem.dimension >= GRADIENT_FROM_DIMENSION:
        may_give_up = settings.sampler == "auto" and not obstacle
        if (regions := _by_gradient(problem, settings, cores, progress, may_give_up, obstacle)) is not None:
            return regions.assign_attrs(sampler="gradient")
    return _by_hit_and_run(problem, settings, cores, progress).assign_attrs(sampler="hit-and-run")


def _obstacle_to_hit_and_run(problem: Problem) -> str:
    dimension, outcomes = problem.dimension, len(problem.data.counts)
    if dimension <= MAX_DIMENSION and outcomes <= max_outcomes(dimension):
        return ""
    return f"hit-and-run must write out every effect, and {outcomes:,} of dimension {dimension} are too large"


def _by_gradient(
    problem: Problem, settings: Settings, cores: int, progress: bool, may_give_up: bool, obstacle: str
) -> xr.Dataset | None:
    # The samplers are imported late, so that the closed form does not wait for Numba.
    from inregion.regions.gradient.tempered import TemperedRegions
    from inregion.regions.sampling.workers import working

    with working(cores, progress) as workers:
        tempered = TemperedRegions(problem, settings, workers)
        tempered.refine()
    if may_give_up and tempered.objection():
        return None
    return tempered.dataset("Certify fewer qubits." if obstacle else "Choose the sampler hit-and-run.")


def _by_hit_and_run(problem: Problem, settings: Settings, cores: int, progress: bool) -> xr.Dataset:
    from inregion.regions.hit_and_run.ladder import place_ladder
    from inregion.regions.hit_and_run.levels import sample_levels
    from inregion.regions.hit_and_run.problem import written_out
    from inregion.regions.hit_and_run.starts import interior_points

    problem = written_out(problem)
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
