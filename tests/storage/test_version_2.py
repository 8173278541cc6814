"""Every later release must open what format version 2 added. Never regenerate the files in version_2/."""

from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from count_files import projector
from shared_files import ROOT

import inregion
from inregion.regions.lookup import credible_region
from inregion.storage import netcdf

FROZEN = Path(__file__).with_name("version_2")


@pytest.mark.parametrize("name", ["calibrated_data", "weighted_data", "gradient_region", "no_region"])
def test_a_version_2_file_opens_and_describes_itself(name):
    dataset = netcdf.read(FROZEN / f"{name}.nc")
    xr.testing.assert_identical(dataset, xr.load_dataset(FROZEN / f"{name}.nc"))
    assert dataset.attrs["format_version"] == 2
    assert all("long_name" in variable.attrs for variable in dataset.variables.values())


def test_a_calibration_keeps_its_effects_and_its_noise():
    stored = inregion.load(FROZEN / "calibrated_data.nc")
    fresh = inregion.load(ROOT / "examples/misread.csv", calibration=ROOT / "examples/calibration.csv")
    np.testing.assert_allclose(stored.effects, fresh.effects, atol=1e-14)
    variances = [
        (each.measurement.calibration_shifts(np.eye(4), np.arange(36.0)) ** 2).sum()
        for each in (stored, fresh)
    ]
    assert variances[0] == pytest.approx(variances[1]) != 0


def test_times_and_backgrounds_stay_in_the_effects():
    times = np.array([1, 2, 1, 2, 1, 1])[:, None, None]
    expected = times / 2 * (np.array([projector(name) for name in "HVDARL"]) + 0.009929 * np.eye(2))
    np.testing.assert_allclose(inregion.load(FROZEN / "weighted_data.nc").effects, expected, atol=1e-6)


def test_a_region_of_the_gradient_sampler_is_looked_up_with_its_errors():
    region = netcdf.read(FROZEN / "gradient_region.nc")
    stored = (float(region["region_log_size"]), float(region["region_log_size_se"]))
    assert region.attrs["sampler"] == "gradient"
    assert credible_region(region, 0.95)["log_size"] == pytest.approx(stored, rel=0.01)


@pytest.mark.parametrize(("name", "said"), [("gradient_region", "95% region"), ("no_region", "left out")])
def test_a_result_is_summarised(name, said):
    text = " ".join(inregion.summarise(FROZEN / f"{name}.nc").split())
    assert said in text and "For an article" in text
