"""The posterior, by either sampler."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from inregion.arrays import Array
from inregion.estimation.problem import Problem
from inregion.regions.gradient.tempering import cooled_to_posterior
from inregion.regions.hit_and_run.factor_chains import CHAINS
from inregion.regions.hit_and_run.unbounded import posterior_chains
from inregion.regions.sampling.workers import Workers

STEPS_PER_CALL = 2**18  # the kernel cannot be interrupted, so it gets short stretches
HELD_ENTRIES = 2**21  # matrix elements of all of hit-and-run's records together, which bounds the memory
MOST_RECORDS = 4096  # of each chain

Observer = Callable[[Array], Array]  # of factors (..., D, D) in the eigenbasis of ρ_ML, of any norm


class PosteriorWalk(Protocol):
    """Warmed-up chains of the posterior. A move is a sweep or a trajectory."""

    steps_per_move: int  # of all chains together
    most_records: int  # that are worth holding, of each chain

    def records(self, count: int, moves_apart: int, observe: Observer) -> Array:
        """(chains, count, ...)."""
        ...


class HitAndRunWalk:
    def __init__(self, problem: Problem, rng: np.random.Generator, workers: Workers) -> None:
        self.chains, self.workers = posterior_chains(problem, rng), workers
        self.steps_per_move = len(self.chains.factors) * len(self.chains.schedule)
        self.most_records = min(
            MOST_RECORDS * CHAINS // self.chains.count, HELD_ENTRIES // self.chains.factors.size
        )

    def records(self, count: int, moves_apart: int, observe: Observer) -> Array:
        stretch, parts = max(1, STEPS_PER_CALL // (self.steps_per_move * moves_apart)), []
        for done in range(0, count, stretch):
            parts.append(observe(self.chains.advance(min(stretch, count - done), moves_apart).factors))
            self.workers.report(parts[-1].shape[1] * moves_apart * self.steps_per_move)
        return np.concatenate(parts, axis=1)


class GradientWalk:
    def __init__(self, problem: Problem, rng: np.random.Generator, workers: Workers) -> None:
        self.chains, self.workers = cooled_to_posterior(problem, rng, workers), workers
        self.steps_per_move = len(self.chains.factors) * self.chains.steps_per_trajectory
        # Its records are nearly independent, so fewer will do.
        self.most_records = int(np.clip(HELD_ENTRIES // self.chains.factors.size, 512, 1024))

    def records(self, count: int, moves_apart: int, observe: Observer) -> Array:
        first = observe(self.chains.factors)
        records = np.empty((len(first), count, *first.shape[1:]), first.dtype)

        def fill(chain: int) -> None:
            done = 0
            for draws in self.chains.advance(chain, count, moves_apart):
                records[chain, done : done + len(draws.drops)] = observe(draws.factors)
                done += len(draws.drops)

        self.workers.map(fill, range(len(records)))
        return records


WALKS: dict[str, Callable[[Problem, np.random.Generator, Workers], PosteriorWalk]] = {
    "hit-and-run": HitAndRunWalk,
    "gradient": GradientWalk,
}
