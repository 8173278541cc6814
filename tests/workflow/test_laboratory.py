"""Measured experiments: their files are followed by content, and they get quantities and a report."""

import os
from itertools import product

import numpy as np
import pytest
from workflow_project import QUBIT_COUNTS, Project

import inregion

pytestmark = pytest.mark.slow
CALIBRATION = "prepared,outcome,count\n0,0,980\n0,1,20\n1,0,50\n1,1,950"
PAULI_COUNTS = "basis,outcome,count\nZ,0,480\nZ,1,520\nX,0,700\nX,1,300\nY,0,610\nY,1,390"
CONCLUSIONS = {f"experiments/lab/uniform/{name}" for name in ("result.nc", "report.html", "plots")}


def laboratory(folder, **keys):
    return Project(folder, {"target_error": 0.02, "levels": 24, "batches": 1, "experiments": {"lab": keys}})


def replace_keeping_date(path, old, new):
    times, content = path.stat(), path.read_text()
    assert old in content
    path.write_text(content.replace(old, new))
    os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns - 10**12))


def test_the_report_has_the_quantities_of_certify_and_follows_every_file(tmp_path):
    files = {
        "my counts.csv": PAULI_COUNTS,
        "readout.csv": CALIBRATION,
        "aim.txt": "1\n0",
        "z.txt": "1 0\n0 -1",
    }
    observables = {"x": "0.5*X", "z": "z.txt"}
    project = laboratory(
        tmp_path, data="my counts.csv", calibration="readout.csv", target="aim.txt", observables=observables
    )
    for file, text in files.items():
        project.append(file, text)
    project.run("lab_reports")

    counts = inregion.load(tmp_path / "my counts.csv", calibration=tmp_path / "readout.csv")
    direct = inregion.certify(counts, target="0", observables={"x": "0.5*X", "z": "Z"}, fast=True)
    result = project.dataset("lab/uniform/result.nc")
    for name in ("estimate", "error"):
        np.testing.assert_allclose(result[name], direct[name].sel(quantity=result["quantity"]), atol=1e-9)
    assert {"fidelity_mean", "region_log_size", "credibility"} <= result.keys()
    assert "aim.txt" in (project.results / "experiments/lab/uniform/report.html").read_text("utf-8")

    (tmp_path / "my counts.csv").touch()
    assert project.planned("lab_reports") == set()
    replace_keeping_date(tmp_path / "z.txt", "-1", "-2")
    assert project.planned("lab_reports") == CONCLUSIONS
    replace_keeping_date(tmp_path / "readout.csv", "980", "970")
    assert project.planned("lab_reports") == CONCLUSIONS | project.files().keys()


def test_counts_are_followed_by_their_content_and_read_by_their_keys(tmp_path):
    project = laboratory(tmp_path, data="counts.csv")
    project.append("counts.csv", QUBIT_COUNTS)
    project.run("estimates")
    plus = project.dataset("lab/estimate.nc")["rho_ml_imag"]
    replace_keeping_date(tmp_path / "counts.csv", "480", "481")
    assert project.rerun("data") == {"experiments/lab/data.nc"}
    assert inregion.load(project.results / "experiments/lab/data.nc").copies == 3001

    project.run("estimates")
    replace_keeping_date(tmp_path / "counts.csv", "481", "480")
    (project.results / "experiments/lab/data.nc").unlink()  # as when the job that reads them is killed
    assert "experiments/lab/estimate.nc" in project.planned("estimates")

    project.config["experiments"]["lab"]["circular"] = "minus"
    project.run("estimates")
    assert abs(plus).max() > 0.1
    np.testing.assert_allclose(project.dataset("lab/estimate.nc")["rho_ml_imag"], -plus, atol=1e-3)


def test_an_incomplete_measurement_gets_a_report_and_holds_up_nothing(tmp_path):
    project = laboratory(tmp_path, data="counts.csv", target="Bell", observables=["ZZ", "XY"])
    rows = (
        f"{basis},{a}{b},{450 if (a == b) == (basis != 'YY') else 50}"
        for basis in ("XX", "YY", "ZZ")
        for a, b in product("01", "01")
    )
    project.append("counts.csv", "\n".join(["basis,outcome,count", *rows]))
    project.run("lab_reports", "summary", "figS2")
    estimate = project.dataset("lab/uniform/result.nc")["estimate"]
    np.testing.assert_allclose(
        estimate.sel(quantity=["fidelity", "ZZ", "XY"]), [0.85, 0.8, np.nan], atol=0.01
    )
    for file in ("summary.md", "experiments/lab/uniform/report.html"):
        assert "not informationally complete" in (project.results / file).read_text("utf-8")


def test_the_gradient_sampler_agrees_with_hit_and_run_and_feeds_the_same_figure(project, finished):
    project.config["experiments"]["edge"]["sampler"] = "gradient"
    assert {file.split("/")[-1][:5] for file in project.rerun()} == {"regio", "fig08"}
    new, old = (each.dataset("edge/uniform/region.nc") for each in (project, finished))
    assert (new.attrs["sampler"], old.attrs["sampler"]) == ("gradient", "hit-and-run")
    error = np.hypot(new["log_lambda_crit_se"], old["log_lambda_crit_se"])
    assert abs(new["log_lambda_crit"] - old["log_lambda_crit"]) < 5 * error < 1
