"""One chain of the paper's sampler."""

import time

import numpy as np

from inregion.arrays import Array
from inregion.regions.hit_and_run.kernels.ellipsoid_walk import Ellipsoid, walk
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.regions.sampling.compiled import entry_point
from inregion.spaces.basis import basis_diagonals, to_traceless


class EllipsoidChain:
    """Samples the states whose Gaussian drop is at most `level`, from the state `start`."""

    def __init__(self, problem: DenseProblem, level: float, start: Array, rng: np.random.Generator) -> None:
        if problem.gaussian_drop(start) > level or np.linalg.eigvalsh(start)[0] < -1e-12:
            raise ValueError("the start of the walk lies outside the region, where lines have no chord")
        self.problem, self.rng = problem, rng
        diagonals = basis_diagonals(problem.dimension)
        self.region = Ellipsoid(
            problem.fisher, problem.gradient, diagonals, float(level), problem.prior_strength
        )
        self.offset = problem.offsets(start)
        self.kernel_seconds = 0.0
        self.advance(0, 1)  # loading the machine code is not sampling
        self.kernel_seconds = 0.0

    def advance(self, count: int, steps_per_record: int) -> tuple[Array, Array]:
        """Snapshots (count, d) of r − r_ML, and the mean drop (count,) of the steps that led to each."""
        offsets, mean_drops = np.empty((count, len(self.offset))), np.zeros(count)
        state = self.states(self.offset)
        started = time.thread_time()
        entry_point(walk)(self.region, self.rng, steps_per_record, self.offset, state, offsets, mean_drops)
        self.kernel_seconds += time.thread_time() - started
        return offsets, mean_drops

    def states(self, offsets: Array) -> Array:
        return self.problem.ml_state + to_traceless(offsets)
