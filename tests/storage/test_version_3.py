"""Every later release must open what format version 3 added. Never regenerate the files in version_3/."""

from pathlib import Path

import pytest
from pages import words

import inregion
from inregion.storage import netcdf

FROZEN = Path(__file__).with_name("version_3")

pytestmark = pytest.mark.filterwarnings("ignore::inregion.analysis.cautions.CountsWarning")


def test_the_scatter_of_stored_rounds_still_widens_the_errors():
    stored = netcdf.read(FROZEN / "rounds_region.nc")
    assert stored.attrs["format_version"] == 3
    again = inregion.certify(FROZEN / "rounds_data.nc", fast=True)
    assert again["fit_statistic"] == pytest.approx(stored["fit_statistic"].item())
    assert again["error_scale"] == pytest.approx(stored["error_scale"].item(), rel=0.05) != 1


def test_a_counted_background_keeps_its_noise():
    data = inregion.load(FROZEN / "background_data.nc")
    assert data.background.variances.tolist() == [31, 28, 35, 30, 26, 33]


def test_a_result_gives_its_summary_and_its_page(tmp_path):
    path = FROZEN / "rounds_region.nc"
    assert "The fit is rejected" in inregion.summarise(path)
    assert "largest residuals" in words(inregion.write_report(path, tmp_path).read_text(encoding="utf-8"))


def test_stored_counts_of_a_gate_keep_their_space_and_the_numbering_of_their_qubits():
    result = inregion.certify(FROZEN / "gate_data.nc", gate="CNOT")
    assert "rightmost" in result.attrs["target"]
    assert result["estimate"].values == pytest.approx([0.9422, 0.9538], abs=2e-4)


def test_the_result_of_a_gate_gives_its_summary_and_its_page(tmp_path):
    path = FROZEN / "gate_region.nc"
    assert "process_fidelity   0.9842 ± 0.0028" in inregion.summarise(path)
    assert "transfer matrix" in words(inregion.write_report(path, tmp_path).read_text(encoding="utf-8"))
