"""Both samplers under any prior: a block of moves under the uniform one, accepted with min(1, e^Δf)."""

import time

import numpy as np

from inregion.arrays import Array
from inregion.regions.hit_and_run.ellipsoid_chain import EllipsoidChain
from inregion.regions.hit_and_run.factor_chains import WIDTH_PER_JUMP, FactorChains, Records, as_parts
from inregion.regions.hit_and_run.kernels.factor_walk import Sweep
from inregion.regions.hit_and_run.kernels.proposals import propose
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.regions.sampling.compiled import entry_point
from inregion.spaces.basis import state_of_factor

MANY_CHAINS = 32  # they share the cost of calling Python, and show a prior with several peaks
WARM_UP = (1, 1, 2, 2, 4, 4, 8, 8, 16, 32)  # sweeps of each chain between tunings
ACCEPTANCE = 0.65  # the slack is read once a block, so shorter blocks than at 45% pay
FEWEST_BLOCKS = 3  # in a sweep, for the same reason
PAPER_TUNINGS, PAPER_TRIALS = 6, 50


def factor_chains(
    problem: DenseProblem, level: float, start: Array, rng: np.random.Generator
) -> FactorChains:
    return (FactorChains if problem.prior.in_kernels else MetropolisChains)(problem, level, start, rng)


def ellipsoid_chain(
    problem: DenseProblem, level: float, start: Array, rng: np.random.Generator
) -> EllipsoidChain:
    return (EllipsoidChain if problem.prior.in_kernels else MetropolisEllipsoid)(problem, level, start, rng)


class MetropolisChains(FactorChains):
    """A sweep is as many blocks as have the moves of one. A block has `reach` moves, or one short one."""

    count, fewest_records = MANY_CHAINS, 48

    def __init__(self, problem: DenseProblem, level: float, start: Array, rng: np.random.Generator) -> None:
        self.reach, self.accepted = np.inf, 0.0
        self.drops = np.full(self.count, problem.drop(start))
        super().__init__(problem, level, start, rng)
        self.moved = np.zeros((2, len(self.schedule)))

    def warm_up(self) -> Records:
        """The first time, the chains spread out under the uniform prior, so that they start apart."""
        if self.reach == np.inf:
            for sweeps in WARM_UP[:-2]:
                for _ in range(sweeps):
                    self._propose(self.factors, self.drops, len(self.schedule))
                self._tune_lines(self.factors)
            self.reach = float(self.problem.dimension)
        for sweeps in WARM_UP:
            records = self.advance(sweeps, 1)
            self._tune_lines(records.factors)
            self.reach = float(
                np.clip(self.reach * _growth(self.accepted), 1e-6, len(self.schedule) / FEWEST_BLOCKS)
            )
        return records

    def advance(self, count: int, sweeps_per_record: int) -> Records:
        factors = np.empty((self.count, count, *self.factors.shape[1:]), complex)
        drops, mean_drops = np.zeros((2, self.count, count))
        if not count:
            return Records(factors, drops, mean_drops)
        moves, density = max(1, round(self.reach)), self._log_density(self.factors)
        blocks, self.accepted = max(1, round(sweeps_per_record * len(self.schedule) / moves)), 0.0
        for record in range(count):
            for thresholds in self.rng.standard_exponential((blocks, self.count)):
                proposed, their_drops = self.factors.copy(), np.empty(self.count)
                self._propose(proposed, their_drops, moves)
                their_density = self._log_density(proposed)
                taken = density - their_density < thresholds
                np.copyto(self.factors, proposed, where=taken[:, None, None])
                np.copyto(self.drops, their_drops, where=taken)
                np.copyto(density, their_density, where=taken)
                mean_drops[:, record] += self.drops
                self.accepted += np.count_nonzero(taken) / (self.count * blocks * count)
            factors[:, record], drops[:, record] = self.factors, self.drops
        return Records(factors, drops, mean_drops / blocks)

    def _log_density(self, factors: Array) -> Array:
        states = state_of_factor(self.problem.estimate.basis @ factors)
        return self.problem.prior.log_density(states, self.problem.data)

    def _propose(self, factors: Array, drops: Array, moves: int) -> None:
        lines = Sweep(self.schedule, self.directions, self.widths * min(1.0, self.reach))
        kernel, started = entry_point(propose, f"proposals-{self.terms.kets.dtype.name}"), time.thread_time()
        kernel(
            self.terms, self.scratch, self.rng, self.level, lines, moves, as_parts(factors), drops, self.moved
        )
        self.kernel_seconds += time.thread_time() - started

    def _tune_lines(self, factors: Array) -> None:
        lengths, numbers = self.moved
        if self.reach >= 1:  # shortened moves say nothing of how wide the region is
            tuned = np.maximum(WIDTH_PER_JUMP * lengths / numbers.clip(min=1), 1e-12)
            self.widths = np.where(numbers > 0, tuned, self.widths)
        self.moved[:] = 0
        self._turn_lines(factors)


class MetropolisEllipsoid(EllipsoidChain):
    """Each of the paper's steps is reversible, and so is any number of them."""

    def __init__(self, problem: DenseProblem, level: float, start: Array, rng: np.random.Generator) -> None:
        self.block, self.accepted = 1.0, 0.0
        super().__init__(problem, level, start, rng)
        for _ in range(PAPER_TUNINGS):
            self.advance(PAPER_TRIALS, round(self.block))
            self.block = float(np.clip(self.block * _growth(self.accepted), 1, problem.dimension**2))

    def advance(self, count: int, steps_per_record: int) -> tuple[Array, Array]:
        offsets, mean_drops = np.empty((count, len(self.offset))), np.zeros(count)
        blocks = -(-steps_per_record // round(self.block))
        density, drop = self._log_density(), self.problem.gaussian_drop(self.states(self.offset))
        self.accepted = 0.0
        for record in range(count):
            for block in range(blocks):
                before = self.offset.copy()
                super().advance(1, (steps_per_record + block) // blocks)
                if density - (their_density := self._log_density()) < self.rng.standard_exponential():
                    density, drop = their_density, self.problem.gaussian_drop(self.states(self.offset))
                    self.accepted += 1 / (blocks * count)
                else:
                    self.offset = before
                mean_drops[record] += drop / blocks
            offsets[record] = self.offset
        return offsets, mean_drops

    def _log_density(self) -> float:
        state = self.problem.to_data_basis(self.states(self.offset))
        return float(self.problem.prior.log_density(state[None], self.problem.data)[0])


def _growth(accepted: float) -> float:
    """The factor for a block's length. Each further move lowers the acceptance by about the same share."""
    return float(np.clip(np.log(ACCEPTANCE) / np.log(np.clip(accepted, 0.01, 0.99)), 0.3, 3))
