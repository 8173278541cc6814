"""Regions by the gradient sampler, and the choice between the samplers."""

from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
from agreement import LIMIT, agrees
from scipy.integrate import cumulative_trapezoid
from scipy.special import gammainc, hyp1f1
from scipy.stats import chi2, gamma

from benchmarks.agreement import (
    GRADIENT,
    HIT_AND_RUN,
    differences,
    gaussian_limit,
    hard_cases,
    pauli_case,
    plain_shares,
    seed_estimates,
)
from benchmarks.cases import ghz_case, paper_case, problem_of, random_case
from benchmarks.error_bars import spread_over_error
from inregion import InputError, certify
from inregion.analysis.certify import certify_problem
from inregion.estimation.estimate import Estimate
from inregion.estimation.problem import Problem
from inregion.measurement.product import ProductMeasurement
from inregion.paper.simulation.measurements import pauli_measurement
from inregion.priors.base import Gaussian
from inregion.regions.gradient import tempered
from inregion.regions.gradient.saddle_point import SaddlePoint
from inregion.regions.hit_and_run.problem import DenseProblem
from inregion.regions.lookup import CAPACITIES, credible_region
from inregion.regions.posterior.summary import posterior_summary
from inregion.regions.sampling.workers import Workers
from inregion.spaces.random import random_states

ROUGH = replace(GRADIENT, target_error=0.01, levels=24)


def test_the_saddle_point_inverts_a_sum_of_two_gamma_variables():
    """Δ = Gamma(20, rate 0.01) + Gamma(15, rate 0.5) has a known density; the distance is Δ itself."""
    betas = np.geomspace(0.005, 3, 18) - 0.005
    means = 20 / (betas + 0.01) + 15 / (betas + 0.5)
    drops = np.geomspace(20, 2000, 12)
    found = SaddlePoint(betas, 0.005, means).levels(np.column_stack([means, means]), drops)

    t = np.geomspace(1, 2001, 20_000)
    density = gamma.pdf(t, 35, scale=100) * 50.0**15 * hyp1f1(15, 35, -0.49 * t)
    size, moment = (cumulative_trapezoid(each, t, initial=0) for each in (density, density * t))
    size, moment = (np.exp(np.interp(drops, t[1:], np.log(each[1:]))) for each in (size, moment))
    assert found.log_anchor - np.log(found.u) == pytest.approx(np.log(size), abs=0.01)
    assert found.u == pytest.approx(drops - moment / size, rel=0.003)
    assert found.capacities[:, 0] == pytest.approx(moment / size, rel=0.002)


def test_very_many_counts_give_the_gaussian_limit():
    problem, log_size, log_z = gaussian_limit(3, shots=1e5)
    found = certify_problem(problem, ROUGH)
    near = found.isel(level=found["credibility"].values < 0.999)
    drops = -near["log_lambda"].values
    assert found.attrs["converged"], found.attrs["verdict"]
    assert agrees(found["log_lambda_crit"], log_z, found["log_lambda_crit_se"])
    assert agrees(near["log_size"], log_size(drops), near["log_size_se"])
    assert agrees(near["credibility"], gammainc(31.5, drops), near["credibility_se"] + 1e-4)
    assert not agrees(near["credibility"], gammainc(32, drops), near["credibility_se"] + 1e-4)
    # In an ellipsoid tr (ρ − ρ_ML)² has the mean 2t tr F⁻¹/(d + 2).
    capacity = 2 * drops * (27 + 27 / 3 + 9 / 9) / (8 * 1e5) / 65
    assert agrees(near["capacity_hs"], capacity, near["capacity_hs_se"])
    assert not agrees(near["capacity_hs"], 1.06 * capacity, near["capacity_hs_se"])


@pytest.mark.parametrize("prior", ["uniform", "gaussian"])
def test_few_counts_match_weighted_draws_of_the_prior(prior):
    problem = problem_of(random_case(6, 12, rank=1, outcomes=48), prior)
    found = certify_problem(problem, replace(ROUGH, prior=prior))
    states = random_states(np.random.default_rng(0), 60_000, 6)
    drops, offsets = problem.drop(states), problem.offsets(states)
    priors = np.exp(-problem.prior_strength * ((offsets @ problem.curvature) * offsets).sum(axis=1) / 2)

    def matches(name, weights, transform):
        levels = found.isel(level=np.abs(found["credibility"].values - 0.6) < 0.39)
        inside, weights = drops[:, None] <= -levels["log_lambda"].values, weights / weights.sum()
        share = weights @ inside
        error = np.linalg.norm(weights[:, None] * (inside - share), axis=0)
        value, shifted = (transform(levels[name].values + each) for each in (0, levels[f"{name}_se"].values))
        return agrees(value, share, np.hypot(error, shifted - value))

    assert matches("log_size", priors, np.exp)
    assert matches("credibility", priors * np.exp(-drops), np.array)
    assert not matches("credibility", priors * np.exp(-0.7 * drops), np.array)


def test_products_are_never_written_out_and_cores_change_nothing(monkeypatch):
    problem = problem_of(ghz_case(3, 20, 0.1))
    problem = DenseProblem(problem.data.changed(effects=replace(problem.data.measurement)), problem.estimate)
    monkeypatch.delattr(ProductMeasurement, "_dense")
    settings = replace(ROUGH, sampler="auto")
    one, three = (certify_problem(problem, settings, cores) for cores in (1, 3))
    xr.testing.assert_identical(one, three)
    xr.testing.assert_identical(
        *(posterior_summary(problem, one, settings, [], 0.9, 5, cores) for cores in (1, 3))
    )
    assert (one.attrs["sampler"], one.attrs["converged"]) == ("gradient", 1)
    assert all("long_name" in each.attrs for each in one.variables.values())
    between = credible_region(one, float(one["credibility"][9]))
    for name in ("log_lambda", "log_size", *CAPACITIES):
        assert between[name][0] == pytest.approx(float(one[name][9]), rel=1e-6)


@pytest.mark.slow
def test_effort_follows_the_target_up_to_the_cap():
    problem = problem_of(ghz_case(3, 5, 0.3))
    rough, fine = (certify_problem(problem, replace(ROUGH, target_error=each)) for each in (0.05, 0.0025))
    capped = certify_problem(problem, replace(ROUGH, target_error=1e-4, max_steps=50_000))
    assert fine["steps"].sum() > 1.3 * rough["steps"].sum()
    assert fine["credibility_se"].max() < 0.0025 < rough["credibility_se"].max()
    assert not capped.attrs["converged"]
    assert "Raise max_steps" in capped.attrs["verdict"]


@pytest.mark.slow
def test_where_the_saddle_point_fails_the_verdict_says_so_and_auto_falls_back():
    forced = certify_problem(problem_of(paper_case(2)), ROUGH)
    assert (forced.attrs["sampler"], forced.attrs["converged"]) == ("gradient", 0)
    assert "saddle point. Choose the sampler hit-and-run" in forced.attrs["verdict"]

    design = pauli_measurement(3)
    two_counts = design.changed(counts=np.isin(np.arange(216), [0, 215]).astype(float))
    found = certify_problem(problem_of(two_counts), replace(ROUGH, sampler="auto", target_error=0.1))
    assert found.attrs["sampler"] == "hit-and-run"


def test_a_curve_that_contradicts_its_draws_is_objected_to():
    regions = tempered.TemperedRegions(problem_of(ghz_case(3, 5, 0.3)), ROUGH, Workers())
    regions.refine()
    assert not regions.objection()
    regions.temperatures[-3].drop_variance /= 4
    assert "disagrees" in regions.objection()


def test_the_paper_takes_hit_and_run_which_ends_at_five_qubits():
    with pytest.raises(InputError, match="'paper' is the article's hit-and-run"):
        certify(ghz_case(1, 10), method="paper", sampler="gradient")
    six = Problem(pauli_measurement(6), Estimate.__new__(Estimate))  # refused before the estimate is read
    for settings in (HIT_AND_RUN, replace(HIT_AND_RUN, method="paper", sampler="auto")):
        with pytest.raises(InputError, match="46,656 of dimension 64 are too large"):
            certify_problem(six, settings)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "prior"), [("dephased", "uniform"), ("asymmetric", "gaussian")])
def test_the_samplers_agree(name, prior):
    problem = problem_of(pauli_case(name, 3), prior, None if prior == "uniform" else 30.0)
    found, other = (
        certify_problem(problem, replace(each, prior=prior, target_error=0.005))
        for each in (GRADIENT, HIT_AND_RUN)
    )
    assert found.attrs["converged"]
    assert all(gap < LIMIT for key, gap in differences(found, other).items() if key.endswith("in errors"))
    assert differences(found, other)["capacities while C rises, %"] < LIMIT
    stronger = certify_problem(replace(problem, prior=Gaussian(10.0)), ROUGH)
    assert differences(stronger, other)["log λ_crit, in errors"] > LIMIT


@pytest.mark.slow
def test_shots_that_differ_a_thousandfold_match_plain_draws():
    problem = problem_of(hard_cases(3)["20 and 20,000 shots"])
    found = certify_problem(problem, ROUGH)
    gaps, errors = plain_shares(problem, found, "gradient", 1000)
    assert found.attrs["converged"]
    assert agrees(gaps, 0, errors)
    assert not agrees(gaps, 0.05, errors)


@pytest.mark.slow
def test_error_bars_match_the_spread_between_seeds():
    ratios = spread_over_error(seed_estimates(problem_of(ghz_case(4, 50, 0.1)), ROUGH, 20))
    print(ratios)
    low, high = np.sqrt(chi2.ppf([1e-5, 1 - 1e-5], 19) / 19)
    assert np.all((low < ratios) & (ratios < high))
    assert np.all(6 * ratios > high)
