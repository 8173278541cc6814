"""What the Slurm profile asks for covers what Snakemake's benchmark records show."""

import csv
import re
from pathlib import Path

import pytest
from workflow_project import TARGETS, Project

SNAKEMAKE_ON_THE_NODE = 300  # megabytes, which the records of a local run leave out


def requests(project, *arguments):
    """Megabytes and minutes, by the path of each submitted job's record."""
    found = {}
    for job in project.run("--dry-run", "--forceall", *arguments).split("rule "):
        if "runtime=" in job:
            numbers = (int(re.search(rf"{name}=(\d+)", job)[1]) for name in ("mem_mb", "runtime"))
            found[re.search("benchmark: (.*)", job)[1]] = tuple(numbers)
    return found


def assert_within_requests(project, *targets):
    """Returns the names of the records that were checked."""
    asked = requests(project, *targets)
    for file, (megabytes, minutes) in asked.items():
        (record,) = csv.DictReader((project.folder / file).read_text().splitlines(), delimiter="\t")
        assert float(record["max_rss"]) + SNAKEMAKE_ON_THE_NODE < megabytes < 2000, file
        assert float(record["cpu_time"]) < 60 * minutes, file
    return {Path(file).stem for file in asked}


@pytest.mark.slow
def test_the_requests_cover_a_qubit(project):
    assert assert_within_requests(project, *TARGETS) >= {"data", "estimate", "ladder", "001of002"}


@pytest.mark.slow
def test_the_margin_for_starting_counts_once_in_a_submission_and_a_retry_asks_for_more(tmp_path):
    project = Project(tmp_path)
    first, retry = (requests(project, "results/experiments/edge/theory.nc", "--attempt", n) for n in "12")
    assert sorted(minutes for _, minutes in first.values()) == [1, 1, 6]
    assert retry == {file: (2 * megabytes, 2 * minutes) for file, (megabytes, minutes) in first.items()}


@pytest.mark.slow
def test_the_requests_cover_the_papers_largest_experiment_and_the_compiler(tmp_path):
    d16 = {"dimension": 16, "outcomes": 4096, "copies_per_outcome": 50, "true_rank": 1, "batches": 40}
    project = Project(tmp_path, {"experiments": {"d16": d16}})
    project.environment["NUMBA_CACHE_DIR"] = str(tmp_path / "numba")
    target = "results/experiments/d16/uniform/levels/020of040.nc"
    project.run(target)
    assert assert_within_requests(project, target) >= {"data", "estimate", "ladder", "020of040"}
