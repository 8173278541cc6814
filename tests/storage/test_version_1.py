"""Every later release must open the files of format version 1. Never regenerate those in version_1/."""

from pathlib import Path

import numpy as np
import pytest
import xarray as xr

from inregion import load
from inregion.estimation.estimate import estimate
from inregion.estimation.stored import estimate_from_dataset
from inregion.regions.lookup import credible_region
from inregion.storage import netcdf

FROZEN = Path(__file__).with_name("version_1")
KINDS = ("data", "estimate", "theory", "densities", "ladder", "interior", "hops", "levels", "region")


def frozen(kind):
    return netcdf.read(FROZEN / f"{kind}.nc", kind)


@pytest.mark.parametrize("kind", KINDS)
def test_a_version_1_file_opens_and_describes_itself(kind):
    dataset = frozen(kind)
    xr.testing.assert_identical(dataset, xr.load_dataset(FROZEN / f"{kind}.nc"))
    assert dataset.attrs["format_version"] == 1
    assert {"seed", "settings", "package_version"} <= dataset.attrs.keys()
    assert all("long_name" in variable.attrs for variable in dataset.variables.values())


def test_the_frozen_counts_give_the_frozen_estimate():
    stored, found = estimate_from_dataset(frozen("estimate")), estimate(load(FROZEN / "data.nc"))
    np.testing.assert_allclose(found.eigenvalues, stored.eigenvalues, atol=1e-4)


def test_a_credible_region_can_be_looked_up_in_the_frozen_result():
    region = frozen("region")
    level = region.isel(level=int(np.argmin(np.abs(region["credibility"].values - 0.5))))
    found = credible_region(region, float(level["credibility"]))
    for name in ("log_lambda", "log_size", "capacity_hs"):
        assert found[name][0] == pytest.approx(float(level[name]), rel=0.01)
