"""What figures 11, 14 and 15 claim."""

import numpy as np
import pytest
from agreement import LIMIT
from corner import corner_problem
from scipy.stats import chi2

from benchmarks.cases import problem_of, random_case
from inregion.paper.studies import hops
from inregion.paper.studies.densities import BINS, MARGIN, cell_probabilities, projected_densities
from inregion.paper.studies.frame import fisher_axes
from inregion.regions.hit_and_run.ellipsoid_chain import EllipsoidChain
from inregion.regions.hit_and_run.factor_chains import FactorChains
from inregion.spaces.basis import state_of_factor

LEVEL, THINNING = 3.0, 30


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


@pytest.mark.parametrize("prior", ["uniform", "gaussian"])
def test_a_corner_start_waits_and_an_interior_one_moves_at_once(monkeypatch, prior):
    monkeypatch.setattr(hops, "REPEATS", 30)
    study = hops.compare_starts(corner_problem(prior), 10_000, 0, "corner")
    assert study["wait"].sel(start="corner") > 100 > study["wait"].sel(start="interior")
    assert (study["counts"].sum(["x_cell", "y_cell"]) == 10_000).all()


@pytest.mark.slow
def test_a_corner_start_hops_less_than_an_interior_one(monkeypatch):
    # The gain is twice as large over the first 30 hops as over 100, and even so it needs many walks.
    monkeypatch.setattr(hops, "SHOWN", 30)
    monkeypatch.setattr(hops, "REPEATS", 1200)
    study = hops.compare_starts(corner_problem(), 10_000, 0, "corner")
    gain = study["mean_hop"].sel(start="interior") - study["mean_hop"].sel(start="corner")
    assert (gain > LIMIT * np.sqrt((study["mean_hop_se"] ** 2).sum("start"))).all()
