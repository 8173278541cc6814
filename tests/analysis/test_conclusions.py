"""What `certify` says where regions cannot be had, and what it passes on from the reader."""

import numpy as np
import pytest

import inregion
from benchmarks.cases import ghz_case

BELL = ghz_case(2, 1000, noise=0.04)
XX_YY_ZZ = BELL.changed(counts=BELL.counts * np.isin(BELL.setting, [0, 4, 8]))


def test_three_bases_give_the_bell_fidelity_and_nothing_that_they_leave_open():
    with pytest.warns(UserWarning, match="spans 10 of 16 dimensions"):
        result = inregion.certify(XX_YY_ZZ, target="Bell", observables=["ZZ", "XZ"])
    found = result[["estimate", "error"]].to_pandas()
    for name, truth in (("fidelity", 0.97), ("ZZ", 0.96)):
        assert found.estimate[name] == pytest.approx(truth, abs=5 * found.error[name])
    assert found.estimate[["purity", "negativity", "concurrence", "XZ"]].isna().all()
    assert np.isnan(result["purity_ml"]) and np.isfinite(result["fidelity_ml"])
    assert "not informationally complete" in result.attrs["regions_left_out"]
    assert "level" not in result.dims and "fidelity_mean" not in result


@pytest.mark.parametrize("asked", [{}, {"observables": "XZ"}, {"target": "HD"}])
def test_counts_that_determine_nothing_of_what_was_asked_are_refused(asked):
    with pytest.raises(inregion.InputError, match="not informationally complete: it spans 10 of 16"):
        inregion.certify(XX_YY_ZZ, **asked)


@pytest.mark.parametrize(("data", "fast"), [(BELL, True), (XX_YY_ZZ, False)])
def test_samples_are_refused_where_no_posterior_is_sampled(data, fast):
    with pytest.raises(inregion.InputError, match=r"^samples"):
        inregion.certify(data, target="Bell", samples=10, fast=fast)


def test_a_doubt_of_the_reader_becomes_a_warning():
    with pytest.warns(UserWarning, match="^The runs disagree"):
        result = inregion.certify(BELL.changed(conventions=("Warning: the runs disagree.",)), fast=True)
    assert result.attrs["warnings"] == "The runs disagree."
