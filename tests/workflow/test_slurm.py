"""The Slurm profile on a real Slurm, which `make test-slurm` starts."""

import subprocess

import pytest
from workflow_project import TARGETS, Project, assert_same_results

# The test's Slurm keeps no accounts, and answers at once.
WITHOUT_ACCOUNTING = (
    "--slurm-no-account",
    "--slurm-status-command=squeue",
    "--slurm-init-seconds-before-status-checks=2",
    "--seconds-between-status-checks=2",
)
ON_SLURM = (*TARGETS, "--profile", "profiles/slurm", *WITHOUT_ACCOUNTING)


def of_jobs(field):
    command = ["squeue", "--noheader", "--states=all", f"--format={field}"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()


@pytest.mark.slurm
def test_slurm_gives_the_results_of_a_local_run_and_follows_a_change(finished, tmp_path):
    project = Project(tmp_path)
    project.config["experiments"]["inside"]["target_error"] = 0.05
    project.run(*ON_SLURM, cores=2)
    # For each experiment: a group up to the estimate, a group for the ladder, and its batches of levels.
    assert of_jobs("%T") == ["COMPLETED"] * 7
    # Each submission has the five minutes for starting once, and a minute for each of its jobs.
    assert sorted(of_jobs("%l")) == ["6:00"] * 3 + ["7:00"] * 2 + ["8:00"] * 2

    del project.config["experiments"]["inside"]["target_error"]
    project.run(*ON_SLURM, cores=2)
    assert of_jobs("%T") == ["COMPLETED"] * 8
    assert_same_results(project, finished)
    assert "Nothing to be done" in project.run(*ON_SLURM)
    print(f"\n{len(of_jobs('%T'))} Slurm jobs gave the numbers and the figures of the local run.")
