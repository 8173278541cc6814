"""Killed runs, simultaneous runs, failed writes and damaged files."""

import os
import resource
import signal
import time
from contextlib import suppress

import psutil
import pytest
from workflow_project import TARGETS, Project, assert_same_results, of_figure, wait_until

from inregion.stages.fingerprint import PLANNED_AT
from inregion.storage import netcdf

REGION = "experiments/edge/uniform/region.nc"


def jobs_of(process, stage):
    found = []
    for child in psutil.Process(process.pid).children(recursive=True):
        with suppress(psutil.Error):
            if child.cmdline()[3:5] == ["inregion.stages", stage]:
                found.append(child)
    return found


@pytest.mark.slow
def test_a_run_killed_at_each_stage_redoes_no_finished_work_and_ends_with_the_same_results(
    finished, tmp_path
):
    project, kept = Project(tmp_path), {}
    for stage in ("estimate", "place_ladder", "find_interior", "sample_levels", "integrate", "draw"):
        process = project.start("fig08", start_new_session=True)
        wait_until(lambda: jobs_of(process, stage), process)  # noqa: B023
        os.killpg(process.pid, signal.SIGKILL)
        process.communicate()
        for file in project.files():
            netcdf.read(project.results / file)
        kept = project.files() | kept
    project.run("fig08")
    assert REGION in kept and kept.items() <= project.files().items()
    assert not list(project.results.rglob("*.partial"))
    assert_same_results(project, finished)


@pytest.mark.slow
def test_the_orphan_of_a_killed_run_cannot_write(project):
    data = project.results / "experiments/edge/data.nc"
    process = project.start("data", "--config", "experiments={edge: {copies_per_outcome: 300}}")
    wait_until(lambda: list(data.parent.glob(".*.partial")), process)
    (orphan,) = jobs_of(process, "simulate")
    orphan.suspend()
    try:
        process.kill()  # Snakemake alone: its job lives on
        process.wait()
        project.run("data")
    finally:
        orphan.resume()
    while orphan.is_running() and orphan.status() != psutil.STATUS_ZOMBIE:
        time.sleep(0.01)
    assert project.dataset("edge/data.nc")["counts"].sum() == 1200


@pytest.mark.slow
def test_a_second_run_is_refused_and_a_dry_run_is_not(project):
    project.append("Snakefile", "onstart:\n    print('A handler of my own.')")
    first = project.start("data", "--config", "experiments={edge: {copies_per_outcome: 300}}")
    wait_until(lambda: jobs_of(first, "simulate"), first)
    first.send_signal(signal.SIGSTOP)  # so that it cannot end before the second has tried
    try:
        printed = project.run(*TARGETS, "--config", "seed=2", fails=True)
        project.run("--dry-run", "fig01")
    finally:
        first.send_signal(signal.SIGCONT)
        first.communicate()
    assert "another run is writing to results" in printed
    assert first.returncode == 0
    assert project.dataset("edge/data.nc")["counts"].sum() == 1800


@pytest.mark.slow
def test_a_disk_that_fills_leaves_no_partial_file(finished, project):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000))

    commands = project.commands(*TARGETS)
    for file in ("figures/fig08_size_credibility_case_b.pdf", REGION):
        (project.results / file).unlink()
        assert project.shell(commands[file], preexec_fn=limit_file_size).returncode
        assert (
            f"could not write results/{file}"
            in (project.results / "logs" / file).with_suffix(".log").read_text()
        )
        assert not (project.results / file).exists()
        assert not list(project.results.rglob("*.partial"))
    project.run(*TARGETS)
    assert_same_results(project, finished)


@pytest.mark.slow
def test_truncated_files_are_made_again_and_hold_up_no_other_target(finished, project):
    figure = of_figure(project.files(), "fig07")
    for file in (REGION, max(figure)):
        os.truncate(project.results / file, 100)
    assert project.rerun("fig07") == figure
    assert project.rerun("regions") == {REGION}
    assert_same_results(project, finished)


@pytest.mark.slow
def test_damaged_records_are_as_good_as_none(project):
    for record in (project.folder / ".snakemake/metadata").iterdir():
        os.truncate(record, record.stat().st_size // 2)
    assert project.planned() == project.files().keys()


@pytest.mark.slow
def test_a_job_refuses_code_that_changed_after_the_planning(project):
    command = project.commands("estimates")["experiments/edge/estimate.nc"]
    project.environment[PLANNED_AT] = str(time.time() - 1)
    project.edit_library("estimation/stored.py", "\ndef ", "\nEDITED = True\n\n\ndef ")
    assert project.shell(command).returncode
    log = (project.results / "logs/experiments/edge/estimate.log").read_text()
    assert "source code changed after this run was planned" in log


@pytest.mark.slow
@pytest.mark.parametrize("edited", ["config", "source code", None])
def test_a_queued_job_does_not_run_an_edit_that_came_after_the_planning(project, edited):
    project.edit_library("seeds.py", "import json", "import json")
    edits = {
        "config": "sed -i 's/copies_per_outcome: 200/copies_per_outcome: 300/' config/config.yaml",
        "source code": "echo 'EDITED = True' >> library/inregion/seeds.py",
        None: "echo '# A comment.' >> library/inregion/seeds.py",
    }
    # A queue that runs each job at once, after the edit, and hands on nothing of the environment's plan.
    project.append("queue.sh", f"{edits[edited]}\nunset ${{!INREGION_@}}\nbash $1 >node.log 2>&1\necho 1")
    queue = ("--executor=cluster-generic", "--cluster-generic-submit-cmd=bash queue.sh", "--jobs=1")
    data = "results/experiments/edge/data.nc"
    project.run(data, "--force", *queue, "--seconds-between-status-checks=1", fails=bool(edited))
    if edited:
        assert f"the {edited} changed while this job was waiting" in (project.folder / "node.log").read_text()
    assert not (project.folder / data).exists() or project.dataset("edge/data.nc")["counts"].sum() == 1200
