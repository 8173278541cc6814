"""A change re-runs what it affects and nothing else, and nothing stale is ever used."""

import os
import shutil
import time

import numpy as np
import pytest
from workflow_project import QUBIT, TARGETS, Project, assert_same_results, of_experiment, of_figure, outputs

slow = pytest.mark.slow
# A function that the walk calls from another file, which Numba's own cache would not notice.
KERNEL = "regions/sampling/logarithm.py"
KERNEL_EDIT = ("return s * polynomial", "return real(1.01) * s * polynomial")
ESTIMATE = "results/experiments/edge/estimate.nc"


def all_of_edge(project):
    return of_experiment(project.files(), "edge") | of_figure(project.files(), "fig08")


def test_comments_docstrings_key_order_cores_and_deleted_levels_rerun_nothing(project):
    project.edit_library("estimation/objective.py", '"""', '# A comment.\n"""Reworded. ')
    project.edit_library("plotting/paper.mplstyle", "font.size", "# A comment.\nfont.size")
    project.append("workflow/rules/hit_and_run.smk", "# A comment.")
    experiments = project.config["experiments"]
    project.config["experiments"] = {
        name: dict(reversed(experiments[name].items())) for name in ("edge", "inside")
    }
    shutil.rmtree(project.results / "experiments/inside/uniform/levels")
    assert "Nothing to be done" in project.run(*TARGETS, cores=1)


def test_a_setting_reruns_its_experiment_and_figures_and_is_named_as_the_reason(project):
    project.config["experiments"]["edge"]["seed"] = 5
    printed = project.run("--dry-run", *TARGETS)
    assert outputs(printed) == all_of_edge(project)
    assert "before: '--simulation_seed=1' now: '--simulation_seed=5'" in printed


@pytest.mark.slow
def test_a_style_change_redraws_without_sampling(project):
    png = next(project.results.glob("figures/fig07*.png"))
    before = png.stat().st_size
    project.edit_library("plotting/paper.mplstyle", "savefig.dpi: 300", "savefig.dpi: 60")
    assert project.rerun("fig07") == of_figure(project.files(), "fig07")
    assert png.stat().st_size < before / 2


@slow
def test_without_records_nothing_is_trusted_until_it_is_touched(project):
    shutil.rmtree(project.folder / ".snakemake")
    printed = project.run("--dry-run", *TARGETS)
    assert outputs(printed) == project.files().keys()
    assert "estimate.nc is out of date: Snakemake has no record of making it" in printed
    project.config |= {"seed": 5, "batches": 3}  # so that some levels are not there to be touched
    project.run("--touch", *TARGETS)
    assert project.planned() == set()


def test_a_result_that_is_copied_in_with_its_date_is_not_trusted(project):
    """Even if it was made within the same second."""
    ours, other = (project.results / f"experiments/{name}/uniform/region.nc" for name in ("edge", "inside"))
    written = ours.stat().st_mtime
    shutil.copy(other, ours)
    os.utime(ours, (written - 0.01, written - 0.01))
    assert project.planned() == {"experiments/edge/uniform/region.nc"} | of_figure(project.files(), "fig08")


@slow
@pytest.mark.parametrize("stage", ["simulate", "sample_levels"])
def test_a_failed_job_does_not_leave_its_old_figures_current(project, stage):
    project.edit_library(f"stages/{stage}.py", "None:\n", "None:\n    raise SystemExit(1)\n")
    expected = project.planned("fig07")
    project.run("fig07", fails=True)
    assert project.planned("fig07") == expected > of_figure(project.files(), "fig07")


@slow
def test_a_change_reaches_results_that_are_dated_tomorrow(project):
    tomorrow = time.time() + 86400
    for file in project.files():
        os.utime(project.results / file, (tomorrow, tomorrow))
    project.config["experiments"]["edge"]["copies_per_outcome"] = 300
    project.run(ESTIMATE)
    assert project.dataset("edge/data.nc")["counts"].sum() == 1800
    assert project.planned("fig08") >= of_figure(project.files(), "fig08")


@slow
def test_a_change_that_was_made_for_one_stage_reaches_the_later_ones(project):
    project.config["experiments"]["edge"]["copies_per_outcome"] = 300
    assert project.rerun("estimates") == {"experiments/edge/data.nc", "experiments/edge/estimate.nc"}
    assert project.planned() == all_of_edge(project) - {
        "experiments/edge/data.nc",
        "experiments/edge/estimate.nc",
    }


@slow
def test_a_plotting_change_redraws_just_its_figures(project):
    project.run("fig10")
    project.edit_library("paper/figures/capacity.py", "\ndef draw(", "\nEDITED = True\n\n\ndef draw(")
    assert project.planned(*TARGETS, "fig10") == of_figure(project.files(), "fig10")


@slow
def test_adding_an_experiment_leaves_the_others_untouched(project):
    project.config["experiments"]["new"] = QUBIT
    planned = project.planned(*TARGETS, "regions")
    assert "experiments/new/uniform/region.nc" in planned
    assert planned == of_experiment(planned, "new")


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
    project.config["experiments"]["inside"]["target_error"] = 0.03
    assert project.planned(*TARGETS, "--workflow-profile", "none") == {
        "experiments/inside/uniform/levels/001of001.nc",
        "experiments/inside/uniform/region.nc",
        *of_figure(project.files(), "fig07"),
    }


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
def test_a_new_batching_leaves_only_its_own_levels_and_a_miss_is_announced(project):
    project.config["experiments"]["edge"] |= {"batches": 1, "min_steps": 1000, "max_steps": 1000}
    project.config |= {"target_error": 0.0001, "figures": {}}
    printed = project.run("results/experiments/edge/uniform/region.nc")
    assert [path.name for path in project.results.glob("experiments/edge/uniform/levels/*")] == [
        "001of001.nc"
    ]
    assert "Warning: results/experiments/edge/uniform/region.nc: Missed its target" in printed
    assert "fig07_size_credibility_case_a.png is from an earlier config" in printed


@slow
def test_snakemakes_report_holds_the_figures(project):
    project.run(*TARGETS, "--report", "report.html")
    page = (project.folder / "report.html").read_text("utf-8")
    assert "fig07 size credibility case a" in page and "Case A" in page
