"""CPU time for the Hilbert-Schmidt distance, in a pure state's median region.

First the bare chains, for an independent sample. Then whole levels as the workflow runs them, with all three
distances and the control variates, for the same error of S_HS.
"""

import time
from collections.abc import Callable

import numpy as np

from benchmarks.cases import paper_case, problem_of
from benchmarks.tools import header, row, timed
from inregion.arrays import Array
from inregion.regions.hit_and_run.averages import exact_averages, paper_averages
from inregion.regions.hit_and_run.ellipsoid_chain import EllipsoidChain
from inregion.regions.hit_and_run.factor_chains import CHAINS, FactorChains
from inregion.regions.hit_and_run.interior import pull_inside, surface_points
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.regions.laplace import laplace
from inregion.regions.sampling.statistics import summarise
from inregion.spaces.basis import state_of_factor
from inregion.spaces.distances import hilbert_schmidt

SECONDS = {4: (3, 5), 8: (5, 30), 16: (20, 200)}  # for exact and for paper
LEVEL_STEPS = {4: 4 * 10**6, 8: 10**7}  # at D = 16, paper's error takes too long to measure

Sampler = tuple[Callable[[], Array], int]  # the next distances (chains, n), and the steps behind each


def start(problem: DenseProblem, level: float, drop: Callable[[Array], Array]) -> Array:
    levels = np.array([level])
    centre = surface_points(problem, levels, np.random.default_rng(0)).mean(axis=1)
    return pull_inside(drop, problem.ml_state, centre, levels)[0]


def exact(problem: DenseProblem, level: float) -> Sampler:
    chains = FactorChains(problem, level, start(problem, level, problem.drop), np.random.default_rng(1))
    chains.warm_up()

    def advance() -> Array:
        factors = chains.advance(2**14 // problem.dimension**2, 1).factors.reshape(
            -1, *problem.ml_state.shape
        )
        return hilbert_schmidt(state_of_factor(factors), problem.estimate.eigenvalues).reshape(CHAINS, -1)

    return advance, len(chains.schedule)


def paper(problem: DenseProblem, level: float) -> Sampler:
    chain = EllipsoidChain(
        problem, level, start(problem, level, problem.gaussian_drop), np.random.default_rng(1)
    )
    stride = problem.dimension**2  # far below the autocorrelation time, so that thinning loses nothing

    def advance() -> Array:
        return (chain.advance(2**16 // stride, stride)[0] ** 2).sum(axis=1)[None]

    return advance, stride


def measure(sampler: Sampler, seconds: float) -> tuple[float, float, float]:
    """Seconds a step, steps for an independent sample, and the number of those. Warm-up is not counted."""
    advance, stride = sampler

    def for_a_while(duration: float) -> Array:
        end, blocks = time.process_time() + duration, []
        while time.process_time() < end:
            blocks.append(advance())
        return np.hstack(blocks)

    for_a_while(seconds / 5)
    values, spent = timed(for_a_while, seconds)
    independent = float(summarise(values[..., None]).effective_samples[0])
    return spent / (values.size * stride), values.size * stride / independent, independent


def bare_chains() -> None:
    header("D", "method", "µs a step", "steps a sample", "ms a sample", "samples", "times exact's")
    for dimension, budgets in SECONDS.items():
        problem = problem_of(paper_case(dimension))
        level = laplace(problem).mean_drop
        results = {
            make.__name__: measure(make(problem, level), each)
            for make, each in zip((exact, paper), budgets, strict=True)
        }
        for method, (step, steps, samples) in results.items():
            ratio = step * steps / np.prod(results["exact"][:2])
            row(
                dimension,
                method,
                step * 1e6,
                f"{steps:,.0f}",
                step * steps * 1e3,
                f"{samples:,.0f}",
                f"{ratio:.0f}",
            )


def whole_levels() -> None:
    header("D", "method", "CPU s", "error of S_HS, %", "time to the same error")
    for dimension, steps in LEVEL_STEPS.items():
        problem, rng = problem_of(paper_case(dimension)), np.random.default_rng(1)
        level = laplace(problem).mean_drop
        inside, inside_ellipsoid = (
            start(problem, level, drop) for drop in (problem.drop, problem.gaussian_drop)
        )
        results = {
            "exact": timed(exact_averages, problem, level, inside, rng, np.ones(4), (steps, steps)),
            "paper": timed(paper_averages, problem, level, inside_ellipsoid, rng, steps),
        }
        work = {}
        for method, (averages, seconds) in results.items():
            error = averages.summary.error[1] / averages.summary.mean[1]
            work[method] = seconds * error**2
            row(dimension, method, seconds, 100 * error, f"{work[method] / work['exact']:,.0f}")


def run() -> None:
    bare_chains()
    print()
    whole_levels()
