"""The whole chain against answers that owe nothing to it."""

import json
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
from agreement import LIMIT, agrees
from scipy.stats import chi2, kstest
from shared_files import SHARED, needs_shared

from benchmarks.calibration import trial
from benchmarks.cases import HARD_CASES, paper_case, problem_of, random_case
from benchmarks.error_bars import estimates, spread_over_error
from benchmarks.independent import importance_sampling, qubit_quadrature, reference, rising_levels, scores
from inregion import InputError, load
from inregion.analysis.certify import certify_problem
from inregion.paper.theory.curves import closed_forms
from inregion.priors.base import Gaussian
from inregion.regions.hit_and_run.ladder import place_ladder
from inregion.regions.hit_and_run.levels import sample_levels
from inregion.regions.hit_and_run.starts import interior_points
from inregion.regions.lookup import CAPACITIES, credible_region, plausible_region
from inregion.regions.region import region
from inregion.settings import Settings

ROUGH = Settings(target_error=0.01, levels=32)


def worst_score(levels, expected):
    return max(np.abs(each).max() for each in scores(levels, expected).values())


@pytest.mark.parametrize(("prior", "scale"), [("uniform", None), ("gaussian", None), ("gaussian", 2.0)])
@pytest.mark.parametrize("rank", [1, 2])
def test_a_qubit_matches_quadrature(prior, scale, rank):
    problem = problem_of(random_case(2, 60, rank), prior, scale)
    levels = rising_levels(certify_problem(problem, replace(ROUGH, prior=prior, prior_scale=scale)))
    drops = -levels["log_lambda"].values
    assert worst_score(levels, reference(problem, qubit_quadrature(problem), drops, 2**14)) < LIMIT
    other = replace(problem, prior=Gaussian(4.0))
    assert worst_score(levels, reference(other, qubit_quadrature(other), drops, 2**12)) > LIMIT


@pytest.mark.parametrize("name", HARD_CASES)
def test_hard_cases_match_importance_sampling(name):
    problem = problem_of(HARD_CASES[name]())
    levels = rising_levels(certify_problem(problem, ROUGH))
    draw, drops = importance_sampling(problem), -levels["log_lambda"].values
    assert levels.attrs["converged"]
    assert worst_score(levels, reference(problem, draw, drops, 2**12)) < LIMIT
    assert worst_score(levels, reference(problem, draw, 1.1 * drops, 2**10)) > LIMIT


@pytest.mark.parametrize("method", ["exact", "paper"])
def test_case_a_follows_the_closed_forms(method):
    problem = problem_of(random_case(3, 1e7))
    result = certify_problem(problem, replace(ROUGH, method=method))
    levels = rising_levels(result)
    theory = closed_forms(problem.data, problem.estimate)

    def follows(name, stretch=1.0):
        expected = np.interp(
            -stretch * levels["log_lambda"], -theory["log_lambda"], theory[f"large_n_{name}"]
        )
        return agrees(levels[name], expected, levels[f"{name}_se"] + 1e-4 * np.abs(expected))

    for name in ("u", "credibility", "capacity_hs", "capacity_bures"):
        assert follows(name)
        assert not follows(name, stretch=1.3)
    largest = float(result["log_size"][-1])
    if method == "paper":
        assert (result.attrs["size_normalisation"], largest) == ("relative", pytest.approx(0, abs=1e-9))
    else:
        assert follows("log_size")
        assert not agrees(largest, 0, result["log_size_se"][-1])  # S is not 1 at the smallest λ


def test_numbers_depend_on_the_seed_but_not_on_grouping_or_threads():
    problem, settings = problem_of(paper_case(3)), replace(ROUGH, target_error=0.05)
    ladder = place_ladder(problem, settings)
    interior = interior_points(problem, ladder, settings)
    batches = [sample_levels(problem, ladder, interior, settings, range(first, 32, 3)) for first in (2, 0, 1)]
    staged = region(problem, ladder, batches, settings)
    xr.testing.assert_equal(staged, certify_problem(problem, settings, cores=2))
    assert staged["log_lambda_crit"] != certify_problem(problem, replace(settings, seed=1))["log_lambda_crit"]
    assert all("long_name" in each.attrs for each in staged.variables.values())
    with pytest.raises(ValueError, match="not those of the ladder"):
        region(problem, ladder, batches[:2], settings)

    found, plausible = credible_region(staged, float(staged["credibility"][9])), plausible_region(staged)
    for name in ("log_lambda", "log_size", *CAPACITIES):
        assert found[name][0] == pytest.approx(float(staged[name][9]), rel=1e-6)
    assert plausible["log_lambda"][0] == pytest.approx(float(staged["log_lambda_crit"]))
    with pytest.raises(InputError, match="credibility is 95"):
        credible_region(staged, 95)


def test_a_missed_target_is_stated():
    result = certify_problem(problem_of(paper_case(4)), replace(ROUGH, target_error=1e-4, max_steps=20_000))
    assert not result.attrs["converged"]
    assert "standard error of C reaches" in result.attrs["verdict"]
    assert "max_steps" in result.attrs["verdict"]


@pytest.mark.parametrize(
    "fault", [{"method": "fast"}, {"seed": -1}, {"levels": 3.5}, {"target_error": np.nan}]
)
def test_bad_settings_are_named(fault):
    with pytest.raises(InputError, match=next(iter(fault))):
        Settings(**fault)


@pytest.mark.slow
def test_error_bars_match_the_spread_between_seeds():
    results = np.array([estimates(paper_case(3), replace(ROUGH, seed=seed)) for seed in range(40)])
    low, high = np.sqrt(chi2.ppf([1e-4, 1 - 1e-4], 39) / 39)
    ratios = spread_over_error(results)
    assert np.all((low < ratios) & (ratios < high))
    assert np.all(2 * ratios > high)


@pytest.mark.slow
def test_regions_hold_the_truth_as_often_as_they_say():
    credibilities = np.array([trial(2, 10, number)[0] for number in range(150)])
    assert kstest(credibilities, "uniform").pvalue > 1e-4 > kstest(credibilities**2, "uniform").pvalue


def shared_cases():
    path = SHARED / "reference" / "values.json"
    cases = json.loads(path.read_text()) if path.exists() else {}
    return [(name, case) for name, case in cases.items() if name.endswith(".npz")]


@needs_shared
@pytest.mark.slow
@pytest.mark.parametrize(("name", "case"), shared_cases(), ids=[name for name, _ in shared_cases()])
def test_default_accuracy_against_hamiltonian_monte_carlo(name, case):
    problem = problem_of(load(SHARED / name))
    result = certify_problem(problem, Settings(), cores=2)
    expected = {key: np.array([level[key] for level in case["levels"]]) for key in case["levels"][0]}

    def at_levels(key):
        return np.interp(-expected["log_lambda"], -result["log_lambda"], result[key])

    assert result.attrs["converged"]
    assert ((result["credibility"] > 0.02) & (result["credibility"] < 0.98)).sum() >= 6
    assert at_levels("credibility") == pytest.approx(expected["credibility"], abs=0.01)
    assert at_levels("log_size") == pytest.approx(expected["log_size"], abs=0.2, rel=0.002)
    assert float(result["log_lambda_crit"]) == pytest.approx(case["log_lambda_crit"], abs=0.2, rel=0.002)
    for key in CAPACITIES:
        assert at_levels(key) == pytest.approx(expected[key], rel=0.02)
