"""Figure S4: the steps that each sampler takes for one independent sample of a region."""

from collections.abc import Callable

import numpy as np
import xarray as xr

from inregion.arrays import Array
from inregion.paper.studies.frame import fisher_axes, searched_start
from inregion.paper.theory.clearance import clear_drop
from inregion.paper.theory.complexity import mixing_steps, radius_ratios
from inregion.paper.theory.ellipsoid import drop_of_credibility
from inregion.regions.hit_and_run.axes import needs_axes
from inregion.regions.hit_and_run.ellipsoid_chain import EllipsoidChain
from inregion.regions.hit_and_run.factor_chains import CHAINS, FactorChains
from inregion.regions.hit_and_run.interior import pull_inside
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.regions.sampling.statistics import Summary, summarise
from inregion.seeds import generator
from inregion.spaces.basis import state_of_factor
from inregion.spaces.distances import distances
from inregion.storage.variables import variable

CREDIBILITY = 0.95  # of an ellipsoid at the same level
RECORDS = 1024  # of each chain, in one round
ENOUGH_SAMPLES = 400
MOST_WORK = 1.6e8  # steps × D² of one round

# From the moves between records to the states (chains, n, D, D), their drops (chains, n) and the steps made.
Round = Callable[[int], tuple[Array, Array, int]]


def measure_mixing(problem: DenseProblem, seed: int, name: str) -> xr.Dataset:
    """The autocorrelation time of the slowest of Δ, the three distances and the widest coordinate."""
    level = drop_of_credibility(problem.dimension, CREDIBILITY)
    rng = generator(seed, name, "mixing")
    start = searched_start(problem, level, rng)
    samplers = {"paper": _paper_rounds, "exact": _exact_rounds}
    found = [_until_measured(problem, rounds(problem, level, start, rng)) for rounds in samplers.values()]
    steps = np.array([count for _, count in found])
    samples = np.array([summary.effective_samples.min() for summary, _ in found])
    estimates = {
        f"estimate_{kind}": variable(
            f"the paper's order of the steps, for a region of {kind}", mixing_steps(problem.dimension, ratio)
        )
        for kind, ratio in radius_ratios(problem.dimension, problem.fisher).items()
    }
    return xr.Dataset(
        {
            "steps_per_sample": variable("steps for one independent sample", steps / samples, "sampler"),
            "effective_samples": variable(
                "independent samples from which it was measured", samples, "sampler"
            ),
            "converged": variable(
                "0 if the chain was too slow to measure, so that the steps are a lower bound",
                [int(summary.converged) for summary, _ in found],
                "sampler",
            ),
            **estimates,
            "cut": variable("1 if the boundary cuts the region", int(clear_drop(problem) <= level)),
            "log_lambda": variable("log of the likelihood ratio λ that bounds the region", -level),
        },
        coords={
            "sampler": variable("the method whose sampler it is", np.array(list(samplers), object), "sampler")
        },
        attrs={"experiment": name, "dimension": problem.dimension, "rank": problem.estimate.rank},
    )


def _until_measured(problem: DenseProblem, run: Round) -> tuple[Summary, int]:
    """Ever longer rounds, of which all but the last are warm-up."""
    widest, apart = fisher_axes(problem)[1][:, 0], 1
    while True:
        states, drops, steps = run(apart)
        flat = states.reshape(-1, *states.shape[-2:])
        values = [
            drops.ravel(),
            problem.offsets(flat) @ widest,
            distances(flat, problem.estimate.eigenvalues),
        ]
        summary = summarise(np.column_stack(values).reshape(*drops.shape, -1))
        samples, room = summary.effective_samples.min(), MOST_WORK / problem.dimension**2 / steps
        if (summary.converged and samples >= ENOUGH_SAMPLES) or room < 2:
            return summary, steps
        apart = int(apart * min(np.clip(1.5 * ENOUGH_SAMPLES / samples, 2, 16), room))


def _paper_rounds(problem: DenseProblem, level: float, start: Array, rng: np.random.Generator) -> Round:
    """One chain, whose quarters stand in for separate ones."""
    chain = EllipsoidChain(problem, level, start, rng)

    def run(apart: int) -> tuple[Array, Array, int]:
        states = chain.states(chain.advance(CHAINS * RECORDS, apart)[0].reshape(CHAINS, RECORDS, -1))
        return states, problem.gaussian_drop(states), CHAINS * RECORDS * apart

    return run


def _exact_rounds(problem: DenseProblem, level: float, start: Array, rng: np.random.Generator) -> Round:
    inside = pull_inside(problem.drop, problem.ml_state, start[None], np.array([level]))[0]
    chains = FactorChains(problem, level, inside, rng)
    chains.warm_up()
    sweep = len(chains.schedule) + len(problem.fisher) * needs_axes(problem)

    def run(apart: int) -> tuple[Array, Array, int]:
        records = chains.advance(RECORDS, apart)
        return state_of_factor(records.factors), records.drops, CHAINS * RECORDS * apart * sweep

    return run
