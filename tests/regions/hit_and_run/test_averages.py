"""One harness for both samplers: region averages against rejection sampling, each with a negative control."""

from dataclasses import replace

import numpy as np
import pytest
from agreement import agrees, mean_and_error

from benchmarks.cases import ghz_case, paper_case, problem_of, random_case, unknown_rate
from inregion.data.model import CountData, projectors
from inregion.paper.simulation.measurements import measured
from inregion.priors.base import UNIFORM, Gaussian
from inregion.regions.hit_and_run import axes
from inregion.regions.hit_and_run.averages import exact_averages, paper_averages
from inregion.regions.hit_and_run.controls import in_chart, slack_and_controls
from inregion.regions.hit_and_run.factor_chains import FactorChains
from inregion.regions.hit_and_run.interior import pull_inside
from inregion.regions.hit_and_run.unbounded import posterior_chains
from inregion.regions.sampling.statistics import summarise
from inregion.spaces.basis import state_of_factor
from inregion.spaces.distances import distances
from inregion.spaces.random import complex_normal, random_states


def drop_of(problem, method):
    return problem.drop if method == "exact" else problem.gaussian_drop


def start_of(problem, method, level):
    return pull_inside(drop_of(problem, method), problem.ml_state, problem.ml_state, np.array([level]))[0]


def sampled(problem, method, level):
    arguments = (problem, level, start_of(problem, method, level), np.random.default_rng(0))
    if method == "exact":
        return exact_averages(*arguments, np.full(4, 0.005), (20_000, 10**7)).summary
    return paper_averages(*arguments, 400_000).summary


def by_rejection(problem, method, level, draws=200_000):
    rng = np.random.default_rng(1)
    states = random_states(rng, draws, problem.dimension)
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
    other_prior = replace(problem, prior=UNIFORM if prior == "gaussian" else Gaussian(1.0))
    mean, error = by_rejection(other_prior, method, level)
    assert not agrees(summary.mean, mean, np.hypot(summary.error, error))


def uneven(dimension, prior="uniform", shots=(8, 1500)):
    """Random bases, of which the first has many more shots."""
    rng = np.random.default_rng(0)
    bases = np.linalg.qr(complex_normal(rng, dimension + 3, dimension, dimension))[0]
    setting = np.arange(dimension + 3).repeat(dimension)
    design = CountData(projectors(bases.swapaxes(1, 2).reshape(-1, dimension)), 0.0 * setting, setting)
    state = random_states(rng, 1, dimension)[0]
    few, many = (measured(rng, design, state, each).counts for each in shots)
    return problem_of(design.changed(counts=np.where(setting == 0, many, few)), prior, 2.0)


@pytest.mark.slow
@pytest.mark.parametrize("prior", ["uniform", "gaussian"])
@pytest.mark.parametrize(("dimension", "level"), [(2, 3.0), (3, 12.0)])
def test_with_straight_lines_regions_match_rejection_sampling(prior, dimension, level):
    problem = uneven(dimension, prior)
    assert axes.needs_axes(problem)
    summary, (mean, error) = sampled(problem, "exact", level), by_rejection(problem, "exact", level, 10**6)
    assert summary.converged
    assert agrees(summary.mean, mean, np.hypot(summary.error, error))
    mean, error = by_rejection(problem, "exact", 1.3 * level, 10**6)
    assert not agrees(summary.mean, mean, np.hypot(summary.error, error))


@pytest.mark.slow
def test_with_straight_lines_the_posterior_matches_weighted_draws():
    problem = uneven(2)
    found = summarise(posterior_chains(problem, np.random.default_rng(0)).advance(10_000, 2).drops[..., None])
    drops = problem.drop(random_states(np.random.default_rng(1), 10**6, 2))

    def matches(beta):
        weights = np.exp(-beta * drops) / np.exp(-beta * drops).sum()
        mean = weights @ drops
        return agrees(found.mean, mean, np.hypot(found.error, np.linalg.norm(weights * (drops - mean))))

    assert matches(1)
    assert not matches(1.1)


@pytest.mark.slow
def test_straight_lines_mix_a_thin_region_in_far_fewer_steps(monkeypatch):
    problem = uneven(2, shots=(20, 20_000))

    def effective_samples():
        arguments = (problem, 3.0, start_of(problem, "exact", 3.0), np.random.default_rng(0))
        return exact_averages(*arguments, np.ones(4), (400_000, 400_000)).summary.effective_samples.min()

    with_them = effective_samples()
    monkeypatch.setattr("inregion.regions.hit_and_run.factor_chains.needs_axes", lambda problem: False)
    assert with_them > 5 * effective_samples()


def test_even_measurements_need_no_straight_lines_however_pure_the_state():
    assert not axes.needs_axes(problem_of(ghz_case(2, 10**8)))
    assert not axes.needs_axes(problem_of(unknown_rate()))
    assert axes.needs_axes(uneven(2))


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
