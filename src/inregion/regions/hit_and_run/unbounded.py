"""Chains of the whole posterior and of the whole prior. Their factors are in the eigenbasis of ρ_ML."""

import numpy as np

from inregion.estimation.problem import Problem
from inregion.regions.hit_and_run.factor_chains import FactorChains
from inregion.regions.hit_and_run.interior import pull_inside
from inregion.regions.hit_and_run.kernels.factor_walk import POSTERIOR
from inregion.regions.hit_and_run.metropolis import factor_chains
from inregion.regions.hit_and_run.problem import written_out


def posterior_chains(problem: Problem, rng: np.random.Generator) -> FactorChains:
    return _warmed_up(problem, POSTERIOR, rng)


def prior_chains(problem: Problem, rng: np.random.Generator) -> FactorChains:
    return _warmed_up(problem, np.inf, rng)


def _warmed_up(problem: Problem, level: float, rng: np.random.Generator) -> FactorChains:
    typical_drop = np.array([problem.dimension**2 / 2])
    start = pull_inside(problem.drop, problem.ml_state, problem.ml_state, typical_drop)[0]
    chains = factor_chains(written_out(problem), level, start, rng)
    chains.warm_up()
    chains.warm_up()  # the start is rougher than an interior point
    return chains
