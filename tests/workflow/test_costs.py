"""What the Slurm profile asks for covers what Snakemake's benchmark records show."""

import csv

import pytest
from workflow_project import Project

from inregion.workflow import layout
from inregion.workflow.plan import Plan

SNAKEMAKE_ON_THE_NODE = 300  # megabytes, which the records of a local run leave out


def assert_within_requests(project):
    """Returns the stages that were checked."""
    stages = set()
    for file, job in Plan(project.config).jobs.items():
        path = project.results / layout.benchmark_of(file)
        if path.exists():
            (record,) = csv.DictReader(path.read_text().splitlines(), delimiter="\t")
            assert float(record["max_rss"]) + SNAKEMAKE_ON_THE_NODE < job.cost.megabytes_to_ask(1) < 2000, (
                file
            )
            assert float(record["cpu_time"]) < 60 * job.cost.minutes_to_ask(1), file
            stages.add(job.stage)
    return stages


def test_the_requests_cover_a_qubit(finished):
    assert assert_within_requests(finished) >= {
        "simulate",
        "place_ladder",
        "sample_levels",
        "integrate",
        "draw",
    }


@pytest.mark.slow
def test_the_requests_cover_the_papers_largest_experiment_and_the_compiler(tmp_path):
    d16 = {"dimension": 16, "outcomes": 4096, "copies_per_outcome": 50, "true_rank": 1, "batches": 40}
    project = Project(tmp_path, {"experiments": {"d16": d16}})
    project.environment["NUMBA_CACHE_DIR"] = str(tmp_path / "numba")
    project.run("results/experiments/d16/uniform/levels/020of040.nc")
    assert assert_within_requests(project) >= {"simulate", "estimate", "place_ladder", "sample_levels"}
