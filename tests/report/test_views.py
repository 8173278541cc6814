"""The summary, the page, the plots and the JSON of every kind of result."""

import io
import json
import re
from pathlib import Path

import matplotlib
import numpy as np
import pytest
import xarray as xr
from figure_checks import layout_faults
from pages import assert_self_contained, words
from shared_files import ROOT

import inregion
from inregion.paper.simulation import measurements
from inregion.report.diagnostics import pull_line
from inregion.report.facts import as_json, facts
from inregion.report.images import plot_files, plot_style
from inregion.report.plots import page_plots, plot_in_turn
from inregion.report.rounding import interval, measured

EXAMPLE = ROOT / "examples/counts.csv"
FROM_CERTIFY = Path(__file__).with_name("certified_by_1.0.0.nc")
FROM_WORKFLOW = ROOT / "tests/storage/version_1/region.nc"

pytestmark = pytest.mark.filterwarnings("ignore::inregion.analysis.cautions.CountsWarning")


@pytest.fixture(scope="module")
def result():
    return inregion.certify(EXAMPLE, target_error=0.05, credibility=0.9, target="Bell", observables="YY")


@pytest.fixture
def views(tmp_path):
    """The words of the summary and of the page, which must have so many plots."""

    def of(result, images):
        html = inregion.write_report(result, tmp_path).read_text(encoding="utf-8")
        assert_self_contained(html, images)
        assert len(html) < 2e6
        summary = inregion.summarise(result)
        assert max(map(len, summary.splitlines())) < 80
        assert not re.search(r"\b(nan|None|inf)\b", summary)
        return words(summary), words(html)

    return of


def strict_json(result):
    return json.loads(as_json(facts(result)), parse_constant=pytest.fail)


def test_the_answer_leads_and_has_no_rival(result, views):
    for text in views(result.assign_attrs(warnings="Mind the gap."), 6):
        for name in result["quantity"].values:
            row = {
                key: result[key].sel(quantity=name).item() for key in ("estimate", "error", "lower", "upper")
            }
            ends = interval(row["lower"], row["upper"], row["error"])
            assert f"{name} {measured(row['estimate'], row['error'])} {ends}" in text
            assert text.count(ends) == 2  # in the table and in the sentence
        assert len(re.findall(r"\[-?\d", text)) == 2 * result.sizes["quantity"]
        order = [
            "90% interval",
            "Mind the gap.",
            "State tomography with 9,000 counts gave a fidelity to",
            "90% confidence intervals",
            f"inregion {inregion.__version__}",
            "arXiv:1902.02602",
            result.attrs["verdict"],
            "first tensor factor",
        ]
        assert sorted(order, key=text.index) == order
        assert "The fit is not rejected at the 1% level" in text
        assert "scale factor" not in text


def test_the_summary_fits_a_screen_and_the_page_has_the_rest(result, views):
    assert len(inregion.summarise(result).splitlines()) <= 29
    summary, page = views(result, 6)
    rest = (
        f"density matrix has rank {result['rank'].item()}",
        "Bures capacity",
        "lies outside the 90% region",
        "The fidelity says how close",
        f"largest residuals count ML state residual {result['worst_name'].values[0]}",
    )
    assert all(each in page and each not in summary for each in rest)


def test_figures_that_are_used_again_keep_nothing_of_the_last_result(result):
    other = inregion.certify(inregion.load_series(ROOT / "examples/delays.csv", by="delay")["20"], fast=True)
    plot_files(plot_in_turn(other), ("png",), 50)
    assert plot_files(plot_in_turn(result), ("png",), 50) == plot_files(page_plots(result), ("png",), 50)


@pytest.mark.parametrize(("shift", "said"), [(-0.9, None), (-3, ("lowers", "3.0")), (1.2, ("raises", "1.2"))])
def test_the_priors_pull_is_named_beyond_one_error(result, shift, said):
    means = {
        f"{name}_mean": result["estimate"].sel(quantity=name).item() for name in facts(result)["properties"]
    }
    means["fidelity_mean"] += shift * result["error"].sel(quantity="fidelity").item()
    text = pull_line(facts(result.assign(means)))
    assert re.findall(r"prior (\w+) the fidelity by (.*?) standard dev", text) == ([said] if said else [])


def test_a_misfit_gives_its_scale_factor_and_the_reason(tmp_path, views):
    (tmp_path / "misfit.csv").write_text("H,900\nV,100\nD,900\nA,900\nR,100\nL,100\n")
    misfit = inregion.certify(tmp_path / "misfit.csv", fast=True)
    for text in views(misfit, 5):
        assert text.count(f"scale factor of {misfit['error_scale'].item():.2f}") >= 2
        assert words(misfit.attrs["error_scale_reason"])[1:] in text


def test_json_holds_the_numbers_of_the_dataset(result):
    found = strict_json(result)
    for key in ("estimate", "error", "lower", "upper"):
        assert [each[key] for each in found["quantities"].values()] == result[key].values.tolist()
    assert found["region"]["credibility"] == found["credibility"] == 0.9
    assert found["region"]["log_size_se"] == result["region_log_size_se"]
    assert found["plausible_region"]["log_lambda"] == result["log_lambda_crit"]
    assert found["properties"]["concurrence"]["upper"] == result["concurrence_upper"]
    assert found["rho"]["imag"]["lower"] == result["rho_lower_imag"].values.tolist()
    assert found["rho"]["imag"]["error"] == result["rho_error_imag"].values.tolist()
    assert (found["target"]["log_lambda"], found["target"]["in_region"]) == (None, False)


def test_the_stated_region_lies_on_the_curves(result):
    drop, drops = -result["region_log_lambda"].item(), -result["log_lambda"].values
    above = np.searchsorted(drops, drop)
    assert result["credibility"][above - 1] <= 0.9 <= result["credibility"][above]
    assert result["log_size"][above - 1] <= result["region_log_size"] <= result["log_size"][above]


@pytest.mark.parametrize(("path", "images"), [(FROM_CERTIFY, 6), (FROM_WORKFLOW, 5)])
def test_results_of_the_first_release_show_what_they_hold(views, path, images):
    with xr.open_dataset(path) as stored:
        assert inregion.summarise(path) == inregion.summarise(stored)
        for text in views(stored, images):
            assert "need a new run" in text
            assert "For an article" not in text
            assert measured(stored["log_lambda_crit"].item(), stored["log_lambda_crit_se"].item()) in text
            assert ("posterior interval" in text) == ("Do not quote" in text) == ("purity_lower" in stored)


def test_an_incomplete_measurement_shows_only_what_it_determines(tmp_path, views):
    rows = [row for row in EXAMPLE.read_text().splitlines() if row[:2] in ("ba", "XX", "YY", "ZZ")]
    (tmp_path / "three.csv").write_text("\n".join(rows))
    partial = inregion.certify(tmp_path / "three.csv", target="Bell")
    for text in views(partial, 3):
        assert "purity – –" in text
        assert words(partial["quantity_note"].sel(quantity="purity").item()) in text
        assert words(partial.attrs["regions_left_out"])[1:] in text
        assert "incomplete measurement with 3,000 counts gave a fidelity" in text
        assert "a purity of" not in text
        assert "has rank" not in text
    cells = inregion.plot(partial)["imag"].axes[0].images[0].get_array()
    assert cells.mask[0, 3]  # it would take XY and YX
    found = strict_json(partial)
    assert found["quantities"]["purity"]["estimate"] is found["region"]["log_size"] is None


@pytest.mark.parametrize(("dimension", "outcomes"), [(3, 2400), (9, 100)])
def test_other_dimensions(views, dimension, outcomes):
    rng = np.random.default_rng(0)
    effects = measurements.square_root_measurement(rng, dimension, outcomes)
    data = measurements.measured(rng, effects, np.eye(dimension) / dimension, 9999)
    _, page = views(inregion.certify(data, fast=True), 5)
    assert page.count("|ρ|") == dimension * (dimension + 1) // 2


def test_one_element_among_eight_qubits_stays_in_sight(views):
    rng, matrix = np.random.default_rng(0), np.eye(256) / 2560
    matrix[np.ix_([0, 255], [0, 255])] += [[0.45, -0.45], [-0.45, 0.45]]
    large = inregion.certify(EXAMPLE, fast=True).drop_dims(["level", "row", "column", "outcome"])
    large = large.assign(
        rho_ml_real=(("row", "column"), matrix),
        rho_ml_imag=(("row", "column"), 0 * matrix),
        ml_eigenvalues=("column", np.linalg.eigvalsh(matrix)[::-1]),
        counts=("outcome", rng.poisson(2, 6**8)),
        counts_ml=("outcome", np.full(6**8, 2.0)),
    ).assign_attrs(
        dimension=256,
        subsystems="2 " * 8,
        dimensions_spanned=256**2,
        outcomes=6**8,
        regions_left_out="Too large.",
    )
    assert "⟨00000000|ρ|11111111⟩ -0.4500" in views(large, 3)[1]
    figures = inregion.plot(large)
    cells = figures["real"].axes[0].images[0].get_array()
    assert (cells.shape, cells[0, -1]) == ((32, 32), -0.45)
    with plot_style():
        assert [fault for each in figures.values() for fault in layout_faults(each)] == []


def test_plots_are_tidy_and_leave_the_users_settings_alone(result, tmp_path):
    with matplotlib.rc_context({"font.size": 30, "xtick.labelsize": 30, "axes.grid": True}):
        before = dict(dict.items(matplotlib.rcParams))  # its own items() would choose a backend
        figures = inregion.plot(result)
        inregion.write_report(result, tmp_path / "page.html")
        assert dict(dict.items(matplotlib.rcParams)) == before
        assert [fault for each in figures.values() for fault in layout_faults(each)] == []
        figures["size"].savefig(io.BytesIO())


def test_the_views_refuse_what_is_no_result_and_overwrite_no_data(result, tmp_path):
    with pytest.raises(inregion.InputError, match="not a result"):
        inregion.summarise(inregion.load(EXAMPLE))
    (stored := tmp_path / "region.nc").write_text("data")
    with pytest.raises(inregion.InputError, match="would be overwritten"):
        inregion.write_report(result, stored)
    assert stored.read_text() == "data"
