"""A few lines of config make a sweep, in which only the swept key varies."""

import numpy as np
import pytest

pytestmark = pytest.mark.slow


def members(project, key, values):
    project.config["sweeps"] = {"trial": {"experiment": "inside", key: values}}
    project.run("sweeps")
    assert (project.results / "figures/sweep_trial.png").stat().st_size
    return [project.dataset(f"trial-{value}/uniform/region.nc") for value in values]


def test_more_copies_give_a_smaller_region(project):
    few, many = members(project, "copies_per_outcome", [200, 20_000])
    assert (few["copies"], many["copies"]) == (1200, 120_000)
    # The volume goes as N^(−3/2), which makes −6.9; the two data sets differ in shape too.
    assert many["log_lambda_crit"] - few["log_lambda_crit"] == pytest.approx(-6.9, abs=2)


def test_seeds_share_their_counts_and_not_their_samples(project):
    first, second = members(project, "seed", [1, 2])
    base = project.dataset("inside/uniform/region.nc")
    assert all(np.array_equal(each["rho_ml_real"], base["rho_ml_real"]) for each in (first, second))
    assert first["log_lambda_crit"] != second["log_lambda_crit"]
