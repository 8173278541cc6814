"""A folder from the `inregion init` of release 1.0.0. Never edit the files in folder_1_0_0/."""

import shutil
from pathlib import Path

import pytest
from workflow_project import TARGETS, of_experiment, of_figure, outputs

ADDED = """
rule {name}:
    input:
        this_run.files("estimate"),
    output:
        "results/{name}.txt",
    params:
        note=config.get("note", "first"),
    shell:
        "echo {{params.note}} > {{output}}"
"""


@pytest.fixture
def old(project):
    for part in ("workflow", "profiles"):
        shutil.rmtree(project.folder / part)
    shutil.copytree(Path(__file__).with_name("folder_1_0_0"), project.folder, dirs_exist_ok=True)
    return project


def test_it_follows_a_changed_setting_although_its_profile_looks_only_at_dates(old):
    old.config["experiments"]["edge"]["copies_per_outcome"] = 300
    printed = old.run("--dry-run", *TARGETS)
    assert outputs(printed) == of_experiment(old.files(), "edge") | of_figure(old.files(), "fig08")
    assert "how to renew it" in printed and "was edited" not in printed


@pytest.mark.slow
def test_added_rules_run_wherever_they_are_and_never_on_stale_results(old):
    old.append("Snakefile", ADDED.format(name="mine"))
    old.append("workflow/rules/figures.smk", ADDED.format(name="ours"))
    shutil.copy(old.results / "experiments/inside/estimate.nc", old.results / "experiments/edge")
    printed = old.run("mine", "ours")
    assert outputs(printed) == {"experiments/edge/estimate.nc", "mine.txt", "ours.txt"}
    assert "rules/figures.smk was edited" in printed
    assert old.planned("mine", "--config", "note=second") == {"mine.txt"}
    assert {"summary.md", "figures/figS2_plausible.png"} <= outputs(old.run("--dry-run"))
