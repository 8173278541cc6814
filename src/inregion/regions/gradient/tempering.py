"""The means of Δ and of the distances under prior × L^β, at temperatures from the prior to the posterior.

Temperatures are evenly spaced in x = log(β + β₀), where β₀ is about where the likelihood begins to outweigh
the prior. On that scale all means vary smoothly, and the prior itself is an ordinary point.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inregion.arrays import Array
from inregion.estimation.problem import Problem
from inregion.regions.gradient.chains import CHAINS, GradientChains
from inregion.regions.gradient.stein import SteinControls
from inregion.regions.sampling.statistics import Batches, Summary, regress_out, summarise
from inregion.regions.sampling.workers import Workers
from inregion.spaces.basis import state_of_factor
from inregion.spaces.distances import distances

SPACING = 0.4  # in x, at most
FEWEST_STEPS = 10  # from prior to posterior, if resolvable: with five, the spline missed log Z by 1
FINER_BEYOND = 16  # the dimension; log Z grows as D², and so would the error of its spline
EARLY = 0.2  # β₀ with many counts, as a share of the prior's ⟨Δ⟩/Var Δ
PILOT_DRAWS = 48  # of each chain, under the prior
TAIL = 4.5  # standard deviations of the posterior's Δ that the temperatures cover on each side
AVERAGED = 4  # Δ and the three distances; then come their squares, then the control variates
PER_DRAW = 2  # trajectories
DISCARDED = 16  # one part in this many, at the start of each chain, is further warm-up
MOST_PER_ROUND = 4096  # draws of each chain, which bounds the memory


class Temperature:
    """The chains at one β, and the averages of their draws so far."""

    def __init__(self, chains: GradientChains) -> None:
        self.chains, self.batches = chains, Batches()
        self.controls = SteinControls(chains.problem, chains.settle().factors)
        self.summary: Summary
        self.drop_variance: float

    @property
    def steps(self) -> int:
        return int(self.chains.gradients.sum()) * self.chains.problem.dimension

    @property
    def steps_per_record(self) -> int:
        return CHAINS * PER_DRAW * self.chains.steps_per_trajectory

    def records(self, chain: int, count: int) -> Array:
        parts = []
        for draws in self.chains.advance(chain, count, PER_DRAW):
            away = distances(state_of_factor(draws.factors), self.chains.problem.estimate.eigenvalues)
            values = np.column_stack([draws.drops, away])
            parts.append(np.hstack([values, values**2, self.controls(draws.factors, draws.forces)]))
        return np.concatenate(parts)

    def summarise(self) -> None:
        kept = self.batches.means[:, self.batches.means.shape[1] // DISCARDED :]
        values, squares, controls = np.split(kept, [AVERAGED, 2 * AVERAGED], axis=2)
        variance = (squares.mean(axis=(0, 1)) - values.mean(axis=(0, 1)) ** 2).clip(min=0)
        # Control variates sharpen the means; whether the chains have mixed is judged without them.
        sharpened = summarise(regress_out(values, controls))
        self.summary = replace(summarise(values, variance), mean=sharpened.mean, error=sharpened.error)
        self.drop_variance = float(variance[0])


def extend(temperatures: Sequence[Temperature], goals: Sequence[int], workers: Workers) -> None:
    """Sample until each chain of each temperature has its goal of records."""
    pairs = list(zip(temperatures, goals, strict=True))
    workers.announce(
        "Sampling", sum((goal - each.batches.records) * each.steps_per_record for each, goal in pairs)
    )
    while behind := [
        (each, min(goal - each.batches.records, MOST_PER_ROUND))
        for each, goal in pairs
        if each.batches.records < goal
    ]:
        tasks = [(each, chain, count) for each, count in behind for chain in range(CHAINS)]
        records = workers.map(Temperature.records, *zip(*tasks, strict=True))
        for number, (each, _) in enumerate(behind):
            each.batches.add(np.array(records[CHAINS * number : CHAINS * (number + 1)]))
            each.summarise()


def cool(problem: Problem, rng: np.random.Generator, workers: Workers) -> tuple[float, list[GradientChains]]:
    """β₀, and warmed-up chains by ascending β. They include β = 1, and reach down to 0 or beyond."""
    chains, offset, spread = _at_prior(problem, rng, workers)
    span = np.log1p(1 / offset)
    widest = SPACING * min(1, FINER_BEYOND / problem.dimension) ** 0.25
    resolvable = min(widest, _reach(offset * spread) / 3)
    spacing = span / max(2, np.ceil(span / widest), min(FEWEST_STEPS, span // (resolvable / 2)))
    if spacing < resolvable / 2:  # the posterior is so near the prior that noise would swamp the slope
        spacing = resolvable
    lowest = _lowest_beta(problem)

    def beta(number: int) -> float:
        return float(1 + (1 + offset) * np.expm1(number * spacing))

    first = -int(np.ceil(span / spacing - 1e-9))
    ladder = []
    for number in range(first, 1):
        chains = chains.cooled(max(beta(number), lowest))
        ladder.append(chains)
    drops = chains.pilot(PILOT_DRAWS).drops
    beyond = int(np.ceil(_reach((1 + offset) * drops.std()) / spacing))
    for number in range(first - 1, -beyond - 1, -1):
        if beta(number) >= lowest:
            ladder.insert(0, ladder[0].cooled(beta(number)))
    # At least one more, so that the posterior is not the end of the curve; and six in all, for its spline.
    for number in range(1, max(beyond, 6 - len(ladder), 1) + 1):
        ladder.append(ladder[-1].cooled(beta(number)))
    return offset, ladder


def cooled_to_posterior(problem: Problem, rng: np.random.Generator, workers: Workers) -> GradientChains:
    chains, offset, _ = _at_prior(problem, rng, workers)
    count = int(np.ceil(np.log1p(1 / offset) / (1.5 * SPACING)))
    for beta in [*np.geomspace(offset, 1 + offset, count + 1)[1:-1] - offset, 1.0, 1.0]:
        chains = chains.cooled(beta)
    chains.settle()
    return chains


def _at_prior(
    problem: Problem, rng: np.random.Generator, workers: Workers
) -> tuple[GradientChains, float, float]:
    """Chains of the prior, β₀, and the standard deviation of their Δ."""
    chains = GradientChains(problem, rng, workers).cooled(0)
    if problem.prior_strength:  # a narrow Gaussian prior is itself approached by degrees
        mild = min(problem.prior_strength, 1 / problem.data.copies)
        count = int(np.ceil(np.log2(problem.prior_strength / mild)))
        for strength in np.geomspace(mild, problem.prior_strength, count + 1):
            chains = chains.cooled(0, strength)
    drops = chains.pilot(PILOT_DRAWS).drops
    # The best measured directions leave the prior well before the rest. But with few counts the posterior
    # is close to the prior, and its hot side needs room below β = 0.
    balance, early = drops.mean() / drops.var(), EARLY * min(1, FINER_BEYOND / problem.dimension)
    return chains, float(balance * (early + balance) / (1 + balance)), float(drops.std())


def _reach(spread: float) -> float:
    """How far x must move to shift the mean of Δ into its tail, where `spread` is that of (β + β₀) Δ."""
    return float(np.log1p(TAIL / spread))


def _lowest_beta(problem: Problem) -> float:
    """Below zero, L^β has poles where a seen outcome is impossible. Stay where the prior outweighs them."""
    return -max(problem.dimension / (4 * problem.data.counts.max()), problem.prior_strength / 4)
