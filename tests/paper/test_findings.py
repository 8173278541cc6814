"""What figures 11, 14, 15 and S4 claim."""

import numpy as np
import pytest
from agreement import LIMIT
from corner import corner_problem
from scipy.stats import chi2

from benchmarks.cases import problem_of, random_case
from inregion.data.stored import data_from_dataset
from inregion.paper.simulation.design import Design
from inregion.paper.simulation.experiment import simulate
from inregion.paper.studies import hops, mixing
from inregion.paper.studies.densities import BINS, MARGIN, cell_probabilities, projected_densities
from inregion.paper.studies.frame import fisher_axes
from inregion.paper.theory.clearance import clear_drop
from inregion.paper.theory.ellipsoid import drop_of_credibility
from inregion.regions.hit_and_run.ellipsoid_chain import EllipsoidChain
from inregion.regions.hit_and_run.factor_chains import FactorChains
from inregion.spaces.basis import state_of_factor

LEVEL, THINNING = 3.0, 30


def simulated(*arguments, **keys):
    return problem_of(data_from_dataset(simulate(Design(*arguments, **keys), 1, "study")))


def offsets_by(method, problem):
    rng = np.random.default_rng(0)
    if method == "paper":
        return EllipsoidChain(problem, LEVEL, problem.ml_state, rng).advance(20_000, THINNING)[0]
    chains = FactorChains(problem, LEVEL, problem.ml_state, rng)
    chains.warm_up()
    return problem.offsets(state_of_factor(chains.advance(5000, THINNING).factors)).reshape(-1, 3)


def fits(counts, probabilities):
    """Pearson's test on blocks of 4 × 4 cells."""
    seen, expected = (
        each.reshape(11, 4, 11, 4).sum(axis=(1, 3)) for each in (counts, probabilities * counts.sum())
    )
    full = expected > 20
    return chi2.sf(((seen - expected)[full] ** 2 / expected[full]).sum(), full.sum()) > 1e-4


@pytest.mark.parametrize("method", ["paper", "exact"])
@pytest.mark.parametrize("prior", ["uniform", "gaussian"])
def test_both_samplers_give_the_projected_densities(method, prior):
    data = random_case(2, 1e6)  # where the true region is the ellipsoid
    problem = problem_of(data, prior, 3.0)
    information, axes = fisher_axes(problem)
    scaled = offsets_by(method, problem) @ axes[:, :2] * np.sqrt(information[:2] / (2 * LEVEL))
    counts = np.histogram2d(*scaled.T, np.linspace(-MARGIN, MARGIN, BINS + 1))[0]
    assert fits(counts, cell_probabilities(problem, LEVEL))
    # As printed, the Gaussian prior's variance along a line is 1/(e·F·e), whatever its scale.
    assert not fits(counts, cell_probabilities(problem_of(data, "gaussian", 1.0), LEVEL))


def test_stored_densities_are_normalised_and_nearer_their_own_theory():
    problem = problem_of(random_case(2, 1e4))
    densities = projected_densities(problem.data, problem.estimate, 3.0, 200_000, 0, "qubit")
    area = float(densities["x"].diff("x")[0] * densities["y"].diff("y")[0])
    sampled, theory = area * densities["sampled"].values, area * densities["theory"].values
    np.testing.assert_allclose([sampled.sum(axis=(1, 2)), theory.sum(axis=(1, 2))], 1)
    assert np.all(
        np.abs(sampled - theory).sum(axis=(1, 2)) < np.abs(sampled - theory[::-1]).sum(axis=(1, 2)) / 2
    )


@pytest.mark.parametrize(("copies_per_outcome", "rank"), [(12.5, 1), (1e6, 1), (3, 2)])
def test_the_theory_of_a_cut_region_allows_for_the_cut(copies_per_outcome, rank):
    problem = simulated(2, 6, copies_per_outcome, rank=rank)
    study = projected_densities(problem.data, problem.estimate, 1.0, 400_000, 0, "cut")
    assert study["cut"]
    marginals = study[["sampled", "theory"]].sum("y") * float(study["y"].diff("y")[0])
    sampled, theory, errors = (x.values for x in (*marginals.values(), study["marginal_se"]))
    np.testing.assert_allclose(sampled.sum(axis=1) * float(study["x"].diff("x")[0]), 1, atol=1e-3)
    full = (theory > 0.05 * theory.max()).all(axis=0)

    def misfit(expected):
        return np.sqrt(np.mean(((sampled - expected)[:, full] / errors[:, full]) ** 2))

    # Neighbouring strips err together, so the root mean square of the z-scores scatters widely about 1.
    assert 0.4 < misfit(theory) < 2 < misfit(theory[::-1])
    whole = cell_probabilities(problem, -float(study["log_lambda"])).sum(axis=1)
    assert misfit(whole * theory[0].sum()) > 4


def test_regions_first_touch_the_boundary_at_the_clear_drop():
    problem = simulated(2, 6, 50, rank=2)  # few enough copies for the random pure states to resolve
    pure = state_of_factor(np.random.default_rng(0).normal(size=(100_000, 2, 1, 2)) @ [1, 1j])
    gaussian, true = problem.gaussian_drop(pure).min(), problem.drop(pure).min()
    assert 0.97 * min(gaussian, true) - 0.02 < clear_drop(problem) <= gaussian
    assert clear_drop(corner_problem()) == 0


@pytest.mark.slow
def test_a_stuck_corner_walk_leaves_the_interior_to_the_search(monkeypatch):
    for name, value in (("MAX_STEPS", 2000), ("REPEATS", 5), ("POSTERIOR_SWEEPS", 100)):
        monkeypatch.setattr(hops, name, value)
    study = hops.compare_starts(simulated(6, 72, 500, rank=1), 10_000, 0, "stuck")
    assert all(np.isfinite(values).all() for values in study.values())
    assert study["searched"] == 5 and study["wait"].sel(start="corner") >= 2000
    assert (study["mean_hop"].sel(start="interior") > 0).all()
    assert ((study["counts"] > 0).sum(["x_cell", "y_cell"]) > 500).all()


def test_the_credibility_of_the_walks_region_is_sampled(monkeypatch):
    monkeypatch.setattr(hops, "REPEATS", 2)
    for problem, is_ellipsoid in ((problem_of(random_case(2, 1e6)), True), (corner_problem(), False)):
        study = hops.compare_starts(problem, 10_000, 0, "study")
        assert (
            abs(study["credibility"] - hops.CREDIBILITY) < LIMIT * study["credibility_se"]
        ) == is_ellipsoid


def test_the_steps_for_a_sample_explain_the_scatter_of_means():
    problem = simulated(3, 27, 500, clear_at=0.999)
    study = mixing.measure_mixing(problem, 0, "study").sel(sampler="paper")
    level, rng = drop_of_credibility(3, mixing.CREDIBILITY), np.random.default_rng(0)
    offsets = EllipsoidChain(problem, level, problem.ml_state, rng).advance(200_000, 2)[0]
    widest = (offsets @ fisher_axes(problem)[1][:, 0]).reshape(200, -1)
    steps = 2 * widest.shape[1] * widest.mean(axis=1).var() / widest.var()
    # 200 means give 10%, and so many effective samples about 15%. The slowest quantity may be another.
    assert study["converged"] and 0.5 < study["steps_per_sample"] / steps < 2.2


def test_a_chain_that_is_too_slow_is_not_called_measured(monkeypatch):
    monkeypatch.setattr(mixing, "MOST_WORK", 1e5)
    assert mixing.measure_mixing(corner_problem(), 0, "corner")["converged"].values.tolist() == [0, 1]


@pytest.mark.parametrize("prior", ["uniform", "gaussian"])
def test_a_corner_start_waits_and_an_interior_one_moves_at_once(monkeypatch, prior):
    monkeypatch.setattr(hops, "REPEATS", 30)
    study = hops.compare_starts(corner_problem(prior), 10_000, 0, "corner")
    assert study["wait"].sel(start="corner") > 100 > study["wait"].sel(start="interior")
    assert (study["counts"].sum(["x_cell", "y_cell"]) == 10_000).all()
    assert (abs(study["track_hop"] / study["mean_hop"] - 1) < 0.15).all()


@pytest.mark.slow
def test_a_corner_start_hops_less_than_an_interior_one(monkeypatch):
    # The gain is twice as large over the first 30 hops as over 100, and even so it needs many walks.
    monkeypatch.setattr(hops, "SHOWN", 30)
    monkeypatch.setattr(hops, "REPEATS", 1200)
    study = hops.compare_starts(corner_problem(), 10_000, 0, "corner")
    gain = study["mean_hop"].sel(start="interior") - study["mean_hop"].sel(start="corner")
    assert (gain > LIMIT * np.sqrt((study["mean_hop_se"] ** 2).sum("start"))).all()
