"""Killed runs, simultaneous runs, failed writes and damaged files."""

import os
import resource
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import replace

import psutil
import pytest
import xarray as xr
from workflow_project import TARGETS, Project, assert_same_results

from inregion.storage import netcdf
from inregion.workflow.lock import Lock
from inregion.workflow.plan import Plan

REGION = "experiments/edge/uniform/region.nc"


def run_job(project, file, **changes):
    """One job by itself, as the workflow would start it."""
    plan = Plan(project.config)
    order = replace(plan.order(plan.jobs[file]), **changes)
    command = [sys.executable, "-m", "inregion.stages", order.to_json()]
    return subprocess.run(
        command, cwd=project.folder, env=project.environment, capture_output=True, text=True
    )


def sampling_jobs(snakemake):
    for child in snakemake.children(recursive=True):
        with suppress(psutil.Error):
            if "stages.sample_levels" in " ".join(child.cmdline()):
                yield child


def wait_for(path, process):
    while not path.exists():
        assert process.poll() is None, process.stdout.read()
        time.sleep(0.01)


@pytest.mark.slow
def test_a_run_killed_at_each_stage_ends_with_the_same_results(finished, tmp_path):
    project = Project(tmp_path)
    stages = [
        "data",
        "estimate",
        "uniform/ladder",
        "uniform/interior",
        "uniform/levels/001of002",
        "uniform/region",
    ]
    kept = {}
    for stage in stages:
        process = project.start("fig08", start_new_session=True)
        wait_for(project.results / f"experiments/edge/{stage}.nc", process)
        os.killpg(process.pid, signal.SIGKILL)
        process.communicate()
        for file in project.files():
            if file.endswith(".nc"):
                netcdf.read(project.results / file)
        kept = project.files() | kept
    project.run("fig08")
    assert kept.items() <= project.files().items()
    assert_same_results(project, finished)


@pytest.mark.slow
def test_the_orphan_of_a_killed_run_does_no_harm(finished, project):
    shutil.rmtree(project.results / "experiments/edge/uniform")
    process = project.start(*TARGETS, "regions")
    wait_for(project.results / "experiments/edge/uniform/interior.nc", process)
    snakemake = psutil.Process(process.pid)
    while not (orphans := list(sampling_jobs(snakemake))):
        assert process.poll() is None
        time.sleep(0.01)
    process.kill()  # Snakemake alone: its job goes on
    process.wait()
    project.run(*TARGETS, "regions")
    psutil.wait_procs(orphans, timeout=5)
    assert_same_results(project, finished)


@pytest.mark.slow
def test_two_simultaneous_runs_do_not_mix(finished, project):
    shutil.rmtree(project.results / "experiments/edge")
    first = project.start(*TARGETS, "regions")
    wait_for(project.results / "experiments/edge/data.nc", first)
    first.send_signal(signal.SIGSTOP)  # so that it cannot end before the second has tried
    try:
        printed = project.run(*TARGETS, "--config", "seed=2", fails=True)
    finally:
        first.send_signal(signal.SIGCONT)
        first.communicate()
    assert "another run is writing to results" in printed
    assert first.returncode == 0
    assert_same_results(project, finished)


def test_a_lock_has_one_holder_at_a_time(tmp_path):
    first = Lock(tmp_path / "lock")
    assert first.held and not Lock(tmp_path / "lock").held
    first.release()
    assert Lock(tmp_path / "lock").held


@pytest.mark.slow
def test_a_disk_that_fills_leaves_no_partial_file(finished, project):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000))

    plan = Plan(project.config)
    for file in (REGION, "figures/fig08_size_credibility_case_b.pdf"):
        (project.results / file).unlink()
        command = [sys.executable, "-m", "inregion.stages", plan.order(plan.jobs[file]).to_json()]
        job = subprocess.run(
            command, cwd=project.folder, preexec_fn=limit_file_size, capture_output=True, text=True
        )
        assert job.returncode and f"could not write results/{file}" in job.stderr
        assert not (project.results / file).exists()
        assert not list(project.results.rglob("*.partial"))
        project.run(f"results/{file}")
    assert_same_results(project, finished)


def test_truncated_and_foreign_files_are_named_with_the_remedy(project):
    truncated, foreign = project.results / REGION, project.results / "experiments/inside/estimate.nc"
    truncated.write_bytes(truncated.read_bytes()[:2000])
    xr.Dataset({"rain": ("day", [1.0])}).to_netcdf(foreign)
    printed = project.run(*TARGETS, fails=True)
    assert f"results/{REGION} is truncated or is not a NetCDF file. Delete it" in printed
    assert "results/experiments/inside/estimate.nc was not written by inregion. Delete it" in printed
    assert "rain" in xr.load_dataset(foreign)


def test_a_truncated_figure_is_drawn_again(finished, project):
    png = next(project.results.glob("figures/fig07*.png"))
    png.write_bytes(png.read_bytes()[:5000])
    project.run("fig07")
    assert_same_results(project, finished)


def test_a_job_refuses_an_input_of_other_settings(project):
    shutil.copy(project.results / "experiments/inside/data.nc", project.results / "experiments/edge")
    job = run_job(project, "experiments/edge/estimate.nc")
    assert job.returncode and "data.nc was made with other settings or code" in job.stderr


def test_a_job_refuses_code_that_changed_after_the_planning(project):
    project.edit_library("estimation/stored.py", "\ndef ", "\nEDITED = True\n\n\ndef ")
    job = run_job(project, "experiments/edge/estimate.nc")
    assert job.returncode and "source code changed after this run was planned" in job.stderr
