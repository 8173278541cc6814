"""One harness for both samplers: region averages against rejection sampling, each with a negative control."""

from dataclasses import replace

import numpy as np
import pytest
from agreement import agrees, mean_and_error

from benchmarks.cases import paper_case, problem_of, random_case
from inregion.sampling.averages import exact_averages, paper_averages
from inregion.sampling.controls import in_chart, slack_and_controls
from inregion.sampling.factor_chains import FactorChains
from inregion.sampling.interior import pull_inside
from inregion.sampling.statistics import summarise
from inregion.states.basis import state_of_factor
from inregion.states.distances import distances
from inregion.states.random import random_states


def drop_of(problem, method):
    return problem.drop if method == "exact" else problem.gaussian_drop


def start_of(problem, method, level):
    return pull_inside(drop_of(problem, method), problem.ml_state, problem.ml_state, np.array([level]))[0]


def sampled(problem, method, level):
    arguments = (problem, level, start_of(problem, method, level), np.random.default_rng(0))
    if method == "exact":
        return exact_averages(*arguments, np.full(4, 0.005), (20_000, 10**7)).summary
    return paper_averages(*arguments, 400_000).summary


def by_rejection(problem, method, level):
    rng = np.random.default_rng(1)
    states = random_states(rng, 200_000, problem.dimension)
    offsets, drops = problem.offsets(states), drop_of(problem, method)(states)
    exponent = problem.prior_strength * ((offsets @ problem.fisher) * offsets).sum(axis=1) / 2
    kept = (drops <= level) & (exponent <= rng.standard_exponential(len(states)))
    return mean_and_error(
        np.column_stack([level - drops[kept], distances(states[kept], problem.estimate.eigenvalues)])
    )


@pytest.mark.parametrize("method", ["exact", "paper"])
@pytest.mark.parametrize("prior", ["uniform", "gaussian"])
@pytest.mark.parametrize(("dimension", "copies", "level"), [(2, 20, 3.0), (3, 20, 7.0)])
def test_region_averages_match_rejection_sampling(method, prior, dimension, copies, level):
    problem = problem_of(random_case(dimension, copies, rank=1), prior, 1.0)
    summary, (mean, error) = sampled(problem, method, level), by_rejection(problem, method, level)
    assert summary.converged
    assert agrees(summary.mean, mean, np.hypot(summary.error, error))
    other_prior = replace(problem, prior="uniform" if prior == "gaussian" else "gaussian")
    mean, error = by_rejection(other_prior, method, level)
    assert not agrees(summary.mean, mean, np.hypot(summary.error, error))


@pytest.mark.parametrize("prior", ["uniform", "gaussian"])
def test_control_variates_have_a_mean_of_zero(prior):
    problem = problem_of(paper_case(4), prior, 2.0)
    chains = FactorChains(problem, 10.0, start_of(problem, "exact", 10.0), np.random.default_rng(2))
    centre = in_chart(chains.warm_up().factors).mean(axis=(0, 1))
    factors = chains.advance(5000, 2).factors.reshape(-1, 4, 4)

    def vanish(level):
        controls = slack_and_controls(problem, level, factors, state_of_factor(factors), centre)[1]
        summary = summarise(controls.reshape(4, 5000, -1))
        return agrees(summary.mean, 0, summary.error)

    assert vanish(10.0)
    assert not vanish(10.2)


def test_effort_follows_the_wanted_error_up_to_the_cap():
    problem = problem_of(paper_case(3))

    def run(wanted, most):
        start = start_of(problem, "exact", 5.0)
        return exact_averages(
            problem, 5.0, start, np.random.default_rng(3), np.full(4, wanted), (20_000, most)
        )

    rough, fine, capped = run(0.05, 10**8), run(0.002, 10**8), run(0.002, 50_000)
    assert 20_000 <= rough.steps < capped.steps <= 50_000 < fine.steps
    assert (
        (fine.summary.error / fine.summary.mean).max()
        <= 0.002
        < (capped.summary.error / capped.summary.mean).max()
    )
