"""A change re-runs what it affects and nothing else. Each project starts without Snakemake's records."""

import os
import shutil
import time
from pathlib import Path

import numpy as np
import pytest
from workflow_project import QUBIT, TARGETS, Project, assert_same_results, of_experiment, of_figure

from inregion import load

slow = pytest.mark.slow
NO_PROFILE = ("--workflow-profile", "none")
# A function that the walk calls from another file, which Numba's own cache would not notice.
KERNEL = "sampling/kernels/logarithm.py"
KERNEL_EDIT = ("return s * polynomial", "return real(1.01) * s * polynomial")


def test_comments_docstrings_key_order_and_file_times_rerun_nothing(project):
    project.edit_library("estimation/likelihood.py", '"""', '# A comment.\n"""Reworded. ')
    project.edit_library("figures/paper.mplstyle", "font.size", "# A comment.\nfont.size")
    experiments = project.config["experiments"]
    project.config["experiments"] = {
        name: dict(reversed(experiments[name].items())) for name in ("edge", "inside")
    }
    (project.results / "experiments/edge/data.nc").touch()
    assert "Nothing to be done" in project.run(*TARGETS)


def test_a_setting_reruns_its_experiment_and_figures_even_if_they_are_dated_tomorrow(project):
    tomorrow = time.time() + 86400
    for file in project.files():
        os.utime(project.results / file, (tomorrow, tomorrow))
    project.config["experiments"]["edge"]["copies_per_outcome"] = 300
    before = {file: (project.results / file).read_bytes() for file in project.files()}
    written = project.rerun()
    assert written == of_experiment(before, "edge") | of_figure(before, "fig08")
    assert all((project.results / file).read_bytes() != before[file] for file in written)
    assert project.dataset("edge/data.nc")["counts"].sum() == 1800


def test_a_style_change_redraws_without_sampling(project):
    png = next(project.results.glob("figures/fig07*.png"))
    before = png.stat().st_size
    project.edit_library("figures/paper.mplstyle", "savefig.dpi: 300", "savefig.dpi: 60")
    assert project.rerun() == of_figure(project.files(), "fig")
    assert png.stat().st_size < before / 2


@slow
def test_a_change_that_is_taken_back_resamples_nothing(project):
    project.run("estimates", "--config", "seed=2")
    assert {Path(file).name for file in project.rerun()} == {"data.nc", "estimate.nc"}


@slow
@pytest.mark.parametrize("figure", ["outdated", "missing"])
def test_a_figure_is_reached_through_current_results_behind_outdated_ones(project, finished, figure):
    project.run("results/experiments/inside/data.nc", "--config", "seed=2")
    png = next(project.results.glob("figures/fig07*.png"))
    png.unlink()
    if figure == "outdated":
        shutil.copy(next(project.results.glob("figures/fig08*.png")), png)
    project.run("fig07")
    assert png.exists()
    assert_same_results(project, finished)


@slow
def test_a_plotting_change_redraws_just_its_figures(project):
    project.run("fig10")
    project.edit_library("figures/capacity.py", "\ndef draw(", "\nEDITED = True\n\n\ndef draw(")
    assert project.rerun(*TARGETS, "fig10") == of_figure(project.files(), "fig10")


@slow
def test_adding_an_experiment_leaves_the_others_untouched(project):
    project.config["experiments"]["new"] = QUBIT
    written = project.rerun(*TARGETS, "regions")
    assert "experiments/new/uniform/region.nc" in written
    assert written == of_experiment(written, "new")


@slow
def test_a_kernel_change_resamples_with_the_new_machine_code(project, finished):
    project.environment["NUMBA_CACHE_DIR"] = str(project.folder / "numba")
    region = "results/experiments/edge/uniform/region.nc"
    project.edit_library(KERNEL, KERNEL_EDIT[0], KERNEL_EDIT[0])
    # This fills the cache with the old machine code.
    assert "experiments/edge/uniform/region.nc" in project.rerun(region, "--forcerun", "sample_levels")
    old = finished.dataset("edge/uniform/region.nc")["u"]
    assert np.array_equal(project.dataset("edge/uniform/region.nc")["u"], old)

    project.edit_library(KERNEL, *KERNEL_EDIT)
    written = project.rerun(region)
    assert "experiments/edge/uniform/levels/001of002.nc" in written
    assert "experiments/edge/estimate.nc" not in written
    assert not np.array_equal(project.dataset("edge/uniform/region.nc")["u"], old)


@slow
def test_reruns_are_exact_without_the_profile_too(project):
    for error in (0.03, 0.04):  # first without Snakemake's records, then with them
        project.config["experiments"]["inside"]["target_error"] = error
        assert project.rerun(*TARGETS, *NO_PROFILE) == {
            "experiments/inside/uniform/levels/001of001.nc",
            "experiments/inside/uniform/region.nc",
            *of_figure(project.files(), "fig07"),
        }
    assert "Nothing to be done" in project.run(*TARGETS, *NO_PROFILE)


@slow
def test_cores_order_batching_and_folder_change_no_number_and_no_byte(finished, tmp_path):
    other = Project(tmp_path)
    other.config["outdir"] = "it's $(here) & there"
    other.results = tmp_path / other.config["outdir"]
    other.config["experiments"]["edge"]["batches"] = 1
    other.config["experiments"]["inside"]["batches"] = 3
    for target in reversed(TARGETS):
        other.run(target, cores=1)
    assert_same_results(other, finished)


@slow
def test_levels_are_needed_only_until_their_region_exists(project):
    shutil.rmtree(project.results / "experiments/inside/uniform/levels")
    project.config["experiments"]["edge"]["batches"] = 1
    assert project.rerun() == set()
    (project.results / "experiments/edge/uniform/region.nc").unlink()
    project.run("regions")
    assert [path.name for path in project.results.glob("experiments/*/uniform/levels/*")] == ["001of001.nc"]


@slow
def test_a_measured_file_is_followed_by_its_content(project):
    table = project.folder / "my counts.csv"
    table.write_text("H,480\nV,520\nD,700\nA,300\nR,610\nL,390\n")
    project.config["experiments"]["lab"] = {"data": table.name}
    assert "experiments/lab/uniform/region.nc" in project.rerun("regions")
    plus = project.dataset("lab/uniform/region.nc")["rho_ml_imag"]

    table.touch()
    assert project.rerun("regions") == set()

    project.config["experiments"]["lab"]["circular"] = "minus"
    project.run("regions")
    assert abs(plus).max() > 0.1
    np.testing.assert_allclose(project.dataset("lab/uniform/region.nc")["rho_ml_imag"], -plus, atol=1e-3)

    times = table.stat()
    table.write_text(table.read_text().replace("480", "481"))
    os.utime(table, ns=(times.st_atime_ns, times.st_mtime_ns))
    assert project.rerun("data") == {"experiments/lab/data.nc"}
    assert load(project.results / "experiments/lab/data.nc").copies == 3001
