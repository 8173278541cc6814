"""Region averages of one level, by either method, with their errors and diagnostics."""

from dataclasses import dataclass, replace

import numpy as np

from inregion.arrays import Array
from inregion.regions.hit_and_run.controls import in_chart, slack_and_controls
from inregion.regions.hit_and_run.factor_chains import CHAINS, WARM_UP, FactorChains
from inregion.regions.hit_and_run.metropolis import ellipsoid_chain, factor_chains
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.regions.sampling.statistics import Batches, Summary, regress_out, summarise
from inregion.spaces.basis import state_of_factor
from inregion.spaces.distances import distances

AVERAGED = 4  # u and the three capacities; then come their squares, then any control variates
DISCARDED = 8  # one part in this many, at the start of each chain, is warm-up
PAPER_STEPS_PER_RECORD = 10
CHUNK_ENTRIES = 2**17  # numbers held at once for a chunk of records, so that they stay in the cache


@dataclass(frozen=True)
class Averages:
    summary: Summary  # of u and the three capacities
    steps: int
    kernel_seconds: float


def exact_averages(
    problem: DenseProblem,
    level: float,
    start: Array,
    rng: np.random.Generator,
    wanted: Array,
    steps: tuple[int, int],
) -> Averages:
    """Run until the relative errors are `wanted` (4,), within the least and the most `steps`."""
    chains = factor_chains(problem, level, start, rng)
    centre = in_chart(chains.warm_up().factors).mean(axis=(0, 1))
    steps_per_record = chains.count * len(chains.schedule)
    goal = max(chains.fewest_records, -(-steps[0] // steps_per_record))
    most = max(goal, steps[1] // steps_per_record)
    batches, chunk = Batches(), _chunk(problem) * CHAINS // chains.count
    while True:  # the goal grows by a quarter or more each round, up to `most`
        while batches.records < goal:
            batches.add(_exact_records(problem, chains, min(chunk, goal - batches.records), centre))
        discarded = max(0, (sum(WARM_UP) + goal) // DISCARDED - sum(WARM_UP))  # beyond the tuning's sweeps
        summary = _summarise(batches.means[:, discarded // batches.size :])
        shortfall = summary.shortfall(wanted)
        if shortfall <= 1 or goal == most:
            return Averages(summary, goal * steps_per_record, chains.kernel_seconds)
        goal = min(most, int(goal * np.clip(1.1 * shortfall, 1.25, 4)))


def paper_averages(
    problem: DenseProblem, level: float, start: Array, rng: np.random.Generator, steps: int
) -> Averages:
    """One chain of a fixed length, as in the article. Its quarters stand in for separate chains."""
    chain = ellipsoid_chain(problem, level, start, rng)
    count, chunk = -(-steps // (CHAINS * PAPER_STEPS_PER_RECORD)), CHAINS * _chunk(problem)
    chain.advance(1, steps // DISCARDED)  # at D = 16 the slack of the start would otherwise double u
    quarters = [Batches() for _ in range(CHAINS)]
    for quarter in quarters:
        while quarter.records < count:
            offsets, drops = chain.advance(min(chunk, count - quarter.records), PAPER_STEPS_PER_RECORD)
            quarter.add(_with_squares(problem, level - drops, chain.states(offsets))[None])
    summary = _summarise(np.concatenate([quarter.means for quarter in quarters]))
    return Averages(summary, CHAINS * count * PAPER_STEPS_PER_RECORD, chain.kernel_seconds)


def _chunk(problem: DenseProblem) -> int:
    return max(16, CHUNK_ENTRIES // (CHAINS * max(len(problem.likelihood.weights), 8 * problem.dimension**2)))


def _exact_records(problem: DenseProblem, chains: FactorChains, count: int, centre: Array) -> Array:
    records = chains.advance(count, 1)
    factors = records.factors.reshape(-1, *centre.shape)
    states = state_of_factor(factors)
    if problem.prior.in_kernels:
        slack, controls = slack_and_controls(problem, chains.level, factors, states, centre)
    else:  # those controls need the prior's gradient
        slack, controls = chains.level - records.drops.ravel(), np.empty((len(states), 0))
    # The slack between snapshots has the same mean as at them, which makes one more control.
    between = chains.level - records.mean_drops.ravel() - slack
    return np.column_stack([_with_squares(problem, slack, states), controls, between]).reshape(
        chains.count, count, -1
    )


def _with_squares(problem: DenseProblem, slack: Array, states: Array) -> Array:
    values = np.column_stack([slack, distances(states, problem.estimate.eigenvalues)])
    return np.hstack([values, values**2])


def _summarise(batches: Array) -> Summary:
    values, squares, controls = np.split(batches, [AVERAGED, 2 * AVERAGED], axis=2)
    variance = (squares.mean(axis=(0, 1)) - values.mean(axis=(0, 1)) ** 2).clip(min=0)
    plain = summarise(values, variance)
    if not controls.size:
        return plain
    # With few batches a regression on many controls adds noise, so the last one alone is tried too.
    one, many = (summarise(regress_out(values, each)) for each in (controls[..., -1:], controls))
    better = many.error < one.error
    return replace(plain, mean=np.where(better, many.mean, one.mean), error=np.minimum(many.error, one.error))
