"""A user's own rules, and Snakemake's own flags, behave as in any workflow. The examples are the manual's."""

import os
import re
import shutil
import signal

import pytest
import yaml
from shared_files import ROOT
from workflow_project import QUBIT_COUNTS, TARGETS, of_experiment, of_figure, outputs, wait_until

from inregion import load

pytestmark = pytest.mark.slow
SLOW_RULE = """
rule slow:
    output:
        "<results>/slow.txt",
    shell:
        "echo half > {output}; test -e go || sleep 60; echo whole > {output}"
"""


@pytest.fixture
def extended(project):
    """With each example of docs/workflow.md in the file that its first line names."""
    manual = (ROOT / "docs/workflow.md").read_text("utf-8")
    for file, text in re.findall(r"```\w+\n# (\S+)\n(.*?)```", manual, re.DOTALL):
        if file == "config/config.yaml":
            project.config |= yaml.safe_load(text)
        else:
            project.append(file, text)
    return project


def test_an_added_rule_and_figure_run_and_follow_their_params(extended):
    table = extended.results / "tables/edge.csv"
    assert outputs(extended.run("results/tables/edge.csv", "spectra")) == {
        "tables/edge.csv",
        "figures/spectra.png",
    }
    assert re.search(r"\.\d{4},", table.read_text())
    assert (extended.results / "figures/spectra.png").read_bytes().startswith(b"\x89PNG")
    assert outputs(extended.run("results/tables/edge.csv", "spectra", "--config", "table_digits=1")) == {
        "tables/edge.csv"
    }
    assert not re.search(r"\.\d\d", table.read_text())


def test_an_added_rule_is_redone_after_a_kill(project):
    project.append("Snakefile", SLOW_RULE)
    written = project.results / "slow.txt"
    process = project.start("slow", start_new_session=True)
    wait_until(written.exists, process)
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    (project.folder / "go").touch()
    project.run("slow")
    assert written.read_text() == "whole\n"


def test_a_rule_makes_the_counts_and_the_results_follow_them(extended):
    estimate, overlay = "results/experiments/lab/estimate.nc", ("--configfile", "monday.yaml")
    extended.append("raw/monday.csv", f"H,9 warm-up\n{QUBIT_COUNTS}")
    extended.run(estimate, *overlay)
    assert load(extended.results / "experiments/lab/data.nc").copies == 3000
    assert extended.planned(estimate, *overlay) == set()
    extended.append("raw/monday.csv", "H,1")
    made = {"counts/monday.csv", "experiments/lab/data.nc", "experiments/lab/estimate.nc"}
    assert extended.planned(estimate, *overlay) == made


def test_a_module_writes_only_under_its_prefix_and_is_guarded(extended):
    before, folder = extended.files(), extended.folder / "another"
    extended.run("tomography_estimates", inside="another")
    assert {path.name for path in folder.iterdir()} == {".snakemake", "Snakefile", "paper"}
    assert extended.files() == before
    estimate = "paper/results/experiments/qubit/estimate.nc"
    shutil.copy(extended.results / "experiments/edge/estimate.nc", folder / estimate)
    planned = outputs(extended.run("--dry-run", "tomography_all", inside="another"))
    assert {estimate, "paper/results/summary.md"} <= planned
    assert "paper/results/experiments/qubit/data.nc" not in planned
    assert all(file.startswith("paper/results/") for file in planned)


def test_another_directory_takes_the_config_beside_the_workflow(project, tmp_path):
    printed = project.run("--dry-run", "data", "--directory", str(tmp_path / "other"))
    assert outputs(printed) == {"experiments/edge/data.nc", "experiments/inside/data.nc"}


def test_forcing_reaches_what_the_manual_of_snakemake_says(project):
    files = project.files()
    schematic = {"figures/fig01_cases.pdf", "figures/fig01_cases.png"}
    assert project.planned(*TARGETS, "--forcerun", "fig01") == schematic
    regions = {file for file in files if file.endswith("region.nc")}
    assert project.planned(*TARGETS, "--forcerun", "integrate") == regions | of_figure(files, "fig")
    assert project.planned("fig08", "--forceall") == of_experiment(files, "edge") | of_figure(files, "fig08")
